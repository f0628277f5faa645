//! A problem with its relaxation and its bound. It offers no search, so it is all that a blind formulation gets.

use crate::base::{Cache, Monitor, Result};
use crate::problem::Problem;
use crate::relaxation::{Relaxation, lower_bound};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use std::any::Any;

pub struct Instance {
    pub stated: Arc<Problem>,
    /// The stated problem with a variable for each qubit.
    pub problem: Arc<Problem>,
    relaxation: Cache<(), Rc<Relaxation>, 1>,
    bound: Cache<(), Option<f64>, 1>,
    caches: RefCell<Vec<Rc<dyn Any>>>,
}

impl Instance {
    pub fn new(stated: Arc<Problem>) -> Self {
        let problem = stated.in_bits().map_or_else(|| stated.clone(), Arc::new);
        Self { stated, problem, relaxation: Cache::default(), bound: Cache::default(), caches: RefCell::default() }
    }

    /// The cache of type `T`, in which a formulation keeps what is costly to make. No result depends on it.
    pub fn cache<T: Any + Default>(&self) -> Rc<T> {
        let known = self.caches.borrow().iter().find_map(|cache| cache.clone().downcast().ok());
        known.unwrap_or_else(|| {
            let cache = Rc::<T>::default();
            self.caches.borrow_mut().push(cache.clone());
            cache
        })
    }

    /// The relaxation takes a fixed amount of work, so it is not charged to any budget.
    pub fn relaxation(&self, monitor: Monitor) -> Result<Rc<Relaxation>> {
        self.relaxation.get(&(), || {
            let relaxation = Relaxation::solve(&self.problem, monitor);
            monitor.check_cancelled().map(|()| Rc::new(relaxation))
        })
    }

    /// Proven: no feasible state is below it, as the problem is minimised. There is none for an infeasible relaxation.
    /// That of a core holds for its whole problem.
    pub fn bound(&self, monitor: Monitor) -> Result<Option<f64>> {
        if let Some(core) = self.problem.core() {
            return Ok(Some(self.problem.sense().sign() * core.whole_bound));
        }
        self.bound.get(&(), || {
            let relaxation = self.relaxation(monitor.between(0.0, 0.3))?;
            let find = |monitor: Monitor| lower_bound::of_optimum(&self.problem, &relaxation, monitor);
            let (bound, _) = monitor.between(0.3, 1.0).with_budget(f64::INFINITY, find);
            monitor.check_cancelled().map(|()| bound)
        })
    }
}
