//! What every layer needs: refusals, limits, progress, arithmetic and numbers as text.

pub mod limits;
pub mod math;
mod named;
pub mod options;
mod progress;
mod refusal;
pub mod text;

pub use named::Named;
pub use progress::Progress;
pub use refusal::{Flag, Refusal, Result};
pub(crate) use refusal::{refusal, refuse};
