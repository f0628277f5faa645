//! JavaScript's options. They go the way of flags and link parameters, and so share their checks and messages.

use moqa::Options;
use moqa::base::options::{Configurable, Fields};
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use std::fmt;
use wasm_bindgen::{JsError, JsValue};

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

/// The options of one call, by their flags.
pub struct Given(Vec<(String, Value)>);

impl Given {
    /// `entries` has a name in camelCase and a value for each option. One that is `null` counts as left out.
    pub fn read(entries: JsValue) -> Result<Self, JsError> {
        let entries: Vec<(String, Option<Value>)> = serde_wasm_bindgen::from_value(entries)?;
        Ok(Self(entries.into_iter().filter_map(|(name, value)| Some((flag_of(&name), value?))).collect()))
    }

    pub fn value(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|option| option.0 == name).map(|(_, value)| value.0.as_str())
    }

    /// The defaults that go with them.
    pub fn defaults(&self) -> Options {
        Options::beside(|name| self.value(name))
    }

    pub fn configure<T: Configurable>(&self, mut options: T) -> Result<T, JsError> {
        self.0.iter().try_for_each(|(name, value)| options.set(name, &value.0))?;
        options.check()?;
        Ok(options)
    }
}

pub fn configured<T: Configurable>(options: T, entries: JsValue, required: &[&str]) -> Result<T, JsError> {
    let given = Given::read(entries)?;
    match required.iter().find(|name| given.value(name).is_none()) {
        Some(missing) => Err(JsError::new(&format!("the option {missing} is missing; give it in the last argument"))),
        None => given.configure(options),
    }
}

fn flag_of(camel_case: &str) -> String {
    let letter = |c: char| c.is_ascii_uppercase().then_some('-').into_iter().chain([c.to_ascii_lowercase()]);
    camel_case.chars().flat_map(letter).collect()
}

/// Two sets of options that share one object.
pub struct Both<A, B>(pub A, pub B);

impl<A: Configurable, B: Configurable> Configurable for Both<A, B> {
    fn fields(&mut self) -> Fields<'_> {
        self.0.fields().into_iter().chain(self.1.fields()).collect()
    }

    fn check(&self) -> moqa::base::Result<()> {
        self.0.check().and(self.1.check())
    }
}

/// Only the named ones of some options. The engine checks them.
pub struct Only<T>(pub T, pub &'static [&'static str]);

impl<T: Configurable> Configurable for Only<T> {
    fn fields(&mut self) -> Fields<'_> {
        self.0.fields().into_iter().filter(|(name, _)| self.1.contains(name)).collect()
    }

    fn check(&self) -> moqa::base::Result<()> {
        Ok(())
    }
}
