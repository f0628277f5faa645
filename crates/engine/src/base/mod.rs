//! What every layer needs: errors, limits, progress and budgets, arithmetic and numbers as text.

mod cache;
mod errors;
mod front_end;
pub mod json;
pub mod limits;
pub mod math;
mod monitor;
mod named;
pub mod options;
pub mod text;

pub use crate::{error, refuse};
pub use cache::Cache;
pub use errors::{Alternative, Error, ErrorKind, Flag, Result};
pub use front_end::FrontEnd;
pub use monitor::Monitor;
pub use named::Named;
