//! All of a student's answers on one screen, and the button that hands them in.

use crate::state::lesson::Step;
use crate::state::questions::Question;
use crate::ui::app::use_app;
use leptos::prelude::*;
use strum::VariantArray;

fn questions() -> impl Iterator<Item = (Step, Question)> {
    Step::VARIANTS.iter().flat_map(|&step| step.questions().into_iter().map(move |question| (step, question)))
}

#[component]
pub fn AnswerSheet() -> impl IntoView {
    let answers = use_app().select(|state| state.answers.clone());
    let marked = move |question: Question| {
        let answers = answers.read();
        answers.get(question.name).map(|answer| (question.words(answer), question.is_right(answer) == Some(true)))
    };
    let entry = move |(step, question): (Step, Question)| {
        let title =
            if question.is_prediction { step.title().into() } else { question.name.replace("exercise-", "Exercise ") };
        let (class, answer) = match marked(question) {
            Some((words, true)) => ("right", format!("✓ {words}")),
            Some((words, false)) => ("alarm", format!("✗ {words}")),
            None => ("note", "No answer".into()),
        };
        view! {
            <div>
                <dt>{title}</dt>
                <dd class=class>{answer}</dd>
            </div>
        }
    };
    let total = move || {
        let marks: Vec<bool> = questions().filter_map(|(_, question)| Some(marked(question)?.1)).collect();
        let right = marks.iter().filter(|&&is_right| is_right).count();
        format!("Answered: {} of {}. Right: {right}.", marks.len(), questions().count())
    };
    view! {
        <p role="status">
            <strong>{total}</strong>
        </p>
        <dl class="sheet">{move || questions().map(entry).collect_view()}</dl>
    }
}

/// An embed offers it wherever there is something to answer, since it forgets the answers.
#[component]
pub fn HandIn(step: Step) -> impl IntoView {
    let app = use_app();
    let note = match app.state.read_untracked().embed.is_empty() {
        true => matches!(step, Step::Exercises | Step::Answers)
            .then_some("Your predictions and answers are stored in this page’s link."),
        false => (!step.questions().is_empty())
            .then_some("This frame forgets your answers when the page is reloaded. To keep them, copy their link."),
    };
    note.map(|note| {
        view! {
            <div class="row hand-in">
                <p class="note grow">{note}</p>
                <button type="button" on:click=move |_| app.hand_in()>
                    "Hand in answers"
                </button>
            </div>
        }
    })
}
