//! The ways in which solvers state `y = max(a, b)`. Each becomes the rows `y ≥ a` and `y ≥ b`, and a mark on y that one
//! of them must be tight.

use super::super::lines::refusal_at;
use super::expression::Expression;
use super::stated::{ColumnType, OrderedSet, Program, ProgramRow};
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Error, Result, limits};
use moqa_engine::problem::Relation;
use std::collections::BTreeMap;

/// Gurobi's general constraints that can be read.
#[derive(Clone, Copy)]
pub enum GeneralConstraint {
    Max,
    Min,
    Abs,
}

impl GeneralConstraint {
    pub fn from_name(name: &str, line: u32) -> Result<Self> {
        match name.to_ascii_uppercase().as_str() {
            "MAX" => Ok(Self::Max),
            "MIN" => Ok(Self::Min),
            "ABS" => Ok(Self::Abs),
            _ => {
                let remedy = "use MAX, MIN or ABS, or state it as linear or quadratic constraints";
                Err(refusal_at(line, format!("the general constraint {} cannot be read; {remedy}", quoted(name))))
            }
        }
    }
}

/// Bits of which one is 1, and makes its row tight.
pub struct Selectors {
    column: usize,
    sign: f64,
    bits: Vec<usize>,
    /// The equality and the indicators.
    own_rows: Vec<usize>,
    argument_rows: Vec<usize>,
}

/// An inequality as `Σ weight·column ≥ bound`, in numbers that compare exactly.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Inequality(Vec<(usize, u64)>, u64);

impl Inequality {
    /// With `direction` −1 it is the reverse of the row.
    fn of(row: &ProgramRow, direction: f64) -> Option<Self> {
        let [(relation, bound)] = row.sides().collect::<Vec<_>>()[..] else { return None };
        let sign = if relation == Relation::AtLeast { direction } else { -direction };
        let exact = |number: f64| (sign * number + 0.0).to_bits();
        let terms = row.sum.linear.iter().filter(|(_, weight)| **weight != 0.0);
        let terms = terms.map(|(&column, &weight)| (column, exact(weight))).collect();
        row.sum.pairs.is_empty().then(|| Self(terms, exact(bound - row.sum.constant)))
    }

    fn sign_of(&self, column: usize) -> Option<f64> {
        let place = self.0.binary_search_by_key(&column, |term| term.0).ok()?;
        Some(f64::from_bits(self.0[place].1).signum())
    }
}

impl Program {
    /// Adds an argument to `column = function(…)`.
    pub fn add_argument(
        &mut self,
        column: usize,
        function: GeneralConstraint,
        argument: &Expression,
        line: u32,
    ) -> Result<()> {
        let (relation, factors): (_, &[f64]) = match function {
            GeneralConstraint::Max => (Relation::AtLeast, &[1.0]),
            GeneralConstraint::Min => (Relation::AtMost, &[1.0]),
            GeneralConstraint::Abs => (Relation::AtLeast, &[1.0, -1.0]),
        };
        for &factor in factors {
            let mut sum = Expression::column(column);
            sum.add_scaled(argument, -factor, 1.0);
            self.add_row(ProgramRow { defines: Some(column), ..ProgramRow::new(None, sum, relation, 0.0) }, line)?;
        }
        Ok(())
    }

    /// Begins `column = function(…)`.
    pub fn define(&mut self, column: usize, function: GeneralConstraint, line: u32) -> Result<()> {
        let sign = if matches!(function, GeneralConstraint::Min) { -1.0 } else { 1.0 };
        if self.extremes.insert(column, sign).is_some() {
            let name = self.name(column);
            return Err(refusal_at(
                line,
                format!("{name} is already a maximum or a minimum; give this one its own variable"),
            ));
        }
        Ok(())
    }

    pub fn add_ordered_set(&mut self, set: OrderedSet) -> Result<()> {
        if !set.is_type_1 || set.columns.len() != 2 || self.ordered_sets.len() == limits::VARIABLES {
            return Err(unreadable_set(set.line));
        }
        self.ordered_sets.push(set);
        Ok(())
    }

    /// DOcplex splits `e = p − n` and lets only one part be positive, which is `p = max(e, 0)`.
    pub(super) fn rewrite_ordered_sets(&mut self) -> Result<()> {
        for OrderedSet { line, columns, .. } in std::mem::take(&mut self.ordered_sets) {
            let (positive, negative) = (columns[0], columns[1]);
            let is_part = |&column: &usize| self.columns[column].range[0] == 0.0 && !self.columns[column].is_semi;
            let is_split = |row: &&ProgramRow| {
                let weights = row.sum.linear.get(&positive).zip(row.sum.linear.get(&negative));
                row.is_equality() && row.condition.is_none() && weights.is_some_and(|(p, n)| p * n < 0.0)
            };
            let split = self.rows.iter().find(is_split).filter(|_| columns.iter().all(is_part));
            let split = split.ok_or_else(|| unreadable_set(line))?;
            let mut difference = split.sum.solved_for(positive, split.limits[0]);
            difference.linear.remove(&negative);
            self.budget.spend(difference.size())?;
            self.define(positive, GeneralConstraint::Max, line)?;
            for argument in [difference, Expression::default()] {
                self.add_argument(positive, GeneralConstraint::Max, &argument, line)?;
            }
        }
        Ok(())
    }

    /// DOcplex gives each argument a bit, with an indicator that makes its row tight, and lets the bits sum to 1.
    pub(super) fn find_selectors(&self) -> Vec<Selectors> {
        let mut indicators: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (index, row) in self.rows.iter().enumerate() {
            row.condition.iter().for_each(|condition| indicators.entry(condition.column).or_default().push(index));
        }
        if indicators.is_empty() {
            return Vec::new();
        }
        let mut uses = vec![0; self.columns.len()];
        let objectives = self.objectives.iter().map(|(.., sum)| sum).chain([&self.objective]);
        let terms = self.rows.iter().map(|row| &row.sum).chain(objectives).flat_map(Expression::terms);
        terms.filter(|term| term.0 != 0.0).flat_map(|term| term.1).flatten().for_each(|column| uses[column] += 1);
        let plain = self.rows.iter().enumerate().filter(|(_, row)| row.condition.is_none() && row.defines.is_none());
        let inequalities: BTreeMap<Inequality, usize> =
            plain.clone().filter_map(|(index, row)| Some((Inequality::of(row, 1.0)?, index))).collect();
        // The indicator of a bit that has no other use, and the row that it reverses.
        let argument = |(&bit, &weight): (&usize, &f64)| {
            let &[indicator] = &indicators.get(&bit)?[..] else { return None };
            let (row, column) = (&self.rows[indicator], self.columns[bit]);
            let is_bit = column.range[0] == 0.0
                && (column.kind == ColumnType::Whole && column.range[1] == 1.0
                    || column.kind == ColumnType::Bit && column.range[1] >= 1.0);
            row.condition.filter(|on| on.value && !on.is_two_way && is_bit && weight == 1.0 && uses[bit] == 1)?;
            Some((indicator, inequalities.get_key_value(&Inequality::of(row, -1.0)?)?))
        };
        let selectors = |(index, row): (usize, &ProgramRow)| {
            (row.limits == [1.0 + row.sum.constant; 2] && row.sum.pairs.is_empty()).then_some(())?;
            let arguments: Vec<_> = row.sum.linear.iter().map(argument).collect::<Option<_>>()?;
            let (_, (first, _)) = arguments.first()?;
            let shared = |&(column, _): &(usize, u64)| {
                let sign =
                    first.sign_of(column).filter(|_| !self.is_whole(column) && !self.extremes.contains_key(&column))?;
                arguments.iter().all(|(_, (each, _))| each.sign_of(column) == Some(sign)).then_some((column, sign))
            };
            let (column, sign) = first.0.iter().find_map(shared)?;
            Some(Selectors {
                column,
                sign,
                bits: row.sum.linear.keys().copied().collect(),
                own_rows: arguments.iter().map(|&(indicator, _)| indicator).chain([index]).collect(),
                argument_rows: arguments.iter().map(|&(_, (_, &row))| row).collect(),
            })
        };
        plain.filter_map(selectors).collect()
    }

    pub(super) fn remove_selectors(&mut self, all: Vec<Selectors>) {
        let mut is_kept = vec![true; self.rows.len()];
        for Selectors { column, sign, bits, own_rows, argument_rows } in all {
            if self.extremes.contains_key(&column) || argument_rows.iter().any(|&row| self.rows[row].defines.is_some())
            {
                continue;
            }
            self.extremes.insert(column, sign);
            argument_rows.into_iter().for_each(|row| self.rows[row].defines = Some(column));
            own_rows.into_iter().for_each(|row| is_kept[row] = false);
            self.solved.extend(bits.iter().map(|&bit| (bit, Expression::default())));
            self.auxiliary.extend(bits);
        }
        let mut is_kept = is_kept.into_iter();
        self.rows.retain(|_| is_kept.next() == Some(true));
    }
}

fn unreadable_set(line: u32) -> Error {
    let remedy = "state it as linear or quadratic constraints";
    refusal_at(
        line,
        format!("the section \"SOS\" cannot be read, but for the two parts of an absolute value; {remedy}"),
    )
}
