//! A problem, with what has been worked out about it. No result depends on what is kept here.

use crate::base::{Cache, Monitor, Result, limits};
use crate::construct::{MinMaxForm, PreparedProblem};
use crate::formulate::anchored::Anchored;
use crate::formulate::prepare::Preparation;
use crate::formulate::relaxation::Relaxation;
use crate::formulate::{MoqaParameters, lower_bound};
use crate::problem::{Bits, Problem};
use crate::verify::{Reference, StatePool};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

/// The share of a budget that the exact search for the optimum may take.
const REFERENCE_SHARE: f64 = 0.4;
/// Up to here every search is so short that a check ignores the budget.
const ALWAYS_CHECKED_VARIABLES: usize = 16;

pub struct Instance {
    pub stated: Arc<Problem>,
    /// The same with a variable for each qubit.
    pub problem: Arc<Problem>,
    /// The size up to which searches are exact. It is 0 for a problem with too many functions.
    pub(super) exact_variables: usize,
    pub(super) always_checked_variables: usize,
    prepared: Cache<Option<Preparation>, PreparedProblem, 2>,
    /// By their preparation, and whether they are blind.
    forms: Cache<(Option<Preparation>, bool), Rc<MinMaxForm>, 2>,
    relaxation: Cache<(), Rc<Relaxation>, 1>,
    bound: Cache<(), Option<f64>, 1>,
    anchored: Cache<(), Rc<Anchored>, 1>,
    references: RefCell<Vec<MeteredReference>>,
    /// The minimum of `h_max` and the gap above it, by preparation and penalty. No p and no shift changes them.
    pub(super) lowest_maxima: Cache<(Option<Preparation>, f64), (Bits, f64), 2>,
    /// What the heuristics find past the exact search.
    pub(super) searched_pools: Cache<MoqaParameters, StatePool, 2>,
}

/// A reference with the seconds that its exact search was allowed, and those that it took in all.
struct MeteredReference {
    reference: Reference,
    allowed: f64,
    spent: f64,
}

/// The best feasible state that a call has come upon.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BestKnown {
    pub bits: Bits,
    /// As it is minimised.
    pub value: f64,
    pub is_proven: bool,
}

impl BestKnown {
    pub(super) fn of(reference: &Reference) -> Option<Self> {
        let (score, bits) = reference.best.clone()?;
        Some(Self { bits, value: score.value, is_proven: reference.is_proven() })
    }
}

impl Instance {
    pub fn new(stated: impl Into<Arc<Problem>>) -> Self {
        let stated: Arc<Problem> = stated.into();
        let is_searchable = stated.model().is_none_or(|model| model.functions().count() <= limits::EXACT_FUNCTIONS);
        Self {
            problem: stated.in_bits().map_or_else(|| stated.clone(), Arc::new),
            stated,
            exact_variables: if is_searchable { limits::EXACT_VARIABLES } else { 0 },
            always_checked_variables: if is_searchable { ALWAYS_CHECKED_VARIABLES } else { 0 },
            prepared: Cache::default(),
            forms: Cache::default(),
            relaxation: Cache::default(),
            bound: Cache::default(),
            anchored: Cache::default(),
            references: RefCell::default(),
            lowest_maxima: Cache::default(),
            searched_pools: Cache::default(),
        }
    }

    pub fn prepared(&self, preparation: Option<Preparation>) -> Result<PreparedProblem> {
        self.prepared.get(&self.effective(preparation), || PreparedProblem::new(&self.problem, preparation))
    }

    /// No budget pays for a form, since it may be at hand already.
    pub fn form(&self, preparation: Option<Preparation>, monitor: Monitor) -> Result<Rc<MinMaxForm>> {
        self.kept_form(preparation, false, monitor)
    }

    /// No search chooses its penalty.
    pub fn blind_form(&self, preparation: Option<Preparation>, monitor: Monitor) -> Result<Rc<MinMaxForm>> {
        self.kept_form(preparation, true, monitor)
    }

    fn kept_form(&self, preparation: Option<Preparation>, is_blind: bool, monitor: Monitor) -> Result<Rc<MinMaxForm>> {
        self.forms.get(&(self.effective(preparation), is_blind), || {
            let (prepared, make) =
                (self.prepared(preparation)?, if is_blind { MinMaxForm::blind } else { MinMaxForm::new });
            let (form, _) = monitor.with_budget(f64::INFINITY, |monitor| make(prepared, monitor));
            monitor.check_cancelled().and(form).map(Rc::new)
        })
    }

    /// Its work is fixed, so no budget pays for it.
    pub fn relaxation(&self, monitor: Monitor) -> Result<Rc<Relaxation>> {
        self.relaxation.get(&(), || {
            let relaxation = Relaxation::solve(&self.problem, monitor);
            monitor.check_cancelled().map(|()| Rc::new(relaxation))
        })
    }

    /// Proven: no feasible state is below it, as the problem is minimised. There is none for an infeasible relaxation.
    pub fn bound(&self, monitor: Monitor) -> Result<Option<f64>> {
        self.bound.get(&(), || {
            let relaxation = self.relaxation(monitor.between(0.0, 0.3))?;
            let find = |monitor: Monitor| lower_bound::of_optimum(&self.problem, &relaxation, monitor);
            let (bound, _) = monitor.between(0.3, 1.0).with_budget(f64::INFINITY, find);
            monitor.check_cancelled().map(|()| bound)
        })
    }

    pub(super) fn anchored(&self, relaxation: &Relaxation) -> Result<Rc<Anchored>> {
        self.anchored.get(&(), || Ok(Rc::new(Anchored::new(relaxation))))
    }

    /// Without constraints there is nothing to prepare.
    pub(super) fn effective(&self, preparation: Option<Preparation>) -> Option<Preparation> {
        preparation.filter(|_| !self.problem.constraints().is_empty())
    }

    pub fn is_always_checked(&self) -> bool {
        self.problem.variables() <= self.always_checked_variables
    }

    pub fn is_past_exact_search(&self) -> bool {
        self.problem.variables() > self.exact_variables
    }

    /// The reference that a budget of `seconds` finds. The monitor pays the same for it whether or not it is at hand.
    pub fn reference(&self, seconds: f64, monitor: Monitor) -> Result<Reference> {
        let needs_no_budget = self.is_always_checked() || self.is_past_exact_search();
        let allowed = if needs_no_budget { f64::INFINITY } else { REFERENCE_SHARE * seconds };
        let is_same =
            |kept: &&MeteredReference| kept.allowed == allowed || (kept.reference.is_proven() && kept.spent < allowed);
        let kept = self.references.borrow().iter().find(is_same).map(|kept| (kept.reference.clone(), kept.spent));
        let (reference, spent) = match kept {
            Some(kept) => kept,
            None => {
                let relaxation = |monitor: Monitor| self.relaxation(monitor);
                let find =
                    |monitor: Monitor| Reference::find(&self.problem, self.exact_variables, &relaxation, monitor);
                let (reference, spent) = monitor.with_budget(allowed, find);
                let reference = monitor.check_cancelled().and(reference)?;
                self.references.borrow_mut().push(MeteredReference { reference: reference.clone(), allowed, spent });
                (reference, spent)
            }
        };
        monitor.spend_seconds(spent);
        Ok(reference)
    }
}
