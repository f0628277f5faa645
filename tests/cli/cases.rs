//! Problems whose exact terms and solutions are known.

use super::*;
use serde_json::json;

fn assert_close(found: &Value, expected: &Value, place: &str) {
    match expected {
        Value::Object(members) => {
            members.iter().for_each(|(key, value)| assert_close(&found[key], value, &format!("{place}.{key}")))
        }
        Value::Number(_) => assert!(
            (number(found) - number(expected)).abs() <= 1e-11 * number(expected).abs().max(1.0),
            "{place}: {found}"
        ),
        _ => assert_eq!(found, expected, "{place}"),
    }
}

#[test]
fn every_case_passes_with_every_method() {
    let files: Vec<_> = std::fs::read_dir("tests/cases").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(files.len(), 9);
    for path in files {
        let case: Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        let (problem, name) = (case["problem"].to_string(), path.display().to_string());
        let options =
            format!("-p {} --shift {}", case["options"]["p"], case["options"]["shift"].to_string().trim_matches('"'));
        assert_close(&json(&format!("solve - --json {options}"), &problem), &case["solution"], &name);
        let expected = case["terms"].as_array().unwrap();
        let largest = expected.iter().map(|term| number(&term[1]).abs()).fold(0.0, f64::max);
        for method in ["auto", "algorithm1", "walsh", "ranked", "sparse"] {
            let list = json(&format!("expand - --method {method} {options}"), &problem);
            assert_close(&list["shift"], &case["shift"], &name);
            let found = list["terms"].as_array().unwrap();
            assert_eq!((found.len(), &list["ground_state"]), (expected.len(), &json!("safe")), "{name} by {method}");
            for (found, expected) in found.iter().zip(expected) {
                assert!(
                    found[0] == expected[0] && (number(&found[1]) - number(&expected[1])).abs() <= 1e-12 * largest,
                    "{name} by {method}: {found}"
                );
            }
        }
    }
}

#[test]
fn degenerate_problems_get_right_answers() {
    let minmax = |objectives: &str| {
        format!(r#"{{"kind": "minmax", "domain": "spin", "variables": 2, "objectives": {objectives}}}"#)
    };
    let impossible = r#"{"kind": "constrained", "domain": "binary", "variables": 1, "objective": {"linear": [1]},
        "constraints": [{"function": {"linear": [1]}, "relation": ">=", "bound": 2}]}"#;
    let decimal = r#"{"kind": "constrained", "domain": "binary", "variables": 2, "objective": {"linear": [1, 1]},
        "constraints": [{"function": {"linear": [0.1, 0.2]}, "relation": "=", "bound": 0.3}]}"#;
    for (problem, expected) in [
        (
            r#"{"kind": "partition", "vertices": [{"weight": 3}]}"#.into(),
            json!({"optimum": {"bits": "0", "value": 3}, "gap_ratio": null}),
        ),
        (
            r#"{"kind": "partition", "vertices": [{}, {}]}"#.into(),
            json!({"moqa": {"bits": "00", "value": 0}, "p_guaranteed": 1, "all_agree": true}),
        ),
        (minmax(r#"[{"linear": [1, -2]}]"#), json!({"moqa": {"bits": "10", "value": -3}, "p_guaranteed": 1})),
        (
            minmax(r#"[{"constant": 5}, {"constant": 1}]"#),
            json!({"optimum": {"bits": "00", "value": 5}, "gap_ratio": null, "p_guaranteed": 1}),
        ),
        (impossible.into(), json!({"feasible": false, "optimum": {"violated": [0]}})),
        (decimal.into(), json!({"feasible": true, "optimum": {"bits": "11", "violated": []}})),
    ] {
        assert_close(&json("solve - -p 3 --json", &problem), &expected, &problem);
    }
    let flat = json("expand - -p 2 --shift 0 --normalize", &minmax(r#"[{"constant": 3}]"#));
    assert_close(&flat, &json!({"terms": [], "scale": 1, "offset": 9}), "flat");
    let tied = json("solve - -p 1 --json", r#"{"kind": "partition", "vertices": [{"weight": 1}, {"weight": 1}]}"#);
    assert_close(&tied, &json!({"optimum": {"bits": "10"}, "moqa": {"bits": "00"}, "all_agree": false}), "tied");
}

#[test]
fn the_knapsack_gets_the_penalty_that_leaves_a_gap() {
    let mut case: Value = serde_json::from_slice(&std::fs::read("tests/cases/knapsack-5.json").unwrap()).unwrap();
    case["problem"].as_object_mut().unwrap().remove("penalty");
    let solution = json("solve - -p 4 --json", &case["problem"].to_string());
    assert_close(&solution, &json!({"optimum": {"value": 16, "violated": []}, "feasible": true}), "knapsack");
    assert!(number(&solution["penalty"]) > 2.02 && number(&solution["p_guaranteed"]) <= 23.0, "{solution}");
}

#[test]
fn the_exports_in_the_manual_are_what_the_command_writes() {
    let manual = std::fs::read_to_string("docs/exports.md").unwrap();
    assert_eq!(manual.matches(" export=").count(), 10);
    for (format, rest) in manual.split(" export=").skip(1).map(|block| block.split_once('\n').unwrap()) {
        let written = text(&format!("expand www/examples/triangle.json -p 2 --shift 0 --format {format}"), "");
        assert!(written.contains(rest.split("```").next().unwrap()), "{written}");
    }
}
