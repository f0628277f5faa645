//! Where the states and the values of a landscape are drawn.

use super::{Landscape, Mark, Order, RootCurve, StateBucket};
use crate::base::limits;
use crate::problem::Kind;

type Point = [f64; 2];

impl Landscape {
    /// Whether values are drawn with the shift added, as in the paper. Where it would dwarf their differences, they
    /// are drawn in the problem's units.
    pub fn is_shifted(&self) -> bool {
        self.order != Order::Lowest && self.variables <= limits::LANDSCAPE_VARIABLES
    }

    /// The x at which a position is drawn: ranks count from 1, and indices from 0.
    pub fn x(&self, position: f64) -> f64 {
        position + f64::from(u8::from(self.order == Order::Lowest))
    }

    pub fn position(&self, x: f64) -> f64 {
        x - self.x(0.0)
    }

    pub fn centre(&self, column: &StateBucket) -> f64 {
        self.x(f64::from(column.first) + f64::from(column.states - 1) / 2.0)
    }

    /// A shifted objective, or their maximum, as the figure shows it.
    pub fn y(&self, shifted: f64) -> f64 {
        if self.is_shifted() { shifted } else { self.sense.sign() * (shifted - self.shift) }
    }

    /// The y of (Σ h^p)^(1/p). In the problem's units it is the power mean (Σ h^p / M)^(1/p), which is comparable
    /// to the objectives.
    pub fn root_y(&self, p: u32, root: f64) -> f64 {
        self.y(if self.is_shifted() { root } else { root * self.lower_bound_factor(p) })
    }

    /// M^(−1/p): the maximum lies between this share of the p-th root and the root itself.
    pub fn lower_bound_factor(&self, p: u32) -> f64 {
        libm::pow(self.objectives as f64, -1.0 / f64::from(p))
    }

    /// The optimum, and MOQA's minimum at each power, each with its position.
    pub fn marks(&self) -> impl Iterator<Item = (u32, Point)> {
        let optimum = self.optimum.map(|mark| (mark.position, self.optimum_point(mark)));
        optimum
            .into_iter()
            .chain(self.roots.iter().filter_map(|&root| Some((root.minimum?.position, self.root_point(root)?))))
    }

    pub fn optimum_point(&self, mark: Mark) -> Point {
        [self.x(mark.position.into()), self.y(mark.value)]
    }

    pub fn root_point(&self, RootCurve { p, minimum }: RootCurve) -> Option<Point> {
        minimum.map(|mark| [self.x(mark.position.into()), self.root_y(p, mark.value)])
    }

    pub fn is_grouped(&self) -> bool {
        self.columns.first().is_some_and(|column| column.states > 1)
    }

    pub fn ranked_columns(&self) -> impl Iterator<Item = &StateBucket> {
        self.columns.iter().filter(|column| column.first < self.ranked)
    }

    pub fn curve(&self, y: impl Fn(&StateBucket) -> f64) -> Vec<Point> {
        self.ranked_columns().map(|column| [self.centre(column), y(column)]).collect()
    }

    pub fn maximum_name(&self) -> &'static str {
        match (self.kind, self.sense) {
            (Kind::Partition, _) if self.objectives > 2 => "the heaviest load",
            (Kind::Partition, _) => "the heavier load",
            _ if self.is_shifted() => "the largest objective",
            (Kind::Constrained, _) => "objective with penalty",
            (Kind::MinMax, _) => "the worst objective",
        }
    }
}
