//! The states that the plane and the landscape draw.

use super::Dot;
use crate::base::math::sort_by_value;
use crate::base::{Cache, Monitor, Result};
use crate::formulations::Selection;
use crate::formulations::moqa::{MinMaxForm, Preparation};
use crate::problem::Bits;
use crate::search::{Sampler, StateOrder, lowest_states};
use crate::session::{Minima, Session};
use std::rc::Rc;

/// So many single flips of each of the two minima are shown.
const SHOWN_FLIPS: usize = 40;

/// The cloud of a large problem has so many anneals, which together take about so long. The longest has so many sweeps.
const CLOUD_READS: usize = 160;
const CLOUD_SECONDS: f64 = 0.06;
const CLOUD_SWEEPS: f64 = 300.0;

/// What fixes the objectives of a problem: its preparation, and the penalty that its constraints share.
pub(super) type FormKey = (Option<Preparation>, f64);

#[derive(Default)]
pub(super) struct Kept {
    /// The ground state of the sum of powers at a shift and a p, for a drag of the slider and back.
    pub ground_states: Cache<(FormKey, f64, u32), Bits, 24>,
    /// The states of lowest `h_max`, and the low states as dots in the plane. No p changes them.
    pub lowest: Cache<FormKey, Rc<Vec<Bits>>, 1>,
    pub dots: Cache<FormKey, Rc<Vec<Dot>>, 1>,
}

impl Kept {
    pub fn of(session: &Session) -> Rc<Self> {
        session.solver.instance.cache()
    }
}

/// The states of lowest `h_max` in rising order; past the exact search, those that the searches have met.
pub(super) fn lowest(
    session: &Session,
    key: &FormKey,
    form: &MinMaxForm,
    minima: &Minima,
    monitor: Monitor,
) -> Result<Rc<Vec<Bits>>> {
    if !minima.is_exact {
        return Ok(Rc::new(by_rising_maximum(form, minima.pool.found().iter().cloned())));
    }
    Kept::of(session).lowest.get(key, || Ok(Rc::new(lowest_states(&form.objectives, StateOrder::ByLargest, monitor))))
}

/// Past the exact search: what it found, and flips of the two minima, lowest first. In a problem with many ties the best
/// states alone all have the same values.
pub(super) fn visited(form: &MinMaxForm, minima: &Minima) -> Vec<Bits> {
    let n = form.objectives.variables();
    let flips = |centre: &Bits| -> Vec<Bits> {
        (0..n).step_by(n.div_ceil(SHOWN_FLIPS)).map(|k| form.objectives.canonical(&centre.with_flip(k))).collect()
    };
    let found = minima.pool.found().iter().cloned();
    by_rising_maximum(form, found.chain(flips(&minima.of_maximum)).chain(flips(&minima.of_powers)))
}

/// Past the exact search: samples of the Hamiltonian from short anneals to long ones, which spread from the poor states to
/// the good; and what the searches have found. The lowest energy comes first.
pub(super) fn annealed(
    selection: &Selection,
    form: Option<&MinMaxForm>,
    minima: &Minima,
    monitor: Monitor,
) -> Vec<Bits> {
    let Ok(sum) = selection.unexpanded.sum() else { return form.map(|form| visited(form, minima)).unwrap_or_default() };
    let mut sampler = Sampler::new(&sum, 0);
    let sweeps = CLOUD_SECONDS / sampler.sweep_seconds;
    let reads = CLOUD_READS.min((sweeps / 4.0) as usize).max(12);
    let longest = (4.0 * sweeps / reads as f64).clamp(3.0, CLOUD_SWEEPS);
    let read = |read: usize| {
        let sweeps = 1.0 + libm::pow(longest, read as f64 / reads as f64);
        sampler.read(sweeps as usize, monitor.step(read, reads))
    };
    let states = (0..reads).map(read).chain(minima.pool.found().iter().take(CLOUD_READS / 8).cloned());
    by_rising(
        |bits| selection.level_at(bits),
        states.map(|bits| form.map(|form| form.objectives.canonical(&bits)).unwrap_or(bits)),
    )
}

/// Each state once.
fn by_rising_maximum(form: &MinMaxForm, states: impl Iterator<Item = Bits>) -> Vec<Bits> {
    by_rising(|bits| form.penalised(bits).value, states)
}

fn by_rising(value: impl Fn(&Bits) -> f64, states: impl Iterator<Item = Bits>) -> Vec<Bits> {
    let mut sorted: Vec<(f64, Bits)> = Vec::new();
    for bits in states {
        if sorted.iter().all(|(_, known)| *known != bits) {
            sorted.push((value(&bits), bits));
        }
    }
    sort_by_value(&mut sorted, |state| state.0);
    sorted.into_iter().map(|(_, bits)| bits).collect()
}
