//! NetworkX's adjacency list: in each line a vertex, and then its neighbours.

use super::Context;
use super::entries::{Entries, PairListing};
use super::lines::{self, Line};
use super::names::{Names, labelled};
use super::table::Table;
use hashbrown::HashSet;
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Result, limits};
use moqa_engine::problem::Problem;

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let table = table(text)?;
    let (mut names, mut entries) = (Names::default(), Entries::default());
    // The vertices keep the order of their lines.
    table.rows().try_for_each(|row| names.intern(without_colon(row.cell(0)), row.line).map(drop))?;
    for row in table.rows() {
        if row.cells().any(|cell| cell.is_empty() || cell.starts_with('{')) {
            let remedy = "list only names, or save a weighted graph with nx.write_edgelist";
            return Err(row.error(format!("{} has an empty cell or attributes; {remedy}", quoted(&row.joined(0)))));
        }
        let vertex = names.intern(without_colon(row.cell(0)), row.line)?;
        for neighbour in row.cells().skip(1) {
            entries.add(vertex, names.intern(neighbour, row.line)?, 1.0, row.line);
        }
    }
    names.note_lookalikes(context);
    let names = names.sorted(&mut entries);
    Ok(entries.labelled_graph(labelled(names), PairListing::AnyDirection, context)?.into())
}

/// A line may be written `a: b c`.
fn without_colon(cell: &str) -> &str {
    cell.strip_suffix(':').unwrap_or(cell)
}

/// Many lines hold one name alone, so one line is enough to show the separator.
fn table(text: &str) -> Result<Table> {
    let has = |separator: u8| {
        lines::content(text, &['#']).any(|line| {
            let is_in_tuple = separator == b',' && line.text.starts_with('(');
            line.text.split('"').step_by(2).any(|part| part.contains(char::from(separator))) && !is_in_tuple
        })
    };
    Table::of_names(text, [b'\t', b';', b'|', b','].into_iter().find(|&separator| has(separator)).unwrap_or(b' '))
}

/// NetworkX starts the file with its command line and the time.
pub fn is_stamp(line: Line) -> bool {
    line.number <= 3 && line.text.starts_with("# GMT ")
}

/// Whether each vertex has one line, every neighbour has a line too, and the lines' lengths rule out an edge list.
pub fn fits(text: &str) -> bool {
    let few_lines = lines::content(text, &['#']).nth(limits::VARIABLES).is_none();
    few_lines
        && table(text).is_ok_and(|table| {
            let heads: HashSet<&str> = table.rows().map(|row| without_colon(row.cell(0))).collect();
            let has_row = |is_wanted: fn(usize) -> bool| table.rows().any(|row| is_wanted(row.len()));
            heads.len() == table.len()
                && has_row(|length| length > 1)
                && (has_row(|length| length == 1)
                    || (has_row(|length| length > 3) && table.rows().any(|row| row.len() != table.row(0).len())))
                && table.rows().all(|row| row.cells().skip(1).all(|cell| heads.contains(cell)))
        })
}
