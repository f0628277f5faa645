//! Which character stands between the cells of a table.

use super::numbers::ungrouped;
use super::roles::{EDGE_ROLES, POINT_ROLES};
use std::borrow::Cow;

const SAMPLE: usize = 200;

/// A name may start with a comment mark too, as in `#1,#2` or `#rust,#wasm,3`.
pub fn is_comment(line: &str) -> bool {
    let rest = line.trim_start().strip_prefix(['#', '%']).or(line.trim_start().strip_prefix("//"));
    let is_row = |rest: &str| {
        let last = rest.rsplit_once([',', ';', '\t', '|']).map_or("", |split| split.1.trim());
        rest.starts_with(char::is_alphabetic) && (last.starts_with('#') || super::numeric(last).is_some())
    };
    declared(line).is_some()
        || rest.is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()) && !is_row(rest))
}

/// NumPy writes a header as a comment. Returns where its headings start.
pub fn commented_header(line: &str) -> Option<usize> {
    let headings = line.strip_prefix('#')?.trim_start();
    let cells = headings.split([' ', ',', ';', '\t']).filter(|cell| !cell.is_empty());
    let is_known = |cell: &str| EDGE_ROLES.iter().chain(&POINT_ROLES).any(|role| role.is_headed(cell));
    (cells.clone().nth(1).is_some() && cells.take(9).all(is_known)).then_some(line.len() - headings.len())
}

/// Excel may name its separator on a line of its own.
fn declared(line: &str) -> Option<u8> {
    let [b's', b'e', b'p', b'=', separator @ (b',' | b';' | b'\t' | b'|')] = line.as_bytes() else { return None };
    Some(*separator)
}

pub fn find(text: &str) -> u8 {
    if let Some(separator) = text.lines().next().and_then(declared) {
        return separator;
    }
    // From the end, where no title can be.
    let rows = text.lines().rev().filter(|line| !line.trim().is_empty() && !is_comment(line));
    let sample: Vec<String> = rows.take(SAMPLE).map(outside_quotes).collect();
    let is_common = |separator: u8| {
        2 * sample.iter().filter(|line| line.trim_matches(' ').contains(char::from(separator))).count() >= sample.len()
    };
    match [b'\t', b';', b'|', b','].into_iter().find(|&separator| is_common(separator)) {
        Some(b',') if sample.iter().all(|line| has_decimal_commas_only(line)) => b' ',
        Some(b'\t') if sample.iter().any(|line| line.split('\t').any(is_several_numbers)) => b' ',
        found => found.unwrap_or(b' '),
    }
}

/// A line with `q` for each quoted name, and without the attributes that NetworkX puts last.
fn outside_quotes(line: &str) -> String {
    line.split("{'").next().unwrap_or_default().split('"').step_by(2).collect::<Vec<_>>().join("q")
}

/// Whether every comma of a line is a decimal mark, as in `a b 1,5`.
fn has_decimal_commas_only(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let is_decimal = |word: &str| ungrouped(word).is_some() && !word.ends_with(',') && !word.starts_with(',');
    words.clone().nth(1).is_some() && words.all(|word| !word.contains(',') || is_decimal(word))
}

fn is_several_numbers(cell: &str) -> bool {
    cell.split_whitespace().nth(1).is_some() && cell.split_whitespace().all(|word| ungrouped(word).is_some())
}

/// NetworkX names the vertices of a grid `(0, 1)`, without the quotes that would keep such a name in one cell.
pub fn quote_tuples(text: &str) -> Cow<'_, str> {
    let has_tuples = |line: &str| {
        line.strip_prefix('(').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit() || "-'(".contains(c)))
    };
    if !text.lines().any(has_tuples) {
        return text.into();
    }
    let mut quoted = String::new();
    for line in text.split_inclusive('\n') {
        let (names, attributes) =
            line.split_at(if has_tuples(line) { line.find('{').unwrap_or(line.len()) } else { 0 });
        let mut depth = 0_usize;
        for c in names.chars() {
            let is_opening = c == '(' && depth == 0;
            let is_closing = c == ')' && depth == 1;
            quoted.extend(
                (is_opening || (c == '"' && depth > 0))
                    .then_some('"')
                    .into_iter()
                    .chain([c])
                    .chain(is_closing.then_some('"')),
            );
            depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
        }
        quoted += attributes;
    }
    quoted.into()
}
