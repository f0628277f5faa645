//! One step of the lesson: its text, with its figure beside it.

mod answers;
mod figures;
mod sheet;

use super::landscape::LandscapePanel;
use super::problem::ProblemPanel;
use super::verdict::VerdictCard;
use crate::state::lesson::Step;
use crate::state::{Control, Panel, State};
use crate::ui::app::use_app;
use crate::ui::controls::{Parameters, Watched};
use figures::StepFigure;
use leptos::html::Article;
use leptos::prelude::*;
use moqa_engine::base::Named;
use sheet::HandIn;

#[component]
pub fn LessonPanel() -> impl IntoView {
    let app = use_app();
    let step = app.select(|state| state.step);
    let has_another_problem = app.select(State::has_another_problem);
    view! {
        <For each=move || [step.get()] key=|&step| step.name() let:step>
            <StepArticle step />
        </For>
        <Show when=move || has_another_problem.get()>
            <section class="another" aria-label="The problem of this link">
                <h2>"The problem of this link"</h2>
                <div class="row">
                    <Parameters controls=[Control::P, Control::Shift, Control::Penalty] />
                </div>
                <div class="linked">
                    <ProblemPanel />
                    <LandscapePanel />
                    <VerdictCard />
                </div>
            </section>
        </Show>
    }
}

#[component]
fn StepArticle(step: Step) -> impl IntoView {
    let app = use_app();
    let article = NodeRef::<Article>::new();
    let [before_figure, after_figure] = step.html();
    let given = app.select(|state| state.answers.clone());
    Effect::new(move || _ = article.get().and_then(|article| answers::restore(&given.read(), step, &article)));
    view! {
        <article
            node_ref=article
            tabindex="-1"
            data-panel=Panel::Lesson.name()
            data-step=step.name()
            on:input=move |event| _ = answers::remember(app, step, &event)
            on:click=move |event| _ = answers::check(step, &event, "button")
            on:keydown=move |event| _ = (event.key() == "Enter").then(|| answers::check(step, &event, "input"))
        >
            <div class="prose" inner_html=before_figure></div>
            <div class="card step-figure">
                <Watched>
                    <StepFigure step />
                </Watched>
            </div>
            <div class="prose after">
                <div inner_html=after_figure></div>
                <HandIn step />
            </div>
        </article>
    }
}
