//! Turns a shift rule into a number, and finds out whether it leaves an objective negative.

use super::{Floors, Goal, Measure, Walk, local};
use crate::base::text::{rounded, typed};
use crate::base::{Progress, Result, limits, refuse};
use crate::formulate::shift::{self, ShiftRule};
use crate::formulate::{Objectives, Quadratic};

#[derive(Clone, Debug)]
pub struct Shift {
    pub value: f64,
    /// Why the guarantee does not hold, where an objective is or may be negative.
    pub warning: Option<String>,
}

impl Shift {
    pub fn resolve(objectives: &Objectives, rule: ShiftRule, progress: Progress) -> Result<Self> {
        let value = match rule {
            ShiftRule::Spectral => shift::spectral(objectives, progress),
            ShiftRule::Tight => shift::tight(objectives, progress),
            ShiftRule::Exact => {
                Self::check(rule, objectives.variables())?;
                0.0 - lowest_value(objectives, f64::INFINITY, progress)
            }
            ShiftRule::Number(value) => return Ok(Self { value, warning: warning(objectives, value, progress) }),
        };
        Ok(Self { value, warning: None })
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

    pub fn is_sound(&self) -> bool {
        self.warning.is_none()
    }

    pub fn root(&self, p: u32) -> Measure {
        Measure::Root { shift: self.value, p, non_negative: self.is_sound() }
    }
}

fn warning(objectives: &Objectives, shift: f64, progress: Progress) -> Option<String> {
    let needed = -shift - objectives.tolerance();
    let termwise = objectives.all().iter().map(|h| h.constant - h.reach()).fold(f64::INFINITY, f64::min);
    if termwise.max(objectives.known_floor()) >= needed {
        return None;
    }
    let given = rounded(shift, 6);
    let consequence = "so MOQA's minimum need not approach the true one";
    if objectives.variables() <= limits::EXACT_VARIABLES {
        let lowest = lowest_value(objectives, needed, progress);
        let (left, enough) = (rounded(lowest + shift, 4), typed((-100.0 * lowest).ceil() / 100.0));
        return (lowest < needed).then(|| {
            format!(
                "the shift {given} leaves an objective negative (down to {left}), {consequence}; use at least {enough}"
            )
        });
    }
    let enough = shift::tight(objectives, progress.between(0.0, 0.5));
    if -enough >= needed {
        return None;
    }
    let alone = |h: &Quadratic| Objectives::new(vec![h.clone()]);
    let suspect =
        objectives.all().iter().min_by(|a, b| (a.constant - a.reach()).total_cmp(&(b.constant - b.reach())))?;
    let found = local::search(&alone(suspect), Measure::Largest, None, progress.between(0.5, 1.0))[0].0;
    let verb = if found < needed { "leaves" } else { "may leave" };
    Some(format!(
        "the shift {given} {verb} an objective negative, {consequence}; the shift tight ({}) is safe",
        rounded(enough, 6)
    ))
}

/// The lowest value of any objective, or `ceiling` if none is below it.
fn lowest_value(objectives: &Objectives, ceiling: f64, progress: Progress) -> f64 {
    let mut goal = Lowest(ceiling);
    let distinct = objectives.distinct();
    for (index, (objective, _)) in distinct.iter().enumerate() {
        Walk::over(std::slice::from_ref(objective)).run(&mut goal, progress.step(index, distinct.len()));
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
