//! The circuit of one term, with the bits that pass through it.

use crate::figures::draw::{Circuit, Figure, Ink, Picture, Symbol};
use crate::job::Settings;
use moqa_engine::base::text::counted;
use moqa_engine::problem::Bits;
use moqa_formats::sheet::Sheet;

/// The term is the product of a Z on each of these bits' qubits.
pub fn of_a_term(bits: &Bits) -> Figure {
    let (mut wires, last) = (bits.0.clone(), bits.0.len() - 1);
    let (mut circuit, mut rows) = (Circuit::new(wires.len()), Vec::new());
    (0..=last).for_each(|wire| circuit.push(Symbol::Bit { wire, is_one: wires[wire] }));
    // `None` stands for the rotation, between the chain of CNOTs and its reverse.
    for control in (0..last).map(Some).chain([None]).chain((0..last).rev().map(Some)) {
        circuit.align();
        let gate = match control {
            Some(control) => {
                wires[control + 1] ^= wires[control];
                circuit.push(Symbol::Cnot { control, target: control + 1 });
                circuit.push(Symbol::Bit { wire: control + 1, is_one: wires[control + 1] });
                format!("CNOT from qubit {control} to qubit {}", control + 1)
            }
            None => {
                circuit.push(Symbol::Gate { wire: last, name: "Rz", ink: Ink::Blue });
                format!("Rz on qubit {last}")
            }
        };
        rows.push(vec![gate.as_str().into(), Bits(wires.clone()).to_string().as_str().into()]);
    }
    let is_odd = bits.0.iter().fold(false, |parity, &bit| parity ^ bit);
    let (parity, held, product, way) =
        if is_odd { ("odd", 1, "−1", "backwards") } else { ("even", 0, "+1", "forwards") };
    let description = format!(
        "The parity is {parity}, so qubit {last} holds {held} when it meets Rz. The product of the Zs is {product}, and the phase turns {way}. The circuit has {}.",
        counted(2 * last, "CNOT", "CNOTs")
    );
    let data = Sheet::new(&["gate", "bits after it"], rows);
    Figure::new("", description, data, Picture::Circuit(circuit)).under(&Settings::default().with("bits", bits))
}
