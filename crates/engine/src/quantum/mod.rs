//! A Hamiltonian on a quantum computer: its circuit, and an exact simulation.

pub mod circuit;
pub mod simulate;
