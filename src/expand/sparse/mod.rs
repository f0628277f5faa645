//! Multiplies only the terms that exist, so the cost follows the couplings and not n.

mod factor;
mod list;
mod mask;
mod sums;

use super::rounding::Rounding;
use super::{Task, Terms, any_degree, counts};
use crate::base::{Progress, Result};
use crate::formulate::Ising;
use factor::Factor;
use list::List;
use mask::{Bitset, Few, Mask, Packed};

pub fn expand(task: Task, max_terms: u64, progress: Progress) -> Result<(Terms, Rounding)> {
    let (n, heaviest) = (task.objectives.variables(), counts::heaviest(task.objectives, task.p));
    let sum_of_powers = match heaviest {
        _ if !task.objectives.is_quadratic() => return any_degree::expand(task, max_terms, progress),
        _ if heaviest <= Packed::<16>::WEIGHT => sum_of_powers::<Packed<16>>,
        _ if heaviest <= Packed::<8>::WEIGHT && n <= Packed::<8>::QUBITS => sum_of_powers::<Packed<8>>,
        _ if n <= Bitset::QUBITS => sum_of_powers::<Bitset>,
        ..=8 => sum_of_powers::<Few<8>>,
        // Such terms come by the billion, unless each objective has only a few of the variables.
        _ => return any_degree::expand(task, max_terms, progress),
    };
    let mut rounding = Rounding::of_repeated_products(task);
    let terms = sum_of_powers(task, max_terms, &mut rounding, progress);
    Ok((terms.ok_or_else(|| counts::too_many_terms(task.objectives, task.p, None, max_terms))?, rounding))
}

/// None as soon as the count of terms passes the limit.
fn sum_of_powers<K: Mask>(task: Task, max_terms: u64, rounding: &mut Rounding, progress: Progress) -> Option<Terms> {
    let mut total = vec![List::<K>::default(); counts::heaviest(task.objectives, task.p) + 1];
    let distinct = task.objectives.distinct();
    let ends = |h: &Ising| h.couplings.iter().map(|pair| pair.ends()).collect::<Vec<_>>();
    // Finding the terms costs more than their coefficients, so two objectives with the same couplings share it.
    let groups: Vec<_> = distinct.chunk_by(|a, b| ends(a.0) == ends(b.0)).flat_map(|alike| alike.chunks(2)).collect();
    for (index, &group) in groups.iter().enumerate() {
        let progress = progress.step(index, groups.len());
        match *group {
            [first, second] => Factor::new([first, second], task, max_terms).add_power(&mut total, rounding, progress),
            _ => Factor::new([group[0]], task, max_terms).add_power(&mut total, rounding, progress),
        }?;
        (total.iter().map(List::count).sum::<usize>() as u64 <= max_terms).then_some(())?;
    }
    let blocks = total.into_iter().enumerate().map(|(weight, list)| list.into_block(weight));
    Some(Terms::new(task.objectives.variables(), blocks.collect()))
}
