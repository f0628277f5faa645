//! Describing and changing a problem.

use super::describe::{DRAWN_NEIGHBOURS, Describe};
use super::{Change, Example, Source, answer};
use moqa_engine::problem::Bits;
use moqa_engine::problem::edit::{Cell, Edit};
use moqa_engine::problem::generate::{Family, Generator};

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
