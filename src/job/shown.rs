//! The states that the plane and the landscape draw.

use super::Session;
use super::session::FormKey;
use crate::base::{Monitor, Result};
use crate::construct::MinMaxForm;
use crate::engine::Minima;
use crate::problem::Bits;
use crate::search::{StateOrder, lowest_states};
use std::rc::Rc;

/// Of each of the two minima.
const SHOWN_FLIPS: usize = 40;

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
    session.lowest.get(key, || Ok(Rc::new(lowest_states(&form.objectives, StateOrder::ByLargest, monitor))))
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

/// Each state once.
fn by_rising_maximum(form: &MinMaxForm, states: impl Iterator<Item = Bits>) -> Vec<Bits> {
    let mut sorted: Vec<(f64, Bits)> = Vec::new();
    for bits in states {
        if sorted.iter().all(|(_, known)| *known != bits) {
            sorted.push((form.penalised(&bits).value, bits));
        }
    }
    sorted.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    sorted.into_iter().map(|(_, bits)| bits).collect()
}
