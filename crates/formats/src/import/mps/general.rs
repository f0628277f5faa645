//! The sections GENCONS and SOS, in which Gurobi and CPLEX write a maximum, a minimum or an absolute value.

use super::super::lines::Line;
use super::super::program::{Expression, GeneralConstraint, OrderedSet, Program};
use moqa_engine::base::Result;

#[derive(Default)]
pub struct General {
    /// The function that is being read, and its result once that is known.
    current: Option<(GeneralConstraint, Option<usize>)>,
    set: Option<OrderedSet>,
}

impl General {
    /// A line with the function and a name, then one with the result, and one for each argument.
    pub fn constraint(&mut self, fields: &[&str], line: Line, program: &mut Program) -> Result<()> {
        match (fields, &mut self.current) {
            ([name, _, ..], _) => self.current = Some((GeneralConstraint::from_name(name, line.number)?, None)),
            ([name], Some((function, result @ None))) => {
                let column = program.column(name, line.number)?;
                *result = Some(column);
                program.define(column, *function, line.number)?;
            }
            ([field], &mut Some((function, Some(result)))) => {
                let column = program.names.find(field).map(Expression::column);
                let argument = column.map_or_else(|| line.number(field).map(Expression::number), Ok)?;
                program.add_argument(result, function, &argument, line.number)?;
            }
            _ => return Err(line.expected("MAX, MIN or ABS and a name")),
        }
        Ok(())
    }

    /// A line with the type and a name, and then one for each column with its weight.
    pub fn ordered_set(&mut self, fields: &[&str], line: Line, program: &mut Program) -> Result<()> {
        match (fields, &mut self.set) {
            ([kind @ ("S1" | "S2"), ..], _) if program.names.find(kind).is_none() => {
                self.finish(program)?;
                self.set = Some(OrderedSet { line: line.number, is_type_1: *kind == "S1", columns: Vec::new() });
            }
            ([.., name, _], Some(set)) => set.columns.push(program.column(name, line.number)?),
            _ => return Err(line.expected("S1 and a name, or a column and its weight,")),
        }
        Ok(())
    }

    pub fn finish(&mut self, program: &mut Program) -> Result<()> {
        self.set.take().map_or(Ok(()), |set| program.add_ordered_set(set))
    }
}
