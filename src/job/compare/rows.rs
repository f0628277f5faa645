//! A comparison's rows, and how they are shown.

use crate::base::Named;
use crate::base::text::{grouped, percent};
use crate::choose::MoqaParameters;
use crate::formulate::baseline::FormulationKind;
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum ComparedFormulation {
    Paper,
    Moqa,
    Slack,
    Unbalanced,
}

impl Named for ComparedFormulation {
    const WHAT: &str = "formulation";
}

impl ComparedFormulation {
    pub fn kind(self) -> FormulationKind {
        match self {
            Self::Paper | Self::Moqa => FormulationKind::Moqa,
            Self::Slack => FormulationKind::Slack,
            Self::Unbalanced => FormulationKind::Unbalanced,
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Paper => "MOQA, as in the paper",
            Self::Moqa => "MOQA, automatic",
            usual => usual.kind().title(),
        }
    }

    pub(super) fn in_a_sentence(self) -> &'static str {
        match self {
            Self::Paper => "the paper’s MOQA",
            Self::Moqa => "the automatic MOQA",
            Self::Slack => "the slack QUBO",
            Self::Unbalanced => "unbalanced penalisation",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ComparisonRow {
    pub contender: ComparedFormulation,
    /// None where it does not apply.
    pub metrics: Option<Metrics>,
    /// Why something is missing.
    pub note: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Metrics {
    /// Of the two that are MOQA.
    pub parameters: Option<MoqaParameters>,
    pub choice: Option<String>,
    pub qubits: usize,
    pub terms: usize,
    pub locality: usize,
    /// In one layer.
    pub gates: usize,
    pub matches_optimum: Option<bool>,
    /// Whether it is right, or a search that proves nothing finds it so.
    pub seems_right: bool,
    pub chance: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Comparison {
    pub rows: Vec<ComparisonRow>,
    /// What the chances are of.
    pub effort: String,
    /// The chance of guessing an optimum.
    pub guessing: Option<f64>,
    pub recommended: Option<ComparedFormulation>,
    pub recommendation: String,
}

/// A comparison as `compare --json` and JavaScript have it.
#[derive(Serialize)]
struct ComparisonKeys<'a> {
    rows: Vec<RowKeys<'a>>,
    effort: &'a str,
    random_guess: Option<f64>,
    recommended: Option<&'a str>,
    recommendation: &'a str,
}

#[derive(Serialize)]
struct RowKeys<'a> {
    formulation: &'a str,
    p: Option<u32>,
    qubits: Option<usize>,
    terms: Option<usize>,
    locality: Option<usize>,
    two_qubit_gates: Option<usize>,
    matches_optimum: Option<bool>,
    success_probability: Option<f64>,
    choice: Option<&'a str>,
    note: Option<&'a str>,
}

impl Comparison {
    pub fn public<'a>(&'a self) -> impl Serialize {
        let row = |row: &'a ComparisonRow| {
            let metrics = row.metrics.as_ref();
            RowKeys {
                formulation: row.contender.name(),
                p: metrics.and_then(|own| Some(own.parameters?.p)),
                qubits: metrics.map(|own| own.qubits),
                terms: metrics.map(|own| own.terms),
                locality: metrics.map(|own| own.locality),
                two_qubit_gates: metrics.map(|own| own.gates),
                matches_optimum: metrics.and_then(|own| own.matches_optimum),
                success_probability: metrics.and_then(|own| own.chance),
                choice: metrics.and_then(|own| own.choice.as_deref()),
                note: row.note.as_deref(),
            }
        };
        ComparisonKeys {
            rows: self.rows.iter().map(row).collect(),
            effort: &self.effort,
            random_guess: self.guessing,
            recommended: self.recommended.map(ComparedFormulation::name),
            recommendation: &self.recommendation,
        }
    }

    /// What the chances are of, as a sentence.
    pub fn caption(&self) -> Option<String> {
        let guessing = percent(self.guessing?);
        Some(format!("The chance is that of measuring an optimum after {}. Guessing gives {guessing}.", self.effort))
    }
}

impl Metrics {
    pub const HEADINGS: [&str; 6] = ["Qubits", "Terms", "Locality", "Gates a layer", "Right", "Chance"];

    pub fn cells(&self) -> [String; 6] {
        let right = match (self.matches_optimum, self.seems_right) {
            (Some(true), _) => "yes",
            (Some(false), _) => "no",
            (None, true) => "seems so",
            (None, false) => "seems not",
        };
        let [qubits, terms, locality, gates] =
            [self.qubits, self.terms, self.locality, self.gates].map(|count| grouped(count as f64));
        [qubits, terms, locality, gates, right.into(), self.chance.map_or("–".into(), percent)]
    }
}

impl ComparisonRow {
    pub fn title(&self) -> String {
        let p = self
            .metrics
            .as_ref()
            .and_then(|metrics| metrics.parameters)
            .map(|parameters| format!(" (p = {})", parameters.p));
        format!("{}{}", self.contender.title(), p.unwrap_or_default())
    }
}
