//! A real link to another state, which is followed without a reload.

use crate::state::State;
use crate::ui::app::use_app;
use leptos::ev::MouseEvent;
use leptos::prelude::*;

#[component]
pub fn StateLink(
    #[prop(into)] text: String,
    to: Signal<State>,
    #[prop(into, optional)] current: Signal<bool>,
) -> impl IntoView {
    let app = use_app();
    let follow = move |event: MouseEvent| {
        if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
            event.prevent_default();
            app.go(to.get_untracked());
        }
    };
    // Spelling a link out at every change of the state would slow the sliders.
    let is_near = RwSignal::new(false);
    let address = move || {
        let state = if is_near.get() { to.get() } else { to.get_untracked() };
        format!("#{}", State { problem: state.problem.clone().filter(|_| state.fits_a_link()), ..state }.to_link())
    };
    view! {
        <a
            href=address
            aria-current=move || current.get().then_some("page")
            on:click=follow
            on:pointerenter=move |_| is_near.set(true)
            on:pointerleave=move |_| is_near.set(false)
            on:focus=move |_| is_near.set(true)
            on:blur=move |_| is_near.set(false)
        >
            {text}
        </a>
    }
}
