//! A model's variables at the state on show: a switch for a bit, and a stepper for a whole number.

use crate::base::text::{rounded, shortened};
use crate::problem::VariableEncoding;
use crate::ui::controls::{Icon, IconButton, Toggle};
use crate::ui::work::{Scene, use_scene};
use leptos::prelude::*;

/// Past this many the buttons would bury the panel.
const SWITCHES: usize = 200;

#[component]
pub fn ModelValues() -> impl IntoView {
    let scene = use_scene();
    let codes = move || {
        scene.description.get().map(|problem| problem.encoding.iter().take(SWITCHES).cloned().collect::<Vec<_>>())
    };
    let derived = move || {
        let shown = scene.inspection.get()?;
        let chip = |(name, value): &(String, f64)| {
            view! { <span class="derived" title="Follows from the others">{equation(name, &rounded(*value, 6))}</span> }
        };
        Some(shown.derived.iter().take(SWITCHES).map(chip).collect_view())
    };
    view! {
        <div class="switches">
            <For each=move || codes().unwrap_or_default() key=|code| format!("{code:?}") let:code>
                {if code.is_switch() { view! { <Switch code /> }.into_any() } else { view! { <Stepper code /> }.into_any() }}
            </For>
            {derived}
        </div>
    }
}

fn equation(name: &str, value: &str) -> String {
    format!("{} = {value}", shortened(name, 14))
}

fn value_of(code: VariableEncoding, scene: Scene) -> Memo<i64> {
    Memo::new(move |_| scene.inspection.get().map_or(code.offset, |shown| code.value(&shown.bits)))
}

#[component]
fn Switch(code: VariableEncoding) -> impl IntoView {
    let scene = use_scene();
    let (qubit, offset, value) = (code.qubits[0], code.offset, value_of(code.clone(), scene));
    let text = move || {
        let sign = if offset == 1 && value.get() == 1 { "+" } else { "" };
        equation(&code.name, &format!("{sign}{}", rounded(value.get() as f64, 1)))
    };
    view! {
        <Toggle
            text=Signal::derive(text)
            pressed=Signal::derive(move || value.get() != offset)
            on_press=move || scene.flip(qubit)
            class:lit=move || scene.lit.read().contains(&(qubit as u16))
        />
    }
}

#[component]
fn Stepper(code: VariableEncoding) -> impl IntoView {
    let scene = use_scene();
    let value = value_of(code.clone(), scene);
    let button = |icon: Icon, verb: &str, step: i64, end: i64| {
        let (code, label) = (code.clone(), format!("{verb} {}", shortened(&code.name, 40)));
        let press = move || scene.change(|bits| code.write(code.value(bits) + step, bits));
        view! { <IconButton icon label on_press=press disabled=Signal::derive(move || value.get() == end) /> }
    };
    let (lower, raise) = (button(Icon::Minus, "Lower", -1, code.offset), button(Icon::Plus, "Raise", 1, code.last()));
    let VariableEncoding { name, qubits, .. } = code;
    view! {
        <span class="stepper" class:lit=move || scene.lit.read().iter().any(|&qubit| qubits.contains(&qubit.into()))>
            {lower}
            <output>{move || equation(&name, &rounded(value.get() as f64, 16))}</output>
            {raise}
        </span>
    }
}
