//! Finds the emptiest place for a label beside its curve.

use super::projection::{Point, Projection, Size};
use crate::problem::distance;

const CELL_PIXELS: f64 = 3.0;
const SPOTS_ALONG: usize = 24;
/// What covering one cell of each kind costs.
pub const SPECK: f32 = 0.4;
pub const INK: f32 = 1.0;
pub const TEXT: f32 = 20.0;

/// How crowded each part of a plot is.
pub struct Crowding {
    corner: Point,
    columns: usize,
    rows: usize,
    costs: Vec<f32>,
}

impl Crowding {
    pub fn new(plot: Projection) -> Self {
        let ([left, right], [bottom, top]) = (plot.x.pixels, plot.y.pixels);
        let [columns, rows] = [right - left, bottom - top].map(|side| (side / CELL_PIXELS) as usize + 1);
        Self { corner: [left, top], columns, rows, costs: vec![0.0; columns * rows] }
    }

    fn cells(&self, [x, y]: Point, size: Size) -> impl Iterator<Item = usize> + use<> {
        let span = |centre: f64, length: f64, count: usize| {
            let [first, last] = [centre - length / 2.0, centre + length / 2.0].map(|end| (end / CELL_PIXELS) as usize);
            first..(last + 1).min(count)
        };
        let (columns, [left, top]) = (self.columns, self.corner);
        let across = span(x - left, size.width, columns);
        span(y - top, size.height, self.rows)
            .flat_map(move |row| across.clone().map(move |column| row * columns + column))
    }

    pub fn cover(&mut self, centre: Point, size: Size, cost: f32) {
        self.cells(centre, size).for_each(|cell| self.costs[cell] = self.costs[cell].max(cost));
    }

    pub fn trace(&mut self, line: &[Point], cost: f32) {
        for point in line.windows(2).flat_map(|pair| along(pair[0], pair[1])) {
            self.cover(point, Size::default(), cost);
        }
    }

    /// The centre of the best place for a box, `gap` away from one of `spots`. Those near `wish`, from 0 for the
    /// first spot to 1 for the last, are preferred. The place is then taken.
    pub fn place(&mut self, spots: &[Point], wish: f64, gap: f64, size: Size) -> Option<Point> {
        const SIDES: [Point; 8] =
            [[1.0, 0.0], [0.0, -1.0], [0.0, 1.0], [-1.0, 0.0], [1.0, -1.0], [-1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        let padded = Size { width: size.width + 2.0, height: size.height + 2.0 };
        let mut best: Option<(f64, Point)> = None;
        for (index, &[x, y]) in spots.iter().enumerate().step_by(spots.len().div_ceil(SPOTS_ALONG).max(1)) {
            let detour = 8.0 * (index as f64 / (spots.len() - 1).max(1) as f64 - wish).abs();
            for (further, [across, down]) in
                [0.0, 7.0, 16.0].into_iter().flat_map(|further| SIDES.map(|side| (further, side)))
            {
                let away = (gap + further) / across.hypot(down);
                let centre = [x + across * (away + size.width / 2.0), y + down * (away + size.height / 2.0)];
                let covered: f32 = self.cells(centre, padded).map(|cell| self.costs[cell]).sum();
                let cost = 2.0 * f64::from(covered) + detour + 0.5 * further;
                if self.holds(centre, size) && best.is_none_or(|(least, _)| cost < least) {
                    best = Some((cost, centre));
                }
            }
        }
        best.map(|(_, centre)| centre).inspect(|&centre| self.cover(centre, padded, TEXT))
    }

    fn holds(&self, [x, y]: Point, size: Size) -> bool {
        let [left, top] = self.corner;
        let fits = |centre: f64, length: f64, cells: usize| {
            centre >= length / 2.0 + 2.0 && centre + length / 2.0 <= CELL_PIXELS * cells as f64
        };
        fits(x - left, size.width, self.columns) && fits(y - top, size.height, self.rows)
    }
}

/// Points from one end of a segment to the other, about a cell apart.
pub fn along(from: Point, to: Point) -> impl Iterator<Item = Point> {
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
        let mut crowding = Crowding::new(Projection { x: scale([0.0, 200.0]), y: scale([100.0, 0.0]) });
        crowding.trace(&[[0.0, 50.0], [200.0, 50.0]], INK);
        let size = Size { width: 60.0, height: 12.0 };
        let [first, second] = [(); 2].map(|()| crowding.place(&[[195.0, 50.0]], 0.0, 5.0, size).unwrap());
        assert!([first, second].iter().all(|&[x, y]| x + 30.0 <= 201.0 && (y - 50.0).abs() > 6.0));
        assert!((first[1] - second[1]).abs() >= 12.0);
    }
}
