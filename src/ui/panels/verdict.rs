//! The verdict in plain words, with the one button that mends it.

use crate::figures::samples;
use crate::figures::verdict::{
    caveat, headline, is_about_the_list, is_judged_by_samples, origin, outlook, recommendation, sampling_advice,
    status, tie,
};
use crate::state::Choice;
use crate::ui::app::use_app;
use crate::ui::controls::{ChoiceStatus, StateLink, Status, Warnings};
use crate::ui::work::use_scene;
use leptos::html::Button;
use leptos::prelude::*;
use moqa_engine::base::text::counted;
use moqa_engine::{ParameterSet, Parameters, Unproven, Verdict, Warning};
use wasm_bindgen::JsCast;

/// "Search longer" multiplies the budget by this.
const LONGER: f64 = 10.0;

#[component]
pub fn VerdictCard() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let (solution, checker) = (scene.solution, scene.checker);
    let is_stale = Memo::new(move |_| {
        solution.work.is_running()
            || scene.description.work.is_running()
            || scene.chooser.is_awaited.get()
            || checker.is_stale.get()
    });
    // The replies for a new problem come one by one, and must not be mixed with those for the last.
    let sentences = Memo::new(move |before: Option<&Option<[String; 2]>>| {
        let (checked, solution, problem) = (checker.checked.get()?, solution.get()?, scene.description.get()?);
        if is_stale.get() {
            return before?.clone();
        }
        let advice = match app.state.read().offers_the_choice() {
            true => scene.chooser.automatic().and_then(|advice| recommendation(&checked, &advice)),
            false => {
                let (all, rule) =
                    (scene.shifts.fresh(), checked.provenance.parameters.powers.map(|moqa| moqa.shift.at(moqa.p)));
                outlook(
                    &checked,
                    &solution,
                    all.iter().flat_map(|all| all.iter()).find(|found| Some(found.rule) == rule),
                )
            }
        };
        let rest: Vec<String> =
            [tie(&checked, &solution), caveat(&checked, problem.qubits), advice, sampling_advice(&checked)]
                .into_iter()
                .flatten()
                .collect();
        Some([headline(&checked, &problem), rest.join(" ")])
    });
    let origin = move || origin(&checker.checked.get()?.provenance);
    let is_sampled = Memo::new(move |_| {
        checker
            .checked
            .get()
            .zip(scene.description.get())
            .is_some_and(|(checked, problem)| is_judged_by_samples(&checked, &problem))
    });
    let annealed = scene.annealed.wanted_while(is_sampled.into());
    let drawn = move || annealed.fresh().filter(|shown| is_sampled.get() && shown.strips[0].skipped_seconds.is_none());
    // Past the exact search a ground state is only a guess, so what a sampler gets from the terms comes first.
    let paragraph = Memo::new(move |_| {
        let [first, rest] = sentences.get()?;
        let lead = match drawn() {
            Some(shown) => samples::finding(&shown, &[&shown.strips[0]]),
            None if is_sampled.get() && annealed.work.is_running() => "Sampling the Hamiltonian…".into(),
            None => return Some([first, rest]),
        };
        Some([lead, format!("{first} {rest}")])
    });
    let feasibility = move || match drawn() {
        Some(shown) => Some(if shown.strips[0].dots.is_empty() { "infeasible" } else { "feasible" }),
        None => (is_sampled.get() && annealed.work.is_running()).then_some("open"),
    };
    let warnings = Memo::new(move |_| {
        let Some(checked) = checker.checked.get() else { return Vec::new() };
        // Only a solution knows the minimum of `h_max`, which shows a weak penalty at any p.
        let solution = solution.get().filter(|solution| solution.provenance == checked.provenance);
        let all = solution.as_ref().map_or(&checked.warnings, |solution| &solution.warnings);
        all.iter().filter(|warning| !is_about_the_list(warning)).map(Warning::to_string).collect()
    });
    let verdict = move || {
        checker.checked.get().filter(|_| sentences.read().is_some()).map_or("open", |checked| status(&checked.verdict))
    };
    let has_failed = move || solution.work.failure.read().is_some() || checker.work.failure.read().is_some();
    let waiting = move || match () {
        () if scene.chooser.is_awaited.get() => "Choosing the Hamiltonian…",
        () if has_failed() => "No verdict.",
        () => "Searching…",
    };
    let export = NodeRef::new();
    view! {
        <div class="card verdict" data-verdict=verdict data-samples=feasibility class:stale=move || is_stale.get() && sentences.read().is_some()>
            <div class="grow">
                <p role="status">
                    <strong>{move || paragraph.get().map_or_else(|| waiting().into(), |[first, _]| first)}</strong>
                    " "
                    <span>{move || paragraph.get().map(|[_, rest]| rest).unwrap_or_default()}</span>
                    <QuboRemark />
                </p>
                <p class="note">{origin}</p>
                <Show when=move || !app.is_editing.get() && app.edits.read().has_refused()>
                    <p class="refused">"Some text that you typed is not in use, here or in a link. Edit shows why."</p>
                </Show>
                <Warnings list=warnings />
                <Show
                    when=move || solution.work.is_running() || solution.work.failure.read().is_some()
                    fallback=move || view! { <Status work=checker.work label="Checking the terms" /> }
                >
                    <Status work=solution.work label="Searching for the minima" />
                </Show>
                <ChoiceStatus />
            </div>
            <div class="row actions">
                <SearchLonger />
                <MakeItRight next=export />
                <ToExport button=export />
            </div>
        </div>
    }
}

/// Beside terms on more than two qubits, where the anchored formulation is right with two.
#[component]
fn QuboRemark() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let terms = Memo::new(move |_| {
        let shown = &scene.checker.checked.get()?.provenance;
        let is_longer = shown.parameters.powers.is_some() && shown.most_locality > 2;
        scene.chooser.automatic()?.right_qubo.filter(|_| is_longer && app.state.read().offers_the_choice())
    });
    let anchored = Choice::Hamiltonian(Parameters::BLIND, ParameterSet::NONE);
    let to = Signal::derive(move || {
        app.state.with(|state| state.choosing(anchored.clone()).unwrap_or_else(|_| state.clone()))
    });
    move || {
        terms.get().map(|count| {
            let text = format!("A QUBO of {} would do too", counted(count, "term", "terms"));
            view! { " " <StateLink text to /> "." }
        })
    }
}

#[component]
fn SearchLonger() -> impl IntoView {
    let (app, checker) = (use_app(), use_scene().checker);
    let is_useful = move || {
        let is_out_of_budget =
            checker.fresh().is_some_and(|checked| checked.verdict == Verdict::Unproven(Unproven::OutOfBudget));
        is_out_of_budget && app.state.read().offers_the_choice()
    };
    let raise = move |_| {
        let seconds = app.state.read_untracked().options.seconds();
        app.choose(Choice::Budget((LONGER * seconds).max(LONGER)));
    };
    view! {
        <Show when=is_useful>
            <button type="button" on:click=raise>
                "Search longer"
            </button>
        </Show>
    }
}

#[component]
fn MakeItRight(next: NodeRef<Button>) -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let remedy = Memo::new(move |_| scene.remedy());
    let mend = move |_| {
        // This button is about to go, and would take the keyboard's focus with it.
        _ = next.get().map(|button| button.focus());
        _ = remedy.get().map(|choice| app.choose(choice));
    };
    view! {
        <Show when=move || remedy.read().is_some()>
            <button type="button" class="primary" on:click=mend>
                {move || scene.remedy_name()}
            </button>
        </Show>
    }
}

#[component]
fn ToExport(button: NodeRef<Button>) -> impl IntoView {
    let scene = use_scene();
    // The count is that of the verdict beside it.
    let count = Memo::new(move |_| {
        scene.summary.get().and(scene.checker.checked.get()?.metadata.as_ref().map(|metadata| metadata.count))
    });
    let reveal = |_| {
        let panel = document().query_selector("[data-panel=terms]").ok()??;
        panel.scroll_into_view();
        panel.query_selector("select").ok()??.unchecked_into::<web_sys::HtmlElement>().focus().ok()
    };
    view! {
        <Show when=move || count.read().is_some()>
            <button type="button" class="to-export" node_ref=button on:click=move |event| _ = reveal(event)>
                {move || format!("Export {}", counted(count.get().unwrap_or(0), "term", "terms"))}
            </button>
        </Show>
    }
}
