//! How many terms an expansion can have, known from which terms the objectives have.

use crate::base::math::{binomial, power};
use crate::base::text::grouped;
use crate::base::{Error, error};
use crate::ising::{Ising, Objectives};
use crate::problem::Factors;
use crate::problem::random::Random;

/// The most qubits that one term can have.
pub fn heaviest(objectives: &Objectives, p: u32) -> usize {
    objectives.variables().min(objectives.degree() * p as usize)
}

/// The paper's bound on the number of terms besides the identity: `Σ C(n, k)` for k from 1 to 2p.
pub fn paper_bound(n: usize, p: u32) -> f64 {
    terms_up_to(n, 2 * p as usize)
}

/// The number of terms on 1 to `weight` of n qubits.
pub fn terms_up_to(n: usize, weight: usize) -> f64 {
    choices_up_to(n, weight, false) - 1.0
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
    let has_odd_terms = |h: &Ising| h.fields() == n || (!linear && objectives.is_mirrored());
    objectives.is_quadratic()
        && objectives.all().iter().any(|h| has_odd_terms(h) && (linear || h.couplings.len() == n * (n - 1) / 2))
}

pub fn most_terms(objectives: &Objectives, p: u32) -> f64 {
    let each = objectives.distinct_under_flips().into_iter().map(|(h, _)| most_in_a_power(objectives, h, p));
    dense_terms(objectives, p).min(each.sum())
}

/// The most terms in the p-th power of one objective, before symmetry cancels any.
pub(super) fn most_in_a_power(objectives: &Objectives, h: &Ising, p: u32) -> f64 {
    let by_vertices = objectives.loads().map_or(f64::INFINITY, |loads| {
        let (vertices, patterns) = (loads.weights.len(), f64::from((1 << loads.parts.qubits()) - 1));
        let touched = vertices.min(p as usize * if loads.inside.is_empty() { 1 } else { 2 });
        (0..=touched).map(|k| binomial(vertices, k) * power(patterns, k as u32)).sum()
    });
    let by_qubits = choices_up_to(h.variables(), h.degree() * p as usize, false);
    choices_up_to(h.term_count(), p as usize, false).min(by_qubits).min(by_vertices)
}

/// A cautious estimate for objectives of higher degree, which have no formula: random products of p terms that seldom
/// repeat show that there are many. It is Chao's lower bound on a number of species.
pub(super) fn likely_terms(objectives: &Objectives, p: u32) -> f64 {
    const SAMPLES: usize = 100_000;
    let Some(largest) = objectives.all().iter().max_by_key(|h| h.term_count()) else { return 0.0 };
    let mut random = Random::new(0, 0);
    let factors: Vec<Factors> = largest.terms().map(|term| term.factors).chain([Factors::default()]).collect();
    let product = |_| {
        let mut qubits: Vec<usize> = (0..p.min(8)).flat_map(|_| factors[random.below(factors.len())].each()).collect();
        qubits.sort_unstable();
        let odd = qubits.chunk_by(usize::eq).filter(|run| run.len() % 2 == 1);
        odd.fold((0, 0_u64), |(weight, hash), run| {
            (weight + 1, (hash ^ run[0] as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23))
        })
    };
    let mut products: Vec<(u32, u64)> = (0..SAMPLES).map(product).collect();
    products.sort_unstable();
    // The light terms repeat far more often, and would hide how many heavy ones there are.
    let of_one_weight = |products: &[(u32, u64)]| {
        let seen = |times: usize| products.chunk_by(|a, b| a == b).filter(|run| run.len() == times).count() as f64;
        seen(1) * (seen(1) - 1.0) / (2.0 * (seen(2) + 1.0))
    };
    0.7 * products.chunk_by(|a, b| a.0 == b.0).map(of_one_weight).sum::<f64>()
        / f64::from(1 << objectives.flip_period())
}

/// Different choices among the couplings of a forest, or among the fields, give different terms.
pub(super) fn fewest_terms(objectives: &Objectives, p: u32) -> f64 {
    let choices = |h: &Ising| {
        let mut has_parent = vec![false; h.variables()];
        h.couplings.iter().for_each(|pair| has_parent[usize::from(pair.high)] = true);
        let forest = has_parent.iter().filter(|&&has| has).count();
        let even = if objectives.is_mirrored() { p & !1 } else { p };
        let among = |items: usize, picks: u32| binomial(items, (picks as usize).min(items / 2));
        among(forest, p).max(among(h.fields(), even))
    };
    // The loads of more parts cancel most of each other's terms.
    objectives.all().iter().filter(|_| objectives.loads().is_none()).map(choices).fold(0.0, f64::max)
}

pub(super) fn too_many_terms(objectives: &Objectives, p: u32, count: Option<f64>, max_terms: u64) -> Error {
    let limit = grouped(max_terms as f64);
    let size = match count {
        Some(count) => format!("{} terms, over the limit of {limit}", grouped(count)),
        None => format!("more terms than the limit of {limit}"),
    };
    let at_most = if count.is_some() { "" } else { "at most " };
    match (1..p).take_while(|&lower| most_terms(objectives, lower) <= max_terms as f64).last() {
        Some(lower) => {
            error!(
                LimitExceeded,
                "p = {p} gives {size}; p = {lower} gives {at_most}{} terms",
                grouped(most_terms(objectives, lower))
            )
        }
        None => error!(LimitExceeded, "p = {p} gives {size}; use fewer variables or couplings"),
    }
}
