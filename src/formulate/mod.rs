//! A problem → objectives over spins: its preparation, and the shifts under which their powers keep their order.

pub mod baseline;
mod bounds;
mod centred;
mod eigen;
mod ising;
mod loads;
pub mod lookup;
mod objectives;
pub mod prepare;
mod row;
#[cfg(test)]
pub mod samples;
pub mod shift;
pub mod table;
#[cfg(test)]
mod tests;

pub use eigen::normalize;
pub use ising::Ising;
pub use loads::Loads;
pub use objectives::Objectives;
