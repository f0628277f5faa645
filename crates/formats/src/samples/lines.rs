//! A state on each line, with or without a count after it.

use super::state::{StateReader, count, significant_bits};
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Result, refuse};
use moqa_engine::problem::Samples;

/// A spreadsheet keeps leading zeros behind a quote, or as `="0011"`.
const QUOTES: [char; 3] = ['"', '\'', '='];

/// The lines that hold anything, each with its number.
pub fn filled(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_filled = |line: &str| !line.starts_with('#') && fields(line).next().is_some();
    (1..).zip(text.lines().map(str::trim)).filter(move |(_, line)| is_filled(line))
}

pub fn fields(line: &str) -> impl Iterator<Item = &str> + Clone {
    let split = line.split(|c: char| matches!(c, ',' | ';') || c.is_whitespace());
    split.map(|field| field.trim_matches(QUOTES)).filter(|field| !field.is_empty())
}

pub fn is_heading(line: &str) -> bool {
    Columns::of(line).is_some()
}

/// What a heading says about the lines below it.
struct Columns {
    separator: Option<char>,
    total: usize,
    bits: usize,
    count: Option<usize>,
}

impl Columns {
    fn of(heading: &str) -> Option<Self> {
        let separator = [',', ';', '\t'].into_iter().find(|&separator| heading.contains(separator));
        let cells = Self::cells(heading, separator);
        let find =
            |names: &[&str]| cells.iter().position(|cell| names.iter().any(|name| cell.eq_ignore_ascii_case(name)));
        let (total, bits, count) = (cells.len(), find(&["bits", "bitstring"])?, find(&["count", "counts", "shots"]));
        (count.is_some() || fields(heading).count() == 1).then_some(Self { separator, total, bits, count })
    }

    fn cells(line: &str, separator: Option<char>) -> Vec<&str> {
        match separator {
            Some(separator) => line.split(separator).map(|cell| cell.trim().trim_matches(QUOTES)).collect(),
            None => fields(line).collect(),
        }
    }

    fn read(&self, line: &str, reader: &mut StateReader) -> Result<()> {
        let cells = Self::cells(line, self.separator);
        let cell = |column: usize| cells.get(column).copied().unwrap_or_default();
        if cells.iter().skip(self.total).any(|cell| !cell.is_empty()) {
            refuse!("{} has more columns than the heading; remove any separator inside a cell", quoted(line));
        }
        reader.push(cell(self.bits), self.count.map_or(Ok(1), |column| count(cell(column)))?)
    }
}

pub fn read(text: &str, mut reader: StateReader) -> Result<Samples> {
    let digits =
        text.contains("0x").then(|| filled(text).filter_map(|(_, line)| fields(line).next()?.strip_prefix("0x")));
    reader.hexadecimal_width = digits.into_iter().flatten().map(significant_bits).fold(reader.qubits, usize::max);
    // A spreadsheet may name its separator above the heading.
    let mut lines = filled(text).skip_while(|(_, line)| line.starts_with("sep=")).peekable();
    let columns = lines.peek().and_then(|(_, line)| Columns::of(line));
    for (number, line) in lines.skip(usize::from(columns.is_some())) {
        let read = match &columns {
            Some(columns) => columns.read(line, &mut reader),
            None => read_line(line, &mut reader),
        };
        read.map_err(|error| error.at(format_args!("line {number}")))?;
    }
    reader.finish()
}

fn read_line(line: &str, reader: &mut StateReader) -> Result<()> {
    let mut rest = fields(line);
    let first = rest.next().unwrap_or_default();
    if first.len() < reader.qubits && fields(line).all(|field| field.len() == 1) {
        return reader.push(&fields(line).collect::<String>(), 1);
    }
    match (rest.next(), rest.next()) {
        (times, None) => reader.push(first, times.map_or(Ok(1), count)?),
        _ => refuse!("{} has more than two columns; give a bit string, and after it at most its count", quoted(line)),
    }
}
