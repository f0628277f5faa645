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
    // Encoding the link at every change of the state would slow the sliders, so `href` follows only when needed.
    let is_hovered_or_focused = RwSignal::new(false);
    let address = move || {
        let state = if is_hovered_or_focused.get() { to.get() } else { to.get_untracked() };
        let problem = state.problem.clone().filter(|_| state.fits_a_link());
        format!("#{}", State { problem, ..state }.to_link())
    };
    view! {
        <a
            href=address
            aria-current=move || current.get().then_some("page")
            on:click=follow
            on:pointerenter=move |_| is_hovered_or_focused.set(true)
            on:pointerleave=move |_| is_hovered_or_focused.set(false)
            on:focus=move |_| is_hovered_or_focused.set(true)
            on:blur=move |_| is_hovered_or_focused.set(false)
        >
            {text}
        </a>
    }
}
