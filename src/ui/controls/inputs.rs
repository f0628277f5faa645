//! Inputs that know nothing of the page's state.

use leptos::ev::{Event, KeyboardEvent, MouseEvent};
use leptos::prelude::*;
use moqa_engine::base::Named;
use moqa_engine::base::options::Text;
use strum::IntoStaticStr;

/// Each icon is drawn by the style sheet, from `data-icon`.
#[derive(Clone, Copy, PartialEq, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Icon {
    More,
    Play,
    Pause,
    Plus,
    Minus,
    Fit,
    Close,
}

#[component]
pub fn IconButton(
    #[prop(into)] icon: Signal<Icon>,
    /// The button's name, for a screen reader and as a tooltip.
    #[prop(into)]
    label: Signal<String>,
    #[prop(into)] on_press: Callback<()>,
    #[prop(into, optional)] disabled: Signal<bool>,
) -> impl IntoView {
    let name = move || <&str>::from(icon.get());
    // What is closed or removed gives its place to the next, which a double click would take too.
    let press = move |event: MouseEvent| {
        if icon.get_untracked() != Icon::Close || event.detail() < 2 {
            on_press.run(());
        }
    };
    view! {
        <button
            type="button"
            class="icon"
            data-icon=name
            aria-label=label
            title=label
            disabled=disabled
            on:click=press
        ></button>
    }
}

/// A button that is either pressed or not.
#[component]
pub fn Toggle(
    #[prop(into)] text: Signal<String>,
    #[prop(into)] pressed: Signal<bool>,
    #[prop(into)] on_press: Callback<()>,
) -> impl IntoView {
    view! {
        <button type="button" aria-pressed=move || pressed.get().to_string() on:click=move |_| on_press.run(())>
            {text}
        </button>
    }
}

#[component]
pub fn Checkbox(
    label: &'static str,
    #[prop(into)] checked: Signal<bool>,
    #[prop(into)] on_change: Callback<(bool,)>,
) -> impl IntoView {
    let change = move |event: Event| {
        on_change.run((event_target_checked(&event),));
        // The change may have been refused, so show the actual value.
        event_target::<web_sys::HtmlInputElement>(&event).set_checked(checked.get_untracked());
    };
    view! {
        <label class="control">
            <input type="checkbox" prop:checked=checked on:change=change />
            {label}
        </label>
    }
}

/// Commits its text on Enter, or when it loses the focus.
#[component]
pub fn TextField(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] value: Signal<String>,
    /// Returns whether the text may stay. If not, the field shows its value again.
    #[prop(into)]
    on_commit: Callback<(String,), bool>,
    /// Sets its width.
    #[prop(default = "short")]
    class: &'static str,
    #[prop(into, optional)] invalid: Signal<bool>,
    #[prop(optional)] placeholder: &'static str,
    #[prop(optional)] multiline: bool,
) -> impl IntoView {
    let value = Memo::new(move |_| value.get());
    let is_typing = StoredValue::new(false);
    let input = move |_| is_typing.set_value(true);
    let commit = move |event: Event| {
        is_typing.set_value(false);
        let (field, text) = (event_target::<web_sys::Element>(&event), event_target_value(&event));
        // Chromium also fires `change` while it removes a field, and `is_connected` turns false only afterwards.
        queue_microtask(move || {
            if field.is_connected() && on_commit.try_run((text,)) == Some(false) {
                js_sys::Reflect::set(&field, &"value".into(), &value.get_untracked().into()).unwrap_or_default();
            }
        });
    };
    let key = move |event: KeyboardEvent| {
        // Until the text is committed, Ctrl+Z is for the field and not for the page's history.
        if is_typing.get_value() {
            event.stop_propagation();
        }
        if multiline && event.key() == "Enter" {
            event.prevent_default();
            let field = event_target::<web_sys::HtmlElement>(&event);
            field.blur().and_then(|()| field.focus()).unwrap_or_default();
        }
    };
    let field = if multiline {
        view! { <textarea rows="1" prop:value=value></textarea> }.into_any()
    } else {
        view! { <input prop:value=value /> }.into_any()
    };
    field.add_any_attr(view! {
        <{..}
            class=class
            aria-label=label
            aria-invalid=move || invalid.get().then_some("true")
            placeholder=placeholder
            spellcheck="false"
            autocomplete="off"
            on:input=input
            on:change=commit
            on:keydown=key
        />
    })
}

#[component]
pub fn Select<T: Text + Send + Sync + 'static>(
    #[prop(into)] label: String,
    /// Each value with its text.
    options: Vec<(T, String)>,
    #[prop(into)] value: Signal<T>,
    #[prop(into)] on_change: Callback<(T,)>,
) -> impl IntoView {
    let options = options.into_iter().map(|(value, text)| (value.write(), text)).collect();
    let change = move |name: String| T::read(&name).into_iter().for_each(|value| on_change.run((value,)));
    view! { <StringSelect label options chosen=Signal::derive(move || value.read().write()) on_change=change /> }
}

/// The `<select>` behind `Select`, with its values as strings.
#[component]
fn StringSelect(
    label: String,
    options: Vec<(String, String)>,
    chosen: Signal<String>,
    #[prop(into)] on_change: Callback<(String,)>,
) -> impl IntoView {
    let option = |(option_value, text): (String, String)| {
        let value = option_value.clone();
        view! {
            <option value=value prop:selected=move || chosen.get() == option_value>
                {text}
            </option>
        }
    };
    let change = move |event: Event| {
        on_change.run((event_target_value(&event),));
        // The change may have been refused. If it is only slow, `prop:selected` catches up later.
        event_target::<web_sys::HtmlSelectElement>(&event).set_value(&chosen.get_untracked());
    };
    view! {
        <select aria-label=label on:change=change>
            {options.into_iter().map(option).collect_view()}
        </select>
    }
}

/// Every value, with the text that a function gives it.
pub fn named_options<T: Named>(text: fn(T) -> &'static str) -> Vec<(T, String)> {
    T::VARIANTS.iter().map(|&value| (value, text(value).into())).collect()
}

/// A caption beside a control that has its own accessible name.
#[component]
pub fn Captioned(#[prop(into)] caption: String, children: Children) -> impl IntoView {
    view! {
        <div class="control">
            <span aria-hidden="true">{caption}</span>
            {children()}
        </div>
    }
}
