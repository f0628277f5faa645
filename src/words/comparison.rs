//! A comparison's cells, notes and recommendation.

use crate::base::text::{counted, duration, grouped, listed, percent, rounded};
use crate::engine::{ComparedFormulation, Comparison, ComparisonRow, Metrics, Omission};
use crate::formulate::FormulationKind;
use crate::verify::Verdict;

/// One cost has to be this many times another to be called higher.
const CLEARLY_MORE: f64 = 1.2;

pub const HEADINGS: [&str; 6] = ["Qubits", "Terms", "Locality", "Gates a layer", "Right", "Chance"];

pub fn name(formulation: ComparedFormulation) -> &'static str {
    match formulation {
        ComparedFormulation::Paper => "MOQA, as in the paper",
        ComparedFormulation::Moqa => "MOQA, automatic",
        baseline => baseline.kind().title(),
    }
}

fn in_a_sentence(formulation: ComparedFormulation) -> &'static str {
    match formulation {
        ComparedFormulation::Paper => "the paper’s MOQA",
        ComparedFormulation::Moqa => "the automatic MOQA",
        ComparedFormulation::Slack => "the slack QUBO",
        ComparedFormulation::Unbalanced => "unbalanced penalisation",
        ComparedFormulation::Anchored => "the anchored formulation",
    }
}

/// With its p, where it has one.
pub fn title(row: &ComparisonRow) -> String {
    let parameters = row.metrics.as_ref().and_then(|metrics| metrics.metadata.construction.formulation.moqa());
    format!("{}{}", name(row.formulation), parameters.map(|moqa| format!(" (p = {})", moqa.p)).unwrap_or_default())
}

pub fn cells(Metrics { metadata, gates, chance }: &Metrics) -> [String; 6] {
    let right = match metadata.verdict {
        Verdict::Right => "yes",
        Verdict::Wrong(_) | Verdict::Infeasible => "no",
        Verdict::Refuted(_) => "refuted",
        Verdict::Unproven(_) => "unproven",
    };
    let [qubits, terms, locality, gates] =
        [metadata.qubits, metadata.count, metadata.locality, *gates].map(|count| grouped(count as f64));
    [qubits, terms, locality, gates, right.into(), chance.map_or("–".into(), percent)]
}

pub fn note(row: &ComparisonRow) -> Option<String> {
    Some(match row.omission.as_ref()? {
        Omission::Refused(error) => error.reason.clone(),
        Omission::TooManyQubits(qubits) => format!("{} qubits are too many to simulate", grouped(*qubits as f64)),
        Omission::OutOfBudget { seconds } => {
            format!(
                "simulating would take about {}; a budget of {} allows it",
                duration(*seconds),
                grouped(seconds.ceil())
            )
        }
    })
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
    let rows = comparison.rows.iter().filter_map(|row| Some((row.formulation, row.metrics.as_ref()?)));
    let untuned = rows.filter(|(_, metrics)| !metrics.metadata.construction.used_answer());
    let untuned: Vec<&str> = untuned.map(|(formulation, _)| in_a_sentence(formulation)).collect();
    let origin = match untuned.len() {
        _ if comparison.is_blind() => {
            "No row used the answer: their numbers come from bounds and the relaxation.".into()
        }
        0 => "Each row was tuned on the answer.".into(),
        _ => format!("Each row was tuned on the answer, except {}.", listed(&untuned, "and")),
    };
    chances.into_iter().chain([origin]).collect::<Vec<_>>().join(" ")
}

/// One sentence, which sets the best row beside the best of the other side: MOQA or the others.
pub fn recommendation(comparison: &Comparison) -> String {
    let ranking = comparison.ranking();
    let Some(&(best, metrics)) = ranking.first() else {
        return "No ground state of these was found to be an optimum, so sample one and keep the best feasible state."
            .into();
    };
    let is_moqa = |formulation: ComparedFormulation| formulation.kind() == FormulationKind::Moqa;
    let is_right = |metrics: &Metrics| metrics.metadata.verdict == Verdict::Right;
    let name = in_a_sentence(best);
    let advice = if is_moqa(best) { format!("Use {name}") } else { format!("Use {name}, not MOQA") };
    let claim = if is_right(metrics) { "it is right" } else { "it is unproven but not refuted" };
    let Some(&(other, others_metrics)) = ranking.iter().find(|(formulation, _)| is_moqa(*formulation) != is_moqa(best))
    else {
        let rest = match is_moqa(best) {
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
