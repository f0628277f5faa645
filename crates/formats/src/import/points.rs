//! Tables with one vertex in each row: points in the plane, and plain numbers.

use super::Context;
use super::table::{Body, NUMBER_ROLES, POINT_ROLES, Table, TableRow, is_value};
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Alternative, Result, error, limits, refuse};
use moqa_engine::problem::{Graph, Problem, Vertex};

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let table = Table::of_file(text, None, context.reading)?;
    let body = Body::new(&table, &POINT_ROLES, &context.reading.columns);
    let has_ids = body.width() > 2 && body.starts_with_counter();
    let fallback = |role: usize, free: &[usize]| match role {
        0 | 1 => Ok(free.iter().copied().find(|&column| body.is_numeric(column) && !(column == 0 && has_ids))),
        2 => body.only_numeric(&free[usize::from(has_ids && free.first() == Some(&0))..], "weight"),
        _ => Ok(name_column(&body, free)),
    };
    let [x, y, weight, name] = body.assign(&POINT_ROLES, body.width(), fallback, context)?;
    let vertex = |row: TableRow| {
        let position = Some([row.number(x.unwrap_or(0))?, row.number(y.unwrap_or(1))?]);
        Ok(Vertex { weight: row.optional_number(weight)?.unwrap_or(0.0), label: label(row, name), position })
    };
    let vertices = vertices(&body, vertex)?;
    Graph::check_complete(vertices.len())?;
    table.note_conventions(context);
    context.note("every two points are joined by an edge that weighs their distance in the plane");
    Ok(Graph::of_points(vertices).into())
}

pub fn numbers(text: &str, context: &mut Context) -> Result<Problem> {
    let mut table = Table::of_file(text, None, context.reading)?;
    if is_one_column(&table) {
        table = Table::of_file(text, Some(b';'), context.reading)?;
    }
    let body = Body::new(&table, &NUMBER_ROLES, &context.reading.columns);
    let last = table.row(table.len() - 1);
    let is_bare =
        body.header.is_none_or(|header| header.len() == 1 || body.rows().count() == 1) && last.cells().all(is_value);
    let graph = if is_bare && context.reading.columns.is_empty() {
        bare_numbers(&table, &body, context)?
    } else {
        let fallback = |role: usize, free: &[usize]| {
            if role == 0 { body.only_numeric(free, "number") } else { Ok(name_column(&body, free)) }
        };
        let [number, name] = body.assign(&NUMBER_ROLES, body.width(), fallback, context)?;
        let vertex = |row: TableRow| {
            Ok(Vertex { weight: row.number(number.unwrap_or(0))?, label: label(row, name), position: None })
        };
        Graph { vertices: vertices(&body, vertex)?, ..Graph::default() }
    };
    table.note_conventions(context);
    Ok(graph.into())
}

/// One heading above rows such as `2,5`: their commas can only be decimal marks.
pub fn is_one_column(table: &Table) -> bool {
    let first = table.row(0);
    table.separator == b','
        && first.len() == 1
        && !first.had_trailing_empties
        && NUMBER_ROLES[0].is_headed(first.cell(0))
        && table.rows().all(|row| row.len() <= 2)
}

/// Every cell is a number, in one row or column or wrapped over several.
fn bare_numbers(table: &Table, body: &Body, context: &mut Context) -> Result<Graph> {
    table.note_title(table.len() - body.rows().count(), context);
    let is_digits = |cell: &str| cell.bytes().all(|byte| byte.is_ascii_digit());
    let could_be_decimal = |row: TableRow| row.len() <= 2 && !row.cell(0).contains('.') && is_digits(row.cell(1));
    let is_ambiguous = table.separator == b',' && body.rows().count() > 1 && body.rows().all(could_be_decimal);
    if let Some(row) = body.rows().find(|row| is_ambiguous && row.len() == 2) {
        refuse!(
            "line {}: {} may be one number or two; use decimal points, with one number on each line",
            row.line,
            quoted(&row.joined(0))
        );
    }
    let cells = body.rows().flat_map(|row| (0..row.len()).map(move |column| (row, column)));
    limits::check_variables(cells.clone().count())?;
    let mut numbers = cells.map(|(row, column)| row.number(column)).collect::<Result<Vec<_>>>()?;
    // Of three numbers, the last is often the sum of the others by chance.
    let may_be_total = matches!(&numbers[..], [others @ .., last] if others.len() > 2 && (others.iter().sum::<f64>() - last).abs() <= 1e-9 * last.abs());
    match context.reading.total {
        Some(true) => _ = numbers.pop(),
        None if may_be_total => {
            let alternatives = [(true, "numbers and their total"), (false, "numbers alone")];
            let error = error!("the last number is the sum of the others");
            return Err(error.offering(alternatives.map(|(value, title)| Alternative::new("total", value, title))));
        }
        _ => {}
    }
    Ok(Graph::of_numbers(numbers))
}

fn vertices(body: &Body, vertex: impl Fn(TableRow) -> Result<Vertex>) -> Result<Vec<Vertex>> {
    limits::check_variables(body.rows().count())?;
    let width = body.header.or(body.rows().next()).map_or(0, TableRow::len);
    body.rows().map(|row| body.check_width(row, row.len(), width).and_then(|()| vertex(row))).collect()
}

fn name_column(body: &Body, free: &[usize]) -> Option<usize> {
    free.iter().copied().find(|&column| !body.is_numeric(column))
}

fn label(row: TableRow, column: Option<usize>) -> Option<String> {
    column.map(|column| row.cell(column)).filter(|cell| !cell.is_empty()).map(String::from)
}
