//! Optimisation models as people and their tools write them.

use super::*;
use serde_json::json;

fn solved(name: &str, flags: &str) -> (Value, String) {
    let output = run(&format!("solve tests/inputs/{name} --json {flags}"), "");
    assert!(output.status.success(), "{name}: {}", stderr(&output));
    (serde_json::from_slice(&output.stdout).unwrap(), stderr(&output))
}

#[test]
fn each_file_has_its_optimum_and_says_what_was_done() {
    for (name, optimum, qubits, said) in [
        ("ovens.lp", 10, 4, "2 objectives, minimised; T is the largest of 2 loads"),
        ("slack.lp", 1, 3, "s is solved for"),
        ("small_integer.lp", 15, 3, "crates takes 2 qubits"),
        ("glpk_range.lp", 3, 3, "2 constraints"),
        ("pyomo_v1.lp", 10, 3, "3 constraints"),
        ("docplex_range_inf.lp", 2, 3, "1 constraint,"),
        ("range_wrapped.lp", 2, 3, "line 5 goes on from the line before"),
        ("indented_all.lp", 2, 3, "1 constraint,"),
        ("indented_generals.lp", 35, 5, "z takes 3 qubits (0 to 7)"),
        ("gurobi_lazy2.lp", 1, 3, "2 constraints"),
        ("gurobi_scenario.lp", 2, 3, "Scenario sections are not used"),
        ("no_half.lp", -3, 3, "CPLEX would halve it"),
        ("indicator.lp", 2, 3, "1 indicator is a row"),
        ("pack.mps", -10, 3, "MPS model"),
        ("pack.opb", -10, 3, "OPB model"),
        ("rota7.lp", 24, 49, "14 constraints"),
    ] {
        for flags in ["", "-p 1"] {
            let (solution, told) = solved(name, flags);
            assert_eq!(
                (number(&solution["optimum"]["value"]), &solution["variables"]),
                (optimum.into(), &json!(qubits)),
                "{name}"
            );
            assert!(told.contains(said) && solution["feasible"] != false, "{name}: {told}");
            assert!(
                !flags.is_empty() || (solution["agrees"] == true && solution["warnings"] == json!([])),
                "{name}: {told}"
            );
        }
    }
    assert_eq!(solved("guards27.lp", "-p 1").0["optimum"]["value"], 12.0);
}

#[test]
fn answers_come_back_by_name() {
    let values = |name: &str| solved(name, "").0["optimum"]["values"].clone();
    assert_eq!(values("order.lp"), json!({"x0": 0, "x1": 0, "x2": 1}));
    assert_eq!(values("ovens.lp"), json!({"a": 0, "b": 1, "c": 1, "d": 0, "T": 10}));
    assert_eq!(values("slack.lp"), json!({"a": 0, "b": 1, "c": 1, "s": 1}));
    assert_eq!(values("small_integer.lp"), json!({"crates": 3, "flag": 0}));
    assert!(text("solve tests/inputs/small_integer.lp", "").contains("crates = 3, flag = 0"));
    let list = json("expand tests/inputs/small_integer.lp", "");
    assert_eq!(list["variables"], json!(["crates.0", "crates.1", "flag"]));
    assert_eq!(
        list["encoding"],
        json!([{"name": "crates", "qubits": [0, 1], "weights": [1, 2], "offset": 0}, {"name": "flag", "qubits": [2], "weights": [1], "offset": 0}])
    );
}

#[test]
fn a_converted_model_gives_the_same_answers() {
    for name in ["ovens.lp", "slack.lp", "indented_generals.lp", "indicator.lp"] {
        let converted = text(&format!("convert tests/inputs/{name}"), "");
        assert_eq!(json("solve - --json", &converted), solved(name, "").0, "{name}");
    }
}

#[test]
fn less_usual_clothes_fit_too() {
    let lp = |objective: &str, rows: &str, rest: &str| format!("{objective}\nst\n{rows}\n{rest}\nbin\n a b\nend");
    let mps = |rows: &str, rest: &str| format!("NAME\nOBJSENSE MAX\nROWS\n N  gain\n{rows}\nCOLUMNS\n{rest}\nENDATA");
    let fixed = "    my box    gain                 3   my room              2\nRHS\n              my room              7\nBOUNDS\n LI           my box               1";
    for (file, values) in [
        (lp("max\n -2 T + 1", " 3 a + b <= 2 T\n T + 2 a + b >= 3.5", ""), json!({"a": 1, "b": 0, "T": 1.5})),
        (lp("min\n T", " T - a >= -5\n T + 3 a - b >= -1\n a + b = 2", ""), json!({"a": 1, "b": 1, "T": 0})),
        (lp("max\n T", " x - 4 a - b = 0\n T <= x\n T + 2 a + 2 b <= 5", ""), json!({"a": 1, "b": 0, "x": 4, "T": 3})),
        (lp("min\n T", " T - 5 a >= 0.5\n T + 4 a - b >= 3.2", "gen\n T"), json!({"a": 0, "b": 0, "T": 4})),
        (
            lp("max\n z + 3 a", " a = 1 <-> z <= 2\n b = 0 -> z = 1\n z + b <= 7", "gen\n z"),
            json!({"a": 0, "b": 1, "z": 6}),
        ),
        (
            lp("min\n z + b", " z + 2 a >= 3\n -inf <= a <= 1", "bounds\n 4 <= z <= 6\ngen\n z\nsemi\n z"),
            json!({"a": 0, "b": 0, "z": 4}),
        ),
        (mps(" L  my room", fixed), json!({"my box": 3})),
        (mps(" E  r", " x gain 1 r 1\nRHS\n r 4\nRANGES\n r -2\nBOUNDS\n UI x 9"), json!({"x": 4})),
        ("min: +2 ~x2 x10 -3 x10 ;\n+1 x2 +1 ~x10>=1;".into(), json!({"x2": 1, "x10": 1})),
    ] {
        assert_eq!(json("solve - --json", &file)["optimum"]["values"], values, "{file}");
    }
}

#[test]
fn what_cannot_be_rewritten_is_refused_by_name() {
    let lp = |objective: &str, rest: &str| format!("min\n {objective}\nst\n a + heat >= 1.5\n{rest}\nbin\n a\nend");
    let square = format!(
        "min\n [ {} ] / 2\nbounds\n{}gen\n{}\nend",
        each(40, |i| each(40, |j| format!("+ z{i} * z{j} "))),
        each(60, |k| format!(" z{k} <= 1e15\n")),
        each(60, |k| format!(" z{k}"))
    );
    for (file, message) in [
        (lp("a + heat", ""), "\"heat\" is continuous"),
        (lp("a + heat", "gen\n heat"), "\"heat\" is unbounded above"),
        (lp("heat", "SOS\n s: S1 :: a:1 heat:2"), "the section \"SOS\" cannot be read"),
        (lp("heat", " General Constraints\n m: heat = MAX ( a , 2 )"), "the section \"General Constraints\""),
        (lp("heat", "bounds\n heat <= -1"), "\"heat\" has no value from 0 to -1"),
        (lp("heat", " heat = 1 -> a <= 0"), "\"heat\" switches a row, but is not binary"),
        ("Minimize multi-objectives\n one: Priority=0\n a\nbin\n a\nend".into(), "\"multi-objectives\""),
        ("ROWS\n N c\nCOLUMNS\n a c 1\nSOS\n S1 s\nENDATA".into(), "line 6: the section \"SOS\""),
        ("ROWS\n N c\nCOLUMNS\n a d 1\nENDATA".into(), "line 4: there is no row \"d\""),
        ("* #variable= 2 #constraint= 2\n+1 x1 >= 1;".into(), "announces 2 constraints"),
        (square, "3,000 variables are too many"),
    ] {
        assert!(failure("convert -", &file, 1).contains(message), "{}", failure("convert -", &file, 1));
    }
}

fn each(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

#[test]
fn the_examples_are_made_right() {
    for name in ["machines", "heirs"] {
        assert_eq!(json(&format!("expand www/examples/{name}.json"), "")["matches_optimum"], true);
    }
}
