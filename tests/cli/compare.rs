//! MOQA beside the usual formulations.

use super::{failure, generate, json, number, text};
use serde_json::Value;

#[test]
fn each_row_has_the_figures_of_its_export() {
    for file in [
        "www/examples/knapsack.json",
        "tests/inputs/two_jobs.lp",
        "tests/inputs/small_integer.lp",
        "tests/inputs/big_m.lp",
    ] {
        let comparison = json(&format!("compare {file} --json"), "");
        for row in comparison["rows"].as_array().unwrap() {
            let flags = match row["formulation"].as_str().unwrap() {
                "paper" => format!("{file} -p {}", row["p"]),
                name => format!("{file} --formulation {name}"),
            };
            let list = json(&format!("expand {flags}"), "");
            let weights = list["terms"].as_array().unwrap().iter().map(|term| term[0].as_array().unwrap().len());
            let gates = text(&format!("expand {flags} --format qasm"), "").matches("\ncx ").count();
            let counts = [weights.len(), weights.max().unwrap(), gates].map(Value::from);
            assert_eq!(["terms", "locality", "two_qubit_gates"].map(|key| row[key].clone()), counts, "{flags}");
            assert_eq!(
                (&row["qubits"], &row["matches_optimum"]),
                (&list["qubits"], &list["matches_optimum"]),
                "{flags}"
            );
            if number(&row["qubits"]) <= 20.0 {
                assert_eq!(
                    row["success_probability"],
                    json(&format!("simulate {flags} --qaoa 2 --json"), "")["success_probability"]
                );
            }
        }
        assert_eq!(comparison["rows"][2]["matches_optimum"], true, "{file}");
    }
}

#[test]
fn the_paper_row_is_at_the_first_right_p() {
    let p = number(&json("compare www/examples/vans.json --json", "")["rows"][0]["p"]) as u32;
    let is_right = |p: u32| json(&format!("expand www/examples/vans.json -p {p}"), "")["matches_optimum"] == true;
    assert!(is_right(p) && !(1..p).any(is_right));
}

#[test]
fn what_does_not_apply_says_why() {
    let fractions = generate("--kind constrained --n 5");
    let rows = &json("compare - --json", &fractions)["rows"];
    assert!(rows[2]["qubits"].is_null() && rows[2]["note"].as_str().unwrap().contains("has fractions"));
    assert_eq!(rows[3]["qubits"], 5);
    assert!(failure("expand - --formulation slack", &fractions, 1).contains("slack does not apply: \"constraint 0\""));
    let said = text("compare www/examples/vans.json", "");
    assert!(
        said.contains("Slack QUBO: the loads are not linear")
            && said.contains("Use the anchored formulation, not MOQA: it is right")
    );
}

#[test]
fn a_row_that_is_too_large_to_simulate_keeps_its_counts_and_its_proof() {
    let slack_row = |unit: u64| {
        let [a, b, c, bound] = [[10, 1], [17, 3], [19, 7], [28, 0]].map(|[times, more]| times * unit + more);
        let model =
            format!("Maximize\n 3 a + 4 b + 5 c\nSubject To\n {a} a + {b} b + {c} c <= {bound}\nBinaries\n a b c\nEnd");
        json("compare - --json", &model)["rows"][2].clone()
    };
    let row = slack_row(10_000);
    assert!(number(&row["qubits"]) > 20.0 && row["success_probability"].is_null() && row["note"].is_string());
    assert_eq!(row["matches_optimum"], true);
    // The squares of these weights do not fit a double, and nothing is claimed.
    assert_eq!(slack_row(100_000_000_000_000)["matches_optimum"], Value::Null);
}
