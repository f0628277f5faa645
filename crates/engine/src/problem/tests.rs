//! Loads, and edits.

use super::generate::{Family, Generator};
use super::*;
use crate::base::options::Text;

#[test]
fn an_inside_edge_counts_at_both_ends() {
    let graph = Graph { edges: vec![Pair::new(0, 1, 1.0), Pair::new(1, 2, 3.0)], ..Graph::of_numbers([1.0, 2.0, 4.0]) };
    assert_eq!(graph.loads(&Bits::read("110").unwrap()).iter().map(|load| load.value).collect::<Vec<_>>(), [4.0, 5.0]);
}

#[test]
fn moving_a_vertex_rewrites_lengths_only_in_a_geometric_graph() {
    let problem = Generator::new(Family::Partition, 2).generate().unwrap();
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
        let problem = Generator { density, ..Generator::new(Family::Partition, 5) }.generate().unwrap();
        let Body::Partition(graph) = edit::Edit::AddVariable.apply(&problem).unwrap().body else { unreachable!() };
        let points = layout::positions(&graph);
        let layout::Bounds { low, high } = layout::Bounds::of(&points[..5]);
        assert!(distance(points[5], low) <= 1.2 * distance(high, low));
        assert_eq!(graph.edges.len(), edges);
    }
}

#[test]
fn a_graph_can_be_drawn_from_one_vertex() {
    use edit::Edit::{AddEdge, AddVertexAt, ToggleEdge};
    let edits =
        [AddVertexAt([1.0, 0.0]), AddVertexAt([0.0, 1.0]), ToggleEdge(2, 0), ToggleEdge(0, 1), ToggleEdge(0, 2)];
    let problem = edits.iter().fold(Graph::of_numbers([1.0]).into(), |problem, edit| edit.apply(&problem).unwrap());
    let Body::Partition(graph) = &problem.body else { unreachable!() };
    assert_eq!((graph.vertices[2].position, &graph.edges[..]), (Some([0.0, 1.0]), &[Pair::new(0, 1, 1.0)][..]));
    let refused =
        |to: &str| AddEdge { from: "0".into(), to: to.into(), weight: "1".into() }.apply(&problem).unwrap_err();
    assert!(
        refused("1").reason().contains("joined already") && refused("3").reason().contains("use a name such as \"0\"")
    );
}
