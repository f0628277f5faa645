//! The first view: the problem, the plane and the landscape, their verdict, and the terms.

use super::editor::{EditBar, GraphTables, ModelTables};
use super::onward::ToComparison;
use super::toolbar::Toolbar;
use crate::figures::words::{motive, task};
use crate::state::{Panel, State, View};
use crate::ui::app::use_app;
use crate::ui::controls::{DownloadProblem, StateLink, Toggle, Watched};
use crate::ui::panels::{Panels, TermsPanel, VerdictCard};
use crate::ui::work::sample_file::use_sample_file;
use crate::ui::work::use_scene;
use leptos::prelude::*;
use moqa_engine::problem::Kind;

#[component]
pub fn ExploreView() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let is_graph = move || scene.kind.get().map(|kind| kind == Kind::Partition);
    let linked = app.select(|state| state.panels().into_iter().filter(|panel| panel.is_linked()).collect::<Vec<_>>());
    // The editor changes the problem as it is stated, so it cannot stand beside a core or weights.
    let is_derived = app.select(|state| state.deriving.is_wanted());
    Effect::new(move || _ = (is_derived.get() && app.is_editing.get()).then(|| app.is_editing.set(false)));
    let file = use_sample_file();
    // Past the exact search, samples are what there is to see.
    let panels = Memo::new(move |_| {
        let mut panels = linked.get();
        if scene.is_past_exact_search() || file.is_open() {
            panels.insert(1.min(panels.len()), Panel::Samples);
        }
        panels
    });
    view! {
        <Headline />
        <Toolbar>
            <Show when=move || !is_derived.get()>
                <Toggle text="Edit" pressed=app.is_editing on_press=move || *app.is_editing.write() ^= true />
            </Show>
        </Toolbar>
        <Show when=move || app.is_editing.get()>
            <section class="card editor" aria-label="Editor">
                <EditBar />
                <Show when=move || is_graph() == Some(false)>
                    <ModelTables />
                </Show>
            </section>
        </Show>
        <Panels panels>
            <VerdictCard />
        </Panels>
        <Show when=move || app.is_editing.get() && is_graph() == Some(true)>
            <GraphTables />
        </Show>
        <Watched>
            <TermsPanel>
                <DownloadProblem />
            </TermsPanel>
        </Watched>
        <ToComparison />
    }
}

/// A problem with a title has its task underneath.
#[component]
fn Headline() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let title = move || scene.description.get().and_then(|problem| problem.name.clone());
    let has_powers = app.select(State::has_powers);
    let task = move || task(scene.description.get().as_deref());
    view! {
        <div class="headline">
            <h1>{move || title().unwrap_or_else(|| task().into())}</h1>
            <p>
                <span class:motive=move || {
                    title().is_none()
                }>
                    {move || {
                        if title().is_some() { task() } else { motive(scene.description.get().as_deref(), has_powers.get()) }
                    }} " "
                </span>
                <StateLink
                    text="Learn how, step by step"
                    to=Signal::derive(move || app.history.read().going_to(View::Learn))
                />
            </p>
        </div>
    }
}
