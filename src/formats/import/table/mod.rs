//! Cells with commas, semicolons, tabs or spaces between them, as spreadsheets and scripts save them.

mod columns;
mod roles;
mod separator;

pub use columns::{Body, counts_up};
pub use roles::{EDGE_ROLES, NUMBER_ROLES, POINT_ROLES, Role};

use super::Context;
use super::lines::{LineCounter, refusal_at};
use crate::base::options::parse_number;
use crate::base::text::{counted, quoted};
use crate::base::{Refusal, Result, refuse};
use std::cell::Cell;

pub struct Table {
    pub separator: u8,
    /// All cells, end to end.
    text: String,
    /// Where each cell ends in `text`, after a leading 0.
    ends: Vec<u32>,
    /// Each row's line, its first cell and whether it ended in empty cells; then an entry that closes the last row.
    rows: Vec<(u32, u32, bool)>,
    /// The first line that is a comment, and how many are.
    comments: Option<(u32, usize)>,
    /// The decimal mark of the first number that had one, and its line.
    mark: Cell<Option<(char, u32)>>,
}

/// Not blank, and with no empty cells at its end.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    table: &'a Table,
    pub line: u32,
    pub had_empty_end: bool,
    ends: &'a [u32],
}

impl Table {
    pub fn parse(text: &str) -> Result<Self> {
        Self::with_separator(text, separator::find(text))
    }

    pub fn with_separator(text: &str, separator: u8) -> Result<Self> {
        let spaced;
        let text = if separator == b' ' {
            spaced = text.replace(|c: char| c.is_whitespace() && c != '\n', " ");
            &spaced
        } else {
            text
        };
        let mut table = Self {
            separator,
            text: String::new(),
            ends: vec![0],
            rows: Vec::new(),
            comments: None,
            mark: Cell::new(None),
        };
        let mut reader = csv_core::ReaderBuilder::new().delimiter(separator).build();
        let (mut rest, mut lines, mut field) = (text, LineCounter::new(text), vec![0; text.len() + 1]);
        while !rest.is_empty() {
            let (first_line, later) = rest.split_once('\n').unwrap_or((rest, ""));
            let line = lines.at(text.len() - rest.len());
            if let Some(start) = separator::commented_header(first_line).filter(|_| table.rows.is_empty()) {
                rest = table.read_row(&rest[start..], line, &mut reader, &mut field)?;
                continue;
            }
            if separator::is_comment(first_line) {
                table.comments.get_or_insert((line, 0)).1 += 1;
            }
            if first_line.trim().is_empty() || separator::is_comment(first_line) {
                rest = later;
                continue;
            }
            rest = table.read_row(rest, line, &mut reader, &mut field)?;
        }
        if table.rows.is_empty() {
            refuse!("line 1: there are only comments and empty cells; add rows of data");
        }
        table.rows.push((0, table.ends.len() as u32 - 1, false));
        table.drop_empty_first_columns();
        Ok(table)
    }

    fn read_row<'a>(
        &mut self,
        mut rest: &'a str,
        line: u32,
        reader: &mut csv_core::Reader,
        field: &mut [u8],
    ) -> Result<&'a str> {
        use csv_core::ReadFieldResult;
        let first = self.ends.len() - 1;
        loop {
            // Spaces before an opening quote would make it part of the cell.
            rest = rest.trim_start_matches(' ');
            let (mut result, taken, length) = reader.read_field(rest.as_bytes(), field);
            if rest.starts_with('"') && rest[..taken].matches('"').count() % 2 == 1 {
                return Err(refusal_at(line, format!("the quote at {} is not closed; add its partner", quoted(rest))));
            }
            if result == ReadFieldResult::InputEmpty {
                result = reader.read_field(&[], &mut field[length..]).0;
            }
            rest = &rest[taken..];
            self.text += String::from_utf8_lossy(&field[..length]).trim();
            self.ends.push(self.text.len() as u32);
            if result != (ReadFieldResult::Field { record_end: false }) {
                break;
            }
        }
        let written = self.ends.len();
        while self.ends.len() > first + 1 && self.ends[self.ends.len() - 1] == self.ends[self.ends.len() - 2] {
            self.ends.pop();
        }
        self.rows.extend((self.ends.len() > first + 1).then_some((
            line,
            first as u32,
            self.ends.len() < written && self.separator != b' ',
        )));
        Ok(rest)
    }

    /// A sheet need not start in its first column. An empty cell takes no text, so only `ends` changes.
    fn drop_empty_first_columns(&mut self) {
        let margin = self.rows().map(|row| row.cells().take_while(|cell| cell.is_empty()).count()).min().unwrap_or(0);
        let mut ends = vec![0];
        for index in (0..self.len()).filter(|_| margin > 0) {
            let first = ends.len() as u32 - 1;
            ends.extend(&self.row(index).ends[1 + margin..]);
            self.rows[index].1 = first;
        }
        if let Some(last) = self.rows.last_mut().filter(|_| margin > 0) {
            (last.1, self.ends) = (ends.len() as u32 - 1, ends);
        }
    }

    pub fn len(&self) -> usize {
        self.rows.len() - 1
    }

    pub fn row(&self, index: usize) -> Row<'_> {
        let ((line, first, had_empty_end), (_, end, _)) = (self.rows[index], self.rows[index + 1]);
        Row { table: self, line, had_empty_end, ends: &self.ends[first as usize..=end as usize] }
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        (0..self.len()).map(|index| self.row(index))
    }

    /// Call it once the numbers are read.
    pub fn note_conventions(&self, context: &mut Context) {
        if let Some((line, count)) = self.comments {
            context.note(format!(
                "{} passed over, from line {line}",
                counted(count, "comment line is", "comment lines are")
            ));
        }
        let mut marked =
            self.rows().flat_map(Row::cells).filter(|cell| cell.contains(['.', ',']) && numeric(cell).is_some());
        let is_from_a_sheet = matches!(self.separator, b';' | b'\t');
        if let Some(cell) =
            marked.next().filter(|cell| is_from_a_sheet && could_be_thousands(cell) && marked.all(could_be_thousands))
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

    /// A sheet's sums would count as data.
    pub fn check_totals(&self) -> Result<()> {
        let is_total = |row: &Row| {
            let label = row.cell(0).trim_end_matches(':').to_lowercase();
            ["total", "totals", "grand total", "sum", "summe"].contains(&label.as_str())
        };
        let found = self.rows().skip(1).rev().take(3).find(is_total);
        found.map_or(Ok(()), |row| {
            Err(row
                .refusal(format!("a row called {} would count as data; remove it, or rename it", quoted(row.cell(0)))))
        })
    }

    pub fn note_title(&self, rows: usize, context: &mut Context) {
        for row in self.rows().take(rows) {
            context.note(format!("line {} ({}) is read as a title", row.line, quoted(&row.joined(0))));
        }
    }
}

impl<'a> Row<'a> {
    pub fn len(self) -> usize {
        self.ends.len() - 1
    }

    /// Empty past the row's end.
    pub fn cell(self, column: usize) -> &'a str {
        self.ends.get(column + 1).map_or("", |&end| &self.table.text[self.ends[column] as usize..end as usize])
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.cell(column))
    }

    /// The cells from one column on, as they stood in the line.
    pub fn joined(self, from: usize) -> String {
        self.cells().skip(from).collect::<Vec<_>>().join(&char::from(self.table.separator).to_string())
    }

    pub fn refusal(self, message: impl std::fmt::Display) -> Refusal {
        refusal_at(self.line, message)
    }

    /// Takes a decimal point or a decimal comma, but not both in one file: one would mark thousands.
    pub fn number(self, column: usize) -> Result<f64> {
        let cell = self.cell(column);
        let place = || format!("line {}, column {}", self.line, column + 1);
        let Some(value) = numeric(cell) else { return parse_number(cell).map_err(|refusal| refusal.at(place())) };
        let mark = cell.chars().find(|c| matches!(c, '.' | ','));

        match (mark, self.table.mark.get()) {
            (Some(','), None) if self.table.separator == b',' && could_be_thousands(cell) => {
                refuse!(
                    "{}: the comma in {} may mark decimals or thousands; use a decimal point and no separators",
                    place(),
                    quoted(cell)
                )
            }
            (Some(mark), Some((first, line))) if mark != first => {
                refuse!(
                    "{}: {} has \"{mark}\" where line {line} has \"{first}\"; use one decimal mark and no separators",
                    place(),
                    quoted(cell)
                )
            }
            (Some(mark), None) => self.table.mark.set(Some((mark, self.line))),
            _ => {}
        }
        Ok(value)
    }

    /// `None` for an empty cell, or for no column at all.
    pub fn optional_number(self, column: Option<usize>) -> Result<Option<f64>> {
        column.filter(|&column| !self.cell(column).is_empty()).map(|column| self.number(column)).transpose()
    }
}

/// Such as `1,200` or `20.000`, but not `0.125`.
fn could_be_thousands(cell: &str) -> bool {
    let parts = cell.trim_start_matches(['-', '−', '+']).split_once(['.', ',']);
    parts.is_some_and(|(whole, rest)| rest.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0'))
}

pub fn numeric(cell: &str) -> Option<f64> {
    let starts_well = cell.starts_with(|c: char| c.is_ascii_digit() || "+-−.,".contains(c));
    starts_well
        .then(|| if cell.contains(',') { parse_number(&cell.replacen(',', ".", 1)) } else { parse_number(cell) })?
        .ok()
}

/// A number, or what a program writes for a broken one: either way not a heading or a name.
pub fn is_value(cell: &str) -> bool {
    numeric(cell).is_some() || cell.parse::<f64>().is_ok() || cell.starts_with('#')
}
