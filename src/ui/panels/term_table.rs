//! A table of any length. Only the rows in view exist, and the worker keeps the rest.

use crate::browser::workers::Lane;
use crate::job::terms::{ListTerms, TermRow};
use crate::state::{Choice, Sort};
use crate::ui::app::use_app;
use crate::ui::work::{Priority, Query, use_scene};
use leptos::ev::KeyboardEvent;
use leptos::html::Div;
use leptos::prelude::*;
use moqa_engine::base::text::{grouped, rounded, shortened};
use moqa_engine::problem::qubit_names;

const VISIBLE: usize = 10;
/// The height of a row, which must be the same in the style sheet.
const ROW_PIXELS: usize = 24;
/// Browsers cap an element's height, so past this the scroll bar moves more than a row for a row.
const MOST_PIXELS: usize = 2_400_000;

#[component]
pub fn TermTable() -> impl IntoView {
    let (app, scene, scroller) = (use_app(), use_scene(), NodeRef::<Div>::new());
    let count = Memo::new(move |_| scene.summary.get().map_or(0, |summary| summary.metadata.count));
    let (wanted_top, active) = (RwSignal::new(0_usize), RwSignal::new(None::<usize>));
    let hidden = move || count.get().saturating_sub(VISIBLE);
    let top = Memo::new(move |_| wanted_top.get().min(hidden()));
    let travel = move || (hidden() * ROW_PIXELS).min(MOST_PIXELS);
    let rows = Query::with_priority(Lane::Terms, move || {
        let sort = app.state.read().sort;
        let (by_size, reversed) =
            (matches!(sort, Sort::Size | Sort::SizeDown), matches!(sort, Sort::WeightDown | Sort::Size));
        Some((
            ListTerms { of: scene.summary.get()?.of.clone(), by_size, reversed, range: top.get()..top.get() + VISIBLE },
            Priority::Uninterrupted,
        ))
    });
    let highlighted = Memo::new(move |_| {
        rows.get()?.iter().find(|term| Some(term.row) == active.get()).map(|term| term.qubits.clone())
    });
    Effect::new(move || scene.highlighted.set(highlighted.get().unwrap_or_default()));
    let l1_norm =
        move || scroller.get().map_or(0, |scroller| scroller.scroll_height() - scroller.client_height()).max(1);
    let pixel_of = move |row: usize| (row as f64 / hidden().max(1) as f64 * f64::from(l1_norm())).round() as i32;
    let scroll = move |event| {
        let pixel = event_target::<web_sys::Element>(&event).scroll_top();
        // The keyboard steps by single rows, which a pixel may be too coarse for.
        if pixel != pixel_of(top.get()) {
            wanted_top.set((f64::from(pixel) / f64::from(l1_norm()) * hidden() as f64).round() as usize);
        }
    };
    let key = move |event: KeyboardEvent| {
        let row = stepped(&event.key(), active.get(), top.get())?.min(count.get().saturating_sub(1));
        event.prevent_default();
        active.set(Some(row));
        wanted_top.set(top.get().clamp((row + 1).saturating_sub(VISIBLE), row));
        scroller.get().map(|scroller| scroller.set_scroll_top(pixel_of(top.get())))
    };
    let named = move || {
        let (problem, qubits) = (scene.description.get()?, highlighted.get().filter(|qubits| !qubits.is_empty())?);
        let all = qubit_names(&problem.encoding);
        let names: Vec<String> =
            qubits.iter().filter_map(|&qubit| Some(shortened(all.get(usize::from(qubit))?, 16))).collect();
        Some(format!("Acts on {}", names.join(", ")))
    };
    let shown_rows = move || {
        let [first, last, all] = [top.get() + 1, top.get() + VISIBLE, count.get()].map(|row| grouped(row as f64));
        if hidden() > 0 { format!("Terms {first} to {last} of {all}.") } else { String::new() }
    };
    view! {
        <div class="term-table">
            <div
                node_ref=scroller
                tabindex="0"
                role="group"
                aria-label="Table of terms. Arrow keys step through it."
                on:scroll=scroll
                on:keydown=move |event| _ = key(event)
                on:pointerleave=move |_| active.set(None)
                on:blur=move |_| active.set(None)
            >
                <table aria-rowcount=move || (count.get() + 1).to_string()>
                    <thead>
                        <tr>
                            <SortingHead label="Term" first=Sort::Weight second=Sort::WeightDown />
                            <SortingHead label="Coefficient" first=Sort::SizeDown second=Sort::Size />
                        </tr>
                    </thead>
                    <tbody>
                        <For each=move || 0..count.get().min(VISIBLE) key=|&slot| slot let:slot>
                            <Term term=Memo::new(move |_| rows.get()?.get(slot).cloned()) active />
                        </For>
                    </tbody>
                </table>
                <div style:height=move || format!("{}px", travel())></div>
            </div>
            <p class="note" aria-live="polite">
                {move || named().unwrap_or_else(shown_rows)}
            </p>
        </div>
    }
}

/// The row that a key leads to.
fn stepped(key: &str, active: Option<usize>, top: usize) -> Option<usize> {
    let row = active.unwrap_or(top);
    match key {
        "ArrowDown" => Some(active.map_or(top, |row| row + 1)),
        "ArrowUp" => Some(row.saturating_sub(1)),
        "PageDown" => Some(row + VISIBLE),
        "PageUp" => Some(row.saturating_sub(VISIBLE)),
        "Home" => Some(0),
        "End" => Some(usize::MAX),
        _ => None,
    }
}

/// A press sorts by `first`, and another by `second`.
#[component]
fn SortingHead(label: &'static str, first: Sort, second: Sort) -> impl IntoView {
    let app = use_app();
    let sort = app.select(|state| state.sort);
    let direction = move || match sort.get() {
        sort if sort != first && sort != second => "none",
        Sort::Weight | Sort::Size => "ascending",
        Sort::WeightDown | Sort::SizeDown => "descending",
    };
    let press = move |_| _ = app.choose(Choice::Sort(if sort.get() == first { second } else { first }));
    view! {
        <th scope="col" aria-sort=direction>
            <button type="button" on:click=press>
                {label}
            </button>
        </th>
    }
}

#[component]
fn Term(term: Memo<Option<TermRow>>, active: RwSignal<Option<usize>>) -> impl IntoView {
    let row = move || term.read().as_ref().map(|term| term.row);
    let factors = move || {
        term.get()
            .into_iter()
            .flat_map(|term| term.qubits)
            .map(|qubit| {
                view! {
                    "Z"
                    <sub>{qubit.to_string()}</sub>
                }
            })
            .collect_view()
    };
    view! {
        <tr
            aria-rowindex=move || row().map(|row| (row + 2).to_string())
            class:active=move || row().is_some() && row() == active.get()
            on:pointerenter=move |_| active.set(row())
        >
            <td>
                {move || if term.read().as_ref().is_some_and(|term| term.qubits.is_empty()) { "I" } else { "" }}
                {factors}
            </td>
            <td>{move || term.get().map(|term| rounded(term.coefficient, 6)).unwrap_or_default()}</td>
        </tr>
    }
}
