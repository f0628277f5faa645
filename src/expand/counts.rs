//! How many terms an expansion can have, known from which terms the objectives have.

use crate::base::math::binomial;
use crate::base::text::grouped;
use crate::base::{Refusal, refusal};
use crate::formulate::{Objectives, Quadratic};

pub(super) fn degree(objective: &Quadratic) -> usize {
    if objective.couplings.is_empty() { usize::from(objective.fields() > 0) } else { 2 }
}

/// The most qubits that one term can have.
pub fn heaviest(objectives: &Objectives, p: u32) -> usize {
    let degree = objectives.all().iter().map(degree).max().unwrap_or(0);
    objectives.variables().min(degree * p as usize)
}

/// The paper's bound on the number of terms besides the identity: `Σ C(n, k)` for k from 1 to 2p.
pub fn paper_bound(n: usize, p: u32) -> f64 {
    choices_up_to(n, 2 * p as usize, false) - 1.0
}

/// The number of terms of objectives that have every coupling.
pub fn dense_terms(objectives: &Objectives, p: u32) -> f64 {
    choices_up_to(objectives.variables(), heaviest(objectives, p), objectives.is_mirrored())
}

fn choices_up_to(n: usize, most: usize, even_only: bool) -> f64 {
    let (mut choices, mut total) = (1.0, 1.0);
    for k in 1..=most.min(n) {
        choices = (choices * (n - k + 1) as f64 / k as f64).round();
        total += if even_only && k % 2 == 1 { 0.0 } else { choices };
    }
    total
}

/// Whether some objective has every term of the highest degree, so the count is known beforehand.
pub(super) fn is_dense(objectives: &Objectives) -> bool {
    let n = objectives.variables();
    let linear = objectives.all().iter().all(|h| h.couplings.is_empty());
    let has_odd_terms = |h: &Quadratic| h.fields() == n || (!linear && objectives.is_mirrored());
    objectives.all().iter().any(|h| has_odd_terms(h) && (linear || h.couplings.len() == n * (n - 1) / 2))
}

pub fn most_terms(objectives: &Objectives, p: u32) -> f64 {
    let products = |h: &Quadratic| choices_up_to(h.fields() + h.couplings.len(), p as usize, false);
    dense_terms(objectives, p).min(objectives.distinct().iter().map(|(h, _)| products(h)).sum())
}

/// Different choices among the couplings of a forest, or among the fields, give different terms.
pub(super) fn fewest_terms(objectives: &Objectives, p: u32) -> f64 {
    let choices = |h: &Quadratic| {
        let mut has_parent = vec![false; h.variables()];
        h.couplings.iter().for_each(|pair| has_parent[usize::from(pair.high)] = true);
        let forest = has_parent.iter().filter(|&&has| has).count();
        let even = if objectives.is_mirrored() { p & !1 } else { p };
        let among = |items: usize, picks: u32| binomial(items, (picks as usize).min(items / 2));
        among(forest, p).max(among(h.fields(), even))
    };
    objectives.all().iter().map(choices).fold(0.0, f64::max)
}

pub(super) fn too_many_terms(objectives: &Objectives, p: u32, count: Option<f64>, max_terms: u64) -> Refusal {
    let limit = grouped(max_terms as f64);
    let size = match count {
        Some(count) => format!("{} terms, over the limit of {limit}", grouped(count)),
        None => format!("more terms than the limit of {limit}"),
    };
    let at_most = if count.is_some() { "" } else { "at most " };
    match (1..p).take_while(|&lower| most_terms(objectives, lower) <= max_terms as f64).last() {
        Some(lower) => refusal!(
            "p = {p} gives {size}; p = {lower} gives {at_most}{} terms",
            grouped(most_terms(objectives, lower))
        ),
        None => refusal!("p = {p} gives {size}; use fewer variables or couplings"),
    }
}
