//! The predictions and exercises in a step's text.

use crate::base::options::parse_number;
use crate::ui::app::App;
use leptos::ev::Event;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlInputElement};

/// Remembers an answer. Inputs without a name are a figure's controls, and are skipped.
pub fn remember(app: App, event: &Event) {
    let input = event_target::<HtmlInputElement>(event);
    if !input.name().is_empty() {
        app.answers.write_value().insert(input.name(), input.value());
    }
}

pub fn restore(app: App, article: &Element) {
    let find = |selector: String| Some(article.query_selector(&selector).ok()??.unchecked_into::<HtmlInputElement>());
    for (name, value) in app.answers.get_value() {
        match find(format!("[name='{name}']")) {
            Some(input) if input.type_() == "radio" => {
                find(format!("[name='{name}'][value='{value}']"))
                    .into_iter()
                    .for_each(|chosen| chosen.set_checked(true));
            }
            Some(input) if !value.is_empty() => {
                input.set_value(&value);
                input.closest("form").ok().flatten().and_then(|form| check(&form));
            }
            _ => {}
        }
    }
}

/// Shows whether an exercise is answered correctly. Its form has the answer and a hint as attributes.
pub fn check(form: &Element) -> Option<()> {
    let typed = form.query_selector("input").ok()??.unchecked_into::<HtmlInputElement>().value();
    let answer = parse_number(&form.get_attribute("data-answer")?).ok()?;
    let (class, reply) = match parse_number(&typed.replace(',', ".")) {
        Ok(value) if (value - answer).abs() < 1e-9 => ("right", "Right.".into()),
        Ok(_) => ("alarm", format!("Not yet. {}", form.get_attribute("data-hint")?)),
        Err(_) => ("alarm", "Type a number.".into()),
    };
    let output = form.query_selector("output").ok()??;
    output.set_class_name(class);
    output.set_text_content(Some(&reply));
    Some(())
}
