//! Python files that define `hamiltonian`. The terms are one JSON string, because a long sum would
//! pass Python's recursion limit.

use super::data::json_terms;
use super::decode::decoder;
use super::{Part, comments};
use crate::json;
use moqa_engine::Hamiltonian;
use moqa_engine::base::text::exact;

pub struct Library {
    import: &'static str,
    definition: &'static str,
    reading: &'static str,
}

pub const QISKIT: Library = Library {
    import: "from qiskit.quantum_info import SparsePauliOp",
    definition: r#"hamiltonian = SparsePauliOp.from_sparse_list(
    [("Z" * len(qubits), qubits, coefficient) for qubits, coefficient in terms],
    num_qubits=num_qubits,
)"#,
    reading: "\
# Qiskit prints qubit 0 last, so reverse a measured string: key[::-1][k] is variable k.
# simplify() and the estimators drop coefficients below 1e-8.",
};

pub const PENNYLANE: Library = Library {
    import: "from pennylane.pauli import PauliSentence, PauliWord",
    definition: r#"# The identity comes first, so that the operator has all wires, in order.
hamiltonian = PauliSentence(
    {PauliWord({}): 0.0} | {PauliWord(dict.fromkeys(wires, "Z")): coefficient for wires, coefficient in terms}
).operation(wire_order=range(num_qubits))"#,
    reading: "\
# With wires=range(num_qubits), sample[k] is variable k, as is character k of a key of counts().
# In a state vector, wire 0 is the most significant bit of the index.",
};

pub const CIRQ: Library = Library {
    import: "import cirq",
    definition: "qubits = cirq.LineQubit.range(num_qubits)
hamiltonian = cirq.PauliSum.from_pauli_strings(
    [
        cirq.PauliString({qubits[k]: cirq.Z for k in indices}, coefficient=coefficient)
        for indices, coefficient in terms
    ]
)",
    reading: "\
# After cirq.measure(*qubits), entry k of a measured row is variable k.
# In a histogram's integer or a state vector's index, qubit 0 is the most significant bit.",
};

pub const DIMOD: Library = Library {
    import: "import dimod",
    definition: r#"# Qubit k has the label labels[k]. dimod's spin is spin_sign * Z, so that a variable keeps its value.
hamiltonian = dimod.BinaryPolynomial(
    {tuple(labels[k] for k in indices): spin_sign ** len(indices) * coefficient for indices, coefficient in terms},
    "SPIN",
)
# A sample holds only the variables that some term names.
hamiltonian.update({(label,): 0.0 for label in set(labels) - hamiltonian.variables})
if hamiltonian.degree <= 2:
    bqm = dimod.BinaryQuadraticModel(*hamiltonian.to_hising(), "SPIN")"#,
    reading: "\
# In a sample, qubit k has the bit (1 - spin_sign * sample[labels[k]]) // 2.",
};

pub fn file(terms: &Hamiltonian, library: &Library) -> Vec<Part> {
    let metadata = &terms.metadata;
    // A JSON string is a Python string too.
    let names = metadata.variables.as_ref().map(|names| format!("variables = {}\n", json::line(names)));
    let mut names = names.unwrap_or_default();
    if library.import == DIMOD.import {
        let labels = if metadata.variables.is_some() { "variables" } else { "range(num_qubits)" };
        names += &format!("labels = {labels}\nspin_sign = {}\n", if terms.stated.has_own_spins() { 1 } else { -1 });
    }
    let start = format!(
        "{}import json\n\n{}\n\nnum_qubits = {}\nscale = {}\noffset = {}\n{}terms = json.loads(\"\"\"[",
        comments::preamble(terms, "#"),
        library.import,
        metadata.qubits,
        exact(metadata.scale),
        exact(metadata.offset),
        names,
    );
    let end = format!("\n]\"\"\")\n\n{}\n\n{}\n\n{}\n", library.definition, decoder(&terms.stated), library.reading);
    vec![Part::Text(start), json_terms(terms), Part::Text(end)]
}
