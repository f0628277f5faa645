//! The keys of a term list.

use super::shared::{DerivationKeys, SettingKeys, VerdictKeys, derivation, settings, verdict_keys};
use crate::base::{Named, json};
use crate::problem::VariableEncoding;
use crate::report::{provenance, verdict};
use crate::session::Hamiltonian;
use serde::Serialize;

#[derive(Serialize)]
struct HeaderKeys<'a> {
    format: &'a str,
    version: u32,
    generator: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    qubits: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    variables: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    encoding: Option<&'a [VariableEncoding]>,
    #[serde(flatten)]
    settings: SettingKeys<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    penalties: Option<&'a [f64]>,
    used_answer: bool,
    #[serde(flatten)]
    derivation: DerivationKeys<'a>,
    matches_optimum: Option<bool>,
    verdict: VerdictKeys<'a>,
    scale: f64,
    offset: f64,
    dropped: usize,
    dropped_bound: f64,
    rounding_bound: Option<f64>,
    ground_state: &'a str,
    warnings: Vec<String>,
}

/// A term list without its terms.
pub fn header(Hamiltonian { metadata, multipliers, .. }: &Hamiltonian) -> impl Serialize {
    let built = &metadata.provenance;
    HeaderKeys {
        format: "moqa-terms",
        version: 1,
        generator: env!("CARGO_PKG_VERSION"),
        name: metadata.name.as_deref(),
        qubits: metadata.qubits,
        variables: metadata.variables.as_deref(),
        encoding: metadata.encoding.as_deref(),
        settings: settings(built, provenance::choice(metadata), multipliers),
        penalties: built.penalties.as_deref(),
        used_answer: built.used_answer(),
        derivation: derivation(built),
        matches_optimum: metadata.verdict.matches_optimum(),
        verdict: verdict_keys(&metadata.verdict),
        scale: metadata.scale,
        offset: metadata.offset + 0.0,
        dropped: metadata.dropped,
        dropped_bound: metadata.dropped_bound + 0.0,
        rounding_bound: json::number(metadata.rounding_bound),
        ground_state: metadata.rounding.name(),
        warnings: verdict::warnings(metadata, true),
    }
}

impl Hamiltonian {
    /// Its term list without the terms, as JSON.
    pub fn header(&self) -> String {
        self.stored_header.as_deref().map_or_else(|| json::line(&header(self)), String::from)
    }
}
