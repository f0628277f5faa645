//! An LP file as its sections.

use super::super::lines::refusal_at;
use super::tokens::{Token, Tokens};
use moqa_engine::base::Result;
use moqa_engine::base::text::quoted;
use moqa_engine::problem::Sense;
use std::cell::LazyCell;
use std::collections::BTreeSet;

const MOST_SECTIONS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Heading {
    Objective(Sense),
    Constraints,
    Bounds,
    Binary,
    Integer,
    Semi,
    /// Gurobi's changes to the model, with sections of their own, up to the end.
    Scenario,
    General,
    OrderedSets,
    /// Refused unless it is empty.
    Unsupported,
    End,
}

pub struct Section<'a> {
    pub heading: Heading,
    pub title: &'a str,
    pub tokens: Tokens<'a>,
}

/// Where one keyword is a prefix of another, the longer comes first.
const HEADINGS: [(Heading, &[&str]); 12] = [
    (Heading::Objective(Sense::Min), &["minimize", "minimise", "minimum", "min"]),
    (Heading::Objective(Sense::Max), &["maximize", "maximise", "maximum", "max"]),
    (Heading::Constraints, &["subject to", "such that", "s.t.", "st.", "st", "lazy constraints", "user cuts"]),
    (Heading::Bounds, &["bounds", "bound"]),
    (Heading::Binary, &["binaries", "binary", "bin"]),
    (Heading::Semi, &["semi-continuous", "semis", "semi"]),
    (Heading::General, &["general constraints", "general constraint", "gencons", "g.c."]),
    (Heading::OrderedSets, &["sos"]),
    (Heading::Unsupported, &["pwlobj", "pwl"]),
    (Heading::Integer, &["generals", "general", "gen", "integers", "integer", "int"]),
    (Heading::Scenario, &["scenario"]),
    (Heading::End, &["end"]),
];

/// The heading that a line starts with, and its length.
pub fn heading(line: &str) -> Option<(Heading, usize)> {
    let starts = |word: &&&str| {
        let rest = line.get(word.len()..).filter(|_| line[..word.len()].eq_ignore_ascii_case(word));
        rest.is_some_and(|rest| {
            !rest.starts_with(|c: char| !c.is_whitespace() && c != '\\')
                && !rest.trim_start().starts_with([':', '<', '>', '='])
        })
    };
    let (heading, word) = HEADINGS.iter().find_map(|(heading, words)| Some((*heading, words.iter().find(starts)?)))?;
    // Gurobi may write a level of laziness after this heading.
    let has_level = *word == "lazy constraints" && matches!(line[word.len()..].trim(), "1" | "2" | "3" | "-1");
    Some((heading, if has_level { line.trim_end().len() } else { word.len() }))
}

/// A variable may be called `bin` or `end`. That word is then no heading where it is indented deeper than the headings,
/// or where it stands in a list of variables for the first time.
pub fn split(text: &str) -> Result<Vec<Section<'_>>> {
    let variables = LazyCell::new(|| variables_like_headings(text));
    // Each heading, its line, and the offsets of its title and of its body.
    let mut starts: Vec<(Heading, u32, usize, usize)> = Vec::new();
    let (mut offset, mut heading_indent) = (0, usize::MAX);
    // The keywords that have been listed as variables, and how deep the last line that is no heading stands.
    let (mut listed, mut list_indent) = (BTreeSet::new(), None);
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        let content = line.trim_start();
        let indent = line.len() - content.len();
        let in_scenario = starts.last().is_some_and(|start| start.0 == Heading::Scenario);
        let is_in_a_list =
            starts.last().is_some_and(|start| matches!(start.0, Heading::Binary | Heading::Integer | Heading::Semi));
        let is_heading = |&(heading, length): &(Heading, usize)| {
            let word = &content[..length];
            let may_be_indented =
                indent > heading_indent || heading == Heading::Scenario || word.eq_ignore_ascii_case("int");
            // PuLP indents nothing. There a variable is listed once, and the last line is the file's end.
            let is_last = || {
                text[offset + line.len()..]
                    .lines()
                    .all(|rest| rest.trim().is_empty() || rest.trim_start().starts_with('\\'))
            };
            let may_be_listed =
                is_in_a_list && heading_indent == list_indent.unwrap_or(indent) && !listed.contains(word) && !is_last();
            (!in_scenario || heading == Heading::End)
                && !((may_be_indented || may_be_listed) && variables.contains(word))
        };
        match heading(content).filter(is_heading) {
            Some(_) if starts.len() == MOST_SECTIONS => {
                return Err(refusal_at(number, "there are too many sections; give each once"));
            }
            Some((heading, length)) => {
                heading_indent = heading_indent.min(indent);
                starts.push((heading, number, offset + indent, offset + indent + length));
            }
            None if starts.is_empty() && !content.is_empty() && !content.starts_with('\\') => {
                return Err(refusal_at(
                    number,
                    format!("found {}; start with Minimize or Maximize", quoted(content.trim())),
                ));
            }
            None if content.is_empty() || content.starts_with('\\') => {}
            None => {
                listed.extend(content.split_whitespace().filter(|word| is_in_a_list && heading(word).is_some()));
                list_indent = is_in_a_list.then_some(indent);
            }
        }
        offset += line.len();
    }
    let ends = starts.iter().skip(1).map(|start| start.2).chain([text.len()]);
    let section = |(&(heading, line, start, body), end): (&(Heading, u32, usize, usize), usize)| Section {
        heading,
        title: &text[start..body],
        tokens: Tokens::new(&text[body..end], line),
    };
    Ok(starts.iter().zip(ends).map(section).collect())
}

/// The keywords that also occur where no heading can, within a line or beside an operator, and so name variables.
fn variables_like_headings(text: &str) -> BTreeSet<&str> {
    let is_operator = |token| matches!(token, Some(Token::Symbol('+' | '-' | '*' | '[' | '^') | Token::Relation(_)));
    let (mut tokens, mut before, mut found) = (Tokens::new(text, 1), None, BTreeSet::new());
    while let Some(token) = tokens.next {
        let is_within = before.is_some() && !tokens.starts_line;
        tokens.advance();
        if let Token::Name(name) = token
            && (is_within || is_operator(before) || (!tokens.starts_line && is_operator(tokens.next)))
            && heading(name).is_some()
        {
            found.insert(name);
        }
        before = Some(token);
    }
    found
}
