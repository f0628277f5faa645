//! A laid-out graph as SVG elements.

use super::controller::GraphController;
use crate::figures::draw::{EdgeGroup, Ink, Label, Marker, Network, Node, Point};
use crate::ui::work::use_scene;
use leptos::either::Either;
use leptos::prelude::*;
use std::collections::BTreeSet;

fn colour(ink: Ink) -> String {
    format!("var({})", ink.variable())
}

fn length(pixels: f64) -> String {
    format!("{pixels:.1}")
}

fn path(line: &[Point]) -> String {
    line.iter()
        .enumerate()
        .map(|(index, [x, y])| format!("{}{x:.1} {y:.1}", if index == 0 { 'M' } else { 'L' }))
        .collect()
}

#[component]
pub fn Shapes(network: Memo<Option<Network>>) -> impl IntoView {
    let edges = |EdgeGroup { pen, lines }: &EdgeGroup| {
        let path_data: String = lines.iter().map(|line| path(line)).collect();
        view! {
            <path
                d=path_data
                style:stroke=colour(pen.ink)
                stroke-width=length(pen.width)
                opacity=format!("{:.2}", pen.opacity)
            />
        }
    };
    let vertex = |radius: f64, (index, Node { at: [x, y], side, ink, marker, text }): (usize, &Node)| {
        let (half_side, corner_radius) =
            if *marker == Marker::Circle { (radius, radius) } else { (0.93 * radius, 0.28 * radius) };
        let shape = match marker {
            Marker::Circle | Marker::Square => Either::Left(view! {
                <rect
                    x=length(-half_side)
                    y=length(-half_side)
                    width=length(2.0 * half_side)
                    height=length(2.0 * half_side)
                    rx=length(corner_radius)
                    style:fill=colour(*ink)
                />
            }),
            _ => Either::Right(view! { <path d=path(&marker.corners(radius)) + "Z" style:fill=colour(*ink) /> }),
        };
        view! {
            <g data-vertex=index.to_string() data-side=*side transform=format!("translate({x:.1} {y:.1})")>
                {shape}
                <text>{text.clone()}</text>
            </g>
        }
    };
    let label = |Label { at: [x, y], ink, text }: &Label| {
        view! {
            <text x=length(*x) y=length(*y) style:fill=colour(*ink)>
                {text.clone()}
            </text>
        }
    };
    let vertices = move |network: &Network| {
        network.nodes.iter().enumerate().map(|node| vertex(network.radius, node)).collect::<Vec<_>>()
    };
    view! {
        <g class="edges">
            {move || network.read().iter().flat_map(|network| &network.edge_groups).map(edges).collect_view()}
        </g>
        <g class="vertices" font-size=move || network.read().as_ref().map(|network| length(network.node_font_pixels()))>
            {move || network.read().iter().flat_map(vertices).collect_view()}
        </g>
        <g class="tags" font-size=length(Label::FONT_PIXELS)>
            {move || network.read().iter().flat_map(|network| &network.labels).map(label).collect_view()}
        </g>
    }
}

/// Rings around the vertex in focus, the first end of a new edge, and the vertices of the hovered term.
#[component]
pub fn Halos(controller: GraphController) -> impl IntoView {
    let scene = use_scene();
    move || {
        let term_vertices =
            scene.highlighted.get().into_iter().map(|qubit| usize::from(qubit) / scene.parts().qubits());
        let lit_vertices: BTreeSet<_> = term_vertices.chain(controller.pointer.read().edge_start).collect();
        let highlighted = lit_vertices.into_iter().map(|vertex| (vertex, "lit"));
        let halo = |(vertex, class): (usize, &'static str)| {
            let [x, y] = *controller.pixels.read().get(vertex)?;
            Some(view! { <circle class=class cx=length(x) cy=length(y) r=length(1.2 * controller.radius() + 4.0) /> })
        };
        highlighted.chain(controller.focus.get().map(|vertex| (vertex, "focus"))).filter_map(halo).collect_view()
    }
}
