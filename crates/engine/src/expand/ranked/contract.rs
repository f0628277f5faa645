//! The products in which a qubit occurs twice, and so drops out of the term.

use super::{Factor, Polynomial};
use crate::base::Monitor;
use crate::expand::ranking::advance;
use wide::f64x2;

/// The matrix is multiplied in strips of this many columns, whose sums stay in registers.
pub const STRIP: usize = 8;

/// A term that is one qubit heavier than the set in hand.
#[derive(Clone, Copy, Default)]
struct Extension {
    qubit: usize,
    rank: usize,
    coefficient: f64,
}

impl Factor<'_> {
    /// Adds to `sum` every product of `x`, the terms of `weight`, with a monomial that overlaps it.
    ///
    /// For each set R of one qubit less, the coefficients of R + j form a vector u. Then `a·u`
    /// belongs to R, and entry i of `J·u` to R + i, or half of it to R − i where i is in R.
    #[inline(never)]
    pub(super) fn contract(&self, sum: &mut Polynomial, x: &[f64], weight: usize, monitor: Monitor) {
        let wanted = |weight: usize| sum.get(weight).is_some_and(|y| !y.is_empty());
        let with_fields = !self.fields.is_empty() && wanted(weight - 1);
        let with_couplings = !self.couplings.is_empty() && wanted(weight);
        if x.is_empty() || !(with_fields || with_couplings) {
            return;
        }
        let mut set: Vec<u16> = (0..weight as u16 - 1).collect();
        let mut extensions = vec![Extension::default(); self.n - set.len()];
        let mut product = vec![0.0; self.row_length];
        let sets = self.ranking.counts(weight - 1)[self.n];
        for rank in 0..sets {
            if rank % 4096 == 0 {
                monitor.report(rank as f64 / sets as f64);
                if monitor.is_cancelled() {
                    return;
                }
            }
            self.extend(&set, rank, x, &mut extensions);
            if with_fields {
                sum[weight - 1][rank] += extensions.iter().map(|e| self.fields[e.qubit] * e.coefficient).sum::<f64>();
            }
            if with_couplings {
                self.couple(&extensions, &mut product);
                let y = sum[weight].as_mut_slice();
                for extension in &extensions {
                    y[extension.rank] += product[extension.qubit];
                }
                let (mut below, mut above) = (rank, 0);
                for (index, qubit) in set.iter().map(|&qubit| usize::from(qubit)).enumerate().rev() {
                    below -= self.ranking.counts(index + 1)[qubit];
                    sum[weight - 2][below + above] += 0.5 * product[qubit];
                    above += self.ranking.counts(index)[qubit];
                }
            }
            advance(&mut set);
        }
    }

    /// Lists the sets that have one qubit more than `set`, from the highest added qubit down.
    fn extend(&self, set: &[u16], rank: usize, x: &[f64], mut extensions: &mut [Extension]) {
        let (mut others, mut end) = (rank, self.n);
        for place in (0..=set.len()).rev() {
            let start = if place == 0 { 0 } else { usize::from(set[place - 1]) + 1 };
            let counts = self.ranking.counts(place + 1);
            let gap;
            (gap, extensions) = extensions.split_at_mut(end - start);
            for ((extension, qubit), count) in gap.iter_mut().zip(start..).zip(&counts[start..end]) {
                *extension = Extension { qubit, rank: others + count, coefficient: x[others + count] };
            }
            if place > 0 {
                end = start - 1;
                others = others + counts[end] - self.ranking.counts(place)[end];
            }
        }
    }

    fn couple(&self, extensions: &[Extension], product: &mut [f64]) {
        let (strips, per_row) = (self.couplings.as_chunks::<STRIP>().0, self.row_length / STRIP);
        for (column, result) in product.as_chunks_mut::<STRIP>().0.iter_mut().enumerate() {
            let mut sums = [f64x2::ZERO; STRIP / 2];
            for extension in extensions {
                let strip = strips[extension.qubit * per_row + column].as_chunks::<2>().0;
                sums = std::array::from_fn(|k| sums[k] + f64x2::from_array(strip[k]) * extension.coefficient);
            }
            result.copy_from_slice(sums.map(f64x2::to_array).as_flattened());
        }
    }
}
