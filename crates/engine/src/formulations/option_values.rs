//! The values of options that may be left to be chosen, and their texts.

use crate::base::options::Text;
use crate::base::text::quoted;
use crate::base::{Result, refuse};
use crate::formulations::moqa::Preparation;
use serde::{Deserialize, Serialize};

/// A value that is given, or left to be chosen.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum AutoOr<T> {
    Auto,
    Given(T),
}

impl<T> AutoOr<T> {
    pub fn given(self) -> Option<T> {
        if let Self::Given(value) = self { Some(value) } else { None }
    }
}

impl<T: Text> Text for AutoOr<T> {
    fn read(text: &str) -> Result<Self> {
        if text.trim() == "auto" {
            return Ok(Self::Auto);
        }
        T::read(text).map(Self::Given).map_err(|error| error.adding(", or auto"))
    }

    fn write(&self) -> String {
        match self {
            Self::Auto => "auto".into(),
            Self::Given(value) => value.write(),
        }
    }

    fn choices() -> Vec<&'static str> {
        T::choices()
    }
}

/// The option `prepare`: a switch, or a preparation's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Prepare {
    Auto,
    Off,
    Given(Preparation),
}

impl Prepare {
    pub fn given(self) -> Option<Option<Preparation>> {
        match self {
            Self::Auto => None,
            Self::Off => Some(None),
            Self::Given(preparation) => Some(Some(preparation)),
        }
    }
}

impl Text for Prepare {
    fn read(text: &str) -> Result<Self> {
        let switch = |is_on| if is_on { Self::Auto } else { Self::Off };
        Preparation::read(text).map(Self::Given).or_else(|error| bool::read(text).map(switch).or(Err(error)))
    }

    fn write(&self) -> String {
        match self {
            Self::Auto => true.write(),
            Self::Off => false.write(),
            Self::Given(preparation) => preparation.write(),
        }
    }
}

/// Some of a formulation's parameters: those left open, or those that were tuned on the answer.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ParameterSet {
    pub p: bool,
    pub shift: bool,
    pub prepare: bool,
    /// The penalties of the slack or the unbalanced formulation.
    pub penalties: bool,
    /// The numbers of the constraints, which calibration sets.
    pub rows: bool,
}

impl ParameterSet {
    pub const NONE: Self = Self { p: false, shift: false, prepare: false, penalties: false, rows: false };
    /// All parameters that MOQA has.
    pub const ALL: Self = Self { p: true, shift: true, prepare: true, ..Self::NONE };

    pub fn names(self) -> Vec<&'static str> {
        let all = [
            ("p", self.p),
            ("shift", self.shift),
            ("prepare", self.prepare),
            ("penalties", self.penalties),
            ("rows", self.rows),
        ];
        all.into_iter().filter(|(_, is_tuned)| *is_tuned).map(|(name, _)| name).collect()
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self {
            p: self.p || other.p,
            shift: self.shift || other.shift,
            prepare: self.prepare || other.prepare,
            penalties: self.penalties || other.penalties,
            rows: self.rows || other.rows,
        }
    }
}

impl Text for ParameterSet {
    fn read(text: &str) -> Result<Self> {
        if let Ok(is_on) = bool::read(text) {
            return Ok(if is_on { Self::ALL } else { Self::NONE });
        }
        let mut tuned = Self::NONE;
        for name in text.split(',').map(str::trim) {
            match name {
                "p" => tuned.p = true,
                "shift" => tuned.shift = true,
                "prepare" => tuned.prepare = true,
                "rows" => tuned.rows = true,
                _ => refuse!(
                    "{} is nothing that is chosen; use true, false, or some of p, shift and prepare",
                    quoted(name)
                ),
            }
        }
        Ok(tuned)
    }

    fn write(&self) -> String {
        match *self {
            Self::NONE => false.write(),
            Self::ALL => true.write(),
            _ => self.names().join(","),
        }
    }
}
