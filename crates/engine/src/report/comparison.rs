//! A comparison's cells, notes and recommendation.

use super::samples;
use crate::base::text::{counted, duration, grouped, listed, percent, rounded};
use crate::formulations::FormulationKind;
use crate::session::{Comparison, ComparisonRow, Contender, Metrics, Omission};
use crate::verify::Verdict;

/// One cost has to be this many times another to be called higher.
const CLEARLY_MORE: f64 = 1.2;

/// The last columns measure the quality: the chance of an optimum, or past the simulator the samples.
pub fn headings(comparison: &Comparison) -> Vec<&'static str> {
    let quality: &[&str] = if comparison.is_by_samples() { &["Best sample", "Feasible"] } else { &["Chance"] };
    [&["Qubits", "Terms", "Locality", "Gates a layer", "Right"], quality].concat()
}

fn in_a_sentence(contender: Contender) -> &'static str {
    contender.words()[1]
}

/// The row's title, with its p if it has one.
pub fn title(row: &ComparisonRow) -> String {
    let parameters = row.metrics.as_ref().and_then(|metrics| metrics.metadata.provenance.parameters.powers);
    format!("{}{}", row.formulation.words()[0], parameters.map(|moqa| format!(" (p = {})", moqa.p)).unwrap_or_default())
}

pub fn cells(comparison: &Comparison, Metrics { metadata, gates, chance, sampled }: &Metrics) -> Vec<String> {
    let right = match metadata.verdict {
        Verdict::Right => "yes",
        Verdict::Wrong(_) | Verdict::Infeasible => "no",
        Verdict::Refuted(_) => "refuted",
        Verdict::Unproven(_) => "unproven",
    };
    let [qubits, terms, locality, gates] =
        [metadata.qubits, metadata.count, metadata.locality, *gates].map(|count| grouped(count as f64));
    let quality = match sampled {
        _ if !comparison.is_by_samples() => vec![chance.map_or("–".into(), percent)],
        Ok(row) => vec![row.best.map_or("none".into(), samples::value), samples::share(row.feasible_share)],
        Err(_) => vec!["not sampled".into(), String::new()],
    };
    [vec![qubits, terms, locality, gates, right.into()], quality].concat()
}

/// Why a row lacks a figure that its table shows.
pub fn table_note(comparison: &Comparison, row: &ComparisonRow) -> Option<String> {
    row.metrics.as_ref().filter(|_| comparison.is_by_samples()).map_or_else(|| note(row), sampling_note)
}

fn sampling_note(metrics: &Metrics) -> Option<String> {
    metrics.sampled.err().map(|seconds| over_budget("sampling", seconds))
}

pub fn over_budget(work: &str, seconds: f64) -> String {
    format!("{work} would take about {}; a budget of {} allows it", duration(seconds), grouped(seconds.ceil()))
}

/// Why a row lacks any of its figures.
pub fn note(row: &ComparisonRow) -> Option<String> {
    let notes: Vec<String> =
        row.omission.iter().map(omission).chain(row.metrics.as_ref().and_then(sampling_note)).collect();
    (!notes.is_empty()).then(|| notes.join(", and "))
}

fn omission(omission: &Omission) -> String {
    match omission {
        Omission::Refused(error) => error.reason().into(),
        Omission::TooManyQubits(qubits) => format!("{} qubits are too many to simulate", grouped(*qubits as f64)),
        Omission::OutOfBudget { seconds } => over_budget("simulating", *seconds),
    }
}

/// What each row was given to find an optimum.
pub fn effort(comparison: &Comparison) -> String {
    match comparison.algorithm.anneal {
        Some(time) => format!("annealing for T = {}, with the largest term scaled to 1", rounded(time, 3)),
        None => {
            let layers = counted(comparison.algorithm.qaoa.unwrap_or(0), "layer", "layers");
            format!("QAOA with {layers}, whose angles are optimised for each")
        }
    }
}

/// Sentences on what the chances are of, and on which rows used the answer.
pub fn caption(comparison: &Comparison) -> String {
    let chances = comparison.guessing.map(|guessing| {
        format!(
            "The chance is that of measuring an optimum after {}. Guessing gives {}.",
            effort(comparison),
            percent(guessing)
        )
    });
    let chances = chances
        .unwrap_or_else(|| format!("Past the simulator, each row gets {}.", samples::sampler(comparison.sampler)));
    let rows = comparison.rows.iter().filter_map(|row| Some((row.formulation, row.metrics.as_ref()?)));
    let untuned = rows.filter(|(_, metrics)| !metrics.metadata.provenance.used_answer());
    let untuned: Vec<&str> = untuned.map(|(formulation, _)| in_a_sentence(formulation)).collect();
    let origin = match untuned.len() {
        _ if comparison.is_blind() => {
            "No row used the answer: their numbers come from bounds and the relaxation.".into()
        }
        0 => "Each row was tuned on the answer.".into(),
        _ => format!("Each row was tuned on the answer, except {}.", listed(&untuned, "and")),
    };
    format!("{chances} {origin}")
}

/// One sentence, which sets the best row beside the best of the other side: MOQA or the others.
pub fn recommendation(comparison: &Comparison) -> String {
    if comparison.is_by_samples() {
        return by_samples(comparison);
    }
    let ranking = comparison.ranking();
    let Some(&(best, metrics)) = ranking.first() else {
        return "No ground state of these was found to be an optimum, so sample one and keep the best feasible state."
            .into();
    };
    let has_powers = |formulation: Contender| formulation.kind == FormulationKind::FIRST;
    let is_right = |metrics: &Metrics| metrics.metadata.verdict == Verdict::Right;
    let name = in_a_sentence(best);
    let advice = if has_powers(best) { format!("Use {name}") } else { format!("Use {name}, not MOQA") };
    let claim = if is_right(metrics) { "it is right" } else { "it is unproven but not refuted" };
    let Some(&(other, others_metrics)) =
        ranking.iter().find(|(formulation, _)| has_powers(*formulation) != has_powers(best))
    else {
        let rest = match has_powers(best) {
            false => "every MOQA Hamiltonian that was tried fails",
            true => "every other formulation fails or does not apply",
        };
        return format!("{advice}: {claim}, and {rest}.");
    };
    let (other, algorithm) = (in_a_sentence(other), &comparison.algorithm);
    match metrics.cost(algorithm).zip(others_metrics.cost(algorithm)).map(|(cost, others_cost)| others_cost / cost) {
        Some(ratio) if ratio < CLEARLY_MORE => {
            let both =
                if is_right(metrics) && is_right(others_metrics) { "both are right" } else { "neither is refuted" };
            format!("Use {name} or {other}: {both}, and they measure an optimum at about the same cost.")
        }
        Some(ratio) if algorithm.anneal.is_none() => format!(
            "{advice}: {claim}, and {other} spends {} times the two-qubit gates on each optimum that it measures.",
            rounded(ratio, 2)
        ),
        Some(_) => {
            let [chance, others_chance] =
                [metrics, others_metrics].map(|metrics| percent(metrics.chance.unwrap_or(0.0)));
            format!("{advice}: {claim}, and its chance is {chance} against {others_chance} for {other}.")
        }
        None => {
            let [size, others_size] = [metrics, others_metrics].map(|metrics| {
                format!(
                    "{} and {}",
                    counted(metrics.metadata.qubits, "qubit", "qubits"),
                    counted(metrics.gates, "gate", "gates")
                )
            });
            format!("{advice}: {claim}, with {size} a layer, where {other} takes {others_size}.")
        }
    }
}

fn by_samples(comparison: &Comparison) -> String {
    let ranking = comparison.ranking_by_samples();
    let Some(&(best, metrics, value)) = ranking.first() else {
        return "Use none of these as it is: no sample was feasible. A higher stiffness or more reads may help.".into();
    };
    let is_core = metrics.metadata.provenance.derivation.core.is_some();
    let optimum = comparison
        .best
        .as_ref()
        .filter(|known| known.is_proven && !is_core)
        .map(|known| comparison.sense.sign() * known.value);
    let distance =
        optimum.or(comparison.bound).map(|limit| samples::distance(value, limit, optimum.is_some(), comparison.sense));
    let distance = distance.map(|distance| format!(", which {distance}")).unwrap_or_default();
    let rest = match ranking.iter().find(|row| row.0.kind != best.kind) {
        None => "No other has a feasible one.".into(),
        Some(&(other, others_metrics, others_value)) => {
            let [gates, others_gates] = [metrics, others_metrics].map(|metrics| grouped(metrics.gates as f64));
            let theirs = Some(samples::value(others_value)).filter(|theirs| *theirs != samples::value(value));
            let (other, theirs) = (in_a_sentence(other), theirs.unwrap_or_else(|| "as good".into()));
            format!("That of {other} is {theirs}, with {others_gates} gates a layer against {gates}.")
        }
    };
    format!("Use {}: its best sample is {}{distance}. {rest}", in_a_sentence(best), samples::value(value))
}
