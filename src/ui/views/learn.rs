//! The lesson: one step at a time, with links to the others.

use crate::state::Panel;
use crate::state::lesson::Step;
use crate::ui::app::use_app;
use crate::ui::controls::StateLink;
use crate::ui::panels::PanelView;
use leptos::prelude::*;
use strum::VariantArray;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

#[component]
pub fn LearnView() -> impl IntoView {
    let step = use_app().select(|state| state.step);
    // A new step is scrolled to its top, and takes the focus for a screen reader.
    let to_top = || {
        let article = document().query_selector("article").ok()??.unchecked_into::<HtmlElement>();
        article.focus().ok().map(|()| window().scroll_to_with_x_and_y(0.0, 0.0))
    };
    Effect::watch(move || step.get(), move |_, _, _| request_animation_frame(move || _ = to_top()), false);
    let contents = (1..)
        .zip(Step::VARIANTS)
        .map(|(number, &to)| view! { <StepLink text=format!("{number}. {}", to.title()) to /> });
    let neighbour = move |word: &str, offset: isize| {
        let index = Step::VARIANTS.iter().position(|&other| other == step.get())?;
        let &to = Step::VARIANTS.get(index.checked_add_signed(offset)?)?;
        Some(view! { <StepLink text=format!("{word}: {}", to.title()) to /> })
    };
    view! {
        <div class="lesson">
            <nav aria-label="Steps of the lesson">{contents.collect_view()}</nav>
            <div class="step">
                <PanelView panel=Panel::Lesson />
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
    let app = use_app();
    let current = Signal::derive(move || app.state.read().step == to);
    view! {
        <StateLink
            text
            to=Signal::derive(move || app.history.read().at_step(to))
            current
        />
    }
}
