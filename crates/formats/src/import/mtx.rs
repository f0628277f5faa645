//! Matrix Market files, as a graph or as a QUBO.

use super::entries::{Entries, PairListing, from_one};
use super::{Context, Reading, Report, entries, lines};
use moqa_engine::base::text::counted;
use moqa_engine::base::{Result, error};
use moqa_engine::problem::{Problem, Vertex};

struct Matrix {
    n: usize,
    /// Whether only one triangle of the matrix is listed.
    symmetric: bool,
    entries: Entries,
}

pub fn graph(text: &str, context: &mut Context) -> Result<Problem> {
    let Matrix { n, symmetric, entries } = matrix(text, context)?;
    let listing = if symmetric { PairListing::AnyDirection } else { PairListing::Matrix };
    Ok(entries.numbered_graph(vec![Vertex::default(); n], listing, context)?.into())
}

pub fn qubo(text: &str, context: &mut Context) -> Result<Problem> {
    let Matrix { n, symmetric, entries } = matrix(text, context)?;
    if symmetric {
        return Ok(entries::qubo(n, entries.distinct(PairListing::AnyDirection, &from_one, context)?, 2.0).into());
    }
    Ok(entries::qubo(n, entries.pairs(), 1.0).into())
}

pub fn has_weighted_diagonal(text: &str) -> bool {
    let read = matrix(text, &mut Context { reading: &Reading::default(), report: &mut Report::default() });
    read.is_ok_and(|Matrix { entries, .. }| {
        entries.loops() > 0 && entries.0.iter().any(|entry| entry.pair.weight != 1.0)
    })
}

fn matrix(text: &str, context: &mut Context) -> Result<Matrix> {
    const BANNER: &str =
        "\"%%MatrixMarket matrix\", coordinate or array, real, integer or pattern, and general or symmetric";
    let cut_short = || error!("the file ends before the size of its matrix; check that it is whole");
    let banner = lines::content(text, &[]).next().ok_or_else(cut_short)?;
    let words = banner.fields::<5>(5, BANNER)?.map(str::to_ascii_lowercase);
    let (is_array, is_pattern, symmetric) = match words.each_ref().map(String::as_str) {
        [
            "%%matrixmarket" | "%matrixmarket",
            "matrix",
            layout @ ("coordinate" | "array"),
            field @ ("real" | "double" | "integer" | "unsigned-integer" | "pattern"),
            symmetry @ ("general" | "symmetric"),
        ] => (layout == "array", field == "pattern", symmetry == "symmetric"),
        _ => return Err(banner.expected(BANNER)),
    };
    let mut lines = lines::content(text, &['%']);
    let header = lines.next().ok_or_else(cut_short)?;
    let [rows, columns, announced] =
        header.fields(if is_array { 2 } else { 3 }, "the counts of rows, columns and entries")?;
    let n = header.variables(rows)?;
    if header.count(columns)? != n {
        return Err(header.error(format!("the matrix has {rows} rows and {columns} columns; use a square one")));
    }
    // An array runs down each column in turn.
    let mut positions = (0..n).flat_map(|j| (if symmetric { j } else { 0 }..n).map(move |i| (i, j)));
    let announced = if is_array { positions.clone().count() } else { header.count(announced)? };
    header.check_count(announced, lines.clone().count(), "entry", "entries")?;
    let mut entries = Entries::default();
    for line in lines {
        let ((i, j), weight) = if is_array {
            (positions.next().unwrap_or_default(), line.number(line.text)?)
        } else {
            let [i, j, weight] = line.fields(if is_pattern { 2 } else { 3 }, "a row, a column and the value")?;
            ((line.index(i, n)?, line.index(j, n)?), line.weight(weight)?)
        };
        if weight != 0.0 {
            entries.add(i, j, weight, line.number);
        }
    }
    // A pattern says only which entries are there.
    let repeats = if is_pattern { 0 } else { entries.add_up(true) };
    if repeats > 0 {
        let repeats = counted(repeats, "entry is", "entries are");
        context.note(format!("{repeats} added to an earlier one in the same row and column, as SciPy does"));
    }
    Ok(Matrix { n, symmetric, entries })
}
