//! A few bars each: terms, chances and formulations.

use crate::figures::draw::{Figure, Gauge, Gauges, Ink, Picture};
use crate::job::Settings;
use crate::job::advice::Evaluation;
use crate::job::describe::Inspection;
use crate::job::terms::TermRow;
use moqa_engine::base::text::{counted, percent, rounded};
use moqa_engine::problem::Range;
use moqa_engine::{Comparison, FormulationKind};
use moqa_formats::sheet::Sheet;

/// More terms than this are not shown one by one.
pub const SHOWN_TERMS: usize = 7;

fn bar(name: &str, value: f64, reading: String, range: [f64; 2], ink: Ink) -> Gauge {
    Gauge { name: name.into(), reading, value, range, ink, marker: None, limit: None }
}

fn figure(description: String, rows: Vec<Gauge>) -> Figure {
    let data = Sheet::new(
        &["name", "value"],
        rows.iter().map(|row| vec![row.name.as_str().into(), row.value.into()]).collect(),
    );
    Figure::new("", description, data, Picture::Gauges(Gauges { rows, caption: None }))
}

/// Each term's value at a state. One more than [`SHOWN_TERMS`] shows that the list goes on.
pub fn terms(terms: &[TermRow], shown: &Inspection) -> Figure {
    let reach: f64 = terms.iter().map(|term| term.coefficient.abs()).sum();
    let range = [-0.3 * reach, reach];
    let spin = |qubit: &u16| if shown.bits.0.get(usize::from(*qubit)) == Some(&true) { -1.0 } else { 1.0 };
    let row = |term: &TermRow| {
        let value = term.coefficient * term.qubits.iter().map(spin).product::<f64>();
        let name: String = term.qubits.iter().map(|qubit| format!(" Z{qubit}")).collect();
        bar(&(rounded(term.coefficient, 3) + &name), value, rounded(value, 3), range, Ink::Dot)
    };
    let mut rows: Vec<Gauge> = terms.iter().take(SHOWN_TERMS).map(row).collect();
    let energy: f64 = rows.iter().map(|row| row.value).sum();
    if terms.len() > SHOWN_TERMS {
        return figure("These are the first of its terms.".into(), rows);
    }
    rows.push(bar("Energy", energy, rounded(energy, 3), range, Ink::Blue));
    let loads: Vec<String> = shown.values.iter().map(|&load| rounded(load, 3)).collect();
    figure(format!("The loads are {}, and the energy is {}.", loads.join(" and "), rounded(energy, 3)), rows)
}

pub fn chances(evaluations: &[Evaluation]) -> Option<Figure> {
    let [_, guessing] = evaluations.first()?.chances?;
    let share = |chance: f64| if chance < 1e-4 { "0%".into() } else { percent(chance) };
    let mut rows = vec![bar("Guessing", guessing, share(guessing), [0.0, 0.7], Ink::Dot)];
    for evaluation in evaluations {
        let ([chance, _], is_right) = (evaluation.chances?, evaluation.matches_optimum == Some(true));
        let name = format!("p = {}, {}", evaluation.parameters.p, if is_right { "right" } else { "wrong" });
        rows.push(bar(&name, chance, share(chance), [0.0, 0.7], if is_right { Ink::Blue } else { Ink::Orange }));
    }
    let ahead = rows[1..].iter().max_by(|a, b| a.value.total_cmp(&b.value))?;
    let which = if ahead.ink == Ink::Blue { "right" } else { "wrong" };
    let description = match rows[1..].iter().all(|row| row.reading == ahead.reading) {
        true => format!("Neither is ahead: both have {}.", ahead.reading),
        false => format!("The {which} Hamiltonian is ahead, with {}.", ahead.reading),
    };
    Some(figure(description, rows))
}

pub fn formulations(comparison: &Comparison) -> Figure {
    let most =
        comparison.rows.iter().filter_map(|row| Some(row.metrics.as_ref()?.metadata.qubits)).fold(30, usize::max);
    let rows = comparison.rows.iter().filter_map(|row| {
        // The lesson comes to the blind formulation a step later.
        let kind =
            Some(row.formulation.kind).filter(|&kind| !row.formulation.is_paper && kind != FormulationKind::BLIND)?;
        let (name, ink) = (kind.words().label, Ink::of(kind));
        let qubits = row.metrics.as_ref().map(|metrics| metrics.metadata.qubits);
        let reading = qubits.map_or("does not apply".into(), |qubits| counted(qubits, "qubit", "qubits"));
        Some(bar(name, qubits.unwrap_or(0) as f64, reading, [0.0, most as f64], ink))
    });
    let rows: Vec<Gauge> = rows.collect();
    let description = match [0, 1, 2].map(|row| rows[row].value) {
        [_, 0.0, 0.0] => "Of the three formulations, only MOQA applies here.".into(),
        [moqa, slack, unbalanced] if unbalanced > moqa => {
            format!("MOQA saves {} qubits on slacks, and {} on unbalanced penalties.", slack - moqa, unbalanced - moqa)
        }
        [moqa, slack, _] => format!("MOQA saves {} qubits on slacks, and so do unbalanced penalties.", slack - moqa),
    };
    figure(description, rows)
}

/// The qubits that some items take under a limit on their weight.
pub fn slack_qubits(items: usize, limit: f64) -> Figure {
    let slacks = Range { min: 0, max: limit as i64 }.qubits();
    let row = |kind: FormulationKind, qubits: usize| {
        bar(kind.words().label, qubits as f64, counted(qubits, "qubit", "qubits"), [0.0, 14.0], Ink::of(kind))
    };
    let description =
        format!("Counting up to {} takes {}.", rounded(limit, 6), counted(slacks, "slack qubit", "slack qubits"));
    figure(description, vec![row(FormulationKind::Moqa, items), row(FormulationKind::Slack, items + slacks)])
        .under(&Settings::default().with("items", &items).with("limit", &limit))
}
