//! Columns that need no qubit because their bounds fix them, or an equality does.

use super::super::Context;
use super::expression::{Expression, is_nearly_whole};
use super::stated::{Column, Program, Values, rounded_inwards};
use crate::base::text::typed;
use crate::base::{Result, refuse};

impl Program {
    /// Tells the bits from the other whole numbers, and puts a number in the place of each fixed column.
    pub(super) fn settle_columns(&mut self, context: &mut Context) -> Result<()> {
        let mut fixed = vec![None; self.columns.len()];
        for (place, fixed) in fixed.iter_mut().enumerate() {
            let Column { mut range, values, is_semi } = self.columns[place];
            if values == Values::Bit || (values == Values::Whole && range[0] > -1.0 && range[1] < 2.0) {
                self.columns[place] = Column {
                    range: if is_semi { [0.0, range[1]] } else { range },
                    values: Values::Bit,
                    is_semi: false,
                };
                continue;
            }
            range = if values == Values::Whole { rounded_inwards(range) } else { range };
            if range[0] > range[1] || range[0] == f64::INFINITY || range[1] == f64::NEG_INFINITY {
                let [low, high] = self.columns[place].range.map(typed);
                refuse!(
                    "{} has no value from {low} to {high}; correct its bounds, of which the lower is 0 unless it is given",
                    self.name(place)
                );
            }
            let is_semi = is_semi && (range[0] > 0.0 || range[1] < 0.0);
            self.columns[place] = Column { range, values, is_semi };
            if range[0] == range[1] && !is_semi {
                *fixed = Some(range[0]);
                self.solved.push((place, Expression::number(range[0])));
                if !self.is_from_writer(place) {
                    context.note(format!(
                        "{} is fixed at {}, so it is read as that number",
                        self.name(place),
                        typed(range[0])
                    ));
                }
            }
        }
        let sums = self.rows.iter_mut().map(|row| &mut row.sum).chain([&mut self.objective]);
        sums.for_each(|sum| *sum = sum.with_values(&fixed));
        Ok(())
    }

    /// Returns the user's columns that it solved for. Continuous ones go first, and those in the fewest rows.
    pub(super) fn solve_equalities(&mut self) -> Result<Vec<usize>> {
        let (is_tied, is_solved) = (self.is_tied(), self.is_solved());
        let mut rows_of = vec![Vec::new(); self.columns.len()];
        for (index, row) in self.rows.iter().enumerate() {
            row.sum.linear.keys().filter(|&&column| !is_tied[column]).for_each(|&column| rows_of[column].push(index));
        }
        let mut order: Vec<usize> = (0..self.columns.len()).filter(|&column| !rows_of[column].is_empty()).collect();
        order.sort_by_key(|&column| {
            (self.is_whole(column), !self.is_from_writer(column), rows_of[column].len(), usize::MAX - column)
        });
        let mut integers =
            (0..self.columns.len()).filter(|&column| self.is_whole(column) && !is_solved[column]).count();
        let mut done = Vec::new();
        for column in order {
            let mut rows = std::mem::take(&mut rows_of[column]);
            rows.sort_unstable();
            rows.dedup();
            rows.retain(|&index| self.rows[index].sum.linear.contains_key(&column));
            let Some(defining) = self.defining_row(column, &rows).filter(|_| !self.is_whole(column) || integers > 1)
            else {
                continue;
            };
            integers -= usize::from(self.is_whole(column));
            let definition = self.make_bounds_limits(column, defining);
            rows.retain(|&index| index != defining);
            self.room.take((rows.len() + 1) * definition.size())?;
            for index in rows.iter().map(|&index| Some(index)).chain([None]) {
                let sum = index.map_or(&mut self.objective, |index| &mut self.rows[index].sum);
                sum.linear.remove(&column).into_iter().for_each(|weight| sum.add_share(&definition, weight, 1.0));
            }
            definition.linear.keys().filter(|&&other| !is_tied[other]).for_each(|&other| rows_of[other].extend(&rows));
            self.solved.push((column, definition));
            done.extend((!self.is_from_writer(column)).then_some(column));
        }
        done.sort_unstable();
        Ok(done)
    }

    /// The shortest equality that gives the column, and gives it a whole value if it needs one. A whole number with
    /// bounds that is in several rows is one of the user's decisions, and keeps its qubits.
    fn defining_row(&self, column: usize, rows: &[usize]) -> Option<usize> {
        let is_decision =
            self.is_whole(column) && rows.len() > 1 && self.columns[column].range.iter().all(|end| end.is_finite());
        let gives = |&index: &usize| {
            let row = &self.rows[index];
            let is_whole = |value: Expression| {
                is_nearly_whole(value.constant) && value.has_whole_steps(|other| self.is_whole(other))
            };
            row.is_equality()
                && row.condition.is_none()
                && (!self.is_whole(column) || is_whole(row.sum.solved_for(column, row.limits[0])))
        };
        rows.iter()
            .copied()
            .filter(|index| !is_decision && gives(index))
            .min_by_key(|&index| self.rows[index].sum.size())
    }

    /// Takes a column out of its equality, whose limits then keep it within its bounds. Returns what it equals.
    fn make_bounds_limits(&mut self, column: usize, index: usize) -> Expression {
        let (range, is_from_writer) = (self.columns[column].range, self.is_from_writer(column));
        let row = &mut self.rows[index];
        let (bound, definition) = (row.limits[0], row.sum.solved_for(column, row.limits[0]));
        let weight = row.sum.linear.remove(&column).unwrap_or(1.0);
        let [a, b] = range.map(|end| bound - weight * end);
        (row.limits, row.is_optional) = ([a.min(b), a.max(b)], !is_from_writer || row.sum.size() == 0);
        definition
    }
}
