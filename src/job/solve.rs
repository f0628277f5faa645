//! The true minimum beside MOQA's, and what each shift does to them.

use super::{Host, Instance, Job, Session, Source};
use crate::base::text::rounded;
use crate::base::{Progress, Result};
use crate::formats::json;
use crate::formulate::shift::ShiftRule;
use crate::problem::Bits;
use crate::search::floor::Shift;
use crate::search::penalty::Penalty;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solution {
    pub objectives: usize,
    pub p: u32,
    pub shift: f64,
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
    pub violated: Vec<usize>,
}

impl Instance {
    pub fn solve(&self, rule: ShiftRule, p: u32, progress: Progress) -> Result<Solution> {
        let (minima, shift) = (self.minima(rule, p, progress)?, self.shift(rule, progress)?);
        let model = self.problem.model().filter(|model| model.constraints.is_some());
        let point = |(value, bits): &(f64, Bits)| Point {
            value: self.problem.sense().sign() * value + 0.0,
            violated: model.map(|model| model.violated(bits)).unwrap_or_default(),
            bits: bits.clone(),
        };
        let (optimum, moqa) = (point(&minima.optimum), point(&minima.moqa));
        let feasible = model.and_then(|model| match optimum.violated.is_empty() || moqa.violated.is_empty() {
            true => Some(true),
            false if minima.exact => Some(Penalty::is_feasible(model)),
            false => minima.found.iter().any(|bits| model.violated(bits).is_empty()).then_some(true),
        });
        let mut warnings = self.warnings(&shift);
        if let Some(penalty) = self.penalty().filter(|_| !optimum.violated.is_empty()) {
            warnings.push(match feasible {
                Some(false) => {
                    "no state meets all constraints, so the problem has no feasible point; relax a constraint".into()
                }
                Some(true) => format!(
                    "the penalty {} is so small that the best state breaks a constraint; raise it",
                    rounded(penalty.value, 4)
                ),
                None => {
                    "the search found no feasible state, and there may be none; raise the penalty or relax a constraint"
                        .into()
                }
            });
        }
        Ok(Solution {
            objectives: self.problem.objective_count(),
            p,
            shift: shift.value,
            penalty: self.penalty(),
            feasible,
            exact: minima.exact,
            optimum,
            moqa,
            agrees: minima.agrees,
            all_agree: minima.all_agree,
            relative_error: minima.relative_error,
            gap_ratio: minima.gap_ratio,
            p_guaranteed: minima.p_guaranteed,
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
    p_guaranteed: Option<Count>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct PointKeys<'a> {
    bits: String,
    value: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    violated: Option<&'a [usize]>,
}

/// JavaScript's numbers are whole only up to 2^53.
#[derive(Serialize)]
#[serde(untagged)]
enum Count {
    Exact(u64),
    Rounded(f64),
}

impl Solution {
    pub fn public<'a>(&'a self) -> impl Serialize {
        let point = |point: &'a Point| PointKeys {
            bits: point.bits.to_string(),
            value: point.value,
            violated: self.penalty.map(|_| point.violated.as_slice()),
        };
        SolutionKeys {
            variables: self.optimum.bits.0.len(),
            objectives: self.objectives,
            p: self.p,
            shift: self.shift + 0.0,
            penalty: self.penalty.map(|penalty| penalty.value),
            feasible: self.penalty.map(|_| self.feasible),
            exact: self.exact,
            optimum: point(&self.optimum),
            moqa: point(&self.moqa),
            agrees: self.agrees,
            all_agree: self.all_agree,
            relative_error: self.relative_error.and_then(json::number),
            gap_ratio: self.gap_ratio.and_then(json::number),
            p_guaranteed: self
                .p_guaranteed
                .map(|p| if p < 1 << 53 { Count::Exact(p) } else { Count::Rounded(p as f64) }),
            warnings: &self.warnings,
        }
    }

    /// MOQA's answer is an optimum, and breaks no constraint.
    pub fn is_right(&self) -> bool {
        self.agrees && self.moqa.violated.is_empty()
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Solve {
    pub source: Source,
    pub shift: ShiftRule,
    pub p: u32,
}

impl Job for Solve {
    const NAME: &'static str = "solve";
    type Reply = Solution;

    fn run(&self, session: &Session, host: Host) -> Result<Solution> {
        session.instance(&self.source)?.solve(self.shift, self.p, host.progress)
    }
}

/// The named shifts, and the user's number if there is one.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CompareShifts(pub Source, pub Option<f64>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShiftNeeds {
    pub rule: ShiftRule,
    pub value: f64,
    /// The minima agree at this p and at every higher one.
    pub agree_from: Option<u32>,
    pub p_guaranteed: Option<u64>,
}

impl Job for CompareShifts {
    const NAME: &'static str = "compare shifts";
    type Reply = Vec<ShiftNeeds>;

    fn run(&self, session: &Session, host: Host) -> Result<Vec<ShiftNeeds>> {
        let instance = session.instance(&self.0)?;
        let n = instance.problem.variables();
        let rules =
            [ShiftRule::Spectral, ShiftRule::Tight, ShiftRule::Exact].into_iter().chain(self.1.map(ShiftRule::Number));
        let rules: Vec<ShiftRule> = rules.filter(|&rule| Shift::check(rule, n).is_ok()).collect();
        let needs = |(index, &rule): (usize, &ShiftRule)| {
            let progress = host.progress.step(index, rules.len());
            let shift = instance.shift(rule, progress.between(0.0, 0.2))?;
            let mut needs = ShiftNeeds { rule, value: shift.value, agree_from: None, p_guaranteed: None };
            if n <= crate::base::limits::EXACT_VARIABLES {
                let minima = instance.minima(rule, 1, progress.between(0.2, 0.6))?;
                needs.p_guaranteed = minima.p_guaranteed;
                needs.agree_from = minima.agree_from(instance.objectives(progress), &shift, progress.between(0.6, 1.0));
            }
            Ok(needs)
        };
        rules.iter().enumerate().map(needs).collect()
    }
}
