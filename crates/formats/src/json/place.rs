//! Where a value stands in a document, such as `line 3, objectives[0].linear[2]`.

use super::containers::Members;
use moqa_engine::base::text::{quoted, shortened};
use moqa_engine::base::{Error, Result, error};
use serde::de::{IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use serde_path_to_error::Segment;
use std::fmt::{self, Display};

/// A path into a document. Its line is found only when an error needs it.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    Document(&'a str),
    Key(&'a Place<'a>, &'a str),
    Index(&'a Place<'a>, usize),
}

impl<'a> Place<'a> {
    pub fn key(&'a self, key: &'a str) -> Self {
        Self::Key(self, key)
    }

    pub fn index(&'a self, index: usize) -> Self {
        Self::Index(self, index)
    }

    pub fn error(self, message: impl Display) -> Error {
        let document = self.document();
        let offset = self.value().as_ptr().addr() - document.as_ptr().addr();
        let line = 1 + document[..offset].matches('\n').count();
        error!("line {line}{}: {message}", self.path())
    }

    /// Adds this line and path to an error.
    pub fn placed<T>(self, result: Result<T>) -> Result<T> {
        result.map_err(|error| self.error(error))
    }

    pub fn required<T>(self, value: Option<T>, key: &str, example: &str) -> Result<T> {
        value.ok_or_else(|| self.error(format!("the key \"{key}\" is missing; add \"{key}\": {example}")))
    }

    /// Parses `text`, the value at this place. After a failure it is parsed again, to find the path of the mistake.
    pub fn parse<'de, T: Deserialize<'de>>(self, text: &'de str) -> Result<T> {
        serde_json::from_str(text).map_err(|error| {
            let traced = serde_path_to_error::deserialize::<_, T>(&mut serde_json::Deserializer::from_str(text));
            let path: Vec<Segment> = traced.err().iter().flat_map(|traced| traced.path()).cloned().collect();
            // Our own messages have a remedy. Those about a number or an escape that serde_json cannot take have none.
            let remedy = if error.is_data() { "" } else { "; correct this value" };
            self.refusal_within(&path, &(cause(&error) + remedy))
        })
    }

    fn refusal_within(self, path: &[Segment], message: &str) -> Error {
        match path {
            [Segment::Seq { index }, rest @ ..] => self.index(*index).refusal_within(rest, message),
            [Segment::Map { key }, rest @ ..] => self.key(key).refusal_within(rest, message),
            _ => self.error(message),
        }
    }

    fn document(self) -> &'a str {
        match self {
            Self::Document(document) => document,
            Self::Key(parent, _) | Self::Index(parent, _) => parent.document(),
        }
    }

    /// The text of the value, or else of the nearest one around it.
    fn value(self) -> &'a str {
        let outer = match self {
            Self::Document(document) => return document.trim_start(),
            Self::Key(parent, _) | Self::Index(parent, _) => parent.value(),
        };
        let inner = match self {
            Self::Key(_, wanted) => serde_json::from_str(outer)
                .ok()
                .and_then(|Members(members)| members.into_iter().find(|(key, _)| key == wanted))
                .map(|(_, value)| value),
            Self::Index(_, index) => {
                serde_json::Deserializer::from_str(outer).deserialize_seq(Nth(index)).ok().flatten()
            }
            Self::Document(_) => None,
        };
        inner.map_or(outer, RawValue::get)
    }

    fn path(self) -> String {
        match self {
            Self::Document(_) => String::new(),
            Self::Key(Self::Document(_), key) => format!(", {}", shortened(key, 40)),
            Self::Key(parent, key) => format!("{}.{}", parent.path(), shortened(key, 40)),
            Self::Index(parent, index) => format!("{}[{index}]", parent.path()),
        }
    }
}

/// Reads a whole document. A mistake in its syntax is named before any in its content.
pub fn parse<'de, T: Deserialize<'de>>(document: &'de str) -> Result<T> {
    Place::Document(document).parse(document).map_err(|error| match serde_json::from_str::<IgnoredAny>(document) {
        Ok(_) => error,
        Err(error) => syntax_error(document, &error),
    })
}

/// One item of a list, without holding the others.
struct Nth(usize);

impl<'de> Visitor<'de> for Nth {
    type Value = Option<&'de RawValue>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> std::result::Result<Self::Value, A::Error> {
        let (mut found, mut index) = (None, 0);
        while let Some(item) = items.next_element()? {
            found = if index == self.0 { Some(item) } else { found };
            index += 1;
        }
        Ok(found)
    }
}

/// The error without its position, and without the middle of a long value that it quotes.
pub(super) fn cause(error: &serde_json::Error) -> String {
    let full = error.to_string();
    let cause = full.strip_suffix(&format!(" at line {} column {}", error.line(), error.column())).unwrap_or(&full);
    match cause.char_indices().nth_back(120) {
        Some((tail, _)) if tail > 400 => shortened(cause, 60) + &cause[tail..],
        _ => cause.into(),
    }
}

fn syntax_error(document: &str, error: &serde_json::Error) -> Error {
    let line = document.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let near = &line[line.floor_char_boundary(error.column().saturating_sub(2))..];
    let remedy = match shortened(near, 12) {
        _ if error.is_eof() => "the file ends too early, so check that it is whole",
        start if ["NaN", "Inf"].iter().any(|word| start.contains(word)) => {
            "use finite numbers in place of NaN and Infinity"
        }
        _ => "check the commas, quotes and brackets",
    };
    let (line, column, cause) = (error.line(), error.column(), cause(error));
    error!("line {line}, column {column}: this is not valid JSON near {} ({cause}); {remedy}", quoted(near))
}
