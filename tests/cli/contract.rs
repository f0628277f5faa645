//! What scripts rely on: seeds, defaults, streams and exit statuses.

use super::*;
use serde_json::json;
use std::io::Read;

const TRIANGLE: &str = "www/examples/triangle.json";

/// Users' links hold these seeds and names, so the files may never change.
#[test]
fn seeds_and_examples_are_pinned() {
    let pinned: Value = serde_json::from_slice(&std::fs::read("tests/data/pinned.json").unwrap()).unwrap();
    for (arguments, problem) in pinned.as_object().unwrap() {
        assert_eq!(&json(arguments, ""), problem, "{arguments}");
    }
}

#[test]
fn normalising_and_thresholding_are_reported() {
    let list = json(&format!("expand {TRIANGLE} -p 2 --shift 0 --threshold 0.5 --normalize"), "");
    assert_eq!(list["terms"], json!([[[0, 1], 0.8], [[1, 2], 1.0]]));
    assert_eq!(["scale", "offset", "dropped", "dropped_bound"].map(|key| number(&list[key])), [60.0, 120.0, 1.0, 28.0]);
    let csv = run(&format!("expand {TRIANGLE} -p 2 --shift 0 --normalize --format csv"), "");
    assert!(stderr(&csv).contains("scale = 60.0 and offset = 120.0"));
}

#[test]
fn a_list_that_may_have_lost_its_ground_state_names_a_safe_p() {
    let problem = generate("--kind partition --n 10");
    let output = run("expand - -p 80 --format qiskit", &problem);
    let warning = stderr(&output);
    assert!(
        String::from_utf8_lossy(&output.stdout).contains("# Warning: at p = 80 doubles may not hold the ground state")
    );
    let safe: u32 = warning.rsplit("p = ").next().unwrap().split(' ').next().unwrap().parse().unwrap();
    let state = |p: u32| json(&format!("expand - -p {p}"), &problem)["ground_state"].clone();
    assert_eq!([state(safe), state(safe + 1)], ["safe", "at_risk"]);
    assert!(!stderr(&run("expand - -p 8", &problem)).contains("rounding"));
}

#[test]
fn a_shift_that_is_too_small_voids_the_guarantee() {
    let output = run("solve - -p 2 --shift -1.5 --json", &generate("--kind random --n 5"));
    assert!(stderr(&output).contains("leaves an objective negative"));
    assert!(String::from_utf8_lossy(&output.stdout).contains("\"p_guaranteed\": null"));
}

#[test]
fn past_the_exact_search_the_answer_is_labelled() {
    let problem = generate("--kind partition --n 60");
    assert_eq!(json("solve - -p 2 --json", &problem)["exact"], false);
    assert!(text("solve - -p 2", &problem).contains("not proven"));
}

#[test]
fn wrong_calls_end_with_2_and_refused_input_with_1() {
    for arguments in [
        "",
        "expand",
        "expand - -p two",
        "expand - -p 2 --format word",
        "generate --kind tree --n 3",
        "study nothing",
        "simulate - -p 2",
    ] {
        assert!(!failure(arguments, "", 2).is_empty());
    }
    assert!(failure("expand missing.json -p 2", "", 1).contains("missing.json: cannot be read"));
    assert!(failure("expand - -p 2", "{\"kind\": 3}", 1).contains("standard input: line 1, kind: found 3"));
    let question = failure("convert -", "0 1\n1 0", 1);
    assert!(question.contains("--from adjacency (adjacency matrix of a graph: 2 vertices, 1 edge"), "{question}");
    assert!(question.contains(") or --from matrix ("), "{question}");
    assert!(failure(&format!("solve {TRIANGLE} -p 2 --maximize"), "", 1).contains("a partition always minimises"));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child =
        command("generate --kind partition --n 400").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), stderr(&output)), (Some(0), String::new()));
}

#[test]
fn optimised_angles_give_the_same_result_when_they_are_passed_back() {
    let found = json("simulate www/examples/vans.json -p 2 --qaoa 3 --json", "");
    let list = |key: &str| found[key].to_string().replace(['[', ']'], "");
    assert_eq!(
        json(
            &format!(
                "simulate www/examples/vans.json -p 2 --gammas {} --betas {} --json",
                list("gammas"),
                list("betas")
            ),
            ""
        ),
        found
    );
    assert!(number(&found["success_probability"]) > number(&found["random_guess"]));
    assert!(number(&json(&format!("simulate {TRIANGLE} -p 2 --anneal 100 --json"), "")["success_probability"]) > 0.999);
}

#[test]
fn the_commands_in_the_manual_run() {
    let (manual, folder) = (std::fs::read_to_string("docs/scripting.md").unwrap(), tempfile::tempdir().unwrap());
    let calls: Vec<&str> = manual.lines().filter_map(|line| line.strip_prefix("moqa ")).collect();
    assert_eq!(calls.len(), 11);
    for call in calls {
        assert!(command(call).current_dir(&folder).output().unwrap().status.success(), "{call}");
    }
}

#[test]
fn numbers_that_drown_the_others_are_flagged() {
    let big_m = "max\n 0.001 x + 0.002 y\nst\n x + y <= 1\n x - 1e9 y <= 0\nbin\n x y\nend";
    assert!(stderr(&run("solve - -p 2 --penalty 10", big_m)).contains("its minimum may be wrong"));
    assert_eq!(json(&format!("expand {TRIANGLE} -p 2 --shift 1e30"), "")["ground_state"], "at_risk");
    assert!(
        stderr(&run("simulate - -p 2 --qaoa 1", "min\n x\nst\n x >= 2\nbin\n x\nend")).contains("no feasible point")
    );
}
