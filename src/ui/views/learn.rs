//! The lesson: one step at a time, its text above its live figure.

use crate::base::Named;
use crate::base::text::parse_number;
use crate::link::State;
use crate::link::lesson::Step;
use crate::ui::app::app;
use crate::ui::panels;
use crate::ui::widgets::{block, control, following, link};
use leptos::prelude::*;
use web_sys::{Element, HtmlInputElement, SubmitEvent};

pub fn view() -> Vec<AnyView> {
    let (app, article) = (app(), NodeRef::<leptos::html::Article>::new());
    let step = Memo::new(move |_| app.state.read().step);
    let to = move |text: String, target: Step| {
        link(text, move || State { theme: app.state.read().theme, ..target.state() }, move || step.get() == target)
    };
    let contents: Vec<AnyView> =
        (1..).zip(Step::NAMES).map(|(number, &(_, step))| to(format!("{number}. {}", step.title()), step)).collect();
    let figure = move || {
        let setting = step.get().setting();
        let offered = block("row toolbar", setting.controls.iter().map(|name| control(name)).collect());
        // A verdict would give away the first step's task and the exercises.
        let with_verdict = !matches!(step.get(), Step::Split | Step::Exercises);
        vec![offered, untrack(|| panels::several(&setting.embed, with_verdict))].into_any()
    };
    let neighbours = move || {
        let place = Step::NAMES.iter().position(|entry| entry.1 == step.get()).unwrap_or(0);
        let neighbour = |word: &str, place: usize| {
            Step::NAMES.get(place).map(|&(_, step)| to(format!("{word}: {}", step.title()), step))
        };
        block(
            "row onward",
            neighbour("Back", place.wrapping_sub(1)).into_iter().chain(neighbour("Next", place + 1)).collect(),
        )
    };
    Effect::new(move |before: Option<Step>| {
        // A new step starts at its top, for the eye and for a screen reader.
        if let Some(article) = article.get_untracked().filter(|_| before.is_some()) {
            let _ = article.focus();
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
        step.get()
    });
    let text = view! { <article node_ref=article tabindex="-1" inner_html=move || step.get().html() on:submit=|event| _ = mark(&event)></article> };
    let contents = view! { <nav aria-label="Steps of the lesson">{contents}</nav> };
    vec![block(
        "lesson",
        vec![contents.into_any(), block("", vec![text.into_any(), following(figure), following(neighbours)])],
    )]
}

/// An exercise is a form with its answer and a hint as attributes.
fn mark(event: &SubmitEvent) -> Option<()> {
    event.prevent_default();
    let form = event_target::<Element>(event);
    let typed = wasm_bindgen::JsCast::unchecked_into::<HtmlInputElement>(form.query_selector("input").ok()??).value();
    let answer = parse_number(&form.get_attribute("data-answer")?).ok()?;
    let reply = match parse_number(&typed.replace(',', ".")) {
        Ok(value) if (value - answer).abs() < 1e-9 => "Right.".into(),
        Ok(_) => format!("Not yet. {}", form.get_attribute("data-hint")?),
        Err(_) => "Type a number.".into(),
    };
    let output = form.query_selector("output").ok()??;
    output.set_class_name(if reply == "Right." { "right" } else { "alarm" });
    output.set_text_content(Some(&reply));
    Some(())
}
