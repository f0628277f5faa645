//! What decides a problem's Hamiltonian: given by the user, or left to the automatic choice.

use crate::base::options::{Configurable, Fields, Text};
use crate::base::{Result, limits};
use crate::formulate::prepare::Preparation;
use crate::formulate::shift::ShiftRule;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MoqaParameters {
    pub p: u32,
    pub shift: ShiftRule,
    pub preparation: Option<Preparation>,
}

impl MoqaParameters {
    /// As in the paper.
    pub const fn plain(p: u32) -> Self {
        Self { p, shift: ShiftRule::Spectral, preparation: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum AutoOr<T> {
    Auto,
    Given(T),
}

impl<T> AutoOr<T> {
    pub fn given(self) -> Option<T> {
        match self {
            Self::Auto => None,
            Self::Given(value) => Some(value),
        }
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
}

/// A switch, or the numbers that an earlier choice gave.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Prepare(pub AutoOr<Option<Preparation>>);

impl Text for Prepare {
    fn read(text: &str) -> Result<Self> {
        Ok(Self(match bool::read(text) {
            Ok(true) => AutoOr::Auto,
            Ok(false) => AutoOr::Given(None),
            Err(_) => AutoOr::Given(Some(Preparation::read(text)?)),
        }))
    }

    fn write(&self) -> String {
        match self.0 {
            AutoOr::Auto => true.write(),
            AutoOr::Given(None) => false.write(),
            AutoOr::Given(Some(preparation)) => preparation.write(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Wish {
    pub p: AutoOr<u32>,
    pub shift: AutoOr<ShiftRule>,
    pub prepare: Prepare,
}

impl Wish {
    pub const AUTO: Self = Self { p: AutoOr::Auto, shift: AutoOr::Auto, prepare: Prepare(AutoOr::Auto) };

    /// The defaults: the paper's beside a given p, and otherwise all automatic.
    pub fn beside(p: AutoOr<u32>) -> Self {
        p.given().map_or(Self::AUTO, |p| MoqaParameters::plain(p).into())
    }

    /// None while something is left to choose.
    pub fn parameters(self) -> Option<MoqaParameters> {
        Some(MoqaParameters { p: self.p.given()?, shift: self.shift.given()?, preparation: self.prepare.0.given()? })
    }
}

impl From<MoqaParameters> for Wish {
    fn from(MoqaParameters { p, shift, preparation }: MoqaParameters) -> Self {
        Self { p: AutoOr::Given(p), shift: AutoOr::Given(shift), prepare: Prepare(AutoOr::Given(preparation)) }
    }
}

impl Configurable for Wish {
    fn fields(&mut self) -> Fields<'_> {
        vec![("p", &mut self.p), ("shift", &mut self.shift), ("prepare", &mut self.prepare)]
    }

    fn check(&self) -> Result<()> {
        self.p.given().map_or(Ok(()), limits::check_p)
    }
}
