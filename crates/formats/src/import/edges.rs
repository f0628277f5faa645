//! Edge lists: two vertices and optionally a weight in each row.

use super::Context;
use super::attributed::note_unweighted;
use super::attributes::{Attributes, Item};
use super::entries::{Entries, PairListing};
use super::names::{Names, labelled};
use super::table::{Body, EDGE_ROLES, Table, TableRow, is_value};
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Alternative, Result};
use moqa_engine::problem::Problem;

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let table = Table::of_file(text, None, context.reading)?;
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
    let mut attributed = Attributes::new(context);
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
            attributed.weight_of(attributes(row)?)?
        } else {
            row.optional_number(weight)?
        };
        unweighted += usize::from(weight.is_none());
        entries.add(i, j, weight.unwrap_or(1.0), row.line);
    }
    table.note_conventions(context);
    note_unweighted(unweighted, entries.0.len(), context);
    attributed.check(unweighted == entries.0.len(), context)?;
    names.note_lookalikes(context);
    if let ([top, second, _], None, None) =
        (&body.rows().take(3).collect::<Vec<_>>()[..], body.header, table.has_header)
    {
        check_first_row(*top, *second, &entries)?;
    }
    let names = names.sorted(&mut entries);
    Ok(entries.labelled_graph(labelled(names), PairListing::AnyDirection, context)?.into())
}

/// A first row may be a header that we do not know, or the counts of vertices and edges.
fn check_first_row(top: TableRow, second: TableRow, entries: &Entries) -> Result<()> {
    let (first, rest) = (entries.0[0].pair, &entries.0[1..]);
    let others: hashbrown::HashSet<u16> = rest.iter().flat_map(|entry| [entry.pair.low, entry.pair.high]).collect();
    let are_numbers = [top, second].iter().flat_map(|row| row.cells()).all(is_value);
    let doubt = match () {
        () if top.len() != 2 => return Ok(()),
        () if top.cell(0).parse() == Ok(others.len()) && top.cell(1).parse() == Ok(rest.len()) => {
            "matches the counts of vertices and edges"
        }
        () if !are_numbers && !others.contains(&first.low) && !others.contains(&first.high) => {
            "may be a header, since neither name comes again"
        }
        () => return Ok(()),
    };
    let alternatives = [(true, "a header above the edges"), (false, "edges alone")]
        .map(|(value, title)| Alternative::new("header", value, title));
    Err(top.error(format!("{} {doubt}", quoted(&top.joined(0)))).offering(alternatives))
}

/// NetworkX ends a row with a Python dictionary, which the separators split.
pub fn has_attributes(row: TableRow) -> bool {
    row.cell(2).starts_with('{')
}

/// The attributes of a row whose values are plain, such as numbers.
fn attributes(row: TableRow) -> Result<Item> {
    let dictionary = row.joined(2).replace('"', "'");
    if !dictionary.ends_with('}') {
        return Err(row.error(format!("{} is not closed; end it with }}", quoted(&dictionary))));
    }
    let attribute = |entry: &str| {
        let (key, value) = entry.split_once("':")?;
        // NumPy's numbers print as np.float64(2.0).
        let value = value.split_once('(').map_or(value, |call| call.1.trim_end_matches(')'));
        Some((key.rsplit('\'').next()?.into(), value.trim().into()))
    };
    Ok(Item { line: row.line, attributes: dictionary.split([',', '}']).filter_map(attribute).collect() })
}
