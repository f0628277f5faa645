//! Edge lists: two vertices and optionally a weight in each row.

use super::Context;
use super::attributed::note_unweighted;
use super::entries::{Entries, PairListing};
use super::names::{Names, labelled};
use super::table::{Body, EDGE_ROLES, Table, TableRow};
use moqa_engine::base::Result;
use moqa_engine::base::options::parse_number;
use moqa_engine::base::text::quoted;
use moqa_engine::problem::Problem;

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let table = Table::parse(text)?;
    let body = Body::new(&table, &EDGE_ROLES, &context.reading.columns);
    let length = |row: TableRow| if has_attributes(row) { 3 } else { row.len() };
    // Without a header, the first row that has a weight says how long rows are.
    let width =
        body.header.map_or_else(|| body.rows().map(length).find(|&length| length > 2).unwrap_or(2), TableRow::len);
    let fallback = |role: usize, free: &[usize]| match role {
        2 if width == 3 => Ok(free.first().copied().filter(|&column| body.header.is_none() || body.is_numeric(column))),
        2 => body.only_numeric(free, "weight"),
        _ => Ok(free.first().copied()),
    };
    let [from, to, weight] = body.assign(&EDGE_ROLES, width, fallback, context)?;
    let (mut names, mut entries, mut unweighted) = (Names::default(), Entries::default(), 0);
    for row in body.rows() {
        body.check_width(row, length(row), width)?;
        if body.header.is_some_and(|header| header.cells().eq(row.cells())) {
            return Err(row.error("the header comes again; remove this line"));
        }
        let mut vertex = |column: Option<usize>| match column.map_or("", |column| row.cell(column)) {
            "" => Err(row.error(format!("{} lacks a vertex; give both ends of the edge", quoted(&row.joined(0))))),
            name => names.intern(name, row.line),
        };
        let (i, j) = (vertex(from)?, vertex(to)?);
        let weight = if weight == Some(2) && has_attributes(row) {
            attribute_weight(row)?
        } else {
            row.optional_number(weight)?
        };
        unweighted += usize::from(weight.is_none());
        entries.add(i, j, weight.unwrap_or(1.0), row.line);
    }
    table.note_conventions(context);
    note_unweighted(unweighted, entries.0.len(), context);
    if body.rows().any(|row| {
        has_attributes(row) && row.joined(2).matches("':").count() > row.joined(2).matches("'weight':").count()
    }) {
        context.note("attributes other than 'weight' are not used");
    }
    names.note_lookalikes(context);
    if let Some(top) = body.rows().next().filter(|_| body.header.is_none() && entries.0.len() > 2) {
        check_first_row(top, &entries, context)?;
    }
    let names = names.sorted(&mut entries);
    Ok(entries.labelled_graph(labelled(names), PairListing::AnyDirection, context)?.into())
}

/// A first row may be a header that we do not know, or the counts of vertices and edges.
fn check_first_row(top: TableRow, entries: &Entries, context: &mut Context) -> Result<()> {
    let (first, rest) = (entries.0[0].pair, &entries.0[1..]);
    let others: hashbrown::HashSet<u16> = rest.iter().flat_map(|entry| [entry.pair.low, entry.pair.high]).collect();
    let line = quoted(&top.joined(0));
    let remedy = "remove it if it is not an edge, or put the header from,to above it";
    if top.len() == 2 && top.cell(0).parse() == Ok(others.len()) && top.cell(1).parse() == Ok(rest.len()) {
        return Err(top.error(format!("{line} matches the counts of vertices and edges; {remedy}")));
    }
    if top.len() == 2 && !others.contains(&first.low) && !others.contains(&first.high) {
        context.note(format!("line {} ({line}) is read as an edge, but may be a header; {remedy}", top.line));
    }
    Ok(())
}

/// NetworkX ends a row with a Python dictionary, which the separators split.
pub fn has_attributes(row: TableRow) -> bool {
    row.cell(2).starts_with('{')
}

fn attribute_weight(row: TableRow) -> Result<Option<f64>> {
    let attributes = row.joined(2).replace('"', "'");
    if !attributes.ends_with('}') {
        return Err(row.error(format!("{} is not closed; end it with }}", quoted(&attributes))));
    }
    let Some((_, rest)) = attributes.split_once("'weight':") else { return Ok(None) };
    let value = rest.split([',', '}']).next().unwrap_or_default();
    // NumPy's numbers print as np.float64(2.0).
    let value = value.split_once('(').map_or(value, |call| call.1.trim_end_matches(')'));
    parse_number(value).map(Some).map_err(|error| row.error(error))
}
