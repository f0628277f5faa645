//! The keys of a simulation.

use super::shared::{DerivationKeys, ParameterKeys, VerdictKeys, derivation, formulation, parameters, verdict_keys};
use crate::report::{provenance, verdict};
use crate::session::Simulation;
use serde::Serialize;

#[derive(Serialize)]
struct SimulationKeys<'a> {
    success_probability: f64,
    expectation: f64,
    random_guess: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    start_probability: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gammas: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    betas: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    choice: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    formulation: Option<&'a str>,
    p: u32,
    parameters: ParameterKeys<'a>,
    used_answer: bool,
    #[serde(flatten)]
    derivation: DerivationKeys<'a>,
    verdict: VerdictKeys<'a>,
    warnings: Vec<String>,
}

pub fn simulation(Simulation { outcome, metadata }: &Simulation) -> impl Serialize {
    let angles = outcome.time.is_none().then_some(&outcome.angles);
    SimulationKeys {
        success_probability: outcome.success,
        expectation: outcome.expectation + 0.0,
        random_guess: outcome.baseline,
        start_probability: outcome.warm_start,
        time: outcome.time,
        gammas: angles.map(|angles| angles.gammas.as_slice()),
        betas: angles.map(|angles| angles.betas.as_slice()),
        choice: provenance::choice(metadata),
        formulation: formulation(&metadata.provenance),
        p: metadata.provenance.parameters.p(),
        parameters: parameters(&metadata.provenance),
        used_answer: metadata.provenance.used_answer(),
        derivation: derivation(&metadata.provenance),
        verdict: verdict_keys(&metadata.verdict),
        warnings: verdict::warnings(metadata, false),
    }
}
