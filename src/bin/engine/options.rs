//! JavaScript's options as flags.

use moqa::call::Flags;
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use std::fmt;
use wasm_bindgen::JsValue;

/// An option's value as a flag would have it. An untagged enum would make a JavaScript error for each wrong guess.
#[derive(Default)]
struct Value(String);

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AsText).map(Self)
    }
}

struct AsText;

impl<'de> Visitor<'de> for AsText {
    type Value = String;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a number, a text, true or false, or a list of them")
    }

    fn visit_bool<E>(self, on: bool) -> Result<String, E> {
        Ok(on.to_string())
    }

    fn visit_i64<E>(self, number: i64) -> Result<String, E> {
        Ok(number.to_string())
    }

    fn visit_u64<E>(self, number: u64) -> Result<String, E> {
        Ok(number.to_string())
    }

    fn visit_f64<E>(self, number: f64) -> Result<String, E> {
        Ok(number.to_string())
    }

    fn visit_str<E>(self, text: &str) -> Result<String, E> {
        Ok(text.to_owned())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<String, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element::<Option<Value>>()? {
            items.push(item.unwrap_or_default().0);
        }
        Ok(items.join(","))
    }
}

/// `entries` has a name in camelCase and a value for each option. One that is `null` counts as left out.
pub fn flags(entries: JsValue) -> Result<Flags, serde_wasm_bindgen::Error> {
    let entries: Vec<(String, Option<Value>)> = serde_wasm_bindgen::from_value(entries)?;
    Ok(Flags(entries.into_iter().filter_map(|(name, value)| Some((flag_of(&name), value?.0))).collect()))
}

fn flag_of(camel_case: &str) -> String {
    let letter = |c: char| c.is_ascii_uppercase().then_some('-').into_iter().chain([c.to_ascii_lowercase()]);
    camel_case.chars().flat_map(letter).collect()
}
