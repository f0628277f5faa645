//! The page's jobs, against plain enumeration.

use super::columns::Order;
use super::describe::{DRAWN_NEIGHBOURS, Describe};
use super::landscape::DrawLandscape;
use super::plane::DrawPlane;
use super::*;
use crate::base::math::{largest, p_norm};
use crate::engine::Instance;
use crate::formats::packed::Packed;
use crate::formulate::MoqaParameters;
use crate::problem::Bits;
use crate::problem::edit::{Cell, Edit};
use crate::problem::generate::{Family, Generator};
use crate::problem::samples::{problems, seeded};
use crate::search::{StateOrder, lowest_states};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn a_dot_settles_its_objectives_and_none_lies_inside_either_level_set(problem in problems(1..=8), p in 1..=6_u32) {
        let source = Source::Packed(Packed::new(&problem)?, Default::default());
        let (plane, instance) = (answer(&DrawPlane::of(Request::new(source, MoqaParameters::plain(p)))), Instance::new(problem).form(None, Monitor::NONE)?);
        let objectives = &instance.objectives;
        let (best, moqa) = (objectives.values(&plane.best[0].bits), objectives.values(&plane.moqa[0].bits));
        let tolerance = 100.0 * objectives.root_tolerance(plane.shift);
        prop_assert!(!plane.dots.is_empty() && plane.is_complete);
        for dot in plane.dots.iter().chain(&plane.best).chain(&plane.moqa) {
            let values = objectives.values(&dot.bits);
            prop_assert!((plane.x[0]..plane.x[1]).contains(&dot.at[0]) && (plane.y[0]..plane.y[1]).contains(&dot.at[1]));
            prop_assert_eq!(dot.is_infeasible, instance.problem.model().is_some_and(|model| !model.violated(&dot.bits).is_empty()));
            prop_assert!(largest(&values) >= largest(&best) - tolerance);
            prop_assert!(p_norm(&values, plane.shift, p) >= p_norm(&moqa, plane.shift, p) - tolerance);
            if let Some(settled) = plane.axes.objectives(plane.sense, dot.at) {
                prop_assert_eq!(settled.len(), values.len());
                prop_assert!(settled.iter().zip(&values).all(|(a, b)| (a - b).abs() <= tolerance));
            }
        }
    }

    #[test]
    fn the_lowest_order_rises_from_the_optimum_and_always_holds_moqas_minimum(problem in problems(1..=9), p in 1..=4_u32) {
        let source = Source::Packed(Packed::new(&problem)?, Default::default());
        let landscape = answer(&DrawLandscape { of: Request::new(source, MoqaParameters::plain(p)), all_powers: false, order: Order::Lowest, window: None });
        let (n, instance) = (problem.variables(), Instance::new(problem).form(None, Monitor::NONE)?);
        let objectives = &instance.objectives;
        let distinct = (0..1 << n).map(|index| Bits::from_index(index, n)).filter(|bits| objectives.canonical(bits) == *bits);
        let mut plain: Vec<f64> = distinct.map(|bits| largest(&objectives.values(&bits))).collect();
        plain.sort_by(f64::total_cmp);
        prop_assert_eq!(landscape.ranked as usize, plain.len().min(40));
        for (column, value) in landscape.columns.iter().zip(plain).take(landscape.ranked as usize) {
            prop_assert!((column.largest[0] - landscape.shift - value).abs() <= 10.0 * objectives.root_tolerance(landscape.shift));
        }
        prop_assert_eq!(landscape.optimum.map(|mark| mark.position), Some(0));
        prop_assert!(landscape.roots[0].minimum.is_some());
    }
}

#[test]
fn the_lowest_states_by_mean_are_those_of_a_full_sort() {
    let instance =
        Instance::new(Generator::new(Family::Random, 14).generate().unwrap()).form(None, Monitor::NONE).unwrap();
    let objectives = &instance.objectives;
    let sum = |bits: &Bits| objectives.values(bits).iter().sum::<f64>();
    let mut all: Vec<Bits> = (0..1 << 14).map(|index| Bits::from_index(index, 14)).collect();
    all.sort_by(|a, b| sum(a).total_cmp(&sum(b)));
    assert_eq!(lowest_states(objectives, StateOrder::ByMean, Monitor::NONE), all[..4096]);
}

#[test]
fn a_large_geometric_graph_is_drawn_by_its_nearest_neighbours() {
    let graph = answer(&Describe(Source::Generated(Generator::new(Family::Partition, 200)))).graph.unwrap();
    let degree = |k: usize| graph.edges.iter().filter(|edge| edge.ends().0 == k || edge.ends().1 == k).count();
    assert!(graph.edge_count == 19_900 && graph.edges.len() <= 200 * DRAWN_NEIGHBOURS);
    assert!((0..200).all(|k| degree(k) >= DRAWN_NEIGHBOURS));
}

#[test]
fn an_edited_example_loses_its_title_and_ones_own_title_stays() {
    let changed = |source: Source, edit: Edit| {
        Source::Packed(answer(&Change { source, edit, bits: None }).problem, Default::default())
    };
    let example = Source::Example(Example::Triangle, Default::default());
    assert_eq!(changed(example.clone(), Edit::AddVariable).problem().unwrap().name, None);
    let titled = changed(example, Edit::Type(Cell::Title, "Mine".into()));
    assert_eq!(changed(titled, Edit::AddVariable).problem().unwrap().name.as_deref(), Some("Mine"));
}

#[test]
fn the_readers_values_survive_a_change_of_range() {
    let (mut source, mut bits) =
        (Source::Example(Example::Knapsack, Default::default()), Some(Bits::from_index(0b100101, 6)));
    for (cell, bound, values) in [(Cell::Highest(0), "9", [1.0, 0.0, 1.0]), (Cell::Lowest(1), "2", [1.0, 2.0, 1.0])] {
        let changed = answer(&Change { source, edit: Edit::Type(cell, bound.into()), bits });
        (source, bits) = (Source::Packed(changed.problem, Default::default()), changed.bits);
        let found: Vec<f64> =
            source.problem().unwrap().values(bits.as_ref().unwrap()).iter().map(|named| named.1).collect();
        assert_eq!(found, [values, [0.0, 0.0, 1.0]].concat());
    }
}
