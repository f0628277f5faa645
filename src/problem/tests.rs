//! The objectives against the problem as its author states it.

use super::generate::{Family, Recipe};
use super::samples::{self, seeded};
use super::*;
use crate::base::Progress;
use crate::base::options::Text;
use proptest::prelude::*;

fn stated_values(problem: &Problem, bits: &Bits, penalty: f64) -> Vec<f64> {
    let model = match &problem.body {
        Body::Partition(graph) => return graph.loads(bits).to_vec(),
        Body::Model(model) => model,
    };
    let mut values: Vec<f64> =
        model.objectives.iter().map(|f| model.sense.sign() * f.value(model.domain, bits)).collect();
    for constraint in model.constraints() {
        let surplus = constraint.function.value(model.domain, bits) - constraint.bound;
        let objective = values[0];
        values.extend(constraint.relation.excess_signs().iter().map(|sign| objective + penalty * sign * surplus));
    }
    values
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn objectives_are_the_stated_functions(problem in samples::problems(1..=7)) {
        let (n, objectives) = (problem.variables(), Objectives::of(&problem, 3.0));
        for bits in (0..1 << n).map(|index| Bits::from_index(index, n)) {
            for (ours, stated) in objectives.values(&bits).iter().zip(stated_values(&problem, &bits, 3.0)) {
                prop_assert!((ours - stated).abs() <= objectives.tolerance());
            }
        }
    }

    #[test]
    fn shifts_lift_every_objective_and_tight_is_never_larger(objectives in samples::objectives(1..=8)) {
        let n = objectives.variables();
        let lowest = (0..1 << n).flat_map(|index| objectives.values(&Bits::from_index(index, n))).fold(f64::INFINITY, f64::min);
        let (spectral, tight) = (shift::spectral(&objectives, Progress::SILENT), shift::tight(&objectives, Progress::SILENT));
        prop_assert!(tight <= spectral && lowest + tight >= -objectives.tolerance());
    }
}

#[test]
fn an_inside_edge_counts_at_both_ends() {
    let graph = Graph { edges: vec![Pair::new(0, 1, 1.0), Pair::new(1, 2, 3.0)], ..Graph::of_numbers([1.0, 2.0, 4.0]) };
    assert_eq!(graph.loads(&Bits::read("110").unwrap()), [4.0, 5.0]);
}

#[test]
fn moving_a_vertex_rewrites_lengths_only_in_a_geometric_graph() {
    let problem = Recipe::new(Family::Partition, 2).generate().unwrap();
    let weight_after = |edits: &[edit::Edit]| {
        let edited = edits.iter().fold(problem.clone(), |problem, edit| edit.apply(&problem).unwrap());
        let Body::Partition(graph) = edited.body else { unreachable!() };
        graph.edges[0].weight
    };
    let (first, second) = (edit::Edit::Move(0, [0.0, 0.0]), edit::Edit::Move(1, [3.0, 4.0]));
    assert_eq!(weight_after(&[first, second.clone()]), 5.0);
    assert_eq!(weight_after(&[edit::Edit::Geometric(false), second]), weight_after(&[]));
}

#[test]
fn a_new_vertex_lands_inside_the_drawing_and_keeps_only_a_complete_graph_complete() {
    for (density, edges) in [(1.0, 15), (0.5, 5)] {
        let problem = Recipe { density, ..Recipe::new(Family::Partition, 5) }.generate().unwrap();
        let Body::Partition(graph) = edit::Edit::AddVariable.apply(&problem).unwrap().body else { unreachable!() };
        let points = layout::positions(&graph);
        let [left, bottom, right, top] = layout::bounds(&points[..5]);
        assert!(distance(points[5], [left, bottom]) <= 1.2 * distance([right, top], [left, bottom]));
        assert_eq!(graph.edges.len(), edges);
    }
}
