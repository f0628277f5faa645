//! A Hamiltonian on a quantum computer: its circuit, its angles, and an exact simulation.

pub mod angles;
pub mod circuit;
mod register;
pub mod simulate;
