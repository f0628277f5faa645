//! A comparison's rows, and how they are shown.

use crate::base::Named;
use crate::base::text::{grouped, percent};
use crate::choose::Setting;
use crate::formulate::usual::Scheme;
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Contender {
    Paper,
    Moqa,
    Slack,
    Unbalanced,
}

impl Named for Contender {
    const WHAT: &str = "formulation";
}

impl Contender {
    pub fn scheme(self) -> Scheme {
        match self {
            Self::Paper | Self::Moqa => Scheme::Moqa,
            Self::Slack => Scheme::Slack,
            Self::Unbalanced => Scheme::Unbalanced,
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Paper => "MOQA, as in the paper",
            Self::Moqa => "MOQA, automatic",
            usual => usual.scheme().title(),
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
pub struct Row {
    pub contender: Contender,
    /// None where it does not apply.
    pub figures: Option<Figures>,
    /// Why something is missing.
    pub note: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    /// Of the two that are MOQA.
    pub setting: Option<Setting>,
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
    pub rows: Vec<Row>,
    /// What the chances are of.
    pub effort: String,
    /// The chance of guessing an optimum.
    pub guessing: Option<f64>,
    pub recommended: Option<Contender>,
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
        let row = |row: &'a Row| {
            let figures = row.figures.as_ref();
            RowKeys {
                formulation: row.contender.name(),
                p: figures.and_then(|own| Some(own.setting?.p)),
                qubits: figures.map(|own| own.qubits),
                terms: figures.map(|own| own.terms),
                locality: figures.map(|own| own.locality),
                two_qubit_gates: figures.map(|own| own.gates),
                matches_optimum: figures.and_then(|own| own.matches_optimum),
                success_probability: figures.and_then(|own| own.chance),
                choice: figures.and_then(|own| own.choice.as_deref()),
                note: row.note.as_deref(),
            }
        };
        ComparisonKeys {
            rows: self.rows.iter().map(row).collect(),
            effort: &self.effort,
            random_guess: self.guessing,
            recommended: self.recommended.map(Contender::name),
            recommendation: &self.recommendation,
        }
    }

    /// What the chances are of, as a sentence.
    pub fn caption(&self) -> Option<String> {
        let guessing = percent(self.guessing?);
        Some(format!("The chance is that of measuring an optimum after {}. Guessing gives {guessing}.", self.effort))
    }
}

impl Figures {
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

impl Row {
    pub fn title(&self) -> String {
        let p =
            self.figures.as_ref().and_then(|figures| figures.setting).map(|setting| format!(" (p = {})", setting.p));
        format!("{}{}", self.contender.title(), p.unwrap_or_default())
    }
}
