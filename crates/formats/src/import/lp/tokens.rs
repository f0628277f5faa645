//! A section of an LP file as tokens.

use super::super::lines::refusal_at;
use super::super::program::{Program, parse_bound};
use moqa_engine::base::options::parse_number;
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Error, Result};
use moqa_engine::problem::Relation;
use moqa_engine::problem::formula::number_length;

#[derive(Clone, Copy, PartialEq)]
pub enum Token<'a> {
    Label(&'a str),
    Name(&'a str),
    Number(&'a str),
    Relation(Relation),
    Symbol(char),
    Arrow { is_two_way: bool },
}

/// Reads one token ahead. Copy it to backtrack.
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
    pub fn new(text: &'a str, line: u32) -> Self {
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
        text.map(|text| parse_number(text).map_err(|error| refusal_at(line, error))).transpose()
    }

    /// A bound's number with its sign, which may be infinite.
    pub fn bound(&mut self) -> Result<Option<f64>> {
        let (sign, line) = (self.sign(), self.line);
        let is_infinite = |word: &str| ["inf", "infinity"].iter().any(|name| word.eq_ignore_ascii_case(name));
        let text = self.take(|token| match token {
            Token::Number(text) => Some(text),
            Token::Name(word) => is_infinite(word).then_some(word),
            _ => None,
        });
        if sign.is_some() && text.is_none() {
            return Err(self.expected("a number"));
        }
        let value = text.map(parse_bound).transpose().map_err(|error| refusal_at(line, error))?;
        Ok(value.map(|value| value * sign.unwrap_or(1.0)))
    }

    pub fn column(&mut self, program: &mut Program) -> Result<usize> {
        let line = self.line;
        program.column(self.name().ok_or_else(|| self.expected("a variable"))?, line)
    }

    pub fn starts_with_word(&self, word: &str) -> bool {
        self.from_next.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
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

    pub fn expected(&self, what: &str) -> Error {
        let found = self.from_next.lines().next().map_or("the end of the section".into(), quoted);
        refusal_at(self.line, format!("found {found}; write {what} here"))
    }
}

fn token(text: &str) -> Option<(Token<'_>, usize)> {
    let first = text.chars().next()?;
    if let Some(arrow) = ["->", "<->"].into_iter().find(|arrow| text.starts_with(arrow)) {
        return Some((Token::Arrow { is_two_way: arrow == "<->" }, arrow.len()));
    }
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
