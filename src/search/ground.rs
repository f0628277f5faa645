//! Whether the ground states of a term list are optima of the problem.

use super::trust::TABULATED_VARIABLES;
use super::{Budget, GroundGap, Judge, Measure};
use crate::base::Monitor;
use crate::base::math::{Magnitudes, ROUNDOFF, signed_power, smallest};
use crate::expand::{SumOfPowers, Terms, walsh};
use crate::problem::Bits;

#[derive(Clone, Debug, PartialEq)]
pub enum Ground {
    Optimal,
    /// A ground state that is no optimum, and whether one that is ties with it.
    Wrong {
        bits: Bits,
        is_tie: bool,
    },
}

/// A term list, and the sum of powers that it stands for.
pub struct Listed<'a> {
    pub powers: SumOfPowers<'a>,
    pub terms: &'a Terms,
    /// No energy is further from that sum.
    pub error: f64,
    pub is_thresholded: bool,
}

impl Listed<'_> {
    /// None where that is not proven within the budget.
    pub fn ground(&self, judge: &Judge, budget: &Budget, monitor: Monitor) -> Option<Ground> {
        let SumOfPowers { objectives, shift, non_negative, p } = self.powers;
        let fits_a_table = objectives.variables() <= TABULATED_VARIABLES;
        let by_table = || by_table(self.terms, |bits| judge.is_optimum(bits));
        // A threshold moves the energies too far for a search of the sum to say much.
        if self.is_thresholded && fits_a_table {
            return by_table();
        }
        let root = Measure::Root { shift, p, non_negative };
        let (tolerance, window) = (root.tolerance(objectives), 2.0 * self.error);
        let bits = |index| Bits::from_index(index, objectives.variables());
        let is_clear =
            |low: f64, high: f64| signed_power(high - tolerance, p) - signed_power(low + tolerance, p) > window;
        // Of two mirror images, only one may be wrong.
        let wrong = |index: u32, is_tie: bool| match judge.is_optimum(&bits(index)) {
            true => Ground::Wrong { bits: bits(index).flipped(), is_tie: true },
            false => Ground::Wrong { bits: bits(index), is_tie },
        };
        match judge.standing(objectives, root, window, budget, monitor) {
            Some(GroundGap { wrong: None, .. }) => Some(Ground::Optimal),
            Some(GroundGap { right: None, wrong: Some((_, index)) }) => Some(wrong(index, false)),
            Some(GroundGap { right: Some((right, _)), wrong: Some((value, index)) }) => match () {
                () if is_clear(right, value) => Some(Ground::Optimal),
                () if is_clear(value, right) => Some(wrong(index, false)),
                () if fits_a_table => by_table(),
                () => {
                    let is_exact_tie = right == value && !self.is_thresholded && !objectives.is_blurred(shift);
                    is_exact_tie.then(|| wrong(index, true))
                }
            },
            None => fits_a_table.then(by_table)?,
        }
    }
}

/// Energies that adding up the terms in doubles cannot tell apart are ties.
pub fn by_table(terms: &Terms, is_optimum: impl Fn(&Bits) -> bool) -> Option<Ground> {
    let (n, energies) = (terms.qubits(), walsh::energies(terms).ok()?);
    let total: f64 = terms.by_weight().map(|block| Magnitudes::of(block).total).sum();
    let limit = smallest(&energies) + (2 * n + 4) as f64 * ROUNDOFF * total;
    let lowest = (0..).zip(&energies).filter(|(_, energy)| **energy <= limit);
    let mut states = lowest.map(|(index, _)| Bits::from_index(index, n));
    let Some(bits) = states.clone().find(|bits| !is_optimum(bits)) else { return Some(Ground::Optimal) };
    Some(Ground::Wrong { bits, is_tie: states.any(|bits| is_optimum(&bits)) })
}
