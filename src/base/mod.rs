//! What every layer needs: refusals, limits, progress, arithmetic and numbers as text.

pub mod limits;
pub mod math;
pub mod options;
pub mod starter;
pub mod text;

use serde::{Deserialize, Serialize};
use std::fmt;

/// Why a request was not carried out, in words for the user: the place, the value and the remedy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refusal(pub String);

pub type Result<T> = std::result::Result<T, Refusal>;

impl Refusal {
    /// Says where the refusal arose, such as in which file.
    #[must_use]
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self(format!("{place}: {}", self.0))
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}

macro_rules! refusal {
    ($($message:tt)*) => { $crate::base::Refusal(format!($($message)*)) };
}
macro_rules! refuse {
    ($($message:tt)*) => { return Err($crate::base::refusal!($($message)*)) };
}
pub(crate) use {refusal, refuse};

/// Reports the finished share of some work, from 0 to 1.
#[derive(Clone, Copy)]
pub struct Progress<'a> {
    sink: &'a dyn Fn(f64),
    start: f64,
    width: f64,
}

impl<'a> Progress<'a> {
    pub const SILENT: Progress<'static> = Progress::new(&|_| {});

    pub const fn new(sink: &'a dyn Fn(f64)) -> Self {
        Self { sink, start: 0.0, width: 1.0 }
    }

    pub fn report(self, share: f64) {
        (self.sink)(self.start + self.width * share);
    }

    /// The progress of the stretch of this work that lies between two shares.
    pub fn between(self, from: f64, to: f64) -> Self {
        Self { start: self.start + self.width * from, width: self.width * (to - from), ..self }
    }

    /// The progress of one of `count` equal steps.
    pub fn step(self, index: usize, count: usize) -> Self {
        self.between(index as f64 / count as f64, (index + 1) as f64 / count as f64)
    }
}

/// A choice that users name in flags, links and options.
pub trait Named: Copy + PartialEq + 'static {
    /// What the choice is called in a message.
    const WHAT: &'static str;
    const NAMES: &'static [(&'static str, Self)];

    fn name(self) -> &'static str {
        Self::NAMES.iter().find(|entry| entry.1 == self).map_or("", |entry| entry.0)
    }

    fn from_name(name: &str) -> Result<Self> {
        match Self::NAMES.iter().find(|entry| entry.0 == name) {
            Some(entry) => Ok(entry.1),
            None => {
                let known: Vec<&str> = Self::NAMES.iter().map(|entry| entry.0).collect();
                refuse!("{} is not a known {}; use {}", text::quoted(name), Self::WHAT, text::listed(&known, "or"))
            }
        }
    }
}

/// Declares an enum together with the names that users know its variants by.
macro_rules! named_enum {
    ($(#[$meta:meta])* $type:ident, $what:literal { $($(#[$doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        pub enum $type { $($(#[$doc])* $variant,)* }

        impl $crate::base::Named for $type {
            const WHAT: &'static str = $what;
            const NAMES: &'static [(&'static str, Self)] = &[$(($name, Self::$variant),)*];
        }
    };
}
pub(crate) use named_enum;
