//! Rewritings of a model's constraints that keep its feasible states.

mod bounded_sum;
mod prepare;

pub use bounded_sum::BoundedSum;
pub use prepare::{PreparedRows, RowChanges, simplified, without_big_m};
