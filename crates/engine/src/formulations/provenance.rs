//! How a Hamiltonian came about: all its numbers, and where they came from.

use super::moqa::{MoqaParameters, Penalty, PenaltyOrigin, Preparation, ShiftRule};
use super::{FormulationKind, ParameterSet};
use crate::constraints::RowChanges;
use crate::problem::{Derivation, Function};
use serde::{Deserialize, Serialize};

/// A formulation with those of its numbers that a user could give.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parameters {
    pub kind: FormulationKind,
    /// MOQA's numbers. Only a sum of powers has them.
    pub powers: Option<MoqaParameters>,
    pub stiffness: Option<f64>,
}

impl Parameters {
    /// What `--blind` alone gives.
    pub const BLIND: Self = Self { kind: FormulationKind::BLIND, powers: None, stiffness: Some(1.0) };

    pub fn of(kind: FormulationKind) -> Self {
        Self { kind, powers: None, stiffness: None }
    }

    /// Any other Hamiltonian is the first power of one objective.
    pub fn p(self) -> u32 {
        self.powers.map_or(1, |powers| powers.p)
    }

    pub fn preparation(self) -> Option<Preparation> {
        self.powers?.preparation
    }
}

/// One of a formulation's own keys under `parameters` in a result.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Number {
    Real(f64),
    Switch(bool),
}

/// The numbers of one objective or of one side of a constraint, as `docs/anchored.md` has them.
#[derive(Clone, Debug)]
pub struct Multiplier {
    pub name: String,
    /// Among the objectives, or among the constraints.
    pub index: usize,
    pub is_objective: bool,
    pub multiplier: f64,
    pub weight: f64,
    pub target: f64,
    pub offset: f64,
    pub slack: SlackForm,
}

#[derive(Clone, Debug)]
pub enum SlackForm {
    /// The weighted mean of the objectives, less this one.
    BelowTheMean,
    /// `factor` times the constraint's left side, plus `constant`.
    Multiple { factor: f64, constant: f64 },
    /// Any other function of the spins.
    Terms(Function),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Provenance {
    pub parameters: Parameters,
    /// Its numbers in words, such as "p = 2 and shift 415", and by their keys.
    pub description: String,
    pub numbers: Vec<(String, Number)>,
    pub tuned: ParameterSet,
    /// Whether the answer was forbidden, so that open numbers come from bounds and the relaxation.
    pub is_blind: bool,
    pub shift: f64,
    /// The rule that gave the shift, which may stand in for the one that was asked for.
    pub shift_rule: ShiftRule,
    pub changes: RowChanges,
    /// The penalty of the constraints that have none of their own.
    pub penalty: Option<Penalty>,
    /// Of each constraint that is expanded, where any has its own.
    pub penalties: Option<Vec<f64>>,
    /// Known without an expansion: the most terms that there can be, and the most qubits in one.
    pub most_terms: f64,
    pub most_locality: usize,
    pub derivation: Derivation,
}

impl Provenance {
    /// With no shift, and not tuned. `size` has the most terms, and the most qubits in one.
    pub(crate) fn new(
        parameters: Parameters,
        description: String,
        numbers: &[(&str, Number)],
        changes: RowChanges,
        size: (f64, usize),
    ) -> Self {
        Self {
            parameters,
            description,
            numbers: numbers.iter().map(|&(key, number)| (key.into(), number)).collect(),
            tuned: ParameterSet::NONE,
            is_blind: false,
            shift: 0.0,
            shift_rule: ShiftRule::Number(0.0),
            changes,
            penalty: None,
            penalties: None,
            most_terms: size.0,
            most_locality: size.1,
            derivation: Derivation::default(),
        }
    }

    /// Whether a search over the states supplied or selected any of its numbers.
    pub fn used_answer(&self) -> bool {
        self.tuned != ParameterSet::NONE
            || self.shift_rule == ShiftRule::Exact
            || self.derivation.trade_off.as_ref().is_some_and(|trade_off| trade_off.used_answer)
            || self.penalty.is_some_and(|penalty| penalty.origin == PenaltyOrigin::Searched)
    }

    /// Only a sum of powers can take its constraints as they are stated.
    pub fn is_prepared(&self) -> bool {
        self.parameters.powers.is_none_or(|powers| powers.preparation.is_some())
    }
}
