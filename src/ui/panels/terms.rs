//! The Hamiltonian's terms: how many, how heavy, how large, and whether they can be trusted.

use super::export::Export;
use super::term_table::TermTable;
use crate::figures::terms::{by_size, by_weight};
use crate::figures::verdict::is_about_the_list;
use crate::job::terms::TermSummary;
use crate::state::{Control, Panel, State};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Chart, FigureMenu, Parameter, Plot, Status, Warnings};
use crate::ui::work::use_scene;
use leptos::prelude::*;
use moqa_engine::base::Named;
use moqa_engine::base::text::{counted, duration, grouped, rounded};
use moqa_engine::report::provenance::origin;
use moqa_engine::{FormulationKind, Metadata, RoundingRisk, Warning, terms_up_to};

#[component]
pub fn TermsPanel(
    /// Further downloads, beside that of the terms.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let summary = scene.summary;
    // The check adds to what the expansion knows.
    let metadata = Memo::new(move |_| {
        let summary = summary.get()?;
        let checked = scene.checker.checked.get().filter(|checked| checked.of == summary.of);
        Some(checked.and_then(|checked| checked.metadata.clone()).unwrap_or_else(|| summary.metadata.clone()))
    });
    let words = move |words: fn(&TermSummary, &Metadata) -> String| {
        Signal::derive(move || {
            summary.get().zip(metadata.get()).map(|(summary, metadata)| words(&summary, &metadata)).unwrap_or_default()
        })
    };
    let shows_verdict = app.select(State::shows_verdict);
    let warnings = Memo::new(move |_| {
        let is_shown_here = |warning: &&Warning| match warning {
            Warning::SmallTerms { .. } => app.state.read().format.may_lose_small_terms(),
            _ => is_about_the_list(warning) || !shows_verdict.get(),
        };
        metadata
            .read()
            .iter()
            .flat_map(|metadata| &metadata.warnings)
            .filter(is_shown_here)
            .map(Warning::to_string)
            .collect()
    });
    let (weights, sizes) =
        (Plot::new(move || Some(by_weight(&*summary.get()?))), Plot::new(move || Some(by_size(&*summary.get()?))));
    let title =
        Signal::derive(move || summary.get().map_or("The Hamiltonian".into(), |summary| title(&summary.metadata)));
    view! {
        <Card panel=Panel::Terms title lead=words(size)>
            <Export>{children.map(|children| children())}</Export>
            <Status work=summary.work label="Expanding" />
            <Warnings list=warnings />
            <div class="thirds" hidden=move || summary.work.failure.read().is_some()>
                <TermTable />
                <TermChart
                    plot=weights
                    title="How many qubits a term touches"
                    control=Control::Normalize
                    note=words(rounding)
                />
                <TermChart
                    plot=sizes
                    title="How large the terms are"
                    control=Control::Threshold
                    note=words(thresholding)
                />
            </div>
            <Show when=move || !shows_verdict.get() && !summary.work.is_running() && summary.work.failure.read().is_none()>
                <Status work=scene.checker.work label="Checking the terms" />
            </Show>
        </Card>
    }
}

#[component]
fn TermChart(plot: Plot, title: &'static str, control: Control, note: Signal<String>) -> impl IntoView {
    let app = use_app();
    view! {
        <div class="term-chart">
            <div class="card-head">
                <h3>{title}</h3>
                <FigureMenu shown=plot.figure />
            </div>
            <Chart plot />
            // In an embed, a control that changes the Hamiltonian is its author's to offer.
            <Show when=move || control != Control::Threshold || app.state.read().embed.is_empty()>
                <Parameter control />
            </Show>
            <p class="note">{note}</p>
        </div>
    }
}

fn title(metadata: &Metadata) -> String {
    let kind = metadata.provenance.parameters.kind;
    let name = if kind == FormulationKind::FIRST { "The Hamiltonian" } else { kind.words().title };
    match (metadata.locality <= 2 && !name.contains("QUBO"), kind == FormulationKind::FIRST) {
        (true, true) => format!("{name}, a QUBO"),
        (true, false) => format!("{name}: a QUBO, in place of MOQA"),
        (false, true) => name.into(),
        (false, false) => format!("{name}, in place of MOQA"),
    }
}

fn size(summary: &TermSummary, metadata: &Metadata) -> String {
    let (terms, provenance) = (counted(metadata.count, "term", "terms"), &metadata.provenance);
    let Some(moqa) = provenance.parameters.powers else {
        let origin = origin(provenance).map(|origin| format!(", {origin}")).unwrap_or_default();
        return format!(
            "{terms} on {}: {}{origin}.",
            counted(metadata.qubits, "qubit", "qubits"),
            provenance.description.clone()
        );
    };
    let time = if summary.seconds < 1e-3 { "under 1 ms".into() } else { duration(summary.seconds) };
    let bound = if summary.degree > 2 { format!("degree {}", summary.degree) } else { "the paper’s bound".into() };
    format!(
        "{terms} on up to {} each; {bound} allows {}. Expanded in {time} by the {} method.",
        counted(metadata.locality, "qubit", "qubits"),
        grouped(terms_up_to(metadata.qubits, summary.degree * moqa.p as usize) + 1.0),
        metadata.method.name(),
    )
}

fn rounding(summary: &TermSummary, metadata: &Metadata) -> String {
    let ground = match metadata.rounding {
        RoundingRisk::Safe => "too little to move the ground state",
        RoundingRisk::AtRisk => "enough to move the ground state",
        RoundingRisk::Unchecked => "whether that can move the ground state is unchecked",
    };
    let (bound, scale, offset) =
        (rounded(metadata.rounding_bound, 2), rounded(metadata.scale, 6), rounded(metadata.offset, 6));
    let scaling =
        if summary.of.options.normalize { format!(" Scale {scale}, offset {offset}.") } else { String::new() };
    format!("Rounding moves no energy by more than {bound}: {ground}.{scaling}")
}

fn thresholding(_: &TermSummary, metadata: &Metadata) -> String {
    if metadata.dropped == 0 {
        return "All terms are kept.".into();
    }
    let (kept, all) = (grouped(metadata.count as f64), grouped((metadata.count + metadata.dropped) as f64));
    format!("{kept} of {all} terms are kept; no energy moves by more than {}.", rounded(metadata.dropped_bound, 2))
}
