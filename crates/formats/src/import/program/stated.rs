//! A model as a solver's file states it: columns with bounds, an objective, and rows.

use super::super::lines::refusal_at;
use super::super::names::Names;
use super::expression::{Expression, TermBudget, is_nearly_whole};
use moqa_engine::base::options::parse_number;
use moqa_engine::base::text::{grouped, quoted};
use moqa_engine::base::{Result, limits};
use moqa_engine::problem::{Relation, Sense};
use std::collections::{BTreeMap, BTreeSet};

/// Presolve may remove many rows, so a file may have more than a problem can.
pub const MOST_ROWS: usize = 2 * limits::CONSTRAINTS;
/// Solvers write this or more for infinity.
const INFINITE: f64 = 1e20;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum ColumnType {
    Continuous,
    Whole,
    Bit,
}

#[derive(Clone, Copy)]
pub struct Column {
    pub range: [f64; 2],
    pub kind: ColumnType,
    /// Semi-continuous or semi-integer: it may also be 0, outside its range.
    pub is_semi: bool,
}

/// `low ≤ sum ≤ high`.
#[derive(Clone)]
pub struct ProgramRow {
    pub name: Option<String>,
    pub sum: Expression,
    pub limits: [f64; 2],
    pub condition: Option<Condition>,
    /// Presolve made this row, and leaves it out if it is redundant.
    pub is_optional: bool,
    /// The column that this row bounds by one argument of its maximum or minimum.
    pub defines: Option<usize>,
}

/// An indicator: its row need hold only where the bit `column` equals `value`.
#[derive(Clone, Copy)]
pub struct Condition {
    pub column: usize,
    pub value: bool,
    /// An equivalence: at the bit's other value, the row must be violated.
    pub is_two_way: bool,
}

/// A special ordered set.
#[derive(Clone)]
pub struct OrderedSet {
    pub line: u32,
    /// Whether the set is of type 1, in which at most one member is not zero.
    pub is_type_1: bool,
    pub columns: Vec<usize>,
}

#[derive(Clone)]
pub struct Program {
    pub names: Names,
    pub columns: Vec<Column>,
    pub sense: Sense,
    pub objective: Expression,
    /// A model with several objectives has them here instead, each with its name and its weight.
    pub objectives: Vec<(Option<String>, f64, Expression)>,
    pub rows: Vec<ProgramRow>,
    /// The columns that equal a maximum, with the sign 1, or a minimum, with −1. Rows hold the arguments.
    pub(super) extremes: BTreeMap<usize, f64>,
    pub(super) ordered_sets: Vec<OrderedSet>,
    /// The columns that the program which wrote the file added, and that no answer reports.
    pub auxiliary: BTreeSet<usize>,
    /// The columns that have been solved for, in that order. Each may use those after it.
    pub(super) solved: Vec<(usize, Expression)>,
    pub(super) budget: TermBudget,
}

impl ProgramRow {
    pub fn new(name: Option<String>, sum: Expression, relation: Relation, bound: f64) -> Self {
        let low = if relation == Relation::AtMost { f64::NEG_INFINITY } else { bound };
        let high = if relation == Relation::AtLeast { f64::INFINITY } else { bound };
        Self { name, sum, limits: [low, high], condition: None, is_optional: false, defines: None }
    }

    pub fn optional(name: Option<String>, sum: Expression, relation: Relation, bound: f64) -> Self {
        Self { is_optional: true, ..Self::new(name, sum, relation, bound) }
    }

    /// Its finite limits.
    pub fn sides(&self) -> impl Iterator<Item = (Relation, f64)> + use<> {
        let sides = [(Relation::AtLeast, self.limits[0]), (Relation::AtMost, self.limits[1])];
        sides.into_iter().filter(|(_, bound)| bound.is_finite())
    }

    pub fn is_equality(&self) -> bool {
        self.limits[0] == self.limits[1]
    }

    pub fn title(&self) -> String {
        self.name.as_deref().map_or("a row".into(), |name| format!("the row {}", quoted(name)))
    }
}

impl Program {
    pub fn new(sense: Sense) -> Self {
        let (columns, objective, objectives, rows, solved, budget) = Default::default();
        let (extremes, ordered_sets, auxiliary) = Default::default();
        let names = Names::with_spare(limits::VARIABLES);
        Self { names, columns, sense, objective, objectives, rows, extremes, ordered_sets, auxiliary, solved, budget }
    }

    /// The index of a column. A new one is continuous and not negative.
    pub fn column(&mut self, name: &str, line: u32) -> Result<usize> {
        let index = self.names.intern(name, line)?;
        self.columns.resize(
            self.names.all.len(),
            Column { range: [0.0, f64::INFINITY], kind: ColumnType::Continuous, is_semi: false },
        );
        Ok(index)
    }

    pub fn add_row(&mut self, row: ProgramRow, line: u32) -> Result<()> {
        if self.rows.len() == MOST_ROWS {
            let (rows, most) = (grouped(MOST_ROWS as f64), grouped(limits::CONSTRAINTS as f64));
            return Err(refusal_at(line, format!("over {rows} rows are too many; at most {most} constraints fit")));
        }
        self.rows.push(row);
        Ok(())
    }

    pub(super) fn name(&self, column: usize) -> String {
        quoted(&self.names.all[column])
    }

    pub(super) fn is_whole(&self, column: usize) -> bool {
        self.columns[column].kind != ColumnType::Continuous
    }

    pub(super) fn is_solved(&self) -> Vec<bool> {
        let mut is_solved = vec![false; self.columns.len()];
        self.solved.iter().for_each(|&(column, _)| is_solved[column] = true);
        is_solved
    }

    /// For each column, whether it cannot be substituted: it is a bit, semi-continuous, in a product or in a condition.
    pub(super) fn must_keep(&self) -> Vec<bool> {
        let mut must_keep: Vec<bool> =
            self.columns.iter().map(|column| column.is_semi || column.kind == ColumnType::Bit).collect();
        // Eliminating a maximum would split one of several objectives into its loads, which changes their trade-off.
        let in_objectives = self.objectives.iter().flat_map(|(.., sum)| sum.terms()).flat_map(|term| term.1).flatten();
        in_objectives.for_each(|column| must_keep[column] = true);
        let pairs = self.rows.iter().flat_map(|row| &row.sum.pairs).chain(&self.objective.pairs);
        let conditions = self.rows.iter().filter_map(|row| Some(row.condition?.column));
        pairs
            .flat_map(|pair| <[usize; 2]>::from(pair.ends()))
            .chain(conditions)
            .for_each(|column| must_keep[column] = true);
        must_keep
    }

    /// Finds the columns that carry a range or a constant. CPLEX and Gurobi name the first after its row.
    pub(super) fn find_auxiliary(&mut self) {
        let row_names: BTreeSet<&str> = self.rows.iter().filter_map(|row| row.name.as_deref()).collect();
        let is_numbered = |rest: &str| rest.trim_start_matches(['c', 'r', 'R']).parse::<u32>().is_ok();
        let is_auxiliary = |&column: &usize| match (self.names.all[column].as_str(), self.columns[column].range) {
            _ if self.is_whole(column) => false,
            ("ONE_VAR_CONSTANT" | "__dummy", _) => true,
            ("Constant", [low, high]) => low == high,
            (name, _) if let Some(rest) = name.strip_prefix("Rg") => row_names.contains(rest) || is_numbered(rest),
            (name, _) => name.starts_with("~r_"),
        };
        let found: Vec<usize> = (0..self.columns.len()).filter(is_auxiliary).collect();
        self.auxiliary.extend(found);
    }

    pub(super) fn is_auxiliary(&self, column: usize) -> bool {
        self.auxiliary.contains(&column)
    }

    /// Each column's own bounds.
    pub(super) fn stated_ranges(&self) -> Vec<[f64; 2]> {
        let stated = |column: &Column| match column.kind {
            ColumnType::Bit => [0.0, 1.0],
            _ if column.is_semi => [column.range[0].min(0.0), column.range[1].max(0.0)],
            _ => column.range,
        };
        self.columns.iter().map(stated).collect()
    }
}

/// A bound, which may be infinite.
pub fn parse_bound(text: &str) -> Result<f64> {
    let huge = text.replace('−', "-").parse::<f64>().ok().filter(|value| value.abs() >= INFINITE);
    huge.map_or_else(|| parse_number(text), |value| Ok(value * f64::INFINITY))
}

/// A row's limit, or `None` if it stands for no limit: `≤ 1e20` or `≥ −1e20`, and beyond.
pub fn finite_limit(relation: Relation, bound: f64) -> Option<f64> {
    (!matches!(relation.excess_signs(), [sign] if sign * bound >= INFINITE)).then_some(bound)
}

/// The whole numbers within a range.
pub fn rounded_inwards([low, high]: [f64; 2]) -> [f64; 2] {
    let up = |end: f64| if is_nearly_whole(end) || (end - end.round()).abs() < 1e-9 { end.round() } else { end.ceil() };
    [up(low) + 0.0, 0.0 - up(-high)]
}
