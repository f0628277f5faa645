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
        ("no_half.lp --halve-brackets false", -3, 3, "3 variables"),
        ("indicator.lp", 2, 3, "1 indicator is a row"),
        ("pack.mps", -10, 3, "MPS model"),
        ("pack.opb", -10, 3, "OPB model"),
        ("rota7.lp", 24, 49, "14 constraints"),
        ("docplex_max.lp", 9, 4, "x7 is the largest of 2 loads"),
        ("chained_T.lp", 7, 3, "T is the largest of 2 loads; L1 is solved for"),
        ("whole_T.lp", 8, 7, "T takes 4 qubits"),
        ("spread.lp", 2, 3, "lo is the smallest of 2 amounts"),
        ("scip_quadobj.lp", 6, 3, "quadobjvar is solved for"),
        ("scip_quadratic.mps", 6, 3, "MPS model"),
        ("unused_continuous.lp", 6, 3, "spare is solved for"),
        ("dollar_comment.mps", -5, 2, "MPS model"),
        ("d_exponent.mps", -5, 2, "MPS model"),
        ("nested_list.txt", -2, 3, "QUBO matrix"),
        ("sixths.lp", 4, 7, "1 constraint,"),
        ("star_name.mps", -5, 2, "MPS model"),
        ("fixed_then_bv.mps", 5, 2, "MPS model"),
        ("quadobj_repeat.mps", -4, 4, "MPS model"),
        ("variable_e.lp", 14, 7, "\"6e+3\" is one number"),
        ("int_heading.lp", 12, 4, "crates takes 2 qubits"),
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
    assert_eq!(solved("scip_max.opb", "").0["optimum"]["value"], 15.5);
    assert!(failure("solve tests/inputs/lp_solve.lp", "", 1).contains("lp_solve -parse FILE -wfmps"));
}

#[test]
fn answers_come_back_by_name() {
    let values = |name: &str| solved(name, "").0["optimum"]["values"].clone();
    assert_eq!(values("order.lp"), json!({"x0": 0, "x1": 0, "x2": 1}));
    assert_eq!(values("ovens.lp"), json!({"a": 0, "b": 1, "c": 1, "d": 0, "T": 10}));
    assert_eq!(values("slack.lp"), json!({"a": 0, "b": 1, "c": 1, "s": 1}));
    assert_eq!(values("small_integer.lp"), json!({"crates": 3, "flag": 0}));
    assert_eq!(values("spins.json"), json!({"a": -1, "b": 1, "c": -1}));
    assert_eq!(values("rg_name.lp"), json!({"a": 0, "b": 1, "c": 1, "Rgain": 5}));
    assert_eq!([values("huge_row.json"), values("huge_row.lp")], [json!({"x": 101}), json!({"x": 1001})]);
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
    for name in
        ["ovens.lp", "slack.lp", "indented_generals.lp", "indicator.lp", "spread.lp", "docplex_max.lp", "spins.json"]
    {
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
        (lp("min\n T + 3 a", " T + 5 a >= 4\n T - 2 b >= 0\n a + b >= 1", ""), json!({"a": 1, "b": 0, "T": 0})),
        (
            lp("min\n y - 2 b", " x - 3 a + 4 b = 0", "bounds\n x free\nGeneral Constraints\n g: y = ABS ( x )"),
            json!({"a": 1, "b": 1, "x": -1, "y": 1}),
        ),
        (
            lp("max\n y", " u - 3 a = 1\n v + a - 2 b = 2", "General Constraints\n g: y = MIN ( u , v , 9 )"),
            json!({"a": 1, "b": 1, "u": 4, "v": 3, "y": 3}),
        ),
        (
            mps(" E  r", " a gain -1 r 3\n u r -1\n y gain 1\nBOUNDS\n BV b a\nGENCONS\n MIN g\n y\n u\n 2"),
            json!({"a": 1, "u": 3, "y": 2}),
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
        each(401, |k| format!(" z{k} <= 1e15\n")),
        each(401, |k| format!(" z{k}"))
    );
    for (file, message) in [
        (lp("a - heat", ""), "\"heat\" is continuous"),
        (lp("a - heat", "gen\n heat"), "\"heat\" is unbounded above"),
        (lp("heat", "SOS\n s: S1 :: a:1 heat:2"), "the section \"SOS\" cannot be read"),
        (lp("heat", " General Constraints\n m: heat = AND ( a , a )"), "the general constraint \"AND\""),
        (lp("- heat", " General Constraints\n m: heat = MAX ( a , 2 )"), "\"heat\" is a maximum"),
        (
            format!(
                "min\n {}\nst\n{}\nbin\n a b\nend",
                each(15, |k| format!("+ t{k} ")),
                each(15, |k| format!(" t{k} - {} a >= 0\n t{k} - b >= 0\n", 1 << k))
            ),
            "objectives",
        ),
        (lp("heat", "bounds\n heat <= -1"), "\"heat\" has no value from 0 to -1"),
        (lp("heat", " heat = 1 -> a <= 0"), "\"heat\" switches a row, but is not binary"),
        (
            "Minimize multi-objectives\n one: Priority=1\n a\n two:\n - a\nbin\n a\nend".into(),
            "line 4: objectives with different priorities",
        ),
        ("ROWS\n N c\nCOLUMNS\n a c 1\nSOS\n S1 s\nENDATA".into(), "the section \"SOS\""),
        ("ROWS\n N c\nCOLUMNS\n a d 1\nENDATA".into(), "line 4: there is no row \"d\""),
        ("* #variable= 2 #constraint= 2\n+1 x1 >= 1;".into(), "announces 2 constraints"),
        (square, "20,050 variables are too many"),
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
