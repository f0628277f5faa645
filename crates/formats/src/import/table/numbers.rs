//! Numbers as sheets write them: with a decimal point or a decimal comma, and perhaps with thousands separators.

use super::super::Context;
use super::{Table, TableRow};
use hashbrown::HashMap;
use moqa_engine::base::options::parse_number;
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Result, refuse};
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
}

impl Convention {
    /// For a cell that is `numeric`.
    pub fn read(&self, row: TableRow, column: usize) -> Result<f64> {
        let cell = row.cell(column);
        let written = cell.chars().find(|c| matches!(c, '.' | ','));
        let mark = if written.is_some() && is_ambiguous(cell) {
            let search = || row.table.rows().find_map(|other| evident_mark(other.cell(column)));
            let evident = *self.columns.borrow_mut().entry(column).or_insert_with(search);
            let known = evident.or(self.mark.get().map(|(mark, _)| mark));
            if known.is_none() && written == Some(',') && row.table.separator == b',' {
                refuse!(
                    "the comma in {} may mark decimals or thousands; use a decimal point and no separators",
                    quoted(cell)
                );
            }
            // In a file with commas between its cells, a bare 1.200 is a decimal whatever else there is.
            if written == Some('.') && !matches!(row.table.separator, b';' | b'\t' | b'|') {
                written
            } else {
                known.or(written)
            }
        } else {
            written.and_then(|_| evident_mark(cell))
        };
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

    pub fn note(&self, table: &Table, context: &mut Context) {
        let mut marked =
            table.rows().flat_map(TableRow::cells).filter(|cell| cell.contains(['.', ',']) && numeric(cell).is_some());
        let is_from_a_sheet = matches!(table.separator, b';' | b'\t');
        if let Some((line, value)) = self.grouped.get() {
            context.note(format!("thousands are set apart, first on line {line}, where the number is {value}"));
        } else if let Some(cell) =
            marked.next().filter(|cell| is_from_a_sheet && is_ambiguous(cell) && marked.all(is_ambiguous))
        {
            context.note(format!(
                "{} and its like are read as decimals; if the marks separate thousands, remove them",
                quoted(cell)
            ));
        }
        if let Some((',', line)) = self.mark.get() {
            context.note(format!("commas in numbers are decimal marks, first on line {line}"));
        }
    }
}
