//! Picks the cheapest algorithm by estimated time, and refuses what is past the limits.

use super::counts::{dense_terms, fewest_terms, is_dense, likely_terms, most_in_a_power, most_terms, too_many_terms};
use super::walsh::{self, StateSubset};
use super::{Method, algorithm1, sparse};
use crate::base::math::binomial;
use crate::base::text::{duration, grouped};
use crate::base::{Named, Result, limits, refuse};
use crate::ising::table::BLOCK_BITS;
use crate::ising::{Ising, Objectives};

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub method: Method,
    pub max_terms: u64,
    pub seconds: f64,
}

impl Plan {
    /// Reads only which terms the objectives have, so it can refuse before a shift is worked out.
    pub fn new(objectives: &Objectives, p: u32, wanted: Method, max_terms: u64) -> Result<Self> {
        limits::check_p(p)?;
        // Ranks are kept in 32 bits.
        let max_terms = max_terms.min(u32::MAX.into());
        let dense = dense_terms(objectives, p);
        let fits_dense = dense <= max_terms as f64;
        if !fits_dense && is_dense(objectives) {
            return Err(too_many_terms(objectives, p, Some(dense), max_terms));
        }
        let is_quadratic = objectives.is_quadratic();
        let is_likely_over =
            || most_terms(objectives, p) > max_terms as f64 && likely_terms(objectives, p) > max_terms as f64;
        if fewest_terms(objectives, p) > max_terms as f64 || (!is_quadratic && is_likely_over()) {
            return Err(too_many_terms(objectives, p, None, max_terms));
        }
        let plan = |method| Self { method, max_terms, seconds: nanoseconds(method, objectives, p) * 1e-9 };
        let table_bits = |method| {
            if method == Method::Walsh { StateSubset::smallest(objectives, p).bits() } else { objectives.variables() }
        };
        let has_table = |method| matches!(method, Method::Walsh | Method::Algorithm1);
        let table_fits = |method| !has_table(method) || table_bits(method) <= walsh::MAX_BITS;
        let is_suited = |method: Method| is_quadratic || !method.needs_quadratics();
        if wanted == Method::Auto || !is_suited(wanted) {
            let applicable = [Method::Walsh, Method::Ranked].into_iter();
            let applicable = applicable.filter(|&method| fits_dense && table_fits(method) && is_suited(method));
            let best =
                applicable.map(plan).fold(plan(Method::Sparse), |a, b| if b.seconds <= a.seconds { b } else { a });
            if !is_quadratic && best.seconds > limits::WORK_SECONDS {
                let fits = (1..p).take_while(|&p| any_degree_nanoseconds(objectives, p) * 1e-9 <= limits::WORK_SECONDS);
                let (time, fits) = (duration(best.seconds), fits.last().unwrap_or(1));
                refuse!(
                    LimitExceeded,
                    "at p = {p} the expansion would take about {time}, over the limit of ten minutes; p = {fits} would fit"
                );
            }
            return Ok(best);
        }
        let (name, forced) = (wanted.name(), plan(wanted));
        if !table_fits(wanted) {
            let (bits, most) = (table_bits(wanted), walsh::MAX_BITS);
            refuse!(
                LimitExceeded,
                "the method {name} needs a table of 2^{bits} numbers, and 2^{most} is the most that fits; use the method auto"
            );
        }
        if !fits_dense && wanted != Method::Sparse {
            let (needed, most) = (grouped(dense), grouped(max_terms as f64));
            refuse!(
                LimitExceeded,
                "at p = {p} the method {name} needs room for {needed} terms, over the limit of {most}; use the method auto"
            );
        }
        if forced.seconds > limits::WORK_SECONDS {
            let time = duration(forced.seconds);
            refuse!(
                LimitExceeded,
                "at p = {p} the method {name} would take about {time}, over the limit of ten minutes; use the method auto or a lower p"
            );
        }
        Ok(forced)
    }
}

/// Fitted in WebAssembly on one core.
fn nanoseconds(method: Method, objectives: &Objectives, p: u32) -> f64 {
    let (n, count) = (objectives.variables(), objectives.count() as f64);
    let is_mirrored = objectives.is_mirrored();
    match method {
        Method::Algorithm1 => (count + 3.0) * (4 + n * (n + 1) / 2) as f64 * algorithm1::allocations(n, p),
        Method::Walsh => {
            let bits = StateSubset::smallest(objectives, p).bits().max(BLOCK_BITS) as f64;
            libm::exp2(bits) * (count * (0.3 + 0.1 * f64::from(p.ilog2())) + 0.11 * bits)
                + objectives
                    .all()
                    .iter()
                    .map(|h| low_part_nanoseconds(h) * libm::exp2(bits - BLOCK_BITS as f64))
                    .sum::<f64>()
                + 3000.0 * count
                + 1.5 * dense_terms(objectives, p)
        }
        Method::Ranked => {
            // Unless the list is dense, its zeros must be taken out.
            let for_each_term = if is_dense(objectives) { 1.0 } else { 4.0 };
            let each = objectives.distinct().into_iter().map(|(h, _)| ranked_nanoseconds(h, p, is_mirrored));
            each.sum::<f64>() + for_each_term * dense_terms(objectives, p)
        }
        Method::Sparse | Method::Auto if objectives.is_quadratic() => {
            sparse::batches(objectives).iter().map(|batch| sparse_nanoseconds(batch[0].0, p, is_mirrored)).sum()
        }
        Method::Sparse | Method::Auto => any_degree_nanoseconds(objectives, p),
    }
}

fn low_part_nanoseconds(h: &Ising) -> f64 {
    if h.higher.is_empty() { 0.0 } else { 5000.0 + 2.0 * h.higher.len() as f64 }
}

fn any_degree_nanoseconds(objectives: &Objectives, p: u32) -> f64 {
    let each = objectives.distinct_under_flips().into_iter().flat_map(|(h, _)| {
        (1..=p).map(move |exponent| {
            let share = if exponent == p { 1.0 / f64::from(1 << objectives.flip_period()) } else { 1.0 };
            let products = most_in_a_power(objectives, h, exponent - 1) * (1 + h.term_count()) as f64;
            share * (12.0 * products + 100.0 * most_in_a_power(objectives, h, exponent))
        })
    });
    each.sum()
}

fn ranked_nanoseconds(h: &Ising, p: u32, mirrored: bool) -> f64 {
    let (n, degree, no_fields) = (h.variables(), h.degree(), h.fields() == 0);
    let sets: Vec<f64> = (0..=n.min(degree * p as usize)).map(|k| binomial(n, k)).collect();
    let mut total = if degree == 2 { 4.0 * (n * n) as f64 } else { 0.0 };
    for exponent in 1..=p as usize {
        let even_only = no_fields || (mirrored && exponent == p as usize);
        for k in (1..=n.min(degree * exponent)).filter(|k| k % 2 == 0 || !even_only) {
            // The innermost loops are about n / k long, and short ones cost more for each term.
            let raise = sets[k] * (0.25 * k as f64 + 6.0 * k as f64 / n as f64);
            total += raise * if k + 1 >= 2 * exponent || degree == 1 { 1.0 } else { 1.0 + k as f64 / 2.0 };
            if k <= degree * (exponent - 1) {
                let free = (n - k + 1) as f64;
                total += sets[k - 1] * (8.0 * k as f64 + free * (2.0 + if degree == 2 { 0.2 * n as f64 } else { 0.0 }));
            }
        }
    }
    total
}

/// Follows the expected number of terms of each weight, as if the couplings were placed at random.
fn sparse_nanoseconds(h: &Ising, p: u32, mirrored: bool) -> f64 {
    let (fields, couplings) = (h.fields() as f64, h.couplings.len() as f64);
    let n = h.variables().min(h.fields() + 2 * h.couplings.len());
    let neighbours = 2.0 * couplings / n.max(1) as f64;
    let sets: Vec<f64> = (0..=n.min(h.degree() * p as usize)).map(|k| binomial(n, k).min(1e30)).collect();
    let (mut before, mut total) = (vec![1.0], 5000.0 + 300.0 * h.variables() as f64);
    for exponent in 1..=p as usize {
        let mut next = Vec::new();
        for (k, &room) in sets.iter().enumerate().take(2 * exponent + 1) {
            let from = |step: isize| k.checked_add_signed(step).and_then(|j| before.get(j)).map_or(0.0, |&count| count);
            let (weight, free) = (k as f64, 1.0 - k.saturating_sub(1) as f64 / n.max(1) as f64);
            let (raised, moved) =
                (from(-2) * couplings * free * free + from(-1) * fields * free, from(0) * weight * neighbours);
            let distinct = (raised + moved * free) / (weight / 2.0).max(1.0).min(exponent as f64) + from(0);
            let terms = -room * libm::expm1(-distinct / room);
            next.push(terms);
            if k % 2 == 0 || !(mirrored && exponent == p as usize) {
                let lowered = from(1) * weight * fields / n.max(1) as f64 + from(2) * weight * neighbours / 4.0;
                let products = if k + 1 >= 2 * exponent {
                    1.5 * raised / exponent as f64
                } else {
                    2.0 * (raised + moved + lowered)
                };
                total += 10.0 * products + 20.0 * terms;
            }
        }
        before = next;
    }
    total
}
