//! Fits an embed into a frame of any height, with no help from its host.
//!
//! An embed that is too high gets the class `fitted`, and its panels take turns. What is still too long is paged by
//! buttons, because a box that scrolls would take the host's swipes.

use crate::browser::canvas;
use crate::state::Turn;
use crate::ui::app::use_app;
use leptos::ev;
use leptos::html::Div;
use leptos::prelude::*;
use leptos_use_event_listener::{UseEventListenerOptions, use_event_listener, use_event_listener_with_options};
use web_sys::Element;

const FITTED: &str = "fitted";
/// The box that is paged: a part of a lesson's text, or else all that is on show.
const PAGED: [&str; 3] =
    [".fitted [data-turn~=before] .prose", ".fitted [data-turn~=after] .prose.after", ".fitted .stage"];
/// A page repeats so much of the last.
const OVERLAP_PIXELS: i32 = 48;

#[derive(Clone, Copy)]
pub struct Fit {
    pub element: NodeRef<Div>,
    /// What it would take with nothing left out.
    pub natural_height: Memo<f64>,
    pub turns: Memo<Vec<Turn>>,
    pub turn: Memo<usize>,
    wanted_turn: RwSignal<usize>,
    /// Whether there is more above, and more below.
    more: RwSignal<[bool; 2]>,
    changed: Trigger,
}

impl Fit {
    pub fn new() -> Self {
        let (app, element, changed) = (use_app(), NodeRef::new(), Trigger::new());
        let (size, height, wanted_turn) = (canvas::use_size(element), RwSignal::new(0.0), RwSignal::new(0));
        let turns = Memo::new(move |_| app.state.read().turns(size.get().width));
        let turn = Memo::new(move |_| usize::min(wanted_turn.get(), turns.read().len().saturating_sub(1)));
        let natural_height = Memo::new(move |_| height.get());
        let fit = Self { element, natural_height, turns, turn, wanted_turn, more: RwSignal::default(), changed };
        let is_waiting = Memo::new(move |_| app.is_waiting());
        Effect::new(move || {
            size.track();
            changed.track();
            turn.track();
            is_waiting.track();
            queue_microtask(move || _ = fit.measure().map(|natural| height.set(natural)));
        });
        let _ = use_event_listener(window(), ev::resize, move |_| changed.notify());
        let capturing = UseEventListenerOptions::default().capture(true);
        let _ = use_event_listener_with_options(window(), ev::scroll, move |_| fit.look_for_more(), capturing);
        fit
    }

    fn paged(self) -> Option<Element> {
        PAGED.into_iter().find_map(|selector| document().query_selector(selector).ok()?)
    }

    /// The class goes and comes back before anything is painted.
    fn measure(self) -> Option<f64> {
        let (element, paged) = (self.element.try_get_untracked()??, self.paged());
        let offset = paged.as_ref().map(Element::scroll_top);
        element.class_list().remove_1(FITTED).ok()?;
        // Room is kept for a lesson's folded explanation, so that opening it does not change the layout.
        let folded = element.query_selector("article details:not([open])").ok()?;
        let unfold = |is_open| folded.iter().for_each(|folded| _ = folded.toggle_attribute_with_force("open", is_open));
        unfold(true);
        let (natural, room) = (f64::from(element.client_height()), window().inner_height().ok()?.as_f64()?);
        unfold(false);
        element.class_list().toggle_with_force(FITTED, room > 0.0 && natural > room + 1.0).ok()?;
        paged.zip(offset).into_iter().for_each(|(paged, offset)| paged.set_scroll_top(offset));
        self.look_for_more();
        Some(natural)
    }

    fn look_for_more(self) {
        let rests = self
            .paged()
            .map(|paged| [paged.scroll_top(), paged.scroll_height() - paged.client_height() - paged.scroll_top()]);
        let more = rests.unwrap_or_default().map(|pixels| pixels > 4);
        if self.more.try_get_untracked().is_some_and(|known| known != more) {
            self.more.set(more);
        }
    }

    pub fn take_turn(self, turn: usize) {
        self.paged().iter().for_each(|paged| paged.set_scroll_top(0));
        self.wanted_turn.set(turn);
    }

    /// A click may fold or unfold something.
    pub fn notice_click(self) {
        request_animation_frame(move || self.changed.notify());
    }

    fn page(self, direction: i32) {
        if let Some(paged) = self.paged() {
            paged.set_scroll_top(
                paged.scroll_top() + direction * (paged.client_height() - OVERLAP_PIXELS).max(OVERLAP_PIXELS),
            );
        }
    }
}

#[component]
pub fn Pager(fit: Fit) -> impl IntoView {
    let button = move |text: &'static str, side: usize, direction: i32| {
        view! {
            <button type="button" disabled=move || !fit.more.get()[side] on:click=move |_| fit.page(direction)>
                {text}
            </button>
        }
    };
    view! { <div class="pager" hidden=move || fit.more.get() == [false; 2]>{button("↑ Back", 0, -1)} {button("More ↓", 1, 1)}</div> }
}
