//! The best that is known of a problem, and the one rule for what ties with it.

use crate::base::Monitor;
use crate::ising::Objectives;
use crate::problem::{Bits, Problem, Score};
use crate::relaxation::Relaxation;
use crate::search::{self, ConstraintHandling, Optima, Stopped};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Reference {
    /// `None` while no feasible state is known.
    pub best: Option<(Score, Bits)>,
    /// `Ok` if an exact search has shown that no state is better.
    pub proof: Result<(), Stopped>,
    /// What its search found: states that tie for the optimum, or good ones.
    pub states: Vec<Bits>,
}

impl Reference {
    /// Searches exactly while the size and the budget allow, and otherwise heuristically.
    pub fn find(
        problem: &Problem,
        exact_variables: usize,
        relaxation: &dyn Fn(Monitor) -> crate::base::Result<Rc<Relaxation>>,
        monitor: Monitor,
    ) -> crate::base::Result<Self> {
        let optima = match problem.variables() <= exact_variables {
            true => Optima::find(problem, ConstraintHandling::Feasible, monitor),
            false => Err(Stopped::TooLarge),
        };
        let (proof, states) = match optima {
            Ok(optima) => (Ok(()), optima.states),
            Err(stopped) => (
                Err(stopped),
                match problem.model().filter(|model| !model.constraints().is_empty()) {
                    Some(model) => {
                        search::feasible_states(model, &*relaxation(monitor.between(0.0, 0.2))?, monitor.unlimited())
                    }
                    None => search::low_states(problem, monitor.unlimited()),
                },
            ),
        };
        let scored = states.iter().filter_map(|bits| Some((problem.score(bits)?, bits.clone())));
        Ok(Self { best: scored.min_by(|a, b| a.0.value.total_cmp(&b.0.value)), proof, states })
    }

    /// For a problem that is proven to have no feasible state.
    pub const INFEASIBLE: Self = Self { best: None, proof: Ok(()), states: Vec::new() };

    pub fn is_proven(&self) -> bool {
        self.proof.is_ok()
    }

    pub fn score(&self) -> Option<Score> {
        self.best.as_ref().map(|best| best.0)
    }

    pub fn state(&self) -> Option<&Bits> {
        self.best.as_ref().map(|best| &best.1)
    }

    /// The tie rule: a state counts as an optimum if it is feasible, and the best one does not beat it.
    pub fn is_optimum(&self, score: Option<Score>) -> bool {
        self.score().zip(score).is_some_and(|(best, score)| !best.beats(score))
    }

    /// Applies the tie rule by a state's `h_max` alone, which is far quicker. It gives `None` where that leaves a doubt.
    pub fn maximum_test(&self, problem: &Problem, objectives: &Objectives) -> impl Fn(f64) -> Option<bool> + use<> {
        let limit = self.score().map_or(f64::NEG_INFINITY, |best| best.value + objectives.tolerance());
        let is_enough = problem.constraints().is_empty() && !objectives.is_coarse(problem.finest_step(0.0));
        move |maximum| if maximum > limit { Some(false) } else { is_enough.then_some(true) }
    }

    /// Keeps a state if it is the best so far.
    pub fn offer(&mut self, score: Option<Score>, bits: &Bits) {
        if let Some(score) = score.filter(|score| self.score().is_none_or(|best| score.beats(best))) {
            self.best = Some((score, bits.clone()));
        }
    }
}

/// The best feasible state that a call has come upon.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BestKnown {
    pub bits: Bits,
    /// The state's value, with the sign in which it is minimised.
    pub value: f64,
    pub is_proven: bool,
}

impl BestKnown {
    pub(crate) fn of(reference: &Reference) -> Option<Self> {
        let (score, bits) = reference.best.clone()?;
        Some(Self { bits, value: score.value, is_proven: reference.is_proven() })
    }
}
