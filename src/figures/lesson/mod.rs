//! The lesson's small figures. Each takes the title of its step, and its description is its live caption.

pub mod bars;
pub mod gates;
pub mod packs;
pub mod planes;
#[cfg(test)]
mod tests;
