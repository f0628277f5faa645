//! One layer of the exported circuit.

use super::draw::{Circuit, Figure, Ink, Picture, Symbol};
use moqa_engine::base::text::counted;
use moqa_engine::{Gate, Start};
use moqa_formats::sheet::{Cell, Sheet};

/// `gates` are those of the cost layer.
pub fn figure(qubits: usize, gates: &[Gate], start: Start) -> Figure {
    let (preparation, mixer, meaning) = match start {
        Start::Plus => ("H", "Rx", "H prepares the equal superposition, and Rx is the mixer"),
        Start::Warm => ("Ry", "M", "Ry prepares the warm start, and the mixer M turns each qubit about it"),
    };
    let on_all = |name, ink| (0..qubits).map(move |wire| Symbol::Gate { wire, name, ink }).collect();
    let symbol = |gate: &Gate| match *gate {
        Gate::Cnot { control, target } => Symbol::Cnot { control, target },
        Gate::Rotation { wire, .. } => Symbol::Gate { wire, name: "Rz", ink: Ink::Blue },
    };
    let parts: [Vec<Symbol>; 3] =
        [on_all(preparation, Ink::Slate), gates.iter().map(symbol).collect(), on_all(mixer, Ink::Purple)];
    let mut circuit = Circuit::new(qubits);
    for part in &parts {
        part.iter().for_each(|symbol| circuit.push(symbol.clone()));
        circuit.align();
    }
    let row = |gate: &Gate| match *gate {
        Gate::Cnot { control, target } => {
            vec!["CNOT".into(), (target as f64).into(), (control as f64).into(), Cell::Number(f64::NAN)]
        }
        Gate::Rotation { wire, coefficient } => {
            vec!["Rz".into(), (wire as f64).into(), Cell::Number(f64::NAN), coefficient.into()]
        }
    };
    let data = Sheet::new(&["gate", "wire", "control", "coefficient"], gates.iter().map(row).collect());
    let terms = gates.iter().filter(|gate| matches!(gate, Gate::Rotation { .. })).count();
    let description = format!("{meaning}. Between them, each of {} has one Rz.", counted(terms, "term", "terms"));
    Figure::new("One layer of the circuit", description, data, Picture::Circuit(circuit))
}
