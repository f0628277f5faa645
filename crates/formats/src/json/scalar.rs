//! Single values, read from their text so that a message can quote it.

use moqa_engine::base::options::parse_number;
use moqa_engine::base::text::shortened;
use moqa_engine::base::{Error, Named, Result, error};
use moqa_engine::problem::{Domain, Kind, Relation, Sense};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

#[derive(Clone, Copy, Default)]
pub struct Scalar<T>(pub T);

pub trait FromJson: Sized {
    fn from_json(text: &str) -> Result<Self>;
}

impl<'de, T: FromJson> Deserialize<'de> for Scalar<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        T::from_json(<&RawValue>::deserialize(deserializer)?.get()).map(Self).map_err(D::Error::custom)
    }
}

/// For a key that may be left out but not be `null`, which is how JavaScript writes NaN.
pub fn present<'de, D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Option<f64>, D::Error> {
    Scalar::deserialize(deserializer).map(|Scalar(number)| Some(number))
}

/// A string's content, or any other value without whitespace: a tuple is indented differently in nodes and edges.
pub fn plain(value: &RawValue) -> String {
    serde_json::from_str(value.get()).unwrap_or_else(|_| value.get().split_whitespace().collect())
}

fn expected(what: &str, found: &str) -> Error {
    error!("found {}; write {what} here", shortened(found, 40))
}

impl FromJson for f64 {
    fn from_json(text: &str) -> Result<Self> {
        if text.starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
            parse_number(text)
        } else {
            Err(expected("a finite number", text))
        }
    }
}

/// `3.0` is accepted too.
impl FromJson for usize {
    fn from_json(text: &str) -> Result<Self> {
        let whole = || f64::from_json(text).ok().filter(|value| *value >= 0.0 && value.fract() == 0.0);
        let count = text.parse().ok().or_else(|| whole().map(|value| value as Self));
        count.ok_or_else(|| expected("a whole number from 0", text))
    }
}

impl FromJson for String {
    fn from_json(text: &str) -> Result<Self> {
        serde_json::from_str(text).map_err(|_| expected("text in double quotes", text))
    }
}

impl FromJson for bool {
    fn from_json(text: &str) -> Result<Self> {
        text.parse().map_err(|_| expected("true or false", text))
    }
}

macro_rules! by_name {
    ($($type:ty),*) => {$(
        impl FromJson for $type {
            fn from_json(text: &str) -> Result<Self> {
                Self::from_name(&String::from_json(text)?)
            }
        }
    )*};
}
by_name!(Domain, Kind, Relation, Sense);
