//! A chart whose dots can be pointed at and picked, with a pointer or with the keys.

use super::{Chart, Plot, arrow};
use crate::figures::draw::Point;
use leptos::ev::{KeyboardEvent, MouseEvent};
use leptos::prelude::*;
use moqa_engine::problem::distance;

const REACH_PIXELS: f64 = 20.0;

#[component]
pub fn PickingChart<Dot: Copy + Send + Sync + 'static>(
    plot: Plot,
    keys: &'static str,
    /// The dot that is pointed at.
    cursor: RwSignal<Option<Dot>>,
    dots: impl Fn() -> Vec<Dot> + Copy + Send + Sync + 'static,
    pixel: impl Fn(Dot) -> Option<Point> + Copy + Send + Sync + 'static,
    /// Where an arrow key leads from the cursor.
    step: impl Fn(Option<Dot>, Point) -> Option<Dot> + Send + Sync + 'static,
    readout: impl Fn() -> Option<String> + Send + Sync + 'static,
    /// Picks the cursor's dot, and gives `None` if there is none to pick.
    pick: impl Fn() -> Option<bool> + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let nearest = move |event: &MouseEvent| {
        let at = plot.pixel(event)?;
        let each = dots().into_iter().filter_map(|dot| Some((distance(pixel(dot)?, at), dot)));
        each.filter(|(away, _)| *away <= REACH_PIXELS).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, dot)| dot)
    };
    let key = move |event: KeyboardEvent| {
        if matches!(event.key().as_str(), "Enter" | " ") {
            return pick().map(|_| event.prevent_default());
        }
        cursor.set(step(cursor.get(), arrow(&event)?));
        event.prevent_default();
        Some(())
    };
    let ring = move || cursor.get().and_then(pixel).map(|pixel| pixel.map(|along| format!("{along}px")));
    view! {
        <Chart
            plot
            keys
            on:pointermove=move |event| cursor.set(nearest(&event))
            on:click=move |event| {
                cursor.set(nearest(&event));
                pick();
            }
            on:pointerleave=move |_| cursor.set(None)
            on:focusout=move |_| cursor.set(None)
            on:keydown=move |event| _ = key(event)
        >
            {move || ring().map(|[left, top]| view! { <div class="ring" style:left=left style:top=top></div> })}
            <p class="tooltip" aria-live="polite">
                {readout}
            </p>
        </Chart>
    }
}
