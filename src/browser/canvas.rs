//! Draws figures on canvases through `plotters-canvas`, sharp at any pixel density and in the page's palette.

use crate::figures::draw::{FONT, FONT_PIXELS, Figure, Palette, Point, Size, Style};
use leptos::ev;
use leptos::html::Div;
use leptos::prelude::*;
use leptos_use_event_listener::use_event_listener;
use leptos_use_media_query::use_media_query;
use leptos_use_resize_observer::use_resize_observer;
use plotters_canvas::CanvasBackend;
use std::cell::RefCell;
use std::collections::BTreeMap;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{CanvasRenderingContext2d, Element, EventTarget, HtmlCanvasElement, MouseEvent};

const MOST_CACHED_WIDTHS: usize = 4096;

thread_local! {
    static WIDTH_CACHE: RefCell<BTreeMap<String, f64>> = RefCell::default();
    static MEASURING_CONTEXT: Option<CanvasRenderingContext2d> = new_canvas().and_then(|canvas| context_of(&canvas));
}

pub(super) fn new_canvas() -> Option<HtmlCanvasElement> {
    document().create_element("canvas").ok()?.dyn_into().ok()
}

fn context_of(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    canvas.get_context("2d").ok()??.dyn_into().ok()
}

fn font() -> String {
    format!("{FONT_PIXELS}px {FONT}")
}

/// Cached: each redraw asks for the same few labels, and measuring one costs more than drawing it.
pub fn text_width(text: &str) -> f64 {
    let measure = |context: &CanvasRenderingContext2d| {
        context.set_font(&font());
        context.measure_text(text).ok()
    };
    WIDTH_CACHE.with_borrow_mut(|widths| {
        if widths.len() > MOST_CACHED_WIDTHS {
            widths.clear();
        }
        widths.get(text).copied().unwrap_or_else(|| {
            let width = MEASURING_CONTEXT
                .with(|context| context.as_ref().and_then(measure))
                .map_or(0.0, |metrics| metrics.width());
            widths.insert(text.into(), width);
            width
        })
    })
}

fn palette_of(element: Option<Element>) -> Palette {
    let style = element.and_then(|element| window().get_computed_style(&element).ok()?);
    Palette::read(|name| style.as_ref().and_then(|style| style.get_property_value(name).ok()).unwrap_or_default())
}

pub(super) fn light_palette() -> Palette {
    palette_of(document().get_element_by_id("light-palette"))
}

/// Sets the page's theme, and follows its colours. It also fires when a font has loaded, so that text is drawn again.
pub fn use_palette(theme: Signal<&'static str>) -> Signal<Palette> {
    let palette = RwSignal::new(palette_of(document().document_element()));
    let is_printing = RwSignal::new(false);
    let prefers_dark = use_media_query("(prefers-color-scheme: dark)");
    let is_print = use_media_query("print");
    let _ = use_event_listener(window(), ev::beforeprint, move |_| is_printing.set(true));
    let _ = use_event_listener(window(), ev::afterprint, move |_| is_printing.set(false));
    Effect::new(move |_| {
        let root = document().document_element()?;
        root.set_attribute("data-theme", theme.get()).ok()?;
        prefers_dark.track();
        let next = if is_printing.get() | is_print.get() { light_palette() } else { palette_of(Some(root)) };
        (next != palette.get_untracked()).then(|| palette.set(next))
    });
    let fonts = document().fonts();
    let loaded = ev::Custom::<web_sys::Event>::new("loadingdone");
    let on_font_loaded = move || {
        WIDTH_CACHE.take();
        palette.notify();
    };
    let _ = use_event_listener(EventTarget::from(fonts.clone()), loaded, move |_| on_font_loaded());
    // Safari does not always fire `loadingdone`.
    leptos::task::spawn_local(async move {
        JsFuture::from(fonts.load(&font())).await.map(|_| on_font_loaded()).unwrap_or_default()
    });
    palette.into()
}

/// An element's size, from the moment that it is in the page. It is zero while the element is hidden.
pub fn use_size(element: NodeRef<Div>) -> Memo<Size> {
    let size = RwSignal::new(Size::default());
    let measure = move |element: web_sys::HtmlDivElement| {
        size.try_set(Size { width: element.client_width().into(), height: element.client_height().into() });
    };
    // Resize observers do not run while a page is laid out for printing.
    let is_print = use_media_query("print");
    Effect::new(move |_| {
        is_print.track();
        element.get().map(measure)
    });
    use_resize_observer(element, move |_, _| element.try_get_untracked().flatten().into_iter().for_each(measure));
    Memo::new(move |_| size.get())
}

/// Where in an element a pointer is, in the element's own pixels even if the page is scaled.
pub fn pixel_in(element: NodeRef<Div>, event: &MouseEvent) -> Option<Point> {
    let element = element.get_untracked()?;
    let rect = element.get_bounding_client_rect();
    let offset = [f64::from(event.client_x()) - rect.left(), f64::from(event.client_y()) - rect.top()];
    Some(offset.map(|pixel| pixel * f64::from(element.client_width()) / rect.width()))
}

/// Clears a canvas, and returns the backend that draws on it.
pub(super) fn backend(canvas: &HtmlCanvasElement, size: Size, scale: f64) -> Option<CanvasBackend> {
    let ([width, height], context) = ([size.width, size.height].map(|side| (side * scale) as u32), context_of(canvas)?);
    // Sizing a canvas allocates it again, and lays out the page.
    if [width, height] == [canvas.width(), canvas.height()] {
        context.clear_rect(0.0, 0.0, width.into(), height.into());
    } else {
        canvas.set_width(width);
        canvas.set_height(height);
    }
    context.set_line_join("round");
    CanvasBackend::with_canvas_object(canvas.clone())
}

/// Without a figure the canvas is cleared. `None` where the browser refuses to draw.
pub fn draw(canvas: &HtmlCanvasElement, figure: Option<&Figure>, size: Size, palette: &Palette) -> Option<()> {
    let style = Style { palette, scale: window().device_pixel_ratio().ceil().clamp(2.0, 3.0), text_width };
    let backend = backend(canvas, size, style.scale)?;
    figure.map_or(Some(()), |figure| figure.draw(backend, size, style).ok())
}
