//! A line `n m`, then m triplets that count from 1: rudy graphs, and the QUBOs of QOBLIB and the
//! OR-Library.

use super::Context;
use super::entries::{Entries, PairListing, from_one, qubo};
use super::lines::{self, Line};
use moqa_engine::base::{Result, error};
use moqa_engine::problem::{Model, Problem, Sense, Vertex};

const COMMENTS: [char; 2] = ['#', '%'];

pub fn rudy(text: &str, context: &mut Context) -> Result<Problem> {
    let (n, entries) = block(&mut lines::content(text, &COMMENTS), true)?;
    Ok(entries.numbered_graph(vec![Vertex::default(); n], PairListing::AnyDirection, context)?.into())
}

pub fn qs(text: &str, context: &mut Context) -> Result<Problem> {
    let mut model = symmetric_qubo(block(&mut lines::content(text, &COMMENTS), true)?, context)?;
    for line in lines::all(text).filter(|line| line.text.starts_with('#')) {
        let mut words =
            line.text[1..].split(|c: char| c.is_whitespace() || c == ':' || c == '=').filter(|word| !word.is_empty());
        if words.next().is_some_and(|word| word.eq_ignore_ascii_case("ObjectiveOffset")) {
            model.objectives[0].constant += line.number(words.next().unwrap_or_default())?;
        }
    }
    Ok(model.into())
}

pub fn orlib(text: &str, context: &mut Context) -> Result<Problem> {
    let mut lines = lines::content(text, &COMMENTS).peekable();
    // A problem cut out of its collection has no count above it.
    let header = lines.next_if(|line| line.text.split_whitespace().count() == 1);
    let count = header.map_or(Ok(1), |line| line.count(line.text))?;
    let picked = context.pick(count)?;
    let mut wanted = (0, Entries::default());
    for index in 0..count {
        if let (Some(header), None) = (header, lines.peek()) {
            header.check_count(count, index, "problem", "problems")?;
        }
        let found = block(&mut lines, index + 1 == count)?;
        if index == picked {
            wanted = found;
        }
    }
    Ok(Model { sense: Sense::Max, ..symmetric_qubo(wanted, context)? }.into())
}

fn symmetric_qubo((n, entries): (usize, Entries), context: &mut Context) -> Result<Model> {
    context.note("the file counts from 1, and its entries beside the diagonal count twice");
    Ok(qubo(n, entries.distinct(PairListing::AnyDirection, &from_one, context)?, 2.0))
}

fn block<'a>(lines: &mut impl Iterator<Item = Line<'a>>, is_last: bool) -> Result<(usize, Entries)> {
    let header =
        lines.next().ok_or_else(|| error!("there are only comments; start with a line of two counts, n and m"))?;
    let [n, count] = header.fields(2, "two counts, the variables and the entries,")?;
    let (n, count) = (header.variables(n)?, header.count(count)?);
    let mut entries = Entries::default();
    for line in lines.take(if is_last { usize::MAX } else { count }) {
        let [i, j, weight] = line.fields(3, "two numbers from 1 and a weight")?;
        entries.add(line.index(i, n)?, line.index(j, n)?, line.number(weight)?, line.number);
    }
    header.check_count(count, entries.0.len(), "entry", "entries")?;
    Ok((n, entries))
}
