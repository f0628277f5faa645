//! Published files from other projects, which are not part of this one.
//!
//! | Files | From |
//! | --- | --- |
//! | `smallestTest.qubo`, `bqpqka_9.qubo`, `bqp50_1.qubo` | dwavesystems/qbsolv |
//! | `farm.gph`, `farm.qs`, `farm_constrained.lp`, `farm_unconstrained.lp` | ZIB-AOPT/QOBLIB |
//! | `docplex_quadratic.lp` | qiskit-community/qiskit-optimization |
//! | `burma14.tsp`, `gr17.tsp`, `eil51.tsp` | TSPLIB |
//! | `karate.graph`, `tiny_03.graph`, `chesapeake.mtx` | networkit/networkit |
//! | `qoblib/*.lp.xz` | ZIB-AOPT/QOBLIB |
//! | `miplib/*.mps.gz` | MIPLIB 3, in coin-or-tools/Data-miplib3 |
//! | `karate.json` | dlozeve/reveal_CommunityDetection |

use super::*;

#[test]
#[ignore = "needs the folder that MOQA_REAL_FILES names"]
fn published_files_give_their_known_answers() {
    let folder = std::env::var("MOQA_REAL_FILES").unwrap();
    for (file, variables, optimum) in [
        ("smallestTest.qubo", 4, -2.5),
        ("bqpqka_9.qubo --maximize", 20, 133.0),
        ("bqp50_1.qubo --maximize", 50, 2098.0),
        ("farm_constrained.lp", 17, 10.0),
        ("farm_unconstrained.lp", 17, 10.0),
        ("farm.qs", 17, -10.0),
    ] {
        let solution = json(&format!("solve -p 1 --json {folder}/{file}"), "");
        assert!(
            solution["variables"] == variables && (number(&solution["optimum"]["value"]) - optimum).abs() < 1e-9,
            "{file}: {solution}"
        );
    }
    let convert = |file: &str| json(&format!("convert {folder}/{file}"), "");
    let length = |list: &Value| list.as_array().unwrap().len();
    for (file, vertices, edges, first_weight) in [
        ("farm.gph", 17, 39, 1.0),
        ("burma14.tsp", 14, 91, 153.0),
        ("gr17.tsp", 17, 136, 633.0),
        ("eil51.tsp", 51, 1275, 12.0),
        ("karate.graph", 34, 78, 1.0),
        ("karate.json", 34, 78, 1.0),
        ("tiny_03.graph", 7, 11, 1.0),
        ("chesapeake.mtx", 39, 170, 1.0),
    ] {
        let graph = convert(file);
        assert_eq!(
            (length(&graph["vertices"]), length(&graph["edges"]), number(&graph["edges"][0][2])),
            (vertices, edges, first_weight),
            "{file}"
        );
    }
    assert_eq!(
        convert("tiny_03.graph")["vertices"]
            .as_array()
            .unwrap()
            .iter()
            .map(|vertex| number(&vertex["weight"]))
            .sum::<f64>(),
        23.0
    );
    assert_eq!(length(&convert("farm_constrained.lp")["constraints"]), 39);
    assert!(failure(&format!("convert {folder}/docplex_quadratic.lp"), "", 1).contains("\"z\" is continuous"));
}

#[test]
#[ignore = "needs the folder that MOQA_REAL_FILES names"]
fn published_models_of_thousands_of_constraints_are_expanded() {
    let folder = std::env::var("MOQA_REAL_FILES").unwrap();
    for (file, qubits) in [("qoblib/keller4.lp.xz", 171), ("miplib/seymour.mps.gz", 1372)] {
        assert_eq!(json(&format!("expand {folder}/{file} --blind --budget 0"), "")["qubits"], qubits);
    }
}
