//! Models and graphs that another library holds, and hands over as numbers. Variables keep the order in which they come.

use super::Context;
use super::entries::{Entries, PairListing};
use super::program::{Column, ColumnType, Condition, Expression, OrderedSet, Program, ProgramRow, finite_limit};
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Result, limits, refuse};
use moqa_engine::problem::{Domain, Model, Problem, Relation, Sense, Vertex};
use serde::Deserialize;

#[derive(Deserialize)]
pub enum Given {
    Program {
        is_maximised: bool,
        variables: Vec<Variable>,
        /// Each has a name and a weight. A negative weight reverses the sense.
        objectives: Vec<(Option<String>, f64, Sum)>,
        constraints: Vec<Constraint>,
        /// The two parts of each absolute value, of which at most one is not 0.
        splits: Vec<[usize; 2]>,
    },
    /// Functions of bits, or of spins as dimod has them.
    Quadratic { names: Vec<String>, has_spins: bool, objectives: Vec<Sum> },
    Graph {
        /// Each has a name, a weight and perhaps a position.
        vertices: Vec<(String, f64, Option<[f64; 2]>)>,
        edges: Vec<(usize, usize, f64)>,
        is_directed: bool,
        is_matrix: bool,
    },
}

#[derive(Deserialize)]
pub struct Variable {
    name: String,
    range: [f64; 2],
    is_whole: bool,
    is_semi: bool,
    /// The library made it, and no answer reports it unless it needs a qubit.
    is_generated: bool,
}

#[derive(Deserialize)]
pub struct Sum {
    constant: f64,
    linear: Vec<(usize, f64)>,
    quadratic: Vec<(usize, usize, f64)>,
}

#[derive(Deserialize)]
pub struct Constraint {
    name: Option<String>,
    sum: Sum,
    limits: [f64; 2],
    /// An indicator's bit, the value at which the constraint must hold, and whether it must fail at the other.
    condition: Option<(usize, bool, bool)>,
}

impl Given {
    pub(super) fn problem(self, context: &mut Context) -> Result<Problem> {
        let problem: Problem = match self {
            Self::Program { is_maximised, variables, objectives, constraints, splits } => {
                let mut program = Program::new(if is_maximised { Sense::Max } else { Sense::Min });
                variables.into_iter().try_for_each(|variable| variable.add_to(&mut program))?;
                let is_single = matches!(objectives[..], [(_, 1.0, _)]);
                for (name, weight, sum) in objectives {
                    let sum = sum.expression(program.columns.len()).map_err(|error| error.at("the objective"))?;
                    if is_single {
                        program.objective = sum
                    } else {
                        program.objectives.push((name, finite(weight)?, sum))
                    }
                }
                constraints.into_iter().try_for_each(|constraint| constraint.add_to(&mut program))?;
                splits.into_iter().try_for_each(|parts| {
                    program.add_ordered_set(OrderedSet { line: 0, is_type_1: true, columns: parts.into() })
                })?;
                program.rewritten(context)?.into()
            }
            Self::Quadratic { names, has_spins, objectives } => {
                limits::check_variables(names.len())?;
                let columns: Vec<usize> = (0..names.len()).collect();
                let functions =
                    objectives.iter().map(|objective| Ok(objective.expression(names.len())?.function(&columns)));
                let model = Model::minmax(
                    if has_spins { Domain::Spin } else { Domain::Binary },
                    names.len(),
                    functions.collect::<Result<_>>()?,
                );
                let is_counted = names.iter().enumerate().all(|(k, name)| *name == k.to_string());
                Model { names: (!is_counted).then_some(names), is_dimod_spin: has_spins, ..model }.into()
            }
            Self::Graph { vertices, edges, is_directed, is_matrix } => {
                limits::check_variables(vertices.len())?;
                let mut entries = Entries::default();
                for (i, j, weight) in edges {
                    let place =
                        || format!("the edge between {} and {}", quoted(&vertices[i].0), quoted(&vertices[j].0));
                    entries.add(i, j, finite(weight).map_err(|error| error.at(place()))?, 0);
                }
                if !is_matrix {
                    entries.add_up(is_directed);
                }
                let vertex = |(name, weight, position): (String, f64, _)| {
                    Ok(Vertex {
                        weight: finite(weight).map_err(|error| error.at(quoted(&name)))?,
                        label: Some(name),
                        position,
                    })
                };
                let vertices = vertices.into_iter().map(vertex).collect::<Result<_>>()?;
                let listing = if is_matrix { PairListing::Matrix } else { PairListing::AnyDirection };
                entries.labelled_graph(vertices, listing, context)?.into()
            }
        };
        problem.check_limits().map(|()| problem)
    }
}

impl Variable {
    fn add_to(self, program: &mut Program) -> Result<()> {
        if self.range.iter().any(|end| end.is_nan()) {
            refuse!("a bound of {} is not a number; give it one", quoted(&self.name));
        }
        let kind = match (self.is_whole, self.range) {
            (false, _) => ColumnType::Continuous,
            (true, [0.0, 1.0]) => ColumnType::Bit,
            (true, _) => ColumnType::Whole,
        };
        let index = program.column(&self.name, 0)?;
        program.columns[index] = Column { range: open_ended(self.range), kind, is_semi: self.is_semi };
        program.auxiliary.extend((self.is_generated && !self.is_whole).then_some(index));
        Ok(())
    }
}

impl Constraint {
    fn add_to(self, program: &mut Program) -> Result<()> {
        let Self { name, sum, limits, condition } = self;
        let condition = condition.map(|(column, value, is_two_way)| Condition { column, value, is_two_way });
        let mut row = ProgramRow {
            limits: open_ended(limits),
            condition,
            ..ProgramRow::new(name, Expression::default(), Relation::Equal, 0.0)
        };
        let mut read = || {
            row.sum = sum.expression(program.columns.len())?;
            let constant = std::mem::take(&mut row.sum.constant);
            let ends =
                row.limits.iter_mut().zip([f64::NEG_INFINITY, f64::INFINITY]).filter(|(end, open)| **end != *open);
            ends.into_iter().try_for_each(|(end, _)| finite(*end - constant).map(|moved| *end = moved))
        };
        read().map_err(|error| error.at(row.title()))?;
        program.add_row(row, 0)
    }
}

impl Sum {
    fn expression(&self, variables: usize) -> Result<Expression> {
        limits::check_coefficients((self.linear.len() + self.quadratic.len()) as u64)?;
        let linear = self.linear.iter().map(|&(k, weight)| (weight, [Some(k), None]));
        let mut expression = Expression::number(finite(self.constant)?);
        for (weight, columns) in linear.chain(self.quadratic.iter().map(|&(i, j, weight)| (weight, [Some(i), Some(j)])))
        {
            if columns.iter().flatten().any(|&column| column >= variables) {
                refuse!("it has a variable of another model; use the model’s own");
            }
            expression.add(finite(weight)?, columns);
        }
        Ok(expression)
    }
}

/// Libraries write a huge number for no limit.
fn open_ended([low, high]: [f64; 2]) -> [f64; 2] {
    [
        finite_limit(Relation::AtLeast, low).unwrap_or(f64::NEG_INFINITY),
        finite_limit(Relation::AtMost, high).unwrap_or(f64::INFINITY),
    ]
}

fn finite(number: f64) -> Result<f64> {
    if !number.is_finite() {
        refuse!("\"{}\" is not a finite number; use one such as 2 or -0.5", number.to_string().to_lowercase());
    }
    limits::check_number(number)
}
