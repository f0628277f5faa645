//! Tabulates `h_(p)` and takes one Walsh–Hadamard transform: any p, for small n.

mod powers;
mod subset;
mod transform;

pub(super) use subset::{StateSubset, TermCollector};

use super::rounding::{Rounding, peak_bound, power_error};
use super::{Terms, room_for, zeros};
use crate::base::math::ROUNDOFF;
use crate::base::{Monitor, Result};
use crate::ising::SumOfPowers;
use crate::ising::table::{BLOCK_LENGTH, GROUPS, SimdValues, Table};
use wide::bytemuck::cast_slice_mut;

/// A table of this many bits takes 256 MB.
pub const MAX_BITS: usize = 25;
/// This much of the table is transformed while it is still in the second-level cache.
const CACHED_LENGTH: usize = 1 << 16;

#[inline(never)]
pub(super) fn expand(powers: SumOfPowers, monitor: Monitor) -> Result<(Terms, Rounding)> {
    let subset = StateSubset::smallest(powers.objectives, powers.p);
    let length = BLOCK_LENGTH.max(1 << subset.bits());
    let mut tables: Vec<Table> =
        powers.objectives.all().iter().map(|h| Table::with_tie(h, subset.tied_variable())).collect();
    // A last pass over a single bit would be a poor use of its loads.
    let cached_length = if length == 2 * CACHED_LENGTH { CACHED_LENGTH / 2 } else { CACHED_LENGTH.min(length) };
    // Held as vectors, so that none lies across two cache lines.
    let mut spectrum: Vec<SimdValues> = room_for(length / BLOCK_LENGTH * GROUPS)?;
    let mut peak = 0.0_f64;
    for number in 0..length / BLOCK_LENGTH {
        if number % 64 == 0 {
            monitor.between(0.0, 0.7).step(number, length / BLOCK_LENGTH).report(0.0);
            monitor.check_cancelled()?;
        }
        let blocks: Vec<_> = tables.iter_mut().map(|table| table.block(number, powers.shift)).collect();
        peak = peak.max(powers::append(&mut spectrum, 1.0 / length as f64, &blocks, powers));
        let end = (number + 1) * BLOCK_LENGTH;
        if end.is_multiple_of(cached_length) {
            transform::finish(&mut cast_slice_mut(&mut spectrum)[end - cached_length..], BLOCK_LENGTH);
        }
    }
    let terms = finish(subset, cast_slice_mut(&mut spectrum), cached_length, monitor.between(0.7, 1.0))?;
    // Where powers of both signs may have cancelled, the table does not show their size.
    let cancels = !powers.non_negative && powers.p % 2 == 1;
    let [peak, mean] =
        if cancels { [peak_bound(powers, powers.p); 2] } else { [peak, terms.identity().unwrap_or(0.0).abs()] };
    let rounding = account(powers, subset, terms.count(), peak, mean);
    Ok((terms, rounding))
}

/// Joins the transforms of the stretches of `spectrum`. One block of each is worked on at a time, so that the
/// terms are picked while they are in the cache.
#[inline(never)]
fn finish(subset: StateSubset, spectrum: &mut [f64], stretch: usize, monitor: Monitor) -> Result<Terms> {
    let mut collector = TermCollector::new(subset)?;
    for start in (0..stretch).step_by(BLOCK_LENGTH) {
        monitor.report(start as f64 / stretch as f64);
        transform::finish_columns(spectrum, stretch, start..start + BLOCK_LENGTH);
        collector.take(spectrum, start, stretch);
    }
    Ok(collector.finish())
}

/// `peak` and `mean` are those of `Σ_m |h_m + c|^p` over the sample.
fn account(powers: SumOfPowers, subset: StateSubset, terms: usize, peak: f64, mean: f64) -> Rounding {
    let n = powers.objectives.variables() as f64;
    let span = powers.objectives.all().iter().map(|h| powers.span(h)).fold(0.0, f64::max);
    let products = powers.objectives.all().iter().map(|h| h.higher.len()).max().unwrap_or(0) as f64;
    let table_error = |sum: f64| {
        let operations = f64::from(powers.p) + powers.objectives.count() as f64;
        power_error(powers, (2.0 * n + 2.0 + products) * ROUNDOFF * span, sum) + operations * ROUNDOFF * sum
    };
    // The transform is orthogonal, and a 2-norm of coefficients bounds an energy up to √terms.
    let (root_mean_square, spread) = (peak.sqrt() * mean.sqrt(), (terms as f64).sqrt());
    let from_table =
        if subset.heaviest as f64 == n { table_error(peak) } else { spread * table_error(root_mean_square) };
    // The cap keeps what is removed as noise within the accuracy promised for a coefficient.
    let noise = (table_error(mean) + n * ROUNDOFF * mean).min(2.5e-13 * mean);
    Rounding {
        noise: vec![noise; subset.heaviest + 1],
        least_heaviest: None,
        error: from_table + spread * n * ROUNDOFF * root_mean_square,
        // A tied sample may miss the highest state.
        peak: if subset.tied_variable().is_some() { peak_bound(powers, powers.p).min(f64::MAX) } else { peak },
        total: spread * root_mean_square,
    }
}

/// The energy of every state of a list on at most [`MAX_BITS`] qubits, the identity left out.
pub fn energies(terms: &Terms) -> Result<Vec<f64>> {
    let mut values = zeros(1 << terms.qubits())?;
    terms.visit(0..terms.count(), |qubits, coefficient| {
        values[qubits.iter().map(|&qubit| 1 << qubit).sum::<usize>()] = coefficient;
    });
    values[0] = 0.0;
    transform::finish(&mut values, 1);
    Ok(values)
}
