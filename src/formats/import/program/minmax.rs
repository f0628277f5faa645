//! Undoes the epigraph form: "minimise T subject to load_m ≤ T for all m" is "minimise max_m load_m", without T.

use super::expression::Expression;
use super::stated::{MOST_ROWS, Program, ProgramRow, rounded_inwards};
use crate::base::text::counted;
use crate::base::{Result, limits};
use crate::problem::Relation;

/// A bound on T.
pub struct Load {
    pub name: Option<String>,
    pub value: Expression,
    /// The row that states it, or `None` for a bound of the column T itself.
    row: Option<usize>,
}

/// `T = max(loads)` if `sign` is 1, and `T = min(loads)` if it is −1.
pub struct MinMax {
    pub column: usize,
    pub loads: Vec<Load>,
    sign: f64,
}

impl MinMax {
    pub fn in_words(&self, name: &str) -> String {
        match (self.loads.len(), self.sign > 0.0) {
            (1, _) => format!("{name} is solved for"),
            (count, true) => format!("{name} is the largest of {}", counted(count, "load", "loads")),
            (count, false) => format!("{name} is the smallest of {}", counted(count, "amount", "amounts")),
        }
    }
}

impl Program {
    /// Eliminates T, if the objective is that one column and rows bound it in the direction of optimisation. Each
    /// bound from the other side, `T ≤ cap` when T is minimised, becomes a row `load ≤ cap` for each load.
    pub(super) fn extract_min_max(&mut self, ranges: &[[f64; 2]]) -> Result<Option<MinMax>> {
        let (Some((&column, &weight)), 1) = (self.objective.linear.first_key_value(), self.objective.size()) else {
            return Ok(None);
        };
        if self.must_keep()[column] || (self.is_whole(column) && self.solved.len() + 1 == self.columns.len()) {
            return Ok(None);
        }
        let sign = (self.sense.sign() * weight).signum();
        let (mut loads, caps) = self.bounds_on(column, sign);
        if self.is_whole(column) {
            if loads.iter().all(|load| load.row.is_none())
                || !loads.iter().all(|load| load.value.has_whole_steps(|k| self.is_whole(k)))
            {
                return Ok(None);
            }
            loads.iter_mut().for_each(|load| {
                load.value.constant = rounded_inwards([load.value.constant; 2])[usize::from(sign < 0.0)]
            });
        }
        drop_redundant_bound(&mut loads, sign, ranges);
        if loads.is_empty() {
            return Ok(None);
        }
        self.rows.retain(|row| !row.sum.linear.contains_key(&column));
        for (cap, load) in caps.iter().flat_map(|cap| loads.iter().map(move |load| (cap, load))) {
            self.budget.spend(cap.value.size() + load.value.size() + 1)?;
            let mut sum = load.value.scaled(sign, 1.0);
            sum.add_scaled(&cap.value, -sign, 1.0);
            if sum.range(ranges)[1] > 0.0 {
                let name = cap.name.as_ref().zip(load.name.as_ref()).map(|(cap, load)| format!("{load}: {cap}"));
                let bound = 0.0 - std::mem::take(&mut sum.constant);
                self.rows.push(ProgramRow::optional(name, sum, Relation::AtMost, bound));
                if self.rows.len() > MOST_ROWS {
                    limits::check_objectives(self.rows.len() * loads.len())?;
                }
            }
        }
        Ok(Some(MinMax { column, loads, sign }))
    }

    /// The loads and the caps: a column's lower and upper bounds if `sign` is 1, and the reverse if it is −1.
    fn bounds_on(&self, column: usize, sign: f64) -> (Vec<Load>, Vec<Load>) {
        let (mut loads, mut caps) = (Vec::new(), Vec::new());
        let [low, high] = self.columns[column].range;
        let name = Some(format!("bound on {}", self.names.all[column]));
        let column_bounds = ProgramRow {
            limits: [low, high],
            ..ProgramRow::new(name, Expression::column(column), Relation::Equal, 0.0)
        };
        for (index, row) in
            self.rows.iter().enumerate().map(|(index, row)| (Some(index), row)).chain([(None, &column_bounds)])
        {
            let Some(&weight) = row.sum.linear.get(&column) else { continue };
            for (relation, bound) in row.sides() {
                let is_load = (relation == Relation::AtLeast) == (weight * sign > 0.0);
                let load = Load { name: row.name.clone(), value: row.sum.solved_for(column, bound), row: index };
                if is_load { loads.push(load) } else { caps.push(load) }
            }
        }
        (loads, caps)
    }
}

/// The bound of the column T, which comes last, is redundant if another load, or their mean, is always as tight.
fn drop_redundant_bound(loads: &mut Vec<Load>, sign: f64, ranges: &[[f64; 2]]) {
    let Some((column_bound, others @ [_, ..])) =
        loads.split_last().filter(|(column_bound, _)| column_bound.row.is_none())
    else {
        return;
    };
    let mut total = Expression::default();
    others.iter().for_each(|load| total.add_scaled(&load.value, 1.0, 1.0));
    let least = |value: &Expression| sign * value.range(ranges)[usize::from(sign < 0.0)];
    let floor = others.iter().map(|load| least(&load.value)).fold(least(&total) / others.len() as f64, f64::max);
    if floor >= sign * column_bound.value.constant {
        loads.pop();
    }
}
