//! A square table, with or without labels, full or one triangle: a graph or a QUBO.

use super::entries::{Entries, PairListing, from_one};
use super::names::{composed, labelled};
use super::table::{Table, TableRow, counts_up, is_value, numeric};
use super::{Context, entries};
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Result, limits};
use moqa_engine::problem::{Model, Problem, Vertex};

/// Where the numbers of a table stand.
pub struct Layout<'a> {
    title_rows: usize,
    header: Option<TableRow<'a>>,
    rows: Vec<TableRow<'a>>,
    /// 1 if each row starts with its label, or else 0.
    label_columns: usize,
    /// An upper triangle: each row starts at the diagonal.
    is_upper: bool,
}

impl<'a> Layout<'a> {
    pub fn of(table: &'a Table) -> Result<Self> {
        let has_numbers = |row: TableRow| {
            row.cells().skip(usize::from(row.len() > 1)).any(is_value)
                && row.cells().skip(1).all(|c| c.is_empty() || is_value(c))
        };
        let mut first = table.rows().take(20).position(has_numbers).unwrap_or(0);
        // A first row with one bad cell looks like a header, but without it the table is a row short.
        let is_damaged = |row: TableRow| {
            let (below, rows_below) = (table.row(first), table.len() - first);
            let labels = usize::from(!is_value(below.cell(0)));
            let numbers = row.cells().skip(labels).filter(|cell| is_value(cell)).count();
            row.len() == below.len() && rows_below + 1 + labels == row.len() && numbers == rows_below && numbers > 0
        };
        first -= usize::from(first > 0 && is_damaged(table.row(first - 1)));
        limits::check_variables((table.len() - first).saturating_sub(1).max(1))?;
        // Labels may be numbers: then the header repeats the first column.
        let labels = table.rows().skip(first + 1).map(|row| row.cell(0));
        let top = table.row(first);
        let repeats_labels = top.cells().skip(usize::from(top.len() > labels.len())).eq(labels.clone());
        let numbered = repeats_labels && (!is_value(top.cell(0)) || table.row(table.len() - 1).len() > top.len());
        let is_bare_header = table.rows().skip(first).all(|row| row.len() + 1 == table.len() - first)
            && top.cells().zip(0..).all(|(c, k)| c == k.to_string());
        first += usize::from(first + 1 < table.len() && (numbered || is_bare_header));
        let rows: Vec<TableRow> = table.rows().skip(first).collect();
        let n = rows.len();
        limits::check_variables(n)?;
        let has_corner = first > 0 && table.row(first - 1).len() == n + 1 && table.row(first - 1).cell(0).is_empty();
        let label_columns = usize::from(
            numbered || has_corner || rows.iter().all(|row| !row.cell(0).is_empty() && !is_value(row.cell(0))),
        );
        let header = first
            .checked_sub(1)
            .map(|index| table.row(index))
            .filter(|header| (n..=n + label_columns).contains(&header.len()));
        let is_upper = n > 1
            && rows
                .iter()
                .enumerate()
                .all(|(i, row)| row.len() == label_columns + n - i && !row.cell(label_columns).is_empty());
        Ok(Self { title_rows: first - usize::from(header.is_some()), header, rows, label_columns, is_upper })
    }

    /// Only a triangle may have short rows: elsewhere a missing cell is a mistake.
    pub fn check(&self) -> Result<()> {
        let n = self.rows.len();
        let length = |row: &TableRow| row.len() - self.label_columns;
        let is_lower = self.rows.iter().enumerate().all(|(i, row)| length(row) == i + 1);
        let is_as_wide = self.header.is_some() || self.rows.iter().any(|row| length(row) == n);
        match self
            .rows
            .iter()
            .find(|row| length(row) > n || (length(row) < n && !(row.had_trailing_empties && is_as_wide)))
        {
            Some(row) if !is_lower && !self.is_upper => {
                let found = length(row);
                Err(row.error(format!("this row has {found} entries in a table of {n} rows; give {n} in each, or one triangle with its diagonal")))
            }
            _ => Ok(()),
        }
    }

    /// Whether it is a matrix but for a few cells, and is unlikely to be anything else.
    pub fn is_damaged_matrix(&self) -> bool {
        const MISSING: [&str; 7] = ["na", "n/a", "null", "none", "?", "-", "..."];
        let n = self.rows.len();
        let cells = self.rows.iter().flat_map(|row| row.cells().skip(self.label_columns));
        let bad = cells.filter(|cell| !cell.is_empty() && numeric(cell).is_none());
        let is_missing = |cell: &str| is_value(cell) || MISSING.contains(&cell.to_lowercase().as_str());
        let has_own_labels = self.label_columns == 1 && self.header.is_some() && self.names().is_ok();
        let is_likely = has_own_labels || bad.clone().all(is_missing) || (n >= 4 && 2 * bad.clone().count() < n);
        n > 1 && self.check().is_ok() && bad.clone().next().is_some() && is_likely
    }

    fn names(&self) -> Result<Option<Vec<String>>> {
        let n = self.rows.len();
        let column_labels = self.header.map(|header| header.cells().skip(header.len() - n).collect::<Vec<_>>());
        let row_labels = (self.label_columns == 1).then(|| self.rows.iter().map(|row| row.cell(0)).collect::<Vec<_>>());
        // R numbers the rows under named columns.
        let row_labels = row_labels.filter(|labels| {
            column_labels.is_none()
                || !counts_up(labels.iter().copied())
                || column_labels.iter().flatten().all(|name| is_value(name))
        });
        let Some(names) = row_labels.as_ref().or(column_labels.as_ref()) else { return Ok(None) };
        let mut seen = hashbrown::HashSet::new();
        for (k, (name, row)) in names.iter().zip(&self.rows).enumerate() {
            if let Some(heading) = column_labels
                .as_ref()
                .map(|column_labels| column_labels[k])
                .filter(|heading| composed(heading).to_lowercase() != composed(name).to_lowercase())
            {
                let (name, heading) = (quoted(name), quoted(heading));
                return Err(row.error(format!(
                    "this row is {name} but its column is {heading}; give rows and columns the same order"
                )));
            }
            if !seen.insert(composed(name)) {
                return Err(row.error(format!("the label {} occurs twice; rename one", quoted(name))));
            }
        }
        Ok(Some(names.iter().map(|&name| name.into()).collect()))
    }

    pub fn entries(&self) -> Result<Entries> {
        self.check()?;
        let mut entries = Entries::default();
        for (i, row) in self.rows.iter().enumerate() {
            for column in self.label_columns..row.len() {
                let j = column - self.label_columns + if self.is_upper { i } else { 0 };
                if let Some(weight) = row.optional_number(Some(column))?.filter(|&weight| weight != 0.0) {
                    entries.add(i, j, weight, row.line);
                }
            }
        }
        Ok(entries)
    }
}

fn read(text: &str, context: &mut Context) -> Result<(usize, Option<Vec<String>>, Entries)> {
    let table = Table::of_file(text, None, context.reading)?;
    table.check_totals()?;
    table.check_total_column()?;
    let layout = Layout::of(&table)?;
    let entries = layout.entries()?;
    table.note_title(layout.title_rows, context);
    table.note_conventions(context);
    Ok((layout.rows.len(), layout.names()?, entries))
}

pub fn graph(text: &str, context: &mut Context) -> Result<Problem> {
    let (n, names, entries) = read(text, context)?;
    Ok(match names {
        Some(names) => entries.labelled_graph(labelled(names), PairListing::Matrix, context)?.into(),
        None => {
            let edges = entries.edges(PairListing::Matrix, &from_one, context)?;
            moqa_engine::problem::Graph { vertices: vec![Vertex::default(); n], edges, ..Default::default() }.into()
        }
    })
}

pub fn qubo(text: &str, context: &mut Context) -> Result<Problem> {
    let (n, names, entries) = read(text, context)?;
    context.note("the objective is the sum of entry (i, j) times bit i times bit j, over all entries given");
    Ok(Model { names, ..entries::qubo(n, entries.pairs(), 1.0) }.into())
}
