//! What every layer needs: errors, limits, progress and budgets, arithmetic and numbers as text.

mod cache;
mod error;
pub mod limits;
pub mod math;
mod monitor;
mod named;
pub mod options;
pub mod text;

pub use cache::Cache;
pub use error::{Error, ErrorKind, Flag, Result};
pub(crate) use error::{error, refuse};
pub use monitor::Monitor;
pub use named::Named;
