//! Where a table's header is, and which column plays which role.

use super::super::Context;
use super::roles::{Role, is_usual_heading};
use super::{Table, TableRow, is_value, numeric};
use moqa_engine::base::text::{listed, quoted};
use moqa_engine::base::{Flag, Result, error, refuse};

/// A title or a header is looked for in this many rows.
const HEADER_SEARCH_ROWS: usize = 20;
const MOST_COLUMNS: usize = 256;

impl Role {
    /// Whether a row names every required role.
    pub fn all_in(roles: &[Self], row: TableRow) -> bool {
        roles
            .iter()
            .filter(|role| role.required)
            .all(|role| row.cells().take(MOST_COLUMNS).any(|cell| role.is_headed(cell)))
    }
}

/// The rows of data below any title and header.
pub struct Body<'a> {
    table: &'a Table,
    pub header: Option<TableRow<'a>>,
    first: usize,
}

impl<'a> Body<'a> {
    pub fn new(table: &'a Table, roles: &[Role], wanted: &[String]) -> Self {
        let named: Vec<&String> =
            wanted.iter().filter(|name| !name.is_empty() && name.parse::<usize>().is_err()).collect();
        let names_all = |row: TableRow| {
            !named.is_empty() && named.iter().all(|name| row.cells().any(|cell| same_ignoring_case(cell, name)))
        };
        let candidates =
            table.rows().take(HEADER_SEARCH_ROWS.min(table.len() - 1)).take_while(|&row| !is_data(table, row, true));
        let known_header = candidates
            .enumerate()
            .filter(|(_, row)| names_all(*row) || Role::all_in(roles, *row))
            .map(|found| found.0)
            .next();
        let first = known_header.map_or_else(
            || table.rows().take(HEADER_SEARCH_ROWS).position(|row| is_data(table, row, false)).unwrap_or(0),
            |index| index + 1,
        );
        let first = match table.has_header {
            Some(true) => first.max(1).min(table.len() - 1),
            Some(false) => 0,
            None => first + usize::from(first == 0 && is_disguised_header(table)),
        };
        let header = first.checked_sub(1).map(|index| table.row(index));
        Self {
            table,
            header: header.filter(|header| known_header.is_some() || header.len() >= table.row(first).len().min(2)),
            first,
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = TableRow<'a>> + Clone + use<'a> {
        self.table.rows().skip(self.first)
    }

    pub fn width(&self) -> usize {
        self.header.map_or_else(|| self.rows().map(TableRow::len).max().unwrap_or(0), TableRow::len)
    }

    /// Whether the column's first filled cell holds a number.
    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows().take(1000).map(|row| row.cell(column)).find(|cell| !cell.is_empty()).is_some_and(is_value)
    }

    /// Whether the first column only numbers the rows.
    pub fn starts_with_counter(&self) -> bool {
        self.rows().nth(2).is_some() && counts_up(self.rows().map(|row| row.cell(0)))
    }

    /// The user's choice, else the headings, else what `fallback` picks for a role among the free columns.
    pub fn assign<const N: usize>(
        &self,
        roles: &[Role; N],
        width: usize,
        fallback: impl Fn(usize, &[usize]) -> Result<Option<usize>>,
        context: &mut Context,
    ) -> Result<[Option<usize>; N]> {
        self.table.note_title(self.first - usize::from(self.header.is_some()), context);
        let top = self.header.unwrap_or(self.table.row(self.first));
        let is_headings = Role::all_in(roles, top) || (top.cells().any(is_usual_heading) && !top.cells().any(is_value));
        if self.header.is_none() && self.table.has_header != Some(false) && self.rows().count() == 1 && is_headings {
            return Err(top.error("this is a header with no rows under it; add the data"));
        }
        self.table.check_totals()?;
        if width > MOST_COLUMNS {
            return Err(top.error(format!("there are {width} columns; keep at most {MOST_COLUMNS}")));
        }
        let given = |column: usize| self.header.map_or("", |header| header.cell(column));
        let heading = |column: usize| {
            if given(column).is_empty() { format!("column {}", column + 1) } else { given(column).into() }
        };
        context.report.headings = (0..width).map(heading).collect();
        context.report.roles = roles.iter().map(|role| (role.name.into(), None)).collect();
        let mut columns = roles.each_ref().map(|role| (0..width).find(|&column| role.is_headed(given(column))));
        let wanted = &context.reading.columns;
        if wanted.len() > N {
            refuse!(
                "{} columns are too many; give {}",
                wanted.len(),
                listed(&roles.each_ref().map(|role| role.name), "and")
            );
        }
        for (index, role) in roles.iter().enumerate() {
            if !wanted.is_empty() {
                columns[index] = find_column(wanted.get(index).map_or("", String::as_str), &context.report.headings)?;
            } else if columns[index].is_none() {
                // pandas writes its row numbers under an empty heading.
                let is_free = |column: &usize| {
                    !columns.contains(&Some(*column)) && (self.header.is_none() || !given(*column).is_empty())
                };
                columns[index] = fallback(index, &(0..width).filter(is_free).collect::<Vec<_>>())
                    .map_err(|error| top.error(error))?;
            }
            context.report.roles[index].1 = columns[index];
            if role.required && columns[index].is_none() {
                return Err(top
                    .error(format!("no column gives \"{}\"; add one, or choose it", role.name))
                    .suggesting(Flag::Columns));
            }
        }
        let used = roles
            .iter()
            .zip(columns)
            .filter_map(|(role, column)| Some(format!("{} = {}", role.name, quoted(&heading(column?)))));
        let header =
            self.header.map_or("there is no header".into(), |header| format!("line {} is the header", header.line));
        context.note(format!("{header}; {}", used.collect::<Vec<_>>().join(", ")));
        let unused: Vec<String> =
            (0..width).filter(|column| !columns.contains(&Some(*column))).map(|c| quoted(&heading(c))).collect();
        if !unused.is_empty() {
            context.note(format!("columns that are not used: {}", listed(&unused, "and")));
        }
        Ok(columns)
    }

    /// A longer row has a stray separator, which would shift its cells.
    pub fn check_width(&self, row: TableRow, length: usize, width: usize) -> Result<()> {
        if length > width {
            let remedy = "put names with separators in quotes, and use decimal points";
            return Err(row.error(format!(
                "{} has {length} cells where the table has {width}; {remedy}",
                quoted(&row.joined(0))
            )));
        }
        Ok(())
    }

    /// The one free column of numbers, if there is one. Several leave the choice to the user.
    pub fn only_numeric(&self, free: &[usize], role: &str) -> Result<Option<usize>> {
        let is_id = |column: usize| {
            let is_named_so = |header: TableRow| {
                ["id", "index", "key", "no", "nr"].iter().any(|id| same_ignoring_case(header.cell(column), id))
            };
            self.header.is_some_and(is_named_so) || (free.len() > 1 && column == 0 && self.starts_with_counter())
        };
        match free.iter().copied().filter(|&column| self.is_numeric(column) && !is_id(column)).collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [column] => Ok(Some(column)),
            [first, second, ..] => {
                let error = error!("columns {} and {} could both be the {role}; choose one", first + 1, second + 1);
                Err(error.suggesting(Flag::Columns))
            }
        }
    }
}

/// Whether the cells are 0, 1, 2, … or 1, 2, 3, ….
pub fn counts_up<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    [0, 1]
        .into_iter()
        .any(|first| cells.clone().zip(first..).all(|(cell, number): (_, u32)| cell.parse() == Ok(number)))
}

/// A header that looks like data: pandas' `0,1` above fractions, or `name,city` or `gene1,gene2` above other names.
fn is_disguised_header(table: &Table) -> bool {
    let top = table.row(0);
    let mut others = table.rows().skip(1).take(1000);
    if top.len() > 1 && table.len() > 2 && top.cell(0) == "0" && counts_up(top.cells()) {
        return others.all(|row| [0, 1].into_iter().all(|column| row.cell(column).contains('.')));
    }
    let recurs = |name: &str| others.clone().any(|row| row.cells().any(|cell| cell == name));
    if table.len() > 1 && top.cells().take(MOST_COLUMNS).all(|cell| is_usual_heading(cell) && !recurs(cell)) {
        return true;
    }
    let stem =
        top.cell(0).strip_suffix(['1', 'A', 'a']).filter(|stem| stem.len() > 2 && !is_value(stem) && table.len() > 1);
    stem.is_some_and(|stem| {
        top.cell(1).strip_suffix(['2', 'B', 'b']) == Some(stem)
            && others.all(|row| !row.cells().any(|cell| cell.starts_with(stem)))
    })
}

fn same_ignoring_case(a: &str, b: &str) -> bool {
    a.to_lowercase() == b.to_lowercase()
}

fn find_column(name: &str, headings: &[String]) -> Result<Option<usize>> {
    let by_number =
        name.parse::<usize>().ok().and_then(|number| number.checked_sub(1)).filter(|&column| column < headings.len());
    let column = by_number.or_else(|| headings.iter().position(|heading| same_ignoring_case(heading, name)));
    if column.is_none() && !name.is_empty() {
        refuse!("there is no column {}; use a heading, or a number from 1 to {}", quoted(name), headings.len());
    }
    Ok(column)
}

/// Whether a row resembles the table's last one. With `strict`, it must have a number in a column where that has one.
fn is_data(table: &Table, row: TableRow, strict: bool) -> bool {
    let last = table.row(table.len() - 1);
    let mut numbers = (0..last.len().min(MOST_COLUMNS)).filter(|&column| numeric(last.cell(column)).is_some());
    if row.len() <= last.len() + 1 && numbers.clone().any(|column| is_value(row.cell(column))) {
        return true;
    }
    if strict || row.len() < last.len().min(2) {
        return false;
    }
    // A name that comes up again belongs to a vertex, whatever else is wrong with its row.
    let recurs = |name: &str| {
        table.rows().take(1000).any(|other| other.line != row.line && [other.cell(0), other.cell(1)].contains(&name))
    };
    let names_recur = [row.cell(0), row.cell(1)].into_iter().any(|name| !name.is_empty() && recurs(name));
    names_recur || (row.len() <= last.len() && numbers.all(|column| row.cell(column).is_empty()))
}
