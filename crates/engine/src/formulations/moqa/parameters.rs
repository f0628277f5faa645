//! The numbers that fix a sum of powers.

use super::shift::ShiftRule;
use crate::base::options::{Text, parse_number};
use crate::base::text::{exact, quoted};
use crate::base::{Result, refuse};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MoqaParameters {
    pub p: u32,
    pub shift: ShiftRule,
    pub preparation: Option<Preparation>,
}

impl MoqaParameters {
    /// The paper's parameters: the spectral shift, and no preparation.
    pub const fn plain(p: u32) -> Self {
        Self { p, shift: ShiftRule::Spectral, preparation: None }
    }
}

/// How a model's constraints are rewritten for MOQA.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preparation {
    /// Each row's penalty, in units of the objective's norm over the row's.
    pub strength: f64,
    /// Whether the rows that allow at most two sums become one quadratic row.
    pub squares: bool,
}

impl Text for Preparation {
    fn read(text: &str) -> Result<Self> {
        let (strength, squares) = text.strip_suffix(",squared").map_or((text, false), |strength| (strength, true));
        match parse_number(strength) {
            Ok(strength) if strength > 0.0 => Ok(Self { strength, squares }),
            _ => refuse!(
                "{} is not a preparation; use true, false, or a strength above 0 such as 2 or 2,squared",
                quoted(text)
            ),
        }
    }

    fn write(&self) -> String {
        exact(self.strength) + if self.squares { ",squared" } else { "" }
    }
}
