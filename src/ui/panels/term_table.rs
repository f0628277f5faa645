//! A table of any length. Only the rows in view exist, and the worker keeps the rest.

use crate::base::text::{rounded, shortened};
use crate::browser::Lane;
use crate::job::terms::{Rows, Summary};
use crate::link::Sort;
use crate::ui::app::app;
use crate::ui::query::Query;
use crate::ui::scene::scene;
use crate::ui::widgets::{Look, following, live, repeated, styled_button};
use leptos::html::Div;
use leptos::prelude::*;

const VISIBLE: usize = 10;
/// As in the style sheet.
const ROW_PIXELS: usize = 24;
/// Browsers cap an element's height, so past this the scroll bar moves more than a row for a row.
const MOST_PIXELS: usize = 2_400_000;

pub fn view(summary: Query<Summary>) -> AnyView {
    let (app, scene, scroller) = (app(), scene(), NodeRef::<Div>::new());
    let count = Memo::new(move |_| summary.get().map_or(0, |summary| summary.count));
    let (wanted_top, active) = (RwSignal::new(0_usize), RwSignal::new(None::<usize>));
    let hidden = move || count.get().saturating_sub(VISIBLE);
    let top = Memo::new(move |_| wanted_top.get().min(hidden()));
    let travel = move || (hidden() * ROW_PIXELS).min(MOST_PIXELS);
    let rows = Query::patient(Lane::Terms, move || {
        let sort = app.state.read().sort;
        let (by_size, reversed) =
            (matches!(sort, Sort::Size | Sort::SizeDown), matches!(sort, Sort::WeightDown | Sort::Size));
        Some(Rows { of: summary.get()?.of.clone(), by_size, reversed, range: top.get()..top.get() + VISIBLE })
    });
    let entry = move |slot: usize| rows.get()?.get(slot).cloned();
    Effect::new(move || {
        let qubits = active
            .get()
            .and_then(|row| rows.get()?.iter().find(|entry| entry.0 == row).map(|entry| entry.1.clone()))
            .unwrap_or_default();
        if qubits != *scene.lit.read_untracked() {
            scene.lit.set(qubits);
        }
    });
    let pixel_of = move |row: usize| (row as f64 / hidden().max(1) as f64 * travel() as f64).round() as i32;
    let scroll = move |event| {
        let pixel = event_target::<web_sys::Element>(&event).scroll_top();
        // The keyboard steps by single rows, which a pixel may be too coarse for.
        if untrack(|| pixel != pixel_of(top.get())) {
            wanted_top.set(untrack(|| (f64::from(pixel) / travel().max(1) as f64 * hidden() as f64).round() as usize));
        }
    };
    let key = move |event: web_sys::KeyboardEvent| {
        let steps = [
            ("ArrowDown", 1),
            ("ArrowUp", -1),
            ("PageDown", 10),
            ("PageUp", -10),
            ("End", isize::MAX),
            ("Home", isize::MIN),
        ];
        let Some((_, step)) = steps.into_iter().find(|entry| entry.0 == event.key()) else { return };
        event.prevent_default();
        untrack(|| {
            let start = active
                .get()
                .unwrap_or(top.get())
                .saturating_add_signed(if active.read().is_none() && step == 1 { 0 } else { step });
            let row = start.min(count.get().saturating_sub(1));
            active.set(Some(row));
            wanted_top.set(top.get().clamp((row + 1).saturating_sub(VISIBLE), row));
            scroller.get().inspect(|scroller| scroller.set_scroll_top(pixel_of(top.get())));
        });
    };
    let column = move |label: &'static str, [first, second]: [Sort; 2]| {
        let direction = move || match app.state.read().sort {
            sort if sort != first && sort != second => ("none", ""),
            Sort::Weight | Sort::Size => ("ascending", " ↑"),
            Sort::WeightDown | Sort::SizeDown => ("descending", " ↓"),
        };
        let sort = move || app.change(|state| state.sort = if state.sort == first { second } else { first });
        let button = styled_button(move || Look::from(format!("{label}{}", direction().1).as_str()), sort);
        view! { <th scope="col" aria-sort=move || direction().0>{button}</th> }
    };
    let row = move |slot: usize| {
        let number = move || entry(slot).map(|entry| entry.0);
        view! {
            <tr
                aria-rowindex=move || number().map(|row| (row + 2).to_string())
                class:active=move || number().is_some() && number() == active.get()
                on:pointerenter=move |_| active.set(untrack(number))
            >
                <td>{following(move || entry(slot).map(|entry| product(&entry.1)).into_any())}</td>
                <td>{live(move || entry(slot).map(|entry| rounded(entry.2, 6)).unwrap_or_default())}</td>
            </tr>
        }
        .into_any()
    };
    let named = move || {
        let (problem, lit) = (scene.description.get()?, scene.lit.get());
        let names: Vec<String> =
            lit.iter().filter_map(|&qubit| Some(shortened(problem.names.get(usize::from(qubit))?, 16))).collect();
        (!names.is_empty()).then(|| format!("Acts on {}", names.join(", ")))
    };
    view! {
        <div class="term-table" class:stale=move || summary.work.is_stale() || rows.work.is_stale()>
            <div
                node_ref=scroller
                tabindex="0"
                role="group"
                aria-label="Table of terms. Arrow keys step through it."
                on:scroll=scroll
                on:keydown=key
                on:pointerleave=move |_| active.set(None)
                on:blur=move |_| active.set(None)
            >
                <table aria-rowcount=move || (count.get() + 1).to_string()>
                    <thead>
                        <tr>{column("Term", [Sort::Weight, Sort::WeightDown])} {column("Coefficient", [Sort::SizeDown, Sort::Size])}</tr>
                    </thead>
                    <tbody>{repeated(move || count.get().min(VISIBLE), row)}</tbody>
                </table>
                <div style:height=move || format!("{}px", travel())></div>
            </div>
            <div class="note readout" aria-live="polite">{move || named().unwrap_or_else(|| "Point at a term to light up its variables.".into())}</div>
        </div>
    }
    .into_any()
}

fn product(qubits: &[u16]) -> AnyView {
    if qubits.is_empty() {
        return "I".into_any();
    }
    qubits.iter().map(|qubit| view! { "Z" <sub>{qubit.to_string()}</sub> }).collect::<Vec<_>>().into_any()
}
