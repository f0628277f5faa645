//! Multiplies only the terms that exist, so the cost follows the couplings and not n.

mod factor;
mod list;
mod mask;
mod sums;

use super::rounding::Rounding;
use super::{Terms, any_degree, counts};
use crate::base::{Monitor, Result};
use crate::ising::{Ising, Objectives, SumOfPowers};
use factor::ObjectiveBatch;
use list::List;
use mask::{Bitset, Mask, PackedMask, SortedQubits};

pub fn expand(powers: SumOfPowers, max_terms: u64, monitor: Monitor) -> Result<(Terms, Rounding)> {
    let (n, heaviest) = (powers.objectives.variables(), counts::heaviest(powers.objectives, powers.p));
    let sum_of_powers = match heaviest {
        _ if !powers.objectives.is_quadratic() => return any_degree::expand(powers, max_terms, monitor),
        _ if heaviest <= PackedMask::<16>::WEIGHT => sum_of_powers::<PackedMask<16>>,
        _ if heaviest <= PackedMask::<8>::WEIGHT && n <= PackedMask::<8>::QUBITS => sum_of_powers::<PackedMask<8>>,
        _ if n <= Bitset::QUBITS => sum_of_powers::<Bitset>,
        ..=8 => sum_of_powers::<SortedQubits<8>>,
        // Such terms come by the billion, unless each objective has only a few of the variables.
        _ => return any_degree::expand(powers, max_terms, monitor),
    };
    let mut rounding = Rounding::of_repeated_products(powers);
    let terms = sum_of_powers(powers, max_terms, &mut rounding, monitor);
    Ok((terms.ok_or_else(|| counts::too_many_terms(powers.objectives, powers.p, None, max_terms))?, rounding))
}

/// Finding the terms costs more than their coefficients, so two objectives with the same couplings share it.
pub fn batches(objectives: &Objectives) -> Vec<Vec<(&Ising, f64)>> {
    let are_alike = |a: &Ising, b: &Ising| {
        a.couplings.iter().map(|pair| pair.ends()).eq(b.couplings.iter().map(|pair| pair.ends()))
    };
    objectives
        .distinct()
        .chunk_by(|a, b| are_alike(a.0, b.0))
        .flat_map(|alike| alike.chunks(2))
        .map(<[_]>::to_vec)
        .collect()
}

/// None as soon as the count of terms passes the limit.
fn sum_of_powers<K: Mask>(
    powers: SumOfPowers,
    max_terms: u64,
    rounding: &mut Rounding,
    monitor: Monitor,
) -> Option<Terms> {
    let mut total = vec![List::<K>::default(); counts::heaviest(powers.objectives, powers.p) + 1];
    let groups = batches(powers.objectives);
    for (index, group) in groups.iter().enumerate() {
        let monitor = monitor.step(index, groups.len());
        match group[..] {
            [first, second] => {
                ObjectiveBatch::new([first, second], powers, max_terms).add_power(&mut total, rounding, monitor)
            }
            _ => ObjectiveBatch::new([group[0]], powers, max_terms).add_power(&mut total, rounding, monitor),
        }?;
        (total.iter().map(List::count).sum::<usize>() as u64 <= max_terms).then_some(())?;
    }
    let blocks = total.into_iter().enumerate().map(|(weight, list)| list.into_block(weight));
    Some(Terms::new(powers.objectives.variables(), blocks.collect()))
}
