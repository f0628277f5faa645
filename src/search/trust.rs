//! Whether a term list in doubles still holds the ground state of `h_(p)`.

use super::shift::Shift;
use super::{BranchAndBound, LevelsVisitor};
use crate::base::math::signed_power;
use crate::base::{Monitor, Named, Result, limits};
use crate::expand::{self, Method, Plan, SumOfPowers, Terms, walsh};
use crate::formulate::Objectives;
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum GroundState {
    Safe,
    AtRisk,
    Unchecked,
}

impl Named for GroundState {
    const WHAT: &str = "ground state";
}

/// Up to here the energies of a thresholded list are tabulated to see where its minimum is.
pub const TABULATED_VARIABLES: usize = 22;

pub struct Trust<'a> {
    objectives: &'a Objectives,
    shift: &'a Shift,
    search: BranchAndBound,
}

impl<'a> Trust<'a> {
    /// Whether the search for the gap costs little next to the expansion itself.
    pub fn is_cheap(variables: usize, p: u32) -> bool {
        variables <= 16 || (variables <= walsh::MAX_BITS + 1 && p > 6)
    }

    pub fn new(objectives: &'a Objectives, shift: &'a Shift) -> Option<Self> {
        (objectives.variables() <= limits::EXACT_VARIABLES).then(|| Self {
            objectives,
            shift,
            search: BranchAndBound::of(objectives),
        })
    }

    /// Half the distance between the two lowest levels of `h_(p)`: a smaller error cannot swap them.
    pub fn margin(&self, p: u32, monitor: Monitor) -> f64 {
        if self.objectives.is_blurred(self.shift.value) {
            return 0.0;
        }
        let roots = LevelsVisitor::find(&self.search, self.objectives, self.shift.root(p), monitor);
        if roots.next.is_finite() {
            (signed_power(roots.next, p) - signed_power(roots.lowest, p)) / 2.0
        } else {
            f64::INFINITY
        }
    }

    /// The largest p below `risky` whose list is safe, by bisection over real expansions.
    pub fn largest_safe_p(&self, risky: u32, method: Method, max_terms: u64, monitor: Monitor) -> Option<u32> {
        let is_safe = |p: u32| {
            let powers = SumOfPowers {
                objectives: self.objectives,
                shift: self.shift.value,
                non_negative: self.shift.is_non_negative(),
                p,
            };
            let plan = Plan::new(self.objectives, p, method, max_terms);
            let expansion = plan.and_then(|plan| expand::expand(powers, &plan, Monitor::NONE));
            expansion.is_ok_and(|expansion| expansion.rounding_bound < self.margin(p, Monitor::NONE))
        };
        let (mut safe, mut unsafe_from) = (0, risky);
        while unsafe_from > safe + 1 {
            monitor.report(1.0 - f64::from((unsafe_from - safe).ilog2()) / f64::from(risky.ilog2()));
            let middle = (safe + unsafe_from) / 2;
            if is_safe(middle) { safe = middle } else { unsafe_from = middle }
        }
        // The gap narrows wherever two minima cross, so a risky p may lie just below safe ones.
        let above = (safe + 2..risky.min(safe + 5)).rev().find(|&p| is_safe(p));
        above.or((safe > 0).then_some(safe))
    }

    /// Whether every lowest state of `terms` is a minimum of `h_(p)`.
    pub fn keeps_minimum(&self, terms: &Terms, p: u32, monitor: Monitor) -> Result<bool> {
        let root = self.shift.root(p);
        let limit =
            LevelsVisitor::find(&self.search, self.objectives, root, monitor).lowest + root.tolerance(self.objectives);
        let energies = walsh::energies(terms)?;
        let lowest = crate::base::math::smallest(&energies) + 4.0 * f64::EPSILON * terms.largest();
        let mut states = (0..).zip(&energies).filter(|state| *state.1 <= lowest);
        let bits = |index| crate::problem::Bits::from_index(index, terms.qubits());
        Ok(states.all(|(index, _)| root.of(&self.objectives.values(&bits(index))) <= limit))
    }
}
