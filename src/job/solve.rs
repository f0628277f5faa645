//! The true minimum beside MOQA's.

use super::{Decision, Host, Instance, Job, Session, Source};
use crate::base::text::rounded;
use crate::base::{Monitor, Result};
use crate::choose::MoqaParameters;
use crate::formats::json;
use crate::problem::{Bits, Kind, WHOLE};
use crate::search::Budget;
use crate::search::penalty::Penalty;
use serde::{Deserialize, Serialize, Serializer};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solution {
    pub objectives: usize,
    pub p: u32,
    pub shift: f64,
    pub shift_rule: String,
    pub prepared: bool,
    /// What the automatic choice took, and why.
    pub choice: Option<String>,
    pub has_constraints: bool,
    /// Of the constraints that have none of their own.
    pub penalty: Option<Penalty>,
    /// Whether any state meets all constraints, where there are some and that is known.
    pub feasible: Option<bool>,
    pub exact: bool,
    pub optimum: Point,
    pub moqa: Point,
    pub agrees: bool,
    pub all_agree: Option<bool>,
    pub relative_error: Option<f64>,
    pub gap_ratio: Option<f64>,
    pub p_guaranteed: Option<u64>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub bits: Bits,
    /// `h_max` without the shift, in the problem's own sense.
    pub value: f64,
    /// The same without any penalty.
    pub objective: f64,
    pub violated: Vec<usize>,
    /// The user's variables, where they have names or are not the qubits.
    pub values: Vec<(String, f64)>,
}

impl Instance {
    pub fn solve(&self, decision: Decision, monitor: Monitor) -> Result<Solution> {
        let MoqaParameters { p, shift: rule, preparation } = decision.parameters;
        let (problem, formulation) = (&self.problem, self.formulation(preparation)?);
        let (minima, shift) = (formulation.minima(rule, p, monitor)?, formulation.shift(rule, p, monitor)?);
        let has_constraints = problem.kind() == Kind::Constrained;
        let point = |(penalised, bits): &(f64, Bits)| {
            let (objective, violated) = (problem.worst(bits).value, problem.violated(bits));
            // The penalties would leave their rounding in a feasible state's value.
            let value = if has_constraints && violated.is_empty() { objective } else { *penalised };
            let [value, objective] = [value, objective].map(|value| problem.sense().sign() * value + 0.0);
            let has_values = self.stated.names().is_some() || self.stated.is_encoded();
            let values = if has_values { self.stated.values(bits) } else { Vec::new() };
            Point { bits: bits.clone(), value, objective, violated, values }
        };
        let (optimum, moqa) = (point(&minima.optimum), point(&minima.moqa));
        let feasible = match optimum.violated.is_empty() || moqa.violated.is_empty() {
            true => has_constraints.then_some(true),
            false if minima.exact => self.optimum(&Budget::endless(), Monitor::NONE).map(|found| found.best.is_some()),
            false => minima.found.iter().any(|bits| problem.score(bits).is_some()).then_some(true),
        };
        let mut warnings = formulation.warnings(rule, p)?;
        if !optimum.violated.is_empty() {
            let penalty = formulation.penalty().filter(|_| problem.constraints().iter().all(|c| c.penalty.is_none()));
            let penalty =
                penalty.map_or("a penalty".into(), |penalty| format!("the penalty {}", rounded(penalty.value, 4)));
            warnings.push(match feasible {
                Some(false) => {
                    "no state meets all constraints, so the problem has no feasible point; relax a constraint".into()
                }
                Some(true) => format!("{penalty} is so small that the best state breaks a constraint; raise it"),
                None => {
                    "a tabu search found no feasible state, which does not prove that there is none; check the constraints"
                        .into()
                }
            });
        }
        warnings.extend(decision.chosen.and_then(|chosen| chosen.warning()));
        // Without an optimum there is nothing to agree on.
        let has_optimum = feasible != Some(false);
        Ok(Solution {
            objectives: formulation.problem.objective_count(),
            p,
            shift: shift.value,
            shift_rule: decision.shift_rule(formulation.objectives(monitor)),
            prepared: preparation.is_some(),
            choice: decision.chosen.map(|chosen| chosen.explanation()),
            has_constraints,
            penalty: formulation.penalty(),
            feasible,
            exact: minima.exact,
            optimum,
            moqa,
            agrees: minima.agrees && has_optimum,
            all_agree: minima.all_agree.map(|all_agree| all_agree && has_optimum),
            relative_error: minima.relative_error.filter(|_| has_optimum),
            gap_ratio: minima.gap_ratio,
            p_guaranteed: minima.p_guaranteed.filter(|_| has_optimum),
            warnings,
        })
    }
}

/// A solution as `solve --json` and JavaScript have it.
#[derive(Serialize)]
struct SolutionKeys<'a> {
    variables: usize,
    objectives: usize,
    p: u32,
    shift: f64,
    shift_rule: &'a str,
    prepared: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    choice: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    penalty: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    feasible: Option<Option<bool>>,
    exact: bool,
    optimum: PointKeys<'a>,
    moqa: PointKeys<'a>,
    agrees: bool,
    all_agree: Option<bool>,
    relative_error: Option<f64>,
    gap_ratio: Option<f64>,
    p_guaranteed: Option<Number>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct PointKeys<'a> {
    bits: String,
    value: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    violated: Option<&'a [usize]>,
    /// Only where `value` holds a penalty, as is the next.
    #[serde(skip_serializing_if = "Option::is_none")]
    penalised: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<f64>,
    #[serde(skip_serializing_if = "<[_]>::is_empty", serialize_with = "by_name")]
    values: &'a [(String, f64)],
}

fn by_name<S: Serializer>(values: &[(String, f64)], serializer: S) -> std::result::Result<S::Ok, S::Error> {
    serializer.collect_map(values.iter().map(|(name, value)| (name, Number::of(*value))))
}

/// JavaScript's numbers are whole only up to 2^53.
#[derive(Serialize)]
#[serde(untagged)]
enum Number {
    Whole(i64),
    Other(f64),
}

impl Number {
    fn of(value: f64) -> Self {
        if value.fract() == 0.0 && value.abs() < WHOLE { Self::Whole(value as i64) } else { Self::Other(value) }
    }
}

impl Solution {
    pub fn public<'a>(&'a self) -> impl Serialize {
        let point = |point: &'a Point| PointKeys {
            bits: point.bits.to_string(),
            value: point.value,
            violated: self.has_constraints.then_some(&point.violated),
            penalised: (!point.violated.is_empty()).then_some(true),
            objective: (!point.violated.is_empty()).then_some(point.objective),
            values: &point.values,
        };
        SolutionKeys {
            variables: self.optimum.bits.0.len(),
            objectives: self.objectives,
            p: self.p,
            shift: self.shift + 0.0,
            shift_rule: &self.shift_rule,
            prepared: self.prepared,
            choice: self.choice.as_deref(),
            penalty: self.penalty.map(|penalty| penalty.value),
            feasible: self.has_constraints.then_some(self.feasible),
            exact: self.exact,
            optimum: point(&self.optimum),
            moqa: point(&self.moqa),
            agrees: self.agrees,
            all_agree: self.all_agree,
            relative_error: self.relative_error.and_then(json::number),
            gap_ratio: self.gap_ratio.and_then(json::number),
            p_guaranteed: self.p_guaranteed.map(|p| Number::of(p as f64)),
            warnings: &self.warnings,
        }
    }

    /// MOQA's answer is an optimum that breaks no constraint, and no worse state ties with it.
    pub fn is_right(&self) -> bool {
        self.agrees && self.all_agree != Some(false) && self.moqa.violated.is_empty()
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Solve(pub Source, pub MoqaParameters);

impl Job for Solve {
    const NAME: &'static str = "solve";
    type Reply = Solution;

    fn run(&self, session: &Session, host: Host) -> Result<Solution> {
        session.instance(&self.0)?.solve(self.1.into(), host.monitor)
    }
}
