//! The paper's Algorithm 1, step for step: the reference, and the baseline of the race.
//! It visits every way to share the exponent p among the monomials, and fills an array of 2^n.

use super::rounding::{Rounding, noise_share};
use super::walsh::{StateSubset, TermCollector};
use super::{Terms, zeros};
use crate::base::math::{binomial, power};
use crate::base::{Monitor, Result};
use crate::ising::SumOfPowers;
use crate::ising::table::BLOCK_LENGTH;

/// The number of ways to share the exponent.
pub fn allocations(n: usize, p: u32) -> f64 {
    binomial(p as usize + n * (n + 1) / 2, p as usize)
}

#[inline(never)]
pub fn expand(powers: SumOfPowers, monitor: Monitor) -> Result<(Terms, Rounding)> {
    let n = powers.objectives.variables();
    let pairs: Vec<(usize, usize)> = (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j))).collect();
    // The monomials in order: the constant, each variable, each pair.
    let weights_of = |h: &crate::ising::Ising| -> Vec<f64> {
        let matrix = h.coupling_matrix();
        let couplings = pairs.iter().map(|&(i, j)| matrix[i * n + j]);
        [h.constant + powers.shift].into_iter().chain(h.linear.iter().copied()).chain(couplings).collect()
    };
    let objectives: Vec<Vec<f64>> = powers.objectives.all().iter().map(weights_of).collect();
    let touching = |k: usize| -> Vec<usize> {
        let couplings = pairs.iter().enumerate().filter(|(_, pair)| pair.0 == k || pair.1 == k);
        couplings.map(|(index, _)| 1 + n + index).chain([1 + k]).collect()
    };
    let monomials_on: Vec<Vec<usize>> = (0..n).map(touching).collect();

    let total = allocations(n, powers.p);
    let mut rounding = Rounding::of_products(powers, total + f64::from(4 * powers.p) + objectives.len() as f64);
    let mut coefficients = zeros(BLOCK_LENGTH.max(1 << n))?;
    let mut exponents = vec![0; 1 + n + pairs.len()];
    exponents[0] = powers.p;
    for done in 0_u64.. {
        if done.is_multiple_of(4096) {
            monitor.report(done as f64 / total);
            monitor.check_cancelled()?;
        }
        let parity = |monomials: &Vec<usize>| monomials.iter().map(|&index| exponents[index]).sum::<u32>() % 2;
        let mask: usize = monomials_on.iter().enumerate().map(|(k, monomials)| (parity(monomials) as usize) << k).sum();
        let ways = multinomial(&exponents);
        let (mut sum, mut size) = (0.0, 0.0);
        for weights in &objectives {
            let product: f64 =
                weights.iter().zip(&exponents).map(|(&weight, &exponent)| power(weight, exponent)).product();
            sum += ways * product;
            size += ways * product.abs();
        }
        coefficients[mask] += sum;
        if let Some(noise) = rounding.noise.get_mut(mask.count_ones() as usize) {
            *noise = noise.max(4.0 * noise_share(powers.p) * size);
        }
        if !next_allocation(&mut exponents) {
            break;
        }
    }
    let mut collector = TermCollector::new(StateSubset::of_all_states(powers.objectives, powers.p))?;
    collector.take(&coefficients, 0, BLOCK_LENGTH);
    Ok((collector.finish(), rounding))
}

fn multinomial(exponents: &[u32]) -> f64 {
    let mut placed = 0;
    let mut ways = 1.0;
    for &exponent in exponents.iter().filter(|&&exponent| exponent > 0) {
        placed += exponent as usize;
        ways *= binomial(placed, exponent as usize);
    }
    ways
}

/// Steps from (p, 0, …, 0) toward (0, …, 0, p), and says whether there was a step to take.
fn next_allocation(exponents: &mut [u32]) -> bool {
    let Some(first) = exponents[..exponents.len() - 1].iter().position(|&exponent| exponent > 0) else { return false };
    exponents[0] = std::mem::take(&mut exponents[first]) - 1;
    exponents[first + 1] += 1;
    true
}
