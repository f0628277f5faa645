//! Seeded local searches, for problems past the exact search. Their work is fixed, and so are their results.

mod anneal;
mod feasible;
mod flips;
mod neighbourhood;
pub(super) mod starts;
pub mod tabu;
