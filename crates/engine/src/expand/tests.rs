//! Every method against the others, and against `h_(p)` on every state.

use super::*;
use crate::base::math::power;
use crate::base::{Named, limits};
use crate::formulations::moqa::shift;
use crate::ising::{Objectives, Shift, SumOfPowers, samples};
use crate::problem::generate::{Family, Generator};
use crate::problem::samples::{of_higher_degree, seeded, states};
use crate::problem::{Bits, Body, Domain, Function, Model, Problem, Product};
use proptest::prelude::*;
use std::collections::BTreeMap;

const METHODS: [Method; 4] = [Method::Algorithm1, Method::Walsh, Method::Ranked, Method::Sparse];

fn run(objectives: &Objectives, p: u32, method: Method) -> Result<Expansion> {
    let powers = SumOfPowers::new(objectives, &Shift::non_negative(shift::spectral(objectives, Monitor::NONE)), p);
    expand(powers, &Plan::new(objectives, p, method, limits::TERMS)?, Monitor::NONE)
}

fn listed(terms: &Terms) -> Vec<(Vec<u16>, f64)> {
    let mut list = Vec::new();
    terms.visit(0..terms.count(), |qubits, coefficient| list.push((qubits.to_vec(), coefficient)));
    list
}

fn assert_close(expansion: &Expansion, reference: &Expansion) {
    let (ours, theirs) = (listed(&expansion.terms), listed(&reference.terms));
    let largest = theirs.iter().map(|term| term.1.abs()).fold(0.0, f64::max);
    let mut differences: BTreeMap<_, _> = theirs.into_iter().collect();
    for (qubits, coefficient) in ours {
        *differences.entry(qubits).or_default() -= coefficient;
    }
    for (qubits, difference) in differences {
        assert!(
            difference.abs() <= 1e-12 * largest,
            "{} is off by {difference} at {qubits:?}",
            expansion.method.name()
        );
    }
}

fn assert_energies(objectives: &Objectives, p: u32, method: Method, states: impl Iterator<Item = u32>) {
    let (expansion, shift) = (run(objectives, p, method).unwrap(), shift::spectral(objectives, Monitor::NONE));
    let terms = listed(&expansion.terms);
    let size: f64 = terms.iter().map(|term| term.1.abs()).sum();
    for bits in states.map(|index| Bits::from_index(index, objectives.variables())) {
        let mut energy = crate::base::math::CompensatedSum::default();
        terms.iter().for_each(|(qubits, c)| energy.add(qubits.iter().fold(*c, |c, &k| c * bits.spin(k.into()))));
        let plain: f64 = objectives.values(&bits).iter().map(|value| power(value + shift, p)).sum();
        assert!((energy.value() - plain).abs() <= expansion.rounding_bound, "{}", method.name());
        assert!((energy.value() - plain).abs() <= 1e-11 * size);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn methods_agree_with_algorithm_1(objectives in samples::objectives(1..=6), p in 1..=4_u32) {
        let reference = run(&objectives, p, Method::Algorithm1)?;
        for method in [Method::Auto, Method::Walsh, Method::Ranked, Method::Sparse] {
            assert_close(&run(&objectives, p, method)?, &reference);
        }
    }

    #[test]
    fn terms_sum_to_the_power_sum_within_their_bound(objectives in samples::objectives(1..=8), p in 1..=12_u32) {
        for method in &METHODS[1..] {
            assert_energies(&objectives, p, *method, 0..1 << objectives.variables());
        }
    }

    #[test]
    fn terms_of_any_degree_give_the_stated_functions_powers(problem in of_higher_degree(2..=9), p in 1..=4_u32) {
        let problem: Problem = match problem.body {
            Body::Model(model) => Model { constraints: None, ..model }.into(),
            Body::Partition(graph) => graph.into(),
        };
        let objectives = Objectives::of(&problem, 0.0);
        let shift = shift::spectral(&objectives, Monitor::NONE);
        for method in [Method::Walsh, Method::Sparse] {
            let Expansion { terms, rounding_bound, .. } = run(&objectives, p, method)?;
            let (identity, energies) = (terms.identity().unwrap_or(0.0), walsh::energies(&terms)?);
            for (bits, energy) in states(problem.variables()).zip(energies) {
                let values: Vec<f64> = match &problem.body {
                    Body::Partition(graph) => graph.loads(&bits).iter().map(|load| load.value).collect(),
                    Body::Model(model) => model.objectives.iter().map(|f| model.sense.sign() * f.value(model.domain, &bits)).collect(),
                };
                let plain: f64 = values.iter().map(|value| power(value + shift, p)).sum();
                prop_assert!((identity + energy - plain).abs() <= rounding_bound + 1e-14 * (identity.abs() + plain.abs()));
            }
        }
    }

    /// These sizes lie on both sides of where a spin is held, and of where one is tied.
    #[test]
    fn a_sample_of_the_states_gives_every_term(objectives in samples::objectives(10..=15), p in 1..=3_u32) {
        assert_close(&run(&objectives, p, Method::Walsh)?, &run(&objectives, p, if objectives.is_quadratic() { Method::Ranked } else { Method::Sparse })?);
        assert_energies(&objectives, p, Method::Walsh, (0..1 << objectives.variables()).step_by(997));
    }

    #[test]
    fn terms_are_ordered_and_possible(objectives in samples::objectives(1..=12), p in 1..=3_u32) {
        for method in &METHODS[1..] {
            let terms = listed(&run(&objectives, p, *method)?.terms);
            let keys: Vec<(usize, u32)> = terms.iter().map(|t| (t.0.len(), t.0.iter().map(|q| 1 << q).sum())).collect();
            prop_assert!(keys.is_sorted_by(|a, b| a < b));
            prop_assert!(keys.iter().all(|key| key.0 <= objectives.degree() * p as usize && (key.0 % 2 == 0 || !objectives.is_mirrored())));
            prop_assert!(terms.iter().all(|term| term.1 != 0.0));
        }
    }

    #[test]
    fn a_threshold_moves_no_energy_past_its_bound(objectives in samples::objectives(2..=8), threshold in 0.0..1.0) {
        let full = run(&objectives, 3, Method::Auto)?.terms;
        let mut kept = full.clone();
        let removed = kept.apply_threshold(threshold);
        prop_assert_eq!((kept.count() + removed.count, kept.identity()), (full.count(), full.identity()));
        for (before, after) in walsh::energies(&full)?.iter().zip(walsh::energies(&kept)?) {
            prop_assert!((before - after).abs() <= removed.total + 1e-12 * full.largest());
        }
    }
}

#[test]
fn fast_methods_agree_at_larger_sizes() {
    for (kind, n, p, density) in [
        (Family::Random, 17, 4, 1.0),
        (Family::Random, 18, 2, 1.0),
        (Family::Partition, 17, 4, 1.0),
        (Family::Partition, 18, 3, 1.0),
        (Family::Partition, 20, 2, 1.0),
        (Family::Constrained, 22, 2, 1.0),
        (Family::Numbers, 30, 4, 1.0),
        (Family::Constrained, 33, 2, 0.3),
        (Family::Partition, 140, 2, 0.01),
    ] {
        let objectives = Objectives::of(&Generator { density, ..Generator::new(kind, n) }.generate().unwrap(), 3.0);
        let ranked = run(&objectives, p, Method::Ranked).unwrap();
        assert_close(&run(&objectives, p, Method::Sparse).unwrap(), &ranked);
        if n <= 22 {
            assert_close(&run(&objectives, p, Method::Walsh).unwrap(), &ranked);
        }
    }
}

#[test]
fn long_sparse_lists_that_partly_overlap_merge_in_order() {
    for seed in 0..4 {
        let generator = Generator { objectives: 3, density: 0.12, seed, ..Generator::new(Family::Random, 22) };
        let objectives = Objectives::of(&generator.generate().unwrap(), 0.0);
        let [sparse, ranked] = [Method::Sparse, Method::Ranked].map(|method| run(&objectives, 3, method).unwrap());
        let masks = |expansion: &Expansion| listed(&expansion.terms).into_iter().map(|term| term.0);
        assert!(masks(&sparse).eq(masks(&ranked)));
        assert_close(&sparse, &ranked);
    }
}

#[test]
fn heaviest_terms_that_cancel_between_objectives_are_left_out() {
    let one = Objectives::of(&Generator::new(Family::Random, 13).generate().unwrap(), 0.0).all()[0].clone();
    let mut other = one.clone();
    other.couplings.iter_mut().for_each(|pair| pair.weight = -pair.weight);
    let objectives = Objectives::new(vec![one, other]);
    for method in &METHODS[1..] {
        let terms = listed(&run(&objectives, 3, *method).unwrap().terms);
        assert_eq!(terms.last().map(|term| term.0.len()), Some(5), "{}", method.name());
    }
}

#[test]
fn refusals_say_what_would_fit() {
    let dense = Objectives::of(&Generator::new(Family::Random, 64).generate().unwrap(), 0.0);
    let message = |objectives, p, method| run(objectives, p, method).unwrap_err().to_string();
    assert!(message(&dense, 3, Method::Auto).ends_with("p = 2 gives 679,121 terms"));
    assert!(message(&dense, 2, Method::Walsh).contains("a table of 2^63"));
    let small = Objectives::of(&Generator::new(Family::Random, 12).generate().unwrap(), 0.0);
    assert!(message(&small, 9, Method::Algorithm1).contains("over the limit of ten minutes"));
    assert!(message(&small, 400, Method::Auto).contains("overflow a double"));
}

/// Cubic terms on qubits that lie `stride` apart.
fn cubic(n: usize, stride: usize) -> Objectives {
    let triples = (0..n).flat_map(|i| (0..i).flat_map(move |j| (0..j).map(move |k| [i, j, k])));
    let products =
        triples.zip(1..).map(|(qubits, k)| Product::new(qubits.map(|k| k * stride), libm::sin(f64::from(k))));
    Objectives::of(&Model::minmax(Domain::Spin, n * stride, vec![Function::default().plus(products)]).into(), 0.0)
}

#[test]
fn long_products_give_the_same_terms_on_any_qubits() {
    let narrow = listed(&run(&cubic(7, 1), 3, Method::Sparse).unwrap().terms);
    for stride in [15, 200] {
        let spread = narrow.iter().map(|(qubits, c)| (qubits.iter().map(|k| k * stride).collect(), *c));
        assert!(spread.eq(listed(&run(&cubic(7, stride.into()), 3, Method::Auto).unwrap().terms)));
    }
}

#[test]
fn too_many_terms_of_higher_degree_are_refused_by_the_plan() {
    let plan = |n, p| Plan::new(&cubic(n, 1), p, Method::Auto, limits::TERMS).map_err(|error| error.to_string());
    assert!(plan(64, 2).unwrap_err().ends_with("p = 1 gives at most 41,665 terms"));
    assert!(plan(50, 2).is_ok() && plan(40, 3).is_err());
}
