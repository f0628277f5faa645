//! The loads of a partition's parts, as functions of spins.

use super::Ising;
use crate::base::math::hadamard;
use crate::problem::{Graph, Pair, PartCount, Product};

/// A partition into more than two parts, as its searches and bounds need it.
#[derive(Clone, Debug)]
pub struct MultiwayPartition {
    pub parts: PartCount,
    /// What each vertex adds to its part.
    pub weights: Vec<f64>,
    /// What two vertices add to a part's load if both are in it.
    pub inside: Vec<Pair>,
    /// The load of side A in a split in two. A part is also a set of vertices, so its load takes the same values.
    pub side: Ising,
}

/// Side A's load in a split in two. Side B's is its mirror image.
pub fn side_a(graph: &Graph) -> Ising {
    let mut load = Ising::builder(graph.vertices.len());
    for (i, vertex) in graph.vertices.iter().enumerate() {
        load.constant(vertex.weight / 2.0);
        load.linear(i, vertex.weight / 2.0);
    }
    for edge in &graph.edges {
        load.indicator_product(*edge, edge.end_count(), 1.0);
    }
    load.finish()
}

impl MultiwayPartition {
    pub fn of(graph: &Graph) -> Self {
        let mut weights: Vec<f64> = graph.vertices.iter().map(|vertex| vertex.weight).collect();
        let mut inside = Vec::new();
        for &edge in &graph.edges {
            match edge.ends() {
                (i, j) if i == j => weights[i] += edge.weight,
                _ => inside.push(Pair { weight: 2.0 * edge.weight, ..edge }),
            }
        }
        Self { parts: graph.parts, weights, inside, side: side_a(graph) }
    }

    pub fn load(&self, part: usize) -> Ising {
        let (qubits, indicator) = (self.parts.qubits(), self.indicator(part));
        let indicator_of =
            |vertex: usize| indicator.iter().map(move |term| term.renumbered(|bit| vertex * qubits + bit));
        let mut load = Ising::builder(self.weights.len() * qubits);
        for (vertex, &weight) in self.weights.iter().enumerate() {
            indicator_of(vertex).for_each(|term| load.term(term.times(weight)));
        }
        for pair in &self.inside {
            for first in indicator_of(pair.ends().0) {
                indicator_of(pair.ends().1).for_each(|second| load.term(first.with(second).times(pair.weight)));
            }
        }
        load.finish()
    }

    /// The same partition to first order, where every part has its share of each vertex's neighbours.
    #[must_use]
    pub fn linearised(mut self) -> Self {
        for pair in std::mem::take(&mut self.inside) {
            <[usize; 2]>::from(pair.ends())
                .into_iter()
                .for_each(|end| self.weights[end] += pair.weight / self.parts.count() as f64);
        }
        self
    }

    /// The polynomial in the spins of vertex 0 that is 1 if it is in this part, and 0 otherwise.
    fn indicator(&self, part: usize) -> Vec<Product> {
        let patterns = 1 << self.parts.qubits();
        let share = |pattern| if self.parts.of_pattern(pattern) == part { 1.0 / patterns as f64 } else { 0.0 };
        let mut coefficients: Vec<f64> = (0..patterns).map(share).collect();
        hadamard(&mut coefficients);
        let terms = coefficients.into_iter().enumerate().filter(|(_, weight)| *weight != 0.0);
        terms
            .map(|(mask, weight)| Product::new((0..self.parts.qubits()).filter(|bit| mask >> bit & 1 == 1), weight))
            .collect()
    }

    /// The mean load of the k parts, with a unit vector `s_i` for each vertex: its part's corner of a regular simplex.
    /// Then "i and j share a part" is `(1 + (k − 1) s_i·s_j) / k`. The lower bounds on an `Ising` without linear terms
    /// hold for unit vectors as they do for spins.
    pub fn simplex_mean(&self) -> Ising {
        let count = self.parts.count() as f64;
        let mut mean = Ising::builder(self.weights.len());
        self.weights.iter().for_each(|weight| mean.constant(weight / count));
        for &pair in &self.inside {
            mean.constant(pair.weight / (count * count));
            mean.term(Product::from(pair).times((count - 1.0) / (count * count)));
        }
        mean.finish()
    }
}
