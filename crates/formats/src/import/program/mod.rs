//! What LP, MPS and OPB files have in common: a solver's model, rewritten into one over bits and whole numbers.

mod bounds;
mod conditions;
mod derived;
mod eliminate;
mod expression;
mod extremes;
mod minmax;
mod stated;

pub use expression::Expression;
pub use extremes::GeneralConstraint;
pub use stated::{Column, ColumnType, Condition, OrderedSet, Program, ProgramRow, finite_limit, parse_bound};

use super::Context;
use minmax::MinMax;
use moqa_engine::base::text::{counted, few, shortened};
use moqa_engine::base::{Result, limits, refuse};
use moqa_engine::problem::{Constraint, Domain, Model, Range, Relation, Scaling, TIE};

/// The summary says of this many what they are.
const NAMED_MAXIMA: usize = 3;

impl Program {
    /// For a file, whose writer may have added columns of its own.
    pub fn into_model(mut self, context: &mut Context) -> Result<Model> {
        self.find_auxiliary();
        self.rewritten(context)
    }

    pub fn rewritten(mut self, context: &mut Context) -> Result<Model> {
        self.sense = context.reading.sense().unwrap_or(self.sense);
        if self.objectives.len() > 1 {
            context.note("the worst of its objectives counts, where a solver would add them up; weights trade them off, and front lists every choice");
        }
        let stated = self.rows.len();
        self.rows.retain(|row| row.sides().next().is_some());
        if self.rows.len() < stated {
            context.note(format!(
                "{} an infinite bound, and left out",
                counted(stated - self.rows.len(), "constraint has", "constraints have")
            ));
        }
        self.rewrite_ordered_sets()?;
        let selectors = self.find_selectors();
        if selectors.is_empty() {
            return self.presolved(context);
        }
        // A maximum that cannot be eliminated may still be a bounded whole number, with its selectors as qubits.
        let (as_stated, report) = (self.clone(), context.report.clone());
        self.remove_selectors(selectors);
        self.presolved(context).or_else(|error| {
            *context.report = report;
            as_stated.presolved(context).or(Err(error))
        })
    }

    fn presolved(mut self, context: &mut Context) -> Result<Model> {
        self.fix_columns(context)?;
        let floors = self.floors();
        let solved = self.solve_equalities()?;
        let mut ranges = self.implied_ranges();
        let indicators = self.rewrite_conditions(&ranges)?;
        let min_max = self.eliminate_maxima(&mut ranges, &floors)?;

        let short = |column: usize| shortened(&self.names.all[column], 24);
        let rewritten = &mut context.report.rewritten;
        let (named, others) = min_max.eliminated.split_at(min_max.eliminated.len().min(NAMED_MAXIMA));
        rewritten.extend(named.iter().map(|one| one.in_words(&short(one.column))));
        rewritten.extend(
            (!others.is_empty()).then(|| format!("likewise {}", few(others.iter().map(|one| short(one.column))))),
        );
        let verb = if solved.len() == 1 { "is" } else { "are" };
        rewritten
            .extend((!solved.is_empty()).then(|| format!("{} {verb} solved for", few(solved.into_iter().map(short)))));
        rewritten.extend((indicators > 0).then(|| counted(indicators, "indicator is a row", "indicators are rows")));

        let mut is_eliminated = self.is_solved();
        min_max.eliminated.iter().for_each(|one| is_eliminated[one.column] = true);
        let kept: Vec<usize> = (0..self.columns.len()).filter(|&column| !is_eliminated[column]).collect();
        self.check_kept(&kept, &ranges)?;
        self.add_rows_for_bits(&kept);
        self.model(&kept, &ranges, min_max)
    }

    fn check_kept(&self, kept: &[usize], ranges: &[[f64; 2]]) -> Result<()> {
        if let Some((&column, &sign)) = self.extremes.first_key_value() {
            let (what, harmless, bound) =
                if sign > 0.0 { ("maximum", "smaller", "lower") } else { ("minimum", "larger", "upper") };
            refuse!(
                "{} is a {what}, which is read only where a {harmless} one is never worse, and no {bound} bound on it can bind; \
                 free it of those, or state it with binary variables and big-M rows",
                self.name(column)
            );
        }
        let names_where = |pick: &dyn Fn(usize) -> bool| {
            let names: Vec<String> =
                kept.iter().filter(|&&column| pick(column)).map(|&column| self.name(column)).collect();
            let verb = if names.len() == 1 { "is" } else { "are" };
            (!names.is_empty()).then(|| format!("{} {verb}", few(names)))
        };
        if let Some(names) = names_where(&|column| !self.is_whole(column)) {
            refuse!(
                "{names} continuous, and qubits hold only whole numbers; declare each as binary or as an integer with bounds, \
                 give it an equality to be solved from, or keep it out of products and let rows hold it back"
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

    fn model(mut self, kept: &[usize], ranges: &[[f64; 2]], min_max: MinMax) -> Result<Model> {
        let n = kept.len();
        let mut variable_of = vec![0; self.columns.len()];
        let mut model = Model { sense: self.sense, ..Model::minmax(Domain::Binary, n, Vec::new()) };
        for (k, &column) in kept.iter().enumerate() {
            variable_of[column] = k;
            model.set_range(k, Range::new(ranges[column][0], ranges[column][1])?);
        }
        model.names = Some(kept.iter().map(|&column| self.names.all[column].clone()).collect());
        let function = |sum: &Expression| sum.function(&variable_of);
        model.derived = self.derived(&min_max, &function)?;

        let relations: Vec<(&ProgramRow, Relation, f64)> =
            self.rows.iter().flat_map(|row| relations(row, ranges)).collect();
        limits::check_constraints(relations.len())?;
        let constraint = |(row, relation, bound): (&ProgramRow, Relation, f64)| Constraint {
            name: row.name.clone(),
            function: function(&row.sum),
            relation,
            bound,
            penalty: None,
        };
        model.constraints = (!relations.is_empty()).then(|| relations.into_iter().map(constraint).collect());
        if self.objectives.is_empty() {
            self.objectives
                .extend(min_max.objectives.into_iter().map(|objective| (objective.name, 1.0, objective.value)));
        }
        for (m, (name, weight, sum)) in self.objectives.into_iter().enumerate() {
            model.objectives.push(function(&sum));
            model.objective_names.extend(name.map(|name| (m, name)));
            let sense = if weight < 0.0 { self.sense.reversed() } else { self.sense };
            model.set_scaling(m, Scaling { sense, weight: weight.abs(), target: 0.0 });
        }
        Ok(model)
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
