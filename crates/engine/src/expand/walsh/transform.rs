//! The unnormalised Walsh–Hadamard transform, several index bits a pass.

use crate::base::math::largest;
use crate::ising::table::{BLOCK_LENGTH, GROUPS, SimdValues};
use std::ops::Range;
use wide::bytemuck::cast_slice_mut;
use wide::f64x2;

/// Appends the transform of `factor` times a block to `spectrum`, and returns the largest of its values and 0.
/// Each group is transformed as it is made, while it is in registers.
#[inline(never)]
pub fn append(spectrum: &mut Vec<SimdValues>, factor: f64, group: impl Fn(usize) -> SimdValues) -> f64 {
    let (mut peak, signs) = (f64x2::ZERO, f64x2::from_array([factor, -factor]));
    let start = spectrum.len();
    spectrum.extend((0..GROUPS).map(|index| {
        let pairs = group(index).map(|pair| {
            peak = peak.fast_max(pair);
            let [a, b] = pair.to_array();
            f64x2::splat(a) * factor + f64x2::splat(b) * signs
        });
        eight_point(pairs)
    }));
    finish(cast_slice_mut(&mut spectrum[start..]), BLOCK_LENGTH / GROUPS);
    largest(&peak.to_array())
}

/// Transforms along the index bits from `stride` upward.
pub fn finish(values: &mut [f64], stride: usize) {
    if stride == 1 {
        values.as_chunks_mut().0.iter_mut().for_each(|[a, b]| (*a, *b) = (*a + *b, *a - *b));
    }
    finish_columns(values, stride.max(2), 0..stride.max(2));
}

/// As [`finish`], for some columns of a row-major table. `row_length` and both ends of `columns` are even.
#[inline(never)]
pub fn finish_columns(values: &mut [f64], row_length: usize, columns: Range<usize>) {
    let (pairs, mut row_length, mut columns) =
        (values.as_chunks_mut().0, row_length / 2, columns.start / 2..columns.end / 2);
    let mut stride = row_length;
    while stride < pairs.len() {
        if columns.len() == row_length {
            (row_length, columns) = (stride, 0..stride);
        }
        let runs = (0..stride).step_by(row_length).map(|row| row + columns.start..row + columns.end);
        // Three bits a pass, but never so that a single bit is left over.
        stride *= match pairs.len() / stride {
            2 => pass(pairs, stride, runs, |[a, b]| [a + b, a - b]),
            4 | 16 => pass(pairs, stride, runs, four_point),
            _ => pass(pairs, stride, runs, eight_point),
        };
    }
}

/// One pass of butterflies on `POINTS` values that lie `stride` apart. Returns `POINTS`.
#[inline(always)]
fn pass<const POINTS: usize>(
    pairs: &mut [[f64; 2]],
    stride: usize,
    runs: impl Iterator<Item = Range<usize>>,
    butterfly: impl Fn([f64x2; POINTS]) -> [f64x2; POINTS],
) -> usize {
    for run in runs {
        for mut group in pairs.chunks_exact_mut(POINTS * stride) {
            let mut rows: [&mut [[f64; 2]]; POINTS] = std::array::from_fn(|_| {
                let row;
                (row, group) = std::mem::take(&mut group).split_at_mut(stride);
                &mut row[run.clone()]
            });
            for offset in 0..run.len() {
                let transformed = butterfly(std::array::from_fn(|k| f64x2::from_array(rows[k][offset])));
                rows.iter_mut().zip(transformed).for_each(|(row, pair)| row[offset] = pair.to_array());
            }
        }
    }
    POINTS
}

#[inline(always)]
fn four_point([a, b, c, d]: [f64x2; 4]) -> [f64x2; 4] {
    let (sum, difference, other_sum, other_difference) = (a + b, a - b, c + d, c - d);
    [sum + other_sum, difference + other_difference, sum - other_sum, difference - other_difference]
}

#[inline(always)]
fn eight_point([a, b, c, d, e, f, g, h]: [f64x2; 8]) -> [f64x2; 8] {
    let ([a, b, c, d], [e, f, g, h]) = (four_point([a, b, c, d]), four_point([e, f, g, h]));
    [a + e, b + f, c + g, d + h, a - e, b - f, c - g, d - h]
}
