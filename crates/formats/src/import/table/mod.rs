//! Cells with commas, semicolons, tabs or spaces between them, as spreadsheets and scripts save them.

mod columns;
mod margins;
mod numbers;
mod roles;
mod separator;

pub use columns::{Body, counts_up};
pub use numbers::{is_value, numeric};
pub use roles::{EDGE_ROLES, NUMBER_ROLES, POINT_ROLES, Role};

use super::lines::{LineCounter, refusal_at};
use super::{Context, Reading};
use moqa_engine::base::options::parse_number;
use moqa_engine::base::text::{counted, quoted};
use moqa_engine::base::{Error, Result, refuse};
use numbers::Convention;
use std::borrow::Cow;

pub struct Table {
    pub separator: u8,
    /// All cells, end to end.
    text: String,
    /// Where each cell ends in `text`, after a leading 0.
    ends: Vec<u32>,
    rows: Vec<Span>,
    /// The first line that is a comment, and how many are.
    comments: Option<(u32, usize)>,
    /// Why rows were left out.
    notes: Vec<String>,
    convention: Convention,
    /// Whether the first row is a header, if the user has said so.
    pub has_header: Option<bool>,
}

/// A row's cells, as indices into `ends`.
#[derive(Clone, Copy)]
struct Span {
    line: u32,
    first: u32,
    end: u32,
    had_trailing_empties: bool,
}

/// A row of a table. It is not blank, and has no empty cells at its end.
#[derive(Clone, Copy)]
pub struct TableRow<'a> {
    table: &'a Table,
    pub line: u32,
    pub had_trailing_empties: bool,
    ends: &'a [u32],
}

impl Table {
    /// Parses a table for the detection of its format, where any decimal mark will do.
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(text, None, Convention::default(), None)
    }

    pub fn of_file(text: &str, separator: Option<u8>, reading: &Reading) -> Result<Self> {
        Self::read(text, separator, Convention::new(reading.decimal), reading.header)
    }

    fn read(text: &str, separator: Option<u8>, convention: Convention, has_header: Option<bool>) -> Result<Self> {
        let text = &separator::quote_tuples(text);
        let mut table =
            Self { convention, has_header, ..Self::split(text, separator.unwrap_or_else(|| separator::find(text)))? };
        table.notes =
            [margins::drop_units(&mut table), margins::drop_totals(&mut table)].into_iter().flatten().collect();
        Ok(table)
    }

    /// A table that holds no amounts, and so no units or totals.
    pub fn of_names(text: &str, separator: u8) -> Result<Self> {
        Self::split(&separator::quote_tuples(text), separator)
    }

    fn split(text: &str, separator: u8) -> Result<Self> {
        let text: &str = &match separator {
            b' ' => Cow::from(text.replace(|c: char| c.is_whitespace() && c != '\n', " ")),
            _ => text.into(),
        };
        let mut table = Self {
            separator,
            text: String::new(),
            ends: vec![0],
            rows: Vec::new(),
            comments: None,
            notes: Vec::new(),
            convention: Convention::default(),
            has_header: None,
        };
        let mut reader = csv_core::ReaderBuilder::new().delimiter(separator).build();
        let mut lines = LineCounter::new(text);
        let mut field = vec![0; text.len() + 1];
        let mut rest = text;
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
        let (first, end) = (first as u32, self.ends.len() as u32 - 1);
        let had_trailing_empties = self.ends.len() < written && self.separator != b' ';
        self.rows.extend((end > first).then_some(Span { line, first, end, had_trailing_empties }));
        Ok(rest)
    }

    /// A sheet need not start in its first column.
    fn drop_empty_first_columns(&mut self) {
        let empty_columns =
            self.rows().map(|row| row.cells().take_while(|cell| cell.is_empty()).count()).min().unwrap_or(0);
        self.rows.iter_mut().for_each(|span| span.first += empty_columns as u32);
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn row(&self, index: usize) -> TableRow<'_> {
        let Span { line, first, end, had_trailing_empties } = self.rows[index];
        TableRow { table: self, line, had_trailing_empties, ends: &self.ends[first as usize..=end as usize] }
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = TableRow<'_>> + ExactSizeIterator + Clone {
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
        self.notes.iter().for_each(|note| context.note(note));
        self.convention.note(context);
    }

    pub fn note_title(&self, rows: usize, context: &mut Context) {
        for row in self.rows().take(rows) {
            context.note(format!("line {} ({}) is read as a title", row.line, quoted(&row.joined(0))));
        }
    }
}

impl<'a> TableRow<'a> {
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

    pub fn error(self, message: impl std::fmt::Display) -> Error {
        refusal_at(self.line, message)
    }

    pub fn number(self, column: usize) -> Result<f64> {
        let cell = self.cell(column);
        let read = if numeric(cell).is_some() { self.table.convention.read(self, column) } else { parse_number(cell) };
        read.map_err(|error| error.at(format!("line {}, column {}", self.line, column + 1)))
    }

    /// `None` for an empty cell, or for no column at all.
    pub fn optional_number(self, column: Option<usize>) -> Result<Option<f64>> {
        column.filter(|&column| !self.cell(column).is_empty()).map(|column| self.number(column)).transpose()
    }
}
