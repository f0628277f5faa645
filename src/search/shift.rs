//! Turns a shift rule into a number, and finds out at which p the sandwich holds under it.

use super::{BranchAndBound, LowerBounds, Measure, Visitor, tabu};
use crate::base::math::{largest, smallest};
use crate::base::text::{rounded, typed};
use crate::base::{Monitor, Result, limits, refuse};
use crate::formulate::shift::{self, ShiftRule, needs_non_negative};
use crate::formulate::{Ising, Objectives};

#[derive(Clone, Debug)]
pub struct Shift {
    pub value: f64,
    validity: Validity,
}

/// The last two hold the warning for a p at which the guarantee is void.
#[derive(Clone, Debug)]
enum Validity {
    /// No objective is negative.
    Always,
    /// At an optimum, no objective is further below zero than the largest is above it.
    EvenP(String),
    Never(String),
}

impl Shift {
    pub fn non_negative(value: f64) -> Self {
        Self { value, validity: Validity::Always }
    }

    pub fn resolve(objectives: &Objectives, rule: ShiftRule, monitor: Monitor) -> Result<Self> {
        Ok(Self::non_negative(match rule {
            ShiftRule::Spectral => shift::spectral(objectives, monitor),
            ShiftRule::Tight => shift::tight(objectives, monitor),
            ShiftRule::Exact => {
                Self::check(rule, objectives.variables())?;
                0.0 - lowest_value(objectives, f64::INFINITY, monitor)
            }
            ShiftRule::Centred => {
                let tight = shift::tight(objectives, monitor.between(0.0, 0.5));
                let value = shift::centred(objectives, tight, monitor.between(0.5, 1.0));
                let odd = "the centred shift is for even p; use the shift tight".into();
                return Ok(Self { value, validity: Validity::EvenP(odd) });
            }
            ShiftRule::Number(value) => return Ok(Self { value, validity: validity(objectives, value, monitor) }),
        }))
    }

    pub fn check(rule: ShiftRule, variables: usize) -> Result<()> {
        let most = limits::EXACT_VARIABLES;
        if rule == ShiftRule::Exact && variables > most {
            refuse!(
                "the exact shift searches all states, which works up to {most} variables, not {variables}; use the shift tight"
            );
        }
        Ok(())
    }

    pub fn is_non_negative(&self) -> bool {
        matches!(self.validity, Validity::Always)
    }

    /// Theorem 1 holds at the multiples of this.
    pub fn valid_step(&self) -> Option<u32> {
        match self.validity {
            Validity::Always => Some(1),
            Validity::EvenP(_) => Some(2),
            Validity::Never(_) => None,
        }
    }

    pub fn warning(&self, p: u32) -> Option<String> {
        match &self.validity {
            Validity::Always => None,
            Validity::EvenP(warning) => needs_non_negative(p).then(|| warning.clone()),
            Validity::Never(warning) => Some(warning.clone()),
        }
    }

    pub fn root(&self, p: u32) -> Measure {
        Measure::Root { shift: self.value, p, non_negative: self.is_non_negative() }
    }
}

fn validity(objectives: &Objectives, shift: f64, monitor: Monitor) -> Validity {
    let needed = -shift - objectives.tolerance();
    let termwise = objectives.all().iter().map(|h| h.constant - h.l1_norm()).fold(f64::INFINITY, f64::min);
    if termwise.max(objectives.known_lower_bound()) >= needed {
        return Validity::Always;
    }
    let given = rounded(shift, 6);
    let consequence = "so MOQA's minimum need not approach the true one";
    let judged = |suits_even_p: bool, cause: String, remedy: String| match suits_even_p {
        true => Validity::EvenP(format!("{cause}, which only an even p can bear; take an even p, or {remedy}")),
        false => Validity::Never(format!("{cause}, {consequence}; {remedy}")),
    };
    if objectives.variables() <= limits::EXACT_VARIABLES {
        let lowest = lowest_value(objectives, needed, monitor.between(0.0, 0.5));
        if lowest >= needed {
            return Validity::Always;
        }
        let (left, enough) = (rounded(lowest + shift, 4), typed((-100.0 * lowest).ceil() / 100.0));
        let cause = format!("the shift {given} leaves an objective negative (down to {left})");
        return judged(
            is_centred(objectives, needed, monitor.between(0.5, 1.0)),
            cause,
            format!("use at least {enough}"),
        );
    }
    let enough = shift::tight(objectives, monitor.between(0.0, 0.3));
    if -enough >= needed {
        return Validity::Always;
    }
    let suspect = objectives
        .bounding()
        .into_iter()
        .min_by(|a, b| (a.constant - a.l1_norm()).total_cmp(&(b.constant - b.l1_norm())));
    let goes_below = |h: &Ising| {
        tabu::search(&Objectives::new(vec![h.clone()]), Measure::Largest, None, monitor.between(0.3, 0.7))[0].0 < needed
    };
    let verb = if suspect.is_some_and(goes_below) { "leaves" } else { "may leave" };
    judged(
        -shift::centred(objectives, enough, monitor.between(0.7, 1.0)) >= needed,
        format!("the shift {given} {verb} an objective negative"),
        format!("use the shift tight ({})", rounded(enough, 6)),
    )
}

/// Halfway between a state's lowest objective and its largest.
pub fn centre(values: &[f64]) -> f64 {
    (smallest(values) + largest(values)) / 2.0
}

/// Whether some minimum of `h_max` has its centre at `needed` or above.
fn is_centred(objectives: &Objectives, needed: f64, monitor: Monitor) -> bool {
    let mut visitor =
        Centres { needed, tolerance: objectives.tolerance(), lowest: f64::INFINITY, centred: f64::INFINITY };
    BranchAndBound::of(objectives).run(&mut visitor, monitor);
    visitor.lowest >= needed && visitor.centred <= visitor.lowest + visitor.tolerance
}

/// The lowest `h_max` of all states, and of those whose centre is high enough.
struct Centres {
    needed: f64,
    tolerance: f64,
    lowest: f64,
    centred: f64,
}

impl Visitor for Centres {
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        let cutoff = (self.lowest + self.tolerance).min(self.centred - self.tolerance);
        self.lowest >= self.needed && lower_bounds.mean.max(largest(lower_bounds.each)) <= cutoff
    }

    fn visit(&mut self, values: &[f64], _mean: f64, _index: u32) {
        self.lowest = self.lowest.min(largest(values));
        if centre(values) >= self.needed {
            self.centred = self.centred.min(largest(values));
        }
    }
}

/// The lowest value of any objective, or `ceiling` if none is below it.
fn lowest_value(objectives: &Objectives, ceiling: f64, monitor: Monitor) -> f64 {
    let mut visitor = Lowest(ceiling);
    let bounding = objectives.bounding();
    for (index, &objective) in bounding.iter().enumerate() {
        BranchAndBound::over(std::slice::from_ref(objective)).run(&mut visitor, monitor.step(index, bounding.len()));
    }
    visitor.0
}

struct Lowest(f64);

impl Visitor for Lowest {
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        lower_bounds.mean < self.0
    }

    fn visit(&mut self, _values: &[f64], value: f64, _index: u32) {
        self.0 = self.0.min(value);
    }
}
