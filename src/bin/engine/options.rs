//! JavaScript's options. They go the way of flags and link parameters, and so share their checks and messages.

use moqa::base::options::{Fields, Options};
use serde::Deserialize;
use wasm_bindgen::{JsError, JsValue};

#[derive(Deserialize)]
#[serde(untagged)]
enum Value {
    Switch(bool),
    Whole(u64),
    Number(f64),
    Text(String),
    List(Vec<Option<Value>>),
}

impl Value {
    fn text(&self) -> String {
        match self {
            Self::Switch(on) => on.to_string(),
            Self::Whole(number) => number.to_string(),
            Self::Number(number) => number.to_string(),
            Self::Text(text) => text.clone(),
            Self::List(items) => {
                items.iter().map(|item| item.as_ref().map(Self::text).unwrap_or_default()).collect::<Vec<_>>().join(",")
            }
        }
    }
}

/// `entries` has a name in camelCase and a value for each option. One that is `null` counts as left out.
pub fn configured<T: Options>(mut options: T, entries: JsValue, required: &[&str]) -> Result<T, JsError> {
    let entries: Vec<(String, Option<Value>)> = serde_wasm_bindgen::from_value(entries)?;
    let given: Vec<(String, Value)> = entries.into_iter().filter_map(|(name, value)| Some((name, value?))).collect();
    if let Some(missing) = required.iter().find(|&wanted| given.iter().all(|(name, _)| name != wanted)) {
        return Err(JsError::new(&format!("the option {missing} is missing; give it in the last argument")));
    }
    for (name, value) in given {
        options.set(&flag_of(&name), &value.text())?;
    }
    options.check()?;
    Ok(options)
}

fn flag_of(camel_case: &str) -> String {
    let letter = |c: char| c.is_ascii_uppercase().then_some('-').into_iter().chain([c.to_ascii_lowercase()]);
    camel_case.chars().flat_map(letter).collect()
}

/// Two sets of options that share one object.
pub struct Both<A, B>(pub A, pub B);

impl<A: Options, B: Options> Options for Both<A, B> {
    fn fields(&mut self) -> Fields<'_> {
        self.0.fields().into_iter().chain(self.1.fields()).collect()
    }

    fn check(&self) -> moqa::base::Result<()> {
        self.0.check().and(self.1.check())
    }
}
