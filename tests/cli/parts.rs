//! More than two parts, and objectives of higher degree.

use super::{failure, generate, json, number, run, stderr, text};
use serde_json::json;

const CUBIC: &str = r#"{"kind": "minmax", "domain": "binary", "variables": ["a", "b", "c", "d"], "objectives": [
    {"linear": [1, 1, 1, 0], "terms": [[[0, 1, 2], -7], [[3], 2]]}, {"constant": -3, "terms": [[[0, 1, 2, 3], 1]]}]}"#;

#[test]
fn numbers_split_into_three_equal_sums() {
    let (numbers, flags) = ("number,name\n5,a\n4,b\n3,c\n3,d\n2,e\n1,f\n", "- --from numbers --parts 3");
    let solution = json(&format!("solve {flags} --json"), numbers);
    let part = |name: &str| number(&solution["moqa"]["values"][name]);
    assert_eq!((number(&solution["moqa"]["value"]), &solution["objectives"]), (6.0, &json!(3)));
    assert!(part("a") == part("f") && part("b") == part("e") && part("c") == part("d"));
    let list = json(&format!("expand {flags}"), numbers);
    assert_eq!(
        (&list["qubits"], &list["matches_optimum"], &list["variables"][3]),
        (&json!(12), &json!(true), &json!("b.1"))
    );
    assert_eq!(list["encoding"][1], json!({"name": "b", "qubits": [2, 3], "weights": [1, 1], "offset": 0}));
    assert_eq!(json(&format!("convert {flags}"), numbers)["parts"], 3);
}

#[test]
fn parts_change_nothing_else_of_a_seeds_graph() {
    let two = generate("--kind partition --n 6");
    assert_eq!(generate("--kind partition --n 6 --parts 2"), two);
    assert_eq!(generate("--kind partition --n 6 --parts 5"), text("convert - --parts 5", &two));
}

#[test]
fn many_vertices_are_balanced_past_the_exact_search() {
    let file = generate("--kind numbers --n 60 --parts 5");
    let total: f64 =
        json("convert -", &file)["vertices"].as_array().unwrap().iter().map(|v| number(&v["weight"])).sum();
    assert_eq!(number(&json("solve - -p 2 --json", &file)["optimum"]["value"]), (total / 5.0).ceil());
}

#[test]
fn what_needs_quadratics_falls_back_and_says_so() {
    let said = stderr(&run("expand - -p 2 --method ranked", CUBIC));
    assert!(said.contains("degree 4 takes the shift tight") && said.contains("ranked is for quadratics"), "{said}");
    assert_eq!(json("expand - -p 2", CUBIC)["shift_rule"], "tight");
    let solution = json("solve - --json", CUBIC);
    assert_eq!((&solution["moqa"]["bits"], number(&solution["moqa"]["value"])), (&json!("1110"), -3.0));
    let outcome = json("simulate - --anneal 100 --json", CUBIC);
    assert!(number(&outcome["success_probability"]) > 4.0 * number(&outcome["random_guess"]));
}

#[test]
fn opb_takes_long_products_of_literals() {
    let file = "min: -5 x1 ~x2 x3 x4 +1 x1 +1 x4;\n+1 x1 x2 x3 +1 x3 x4 ~x2 >= 1;\n";
    let solution = json("solve - --from opb --json", file);
    assert_eq!((&solution["moqa"]["bits"], number(&solution["moqa"]["value"])), (&json!("1011"), -3.0));
    assert!(
        failure("convert - --from opb", "min: 1 x1 x2 x3 x4 x5 x6 x7 x8 x9;", 1).contains("line 1: a product of 9")
    );
}

#[test]
fn sizes_past_a_limit_are_refused_with_what_would_fit() {
    for (call, input, message) in [
        ("generate --kind numbers --n 5 --parts 9", "", "2 to 8 parts"),
        (
            "convert - --from numbers --parts 5",
            &*"3\n".repeat(7000),
            "7,000 vertices are too many for 5 parts; use at most 6,666",
        ),
        ("generate --kind partition --n 200 --parts 8", "", "19,900 edges are too many for 8 parts; use at most 7,812"),
        ("study custom --kind partition --parts 3 --n 16", "", "use 1 to 15"),
        ("convert - --parts 3", CUBIC, "only a graph or a list of numbers"),
        ("expand - -p 3", &generate("--kind partition --n 30 --parts 4"), "p = 2 gives at most"),
    ] {
        let said = failure(call, input, 1);
        assert!(said.contains(message), "{said}");
    }
}
