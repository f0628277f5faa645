//! A picture that fills its box, with its description, its downloads and its gestures.

use super::dialog::Dialog;
use super::{Look, Shared, block, button, styled_button, table, table_row, transfer};
use crate::base::text::{grouped, rounded};
use crate::browser;
use crate::figures::{Picture, Scale, Size};
use crate::formats::sheet::Cell;
use crate::ui::app::app;
use crate::ui::query::Work;
use leptos::html::Div;
use leptos::prelude::*;
use std::sync::Arc;
use web_sys::{KeyboardEvent, PointerEvent};

/// Sixteen to nine, and small, so that its text is large on a slide.
const SLIDE: Size = Size { width: 720.0, height: 405.0 };
const TABLE_ROWS: usize = 500;

type Draw = Arc<dyn Fn(Size) -> Option<Picture> + Send + Sync>;
/// Returns whether it took the gesture, which then does not scroll the page.
type Respond = Arc<dyn Fn(Gesture, [Scale; 2]) -> bool + Send + Sync>;

/// Places are in the picture's pixels.
pub enum Gesture<'a> {
    Down([f64; 2]),
    Move([f64; 2]),
    Up([f64; 2]),
    Leave,
    /// The key's name, and whether Shift is held.
    Key(&'a str, bool),
}

pub struct Handler {
    /// How to use the figure by keyboard.
    pub label: &'static str,
    pub on: Respond,
}

/// The style sheet gives each `class` its height. While `work` is stale the picture is dimmed.
pub fn figure(class: &'static str, work: Option<Work>, draw: impl Fn(Size) -> Option<Picture> + Shared) -> AnyView {
    erased(class, work, Arc::new(draw), None)
}

pub fn interactive(
    class: &'static str,
    work: Work,
    handler: Handler,
    draw: impl Fn(Size) -> Option<Picture> + Shared,
) -> AnyView {
    erased(class, Some(work), Arc::new(draw), Some(handler))
}

/// Follows an element's size, from the moment that it is in the page.
pub fn measured(element: NodeRef<Div>) -> Memo<Size> {
    let size = RwSignal::new(Size::default());
    Effect::new(move |_: Option<Option<browser::Watch>>| {
        let element = element.get()?;
        size.set(Size { width: element.client_width().into(), height: element.client_height().into() });
        Some(browser::watch_size(&element, move |width, height| _ = size.try_set(Size { width, height })))
    });
    Memo::new(move |_| size.get())
}

fn erased(class: &'static str, work: Option<Work>, draw: Draw, handler: Option<Handler>) -> AnyView {
    let (app, element, for_slide) = (app(), NodeRef::new(), draw.clone());
    let size = measured(element);
    let picture = Memo::new_with_compare(
        move |_| Some(size.get()).filter(|size| size.width > 0.0).and_then(|size| draw(size)),
        |_, _| true,
    );
    let read = move |part: fn(&Picture) -> String| picture.read().as_ref().map(part).unwrap_or_default();
    let (label, on) = handler.map(|handler| (handler.label, handler.on)).unzip();
    let (on, is_held) = (StoredValue::new(on), StoredValue::new(false));
    let send = move |gesture: Gesture| {
        let scales = picture.read_untracked().as_ref().map(|picture| picture.scales);
        on.get_value().zip(scales).is_some_and(|(on, scales)| untrack(|| on(gesture, scales)))
    };
    let place = move |event: &PointerEvent| {
        let Some(frame) = element.get_untracked() else { return [0.0; 2] };
        let (corner, zoom) = (frame.get_bounding_client_rect(), size.get_untracked().width);
        [f64::from(event.client_x()) - corner.left(), f64::from(event.client_y()) - corner.top()]
            .map(|pixel| pixel * zoom / corner.width())
    };
    let down = move |event: PointerEvent| {
        if event.button() == 0 && label.is_some() {
            is_held.set_value(send(Gesture::Down(place(&event))));
            let _ = event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id());
        }
    };
    let key = move |event: KeyboardEvent| {
        if !(event.alt_key() || event.ctrl_key() || event.meta_key())
            && send(Gesture::Key(&event.key(), event.shift_key()))
        {
            event.prevent_default();
        }
    };
    let look = move || Look {
        name: Some(format!("Save or read as a table: {}", read(|p| p.title.clone()))),
        is_disabled: picture.read().is_none(),
        .."⋯".into()
    };
    let open = move || app.dialog.set(untrack(|| for_slide(SLIDE)).map(|picture| Dialog::Figure(Arc::new(picture))));
    view! {
        <figure class=class class:stale=move || work.is_some_and(Work::is_stale)>
            <div
                class="canvas"
                node_ref=element
                role=if label.is_some() { "application" } else { "img" }
                tabindex=label.map(|_| "0")
                aria-label=move || label.map_or_else(|| format!("Figure. {}", read(|p| p.description.clone())), String::from)
                inner_html=move || read(Picture::svg)
                on:pointerdown=down
                on:pointermove=move |event| _ = send(Gesture::Move(place(&event)))
                on:pointerup=move |event| _ = send(Gesture::Up(place(&event)))
                on:pointerleave=move |_| _ = send(Gesture::Leave)
                on:blur=move |_| _ = send(Gesture::Leave)
                on:touchstart=move |event| if is_held.get_value() { event.prevent_default() }
                on:keydown=key
            ></div>
            {styled_button(look, open)}
            {label.map(|_| view! { <figcaption class="unseen">{move || read(|p| p.description.clone())}</figcaption> })}
        </figure>
    }
    .into_any()
}

/// The dialog behind a figure's button.
pub fn details(picture: &Arc<Picture>) -> AnyView {
    let app = app();
    let words = picture.title.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let stem = format!("moqa_{}", words.collect::<Vec<_>>().join("_").to_ascii_lowercase());
    let saver = |label: &'static str, ending: &'static str| {
        let (picture, name) = (picture.clone(), format!("{stem}.{ending}"));
        button(label, move || match ending {
            "png" if browser::is_sandboxed() => {
                app.warn("this frame may not allow downloads; take the SVG as text, or open the full page")
            }
            "png" => {
                let name = name.clone();
                let failed = move || app.warn("the browser could not make a PNG; download the SVG instead");
                browser::rasterise(&picture.standalone_svg(), move |png| {
                    png.map_or_else(failed, |png| browser::save(&name, &png))
                });
            }
            "svg" => transfer::save_text(app, &name, &picture.standalone_svg()),
            _ => transfer::save_text(app, &name, &picture.data.csv()),
        })
    };
    let cell = |cell: &Cell| match cell {
        Cell::Text(text) => text.clone().into_any(),
        Cell::Number(value) => if value.is_nan() { String::new() } else { rounded(*value, 6) }.into_any(),
    };
    let rows: Vec<AnyView> =
        picture.data.rows.iter().take(TABLE_ROWS).map(|row| table_row(row.iter().map(cell).collect())).collect();
    let total = picture.data.rows.len();
    let rest = if total > TABLE_ROWS {
        format!("The first {TABLE_ROWS} of {} rows. The CSV has all.", grouped(total as f64))
    } else {
        String::new()
    };
    vec![
        block("", vec![picture.description.clone().into_any()]),
        block("row", vec![saver("Download SVG", "svg"), saver("Download PNG", "png"), saver("Download CSV", "csv")]),
        table("The figure’s data", picture.data.header.clone(), rows.into_any()),
        block("note", vec![rest.into_any()]),
    ]
    .into_any()
}

/// An arrow key's step, across and down.
pub fn arrow(key: &str) -> Option<[f64; 2]> {
    let steps =
        [("ArrowLeft", [-1.0, 0.0]), ("ArrowRight", [1.0, 0.0]), ("ArrowUp", [0.0, -1.0]), ("ArrowDown", [0.0, 1.0])];
    steps.into_iter().find(|step| step.0 == key).map(|step| step.1)
}
