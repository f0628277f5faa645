//! Which format a file has: by its content first, and by its name where several fit.

use super::lines::Line;
use super::square::Layout;
use super::table::{Body, EDGE_ROLES, NUMBER_ROLES, POINT_ROLES, Role, Table, TableRow, is_value, numeric};
use super::{Context, Format, Reading, Report, adjlist, edges, lines, lp, mtx, points, qubo, unread};
use crate::json::Members;
use hashbrown::HashSet;
use moqa_engine::base::Result;

/// `format` is `None` if the `alternatives` fit equally well.
pub struct Guess {
    pub format: Option<Format>,
    pub alternatives: Vec<Format>,
}

pub fn guess(text: &str, name: &str) -> Result<Guess> {
    let name = name.to_ascii_lowercase();
    let extension = name.trim_end_matches(".gz").trim_end_matches(".xz").rsplit_once('.').map_or("", |split| split.1);
    let named = by_extension(extension);
    let members = serde_json::from_str::<Members>(text).ok();
    let from_content = by_json_keys(text, members.as_ref()).or_else(|| by_signature(text));
    // The signature of a supported format overrides the file's extension.
    unread::check_text(text, if from_content.is_some() { "" } else { extension }, members.as_ref())?;
    unread::check_lp_solve(text, extension)?;
    let (likely, possible) = match from_content {
        // A QUBO has its linear terms on the diagonal, where a graph has nothing.
        Some(Format::Mtx) if mtx::has_weighted_diagonal(text) => {
            return Ok(Guess { format: None, alternatives: vec![Format::Mtx, Format::MtxQubo] });
        }
        Some(Format::Mtx) => (vec![Format::Mtx], vec![Format::MtxQubo]),
        Some(format) => (vec![format], Vec::new()),
        None => by_shape(text, named),
    };
    let all = [likely.as_slice(), &possible].concat();
    let format = named.iter().copied().find(|format| all.contains(format)).or((likely.len() == 1).then(|| likely[0]));
    let others = all.into_iter().filter(|&other| Some(other) != format);
    Ok(Guess { format, alternatives: if format.is_some() { others.collect() } else { likely } })
}

/// For the rows of a nested list. A graph's matrix would be symmetric, where a QUBO's is often one triangle.
pub fn guess_nested(rows: &str) -> Result<Guess> {
    let guess = guess(rows, "")?;
    let is_triangle = || {
        let entries = Table::parse(rows).and_then(|table| Layout::of(&table)?.entries());
        entries.is_ok_and(|entries| entries.loops() > 0 && !entries.has_opposites())
    };
    Ok(match guess {
        Guess { format: None, mut alternatives } if alternatives.contains(&Format::Matrix) && is_triangle() => {
            alternatives.retain(|&other| other != Format::Matrix);
            Guess { format: Some(Format::Matrix), alternatives }
        }
        guess => guess,
    })
}

fn by_extension(extension: &str) -> &'static [Format] {
    match extension {
        "adjlist" => &[Format::AdjList],
        "dot" | "gv" => &[Format::Dot],
        "gexf" => &[Format::Gexf],
        "graphml" => &[Format::GraphMl],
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

/// A damaged file has no `members`, and should still get the message of its own format.
fn by_json_keys(text: &str, members: Option<&Members>) -> Option<Format> {
    let has = |key: &str| members.map_or_else(|| text.contains(&format!("\"{key}\"")), |all| all.get(key).is_some());
    text.trim_start().starts_with(['{', '[']).then(|| match () {
        () if members.is_some() && has("kind") => Format::Problem,
        () if has("nodes") => Format::NodeLink,
        () if has("variable_labels") => Format::Dimod,
        () => Format::Problem,
    })
}

fn by_signature(text: &str) -> Option<Format> {
    if is_dot(text) {
        return Some(Format::Dot);
    }
    let has_brackets = text.contains('[');
    let mut is_first = true;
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
            ["%%matrixmarket" | "%matrixmarket", ..] => Format::Mtx,
            [first, ..]
                if is_first && ["<?xml", "<graphml", "<gexf", "<!"].iter().any(|tag| first.starts_with(tag)) =>
            {
                if text.contains("<gexf") { Format::Gexf } else { Format::GraphMl }
            }
            ["*vertices", _, ..] if is_first => Format::Pajek,
            _ if is_first && adjlist::is_stamp(line) => Format::AdjList,
            ["#", "objectiveoffset", ..] | ["#objectiveoffset", ..] => Format::Qs,
            _ if qubo::vartype(line.text).is_some() => Format::Coo,
            ["*", "#variable=", ..] => Format::Opb,
            ["rows"] if lines::all(text).any(|line| line.text.eq_ignore_ascii_case("columns")) => Format::Mps,
            _ if line.text.starts_with(['#', '%', '\\', '*']) => continue,
            _ if is_first && is_opb_start(line, text) => Format::Opb,
            ["p", "qubo", ..] => Format::Qbsolv,
            ["p", "edge" | "edges" | "col" | "sp", _] => Format::Dimacs,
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

/// Up to its first brace, the file is `graph` or `digraph`, perhaps `strict` before it, and perhaps a name.
fn is_dot(text: &str) -> bool {
    let mut start = text.trim_start();
    while start.starts_with(['/', '#']) {
        let end = if start.starts_with("/*") { "*/" } else { "\n" };
        start = start.split_once(end).map_or("", |split| split.1.trim_start());
    }
    let head = start.split_once('{').map_or("", |split| split.0).split('"').next().unwrap_or_default();
    let words: Vec<String> = head.split_whitespace().take(4).map(str::to_ascii_lowercase).collect();
    let rest = &words[usize::from(words.first().is_some_and(|word| word == "strict"))..];
    matches!(rest, [kind] | [kind, _] if kind == "graph" || kind == "digraph")
        && !head.contains('[')
        && !start[head.len()..].starts_with("{'")
}

/// OPB statements end in semicolons, but so may the rows of a table, so the first line must fit too.
fn is_opb_start(line: Line, text: &str) -> bool {
    let is_constraint = line.text.starts_with(['+', '-']) && line.text.contains(" x") && line.text.contains('=');
    (is_constraint || ["min:", "max:"].iter().any(|goal| line.text.starts_with(goal))) && text.trim_end().ends_with(';')
}

/// An edge list may start with a vertex called Max, but has no line that is only a heading.
fn is_lp_start(line: Line, text: &str) -> bool {
    matches!(lp::heading(line.text), Some((lp::Heading::Objective(_) | lp::Heading::Constraints, _)))
        && lines::all(text).any(|line| lp::heading(line.text).is_some_and(|(_, length)| length == line.text.len()))
}

/// The formats that are likely, and those that are only possible. `named` are those that the extension suggests.
fn by_shape(text: &str, named: &[Format]) -> (Vec<Format>, Vec<Format>) {
    let parses = |format: Format| {
        format
            .parse(text, &mut Context { reading: &Reading::default(), report: &mut Report::default() })
            .err()
            .is_none_or(|error| !error.alternatives().is_empty())
    };
    let count_numbers = |line: Line| {
        line.text
            .split_whitespace()
            .try_fold(0, |count, word| numeric(word).filter(|_| !word.contains(',')).map(|_| count + 1))
    };
    if named == [Format::AdjList] {
        return (named.into(), Vec::new());
    }
    let lengths: Vec<Option<usize>> = lines::content(text, &['#', '%']).take(4).map(count_numbers).collect();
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
        // A QUBO has its linear terms on the diagonal, where a graph has nothing.
        _ if is_triplets && parses(Format::Rudy) => match lines::content(text, &['#', '%']).skip(1).any(is_diagonal) {
            true => (vec![Format::Qs, Format::Rudy], vec![Format::OrLib]),
            false => (vec![Format::Rudy], vec![Format::Qs, Format::OrLib]),
        },
        // A file with a known extension gets that format's error message, not a table's.
        Some(&format) if !(format == Format::Qbsolv && parses(Format::Matrix)) => (vec![format], Vec::new()),
        _ if is_triplets && !text.trim_start().starts_with("0 ") => (vec![Format::Rudy], Vec::new()),
        _ => {
            let (likely, possible) =
                Table::parse(text).map_or((vec![Format::Edges], Vec::new()), |table| by_table(&table));
            if !adjlist::fits(text) {
                return (likely, possible);
            }
            (likely.into_iter().filter(|&format| parses(format)).chain([Format::AdjList]).collect(), Vec::new())
        }
    }
}

fn is_diagonal(line: Line) -> bool {
    let mut words = line.text.split_whitespace();
    words.next() == words.next()
}

/// Another likely format for rows that could be an edge list: points, or a QUBO's triplets.
fn alternative_to_edges(body: &Body) -> Option<Format> {
    if body.header.is_some_and(|header| Role::all_in(&EDGE_ROLES, header) && header.cell(0).len() > 1) {
        return None;
    }
    let ends = || body.rows().flat_map(|row| [row.cell(0), row.cell(1)]);
    if body.header.is_none()
        && ends().all(is_value)
        && ends().any(|cell| numeric(cell).is_some_and(|value| value < 0.0))
    {
        return Some(Format::Points);
    }
    let with_loops: HashSet<&str> =
        body.rows().filter(|row| row.cell(0) == row.cell(1)).map(|row| row.cell(0)).collect();
    let is_triplets = !with_loops.is_empty() && body.rows().all(|row| row.len() == 3 && is_value(row.cell(2)));
    (is_triplets && 2 * with_loops.len() >= ends().collect::<HashSet<_>>().len()).then_some(Format::Coo)
}

/// Whether rows of numbers name every vertex from 0 or 1 up, have no loop and no weight of 0, and are too few for a matching.
fn is_plain_graph(body: &Body) -> bool {
    let ends: HashSet<&str> = body.rows().flat_map(|row| [row.cell(0), row.cell(1)]).collect();
    let counts_from =
        |first: usize| (first..first + ends.len()).all(|vertex| ends.contains(vertex.to_string().as_str()));
    let is_edge = |row: TableRow| row.cell(0) != row.cell(1) && numeric(row.cell(2)) != Some(0.0);
    body.rows().all(is_edge) && ends.len() <= body.rows().count() + 1 && (counts_from(0) || counts_from(1))
}

fn by_table(table: &Table) -> (Vec<Format>, Vec<Format>) {
    let has_header_for = |roles: &[Role]| table.rows().take(20).any(|row| Role::all_in(roles, row));
    let body = Body::new(table, &EDGE_ROLES, &[]);
    let last = table.row(table.len() - 1);
    let square = Layout::of(table).and_then(|layout| layout.entries()).ok().filter(|_| table.len() > 1);
    let is_fraction = |cell: &str| numeric(cell).is_some_and(|value| value.fract() != 0.0);
    let leads_with_numbers =
        body.header.is_some_and(|row| row.cells().take(2).any(|cell| NUMBER_ROLES[0].is_headed(cell)));
    let has_row_numbers =
        body.header.is_some() && last.len() == 2 && is_value(last.cell(1)) && body.starts_with_counter();
    let is_named_numbers = !is_value(last.cell(0)) && is_value(last.cell(1));
    let row_format = match () {
        () if has_header_for(&EDGE_ROLES) || edges::has_attributes(last) => Format::Edges,
        () if has_header_for(&POINT_ROLES) => Format::Points,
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
    let alternative = (row_format == Format::Edges).then(|| alternative_to_edges(&body)).flatten();
    let likely: Vec<Format> = alternative.into_iter().chain([row_format]).collect();
    let Some(entries) = square.filter(|_| !has_header_for(&EDGE_ROLES) && !has_header_for(&POINT_ROLES)) else {
        // A wide table of numbers that is not square is most likely a damaged matrix.
        let is_damaged = Layout::of(table).is_ok_and(|layout| layout.is_damaged_matrix())
            && !has_header_for(&EDGE_ROLES)
            && !has_header_for(&POINT_ROLES);
        let is_wide = body.header.is_none() && table.len() > 1 && last.len() > 4 && last.cells().skip(1).all(is_value);
        let others = [Format::Edges, Format::Points]
            .into_iter()
            .filter(|other| !likely.contains(other) && is_value(last.cell(1)));
        let possible = others.collect();
        return if is_wide || is_damaged { (vec![Format::Matrix], Vec::new()) } else { (likely, possible) };
    };
    let context = &mut Context { reading: &Reading::default(), report: &mut Report::default() };
    let is_narrow = last.len() <= 3 && body.header.is_none();
    match (entries.distinct(super::entries::PairListing::Matrix, &|_| String::new(), context), alternative) {
        (Ok(_), _) => (vec![Format::Adjacency, Format::Matrix], likely),
        (Err(_), _) if !is_narrow => (vec![Format::Matrix], Vec::new()),
        (Err(_), Some(alternative)) => (vec![Format::Matrix, alternative], vec![row_format]),
        (Err(_), None) if row_format == Format::Edges && (!last.cells().all(is_value) || is_plain_graph(&body)) => {
            (likely, vec![Format::Matrix])
        }
        (Err(_), None) => (vec![row_format, Format::Matrix], Vec::new()),
    }
}
