//! A state of the qubits.

use crate::base::options::Text;
use crate::base::{Result, refuse};
use serde::{Deserialize, Serialize};

/// A state of the qubits, qubit 0 first. `true` is bit 1, spin −1 and side B.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bits(pub Vec<bool>);

#[doc(hidden)]
impl Bits {
    pub fn from_index(index: u32, variables: usize) -> Self {
        Self((0..variables).map(|k| k < 32 && index >> k & 1 == 1).collect())
    }

    /// `Σ b_k 2^k`, where that fits.
    pub fn index(&self) -> Option<u32> {
        (self.0.len() <= 32).then(|| self.0.iter().rev().fold(0, |index, &bit| index << 1 | u32::from(bit)))
    }

    #[must_use]
    pub fn flipped(&self) -> Self {
        Self(self.0.iter().map(|bit| !bit).collect())
    }

    #[must_use]
    pub fn with_flip(&self, variable: usize) -> Self {
        let mut bits = self.clone();
        bits.0[variable] ^= true;
        bits
    }

    /// If flipping all bits changes no value (`is_mirrored`), the state with the lower index stands for both.
    #[must_use]
    pub fn canonical(&self, is_mirrored: bool) -> Self {
        if is_mirrored && self.0.last() == Some(&true) { self.flipped() } else { self.clone() }
    }

    pub fn spin(&self, variable: usize) -> f64 {
        // Without a branch, which random bits would mispredict.
        f64::from(1 - 2 * i8::from(self.0[variable]))
    }
}

impl Text for Bits {
    fn write(&self) -> String {
        self.to_string()
    }

    fn read(text: &str) -> Result<Self> {
        if text.is_empty() || !text.bytes().all(|byte| matches!(byte, b'0' | b'1')) {
            refuse!("{} is not a bit string; use only 0 and 1, variable 0 first", crate::base::text::quoted(text));
        }
        Ok(Self(text.bytes().map(|byte| byte == b'1').collect()))
    }
}

impl std::fmt::Display for Bits {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.iter().try_for_each(|&bit| f.write_str(if bit { "1" } else { "0" }))
    }
}
