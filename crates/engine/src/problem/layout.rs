//! Positions for vertices that have none.

use super::Graph;
use super::graph::distance;
use crate::base::math::{largest, smallest};
use std::collections::VecDeque;

/// The number of vertex pairs that a layout may visit.
const WORK: usize = 30_000_000;
/// Each vertex keeps its distance to the pivots. A small graph's vertices are all pivots; all have so many distances.
const DISTANCES: usize = 1 << 20;

/// Given positions stay. The others minimise stress: neighbours sit about one unit apart.
pub fn positions(graph: &Graph) -> Vec<[f64; 2]> {
    let n = graph.vertices.len();
    let given: Vec<[f64; 2]> = graph.vertices.iter().filter_map(|vertex| vertex.position).collect();
    if given.len() == n {
        return given;
    }
    let centre = given.first().copied().unwrap_or_default();
    let spread = given.iter().map(|&point| distance(point, centre)).fold(0.0, f64::max);
    let unit = if spread > 0.0 { spread / 2.0 } else { 1.0 };
    let on_circle = |k: usize| {
        let (sin, cos) = libm::sincos(std::f64::consts::TAU * k as f64 / n as f64);
        [centre[0] + 2.0 * unit * sin, centre[1] + 2.0 * unit * cos]
    };
    let mut points: Vec<_> = (0..n).map(|k| graph.vertices[k].position.unwrap_or_else(|| on_circle(k))).collect();
    let pivots: Vec<usize> = (0..n).step_by((n * n).div_ceil(DISTANCES)).collect();
    // Path lengths say nothing about a graph without edges, or about a dense one.
    if graph.edges.is_empty() || 3 * graph.edges.len() > n * n || graph.edges.len() > 20 * WORK / pivots.len() {
        return points;
    }
    let hops = hop_counts(graph, &pivots);
    for _ in 0..(WORK / (n * pivots.len())).clamp(8, 300) {
        for i in (0..n).filter(|&i| graph.vertices[i].position.is_none()) {
            points[i] = relaxed(i, &points, &hops[i], unit);
        }
    }
    points
}

/// A rectangle, by its lowest and its highest coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub low: [f64; 2],
    pub high: [f64; 2],
}

impl Bounds {
    pub fn of(points: &[[f64; 2]]) -> Self {
        let along = [0, 1].map(|axis| points.iter().map(|point| point[axis]).collect::<Vec<_>>());
        Self {
            low: along.each_ref().map(|values| smallest(values)),
            high: along.each_ref().map(|values| largest(values)),
        }
    }

    pub fn around([x, y]: [f64; 2], half_width: f64, half_height: f64) -> Self {
        Self { low: [x - half_width, y - half_height], high: [x + half_width, y + half_height] }
    }

    pub fn sides(self) -> [f64; 2] {
        [0, 1].map(|axis| self.high[axis] - self.low[axis])
    }

    pub fn centre(self) -> [f64; 2] {
        [0, 1].map(|axis| (self.low[axis] + self.high[axis]) / 2.0)
    }

    pub fn overlaps(self, other: Self) -> bool {
        (0..2).all(|axis| self.low[axis] < other.high[axis] && other.low[axis] < self.high[axis])
    }
}

/// The place within the drawing that is furthest from every point.
pub fn free_spot(points: &[[f64; 2]]) -> [f64; 2] {
    let Bounds { low: [left, bottom], high: [right, top] } = Bounds::of(points);
    let shortest_side =
        if (right - left).max(top - bottom) > 0.0 { (right - left).max(top - bottom) / 2.0 } else { 1.0 };
    let [width, height] = [right - left, top - bottom].map(|side| side.max(shortest_side));
    let spots = (0..81).map(|k| [left + width * f64::from(k % 9) / 8.0, bottom + height * f64::from(k / 9) / 8.0]);
    let clearance = |spot: [f64; 2]| points.iter().map(|&point| distance(point, spot)).fold(f64::INFINITY, f64::min);
    spots.reduce(|a, b| if clearance(b) > clearance(a) { b } else { a }).unwrap_or_default()
}

/// One step of stress majorisation: the weighted mean of where each other vertex wants this one.
fn relaxed(vertex: usize, points: &[[f64; 2]], hops: &[(u16, u16)], unit: f64) -> [f64; 2] {
    let here = points[vertex];
    let (mut sum, mut total) = ([0.0; 2], 0.0);
    for &(other, hops) in hops {
        if usize::from(other) != vertex {
            let there = points[usize::from(other)];
            let wanted = unit * f64::from(hops);
            let weight = 1.0 / f64::from(hops).powi(2);
            let stretch = wanted / distance(here, there).max(1e-9 * unit);
            sum = [0, 1].map(|axis| sum[axis] + weight * (there[axis] + stretch * (here[axis] - there[axis])));
            total += weight;
        }
    }
    if total > 0.0 { sum.map(|coordinate| coordinate / total) } else { here }
}

/// For each vertex, the length of the shortest path to each pivot, and to its other neighbours. Separate components count
/// as one hop further apart than anything within one.
fn hop_counts(graph: &Graph, pivots: &[usize]) -> Vec<Vec<(u16, u16)>> {
    let n = graph.vertices.len();
    let mut neighbours = vec![Vec::new(); n];
    for (i, j) in graph.edges.iter().map(|edge| edge.ends()) {
        neighbours[i].push(j);
        neighbours[j].push(i);
    }
    let (mut all, mut furthest) = (vec![Vec::new(); n], 1);
    for &pivot in pivots {
        let (mut hops, mut queue) = (vec![u16::MAX; n], VecDeque::from([pivot]));
        hops[pivot] = 0;
        while let Some(vertex) = queue.pop_front() {
            furthest = furthest.max(hops[vertex]);
            for &next in &neighbours[vertex] {
                if hops[next] == u16::MAX {
                    hops[next] = hops[vertex] + 1;
                    queue.push_back(next);
                }
            }
        }
        all.iter_mut().zip(hops).for_each(|(known, hops)| known.push((pivot as u16, hops)));
    }
    for (known, near) in all.iter_mut().zip(neighbours) {
        known.iter_mut().for_each(|(_, hops)| *hops = (*hops).min(furthest + 1));
        known.extend(
            near.into_iter().filter(|other| pivots.binary_search(other).is_err()).map(|other| (other as u16, 1)),
        );
    }
    all
}
