//! Turns a shift rule into a number, and finds out at which p the sandwich holds under it.

use super::{Floors, Goal, Measure, Walk, local};
use crate::base::math::{largest, smallest};
use crate::base::text::{rounded, typed};
use crate::base::{Progress, Result, limits, refuse};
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

    pub fn resolve(objectives: &Objectives, rule: ShiftRule, progress: Progress) -> Result<Self> {
        Ok(Self::non_negative(match rule {
            ShiftRule::Spectral => shift::spectral(objectives, progress),
            ShiftRule::Tight => shift::tight(objectives, progress),
            ShiftRule::Exact => {
                Self::check(rule, objectives.variables())?;
                0.0 - lowest_value(objectives, f64::INFINITY, progress)
            }
            ShiftRule::Centred => {
                let tight = shift::tight(objectives, progress.between(0.0, 0.5));
                let value = shift::centred(objectives, tight, progress.between(0.5, 1.0));
                let odd = "the centred shift is for even p; use the shift tight".into();
                return Ok(Self { value, validity: Validity::EvenP(odd) });
            }
            ShiftRule::Number(value) => return Ok(Self { value, validity: validity(objectives, value, progress) }),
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

fn validity(objectives: &Objectives, shift: f64, progress: Progress) -> Validity {
    let needed = -shift - objectives.tolerance();
    let termwise = objectives.all().iter().map(|h| h.constant - h.reach()).fold(f64::INFINITY, f64::min);
    if termwise.max(objectives.known_floor()) >= needed {
        return Validity::Always;
    }
    let given = rounded(shift, 6);
    let consequence = "so MOQA's minimum need not approach the true one";
    let judged = |suits_even_p: bool, cause: String, remedy: String| match suits_even_p {
        true => Validity::EvenP(format!("{cause}, which only an even p can bear; take an even p, or {remedy}")),
        false => Validity::Never(format!("{cause}, {consequence}; {remedy}")),
    };
    if objectives.variables() <= limits::EXACT_VARIABLES {
        let lowest = lowest_value(objectives, needed, progress.between(0.0, 0.5));
        if lowest >= needed {
            return Validity::Always;
        }
        let (left, enough) = (rounded(lowest + shift, 4), typed((-100.0 * lowest).ceil() / 100.0));
        let cause = format!("the shift {given} leaves an objective negative (down to {left})");
        return judged(
            is_centred(objectives, needed, progress.between(0.5, 1.0)),
            cause,
            format!("use at least {enough}"),
        );
    }
    let enough = shift::tight(objectives, progress.between(0.0, 0.3));
    if -enough >= needed {
        return Validity::Always;
    }
    let suspect =
        objectives.bounding().into_iter().min_by(|a, b| (a.constant - a.reach()).total_cmp(&(b.constant - b.reach())));
    let goes_below = |h: &Ising| {
        local::search(&Objectives::new(vec![h.clone()]), Measure::Largest, None, progress.between(0.3, 0.7))[0].0
            < needed
    };
    let verb = if suspect.is_some_and(goes_below) { "leaves" } else { "may leave" };
    judged(
        -shift::centred(objectives, enough, progress.between(0.7, 1.0)) >= needed,
        format!("the shift {given} {verb} an objective negative"),
        format!("use the shift tight ({})", rounded(enough, 6)),
    )
}

/// Halfway between a state's lowest objective and its largest.
pub fn centre(values: &[f64]) -> f64 {
    (smallest(values) + largest(values)) / 2.0
}

/// Whether some minimum of `h_max` has its centre at `needed` or above.
fn is_centred(objectives: &Objectives, needed: f64, progress: Progress) -> bool {
    let mut goal = Centres { needed, tolerance: objectives.tolerance(), lowest: f64::INFINITY, centred: f64::INFINITY };
    Walk::of(objectives).run(&mut goal, progress);
    goal.lowest >= needed && goal.centred <= goal.lowest + goal.tolerance
}

/// The lowest `h_max` of all states, and of those whose centre is high enough.
struct Centres {
    needed: f64,
    tolerance: f64,
    lowest: f64,
    centred: f64,
}

impl Goal for Centres {
    fn admits(&mut self, floors: Floors) -> bool {
        let cutoff = (self.lowest + self.tolerance).min(self.centred - self.tolerance);
        self.lowest >= self.needed && floors.mean.max(largest(floors.each)) <= cutoff
    }

    fn visit(&mut self, values: &[f64], _mean: f64, _index: u32) {
        self.lowest = self.lowest.min(largest(values));
        if centre(values) >= self.needed {
            self.centred = self.centred.min(largest(values));
        }
    }
}

/// The lowest value of any objective, or `ceiling` if none is below it.
fn lowest_value(objectives: &Objectives, ceiling: f64, progress: Progress) -> f64 {
    let mut goal = Lowest(ceiling);
    let bounding = objectives.bounding();
    for (index, &objective) in bounding.iter().enumerate() {
        Walk::over(std::slice::from_ref(objective)).run(&mut goal, progress.step(index, bounding.len()));
    }
    goal.0
}

struct Lowest(f64);

impl Goal for Lowest {
    fn admits(&mut self, floors: Floors) -> bool {
        floors.mean < self.0
    }

    fn visit(&mut self, _values: &[f64], value: f64, _index: u32) {
        self.0 = self.0.min(value);
    }
}
