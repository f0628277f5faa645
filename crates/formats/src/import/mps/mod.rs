//! MPS, free and fixed. The `mps` crate ignores the markers that make a column a whole number.

mod bounds;
mod general;
mod layout;

use super::Context;
use super::entries::{Entries, PairListing};
use super::lines::Line;
use super::names::Names;
use super::program::{ColumnType, Condition, Expression, Program, ProgramRow};
use general::General;
use layout::{Section, fixed_fields, plain_number, section};
use moqa_engine::base::text::{counted, few, quoted};
use moqa_engine::base::{Result, refuse};
use moqa_engine::problem::{Problem, Relation, Sense};
use std::collections::{BTreeMap, BTreeSet};

/// Names with spaces fit only the fixed layout. If neither layout fits, the error is from the one that got further.
pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let (mut free, mut fixed) = (File::new(false), File::new(true));
    let file = match free.read(text) {
        Ok(()) => free,
        Err(error) => match fixed.read(text) {
            Ok(()) => fixed,
            Err(other) => return Err(if fixed.line > free.line { other } else { error }),
        },
    };
    file.finish(context)
}

struct File<'a> {
    is_fixed: bool,
    line: u32,
    name: Option<&'a str>,
    program: Program,
    /// The names of the rows, in the order of the program's rows.
    row_names: Names,
    /// `None` for a free row. The first free row is the objective, unless OBJNAME names another.
    relations: Vec<Option<Relation>>,
    objective_name: Option<&'a str>,
    ranges: BTreeMap<usize, f64>,
    is_integer_block: bool,
    /// The columns between integer markers that have no bound yet.
    default_binaries: BTreeSet<usize>,
    /// The columns that were given a lower bound.
    with_lower_bound: BTreeSet<usize>,
    /// The row of the current quadratic section; `None` for the objective.
    quadratic_row: Option<usize>,
    triangles: BTreeMap<Option<usize>, Entries>,
    /// The objective's quadratic terms.
    products: Expression,
    /// The first set of each of RHS, RANGES and BOUNDS, which is the only one used.
    sets: [Option<&'a str>; 3],
    general: General,
    notes: BTreeSet<String>,
}

impl<'a> File<'a> {
    fn new(is_fixed: bool) -> Self {
        let (name, relations, objective_name, ranges, default_binaries, with_lower_bound) = Default::default();
        let (quadratic_row, triangles, products, sets, notes) = Default::default();
        let program = Program::new(Sense::Min);
        let row_names = Names::with_spare(usize::MAX / 2);
        Self {
            is_fixed,
            line: 0,
            name,
            program,
            row_names,
            relations,
            objective_name,
            ranges,
            is_integer_block: false,
            default_binaries,
            with_lower_bound,
            quadratic_row,
            triangles,
            products,
            sets,
            general: General::default(),
            notes,
        }
    }

    fn read(&mut self, text: &'a str) -> Result<()> {
        let (mut current, mut title) = (None, "");
        for (number, untrimmed) in (1..).zip(text.lines()) {
            let line = Line { number, text: untrimmed.trim() };
            self.line = number;
            if line.text.eq_ignore_ascii_case("*SENSE:Maximize") {
                self.program.sense = Sense::Max;
                self.notes.insert("it is maximised, as PuLP's comment says".into());
            }
            if line.text.is_empty() || self.is_comment(untrimmed, current) {
                continue;
            }
            let (word, rest) =
                line.text.split_once(char::is_whitespace).map_or((line.text, ""), |(word, rest)| (word, rest.trim()));
            let is_unindented = !untrimmed.starts_with(char::is_whitespace);
            let is_title = |found: &Section| {
                rest.is_empty() || (is_unindented && !matches!(found, Section::Rhs | Section::Ranges | Section::Bounds))
            };
            match (section(word).filter(is_title), current) {
                (Some(Section::End), _) => return self.general.finish(&mut self.program),
                (_, Some(Section::Scenarios)) => {}
                (Some(found), _) => {
                    (current, title) = (Some(found), word);
                    self.start(found, rest, line)?;
                }
                (None, None) => return Err(line.expected("NAME or ROWS")),
                (None, Some(Section::Unsupported)) => {
                    return Err(line.error(format!(
                        "the section {} cannot be read; state it as linear or quadratic constraints",
                        quoted(title)
                    )));
                }
                (None, Some(current))
                    if is_unindented
                        && rest.is_empty()
                        && !matches!(current, Section::Sense | Section::ObjectiveName) =>
                {
                    return Err(line.error(format!(
                        "the section {} is not known; remove it, or state it as constraints",
                        quoted(word)
                    )));
                }
                (None, Some(current)) => self.entry(current, &self.fields(untrimmed), line)?,
            }
        }
        refuse!("line {}: the file does not finish with ENDATA; check that it is whole", self.line)
    }

    /// A star in the first column starts a comment. Further in it may also start a name, if the line then is an entry.
    fn is_comment(&self, untrimmed: &str, section: Option<Section>) -> bool {
        let mut words = untrimmed.split_whitespace();
        let Some(first) = words.next().filter(|word| word.starts_with('*')) else { return false };
        let is_entry = match section {
            Some(Section::Columns | Section::Rhs | Section::Ranges) => {
                first != "*" && words.next().is_some_and(|row| self.row_names.find(row).is_some())
            }
            _ => false,
        };
        untrimmed.starts_with('*') || !(is_entry || self.is_known(first))
    }

    fn is_known(&self, name: &str) -> bool {
        self.row_names.find(name).or(self.program.names.find(name)).is_some()
    }

    fn fields(&self, untrimmed: &'a str) -> Vec<&'a str> {
        if !self.is_fixed || untrimmed.contains("'MARKER'") {
            // From the third field on, a dollar starts a comment.
            let is_field = |&(place, word): &(usize, &str)| {
                word != "$" && (place < 2 || !word.starts_with('$') || self.is_known(word))
            };
            return untrimmed
                .split_whitespace()
                .enumerate()
                .take_while(is_field)
                .take(7)
                .map(|(_, word)| word)
                .collect();
        }
        fixed_fields(untrimmed)
    }

    fn start(&mut self, section: Section, rest: &'a str, line: Line) -> Result<()> {
        match section {
            Section::Name => self.name = Some(rest).filter(|name| !["", "unknown"].contains(name)),
            Section::Sense | Section::ObjectiveName if !rest.is_empty() => self.entry(section, &[rest], line)?,
            Section::Triangle | Section::Matrix => {
                let row = (!rest.is_empty()).then(|| self.row(rest, line)).transpose()?;
                self.quadratic_row = row.filter(|&row| Some(row) != self.objective());
            }
            Section::Scenarios => {
                _ = self.notes.insert("the section SCENARIOS is not used, so this is the base model".into())
            }
            _ => {}
        }
        Ok(())
    }

    fn objective(&self) -> Option<usize> {
        self.objective_name
            .map_or_else(|| self.relations.iter().position(Option::is_none), |name| self.row_names.find(name))
    }

    fn row(&self, name: &str, line: Line) -> Result<usize> {
        self.row_names
            .find(name)
            .ok_or_else(|| line.error(format!("there is no row {}; list it under ROWS", quoted(name))))
    }

    /// Pyomo lists no column that occurs in products alone.
    fn column(&mut self, name: &str, line: Line) -> Result<usize> {
        if self.program.names.find(name).is_none() && self.notes.len() < 12 {
            self.notes.insert(format!(
                "line {}: {} is not under COLUMNS, and is read as a new one",
                line.number,
                quoted(name)
            ));
        }
        self.program.column(name, line.number)
    }

    fn entry(&mut self, section: Section, fields: &[&'a str], line: Line) -> Result<()> {
        match (section, fields) {
            (Section::Sense, &[word]) => {
                self.program.sense = match word.to_ascii_uppercase().as_str() {
                    "MAX" | "MAXIMIZE" | "MAXIMISE" => Sense::Max,
                    "MIN" | "MINIMIZE" | "MINIMISE" => Sense::Min,
                    _ => return Err(line.expected("MIN or MAX")),
                }
            }
            (Section::ObjectiveName, &[name]) => self.objective_name = Some(name),
            (Section::Rows, _) if self.program.rows.len() > self.relations.len() => {
                return Err(line.error("this row comes after the general constraints; move it before them"));
            }
            (Section::Rows, &[kind, name]) => self.add_row(kind, name, line)?,
            (Section::Rows, ["N", _, _, _, _, _]) => {
                return Err(line.error("several objectives with priorities cannot be read; write one objective T, and a row that keeps each at most T"));
            }
            (Section::Rows, _) => return Err(line.expected("N, L, G or E and a row's name")),
            (Section::Columns, &[_, "'MARKER'", mark @ ("'INTORG'" | "'INTEND'")]) => {
                self.is_integer_block = mark == "'INTORG'"
            }
            (Section::Columns, [name, entries @ ..]) if entries.len() % 2 == 0 => {
                self.coefficients(name, entries, line)?
            }
            (Section::Columns, _) => return Err(line.expected("a column, and then a row and a number once or twice")),
            (Section::Rhs | Section::Ranges, [_, _, ..]) => self.rhs_or_ranges(section, fields, line)?,
            (Section::Bounds, [kind, rest @ ..]) => self.bound(&kind.to_ascii_uppercase(), rest, line)?,
            (Section::Triangle | Section::Matrix, &[first, second, weight]) => {
                let (i, j, weight) =
                    (self.column(first, line)?, self.column(second, line)?, line.number(&plain_number(weight))?);
                match (section, self.quadratic_row) {
                    (Section::Triangle, row) => self.triangles.entry(row).or_default().add(i, j, weight, line.number),
                    (_, Some(row)) => self.program.rows[row].sum.add(weight, [Some(i), Some(j)]),
                    (_, None) => self.products.add(weight / 2.0, [Some(i), Some(j)]),
                }
            }
            (Section::Triangle | Section::Matrix, _) => return Err(line.expected("two columns and a number")),
            (Section::Indicators, &[kind @ ("IF" | "FF"), row, column, value @ ("0" | "1")]) => {
                let (row, column) = (self.row(row, line)?, self.column(column, line)?);
                self.program.rows[row].condition =
                    Some(Condition { column, value: value == "1", is_two_way: kind == "FF" });
            }
            (Section::General, _) => self.general.constraint(fields, line, &mut self.program)?,
            (Section::OrderedSets, _) => self.general.ordered_set(fields, line, &mut self.program)?,
            (Section::Indicators, _) => return Err(line.expected("IF, a row, a column, and 0 or 1")),
            (Section::Rhs | Section::Ranges, _) => return Err(line.expected("a row and a number")),
            _ => return Err(line.expected("a section such as ROWS")),
        }
        Ok(())
    }

    fn add_row(&mut self, kind: &str, name: &str, line: Line) -> Result<()> {
        let relation = match kind.to_ascii_uppercase().as_str() {
            "N" => None,
            "L" => Some(Relation::AtMost),
            "G" => Some(Relation::AtLeast),
            "E" => Some(Relation::Equal),
            _ => return Err(line.expected("N, L, G or E and a row's name")),
        };
        if self.row_names.intern(name, line.number)? < self.relations.len() {
            return Err(line.error(format!("another row is already called {}; rename one", quoted(name))));
        }
        self.relations.push(relation);
        self.program
            .add_row(ProgramRow::new(Some(name.into()), Expression::default(), Relation::Equal, 0.0), line.number)
    }

    fn coefficients(&mut self, name: &str, entries: &[&str], line: Line) -> Result<()> {
        let column = self.program.column(name, line.number)?;
        if self.is_integer_block {
            self.program.columns[column].kind = ColumnType::Whole;
            self.default_binaries.insert(column);
        }
        for &[row, weight] in entries.as_chunks().0 {
            let (index, weight) = (self.row(row, line)?, line.number(&plain_number(weight))?);
            // SCIP lists a zero beside a column that is also in a product.
            let entry = self.program.rows[index].sum.linear.entry(column).or_default();
            if std::mem::replace(entry, *entry + weight) != 0.0 && weight != 0.0 {
                return Err(line.error(format!(
                    "{} is in the row {} twice; keep one entry",
                    quoted(name),
                    quoted(row)
                )));
            }
        }
        Ok(())
    }

    fn finish(mut self, context: &mut Context) -> Result<Problem> {
        let objective = self.objective();
        if let (Some(name), None) = (self.objective_name, objective) {
            refuse!("OBJNAME names {}, but there is no such row; list it under ROWS", quoted(name));
        }
        self.notes.into_iter().for_each(|note| context.note(note));
        let mut program = self.program;
        if !self.default_binaries.is_empty() {
            self.default_binaries.iter().for_each(|&column| program.columns[column].kind = ColumnType::Bit);
            context.note(format!(
                "{} no bound, and read as binary",
                counted(self.default_binaries.len(), "integer column has", "integer columns have")
            ));
        }
        for (row, mut entries) in self.triangles {
            entries.add_up(true);
            let pairs =
                entries.distinct(PairListing::AnyDirection, &|column| program.names.all[column].clone(), context)?;
            let sum = row.map_or(&mut self.products, |row| &mut program.rows[row].sum);
            pairs.iter().for_each(|pair| {
                sum.add(pair.weight * pair.end_count() / 2.0, <[usize; 2]>::from(pair.ends()).map(Some))
            });
        }
        let (mut unused, arguments) = (Vec::new(), program.rows.split_off(self.relations.len()));
        for (index, (mut row, relation)) in
            std::mem::take(&mut program.rows).into_iter().zip(self.relations).enumerate()
        {
            let bound = row.limits[0];
            let range = self.ranges.get(&index).copied();
            let width = range.map_or(f64::INFINITY, f64::abs);
            row.limits = match relation {
                _ if Some(index) == objective => {
                    program.objective = Expression { constant: 0.0 - bound, ..row.sum };
                    continue;
                }
                None => {
                    unused.push(quoted(&self.row_names.all[index]));
                    continue;
                }
                _ if bound.is_infinite() && range.is_some() => {
                    refuse!(
                        "{} has a range around an infinite bound, so its other end is lost; write it as an inequality",
                        row.title()
                    )
                }
                _ if bound.is_infinite() => [f64::NEG_INFINITY, f64::INFINITY],
                Some(Relation::AtMost) => [bound - width, bound],
                Some(Relation::AtLeast) => [bound, bound + width],
                Some(Relation::Equal) => [bound + range.unwrap_or(0.0).min(0.0), bound + range.unwrap_or(0.0).max(0.0)],
            };
            program.rows.push(row);
        }
        program.rows.extend(arguments);
        program.objective.pairs.append(&mut self.products.pairs);
        if !unused.is_empty() {
            context.note(format!("free rows that are not used: {}", few(unused)));
        }
        Ok(Problem { name: self.name.map(String::from), ..program.into_model(context)?.into() })
    }
}
