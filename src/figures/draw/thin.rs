//! Simplifies polylines. Plotters rounds each point to a pixel, which makes a line of close points ragged.

use super::projection::{Point, Projection};

/// How far a dropped point may lie from the line, in pixels.
const TOLERANCE: f64 = 0.1;
/// The most points in a row that are dropped. It keeps the work linear.
const LONGEST_RUN: usize = 64;

pub fn line(points: &[Point], frame: Projection) -> Vec<Point> {
    let pixels: Vec<Point> = points.iter().map(|&point| frame.pixel(point)).collect();
    let is_straight = |run: &[Point]| {
        run.len() <= LONGEST_RUN + 2
            && run.iter().all(|&pixel| distance_to_segment(pixel, run[0], run[run.len() - 1]) <= TOLERANCE)
    };
    let (mut kept, mut start) = (Vec::new(), 0);
    for (index, &point) in points.iter().enumerate() {
        if index == 0 || !pixels.get(start..=index + 1).is_some_and(is_straight) {
            kept.push(point);
            start = index;
        }
    }
    kept
}

fn distance_to_segment([x, y]: Point, from: Point, to: Point) -> f64 {
    let (offset, step) = ([x - from[0], y - from[1]], [to[0] - from[0], to[1] - from[1]]);
    let dot = |a: Point, b: Point| a[0] * b[0] + a[1] * b[1];
    let share = (dot(offset, step) / dot(step, step).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    let from_nearest = [offset[0] - share * step[0], offset[1] - share * step[1]];
    dot(from_nearest, from_nearest).sqrt()
}

#[cfg(test)]
mod tests {
    use super::super::projection::Scale;
    use super::*;

    const UNIT: Scale = Scale { values: [0.0, 1.0], pixels: [0.0, 1.0] };
    const FRAME: Projection = Projection { x: UNIT, y: UNIT };

    #[test]
    fn ends_corners_and_spikes_stay() {
        let points = [[0.0, 0.0], [1.0, 0.05], [2.0, 0.0], [2.0, 9.0], [2.0, 3.0], [2.0, 2.0], [2.0, 1.0]];
        assert_eq!(line(&points, FRAME), [[0.0, 0.0], [2.0, 0.0], [2.0, 9.0], [2.0, 1.0]]);
    }

    #[test]
    fn an_arc_keeps_few_points_and_its_shape() {
        let arc: Vec<Point> =
            (0..=500).map(|step| f64::from(step) / 500.0).map(|t| [t.cos(), t.sin()].map(|r| 300.0 * r)).collect();
        let kept = line(&arc, FRAME);
        assert!(kept.len() < 25, "{}", kept.len());
        for point in arc {
            assert!(kept.windows(2).any(|ends| distance_to_segment(point, ends[0], ends[1]) <= TOLERANCE));
        }
    }
}
