//! `sample` and `score`.

use super::*;
use serde_json::json;

const KNAPSACK: &str = "www/examples/knapsack.json";
const SPAN: &str = "tests/inputs/large/span60.lp";

#[test]
fn samples_depend_on_the_seed_alone_and_score_as_they_are_reported() {
    let call = format!("sample {SPAN} --reads 20 --sweeps 300");
    let (output, again) = (run(&call, ""), text(&call, ""));
    assert!(output.stdout == again.as_bytes() && again != text(&format!("{call} --seed 2"), ""));
    assert!(again.starts_with("bits,count\n") && stderr(&output).contains("simulated annealing, which is classical"));
    let score = json(&format!("score {SPAN} - --json"), &again);
    let [best, bound] = [&score["best"]["value"], &score["bound"]].map(number);
    assert!((97.0..=99.0).contains(&bound) && (99.0..=105.0).contains(&best), "{score}");
    assert_eq!([&score["shots"], &score["optimum"], &score["bit_order"]], [&json!(20), &Value::Null, &json!("first")]);
    assert!(stderr(&output).contains(&format!("value {best}, in")), "{}", stderr(&output));
}

#[test]
fn a_score_is_in_the_problems_own_terms() {
    let counts = r#"{"000011": 3, "100101": 2, "111111": 5}"#;
    let score = json(&format!("score {KNAPSACK} - --json"), counts);
    let values = json!({"camera": 1.0, "radio": 0.0, "barometer": 1.0, "geiger": 0.0, "beacon": 0.0, "heater": 1.0});
    assert_eq!(
        score["best"]["values"]
            .as_object()
            .unwrap()
            .iter()
            .map(|(name, value)| (name.clone(), json!(number(value))))
            .collect::<Value>(),
        values
    );
    assert_eq!((&score["best"]["bits"], &score["best"]["count"]), (&json!("101001"), &json!(2)));
    let numbers =
        [&score["best"]["value"], &score["feasible_share"], &score["violations"][0], &score["optimum"], &score["gap"]];
    assert_eq!(numbers.map(number), [19.0, 0.5, 0.5, 20.0, 0.05]);
    let said = text(&format!("score {KNAPSACK} -"), counts);
    for part in ["lift 50%", "camera = 1, radio = 0", "is 5% below the optimum", "qubit 0 last"] {
        assert!(said.replace("5.0%", "5%").contains(part), "{said}");
    }
}

#[test]
fn the_wrong_bit_order_is_warned_of_and_the_right_one_is_not() {
    for file in [SPAN, "tests/inputs/large/mkp60.lp", "tests/inputs/large/port50.lp"] {
        let samples = text(&format!("sample {file} --reads 40 --sweeps 200"), "");
        assert!(!stderr(&run(&format!("score {file} -"), &samples)).contains("other bit order"), "{file}");
        let said = stderr(&run(&format!("score {file} - --bit-order last"), &samples));
        assert!(
            said.contains("the other bit order fits far better") && said.contains("use --bit-order first"),
            "{file}: {said}"
        );
    }
}

#[test]
fn every_formulation_is_sampled_and_slacks_are_noted() {
    for (name, slacks) in [("moqa", 0), ("anchored", 0), ("slack", 4), ("unbalanced", 0)] {
        let samples = text(&format!("sample {KNAPSACK} --formulation {name} --sweeps 50"), "");
        let output = run(&format!("score {KNAPSACK} - --json"), &samples);
        let score: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!((&score["slack_qubits"], number(&score["best"]["value"])), (&json!(slacks), 20.0), "{name}");
        assert_eq!(stderr(&output).contains("formulation’s slacks"), slacks > 0, "{name}");
    }
}

#[test]
fn flawed_samples_and_settings_are_refused() {
    for (samples, message) in
        [("", "the file is empty"), ("10100", "line 1: \"10100\" has 5 bits"), ("101000,-1", "is negative")]
    {
        assert!(failure(&format!("score {KNAPSACK} -"), samples, 1).contains(message), "{samples}");
    }
    assert!(
        failure("score www/examples/vans.json - --bit-order first", "000011110", 1)
            .contains("check that they are of this problem")
    );
    for flags in ["--reads 0", "--sweeps 0", "--reads 1000001"] {
        assert!(failure(&format!("sample {KNAPSACK} {flags}"), "", 1).contains("is out of range; use 1 to"), "{flags}");
    }
    assert!(
        failure(&format!("sample {SPAN} --reads 1000000 --sweeps 100000"), "", 1).contains("use fewer reads or sweeps")
    );
    failure(&format!("score {KNAPSACK}"), "", 2);
}

#[test]
fn past_the_simulator_the_recommendation_has_the_best_sample() {
    let compared = json("compare tests/inputs/large/mkp40_2.lp --json", "");
    let rows = compared["rows"].as_array().unwrap();
    let best = rows.iter().filter_map(|row| row["best_sampled"].as_f64()).fold(0.0, f64::max);
    let recommended = rows.iter().find(|row| row["formulation"] == compared["recommended"]).unwrap();
    assert!(
        number(&recommended["best_sampled"]) == best && best > 1650.0 && best <= number(&compared["bound"]),
        "{compared}"
    );
    assert!(
        rows.iter().all(|row| row["feasible_share"].is_number() && row["success_probability"].is_null()),
        "{compared}"
    );
}
