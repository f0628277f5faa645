//! The problem file: our own JSON.

mod read;
mod schema;
mod write;

pub use read::read;
pub use write::write;

const VERSION: usize = 1;

#[cfg(test)]
mod tests {
    use super::*;
    use moqa_engine::problem::samples::{self, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_written_problem_reads_back_exactly(mut problem in prop_oneof![samples::problems(1..=6), samples::with_whole_numbers()], name in any::<Option<String>>()) {
            problem.name = name;
            prop_assert_eq!(read(&write(&problem)), Ok(problem));
        }
    }

    #[test]
    fn mistakes_name_their_place_and_cause() {
        let graph = |rest: &str| format!(r#"{{"kind": "partition", "vertices": [{{}}, {{}}], {rest}}}"#);
        let minmax = |function: &str| {
            format!("{{\"kind\": \"minmax\", \"domain\": \"spin\", \"variables\": 2,\n\"objectives\": [{function}]}}")
        };
        let whole = |variable: &str| {
            minmax("{}").replace("spin", "binary").replace(": 2,", &format!(r#": ["b", {variable}],"#))
        };
        for (text, message) in [
            (graph(r#""egdes": []"#), "egdes: \"egdes\" is not a known key; the nearest is \"edges\""),
            (graph(r#""edges": [[0, 2, 1]]"#), "edges[0][1]: there is no variable 2"),
            (graph(r#""edges": [[0, 1, 1], [1, 0, 1]]"#), "edges[1]: the edge between 0 and 1 is listed twice"),
            (graph(r#""edges": [[0, 1, NaN]]"#), "use finite numbers"),
            (graph(r#""edges": [[0, 1, 1e999]]"#), "edges[0][2]: \"1e999\" is not a finite number"),
            (graph(r#""edges": [[0, 1]]"#), "edges[0]: this list does not have three entries"),
            (graph(r#""edges": 1e999"#), "line 1, edges: number out of range; correct"),
            (graph(r#""penalty": 1"#), "penalty: \"penalty\" is not a known key of the kind \"partition\""),
            (graph(r#""edges": {}"#), "expected a list in [ ]; write one here"),
            (minmax("[1, [1, 1]]"), "line 2, objectives[0]: invalid type: sequence, expected an object"),
            (
                minmax("{},\n{\"pairs\": [[0, 1, 1],\n[2, 0, 1]]}"),
                "line 4, objectives[1].pairs[1][0]: there is no variable 2",
            ),
            (r#"{"format": "moqa-terms", "version": 1}"#.into(), "this is a term list"),
            (graph(r#""version": 2, "new": 1"#), "version 2 is newer"),
            (graph(r#""kind": "minmax""#), "the key \"kind\" occurs twice"),
            (minmax(r#"{"matrix": [[0, 1], [1]]}"#), "line 2, objectives[0].matrix[1]: this list has 1 entry"),
            (minmax(r#"{"linear": [1, "2"]}"#), "objectives[0].linear[1]: found \"2\"; write a finite number"),
            (minmax(r#"{"constant": null}"#), "objectives[0].constant: found null"),
            (whole(r#"{"name": "a", "min": 3, "max": 2}"#), "variables[1]: the lowest value 3 is above the highest"),
            (whole(r#"{"name": "a", "max": 2.5}"#), "2.5 cannot bound a whole number"),
            (whole(r#"{"name": "a", "min": 1}"#), "variables[1]: the key \"max\" is missing"),
            (whole(r#"{"name": "a", "max": 2}"#).replace("binary", "spin"), "a spin has no range"),
            (whole(r#"{"name": "b", "max": 2}"#), "already called \"b\""),
            (
                whole(&(0..400).map(|k| format!(r#"{{"name": "{k}", "max": 1e15}}"#)).collect::<Vec<_>>().join(",")),
                "20,001 variables are too many",
            ),
            (graph(r#""parts": 9"#), "parts: parts = 9 is out of range; split into 2 to 8 parts"),
            (minmax(r#"{"terms": [[[0, 2, 1], 1]]}"#), "objectives[0].terms[0][0]: there is no variable 2"),
            (minmax(r#"{"terms": [[[0, 65536], 1]]}"#), "terms[0]: there is no variable 65536"),
            (minmax(r#"{"terms": [[[0, 0, 0, 0, 0, 1, 1, 1, 1], 1]]}"#), "terms[0]: a product of 9 variables"),
            (minmax(r#"{"terms": [[[0, 1]]]}"#), "terms[0]: this list does not have two entries"),
            (
                whole(r#"{"name": "a", "max": 1e9}"#).replace("{}", r#"{"terms": [[[1, 1, 1, 1, 1, 1], 1]]}"#),
                "multiply out to",
            ),
            (minmax(""), "no objectives"),
            (minmax("{}").replace(": 2,", ": 0,"), "no variables"),
            (minmax("{}").replace(": 2,", ": 1e12,"), "variables are too many"),
            (
                minmax("{}").replace(": 2,", r#": ["a", "a"],"#),
                "variables[1]: another variable is already called \"a\"",
            ),
            (minmax("{}").replace(r#""domain": "spin", "#, ""), "the key \"domain\" is missing"),
            ("[".repeat(100_000), "ends too early"),
        ] {
            let found = read(&text).unwrap_err().to_string();
            assert!(found.contains(message), "{found}");
        }
    }
}
