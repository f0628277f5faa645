//! A formulation as plain data, and the sum of powers that it stands for.

use super::prepare::Preparation;
use super::shift::{ProvenPowers, Shift, ShiftRule};
use super::{Ising, Objectives};
use crate::base::Named;
use crate::base::math::power;
use crate::problem::Bits;
use crate::problem::Function;
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

/// A way to write a problem as one Hamiltonian.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum FormulationKind {
    /// The sum of the p-th powers of the objectives, on the problem's own qubits.
    Moqa,
    /// A QUBO that makes each inequality an equality, with a slack on extra qubits.
    Slack,
    /// A QUBO with a linear and a quadratic penalty for each inequality, and no slack.
    Unbalanced,
    /// An augmented Lagrangian on the problem's own qubits. Its numbers come from the continuous relaxation, never from
    /// the answer.
    Anchored,
}

impl Named for FormulationKind {
    const WHAT: &str = "formulation";
}

impl FormulationKind {
    /// Where there is little room.
    #[doc(hidden)]
    pub fn label(self) -> &'static str {
        match self {
            Self::Moqa | Self::Slack => self.title(),
            Self::Unbalanced => "Unbalanced",
            Self::Anchored => "Anchored",
        }
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Moqa => "MOQA",
            Self::Slack => "Slack QUBO",
            Self::Unbalanced => "Unbalanced penalisation",
            Self::Anchored => "Anchored formulation",
        }
    }
}

/// With a problem, this fixes a Hamiltonian.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Formulation {
    Moqa(MoqaParameters),
    Slack { lambda: f64, is_scaled: bool },
    Unbalanced { strength: f64, margin: f64 },
    Anchored { stiffness: f64 },
}

impl Formulation {
    pub fn kind(self) -> FormulationKind {
        match self {
            Self::Moqa(_) => FormulationKind::Moqa,
            Self::Slack { .. } => FormulationKind::Slack,
            Self::Unbalanced { .. } => FormulationKind::Unbalanced,
            Self::Anchored { .. } => FormulationKind::Anchored,
        }
    }

    pub fn moqa(self) -> Option<MoqaParameters> {
        if let Self::Moqa(parameters) = self { Some(parameters) } else { None }
    }

    /// Any other formulation is the first power of one objective.
    pub fn p(self) -> u32 {
        self.moqa().map_or(1, |parameters| parameters.p)
    }

    pub fn preparation(self) -> Option<Preparation> {
        self.moqa()?.preparation
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MoqaParameters {
    pub p: u32,
    pub shift: ShiftRule,
    pub preparation: Option<Preparation>,
}

impl MoqaParameters {
    /// As in the paper.
    pub const fn plain(p: u32) -> Self {
        Self { p, shift: ShiftRule::Spectral, preparation: None }
    }
}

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
