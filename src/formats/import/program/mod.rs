//! What LP, MPS and OPB files have in common: a solver's model, rewritten into one over bits and whole numbers.

mod bounds;
mod conditions;
mod eliminate;
mod expression;
mod minmax;
mod stated;

pub use expression::Expression;
pub use stated::{ColumnType, Condition, Program, ProgramRow, finite_limit, parse_bound};

use super::Context;
use crate::base::text::{counted, few, shortened};
use crate::base::{Result, limits, refuse};
use crate::problem::{Constraint, Derived, Domain, Function, Model, Range, Relation, TIE};
use minmax::MinMax;

impl Program {
    pub fn into_model(mut self, context: &mut Context) -> Result<Model> {
        self.sense = context.reading.sense().unwrap_or(self.sense);
        let stated = self.rows.len();
        self.rows.retain(|row| row.sides().next().is_some());
        if self.rows.len() < stated {
            context.note(format!(
                "{} an infinite bound, and left out",
                counted(stated - self.rows.len(), "constraint has", "constraints have")
            ));
        }
        self.fix_columns(context)?;
        let solved = self.solve_equalities()?;
        let ranges = self.implied_ranges();
        let indicators = self.rewrite_conditions(&ranges)?;
        let min_max = self.extract_min_max(&ranges)?;

        let short = |column: usize| shortened(&self.names.all[column], 24);
        let rewritten = &mut context.report.rewritten;
        rewritten.extend(min_max.iter().map(|min_max| min_max.in_words(&short(min_max.column))));
        let verb = if solved.len() == 1 { "is" } else { "are" };
        rewritten
            .extend((!solved.is_empty()).then(|| format!("{} {verb} solved for", few(solved.into_iter().map(short)))));
        rewritten.extend((indicators > 0).then(|| counted(indicators, "indicator is a row", "indicators are rows")));

        let mut is_eliminated = self.is_solved();
        min_max.iter().for_each(|min_max| is_eliminated[min_max.column] = true);
        let kept: Vec<usize> = (0..self.columns.len()).filter(|&column| !is_eliminated[column]).collect();
        self.check_kept(&kept, &ranges)?;
        self.add_rows_for_bits(&kept);
        self.model(&kept, &ranges, min_max)
    }

    fn check_kept(&self, kept: &[usize], ranges: &[[f64; 2]]) -> Result<()> {
        let names_where = |pick: &dyn Fn(usize) -> bool| {
            let names: Vec<String> =
                kept.iter().filter(|&&column| pick(column)).map(|&column| self.name(column)).collect();
            let verb = if names.len() == 1 { "is" } else { "are" };
            (!names.is_empty()).then(|| format!("{} {verb}", few(names)))
        };
        if let Some(names) = names_where(&|column| !self.is_whole(column)) {
            refuse!(
                "{names} continuous, and qubits hold only whole numbers; declare each as binary or as an integer with bounds, \
                 give it an equality to be solved from, or make it the whole objective with rows that hold it back"
            );
        }
        for (end, side, sign) in [(1, "above", "<="), (0, "below", ">=")] {
            if let Some(names) = names_where(&|column| ranges[column][end].abs() > limits::WHOLE_NUMBER) {
                let most = limits::WHOLE_NUMBER;
                refuse!(
                    "{names} unbounded {side}, and no row implies a bound within {most:e}; give each one with {sign}, as tight as you can"
                );
            }
        }
        if kept.is_empty() && !self.columns.is_empty() {
            refuse!(
                "every variable follows from the bounds and rows, so there is nothing to choose; add a binary or integer one"
            );
        }
        limits::check_variables(kept.len())
    }

    /// A bit keeps its qubit even where a bound fixes it, so that bound becomes a row.
    fn add_rows_for_bits(&mut self, kept: &[usize]) {
        for &column in kept.iter().filter(|&&column| self.columns[column].kind == ColumnType::Bit) {
            let [low, high] = self.columns[column].range;
            let row = |relation, bound| {
                ProgramRow::new(
                    Some(format!("bound on {}", self.names.all[column])),
                    Expression::column(column),
                    relation,
                    bound,
                )
            };
            self.rows.extend((low > 0.0).then(|| row(Relation::AtLeast, low.min(2.0))));
            self.rows.extend((high < 1.0).then(|| row(Relation::AtMost, high.max(-1.0))));
        }
    }

    fn model(mut self, kept: &[usize], ranges: &[[f64; 2]], min_max: Option<MinMax>) -> Result<Model> {
        let n = kept.len();
        let mut variable_of = vec![0; self.columns.len()];
        let mut model = Model { sense: self.sense, ..Model::minmax(Domain::Binary, n, Vec::new()) };
        for (k, &column) in kept.iter().enumerate() {
            variable_of[column] = k;
            model.set_range(k, Range::new(ranges[column][0], ranges[column][1])?);
        }
        model.names = Some(kept.iter().map(|&column| self.names.all[column].clone()).collect());
        let function = |sum: &Expression| sum.function(&variable_of, n);
        model.derived = self.derived(min_max.as_ref().map(|min_max| min_max.column), &function)?;

        let relations: Vec<(&ProgramRow, Relation, f64)> =
            self.rows.iter().flat_map(|row| relations(row, ranges)).collect();
        limits::check_objectives(relations.len() + min_max.as_ref().map_or(1, |min_max| min_max.loads.len()))?;
        let constraint = |(row, relation, bound): (&ProgramRow, Relation, f64)| Constraint {
            name: row.name.clone(),
            function: function(&row.sum),
            relation,
            bound,
            penalty: None,
        };
        model.constraints = (!relations.is_empty()).then(|| relations.into_iter().map(constraint).collect());
        let Some(MinMax { column, loads, .. }) = min_max else {
            return Ok(Model { objectives: vec![function(&self.objective)], ..model });
        };
        for (m, load) in loads.into_iter().enumerate() {
            let mut objective = Expression::number(self.objective.constant);
            objective.add_scaled(&load.value, self.objective.linear[&column], 1.0);
            model.objectives.push(function(&objective));
            model.objective_names.extend(load.name.map(|name| (m, name)));
        }
        Ok(model)
    }

    /// The user's eliminated columns, in terms of the kept ones. `epigraph` is the column T of a min-max objective.
    fn derived(&mut self, epigraph: Option<usize>, function: &dyn Fn(&Expression) -> Function) -> Result<Vec<Derived>> {
        let mut definitions: Vec<Option<Expression>> = vec![None; self.columns.len()];
        for (column, mut definition) in std::mem::take(&mut self.solved).into_iter().rev() {
            for (other, weight) in definition.linear.clone() {
                if let Some(later) = &definitions[other] {
                    self.budget.spend(later.size())?;
                    definition.linear.remove(&other);
                    definition.add_scaled(later, weight, 1.0);
                }
            }
            definitions[column] = Some(definition);
        }
        epigraph.into_iter().for_each(|epigraph| definitions[epigraph] = Some(Expression::column(epigraph)));
        definitions
            .iter_mut()
            .enumerate()
            .filter(|(column, _)| self.is_auxiliary(*column))
            .for_each(|(_, definition)| *definition = None);
        limits::check_variables(definitions.iter().flatten().count().max(1))?;
        let derived = |(column, definition): (usize, Option<Expression>)| {
            let mut definition = definition?;
            let worst = epigraph
                .and_then(|epigraph| Some(definition.linear.remove(&epigraph)? / self.objective.linear[&epigraph]))
                .unwrap_or(0.0);
            definition.constant -= worst * self.objective.constant;
            Some(Derived { name: self.names.all[column].clone(), function: function(&definition), worst })
        };
        Ok(definitions.into_iter().enumerate().filter_map(derived).collect())
    }
}

/// The constraints that a row becomes. An optional row leaves out a side that cannot be violated.
fn relations<'a>(row: &'a ProgramRow, ranges: &[[f64; 2]]) -> Vec<(&'a ProgramRow, Relation, f64)> {
    let [low, high] = if row.is_optional { row.sum.range(ranges) } else { [f64::NEG_INFINITY, f64::INFINITY] };
    let can_be_violated = |&(relation, bound): &(Relation, f64)| {
        let tolerance = if bound.fract() == 0.0 { 0.0 } else { TIE * bound.abs() };
        if relation == Relation::AtLeast { low < bound - tolerance } else { high > bound + tolerance }
    };
    match row.sides().filter(can_be_violated).collect::<Vec<_>>()[..] {
        [_, (_, bound)] if row.is_equality() => vec![(row, Relation::Equal, bound)],
        ref sides => sides.iter().map(|&(relation, bound)| (row, relation, bound)).collect(),
    }
}
