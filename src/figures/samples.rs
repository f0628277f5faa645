//! What comes back: a strip of dots for each source of samples, beside the bound.

use super::draw::{Axis, DotRow, Figure, Ink, Picture, Strips, Ticks};
use moqa_engine::FormulationKind;
use moqa_engine::base::math::sort_by_value;
use moqa_engine::base::text::{counted, duration, rounded, shortened};
use moqa_engine::pictures::{ScoredFile, ShownSamples, Strip, StripOrigin};
use moqa_engine::problem::Sense;
use moqa_engine::report::samples::{distance, sampler, share};
use moqa_formats::sheet::{Cell, Sheet};

pub const TITLE: &str = "What comes back";

/// The file first, then the Hamiltonian on show, the other formulations, and the ways to guess.
pub fn arranged<'a>(shown: &'a ShownSamples, others: &'a [Strip], file: Option<&'a ScoredFile>) -> Vec<&'a Strip> {
    let kind = |strip: &Strip| match strip.origin {
        StripOrigin::Annealed { parameters, .. } => Some(parameters.kind),
        _ => None,
    };
    let (first, guesses) = shown.strips.split_at(1);
    let mut others: Vec<&Strip> = others.iter().filter(|other| kind(other) != kind(&first[0])).collect();
    sort_by_value(&mut others, |other| (kind(other) != Some(FormulationKind::BLIND)).into());
    // Beside a file, guessing gets as many shots as that has.
    let guesses = guesses
        .iter()
        .map(|strip| file.filter(|_| strip.origin == StripOrigin::Guessing).map_or(strip, |file| &file.guessing));
    file.map(|file| &file.strip).into_iter().chain(first).chain(others).chain(guesses).collect()
}

pub fn name(strip: &Strip) -> String {
    match &strip.origin {
        StripOrigin::Annealed { parameters, used_answer, is_calibrated } => {
            let setting = match (parameters.powers, parameters.stiffness) {
                (Some(powers), _) => format!(", p = {}", powers.p),
                (_, Some(stiffness)) if stiffness != 1.0 => format!(" at {}", rounded(stiffness, 3)),
                _ => String::new(),
            };
            format!(
                "{}{setting}{}",
                parameters.kind.words().label,
                if *is_calibrated {
                    ", calibrated"
                } else if *used_answer {
                    ", tuned"
                } else {
                    ""
                }
            )
        }
        StripOrigin::RoundedRelaxation => "Relaxation, rounded".into(),
        StripOrigin::Guessing => "Guessing".into(),
        StripOrigin::File(name) if name.is_empty() => "Your samples".into(),
        StripOrigin::File(name) => shortened(name, 40),
    }
}

fn ink(strip: &Strip) -> Ink {
    match strip.origin {
        StripOrigin::Annealed { parameters, .. } => Ink::of(parameters.kind),
        StripOrigin::RoundedRelaxation | StripOrigin::Guessing => Ink::Dot,
        StripOrigin::File(_) => Ink::Pink,
    }
}

fn reading(strip: &Strip, has_constraints: bool) -> String {
    match (strip.skipped_seconds, strip.dots.first()) {
        (Some(seconds), _) => format!("would take {}", duration(seconds)),
        (_, None) => "none feasible".into(),
        (_, Some((best, _))) if has_constraints => {
            format!("best {}, {} feasible", rounded(*best, 5), share(strip.feasible_share))
        }
        (_, Some((best, _))) => format!("best {}", rounded(*best, 5)),
    }
}

/// One sentence on the first strip, which is the file's or else that of the Hamiltonian on show.
pub fn finding(shown: &ShownSamples, strips: &[&Strip]) -> String {
    let is_file = matches!(strips[0].origin, StripOrigin::File(_));
    let subject = if is_file { "Your best sample" } else { "This Hamiltonian’s best sample" };
    match (strips[0].dots.first(), shown.optimum.or(shown.bound)) {
        (_, None) => "The relaxation proves that no state is feasible.".into(),
        (None, _) if strips[0].skipped_seconds.is_some() => "Sampling this Hamiltonian would take too long.".into(),
        (None, _) if is_file => "None of your samples is feasible.".into(),
        (None, _) => "None of this Hamiltonian’s samples is feasible.".into(),
        (Some((best, _)), Some(limit)) => {
            format!("{subject} {}.", distance(*best, limit, shown.optimum.is_some(), shown.sense))
        }
    }
}

/// What the samples are, and are not.
pub fn caption(shown: &ShownSamples, strips: &[&Strip]) -> String {
    let is_tuned =
        |strip: &&Strip| matches!(strip.origin, StripOrigin::Annealed { used_answer: true, is_calibrated: false, .. });
    let tuned = if strips.iter().any(is_tuned) { " “Tuned” used the answer." } else { "" };
    format!("Each formulation gets {}, and says nothing of quantum speed-up.{tuned}", sampler(shown.sampler))
}

pub fn figure(shown: &ShownSamples, strips: &[&Strip]) -> Figure {
    let own_qubits = shown.strips.last().map_or(0, |guessing| guessing.qubits);
    let row = |strip: &&Strip| {
        let extra = (strip.qubits > own_qubits).then(|| format!(", {}", counted(strip.qubits, "qubit", "qubits")));
        DotRow {
            name: name(strip) + &extra.unwrap_or_default(),
            reading: reading(strip, shown.has_constraints),
            ink: ink(strip),
            values: strip.dots.iter().map(|(value, _)| *value).collect(),
        }
    };
    let rows: Vec<DotRow> = strips.iter().map(row).collect();
    let side = if shown.sense == Sense::Min { "below" } else { "above" };
    let limit = match (shown.optimum, shown.bound) {
        (Some(optimum), _) => Some((optimum, format!("the optimum is {}", rounded(optimum, 5)))),
        (None, bound) => bound.map(|bound| (bound, format!("no state is {side} {}", rounded(bound, 5)))),
    };
    let values = rows.iter().flat_map(|row| row.values.iter().copied()).chain(limit.iter().map(|(value, _)| *value));
    let label = if shown.sense == Sense::Min { "Objective; lower is better" } else { "Objective; higher is better" };
    let axis = Axis::around(label, values, Ticks::Plain);
    let each: Vec<String> = rows.iter().map(|row| format!("{}: {}.", row.name, row.reading)).collect();
    let description = format!("{} {} {}", finding(shown, strips), each.join(" "), caption(shown, strips));
    Figure::new(TITLE, description, data(strips), Picture::Strips(Strips { axis, rows, limit }))
}

fn data(strips: &[&Strip]) -> Sheet {
    let rows = strips.iter().flat_map(|strip| {
        let (name, dots) = (name(strip), strip.dots.iter().map(|(value, bits)| (*value, bits.to_string())));
        let dots: Vec<_> = dots.chain(strip.dots.is_empty().then(|| (f64::NAN, String::new()))).collect();
        dots.into_iter().map(move |(value, bits)| {
            vec![
                name.as_str().into(),
                (strip.shots as f64).into(),
                strip.feasible_share.into(),
                value.into(),
                Cell::Text(bits),
            ]
        })
    });
    Sheet::new(&["source", "shots", "feasible share", "value", "bits"], rows.collect())
}
