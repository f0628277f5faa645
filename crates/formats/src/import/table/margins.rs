//! Rows that a sheet keeps beside its data: units under the header, and totals at the end.

use super::numbers::{is_value, numeric};
use super::{Table, TableRow};
use moqa_engine::base::Result;
use moqa_engine::base::text::quoted;

const TOTALS: [&str; 9] = ["total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "somme", "suma"];
const UNITS: [&str; 36] = [
    "-", "%", "unit", "units", "einheit", "mm", "cm", "m", "km", "mi", "miles", "ft", "mg", "g", "kg", "t", "lb",
    "lbs", "ms", "s", "sec", "min", "minutes", "h", "hours", "days", "l", "kw", "kwh", "mw", "mb", "gb", "eur", "usd",
    "€", "$",
];

/// Drops a row of units under the header, and returns a note if there was one.
pub fn drop_units(table: &mut Table) -> Option<String> {
    let data = table.rows().take(20).position(|row| row.cells().any(is_value)).filter(|&data| data > 1)?;
    let (header, units, first) = (table.row(data - 2), table.row(data - 1), table.row(data));
    let is_unit = |cell: &str| cell.starts_with(['(', '[']) || UNITS.contains(&cell.to_lowercase().as_str());
    let is_units = header.len() >= first.len()
        && units.cells().all(|cell| cell.is_empty() || is_unit(cell))
        && units.cells().zip(first.cells()).any(|(unit, cell)| !unit.is_empty() && is_value(cell))
        // The labels of a matrix come again beside its rows.
        && !units.cells().any(|cell| !cell.is_empty() && cell == first.cell(0));
    let note =
        is_units.then(|| format!("line {} ({}) is read as a row of units", units.line, quoted(&units.joined(0))))?;
    table.rows.remove(data - 1);
    Some(note)
}

/// Drops the last row, with a note, if it is called a total or has no name, and holds the sums of its columns.
pub fn drop_totals(table: &mut Table) -> Option<String> {
    let (above, last) = (table.row(table.len().checked_sub(2)?), table.row(table.len() - 1));
    let is_named = last.cells().any(is_total);
    let is_unnamed = last.cell(0).is_empty()
        && !above.cell(0).is_empty()
        && last.cells().all(|cell| cell.is_empty() || is_value(cell));
    let mut amounts = (0..last.len()).filter(|&column| numeric(last.cell(column)).is_some()).peekable();
    if !(is_named || is_unnamed)
        || amounts.peek().is_none()
        || last.len() > 256
        || !amounts.all(|column| holds_the_sum(table, column, is_named))
    {
        return None;
    }
    let note =
        format!("line {} ({}) is the sum of the rows above, and is left out", last.line, quoted(&last.joined(0)));
    table.rows.pop();
    Some(note)
}

fn holds_the_sum(table: &Table, column: usize, may_be_rounded: bool) -> bool {
    let convention = table.convention.for_a_trial();
    let filled = table.rows().filter(|row| numeric(row.cell(column)).is_some());
    let Ok(values) = filled.map(|row| convention.read(row, column)).collect::<Result<Vec<f64>>>() else { return false };
    let [parts @ .., total] = &values[..] else { return false };
    // A sheet adds before it rounds what it shows.
    let decimals = table.row(table.len() - 1).cell(column).rsplit_once(['.', ',']).map(|split| split.1.len());
    let step = decimals.filter(|_| may_be_rounded).map_or(0.0, |decimals| libm::pow(0.1, decimals as f64));
    let tolerance = 1e-9 * total.abs() + step * (parts.len() as f64).sqrt();
    parts.len() > 1 && (parts.iter().sum::<f64>() - total).abs() <= tolerance
}

fn is_total(cell: &str) -> bool {
    cell.len() < 16 && TOTALS.contains(&cell.trim_end_matches(':').to_lowercase().as_str())
}

impl Table {
    /// A total that is not the sum of the rows above it may be data or a subtotal, so it is refused.
    pub fn check_totals(&self) -> Result<()> {
        let found = self.rows().skip(1).rev().take(3).find(|row| is_total(row.cell(0)));
        found.map_or(Ok(()), |row| Err(counts_as_data(row, "row", row.cell(0))))
    }

    pub fn check_total_column(&self) -> Result<()> {
        let found = self.rows().take(20).find(|row| row.len() > 1 && is_total(row.cell(row.len() - 1)));
        found.map_or(Ok(()), |row| Err(counts_as_data(row, "column", row.cell(row.len() - 1))))
    }
}

fn counts_as_data(row: TableRow, what: &str, label: &str) -> moqa_engine::base::Error {
    row.error(format!("a {what} called {} would count as data; remove it, or rename it", quoted(label)))
}
