//! Which format a file has: by its content first, and by its name where several fit.

use super::lines::{self, Line};
use super::square::Layout;
use super::table::{Body, EDGE_ROLES, NUMBER_ROLES, POINT_ROLES, Role, Table, is_value, numeric};
use super::{Context, Format, Reading, Report, edges, lp, points, qubo};
use crate::formats::json::Members;

/// No `format` where the `alternatives` fit equally well.
pub struct Guess {
    pub format: Option<Format>,
    pub alternatives: Vec<Format>,
}

pub fn guess(text: &str, name: &str) -> Guess {
    let named = by_name(name);
    let (likely, possible) = match by_signature(text) {
        Some(Format::Mtx) => (vec![Format::Mtx], vec![Format::MtxQubo]),
        Some(format) => (vec![format], Vec::new()),
        None => by_shape(text, named),
    };
    let all = [likely.as_slice(), &possible].concat();
    let format = named.iter().copied().find(|format| all.contains(format)).or((likely.len() == 1).then(|| likely[0]));
    Guess {
        format,
        alternatives: if format.is_some() {
            all.into_iter().filter(|&other| Some(other) != format).collect()
        } else {
            likely
        },
    }
}

fn by_name(name: &str) -> &'static [Format] {
    match name.rsplit_once('.').map_or("", |split| split.1).to_ascii_lowercase().as_str() {
        "edges" | "edgelist" | "el" => &[Format::Edges],
        "adj" | "adjacency" => &[Format::Adjacency],
        "qubo" => &[Format::Qbsolv, Format::Matrix, Format::Qs],
        "xy" | "points" => &[Format::Points],
        "rudy" | "rud" | "mc" | "gset" => &[Format::Rudy],
        "qs" | "sparse" => &[Format::Qs],
        "graph" | "metis" => &[Format::Metis],
        "coo" => &[Format::Coo],
        "json" => &[Format::Problem],
        "lp" => &[Format::Lp],
        "mps" | "qps" => &[Format::Mps],
        "opb" | "wbo" => &[Format::Opb],
        "tsp" => &[Format::Tsplib],
        "gml" => &[Format::Gml],
        "mtx" => &[Format::Mtx],
        "col" | "clq" | "gph" | "dimacs" => &[Format::Dimacs],
        _ => &[],
    }
}

fn by_signature(text: &str) -> Option<Format> {
    let start = text.trim_start();
    if start.starts_with(['{', '[']) {
        let root = serde_json::from_str::<Members>(text);
        let is_graph =
            root.map_or(text.contains("\"nodes\""), |root| root.get("nodes").is_some() && root.get("kind").is_none());
        return Some(if is_graph { Format::NodeLink } else { Format::Problem });
    }
    let (mut is_first, has_brackets) = (true, text.contains('['));
    let words = |line: Line| {
        line.text
            .split(|c: char| c.is_whitespace() || c == ':')
            .filter(|word| !word.is_empty())
            .take(3)
            .map(str::to_ascii_lowercase)
            .collect::<Vec<_>>()
    };
    for line in lines::content(text, &[]).take(10_000) {
        let words = words(line);
        let found = match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["%%matrixmarket", ..] => Format::Mtx,
            [first, ..] if is_first && ["<?xml", "<graphml", "<!"].iter().any(|tag| first.starts_with(tag)) => {
                Format::GraphMl
            }
            ["#", "objectiveoffset", ..] | ["#objectiveoffset", ..] => Format::Qs,
            _ if qubo::vartype(line.text).is_some() => Format::Coo,
            ["*", "#variable=", ..] => Format::Opb,
            ["rows"] if lines::all(text).any(|line| line.text.eq_ignore_ascii_case("columns")) => Format::Mps,
            _ if line.text.starts_with(['#', '%', '\\', '*']) => continue,
            _ if is_first && is_opb_start(line, text) => Format::Opb,
            ["p", "qubo", ..] => Format::Qbsolv,
            ["p", "edge" | "edges" | "col" | "sp" | "cnf", _] => Format::Dimacs,
            ["graph", "[", ..] | ["graph[", ..] => Format::Gml,
            ["graph"] if has_brackets => Format::Gml,
            ["edge_weight_type" | "node_coord_section", ..] => Format::Tsplib,
            _ if is_first && is_lp_start(line, text) => Format::Lp,
            _ => {
                is_first = false;
                continue;
            }
        };
        return Some(found);
    }
    None
}

/// Its statements end in semicolons, as may the rows of a table.
fn is_opb_start(line: Line, text: &str) -> bool {
    let is_constraint = line.text.starts_with(['+', '-']) && line.text.contains(" x") && line.text.contains('=');
    (is_constraint || ["min:", "max:"].iter().any(|goal| line.text.starts_with(goal))) && text.trim_end().ends_with(';')
}

/// An edge list may start with a vertex called Max, but has no line that is only a heading.
fn is_lp_start(line: Line, text: &str) -> bool {
    matches!(lp::heading(line.text), Some((lp::Heading::Objective(_), _)))
        && lines::all(text).any(|line| lp::heading(line.text).is_some_and(|(_, length)| length == line.text.len()))
}

/// The readings that are likely, and those that are only possible.
fn by_shape(text: &str, named: &[Format]) -> (Vec<Format>, Vec<Format>) {
    let parses = |format: Format| {
        format.parse(text, &mut Context { reading: &Reading::default(), report: &mut Report::default() }).is_ok()
    };
    let counts = |line: Line| {
        line.text
            .split_whitespace()
            .try_fold(0, |count, word| numeric(word).filter(|_| !word.contains(',')).map(|_| count + 1))
    };
    let lengths: Vec<Option<usize>> = lines::content(text, &['#', '%']).take(4).map(counts).collect();
    if matches!(lengths[..], [Some(1), Some(2), Some(3), ..])
        && (lengths.last() != Some(&Some(4)) && (lengths.len() > 3 || parses(Format::OrLib)))
    {
        return (vec![Format::OrLib], Vec::new());
    }
    if matches!(lengths[..], [Some(2..=4), ..]) && parses(Format::Metis) {
        return (vec![Format::Metis], Vec::new());
    }
    let is_triplets = matches!(lengths[..], [Some(2), Some(3)] | [Some(2), Some(3), Some(3), ..]);
    match named.first() {
        _ if is_triplets && parses(Format::Rudy) => (vec![Format::Rudy, Format::Qs], vec![Format::OrLib]),
        // A file that its name describes gets that format's message, not a table's.
        Some(&format) if !(format == Format::Qbsolv && parses(Format::Matrix)) => (vec![format], Vec::new()),
        _ if is_triplets && !text.trim_start().starts_with("0 ") => (vec![Format::Rudy], Vec::new()),
        _ => Table::parse(text).map_or((vec![Format::Edges], Vec::new()), |table| by_table(&table)),
    }
}

fn by_table(table: &Table) -> (Vec<Format>, Vec<Format>) {
    let is_headed = |roles: &[Role]| table.rows().take(20).any(|row| Role::all_in(roles, row));
    let body = Body::new(table, &EDGE_ROLES, &[]);
    let last = table.row(table.len() - 1);
    let square = Layout::of(table).and_then(|layout| layout.entries()).ok().filter(|_| table.len() > 1);
    let is_fraction = |cell: &str| numeric(cell).is_some_and(|value| value.fract() != 0.0);
    let leads_with_numbers =
        body.header.is_some_and(|row| row.cells().take(2).any(|cell| NUMBER_ROLES[0].is_headed(cell)));
    let has_row_numbers =
        body.header.is_some() && last.len() == 2 && is_value(last.cell(1)) && body.starts_with_counter();
    let is_named_numbers = !is_value(last.cell(0)) && is_value(last.cell(1));
    let rows = match () {
        () if is_headed(&EDGE_ROLES) || edges::has_attributes(last) => Format::Edges,
        () if is_headed(&POINT_ROLES) => Format::Points,
        () if points::is_one_column(table) || leads_with_numbers || body.rows().all(|row| row.len() == 1) => {
            Format::Numbers
        }
        () if has_row_numbers && body.header.is_some_and(|header| header.cell(0).is_empty()) => Format::Numbers,
        () if has_row_numbers => return (vec![Format::Numbers, Format::Edges], Vec::new()),
        () if body.rows().count() == 1 && last.cells().all(is_value) => Format::Numbers,
        () if is_named_numbers && body.rows().take(1000).all(|row| !is_value(row.cell(0)) && is_value(row.cell(1))) => {
            if last.len() == 2 {
                Format::Numbers
            } else {
                Format::Points
            }
        }
        () if body.rows().take(1000).any(|row| is_fraction(row.cell(0)) || is_fraction(row.cell(1))) => Format::Points,
        () => Format::Edges,
    };
    let others = |format: Format| {
        [Format::Edges, Format::Points]
            .into_iter()
            .filter(move |&other| other != format && last.len() > 1 && is_value(last.cell(1)))
    };
    let Some(entries) = square.filter(|_| !is_headed(&EDGE_ROLES) && !is_headed(&POINT_ROLES)) else {
        // A wide table of numbers that is not square is a damaged matrix sooner than anything else.
        let is_wide = body.header.is_none() && table.len() > 1 && last.len() > 4 && last.cells().skip(1).all(is_value);
        return if is_wide { (vec![Format::Matrix], Vec::new()) } else { (vec![rows], others(rows).collect()) };
    };
    let context = &mut Context { reading: &Reading::default(), report: &mut Report::default() };
    match entries.distinct(super::entries::Listing::Matrix, &|_| String::new(), context) {
        Ok(_) => (vec![Format::Adjacency, Format::Matrix], vec![rows]),
        Err(_) if last.len() <= 3 && body.header.is_none() && rows == Format::Edges => {
            (vec![rows], vec![Format::Matrix])
        }
        Err(_) if last.len() <= 3 && body.header.is_none() => (vec![rows, Format::Matrix], Vec::new()),
        Err(_) => (vec![Format::Matrix], Vec::new()),
    }
}
