//! The lesson: one step at a time, its text above its live figure.

use crate::base::Named;
use crate::base::options::parse_number;
use crate::state::State;
use crate::state::lesson::Step;
use crate::ui::app::use_app;
use crate::ui::controls::{Parameters, StateLink};
use crate::ui::panels::Panels;
use leptos::ev::SubmitEvent;
use leptos::html::Article;
use leptos::prelude::*;
use strum::VariantArray;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlInputElement};

#[component]
pub fn LearnView() -> impl IntoView {
    let (step, article) = (use_app().select(|state| state.step), NodeRef::<Article>::new());
    // A new step starts at its top, for the eye and for a screen reader.
    let to_top = move || article.get_untracked()?.focus().ok().map(|()| window().scroll_to_with_x_and_y(0.0, 0.0));
    Effect::watch(move || step.get(), move |_, _, _| to_top(), false);
    let contents = (1..)
        .zip(Step::VARIANTS)
        .map(|(number, &to)| view! { <StepLink text=format!("{number}. {}", to.title()) to /> });
    let neighbour = move |word: &str, offset: isize| {
        let place = Step::VARIANTS.iter().position(|&own| own == step.get())?;
        let &to = Step::VARIANTS.get(place.checked_add_signed(offset)?)?;
        Some(view! { <StepLink text=format!("{word}: {}", to.title()) to /> })
    };
    view! {
        <div class="lesson">
            <nav aria-label="Steps of the lesson">{contents.collect_view()}</nav>
            <div class="step">
                <article
                    node_ref=article
                    tabindex="-1"
                    inner_html=move || step.get().html()
                    on:submit=|event| _ = mark(&event)
                ></article>
                <For each=move || [step.get()] key=|&step| step.name() let:step>
                    <StepFigure step />
                </For>
                <div class="onward">
                    <div>{move || neighbour("Back", -1)}</div>
                    <div>{move || neighbour("Next", 1)}</div>
                </div>
            </div>
        </div>
    }
}

#[component]
fn StepLink(text: String, to: Step) -> impl IntoView {
    let state = use_app().state;
    let current = Signal::derive(move || state.read().step == to);
    view! {
        <StateLink
            text
            to=Signal::derive(move || State {
                theme: state.read().theme,
                ..to.state()
            })
            current
        />
    }
}

#[component]
fn StepFigure(step: Step) -> impl IntoView {
    let State { embed: panels, controls, .. } = step.setting();
    // A verdict would give away the first step's task and the exercises.
    let with_verdict = !matches!(step, Step::Split | Step::Exercises);
    view! {
        <div class="row toolbar">
            <Parameters controls />
        </div>
        <Panels panels with_verdict />
    }
}

/// An exercise is a form with its answer and a hint as attributes.
fn mark(event: &SubmitEvent) -> Option<()> {
    event.prevent_default();
    let form = event_target::<Element>(event);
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
