//! Which character stands between the cells of a table.

use super::roles::{EDGE_ROLES, POINT_ROLES};

const SAMPLE: usize = 200;

/// A name may start with the mark too, as in `#1,#2` or `#rust,#wasm,3`.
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

/// Without quoted names, and without the attributes that NetworkX puts last.
fn outside_quotes(line: &str) -> String {
    line.split("{'").next().unwrap_or_default().split('"').step_by(2).collect::<Vec<_>>().join("q")
}

/// As in `a b 1,5`.
fn has_decimal_commas_only(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let is_decimal = |word: &str| super::numeric(word).is_some() && !word.ends_with(',') && !word.starts_with(',');
    words.clone().nth(1).is_some() && words.all(|word| !word.contains(',') || is_decimal(word))
}

fn is_several_numbers(cell: &str) -> bool {
    cell.split_whitespace().nth(1).is_some() && cell.split_whitespace().all(|word| super::numeric(word).is_some())
}
