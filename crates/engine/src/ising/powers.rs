//! A sum of powers of shifted functions, before it is multiplied out.

use super::{Ising, Objectives};
use crate::base::math::power;
use crate::problem::{Bits, Function};
use serde::{Deserialize, Serialize};

/// `Σ_m (h_m + shift)^p`.
#[derive(Clone, Copy)]
pub struct SumOfPowers<'a> {
    pub objectives: &'a Objectives,
    pub shift: f64,
    /// Whether it is known that no `h_m + shift` is below zero anywhere.
    pub non_negative: bool,
    pub p: u32,
}

impl<'a> SumOfPowers<'a> {
    pub fn new(objectives: &'a Objectives, shift: &Shift, p: u32) -> Self {
        Self { objectives, shift: shift.value, non_negative: shift.validity == ProvenPowers::EveryP, p }
    }

    pub fn unexpanded(&self) -> UnexpandedSum {
        let all = self.objectives.all();
        let size = all.iter().map(|h| power(self.span(h), self.p)).sum();
        if self.p == 1 {
            let mut base = Ising::weighted_sum(all.iter().map(|h| (h, 1.0)));
            base.constant += all.len() as f64 * self.shift;
            return UnexpandedSum { base, functions: Vec::new(), p: 1, size };
        }
        let functions = all.iter().map(|h| h.function().affine(self.shift, 1.0)).collect();
        UnexpandedSum { base: Ising::builder(self.objectives.variables()).finish(), functions, p: self.p, size }
    }

    /// No value of the shifted objective is larger than this in size.
    pub fn span(&self, objective: &Ising) -> f64 {
        (objective.constant + self.shift).abs() + objective.l1_norm()
    }
}

/// `base + Σ function^p`: any Hamiltonian, before it is multiplied out.
#[derive(Clone)]
pub struct UnexpandedSum {
    pub base: Ising,
    pub functions: Vec<Function>,
    pub p: u32,
    /// The sum of the sizes of all that is added up for it, which bounds its rounding.
    pub size: f64,
}

impl UnexpandedSum {
    pub fn of(base: Ising) -> Self {
        Self { size: base.size(), base, functions: Vec::new(), p: 1 }
    }

    pub fn value(&self, bits: &Bits) -> f64 {
        self.base.value(bits)
            + self.functions.iter().map(|function| power(function.at_spins(bits), self.p)).sum::<f64>()
    }
}

/// A shift, with what is known about Theorem 1 under it.
#[derive(Clone, Copy, Debug)]
pub struct Shift {
    pub value: f64,
    pub validity: ProvenPowers,
    /// For a number that leaves an objective negative, or may do so.
    pub shortfall: Option<ShiftTooLow>,
}

/// The p at which Theorem 1 is known to hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ProvenPowers {
    /// No objective is negative.
    EveryP,
    /// At an optimum, no objective is further below zero than the largest is above it.
    EvenP,
    NoP,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShiftTooLow {
    /// A negative value that a shifted objective takes; `None` if none was found, but none is ruled out either.
    pub lowest: Option<f64>,
    /// A shift that leaves no objective negative.
    pub enough: f64,
}

impl Shift {
    pub fn new(value: f64, validity: ProvenPowers) -> Self {
        Self { value, validity, shortfall: None }
    }

    pub fn non_negative(value: f64) -> Self {
        Self::new(value, ProvenPowers::EveryP)
    }

    /// Theorem 1 holds at the multiples of this.
    pub fn valid_step(&self) -> Option<u32> {
        match self.validity {
            ProvenPowers::EveryP => Some(1),
            ProvenPowers::EvenP => Some(2),
            ProvenPowers::NoP => None,
        }
    }

    pub fn is_valid_at(&self, p: u32) -> bool {
        self.validity == ProvenPowers::EveryP || (self.validity == ProvenPowers::EvenP && !needs_non_negative(p))
    }
}

/// An odd power of a negative objective would cancel the others.
pub fn needs_non_negative(p: u32) -> bool {
    p > 1 && p % 2 == 1
}
