//! Whether one objective is always the worst, as is usual where the objectives have different units.

use crate::base::Monitor;
use crate::base::math::largest;
use crate::ising::{Ising, Objectives};
use crate::problem::random::Random;
use crate::problem::{Bits, Model};
use crate::search::{Measure, tabu};

/// Objectives in one unit take turns within so many random states, which spares them the search.
const GLANCES: usize = 16;
const SEARCHED_OBJECTIVES: usize = 16;
const STEPS_PER_VARIABLE: usize = 4;

/// The objective that no other was seen to exceed, by short tabu searches of their differences. `model` is in bits.
pub fn always_worst(model: &Model, monitor: Monitor) -> Option<usize> {
    let (n, sign, mut random) = (model.variables, model.sense.sign(), Random::new(0, 0));
    let count = Some(model.objectives.len()).filter(|count| (2..=SEARCHED_OBJECTIVES).contains(count))?;
    let mut candidates = Vec::from_iter(0..count);
    for _ in 0..GLANCES {
        let bits = Bits((0..n).map(|_| random.below(2) == 1).collect());
        let values: Vec<f64> =
            model.objectives.iter().map(|objective| sign * objective.value(model.domain, &bits)).collect();
        candidates.retain(|&m| values[m] == largest(&values));
        candidates.first()?;
    }
    // Several that are left are equal, and then none hides the others.
    let &[worst] = &candidates[..] else { return None };
    let all = Objectives::in_spins(model);
    let is_exceeded_by = |other: &Ising| {
        let lead = Objectives::new(vec![Ising::weighted_sum([(&all[worst], 1.0), (other, -1.0)])]);
        tabu::search_for(STEPS_PER_VARIABLE * n.min(2000), &lead, Measure::Largest, None, monitor)[0].0
            < -lead.tolerance()
    };
    (!all.iter().any(is_exceeded_by)).then_some(worst)
}
