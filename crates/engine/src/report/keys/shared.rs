//! The keys that several results share.

use crate::base::Named;
use crate::formulations;
use crate::formulations::moqa::shift::ShiftRule;
use crate::formulations::{FormulationKind, Multiplier, Provenance, SlackForm};
use crate::problem::{Core, TradeOff, WHOLE};
use crate::verify::{Unproven, Verdict};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

/// Which Hamiltonian a term list or a solution is about.
#[derive(Serialize)]
pub(super) struct SettingKeys<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    formulation: Option<&'a str>,
    p: u32,
    shift: f64,
    shift_rule: &'a str,
    prepared: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    choice: Option<String>,
    parameters: ParameterKeys<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    penalty: Option<f64>,
}

pub(super) fn settings<'a>(
    built: &'a Provenance,
    choice: Option<String>,
    multipliers: &'a [Multiplier],
) -> SettingKeys<'a> {
    SettingKeys {
        formulation: formulation(built),
        p: built.parameters.p(),
        shift: built.shift + 0.0,
        shift_rule: shift_rule(built),
        prepared: built.is_prepared(),
        choice,
        parameters: ParameterKeys(built, multipliers),
        penalty: built.penalty.map(|penalty| penalty.value),
    }
}

/// What `choice` says in words. A key that does not apply is left out.
pub(super) struct ParameterKeys<'a>(pub &'a Provenance, pub &'a [Multiplier]);

impl Serialize for ParameterKeys<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut keys = serializer.serialize_map(None)?;
        keys.serialize_entry("tuned", &self.0.tuned.names())?;
        for (key, number) in &self.0.numbers {
            match number {
                formulations::Number::Real(value) => keys.serialize_entry(key, value)?,
                formulations::Number::Switch(is_on) => keys.serialize_entry(key, is_on)?,
            }
        }
        if self.0.is_prepared() {
            keys.serialize_entry("rows", &self.0.changes)?;
        }
        if !self.1.is_empty() {
            keys.serialize_entry("multipliers", &self.1.iter().map(MultiplierKeys::of).collect::<Vec<_>>())?;
        }
        keys.end()
    }
}

pub(super) fn parameters(provenance: &Provenance) -> ParameterKeys<'_> {
    ParameterKeys(provenance, &[])
}

#[derive(Serialize)]
struct MultiplierKeys<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    constraint: Option<usize>,
    multiplier: f64,
    weight: f64,
    target: f64,
    offset: f64,
    /// The factor of the constraint's left side, and the constant.
    #[serde(skip_serializing_if = "Option::is_none")]
    slack: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    slack_terms: Option<Vec<(Vec<usize>, f64)>>,
}

impl<'a> MultiplierKeys<'a> {
    fn of(Multiplier { name, index, is_objective, multiplier, weight, target, offset, slack }: &'a Multiplier) -> Self {
        let (slack, slack_terms) = match slack {
            SlackForm::BelowTheMean => (None, None),
            SlackForm::Multiple { factor, constant } => (Some([*factor, *constant + 0.0]), None),
            SlackForm::Terms(function) => {
                let terms = function.products().map(|term| (term.factors.each().collect(), term.weight));
                (None, Some([(Vec::new(), function.constant)].into_iter().chain(terms).collect()))
            }
        };
        let (objective, constraint) = (is_objective.then_some(*index), (!is_objective).then_some(*index));
        Self {
            name,
            objective,
            constraint,
            multiplier: *multiplier,
            weight: *weight,
            target: *target,
            offset: *offset,
            slack,
            slack_terms,
        }
    }
}

/// A result has each of these only where it applies.
#[derive(Serialize)]
pub(super) struct DerivationKeys<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    core: Option<Core>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trade_off: Option<&'a TradeOff>,
}

pub(super) fn derivation(Provenance { derivation, .. }: &Provenance) -> DerivationKeys<'_> {
    DerivationKeys { core: derivation.core, trade_off: derivation.trade_off.as_ref() }
}

/// MOQA goes without saying.
pub(super) fn formulation(provenance: &Provenance) -> Option<&'static str> {
    Some(provenance.parameters.kind).filter(|&kind| kind != FormulationKind::FIRST).map(Named::name)
}

pub(super) fn shift_rule(provenance: &Provenance) -> &'static str {
    if provenance.tuned.shift && matches!(provenance.shift_rule, ShiftRule::Number(_)) {
        "auto"
    } else {
        provenance.shift_rule.name()
    }
}

#[derive(Serialize)]
pub(super) struct VerdictKeys<'a> {
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<CounterexampleKeys<'a>>,
}

#[derive(Serialize)]
struct CounterexampleKeys<'a> {
    bits: String,
    value: f64,
    breaks: &'a [String],
    best_value: Option<f64>,
    tie: bool,
}

pub(super) const REASONS: [(Unproven, &str); 6] = [
    (Unproven::NotChecked, "not_checked"),
    (Unproven::TooLarge, "too_large"),
    (Unproven::OutOfBudget, "out_of_budget"),
    (Unproven::NoFeasibleState, "no_feasible_state"),
    (Unproven::Precision, "precision"),
    (Unproven::NoTerms, "no_terms"),
];

pub(super) fn verdict_keys(verdict: &Verdict) -> VerdictKeys<'_> {
    let (status, reason) = match verdict {
        Verdict::Right => ("right", None),
        Verdict::Wrong(_) => ("wrong", None),
        Verdict::Refuted(_) => ("refuted", None),
        Verdict::Infeasible => ("infeasible", None),
        Verdict::Unproven(reason) => ("unproven", Some(reason)),
    };
    let reason = REASONS.iter().find(|(known, _)| Some(known) == reason).map(|(_, name)| *name);
    let counterexample = verdict.counterexample().map(|state| CounterexampleKeys {
        bits: state.bits.to_string(),
        value: state.value,
        breaks: &state.violated,
        best_value: state.best_value,
        tie: state.is_tie,
    });
    VerdictKeys { status, reason, counterexample }
}

pub(super) fn by_name<S: Serializer>(values: &[(String, f64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(values.iter().map(|(name, value)| (name, Number::of(*value))))
}

/// Variables by name.
#[derive(Serialize)]
pub struct Values(#[serde(serialize_with = "by_name")] pub Vec<(String, f64)>);

/// JavaScript's numbers are whole only up to 2^53.
#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Number {
    Whole(i64),
    Other(f64),
}

impl Number {
    pub(super) fn of(value: f64) -> Self {
        if value.fract() == 0.0 && value.abs() < WHOLE { Self::Whole(value as i64) } else { Self::Other(value) }
    }
}
