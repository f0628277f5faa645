//! The panels that views, embeds and the lesson are made of.

mod circuit;
mod compare;
mod consent;
mod core;
mod cost;
mod export;
mod flow;
mod graph;
mod landscape;
mod lesson;
mod model;
mod plane;
mod problem;
mod quantum;
mod samples;
mod study;
mod term_table;
mod terms;
mod trade_off;
mod verdict;

pub use cost::RaceCards;
pub use study::StudyProgress;
pub use terms::TermsPanel;
pub use verdict::VerdictCard;

use crate::state::{Panel, State};
use crate::ui::app::use_app;
use crate::ui::controls::Watched;
use leptos::prelude::*;
use moqa_engine::base::Named;

#[component]
pub fn PanelView(panel: Panel) -> impl IntoView {
    view! { <Watched>{content(panel)}</Watched> }
}

fn content(panel: Panel) -> AnyView {
    match panel {
        Panel::Graph => view! { <problem::ProblemPanel /> }.into_any(),
        Panel::Plane => {
            let trades_off = use_app().select(State::shows_trade_off);
            view! {
                <Show when=move || trades_off.get() fallback=plane::PlanePanel>
                    <trade_off::TradeOffPanel />
                </Show>
            }
            .into_any()
        }
        Panel::Landscape => view! { <landscape::LandscapePanel /> }.into_any(),
        Panel::Terms => view! { <TermsPanel /> }.into_any(),
        Panel::Samples => view! { <samples::SamplesPanel /> }.into_any(),
        Panel::Compare => view! { <compare::ComparePanel /> }.into_any(),
        Panel::Runtime => view! { <cost::RuntimePanel /> }.into_any(),
        Panel::Bound => view! { <cost::BoundPanel /> }.into_any(),
        Panel::Study | Panel::Gap => view! { <study::StudyPanel panel /> }.into_any(),
        Panel::Lesson => view! { <lesson::LessonPanel /> }.into_any(),
        Panel::Flow => {
            view! { <quantum::FlowCard simulation=flow::use_simulation() attr:data-panel=panel.name() /> }.into_any()
        }
        Panel::Quantum => view! { <quantum::QuantumPanel /> }.into_any(),
    }
}

/// The linked panels and the samples stand side by side, with any children under them, and then the others.
#[component]
pub fn Panels(panels: Memo<Vec<Panel>>, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    let part = move |is_beside: bool| {
        Memo::new(move |_| {
            let has_linked = panels.read().iter().any(|panel| panel.is_linked());
            let stands_beside = |panel: &Panel| panel.is_linked() || (has_linked && *panel == Panel::Samples);
            panels.get().into_iter().filter(|panel| stands_beside(panel) == is_beside).collect::<Vec<_>>()
        })
    };
    let (linked, others) = (part(true), part(false));
    let each = |panels: Memo<Vec<Panel>>| {
        view! {
            <For each=move || panels.get() key=|panel| panel.name() let:panel>
                <PanelView panel />
            </For>
        }
    };
    view! {
        <div class="linked">{each(linked)} {children.map(|children| children())}</div>
        <div class="cards">{each(others)}</div>
    }
}
