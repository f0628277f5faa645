//! The paper's studies, and the reader's own.

use crate::state::{Choice, Control, State};
use crate::ui::app::{use_app, when_ready};
use crate::ui::controls::{BoundCheckbox, Parameters, Toggle};
use crate::ui::panels::{PanelView, StudyProgress};
use crate::ui::work::sampler::{Phase, Sampler, use_sampler};
use leptos::prelude::*;
use moqa_engine::base::Named;
use moqa_engine::base::text::percent;
use moqa_formats::sheet::Sheet;
use moqa_formats::study_table;

const GENERATOR_CONTROLS: [Control; 6] = [
    Control::StudyKind,
    Control::StudyParts,
    Control::StudyObjectives,
    Control::StudyConstraints,
    Control::StudyPenalty,
    Control::StudyDensity,
];
const ADVANCED_CONTROLS: [Control; 7] = [
    Control::StudyN,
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
    let download = when_ready(
        move || sampler.phase.get() != Phase::Running || sampler.progress.get().share_done > 0.0,
        move || {
            sampler.publish();
            app.save_text("moqa_studies.csv", &csv(sampler));
            if sampler.phase.get() != Phase::Done {
                let share = percent(sampler.progress.get().share_done);
                app.inform(&format!("The studies are {share} done. The file has their results so far."));
            }
        },
    );
    let is_overview = app.select(|state| state.study_name.is_none());
    view! {
        <div class="headline">
            <h1>"How often is MOQA wrong?"</h1>
            <p>
                "The paper’s studies, recomputed in your browser on fresh random problems."
            </p>
        </div>
        <div class="row toolbar">
            <Parameters controls=[Control::Study, Control::StudySamples] />
            <Parameters controls=GENERATOR_CONTROLS />
            <Toggle text="Options" pressed=shows_options on_press=move || *shows_options.write() ^= true />
            <span class="grow"></span>
            <button type="button" on:click=move |_| download.run(())>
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
        <div class="cards studies" class:overview=is_overview>
            <For each=move || panels.get() key=|&panel| panel.name() let:panel>
                <PanelView panel />
            </For>
        </div>
        <p class="note">
            <Show when=move || !is_overview.get()>
                "ε is the share of instances where MOQA’s minimum is not the true one, δ the mean relative error, and ν the share that break a \
                constraint. Exact zeros sit on their own row under the log axis. "
            </Show>
            "Published points are read off the figures of Egginger et al. (github.com/SebastianEgginger/MOQA, Apache-2.0)."
        </p>
    }
}

fn csv(sampler: Sampler) -> String {
    let tables = sampler.results.get().into_iter().map(|results| study_table::table(&results.study, &results.tallies));
    tables.reduce(Sheet::above).unwrap_or_default().csv()
}
