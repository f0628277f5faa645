//! The Pareto front of a model in bits, whose objectives are all minimised and all have a size of about 1.

mod archive;
mod local_search;
mod seeds;

pub use archive::Archive;

use super::{BranchAndBound, LowerBounds, Visitor};
use crate::base::{Monitor, limits};
use crate::ising::Objectives;
use crate::problem::{Bits, Model};

/// The share of the budget that the exact search may take. If it does not finish, the local search gets the rest.
const EXACT_SHARE: f64 = 0.7;

/// The front that `seconds` of work find, and whether it is proven complete.
pub fn front<'a>(model: &'a Model, seconds: f64, monitor: Monitor) -> (Archive<'a>, bool) {
    let mut archive = Archive::new(model);
    let is_searchable =
        model.variables <= limits::EXACT_VARIABLES && model.functions().count() <= limits::EXACT_FUNCTIONS;
    let allowed =
        if model.variables <= limits::ALWAYS_CHECKED_VARIABLES { f64::INFINITY } else { EXACT_SHARE * seconds };
    let (is_exact, spent) = monitor
        .between(0.0, 0.5)
        .with_budget(allowed, |monitor| is_searchable && search_exactly(&mut archive, monitor));
    if !is_exact {
        monitor.between(0.5, 1.0).with_budget(seconds - spent, |monitor| local_search::run(&mut archive, monitor));
    }
    let is_complete = is_exact && !archive.has_overflowed;
    (archive, is_complete)
}

fn search_exactly(archive: &mut Archive, monitor: Monitor) -> bool {
    let (excesses, constraints): (Vec<_>, Vec<_>) = Objectives::excesses(archive.model).into_iter().unzip();
    let allowances = constraints.iter().map(|constraint| constraint.allowance()).collect();
    let functions = [Objectives::in_spins(archive.model), excesses].concat();
    BranchAndBound::over(&functions).run(&mut FrontVisitor { archive, allowances, monitor }, monitor).is_ok()
}

/// Its functions are the objectives, and then the amount by which each inequality is broken.
struct FrontVisitor<'a, 'b> {
    archive: &'a mut Archive<'b>,
    allowances: Vec<f64>,
    monitor: Monitor<'a>,
}

impl FrontVisitor<'_, '_> {
    fn may_be_new(&mut self, values: &[f64]) -> bool {
        let (objectives, excesses) = values.split_at(self.archive.model.objectives.len());
        let may_be_feasible = excesses.iter().zip(&self.allowances).all(|(excess, allowance)| excess <= allowance);
        let may_be_new = may_be_feasible && !self.archive.covers(objectives);
        self.monitor.spend(std::mem::take(&mut self.archive.work));
        may_be_new
    }
}

impl Visitor for FrontVisitor<'_, '_> {
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        self.may_be_new(lower_bounds.each)
    }

    fn visit(&mut self, values: &[f64], _mean: f64, index: u32) {
        if self.may_be_new(values) {
            self.archive.offer(Bits::from_index(index, self.archive.model.variables));
        }
    }
}
