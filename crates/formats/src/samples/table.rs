//! Samples in a table: a column for each variable, a column of states, or a row of bits on each line.

use super::detect::{COUNT_HEADINGS, STATE_HEADINGS};
use super::named::Columns;
use super::strings::Visit;
use super::weights::{Weights, weight};
use super::{Context, named, strings};
use crate::import::table::{Table, TableRow};
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Result, refuse};
use moqa_engine::problem::{BitOrder, Convention, Samples, SamplesBuilder};

pub fn read(context: Context) -> Result<Samples> {
    let mut lines = context.text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#'));
    let first_line = lines.next().unwrap_or_default();
    let separator = b"\t;,".iter().copied().find(|separator| first_line.as_bytes().contains(separator));
    let table = Table::of_names(context.text, separator.unwrap_or(b' '))?;
    let top = table.row(0);
    let find = |headings: &[&str]| {
        top.cells().position(|cell| headings.iter().any(|heading| letters(cell) == letters(heading)))
    };
    let is_state = |cell: &str| {
        strings::bit(cell).is_ok() || bare(cell).starts_with(|c: char| c.is_ascii_digit() || "-([".contains(c))
    };
    let labels = || top.cells().map(String::from).collect();
    let (state, count) = (find(&STATE_HEADINGS), find(&COUNT_HEADINGS));
    // A heading may be the variables' numbers, but no row of bits names every variable.
    match (Columns::new(labels(), &context.session.stated), state) {
        (Ok(columns), _) if table.len() > 1 && !top.cells().all(|cell| strings::bit(cell).is_ok()) => {
            read_named(&table, &columns, count)
        }
        (_, Some(state)) => {
            let convention = match top.cell(state).to_ascii_lowercase().as_str() {
                "bits" if count.is_some() => Convention::Known(BitOrder::First),
                // IBM's Composer writes this heading.
                "measurement outcome" => Convention::Known(BitOrder::Last),
                _ => Convention::Unknown,
            };
            let each = |visit: Visit| {
                each_row(&table, 1, |row| {
                    if row.len() > top.len() {
                        refuse!(
                            "{} has more columns than the heading; remove any separator inside a cell",
                            quoted(&row.joined(0))
                        );
                    }
                    visit(bare(row.cell(state)), count.map(|column| row.cell(column)))
                })
            };
            strings::read(&each, convention, context)
        }
        (Err(error), None) if top.len() > 2 && !top.cells().all(is_state) => Err(top.error(error)),
        _ => strings::read(
            &|visit| each_row(&table, 0, |row| read_row(row, context, visit)),
            Convention::Unknown,
            context,
        ),
    }
}

/// "Num Occurrences" is the same heading as "num_occurrences".
fn letters(heading: &str) -> String {
    heading.replace([' ', '_', '-'], "").to_ascii_lowercase()
}

/// A spreadsheet keeps leading zeros behind a quote, or as `="0011"`.
fn bare(cell: &str) -> &str {
    cell.trim_matches(['"', '\'', '='])
}

fn each_row(table: &Table, headings: usize, mut visit: impl FnMut(TableRow) -> Result<()>) -> Result<()> {
    table
        .rows()
        .skip(headings)
        .try_for_each(|row| visit(row).map_err(|error| error.at(format_args!("line {}", row.line))))
}

fn read_row(row: TableRow, context: Context, visit: Visit) -> Result<()> {
    let is_entry = |cell: &str| cell.len() == 1 || cell.contains(['.', '-']) || cell.starts_with(char::is_alphabetic);
    if row.len() > 1 && context.session.problem.variables() > 1 && row.cells().all(is_entry) {
        return visit(&format!("({})", row.cells().collect::<Vec<_>>().join(",")), None);
    }
    if row.len() > 2 {
        refuse!(
            "{} has more than two columns; give a bit string, and after it at most its count",
            quoted(&row.joined(0))
        );
    }
    visit(bare(row.cell(0)), (row.len() == 2).then(|| row.cell(1)))
}

/// Other columns, such as dimod's energy or a formulation's slacks, are passed over.
fn read_named(table: &Table, columns: &Columns, count: Option<usize>) -> Result<Samples> {
    let mut builder = SamplesBuilder::default();
    let count = count.filter(|&column| columns.is_other(column));
    let mut weights = Weights::default();
    each_row(table, 1, |row| weight(count.map(|column| row.cell(column))).map(|weight| weights.add(weight)))?;
    weights.check()?;
    each_row(table, 1, |row| {
        let value = |column: usize| named::value(row.cell(column));
        builder.push(&columns.state(false, value)?.0, weights.count(weight(count.map(|column| row.cell(column)))?))
    })?;
    builder.finish(None, weights.are_probabilities)
}
