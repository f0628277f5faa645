//! The verdict in plain words, and the shifts side by side.

use crate::base::options::Text;
use crate::base::text::{counted, grouped, rounded};
use crate::figures::words::{headline, outlook};
use crate::formulate::shift::ShiftRule;
use crate::job::solve::ShiftNeeds;
use crate::search::penalty::Origin;
use crate::state::{Choice, Control};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Status, Table, Toggle, Warnings};
use crate::ui::work::{Query, use_scene};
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
        let (all, rule) = (scene.shifts.fresh(), app.state.read().terms.shift);
        Some(outlook(&*solution.get()?, all.iter().flat_map(|all| all.iter()).find(|needs| needs.rule == rule)))
    };
    let penalty = move || {
        let penalty = solution.get()?.penalty.filter(|penalty| penalty.origin != Origin::Given)?;
        Some(format!("The penalty γ = {} was chosen: {}.", rounded(penalty.value, 4), penalty.origin.reason()))
    };
    let verdict = move || solution.get().map_or("open", |solution| if solution.is_right() { "right" } else { "wrong" });
    let waiting = move || if solution.work.failure.read().is_some() { "No verdict." } else { "Searching…" };
    view! {
        <div class="card verdict" data-verdict=verdict class:stale=move || solution.work.is_running()>
            <div class="grow">
                <p role="status">
                    <strong>{move || first.get().unwrap_or_else(|| waiting().into())}</strong>
                    " "
                    <span>{move || second().unwrap_or_default()}</span>
                </p>
                <p class="note">{penalty}</p>
                <Show when=move || !app.is_editing.get() && app.edits.read().has_refused()>
                    <p class="refused">"Some text that you typed is not in use, here or in a link. Edit shows why."</p>
                </Show>
                <Warnings list=Memo::new(move |_| {
                    solution.get().map(|solution| solution.warnings.clone()).unwrap_or_default()
                }) />
                <Status work=solution.work label="Searching for the minima" />
            </div>
            <div class="row actions">
                <MakeItRight />
                <ToExport />
            </div>
        </div>
    }
}

/// Sets the first p from which MOQA is right, and another shift only if this one has no such p.
#[component]
fn MakeItRight() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let remedy = Memo::new(move |_| {
        scene.solution.get().filter(|solution| !solution.is_right() && solution.optimum.violated.is_empty())?;
        let (all, state) = (scene.shifts.fresh()?, app.state.read());
        let (rule, may_shift) = (state.terms.shift, state.offers(Control::Shift));
        let workable = all
            .iter()
            .filter(|needs| needs.rule == rule || may_shift)
            .filter_map(|needs| Some((needs.rule, needs.agree_from?)));
        let (rule, p) = workable.min_by_key(|&(own, p)| (own != rule, p))?;
        state.offers(Control::P).then_some(Choice::ShiftAndP(rule, p))
    });
    view! {
        <Show when=move || remedy.read().is_some()>
            <button type="button" class="primary" on:click=move |_| _ = remedy.get().map(|choice| app.choose(choice))>
                "Make it right"
            </button>
        </Show>
    }
}

#[component]
fn ToExport() -> impl IntoView {
    let summary = use_scene().summary;
    let count = Memo::new(move |_| summary.get().map(|summary| summary.count));
    let reveal = |_| {
        let panel = document().query_selector("[data-panel=terms]").ok()??;
        panel.scroll_into_view();
        panel.query_selector("select").ok()??.unchecked_into::<web_sys::HtmlElement>().focus().ok()
    };
    view! {
        <Show when=move || count.read().is_some()>
            <button type="button" class="to-export" on:click=move |event| _ = reveal(event)>
                {move || format!("Export {}", counted(count.get().unwrap_or(0), "term", "terms"))}
            </button>
        </Show>
    }
}

#[component]
pub fn ShiftsCard() -> impl IntoView {
    let shifts = use_scene().shifts;
    view! {
        <Card
            title="The shift"
            lead="It lifts every objective to zero or more. The smaller it is, the lower the p that is enough."
        >
            <div class="beside">
                <ShiftsTable shifts />
                <p class="note">
                    "Spectral is the paper’s. Tight is a sharper bound that also needs no search. Exact searches all states."
                </p>
            </div>
            <Status work=shifts.work label="Comparing the shifts" />
        </Card>
    }
}

#[component]
fn ShiftsTable(shifts: Query<Vec<ShiftNeeds>>) -> impl IntoView {
    let app = use_app();
    let rules = app.select(|state| {
        let own = Some(state.terms.shift).filter(|rule| matches!(rule, ShiftRule::Number(_)));
        [ShiftRule::Spectral, ShiftRule::Tight, ShiftRule::Exact].into_iter().chain(own).collect::<Vec<_>>()
    });
    let row = move |rule: ShiftRule| {
        // Only numbers of the problem on screen are shown.
        let needs = Memo::new(move |_| shifts.fresh()?.iter().find(|needs| needs.rule == rule).cloned());
        let noise = move || {
            shifts.fresh().and_then(|all| all.first().map(|spectral| 1e-12 * spectral.value.abs())).unwrap_or(0.0)
        };
        let value =
            move || needs.get().map(|needs| rounded(if needs.value.abs() < noise() { 0.0 } else { needs.value }, 4));
        let power = move |p: fn(ShiftNeeds) -> Option<u64>| {
            needs.get().map(|needs| p(needs).map_or("unknown".into(), |p| format!("p = {}", grouped(p as f64))))
        };
        let shown = |text: Option<String>| text.unwrap_or_else(|| "–".into());
        view! {
            <tr>
                <td>
                    <Toggle
                        text=rule.write()
                        pressed=Signal::derive(move || app.state.read().terms.shift == rule)
                        on_press=move || _ = app.choose(Choice::Shift(rule))
                    />
                </td>
                <td>{move || shown(value())}</td>
                <td>{move || shown(power(|needs| needs.agree_from.map(u64::from)))}</td>
                <td>{move || shown(power(|needs| needs.p_guaranteed))}</td>
            </tr>
        }
    };
    view! {
        <Table label="Shifts" headings=["Shift", "Value c", "Right from", "Guaranteed from"].map(String::from)>
            <For each=move || rules.get() key=Text::write children=row />
        </Table>
    }
}
