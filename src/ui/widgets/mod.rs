//! Small parts that many panels use. Each erases its closures, so the page holds its code once.

mod controls;
pub mod dialog;
pub mod figure;
pub mod transfer;

pub use controls::{control, controls, label_of, short};

use super::app::app;
use crate::base::Named;
use crate::link::{Panel, State};
use leptos::prelude::*;
use std::sync::Arc;

type Reader<T> = Arc<dyn Fn() -> T + Send + Sync>;
type Act<T> = Arc<dyn Fn(T) + Send + Sync>;

/// A closure that may be kept in a view.
pub trait Shared: Send + Sync + 'static {}
impl<T: Send + Sync + 'static> Shared for T {}

/// Text that follows the state.
pub fn live(text: impl Fn() -> String + Shared) -> AnyView {
    fn erased(text: Reader<String>) -> AnyView {
        let text = Memo::new(move |_| text());
        (move || text.get()).into_any()
    }
    erased(Arc::new(text))
}

/// A view that is rebuilt whenever something that it reads changes.
pub fn following(view: impl Fn() -> AnyView + Shared) -> AnyView {
    fn erased(view: Reader<AnyView>) -> AnyView {
        (move || view()).into_any()
    }
    erased(Arc::new(view))
}

/// Rebuilds its content only when the condition flips, so focus and results inside it last.
pub fn when(condition: impl Fn() -> bool + Shared, content: impl Fn() -> AnyView + Shared) -> AnyView {
    repeated(move || usize::from(condition()), move |_| content())
}

/// One view for each index below a count.
pub fn repeated(count: impl Fn() -> usize + Shared, item: impl Fn(usize) -> AnyView + Shared) -> AnyView {
    fn erased(count: Reader<usize>, item: Arc<dyn Fn(usize) -> AnyView + Send + Sync>) -> AnyView {
        let count = Memo::new(move |_| count());
        following(move || (0..count.get()).map(|index| untrack(|| item(index))).collect::<Vec<_>>().into_any())
    }
    erased(Arc::new(count), Arc::new(item))
}

/// Class `note`, `warning` or `row`: the elements that have no behaviour.
pub fn block(class: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <div class=class>{children}</div> }.into_any()
}

pub fn note(text: impl Fn() -> String + Shared) -> AnyView {
    block("note", vec![live(text)])
}

pub fn heading(text: &'static str) -> AnyView {
    view! { <h2>{text}</h2> }.into_any()
}

pub fn panel(panel: Panel, label: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <section data-panel=panel.name() aria-label=label>{children}</section> }.into_any()
}

/// Its content exists only while it is open.
pub fn disclosure(summary: &'static str, content: impl Fn() -> AnyView + Shared) -> AnyView {
    fn erased(summary: &'static str, content: Reader<AnyView>) -> AnyView {
        let is_open = RwSignal::new(false);
        view! {
            <details on:toggle=move |event: web_sys::Event| is_open.set(event_target::<web_sys::Element>(&event).has_attribute("open"))>
                <summary>{summary}</summary>
                {when(move || is_open.get(), move || content())}
            </details>
        }
        .into_any()
    }
    erased(summary, Arc::new(content))
}

pub fn symbols() -> AnyView {
    disclosure("What the symbols mean", || {
        view! { <dl class="symbols" inner_html=include_str!("../../../www/symbols.html")></dl> }.into_any()
    })
}

#[derive(Clone, Default, PartialEq)]
pub struct Look {
    pub text: String,
    /// For a screen reader, where the text is only a sign.
    pub name: Option<String>,
    pub is_pressed: Option<bool>,
    pub is_disabled: bool,
}

impl From<&str> for Look {
    fn from(text: &str) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

pub fn button(text: &'static str, press: impl Fn() + Shared) -> AnyView {
    styled_button(move || text.into(), press)
}

pub fn sign_button(sign: &'static str, name: String, press: impl Fn() + Shared) -> AnyView {
    styled_button(move || Look { name: Some(name.clone()), ..sign.into() }, press)
}

pub fn styled_button(look: impl Fn() -> Look + Shared, press: impl Fn() + Shared) -> AnyView {
    fn erased(look: Reader<Look>, press: Reader<()>) -> AnyView {
        let look = Memo::new(move |_| look());
        view! {
            <button
                type="button"
                aria-label=move || look.get().name
                title=move || look.get().name
                aria-pressed=move || look.get().is_pressed.map(|is_pressed| is_pressed.to_string())
                disabled=move || look.read().is_disabled
                on:click=move |_| press()
            >
                {move || look.get().text}
            </button>
        }
        .into_any()
    }
    erased(Arc::new(look), Arc::new(press))
}

/// A real link to another state, which is followed without a reload.
pub fn link(text: String, target: impl Fn() -> State + Shared, is_current: impl Fn() -> bool + Shared) -> AnyView {
    fn erased(text: String, target: Reader<State>, is_current: Reader<bool>) -> AnyView {
        let (app, followed) = (app(), target.clone());
        let follow = move |event: web_sys::MouseEvent| {
            if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
                event.prevent_default();
                let next = untrack(|| followed());
                app.change(|state| *state = next);
            }
        };
        // Spelling a link out at every change of the state would slow the sliders.
        let is_near = RwSignal::new(false);
        let address = move || {
            let state = if is_near.get() { target() } else { untrack(|| target()) };
            format!("#{}", State { problem: state.problem.clone().filter(|_| state.fits_a_link()), ..state }.to_link())
        };
        view! { <a href=address aria-current=move || is_current().then(|| "page".to_string()) on:click=follow on:pointerenter=move |_| is_near.set(true) on:focus=move |_| is_near.set(true) on:pointerleave=move |_| is_near.set(false) on:blur=move |_| is_near.set(false)>{text}</a> }.into_any()
    }
    erased(text, Arc::new(target), Arc::new(is_current))
}

/// A text box that reports on Enter or on leaving it. Class `formula` gets several lines.
pub fn field(
    label: String,
    class: &'static str,
    value: impl Fn() -> String + Shared,
    change: impl Fn(String) + Shared,
) -> AnyView {
    fn erased(label: String, class: &'static str, value: Reader<String>, change: Act<String>) -> AnyView {
        let value = Memo::new(move |_| value());
        let (value, change) = (move || value.get(), move |event| change(event_target_value(&event)));
        if class == "formula" {
            return view! { <textarea class=class aria-label=label spellcheck="false" prop:value=value on:change=change></textarea> }.into_any();
        }
        view! { <input class=class aria-label=label spellcheck="false" prop:value=value on:change=change /> }.into_any()
    }
    erased(label, class, Arc::new(value), Arc::new(change))
}

/// A caption beside a control that has its own accessible name.
pub fn captioned(caption: &str, content: AnyView) -> AnyView {
    view! { <div class="control"><span aria-hidden="true">{caption.to_owned()}</span>{content}</div> }.into_any()
}

/// Each option is a value and its text.
pub fn select(
    label: String,
    options: Vec<(String, String)>,
    value: impl Fn() -> String + Shared,
    change: impl Fn(String) + Shared,
) -> AnyView {
    fn erased(label: String, options: Vec<(String, String)>, value: Reader<String>, change: Act<String>) -> AnyView {
        let value = Memo::new(move |_| value());
        let option = |(own, text): (String, String)| {
            let (attribute, is_chosen) = (own.clone(), move || value.get() == own);
            view! { <option value=attribute prop:selected=is_chosen>{text}</option> }
        };
        let options: Vec<_> = options.into_iter().map(option).collect();
        view! { <select aria-label=label on:change=move |event| change(event_target_value(&event))>{options}</select> }
            .into_any()
    }
    erased(label, options, Arc::new(value), Arc::new(change))
}

pub fn options(pairs: &[(&str, &str)]) -> Vec<(String, String)> {
    pairs.iter().map(|&(value, text)| (value.into(), text.into())).collect()
}

/// A select whose texts are the names themselves.
pub fn names<T: Named>() -> Vec<(String, String)> {
    T::NAMES.iter().map(|entry| (entry.0.into(), entry.0.into())).collect()
}

pub fn checkbox(label: &'static str, value: impl Fn() -> bool + Shared, change: impl Fn(bool) + Shared) -> AnyView {
    fn erased(label: &'static str, value: Reader<bool>, change: Act<bool>) -> AnyView {
        let change = move |event| change(event_target_checked(&event));
        view! { <label class="control"><input type="checkbox" prop:checked=move || value() on:change=change />{label}</label> }.into_any()
    }
    erased(label, Arc::new(value), Arc::new(change))
}

/// A table that scrolls within its box, which the keyboard can reach.
pub fn table(label: &'static str, headings: Vec<String>, rows: AnyView) -> AnyView {
    let headings: Vec<_> = headings.into_iter().map(|heading| view! { <th scope="col">{heading}</th> }).collect();
    view! {
        <div class="scrolls" tabindex="0" role="group" aria-label=label>
            <table><thead><tr>{headings}</tr></thead><tbody>{rows}</tbody></table>
        </div>
    }
    .into_any()
}

pub fn table_row(cells: Vec<AnyView>) -> AnyView {
    view! { <tr>{cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect::<Vec<_>>()}</tr> }.into_any()
}

pub fn texts(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.into()).collect()
}
