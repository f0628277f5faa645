//! The keys of a score, and of samples with theirs.

use super::shared::{DerivationKeys, ParameterKeys, by_name, derivation, formulation, parameters};
use crate::base::{FrontEnd, Named, json};
use crate::formulations::Warning;
use crate::problem::Core;
use crate::report::{provenance, samples};
use crate::session::{Guessing, SampleScore, Sampling, Summary};
use serde::Serialize;

#[derive(Serialize)]
struct ScoreKeys<'a> {
    shots: Option<u64>,
    feasible_share: f64,
    best: Option<BestKeys<'a>>,
    mean: Option<f64>,
    repaired: Summary,
    guessing: GuessingKeys,
    beats_guessing: bool,
    violations: Vec<f64>,
    constraints: Vec<&'a str>,
    bound: Option<f64>,
    gap: Option<f64>,
    optimum: Option<f64>,
    optimum_share: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    core: Option<Core>,
    bit_order: Option<&'a str>,
    slack_qubits: usize,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct GuessingKeys {
    shots: u64,
    feasible_share: f64,
    mean: Option<f64>,
    best: Option<f64>,
    optimum_share: Option<f64>,
    repaired: Summary,
}

#[derive(Serialize)]
struct BestKeys<'a> {
    bits: String,
    value: f64,
    objectives: &'a [f64],
    #[serde(serialize_with = "by_name")]
    values: &'a [(String, f64)],
    count: Option<u64>,
}

pub fn score(score: &SampleScore, reader: FrontEnd) -> impl Serialize {
    let best = score.best.as_ref();
    let Guessing { raw, optimum_share, repaired } = score.guessing;
    ScoreKeys {
        shots: (score.shots > 0).then_some(score.shots),
        feasible_share: score.feasible_share,
        best: best.map(|best| BestKeys {
            bits: best.bits.to_string(),
            value: best.value,
            objectives: &best.objectives,
            values: &best.values,
            count: (score.shots > 0).then_some(best.count),
        }),
        mean: score.mean,
        repaired: score.repaired,
        guessing: GuessingKeys {
            shots: raw.shots,
            feasible_share: raw.feasible_share,
            mean: raw.mean,
            best: raw.best,
            optimum_share,
            repaired,
        },
        beats_guessing: score.beats_guessing,
        violations: score.violations.iter().map(|(_, share)| *share).collect(),
        constraints: score.violations.iter().map(|(name, _)| name.as_str()).collect(),
        bound: score.bound,
        gap: score.gap(),
        optimum: score.optimum,
        optimum_share: score.optimum_share,
        core: score.core,
        bit_order: score.bit_order.map(Named::name),
        slack_qubits: score.slacks.map_or(0, |(count, _)| count),
        warnings: samples::warnings(score, |order| samples::by_option(order, reader)),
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
    #[serde(flatten)]
    derivation: DerivationKeys<'a>,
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
        score: score(&sampling.score, FrontEnd::Command),
        formulation: formulation(built),
        p: built.parameters.p(),
        choice: provenance::sampled_choice(built),
        parameters: parameters(built),
        used_answer: built.used_answer(),
        derivation: derivation(built),
        warnings: sampling.warnings.iter().map(Warning::to_string).collect(),
    }
}

impl SampleScore {
    /// Its warnings, which are for people to read. Their words may change.
    pub fn warnings(&self) -> Vec<String> {
        samples::warnings(self, |order| samples::by_option(order, FrontEnd::Command))
    }

    /// All of it, as `moqa score --json` prints it.
    pub fn to_json(&self) -> String {
        json::line(&score(self, FrontEnd::Command))
    }
}
