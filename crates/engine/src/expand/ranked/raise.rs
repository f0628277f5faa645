//! The products that add one qubit to a term.

use crate::base::math::add_scaled;
use crate::expand::ranking::SubsetRanking;

/// `y(S) += Σ v_j · x(S − j)` over the qubits of S, for the sets of `weight` qubits below `v.len()`.
/// The sets with the same top qubit are contiguous, so this recurses into plain vector loops.
pub fn by_one(y: &mut [f64], x: &[f64], weight: usize, v: &[f64], ranking: &SubsetRanking) {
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

/// Appends what [`by_one`] would add to zeros, and so saves clearing them.
#[inline(never)]
pub fn append_by_one(y: &mut Vec<f64>, x: &[f64], weight: usize, v: &[f64], ranking: &SubsetRanking) {
    if weight == 1 {
        return y.extend(v.iter().map(|v| x[0] * v));
    }
    if weight == 3 {
        return for_rows_of_triples(x, v, |row| y.extend(row.values()));
    }
    let source_starts = ranking.counts(weight - 1);
    for top in weight - 1..v.len() {
        let (start, v_top, (without_top, with_top)) = (y.len(), v[top], x.split_at(source_starts[top]));
        y.extend(without_top.iter().map(|x| v_top * x));
        by_one(&mut y[start..], with_top, weight - 1, &v[..top], ranking);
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
    for_rows_of_triples(x, v, |row| {
        let output;
        (output, y) = std::mem::take(&mut y).split_at_mut(row.lower.len());
        output.iter_mut().zip(row.values()).for_each(|(y, value)| *y += value);
    });
}

/// The products for the triples that differ only in their lowest qubit.
struct OutputRun<'a> {
    factors: [f64; 3],
    lower: &'a [f64],
    upper: &'a [f64],
    v: &'a [f64],
}

impl OutputRun<'_> {
    #[inline(always)]
    fn values(&self) -> impl Iterator<Item = f64> {
        let [v_top, v_middle, x_pair] = self.factors;
        let sources = self.lower.iter().zip(self.upper).zip(self.v);
        sources.map(move |((lower, upper), v_low)| v_top * lower + v_middle * upper + x_pair * v_low)
    }
}

#[inline(always)]
fn for_rows_of_triples(x: &[f64], v: &[f64], mut take: impl FnMut(OutputRun)) {
    for (top, &v_top) in v.iter().enumerate().skip(2) {
        let (mut without_top, upper) = x.split_at(top * (top - 1) / 2);
        for (middle, (&v_middle, &x_pair)) in v[..top].iter().zip(upper).enumerate().skip(1) {
            let lower;
            (lower, without_top) = without_top.split_at(middle);
            take(OutputRun { factors: [v_top, v_middle, x_pair], lower, upper, v });
        }
    }
}
