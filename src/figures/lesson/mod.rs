//! The lesson's small figures. The description of each is its live caption.

pub mod bars;
pub mod planes;
#[cfg(test)]
mod tests;
