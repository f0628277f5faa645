//! The panels that views, embeds and the lesson are made of.

mod compare;
mod consent;
mod cost;
mod export;
mod graph;
mod landscape;
mod lesson;
mod model;
mod plane;
mod problem;
mod quantum;
mod study;
mod term_table;
mod terms;
mod verdict;
mod which_p;

pub use cost::RaceCards;
pub use study::StudyProgress;
pub use terms::TermsPanel;
pub use verdict::VerdictCard;
pub use which_p::WhichPCard;

use crate::state::Panel;
use crate::ui::controls::ChoiceStatus;
use leptos::prelude::*;

#[component]
pub fn PanelView(panel: Panel) -> impl IntoView {
    match panel {
        Panel::Graph => view! { <problem::ProblemPanel /> }.into_any(),
        Panel::Plane => view! { <plane::PlanePanel /> }.into_any(),
        Panel::Landscape => view! { <landscape::LandscapePanel /> }.into_any(),
        Panel::Terms => view! { <TermsPanel /> }.into_any(),
        Panel::Compare => view! { <compare::ComparePanel /> }.into_any(),
        Panel::Runtime => view! { <cost::RuntimePanel /> }.into_any(),
        Panel::Bound => view! { <cost::BoundPanel /> }.into_any(),
        Panel::Study | Panel::Gap => view! { <study::StudyPanel panel /> }.into_any(),
        Panel::Lesson => view! { <lesson::LessonPanel /> }.into_any(),
        Panel::Quantum => view! { <quantum::QuantumPanel /> }.into_any(),
    }
}

/// The linked panels stand side by side, with the verdict under them, and then the others.
#[component]
pub fn Panels(#[prop(into)] panels: Vec<Panel>, with_verdict: bool) -> impl IntoView {
    let (linked, others): (Vec<Panel>, Vec<Panel>) = panels.iter().partition(|panel| panel.is_linked());
    let each = |panels: Vec<Panel>| panels.into_iter().map(|panel| view! { <PanelView panel /> }).collect_view();
    let has_study = others.iter().any(|panel| panel.is_study());
    view! {
        {linked.is_empty().then(ChoiceStatus)}
        {(!linked.is_empty()).then(|| view! { <div class="linked">{each(linked)} {with_verdict.then(VerdictCard)}</div> })}
        {(!others.is_empty()).then(|| view! { <div class="cards">{each(others)}</div> })}
        {has_study.then(StudyProgress)}
    }
}
