//! Exports that are right, and that say so when they are not.

use super::*;
use serde_json::json;

fn input(name: &str) -> String {
    std::fs::read_to_string(format!("tests/inputs/{name}.lp")).unwrap()
}

/// The bit strings of lowest energy, from the terms alone.
fn ground_states(list: &Value) -> Vec<String> {
    let n = number(&list["qubits"]) as usize;
    let energy = |state: usize| -> f64 {
        let spin = |qubit: &Value| if state >> number(qubit) as usize & 1 == 1 { -1.0 } else { 1.0 };
        let term = |term: &Value| number(&term[1]) * term[0].as_array().unwrap().iter().map(spin).product::<f64>();
        list["terms"].as_array().unwrap().iter().map(term).sum()
    };
    let lowest = (0..1 << n).map(energy).fold(f64::INFINITY, f64::min);
    let ground = (0..1 << n).filter(|&state| energy(state) <= lowest + 1e-9 * lowest.abs());
    ground.map(|state| (0..n).map(|k| ['0', '1'][state >> k & 1]).collect()).collect()
}

#[test]
fn without_flags_the_terms_are_right_and_cheap() {
    for (name, optimum, bits) in [
        ("pack", 10, "101"),
        ("two_jobs", 9, "1001"),
        ("units", 15, "1010"),
        ("big_m", 5, "0111"),
        ("huge_m", 5, "0111"),
    ] {
        let (output, problem) = (run("expand -", &input(name)), input(name));
        let list: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(ground_states(&list), [bits], "{name}");
        assert!(number(&list["p"]) <= 2.0 && list["prepared"] == true && list["shift_rule"] == "auto", "{name}");
        assert_eq!((&list["matches_optimum"], &list["warnings"]), (&json!(true), &json!([])), "{name}");
        assert_eq!(stderr(&output).matches("moqa: chose: p = ").count(), 1);
        for solution in [json("solve - --json", &problem), json("solve - --json -p 2", &problem)] {
            assert_eq!(
                (number(&solution["optimum"]["value"]), &solution["optimum"]["bits"]),
                (optimum.into(), &json!(bits))
            );
            assert_eq!(solution["agrees"], solution["prepared"], "{name}");
        }
        let again = format!("expand - -p {} --shift {}", list["p"], list["shift"]);
        let again = json(&again, &text("convert - --prepare", &problem));
        assert_eq!((&again["terms"], &again["warnings"]), (&list["terms"], &json!([])), "{name}");
    }
}

#[test]
fn a_wrong_list_says_so_in_every_format_and_nothing_reads_as_safe() {
    for name in ["pack", "two_jobs"] {
        assert_eq!(json("expand - -p 3", &input(name))["matches_optimum"], false);
        for format in ["json", "csv", "qiskit", "pennylane", "openfermion", "cirq", "dimod", "qasm", "qasm3", "latex"] {
            let output = run(&format!("expand - -p 3 --format {format}"), &input(name));
            let (file, warning) = (String::from_utf8_lossy(&output.stdout), "is not an optimum: it breaks");
            assert!(stderr(&output).contains(warning) && stderr(&output).contains("set p to auto"));
            assert_eq!(
                file.contains(warning) && file.contains("matches_optimum"),
                !["csv", "openfermion"].contains(&format)
            );
            assert!(format == "json" || !file.contains("safe"));
        }
    }
}

#[test]
fn units_do_not_matter() {
    let kilograms = input("units").replace("000", "");
    assert_ne!(kilograms, input("units"));
    assert_eq!(text("expand -", &kilograms), text("expand -", &input("units")));
}

#[test]
fn terms_that_a_library_would_drop_are_flagged() {
    let warnings = |flags: &str| stderr(&run(&format!("expand - -p 4 {flags}"), &input("returns")));
    assert!(
        warnings("--format qiskit").contains("switch on normalize") && warnings("").contains("switch on normalize")
    );
    assert!(
        !warnings("--format qiskit --normalize").contains("warning") && !warnings("--format qasm").contains("warning")
    );
}

#[test]
fn what_the_user_gives_is_kept() {
    let list = json("expand - --shift tight --penalty 7", &input("pack"));
    assert_eq!(
        [&list["shift_rule"], &list["penalty"], &list["matches_optimum"]],
        [&json!("tight"), &json!(7.0), &json!(true)]
    );
    let list = json("expand - -p 4 --shift auto", &input("pack"));
    assert_eq!([&list["p"], &list["prepared"], &list["matches_optimum"]], [&json!(4), &json!(false), &json!(true)]);
    let weak = run("expand - --penalty 0.01", &input("pack"));
    assert!(
        stderr(&weak).contains("no right Hamiltonian was found") && stderr(&weak).contains("leave out any penalty")
    );
    let chosen = json("expand -", &input("two_jobs"));
    let preparation =
        chosen["choice"].as_str().unwrap().split("preparation ").nth(1).unwrap().split(' ').next().unwrap();
    let pinned = format!("expand - -p {} --shift {} --prepare={preparation}", chosen["p"], chosen["shift"]);
    assert_eq!(json(&pinned, &input("two_jobs"))["terms"], chosen["terms"]);
    assert!(failure("expand - --prepare=soon", "", 2).contains("is not a preparation"));
}

#[test]
fn a_threshold_is_judged_too() {
    let list = json("expand - --threshold 0.99", &input("units"));
    assert!(list["matches_optimum"] == false && list["warnings"][0].as_str().unwrap().ends_with("lower the threshold"));
}

#[test]
fn the_centred_shift_is_for_even_p() {
    let problem = generate("--kind partition --n 10");
    let solution = |flags: &str| json(&format!("solve - --json {flags}"), &problem);
    let (even, odd) = (solution("-p 2 --shift centered"), solution("-p 3 --shift centred"));
    assert!(
        even["shift_rule"] == "centred" && number(&even["p_guaranteed"]) % 2.0 == 0.0 && even["warnings"] == json!([])
    );
    assert_eq!((&odd["shift_rule"], &odd["shift"]), (&json!("tight"), &solution("-p 3 --shift tight")["shift"]));
    assert!(number(&even["shift"]) < number(&odd["shift"]) && odd["warnings"][0].as_str().unwrap().contains("even p"));
    let number_at = |p: u32| solution(&format!("-p {p} --shift {}", even["shift"]))["warnings"].to_string();
    assert!(number_at(2) == "[]" && number_at(3).contains("take an even p"));
}

#[test]
fn a_model_with_no_feasible_state_is_right_at_no_p() {
    let impossible = "min\n x + y\nst\n x + y >= 3\nbin\n x y\nend";
    for flags in ["", "-p 1", "-p 6"] {
        let list = json(&format!("expand - {flags}"), impossible);
        assert!(
            list["matches_optimum"] == false && list["warnings"].to_string().contains("no state meets all constraints")
        );
        let solution = json(&format!("solve - --json {flags}"), impossible);
        assert!(
            solution["agrees"] == false && solution["p_guaranteed"].is_null() && solution["relative_error"].is_null()
        );
        assert_eq!(json(&format!("simulate - --json --qaoa 1 {flags}"), impossible)["success_probability"], 0.0);
    }
}

#[test]
fn an_infeasible_answer_is_labelled_and_has_no_relative_error() {
    let report = text("solve - -p 3", &input("pack"));
    assert!(report.contains("111  breaks room; objective 15, penalised value 9") && !report.contains("Relative error"));
    let point = &json("solve - -p 3 --json", &input("pack"))["moqa"];
    assert_eq!([&point["penalised"], &point["objective"]], [&json!(true), &json!(15.0)]);
}

#[test]
fn what_is_proven_depends_on_the_size() {
    let matches =
        |n: usize, flags: &str| json(&format!("expand - {flags}"), &generate(&format!("--kind random --n {n}")));
    assert!(matches(24, "-p 2")["matches_optimum"].is_boolean() && matches(24, "")["matches_optimum"] == true);
    let unproven = matches(32, "--max-terms 50000");
    assert!(unproven["matches_optimum"].is_null() && !unproven["choice"].as_str().unwrap().contains("exact search"));
}

#[test]
fn a_long_latex_block_may_break_across_pages() {
    let block = |n: usize| text("expand - -p 2 --format latex", &generate(&format!("--kind random --n {n}")));
    assert!(
        block(8).contains("\\begingroup\\allowdisplaybreaks\n\\begin{align*}") && block(8).ends_with("\\endgroup\n")
    );
    assert!(!block(4).contains("group"));
}
