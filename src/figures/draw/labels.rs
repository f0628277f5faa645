//! Finds the emptiest place for a label beside its curve.

use super::projection::{Point, Projection, Size};
use moqa_engine::problem::distance;

const CELL_PIXELS: f64 = 3.0;
/// The most anchors that are tried for one label.
const MOST_ANCHORS: usize = 24;
/// What it costs a label to cover one cell of each kind.
pub const SMALL_MARKER_COST: f32 = 0.4;
pub const LINE_COST: f32 = 1.0;
pub const TEXT_COST: f32 = 20.0;

/// A grid over the plot. Each cell has the cost of hiding what is drawn there.
pub struct LabelPlacer {
    top_left: Point,
    columns: usize,
    rows: usize,
    costs: Vec<f32>,
}

impl LabelPlacer {
    pub fn new(plot: Projection) -> Self {
        let ([left, right], [bottom, top]) = (plot.x.pixels, plot.y.pixels);
        let [columns, rows] = [right - left, bottom - top].map(|side| (side / CELL_PIXELS) as usize + 1);
        Self { top_left: [left, top], columns, rows, costs: vec![0.0; columns * rows] }
    }

    fn cells(&self, [x, y]: Point, size: Size) -> impl Iterator<Item = usize> + use<> {
        let span = |centre: f64, length: f64, count: usize| {
            let [first, last] = [centre - length / 2.0, centre + length / 2.0].map(|end| (end / CELL_PIXELS) as usize);
            first..(last + 1).min(count)
        };
        let [left, top] = self.top_left;
        let columns = self.columns;
        let column_span = span(x - left, size.width, columns);
        span(y - top, size.height, self.rows)
            .flat_map(move |row| column_span.clone().map(move |column| row * columns + column))
    }

    pub fn occupy_box(&mut self, centre: Point, size: Size, cost: f32) {
        self.cells(centre, size).for_each(|cell| self.costs[cell] = self.costs[cell].max(cost));
    }

    pub fn occupy_line(&mut self, line: &[Point], cost: f32) {
        for point in line.windows(2).flat_map(|pair| points_along(pair[0], pair[1])) {
            self.occupy_box(point, Size::default(), cost);
        }
    }

    /// Reserves the cheapest box of `size` that is at least `gap` from one of `anchors`, and returns its centre.
    /// `preferred` says which anchor is best, from 0 for the first to 1 for the last.
    pub fn place(&mut self, anchors: &[Point], preferred: f64, gap: f64, size: Size) -> Option<Point> {
        const DIRECTIONS: [Point; 8] =
            [[1.0, 0.0], [0.0, -1.0], [0.0, 1.0], [-1.0, 0.0], [1.0, -1.0], [-1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        let padded = Size { width: size.width + 2.0, height: size.height + 2.0 };
        let mut best: Option<(f64, Point)> = None;
        let stride = anchors.len().div_ceil(MOST_ANCHORS).max(1);
        for (index, &[x, y]) in anchors.iter().enumerate().step_by(stride) {
            let position_cost = 8.0 * (index as f64 / (anchors.len() - 1).max(1) as f64 - preferred).abs();
            let candidates =
                [0.0, 7.0, 16.0].into_iter().flat_map(|extra_gap| DIRECTIONS.map(|direction| (extra_gap, direction)));
            for (extra_gap, [dx, dy]) in candidates {
                let offset = (gap + extra_gap) / dx.hypot(dy);
                let centre = [x + dx * (offset + size.width / 2.0), y + dy * (offset + size.height / 2.0)];
                let covered: f32 = self.cells(centre, padded).map(|cell| self.costs[cell]).sum();
                let cost = 2.0 * f64::from(covered) + position_cost + 0.5 * extra_gap;
                if self.contains(centre, size) && best.is_none_or(|(least, _)| cost < least) {
                    best = Some((cost, centre));
                }
            }
        }
        best.map(|(_, centre)| centre).inspect(|&centre| self.occupy_box(centre, padded, TEXT_COST))
    }

    fn contains(&self, [x, y]: Point, size: Size) -> bool {
        let [left, top] = self.top_left;
        let fits = |centre: f64, length: f64, cells: usize| {
            centre >= length / 2.0 + 2.0 && centre + length / 2.0 <= CELL_PIXELS * cells as f64
        };
        fits(x - left, size.width, self.columns) && fits(y - top, size.height, self.rows)
    }
}

/// Points from one end of a segment to the other, about a cell apart.
pub fn points_along(from: Point, to: Point) -> impl Iterator<Item = Point> {
    let steps = (distance(from, to) / CELL_PIXELS).ceil().max(1.0);
    (0..steps as u32).map(move |step| [0, 1].map(|axis| from[axis] + f64::from(step) / steps * (to[axis] - from[axis])))
}

#[cfg(test)]
mod tests {
    use super::super::projection::Scale;
    use super::*;

    #[test]
    fn labels_stay_inside_the_plot_and_off_lines_and_each_other() {
        let scale = |pixels| Scale { values: [0.0, 1.0], pixels };
        let mut placer = LabelPlacer::new(Projection { x: scale([0.0, 200.0]), y: scale([100.0, 0.0]) });
        placer.occupy_line(&[[0.0, 50.0], [200.0, 50.0]], LINE_COST);
        let size = Size { width: 60.0, height: 12.0 };
        let [first, second] = [(); 2].map(|()| placer.place(&[[195.0, 50.0]], 0.0, 5.0, size).unwrap());
        assert!([first, second].iter().all(|&[x, y]| x + 30.0 <= 201.0 && (y - 50.0).abs() > 6.0));
        assert!((first[1] - second[1]).abs() >= 12.0);
    }
}
