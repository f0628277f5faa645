//! The predictions and exercises in a step's text.
//!
//! An exercise is no form, since a sandboxed frame would refuse to submit it.

use crate::state::Answers;
use crate::state::lesson::Step;
use crate::state::questions::Question;
use crate::ui::app::App;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlInputElement};

const EXERCISE: &str = ".exercise";

fn question(step: Step, input: &HtmlInputElement) -> Option<Question> {
    step.questions().into_iter().find(|question| question.name == input.name())
}

/// The inputs of a figure belong to no question, and are skipped. A changed answer to an exercise loses its mark.
pub fn remember(app: App, step: Step, event: &Event) -> Option<()> {
    let input = event_target::<HtmlInputElement>(event);
    let question = question(step, &input)?;
    app.answer(question.name, &input.value());
    if question.is_prediction { mark(step, &input) } else { show(&input.closest(EXERCISE).ok()??, "", "") }
}

/// Makes the inputs and their marks show these answers, and no others.
pub fn restore(answers: &Answers, step: Step, article: &Element) -> Option<()> {
    let inputs = article.query_selector_all(".prose input").ok()?;
    article.query_selector("details").ok()?.and_then(|explanation| show(&explanation, "", ""));
    for input in
        (0..inputs.length()).filter_map(|index| inputs.get(index)).map(JsCast::unchecked_into::<HtmlInputElement>)
    {
        let answer = answers.get(&input.name()).unwrap_or_default();
        if input.type_() == "radio" {
            input.set_checked(input.value() == answer);
            input.checked().then(|| mark(step, &input));
        } else if input.value().trim().replace(',', ".") != answer {
            input.set_value(answer);
            if answer.is_empty() {
                show(&input.closest(EXERCISE).ok()??, "", "")
            } else {
                mark(step, &input)
            };
        }
    }
    Some(())
}

/// Marks the exercise in which an event took place, if it did so on one of the `elements`.
pub fn check(step: Step, event: &Event, elements: &str) -> Option<()> {
    let exercise = event_target::<Element>(event).closest(elements).ok()??.closest(EXERCISE).ok()??;
    mark(step, exercise.query_selector("input").ok()??.unchecked_ref())
}

/// A prediction's mark stands in the folded explanation, so that it does not spoil the experiment.
fn mark(step: Step, input: &HtmlInputElement) -> Option<()> {
    let (question, answer) = (question(step, input)?, input.value().replace(',', "."));
    let (class, reply) = match (question.is_right(&answer), question.is_prediction) {
        (Some(true), true) => ("right", format!("✓ You predicted “{}”, and that is right.", question.words(&answer))),
        (_, true) => ("alarm", format!("✗ You predicted “{}”, and that is not it.", question.words(&answer))),
        (Some(true), false) => ("right", "Right.".into()),
        (Some(false), false) => ("alarm", format!("Not yet. {}", question.hint())),
        (None, false) => ("alarm", "Type a number.".into()),
    };
    let place = match question.is_prediction {
        true => input.closest("article").ok()??.query_selector("details"),
        false => input.closest(EXERCISE),
    };
    show(&place.ok()??, class, &reply)
}

fn show(within: &Element, class: &str, reply: &str) -> Option<()> {
    let output = within.query_selector("output").ok()??;
    output.set_class_name(class);
    output.set_text_content(Some(reply));
    Some(())
}
