//! What is around every view: the header, the notices and the footer.

use super::app::{App, Notice, app};
use super::sampler::{Phase, Sampler};
use super::scene::Scene;
use super::views::{self, embed::Embedded};
use super::widgets::dialog::{Dialog, Dialogs};
use super::widgets::{self, button, control, transfer};
use crate::base::Named;
use crate::browser;
use crate::link::{State, View};
use leptos::prelude::*;

const VIEWS: [(View, &str); 5] = [
    (View::Explore, "Explore"),
    (View::Cost, "Cost"),
    (View::Studies, "Studies"),
    (View::Quantum, "Quantum"),
    (View::Learn, "Learn"),
];

#[component]
pub fn Shell() -> impl IntoView {
    let app = App::provide();
    Scene::provide(app);
    views::opening::Opening::provide(app);
    let sampler = Sampler::provide(app);
    let view = Memo::new(move |_| app.state.with(|state| state.embed.is_empty().then_some(state.view)));
    Effect::new(move || {
        let title =
            VIEWS.iter().find(|entry| Some(entry.0) == view.get()).map_or("Interactive figure", |entry| entry.1);
        document().set_title(&format!("{title} · MOQA"));
    });
    let theme = Memo::new(move |_| app.state.read().theme);
    Effect::new(move || {
        drop(document().document_element().map(|root| root.set_attribute("data-theme", theme.get().name())))
    });
    let is_busy =
        move || app.busy.get() > 0 || (sampler.phase.get() == Phase::Running && !sampler.wanted.read().is_empty());
    let is_page = Memo::new(move |_| view.get().is_some());
    view! {
        {move || is_page.get().then(Header)}
        <main aria-busy=move || is_busy().to_string() class:embedded=move || !is_page.get()>
            {move || view.get().map_or_else(|| Embedded().into_any(), views::page)}
        </main>
        {move || is_page.get().then(Footer)}
        <Notices />
        <Dialogs />
    }
}

#[component]
fn Header() -> impl IntoView {
    let app = app();
    // The lesson brings its own problems, and gives the reader's back afterwards.
    let outside_lesson = StoredValue::new(None::<State>);
    let target = move |view: View| {
        let state = app.state.get();
        let mut next = match (state.view, view) {
            (View::Learn, View::Learn) => state.clone(),
            (_, View::Learn) => state.step.state(),
            (View::Learn, _) => outside_lesson.get_value().unwrap_or_else(|| State::from_link("").0),
            _ => state.clone(),
        };
        (next.view, next.step, next.theme) = (view, state.step, state.theme);
        if view == View::Quantum {
            next.run = next.run();
        }
        next
    };
    Effect::new(move || {
        let state = app.state.get();
        if state.view != View::Learn {
            outside_lesson.set_value(Some(state));
        }
    });
    let tab = move |(view, label): (View, &'static str)| {
        widgets::link(label.into(), move || target(view), move || app.state.read().view == view)
    };
    view! {
        <header>
            <strong>"MOQA"</strong>
            <nav aria-label="Views">{Vec::from(VIEWS.map(tab))}</nav>
            <div class="row">
                {button("Share", move || transfer::share(app))}
                {button("Embed", move || app.dialog.set(Some(Dialog::Embed)))}
            </div>
        </header>
    }
}

#[component]
fn Footer() -> impl IntoView {
    let offline = view! { <a href="moqa-offline.html" download="moqa-offline.html">"Download for offline use"</a> };
    view! {
        <footer>
            {widgets::symbols()}
            <div class="row">
                <p class="grow">
                    "The method is by Egginger, Kirova, Bruckner, Hillmich and Kueng (2025). Everything is computed in your browser."
                </p>
                {(!browser::is_offline_copy()).then_some(offline)}
                {control("theme")}
            </div>
        </footer>
    }
}

#[component]
fn Notices() -> impl IntoView {
    let app = app();
    let notice = move |notice: Notice| {
        let Notice { text, is_error } = notice.clone();
        view! {
            <div class="notice" class:error=is_error role=is_error.then_some("alert")>
                <p>{text}</p>
                {button("Dismiss", move || app.notices.update(|notices| notices.retain(|other| *other != notice)))}
            </div>
        }
    };
    view! {
        <aside class="notices" aria-label="Notices" aria-live="polite">
            {move || app.notices.get().into_iter().map(notice).collect::<Vec<_>>()}
        </aside>
    }
}
