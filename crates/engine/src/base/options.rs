//! Options by name, as text. Flags, link parameters and JavaScript options all arrive this way,
//! so they share their names, their defaults and their messages.

use super::text::{nearest, quoted, typed};
use super::{ErrorKind, Named, Result, error, limits, refuse};
use std::fmt::Display;
use std::ops::Range;

/// Reads a number as people type it, the Unicode minus included.
pub fn parse_number(text: &str) -> Result<f64> {
    let text = text.trim();
    let parsed = text.parse::<f64>().or_else(|_| text.replace('−', "-").parse());
    match parsed {
        Ok(value) if value.is_finite() => limits::check_number(value),
        Ok(_) => refuse!("{} is not a finite number; use one such as 2 or -0.5", quoted(text)),
        Err(_) => refuse!("{} is not a number; use one such as 2 or -0.5", quoted(text)),
    }
}

pub trait Text: Sized {
    fn read(text: &str) -> Result<Self>;
    fn write(&self) -> String;
    /// The names of its values, where it has a few.
    fn choices() -> Vec<&'static str> {
        Vec::new()
    }
}

/// One option, whatever its type.
pub trait Field {
    fn assign(&mut self, text: &str) -> Result<()>;
    fn text(&self) -> String;
    #[cfg(not(target_family = "wasm"))]
    fn choices(&self) -> Vec<&'static str>;
}

/// The one declaration of an option. The command's flags and their help are made from it.
pub struct Declared<'a> {
    pub name: &'static str,
    pub field: &'a mut dyn Field,
    /// What the help calls its value, which is empty for a switch; and the help. The page has neither.
    #[cfg(not(target_family = "wasm"))]
    pub help: (&'static str, String),
}

impl<'a> From<(&'static str, &'a mut dyn Field)> for Declared<'a> {
    fn from((name, field): (&'static str, &'a mut dyn Field)) -> Self {
        option(name, field, "", "")
    }
}

#[inline(always)]
pub fn option<'a>(
    name: &'static str,
    field: &'a mut dyn Field,
    _value: &'static str,
    _help: impl Display,
) -> Declared<'a> {
    Declared {
        name,
        field,
        #[cfg(not(target_family = "wasm"))]
        help: (_value, _help.to_string()),
    }
}

pub type Fields<'a> = Vec<Declared<'a>>;

pub trait Configurable {
    fn fields(&mut self) -> Fields<'_>;

    /// Refuses values that are well formed but out of range.
    fn check(&self) -> Result<()>;

    /// Whether an option has any effect, given the others.
    fn reads(&self, _option: &str) -> bool {
        true
    }

    /// Every option with its value as text.
    fn texts(&self) -> Vec<(&'static str, String)>
    where
        Self: Clone,
    {
        self.clone().fields().into_iter().map(|option| (option.name, option.field.text())).collect()
    }

    fn set(&mut self, name: &str, text: &str) -> Result<()> {
        let mut fields = self.fields();
        if let Some(Declared { field, .. }) = fields.iter_mut().find(|field| field.name == name) {
            return field.assign(text).map_err(|error| error.at(name).of_kind(ErrorKind::InvalidOption));
        }
        let known: Vec<&str> = fields.iter().map(|field| field.name).collect();
        refuse!(
            InvalidOption,
            "{} is not a known option; the nearest is {}",
            quoted(name),
            quoted(nearest(name, &known))
        )
    }
}

impl<T: Text> Field for T {
    fn assign(&mut self, text: &str) -> Result<()> {
        *self = T::read(text)?;
        Ok(())
    }

    fn text(&self) -> String {
        self.write()
    }

    #[cfg(not(target_family = "wasm"))]
    fn choices(&self) -> Vec<&'static str> {
        T::choices()
    }
}

impl<T: Named> Text for T {
    fn read(text: &str) -> Result<Self> {
        Self::from_name(text)
    }

    fn write(&self) -> String {
        self.name().into()
    }

    fn choices() -> Vec<&'static str> {
        Self::names()
    }
}

/// `10,000` as we print it. Anything else with a comma stays as it is.
fn without_grouping(text: &str) -> String {
    let is_grouped = !text.starts_with(['0', ',']) && text.split(',').skip(1).all(|group| group.len() == 3);
    if is_grouped { text.replace(',', "") } else { text.into() }
}

macro_rules! whole_numbers {
    ($($type:ty),*) => {$(
        impl Text for $type {
            fn read(text: &str) -> Result<Self> {
                let digits = without_grouping(text.trim());
                digits.parse().map_err(|_| match digits.parse::<u128>() {
                    Ok(_) => error!("{} is too large; use a smaller whole number", quoted(text)),
                    Err(_) => error!("{} is not a count; use a whole number such as 3", quoted(text)),
                })
            }

            fn write(&self) -> String {
                self.to_string()
            }
        }
    )*};
}
whole_numbers!(u32, u64, usize);

impl Text for f64 {
    fn read(text: &str) -> Result<Self> {
        parse_number(text)
    }

    fn write(&self) -> String {
        typed(*self)
    }
}

impl Text for bool {
    fn read(text: &str) -> Result<Self> {
        match text {
            "" | "1" | "true" => Ok(true),
            "0" | "false" => Ok(false),
            _ => refuse!("{} is neither on nor off; use true or false", quoted(text)),
        }
    }

    fn write(&self) -> String {
        self.to_string()
    }
}

impl Text for String {
    fn read(text: &str) -> Result<Self> {
        Ok(text.trim().into())
    }

    fn write(&self) -> String {
        self.clone()
    }
}

impl Text for Range<u32> {
    fn read(text: &str) -> Result<Self> {
        match Vec::read(text)?[..] {
            [start, end] if start < end => Ok(start..end),
            _ => refuse!("{} is not a stretch; give the first and the one past the last, such as 0,32", quoted(text)),
        }
    }

    fn write(&self) -> String {
        format!("{},{}", self.start, self.end)
    }
}

impl<T: Text> Text for Option<T> {
    fn read(text: &str) -> Result<Self> {
        if text.is_empty() { Ok(None) } else { T::read(text).map(Some) }
    }

    fn write(&self) -> String {
        self.as_ref().map(T::write).unwrap_or_default()
    }

    fn choices() -> Vec<&'static str> {
        T::choices()
    }
}

impl<T: Text> Text for Vec<T> {
    fn read(text: &str) -> Result<Self> {
        if text.is_empty() { Ok(Vec::new()) } else { text.split(',').map(str::trim).map(T::read).collect() }
    }

    fn write(&self) -> String {
        self.iter().map(T::write).collect::<Vec<_>>().join(",")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_finite_numbers_are_read() {
        assert_eq!(parse_number(" −2.5 "), Ok(-2.5));
        for bad in ["NaN", "inf", "1e999", "1e101", "two", ""] {
            assert!(parse_number(bad).is_err(), "{bad}");
        }
    }
}
