//! The one slider of the whole page. A finger that scrolls over it leaves it alone.

use super::inputs::TextField;
use crate::state::swipe::Swipe;
use leptos::ev::PointerEvent;
use leptos::html::Input;
use leptos::prelude::*;
use moqa_engine::base::options::Text;
use moqa_engine::base::text::significant;

/// Where a slider's knob may go. Any other value can be typed.
#[derive(Clone, Copy)]
pub enum Track {
    /// A linear scale.
    Linear { from: f64, to: f64, step: f64 },
    /// A log scale, from 10^from to 10^to.
    Log { from: f64, to: f64, starts_at_zero: bool },
}

impl Track {
    pub const fn whole(from: f64, to: f64) -> Self {
        Self::Linear { from, to, step: 1.0 }
    }

    fn position(self, value: f64) -> f64 {
        match self {
            Self::Linear { from, to, .. } => value.max(from).min(to),
            Self::Log { from, to, .. } => libm::log10(value).max(from).min(to),
        }
    }

    fn value(self, position: f64) -> f64 {
        match self {
            Self::Linear { .. } => position,
            Self::Log { from, starts_at_zero: true, .. } if position <= from => 0.0,
            Self::Log { .. } => significant(libm::exp10(position), 2),
        }
    }
}

#[component]
pub fn Slider(
    label: &'static str,
    track: Track,
    /// The value, which is `None` while the parameter is not in use.
    #[prop(into)]
    value: Signal<Option<f64>>,
    #[prop(into)] on_slide: Callback<(f64,)>,
    #[prop(into)] on_commit: Callback<(String,), bool>,
) -> impl IntoView {
    let (from, to, step, class) = match track {
        Track::Linear { from, to, step } => (from, to, step, "reading"),
        Track::Log { from, to, .. } => (from, to, 0.05, "reading wide"),
    };
    let text = Signal::derive(move || value.get().write());
    let position = move || value.get().map_or(from, |value| track.position(value));
    let (input, swipe) = (NodeRef::<Input>::new(), StoredValue::new(Swipe::default()));
    let follow = move |step: &dyn Fn(&mut Swipe) -> Option<f64>| match swipe.try_update_value(step).flatten() {
        Some(position) => on_slide.run((track.value(position),)),
        None => input.get_untracked().iter().for_each(|input| input.set_value(&untrack(position).write())),
    };
    let slide = move |event| follow(&|swipe| swipe.knob_moves(event_target_value(&event).parse().ok()?));
    let place = |event: &PointerEvent| [event.screen_x(), event.screen_y()].map(f64::from);
    let press = move |event: PointerEvent| {
        let is_mouse = event.pointer_type() == "mouse";
        swipe.set_value(if is_mouse { Swipe::Sliding } else { Swipe::Undecided { start: place(&event), held: None } });
    };
    let drag = move |event: PointerEvent| {
        if swipe.get_value() != Swipe::Sliding {
            follow(&|swipe| swipe.finger_moves(place(&event)));
        }
    };
    // A finger that scrolls ends with `touchend` alone, and a pen with `pointerup` alone.
    let lift = move || {
        if swipe.get_value() != Swipe::Sliding {
            follow(&Swipe::finger_lifts);
        }
    };
    view! {
        <div class="control slider">
            <span aria-hidden="true">{label}</span>
            <input
                type="range"
                aria-label=label
                aria-valuetext=text
                min=from.write()
                max=to.write()
                step=step.write()
                prop:value=move || position().write()
                style=("--share", move || ((position() - from) / (to - from)).write())
                node_ref=input
                on:input=slide
                on:pointerdown=press
                on:pointermove=drag
                on:pointercancel=move |_| swipe.set_value(Swipe::Scrolling)
                on:pointerup=move |_| lift()
                on:touchend=move |_| lift()
                on:keydown=move |_| swipe.set_value(Swipe::Sliding)
            />
            <TextField label=format!("{label}, typed") class value=text on_commit />
        </div>
    }
}
