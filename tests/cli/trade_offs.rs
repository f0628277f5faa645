//! `--weights` and `front`.

use super::*;
use serde_json::json;

const PROJECTS: &str = "www/examples/projects.json";

#[test]
fn each_row_of_the_front_gives_the_flags_that_pick_it() {
    let front = json(&format!("front {PROJECTS} --json"), "");
    assert_eq!(
        (&front["exact"], &front["ideal"], &front["senses"]),
        (&json!(true), &json!([330_000.0, 0.0]), &json!(["max", "min"]))
    );
    for point in front["points"].as_array().unwrap() {
        let weights = point["weights"].to_string().replace(['[', ']'], "");
        let solution = json(&format!("solve {PROJECTS} --weights {weights} -p {} --json", point["p"]), "");
        assert_eq!((&solution["moqa"]["objectives"], &solution["shift"]), (&point["objectives"], &json!(0.0)));
        assert_eq!((&solution["trade_off"]["ranges"], &solution["used_answer"]), (&front["ranges"], &json!(true)));
    }
    assert!(
        text(&format!("front {PROJECTS}"), "").starts_with("profit in dollars,risk,p,weights,bits\n330000,0.34,1,")
    );
}

#[test]
fn every_formulation_takes_weights_and_blind_ones_use_no_answer() {
    assert!(stderr(&run(&format!("expand {PROJECTS}"), "")).contains("\"risk\" is the worst objective at every state"));
    let list = json(&format!("expand {PROJECTS} --weights 1,1 --blind"), "");
    assert_eq!((&list["formulation"], &list["used_answer"]), (&json!("anchored"), &json!(false)));
    let converted = text(&format!("convert {PROJECTS} --weights 1,3"), "");
    assert_eq!(text("solve - --json", &converted), text(&format!("solve {PROJECTS} --weights 1,3 --json"), ""));
}

#[test]
fn an_objectives_own_sense_weight_and_target_are_not_scaled() {
    let objectives = json!([{"linear": [4], "sense": "max", "weight": 2, "target": 5}, {"linear": [1], "weight": 3}]);
    let problem = json!({"kind": "minmax", "domain": "binary", "variables": 1, "objectives": objectives});
    let optimum = &json("solve - --json", &problem.to_string())["optimum"];
    assert_eq!((&optimum["value"], &optimum["objectives"]), (&json!(3.0), &json!([4.0, 1.0])));
}

#[test]
fn an_lp_file_may_have_several_objectives_of_one_priority() {
    let lp = "Maximize multi-objectives\n gain: Priority=1 Weight=1 AbsTol=0 RelTol=0\n a + 2 b + 3\n \
              cost: Priority=1 Weight=-2\n 3 a + 4 b + c\nSubject To\n a + b + c >= 1\nBinaries\n a b c\nEnd";
    let front = json("front - --json", lp);
    let points: Vec<&Value> = front["points"].as_array().unwrap().iter().map(|point| &point["objectives"]).collect();
    assert_eq!(json!([front["objectives"], front["senses"]]), json!([["gain", "cost"], ["max", "min"]]));
    assert_eq!(json!(points), json!([[6.0, 7.0], [5.0, 4.0], [4.0, 3.0], [3.0, 1.0]]));
}

#[test]
fn what_has_no_trade_off_is_refused_with_the_reason() {
    for (call, message) in [
        (format!("solve {PROJECTS} --weights 1"), "1 weight is given for 2 objectives"),
        (format!("solve {PROJECTS} --weights 1,-1"), "use 0 or more"),
        (format!("solve {PROJECTS} --weights 0,0"), "no objective counts"),
        (format!("front {PROJECTS} --weights 1,1"), "--weights"),
        ("front www/examples/vans.json".into(), "share one unit"),
        ("solve www/examples/knapsack.json --weights 1".into(), "one objective"),
    ] {
        let output = run(&call, "");
        assert!(!output.status.success() && stderr(&output).contains(message), "{call}: {}", stderr(&output));
    }
    assert!(failure("front -", &generate("--kind random --n 4 --objectives 9"), 1).contains("at most 8 objectives"));
}
