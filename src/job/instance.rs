//! A problem as its author states it, with its optimum and its formulations.

use super::formulation::Formulation;
use super::hamiltonian::TermOptions;
use super::recent::Recent;
use crate::base::options::Configurable;
use crate::base::{Monitor, Result};
use crate::choose::rival::{self, Rival};
use crate::choose::{self, Chosen, Finding, Known, MoqaParameters, Room, Wish};
use crate::formulate::Objectives;
use crate::formulate::baseline::{FormulationKind, LinearModel};
use crate::formulate::prepare::{Preparation, Prepared};
use crate::problem::Problem;
use crate::search::{Budget, Optima, Ranking, Starts};
use std::cell::OnceCell;
use std::rc::Rc;

/// The exact searches of one choice or one check may take this long, by estimate.
const PATIENT_SECONDS: f64 = 60.0;

pub struct Instance {
    pub stated: Rc<Problem>,
    /// The same with a variable for each qubit.
    pub problem: Rc<Problem>,
    pub(super) starts: Rc<Starts>,
    formulations: Recent<Option<Preparation>, Rc<Formulation>, 2>,
    rivals: Recent<FormulationKind, Rc<Rival>, 2>,
    optimum: OnceCell<Optima>,
}

/// How long the exact search may take to find out whether a term list is right.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// Only as long as a small problem needs.
    Least,
    Second,
    Patient,
}

impl Effort {
    pub(super) fn budget(self, variables: usize) -> Option<Budget> {
        match self {
            _ if variables <= 16 => Some(Budget::endless()),
            Self::Least => None,
            Self::Second => Some(Budget::of_seconds(1.5)),
            Self::Patient => Some(Budget::of_seconds(PATIENT_SECONDS)),
        }
    }
}

/// A setting, and the automatic choice that led to it if there was one.
#[derive(Clone, Copy)]
pub struct Decision {
    pub parameters: MoqaParameters,
    pub chosen: Option<Chosen>,
}

impl From<MoqaParameters> for Decision {
    fn from(parameters: MoqaParameters) -> Self {
        Self { parameters, chosen: None }
    }
}

impl Decision {
    pub(super) fn shift_rule(&self, objectives: &Objectives) -> String {
        let is_chosen = self.chosen.is_some_and(|chosen| chosen.wish.shift.given().is_none());
        if is_chosen { "auto" } else { self.parameters.shift.on(objectives, self.parameters.p).name() }.into()
    }

    /// A search that the choice has finished can be finished again.
    pub(super) fn effort(&self, otherwise: Effort) -> Effort {
        match self.chosen.map(|chosen| chosen.finding) {
            Some(Finding::Right | Finding::Infeasible) => Effort::Patient,
            Some(_) => Effort::Second,
            None => otherwise,
        }
    }
}

impl Instance {
    pub fn new(stated: Problem) -> Self {
        let stated = Rc::new(stated);
        let problem = stated.in_bits().map_or_else(|| stated.clone(), Rc::new);
        let starts = Rc::new(Starts::of(problem.clone()));
        Self {
            stated,
            problem,
            starts,
            formulations: Recent::default(),
            rivals: Recent::default(),
            optimum: OnceCell::new(),
        }
    }

    pub fn formulation(&self, preparation: Option<Preparation>) -> Result<Rc<Formulation>> {
        let preparation = preparation.filter(|_| !self.problem.constraints().is_empty());
        self.formulations.get(&preparation, || {
            let prepared =
                preparation.map(|how| Prepared::new(&self.problem, how.squares).at(how.strength)).transpose()?;
            Ok(Rc::new(Formulation::new(prepared.map_or_else(|| self.problem.clone(), Rc::new), self.starts.clone())))
        })
    }

    /// None past the exact search, or the budget.
    pub(super) fn optimum(&self, budget: &Budget, monitor: Monitor) -> Option<&Optima> {
        self.optimum.get().or_else(|| {
            let found = Optima::find(&self.problem, Ranking::Feasible, budget, monitor)?;
            Some(self.optimum.get_or_init(|| found))
        })
    }

    pub fn choose(&self, wish: Wish, options: &TermOptions, monitor: Monitor) -> Result<Chosen> {
        wish.check()?;
        let (budget, room) =
            (Budget::of_seconds(PATIENT_SECONDS), Room { method: options.method, max_terms: options.max_terms });
        let known = self.known(&budget, monitor.between(0.0, 0.1));
        choose::choose(&self.problem, wish, room, known, &budget, monitor.between(0.1, 1.0))
    }

    fn known(&self, budget: &Budget, monitor: Monitor) -> Known<'_> {
        let optimum = self.optimum(budget, monitor);
        optimum.map_or_else(|| Known::Found(self.starts.states(monitor.between(0.5, 1.0))), Known::Proven)
    }

    /// A usual formulation with its penalties tuned, or why it does not apply.
    pub(super) fn rival(&self, kind: FormulationKind, monitor: Monitor) -> Result<Rc<Rival>> {
        self.rivals.get(&kind, || {
            let (model, budget) = (LinearModel::new(&self.problem, kind)?, Budget::of_seconds(PATIENT_SECONDS));
            let known = self.known(&budget, monitor.between(0.0, 0.1));
            rival::tune(&self.problem, model, kind, known, &budget, monitor.between(0.1, 1.0)).map(Rc::new)
        })
    }

    /// Chooses only if the wish leaves something open. A usual formulation has no use for it.
    pub fn decide(&self, wish: Wish, options: &TermOptions, monitor: Monitor) -> Result<Decision> {
        if let Some(parameters) =
            (options.formulation != FormulationKind::Moqa).then_some(MoqaParameters::plain(1)).or(wish.parameters())
        {
            return Ok(parameters.into());
        }
        self.choose(wish, options, monitor)
            .map(|chosen| Decision { parameters: chosen.parameters, chosen: Some(chosen) })
    }
}
