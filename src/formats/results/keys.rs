//! The keys that several results share.

use crate::base::Named;
use crate::engine::Construction;
use crate::formulate::prepare::RowChanges;
use crate::formulate::shift::ShiftRule;
use crate::formulate::{Formulation, FormulationKind};
use crate::problem::WHOLE;
use crate::verify::{Unproven, Verdict};
use serde::{Serialize, Serializer};

/// What `choice` says in words. A key that does not apply is left out.
#[derive(Serialize)]
pub(super) struct ParameterKeys {
    tuned: Vec<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    strength: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    squared: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lambda: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scaled: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    margin: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stiffness: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rows: Option<RowChanges>,
}

pub(super) fn parameters(construction: &Construction) -> ParameterKeys {
    let rows = construction.is_prepared().then_some(construction.changes);
    let keys = ParameterKeys {
        tuned: construction.tuned.names(),
        strength: None,
        squared: None,
        lambda: None,
        scaled: None,
        margin: None,
        stiffness: None,
        rows,
    };
    match construction.formulation {
        Formulation::Moqa(moqa) => {
            let preparation = moqa.preparation;
            ParameterKeys {
                strength: preparation.map(|how| how.strength),
                squared: preparation.map(|how| how.squares),
                ..keys
            }
        }
        Formulation::Slack { lambda, is_scaled } => {
            ParameterKeys { lambda: Some(lambda), scaled: Some(is_scaled), ..keys }
        }
        Formulation::Unbalanced { strength, margin } => {
            ParameterKeys { strength: Some(strength), margin: Some(margin), ..keys }
        }
        Formulation::Anchored { stiffness } => ParameterKeys { stiffness: Some(stiffness), ..keys },
    }
}

/// MOQA goes without saying.
pub(super) fn formulation(construction: &Construction) -> Option<&'static str> {
    Some(construction.formulation.kind()).filter(|&kind| kind != FormulationKind::Moqa).map(Named::name)
}

pub(super) fn shift_rule(construction: &Construction) -> &'static str {
    if construction.tuned.shift && matches!(construction.shift_rule, ShiftRule::Number(_)) {
        "auto"
    } else {
        construction.shift_rule.name()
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

pub(super) fn verdict_keys(verdict: &Verdict) -> VerdictKeys<'_> {
    let (status, reason) = match verdict {
        Verdict::Right => ("right", None),
        Verdict::Wrong(_) => ("wrong", None),
        Verdict::Refuted(_) => ("refuted", None),
        Verdict::Infeasible => ("infeasible", None),
        Verdict::Unproven(reason) => ("unproven", Some(reason)),
    };
    let reason = reason.map(|reason| match reason {
        Unproven::NotChecked => "not_checked",
        Unproven::TooLarge => "too_large",
        Unproven::OutOfBudget => "out_of_budget",
        Unproven::NoFeasibleState => "no_feasible_state",
        Unproven::Precision => "precision",
        Unproven::NoTerms => "no_terms",
    });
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
