//! Objects and lists of millions of entries, which are handed on one at a time and never held.

use super::place::cause;
use moqa_engine::base::{Error, Result, error};
use serde::Deserializer;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use std::fmt;

/// `part` is an object within `document`. An error gets the line of its entry.
pub fn each_member<'a>(
    document: &'a str,
    part: &'a str,
    visit: impl FnMut(&str, &'a RawValue) -> Result<()>,
) -> Result<()> {
    Entries { document, visit, failure: None, is_object: true }.run(part)
}

/// Hands on each item of a list, as [`each_member`] does for an object.
pub fn each_item<'a>(
    document: &'a str,
    part: &'a str,
    mut visit: impl FnMut(&'a RawValue) -> Result<()>,
) -> Result<()> {
    Entries { document, visit: |_: &str, item| visit(item), failure: None, is_object: false }.run(part)
}

struct Entries<'a, F> {
    document: &'a str,
    visit: F,
    /// The visitor's own, which serde's error could not carry with its kind.
    failure: Option<Error>,
    is_object: bool,
}

impl<'a, F: FnMut(&str, &'a RawValue) -> Result<()>> Entries<'a, F> {
    fn run(mut self, part: &'a str) -> Result<()> {
        let mut json = serde_json::Deserializer::from_str(part);
        let outcome = if self.is_object { json.deserialize_map(&mut self) } else { json.deserialize_seq(&mut self) };
        outcome.and_then(|()| json.end()).map_err(|error| {
            let line = self.line_of(part) + error.line().saturating_sub(1);
            self.failure
                .take()
                .unwrap_or_else(|| error!("line {line}: {}; save it again with json.dump", cause(&error)))
        })
    }

    fn line_of(&self, part: &str) -> usize {
        1 + self.document[..part.as_ptr().addr() - self.document.as_ptr().addr()].matches('\n').count()
    }

    fn take<E: de::Error>(&mut self, key: &str, number: usize, value: &'a RawValue) -> std::result::Result<(), E> {
        (self.visit)(key, value).map_err(|error| {
            self.failure = Some(error.at(format_args!("line {}, entry {number}", self.line_of(value.get()))));
            E::custom("")
        })
    }
}

impl<'a, F: FnMut(&str, &'a RawValue) -> Result<()>> Visitor<'a> for &mut Entries<'a, F> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(if self.is_object { "an object in { }" } else { "a list in [ ]" })
    }

    fn visit_map<A: MapAccess<'a>>(self, mut members: A) -> std::result::Result<(), A::Error> {
        for number in 1.. {
            let Some((key, value)) = members.next_entry::<String, _>()? else { break };
            self.take(&key, number, value)?;
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut items: A) -> std::result::Result<(), A::Error> {
        for number in 1.. {
            let Some(item) = items.next_element()? else { break };
            self.take("", number, item)?;
        }
        Ok(())
    }
}
