//! The five views, the embed, and the forms around them.

mod editor;
pub mod embed;
pub mod embedding;
mod learn;
pub mod opening;
mod race;

use super::app::app;
use super::panels::{self, verdict};
use super::sampler::Sampler;
use super::scene::scene;
use super::widgets::{Look, block, button, control, controls, disclosure, live, note, styled_button, transfer, when};
use crate::formats::study_table;
use crate::link::{Panel, State, View};
use crate::problem::{Kind, Sense};
use crate::study::{Name, PAPER_SAMPLES, PAPER_SIZES, Study};
use leptos::prelude::*;

pub fn page(view: View) -> AnyView {
    match view {
        View::Explore => explore(),
        View::Cost => cost(),
        View::Studies => studies(),
        View::Quantum => quantum(),
        View::Learn => learn::view(),
    }
    .into_any()
}

fn lede(text: AnyView) -> AnyView {
    view! { <h1 class="lede">{text}</h1> }.into_any()
}

/// The controls that choose a problem and its Hamiltonian, with the rarer ones behind More.
fn toolbar() -> AnyView {
    let is_open = RwSignal::new(false);
    let more = styled_button(
        move || Look { is_pressed: Some(is_open.get()), .."More".into() },
        move || *is_open.write() ^= true,
    );
    let mut first = controls(&["kind", "n", "seed", "p", "penalty"]);
    first.extend([more, opening::picker(), transfer::problem_button()]);
    let second = || {
        let mut second = controls(&["objectives", "constraints", "density", "shift", "method"]);
        second.push(opening::paste_button());
        block("row toolbar", second)
    };
    vec![block("row toolbar", first), when(move || is_open.get(), second), opening::report()].into_any()
}

fn explore() -> Vec<AnyView> {
    let (scene, needs) = (scene(), verdict::shift_needs());
    let task = move || {
        let problem = scene.description.get();
        let task = match problem
            .as_ref()
            .map(|problem| (problem.kind, &problem.graph, problem.model.as_ref().map(|model| model.sense)))
        {
            Some((_, Some(graph), _)) if graph.edge_count == 0 => {
                "Split the numbers in two so that the larger sum is as small as it can be."
            }
            Some((Kind::Constrained, ..)) => "Choose the bits that give the best objective and break no constraint.",
            Some((_, _, Some(Sense::Min))) => "Choose the bits so that the largest objective is as small as it can be.",
            Some((_, _, Some(Sense::Max))) => {
                "Choose the bits so that the smallest objective is as large as it can be."
            }
            _ => "Split a graph in two so that the heavier side is as light as it can be.",
        };
        problem.and_then(|problem| problem.name.clone()).map_or(task.into(), |name| format!("{name}. {task}"))
    };
    vec![
        lede(live(task)),
        toolbar(),
        block("pair", vec![panels::one(Panel::Graph), panels::one(Panel::Landscape)]),
        verdict::view(needs),
        block("card", vec![disclosure("Edit the problem", editor::view)]),
        panels::one(Panel::Terms),
        verdict::shifts(needs),
    ]
}

fn cost() -> Vec<AnyView> {
    vec![
        lede("Brute force doubles with every variable. MOQA’s cost grows as a power of n, set by p.".into_any()),
        block("row toolbar", controls(&["cost-objectives", "cost-p"])),
        block("halves", vec![panels::one(Panel::Runtime), panels::one(Panel::Bound)]),
        race::view(),
    ]
}

fn studies() -> Vec<AnyView> {
    let (app, sampler) = (app(), expect_context::<Sampler>());
    let whole_paper = move || {
        app.change(|state| {
            let study = Study { as_published: state.study.as_published, ..State::default().study };
            state.study = Study { sizes: PAPER_SIZES.to_vec(), samples: PAPER_SAMPLES, ..study };
            (state.study_name, state.study_compare) = (None, false);
        });
    };
    let download = move || {
        let (results, wanted) = (sampler.results.get_untracked(), sampler.wanted.get_untracked());
        // The gap study has columns of its own, so beside others it downloads from its figure.
        let shown = results
            .iter()
            .filter(|(study, _)| wanted.contains(study) && (study.name == Name::Gap) == (wanted[0].name == Name::Gap));
        let table = shown.map(|(study, tallies)| study_table::table(study, tallies)).reduce(|mut all, more| {
            all.rows.extend(more.rows);
            all
        });
        transfer::save_text(app, "moqa_studies.csv", &table.unwrap_or_default().csv());
    };
    let mut first = controls(&["study", "study-n", "study-samples", "study-p-min", "study-p-max", "study-seed"]);
    first.push(when(move || !app.state.read().study_compare, || control("study-shift")));
    first.extend(controls(&["study-kind", "study-objectives", "study-constraints", "study-penalty", "study-density"]));
    let mut second = vec![block("primary", vec![button("Run the whole paper", whole_paper)])];
    second.extend(controls(&["study-compare", "study-overlay", "study-as-published"]));
    second.push(button("Download results", download));
    let shown =
        move |panel: Panel| when(move || app.state.read().panels().contains(&panel), move || panels::one(panel));
    let credit = "ε is the share of instances where MOQA’s minimum is not the true one, δ the mean relative error, and ν the share that break a \
        constraint. Exact zeros sit on their own row under the log axis. The published points are read off the figures of Egginger et al. \
        (github.com/SebastianEgginger/MOQA, Apache-2.0).";
    vec![
        lede("How often is MOQA wrong? The paper’s studies, recomputed in your browser.".into_any()),
        block("row toolbar", first),
        block("row toolbar", second),
        panels::study_progress(),
        block("studies", vec![shown(Panel::Study), shown(Panel::Gap)]),
        note(move || credit.into()),
    ]
}

fn quantum() -> Vec<AnyView> {
    let needs = verdict::shift_needs();
    vec![
        lede("Does it work? Run the Hamiltonian on an exactly simulated quantum computer.".into_any()),
        toolbar(),
        block("quantum", vec![panels::one(Panel::Graph), panels::one(Panel::Quantum)]),
        verdict::view(needs),
    ]
}
