//! The curves of the studies on screen, and the progress of their run.

use crate::browser::workers::{Failure, Lane};
use crate::figures::study::{Measures, figure, finding, remarks, title};
use crate::job::PublishedPoints;
use crate::state::{Choice, Panel, State};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Chart, Plot, StateLink};
use crate::ui::work::Query;
use crate::ui::work::sampler::{Phase, Progress, Sampler, StudyResults, use_sampler};
use leptos::prelude::*;
use moqa_engine::base::Named;
use moqa_engine::base::text::{duration, grouped, percent, sentence};
use moqa_engine::study::{Study, Tally};

#[component]
pub fn StudyPanel(panel: Panel) -> impl IntoView {
    let app = use_app();
    let studies = app.select(if panel == Panel::Gap { State::gap_studies } else { State::studies });
    let overlay = Query::new(Lane::Study(0), move || app.state.read().study_overlay.then_some(PublishedPoints));
    let is_overview = app.select(|state| state.study_name.is_none() && state.embed.is_empty());
    let card = move |(index, is_overview): (usize, bool)| {
        let study = Memo::new(move |_| studies.read().get(index).cloned());
        let measures = if is_overview { Measures::Wrong } else { Measures::All };
        let (results, plot) = results_of(study, overlay, measures);
        match is_overview && (index > 0 || panel == Panel::Gap) {
            true => view! { <Thumbnail study plot /> }.into_any(),
            false => view! { <StudyCard study results plot class:leading=is_overview /> }.into_any(),
        }
    };
    view! {
        <div class="several" data-panel=panel.name()>
            <For each=move || (0..studies.read().len()).map(move |index| (index, is_overview.get())) key=|&key| key children=card />
        </div>
    }
}

fn results_of(
    study: Memo<Option<Study>>,
    overlay: Query<String>,
    measures: Measures,
) -> (Memo<Option<StudyResults>>, Plot) {
    let sampler = use_sampler();
    let results = Memo::new(move |_| {
        sampler.results.read().iter().find(|results| Some(&results.study) == study.read().as_ref()).cloned()
    });
    let draw = move |results: &StudyResults| {
        figure(&results.study, &results.tallies, &overlay.get().unwrap_or_default(), measures)
    };
    (results, Plot::new(move || results.read().as_ref().map(draw)))
}

#[component]
fn StudyCard(study: Memo<Option<Study>>, results: Memo<Option<StudyResults>>, plot: Plot) -> impl IntoView {
    let phase = use_sampler().phase;
    let lead = move || {
        let found = results.read().as_ref().and_then(|results| finding(&results.study, &results.tallies));
        found.unwrap_or_else(|| if phase.get() == Phase::Running { "Sampling…" } else { "No result." }.into())
    };
    view! {

        <Card
            title=Signal::derive(move || study.read().as_ref().map(title).unwrap_or_default())
            lead=Signal::derive(lead)
            figure=plot.figure
        >
            <Chart plot />
            <p class="note">
                {move || results.read().as_ref().map(|results| remarks(&results.study, &results.tallies)).unwrap_or_default()}
            </p>
        </Card>
    }
}

/// Its title opens the study in full.
#[component]
fn Thumbnail(study: Memo<Option<Study>>, plot: Plot) -> impl IntoView {
    let state = use_app().state;
    let opened = Signal::derive(move || {
        let choice = Choice::StudyName(study.get().map(|study| study.name));
        state.with(|state| state.choosing(choice).unwrap_or_else(|_| state.clone()))
    });
    view! {
        <section class="card thumbnail">
            <h2>{move || study.read().as_ref().map(|study| view! { <StateLink text=title(study) to=opened /> })}</h2>
            <Chart plot />
        </section>
    }
}

#[component]
pub fn StudyProgress() -> impl IntoView {
    let sampler = use_sampler();
    let is_paused = move || sampler.phase.get() == Phase::Paused;
    let toggle = move |_| if is_paused() { sampler.resume() } else { sampler.phase.set(Phase::Paused) };
    view! {
        <div class="row run">
            <span>{move || progress_text(sampler)}</span>
            <Show when=move || matches!(sampler.phase.get(), Phase::Running | Phase::Paused)>
                <progress
                    aria-label="Progress of the studies"
                    value=move || sampler.progress.get().share_done.to_string()
                ></progress>
                <button type="button" on:click=toggle>
                    {move || if is_paused() { "Resume" } else { "Pause" }}
                </button>
                <button type="button" on:click=move |_| sampler.end(Phase::Aborted(Failure::Cancelled))>
                    "Cancel"
                </button>
            </Show>
            <Show when=move || matches!(sampler.phase.get(), Phase::Aborted(_))>
                <button type="button" on:click=move |_| sampler.start()>
                    "Start again"
                </button>
            </Show>
        </div>
    }
}

fn progress_text(sampler: Sampler) -> String {
    let Progress { share_done, seconds_spent, seconds_left } = sampler.progress.get();
    let total = |field: fn(&Tally) -> u32| {
        let results = sampler.results.read();
        let tallies = results.iter().flat_map(|results| &results.tallies);
        grouped(tallies.map(|tally| f64::from(field(tally))).sum())
    };
    match sampler.phase.get() {
        Phase::Running if seconds_left.is_finite() => {
            format!("{} done, about {} left.", percent(share_done), duration(seconds_left.ceil()))
        }
        Phase::Running => "Starting…".into(),
        Phase::Paused => format!("Paused at {}.", percent(share_done)),
        Phase::Aborted(Failure::Cancelled) => format!("Cancelled at {}.", percent(share_done)),
        Phase::Aborted(failure) => sentence(&failure.to_string()),
        Phase::Done => format!(
            "{} instances in {}; {} wrong above Theorem 1’s threshold.",
            total(|tally| tally.samples),
            duration(seconds_spent),
            total(|tally| tally.breaches)
        ),
    }
}
