//! The engine's results as sentences. Each message is written to follow a colon, and so has no capital and no full stop.

pub mod comparison;
pub mod construction;
pub mod samples;
pub mod verdict;
mod warning;
