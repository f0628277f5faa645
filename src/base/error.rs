//! Why a request was not carried out.

use serde::{Deserialize, Serialize};
use std::fmt::Display;

/// In words for the user: the place, the value and the remedy.
#[derive(Clone, Debug, thiserror::Error, PartialEq, Serialize, Deserialize)]
#[error("{}{reason}{}", self.prefix(), flags.iter().map(|flag| flag.advice()).collect::<String>())]
pub struct Error {
    /// From the outermost in, such as a file and then a line.
    places: Vec<String>,
    pub reason: String,
    flags: Vec<Flag>,
}

/// A flag that would help. The page has controls for these, so it leaves their names out.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Flag {
    From,
    Columns,
}

impl Flag {
    fn advice(self) -> &'static str {
        match self {
            Self::From => "; --from chooses another format",
            Self::Columns => "; --columns names the columns",
        }
    }
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(reason: String) -> Self {
        Self { places: Vec::new(), reason, flags: Vec::new() }
    }

    /// Says where the refusal arose, such as in which file.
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

    pub fn without_flags(&self) -> String {
        self.prefix() + &self.reason
    }

    fn prefix(&self) -> String {
        self.places.iter().map(|place| format!("{place}: ")).collect()
    }
}

macro_rules! error {
    ($($message:tt)*) => { $crate::base::Error::new(format!($($message)*)) };
}
macro_rules! refuse {
    ($($message:tt)*) => { return Err($crate::base::error!($($message)*)) };
}
pub(crate) use {error, refuse};
