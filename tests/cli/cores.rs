//! `--qubits`.

use super::*;

const SCHEDULE: &str = "tests/inputs/large/sched100.lp";

#[test]
fn every_command_takes_a_core_and_answers_in_all_variables() {
    let solution = json(&format!("solve {SCHEDULE} --qubits 12 --json"), "");
    let values = solution["optimum"]["values"].as_object().unwrap();
    assert_eq!((values.len(), values.values().filter(|value| **value == 1).count()), (101, 20));
    assert_eq!((&solution["variables"], &solution["core"]["whole_qubits"]), (&12.into(), &100.into()));
    assert!(text(&format!("solve {SCHEDULE} --qubits 12"), "").starts_with("Core's optimum"));
    assert!(
        text(&format!("expand {SCHEDULE} --qubits 12 -p 2 --format qasm"), "")
            .contains("// This is a core of a problem of 100 qubits")
    );
    let simulation = json(&format!("simulate {SCHEDULE} --qubits 12 --blind --qaoa 1 --start warm --json"), "");
    assert_eq!((&simulation["core"], &simulation["used_answer"]), (&solution["core"], &false.into()));
}

#[test]
fn a_score_of_a_core_has_the_whole_problems_bound_also_from_its_file() {
    let (folder, whole) = (tempfile::tempdir().unwrap(), text(&format!("sample {SCHEDULE} --blind --reads 2"), ""));
    let (core, samples) = (folder.path().join("core.json"), text(&format!("sample {SCHEDULE} --qubits 12"), ""));
    std::fs::write(&core, text(&format!("convert {SCHEDULE} --qubits 12"), "")).unwrap();
    let score = json(&format!("score {SCHEDULE} - --qubits 12 --json"), &samples);
    assert_eq!(score, json(&format!("score {} - --json", core.display()), &samples));
    assert_eq!(score["bound"], json(&format!("score {SCHEDULE} - --json"), &whole)["bound"]);
    let (best, bound) = (number(&score["best"]["value"]), number(&score["bound"]));
    assert_eq!(number(&score["gap"]), (best - bound) / bound);
    assert!(json(&format!("convert {} --maximize", core.display()), "")["core"].is_null());
}

#[test]
fn a_graph_keeps_its_vertices_and_a_small_problem_is_its_own_core() {
    let graph = generate("--kind partition --n 40 --parts 3");
    let values = &json("solve - --qubits 9 --json", &graph)["optimum"]["values"];
    assert!((0..40).all(|vertex| (0.0..3.0).contains(&number(&values[vertex.to_string()]))));
    assert_eq!(text("convert - --qubits 80", &graph), graph);
    assert!(failure("solve - --qubits 0", &graph, 2).contains("keep at least 1"));
    assert!(
        failure("solve - --qubits 1", "min\n a\nst\n a + b >= 3\nbin\n a b\nend", 1).contains("no core is feasible")
    );
}
