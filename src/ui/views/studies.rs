//! The paper's studies, and the reader's own.

use crate::base::Named;
use crate::formats::study_table;
use crate::state::{Choice, Control, State};
use crate::study::StudyName;
use crate::ui::app::use_app;
use crate::ui::controls::{BoundCheckbox, Parameters, Toggle};
use crate::ui::panels::{PanelView, StudyProgress};
use crate::ui::work::sampler::{Sampler, use_sampler};
use leptos::prelude::*;

const GENERATOR_CONTROLS: [Control; 6] = [
    Control::StudyKind,
    Control::StudyParts,
    Control::StudyObjectives,
    Control::StudyConstraints,
    Control::StudyPenalty,
    Control::StudyDensity,
];
const ADVANCED_CONTROLS: [Control; 6] = [
    Control::StudyPMin,
    Control::StudyPMax,
    Control::StudySeed,
    Control::StudyShift,
    Control::StudyCompare,
    Control::StudyAsPublished,
];

#[component]
pub fn StudiesView() -> impl IntoView {
    let (app, sampler) = (use_app(), use_sampler());
    let shows_options = RwSignal::new(false);
    let panels = app.select(State::panels);
    view! {
        <div class="headline">
            <h1>"How often is MOQA wrong?"</h1>
            <p>
                "The paper’s studies, recomputed in your browser on fresh random problems. Crosses are the published points."
            </p>
        </div>
        <div class="row toolbar">
            <Parameters controls=[Control::Study, Control::StudyN, Control::StudySamples] />
            <Parameters controls=GENERATOR_CONTROLS />
            <Toggle text="Options" pressed=shows_options on_press=move || *shows_options.write() ^= true />
            <span class="grow"></span>
            <button type="button" on:click=move |_| app.save_text("moqa_studies.csv", &csv(sampler))>
                "Download results"
            </button>
            <button type="button" class="primary" on:click=move |_| _ = app.choose(Choice::WholePaper)>
                "Run the whole paper"
            </button>
        </div>
        <Show when=move || shows_options.get()>
            <div class="card row options">
                <Parameters controls=ADVANCED_CONTROLS />
                <BoundCheckbox
                    label="Show the published points"
                    value=|state| state.study_overlay
                    choice=|_, on| Choice::Overlay(on)
                />
            </div>
        </Show>
        <StudyProgress />
        <div class="cards studies">
            <For each=move || panels.get() key=|&panel| panel.name() let:panel>
                <PanelView panel />
            </For>
        </div>
        <p class="note">
            "ε is the share of instances where MOQA’s minimum is not the true one, δ the mean relative error, and ν the share that break a \
            constraint. Exact zeros sit on their own row under the log axis. The published points are read off the figures of Egginger et al. \
            (github.com/SebastianEgginger/MOQA, Apache-2.0)."
        </p>
    }
}

/// The gap study has other columns, so it is left out unless it is the only study shown. Its figure has its own CSV.
fn csv(sampler: Sampler) -> String {
    let (results, shown_studies) = (sampler.results.get_untracked(), sampler.shown_studies.get_untracked());
    let is_gap_only = shown_studies.iter().all(|study| study.name == StudyName::Gap);
    let shown = results.iter().filter(|results| {
        shown_studies.contains(&results.study) && (results.study.name == StudyName::Gap) == is_gap_only
    });
    let table = shown.map(|results| study_table::table(&results.study, &results.tallies)).reduce(|mut all, more| {
        all.rows.extend(more.rows);
        all
    });
    table.unwrap_or_default().csv()
}
