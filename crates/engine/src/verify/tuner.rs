//! The one tuning loop. The states met so far judge every candidate; only the most promising is searched, and what that
//! search finds judges the others in turn.

use crate::base::{Monitor, Result, error};
use crate::verify::{Energy, GapEstimate, SearchEffort, Searched, StatePool};
use std::cell::OnceCell;

/// The share of the budget after which no search is exact, so that heuristic ones can still follow.
const EXACT_SHARE: f64 = 0.7;
/// While less than this is spent, a few more exact searches will not be felt.
const QUICK_SECONDS: f64 = 0.1;
/// How many are searched for the best ground state, where none is right.
const FALLBACKS: usize = 6;
/// How many right candidates may lose their gap to rounding before the costlier ones are given up.
const MOST_LOST: usize = 3;

pub trait Candidate {
    /// While searches are quick: how many of one cost are shown to be right before the widest gap is taken.
    const COMPARED: usize;
    fn energy(&self) -> &dyn Energy;
    /// Whether it may be taken, if no known state refutes it.
    fn is_admissible(&self, _pool: &StatePool, _monitor: Monitor) -> bool {
        true
    }
    /// Whether its terms take so long to write that it is worth taking only if it is right.
    fn is_costly(&self) -> bool {
        false
    }
    /// Whether its terms in doubles keep a gap of this size.
    fn keeps_gap(&self, _gap: f64, _monitor: Monitor) -> bool {
        true
    }
    /// A smaller difference of energies may be lost to rounding.
    fn resolution(&self) -> f64 {
        0.0
    }
}

/// What was taken, how it has been searched, and why the loop ended.
pub struct Tuning<T> {
    pub chosen: T,
    pub searched: Searched,
    pub termination: Termination,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Termination {
    /// No known state speaks against the formulation.
    Unrefuted,
    /// Every candidate was refuted, and this one has the best ground state.
    AllRefuted,
    /// Every candidate that the budget reached was refuted, and this one has the best ground state.
    OutOfBudget,
    /// There is nothing to judge by.
    NoFeasibleState,
}

impl<T> Tuning<T> {
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Tuning<U> {
        Tuning { chosen: convert(self.chosen), searched: self.searched, termination: self.termination }
    }
}

struct Trial<C> {
    candidate: C,
    searched: Searched,
    spread: OnceCell<f64>,
}

impl<C> Trial<C> {
    fn finish(self, termination: Termination) -> Tuning<C> {
        Tuning { chosen: self.candidate, searched: self.searched, termination }
    }
}

/// Takes the cheapest candidate whose ground states are all optima. `group(k)` gives those of the k-th lowest cost.
pub fn tune<C: Candidate>(
    groups: usize,
    group: &dyn Fn(usize, &StatePool) -> Result<Vec<C>>,
    pool: &mut StatePool,
    monitor: Monitor,
) -> Result<Tuning<C>> {
    let (mut trials, mut lost, mut termination) = (Vec::new(), 0, Termination::AllRefuted);
    for index in 0..groups {
        if !trials.is_empty() && (lost >= MOST_LOST || monitor.must_stop()) {
            termination = if lost >= MOST_LOST { Termination::AllRefuted } else { Termination::OutOfBudget };
            break;
        }
        let first = trials.len();
        let untried = |candidate| Trial { candidate, searched: Searched::No, spread: OnceCell::new() };
        trials.extend(group(index, pool)?.into_iter().map(untried));
        if !trials.is_empty() && pool.reference.best.is_none() {
            return Ok(trials.swap_remove(0).finish(Termination::NoFeasibleState));
        }
        if let Some((widest, gap)) = widest_gap(&mut trials[first..], pool, monitor)? {
            if trials[first + widest].candidate.keeps_gap(gap, monitor) {
                return Ok(trials.swap_remove(first + widest).finish(Termination::Unrefuted));
            }
            lost += 1;
        }
    }
    if trials.is_empty() {
        let remedy = "use a lower p, or rescale the weights";
        return Err(error!(LimitExceeded, "the coefficients would leave the range of a double; {remedy}"));
    }
    if !trials.iter().all(|trial| trial.candidate.is_costly()) {
        trials.retain(|trial| !trial.candidate.is_costly());
    }
    let best = best_ground_state(&mut trials, pool, monitor)?;
    Ok(trials.swap_remove(best).finish(termination))
}

pub fn can_prove(pool: &StatePool, monitor: Monitor) -> bool {
    pool.reference.is_proven() && !monitor.up_to(EXACT_SHARE).must_stop()
}

/// Brings an energy's lowest states into the pool. A brief heuristic search comes first, and the exact one only if
/// `needs_proof` still holds after it.
pub fn search(
    energy: &dyn Energy,
    needs_proof: &dyn Fn(&StatePool) -> bool,
    pool: &mut StatePool,
    monitor: Monitor,
) -> Result<Searched> {
    if can_prove(pool, monitor) {
        pool.search_heuristically(energy, SearchEffort::Brief, monitor)?;
        if !needs_proof(pool) {
            return Ok(Searched::Heuristically);
        }
        if let Ok(ground) = pool.search_exactly(energy, 0.0, monitor.up_to(EXACT_SHARE)) {
            return Ok(Searched::Exactly(ground));
        }
    }
    pool.search_heuristically(energy, SearchEffort::Full, monitor)?;
    // A search that the budget has cut short is left for the check to do.
    Ok(if monitor.must_stop() { Searched::No } else { Searched::Heuristically })
}

/// The unrefuted trial whose gap is widest beside the spread of its energies, and that gap.
fn widest_gap<C: Candidate>(
    trials: &mut [Trial<C>],
    pool: &mut StatePool,
    monitor: Monitor,
) -> Result<Option<(usize, f64)>> {
    let mut open: Vec<(usize, f64)> = (0..trials.len()).map(|index| (index, 0.0)).collect();
    loop {
        open.retain_mut(|(index, gap)| {
            *gap = pool.gap(trials[*index].candidate.energy(), monitor).gap;
            *gap > 0.0 && trials[*index].candidate.is_admissible(pool, monitor)
        });
        let is_searched = |index: usize| trials[index].searched != Searched::No;
        let searched = open.iter().filter(|(index, _)| is_searched(*index)).count();
        let wanted = if can_prove(pool, monitor) && monitor.seconds_spent() < QUICK_SECONDS { C::COMPARED } else { 1 };
        let relative_gap = |(index, gap): (usize, f64)| {
            let Trial { candidate, spread, .. } = &trials[index];
            gap / spread.get_or_init(|| pool.spread(candidate.energy(), monitor)).max(f64::MIN_POSITIVE)
        };
        let has_enough = searched >= wanted || (searched > 0 && monitor.must_stop());
        let eligible = open.iter().copied().filter(|(index, _)| is_searched(*index) || !has_enough);
        // Of equals the first, which has the weakest penalty.
        let widest = eligible.reduce(|a, b| if relative_gap(b) > relative_gap(a) * (1.0 + 1e-9) { b } else { a });
        match widest {
            Some((index, _)) if !is_searched(index) && !monitor.must_stop() => {
                let energy = trials[index].candidate.energy();
                let is_unrefuted = |pool: &StatePool| pool.gap(energy, monitor).gap > 0.0;
                trials[index].searched = search(energy, &is_unrefuted, pool, monitor)?;
            }
            _ => return Ok(widest),
        }
    }
}

/// The cheapest of the trials whose lowest known state has the best value.
fn best_ground_state<C: Candidate>(trials: &mut [Trial<C>], pool: &mut StatePool, monitor: Monitor) -> Result<usize> {
    let mut best = 0;
    for round in 0..=FALLBACKS {
        let ground_value = |trial: &Trial<C>| {
            let GapEstimate { gap, other, .. } = pool.gap(trial.candidate.energy(), monitor);
            // The order of the lowest states means nothing once rounding can swap them.
            (gap == 0.0 || gap < -trial.candidate.resolution()).then_some(pool.scores[other?.1]?.value)
        };
        let eligible =
            trials.iter().enumerate().filter(|(_, trial)| round < FALLBACKS || trial.searched != Searched::No);
        let values = eligible.filter_map(|(index, trial)| Some((ground_value(trial)?, index)));
        let Some((_, index)) = values.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        best = index;
        if trials[best].searched != Searched::No || monitor.must_stop() {
            break;
        }
        trials[best].searched = search(trials[best].candidate.energy(), &|_| true, pool, monitor)?;
    }
    Ok(best)
}
