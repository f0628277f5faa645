//! Positions for vertices that have none.

use super::Graph;
use super::graph::distance;
use crate::base::math::{largest, smallest};
use std::collections::VecDeque;

/// The number of vertex pairs that a layout may visit.
const WORK: usize = 30_000_000;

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
    // Hops say nothing about a graph that has no edges, or nearly all.
    if graph.edges.is_empty() || 3 * graph.edges.len() > n * n || graph.edges.len() * n > 20 * WORK {
        return points;
    }
    let hops = hop_counts(graph);
    for _ in 0..(WORK / (n * n)).clamp(8, 300) {
        for i in (0..n).filter(|&i| graph.vertices[i].position.is_none()) {
            points[i] = relaxed(i, &points, &hops[i], unit);
        }
    }
    points
}

/// Left, bottom, right and top.
pub fn bounds(points: &[[f64; 2]]) -> [f64; 4] {
    let [xs, ys] = [0, 1].map(|axis| points.iter().map(|point| point[axis]).collect::<Vec<_>>());
    [smallest(&xs), smallest(&ys), largest(&xs), largest(&ys)]
}

/// The place within the drawing that is furthest from every point.
pub fn free_spot(points: &[[f64; 2]]) -> [f64; 2] {
    let [left, bottom, right, top] = bounds(points);
    let least = if (right - left).max(top - bottom) > 0.0 { (right - left).max(top - bottom) / 2.0 } else { 1.0 };
    let [width, height] = [right - left, top - bottom].map(|side| side.max(least));
    let spots = (0..81).map(|k| [left + width * f64::from(k % 9) / 8.0, bottom + height * f64::from(k / 9) / 8.0]);
    let room = |spot: [f64; 2]| points.iter().map(|&point| distance(point, spot)).fold(f64::INFINITY, f64::min);
    spots.reduce(|a, b| if room(b) > room(a) { b } else { a }).unwrap_or_default()
}

/// One step of stress majorisation: the weighted mean of where each other vertex wants this one.
fn relaxed(vertex: usize, points: &[[f64; 2]], hops: &[u16], unit: f64) -> [f64; 2] {
    let here = points[vertex];
    let (mut sum, mut total) = ([0.0; 2], 0.0);
    for (other, (&there, &hops)) in points.iter().zip(hops).enumerate() {
        if other != vertex {
            let wanted = unit * f64::from(hops);
            let (weight, stretch) = (1.0 / f64::from(hops).powi(2), wanted / distance(here, there).max(1e-9 * unit));
            sum = [0, 1].map(|axis| sum[axis] + weight * (there[axis] + stretch * (here[axis] - there[axis])));
            total += weight;
        }
    }
    if total > 0.0 { sum.map(|coordinate| coordinate / total) } else { here }
}

/// Separate components count as one hop further apart than anything within one.
fn hop_counts(graph: &Graph) -> Vec<Vec<u16>> {
    let n = graph.vertices.len();
    let mut neighbours = vec![Vec::new(); n];
    for (i, j) in graph.edges.iter().map(|edge| edge.ends()) {
        neighbours[i].push(j);
        neighbours[j].push(i);
    }
    let mut all = vec![vec![u16::MAX; n]; n];
    let mut furthest = 1;
    for (start, hops) in all.iter_mut().enumerate() {
        hops[start] = 0;
        let mut queue = VecDeque::from([start]);
        while let Some(vertex) = queue.pop_front() {
            furthest = furthest.max(hops[vertex]);
            for &next in &neighbours[vertex] {
                if hops[next] == u16::MAX {
                    hops[next] = hops[vertex] + 1;
                    queue.push_back(next);
                }
            }
        }
    }
    all.iter_mut().flatten().for_each(|hops| *hops = (*hops).min(furthest + 1));
    all
}
