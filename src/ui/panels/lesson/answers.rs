//! The predictions and exercises in a step's text.

use crate::state::Answers;
use crate::ui::app::App;
use leptos::ev::Event;
use leptos::prelude::*;
use moqa_engine::base::options::parse_number;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlInputElement};

/// Inputs without a name are a figure's controls, and are skipped. A changed answer loses its mark.
pub fn remember(app: App, event: &Event) -> Option<()> {
    let input = Some(event_target::<HtmlInputElement>(event)).filter(|input| !input.name().is_empty())?;
    app.answer(&input.name(), &input.value());
    match input.closest("form").ok()? {
        Some(form) => show(&form, "", ""),
        None => mark_prediction(&input),
    }
}

pub fn restore(answers: &Answers, article: &Element) -> Option<()> {
    let inputs = article.query_selector_all(".prose input").ok()?;
    for input in
        (0..inputs.length()).filter_map(|index| inputs.get(index)).map(JsCast::unchecked_into::<HtmlInputElement>)
    {
        let answer = answers.get(&input.name()).unwrap_or_default();
        if input.type_() == "radio" {
            input.set_checked(input.value() == answer);
            input.checked().then(|| mark_prediction(&input));
        } else if input.value().trim().replace(',', ".") != answer {
            input.set_value(answer);
            input.closest("form").ok()?.and_then(|form| check(&form));
        }
    }
    Some(())
}

/// The mark stands in the folded explanation, so that it does not spoil the experiment.
fn mark_prediction(chosen: &HtmlInputElement) -> Option<()> {
    let explanation = chosen.closest("article").ok()??.query_selector("details").ok()??;
    let words = chosen.parent_element()?.text_content()?;
    match chosen.has_attribute("data-right") {
        true => show(&explanation, "right", &format!("✓ You predicted “{}”, and that is right.", words.trim())),
        false => show(&explanation, "alarm", &format!("✗ You predicted “{}”, and that is not it.", words.trim())),
    }
}

/// Shows whether an exercise is answered correctly. Its form has the answer and a hint as attributes.
pub fn check(form: &Element) -> Option<()> {
    let typed = form.query_selector("input").ok()??.unchecked_into::<HtmlInputElement>().value();
    let answer = parse_number(&form.get_attribute("data-answer")?).ok()?;
    match parse_number(&typed.replace(',', ".")) {
        Ok(value) if (value - answer).abs() < 1e-9 => show(form, "right", "Right."),
        Ok(_) => show(form, "alarm", &format!("Not yet. {}", form.get_attribute("data-hint")?)),
        Err(_) => show(form, "alarm", "Type a number."),
    }
}

fn show(within: &Element, class: &str, reply: &str) -> Option<()> {
    let output = within.query_selector("output").ok()??;
    output.set_class_name(class);
    output.set_text_content(Some(reply));
    Some(())
}
