//! The engine against plain enumeration.

mod blind;
mod choice;
mod front;
mod samples;
mod searches;
mod verdicts;

use super::Hamiltonian;
use crate::formulations::moqa::MoqaParameters;
use crate::formulations::{Options, ParameterSet};
use crate::problem::samples::{optima, states};
use crate::problem::{Bits, Problem, Score};
use crate::session::Session;

fn given(parameters: MoqaParameters) -> Options {
    Options::default().with_parameters(parameters, ParameterSet::NONE)
}

/// A small problem that is treated as a large one: the budget holds, and searches are exact up to the size given.
fn as_if_large(problem: &Problem, exact_variables: usize) -> Session {
    let mut session = Session::new(problem.clone());
    (session.solver.exact_variables, session.solver.always_checked_variables) = (exact_variables, 0);
    session
}

impl Hamiltonian {
    fn listed(&self) -> impl Iterator<Item = (Vec<usize>, f64)> {
        let each = (0..self.metadata.count).filter_map(|position| self.term(position));
        each.map(|(qubits, coefficient)| (qubits.into_iter().map(usize::from).collect(), coefficient))
    }
}

/// The energy of a state, computed from the terms alone.
fn energy(hamiltonian: &Hamiltonian) -> impl Fn(&Bits) -> f64 {
    let terms: Vec<_> = hamiltonian.listed().filter(|term| !term.0.is_empty()).collect();
    move |bits| Score::of(terms.iter().map(|(qubits, c)| qubits.iter().fold(*c, |c, &k| c * bits.spin(k)))).value
}

/// By how much the lowest optimum is below all other states, and the noise of adding up the terms.
fn lead(problem: &Problem, hamiltonian: &Hamiltonian) -> (f64, f64) {
    let (optima, energy) = (optima(problem), energy(hamiltonian));
    let lowest = |is_optimum| {
        let states = states(hamiltonian.metadata.qubits);
        let wanted = states.filter(|bits| optima.contains(&Bits(bits.0[..problem.variables()].to_vec())) == is_optimum);
        wanted.map(|bits| energy(&bits)).fold(f64::INFINITY, f64::min)
    };
    (lowest(false) - lowest(true), 1e-14 * hamiltonian.listed().map(|term| term.1.abs()).sum::<f64>())
}
