//! A weighted graph to split in two. Without edges it is a number partition.

use super::{Bits, Pair, Score};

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

    /// Joins every two vertices by an edge that weighs their distance.
    pub fn of_points(vertices: Vec<Vertex>) -> Self {
        let points: Vec<[f64; 2]> = vertices.iter().map(|vertex| vertex.position.unwrap_or_default()).collect();
        let pairs = (0..points.len()).flat_map(|i| (i + 1..points.len()).map(move |j| (i, j)));
        let edges = pairs.map(|(i, j)| Pair::new(i, j, distance(points[i], points[j]))).collect();
        Self { vertices, edges, geometric: true }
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

    /// The loads of sides A and B. An inside edge counts at both of its ends.
    pub fn loads(&self, bits: &Bits) -> [Score; 2] {
        [false, true].map(|side| {
            let is_on_side = |vertex: usize| bits.0[vertex] == side;
            let own = (0..self.vertices.len()).filter(|&k| is_on_side(k)).map(|k| self.vertices[k].weight);
            let inside = self.edges.iter().filter(|edge| is_on_side(edge.ends().0) && is_on_side(edge.ends().1));
            Score::of(own.chain(inside.map(|edge| edge.end_count() * edge.weight)))
        })
    }

    /// No load is below the sum of the negative weights.
    pub fn lowest_load(&self) -> f64 {
        let vertices = self.vertices.iter().map(|vertex| vertex.weight);
        vertices.chain(self.edges.iter().map(|edge| edge.end_count() * edge.weight)).filter(|&w| w < 0.0).sum()
    }
}
