//! MPS, free and fixed. The `mps` crate ignores the markers that make a column a whole number.

use super::Context;
use super::entries::{Entries, PairListing};
use super::lines::Line;
use super::names::Names;
use super::program::{ColumnType, Condition, Expression, Program, ProgramRow, finite_limit, parse_bound};
use crate::base::text::{counted, few, quoted};
use crate::base::{Result, refuse};
use crate::problem::{Problem, Relation, Sense};
use std::collections::{BTreeMap, BTreeSet};

/// Where the fixed layout has its fields, counted from 0.
const FIELDS: [(usize, usize); 6] = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    /// `½ xᵀQx` by one triangle.
    Triangle,
    /// `xᵀQx` entry by entry, which is halved in the objective.
    Matrix,
    Indicators,
    Scenarios,
    Unsupported,
    End,
}

fn section(word: &str) -> Option<Section> {
    Some(match word.to_ascii_uppercase().as_str() {
        "NAME" => Section::Name,
        "OBJSENSE" | "OBJSENCE" => Section::Sense,
        "OBJNAME" => Section::ObjectiveName,
        "ROWS" | "LAZYCONS" | "USERCUTS" => Section::Rows,
        "COLUMNS" => Section::Columns,
        "RHS" => Section::Rhs,
        "RANGES" => Section::Ranges,
        "BOUNDS" => Section::Bounds,
        "QUADOBJ" | "QSECTION" => Section::Triangle,
        "QMATRIX" | "QCMATRIX" => Section::Matrix,
        "INDICATORS" => Section::Indicators,
        "SCENARIOS" => Section::Scenarios,
        "SOS" | "SETS" | "GENCONS" | "PWLOBJ" | "CSECTION" | "BRANCH" => Section::Unsupported,
        "ENDATA" => Section::End,
        _ => return None,
    })
}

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
    /// In the order of the program's rows.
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
            if line.text.is_empty() || line.text.starts_with('*') {
                continue;
            }
            let (word, rest) =
                line.text.split_once(char::is_whitespace).map_or((line.text, ""), |(word, rest)| (word, rest.trim()));
            let is_unindented = !untrimmed.starts_with(char::is_whitespace);
            let is_title = |found: &Section| {
                rest.is_empty() || (is_unindented && !matches!(found, Section::Rhs | Section::Ranges | Section::Bounds))
            };
            match (section(word).filter(is_title), current) {
                (Some(Section::End), _) => return Ok(()),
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

    fn fields(&self, untrimmed: &'a str) -> Vec<&'a str> {
        if !self.is_fixed || untrimmed.contains("'MARKER'") {
            return untrimmed.split_whitespace().take_while(|word| *word != "$").take(7).collect();
        }
        let offset = |column: usize| untrimmed.char_indices().nth(column).map_or(untrimmed.len(), |(offset, _)| offset);
        let is_blank = |from: usize, to: usize| untrimmed[offset(from)..offset(to)].trim().is_empty();
        let fits = is_blank(0, 1) && FIELDS.windows(2).all(|pair| is_blank(pair[0].1, pair[1].0)) && is_blank(61, 72);
        let fields = FIELDS.iter().map(|&(from, to)| untrimmed[offset(from)..offset(to)].trim());
        fields.filter(|field| fits && !field.is_empty()).collect()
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
                let (i, j, weight) = (self.column(first, line)?, self.column(second, line)?, line.number(weight)?);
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
            let (index, weight) = (self.row(row, line)?, line.number(weight)?);
            if self.program.rows[index].sum.linear.insert(column, weight).is_some() {
                return Err(line.error(format!(
                    "{} is in the row {} twice; keep one entry",
                    quoted(name),
                    quoted(row)
                )));
            }
        }
        Ok(())
    }

    /// Whether a set is the first of its section.
    fn is_first_set(&mut self, slot: usize, set: &'a str) -> bool {
        let is_first_set = *self.sets[slot].get_or_insert(set) == set;
        self.notes.extend(
            (!is_first_set).then(|| format!("only the first set of {} is used", ["RHS", "RANGES", "BOUNDS"][slot])),
        );
        is_first_set
    }

    fn rhs_or_ranges(&mut self, section: Section, fields: &[&'a str], line: Line) -> Result<()> {
        let (set, entries) = fields.split_at(fields.len() % 2);
        if set.first().is_some_and(|set| !self.is_first_set(usize::from(section == Section::Ranges), set)) {
            return Ok(());
        }
        for &[row, text] in entries.as_chunks().0 {
            let (row, bound) = (self.row(row, line)?, line.placed(parse_bound(text))?);
            match (section, self.relations[row]) {
                (Section::Ranges, _) => _ = self.ranges.insert(row, bound),
                (_, Some(relation)) if finite_limit(relation, bound).is_none() => {
                    self.program.rows[row].limits = [bound; 2]
                }
                _ => self.program.rows[row].limits = [line.number(text)?; 2],
            }
        }
        Ok(())
    }

    fn bound(&mut self, kind: &str, fields: &[&'a str], line: Line) -> Result<()> {
        let is_column = |name| self.program.names.find(name).is_some();
        let needs_value = !matches!(kind, "FR" | "MI" | "PL" | "BV" | "SC" | "SI");
        let (set, name, value) = match *fields {
            [set, name, value] => (Some(set), name, Some(value)),
            [set, name] if !needs_value && (is_column(name) || !is_column(set)) => (Some(set), name, None),
            [name, value] => (None, name, Some(value)),
            [name] if !needs_value => (None, name, None),
            _ => return Err(line.expected("a type of bound, a set, a column and a number")),
        };
        if set.is_some_and(|set| !self.is_first_set(2, set)) {
            return Ok(());
        }
        let index = self.column(name, line)?;
        let value = line.placed(value.map_or(Ok(f64::INFINITY), parse_bound))?;
        let column = &mut self.program.columns[index];
        let [low, high] = column.range;
        column.range = match kind {
            "UP" | "UI" if value < 0.0 && !self.with_lower_bound.contains(&index) => {
                self.notes.insert("a column with a negative upper bound and no lower one is unbounded below".into());
                [f64::NEG_INFINITY, value]
            }
            "UP" | "UI" | "SC" | "SI" => [low, value],
            "LO" | "LI" => [value, high],
            "FX" => [value; 2],
            "FR" => [f64::NEG_INFINITY, f64::INFINITY],
            "MI" => [f64::NEG_INFINITY, high],
            "PL" => [low, f64::INFINITY],
            "BV" => [0.0, 1.0],
            _ => return Err(line.expected("one of UP, LO, FX, FR, MI, PL, BV, LI, UI, SC and SI")),
        };
        column.is_semi |= matches!(kind, "SC" | "SI");
        column.kind = if matches!(kind, "BV" | "LI" | "UI" | "SI") { ColumnType::Whole } else { column.kind };
        self.with_lower_bound.extend(matches!(kind, "LO" | "LI" | "FX" | "MI" | "FR").then_some(index));
        self.default_binaries.remove(&index);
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
        for (row, entries) in self.triangles {
            let pairs =
                entries.distinct(PairListing::AnyDirection, &|column| program.names.all[column].clone(), context)?;
            let sum = row.map_or(&mut self.products, |row| &mut program.rows[row].sum);
            pairs.iter().for_each(|pair| {
                sum.add(pair.weight * pair.end_count() / 2.0, <[usize; 2]>::from(pair.ends()).map(Some))
            });
        }
        let mut unused = Vec::new();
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
        program.objective.pairs.append(&mut self.products.pairs);
        if !unused.is_empty() {
            context.note(format!("free rows that are not used: {}", few(unused)));
        }
        Ok(Problem { name: self.name.map(String::from), ..program.into_model(context)?.into() })
    }
}
