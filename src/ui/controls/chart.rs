//! A figure on a canvas that fills its box, with its legend and its description.

use crate::browser::canvas;
use crate::browser::canvas::text_width;
use crate::figures::draw::{Dash, Figure, Marker, Pen, Picture, Point, Projection, Series, Shape, Size};
use crate::ui::app::use_app;
use leptos::ev::{KeyboardEvent, MouseEvent};
use leptos::html::{Canvas, Div};
use leptos::prelude::*;

/// A figure and its place on the page, for a panel that handles pointer events.
#[derive(Clone, Copy)]
pub struct Plot {
    pub figure: Memo<Option<Figure>>,
    pub projection: Memo<Option<Projection>>,
    element: NodeRef<Div>,
    size: Memo<Size>,
}

impl Plot {
    pub fn new(figure: impl Fn() -> Option<Figure> + Send + Sync + 'static) -> Self {
        let figure = Memo::new(move |_| figure());
        let element = NodeRef::new();
        let palette = use_app().palette;
        let size = canvas::use_size(element);
        let projection = Memo::new(move |_| {
            // The palette also fires when the font has loaded, which changes the room that the ticks take.
            palette.track();
            figure.read().as_ref()?.projection(size.get(), text_width)
        });
        Self { figure, projection, element, size }
    }

    pub fn pixel(self, event: &MouseEvent) -> Option<Point> {
        canvas::pixel_in(self.element, event)
    }
}

#[component]
pub fn Chart(
    plot: Plot,
    /// Keyboard instructions, for a chart that handles keys.
    #[prop(optional)]
    keys: Option<&'static str>,
    /// What lies over the canvas.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let app = use_app();
    let canvas_ref = NodeRef::<Canvas>::new();
    let Plot { figure, element, size, .. } = plot;
    Effect::new(move |_| {
        let size = Some(size.get()).filter(|size| size.width > 0.0 && app.was_shown.get())?;
        canvas::draw(&canvas_ref.get()?, figure.read().as_ref(), size, &app.palette.read())
    });
    let description =
        Memo::new(move |_| figure.read().as_ref().map(|figure| figure.description.clone()).unwrap_or_default());
    let height = Memo::new(move |_| match figure.read().as_ref().map(|figure| &figure.picture) {
        Some(Picture::Gauges(gauges)) => Some(format!("{}px", gauges.height())),
        Some(Picture::Circuit(circuit)) => Some(format!("{}px", circuit.height())),
        _ => None,
    });
    let least_width = move || match figure.read().as_ref().map(|figure| &figure.picture) {
        Some(Picture::Circuit(circuit)) => Some(format!("{}px", circuit.least_width())),
        _ => None,
    };
    view! {
        <figure class="chart" style:min-width=least_width>
            <Legend figure />
            <div
                class="plot"
                node_ref=element
                style:height=height
                role=if keys.is_some() { "application" } else { "img" }
                tabindex=keys.map(|_| "0")
                aria-label=move || keys.map_or_else(|| format!("Figure. {}", description.get()), String::from)
            >
                <canvas node_ref=canvas_ref></canvas>
                {children.map(|children| children())}
            </div>
            {keys.map(|_| view! { <figcaption class="unseen">{description}</figcaption> })}
        </figure>
    }
}

#[derive(Clone, PartialEq)]
struct LegendEntry {
    name: String,
    shape: Shape,
    pen: Pen,
    marker: Option<Marker>,
}

#[component]
fn Legend(figure: Memo<Option<Figure>>) -> impl IntoView {
    let entry = |series: &Series| LegendEntry {
        name: series.name.clone(),
        shape: series.shape,
        pen: series.pen,
        marker: series.marker.map(|(marker, _)| marker),
    };
    let entries = Memo::new(move |_| {
        figure.read().iter().filter_map(Figure::chart).flat_map(|chart| chart.legend()).map(entry).collect::<Vec<_>>()
    });
    view! {
        <div class="legend">
            {move || entries.get().into_iter().map(|entry| view! { <LegendItem entry /> }).collect_view()}
        </div>
    }
}

#[component]
fn LegendItem(entry: LegendEntry) -> impl IntoView {
    let LegendEntry { name, shape, pen, marker } = entry;
    let sign = match (shape, pen.dash, marker) {
        (Shape::Markers, _, Some(marker)) => marker.into(),
        (Shape::Line, Dash::Solid, _) => "line",
        (Shape::Line, Dash::Dashed, _) => "dashes",
        (Shape::Line, Dash::Dotted, _) => "dots",
        _ => "area",
    };
    let colour = format!("var({})", pen.ink.variable());
    let opacity = pen.opacity.max(0.2).to_string();
    view! {
        <span>
            <i data-sign=sign style:color=colour style:opacity=opacity></i>
            {name}
        </span>
    }
}

/// An arrow key's direction `[dx, dy]`, with y downwards.
pub fn arrow(event: &KeyboardEvent) -> Option<Point> {
    match event.key().as_str() {
        _ if event.alt_key() || event.ctrl_key() || event.meta_key() => None,
        "ArrowLeft" => Some([-1.0, 0.0]),
        "ArrowRight" => Some([1.0, 0.0]),
        "ArrowUp" => Some([0.0, -1.0]),
        "ArrowDown" => Some([0.0, 1.0]),
        _ => None,
    }
}
