//! A graph with its cut, and the loads of its parts.

mod camera;
mod labels;

pub use camera::Camera;

use super::draw::{EdgeGroup, Figure, Gauge, Gauges, Ink, Limit, Marker, Network, Node, Pen, Picture, Point, Size};
use super::words::reading;
use crate::job::describe::{GraphView, Inspection};
use labels::LabelLayout;
use moqa_engine::base::limits;
use moqa_engine::base::math::{Magnitudes, largest, smallest, sort_by_value};
use moqa_engine::base::text::{counted, rounded, shortened};
use moqa_engine::problem::{Pair, distance, drawn_number};
use moqa_formats::sheet::{Cell, Sheet};

/// Up to this many edges, whole weights are shown, so that the loads can be added up by hand.
const EDGES_BY_HAND: usize = 15;
/// With more vertices, only the one in focus gets a label.
const MOST_LABELLED_VERTICES: usize = 40;
/// A smaller vertex has no room for text inside it.
const SMALLEST_RADIUS_WITH_TEXT: f64 = 7.0;

/// How one part of the partition is named and drawn.
#[derive(Clone, Copy, PartialEq)]
struct Side {
    name: &'static str,
    ink: Ink,
    marker: Marker,
}

const SIDES: [Side; limits::PARTS] = [
    Side { name: "A", ink: Ink::Purple, marker: Marker::Circle },
    Side { name: "B", ink: Ink::Orange, marker: Marker::Square },
    Side { name: "C", ink: Ink::Teal, marker: Marker::Diamond },
    Side { name: "D", ink: Ink::Pink, marker: Marker::Hexagon },
    Side { name: "E", ink: Ink::Olive, marker: Marker::Triangle },
    Side { name: "F", ink: Ink::Brown, marker: Marker::House },
    Side { name: "G", ink: Ink::Slate, marker: Marker::Wedge },
    Side { name: "H", ink: Ink::Plum, marker: Marker::Plus },
];

#[derive(Clone, Copy)]
pub struct CutGraph<'a> {
    pub graph: &'a GraphView,
    pub names: &'a [String],
    pub cut: &'a Inspection,
    pub best: Option<BestLoad>,
    pub text_width: fn(&str) -> f64,
}

/// The heavier load of the best cut.
#[derive(Clone, Copy)]
pub struct BestLoad {
    pub load: f64,
    pub is_proven: bool,
}

impl CutGraph<'_> {
    fn side(&self, vertex: usize) -> Side {
        SIDES[self.graph.parts.of_vertex(vertex, &self.cut.bits)]
    }

    fn side_noun(&self) -> &'static str {
        if self.graph.parts.are_many() { "Part" } else { "Side" }
    }

    /// A vertex's name, weight and side, for a screen reader.
    pub fn readout(&self, vertex: usize) -> Option<String> {
        let name = shortened(self.names.get(vertex)?, 30);
        let weight = rounded(*self.graph.weights.get(vertex)?, 3);
        Some(format!("{name}: weight {weight}, {} {}", self.side_noun().to_lowercase(), self.side(vertex).name))
    }

    /// The side that both ends of an edge are in. `None` for an edge that is cut.
    fn side_of_edge(&self, edge: Pair) -> Option<Side> {
        let (i, j) = edge.ends();
        Some(self.side(i)).filter(|&side| side == self.side(j))
    }

    /// `focus` is the vertex under the pointer or the keyboard. Its weight and its edges' weights are shown.
    pub fn network(&self, pixels: &[Point], radius: f64, focus: Option<usize>, size: Size) -> Network {
        let focus = focus.filter(|&vertex| vertex < pixels.len());
        let node = |(vertex, (&at, name)): (usize, (&Point, &String))| {
            let Side { name: side, ink, marker } = self.side(vertex);
            let text = shortened(&drawn_number(vertex, name), 4);
            Node { at, side, ink, marker, text: if radius >= SMALLEST_RADIUS_WITH_TEXT { text } else { String::new() } }
        };
        let mut labels = LabelLayout::avoiding(pixels, radius, size, self.text_width);
        self.label_vertices(&mut labels, pixels, radius, focus);
        self.label_edges(&mut labels, pixels, focus);
        let nodes = pixels.iter().zip(self.names).enumerate().map(node).collect();
        Network { edge_groups: self.edge_groups(pixels, radius, focus), nodes, radius, labels: labels.placed }
    }

    /// Edges within a side make its load, so they have its colour and lie on top.
    fn edge_groups(&self, pixels: &[Point], radius: f64, focus: Option<usize>) -> Vec<EdgeGroup> {
        let weights: Vec<f64> = self.graph.edges.iter().map(|edge| edge.weight).collect();
        let magnitudes = Magnitudes::of(&weights);
        // The more total length the edges have, the fainter and thinner they are drawn.
        let total_length: f64 =
            self.graph.edges.iter().map(|edge| distance(pixels[edge.ends().0], pixels[edge.ends().1])).sum();
        let strength = (7000.0 / total_length).sqrt().clamp(0.22, 1.0);
        let cut_opacity = if self.graph.edge_count > EDGES_BY_HAND { 0.36 } else { 0.6 };
        let mut edge_groups: Vec<EdgeGroup> = Vec::new();
        for &edge in &self.graph.edges {
            let (i, j) = edge.ends();
            let relative_weight = if magnitudes.most > magnitudes.least {
                (2.0 * edge.weight.abs() / magnitudes.most).round()
            } else {
                0.5
            };
            let pen = match self.side_of_edge(edge) {
                Some(side) => side.ink.faint(0.7 * strength).wide((1.2 + 0.9 * relative_weight) * strength.max(0.55)),
                None => Ink::Dot.faint(cut_opacity * strength).wide(1.0),
            };
            let pen = match focus {
                Some(vertex) if vertex == i || vertex == j => Pen { opacity: 0.9, ..pen },
                Some(_) => Pen { opacity: 0.5 * pen.opacity, ..pen },
                None => pen,
            };
            let line = if i == j { self_loop(pixels[i], radius) } else { vec![pixels[i], pixels[j]] };
            match edge_groups.iter_mut().find(|group| group.pen == pen) {
                Some(group) => group.lines.push(line),
                None => edge_groups.push(EdgeGroup { pen, lines: vec![line] }),
            }
        }
        sort_by_value(&mut edge_groups, |group| (group.pen.ink != Ink::Dot).into());
        edge_groups
    }

    fn can_be_added_by_hand(&self) -> bool {
        let mut weights = self.graph.weights.iter().copied().chain(self.graph.edges.iter().map(|edge| edge.weight));
        self.graph.edge_count == 0
            || (self.graph.edge_count <= EDGES_BY_HAND && weights.all(|weight| weight.fract() == 0.0))
    }

    fn label_vertices(&self, labels: &mut LabelLayout, pixels: &[Point], radius: f64, focus: Option<usize>) {
        let has_weights = self.graph.weights.iter().any(|&weight| weight != 0.0);
        let others =
            (0..pixels.len()).filter(|&vertex| pixels.len() <= MOST_LABELLED_VERTICES && Some(vertex) != focus);
        for vertex in focus.into_iter().chain(others) {
            let is_focus = Some(vertex) == focus;
            let name = shortened(&self.names[vertex], 12);
            let name = (name.chars().count() > 2 || (is_focus && radius < SMALLEST_RADIUS_WITH_TEXT)).then_some(name);
            let weight = (has_weights && (is_focus || self.can_be_added_by_hand()))
                .then(|| rounded(self.graph.weights[vertex], 3));
            let text = name.into_iter().chain(weight).collect::<Vec<_>>().join(" · ");
            let [x, y] = pixels[vertex];
            let dx = radius + 4.0 + labels.half_width(&text);
            let dy = radius + 9.0;
            labels.place(&[[x, y + dy], [x, y - dy], [x + dx, y], [x - dx, y]], Ink::Text, text);
        }
    }

    fn label_edges(&self, labels: &mut LabelLayout, pixels: &[Point], focus: Option<usize>) {
        let edges = &self.graph.edges;
        let shows_all = self.can_be_added_by_hand();
        let is_shown = |edge: &&Pair| shows_all || focus == Some(edge.ends().0) || focus == Some(edge.ends().1);
        let is_weighted = edges.iter().any(|edge| edge.weight != 1.0);
        for &edge in edges.iter().filter(|_| is_weighted).filter(is_shown).take(45) {
            let (from, to) = (pixels[edge.ends().0], pixels[edge.ends().1]);
            let candidates =
                [0.5, 0.38, 0.62].map(|share| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])));
            labels.place(
                &candidates,
                self.side_of_edge(edge).map_or(Ink::Muted, |side| side.ink),
                rounded(edge.weight, 2),
            );
        }
    }

    pub fn loads(&self) -> Figure {
        self.figure(Picture::Gauges(self.gauges()))
    }

    /// The graph above its loads, for a download.
    pub fn whole(&self) -> Figure {
        let size = Figure::ROOM_FOR_NETWORK;
        let camera = Camera::fitting(&self.graph.positions);
        let pixels = camera.pixels(&self.graph.positions, None, size);
        let network = self.network(&pixels, camera.radius(pixels.len(), size), None, size);
        Figure { data: self.data(), ..self.figure(Picture::Graph(network, self.gauges())) }
    }

    fn figure(&self, picture: Picture) -> Figure {
        Figure::new("Graph and cut", self.description(), Sheet::default(), picture)
    }

    fn gauges(&self) -> Gauges {
        let loads = &self.cut.values;
        let best = self.best.map(|best| best.load);
        let range = [smallest(loads).min(0.0), largest(loads).max(1.5 * best.unwrap_or(0.0)).max(0.0)];
        let limit = best.map(|value| Limit { value, ink: Ink::Red, forbids_less: false, forbids_more: false });
        let row = |(side, &value): (&Side, &f64)| Gauge {
            name: format!("Load {}", side.name),
            reading: reading(value),
            value,
            range,
            ink: side.ink,
            marker: Some(side.marker),
            limit,
        };
        let caption = if self.best.is_some_and(|best| !best.is_proven) { "best found" } else { "best possible" };
        Gauges { rows: SIDES.iter().zip(loads).map(row).collect(), caption: Some(caption.into()) }
    }

    fn description(&self) -> String {
        let side = |(&side, load): (&Side, &f64)| {
            let members: Vec<&str> =
                (0..self.names.len()).filter(|&k| self.side(k) == side).map(|k| self.names[k].as_str()).collect();
            let is_short = (1..=16).contains(&members.len());
            let contents = if is_short { members.join(", ") } else { counted(members.len(), "vertex", "vertices") };
            format!(" {} {} has {contents}, with load {}.", self.side_noun(), side.name, rounded(*load, 4))
        };
        let vertices = counted(self.names.len(), "vertex", "vertices");
        let edges = counted(self.graph.edge_count, "edge", "edges");
        format!("{vertices} and {edges}.{}", SIDES.iter().zip(&self.cut.values).map(side).collect::<String>())
    }

    fn data(&self) -> Sheet {
        let name = |k: usize| Cell::Text(self.names[k].clone());
        let vertex = |(k, &[x, y]): (usize, &Point)| {
            vec![name(k), "".into(), self.graph.weights[k].into(), self.side(k).name.into(), x.into(), y.into()]
        };
        let edge = |&edge: &Pair| {
            let (i, j) = edge.ends();
            let side = self.side_of_edge(edge).map_or("cut", |side| side.name);
            vec![name(i), name(j), edge.weight.into(), side.into(), "".into(), "".into()]
        };
        let rows = self.graph.positions.iter().enumerate().map(vertex).chain(self.graph.edges.iter().map(edge));
        Sheet::new(&["vertex", "edge to", "weight", "side", "x", "y"], rows.collect())
    }
}

fn self_loop([x, y]: Point, radius: f64) -> Vec<Point> {
    let sin_cos = |step: u8| libm::sincos(std::f64::consts::TAU * f64::from(step) / 16.0);
    (0..=16).map(sin_cos).map(|(sin, cos)| [x + radius * (1.0 + 0.7 * cos), y - radius * (1.0 + 0.7 * sin)]).collect()
}
