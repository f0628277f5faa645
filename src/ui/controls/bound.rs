//! Inputs bound to the state: `value` reads one part of it, and `choice` turns a new value into a `Choice`.

use super::inputs::{Captioned, Checkbox, Select, TextField};
use super::slider::{Slider, Track};

use crate::state::{Choice, State};
use crate::ui::app::{App, use_app};
use leptos::prelude::*;
use moqa_engine::base::options::Text;

/// A text field's `on_commit`: parses the text and applies the choice, or warns and returns false.
pub fn commit_callback<T: Text + 'static>(
    app: App,
    label: &'static str,
    choice: impl Fn(T) -> Choice + Send + Sync + 'static,
) -> Callback<(String,), bool> {
    Callback::new(move |(text,): (String,)| match T::read(text.trim()) {
        Ok(value) => app.choose(choice(value)),
        Err(error) => {
            app.warn(&error.at(label).to_string());
            false
        }
    })
}

#[component]
pub fn BoundSlider<T: Text + 'static>(
    label: &'static str,
    track: Track,
    value: fn(&State) -> Option<f64>,
    choice: fn(T) -> Choice,
) -> impl IntoView {
    let app = use_app();
    let on_slide = move |value: f64| T::read(&value.write()).into_iter().for_each(|value| app.slide(choice(value)));
    view! { <Slider label track value=app.select(value) on_slide on_commit=commit_callback(app, label, choice) /> }
}

#[component]
pub fn BoundField<T: Text + 'static>(
    label: &'static str,
    value: fn(&State) -> T,
    choice: fn(&State, T) -> Choice,
    #[prop(default = "short")] class: &'static str,
) -> impl IntoView {
    let app = use_app();
    let value = Signal::derive(move || value(&app.state.read()).write());
    let on_commit = commit_callback(app, label, move |typed| choice(&app.state.read_untracked(), typed));
    view! {
        <Captioned caption=label>
            <TextField label class value on_commit />
        </Captioned>
    }
}

#[component]
pub fn BoundSelect<T: Text + Send + Sync + 'static>(
    label: &'static str,
    options: Vec<(T, String)>,
    value: fn(&State) -> T,
    choice: fn(&State, T) -> Choice,
) -> impl IntoView {
    let app = use_app();
    let on_change = move |chosen: T| {
        let choice = choice(&app.state.read_untracked(), chosen);
        app.choose(choice);
    };
    let value = Signal::derive(move || value(&app.state.read()));
    view! {
        <Captioned caption=label>
            <Select label options value on_change />
        </Captioned>
    }
}

#[component]
pub fn BoundCheckbox(
    label: &'static str,
    value: fn(&State) -> bool,
    choice: fn(&State, bool) -> Choice,
) -> impl IntoView {
    let app = use_app();
    let on_change = move |on: bool| {
        let choice = choice(&app.state.read_untracked(), on);
        app.choose(choice);
    };
    view! { <Checkbox label checked=app.select(value) on_change /> }
}
