//! A model's variables at the state that is shown: a switch for a bit, and a stepper for a whole number.

use crate::job::describe::Description;
use crate::state::Cut;
use crate::ui::app::use_app;
use crate::ui::controls::{Icon, IconButton, Toggle};
use crate::ui::work::{Scene, use_scene};
use leptos::prelude::*;
use moqa_engine::base::text::{rounded, shortened};
use moqa_engine::problem::VariableEncoding;
use std::sync::Arc;

/// Past this many the buttons would bury the panel.
const MOST_VARIABLES: usize = 200;
/// Of more variables than these, those that are not zero come first.
const SEEN_AT_ONCE: usize = 12;

#[component]
pub fn ModelValues() -> impl IntoView {
    let scene = use_scene();
    let app = use_app();
    let encodings = Memo::new(move |before: Option<&Option<(Vec<VariableEncoding>, Arc<Description>)>>| {
        let (problem, shown) = (scene.description.get()?, scene.inspection.get()?);
        // A switch must not move from under the pointer while the reader is changing or comparing states.
        let is_in_use = app.state.read().cut == Cut::Mine || scene.hovered.read().is_some();
        if let Some(kept) = before.cloned().flatten().filter(|(_, known)| is_in_use && *known == problem) {
            return Some(kept);
        }
        let is_last = |code: &&VariableEncoding| problem.encoding.len() > SEEN_AT_ONCE && code.value(&shown.bits) == 0;
        let (zeros, others): (Vec<_>, Vec<_>) = problem.encoding.iter().partition(is_last);
        Some((others.into_iter().chain(zeros).take(MOST_VARIABLES).cloned().collect(), problem.clone()))
    });
    let is_core = Memo::new(move |_| scene.description.get().is_some_and(|problem| problem.core.is_some()));
    let derived = move || {
        let (shown, title) = (
            scene.inspection.get()?,
            if is_core.get() { "Fixed, or follows from the others" } else { "Follows from the others" },
        );
        let chip = |(name, value): &(String, f64)| {
            view! { <span class="derived" title=title>{equation(name, &rounded(*value, 6))}</span> }
        };
        Some(shown.derived.iter().take(MOST_VARIABLES).map(chip).collect_view())
    };
    view! {
        <div class="switches">
            <Show when=move || !is_core.get()>{derived}</Show>
            <For each=move || encodings.get().map(|(encodings, _)| encodings).unwrap_or_default() key=|encoding| format!("{encoding:?}") let:encoding>
                {if encoding.is_single_qubit() {
                    view! { <Switch encoding /> }.into_any()
                } else {
                    view! { <Stepper encoding /> }.into_any()
                }}
            </For>
            <Show when=move || is_core.get()>{derived}</Show>
        </div>
    }
}

fn equation(name: &str, value: &str) -> String {
    format!("{} = {value}", shortened(name, 14))
}

fn value_of(encoding: VariableEncoding, scene: Scene) -> Memo<i64> {
    Memo::new(move |_| scene.inspection.get().map_or(encoding.offset, |shown| encoding.value(&shown.bits)))
}

#[component]
fn Switch(encoding: VariableEncoding) -> impl IntoView {
    let scene = use_scene();
    let (qubit, offset) = (encoding.qubits[0], encoding.offset);
    let value = value_of(encoding.clone(), scene);
    let text = move || {
        let sign = if offset != 0 && value.get() == 1 { "+" } else { "" };
        equation(&encoding.name, &format!("{sign}{}", rounded(value.get() as f64, 1)))
    };
    view! {
        <Toggle
            text=Signal::derive(text)
            pressed=Signal::derive(move || value.get() != offset)
            on_press=move || scene.flip(qubit)
            class:highlighted=move || scene.highlighted.read().contains(&(qubit as u16))
        />
    }
}

#[component]
fn Stepper(encoding: VariableEncoding) -> impl IntoView {
    let scene = use_scene();
    let value = value_of(encoding.clone(), scene);
    let button = |icon: Icon, verb: &str, step: i64, end: i64| {
        let label = format!("{verb} {}", shortened(&encoding.name, 40));
        let encoding = encoding.clone();
        let press = move || scene.change(|bits| encoding.write(encoding.value(bits) + step, bits));
        view! { <IconButton icon label on_press=press disabled=Signal::derive(move || value.get() == end) /> }
    };
    let lower = button(Icon::Minus, "Lower", -1, encoding.offset);
    let raise = button(Icon::Plus, "Raise", 1, encoding.last());
    let VariableEncoding { name, qubits, .. } = encoding;
    view! {
        <span class="stepper" class:highlighted=move || scene.highlighted.read().iter().any(|&qubit| qubits.contains(&qubit.into()))>
            {lower}
            <output>{move || equation(&name, &rounded(value.get() as f64, 16))}</output>
            {raise}
        </span>
    }
}
