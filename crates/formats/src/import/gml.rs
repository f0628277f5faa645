//! GML: keys with values, and lists of them in brackets.

use super::Context;
use super::attributed::Attributed;
use super::attributes::Item;
use super::lines::{LineCounter, refusal_at};
use moqa_engine::base::text::{quoted, shortened};
use moqa_engine::base::{Result, refuse};
use moqa_engine::problem::Problem;

const MOST_DEPTH: usize = 64;

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let (mut words, mut lines) = (Words(text), LineCounter::new(text));
    let (mut graph, mut item) = (Attributed::new(context), Item::default());
    // The keys of the lists that are open.
    let mut path = Vec::<String>::new();
    let mut graphs = 0;
    let wanted = context.reading.pick.unwrap_or(1);
    while let Some(key) = words.next() {
        let line = lines.at(text.len() - words.0.len());
        let in_wanted_graph = graphs == wanted && path.first().is_some_and(|top| top == "graph");
        if key == "]" {
            match (path.pop().as_deref(), path.len()) {
                (None, _) => return Err(refusal_at(line, "this ] closes nothing; remove it")),
                (Some("node"), 1) if in_wanted_graph => graph.node(std::mem::take(&mut item))?,
                (Some("edge"), 1) if in_wanted_graph => graph.edge(std::mem::take(&mut item))?,
                _ => {}
            }
            continue;
        }
        if !key.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return Err(refusal_at(line, format!("found {}; write a key such as node or edge here", quoted(key))));
        }
        let key = key.to_ascii_lowercase();
        match words.next().filter(|value| *value != "]") {
            None => return Err(refusal_at(line, format!("the key {} has no value; add one", quoted(&key)))),
            Some("[") if path.len() == MOST_DEPTH => {
                return Err(refusal_at(line, format!("lists are nested more than {MOST_DEPTH} deep; flatten them")));
            }
            Some("[") => {
                graphs += usize::from(path.is_empty() && key == "graph");
                if path.len() == 1 {
                    item = Item { line, attributes: Vec::new() };
                }
                path.push(key);
            }
            Some(value) if !in_wanted_graph || value == "\"_networkx_list_start\"" => {}
            Some(value) if path.len() == 1 && (key == "name" || key == "label") => graph.name = Some(unquoted(value)),
            Some(value) if path.len() == 1 && key == "directed" => graph.directed = value == "1",
            Some(value) if path.len() == 1 && key == "multigraph" => graph.multigraph = value == "1",
            Some(_) if path.len() == 1 || !["node", "edge"].contains(&path[1].as_str()) => graph.note_unused(&key),
            // Of nested lists, such as "graphics", only a position is of use.
            Some(value) if path.len() == 2 || key == "x" || key == "y" => item.attributes.push((key, unquoted(value))),
            Some(_) => graph.note_unused(&format!("{}.{key}", shortened(&path[2], 20))),
        }
    }
    if let Some(open) = path.last() {
        refuse!("line {}: the list {} is not closed; check that the file is whole", lines.at(text.len()), quoted(open));
    }
    if graphs == 0 {
        refuse!("line 1: there is no graph; write graph [ … ] around the nodes and edges");
    }
    context.pick(graphs)?;
    graph.finish(context)
}

/// The words of the text that is still unread.
struct Words<'a>(&'a str);

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let mut rest = self.0.trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |split| split.1).trim_start();
        }
        let length = match rest.chars().next()? {
            '[' | ']' => Some(1),
            '"' => rest[1..].find('"').map(|end| end + 2),
            _ => rest.find(|c: char| c.is_whitespace() || "[]\"".contains(c)),
        };
        let word;
        (word, self.0) = rest.split_at(length.unwrap_or(rest.len()));
        Some(word)
    }
}

/// GML writes quotes and all that is not ASCII as character entities.
fn unquoted(value: &str) -> String {
    let mut pieces = value.trim_matches('"').split('&');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))) {
            Some((character, rest)) => text.extend(std::iter::once(character).chain(rest.chars())),
            None => text.extend(["&", piece]),
        }
    }
    text
}

fn entity(name: &str) -> Option<char> {
    let named = [("amp", '&'), ("quot", '"'), ("lt", '<'), ("gt", '>'), ("apos", '\'')];
    let Some(number) = name.strip_prefix('#') else {
        return named.into_iter().find(|entry| entry.0 == name).map(|entry| entry.1);
    };
    char::from_u32(
        number.strip_prefix(['x', 'X']).map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?,
    )
}
