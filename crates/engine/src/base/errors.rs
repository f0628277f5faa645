//! Why a request was not carried out.

use super::FrontEnd;
use super::text::listed;
use serde::{Deserialize, Serialize};
use std::fmt::Display;

/// Why a call failed. Its message names the place, the value and the remedy.
#[derive(Clone, Debug, thiserror::Error, PartialEq, Serialize, Deserialize)]
#[error("{}", self.message(FrontEnd::Command))]
pub struct Error {
    kind: ErrorKind,
    /// Where the error lies, from the outermost place in, such as a file and then a line.
    places: Vec<String>,
    reason: String,
    flags: Vec<Flag>,
    /// Where the input can be read in more than one way, and the user must choose.
    alternatives: Vec<Alternative>,
}

/// One way to read some input, with the option that chooses it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Alternative {
    pub option: String,
    pub value: String,
    /// The words that follow "Read as".
    pub title: String,
    /// What this reading gives.
    pub preview: String,
}

impl Alternative {
    pub fn new(option: &str, value: impl Display, title: impl Display) -> Self {
        Self { option: option.into(), value: value.to_string(), title: title.to_string(), preview: String::new() }
    }
}

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or a problem is malformed.
    InvalidInput,
    /// An option is unknown, out of range, or contradicts another.
    InvalidOption,
    /// The request is past a limit on size, time, or the range of a double.
    LimitExceeded,
    /// The formulation does not apply to this problem.
    NotApplicable,
    /// A file could not be read or written.
    Io,
    /// The caller cancelled the computation.
    Cancelled,
}

/// A flag that would help. The page has controls for these, so it leaves their names out.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Flag {
    From,
    Columns,
}

impl Flag {
    fn advice(self, reader: FrontEnd) -> String {
        match self {
            Self::From => format!("; {} chooses another format", reader.name("from")),
            Self::Columns => format!("; {} names the columns", reader.name("columns")),
        }
    }
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

#[doc(hidden)]
impl Error {
    /// The message without its places and flags.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    pub fn new(kind: ErrorKind, reason: String) -> Self {
        Self { kind, places: Vec::new(), reason, flags: Vec::new(), alternatives: Vec::new() }
    }

    #[must_use]
    pub fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// Says where the error arose, such as in which file.
    #[must_use]
    pub fn at(mut self, place: impl Display) -> Self {
        self.places.insert(0, place.to_string());
        self
    }

    #[must_use]
    pub fn adding(self, remark: impl Display) -> Self {
        Self { reason: format!("{}{remark}", self.reason), ..self }
    }

    #[must_use]
    pub fn suggesting(mut self, flag: Flag) -> Self {
        self.flags.push(flag);
        self
    }

    #[must_use]
    pub fn offering(self, alternatives: impl IntoIterator<Item = Alternative>) -> Self {
        Self { alternatives: alternatives.into_iter().collect(), ..self }
    }

    pub fn alternatives(&self) -> &[Alternative] {
        &self.alternatives
    }

    /// The whole message, with the options that would help.
    pub fn message(&self, reader: FrontEnd) -> String {
        let offer =
            |one: &Alternative| format!("{} ({}: {})", reader.setting(&one.option, &one.value), one.title, one.preview);
        let offers: Vec<String> = self.alternatives.iter().map(offer).collect();
        let question = if offers.is_empty() { String::new() } else { format!("; choose {}", listed(&offers, "or")) };
        self.flags.iter().fold(self.without_flags() + &question, |message, flag| message + &flag.advice(reader))
    }

    pub fn without_flags(&self) -> String {
        self.prefix() + &self.reason
    }

    fn prefix(&self) -> String {
        self.places.iter().map(|place| format!("{place}: ")).collect()
    }
}

/// `error!("…")` is of the kind `InvalidInput`, and `error!(LimitExceeded, "…")` of another.
#[macro_export]
macro_rules! error {
    ($kind:ident, $($message:tt)*) => { $crate::base::Error::new($crate::base::ErrorKind::$kind, format!($($message)*)) };
    ($($message:tt)*) => { $crate::base::error!(InvalidInput, $($message)*) };
}
#[macro_export]
macro_rules! refuse {
    ($($message:tt)*) => { return Err($crate::base::error!($($message)*)) };
}
