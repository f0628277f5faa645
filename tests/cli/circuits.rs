//! The exported circuits. `tests/interop` runs them.

use super::*;

fn circuit(problem: &str, flags: &str) -> String {
    text(&format!("expand - --budget 0 {flags}"), &generate(problem))
}

#[test]
fn the_header_counts_the_gates_and_they_are_fewer_than_qiskits() {
    // Neither Qiskit's level 3 nor Rustiq takes fewer than these.
    for (problem, p, most) in [
        ("--kind partition --n 12", 1, [132, 202]),
        ("--kind partition --n 12", 2, [906, 3636]),
        ("--kind random --n 12", 2, [1310, 5073]),
        ("--kind partition --n 24 --density 0.12", 2, [1616, 7165]),
    ] {
        for (topology, most) in ["all", "line"].into_iter().zip(most) {
            let file = circuit(problem, &format!("-p {p} --format qasm3 --layers 2 --topology {topology}"));
            let cnots = file.matches("\ncx ").count() / 2;
            assert!(cnots <= most && file.contains(&format!("Each layer has {cnots} CNOTs")), "{problem}: {cnots}");
        }
    }
}

#[test]
fn options_that_do_not_fit_are_wrong_calls() {
    for (flags, message) in [
        ("--topology line", "are for a circuit"),
        ("--format qasm --topology ring", "line"),
        ("--format qasm --layers 11", "angles are chosen for up to 10 layers"),
        ("--format qasm3 --layers 2 --gammas 1 --betas 1", "the angles are for 1"),
    ] {
        let told = failure(&format!("expand tests/inputs/pack.lp {flags}"), "", 2);
        assert!(told.contains(message), "{told}");
    }
}

#[test]
fn a_line_circuit_past_a_limit_is_refused_before_anything_is_written() {
    for (problem, p, message) in [
        ("--kind random --n 90", 2, "terms are too many for a circuit on a line"),
        ("--kind partition --n 1500 --density 0.0008", 2, "more than the limit of 20,000,000 CNOTs"),
    ] {
        let told = failure(&format!("expand - -p {p} --budget 0 --format qasm --topology line"), &generate(problem), 1);
        assert!(told.contains(message), "{told}");
    }
}

/// A single slow cooling ends far from the optimum on several of these problems.
#[test]
fn a_warm_start_escapes_poor_local_minima() {
    for kind in ["random --objectives 1", "random"] {
        for seed in 1..=12 {
            let problem = generate(&format!("--kind {kind} --n 12 --seed {seed}"));
            let run = json("simulate - --blind --start warm --qaoa 1 --json", &problem);
            assert!(number(&run["start_probability"]) > number(&run["random_guess"]), "{kind}, seed {seed}: {run}");
        }
    }
}
