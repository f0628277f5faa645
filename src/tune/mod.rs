//! The automatic choice of a formulation's numbers. It uses the answer.

pub mod baseline;
pub mod moqa;
mod options;
mod strengths;
mod tuner;

pub use options::{AutoOr, Options, ParameterSet, Prepare};
pub use tuner::{Termination, Tuning};
