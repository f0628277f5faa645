//! Files and samples that could be taken for something else: each is read right, or the command asks.

use super::*;

const DOUBTFUL: &str = "tests/inputs/doubtful";
const SAMPLES: &str = "tests/inputs/samples";

fn optimum(arguments: &str, input: &str) -> f64 {
    number(&json(&format!("solve --json {arguments}"), input)["optimum"]["value"])
}

#[test]
fn a_file_with_one_reading_is_read_that_way() {
    assert_eq!(optimum(&format!("{DOUBTFUL}/spin.json {DOUBTFUL}/spin_dimod.json"), ""), -3.0);
    assert_eq!(optimum(&format!("{DOUBTFUL}/spin_dimod.json {DOUBTFUL}/spin.json"), ""), -3.0);
    let solution = json(&format!("solve --json {DOUBTFUL}/no_objective.lp"), "");
    assert!(solution["feasible"] == true && solution["optimum"]["value"] == 0.0);
    let pulp = std::fs::read_to_string(format!("{DOUBTFUL}/keyword_name.lp")).unwrap();
    for keyword in ["gen", "bin", "semi", "end", "st", "Binaries", "End", "max"] {
        for list in ["a\ngen\nz", "gen\na\nz", "a\nz\ngen"] {
            assert_eq!(optimum("-", &pulp.replace("a\ngen\nz", list).replace("gen", keyword)), 4.0, "{keyword}");
        }
    }
}

#[test]
fn a_file_with_two_readings_is_refused_with_both() {
    let file = |name: &str| std::fs::read_to_string(format!("{DOUBTFUL}/{name}")).unwrap();
    let gml = "graph [ node [ id 0 ] node [ id 1 ] node [ id 2 ] edge [ source 0 target 1 cost 5 ] \
               edge [ source 1 target 2 cost 7 ] edge [ source 0 target 2 cost 9 ] ]";
    let bracket = "Minimize\n - 3 a - 3 b + [ 4 a * b ]\nBinaries\n a b\nEnd";
    for (input, readings) in [
        (file("thousands.csv"), [("--decimal point", 950.0), ("--decimal comma", 20_000.0)]),
        (file("thousands.tsv"), [("--decimal point", 20_000.0), ("--decimal comma", 950.0)]),
        (file("header.csv") + "cy,di\n", [("--header true", 2.0), ("--header false", 2.0)]),
        (file("qubo3.txt"), [("--from edges", 0.0), ("--from matrix", 0.0)]),
        (file("qubo.mtx"), [("--from mtx", -2.0), ("--from mtx-qubo", -3.0)]),
        (file("offset.coo"), [("--offset 10", 9.0), ("--offset 0", -1.0)]),
        ("3\n4\n5\n8\n20\n".into(), [("--total true", 11.0), ("--total false", 20.0)]),
        (gml.into(), [("--weight cost", 10.0), ("--weight none", 2.0)]),
        (
            "a b {'cost': 5}\nb c {'cost': 7}\nc a {'cost': 9}\n".into(),
            [("--weight cost", 10.0), ("--weight none", 2.0)],
        ),
        (bracket.into(), [("--halve-brackets true", -4.0), ("--halve-brackets false", -3.0)]),
        ("2\n1 1\n1 1 4\n1 1\n1 1 6\n".into(), [("--pick 1", 4.0), ("--pick 2", 6.0)]),
    ] {
        let said = failure("solve -", &input, 1);
        for (flags, expected) in readings {
            assert!(said.contains(flags), "{said}");
            assert_eq!(optimum(&format!("- {flags}"), &input), expected, "{flags}: {input}");
        }
        let [first, second] = readings.map(|(flags, _)| text(&format!("convert - {flags}"), &input));
        assert_ne!(first, second);
    }
}

#[test]
fn an_answer_that_nothing_asked_for_is_named() {
    assert!(
        stderr(&run("convert - --decimal comma", "a b 2\nb c 3\n")).contains("the same without the option decimal")
    );
}

#[test]
fn a_penalty_is_used_or_refused() {
    let refused = failure(&format!("expand {SAMPLES}/pack.lp --formulation slack --penalty 1000"), "", 2);
    assert!(refused.contains("cannot use a penalty"));
    let mut problem = json("generate --kind constrained --n 34 --density 0.1", "");
    problem["constraints"][0]["penalty"] = 77.into();
    assert_eq!(json("expand - --budget 0.1", &problem.to_string())["penalties"], serde_json::json!([77.0]));
}

#[test]
fn each_source_is_read_in_its_own_order() {
    for (model, file, best) in [
        ("labels_graph.json", "labels_samples.json", 0.0),
        ("../doubtful/spin.json", "spin_samples.json", -3.0),
        ("makespan.lp", "makespan_samples.json", 7.0),
    ] {
        assert_eq!(json(&format!("score --json {SAMPLES}/{model} {SAMPLES}/{file}"), "")["best"]["value"], best);
    }
    let score = |file: &str, input: &str| json(&format!("score --json {SAMPLES}/pack.lp {file}"), input);
    let files = "hexlist.json two_registers.json probabilities.json ibm_rest.json ibm_csv.csv braket.json tket.json \
                 azure.json named.csv savetxt.txt";
    for file in files.split_whitespace() {
        assert_eq!(score(&format!("{SAMPLES}/{file}"), "")["best"]["value"], 14.0, "{file}");
    }
    for input in [r#"{"counts": {"00011": 9}}"#, r#"[{"00011": 9}]"#, r#"{"a": 1, "b": 1, "c": 0, "d": 0, "e": 0}"#] {
        assert_eq!(score("-", input)["best"]["value"], 14.0, "{input}");
    }
    assert_eq!(score("-", "e,d,c,b,a,Num Occurrences\n0,0,0,1,1,90\n")["shots"], 90);
    let shares = score(&format!("{SAMPLES}/probabilities.json"), "");
    assert!(shares["shots"].is_null() && shares["best"]["count"].is_null() && shares["optimum_share"] == 0.9);
}

#[test]
fn samples_that_do_not_settle_their_order_are_refused_with_both() {
    let file = |name: &str| std::fs::read_to_string(format!("{SAMPLES}/{name}")).unwrap();
    let call = format!("score --json {SAMPLES}/pack.lp -");
    for (input, flags) in [
        (file("memory.json"), "--bit-order last"),
        (file("ionq_decimal.json"), "--bit-order last"),
        ("state,count\n00011,90\n00101,10\n".into(), "--bit-order last"),
        (r#"{"11000": 90, "10100": 10}"#.into(), "--bit-order first"),
        (r#"{"00011 10000": 90, "00101 01000": 10}"#.into(), "--register 1"),
    ] {
        assert!(failure(&call, &input, 1).contains(flags), "{input}");
        assert_eq!(json(&format!("{call} {flags}"), &input)["best"]["value"], 14.0, "{input}");
    }
    assert_eq!(json(&call, "10001\n00100\n")["best"]["value"], 10.0);
}
