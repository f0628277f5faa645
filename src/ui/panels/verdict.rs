//! The verdict in plain words, with the one button that mends it.

use crate::base::text::{counted, rounded};
use crate::choose::{MoqaParameters, Wish};
use crate::figures::advice::{outlook, recommendation};
use crate::figures::words::headline;
use crate::search::penalty::PenaltyOrigin;
use crate::state::{Choice, Control};
use crate::ui::app::use_app;
use crate::ui::controls::{ChoiceStatus, Status, Warnings};
use crate::ui::work::use_scene;
use leptos::html::Button;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

#[component]
pub fn Verdict() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let solution = scene.solution;
    // A new problem's description comes before its solution, and the two must not be mixed.
    let first = Memo::new(move |before: Option<&Option<String>>| match (solution.get()?, scene.description.get()?) {
        _ if solution.work.is_running() || scene.description.work.is_running() => before?.clone(),
        (solution, problem) => Some(headline(&solution, &problem)),
    });
    let second = move || {
        let (solution, shown) = (solution.get()?, app.hamiltonian.get()?.parameters);
        if app.state.read().offers_the_choice() {
            return Some(recommendation(&solution, shown, scene.chooser.best()));
        }
        let (all, rule) = (scene.shifts.fresh(), shown.shift.at(shown.p));
        Some(outlook(&solution, all.iter().flat_map(|all| all.iter()).find(|needs| needs.rule == rule)))
    };
    let penalty = move || {
        let penalty = solution.get()?.penalty.filter(|penalty| penalty.origin != PenaltyOrigin::Given)?;
        Some(format!("The penalty γ = {} was chosen: {}.", rounded(penalty.value, 4), penalty.origin.reason()))
    };
    let choice = move || {
        let chosen = scene
            .chooser
            .chosen
            .get()
            .filter(|chosen| app.hamiltonian.get().is_some_and(|shown| shown.parameters == chosen.parameters))?;
        Some(format!("Chosen: {}.", chosen.in_words()))
    };
    let verdict = move || solution.get().map_or("open", |solution| if solution.is_right() { "right" } else { "wrong" });
    let waiting = move || match () {
        () if scene.chooser.is_awaited.get() => "Choosing p and the shift…",
        () if solution.work.failure.read().is_some() => "No verdict.",
        () => "Searching…",
    };
    let export = NodeRef::new();
    view! {
        <div class="card verdict" data-verdict=verdict class:stale=move || solution.work.is_running()>
            <div class="grow">
                <p role="status">
                    <strong>{move || first.get().unwrap_or_else(|| waiting().into())}</strong>
                    " "
                    <span>{move || second().unwrap_or_default()}</span>
                </p>
                <p class="note">{move || choice().or_else(penalty)}</p>
                <Show when=move || !app.is_editing.get() && app.edits.read().has_refused()>
                    <p class="refused">"Some text that you typed is not in use, here or in a link. Edit shows why."</p>
                </Show>
                <Warnings list=Memo::new(move |_| {
                    solution.get().map(|solution| solution.warnings.clone()).unwrap_or_default()
                }) />
                <Status work=solution.work label="Searching for the minima" />
                <ChoiceStatus />
            </div>
            <div class="row actions">
                <MakeItRight next=export />
                <ToExport button=export />
            </div>
        </div>
    }
}

/// Takes the automatic choice. Where an author offers less, it sets the first p from which MOQA is right, and another
/// shift only if this one has no such p.
#[component]
fn MakeItRight(next: NodeRef<Button>) -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let remedy = Memo::new(move |_| {
        scene.solution.get().filter(|solution| !solution.is_right() && solution.feasible != Some(false))?;
        let state = app.state.read();
        if state.offers_the_choice() {
            return scene.chooser.best().is_none_or(|chosen| chosen.is_right()).then_some(Choice::Wish(Wish::AUTO));
        }
        let (all, shown, may_shift) =
            (scene.shifts.fresh()?, app.hamiltonian.get()?.parameters, state.offers(Control::Shift));
        let workable = all
            .iter()
            .filter(|needs| needs.rule == shown.shift || may_shift)
            .filter_map(|needs| Some((needs.rule, needs.agree_from?)));
        let (shift, p) = workable.min_by_key(|&(own, p)| (own != shown.shift, p))?;
        state.offers(Control::P).then_some(Choice::Wish(MoqaParameters { p, shift, ..shown }.into()))
    });
    let mend = move |_| {
        // This button is about to go, and would take the keyboard's focus with it.
        _ = next.get().map(|button| button.focus());
        _ = remedy.get().map(|choice| app.choose(choice));
    };
    view! {
        <Show when=move || remedy.read().is_some()>
            <button type="button" class="primary" on:click=mend>
                "Make it right"
            </button>
        </Show>
    }
}

#[component]
fn ToExport(button: NodeRef<Button>) -> impl IntoView {
    let summary = use_scene().summary;
    let count = Memo::new(move |_| summary.get().map(|summary| summary.count));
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
