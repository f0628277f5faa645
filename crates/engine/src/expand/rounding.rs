//! What doubles cost an expansion: range, noise in place of zeros, and a bound on every energy.

use super::Terms;
use super::terms::Removed;
use crate::base::math::{Magnitudes, ROUNDOFF, binomial, min_abs, power};
use crate::base::{Error, Result, error, limits, refuse};
use crate::ising::{Ising, SumOfPowers};

/// Smaller coefficients would lose digits to underflow.
const SMALLEST: f64 = 1e-280;

/// An algorithm's account of its own rounding.
pub struct Rounding {
    /// For each weight, the size below which a coefficient cannot be told from zero.
    pub noise: Vec<f64>,
    /// The smallest |coefficient| of the heaviest weight, if it was seen in passing. It saves a pass over most terms.
    pub least_heaviest: Option<f64>,
    /// A bound on the error that the arithmetic adds to any one energy.
    pub error: f64,
    /// A bound on `Σ_m |h_m + c|^p` over all states.
    pub peak: f64,
    /// A bound on the sum of the |coefficients|.
    pub total: f64,
}

impl Rounding {
    /// The bound for an algorithm that multiplies terms out, and rounds each product at most `operations` times.
    pub fn of_products(powers: SumOfPowers, operations: f64) -> Self {
        let peak = peak_bound(powers, powers.p);
        let heaviest = super::counts::heaviest(powers.objectives, powers.p);
        Self {
            noise: vec![0.0; heaviest + 1],
            least_heaviest: None,
            error: operations * ROUNDOFF * peak,
            peak,
            total: peak,
        }
    }

    /// The bound for an algorithm that multiplies by one objective p times over.
    pub fn of_repeated_products(powers: SumOfPowers) -> Self {
        let monomials = powers.objectives.all().iter().map(|h| 3 + h.term_count());
        let (most, all) = monomials.fold((0, 0), |(most, all), count| (count.max(most), all + count));
        Self::of_products(powers, f64::from(powers.p - 1) * most as f64 + all as f64)
    }

    /// Adds the noise of the last multiplication, of `objective + shift` by a power whose largest
    /// |coefficients| by weight are `largest`.
    pub fn add_noise(&mut self, powers: SumOfPowers, objective: &Ising, copies: f64, largest: &[f64]) {
        let fields = Magnitudes::of(&objective.linear);
        let couplings = Magnitudes::of(&objective.couplings.iter().map(|pair| pair.weight).collect::<Vec<_>>());
        let some = |part: Magnitudes, count: f64| part.total.min(count * part.most);
        for (k, noise) in self.noise.iter_mut().enumerate() {
            let source =
                |step: isize| k.checked_add_signed(step).and_then(|j| largest.get(j)).map_or(0.0, |&most| most);
            let summands = some(couplings, binomial(k, 2)) * source(-2)
                + some(fields, k as f64) * source(-1)
                + ((objective.constant + powers.shift).abs() + some(couplings, (k * objective.variables()) as f64))
                    * source(0)
                + fields.total * source(1)
                + couplings.total * source(2);
            *noise += copies * noise_share(powers.p) * summands;
        }
    }

    /// Returns the terms that stand out from their noise, and the bound on their energies.
    pub fn remove_noise(self, powers: SumOfPowers, mut terms: Terms) -> Result<(Terms, f64)> {
        let mut removed = Removed::default();
        let seen = |weight: usize| self.least_heaviest.filter(|_| weight + 1 == self.noise.len());
        let least = |(weight, block)| seen(weight).unwrap_or_else(|| min_abs(block));
        let least: Vec<f64> = terms.by_weight().enumerate().map(least).collect();
        for (weight, (&least, &noise)) in least.iter().zip(&self.noise).enumerate() {
            if least <= noise {
                terms.remove_below(weight, noise, &mut removed);
            }
        }
        // The objectives were rounded too, when they were derived from the problem.
        let largest_size = powers.objectives.all().iter().map(Ising::size).fold(0.0, f64::max);
        let input = power_error(powers, 4.0 * ROUNDOFF * (largest_size + powers.shift.abs()), self.peak);
        // Normalising rounds each coefficient once more.
        let bound = self.error + input + removed.total + 2.0 * ROUNDOFF * self.total;
        if !bound.is_finite() {
            return Err(overflow(powers));
        }
        Ok((terms, bound))
    }
}

/// The usual rounding error of a coefficient, as a share of the size of what was summed for it.
pub fn noise_share(p: u32) -> f64 {
    2.0 * ROUNDOFF * f64::from(p.min(16))
}

/// How far a sum of p-th powers of size `sum` moves when each base moves by `base_error`.
pub fn power_error(powers: SumOfPowers, base_error: f64, sum: f64) -> f64 {
    let p = f64::from(powers.p);
    p * base_error * libm::pow(powers.objectives.count() as f64, 1.0 / p) * libm::pow(sum, 1.0 - 1.0 / p)
}

pub fn peak_bound(powers: SumOfPowers, p: u32) -> f64 {
    powers.objectives.all().iter().map(|objective| power(powers.span(objective), p)).sum()
}

/// Refuses what is certain to leave the range of a double, before any work is done.
pub fn check_range(powers: SumOfPowers) -> Result<()> {
    let mean_square =
        |h: &Ising| h.weights().chain([h.constant + powers.shift]).map(|weight| weight * weight).sum::<f64>();
    let typical = powers.objectives.all().iter().map(mean_square).fold(0.0, f64::max).sqrt();
    if power(typical, powers.p).is_infinite() {
        return Err(overflow(powers));
    }
    if power(typical, powers.p) < SMALLEST && peak_bound(powers, 1) > 0.0 {
        let fits = (1..powers.p).take_while(|&p| power(typical, p) >= SMALLEST).last();
        let lower = fits.map(|p| format!(", or use p = {p} or lower")).unwrap_or_default();
        refuse!(
            LimitExceeded,
            "at p = {} the coefficients would underflow a double; multiply all weights by a common factor{lower}",
            powers.p
        );
    }
    Ok(())
}

fn overflow(powers: SumOfPowers) -> Error {
    let (mut fits, mut fails) = (1, powers.p.min(limits::P));
    while fails > fits + 1 {
        let middle = (fits + fails) / 2;
        if peak_bound(powers, middle) < 1e300 { fits = middle } else { fails = middle }
    }
    error!(
        LimitExceeded,
        "at p = {} the coefficients would overflow a double; use p = {fits} or lower, or divide all weights by a common factor",
        powers.p
    )
}
