//! A problem as its author states it, with its optimum and its formulations.

use super::formulation::Formulation;
use super::hamiltonian::TermOptions;
use super::recent::Recent;
use crate::base::options::Options;
use crate::base::{Progress, Result};
use crate::choose::rival::{self, Rival};
use crate::choose::{self, Chosen, Finding, Known, Room, Setting, Wish};
use crate::formulate::Objectives;
use crate::formulate::prepare::{Preparation, Prepared};
use crate::formulate::usual::{LinearModel, Scheme};
use crate::problem::Problem;
use crate::search::{Budget, Podium, Ranking, Starts};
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
    rivals: Recent<Scheme, Rc<Rival>, 2>,
    optimum: OnceCell<Podium>,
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
    pub setting: Setting,
    pub chosen: Option<Chosen>,
}

impl From<Setting> for Decision {
    fn from(setting: Setting) -> Self {
        Self { setting, chosen: None }
    }
}

impl Decision {
    pub(super) fn shift_rule(&self, objectives: &Objectives) -> String {
        let is_chosen = self.chosen.is_some_and(|chosen| chosen.wish.shift.given().is_none());
        if is_chosen { "auto" } else { self.setting.shift.on(objectives, self.setting.p).name() }.into()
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
    pub(super) fn optimum(&self, budget: &Budget, progress: Progress) -> Option<&Podium> {
        self.optimum.get().or_else(|| {
            let found = Podium::find(&self.problem, Ranking::Feasible, budget, progress)?;
            Some(self.optimum.get_or_init(|| found))
        })
    }

    pub fn choose(&self, wish: Wish, options: &TermOptions, progress: Progress) -> Result<Chosen> {
        wish.check()?;
        let (budget, room) =
            (Budget::of_seconds(PATIENT_SECONDS), Room { method: options.method, max_terms: options.max_terms });
        let known = self.known(&budget, progress.between(0.0, 0.1));
        choose::choose(&self.problem, wish, room, known, &budget, progress.between(0.1, 1.0))
    }

    fn known(&self, budget: &Budget, progress: Progress) -> Known<'_> {
        let optimum = self.optimum(budget, progress);
        optimum.map_or_else(|| Known::Found(self.starts.states(progress.between(0.5, 1.0))), Known::Proven)
    }

    /// A usual formulation with its penalties tuned, or why it does not apply.
    pub(super) fn rival(&self, scheme: Scheme, progress: Progress) -> Result<Rc<Rival>> {
        self.rivals.get(&scheme, || {
            let (model, budget) = (LinearModel::new(&self.problem, scheme)?, Budget::of_seconds(PATIENT_SECONDS));
            let known = self.known(&budget, progress.between(0.0, 0.1));
            rival::tune(&self.problem, model, scheme, known, &budget, progress.between(0.1, 1.0)).map(Rc::new)
        })
    }

    /// Chooses only if the wish leaves something open. A usual formulation has no use for it.
    pub fn decide(&self, wish: Wish, options: &TermOptions, progress: Progress) -> Result<Decision> {
        if let Some(setting) = (options.formulation != Scheme::Moqa).then_some(Setting::plain(1)).or(wish.setting()) {
            return Ok(setting.into());
        }
        self.choose(wish, options, progress).map(|chosen| Decision { setting: chosen.setting, chosen: Some(chosen) })
    }
}
