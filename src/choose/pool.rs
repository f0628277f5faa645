//! The states that the choice has met. A few of them refute most Hamiltonians, so few need a search of their own.

use crate::base::Monitor;
use crate::formulate::Objectives;
use crate::problem::random::Random;
use crate::problem::{Bits, Problem, Score};
use crate::search::{Budget, Judge, Measure, Optima, tabu};

/// The first states are random, and show how widely a Hamiltonian's energies spread.
pub const SAMPLES: usize = 32;
/// Of the states that one tabu search returns.
const KEPT: usize = 8;
const SEARCHES: usize = 40;

/// What the choice is told of a problem's best states.
#[derive(Clone, Copy)]
pub enum Known<'a> {
    Proven(&'a Optima),
    /// Good ones, past the exact search.
    Found(&'a [Bits]),
}

pub struct Pool<'a> {
    problem: &'a Problem,
    budget: &'a Budget,
    /// An infeasible state has no score.
    pub states: Vec<(Bits, Option<Score>)>,
    /// Of the optimum, or past the exact search of the best state so far.
    pub best: Option<Score>,
    /// Whether `best` comes from an exact search.
    pub is_exact: bool,
    searches: usize,
    monitor: Monitor<'a>,
}

impl<'a> Pool<'a> {
    pub fn new(problem: &'a Problem, known: Known, budget: &'a Budget, monitor: Monitor<'a>) -> Self {
        let mut random = Random::new(0, 0);
        let sample = |_| Bits((0..problem.variables()).map(|_| random.below(2) == 1).collect());
        let samples: Vec<Bits> = (0..SAMPLES).map(sample).collect();
        let (best, given, is_exact) = match known {
            Known::Proven(optimum) => (optimum.best, &optimum.states[..], true),
            Known::Found(states) => (None, states, false),
        };
        let mut pool = Self { problem, budget, states: Vec::new(), best, is_exact, searches: 0, monitor };
        samples.into_iter().chain(given.iter().cloned()).for_each(|bits| pool.push(bits));
        pool
    }

    fn push(&mut self, bits: Bits) {
        let score = self.problem.score(&bits);
        if score.is_some_and(|score| self.best.is_none_or(|best| score.beats(best))) {
            self.best = score;
        }
        self.states.push((bits, score));
    }

    fn add(&mut self, bits: Bits) {
        if self.states.iter().all(|(known, _)| *known != bits) {
            self.push(bits);
        }
    }

    pub fn is_optimum(&self, score: Option<Score>) -> bool {
        self.best.zip(score).is_some_and(|(best, score)| !best.beats(score))
    }

    pub fn has_constraints(&self) -> bool {
        !self.problem.constraints().is_empty()
    }

    pub fn can_prove(&self) -> bool {
        self.is_exact && !self.budget.is_spent()
    }

    /// A search that proves nothing is long, so only so many are run.
    pub fn is_weary(&self) -> bool {
        !self.can_prove() && self.searches >= SEARCHES
    }

    /// Whether exact searches have been so quick that a few more will not be felt.
    pub fn has_leisure(&self) -> bool {
        self.can_prove() && self.budget.seconds_spent() < 0.05
    }

    /// Nobody knows how many searches will be needed, so each takes a share of what is left.
    fn next_search(&mut self) -> Monitor<'a> {
        let share = |searches: usize| searches as f64 / (searches as f64 + 8.0);
        self.searches += 1;
        self.monitor.between(share(self.searches - 1), share(self.searches))
    }

    /// Adds the low states that a tabu search finds. It is brief where an exact search can follow.
    pub fn probe(&mut self, objectives: &Objectives, measure: Measure) {
        let start = self.states.iter().find(|(_, score)| self.is_optimum(*score)).map(|(bits, _)| bits.clone());
        let found = match objectives.variables() {
            n if self.can_prove() => tabu::search_for(12 * n, objectives, measure, start.as_ref(), Monitor::NONE),
            _ => tabu::search(objectives, measure, start.as_ref(), self.next_search()),
        };
        let (optimal, others): (Vec<Bits>, Vec<Bits>) =
            found.into_iter().map(|(_, bits)| bits).partition(|bits| self.is_optimum(self.problem.score(bits)));
        let best = optimal
            .iter()
            .filter_map(|bits| Some((self.problem.score(bits)?.value, bits)))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let kept =
            best.map(|(_, bits)| bits).into_iter().chain(optimal.iter().take(KEPT)).chain(others.iter().take(KEPT));
        kept.cloned().collect::<Vec<_>>().into_iter().for_each(|bits| self.add(bits));
    }

    /// Adds the lowest wrong state of all, and the lowest optimum if that is below it. Says whether it could.
    pub fn prove(&mut self, objectives: &Objectives, measure: Measure) -> bool {
        let n = objectives.variables();
        if !self.can_prove() {
            return false;
        }
        let judge = Judge::new(self.problem, self.best, objectives);
        let Some(standing) = judge.standing(objectives, measure, 0.0, self.budget, self.next_search()) else {
            return false;
        };
        for (_, index) in standing.right.into_iter().chain(standing.wrong) {
            let bits = Bits::from_index(index, n);
            if objectives.is_mirrored() && self.has_constraints() {
                self.add(bits.flipped());
            }
            self.add(bits);
        }
        true
    }
}
