//! A Hamiltonian before it is expanded: a few functions of the state, and how their values make its energy.

use crate::base::math::{largest, signed_power, signed_root};
use crate::base::{Monitor, Result};
use crate::ising::{Objectives, RowPenalty, SumOfPowers};
use crate::problem::Bits;
use crate::problem::random::Random;
use crate::search::{BranchAndBound, GroundGap, GroundGapSearch, Measure, Stopped, tabu};
use std::cell::{Ref, RefCell};

/// The values of some functions at the states of one pool. Energies that are made of the same
/// functions share them.
#[derive(Default)]
pub struct StateValues(RefCell<Vec<Vec<f64>>>);

impl StateValues {
    /// A pool only grows, so only its new states are evaluated.
    pub fn at(&self, energy: &dyn Energy, states: &[Bits], monitor: Monitor) -> Ref<'_, Vec<Vec<f64>>> {
        let new = &states[self.0.borrow().len()..];
        if !new.is_empty() {
            monitor.spend(new.len() * energy.coefficients() / 3);
            self.0.borrow_mut().extend(new.iter().map(|bits| energy.values(bits)));
        }
        self.0.borrow()
    }
}

/// What an exact search needs to tell optima from other states.
pub struct GapQuery<'a> {
    /// Gets a state's `h_max`, where the energy has one, and its index.
    pub is_optimum: &'a dyn Fn(Option<f64>, u32) -> bool,
    /// The level of the lowest state that is known to be no optimum, or infinity.
    pub known_other: f64,
    /// An optimum whose energy is further than this above the lowest other state need not be found.
    pub window: f64,
    /// The mask of the qubits that the problem depends on. The energy may lack some, and then ties over their bits.
    pub problem_qubits: u32,
}

/// States are compared by their level, which rises with the energy but cannot overflow.
pub trait Energy {
    /// The values of the functions that it is made of.
    fn values(&self, bits: &Bits) -> Vec<f64>;
    /// How many numbers are read for those.
    fn coefficients(&self) -> usize;
    fn state_values(&self) -> &StateValues;
    fn level(&self, values: &[f64]) -> f64;
    /// Levels that are this close tie.
    fn tolerance(&self) -> f64;
    fn energy(&self, level: f64) -> f64 {
        level
    }
    /// The energy where each slack, if there are any, is random.
    fn energy_with_slacks(&self, values: &[f64], _random: &mut Random) -> f64 {
        self.energy(self.level(values))
    }
    /// The objectives, where the functions are those of a min-max form.
    fn objectives(&self) -> Option<&Objectives> {
        None
    }
    /// Low states, the lowest first. `steps` replaces the usual length of the search.
    fn heuristic_search(&self, start: Option<&Bits>, steps: Option<usize>, monitor: Monitor) -> Result<Vec<Bits>>;
    fn exact_search(&self, query: GapQuery, monitor: Monitor) -> std::result::Result<GroundGap, Stopped>;
}

/// `h_max`, or a sum of powers.
#[derive(Clone, Copy)]
pub struct MinMaxEnergy<'a> {
    objectives: &'a Objectives,
    measure: Measure,
    values: &'a StateValues,
}

impl<'a> MinMaxEnergy<'a> {
    pub fn maximum(objectives: &'a Objectives, values: &'a StateValues) -> Self {
        Self { objectives, measure: Measure::Largest, values }
    }

    pub fn powers(
        SumOfPowers { objectives, shift, non_negative, p }: SumOfPowers<'a>,
        values: &'a StateValues,
    ) -> Self {
        Self { objectives, measure: Measure::Root { shift, p, non_negative }, values }
    }

    fn p(&self) -> u32 {
        if let Measure::Root { p, .. } = self.measure { p } else { 1 }
    }
}

impl Energy for MinMaxEnergy<'_> {
    fn values(&self, bits: &Bits) -> Vec<f64> {
        self.objectives.values(bits)
    }

    fn coefficients(&self) -> usize {
        self.objectives.all().iter().map(|h| h.variables() + h.term_count()).sum()
    }

    fn state_values(&self) -> &StateValues {
        self.values
    }

    fn level(&self, values: &[f64]) -> f64 {
        self.measure.of(values)
    }

    fn tolerance(&self) -> f64 {
        self.measure.tolerance(self.objectives)
    }

    fn energy(&self, level: f64) -> f64 {
        signed_power(level, self.p())
    }

    fn objectives(&self) -> Option<&Objectives> {
        Some(self.objectives)
    }

    fn heuristic_search(&self, start: Option<&Bits>, steps: Option<usize>, monitor: Monitor) -> Result<Vec<Bits>> {
        Ok(low_states(self.objectives, self.measure, start, steps, monitor))
    }

    fn exact_search(&self, query: GapQuery, monitor: Monitor) -> std::result::Result<GroundGap, Stopped> {
        let widened = |level: f64| signed_root(self.energy(level) + query.window, self.p()).max(level);
        let search = GroundGapSearch {
            criterion: self.measure,
            tolerance: self.tolerance(),
            is_optimum: &|values, index| (query.is_optimum)(Some(largest(values)), index),
            known_other: query.known_other,
            cutoff: &|level| if query.window > 0.0 { widened(level) } else { level },
        };
        search.run(&BranchAndBound::of_keeping(self.objectives, query.problem_qubits), monitor)
    }
}

/// The tree is over a base, and then each penalised sum and its negative.
pub fn penalised_search(
    tree: &BranchAndBound,
    penalties: &[RowPenalty],
    tolerance: f64,
    query: GapQuery,
    monitor: Monitor,
) -> std::result::Result<GroundGap, Stopped> {
    let search = GroundGapSearch {
        criterion: penalties,
        tolerance,
        is_optimum: &|_, index| (query.is_optimum)(None, index),
        known_other: query.known_other,
        cutoff: &|level| level + query.window,
    };
    search.run(tree, monitor)
}

pub fn low_states(
    objectives: &Objectives,
    measure: Measure,
    start: Option<&Bits>,
    steps: Option<usize>,
    monitor: Monitor,
) -> Vec<Bits> {
    let found = match steps {
        Some(steps) => tabu::search_for(steps, objectives, measure, start, monitor),
        None => tabu::search(objectives, measure, start, monitor),
    };
    found.into_iter().map(|(_, bits)| bits).collect()
}
