//! Numbers as sheets write them: with a decimal point or a decimal comma, and perhaps with thousands separators.

use super::super::Context;
use super::TableRow;
use crate::import::reading::DecimalMark;
use hashbrown::HashMap;
use moqa_engine::base::options::parse_number;
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Alternative, Result, error, refuse};
use std::cell::{Cell, RefCell};

/// A cell's number. An ambiguous one, such as `1,200`, is read as a decimal.
pub fn numeric(cell: &str) -> Option<f64> {
    let starts_like_number = cell.starts_with(|c: char| c.is_ascii_digit() || "+-−.,".contains(c));
    starts_like_number.then(|| ungrouped(cell).or_else(|| grouped(cell, '.')).or_else(|| grouped(cell, ',')))?
}

/// A number, or a broken one such as `NaN` or `#DIV/0!`: either way not a heading or a name.
pub fn is_value(cell: &str) -> bool {
    numeric(cell).is_some() || cell.parse::<f64>().is_ok() || cell.starts_with('#')
}

pub fn ungrouped(cell: &str) -> Option<f64> {
    if cell.contains(',') { parse_number(&cell.replacen(',', ".", 1)) } else { parse_number(cell) }.ok()
}

/// Such as `1,200.75` or `1 200`, given the decimal mark.
fn grouped(cell: &str, mark: char) -> Option<f64> {
    let (whole, fraction) = cell.split_once(mark).unwrap_or((cell, "0"));
    let digits = whole.trim_start_matches(['-', '−', '+']);
    let separator = digits.chars().find(|c| !c.is_ascii_digit()).filter(|&c| ".,'’ \u{a0}\u{202f}".contains(c))?;
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let (first, rest) = digits.split_once(separator)?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && rest.split(separator).all(|group| group.len() == 3 && is_digits(group));
    (is_grouped && is_digits(fraction))
        .then(|| parse_number(&format!("{}.{fraction}", whole.replace(separator, ""))).ok())?
}

/// Such as `1,200` or `20.000`, but not `0.125`.
fn is_ambiguous(cell: &str) -> bool {
    ungrouped(cell).is_some() && [',', '.'].into_iter().any(|mark| grouped(cell, mark).is_some())
}

/// The decimal mark that an unambiguous number shows: `,` for both `1,5` and `1.200.000`.
fn evident_mark(cell: &str) -> Option<char> {
    let last =
        cell.chars().rfind(|c| matches!(c, '.' | ',')).filter(|_| numeric(cell).is_some() && !is_ambiguous(cell))?;
    Some(if cell.matches(last).count() == 1 { last } else { other(last) })
}

fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

/// What the numbers read so far have shown. One table has one decimal mark.
#[derive(Default)]
pub struct Convention {
    /// The decimal mark, and the line of the first number that had it.
    mark: Cell<Option<(char, u32)>>,
    /// The evident mark of each column that was searched for one.
    columns: RefCell<HashMap<usize, Option<char>>>,
    /// The first number with thousands separators: its line and its value.
    grouped: Cell<Option<(u32, f64)>>,
    given: Option<char>,
    /// Whether to ask for a mark that the numbers do not show.
    asks: bool,
}

impl Convention {
    pub fn new(given: Option<DecimalMark>) -> Self {
        Self {
            given: given.map(|mark| if mark == DecimalMark::Point { '.' } else { ',' }),
            asks: true,
            ..Self::default()
        }
    }

    /// One whose findings do not count.
    pub fn for_a_trial(&self) -> Self {
        Self { given: self.given, ..Self::default() }
    }

    /// The number in a cell that is `numeric`.
    pub fn read(&self, row: TableRow, column: usize) -> Result<f64> {
        let cell = row.cell(column);
        let written = cell.chars().find(|c| matches!(c, '.' | ','));
        let mark = match written {
            Some(written) if is_ambiguous(cell) => {
                Some(self.given.map_or_else(|| self.unstated_mark(row, column, written), Ok)?)
            }
            _ => written.and_then(|_| evident_mark(cell)),
        };
        if let Some(given) = self.given.filter(|&given| mark.is_some_and(|mark| mark != given)) {
            refuse!(
                "{} does not have the decimal mark \"{given}\"; correct it, or choose the other mark",
                quoted(cell)
            );
        }
        match (mark, self.mark.get()) {
            (Some(mark), Some((first, line))) if mark != first => refuse!(
                "{} has the decimal mark \"{mark}\" where line {line} has \"{first}\"; use one throughout",
                quoted(cell)
            ),
            (Some(mark), None) => self.mark.set(Some((mark, row.line))),
            _ => {}
        }
        let with_thousands = grouped(cell, mark.unwrap_or('.'));
        self.grouped.set(self.grouped.get().or(with_thousands.map(|value| (row.line, value))));
        with_thousands.or_else(|| ungrouped(cell)).map_or_else(|| parse_number(cell), Ok)
    }

    /// The decimal mark of a number such as `1,200`, in which the `written` one may set thousands apart.
    fn unstated_mark(&self, row: TableRow, column: usize, written: char) -> Result<char> {
        let (table, separator) = (row.table, row.table.separator);
        // With commas or spaces between the cells, a bare 1.200 is a decimal whatever else there is.
        if written == '.' && !matches!(separator, b';' | b'\t' | b'|') {
            return Ok(written);
        }
        let search = || {
            let numbers = || table.rows().map(|other| other.cell(column)).filter(|cell| numeric(cell).is_some());
            // A sheet has semicolons where its decimal mark is a comma, and a fixed format gives every number its decimals.
            let is_fixed = (written == ',') == (separator == b';') && numbers().all(|cell| cell.contains(written));
            numbers().find_map(evident_mark).or(is_fixed.then_some(written))
        };
        let known = *self.columns.borrow_mut().entry(column).or_insert_with(search);
        known.or(self.mark.get().map(|(mark, _)| mark)).or((!self.asks).then_some(written)).ok_or_else(|| {
            let alternatives = [("point", "numbers with a decimal point"), ("comma", "numbers with a decimal comma")];
            let error = error!("the \"{written}\" in {} may mark decimals or thousands", quoted(row.cell(column)));
            error.offering(alternatives.map(|(mark, title)| Alternative::new("decimal", mark, title)))
        })
    }

    pub fn note(&self, context: &mut Context) {
        if let Some((line, value)) = self.grouped.get() {
            context.note(format!("thousands are set apart, first on line {line}, where the number is {value}"));
        }
        if let Some((',', line)) = self.mark.get() {
            context.note(format!("commas in numbers are decimal marks, first on line {line}"));
        }
    }
}
