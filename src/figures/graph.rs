//! A graph with its cut, and the loads of the two sides.

use super::svg::{Anchor, Canvas, Dash, Ink, Marker, Pen, outline, polyline, rectangle};
use super::{Picture, Scale, Size};
use crate::base::math::{Magnitudes, largest, smallest};
use crate::base::text::{counted, rounded, shortened};
use crate::formats::sheet::{Cell, Sheet};
use crate::job::describe::{GraphView, Inspection};
use crate::problem::{Pair, distance};

const SIDES: [(&str, Ink, Marker); 2] = [("A", Ink::Purple, Marker::Circle), ("B", Ink::Orange, Marker::Square)];
const LOADS_HEIGHT: f64 = 46.0;
/// Left, bottom, right and top, in the graph's own coordinates.
pub type Bounds = [f64; 4];

pub struct Scene<'a> {
    pub graph: &'a GraphView,
    pub names: &'a [String],
    pub cut: &'a Inspection,
    /// Kept while a vertex is dragged, so that the drawing does not slip under the pointer.
    pub bounds: Bounds,
    /// The vertices of a hovered term.
    pub lit: &'a [u16],
    /// The vertex under the pointer or the keyboard.
    pub focus: Option<usize>,
}

pub fn radius(vertices: usize) -> f64 {
    (52.0 / (vertices as f64).sqrt()).clamp(2.5, 13.0)
}

/// The same scale on both axes, so that distances look true.
fn scales([left, bottom, right, top]: Bounds, size: Size, margin: f64) -> [Scale; 2] {
    let room = [size.width, size.height - LOADS_HEIGHT];
    let unit =
        ((right - left) / (room[0] - 2.0 * margin).max(1.0)).max((top - bottom) / (room[1] - 2.0 * margin).max(1.0));
    let unit = if unit > 1e-9 * left.abs().max(top.abs()) && unit > 0.0 {
        unit
    } else {
        0.01 * left.abs().max(top.abs()).max(1.0)
    };
    let scale = |centre: f64, pixels: [f64; 2]| {
        let half = unit * (pixels[1] - pixels[0]).abs() / 2.0;
        Scale { values: [centre - half, centre + half], pixels, log: false }
    };
    [scale((left + right) / 2.0, [14.0, room[0] - 14.0]), scale((bottom + top) / 2.0, [room[1] - 14.0, 14.0])]
}

impl Scene<'_> {
    fn side(&self, vertex: usize) -> usize {
        usize::from(self.cut.bits.0.get(vertex) == Some(&true))
    }

    pub fn draw(&self, size: Size) -> Picture {
        let radius = radius(self.names.len());
        let scales = scales(self.bounds, size, radius + 17.0);
        let points: Vec<[f64; 2]> =
            self.graph.positions.iter().map(|point| [0, 1].map(|axis| scales[axis].pixel(point[axis]))).collect();
        let mut canvas = Canvas::default();
        self.edges(&mut canvas, &points);
        self.vertices(&mut canvas, &points, radius);
        let mut labels = Labels {
            taken: points.iter().map(|&[x, y]| [x - radius, y - radius, x + radius, y + radius]).collect(),
            size,
        };
        self.vertex_labels(&mut canvas, &mut labels, &points, radius);
        self.edge_labels(&mut canvas, &mut labels, &points);
        self.loads(&mut canvas, size);
        Picture {
            title: "Graph and cut".into(),
            description: self.description(),
            data: self.data(),
            scales,
            size,
            shapes: canvas.0,
        }
    }

    /// One path for each side and width, however many edges there are.
    fn edges(&self, canvas: &mut Canvas, points: &[[f64; 2]]) {
        let weights: Vec<f64> = self.graph.edges.iter().map(|edge| edge.weight).collect();
        let (sizes, mut paths) = (Magnitudes::of(&weights), vec![String::new(); 9]);
        for edge in &self.graph.edges {
            let (i, j) = edge.ends();
            let class = if self.side(i) == self.side(j) { 1 + self.side(i) } else { 0 };
            let width = if sizes.most > sizes.least { (2.99 * edge.weight.abs() / sizes.most) as usize } else { 1 };
            let self_loop = || outline(Marker::Ring, [points[i][0] + 11.0, points[i][1] - 11.0], 8.0);
            paths[3 * class + width] += &if i == j { self_loop() } else { polyline([points[i], points[j]]) };
        }
        let crowding = (60.0 / weights.len() as f64).sqrt().clamp(0.2, 1.0);
        for (index, path) in paths.iter().enumerate().filter(|path| !path.1.is_empty()) {
            let width = [1.0, 1.7, 2.5][index % 3] * crowding.max(0.5);
            let pen = match index / 3 {
                0 => Pen { dash: Dash::Dashed, width: 0.6 * width, ..Ink::Muted.faint(0.4 * crowding) },
                class => Pen { width, ..SIDES[class - 1].1.faint(0.7 * crowding) },
            };
            canvas.stroke(path, pen);
        }
    }

    fn vertices(&self, canvas: &mut Canvas, points: &[[f64; 2]], radius: f64) {
        let lit = self.lit.iter().filter_map(|&vertex| points.get(usize::from(vertex)).copied());
        canvas.markers(Marker::Circle, lit, radius + 8.0, Ink::Blue.faint(0.35));
        canvas.markers(
            Marker::Ring,
            self.focus.and_then(|vertex| points.get(vertex).copied()).into_iter(),
            radius + 5.0,
            Ink::Text.wide(2.0),
        );
        for (vertex, &point) in points.iter().enumerate() {
            let (side, ink, marker) = SIDES[self.side(vertex)];
            canvas.0 += &format!(r#"<g data-vertex="{vertex}" data-side="{side}">"#);
            canvas.markers(marker, [point].into_iter(), radius + 1.2, Ink::Paper.into());
            canvas.markers(marker, [point].into_iter(), radius, ink.into());
            if radius > 7.0 {
                let name = &self.names[vertex];
                let inside = if name.chars().count() <= 2 { name.clone() } else { vertex.to_string() };
                canvas.name(point, Anchor::Middle, Ink::Paper, (radius + 1.0).min(12.0).floor(), &inside);
            }
            canvas.0 += "</g>";
        }
    }

    fn vertex_labels(&self, canvas: &mut Canvas, labels: &mut Labels, points: &[[f64; 2]], radius: f64) {
        let has_weights = self.graph.weights.iter().any(|&weight| weight != 0.0);
        for vertex in
            self.focus.into_iter().chain((0..points.len()).filter(|&k| points.len() <= 40 && Some(k) != self.focus))
        {
            let Some(&[x, y]) = points.get(vertex) else { continue };
            let name =
                Some(shortened(&self.names[vertex], 12)).filter(|name| name.chars().count() > 2 || radius <= 7.0);
            let text = name
                .into_iter()
                .chain(has_weights.then(|| rounded(self.graph.weights[vertex], 2)))
                .collect::<Vec<_>>()
                .join(" ");
            let (aside, off) = (radius + 4.0 + 3.4 * text.chars().count() as f64, radius + 9.0);
            labels.place(canvas, &[[x, y + off], [x, y - off], [x + aside, y], [x - aside, y]], Ink::Text, 11.5, &text);
        }
    }

    /// The weights that count toward a load, or those of the vertex in focus.
    fn edge_labels(&self, canvas: &mut Canvas, labels: &mut Labels, points: &[[f64; 2]]) {
        let edges = &self.graph.edges;
        let is_shown = |edge: &&Pair| match (edge.ends(), self.focus) {
            ((i, j), Some(vertex)) => i == vertex || j == vertex,
            ((i, j), None) => edges.len() <= 15 || (edges.len() <= 45 && self.side(i) == self.side(j)),
        };
        for edge in
            edges.iter().filter(|_| edges.iter().take(100).any(|edge| edge.weight != 1.0)).filter(is_shown).take(45)
        {
            let (i, j) = edge.ends();
            let ink = if self.side(i) == self.side(j) { SIDES[self.side(i)].1 } else { Ink::Muted };
            let along = [0.5, 0.38, 0.62]
                .map(|share| [0, 1].map(|axis| points[i][axis] + share * (points[j][axis] - points[i][axis])));
            if distance(points[i], points[j]) > 40.0 {
                labels.place(canvas, &along, ink, 10.5, &rounded(edge.weight, 2));
            }
        }
    }

    fn loads(&self, canvas: &mut Canvas, size: Size) {
        let loads = &self.cut.values;
        let (low, high) = (smallest(loads).min(0.0), largest(loads).max(0.0));
        let bar =
            Scale { values: [low, if high > low { high } else { 1.0 }], pixels: [76.0, size.width - 76.0], log: false };
        for (index, ((side, ink, marker), &load)) in SIDES.into_iter().zip(loads).enumerate() {
            let y = size.height - 32.0 + 20.0 * index as f64;
            canvas.markers(marker, [[9.0, y]].into_iter(), 5.5, ink.into());
            canvas.label([20.0, y], Anchor::Start, Ink::Text, &format!("Load {side}"));
            canvas.fill(&rectangle([bar.pixel(0.0), y - 6.0], [bar.pixel(load), y + 6.0]), ink.faint(0.85));
            canvas.label([bar.pixel(load.max(0.0)) + 6.0, y], Anchor::Start, Ink::Text, &rounded(load, 4));
        }
    }

    fn description(&self) -> String {
        let side = |(index, load): (usize, &f64)| {
            let members: Vec<&str> =
                (0..self.names.len()).filter(|&k| self.side(k) == index).map(|k| self.names[k].as_str()).collect();
            let who = if members.len() > 16 || members.is_empty() {
                counted(members.len(), "vertex", "vertices")
            } else {
                members.join(", ")
            };
            format!(" Side {} has {who}, with load {}.", SIDES[index].0, rounded(*load, 4))
        };
        let (vertices, edges) =
            (counted(self.names.len(), "vertex", "vertices"), counted(self.graph.edge_count, "edge", "edges"));
        format!("{vertices} and {edges}.{}", self.cut.values.iter().enumerate().map(side).collect::<String>())
    }

    fn data(&self) -> Sheet {
        let name = |k: usize| Cell::Text(self.names[k].clone());
        let vertex = |(k, &[x, y]): (usize, &[f64; 2])| {
            vec![name(k), "".into(), self.graph.weights[k].into(), SIDES[self.side(k)].0.into(), x.into(), y.into()]
        };
        let edge = |edge: &Pair| {
            let (i, j) = edge.ends();
            let side = if self.side(i) == self.side(j) { SIDES[self.side(i)].0 } else { "cut" };
            vec![name(i), name(j), edge.weight.into(), side.into(), "".into(), "".into()]
        };
        let rows = self.graph.positions.iter().enumerate().map(vertex).chain(self.graph.edges.iter().map(edge));
        Sheet::new(&["vertex", "edge to", "weight", "side", "x", "y"], rows.collect())
    }
}

/// Puts each label in the first of its places that is free, and leaves it out where none is.
struct Labels {
    taken: Vec<[f64; 4]>,
    size: Size,
}

impl Labels {
    fn place(&mut self, canvas: &mut Canvas, places: &[[f64; 2]], ink: Ink, size: f64, text: &str) {
        let half = 0.3 * size * text.chars().count() as f64 + 1.0;
        for &[x, y] in places.iter().filter(|_| !text.is_empty()) {
            let x = x.min(self.size.width - half).max(half);
            let own @ [left, top, right, bottom] = [x - half, y - 6.0, x + half, y + 6.0];
            let overlaps =
                |other: &[f64; 4]| left < other[2] && other[0] < right && top < other[3] && other[1] < bottom;
            if top >= 0.0 && bottom <= self.size.height - LOADS_HEIGHT + 4.0 && !self.taken.iter().any(overlaps) {
                self.taken.push(own);
                canvas.fill(&rectangle([left, top], [right, bottom]), Ink::Paper.faint(0.88));
                return canvas.name([x, y], Anchor::Middle, ink, size, text);
            }
        }
    }
}
