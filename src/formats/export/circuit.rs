//! The QAOA circuit of a normalised term list, in OpenQASM 2.

use super::{Labels, Part, comments};
use crate::base::text::exact;
use crate::engine::Hamiltonian;
use crate::simulate::Angles;

pub fn qasm(terms: &Hamiltonian, angles: &Angles) -> Vec<Part> {
    let n = terms.metadata.qubits;
    let on_all = |gate: &str| -> String { (0..n).map(|qubit| format!("{gate} q[{qubit}];\n")).collect() };
    let mut parts = vec![Part::Text(format!(
        "OPENQASM 2.0;\ninclude \"qelib1.inc\";\n{}{}// c[k] is variable k.\nqreg q[{n}];\ncreg c[{n}];\n{}",
        comments::preamble(terms, "//"),
        comments::qubit_names(terms, "//"),
        on_all("h"),
    ))];
    for (layer, [gamma, beta]) in angles.layers().into_iter().enumerate() {
        parts.push(Part::Text(format!("// Layer {}: gamma = {}, beta = {}\n", layer + 1, real(gamma), real(beta))));
        parts.push(phases(n, gamma));
        parts.push(Part::Text(on_all(&format!("rx({})", real(2.0 * beta)))));
    }
    parts.push(Part::Text("measure q -> c;\n".into()));
    parts
}

/// A ladder of CNOTs gathers a term's parity on its last qubit, where it is turned.
fn phases(n: usize, gamma: f64) -> Part {
    let labels = Labels::new(n, |qubit| format!("q[{qubit}],"));
    Part::Terms(Box::new(move |out, _, qubits, coefficient| {
        let mut gate = |name: &str, qubits: &[u16]| {
            out.extend_from_slice(name.as_bytes());
            labels.push(out, qubits, 1);
            out.extend_from_slice(b";\n");
        };
        qubits.windows(2).for_each(|step| gate("cx ", step));
        gate(&format!("rz({}) ", real(2.0 * gamma * coefficient)), &qubits[qubits.len() - 1..]);
        qubits.windows(2).rev().for_each(|step| gate("cx ", step));
    }))
}

/// OpenQASM 2 wants a point in every real number.
fn real(value: f64) -> String {
    let text = exact(value);
    if text.contains('.') { text } else { text.replacen('e', ".0e", 1) }
}
