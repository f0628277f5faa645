//! The session's results as sentences, and under the keys that JSON has. Each message is written to follow a colon, and
//! so has no capital and no full stop.

pub mod comparison;
pub mod derivation;
pub mod keys;
pub mod provenance;
pub mod samples;
pub mod verdict;
mod warning;
