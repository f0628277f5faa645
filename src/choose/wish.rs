//! What decides a problem's Hamiltonian: given by the user, or left to the automatic choice.

use crate::base::options::{Fields, Options, Text};
use crate::base::{Result, limits};
use crate::formulate::prepare::Preparation;
use crate::formulate::shift::ShiftRule;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setting {
    pub p: u32,
    pub shift: ShiftRule,
    pub preparation: Option<Preparation>,
}

impl Setting {
    /// As in the paper.
    pub const fn plain(p: u32) -> Self {
        Self { p, shift: ShiftRule::Spectral, preparation: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Wanted<T> {
    Auto,
    Given(T),
}

impl<T> Wanted<T> {
    pub fn given(self) -> Option<T> {
        match self {
            Self::Auto => None,
            Self::Given(value) => Some(value),
        }
    }
}

impl<T: Text> Text for Wanted<T> {
    fn read(text: &str) -> Result<Self> {
        if text.trim() == "auto" {
            return Ok(Self::Auto);
        }
        T::read(text).map(Self::Given).map_err(|refusal| refusal.adding(", or auto"))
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
pub struct Prepare(pub Wanted<Option<Preparation>>);

impl Text for Prepare {
    fn read(text: &str) -> Result<Self> {
        Ok(Self(match bool::read(text) {
            Ok(true) => Wanted::Auto,
            Ok(false) => Wanted::Given(None),
            Err(_) => Wanted::Given(Some(Preparation::read(text)?)),
        }))
    }

    fn write(&self) -> String {
        match self.0 {
            Wanted::Auto => true.write(),
            Wanted::Given(None) => false.write(),
            Wanted::Given(Some(preparation)) => preparation.write(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Wish {
    pub p: Wanted<u32>,
    pub shift: Wanted<ShiftRule>,
    pub prepare: Prepare,
}

impl Wish {
    pub const AUTO: Self = Self { p: Wanted::Auto, shift: Wanted::Auto, prepare: Prepare(Wanted::Auto) };

    /// The defaults: the paper's beside a given p, and otherwise all automatic.
    pub fn beside(p: Wanted<u32>) -> Self {
        p.given().map_or(Self::AUTO, |p| Setting::plain(p).into())
    }

    /// None while something is left to choose.
    pub fn setting(self) -> Option<Setting> {
        Some(Setting { p: self.p.given()?, shift: self.shift.given()?, preparation: self.prepare.0.given()? })
    }
}

impl From<Setting> for Wish {
    fn from(Setting { p, shift, preparation }: Setting) -> Self {
        Self { p: Wanted::Given(p), shift: Wanted::Given(shift), prepare: Prepare(Wanted::Given(preparation)) }
    }
}

impl Options for Wish {
    fn fields(&mut self) -> Fields<'_> {
        vec![("p", &mut self.p), ("shift", &mut self.shift), ("prepare", &mut self.prepare)]
    }

    fn check(&self) -> Result<()> {
        self.p.given().map_or(Ok(()), limits::check_p)
    }
}
