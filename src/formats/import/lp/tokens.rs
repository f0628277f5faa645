//! An LP file as its sections, and a section as tokens.

use super::super::lines::refusal_at;
use crate::base::options::parse_number;
use crate::base::text::quoted;
use crate::base::{Refusal, Result};
use crate::problem::formula::number_length;
use crate::problem::{Relation, Sense};

#[derive(Clone, Copy, PartialEq)]
pub enum Heading {
    Objective(Sense),
    Constraints,
    Bounds,
    Binary,
    Integer,
    /// Such as semi-continuous variables: fine while it is empty.
    Unsupported,
    End,
}

/// Where one starts with another, the longer comes first.
const HEADINGS: [(Heading, &[&str]); 8] = [
    (Heading::Objective(Sense::Min), &["minimize", "minimise", "minimum", "min"]),
    (Heading::Objective(Sense::Max), &["maximize", "maximise", "maximum", "max"]),
    (Heading::Constraints, &["subject to", "such that", "s.t.", "st.", "st", "lazy constraints", "user cuts"]),
    (Heading::Bounds, &["bounds", "bound"]),
    (Heading::Binary, &["binaries", "binary", "bin"]),
    (Heading::Unsupported, &["general constraints", "semi-continuous", "semis", "semi", "sos", "pwlobj", "pwl"]),
    (Heading::Integer, &["generals", "general", "gen", "integers", "integer"]),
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
    HEADINGS.iter().find_map(|(heading, words)| Some((*heading, words.iter().find(starts)?.len())))
}

/// Each heading with what follows it. Headings are indented no deeper than the first, because a
/// variable may be called `bin` or `end`.
pub fn sections(text: &str) -> Result<Vec<(Heading, Tokens<'_>)>> {
    let mut starts: Vec<(Heading, u32, usize, usize)> = Vec::new();
    let (mut offset, mut margin) = (0, usize::MAX);
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        let content = line.trim_start();
        let indent = line.len() - content.len();
        match heading(content).filter(|_| indent <= margin) {
            Some(_) if starts.len() == 64 => {
                return Err(refusal_at(number, "there are too many sections; give each once"));
            }
            Some((heading, length)) => {
                margin = indent;
                starts.push((heading, number, offset, offset + indent + length));
            }
            None if starts.is_empty() && !content.is_empty() && !content.starts_with('\\') => {
                return Err(refusal_at(
                    number,
                    format!("found {}; start with Minimize or Maximize", quoted(content.trim())),
                ));
            }
            None => {}
        }
        offset += line.len();
    }
    let ends = starts.iter().skip(1).map(|start| start.2).chain([text.len()]);
    Ok(starts
        .iter()
        .zip(ends)
        .map(|(&(heading, line, _, start), end)| (heading, Tokens::new(&text[start..end], line)))
        .collect())
}

#[derive(Clone, Copy, PartialEq)]
pub enum Token<'a> {
    Label(&'a str),
    Name(&'a str),
    Number(&'a str),
    Relation(Relation),
    Symbol(char),
}

/// Reads one token ahead. A copy is a bookmark.
#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    pub next: Option<Token<'a>>,
    /// The line of `next`.
    pub line: u32,
    /// Whether `next` is the first token of its line.
    pub starts_line: bool,
    from_next: &'a str,
    length: usize,
}

impl<'a> Tokens<'a> {
    fn new(text: &'a str, line: u32) -> Self {
        let mut tokens = Self { next: None, line, starts_line: true, from_next: text, length: 0 };
        tokens.advance();
        tokens
    }

    pub fn advance(&mut self) {
        let mut rest = &self.from_next[self.length..];
        let mut line = self.line;
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
            if !rest.starts_with(['\n', '\\']) {
                break;
            }
            (rest, line) = (rest.split_once('\n').map_or("", |split| split.1), line + 1);
        }
        (self.from_next, self.starts_line) = (rest, line != self.line);
        (self.next, self.length) = token(rest).map_or((None, 0), |(token, length)| (Some(token), length));
        if self.next.is_some() {
            self.line = line;
        }
    }

    /// Takes the next token if `pick` accepts it.
    pub fn take<T>(&mut self, pick: impl FnOnce(Token<'a>) -> Option<T>) -> Option<T> {
        self.next.and_then(pick).inspect(|_| self.advance())
    }

    pub fn skip(&mut self, symbol: char) -> bool {
        self.take(|token| (token == Token::Symbol(symbol)).then_some(())).is_some()
    }

    pub fn label(&mut self) -> Option<&'a str> {
        self.take(|token| if let Token::Label(label) = token { Some(label) } else { None })
    }

    pub fn name(&mut self) -> Option<&'a str> {
        self.take(|token| if let Token::Name(name) = token { Some(name) } else { None })
    }

    pub fn relation(&mut self) -> Option<Relation> {
        self.take(|token| if let Token::Relation(relation) = token { Some(relation) } else { None })
    }

    pub fn number(&mut self) -> Result<Option<f64>> {
        let line = self.line;
        let text = self.take(|token| if let Token::Number(text) = token { Some(text) } else { None });
        text.map(|text| parse_number(text).map_err(|refusal| refusal_at(line, refusal))).transpose()
    }

    /// The product of the signs that come next, if any do.
    pub fn sign(&mut self) -> Option<f64> {
        let mut sign = None;
        loop {
            let factor = if self.skip('+') {
                1.0
            } else if self.skip('-') {
                -1.0
            } else {
                return sign;
            };
            sign = Some(factor * sign.unwrap_or(1.0));
        }
    }

    pub fn expected(&self, what: &str) -> Refusal {
        let found = self.from_next.lines().next().map_or("the end of the section".into(), quoted);
        refusal_at(self.line, format!("found {found}; write {what} here"))
    }
}

fn token(text: &str) -> Option<(Token<'_>, usize)> {
    let first = text.chars().next()?;
    let relations =
        [("<=", Relation::AtMost), ("=<", Relation::AtMost), (">=", Relation::AtLeast), ("=>", Relation::AtLeast)];
    let short = [("==", Relation::Equal), ("<", Relation::AtMost), (">", Relation::AtLeast), ("=", Relation::Equal)];
    if let Some((symbol, relation)) = relations.into_iter().chain(short).find(|entry| text.starts_with(entry.0)) {
        return Some((Token::Relation(relation), symbol.len()));
    }
    if "+-−*^[]/:".contains(first) {
        return Some((Token::Symbol(if first == '−' { '-' } else { first }), first.len_utf8()));
    }
    let length = name_length(text);
    if let Some(rest) = text[length..].trim_start_matches([' ', '\t']).strip_prefix(':') {
        return Some((Token::Label(&text[..length]), text.len() - rest.len()));
    }
    Some(match number_length(text) {
        0 => (Token::Name(&text[..length]), length),
        digits => (Token::Number(&text[..digits]), digits),
    })
}

/// Brackets that open inside a name belong to it, as in `x[0,-1]`.
fn name_length(text: &str) -> usize {
    let mut depth = 0_usize;
    let ends = |c: char| {
        let outside = depth == 0;
        depth = if c == ']' { depth.saturating_sub(1) } else { depth + usize::from(c == '[') };
        c.is_whitespace() || c == '\\' || (outside && "+-−*^<>=:]".contains(c))
    };
    text.find(ends).unwrap_or(text.len())
}
