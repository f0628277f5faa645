//! The plain call on models whose blind Hamiltonian gives few feasible samples.

use super::*;
use serde_json::json;

const TIGHT: &str = "tests/inputs/tight";

/// The score of the call's own samples.
fn sampled(file: &str, flags: &str) -> Value {
    json(&format!("score --json {TIGHT}/{file} -"), &text(&format!("sample {TIGHT}/{file} {flags}"), ""))
}

#[test]
fn tight_models_get_good_feasible_samples() {
    for (name, best) in [
        ("colours20", 4.0),
        ("knapsack100x30", 21_865.0),
        ("maxsat20", 2.0),
        ("partition100", 187.0),
        ("qap9", 245.0),
        ("sat50", 0.0),
        ("tour10", 345.0),
        ("triples9", 5.0),
    ] {
        let miss = (number(&sampled(&format!("{name}.lp"), "")["best"]["value"]) - best).abs();
        assert!(miss <= if name == "maxsat20" { 1.0 } else { 0.1 * best }, "{name} misses by {miss}");
    }
}

#[test]
fn the_blind_rule_alone_holds_permutations_and_covers() {
    for name in ["tour10", "qap9", "triples9"] {
        assert!(number(&sampled(&format!("{name}.lp"), "--blind")["feasible_share"]) > 0.2, "{name}");
    }
}

#[test]
fn a_graph_whose_squares_are_too_large_is_still_balanced() {
    let call = format!("--parts 3 {TIGHT}/parts60.json");
    let score = json(&format!("score --json {call} -"), &text(&format!("sample {call} --reads 20"), ""));
    assert!(number(&score["mean"]) < 1.05 * number(&score["bound"]), "{score}");
}

#[test]
fn calibration_is_seeded_reported_and_only_where_it_is_wanted() {
    let expand = |flags: &str| json(&format!("expand {TIGHT}/partition100.lp {flags}"), "");
    let plain = expand("");
    assert_eq!((&plain["parameters"]["tuned"], &plain["used_answer"]), (&json!(["rows"]), &json!(true)));
    assert!(plain["choice"].to_string().contains("calibrated on which constraints classical samples broke"));
    assert_eq!(plain["terms"], expand("--formulation anchored --calibrate")["terms"]);
    for flags in ["--blind", "--formulation anchored", "--stiffness 2", "--budget 0"] {
        assert_eq!(expand(flags)["used_answer"], false, "{flags}");
    }
    assert!(failure(&format!("expand {TIGHT}/partition100.lp --blind --calibrate"), "", 2).contains("blind"));
}

#[test]
fn where_nothing_samples_feasibly_that_comes_first_with_the_constraints() {
    let bits: Vec<String> = (0..40).map(|k| format!("x{k}")).collect();
    // The relaxation meets all three rows with halves, and no bits do.
    let rows = "ab: x0 + x1 = 1\n bc: x1 + x2 = 1\n ca: x2 + x0 = 1";
    let model = format!("min\n {}\nst\n {rows}\nbin\n {}\nend", bits.join(" + "), bits.join(" "));
    let first = json("expand -", &model)["warnings"][0].to_string();
    assert!(first.contains("expect no feasible sample"), "{first}");
    assert!(["ab", "bc", "ca"].iter().any(|name| first.contains(&format!("\\\"{name}"))), "{first}");
}
