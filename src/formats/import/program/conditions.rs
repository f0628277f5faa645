//! Indicator constraints and semi-integer columns, as plain rows.

use super::expression::Expression;
use super::stated::{Condition, Program, ProgramRow, Values, rounded_inwards};
use crate::base::{Result, refuse};
use crate::problem::Relation;

impl Program {
    /// Returns how many indicators there were.
    pub(super) fn make_rows_plain(&mut self, ranges: &[[f64; 2]]) -> Result<usize> {
        let count = self.rows.iter().filter(|row| row.condition.is_some()).count();
        for row in std::mem::take(&mut self.rows) {
            let Some(condition) = row.condition else {
                self.rows.push(row);
                continue;
            };
            if self.columns[condition.column].values != Values::Bit {
                refuse!("{} switches {}, but is not binary; declare it so", self.name(condition.column), row.title());
            }
            let opposite = condition.is_two_way.then(|| self.opposite(&row)).transpose()?;
            let otherwise = opposite.map(|side| (side, Condition { value: !condition.value, ..condition }));
            for (side, condition) in row.sides().map(|side| (side, condition)).chain(otherwise) {
                let plain = with_big_m(&row, side, condition, ranges)?;
                self.rows.push(plain);
            }
        }
        for (place, column) in
            self.columns.iter().enumerate().filter(|(_, column)| column.is_semi && column.values == Values::Whole)
        {
            // x·(x − nearest) is negative just between 0 and the range.
            let (mut sum, nearest) = (Expression::default(), 0.0_f64.clamp(column.range[0], column.range[1]));
            sum.add(1.0, [Some(place); 2]);
            sum.add(-nearest, [Some(place), None]);
            let row = ProgramRow::new(Some(format!("bound on {}", self.names.all[place])), sum, Relation::AtLeast, 0.0);
            self.rows.extend((nearest.abs() > 1.0).then_some(row));
        }
        Ok(count)
    }

    /// The side that holds just where an inequality does not.
    fn opposite(&self, row: &ProgramRow) -> Result<(Relation, f64)> {
        let constant = row.sum.constant;
        let [low, high] = rounded_inwards(row.limits.map(|limit| limit - constant));
        match (row.sum.has_whole_steps(|column| self.is_whole(column)), low.is_finite(), high.is_finite()) {
            (true, true, false) => Ok((Relation::AtMost, constant + low - 1.0)),
            (true, false, true) => Ok((Relation::AtLeast, constant + high + 1.0)),
            _ => refuse!(
                "{} is an equivalence, which needs an inequality in whole numbers; write it as indicators",
                row.title()
            ),
        }
    }
}

/// Where the condition fails, the limit moves by the most that the row could be broken.
fn with_big_m(
    row: &ProgramRow,
    (relation, bound): (Relation, f64),
    condition: Condition,
    ranges: &[[f64; 2]],
) -> Result<ProgramRow> {
    let [low, high] = row.sum.range(ranges);
    let give = if relation == Relation::AtMost { high.max(bound) - bound } else { low.min(bound) - bound };
    if !give.is_finite() {
        refuse!("{} is an indicator whose sum has no bound; give its variables bounds", row.title());
    }
    let mut sum = row.sum.clone();
    sum.add_share(&Expression::column(condition.column), give, if condition.value { 1.0 } else { -1.0 });
    Ok(ProgramRow::optional(row.name.clone(), sum, relation, if condition.value { bound + give } else { bound }))
}
