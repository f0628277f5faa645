//! A weighted graph to split into parts. Without edges it is a number partition.

use super::{Bits, Pair, PartCount, Score};
use crate::base::text::grouped;
use crate::base::{Result, limits, refuse};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Vertex {
    pub weight: f64,
    pub label: Option<String>,
    pub position: Option<[f64; 2]>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Graph {
    pub vertices: Vec<Vertex>,
    /// Each pair of vertices at most once.
    pub edges: Vec<Pair>,
    /// Moving a vertex rewrites its edges' weights to their lengths.
    pub geometric: bool,
    pub parts: PartCount,
}

pub fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    let (dx, dy) = (a[0] - b[0], a[1] - b[1]);
    (dx * dx + dy * dy).sqrt()
}

impl Graph {
    pub fn of_numbers(numbers: impl IntoIterator<Item = f64>) -> Self {
        let vertices = numbers.into_iter().map(|weight| Vertex { weight, ..Vertex::default() }).collect();
        Self { vertices, ..Self::default() }
    }

    /// Refuses a complete graph before its edges are made.
    pub fn check_complete(vertices: usize) -> Result<()> {
        Self::check_size(vertices, vertices * vertices.saturating_sub(1) / 2, PartCount::default()).map_err(|error| {
            error.at(format_args!("with an edge between every two of {} points", grouped(vertices as f64)))
        })
    }

    /// Joins every two vertices by an edge that weighs their distance.
    pub fn of_points(vertices: Vec<Vertex>) -> Self {
        let points: Vec<[f64; 2]> = vertices.iter().map(|vertex| vertex.position.unwrap_or_default()).collect();
        let pairs = (0..points.len()).flat_map(|i| (i + 1..points.len()).map(move |j| (i, j)));
        let edges = pairs.map(|(i, j)| Pair::new(i, j, distance(points[i], points[j]))).collect();
        Self { vertices, edges, geometric: true, parts: PartCount::default() }
    }

    /// A name for every vertex, if any has a label.
    pub fn labels(&self) -> Option<Vec<String>> {
        self.vertices.iter().any(|vertex| vertex.label.is_some()).then(|| self.display_names())
    }

    /// A vertex without a label goes by its number.
    pub fn display_names(&self) -> Vec<String> {
        let named = |(index, vertex): (usize, &Vertex)| vertex.label.clone().unwrap_or_else(|| index.to_string());
        self.vertices.iter().enumerate().map(named).collect()
    }

    pub fn check_size(vertices: usize, edges: usize, parts: PartCount) -> Result<()> {
        let (count, qubits) = (parts.count(), parts.qubits());
        if !parts.are_many() || vertices == 0 {
            return limits::check_variables(vertices).and(limits::check_coefficients(edges as u64));
        }
        let most = [limits::VARIABLES / qubits, (limits::PRODUCTS / count) >> (2 * qubits)];
        for (what, found, most) in [("vertices", vertices, most[0]), ("edges", edges, most[1])] {
            if found > most {
                let [found, most] = [found, most].map(|number| grouped(number as f64));
                refuse!("{found} {what} are too many for {count} parts; use at most {most}, or fewer parts");
            }
        }
        Ok(())
    }

    /// The load of each part: the weights of its vertices, and of each edge inside it once for each end.
    pub fn loads(&self, bits: &Bits) -> Vec<Score> {
        let part_of = self.parts.places(bits);
        let load = |part: usize| {
            let members = self.vertices.iter().zip(&part_of).filter(|(_, other)| **other == part);
            let inside =
                self.edges.iter().filter(|edge| part_of[edge.ends().0] == part && part_of[edge.ends().1] == part);
            Score::of(members.map(|(vertex, _)| vertex.weight).chain(inside.map(|edge| edge.end_count() * edge.weight)))
        };
        (0..self.parts.count()).map(load).collect()
    }

    /// No load is below the sum of the negative weights.
    pub fn lowest_load(&self) -> f64 {
        let vertices = self.vertices.iter().map(|vertex| vertex.weight);
        vertices.chain(self.edges.iter().map(|edge| edge.end_count() * edge.weight)).filter(|&w| w < 0.0).sum()
    }
}

/// The text inside a vertex: a short name, or else its index, unless that could be taken for a name.
pub fn drawn_number(vertex: usize, name: &str) -> String {
    match name.parse::<usize>() {
        _ if name.chars().count() <= 2 => name.into(),
        Ok(number) if number != vertex => String::new(),
        _ => vertex.to_string(),
    }
}
