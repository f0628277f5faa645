//! Whether the terms in doubles still have the ground state of their sum of powers.

use crate::base::math::signed_power;
use crate::base::{Monitor, Named};
use crate::expand::{self, Method, Plan};
use crate::formulate::shift::Shift;
use crate::formulate::{Objectives, SumOfPowers};
use crate::search::{BranchAndBound, LevelsVisitor, Measure, Stopped};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

/// Whether rounding can move the ground state. It says nothing about the optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum RoundingRisk {
    Safe,
    AtRisk,
    Unchecked,
}

impl Named for RoundingRisk {
    const WHAT: &str = "ground state";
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
    pub fn largest_safe_p(&self, risky: u32, method: Method, max_terms: u64, monitor: Monitor) -> Option<u32> {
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
