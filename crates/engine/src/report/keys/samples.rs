//! The keys of a score, and of samples with theirs.

use super::shared::{ParameterKeys, by_name, formulation, parameters};
use crate::base::{Named, json};
use crate::formulations::Warning;
use crate::report::{provenance, samples};
use crate::session::{SampleScore, Sampling};
use serde::Serialize;

#[derive(Serialize)]
struct ScoreKeys<'a> {
    shots: u64,
    feasible_share: f64,
    best: Option<BestKeys<'a>>,
    violations: Vec<f64>,
    constraints: Vec<&'a str>,
    bound: Option<f64>,
    gap: Option<f64>,
    optimum: Option<f64>,
    optimum_share: Option<f64>,
    bit_order: Option<&'a str>,
    slack_qubits: usize,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct BestKeys<'a> {
    bits: String,
    value: f64,
    #[serde(serialize_with = "by_name")]
    values: &'a [(String, f64)],
    count: u64,
}

pub fn score(score: &SampleScore) -> impl Serialize {
    let best = score.best.as_ref();
    ScoreKeys {
        shots: score.shots,
        feasible_share: score.feasible_share,
        best: best.map(|best| BestKeys {
            bits: best.bits.to_string(),
            value: best.value,
            values: &best.values,
            count: best.count,
        }),
        violations: score.violations.iter().map(|(_, share)| *share).collect(),
        constraints: score.violations.iter().map(|(name, _)| name.as_str()).collect(),
        bound: score.bound,
        gap: score.gap(),
        optimum: score.optimum,
        optimum_share: score.optimum_share,
        bit_order: score.bit_order.map(Named::name),
        slack_qubits: score.slacks.map_or(0, |(count, _)| count),
        warnings: samples::warnings(score, samples::by_option),
    }
}

#[derive(Serialize)]
struct SamplingKeys<'a, S> {
    samples: Vec<SampleKeys>,
    score: S,
    #[serde(skip_serializing_if = "Option::is_none")]
    formulation: Option<&'a str>,
    p: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    choice: Option<String>,
    parameters: ParameterKeys<'a>,
    used_answer: bool,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct SampleKeys {
    bits: String,
    count: u32,
}

pub fn sampling(sampling: &Sampling) -> impl Serialize {
    let built = &sampling.provenance;
    SamplingKeys {
        samples: sampling.samples.iter().map(|(bits, count)| SampleKeys { bits: bits.to_string(), count }).collect(),
        score: score(&sampling.score),
        formulation: formulation(built),
        p: built.parameters.p(),
        choice: provenance::sampled_choice(built),
        parameters: parameters(built),
        used_answer: built.used_answer(),
        warnings: sampling.warnings.iter().map(Warning::to_string).collect(),
    }
}

impl SampleScore {
    /// For people to read; their words may change.
    pub fn warnings(&self) -> Vec<String> {
        samples::warnings(self, samples::by_option)
    }

    /// All of it, as `moqa score --json` prints it.
    pub fn to_json(&self) -> String {
        json::line(&score(self))
    }
}
