//! What is around every view: the header, the notices, the footer and the keys that work everywhere.

use super::app::{App, Dialog, Notice, use_app};
use super::controls::{BoundSelect, Icon, IconButton, StateLink, named_options};
use super::dialogs::Dialogs;
use super::views::{CostView, EmbedView, ExploreView, LearnView, QuantumView, StudiesView, Symbols};
use super::work::Scene;
use super::work::engine::manage_workers;
use super::work::file_opener::{FileOpener, use_file_opener};
use super::work::sample_file::SampleFile;
use super::work::sampler::{Phase, Sampler};
use crate::browser::{boot, files};
use crate::state::{Choice, Theme, View};
use leptos::ev;
use leptos::ev::{Event, KeyboardEvent};
use leptos::prelude::*;
use leptos_use_event_listener::use_event_listener;
use web_sys::HtmlInputElement;

const VIEWS: [View; 5] = [View::Explore, View::Learn, View::Cost, View::Studies, View::Quantum];

fn name(view: View) -> &'static str {
    match view {
        View::Explore => "Explore",
        View::Learn => "Learn",
        View::Cost => "Cost",
        View::Studies => "Studies",
        View::Quantum => "Quantum",
    }
}

#[component]
pub fn Shell() -> impl IntoView {
    let app = App::provide();
    Scene::provide(app);
    SampleFile::provide(app);
    FileOpener::provide(app);
    let sampler = Sampler::provide(app);
    manage_workers(app);
    add_global_listeners(app);
    // An embed has no view.
    let view = app.select(|state| state.embed.is_empty().then_some(state.view));
    Effect::new(move |_| {
        document().set_title(&format!("{} · MOQA", view.get().map_or("Interactive figure", name)));
        document().document_element()?.class_list().toggle_with_force("embedded", view.get().is_none()).ok()
    });
    let is_busy = Memo::new(move |_| {
        app.is_waiting() || (sampler.phase.get() == Phase::Running && !sampler.shown_studies.read().is_empty())
    });
    let content = |view: Option<View>| match view {
        Some(View::Explore) => view! { <ExploreView /> }.into_any(),
        Some(View::Learn) => view! { <LearnView /> }.into_any(),
        Some(View::Cost) => view! { <CostView /> }.into_any(),
        Some(View::Studies) => view! { <StudiesView /> }.into_any(),
        Some(View::Quantum) => view! { <QuantumView /> }.into_any(),
        None => view! { <EmbedView /> }.into_any(),
    };
    view! {
        <Show when=move || view.get().is_some()>
            <Header />
        </Show>
        <main aria-busy=move || is_busy.get().to_string()>
            <For each=move || [view.get()] key=|view| view.map(name) children=content />
        </main>
        <Show when=move || view.get().is_some()>
            <Footer />
        </Show>
        <Notices />
        <Dialogs />
    }
}

fn add_global_listeners(app: App) {
    let _ = use_event_listener(window(), ev::pointerdown, move |_| app.hold(true));
    let _ = use_event_listener(window(), ev::pointerup, move |_| app.hold(false));
    let _ = use_event_listener(window(), ev::pointercancel, move |_| app.hold(false));
    let _ = use_event_listener(window(), ev::keydown, move |event: KeyboardEvent| {
        let is_exercise =
            event_target::<web_sys::Element>(&event).closest(".exercise").is_ok_and(|found| found.is_some());
        let is_shortcut = (event.ctrl_key() || event.meta_key()) && !event.alt_key();
        if !is_shortcut || is_exercise || app.dialog.read_untracked().is_some() {
            return;
        }
        match (event.key().as_str(), event.shift_key()) {
            ("z" | "Z", false) => app.undo(),
            ("z" | "Z", true) | ("y", false) => app.redo(),
            _ => return,
        }
        event.prevent_default();
    });
}

#[component]
fn Header() -> impl IntoView {
    let (app, opener) = (use_app(), use_file_opener());
    let tab = move |view: View| {
        let to = Signal::derive(move || app.history.read().going_to(view));
        view! { <StateLink text=name(view) to current=Signal::derive(move || app.state.read().view == view) /> }
    };
    let open_picked_files = move |event: Event| {
        let input = event_target::<HtmlInputElement>(&event);
        opener.open_files(files::to_vec(input.files()));
        // So that the same file can be picked again.
        input.set_value("");
    };
    let embed = app.after_edits(move || {
        app.dialog.set(Some(if app.state.get().fits_a_link() { Dialog::Embed } else { Dialog::TooLong }))
    });
    let share = app.after_edits(move || app.share());
    view! {
        <header class="masthead">
            <strong class="brand">"MOQA"</strong>
            <nav aria-label="Views">{VIEWS.into_iter().map(tab).collect_view()}</nav>
            <div class="actions">
                <label>"Open file" <input class="unseen" type="file" multiple on:change=open_picked_files /></label>
                <button type="button" on:click=move |_| embed.run(())>
                    "Embed"
                </button>
                <button type="button" on:click=move |_| share.run(())>
                    "Share"
                </button>
            </div>
        </header>
    }
}

#[component]
fn Footer() -> impl IntoView {
    view! {
        <footer>
            <Symbols />
            <div class="row">
                <p class="grow">
                    "The method is by Egginger, Kirova, Bruckner, Hillmich and Kueng (2025). Everything is computed in your browser."
                </p>
                {(!boot::is_offline_copy())
                    .then(|| {
                        view! {
                            <a href="moqa-offline.html" download="moqa-offline.html">
                                "Download for offline use"
                            </a>
                        }
                    })}
                <BoundSelect
                    label="Theme"
                    options=named_options(Theme::label)
                    value=|state| state.theme
                    choice=|_, theme| Choice::Theme(theme)
                />
            </div>
        </footer>
    }
}

#[component]
fn Notices() -> impl IntoView {
    let app = use_app();
    let notice = move |notice: Notice| {
        let Notice { text, is_error } = notice.clone();
        view! {
            <div class="notice" class:error=is_error role=is_error.then_some("alert")>
                <p>{text}</p>
                <IconButton icon=Icon::Close label="Dismiss" on_press=move || app.dismiss(&notice) />
            </div>
        }
    };
    view! {
        <aside class="notices" aria-label="Notices" aria-live="polite">
            <For each=move || app.notices.get() key=Notice::clone children=notice />
        </aside>
    }
}
