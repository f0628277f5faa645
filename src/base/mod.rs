//! What every layer needs: refusals, limits, progress, arithmetic and numbers as text.

mod error;
pub mod limits;
pub mod math;
mod monitor;
mod named;
pub mod options;
pub mod text;

pub use error::{Error, Flag, Result};
pub(crate) use error::{error, refuse};
pub use monitor::Monitor;
pub use named::Named;
