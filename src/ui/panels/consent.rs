//! A figure that takes many runs starts by itself only for a small problem.

use crate::ui::work::use_scene;
use leptos::prelude::*;

const EAGER_VARIABLES: usize = 10;

/// `allowed` has the settings for which the figure may run: at a small size, or once the reader has asked for it.
pub struct Consent<T: Send + Sync + 'static> {
    pub allowed: Memo<Option<T>>,
    pub is_needed: Signal<bool>,
    pub give: Callback<()>,
}

impl<T: Clone + PartialEq + Send + Sync + 'static> Consent<T> {
    pub fn new(settings: Memo<T>) -> Self {
        let (scene, given) = (use_scene(), RwSignal::new(None));
        let allowed = Memo::new(move |_| {
            let is_small = scene.description.fresh().is_some_and(|problem| problem.qubits <= EAGER_VARIABLES);
            Some(settings.get()).filter(|settings| is_small || given.read().as_ref() == Some(settings))
        });
        let is_needed = Signal::derive(move || {
            allowed.read().is_none() && scene.variables.get().is_some_and(|n| n > EAGER_VARIABLES)
        });
        Self { allowed, is_needed, give: Callback::new(move |()| given.set(Some(settings.get_untracked()))) }
    }
}

/// Stands in for its children until consent is given.
#[component]
pub fn OnRequest(is_needed: Signal<bool>, give: Callback<()>, children: Children) -> impl IntoView {
    view! {
        <Show when=move || is_needed.get()>
            <div class="row">
                <button type="button" on:click=move |_| give.run(())>
                    "Compute (this takes many runs)"
                </button>
            </div>
        </Show>
        <div class="on-request" hidden=is_needed>
            {children()}
        </div>
    }
}
