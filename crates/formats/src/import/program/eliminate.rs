//! Presolve: eliminates the columns that their bounds fix or an equality defines, so that they need no qubit.

use super::super::Context;
use super::expression::{Expression, is_nearly_whole};
use super::stated::{Column, ColumnType, Program, rounded_inwards};
use moqa_engine::base::text::typed;
use moqa_engine::base::{Result, refuse};

impl Program {
    /// Marks whole numbers from 0 to 1 as bits, and substitutes the value of each fixed column.
    pub(super) fn fix_columns(&mut self, context: &mut Context) -> Result<()> {
        let mut fixed = vec![None; self.columns.len()];
        for (column, fixed) in fixed.iter_mut().enumerate() {
            let Column { mut range, kind, is_semi } = self.columns[column];
            // The bounds of a maximum are rows like any other, so it is neither a bit nor fixed.
            if self.extremes.contains_key(&column) {
                if kind == ColumnType::Bit {
                    let range = [range[0].max(0.0), range[1].min(1.0)];
                    self.columns[column] = Column { range, kind: ColumnType::Whole, is_semi };
                }
                continue;
            }
            if kind == ColumnType::Bit || (kind == ColumnType::Whole && range[0] > -1.0 && range[1] < 2.0) {
                self.columns[column] = Column {
                    range: if is_semi { [0.0, range[1]] } else { range },
                    kind: ColumnType::Bit,
                    is_semi: false,
                };
                continue;
            }
            range = if kind == ColumnType::Whole { rounded_inwards(range) } else { range };
            if range[0] > range[1] || range[0] == f64::INFINITY || range[1] == f64::NEG_INFINITY {
                let [low, high] = self.columns[column].range.map(typed);
                refuse!(
                    "{} has no value from {low} to {high}; correct its bounds, of which the lower is 0 unless it is given",
                    self.name(column)
                );
            }
            let is_semi = is_semi && (range[0] > 0.0 || range[1] < 0.0);
            self.columns[column] = Column { range, kind, is_semi };
            if range[0] == range[1] && !is_semi {
                *fixed = Some(range[0]);
                self.solved.push((column, Expression::number(range[0])));
                if !self.is_auxiliary(column) {
                    context.note(format!(
                        "{} is fixed at {}, so it is read as that number",
                        self.name(column),
                        typed(range[0])
                    ));
                }
            }
        }
        let sums = self
            .rows
            .iter_mut()
            .map(|row| &mut row.sum)
            .chain([&mut self.objective])
            .chain(self.objectives.iter_mut().map(|(.., sum)| sum));
        sums.for_each(|sum| *sum = sum.with_values(&fixed));
        Ok(())
    }

    /// Eliminates columns by substitution: continuous ones first, then those in the fewest rows. Returns the user's
    /// columns among them.
    pub(super) fn solve_equalities(&mut self) -> Result<Vec<usize>> {
        let (mut must_keep, is_solved) = (self.must_keep(), self.is_solved());
        self.extremes.keys().for_each(|&column| must_keep[column] = true);
        let mut rows_of = vec![Vec::new(); self.columns.len()];
        for (index, row) in self.rows.iter().enumerate() {
            row.sum.linear.keys().filter(|&&column| !must_keep[column]).for_each(|&column| rows_of[column].push(index));
        }
        let mut order: Vec<usize> = (0..self.columns.len()).filter(|&column| !rows_of[column].is_empty()).collect();
        order.sort_by_key(|&column| {
            (self.is_whole(column), !self.is_auxiliary(column), rows_of[column].len(), usize::MAX - column)
        });
        let mut integers =
            (0..self.columns.len()).filter(|&column| self.is_whole(column) && !is_solved[column]).count();
        let mut eliminated = Vec::new();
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
            let definition = self.eliminate_from_row(column, defining);
            rows.retain(|&index| index != defining);
            self.budget.spend((rows.len() + 1) * definition.size())?;
            for index in rows.iter().map(|&index| Some(index)).chain([None]) {
                let sum = index.map_or(&mut self.objective, |index| &mut self.rows[index].sum);
                sum.linear.remove(&column).into_iter().for_each(|weight| sum.add_scaled(&definition, weight, 1.0));
            }
            definition
                .linear
                .keys()
                .filter(|&&other| !must_keep[other])
                .for_each(|&other| rows_of[other].extend(&rows));
            self.solved.push((column, definition));
            eliminated.extend((!self.is_auxiliary(column)).then_some(column));
        }
        eliminated.sort_unstable();
        Ok(eliminated)
    }

    /// The shortest equality that defines the column, with a whole value if it needs one. A bounded whole number
    /// that is in several rows is taken for a decision variable, and keeps its qubits.
    fn defining_row(&self, column: usize, rows: &[usize]) -> Option<usize> {
        let is_decision =
            self.is_whole(column) && rows.len() > 1 && self.columns[column].range.iter().all(|end| end.is_finite());
        let defines = |&index: &usize| {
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
            .filter(|index| !is_decision && defines(index))
            .min_by_key(|&index| self.rows[index].sum.size())
    }

    /// Turns `rest + w·x = b` into `rest ∈ b − w·[low, high]`, which enforces the bounds of x.
    /// Returns the definition `x = (b − rest) / w`.
    fn eliminate_from_row(&mut self, column: usize, index: usize) -> Expression {
        let range = self.columns[column].range;
        let is_auxiliary = self.is_auxiliary(column);
        let row = &mut self.rows[index];
        let bound = row.limits[0];
        let definition = row.sum.solved_for(column, bound);
        let weight = row.sum.linear.remove(&column).unwrap_or(1.0);
        let [a, b] = range.map(|end| bound - weight * end);
        row.limits = [a.min(b), a.max(b)];
        row.is_optional = !is_auxiliary || row.sum.size() == 0;
        definition
    }
}
