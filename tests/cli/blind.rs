//! Hamiltonians that never see the answer.

use super::*;
use serde_json::json;

const KNAPSACK: &str = "www/examples/knapsack.json";
const LARGE: [(&str, f64); 7] = [
    ("sched100", 23.0),
    ("mkp40_2", 1678.0),
    ("cover80", 77.0),
    ("knap50_4", 2472.0),
    ("span60", 99.0),
    ("mkp60", 2665.0),
    ("port50", -603.0),
];

fn locality(list: &Value) -> usize {
    list["terms"].as_array().unwrap().iter().map(|term| term[0].as_array().unwrap().len()).max().unwrap()
}

/// Each of three pairs needs one of its two, and only so many may be taken. Bits past the third take it past the exact search.
fn triangle_cover(most: f64) -> String {
    let row = |ones: &[usize], relation: &str, bound: f64| {
        let linear: Vec<f64> = (0..40).map(|k| if ones.contains(&k) { 1.0 + k as f64 * 1e-7 } else { 0.0 }).collect();
        json!({"function": {"linear": linear}, "relation": relation, "bound": bound})
    };
    let rows = [row(&[0, 1], ">=", 1.0), row(&[1, 2], ">=", 1.0), row(&[0, 2], ">=", 1.0), row(&[0, 1, 2], "<=", most)];
    json!({"kind": "constrained", "domain": "binary", "variables": 40, "objective": {"linear": vec![1; 40]}, "constraints": rows})
        .to_string()
}

#[test]
fn past_the_exact_search_the_plain_call_is_a_qubo_with_a_good_ground_state() {
    for (name, optimum) in LARGE {
        let file = format!("tests/inputs/large/{name}.lp");
        let output = run(&format!("expand {file}"), "");
        let list: Value = serde_json::from_slice(&output.stdout).unwrap();
        let is_calibrated = list["parameters"]["tuned"] == json!(["rows"]);
        assert_eq!(list != json(&format!("expand {file} --blind"), ""), is_calibrated, "{name}");
        assert_eq!(
            ["formulation", "p", "shift", "used_answer"].map(|key| list[key].clone()),
            [json!("anchored"), json!(1), json!(0.0), json!(is_calibrated)]
        );
        assert!(locality(&list) == 2 && stderr(&output).contains("formulation moqa gives MOQA"), "{name}");
        let solution = json(&format!("solve {file} --json"), "");
        assert_eq!(
            (&solution["formulation"], &solution["verdict"]),
            (&list["formulation"], &list["verdict"]),
            "{name}"
        );
        assert!((number(&solution["moqa"]["value"]) / optimum - 1.0).abs() < 0.1, "{name}: {}", solution["moqa"]);
    }
}

#[test]
fn any_flag_of_moqas_keeps_moqa() {
    for flags in ["--formulation moqa", "-p auto", "--shift auto", "--prepare", "--penalty 3", "-p 1", "--blind -p 2"] {
        let list = json(&format!("expand tests/inputs/large/mkp40_2.lp --max-terms 2000 --budget 0 {flags}"), "");
        assert!(list["formulation"].is_null(), "{flags}");
    }
}

#[test]
fn a_partition_in_two_needs_only_a_qubo() {
    let list = json("expand - --blind", &generate("--kind partition --n 8 --seed 254"));
    assert_eq!((list["terms"].as_array().unwrap().len(), &list["matches_optimum"]), (29, &json!(true)));
    assert_eq!(
        json("expand - --budget 0", &generate("--kind partition --n 100"))["terms"].as_array().unwrap().len(),
        4951
    );
}

#[test]
fn blind_calls_say_so_in_every_command() {
    for flags in
        ["", "-p 2", "-p 3 --prepare=false", "--formulation moqa", "--formulation slack", "--formulation unbalanced"]
    {
        for call in ["expand", "solve --json", "simulate --json --anneal 1"] {
            let result = json(&format!("{call} {KNAPSACK} --blind {flags}"), "");
            assert!(
                result["used_answer"] == false && result["choice"].as_str().unwrap().contains("without the answer")
            );
        }
    }
    for call in [format!("compare {KNAPSACK} --json --blind"), "compare tests/inputs/large/mkp40_2.lp --json".into()] {
        let rows = json(&call, "")["rows"].clone();
        assert!(
            rows.as_array().unwrap().iter().all(|row| row["used_answer"] == false)
                && rows[4]["formulation"] == "anchored"
        );
    }
}

#[test]
fn what_blind_forbids_is_refused_and_idle_flags_are_named() {
    for (flags, message) in [
        ("--blind --shift exact", "use the shift centred or tight"),
        ("--blind -p 2 --used-answer true", "cannot be blind"),
        ("--blind --stiffness 0", "the stiffness 0 is out of range"),
    ] {
        assert!(failure(&format!("expand {KNAPSACK} {flags}"), "", 1).contains(message), "{flags}");
    }
    let said = |flags: &str| stderr(&run(&format!("expand {KNAPSACK} {flags}"), ""));
    assert!(said("--stiffness 2").contains("stiffness has no effect on the formulation moqa"));
    assert!(
        failure(&format!("expand {KNAPSACK} --blind --penalty 2"), "", 2).contains("anchored chooses its own weights")
    );
}

#[test]
fn convert_prints_the_one_objective_that_is_expanded() {
    let file = "tests/inputs/large/span60.lp";
    let prepared = text(&format!("convert {file} --prepare"), "");
    assert_eq!(json("expand - -p 1 --shift 0", &prepared)["terms"], json(&format!("expand {file}"), "")["terms"]);
}

#[test]
fn an_infeasible_relaxation_proves_the_model_infeasible() {
    for call in [
        "expand -",
        "expand - --budget 0",
        "solve - --json",
        "expand - --blind -p 2",
        "expand - --blind --formulation unbalanced",
    ] {
        let result = json(call, &triangle_cover(1.3));
        assert_eq!(result["verdict"]["status"], "infeasible", "{call}");
        assert!(result["warnings"].to_string().contains("not even the continuous relaxation"), "{call}");
    }
    // Halves meet these rows, so nothing is proven.
    assert_eq!(json("expand -", &triangle_cover(1.6))["verdict"]["reason"], "no_feasible_state");
}

#[test]
fn a_relaxation_that_does_not_converge_still_gives_a_list() {
    // The product of two spins cannot be both, but no sum of the rows shows it.
    let row = |i: usize, j: usize| json!({"function": {"pairs": [[i, j, 1]]}, "relation": "=", "bound": -1});
    let rows = [row(0, 1), row(1, 2), row(0, 2)];
    let problem = json!({"kind": "constrained", "domain": "spin", "variables": 3, "objective": {"linear": [1, 2, 3]}, "constraints": rows});
    let list = json("expand - --blind", &problem.to_string());
    assert!(list["warnings"].to_string().contains("did not converge") && locality(&list) == 2);
}

#[test]
fn squares_past_two_million_terms_are_left_out_with_a_warning() {
    let warnings = |arguments: &str| {
        let list = json("expand - --budget 0 --blind", &generate(arguments));
        (locality(&list), list["warnings"].to_string())
    };
    assert_eq!(warnings("--kind random --n 20"), (4, "[]".into()));
    assert!(warnings("--kind partition --n 4 --parts 8").0 > 8);
    let (locality, warnings) = warnings("--kind random --n 100");
    assert!(locality == 2 && warnings.contains("left out, since they would pass two million terms"));
}

#[test]
fn a_row_of_decimals_that_is_only_just_met_stays_feasible() {
    for unit in [1.0, 0.1, 0.2, 0.3, 0.7, 1e-6, 2e-13] {
        let square = json!({"linear": [-4.0 * unit], "pairs": [[0, 0, unit]]});
        let problem = json!({"kind": "constrained", "domain": "binary", "variables": [{"name": "x", "min": 1, "max": 7}],
            "objective": {"linear": [1]}, "constraints": [{"function": square, "relation": "<=", "bound": -4.0 * unit}]})
        .to_string();
        for (call, problem) in [("--blind", problem.clone()), ("-p 1", text("convert - --prepare", &problem))] {
            let solution = json(&format!("solve - {call} --json"), &problem);
            assert_eq!((&solution["feasible"], number(&solution["optimum"]["value"])), (&json!(true), 2.0), "{unit}");
            assert_ne!(solution["verdict"]["status"], "infeasible", "{unit}");
        }
    }
}
