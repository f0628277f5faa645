//! The verdict on a list of terms, which rounding and a threshold have moved away from the energy that it stands for.

use super::{Energy, GapEstimate, SearchEffort, Searched, StatePool, Unproven, Verdict};
use crate::base::math::{CompensatedSum, Magnitudes, ROUNDOFF, smallest, sort_by_value};
use crate::base::{Monitor, Result};
use crate::expand::{Terms, walsh};
use crate::problem::Bits;
use crate::search::Stopped;

/// Up to here the energies of all states can be tabulated from the terms.
pub const TABULATED_VARIABLES: usize = 22;
/// The share of the budget that the exact search may take, so that a heuristic one can follow.
const EXACT_SHARE: f64 = 0.8;
/// Terms read while the known states are tried on a list that is too large for a table.
const TERM_READS: usize = 40_000_000;

pub struct TermCheck<'a> {
    pub terms: &'a Terms,
    pub energy: &'a dyn Energy,
    /// At no state are the terms further from the energy than this.
    pub error: f64,
    pub is_thresholded: bool,
    /// Whether the energy itself ties states that the problem tells apart.
    pub merges_values: bool,
}

impl TermCheck<'_> {
    /// `searched` says what the pool already holds about the energy.
    pub fn verdict(&self, pool: &mut StatePool, searched: &Searched, monitor: Monitor) -> Result<Verdict> {
        if pool.reference.is_proven() && pool.reference.best.is_none() {
            return Ok(Verdict::Infeasible);
        }
        let fits_a_table = self.terms.qubits() <= TABULATED_VARIABLES && pool.reference.proof != Err(Stopped::TooLarge);
        // A threshold moves the energies too far for a search of the sum to say much.
        if self.is_thresholded && fits_a_table {
            return self.by_table(pool);
        }
        let is_clearly_right = |pool: &StatePool| self.clear_sign(pool.gap(self.energy, monitor)) == Some(true);
        let is_exact = (matches!(searched, Searched::Exactly(_)) && is_clearly_right(pool))
            || pool.search_exactly(self.energy, 2.0 * self.error, monitor.up_to(EXACT_SHARE)).is_ok();
        if !is_exact && fits_a_table {
            return self.by_table(pool);
        }
        if !is_exact && *searched == Searched::No {
            pool.search_heuristically(self.energy, SearchEffort::Full, monitor.unlimited())?;
        }
        let estimate = pool.gap(self.energy, monitor);
        let lowest_other = estimate.other.map(|(_, place)| &pool.states[place]);
        let is_exact_tie = estimate.optimum.map(|low| low.0) == estimate.other.map(|low| low.0);
        Ok(match self.clear_sign(estimate) {
            Some(true) => pool.conclude(None, is_exact),
            Some(false) => pool.conclude(lowest_other.map(|bits| (bits, false)), is_exact),
            None if fits_a_table => self.by_table(pool)?,
            None if is_exact_tie && !self.is_thresholded && !self.merges_values => {
                pool.conclude(lowest_other.map(|bits| (bits, true)), is_exact)
            }
            None => self.by_known_states(pool, monitor),
        })
    }

    /// Whether the lowest optimum is below all other states, where the error cannot change that.
    fn clear_sign(&self, estimate: GapEstimate) -> Option<bool> {
        let (Some((optimum, _)), Some((other, _))) = (estimate.optimum, estimate.other) else {
            return Some(estimate.optimum.is_some());
        };
        let (energy, tolerance) = (self.energy, self.energy.tolerance());
        let distance = energy.energy(optimum.max(other) - tolerance) - energy.energy(optimum.min(other) + tolerance);
        (distance > 2.0 * self.error).then_some(optimum < other)
    }

    /// Energies that adding up the terms in doubles cannot tell apart are ties.
    fn noise(&self, additions: usize) -> f64 {
        additions as f64 * ROUNDOFF * self.terms.by_weight().map(|block| Magnitudes::of(block).total).sum::<f64>()
    }

    fn sum_at(&self, bits: &Bits) -> f64 {
        let mut sum = CompensatedSum::default();
        let sign = |qubits: &[u16]| qubits.iter().map(|&qubit| bits.spin(qubit.into())).product::<f64>();
        self.terms.visit(0..self.terms.count(), |qubits, coefficient| sum.add(coefficient * sign(qubits)));
        sum.value()
    }

    fn by_table(&self, pool: &mut StatePool) -> Result<Verdict> {
        let energies = walsh::energies(self.terms)?;
        let limit = smallest(&energies) + self.noise(2 * self.terms.qubits() + 4);
        let problem = pool.problem.clone();
        let ground = (0..).zip(&energies).filter(|(_, energy)| **energy <= limit);
        let mut ground = ground.map(|(index, _)| Bits::from_index(index, problem.variables()));
        if !pool.reference.is_proven() {
            ground.clone().for_each(|bits| pool.reference.offer(problem.score(&bits), &bits));
        }
        let is_optimum = |bits: &Bits| pool.reference.is_optimum(problem.score(bits));
        let other = ground.clone().find(|bits| !is_optimum(bits));
        Ok(pool.conclude(other.as_ref().map(|other| (other, ground.any(|bits| is_optimum(&bits)))), true))
    }

    /// Adds up the terms at the pool's lowest states. That can refute a list, but never prove it.
    fn by_known_states(&self, pool: &StatePool, monitor: Monitor) -> Verdict {
        let unproven = Verdict::Unproven(Unproven::Precision);
        if self.terms.qubits() != pool.variables() {
            return unproven;
        }
        let levels = pool.levels(self.energy, monitor);
        let mut places: Vec<usize> = (0..levels.len()).collect();
        sort_by_value(&mut places, |&place| levels[place]);
        let tried = (TERM_READS / (2 * self.terms.count() + 1)).max(1);
        let lowest = |are_optima: bool| {
            let states = places.iter().filter(|&&place| pool.is_optimum(place) == are_optima).take(tried);
            states.map(|&place| (self.sum_at(&pool.states[place]), place)).min_by(|a, b| a.0.total_cmp(&b.0))
        };
        match lowest(true).zip(lowest(false)) {
            Some(((optimum, _), (other, place))) if other < optimum - self.noise(4) => {
                pool.conclude(Some((&pool.states[place], false)), false)
            }
            _ => unproven,
        }
    }
}
