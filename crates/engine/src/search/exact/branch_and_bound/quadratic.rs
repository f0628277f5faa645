//! Branches over quadratics. With d variables still free, one is `base + Σ field_k·s_k + couplings among the free`.
//! So it is at least `base − Σ|field_k|` plus the lowest energy of those couplings alone.

use super::{LowerBounds, REPORTED_BITS, Visitor};
use crate::base::Monitor;
use crate::base::math::smallest;
use crate::ising::Ising;
use crate::ising::table::add_variable;
use wide::f64x2;

/// The functions and their mean, two to a SIMD lane pair.
pub struct QuadraticTree {
    variables: usize,
    functions: usize,
    pairs: usize,
    pinned: u32,
    /// For each pair: the constant, then the fields.
    start: Vec<f64x2>,
    /// The couplings, at `[top][pair][k]` for each k below `top`.
    couplings: Vec<Vec<f64x2>>,
    /// At `[free][pair]`: a lower bound on the couplings among the first `free` variables.
    coupling_bounds: Vec<f64x2>,
}

impl QuadraticTree {
    pub fn new(functions: &[Ising], pinned: u32) -> Self {
        let (n, count) = (functions[0].variables(), functions.len());
        // Each row is a constant, the fields and the coupling matrix.
        let flat = |h: &Ising| [&[h.constant], &h.linear[..], &h.coupling_matrix()].concat();
        let mut rows: Vec<Vec<f64>> = functions.iter().map(flat).collect();
        rows.push((0..rows[0].len()).map(|k| rows.iter().map(|row| row[k]).sum::<f64>() / count as f64).collect());
        let lower_bounds: Vec<Vec<f64>> = rows.iter().map(|row| coupling_bounds(&row[1 + n..], n)).collect();
        let pairs = rows.len().div_ceil(2);
        let lanes = |rows: &[Vec<f64>], pair: usize, k: usize| {
            f64x2::from_array([rows[2 * pair][k], rows.get(2 * pair + 1).map_or(0.0, |row| row[k])])
        };
        let stretch = |from: usize, length: usize| -> Vec<f64x2> {
            let places = (0..pairs).flat_map(|pair| (from..from + length).map(move |k| (pair, k)));
            places.map(|(pair, k)| lanes(&rows, pair, k)).collect()
        };
        Self {
            variables: n,
            functions: count,
            pairs,
            pinned,
            start: stretch(0, 1 + n),
            couplings: (0..n).map(|top| stretch(1 + n + top * n, top)).collect(),
            coupling_bounds: (0..n * pairs).map(|place| lanes(&lower_bounds, place % pairs, place / pairs)).collect(),
        }
    }

    pub fn run(&self, visitor: &mut impl Visitor, monitor: Monitor) {
        let n = self.variables;
        let mut nodes = vec![f64x2::ZERO; self.pairs * n * (n + 1)];
        let mut bounds = vec![[0.0; 2]; 2 * self.pairs * n];
        let mut run = Traversal { tree: self, visitor, monitor, done: 0.0 };
        run.branch(n - 1, 0, &self.start, &mut nodes, &mut bounds);
    }
}

struct Traversal<'a, G> {
    tree: &'a QuadraticTree,
    visitor: &'a mut G,
    monitor: Monitor<'a>,
    done: f64,
}

impl<G: Visitor> Traversal<'_, G> {
    /// Fixes variable `top` both ways. `node` holds each pair's base and its fields up to `top`.
    fn branch(&mut self, top: usize, index: u32, node: &[f64x2], nodes: &mut [f64x2], bounds: &mut [[f64; 2]]) {
        let QuadraticTree { pairs, functions, .. } = *self.tree;
        let (children, nodes) = nodes.split_at_mut(2 * pairs * (top + 1));
        let (child_bounds, bounds) = bounds.split_at_mut(2 * pairs);
        let (up, down) = children.split_at_mut(pairs * (top + 1));
        let coupling_bounds = &self.tree.coupling_bounds[top * pairs..][..pairs];
        for (pair, &coupling_bound) in coupling_bounds.iter().enumerate() {
            let parent = &node[pair * (top + 2)..][..top + 2];
            let (up, down) = (&mut up[pair * (top + 1)..][..=top], &mut down[pair * (top + 1)..][..=top]);
            let couplings = &self.tree.couplings[top][pair * top..][..top];
            (up[0], down[0]) = (parent[0] + parent[top + 1], parent[0] - parent[top + 1]);
            let (mut up_bound, mut down_bound) = (up[0] + coupling_bound, down[0] + coupling_bound);
            for (((up, down), &field), &coupling) in
                up[1..].iter_mut().zip(&mut down[1..]).zip(&parent[1..]).zip(couplings)
            {
                (*up, *down) = (field + coupling, field - coupling);
                up_bound -= up.abs();
                down_bound -= down.abs();
            }
            (child_bounds[pair], child_bounds[pairs + pair]) = (up_bound.to_array(), down_bound.to_array());
        }
        let (up_bounds, down_bounds) = child_bounds.as_flattened().split_at(2 * pairs);
        let lower_bounds = |bounds, first| -> LowerBounds {
            let bounds: &[f64] = bounds;
            LowerBounds { each: &bounds[..functions], mean: bounds[functions], first }
        };
        let mut sides = [(lower_bounds(up_bounds, index), &*up), (lower_bounds(down_bounds, index | 1 << top), &*down)];
        let count = if self.tree.pinned >> top & 1 == 1 { 1 } else { 2 };
        if top == 0 {
            sides[..count].iter().for_each(|(leaf, _)| self.visitor.visit(leaf.each, leaf.mean, leaf.first));
            return;
        }
        if count == 2 && sides[1].0.priority() < sides[0].0.priority() {
            sides.swap(0, 1);
        }
        let depth = self.tree.variables - top;
        for (side, (lower_bounds, child)) in sides.into_iter().enumerate() {
            let is_explored = side < count && self.visitor.explores(lower_bounds);
            if is_explored {
                self.branch(top - 1, lower_bounds.first, child, nodes, bounds);
            }
            if top > REPORTED_BITS && (depth == REPORTED_BITS || (depth < REPORTED_BITS && !is_explored)) {
                self.done += 1.0 / f64::from(1_u32 << depth);
                self.monitor.report(self.done);
            }
        }
    }
}

/// For each count of free variables: exact while a table is cheap next to the search, then termwise.
fn coupling_bounds(matrix: &[f64], n: usize) -> Vec<f64> {
    let tabulated = (n / 2 + 1).min(n - 1);
    let mut lower_bounds = vec![0.0; n];
    let mut energies = vec![0.0; 1 << tabulated];
    for top in 1..n - 1 {
        let couplings = &matrix[top * n..][..top];
        if top >= tabulated {
            lower_bounds[top + 1] = lower_bounds[top] - couplings.iter().map(|weight| weight.abs()).sum::<f64>();
            continue;
        }
        add_variable(&mut energies, couplings);
        // Couplings alone are mirror symmetric, so half of the table is enough.
        lower_bounds[top + 1] = smallest(&energies[..1 << top]);
    }
    lower_bounds
}
