//! Which part of a graph is in view, and where its vertices then lie.

use crate::figures::draw::{Point, Projection, Scale, Size};
use moqa_engine::base::math::sort_by_value;
use moqa_engine::problem::distance;
use moqa_engine::problem::layout::Bounds;

const MOST_ZOOM: f64 = 32.0;
const LARGEST_RADIUS: f64 = 12.0;
const SPREADING_ROUNDS: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// All that is in view at zoom 1, in the graph's own coordinates.
    bounds: Bounds,
    centre: Point,
    zoom: f64,
}

impl Camera {
    pub fn fitting(positions: &[Point]) -> Self {
        let bounds = Bounds::of(positions);
        let centre @ [x, y] = bounds.centre();
        let [width, height] = bounds.sides();
        let is_a_point = width.max(height) <= 1e-9 * x.abs().max(y.abs());
        let half_side = 2.0_f64.max(0.01 * x.abs().max(y.abs()));
        let bounds = if is_a_point { Bounds::around(centre, half_side, half_side) } else { bounds };
        Self { bounds, centre, zoom: 1.0 }
    }

    pub fn is_zoomed(self) -> bool {
        self.zoom > 1.0
    }

    pub fn shows_all(self, positions: &[Point], size: Size) -> bool {
        positions.iter().all(|&position| self.projection(size).contains(position))
    }

    /// A vertex's radius in pixels: smaller with many vertices, and larger again as the user zooms in.
    pub fn radius(self, vertices: usize, size: Size) -> f64 {
        // Vertices that are too small for a number anyway shrink further, so that the edges show.
        let share = if vertices <= 48 { 0.17 } else { 0.13 };
        (share * self.zoom * (size.width * size.height / vertices as f64).sqrt()).clamp(1.5, LARGEST_RADIUS)
    }

    /// Both axes get the same scale, so that distances look true.
    pub fn projection(self, size: Size) -> Projection {
        let [width, height] = self.bounds.sides();
        let per_pixel = |extent: f64, pixels: f64, margin: f64| extent / (pixels - 2.0 * margin).max(1.0);
        let units_per_pixel = per_pixel(width, size.width, 30.0).max(per_pixel(height, size.height, 24.0)) / self.zoom;
        let scale = |centre: f64, length: f64, pixels| Scale {
            values: [-0.5, 0.5].map(|side| centre + side * units_per_pixel * length),
            pixels,
        };
        let [x, y] = self.centre;
        Projection { x: scale(x, size.width, [0.0, size.width]), y: scale(y, size.height, [size.height, 0.0]) }
    }

    /// What lies at `pixel` stays there.
    #[must_use]
    pub fn zoomed(self, factor: f64, pixel: Point, size: Size) -> Self {
        let zoomed = Self { zoom: (self.zoom * factor).clamp(1.0, MOST_ZOOM), ..self };
        let fixed_point = self.projection(size).value(pixel);
        zoomed.panned(zoomed.projection(size).pixel(fixed_point), pixel, size)
    }

    /// Brings what lies at one pixel to another, as far as the graph reaches.
    #[must_use]
    pub fn panned(self, from: Point, to: Point, size: Size) -> Self {
        let [start, end] = [from, to].map(|pixel| self.projection(size).value(pixel));
        let new_centre = |axis: usize| {
            let (low, high) = (self.bounds.low[axis], self.bounds.high[axis]);
            let inset = (high - low) / (2.0 * self.zoom * self.zoom);
            (self.centre[axis] + start[axis] - end[axis]).min(high - inset).max(low + inset)
        };
        Self { centre: [new_centre(0), new_centre(1)], ..self }
    }

    /// The pixel of each vertex. Those that would overlap are nudged apart, except the `dragged` one.
    pub fn pixels(self, positions: &[Point], dragged: Option<usize>, size: Size) -> Vec<Point> {
        let projection = self.projection(size);
        let radius = self.radius(positions.len(), size);
        let min_distance = 2.0 * radius + (1.5 * radius).min(5.0);
        let mut pixels: Vec<Point> = positions.iter().map(|&position| projection.pixel(position)).collect();
        let mut left_to_right: Vec<usize> = (0..pixels.len()).collect();
        for _ in 0..SPREADING_ROUNDS.min(8000 / pixels.len().max(1)) {
            sort_by_value(&mut left_to_right, |&vertex| pixels[vertex][0]);
            if !spread(&mut pixels, &left_to_right, min_distance, dragged) {
                break;
            }
            for [x, y] in pixels.iter_mut().filter(|_| !self.is_zoomed()) {
                (*x, *y) = (x.min(size.width - radius).max(radius), y.min(size.height - radius).max(radius));
            }
        }
        pixels
    }
}

/// One sweep from left to right that pushes close vertices apart. Returns whether any were too close.
fn spread(pixels: &mut [Point], left_to_right: &[usize], min_distance: f64, dragged: Option<usize>) -> bool {
    let mut has_moved = false;
    for (rank, &i) in left_to_right.iter().enumerate() {
        for &j in &left_to_right[rank + 1..] {
            let ([ax, ay], [bx, by]) = (pixels[i], pixels[j]);
            let apart = distance(pixels[i], pixels[j]);
            if bx - ax > min_distance {
                break;
            }
            if apart < min_distance - 0.25 {
                // Coincident vertices are pushed apart at a multiple of the golden angle.
                let (sin, cos) =
                    if apart > 1e-6 { ((by - ay) / apart, (bx - ax) / apart) } else { libm::sincos(2.4 * j as f64) };
                for (vertex, push) in [(i, -0.6), (j, 0.6)].into_iter().filter(|&(vertex, _)| Some(vertex) != dragged) {
                    let [x, y] = pixels[vertex];
                    pixels[vertex] = [x + push * (min_distance - apart) * cos, y + push * (min_distance - apart) * sin];
                }
                has_moved = true;
            }
        }
    }
    has_moved
}

#[cfg(test)]
mod tests {
    use super::*;
    use moqa_engine::problem::generate::{Family, Generator};
    use moqa_engine::problem::{Body, layout};

    const SIZE: Size = Size { width: 340.0, height: 250.0 };

    #[test]
    fn no_two_vertices_overlap_and_all_are_in_view() {
        for (n, seed) in [1, 24, 60, 200].into_iter().flat_map(|n| (0..5).map(move |seed| (n, seed))) {
            let Body::Partition(graph) = Generator { seed, ..Generator::new(Family::Partition, n) }.instance(0).body
            else {
                unreachable!()
            };
            let positions = layout::positions(&graph);
            let camera = Camera::fitting(&positions);
            let (pixels, radius) = (camera.pixels(&positions, None, SIZE), camera.radius(n, SIZE));
            for (i, &[x, y]) in pixels.iter().enumerate() {
                assert!((radius..=SIZE.width - radius).contains(&x) && (radius..=SIZE.height - radius).contains(&y));
                assert!(
                    pixels[..i].iter().all(|&other| distance(other, [x, y]) >= 2.0 * radius),
                    "n = {n}, seed {seed}"
                );
            }
        }
    }

    #[test]
    fn zooming_keeps_the_point_under_the_pointer_and_zooming_out_fits_again() {
        let camera = Camera::fitting(&[[0.0, 0.0], [10.0, 8.0]]);
        let (pointer, zoomed) = ([200.0, 100.0], camera.zoomed(4.0, [200.0, 100.0], SIZE));
        assert!(distance(camera.projection(SIZE).value(pointer), zoomed.projection(SIZE).value(pointer)) < 1e-12);
        assert_eq!(zoomed.panned(pointer, [900.0, 0.0], SIZE).zoomed(0.01, pointer, SIZE), camera);
    }
}
