//! The states that searches have met. A few of them refute most Hamiltonians, so few Hamiltonians need a search.

use super::energy::{Energy, GapQuery};
use super::{Counterexample, Reference, Unproven, Verdict};
use crate::base::{Monitor, Result, limits};
use crate::ising::Objectives;
use crate::problem::random::Random;
use crate::problem::{Bits, Problem, Score};
use crate::search::Stopped;
use crate::verify::Epigraph;
use std::sync::Arc;

/// The first states of a pool for tuning are random, and show how widely a Hamiltonian's energies spread.
const SAMPLES: usize = 32;
/// A search for a candidate adds at most this many optima to the pool, and as many other states.
const KEPT: usize = 8;
/// Tabu steps for each variable, before an exact search.
const BRIEF_STEPS: usize = 12;

/// States of the problem's qubits, followed by those of T where a QUBO has one.
#[derive(Clone)]
pub struct StatePool {
    pub problem: Arc<Problem>,
    epigraph: Option<Epigraph>,
    /// Every state that joins the pool is offered to it.
    pub reference: Reference,
    pub states: Vec<Bits>,
    /// Each state has a score, which is `None` if it is infeasible.
    pub scores: Vec<Option<Score>>,
    /// So many of the first states are random.
    random_states: usize,
}

/// How an energy orders the states of a pool. After an exact search it holds for all states.
#[derive(Clone, Copy, Debug)]
pub struct GapEstimate {
    /// The level of the lowest optimum, and its place in the pool.
    pub optimum: Option<(f64, usize)>,
    /// The level and the place of the lowest state that is no optimum.
    pub other: Option<(f64, usize)>,
    /// The energy of that state less that of the optimum; 0 at a tie.
    pub gap: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum SearchEffort {
    /// Enough to refute most candidates before an exact search.
    Brief,
    /// The effort for a candidate that no exact search will follow.
    Full,
    /// As `Full`, and all that is found is kept, for a picture.
    KeepAll,
}

/// How an energy has been searched.
#[derive(Clone, Debug, PartialEq)]
pub enum Searched {
    No,
    Heuristically,
    /// An exact search found this ground state. Among ties it has the lowest index.
    Exactly(Bits),
}

impl StatePool {
    /// It has one random state, so that a search can start even where the reference has found none.
    pub fn new(problem: Arc<Problem>, epigraph: Option<Epigraph>, reference: Reference) -> Self {
        Self::with_samples(1, problem, epigraph, reference)
    }

    pub fn for_tuning(problem: Arc<Problem>, epigraph: Option<Epigraph>, reference: Reference) -> Self {
        Self::with_samples(SAMPLES, problem, epigraph, reference)
    }

    fn with_samples(count: usize, problem: Arc<Problem>, epigraph: Option<Epigraph>, reference: Reference) -> Self {
        let (known, mut random) = (reference.states.clone(), Random::new(0, 0));

        let mut pool =
            Self { problem, epigraph, reference, states: Vec::new(), scores: Vec::new(), random_states: count };
        for _ in 0..count {
            pool.push(Bits((0..pool.variables()).map(|_| random.below(2) == 1).collect()));
        }
        known.iter().for_each(|bits| pool.add_problem_state(bits));
        pool
    }

    pub fn variables(&self) -> usize {
        self.epigraph.as_ref().map_or(self.problem.variables(), |epigraph| epigraph.variables(&self.problem))
    }

    /// The problem's qubits of a state that may have more.
    pub fn problem_state(&self, bits: &Bits) -> Bits {
        Bits(bits.0[..self.problem.variables()].to_vec())
    }

    fn score(&self, bits: &Bits) -> Option<Score> {
        let Some(epigraph) = &self.epigraph else { return self.problem.score(bits) };
        self.problem.score(&self.problem_state(bits)).filter(|score| epigraph.admits(bits, score.value))
    }

    fn push(&mut self, bits: Bits) {
        let score = self.score(&bits);
        self.reference.offer(score, &self.problem_state(&bits));
        self.states.push(bits);
        self.scores.push(score);
    }

    fn add(&mut self, bits: Bits) {
        if !self.states.contains(&bits) {
            self.push(bits);
        }
    }

    pub fn add_problem_state(&mut self, bits: &Bits) {
        self.add(self.epigraph.as_ref().map_or_else(|| bits.clone(), |epigraph| epigraph.extend(&self.problem, bits)));
    }

    /// The states that a search has found, which are all but the random ones.
    pub fn found(&self) -> &[Bits] {
        &self.states[self.random_states..]
    }

    pub fn is_optimum(&self, place: usize) -> bool {
        self.reference.is_optimum(self.scores[place])
    }

    /// The level of each state.
    pub fn levels(&self, energy: &dyn Energy, monitor: Monitor) -> Vec<f64> {
        let values = energy.state_values().at(energy, &self.states, monitor);
        monitor.spend(values.iter().map(|values| 8 + values.len()).sum());
        values.iter().map(|values| energy.level(values)).collect()
    }

    pub fn gap(&self, energy: &dyn Energy, monitor: Monitor) -> GapEstimate {
        let (mut optimum, mut other) = (None::<(f64, usize)>, None);
        for (place, level) in self.levels(energy, monitor).into_iter().enumerate() {
            let lowest = if self.is_optimum(place) { &mut optimum } else { &mut other };
            if lowest.is_none_or(|(lowest, _)| level < lowest) {
                *lowest = Some((level, place));
            }
        }
        let gap = match (optimum, other) {
            (None, _) => f64::NEG_INFINITY,
            (_, None) => f64::INFINITY,
            (Some((low, _)), Some((high, _))) if (high - low).abs() <= energy.tolerance() => 0.0,
            (Some((low, _)), Some((high, _))) => match energy.energy(high) - energy.energy(low) {
                // At a high p both energies may overflow or vanish, and the levels still tell the sign.
                gap if gap.is_nan() || gap == 0.0 => f64::MIN_POSITIVE.copysign(high - low),
                gap => gap,
            },
        };
        GapEstimate { optimum, other, gap }
    }

    /// The standard deviation of the energy over random states.
    pub fn spread(&self, energy: &dyn Energy, monitor: Monitor) -> f64 {
        let values = energy.state_values().at(energy, &self.states, monitor);
        let (samples, random) = (values.iter().take(self.random_states), &mut Random::new(0, 1));
        let energies: Vec<f64> = samples.map(|values| energy.energy_with_slacks(values, random)).collect();
        let mean = energies.iter().sum::<f64>() / SAMPLES as f64;
        energies.iter().fold(0.0, |length, energy| libm::hypot(length, energy - mean)) / (SAMPLES as f64).sqrt()
    }

    /// Adds the low states that heuristic searches find: from the lowest optimum, and unless it is brief from the lowest other
    /// state too.
    pub fn search_heuristically(&mut self, energy: &dyn Energy, effort: SearchEffort, monitor: Monitor) -> Result<()> {
        let GapEstimate { optimum, other, .. } = self.gap(energy, monitor);
        let is_brief = effort == SearchEffort::Brief;
        let starts = if is_brief { vec![optimum.or(other)] } else { vec![optimum, other] };
        for (index, (_, place)) in starts.iter().flatten().enumerate() {
            let steps = is_brief.then_some(BRIEF_STEPS * self.variables());
            let found =
                energy.heuristic_search(Some(&self.states[*place]), steps, monitor.step(index, starts.len()))?;
            let scores: Vec<Option<Score>> = found.iter().map(|bits| self.score(bits)).collect();
            let best = scores.iter().zip(&found).filter_map(|(score, bits)| Some((score.as_ref()?.value, bits)));
            best.min_by(|a, b| a.0.total_cmp(&b.0)).into_iter().for_each(|(_, bits)| self.add(bits.clone()));
            let mut room = [if effort == SearchEffort::KeepAll { usize::MAX } else { KEPT }; 2];
            for (bits, score) in found.into_iter().zip(scores) {
                let room = &mut room[usize::from(self.reference.is_optimum(score))];
                if *room > 0 {
                    *room -= 1;
                    self.add(bits);
                }
            }
        }
        Ok(())
    }

    /// Adds the lowest state that is no optimum, and the lowest optimum unless its energy is more than `window` above that.
    /// Returns the ground state.
    pub fn search_exactly(
        &mut self,
        energy: &dyn Energy,
        window: f64,
        monitor: Monitor,
    ) -> std::result::Result<Bits, Stopped> {
        let n = self.variables();
        if self.reference.proof == Err(Stopped::TooLarge) || n > limits::EXACT_VARIABLES {
            return Err(Stopped::TooLarge);
        }
        // The search leaves out mirror images, which tie in the objectives but need not be feasible alike.
        let checks_image =
            energy.objectives().is_some_and(Objectives::is_mirrored) && !self.problem.constraints().is_empty();
        let by_maximum = energy.objectives().map(|objectives| self.reference.maximum_test(&self.problem, objectives));
        let scoring_steps = energy.coefficients();
        let is_optimum = |maximum: Option<f64>, index: u32| {
            by_maximum.as_ref().zip(maximum).and_then(|(test, maximum)| test(maximum)).unwrap_or_else(|| {
                monitor.spend(scoring_steps);
                let is_optimum = |bits: &Bits| self.reference.is_optimum(self.score(bits));
                let bits = Bits::from_index(index, n);
                is_optimum(&bits) && (!checks_image || is_optimum(&bits.flipped()))
            })
        };
        let known_other = self.gap(energy, monitor).other.map_or(f64::INFINITY, |(level, _)| level);
        let problem_qubits = self.problem.used_variables().fold(0, |mask, k| mask | 1 << k);
        let found =
            energy.exact_search(GapQuery { is_optimum: &is_optimum, known_other, window, problem_qubits }, monitor)?;
        for bits in found.optimum.into_iter().chain(found.other).map(|index| Bits::from_index(index, n)) {
            if checks_image {
                self.add(bits.flipped());
            }
            self.add(bits);
        }
        Ok(Bits::from_index(found.ground, n))
    }

    /// The verdict on an energy itself, with no rounding.
    pub fn verdict(&self, energy: &dyn Energy, searched: &Searched, monitor: Monitor) -> Verdict {
        let estimate = self.gap(energy, monitor);
        let lowest_other = estimate.other.filter(|_| estimate.gap <= 0.0).map(|(_, place)| &self.states[place]);
        self.conclude(lowest_other.map(|bits| (bits, estimate.gap == 0.0)), matches!(searched, Searched::Exactly(_)))
    }

    /// `lowest_other` is a state that is no optimum and has none below it, with whether one ties with it. `is_exact` says
    /// whether all states were searched for that.
    pub fn conclude(&self, lowest_other: Option<(&Bits, bool)>, is_exact: bool) -> Verdict {
        let (problem, reference) = (&self.problem, &self.reference);
        match (reference.score(), reference.proof) {
            (None, Ok(())) => return Verdict::Infeasible,
            (None, Err(_)) if !is_exact => return Verdict::Unproven(Unproven::NoFeasibleState),
            _ => {}
        }
        let Some((bits, is_tie)) = lowest_other else {
            return match reference.proof {
                Ok(()) if is_exact => Verdict::Right,
                Ok(()) if self.variables() > limits::EXACT_VARIABLES => Verdict::Unproven(Unproven::TooLarge),
                Ok(()) => Verdict::Unproven(Unproven::OutOfBudget),
                Err(stopped) => Verdict::Unproven(stopped.into()),
            };
        };
        let bits = self.problem_state(bits);
        // Only its T was too low, which is no fault on the problem's qubits.
        if reference.is_optimum(problem.score(&bits)) {
            return Verdict::Unproven(Unproven::Precision);
        }
        let in_own_sense = |score: Score| problem.sense().sign() * score.value + 0.0;
        let counterexample = Counterexample {
            value: in_own_sense(problem.worst(&bits)),
            violated: problem.violated(&bits).into_iter().map(|k| problem.constraints()[k].display_name(k)).collect(),
            best_value: reference.score().map(in_own_sense),
            is_best_proven: reference.is_proven(),
            is_tie,
            bits,
        };
        if is_exact { Verdict::Wrong(counterexample) } else { Verdict::Refuted(counterexample) }
    }
}
