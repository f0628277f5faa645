//! The keys of a solution.

use super::shared::{DerivationKeys, Number, SettingKeys, VerdictKeys, by_name, derivation, settings, verdict_keys};
use crate::base::json;
use crate::report::{provenance, verdict};
use crate::session::{Point, Solution};
use serde::Serialize;

#[derive(Serialize)]
struct SolutionKeys<'a> {
    variables: usize,
    objectives: usize,
    #[serde(flatten)]
    settings: SettingKeys<'a>,
    used_answer: bool,
    #[serde(flatten)]
    derivation: DerivationKeys<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    feasible: Option<Option<bool>>,
    exact: bool,
    optimum: PointKeys<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    penalised_minimum: Option<PointKeys<'a>>,
    moqa: PointKeys<'a>,
    agrees: bool,
    all_agree: Option<bool>,
    verdict: VerdictKeys<'a>,
    relative_error: Option<f64>,
    gap_ratio: Option<f64>,
    p_guaranteed: Option<Number>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct PointKeys<'a> {
    bits: String,
    value: f64,
    objectives: &'a [f64],
    #[serde(skip_serializing_if = "Option::is_none")]
    violated: Option<&'a [usize]>,
    /// Only where `value` holds a penalty, as is `objective`.
    #[serde(skip_serializing_if = "Option::is_none")]
    penalised: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<f64>,
    #[serde(skip_serializing_if = "<[_]>::is_empty", serialize_with = "by_name")]
    values: &'a [(String, f64)],
}

pub fn solution<'a>(solution: &'a Solution) -> impl Serialize {
    let is_penalised = |point: &Point| !point.violated.is_empty() && solution.provenance.parameters.powers.is_some();
    let point = |point: &'a Point| PointKeys {
        bits: point.bits.to_string(),
        value: point.value,
        objectives: &point.objectives,
        violated: solution.has_constraints.then_some(&point.violated),
        penalised: is_penalised(point).then_some(true),
        objective: is_penalised(point).then_some(point.objective),
        values: &point.values,
    };
    let built = &solution.provenance;
    SolutionKeys {
        variables: solution.optimum.bits.0.len(),
        objectives: solution.objectives,
        settings: settings(built, provenance::unexpanded_choice(built, &solution.verdict), &[]),
        used_answer: built.used_answer(),
        derivation: derivation(built),
        feasible: solution.has_constraints.then_some(solution.feasible),
        exact: solution.exact,
        optimum: point(&solution.optimum),
        penalised_minimum: solution.penalised_minimum.as_ref().map(point),
        moqa: point(&solution.moqa),
        agrees: solution.agrees,
        all_agree: solution.all_agree(),
        verdict: verdict_keys(&solution.verdict),
        relative_error: solution.relative_error.and_then(json::number),
        gap_ratio: solution.gap_ratio.and_then(json::number),
        p_guaranteed: solution.p_guaranteed.map(|p| Number::of(p as f64)),
        warnings: verdict::solution_warnings(solution),
    }
}

impl Solution {
    /// Its warnings, which are for people to read. Their words may change.
    pub fn warnings(&self) -> Vec<String> {
        verdict::solution_warnings(self)
    }

    /// All of it, as `moqa solve --json` prints it.
    pub fn to_json(&self) -> String {
        json::line(&solution(self))
    }
}
