//! The page carries a starter engine, built for size, that answers its first view. Whatever is large
//! or rare it hands on to the whole engine, which is built for speed and fetched when first needed.

use super::{Refusal, Result};

/// A constant, so that what is handed on is left out of the page's download.
pub const IS_STARTER: bool = cfg!(feature = "app");
const MOST_VARIABLES: usize = 12;

/// `workers.js` knows this refusal, and never shows it.
pub fn handed_on() -> Refusal {
    Refusal("whole engine".into())
}

pub fn check(variables: usize) -> Result<()> {
    if IS_STARTER && variables > MOST_VARIABLES { Err(handed_on()) } else { Ok(()) }
}
