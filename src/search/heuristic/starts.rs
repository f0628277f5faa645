//! Good states past the exact search, from which the tabu searches start.

use super::{anneal, feasible};
use crate::base::Monitor;
use crate::formulate::Objectives;
use crate::problem::{Bits, Problem};
use std::cell::OnceCell;
use std::rc::Rc;

/// Searches once, when it is first asked.
pub struct Starts {
    problem: Rc<Problem>,
    states: OnceCell<Vec<Bits>>,
}

impl Starts {
    pub fn of(problem: Rc<Problem>) -> Self {
        Self { problem, states: OnceCell::new() }
    }

    /// Feasible ones, or without constraints those with a low mean of the objectives. The best come first.
    pub fn states(&self, monitor: Monitor) -> &[Bits] {
        self.states.get_or_init(|| match self.problem.model().filter(|model| !model.constraints().is_empty()) {
            Some(model) => feasible::search(model, monitor),
            None if self.problem.many_parts().is_some() => Vec::new(),
            None => {
                let objectives = Objectives::unpenalised(&self.problem);
                anneal::low_states(&objectives.mean(), monitor).iter().map(|bits| objectives.canonical(bits)).collect()
            }
        })
    }
}
