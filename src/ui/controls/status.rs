//! Progress, failures and warnings.

use crate::ui::work::{Work, use_scene};
use leptos::prelude::*;
use moqa_engine::base::text::{duration, sentence, significant};

/// The progress with its Cancel, which the style sheet holds back for a moment; or the failure.
#[component]
pub fn Status(work: Work, label: &'static str) -> impl IntoView {
    view! {
        <Show when=move || work.is_running()>
            <div class="working">
                <span aria-hidden="true">{label} {move || work.seconds_left().map(time_left)}</span>
                <progress aria-label=label value=move || work.share.get().unwrap_or_default().to_string()></progress>
                <button type="button" on:click=move |_| work.cancel()>
                    "Cancel"
                </button>
            </div>
        </Show>
        <Show when=move || work.failure.read().is_some()>
            <p class="warning failed" role="alert">
                {move || work.failure.get().map(|failure| sentence(&failure.to_string())).unwrap_or_default()}
                " "
                <Show when=move || work.can_restart()>
                    <button type="button" on:click=move |_| work.restart()>
                        "Try again"
                    </button>
                </Show>
            </p>
        </Show>
    }
}

fn time_left(seconds: f64) -> String {
    format!(": about {} left", duration(significant(seconds.ceil(), 1)))
}

#[component]
pub fn Warnings(list: Memo<Vec<String>>) -> impl IntoView {
    move || list.get().iter().map(|warning| view! { <p class="warning">{sentence(warning)}</p> }).collect_view()
}

/// The progress of an automatic choice, while the page waits for it.
#[component]
pub fn ChoiceStatus() -> impl IntoView {
    let chooser = use_scene().chooser;
    view! {
        <Show when=move || chooser.is_awaited.get()>
            <Status work=chooser.work label="Choosing the Hamiltonian" />
        </Show>
    }
}
