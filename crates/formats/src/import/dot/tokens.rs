//! The tokens of the DOT language.

use super::super::lines::{LineCounter, refusal_at};
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Error, Result};

#[derive(Clone, PartialEq)]
pub enum Token<'a> {
    /// A name or a number, which may be a keyword.
    Word(&'a str),
    Quoted(String),
    /// One of `{}[]=;,:+`, and `-` for either kind of edge.
    Punctuation(char),
    End,
}

/// Reads one token ahead.
pub struct Tokens<'a> {
    text: &'a str,
    rest: &'a str,
    lines: LineCounter<'a>,
    pub next: Token<'a>,
    /// The line of `next`.
    pub line: u32,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        let mut tokens = Self { text, rest: text, lines: LineCounter::new(text), next: Token::End, line: 1 };
        tokens.advance().map(|()| tokens)
    }

    pub fn eat(&mut self, mark: char) -> Result<bool> {
        self.eat_if(self.next == Token::Punctuation(mark))
    }

    pub fn is_keyword(&self, keyword: &str) -> bool {
        matches!(self.next, Token::Word(word) if word.eq_ignore_ascii_case(keyword))
    }

    pub fn eat_keyword(&mut self, keyword: &str) -> Result<bool> {
        self.eat_if(self.is_keyword(keyword))
    }

    fn eat_if(&mut self, is_wanted: bool) -> Result<bool> {
        if is_wanted {
            self.advance()?;
        }
        Ok(is_wanted)
    }

    /// Quoted pieces may be joined with `+`.
    pub fn name(&mut self) -> Result<String> {
        let mut name = String::new();
        loop {
            match &self.next {
                Token::Word(word) => name += word,
                Token::Quoted(piece) => name += piece,
                _ => return Err(self.expected("a name")),
            }
            self.advance()?;
            if !self.eat('+')? {
                return Ok(name);
            }
        }
    }

    pub fn expected(&self, what: &str) -> Error {
        let found = match &self.next {
            Token::Word(word) => quoted(word),
            Token::Quoted(text) => quoted(text),
            Token::Punctuation(mark) => format!("\"{mark}\""),
            Token::End => return refusal_at(self.line, format!("the file ends before {what}; check that it is whole")),
        };
        refusal_at(self.line, format!("found {found}; write {what} here"))
    }

    fn advance(&mut self) -> Result<()> {
        self.skip_comments();
        self.line = self.lines.at(self.text.len() - self.rest.len());
        let (rest, line) = (self.rest, self.line);
        let unclosed = || refusal_at(line, format!("{} is not closed; add its end", quoted(rest)));
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some('-') if rest[1..].starts_with(['-', '>']) => (Token::Punctuation('-'), 2),
            Some(mark) if "{}[]=;,:+".contains(mark) => (Token::Punctuation(mark), 1),
            Some('"') => string(rest).ok_or_else(unclosed)?,
            Some('<') => html(rest).ok_or_else(unclosed)?,
            Some('/') if rest.starts_with("/*") => return Err(unclosed()),
            Some(_) => match word_length(rest) {
                0 => {
                    return Err(refusal_at(
                        line,
                        format!("{} cannot be read; put names in double quotes", quoted(rest)),
                    ));
                }
                length => (Token::Word(&rest[..length]), length),
            },
        };
        (self.next, self.rest) = (token, &rest[length..]);
        Ok(())
    }

    fn skip_comments(&mut self) {
        loop {
            self.rest = self.rest.trim_start();
            self.rest = match self.rest.strip_prefix("/*").and_then(|comment| comment.split_once("*/")) {
                Some((_, after)) => after,
                None if self.rest.starts_with("//") || self.rest.starts_with('#') => {
                    self.rest.split_once('\n').map_or("", |split| split.1)
                }
                None => return,
            };
        }
    }
}

/// Python's writers leave numbers such as `1e-05` without quotes.
fn word_length(text: &str) -> usize {
    let is_number = text.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '.');
    let is_part = |&(at, c): &(usize, char)| match c {
        '-' | '+' => {
            at == 0
                || (is_number
                    && text[..at].ends_with(['e', 'E'])
                    && text[at + 1..].starts_with(|c: char| c.is_ascii_digit()))
        }
        _ => c.is_ascii_alphanumeric() || c == '_' || c == '.' || !(c.is_ascii() || c.is_whitespace()),
    };
    text.char_indices().find(|part| !is_part(part)).map_or(text.len(), |(at, _)| at)
}

fn string(text: &str) -> Option<(Token<'static>, usize)> {
    let (mut content, mut characters) = (String::new(), text.char_indices().skip(1));
    loop {
        match characters.next()? {
            (at, '"') => return Some((Token::Quoted(content), at + 1)),
            (_, '\\') => match characters.next()?.1 {
                '\n' => {}
                '"' => content.push('"'),
                other => content.extend(['\\', other]),
            },
            (_, other) => content.push(other),
        }
    }
}

fn html(text: &str) -> Option<(Token<'static>, usize)> {
    let mut depth = 0;
    let end = text.bytes().position(|byte| {
        depth += i64::from(byte == b'<') - i64::from(byte == b'>');
        depth == 0
    })?;
    Some((Token::Quoted(text[1..end].into()), end + 1))
}
