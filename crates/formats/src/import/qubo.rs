//! Triplets that count from 0 and may leave gaps: qbsolv's format and dimod's COO.

use super::entries::{Entries, PairListing, qubo};
use super::lines::Line;
use super::names::Names;
use super::table::{Body, EDGE_ROLES, Table, numeric};
use super::{Context, lines};
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Alternative, Result, error, limits};
use moqa_engine::problem::{Domain, Model, Problem};

pub fn qbsolv(text: &str, context: &mut Context) -> Result<Problem> {
    const SHAPE: &str = "\"p qubo 0 maxNodes nodes couplers\"";
    let mut lines = lines::content(text, &['c', 'C', '#']);
    let header = lines.next().ok_or_else(|| error!("there are only comments; start with a line {SHAPE}"))?;
    let [p, kind, _topology, most, nodes, couplers] = header.fields(6, SHAPE)?;
    if !(p.eq_ignore_ascii_case("p") && kind.eq_ignore_ascii_case("qubo")) {
        return Err(header.expected(SHAPE));
    }
    let (nodes, couplers) = (header.count(nodes)?, header.count(couplers)?);
    header.placed(limits::check_variables(nodes.max(1)))?;
    let (names, entries) = triplets(lines, header.count(most)?)?;
    let diagonal = entries.loops();
    let listed = entries.0.len();
    let pairs = entries.distinct(PairListing::Once, &|k| names[k].clone(), context)?;
    header.check_count(nodes, diagonal, "node", "nodes")?;
    header.check_count(couplers, listed - diagonal, "coupler", "couplers")?;
    Ok(named(qubo(names.len(), pairs, 1.0), names, context).into())
}

pub fn coo(text: &str, context: &mut Context) -> Result<Problem> {
    let declared = lines::all(text).find_map(|line| Some((line, vartype(line.text)?)));
    let domain = match declared.as_ref().map(|(line, name)| (line, name.as_str())) {
        Some((_, "binary")) => Domain::Binary,
        Some((_, "spin")) => Domain::Spin,
        Some((line, _)) => return Err(line.expected("\"# vartype=BINARY\" or \"# vartype=SPIN\"")),
        None => return without_vartype(text, context),
    };
    let (names, entries) = triplets(lines::content(text, &['#']), usize::MAX)?;
    Ok(named(in_dimods_domain(qubo(names.len(), entries.pairs(), 1.0), domain, context), names, context).into())
}

pub fn in_dimods_domain(model: Model, domain: Domain, context: &mut Context) -> Model {
    if domain == Domain::Spin {
        context.note("spin +1 is bit 1, as in dimod; in the terms, Z is −1 there");
    }
    Model { domain, is_dimod_spin: domain == Domain::Spin, ..model }
}

/// Triplets without a `vartype` line, read as a table. The variables are all numbers or all names.
fn without_vartype(text: &str, context: &mut Context) -> Result<Problem> {
    let table = Table::of_file(text, None, context.reading)?;
    let body = Body::new(&table, &EDGE_ROLES, &context.reading.columns);
    let columns = body.assign(&EDGE_ROLES, body.width().max(3), |_, free| Ok(free.first().copied()), context)?;
    let [from, to, weight] = columns.map(|column| column.unwrap_or(2));
    let is_numbered = body.rows().next().is_some_and(|row| numeric(row.cell(from)).is_some());
    let (mut names, mut entries) = (Names::default(), Entries::default());
    for row in body.rows() {
        body.check_width(row, row.len(), body.header.map_or(3, |header| header.len()))?;
        let line = Line { number: row.line, text: "" };
        let mut index_of = |name: &str| match name {
            _ if is_numbered => names.intern(&line.count(name)?.to_string(), row.line),
            "" => Err(row.error(format!("{} lacks a variable; give two", quoted(&row.joined(0))))),
            _ => names.intern(name, row.line),
        };
        entries.add(index_of(row.cell(from))?, index_of(row.cell(to))?, row.number(weight)?, row.line);
    }
    table.note_conventions(context);
    // Whoever names the format has called the file a QUBO, and dimod's own writer leaves the type out.
    let Some(domain) = context.reading.vartype.or(context.reading.from.map(|_| Domain::Binary)) else {
        let alternatives = [("binary", "a function of bits"), ("spin", "a function of spins")];
        let error = error!("the file has no line \"# vartype=…\"");
        return Err(error.offering(alternatives.map(|(value, title)| Alternative::new("vartype", value, title))));
    };
    let names = names.sorted(&mut entries);
    let model = in_dimods_domain(qubo(names.len(), entries.pairs(), 1.0), domain, context);
    Ok(if is_numbered { named(model, names, context) } else { Model { names: Some(names), ..model } }.into())
}

/// The value of a comment such as `# vartype=SPIN`, in lower case.
pub fn vartype(line: &str) -> Option<String> {
    let (key, value) = line.strip_prefix('#')?.split_once(['=', ':'])?;
    key.trim().eq_ignore_ascii_case("vartype").then(|| value.trim().to_ascii_lowercase())
}

fn triplets<'a>(lines: impl Iterator<Item = Line<'a>>, bound: usize) -> Result<(Vec<String>, Entries)> {
    let (mut names, mut entries) = (Names::default(), Entries::default());
    for line in lines {
        let [i, j, weight] = line.fields(3, "two numbers from 0 and a weight")?;
        let mut index_of = |field: &str| match line.count(field)? {
            number if number < bound => names.intern(&number.to_string(), line.number),
            number => Err(line.error(format!("{number} is out of range; use a number below {bound}"))),
        };
        entries.add(index_of(i)?, index_of(j)?, line.number(weight)?, line.number);
    }
    Ok((names.sorted(&mut entries), entries))
}

fn named(model: Model, names: Vec<String>, context: &mut Context) -> Model {
    if names.iter().enumerate().all(|(k, name)| *name == k.to_string()) {
        return model;
    }
    context.note("numbers that do not occur get no variable; the others keep their numbers as names");
    Model { names: Some(names), ..model }
}
