//! A Hamiltonian before it is expanded: a few functions of the state, and how their values make its energy.

use crate::base::math::{largest, signed_power, signed_root};
use crate::base::{Monitor, Result};
use crate::construct::{AnchoredForm, QuboForm};
use crate::formulate::baseline::RowPenalty;
use crate::formulate::{Objectives, SumOfPowers};
use crate::problem::{Bits, TIE};
use crate::search::{BranchAndBound, Criterion, GroundGap, GroundGapSearch, Measure, Sampler, Stopped, tabu};
use std::cell::{Ref, RefCell};

/// One search by annealing takes about so long, in at most so many reads of so many sweeps.
const ANNEALING_SECONDS: f64 = 0.05;
const ANNEALING_READS: usize = 40;
const ANNEALING_SWEEPS: usize = 500;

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
    fn energy(&self, level: f64) -> f64;
    /// The energy where each slack, if there are any, is at a given share of its range.
    fn energy_with_slacks(&self, values: &[f64], _shares: &[f64]) -> f64 {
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

/// A baseline's QUBO, with each slack at its best.
pub struct QuboEnergy<'a> {
    pub form: &'a QuboForm,
    pub penalties: Vec<RowPenalty>,
    pub values: &'a StateValues,
}

impl Energy for QuboEnergy<'_> {
    /// The objective, and then each row's sum and its negative.
    fn values(&self, bits: &Bits) -> Vec<f64> {
        let sums = self.form.model.rows.iter().map(|row| row.sum.at_spins(bits));
        [self.form.model.objective.value(bits)].into_iter().chain(sums.flat_map(|sum| [sum, -sum])).collect()
    }

    fn coefficients(&self) -> usize {
        let (objective, rows) = (&self.form.model.objective, self.form.model.rows.iter());
        objective.variables() + objective.term_count() + rows.map(|row| 2 * row.sum.term_count()).sum::<usize>()
    }

    fn state_values(&self) -> &StateValues {
        self.values
    }

    fn level(&self, values: &[f64]) -> f64 {
        self.penalties.as_slice().level(values)
    }

    fn tolerance(&self) -> f64 {
        let rows = self.form.model.rows.iter().zip(&self.penalties);
        TIE * (self.form.model.objective.size() + rows.map(|(row, penalty)| penalty.weight * row.size).sum::<f64>())
    }

    fn energy(&self, level: f64) -> f64 {
        level
    }

    fn energy_with_slacks(&self, values: &[f64], shares: &[f64]) -> f64 {
        let rows = values[1..].iter().step_by(2).zip(&self.penalties).zip(shares);
        values[0] + rows.map(|((&sum, penalty), &share)| penalty.cost_with_slack(sum, share)).sum::<f64>()
    }

    fn heuristic_search(&self, start: Option<&Bits>, steps: Option<usize>, monitor: Monitor) -> Result<Vec<Bits>> {
        let qubo = Objectives::new(vec![self.form.model.qubo(&self.penalties)?.0]);
        let resized = |bits: &Bits, length: usize| {
            Bits(bits.0.iter().copied().chain(std::iter::repeat(false)).take(length).collect())
        };
        let start = start.map(|bits| resized(bits, qubo.variables()));
        let found = low_states(&qubo, Measure::Largest, start.as_ref(), steps, monitor);
        Ok(found.iter().map(|bits| resized(bits, self.form.model.objective.variables())).collect())
    }

    fn exact_search(&self, query: GapQuery, monitor: Monitor) -> std::result::Result<GroundGap, Stopped> {
        penalised_search(self.form.tree(query.problem_qubits), &self.penalties, self.tolerance(), query, monitor)
    }
}

/// The anchored formulation: a base, and a square for each row.
pub struct AnchoredEnergy<'a> {
    form: &'a AnchoredForm,
    values: &'a StateValues,
}

impl<'a> AnchoredEnergy<'a> {
    pub fn new(form: &'a AnchoredForm, values: &'a StateValues) -> Self {
        Self { form, values }
    }
}

impl Energy for AnchoredEnergy<'_> {
    fn values(&self, bits: &Bits) -> Vec<f64> {
        vec![self.form.sum.value(bits)]
    }

    fn coefficients(&self) -> usize {
        let sum = &self.form.sum;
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
        TIE * self.form.sum.size
    }

    fn energy(&self, level: f64) -> f64 {
        level
    }

    /// A tabu search would score every flip in every row at each step, so this one anneals.
    fn heuristic_search(&self, start: Option<&Bits>, _steps: Option<usize>, monitor: Monitor) -> Result<Vec<Bits>> {
        let seed =
            start.map_or(0, |bits| bits.0.iter().fold(0_u32, |seed, &bit| seed.wrapping_mul(3) ^ u32::from(bit)));
        let mut sampler = Sampler::new(&self.form.sum, seed);
        let annealed = sampler.minima(ANNEALING_SECONDS, ANNEALING_READS, ANNEALING_SWEEPS, monitor);
        let found = annealed.into_iter().chain(start.map(|bits| sampler.descend_from(bits)));
        let mut found: Vec<(f64, Bits)> = found.map(|bits| (self.form.sum.value(&bits), bits)).collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found.dedup();
        Ok(found.into_iter().map(|(_, bits)| bits).collect())
    }

    fn exact_search(&self, query: GapQuery, monitor: Monitor) -> std::result::Result<GroundGap, Stopped> {
        let sum = &self.form.sum;
        let squares = vec![RowPenalty { weight: 1.0, free_range: [0.0; 2] }; sum.functions.len()];
        let tree = BranchAndBound::with_both_signs(&sum.base, sum.functions.iter(), query.problem_qubits);
        penalised_search(&tree, &squares, self.tolerance(), query, monitor)
    }
}

fn penalised_search(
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

fn low_states(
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
