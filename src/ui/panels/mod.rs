//! The panels that views, embeds and the lesson are made of.

mod cost;
mod export;
mod graph;
mod landscape;
mod model;
mod quantum;
mod study;
mod term_table;
mod terms;
pub mod verdict;

use super::widgets::block;
use crate::link::Panel;
use leptos::prelude::*;

pub fn one(panel: Panel) -> AnyView {
    match panel {
        Panel::Graph => graph::view(),
        Panel::Landscape => landscape::view(),
        Panel::Terms => terms::view(),
        Panel::Runtime => cost::runtime(),
        Panel::Bound => cost::bound(),
        Panel::Study | Panel::Gap => study::view(panel),
        Panel::Quantum => quantum::view(),
    }
}

/// The graph and the landscape stand side by side, with the verdict under them if it is wanted.
pub fn several(panels: &[Panel], with_verdict: bool) -> AnyView {
    let (linked, others): (Vec<Panel>, Vec<Panel>) =
        panels.iter().partition(|panel| matches!(panel, Panel::Graph | Panel::Landscape));
    let mut views = Vec::new();
    if !linked.is_empty() {
        views.push(block("pair", linked.into_iter().map(one).collect()));
        views.extend(with_verdict.then(|| verdict::view(verdict::shift_needs())));
    }
    views.push(block("panels", others.iter().copied().map(one).collect()));
    if others.iter().any(|panel| matches!(panel, Panel::Study | Panel::Gap)) {
        views.push(study::progress());
    }
    views.into_any()
}

pub use study::progress as study_progress;
