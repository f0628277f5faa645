//! The searches for a problem's own optimum. Only a formulation that may use the answer gets them.

use crate::base::{Cache, Monitor, Result, limits};
use crate::formulations::Instance;
use crate::problem::Derivation;
use crate::trade_off::always_worst;
use crate::verify::{Epigraph, Reference, StatePool};
use std::cell::RefCell;

/// The share of a budget that the exact search for the optimum may take.
const REFERENCE_SHARE: f64 = 0.4;
/// The share that tuning may take. The rest is for the check.
const TUNING_SHARE: f64 = 0.85;

pub struct Solver {
    pub instance: Instance,
    /// The size up to which searches are exact. It is 0 for a problem with too many functions.
    pub exact_variables: usize,
    pub always_checked_variables: usize,
    references: RefCell<Vec<MeteredReference>>,
    always_worst: Cache<(), Option<String>, 1>,
}

/// A reference with the seconds that its exact search was allowed, and those that it took in all.
struct MeteredReference {
    reference: Reference,
    allowed: f64,
    spent: f64,
}

impl Solver {
    pub fn new(instance: Instance) -> Self {
        let is_searchable =
            instance.problem.model().is_none_or(|model| model.functions().count() <= limits::EXACT_FUNCTIONS);
        let [exact_variables, always_checked_variables] =
            if is_searchable { [limits::EXACT_VARIABLES, limits::ALWAYS_CHECKED_VARIABLES] } else { [0; 2] };
        Self {
            instance,
            exact_variables,
            always_checked_variables,
            references: RefCell::default(),
            always_worst: Cache::default(),
        }
    }

    pub fn is_always_checked(&self) -> bool {
        self.instance.problem.variables() <= self.always_checked_variables
    }

    pub fn is_past_exact_search(&self) -> bool {
        self.instance.problem.variables() > self.exact_variables
    }

    /// The name of an objective that leaves the others no effect. Weights, and a core's few variables, excuse that.
    pub fn always_worst(&self, monitor: Monitor) -> Result<Option<String>> {
        self.always_worst.get(&(), || {
            let model = self.instance.problem.model().filter(|model| model.derivation == Derivation::default());
            let found = model.and_then(|model| {
                Some(
                    model.objective_name(monitor.with_budget(f64::INFINITY, |monitor| always_worst(model, monitor)).0?),
                )
            });
            monitor.check_cancelled().map(|()| found)
        })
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
                let relaxation = |monitor: Monitor| self.instance.relaxation(monitor);
                let find = |monitor: Monitor| {
                    Reference::find(&self.instance.problem, self.exact_variables, &relaxation, monitor)
                };
                let (reference, spent) = monitor.with_budget(allowed, find);
                let reference = monitor.check_cancelled().and(reference)?;
                self.references.borrow_mut().push(MeteredReference { reference: reference.clone(), allowed, spent });
                (reference, spent)
            }
        };
        monitor.spend_seconds(spent);
        Ok(reference)
    }

    /// The states that a budget of `seconds` finds before any formulation is searched.
    pub fn pool(&self, epigraph: Option<Epigraph>, seconds: f64, monitor: Monitor) -> Result<StatePool> {
        Ok(StatePool::new(self.instance.problem.clone(), epigraph, self.reference(seconds, monitor)?))
    }

    /// Runs `tune` within a budget of `seconds`. Returns what it found, the states that it met, and the seconds that it spent.
    pub fn tune<T>(
        &self,
        epigraph: Option<Epigraph>,
        seconds: f64,
        monitor: Monitor,
        tune: impl FnOnce(&mut StatePool, Monitor) -> Result<T>,
    ) -> Result<(T, StatePool, f64)> {
        let (tuned, spent) = monitor.with_budget(seconds, |monitor| {
            let mut pool =
                StatePool::for_tuning(self.instance.problem.clone(), epigraph, self.reference(seconds, monitor)?);
            tune(&mut pool, monitor.up_to(TUNING_SHARE)).map(|found| (found, pool))
        });
        tuned.map(|(found, pool)| (found, pool, spent))
    }
}
