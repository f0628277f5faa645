//! Tabulates `h_(p)` on every state and takes one Walsh–Hadamard transform: any p, for small n.

use super::rounding::{Rounding, peak_bound, power_error};
use super::{Task, Terms, plan, room_for, zeros};
use crate::base::math::{Magnitudes, ROUNDOFF, add_scaled, binomial, power};
use crate::base::{Progress, Result};
use crate::problem::table::Table;
use wide::f64x2;

/// A table of this many bits takes 256 MB.
pub const MAX_BITS: usize = 25;
/// This much of the table is transformed while it is still in the second-level cache.
const CACHED_LENGTH: usize = 1 << 16;

#[inline(never)]
pub(super) fn expand(task: Task, progress: Progress) -> Result<(Terms, Rounding)> {
    let (n, mirrored) = (task.objectives.variables(), task.objectives.is_mirrored());
    // Under the mirror symmetry the states with the last bit set repeat the others.
    let bits = n - usize::from(mirrored);
    let block_length = Table::block_length(bits);
    let tables: Vec<Table> = task.objectives.all().iter().map(|h| Table::new(h, block_length)).collect();
    let mut scratch = [(); 2].map(|()| vec![0.0; block_length]);
    let cached_length = CACHED_LENGTH.min(1 << bits);
    let mut spectrum = room_for(1 << bits)?;
    let (mut peak, mut mean) = (0.0_f64, 0.0);
    let share = 1.0 / (1_u64 << bits) as f64;
    let blocks = (1 << bits) / block_length;
    for block in 0..blocks {
        if block % 64 == 0 {
            progress.between(0.0, 0.7).step(block, blocks).report(0.0);
        }
        let end = (block + 1) * block_length;
        spectrum.resize(end, 0.0);
        let sums = &mut spectrum[end - block_length..];
        Block { task, tables: &tables, number: block, factor: share, sums }.fill(&mut scratch);
        let sizes = Magnitudes::of(sums);
        (peak, mean) = (peak.max(sizes.most / share), mean + sizes.total);
        transform(sums, 1);
        if end.is_multiple_of(cached_length) {
            transform(&mut spectrum[end - cached_length..], block_length);
        }
    }
    transform(&mut spectrum, cached_length);
    progress.report(0.9);
    let heaviest = plan::heaviest(task.objectives, task.p);
    let terms = gather(&spectrum, n, heaviest, mirrored)?;
    if !task.non_negative && task.p % 2 == 1 {
        // Powers of both signs may have cancelled, so the table does not show their size.
        peak = peak_bound(task, task.p);
        mean = peak;
    }
    let rounding = account(task, heaviest, terms.count(), peak, mean);
    Ok((terms, rounding))
}

/// `peak` and `mean` are those of `Σ_m |h_m + c|^p` over the states.
fn account(task: Task, heaviest: usize, terms: usize, peak: f64, mean: f64) -> Rounding {
    let n = task.objectives.variables() as f64;
    let span = task.objectives.all().iter().map(|h| task.span(h)).fold(0.0, f64::max);
    let table_error = |sum: f64| {
        let operations = f64::from(task.p) + task.objectives.count() as f64;
        power_error(task, (2.0 * n + 2.0) * ROUNDOFF * span, sum) + operations * ROUNDOFF * sum
    };
    // The transform is orthogonal, and a 2-norm of coefficients bounds an energy up to √terms.
    let (root_mean_square, spread) = (peak.sqrt() * mean.sqrt(), (terms as f64).sqrt());
    let from_table = if heaviest as f64 == n { table_error(peak) } else { spread * table_error(root_mean_square) };
    // The cap keeps what is removed as noise within the accuracy promised for a coefficient.
    let noise = (table_error(mean) + n * ROUNDOFF * mean).min(2.5e-13 * mean);
    Rounding { noise: vec![noise; heaviest + 1], error: from_table + spread * n * ROUNDOFF * root_mean_square, peak }
}

/// One block of the table of `factor · h_(p)`, which starts at zero.
struct Block<'a> {
    task: Task<'a>,
    tables: &'a [Table<'a>],
    number: usize,
    factor: f64,
    sums: &'a mut [f64],
}

impl Block<'_> {
    fn fill(self, scratch: &mut [Vec<f64>; 2]) {
        match self.task.p {
            2 => self.fill_unrolled::<2>(),
            3 => self.fill_unrolled::<3>(),
            4 => self.fill_unrolled::<4>(),
            5 => self.fill_unrolled::<5>(),
            _ => self.fill_by_squaring(scratch),
        }
    }

    /// The usual powers are taken inside the table's own loop.
    fn fill_unrolled<const P: u32>(self) {
        let Self { task: Task { objectives, shift, .. }, tables, number, factor, sums } = self;
        if let [side, image] = tables
            && sums.len() == Table::block_length(MAX_BITS)
            && objectives.is_one_mirror_pair()
        {
            return side.fill_with_image(image, number, shift, sums, |a, b| factor * (power(a, P) + power(b, P)));
        }
        tables.iter().for_each(|table| table.combine(number, shift, sums, |sum, value| sum + factor * power(value, P)));
    }

    fn fill_by_squaring(self, [values, powers]: &mut [Vec<f64>; 2]) {
        for table in self.tables {
            table.fill(self.number, self.task.shift, values);
            powers.copy_from_slice(values);
            for bit in (0..self.task.p.ilog2()).rev() {
                if self.task.p >> bit & 1 == 1 {
                    powers.iter_mut().zip(values.iter()).for_each(|(power, value)| *power = *power * *power * value);
                } else {
                    powers.iter_mut().for_each(|power| *power *= *power);
                }
            }
            add_scaled(self.sums, self.factor, powers);
        }
    }
}

/// The unnormalised transform along the index bits from `stride` upward. `stride` is 1 or at least 8.
#[inline(never)]
pub fn transform(values: &mut [f64], mut stride: usize) {
    if stride == 1 && values.len() >= 8 {
        for group in values.as_chunks_mut::<2>().0.as_chunks_mut::<4>().0 {
            *group = four_point(group.map(|[a, b]| f64x2::from_array([a + b, a - b]))).map(f64x2::to_array);
        }
        stride = 8;
    }
    while stride >= 8 && 4 * stride <= values.len() {
        // Three bits a pass, but never so that a single bit is left over.
        let eight = 8 * stride <= values.len() && 16 * stride != values.len();
        if eight {
            pass(values, stride, eight_point)
        } else {
            pass(values, stride, four_point)
        }
        stride *= if eight { 8 } else { 4 };
    }
    while stride < values.len() {
        for group in values.chunks_exact_mut(2 * stride) {
            let (front, back) = group.split_at_mut(stride);
            front.iter_mut().zip(back).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
        }
        stride *= 2;
    }
}

#[inline(always)]
fn pass<const POINTS: usize>(
    values: &mut [f64],
    stride: usize,
    butterfly: impl Fn([f64x2; POINTS]) -> [f64x2; POINTS],
) {
    let length = stride / 2;
    for mut group in values.as_chunks_mut::<2>().0.chunks_exact_mut(POINTS * length) {
        let mut rows: [&mut [[f64; 2]]; POINTS] = std::array::from_fn(|_| {
            let row;
            (row, group) = std::mem::take(&mut group).split_at_mut(length);
            row
        });
        for place in 0..length {
            let turned = butterfly(std::array::from_fn(|k| f64x2::from_array(rows[k][place])));
            rows.iter_mut().zip(turned).for_each(|(row, pair)| row[place] = pair.to_array());
        }
    }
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

/// Picks the terms that can occur out of an array indexed by mask, a block at a time. In a half-length
/// array the last qubit is left out: an even mask is known by the others.
#[inline(never)]
pub(super) fn gather(spectrum: &[f64], n: usize, heaviest: usize, even_only: bool) -> Result<Terms> {
    let is_wanted = |weight: usize| weight.is_multiple_of(2) || !even_only;
    let room = |weight| room_for(if is_wanted(weight) { binomial(n, weight) as usize } else { 0 });
    let mut arrays: Vec<Vec<f64>> = (0..=heaviest).map(room).collect::<Result<_>>()?;
    let length = Table::block_length(spectrum.len().ilog2() as usize);
    let mut places_by_weight = vec![Vec::new(); length.ilog2() as usize + 1];
    (0..length as u16).for_each(|place| places_by_weight[place.count_ones() as usize].push(place));
    for (high, block) in spectrum.chunks_exact(length).cycle().take((1 << n) / length).enumerate() {
        for (weight, places) in
            (high.count_ones() as usize..=heaviest).zip(&places_by_weight).filter(|entry| is_wanted(entry.0))
        {
            arrays[weight].extend(places.iter().map(|&place| block[usize::from(place)]));
        }
    }
    Ok(Terms::dense(n, arrays))
}

/// The energy of every state of a list on at most [`MAX_BITS`] qubits, the identity left out.
pub fn energies(terms: &Terms) -> Result<Vec<f64>> {
    let mut values = zeros(1 << terms.qubits())?;
    terms.visit(0..terms.count(), |qubits, coefficient| {
        values[qubits.iter().map(|&qubit| 1 << qubit).sum::<usize>()] = coefficient;
    });
    values[0] = 0.0;
    transform(&mut values, 1);
    Ok(values)
}
