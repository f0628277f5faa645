//! The frame of a figure, its menu, and tables.

use super::inputs::{Icon, IconButton};
use crate::figures::draw::Figure;
use crate::figures::settings::Settings;
use crate::state::Panel;
use crate::ui::app::{Dialog, use_app, when_ready};
use crate::ui::work::{Staleness, Work, use_scene};
use leptos::context::Provider;
use leptos::html::Div;
use leptos::prelude::*;
use moqa_engine::base::Named;
use std::sync::Arc;

/// What a figure menu needs to know of the card around it.
#[derive(Clone, Copy)]
struct Provenance {
    staleness: Staleness,
    settings: Signal<Settings>,
}

/// A section with a title and an introductory sentence, the lead.
#[component]
pub fn Card(
    #[prop(into)] title: Signal<String>,
    #[prop(into)] lead: Signal<String>,
    /// All work whose results it shows. While any of it is renewed, they are dimmed, and saving waits.
    #[prop(into)]
    shows: Vec<Work>,
    /// What its figures were made with, unless that is the Hamiltonian on show.
    #[prop(into, optional)]
    settings: Option<Signal<Settings>>,
    /// Set if the card is a whole panel.
    #[prop(optional)]
    panel: Option<Panel>,
    /// Controls beside the title.
    #[prop(into, optional)]
    tools: ViewFn,
    /// Adds the menu that saves this figure.
    #[prop(optional)]
    figure: Option<Memo<Option<Figure>>>,
    children: Children,
) -> impl IntoView {
    let (scene, staleness) = (use_scene(), Staleness::of(shows));
    let settings = settings.unwrap_or_else(|| Signal::derive(move || scene.settings()));
    view! {
        <section class="card" class:stale=move || staleness.is_stale() data-panel=panel.map(Panel::name)>
            <Provider value=Provenance { staleness, settings }>
                <div class="card-head">
                    <h2>{title}</h2>
                    {tools.run()}
                    {figure.map(|figure| view! { <FigureMenu shown=figure /> })}
                </div>
                <p class="lead">{lead}</p>
                {children()}
            </Provider>
        </section>
    }
}

/// A card without its title and lead, which the text beside it supplies.
#[component]
pub fn BareCard(
    #[prop(into)] shows: Vec<Work>,
    #[prop(into)] settings: Signal<Settings>,
    children: Children,
) -> impl IntoView {
    let staleness = Staleness::of(shows);
    view! {
        <div class="bare" class:stale=move || staleness.is_stale()>
            <Provider value=Provenance { staleness, settings }>{children()}</Provider>
        </div>
    }
}

/// It stands inside a card.
#[component]
pub fn FigureMenu(
    shown: Memo<Option<Figure>>,
    /// The figure to download, if it has more in it than the one shown.
    #[prop(optional)]
    whole: Option<Signal<Option<Figure>>>,
) -> impl IntoView {
    let (app, Provenance { staleness, settings }) = (use_app(), expect_context());
    let title = Memo::new(move |_| shown.read().as_ref().map(|figure| figure.title.clone()));
    let open = when_ready(
        move || !staleness.is_stale(),
        move || {
            let figure = whole.unwrap_or(shown.into()).get();
            app.dialog.set(figure.map(|figure| Dialog::Figure(Arc::new(figure), settings.get())))
        },
    );
    view! {
        <IconButton
            icon=Icon::More
            label=Signal::derive(move || format!("Save or read as a table: {}", title.get().unwrap_or_default()))
            disabled=Signal::derive(move || title.read().is_none())
            on_press=open
        />
    }
}

/// A table in a scrolling box that can take the keyboard's focus.
#[component]
pub fn Table(
    label: &'static str,
    #[prop(into)] headings: Vec<String>,
    #[prop(optional)] node_ref: NodeRef<Div>,
    children: Children,
) -> impl IntoView {
    view! {
        <div class="scrolls" node_ref=node_ref tabindex="0" role="group" aria-label=label>
            <table>
                <thead>
                    <tr>
                        {headings.into_iter().map(|heading| view! { <th scope="col">{heading}</th> }).collect_view()}
                    </tr>
                </thead>
                <tbody>{children()}</tbody>
            </table>
        </div>
    }
}
