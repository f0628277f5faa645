//! The keys of a comparison.

use super::shared::{ParameterKeys, VerdictKeys, parameters, verdict_keys};
use crate::report::{comparison, provenance};
use crate::session::{Comparison, ComparisonRow, Contender};
use serde::Serialize;

#[derive(Serialize)]
struct ComparisonKeys<'a> {
    rows: Vec<RowKeys<'a>>,
    effort: String,
    reads: usize,
    sweeps: usize,
    bound: Option<f64>,
    random_guess: Option<f64>,
    recommended: Option<&'a str>,
    recommendation: String,
}

#[derive(Serialize)]
struct RowKeys<'a> {
    formulation: &'a str,
    p: Option<u32>,
    qubits: Option<usize>,
    terms: Option<usize>,
    locality: Option<usize>,
    two_qubit_gates: Option<usize>,
    used_answer: Option<bool>,
    matches_optimum: Option<bool>,
    verdict: Option<VerdictKeys<'a>>,
    success_probability: Option<f64>,
    best_sampled: Option<f64>,
    feasible_share: Option<f64>,
    choice: Option<String>,
    parameters: Option<ParameterKeys<'a>>,
    note: Option<String>,
}

pub fn comparison<'a>(compared: &'a Comparison) -> impl Serialize {
    let row = |row: &'a ComparisonRow| {
        let (metrics, metadata) = (row.metrics.as_ref(), row.metrics.as_ref().map(|metrics| &metrics.metadata));
        RowKeys {
            formulation: row.formulation.name(),
            p: metadata.and_then(|metadata| Some(metadata.provenance.parameters.powers?.p)),
            qubits: metadata.map(|metadata| metadata.qubits),
            terms: metadata.map(|metadata| metadata.count),
            locality: metadata.map(|metadata| metadata.locality),
            two_qubit_gates: metrics.map(|metrics| metrics.gates),
            used_answer: metadata.map(|metadata| metadata.provenance.used_answer()),
            matches_optimum: metadata.and_then(|metadata| metadata.verdict.matches_optimum()),
            verdict: metadata.map(|metadata| verdict_keys(&metadata.verdict)),
            success_probability: metrics.and_then(|metrics| metrics.chance),
            best_sampled: metrics.and_then(|metrics| metrics.sampled.ok()?.best),
            feasible_share: metrics.and_then(|metrics| Some(metrics.sampled.ok()?.feasible_share)),
            choice: metadata.and_then(provenance::choice),
            parameters: metadata.map(|metadata| parameters(&metadata.provenance)),
            note: comparison::note(row),
        }
    };
    ComparisonKeys {
        rows: compared.rows.iter().map(row).collect(),
        effort: comparison::effort(compared),
        reads: compared.sampler.reads,
        sweeps: compared.sampler.sweep_count(),
        bound: compared.bound,
        random_guess: compared.guessing,
        recommended: compared.recommended().map(Contender::name),
        recommendation: comparison::recommendation(compared),
    }
}
