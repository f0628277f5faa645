//! The Hamiltonian's terms: how many, how heavy, how large, and whether they can be trusted.

use super::verdict::warnings;
use super::{export, term_table};
use crate::base::Named;
use crate::base::text::{counted, duration, grouped, rounded};
use crate::browser::Lane;
use crate::expand::plan::paper_bound;
use crate::figures::terms::{by_size, by_weight};
use crate::job::terms::{Check, Checked, Expand, Summary};
use crate::link::Panel;
use crate::search::trust::GroundState;
use crate::ui::app::app;
use crate::ui::query::{Query, may_pass};
use crate::ui::scene::scene;
use crate::ui::widgets::figure::figure;
use crate::ui::widgets::{block, control, heading, live, note, panel};
use leptos::prelude::*;

pub fn view() -> AnyView {
    let (app, scene) = (app(), scene());
    let summary = Query::new(Lane::Terms, move || Some(Expand(app.state.read().hamiltonian())));
    let check = Query::with_manner(Lane::Background, move || {
        let summary = summary
            .fresh()
            .filter(|summary| summary.header.ground_state == GroundState::Unchecked || summary.header.dropped > 0)?;
        Some((Check(summary.of.clone(), summary.header.clone()), scene.checking_manner()?))
    });
    let checked =
        Memo::new(move |_| check.get().filter(|checked| summary.get().is_some_and(|summary| summary.of == checked.of)));
    let header =
        move || checked.get().map(|checked| checked.header.clone()).or_else(|| Some(summary.get()?.header.clone()));
    let of_summary = move |words: fn(&Summary, Option<&Checked>) -> String| {
        move || summary.get().map(|summary| words(&summary, checked.get().as_deref())).unwrap_or_default()
    };
    // The verdict has already said what is wrong with the shift or the penalty.
    let own_warnings = move || {
        let said = scene.solution.get().map(|solution| solution.warnings.clone()).unwrap_or_default();
        let is_lost = checked.get().is_some_and(|checked| checked.keeps_minimum == Some(false));
        let lost = is_lost
            .then(|| "the threshold has moved the minimum, so these terms solve another problem; lower it".into());
        header()
            .into_iter()
            .flat_map(|header| header.warnings)
            .filter(|warning| !said.contains(warning))
            .chain(lost)
            .collect()
    };
    let chart = move |draw: fn(&Summary, _) -> _| {
        figure("small", Some(summary.work), move |size| Some(draw(&*summary.get()?, size)))
    };
    let threshold =
        block("", vec![chart(by_size), block("row", vec![control("threshold")]), note(of_summary(thresholding))]);
    let weights = block("", vec![chart(by_weight), block("row", vec![control("normalize")]), note(of_summary(trust))]);
    // After a cancel the last result stays; after a refusal it would only mislead.
    let is_refused = move || summary.work.error.read().as_ref().is_some_and(|error| !may_pass(error));
    let results = vec![
        warnings(own_warnings),
        block("thirds", vec![weights, threshold, term_table::view(summary)]),
        block("aside", vec![check.work.status("Checking the ground state")]),
    ];
    let children = vec![
        block(
            "row",
            vec![heading("Pauli terms"), live(move || if is_refused() { String::new() } else { of_summary(size)() })],
        ),
        summary.work.status("Expanding"),
        view! { <div hidden=is_refused>{results}</div> }.into_any(),
        export::view(summary, checked),
    ];
    panel(Panel::Terms, "Pauli terms", children)
}

fn size(summary: &Summary, _: Option<&Checked>) -> String {
    let heaviest = summary.by_weight.iter().rposition(|&count| count > 0).unwrap_or(0);
    let time = if summary.seconds < 1e-3 { "under 1 ms".into() } else { duration(summary.seconds) };
    format!(
        "{} on up to {} each; the paper’s bound allows {}. Expanded in {time} ({}).",
        counted(summary.count, "term", "terms"),
        counted(heaviest, "qubit", "qubits"),
        grouped(paper_bound(summary.header.qubits, summary.header.p) + 1.0),
        summary.method.name(),
    )
}

fn trust(summary: &Summary, checked: Option<&Checked>) -> String {
    let header = checked.map_or(&summary.header, |checked| &checked.header);
    let ground = match header.ground_state {
        GroundState::Safe => "the ground state is safe from it",
        GroundState::AtRisk => "the ground state is at risk from it",
        GroundState::Unchecked => "the ground state is unchecked",
    };
    let scaling = summary
        .of
        .options
        .normalize
        .then(|| format!(" Scale {}, offset {}.", rounded(header.scale, 6), rounded(header.offset, 6)));
    format!(
        "Rounding moves no energy by more than {}: {ground}.{}",
        rounded(header.rounding_bound, 2),
        scaling.unwrap_or_default()
    )
}

fn thresholding(summary: &Summary, checked: Option<&Checked>) -> String {
    let (kept, dropped) = (summary.count as f64, summary.header.dropped as f64);
    if dropped == 0.0 {
        return "All terms are kept. A threshold drops the small ones, for a cheaper circuit.".into();
    }
    let survival = match checked.map(|checked| checked.keeps_minimum) {
        Some(Some(true)) => " The minimum survives.",
        Some(Some(false)) => " The minimum does not survive.",
        Some(None) => " Whether the minimum survives cannot be searched at this size.",
        None => "",
    };
    let bound = rounded(summary.header.dropped_bound, 2);
    format!(
        "{} of {} terms are kept; no energy moves by more than {bound}.{survival}",
        grouped(kept),
        grouped(kept + dropped)
    )
}
