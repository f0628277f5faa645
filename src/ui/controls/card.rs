//! The frame of a figure, its menu, and tables.

use super::inputs::{Icon, IconButton};
use crate::figures::draw::Figure;
use crate::state::Panel;
use crate::ui::app::{Dialog, use_app, when_ready};
use crate::ui::work::{Staleness, use_scene};
use leptos::context::Provider;
use leptos::html::Div;
use leptos::prelude::*;
use moqa_engine::base::Named;
use std::sync::Arc;

/// Stands around the component that makes a card. While any query that is read inside is renewed, the card is dimmed,
/// and saving waits.
#[component]
pub fn Watched(children: Children) -> impl IntoView {
    view! { <Provider value=Staleness::new(use_scene().chooser.is_awaited)>{children()}</Provider> }
}

/// A section with a title and an introductory sentence, the lead.
#[component]
pub fn Card(
    #[prop(into)] title: Signal<String>,
    #[prop(into)] lead: Signal<String>,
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
    let staleness: Staleness = expect_context();
    view! {
        <section class="card" class:stale=move || staleness.is_stale() data-panel=panel.map(Panel::name)>
            <div class="card-head">
                <h2>{title}</h2>
                {tools.run()}
                {figure.map(|figure| view! { <FigureMenu shown=figure /> })}
            </div>
            <p class="lead">{lead}</p>
            {children()}
        </section>
    }
}

/// A card without its title and lead, which the text beside it supplies.
#[component]
pub fn BareCard(children: Children) -> impl IntoView {
    let staleness: Staleness = expect_context();
    view! {
        <div class="bare" class:stale=move || staleness.is_stale()>
            {children()}
        </div>
    }
}

/// The button that opens a figure's dialog. It must stand inside a card.
#[component]
pub fn FigureMenu(
    shown: Memo<Option<Figure>>,
    /// The figure to download, if it has more in it than the one shown.
    #[prop(optional)]
    whole: Option<Signal<Option<Figure>>>,
) -> impl IntoView {
    let (app, staleness) = (use_app(), expect_context::<Staleness>());
    let title = Memo::new(move |_| shown.read().as_ref().map(|figure| figure.title.clone()));
    let open = when_ready(
        move || !staleness.is_stale(),
        move || {
            let figure = whole.unwrap_or(shown.into()).get();
            app.dialog.set(figure.map(|figure| Dialog::Figure(Arc::new(figure))))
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
