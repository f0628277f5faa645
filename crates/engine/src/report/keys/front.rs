//! The keys of a Pareto front.

use super::shared::by_name;
use crate::base::text::grouped;
use crate::base::{Named, json};
use crate::formulations::Warning;
use crate::problem::Core;
use crate::session::Front;
use serde::Serialize;

#[derive(Serialize)]
struct FrontKeys<'a> {
    exact: bool,
    objectives: Vec<&'a str>,
    senses: Vec<&'a str>,
    ideal: &'a [f64],
    ranges: &'a [f64],
    used_answer: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    core: Option<Core>,
    points: Vec<PointKeys<'a>>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct PointKeys<'a> {
    bits: String,
    #[serde(serialize_with = "by_name")]
    values: &'a [(String, f64)],
    objectives: &'a [f64],
    weights: Option<&'a [f64]>,
    p: Option<u32>,
}

pub fn front(front: &Front) -> impl Serialize {
    let points = front.points.iter().map(|point| PointKeys {
        bits: point.bits.to_string(),
        values: &point.values,
        objectives: &point.objectives,
        weights: point.weights.as_deref(),
        p: point.p,
    });
    FrontKeys {
        exact: front.exact,
        objectives: front.objectives.iter().map(|(name, _)| name.as_str()).collect(),
        senses: front.objectives.iter().map(|(_, sense)| sense.name()).collect(),
        ideal: &front.scales.ideal,
        ranges: &front.scales.ranges,
        used_answer: front.scales.used_answer,
        core: front.core,
        points: points.collect(),
        warnings: front.warnings(),
    }
}

impl Front {
    /// Its warnings, which are for people to read. Their words may change.
    pub fn warnings(&self) -> Vec<String> {
        let own = match (self.points.len(), self.exact) {
            (0, true) => Some("no state meets all constraints, so the front is empty; relax a constraint".into()),
            (0, false) => Some("the search found no feasible state; raise the budget, or check the constraints".into()),
            (count, _) => self.has_overflowed.then(|| {
                format!(
                    "the front has more points than the limit, so only {} are listed; use fewer objectives",
                    grouped(count as f64)
                )
            }),
        };
        own.into_iter().chain(self.unused.iter().map(Warning::to_string)).collect()
    }

    /// All of it, as `moqa front --json` prints it.
    pub fn to_json(&self) -> String {
        json::line(&front(self))
    }
}
