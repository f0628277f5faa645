//! Clips lines and areas to a frame. Plotters would clamp the points outside it to the border.

use super::projection::{Point, Projection};

/// The points with `inward * (point[axis] - limit) >= 0`. A frame is the intersection of four.
#[derive(Clone, Copy)]
struct HalfPlane {
    axis: usize,
    limit: f64,
    inward: f64,
}

impl HalfPlane {
    fn of_frame(frame: Projection) -> [Self; 4] {
        let ([left, right], [bottom, top]) = (frame.x.values, frame.y.values);
        [(0, left, 1.0), (0, right, -1.0), (1, bottom, 1.0), (1, top, -1.0)].map(|(axis, limit, inward)| Self {
            axis,
            limit,
            inward,
        })
    }

    fn contains(self, point: Point) -> bool {
        self.inward * (point[self.axis] - self.limit) >= 0.0
    }

    fn crossing(self, from: Point, to: Point) -> Option<Point> {
        let share = (self.limit - from[self.axis]) / (to[self.axis] - from[self.axis]);
        let along =
            |axis: usize| if axis == self.axis { self.limit } else { from[axis] + share * (to[axis] - from[axis]) };
        (self.contains(from) != self.contains(to)).then(|| [along(0), along(1)])
    }
}

fn is_finite(point: &Point) -> bool {
    point.iter().all(|coordinate| coordinate.is_finite())
}

/// The pieces of a line that lie within the frame. A point that is not finite breaks the line.
pub fn line(points: &[Point], frame: Projection) -> Vec<Vec<Point>> {
    let mut pieces: Vec<Vec<Point>> = points.split(|point| !is_finite(point)).map(<[Point]>::to_vec).collect();
    for half_plane in HalfPlane::of_frame(frame) {
        let mut kept = Vec::new();
        for piece in pieces {
            let mut current = Vec::new();
            for (index, &point) in piece.iter().enumerate() {
                current.extend(half_plane.crossing(piece[index.saturating_sub(1)], point));
                if half_plane.contains(point) {
                    current.push(point);
                } else {
                    kept.push(std::mem::take(&mut current));
                }
            }
            kept.push(current);
        }
        kept.retain(|piece| piece.len() > 1);
        pieces = kept;
    }
    pieces
}

/// Clips a polygon by the Sutherland–Hodgman algorithm.
pub fn area(corners: &[Point], frame: Projection) -> Vec<Point> {
    HalfPlane::of_frame(frame).into_iter().fold(
        corners.iter().copied().filter(is_finite).collect(),
        |corners: Vec<Point>, half_plane| {
            let edges = corners.iter().zip(corners.iter().cycle().skip(1));
            edges
                .flat_map(|(&from, &to)| {
                    half_plane.contains(from).then_some(from).into_iter().chain(half_plane.crossing(from, to))
                })
                .collect()
        },
    )
}

#[cfg(test)]
mod tests {
    use super::super::projection::Scale;
    use super::*;

    const UNIT: Scale = Scale { values: [0.0, 4.0], pixels: [0.0, 1.0] };
    const FRAME: Projection = Projection { x: UNIT, y: UNIT };

    #[test]
    fn a_line_that_leaves_and_returns_becomes_two() {
        let points = [[-1.0, 1.0], [2.0, 1.0], [2.0, 7.0], [3.0, 1.0], [f64::NAN; 2], [3.5, 3.5]];
        assert_eq!(line(&points, FRAME), [vec![[0.0, 1.0], [2.0, 1.0], [2.0, 4.0]], vec![[2.5, 4.0], [3.0, 1.0]]]);
    }

    #[test]
    fn an_area_keeps_the_frames_corner() {
        let corners = area(&[[-4.0, -4.0], [6.0, -4.0], [-4.0, 6.0]], FRAME);
        assert!(
            corners.len() == 3 && [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]].iter().all(|corner| corners.contains(corner))
        );
    }
}
