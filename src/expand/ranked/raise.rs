//! The products that add one qubit to a term.

use crate::base::math::add_scaled;
use crate::expand::ranking::Ranking;

/// `y(S) += Σ v_j · x(S − j)` over the qubits of S, for the sets of `weight` qubits below `v.len()`.
/// The sets with the same top qubit are contiguous, so this recurses into plain vector loops.
pub fn by_one(y: &mut [f64], x: &[f64], weight: usize, v: &[f64], ranking: &Ranking) {
    match weight {
        1 => add_scaled(y, x[0], v),
        2 => to_pairs(y, x, v),
        3 => to_triples(y, x, v),
        _ => {
            let (starts, source_starts) = (ranking.counts(weight), ranking.counts(weight - 1));
            for top in weight - 1..v.len() {
                let segment = &mut y[starts[top]..starts[top + 1]];
                add_scaled(segment, v[top], x);
                by_one(segment, &x[source_starts[top]..], weight - 1, &v[..top], ranking);
            }
        }
    }
}

fn to_pairs(mut y: &mut [f64], x: &[f64], v: &[f64]) {
    for (top, (&v_top, &x_top)) in v.iter().zip(x).enumerate().skip(1) {
        let row;
        (row, y) = y.split_at_mut(top);
        for ((y, x), v) in row.iter_mut().zip(x).zip(v) {
            *y += v_top * x + x_top * v;
        }
    }
}

fn to_triples(mut y: &mut [f64], x: &[f64], v: &[f64]) {
    for top in 2..v.len() {
        let (mut without_top, with_top) = x.split_at(top * (top - 1) / 2);
        for (middle, (&v_middle, &x_pair)) in v[..top].iter().zip(with_top).enumerate().skip(1) {
            let (row, lower);
            (row, y) = y.split_at_mut(middle);
            (lower, without_top) = without_top.split_at(middle);
            for (((y, lower), upper), v_low) in row.iter_mut().zip(lower).zip(with_top).zip(v) {
                *y += v[top] * lower + v_middle * upper + x_pair * v_low;
            }
        }
    }
}
