//! The Hamiltonian's terms: how many, how heavy, how large, and whether they can be trusted.

use super::export::Export;
use super::term_table::TermTable;
use crate::base::Named;
use crate::base::text::{counted, duration, grouped, rounded};
use crate::browser::workers::Lane;
use crate::expand::counts::terms_up_to;
use crate::figures::terms::{by_size, by_weight};
use crate::formulate::baseline::FormulationKind;
use crate::job::terms::{Check, Checked, Summary};
use crate::search::trust::GroundState;
use crate::state::{Control, Panel};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Chart, FigureMenu, Parameter, Plot, Status, Warnings};
use crate::ui::work::{Query, use_scene};
use leptos::prelude::*;

#[component]
pub fn TermsPanel(
    /// Further downloads, beside that of the terms.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let summary = scene.summary;
    let check = Query::with_priority(Lane::Background, move || {
        let summary = summary.fresh().filter(|summary| {
            summary.header.ground_state == GroundState::Unchecked
                || summary.header.dropped > 0
                || summary.header.matches_optimum.is_none()
        })?;
        Some((Check(summary.of.clone(), summary.header.clone()), scene.priority_of_checks()?))
    });
    let checked =
        Memo::new(move |_| check.get().filter(|checked| summary.get().is_some_and(|summary| summary.of == checked.of)));
    let words = move |words: fn(&Summary, Option<&Checked>) -> String| {
        Signal::derive(move || {
            summary.get().map(|summary| words(&summary, checked.get().as_deref())).unwrap_or_default()
        })
    };
    // The verdict has already said what is wrong with the shift or the penalty, and the export what with the ground state.
    let warnings = Memo::new(move |_| {
        let said = scene.solution.get().map(|solution| solution.warnings.clone()).unwrap_or_default();
        let Some(summary) = summary.get() else { return Vec::new() };
        let header = checked.get().map_or_else(|| summary.header.clone(), |checked| checked.header.clone());
        let is_new = |warning: &String| !said.contains(warning) && header.mismatch.as_ref() != Some(warning);
        header.all_warnings(app.state.read().format).into_iter().filter(is_new).collect()
    });
    let (weights, sizes) =
        (Plot::new(move || Some(by_weight(&*summary.get()?))), Plot::new(move || Some(by_size(&*summary.get()?))));
    let title = app.select(|state| match state.terms.formulation {
        FormulationKind::Moqa => "The Hamiltonian".to_owned(),
        usual => format!("{}, in place of MOQA", usual.title()),
    });
    view! {
        <Card panel=Panel::Terms title lead=words(size)>
            <Export checked>{children.map(|children| children())}</Export>
            <Status work=summary.work label="Expanding" />
            <Warnings list=warnings />
            <div class="thirds" hidden=move || summary.work.failure.read().is_some()>
                <TermTable />
                <TermChart
                    plot=weights
                    title="How many qubits a term touches"
                    control=Control::Normalize
                    note=words(trust)
                />
                <TermChart
                    plot=sizes
                    title="How large the terms are"
                    control=Control::Threshold
                    note=words(thresholding)
                />
            </div>
            <Status work=check.work label="Checking the ground state" />
        </Card>
    }
}

#[component]
fn TermChart(plot: Plot, title: &'static str, control: Control, note: Signal<String>) -> impl IntoView {
    view! {
        <div class="term-chart">
            <div class="card-head">
                <h3>{title}</h3>
                <FigureMenu shown=plot.figure />
            </div>
            <Chart plot work=use_scene().summary.work />
            <Parameter control />
            <p class="note">{note}</p>
        </div>
    }
}

fn size(summary: &Summary, _: Option<&Checked>) -> String {
    let heaviest = summary.by_weight.iter().rposition(|&count| count > 0).unwrap_or(0);
    if let Some(choice) = summary.header.choice.as_ref().filter(|_| summary.header.formulation != FormulationKind::Moqa)
    {
        let (terms, qubits) =
            (counted(summary.count, "term", "terms"), counted(summary.header.qubits, "qubit", "qubits"));
        return format!("{terms} on {qubits}. Chosen: {choice}.");
    }
    let time = if summary.seconds < 1e-3 { "under 1 ms".into() } else { duration(summary.seconds) };
    let bound = if summary.degree > 2 { format!("degree {}", summary.degree) } else { "the paper’s bound".into() };
    format!(
        "{} on up to {} each; {bound} allows {}. Expanded in {time} by the {} method.",
        counted(summary.count, "term", "terms"),
        counted(heaviest, "qubit", "qubits"),
        grouped(terms_up_to(summary.header.qubits, summary.degree * summary.header.p as usize) + 1.0),
        summary.method.name(),
    )
}

fn trust(summary: &Summary, checked: Option<&Checked>) -> String {
    let header = checked.map_or(&summary.header, |checked| &checked.header);
    let ground = match header.ground_state {
        GroundState::Safe => "too little to move the ground state",
        GroundState::AtRisk => "enough to move the ground state",
        GroundState::Unchecked => "whether that can move the ground state is unchecked",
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
