//! One rule for every maximum: a column that no objective wants larger can equal the largest of its lower bounds.
//!
//! So it is eliminated as by Fourier and Motzkin. Each objective that holds it becomes one for each lower bound, or
//! load; and each upper bound, or cap, becomes a row for each load. A minimum is the same with the signs reversed.

use super::expression::Expression;
use super::stated::{MOST_ROWS, Program, ProgramRow, rounded_inwards};
use moqa_engine::base::text::{counted, grouped, shortened};
use moqa_engine::base::{Error, Result, error, limits};
use moqa_engine::problem::{Relation, TIE};
use std::collections::BTreeMap;

/// Past this many objectives, a whole number is cheaper on qubits of its own.
const FEW_OBJECTIVES: usize = 64;

/// An objective, or a bound on a column.
#[derive(Clone)]
pub struct NamedExpression {
    pub name: Option<String>,
    pub value: Expression,
}

/// `column = max(loads)` if `sign` is 1, and `min(loads)` if it is −1.
pub struct Eliminated {
    pub column: usize,
    pub sign: f64,
    pub loads: Vec<Expression>,
}

impl Eliminated {
    pub fn in_words(&self, name: &str) -> String {
        match (self.loads.len(), self.sign > 0.0) {
            (1, _) => format!("{name} is solved for"),
            (count, true) => format!("{name} is the largest of {}", counted(count, "load", "loads")),
            (count, false) => format!("{name} is the smallest of {}", counted(count, "amount", "amounts")),
        }
    }
}

pub struct MinMax {
    pub objectives: Vec<NamedExpression>,
    /// The loads of each may hold those after it.
    pub eliminated: Vec<Eliminated>,
    /// The first of them, if it was the whole objective.
    pub epigraph: Option<usize>,
}

/// A column's bounds. A column that is to be small has its lower ones as loads.
#[derive(Default)]
struct Bounds {
    loads: Vec<NamedExpression>,
    /// For each load, whether it is an argument of the maximum that the column is stated to be.
    is_argument: Vec<bool>,
    /// Whether the last load is the column's own bound.
    has_own_load: bool,
    caps: Vec<NamedExpression>,
}

struct Elimination<'a> {
    program: &'a mut Program,
    result: MinMax,
    /// A column that may yet be eliminated has only its stated bounds here, since the rows that imply others may go.
    ranges: Vec<[f64; 2]>,
    must_keep: Vec<bool>,
}

impl Program {
    /// Eliminates the whole objective if that is one column, and then those that cannot take qubits. Of these, a whole
    /// number that is left gets the bound that its loads give. `floors` are from [`Self::floors`].
    pub(super) fn eliminate_maxima(
        &mut self,
        ranges: &mut [[f64; 2]],
        floors: &BTreeMap<usize, f64>,
    ) -> Result<MinMax> {
        let (is_solved, stated, must_keep) = (self.is_solved(), self.stated_ranges(), self.must_keep());
        let lacks_qubits = |&column: &usize| {
            let is_unbounded = ranges[column].iter().any(|end| end.abs() > limits::WHOLE_NUMBER);
            !is_solved[column] && (!self.is_whole(column) || is_unbounded || self.extremes.contains_key(&column))
        };
        let mut pending: Vec<usize> = (0..self.columns.len()).filter(lacks_qubits).collect();
        pending.sort_by_key(|column| !self.objective.linear.contains_key(column));
        let objectives = vec![NamedExpression { name: None, value: self.objective.clone() }];
        let result = MinMax { objectives, eliminated: Vec::new(), epigraph: None };
        let mut elimination = Elimination { program: self, result, ranges: ranges.to_vec(), must_keep };
        pending.iter().for_each(|&column| elimination.ranges[column] = stated[column]);

        if let Some(column) = elimination.program.whole_objective()
            && elimination.eliminate(column, floors.get(&column))?
        {
            elimination.result.epigraph = Some(column);
            pending.retain(|&other| other != column);
        }
        // One elimination can make way for another.
        loop {
            let mut left = Vec::new();
            for &column in &pending {
                left.extend((!elimination.eliminate(column, floors.get(&column))?).then_some(column));
            }
            if std::mem::replace(&mut pending, left).len() == pending.len() {
                break;
            }
        }
        for column in pending {
            elimination.bound_by_loads(column, ranges)?;
        }
        Ok(elimination.result)
    }

    fn whole_objective(&self) -> Option<usize> {
        let &column = self.objective.linear.keys().next().filter(|_| self.objective.size() == 1)?;
        let is_the_only_choice = self.is_whole(column) && self.solved.len() + 1 == self.columns.len();
        let is_held_back = |row: &ProgramRow| {
            let pushed = self.sense.sign() * self.objective.linear[&column];
            row.sum.linear.get(&column).is_some_and(|weight| row.limits[usize::from(weight * pushed < 0.0)].is_finite())
        };
        (!is_the_only_choice && (!self.is_whole(column) || self.rows.iter().any(is_held_back))).then_some(column)
    }

    /// For each stated maximum, the least that its arguments' own bounds let it be, times its sign.
    pub(super) fn floors(&self) -> BTreeMap<usize, f64> {
        let ranges = self.stated_ranges();
        let floor_of = |(&column, &sign): (&usize, &f64)| {
            let rows =
                self.rows.iter().filter(|row| row.defines == Some(column) && row.sum.linear.contains_key(&column));
            let arguments: Vec<Expression> =
                rows.flat_map(|row| row.sides().map(|side| row.sum.solved_for(column, side.1))).collect();
            (column, floor(arguments.iter(), sign, &ranges))
        };
        self.extremes.iter().map(floor_of).collect()
    }

    fn bounds_on(&self, column: usize, sign: f64) -> Bounds {
        let mut bounds = Bounds::default();
        let name = Some(format!("bound on {}", self.names.all[column]));
        let own = ProgramRow::new(name, Expression::column(column), Relation::Equal, 0.0);
        let own = ProgramRow { limits: self.columns[column].range, ..own };
        for (row, is_own) in self.rows.iter().map(|row| (row, false)).chain([(&own, true)]) {
            let Some(&weight) = row.sum.linear.get(&column) else { continue };
            for (relation, limit) in row.sides() {
                let bound = NamedExpression { name: row.name.clone(), value: row.sum.solved_for(column, limit) };
                if (relation == Relation::AtLeast) == (weight * sign > 0.0) {
                    bounds.loads.push(bound);
                    bounds.is_argument.push(row.defines == Some(column));
                    bounds.has_own_load = is_own;
                } else {
                    bounds.caps.push(bound);
                }
            }
        }
        bounds
    }
}

impl Elimination<'_> {
    /// The way in which a column can be pushed without harm to any objective, and its bounds on that side.
    fn pushed(&mut self, column: usize) -> Result<Option<(f64, Bounds)>> {
        let (program, objectives) = (&mut *self.program, &self.result.objectives);
        program.budget.spend((program.rows.len() + objectives.len()) / 8)?;
        let is_argument =
            |row: &ProgramRow| row.defines.is_some_and(|other| other != column) && row.sum.linear.contains_key(&column);
        if self.must_keep[column] || program.rows.iter().any(is_argument) {
            return Ok(None);
        }
        let weights = objectives.iter().filter_map(|objective| objective.value.linear.get(&column));
        let is_harmless = |&sign: &f64| {
            weights.clone().all(|weight| sign * program.sense.sign() * weight >= 0.0)
                && program.extremes.get(&column).is_none_or(|&stated| stated == sign)
        };
        let is_unused = weights.clone().next().is_none();
        let mut sides = [1.0, -1.0].into_iter().filter(is_harmless).map(|sign| (sign, program.bounds_on(column, sign)));
        let anything = || {
            let loads = vec![NamedExpression { name: None, value: Expression::default() }];
            (is_unused && !program.extremes.contains_key(&column)).then(|| (1.0, Bounds { loads, ..Bounds::default() }))
        };
        Ok(sides.find(|(_, bounds)| !bounds.loads.is_empty()).or_else(anything))
    }

    /// Says whether it could. `floor` is given for a column that is stated to be a maximum.
    fn eliminate(&mut self, column: usize, floor: Option<&f64>) -> Result<bool> {
        let Some((sign, mut bounds)) = self.pushed(column)? else { return Ok(false) };
        match floor {
            Some(&floor) if !self.keep_only_arguments(&mut bounds, sign, floor)? => return Ok(false),
            None if bounds.has_own_load => drop_redundant_constant(&mut bounds.loads, sign, &self.ranges),
            _ => {}
        }
        let Bounds { mut loads, caps, .. } = bounds;
        let holding = self.result.objectives.iter().filter(|one| one.value.linear.contains_key(&column)).count();
        let count = self.result.objectives.len() + holding * (loads.len() - 1);
        if self.program.is_whole(column) {
            let is_whole = |load: &NamedExpression| load.value.has_whole_steps(|other| self.program.is_whole(other));
            if !loads.iter().all(is_whole) || (count > FEW_OBJECTIVES && holding > 1 && floor.is_none()) {
                return Ok(false);
            }
            for NamedExpression { value, .. } in &mut loads {
                value.constant = rounded_inwards([value.constant; 2])[usize::from(sign < 0.0)];
            }
        }
        if count > limits::OBJECTIVES {
            return Err(self.too_many(column, &format!("{} objectives", grouped(count as f64))));
        }
        self.program.extremes.remove(&column);
        self.replace_rows(column, sign, &loads, &caps)?;
        self.replace_objectives(column, &loads)?;
        let loads = loads.into_iter().map(|load| load.value).collect();
        self.result.eliminated.push(Eliminated { column, sign, loads });
        Ok(true)
    }

    /// Any other load would ask that some argument be large, which no rows can say. False unless each is redundant.
    fn keep_only_arguments(&mut self, bounds: &mut Bounds, sign: f64, stated_floor: f64) -> Result<bool> {
        let (arguments, others): (Vec<_>, Vec<_>) =
            bounds.loads.drain(..).zip(&bounds.is_argument).partition(|load| *load.1);
        bounds.loads = arguments.into_iter().map(|(load, _)| load).collect();
        let arguments = || bounds.loads.iter().map(|load| &load.value);
        let floor = floor(arguments(), sign, &self.ranges).max(stated_floor);
        for (NamedExpression { value: other, .. }, _) in others {
            self.program.budget.spend(arguments().map(|argument| argument.size() + other.size()).sum())?;
            let covers = |argument: &Expression| {
                let mut lead = argument.clone();
                lead.add_scaled(&other, -1.0, 1.0);
                least(&lead, sign, &self.ranges) >= -TIE
            };
            if -least(&other, -sign, &self.ranges) > floor + TIE && !arguments().any(covers) {
                return Ok(false);
            }
        }
        Ok(!bounds.loads.is_empty())
    }

    fn replace_rows(
        &mut self,
        column: usize,
        sign: f64,
        loads: &[NamedExpression],
        caps: &[NamedExpression],
    ) -> Result<()> {
        self.program.rows.retain(|row| !row.sum.linear.contains_key(&column));
        self.program.rows.iter_mut().for_each(|row| _ = row.defines.take_if(|defined| *defined == column));
        for (cap, load) in caps.iter().flat_map(|cap| loads.iter().map(move |load| (cap, load))) {
            self.program.budget.spend(cap.value.size() + load.value.size() + 1)?;
            let mut sum = load.value.scaled(sign, 1.0);
            sum.add_scaled(&cap.value, -sign, 1.0);
            if sum.range(&self.ranges)[1] > 0.0 {
                if self.program.rows.len() >= MOST_ROWS {
                    return Err(self.too_many(column, &format!("over {} rows", grouped(MOST_ROWS as f64))));
                }
                let name = cap
                    .name
                    .as_ref()
                    .zip(load.name.as_ref())
                    .map(|(cap, load)| shortened(&format!("{load}: {cap}"), 600));
                let bound = 0.0 - std::mem::take(&mut sum.constant);
                self.program.rows.push(ProgramRow::optional(name, sum, Relation::AtMost, bound));
            }
        }
        Ok(())
    }

    fn replace_objectives(&mut self, column: usize, loads: &[NamedExpression]) -> Result<()> {
        let mut objectives = Vec::new();
        for mut objective in std::mem::take(&mut self.result.objectives) {
            let Some(weight) = objective.value.linear.remove(&column) else {
                objectives.push(objective);
                continue;
            };
            for load in loads {
                self.program.budget.spend(objective.value.size() + load.value.size())?;
                let mut value = objective.value.clone();
                value.add_scaled(&load.value, weight, 1.0);
                let name = match (&objective.name, &load.name) {
                    (Some(first), Some(second)) if loads.len() > 1 => {
                        Some(shortened(&format!("{first}, {second}"), 80))
                    }
                    (first, second) => first.as_ref().or(second.as_ref()).cloned(),
                };
                objectives.push(NamedExpression { name, value });
            }
        }
        // The largest less the smallest has each load less itself.
        if !self.result.eliminated.is_empty() {
            let sign = self.program.sense.sign();
            let constants = objectives.extract_if(.., |objective| objective.value.size() == 0);
            if let Some(worst) =
                constants.max_by(|a, b| (sign * a.value.constant).total_cmp(&(sign * b.value.constant)))
            {
                objectives.push(worst);
                drop_redundant_constant(&mut objectives, sign, &self.ranges);
            }
        }
        self.result.objectives = objectives;
        Ok(())
    }

    /// No optimum needs a whole number past its largest load.
    fn bound_by_loads(&mut self, column: usize, ranges: &mut [[f64; 2]]) -> Result<()> {
        let Some((sign, bounds)) = self.pushed(column)? else { return Ok(()) };
        let most = bounds.loads.iter().map(|load| -least(&load.value, -sign, ranges)).fold(f64::NEG_INFINITY, f64::max);
        let (near, far) = (usize::from(sign < 0.0), usize::from(sign > 0.0));
        if self.program.is_whole(column) && ranges[column][far].abs() > limits::WHOLE_NUMBER {
            ranges[column][far] = sign * most.ceil().max(sign * ranges[column][near]).min(sign * ranges[column][far]);
        }
        Ok(())
    }

    fn too_many(&self, column: usize, what: &str) -> Error {
        let name = self.program.name(column);
        error!(
            LimitExceeded,
            "doing without qubits for {name} would give {what}, which are too many; declare it as an integer with bounds"
        )
    }
}

/// A lower bound on `sign × value`.
fn least(value: &Expression, sign: f64, ranges: &[[f64; 2]]) -> f64 {
    sign * value.range(ranges)[usize::from(sign < 0.0)]
}

/// A lower bound on the largest of `sign × value`, by each alone and by their mean.
fn floor<'a>(values: impl Iterator<Item = &'a Expression> + Clone, sign: f64, ranges: &[[f64; 2]]) -> f64 {
    let mut total = Expression::default();
    values.clone().for_each(|value| total.add_scaled(value, 1.0, 1.0));
    let of_the_mean = least(&total, sign, ranges) / values.clone().count() as f64;
    values.map(|value| least(value, sign, ranges)).fold(f64::NEG_INFINITY.max(of_the_mean), f64::max)
}

/// Drops the last of some loads, which is a constant, if the largest of the others is never below it.
fn drop_redundant_constant(loads: &mut Vec<NamedExpression>, sign: f64, ranges: &[[f64; 2]]) {
    if let [others @ .., last] = &loads[..]
        && floor(others.iter().map(|load| &load.value), sign, ranges) >= sign * last.value.constant
    {
        loads.pop();
    }
}
