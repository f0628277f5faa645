//! The formats that are plain lists: JSON, CSV and OpenFermion's.

use super::{Labels, Part, push_number};
use moqa_engine::Hamiltonian;

pub fn json(terms: &Hamiltonian) -> Vec<Part> {
    let metadata = terms.header();
    let left_open = metadata.strip_suffix('}').unwrap_or(&metadata);
    vec![Part::Text(format!("{left_open},\n\"terms\": [")), json_terms(terms), Part::Text("\n]}\n".into())]
}

/// The items of the list `terms`, one a line.
pub fn json_terms(terms: &Hamiltonian) -> Part {
    let labels = Labels::new(terms.metadata.qubits, |qubit| format!("{qubit}, "));
    Part::Terms(Box::new(move |out, number, qubits, coefficient| {
        if number > 0 {
            out.push(b',');
        }
        out.extend_from_slice(b"\n[[");
        labels.push(out, qubits, 2);
        out.extend_from_slice(b"], ");
        push_number(out, coefficient);
        out.push(b']');
    }))
}

pub fn csv(terms: &Hamiltonian) -> Vec<Part> {
    let labels = Labels::new(terms.metadata.qubits, |qubit| format!("Z{qubit} "));
    let rows = Part::Terms(Box::new(move |out, _, qubits, coefficient| {
        push_number(out, coefficient);
        out.push(b',');
        labels.push(out, qubits, 1);
        if qubits.is_empty() {
            out.push(b'I');
        }
        out.push(b'\n');
    }));
    vec![Part::Text("coefficient,qubits\n".into()), rows]
}

pub fn openfermion(terms: &Hamiltonian) -> Vec<Part> {
    let labels = Labels::new(terms.metadata.qubits, |qubit| format!("Z{qubit} "));
    let sum = Part::Terms(Box::new(move |out, number, qubits, coefficient| {
        if number > 0 {
            out.extend_from_slice(b" +\n");
        }
        push_number(out, coefficient);
        out.extend_from_slice(b" [");
        labels.push(out, qubits, 1);
        out.push(b']');
    }));
    // OpenFermion reads an empty body as the identity.
    let end = if terms.metadata.count == 0 { "0.0 []\n" } else { "\n" };
    vec![Part::Text("QubitOperator:\n".into()), sum, Part::Text(end.into())]
}
