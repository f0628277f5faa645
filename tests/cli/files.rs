//! Files of other programs that look like another problem than they are.

use super::*;
use serde_json::json;

/// The result, and what was said about the reading.
fn told(arguments: &str) -> (Value, String) {
    let output = run(arguments, "");
    assert!(output.status.success(), "{arguments}: {}", stderr(&output));
    (serde_json::from_slice(&output.stdout).unwrap(), stderr(&output))
}

fn each(problem: &Value, key: &str) -> Value {
    problem["vertices"].as_array().unwrap().iter().map(|vertex| vertex[key].clone()).collect()
}

#[test]
fn graphs_have_their_names_and_weights() {
    let (trees, path) = (json!(["oak", "elm", "ash"]), json!([[0, 1, 1.0], [1, 2, 1.0]]));
    let grid = json!(["(0, 0)", "(1, 0)", "(0, 1)", "(1, 1)"]);
    for (name, labels, edges, said) in [
        ("rustworkx.json", json!(["a", "b", "c"]), json!([[0, 1, 2.5], [1, 2, 3.5]]), "node-link"),
        ("trees.dot", trees.clone(), path.clone(), "DOT"),
        ("trees.net", trees, path.clone(), "Pajek"),
        ("trees.gexf", json!(["oak", "elm"]), json!([[0, 1, 2.0]]), "GEXF"),
        (
            "chain.adjlist",
            json!([null, null, null, null]),
            json!([[0, 1, 1.0], [0, 2, 1.0], [1, 2, 1.0], [2, 3, 1.0]]),
            "list",
        ),
        ("grid.edgelist", grid, json!([[0, 1, 1.0], [0, 2, 1.0], [1, 3, 1.0], [2, 3, 1.0]]), "edge list"),
        ("one_percent.mtx", json!([null, null, null]), path, "Matrix Market"),
        ("multigraph.json", json!(["a", "b", "c"]), json!([[0, 1, 4.0], [1, 2, 3.0]]), "weights add up"),
        ("xml_attribute.graphml", json!(["a", "b"]), json!([[0, 1, 7.0]]), "GraphML"),
        ("comment_in_data.graphml", json!(["a", "b"]), json!([[0, 1, 12.0]]), "GraphML"),
        ("yed.graphml --weight none", json!(["Mill", "Pier"]), json!([[0, 1, 1.0]]), "not used: \"label\""),
        ("pos_text.graphml", json!(["a", "b"]), json!([[0, 1, 1.0]]), "GraphML"),
        ("thousands.csv", json!(["Harbour", "Mill", "Castle"]), json!([[0, 1, 1200.75], [1, 2, 2.5]]), "thousands"),
        (
            "accents.csv",
            json!(["Café", "Mill", "Pier"]),
            json!([[0, 1, 1.0], [0, 2, 1.0], [1, 2, 1.0]]),
            "two Unicode forms",
        ),
    ] {
        let (problem, told) = told(&format!("convert tests/inputs/{name}"));
        assert_eq!((each(&problem, "label"), &problem["edges"]), (labels, &edges), "{name}");
        assert!(told.contains(said), "{name}: {told}");
    }
    assert_eq!(each(&json("convert tests/inputs/pos_text.graphml", ""), "y"), json!([2.0, 4.0]));
}

#[test]
fn sheets_give_their_numbers() {
    for (name, numbers, said) in [
        ("thousands_de.csv", [1250.25, 4.5, 3.0], "thousands"),
        ("total.csv", [4.0, 6.0, 3.0], "sum of the rows above"),
        ("total_unnamed.csv", [4.0, 6.0, 3.0], "sum of the rows above"),
    ] {
        let (problem, told) = told(&format!("convert tests/inputs/{name}"));
        assert!(each(&problem, "weight") == json!(numbers) && told.contains(said), "{name}: {problem} {told}");
    }
    assert!(failure("convert tests/inputs/header_only.csv", "", 1).contains("a header with no rows"));
}

#[test]
fn qubos_have_their_optima() {
    for (file, optimum, said) in [
        ("triplets.txt --from coo", -5.0, "3 variables (binary)"),
        ("q3.txt --from matrix", -6.0, "QUBO matrix"),
        ("bqm.json", -1.5, "dimod JSON"),
        ("duplicates_symmetric.mtx --from mtx-qubo", -2.0, "added to an earlier one"),
        ("offset.qubo --offset 5", 1.0, "qbsolv"),
        ("offset.coo --offset 0", -3.0, "COO"),
    ] {
        let (solution, told) = told(&format!("solve -p 1 --json tests/inputs/{file}"));
        assert!(solution["optimum"]["value"] == optimum && told.contains(said), "{file}: {solution} {told}");
    }
    assert_eq!(json("solve tests/inputs/bqm.json --json", "")["optimum"]["bits"], "010");
    for (name, flag) in [("triplets.txt", "--from coo"), ("q3.txt", "--from matrix")] {
        assert!(failure(&format!("convert tests/inputs/{name}"), "", 1).contains(flag));
    }
}

#[test]
fn a_spin_glass_opens_without_a_flag_and_is_cut_well() {
    let file = std::fs::read_to_string("tests/inputs/torus16.rudy").unwrap();
    let solution = json("solve - -p 1 --json", &file);
    let sides = solution["moqa"]["bits"].as_str().unwrap().as_bytes();
    let edges = json("convert -", &file)["edges"].as_array().unwrap().clone();
    let is_cut = |edge: &&Value| sides[number(&edge[0]) as usize] != sides[number(&edge[1]) as usize];
    assert!(edges.iter().filter(is_cut).map(|edge| number(&edge[2])).sum::<f64>() >= 164.0);
}

#[test]
fn the_largest_generated_graph_reads_back() {
    let file = generate("--kind partition --n 2048");
    assert!(file.len() > 64 << 20 && text("convert -", &file) == file);
}

#[test]
fn graphs_have_the_edges_that_their_own_tools_read() {
    for (call, edges, said) in [
        ("reopened.dot", json!([[0, 2, 1.0], [1, 2, 1.0]]), "DOT"),
        ("group_attribute.dot", json!([[0, 1, 1.0]]), "vertices weigh 0"),
        ("same_key.dot", json!([[0, 1, 2.0], [1, 2, 1.0]]), "DOT"),
        ("strict_repeat.dot", json!([[0, 1, 3.0], [1, 2, 1.0]]), "DOT"),
        ("reversed_parallel.gexf", json!([[0, 1, 4.0], [1, 2, 3.0]]), "weights add up"),
        ("parallel.net", json!([[0, 1, 4.0], [1, 2, 3.0]]), "weights add up"),
        ("relations.net", json!([[0, 1, 1.0], [1, 2, 1.0]]), "2 relations are merged"),
        ("relations.net --pick 2", json!([[1, 2, 1.0]]), "Pajek"),
        ("partition_first.paj", json!([[0, 1, 2.0], [1, 2, 3.0]]), "not used: \"*Partition"),
        ("two_networks.paj --pick 1", json!([[0, 1, 2.0]]), "Pajek"),
        ("two_networks.paj --pick 2", json!([[0, 1, 1.0], [1, 2, 3.0]]), "Pajek"),
        ("two_mode.net", json!([[0, 2, 1.0], [0, 4, 2.0], [1, 3, 3.0], [1, 4, 1.0]]), "5 vertices"),
        ("two_way.gexf --sum-arcs", json!([[0, 1, 7.0]]), "opposite directions add up"),
    ] {
        let (problem, notes) = told(&format!("convert tests/inputs/{call}"));
        assert_eq!(problem["edges"], edges, "{call}");
        assert!(notes.contains(said), "{call}: {notes}");
    }
    assert!(failure("convert tests/inputs/two_way.gexf", "", 1).contains("\"sum-arcs\""));
    assert!(failure("convert tests/inputs/matrix_nan.csv", "", 1).contains("line 2, column 3: \"NaN\""));
    let unlabelled =
        r#"{"nodes": [{"id": "a", "label": null}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}"#;
    assert_eq!(each(&json("convert -", unlabelled), "label"), json!(["a", "b"]));
}
