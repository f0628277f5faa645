//! The engine against plain enumeration.

mod blind;
mod choice;
mod samples;
mod searches;
mod verdicts;

use super::{Hamiltonian, Instance};
use crate::formulate::MoqaParameters;
use crate::problem::samples::{optima, states};
use crate::problem::{Bits, Problem, Score};
use crate::tune::{Options, ParameterSet};

fn given(parameters: MoqaParameters) -> Options {
    Options::default().with_parameters(parameters, ParameterSet::NONE)
}

/// A small problem that is treated as a large one: the budget holds, and searches are exact up to the size given.
fn as_if_large(problem: &Problem, exact_variables: usize) -> Instance {
    let mut instance = Instance::new(problem.clone());
    (instance.exact_variables, instance.always_checked_variables) = (exact_variables, 0);
    instance
}

/// By the terms alone.
fn energy(hamiltonian: &Hamiltonian) -> impl Fn(&Bits) -> f64 {
    let terms: Vec<_> = hamiltonian.terms().filter(|term| !term.0.is_empty()).collect();
    move |bits| Score::of(terms.iter().map(|(qubits, c)| qubits.iter().fold(*c, |c, &k| c * bits.spin(k)))).value
}

/// By how much the lowest optimum is below all other states, and the noise of adding up the terms.
fn lead(problem: &Problem, hamiltonian: &Hamiltonian) -> (f64, f64) {
    let (optima, energy) = (optima(problem), energy(hamiltonian));
    let lowest = |is_optimum| {
        let states = states(hamiltonian.qubits());
        let wanted = states.filter(|bits| optima.contains(&Bits(bits.0[..problem.variables()].to_vec())) == is_optimum);
        wanted.map(|bits| energy(&bits)).fold(f64::INFINITY, f64::min)
    };
    (lowest(false) - lowest(true), 1e-14 * hamiltonian.terms().map(|term| term.1.abs()).sum::<f64>())
}
