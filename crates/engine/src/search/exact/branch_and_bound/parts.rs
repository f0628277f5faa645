//! Branches over the splits of a graph, a vertex at a time. Parts are interchangeable, so a vertex joins one that is in use or
//! the first empty one, and each split is met once, in its state of lowest index.

use super::{LowerBounds, Visitor};
use crate::base::math::{add_scaled, smaller, sort_by_value};
use crate::base::{Monitor, limits};
use crate::ising::MultiwayPartition;
use crate::problem::PartCount;

/// A vertex has at least two qubits.
const VERTICES: usize = limits::EXACT_VARIABLES / 2;
const REPORTED_VERTICES: usize = 4;

pub struct PartsTree {
    parts: PartCount,
    weights: Vec<f64>,
    /// At `[high][low]`: what two vertices add to a part that they share.
    inside: [[f64; VERTICES]; VERTICES],
    /// The entry `free` is the sum of the negative entries of `inside` among the first `free` vertices.
    negative: Vec<f64>,
}

struct Traversal<'a> {
    tree: &'a PartsTree,
    visitor: &'a mut dyn Visitor,
    loads: Vec<f64>,
    /// For each part, what each free vertex would add to it.
    gains: Vec<[f64; VERTICES]>,
    lower_bounds: Vec<f64>,
}

impl PartsTree {
    pub fn new(loads: &MultiwayPartition) -> Self {
        let mut inside = [[0.0; VERTICES]; VERTICES];
        loads.inside.iter().for_each(|pair| inside[pair.ends().1][pair.ends().0] = pair.weight);
        let negative =
            (0..loads.weights.len()).map(|free| inside[..free].as_flattened().iter().map(|w| w.min(0.0)).sum());
        Self { parts: loads.parts, weights: loads.weights.clone(), negative: negative.collect(), inside }
    }

    pub fn run(&self, visitor: &mut dyn Visitor, monitor: Monitor) {
        let (count, gains) = (self.parts.count(), std::array::from_fn(|k| self.weights.get(k).copied().unwrap_or(0.0)));
        let mut run = Traversal {
            tree: self,
            visitor,
            loads: vec![0.0; count],
            gains: vec![gains; count],
            lower_bounds: vec![0.0; count],
        };
        run.branch(self.weights.len() - 1, 0, 0, monitor);
    }
}

impl Traversal<'_> {
    /// Puts vertex `top` into each of the `used` parts, and into one more.
    fn branch(&mut self, top: usize, used: usize, index: u32, monitor: Monitor) {
        let PartsTree { parts, weights, inside, .. } = self.tree;
        let mut order: [usize; limits::PARTS] = std::array::from_fn(|part| part);
        let order = &mut order[..parts.count().min(used + 1)];
        let after = |part: usize| self.loads[part] + self.gains[part][top];
        sort_by_value(order, |&k| after(k));
        for (turn, &part) in order.iter().enumerate() {
            let (before, first) =
                ((self.loads[part], self.gains[part]), index | (parts.pattern(part) << (top * parts.qubits())) as u32);
            self.loads[part] += self.gains[part][top];
            add_scaled(&mut self.gains[part], 1.0, &inside[top]);
            let mean = self.bound(top);
            if top == 0 {
                self.visitor.visit(&self.loads, mean, first);
            } else if self.visitor.explores(LowerBounds { each: &self.lower_bounds, mean, first }) {
                self.branch(top - 1, used.max(part + 1), first, monitor.step(turn, order.len()));
            }
            (self.loads[part], self.gains[part]) = before;
        }
        if top > REPORTED_VERTICES && weights.len() - top <= REPORTED_VERTICES {
            monitor.report(1.0);
        }
    }

    /// Sets each load's lower bound, and returns that of their mean: every free vertex has to go somewhere.
    fn bound(&mut self, free: usize) -> f64 {
        let (negative, mut least) = (self.tree.negative[free], [f64::INFINITY; VERTICES]);
        for ((lower_bound, load), gains) in self.lower_bounds.iter_mut().zip(&self.loads).zip(&self.gains) {
            *lower_bound = load + negative + gains[..free].iter().map(|&gain| smaller(gain, 0.0)).sum::<f64>();
            least.iter_mut().zip(gains).for_each(|(least, &gain)| *least = smaller(*least, gain));
        }
        (self.loads.iter().chain(&least[..free]).sum::<f64>() + negative) / self.loads.len() as f64
    }
}
