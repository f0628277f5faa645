//! Lines of fields with spaces between them, each knowing its number.

use moqa_engine::base::options::parse_number;
use moqa_engine::base::text::{counted, quoted};
use moqa_engine::base::{Error, Result, error, limits, refuse};
use std::fmt::Display;

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: u32,
    /// The line's text, without spaces at its ends.
    pub text: &'a str,
}

pub fn all(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    (1..).zip(text.lines()).map(|(number, text)| Line { number, text: text.trim() })
}

/// The lines that are not blank and start with none of the comment marks.
pub fn content<'a>(text: &'a str, comments: &'a [char]) -> impl Iterator<Item = Line<'a>> + Clone {
    all(text).filter(move |line| !line.text.is_empty() && !line.text.starts_with(comments))
}

/// What another library hands over has the line 0.
pub fn refusal_at(line: u32, message: impl Display) -> Error {
    if line == 0 { error!("{message}") } else { error!("line {line}: {message}") }
}

impl<'a> Line<'a> {
    pub fn error(self, message: impl Display) -> Error {
        refusal_at(self.number, message)
    }

    /// Adds this line's number to an error.
    pub fn placed<T>(self, result: Result<T>) -> Result<T> {
        result.map_err(|error| self.error(error))
    }

    pub fn expected(self, shape: &str) -> Error {
        self.error(format!("found {}; write {shape} here", quoted(self.text)))
    }

    /// From `least` to `N` fields; those left out are empty.
    pub fn fields<const N: usize>(self, least: usize, shape: &str) -> Result<[&'a str; N]> {
        let mut words = self.text.split_whitespace();
        let fields = std::array::from_fn(|_| words.next().unwrap_or_default());
        if words.next().is_some() || fields[least - 1].is_empty() { Err(self.expected(shape)) } else { Ok(fields) }
    }

    pub fn number(self, field: &str) -> Result<f64> {
        self.placed(parse_number(field))
    }

    /// An edge without a weight has 1.
    pub fn weight(self, field: &str) -> Result<f64> {
        if field.is_empty() { Ok(1.0) } else { self.number(field) }
    }

    pub fn count(self, field: &str) -> Result<usize> {
        let value = field.parse::<f64>().ok().filter(|value| *value >= 0.0 && value.fract() == 0.0);
        value
            .map(|value| value as usize)
            .ok_or_else(|| self.error(format!("{} is not a count; use a whole number from 0", quoted(field))))
    }

    pub fn variables(self, field: &str) -> Result<usize> {
        let count = self.count(field)?;
        self.placed(limits::check_variables(count)).map(|()| count)
    }

    /// Turns a number from 1 to `n` into an index from 0.
    pub fn index(self, field: &str, n: usize) -> Result<usize> {
        let index = self.count(field)?.checked_sub(1).filter(|&index| index < n);
        index.ok_or_else(|| self.error(format!("{} is out of range; this format numbers from 1 to {n}", quoted(field))))
    }

    /// Checks the count of entries that a header announced.
    pub fn check_count(self, announced: usize, found: usize, one: &str, many: &str) -> Result<()> {
        if announced != found {
            let (line, announced) = (self.number, counted(announced, one, many));
            refuse!(
                "line {line}: the header announces {announced}, but there are {found}; check that the file is whole, or correct the header"
            );
        }
        Ok(())
    }
}

/// Finds the lines of ascending byte offsets without counting from the start each time.
pub struct LineCounter<'a> {
    text: &'a str,
    offset: usize,
    line: u32,
}

impl<'a> LineCounter<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1 }
    }

    pub fn at(&mut self, offset: usize) -> u32 {
        if offset < self.offset {
            *self = Self::new(self.text);
        }
        self.line +=
            self.text.as_bytes()[self.offset..offset].iter().map(|&byte| u32::from(byte == b'\n')).sum::<u32>();
        self.offset = offset;
        self.line
    }
}
