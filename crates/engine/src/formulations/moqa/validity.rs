//! Turns a shift rule into a number, and finds out at which p Theorem 1 holds under it.

use crate::base::math::{largest, smallest};
use crate::base::{Monitor, Result, limits, refuse};
use crate::formulations::moqa::shift::{self, ShiftRule};
use crate::ising::{Ising, Objectives, ProvenPowers, Shift, ShiftTooLow};
use crate::search::{BranchAndBound, LowerBounds, Measure, Stopped, Visitor, tabu};

/// For each of the two searches that may show a number to be valid. Past it, bounds decide.
const VALIDATION_SECONDS: f64 = 0.4;

fn check_rule(rule: ShiftRule, variables: usize) -> Result<()> {
    let most = limits::EXACT_VARIABLES;
    if rule == ShiftRule::Exact && variables > most {
        refuse!(
            LimitExceeded,
            "the exact shift searches all states, which works up to {most} variables, not {variables}; use the shift tight"
        );
    }
    Ok(())
}

/// `tight` gives the tight shift, which two rules start from.
pub fn resolve(objectives: &Objectives, rule: ShiftRule, tight: &dyn Fn() -> f64, monitor: Monitor) -> Result<Shift> {
    check_rule(rule, objectives.variables())?;
    let shift = match rule {
        ShiftRule::Spectral => Shift::non_negative(shift::spectral(objectives, monitor)),
        ShiftRule::Tight => Shift::non_negative(tight()),
        ShiftRule::Centred => Shift::new(shift::centred(objectives, tight(), monitor), ProvenPowers::EvenP),
        ShiftRule::Exact => {
            let lowest = lowest_value(objectives, f64::INFINITY, monitor.unlimited());
            Shift::non_negative(0.0 - lowest.unwrap_or(f64::NAN))
        }
        ShiftRule::Number(value) => validate(objectives, value, tight, monitor),
    };
    monitor.check_cancelled().map(|()| shift)
}

fn validate(objectives: &Objectives, value: f64, tight: &dyn Fn() -> f64, monitor: Monitor) -> Shift {
    let needed = -value - objectives.tolerance();
    let termwise = |h: &Ising| h.constant - h.l1_norm();
    if objectives.all().iter().map(termwise).fold(f64::INFINITY, f64::min).max(objectives.known_lower_bound()) >= needed
    {
        return Shift::non_negative(value);
    }
    let is_small = objectives.variables() <= limits::EXACT_VARIABLES;
    let lowest = is_small.then(|| briefly(monitor, |monitor| lowest_value(objectives, needed, monitor))).flatten();
    let shortfall = match lowest {
        Some(lowest) if lowest >= needed => return Shift::non_negative(value),
        Some(lowest) => ShiftTooLow { lowest: Some(lowest + value), enough: -lowest },
        None if -tight() >= needed => return Shift::non_negative(value),
        None => {
            let suspect = objectives.bounding().into_iter().min_by(|a, b| termwise(a).total_cmp(&termwise(b)));
            let alone = suspect.map(|h| Objectives::new(vec![h.clone()]));
            let found = alone.map(|alone| tabu::search(&alone, Measure::Largest, None, monitor.unlimited())[0].0);
            ShiftTooLow { lowest: found.filter(|&found| found < needed).map(|found| found + value), enough: tight() }
        }
    };
    let by_search = is_small.then(|| briefly(monitor, |monitor| has_centred_minimum(objectives, needed, monitor)));
    let suits_even_p = by_search.flatten().unwrap_or_else(|| -shift::centred(objectives, tight(), monitor) >= needed);
    Shift {
        value,
        validity: if suits_even_p { ProvenPowers::EvenP } else { ProvenPowers::NoP },
        shortfall: Some(shortfall),
    }
}

fn briefly<T>(monitor: Monitor, search: impl FnOnce(Monitor) -> std::result::Result<T, Stopped>) -> Option<T> {
    let (result, spent) = monitor.silent().with_budget(VALIDATION_SECONDS, search);
    monitor.spend_seconds(spent);
    result.ok()
}

/// Halfway between a state's lowest objective and its largest.
pub fn centre(values: &[f64]) -> f64 {
    (smallest(values) + largest(values)) / 2.0
}

/// Whether some minimum of `h_max` has its centre at `needed` or above.
fn has_centred_minimum(objectives: &Objectives, needed: f64, monitor: Monitor) -> std::result::Result<bool, Stopped> {
    let tolerance = objectives.tolerance();
    let mut visitor = CentreVisitor { needed, tolerance, lowest: f64::INFINITY, lowest_centred: f64::INFINITY };
    BranchAndBound::of(objectives).run(&mut visitor, monitor)?;
    Ok(visitor.lowest >= needed && visitor.lowest_centred <= visitor.lowest + tolerance)
}

/// Finds the lowest `h_max` of all states, and of those whose centre is at least `needed`.
struct CentreVisitor {
    needed: f64,
    tolerance: f64,
    lowest: f64,
    lowest_centred: f64,
}

impl Visitor for CentreVisitor {
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        let cutoff = (self.lowest + self.tolerance).min(self.lowest_centred - self.tolerance);
        self.lowest >= self.needed && lower_bounds.mean.max(largest(lower_bounds.each)) <= cutoff
    }

    fn visit(&mut self, values: &[f64], _mean: f64, _index: u32) {
        self.lowest = self.lowest.min(largest(values));
        if centre(values) >= self.needed {
            self.lowest_centred = self.lowest_centred.min(largest(values));
        }
    }
}

/// The lowest value of any objective, or `ceiling` if none is below it.
fn lowest_value(objectives: &Objectives, ceiling: f64, monitor: Monitor) -> std::result::Result<f64, Stopped> {
    let mut visitor = MinimumVisitor(ceiling);
    let bounding = objectives.bounding();
    for (index, &objective) in bounding.iter().enumerate() {
        BranchAndBound::over(std::slice::from_ref(objective)).run(&mut visitor, monitor.step(index, bounding.len()))?;
    }
    Ok(visitor.0)
}

struct MinimumVisitor(f64);

impl Visitor for MinimumVisitor {
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        lower_bounds.mean < self.0
    }

    fn visit(&mut self, _values: &[f64], value: f64, _index: u32) {
        self.0 = self.0.min(value);
    }
}
