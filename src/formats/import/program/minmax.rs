//! "Minimise T, with every load at most T" is the largest of the loads, and needs no T.

use super::expression::Expression;
use super::stated::{MOST_ROWS, Program, ProgramRow, rounded_inwards};
use crate::base::text::counted;
use crate::base::{Result, limits};
use crate::problem::Relation;

/// A bound on T.
pub struct Load {
    pub name: Option<String>,
    pub value: Expression,
    /// None for a bound of T's own.
    row: Option<usize>,
}

/// T is the largest of the loads times `sign`, times `sign`.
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
    /// Takes T out of the rows, if the objective is one column that they hold back. Its bounds on the other side become
    /// rows on each load.
    pub(super) fn take_min_max(&mut self, ranges: &[[f64; 2]]) -> Result<Option<MinMax>> {
        let (Some((&column, &weight)), 1) = (self.objective.linear.first_key_value(), self.objective.size()) else {
            return Ok(None);
        };
        if self.is_tied()[column] || (self.is_whole(column) && self.solved.len() + 1 == self.columns.len()) {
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
        drop_idle_bound(&mut loads, sign, ranges);
        if loads.is_empty() {
            return Ok(None);
        }
        self.rows.retain(|row| !row.sum.linear.contains_key(&column));
        for (cap, load) in caps.iter().flat_map(|cap| loads.iter().map(move |load| (cap, load))) {
            self.room.take(cap.value.size() + load.value.size() + 1)?;
            let mut sum = load.value.share(sign, 1.0);
            sum.add_share(&cap.value, -sign, 1.0);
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

    /// Those that hold it back from where the objective pushes it, and the others.
    fn bounds_on(&self, column: usize, sign: f64) -> (Vec<Load>, Vec<Load>) {
        let (mut loads, mut caps) = (Vec::new(), Vec::new());
        let [low, high] = self.columns[column].range;
        let name = Some(format!("bound on {}", self.names.all[column]));
        let own = ProgramRow {
            limits: [low, high],
            ..ProgramRow::new(name, Expression::column(column), Relation::Equal, 0.0)
        };
        for (index, row) in self.rows.iter().enumerate().map(|(index, row)| (Some(index), row)).chain([(None, &own)]) {
            let Some(&weight) = row.sum.linear.get(&column) else { continue };
            for (relation, bound) in row.sides() {
                let holds_back = (relation == Relation::AtLeast) == (weight * sign > 0.0);
                let load = Load { name: row.name.clone(), value: row.sum.solved_for(column, bound), row: index };
                if holds_back { loads.push(load) } else { caps.push(load) }
            }
        }
        (loads, caps)
    }
}

/// T's own bound, which comes last, cannot bind if one of the loads, or their mean, is always past it.
fn drop_idle_bound(loads: &mut Vec<Load>, sign: f64, ranges: &[[f64; 2]]) {
    let Some((own, others @ [_, ..])) = loads.split_last().filter(|(own, _)| own.row.is_none()) else { return };
    let mut total = Expression::default();
    others.iter().for_each(|load| total.add_share(&load.value, 1.0, 1.0));
    let least = |value: &Expression| sign * value.range(ranges)[usize::from(sign < 0.0)];
    let floor = others.iter().map(|load| least(&load.value)).fold(least(&total) / others.len() as f64, f64::max);
    if floor >= sign * own.value.constant {
        loads.pop();
    }
}
