//! The problem itself at one state: a graph with its cut, or a model with its constraints.

use super::draw::Figure;
use super::graph::{BestLoad, CutGraph};
use super::model;
use crate::job::describe::{Description, Inspection};
use moqa_engine::Solution;

/// The whole one has the graph, or the variables, which the page shows by other means.
pub fn figure(
    problem: &Description,
    shown: &Inspection,
    solution: Option<&Solution>,
    is_whole: bool,
    text_width: fn(&str) -> f64,
) -> Option<Figure> {
    let best = solution.map(|solution| BestLoad { load: solution.optimum.value, is_proven: solution.exact });
    let figure = match (&problem.graph, &problem.model) {
        (Some(graph), _) => {
            let graph = CutGraph { graph, names: &problem.names, cut: shown, best, text_width };
            if is_whole { graph.whole() } else { graph.loads() }
        }
        (_, model) if is_whole => model::whole(model.as_ref()?, &problem.encoding, shown),
        (_, model) => model::figure(model.as_ref()?, shown),
    };
    Some(figure.under(&problem.settings_at(shown)))
}
