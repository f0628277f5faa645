//! Indicator constraints and semi-integer columns, as plain rows.

use super::expression::Expression;
use super::stated::{ColumnType, Condition, Program, ProgramRow, rounded_inwards};
use moqa_engine::base::{Result, refuse};
use moqa_engine::problem::Relation;

impl Program {
    /// Rewrites indicators as big-M rows, and adds rows for semi-integer columns. Returns the number of indicators.
    pub(super) fn rewrite_conditions(&mut self, ranges: &[[f64; 2]]) -> Result<usize> {
        let count = self.rows.iter().filter(|row| row.condition.is_some()).count();
        for row in std::mem::take(&mut self.rows) {
            let Some(condition) = row.condition else {
                self.rows.push(row);
                continue;
            };
            if self.columns[condition.column].kind != ColumnType::Bit {
                refuse!("{} switches {}, but is not binary; declare it so", self.name(condition.column), row.title());
            }
            let negation = condition.is_two_way.then(|| self.negation(&row)).transpose()?;
            let otherwise = negation.map(|side| (side, Condition { value: !condition.value, ..condition }));
            for (side, condition) in row.sides().map(|side| (side, condition)).chain(otherwise) {
                let plain = with_big_m(&row, side, condition, ranges)?;
                self.rows.push(plain);
            }
        }
        for (index, column) in
            self.columns.iter().enumerate().filter(|(_, column)| column.is_semi && column.kind == ColumnType::Whole)
        {
            // x·(x − nearest) is negative exactly in the gap between 0 and the range.
            let nearest = 0.0_f64.clamp(column.range[0], column.range[1]);
            let mut sum = Expression::default();
            sum.add(1.0, [Some(index); 2]);
            sum.add(-nearest, [Some(index), None]);
            let row = ProgramRow::new(Some(format!("bound on {}", self.names.all[index])), sum, Relation::AtLeast, 0.0);
            self.rows.extend((nearest.abs() > 1.0).then_some(row));
        }
        Ok(count)
    }

    /// The negation of an inequality in whole numbers: that of `sum ≥ b` is `sum ≤ b − 1`.
    fn negation(&self, row: &ProgramRow) -> Result<(Relation, f64)> {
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

/// Where the condition fails, the bound is relaxed by M, the row's largest possible violation.
fn with_big_m(
    row: &ProgramRow,
    (relation, bound): (Relation, f64),
    condition: Condition,
    ranges: &[[f64; 2]],
) -> Result<ProgramRow> {
    let [low, high] = row.sum.range(ranges);
    let big_m = if relation == Relation::AtMost { high.max(bound) - bound } else { low.min(bound) - bound };
    if !big_m.is_finite() {
        refuse!("{} is an indicator whose sum has no bound; give its variables bounds", row.title());
    }
    let mut sum = row.sum.clone();
    sum.add_scaled(&Expression::column(condition.column), big_m, if condition.value { 1.0 } else { -1.0 });
    Ok(ProgramRow::optional(row.name.clone(), sum, relation, if condition.value { bound + big_m } else { bound }))
}
