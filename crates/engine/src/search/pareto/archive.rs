//! The feasible states that no other known state dominates. Of states with equal objectives, the first is kept.

use crate::base::limits;
use crate::problem::{Bits, Model, TIE};

/// Unused places hold 0.
pub type Values = [f64; limits::FRONT_OBJECTIVES];

pub struct Archive<'a> {
    pub model: &'a Model,
    /// The points, sorted by their first objective from the lowest up.
    pub points: Vec<(Values, Bits)>,
    /// The states that have entered since this list was last emptied.
    pub entered: Vec<(Values, Bits)>,
    /// Whether a point was turned away for lack of room.
    pub has_overflowed: bool,
    /// Numbers read.
    pub work: usize,
    /// The point that covered the last candidate. The next candidate is similar, so it is tried first.
    last_cover: Values,
}

impl<'a> Archive<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self {
            model,
            points: Vec::new(),
            entered: Vec::new(),
            has_overflowed: false,
            work: 0,
            last_cover: [f64::INFINITY; _],
        }
    }

    pub fn capacity(&self) -> usize {
        limits::FRONT_POINTS.min(limits::FRONT_VALUES / self.model.variables)
    }

    /// Whether some point is at least as good in every objective.
    #[inline]
    pub fn covers(&mut self, values: &[f64]) -> bool {
        self.work += 2;
        if is_as_good(&self.last_cover, values) {
            return true;
        }
        let end = self.points.partition_point(|point| point.0[0] <= values[0] + TIE);
        // With two objectives, the last point that is as good in the first is the best of those in the second.
        let start = if values.len() == 2 { end.saturating_sub(1) } else { 0 };
        let cover = (start..end).rfind(|&k| is_as_good(&self.points[k].0, values));
        self.work += 8 + (end - cover.unwrap_or(start)) / 2;
        cover.inspect(|&k| self.last_cover = self.points[k].0).is_some()
    }

    /// The model's own numbers decide whether the state enters.
    pub fn offer(&mut self, bits: Bits) {
        let (model, mut values) = (self.model, Values::default());
        model
            .objectives
            .iter()
            .zip(&mut values)
            .for_each(|(objective, value)| *value = objective.value(model.domain, &bits));
        self.work += 2 * model.functions().map(|function| function.term_count()).sum::<usize>() + self.points.len();
        let own = &values[..model.objectives.len()];
        if self.covers(own) || !model.violated(&bits).is_empty() {
            return;
        }
        self.points.retain(|point| !is_as_good(own, &point.0));
        if self.points.len() == self.capacity() {
            self.has_overflowed = true;
            return;
        }
        self.points.insert(self.points.partition_point(|point| point.0[0] < values[0]), (values, bits.clone()));
        self.entered.push((values, bits));
    }

    pub fn holds(&self, values: &Values) -> bool {
        let same_first = &self.points[self.points.partition_point(|point| point.0[0] < values[0])..];
        same_first.iter().take_while(|point| point.0[0] == values[0]).any(|point| point.0 == *values)
    }
}

#[inline]
fn is_as_good(first: &[f64], second: &[f64]) -> bool {
    first.iter().zip(second).all(|(a, b)| *a <= b + TIE)
}
