//! Whether the terms in doubles still have the ground state of their sum of powers.

use crate::base::Monitor;
use crate::base::math::signed_power;
use crate::expand::{self, Method, Plan, walsh};
use crate::formulations::moqa::Powers;
use crate::formulations::{Options, Solver, Warning};
use crate::ising::{Objectives, Shift, SumOfPowers};
use crate::search::{BranchAndBound, LevelsVisitor, Measure, Stopped};
use crate::verify::{RoundingRisk, TABULATED_VARIABLES};

impl Powers {
    /// Whether an error of `bound` in each energy can move the ground state, where the size and the budget allow that search.
    pub fn rounding_risk(
        &self,
        bound: f64,
        is_tuned: bool,
        solver: &Solver,
        options: &Options,
        monitor: Monitor,
    ) -> Option<(RoundingRisk, Option<Warning>)> {
        let (n, p) = (self.form.objectives.variables(), self.parameters.p);
        // At a high p the search costs little beside the expansion itself.
        let is_cheap = solver.is_always_checked() || (n <= walsh::MAX_BITS + 1 && p > 6);
        let is_wanted =
            is_cheap || (is_tuned && n <= TABULATED_VARIABLES) || options.budget.is_some_and(|seconds| seconds > 0.0);
        if !is_wanted || solver.is_past_exact_search() {
            return None;
        }
        let monitor = if is_cheap && !is_tuned { monitor.unlimited() } else { monitor };
        let (check, merges_values) =
            (RoundingCheck::new(&self.form.objectives, self.shift), self.form.merges_values(self.shift.value));
        let margin = if merges_values { 0.0 } else { check.margin(p, monitor.between(0.0, 0.5)).ok()? };
        if bound < margin {
            return Some((RoundingRisk::Safe, None));
        }
        let safe_p = || check.largest_safe_p(p, options.method, options.max_terms, monitor.between(0.5, 1.0));
        Some((
            RoundingRisk::AtRisk,
            Some(Warning::Rounding { p, bound, margin, safe_p: (!merges_values).then(safe_p).flatten() }),
        ))
    }
}

pub struct RoundingCheck<'a> {
    objectives: &'a Objectives,
    shift: Shift,
    tree: BranchAndBound,
}

impl<'a> RoundingCheck<'a> {
    /// The objectives are within the size of the exact search.
    pub fn new(objectives: &'a Objectives, shift: Shift) -> Self {
        Self { objectives, shift, tree: BranchAndBound::of(objectives) }
    }

    /// Half the distance between the two lowest energies: a smaller error cannot swap them.
    pub fn margin(&self, p: u32, monitor: Monitor) -> Result<f64, Stopped> {
        let roots = LevelsVisitor::new(self.objectives, Measure::root(&self.shift, p)).run(&self.tree, monitor)?;
        Ok(match roots.next.is_finite() {
            true => (signed_power(roots.next, p) - signed_power(roots.lowest, p)) / 2.0,
            false => f64::INFINITY,
        })
    }

    /// The largest p below `risky` whose terms are safe, by bisection over real expansions.
    fn largest_safe_p(&self, risky: u32, method: Method, max_terms: u64, monitor: Monitor) -> Option<u32> {
        let is_safe = |p: u32| {
            let plan = Plan::new(self.objectives, p, method, max_terms).ok().filter(|_| !monitor.must_stop());
            let expansion = plan.and_then(|plan| {
                monitor.spend_seconds(plan.seconds);
                expand::expand(SumOfPowers::new(self.objectives, &self.shift, p), &plan, monitor.silent()).ok()
            });
            expansion
                .is_some_and(|found| self.margin(p, monitor.silent()).is_ok_and(|margin| found.rounding_bound < margin))
        };
        let (mut safe, mut unsafe_from) = (0, risky);
        while unsafe_from > safe + 1 {
            monitor.report(1.0 - f64::from((unsafe_from - safe).ilog2()) / f64::from(risky.ilog2()));
            let middle = (safe + unsafe_from) / 2;
            if is_safe(middle) { safe = middle } else { unsafe_from = middle }
        }
        // The gap narrows wherever two minima cross, so a risky p may lie just below safe ones.
        let above = (safe + 2..risky.min(safe + 5)).rev().find(|&p| is_safe(p));
        above.or((safe > 0).then_some(safe)).filter(|_| !monitor.must_stop())
    }
}
