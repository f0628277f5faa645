//! The anchored Hamiltonian as the searches take it.

use crate::base::math::sort_by_value;
use crate::base::{Monitor, Result};
use crate::formulations::anchored::{Energy, StateValues, UnexpandedSum};
use crate::ising::RowPenalty;
use crate::problem::{Bits, TIE};
use crate::search::{BranchAndBound, GroundGap, Sampler, Stopped};
use crate::verify::{GapQuery, penalised_search};

/// One search by annealing takes about so long, in at most so many reads of so many sweeps.
const ANNEALING_SECONDS: f64 = 0.05;
const ANNEALING_READS: usize = 40;
const ANNEALING_SWEEPS: usize = 500;

pub struct AnchoredEnergy<'a> {
    pub sum: &'a UnexpandedSum,
    pub values: &'a StateValues,
}

impl Energy for AnchoredEnergy<'_> {
    fn values(&self, bits: &Bits) -> Vec<f64> {
        vec![self.sum.value(bits)]
    }

    fn coefficients(&self) -> usize {
        let sum = &self.sum;
        sum.base.variables()
            + sum.base.term_count()
            + sum.functions.iter().map(|function| function.term_count()).sum::<usize>()
    }

    fn state_values(&self) -> &StateValues {
        self.values
    }

    fn level(&self, values: &[f64]) -> f64 {
        values[0]
    }

    fn tolerance(&self) -> f64 {
        TIE * self.sum.size
    }

    /// A tabu search would score every flip in every row at each step, so this one anneals.
    fn heuristic_search(&self, start: Option<&Bits>, _steps: Option<usize>, monitor: Monitor) -> Result<Vec<Bits>> {
        let seed =
            start.map_or(0, |bits| bits.0.iter().fold(0_u32, |seed, &bit| seed.wrapping_mul(3) ^ u32::from(bit)));
        let mut sampler = Sampler::new(self.sum, seed);
        let annealed = sampler.minima(ANNEALING_SECONDS, ANNEALING_READS, ANNEALING_SWEEPS, monitor);
        let found = annealed.into_iter().chain(start.map(|bits| sampler.descend_from(bits)));
        let mut found: Vec<(f64, Bits)> = found.map(|bits| (self.sum.value(&bits), bits)).collect();
        sort_by_value(&mut found, |state| state.0);
        found.dedup();
        Ok(found.into_iter().map(|(_, bits)| bits).collect())
    }

    fn exact_search(&self, query: GapQuery, monitor: Monitor) -> std::result::Result<GroundGap, Stopped> {
        let sum = &self.sum;
        let squares = vec![RowPenalty { weight: 1.0, free_range: [0.0; 2] }; sum.functions.len()];
        let tree = BranchAndBound::with_both_signs(&sum.base, sum.functions.iter(), query.problem_qubits);
        penalised_search(&tree, &squares, self.tolerance(), query, monitor)
    }
}
