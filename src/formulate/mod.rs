//! A problem → objectives over spins, and the shifts that make them non-negative.

mod eigen;
mod objectives;
mod quadratic;
#[cfg(test)]
pub mod samples;
pub mod shift;
pub mod table;
#[cfg(test)]
mod tests;

pub use eigen::normalize;
pub use objectives::Objectives;
pub use quadratic::Quadratic;
