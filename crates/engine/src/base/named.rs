//! Choices that users name in flags, links and options.

use super::text::{listed, quoted};
use super::{Result, refuse};
use strum::VariantArray;

pub trait Named: Copy + PartialEq + VariantArray + Into<&'static str> {
    /// What the choice is called in a message.
    const WHAT: &str;

    fn name(self) -> &'static str {
        self.into()
    }

    fn names() -> Vec<&'static str> {
        Self::VARIANTS.iter().map(|variant| variant.name()).collect()
    }

    fn from_name(name: &str) -> Result<Self> {
        match Self::VARIANTS.iter().find(|variant| variant.name() == name) {
            Some(&variant) => Ok(variant),
            None => refuse!("{} is not a known {}; use {}", quoted(name), Self::WHAT, listed(&Self::names(), "or")),
        }
    }
}
