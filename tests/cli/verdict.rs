//! What a result says of itself: its verdict, its budget, and whether it used the answer.

use super::*;
use serde_json::json;

const KNAPSACK: &str = "www/examples/knapsack.json";

#[test]
fn every_result_says_whether_it_used_the_answer() {
    for (flags, used_answer) in [
        ("", true),
        ("--shift tight", true),
        ("-p 2", true),
        ("-p 2 --penalty 3", false),
        ("-p 2 --penalty 3 --shift exact", true),
        ("-p 2 --penalty 3 --shift auto", true),
        ("-p 2 --shift centred --prepare=1.7", false),
        ("-p 2 --shift centred --prepare", true),
        ("-p 2 --shift 5 --prepare=1.7 --used-answer shift", true),
    ] {
        for call in ["expand", "solve --json", "simulate --json --anneal 1"] {
            assert_eq!(json(&format!("{call} {KNAPSACK} {flags}"), "")["used_answer"], used_answer, "{call} {flags}");
        }
        for format in ["qiskit", "pennylane", "cirq", "dimod", "qasm", "qasm3", "latex"] {
            let file = text(&format!("expand {KNAPSACK} {flags} --format {format}"), "");
            assert!(file.contains(&format!(" used_answer: {used_answer}. ")), "{format} {flags}");
        }
    }
    let rows = json(&format!("compare {KNAPSACK} --json"), "")["rows"].clone();
    assert!(rows.as_array().unwrap().iter().all(|row| row["used_answer"] == (row["formulation"] != "anchored")));
    // Past the exact search a slack takes the penalty that is always enough.
    assert_eq!(json("expand tests/inputs/large/mkp40_2.lp --formulation slack", "")["used_answer"], false);
    assert!(stderr(&run(&format!("expand {KNAPSACK} --format csv"), "")).contains("note: used_answer: a search"));
}

#[test]
fn the_choice_is_there_as_data_and_its_line_counts_the_terms() {
    let output = run(&format!("expand {KNAPSACK}"), "");
    let list: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(stderr(&output).contains(&format!(": {} terms on at most", list["terms"].as_array().unwrap().len())));
    assert_eq!(
        (&list["parameters"]["tuned"], &list["verdict"]),
        (&json!(["p", "shift", "prepare"]), &json!({"status": "right"}))
    );
    let (p, shift, strength) = (&list["p"], &list["shift"], &list["parameters"]["strength"]);
    assert_eq!(
        json(&format!("expand {KNAPSACK} -p {p} --shift {shift} --prepare={strength} --used-answer true"), ""),
        list
    );
}

#[test]
fn prepare_1_is_strength_one() {
    let list = json(&format!("expand {KNAPSACK} --prepare=1"), "");
    assert_eq!(list, json(&format!("expand {KNAPSACK} --prepare=1.0"), ""));
    assert!(list["parameters"]["strength"] == 1.0 && list["choice"].as_str().unwrap().contains("preparation 1.0 "));
}

#[test]
fn a_flag_that_a_baseline_ignores_is_named() {
    let said = stderr(&run(&format!("expand {KNAPSACK} --formulation unbalanced --shift 3 -p 2"), ""));
    assert!(said.contains("shift has no effect on the formulation unbalanced") && said.contains(": p has no effect"));
}

#[test]
fn a_spent_budget_leaves_the_result_unproven_and_says_so() {
    let problem = generate("--kind numbers --n 26");
    let output = run("expand - --budget 0.01", &problem);
    let list: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((&list["matches_optimum"], &list["verdict"]["reason"]), (&Value::Null, &json!("out_of_budget")));
    assert!(stderr(&output).contains("ran out of budget") && stderr(&output).contains("--budget"));
    assert_eq!(json("expand - --budget 60", &problem)["matches_optimum"], true);
    assert!(failure("expand - --budget -1", &problem, 1).contains("the budget -1 is out of range"));
}

#[test]
fn a_long_list_is_chosen_only_if_it_is_right() {
    let chosen = |seed: u32| {
        let problem = text(&format!("generate --kind constrained --n 24 --constraints 4 --seed {seed}"), "");
        let solution = json("solve - --json", &problem);
        (solution["p"] == 6, solution["agrees"] == true)
    };
    // At p = 6 there are 9.7 million terms.
    assert_eq!([chosen(6), chosen(3)], [(true, true), (false, false)]);
}

#[test]
fn given_numbers_are_checked_past_the_exact_search_only_with_a_budget() {
    let verdict =
        |flags: &str| json(&format!("expand tests/inputs/large/mkp40_2.lp -p 1 {flags}"), "")["verdict"].clone();
    assert_eq!(verdict(""), json!({"status": "unproven", "reason": "not_checked"}));
    assert_eq!(verdict("--budget 1")["status"], "refuted");
}

#[test]
fn solve_and_expand_tell_one_story_past_the_exact_search() {
    for (name, optimum) in [("sched100", 23), ("mkp40_2", 1678)] {
        let file = format!("tests/inputs/large/{name}.lp --formulation moqa --max-terms 200000");
        let (list, solution) = (
            json(&format!("expand {file}"), ""),
            json(&format!("solve --json --formulation moqa tests/inputs/large/{name}.lp"), ""),
        );
        assert_eq!(
            (number(&solution["optimum"]["value"]), &solution["optimum"]["violated"]),
            (optimum.into(), &json!([]))
        );
        assert_eq!((&list["matches_optimum"], &list["verdict"]["status"]), (&Value::Null, &json!("refuted")), "{name}");
        assert_eq!((&solution["agrees"], &solution["verdict"]["status"]), (&json!(false), &json!("refuted")), "{name}");
        assert!(list["warnings"][0].as_str().unwrap().contains("is not an optimum"));
        assert!(
            !list["warnings"].to_string().contains("penalty") && !solution["warnings"].to_string().contains("penalty")
        );
    }
}

#[test]
fn rows_of_huge_numbers_are_met_where_they_are_meant_to_be() {
    for (name, x) in [("huge_row.json", 101), ("huge_row.lp", 1001)] {
        let (list, solution) =
            (json(&format!("expand tests/inputs/{name}"), ""), json(&format!("solve tests/inputs/{name} --json"), ""));
        assert_eq!((&solution["optimum"]["values"]["x"], &solution["moqa"]["values"]["x"]), (&json!(x), &json!(x)));
        assert_eq!((&list["matches_optimum"], &list["warnings"]), (&json!(true), &json!([])), "{name}");
        // The larger value is bit 1, and so spin −1.
        assert!(number(&list["terms"].as_array().unwrap().last().unwrap()[1]) > 0.0, "{name}");
    }
}

#[test]
fn the_optimum_is_feasible_under_a_weak_penalty() {
    let solution = json(&format!("solve {KNAPSACK} -p 2 --penalty 1 --json"), "");
    assert_eq!((number(&solution["optimum"]["value"]), &solution["optimum"]["violated"]), (20.0, &json!([])));
    assert_eq!((&solution["penalised_minimum"]["violated"], &solution["agrees"]), (&json!([0]), &json!(false)));
    assert!(solution["warnings"][0].as_str().unwrap().contains("the penalty 1 is so small"));
}

#[test]
fn a_printed_error_is_in_the_users_units() {
    let call = "solve www/examples/vans.json -p 1 --shift 1000";
    let solution = json(&format!("{call} --json"), "");
    let [best, moqa] = ["optimum", "moqa"].map(|point| number(&solution[point]["value"]));
    assert!((number(&solution["relative_error"]) - (moqa - best) / (best + 1000.0)).abs() < 1e-12);
    let share = format!(", or {:.0}%\n", 100.0 * (moqa - best) / best);
    assert!(text(call, "").contains(&share), "{share}");
}

#[test]
fn a_plain_comparison_leaves_out_a_long_simulation() {
    let rows = json("compare tests/inputs/slow/knap20.lp --json", "")["rows"].clone();
    assert!(rows[1]["success_probability"].is_null() && rows[1]["note"].as_str().unwrap().contains("a budget of"));
    assert_eq!(rows[1]["matches_optimum"], true);
}

#[test]
fn a_qubit_that_no_term_names_is_checked_with_both_of_its_bits() {
    let verdict = |file: &str| json(&format!("expand tests/inputs/{file} --blind"), "")["verdict"].clone();
    let (constrained, free) = (verdict("unused_qubits.lp"), verdict("unused_qubits.json"));
    assert_eq!((&constrained["status"], &constrained["counterexample"]["breaks"]), (&json!("wrong"), &json!(["cap"])));
    assert_eq!((&free["status"], &free["counterexample"]["best_value"]), (&json!("wrong"), &json!(-1e-9)));
}
