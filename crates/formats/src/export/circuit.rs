//! The QAOA circuit of a normalised term list, in OpenQASM 2 or 3.

use super::{Format, Labels, Part, comments};
use moqa_engine::base::options::{Configurable, Fields, option};
use moqa_engine::base::text::exact;
use moqa_engine::base::{Monitor, Result, limits, refuse};
use moqa_engine::{Angles, CircuitSize, Gate, Hamiltonian, Layer, ParityNetwork, Topology};
use serde::{Deserialize, Serialize};

const CHUNK_BYTES: usize = 1 << 18;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CircuitOptions {
    pub angles: Angles,
    /// Of an OpenQASM 3 circuit whose angles are inputs.
    pub layers: Option<usize>,
    pub topology: Topology,
}

impl Configurable for CircuitOptions {
    fn fields(&mut self) -> Fields<'_> {
        let own: Fields = vec![
            option(
                "layers",
                &mut self.layers,
                "N",
                "The layers of a qasm3 circuit whose angles are inputs [default: 1]",
            ),
            option("topology", &mut self.topology, "WHICH", "Which qubits of a circuit may share a gate"),
        ];
        self.angles.fields().into_iter().chain(own).collect()
    }

    fn check(&self) -> Result<()> {
        if let Some(layers) = self.layers.filter(|layers| !(1..=limits::GIVEN_LAYERS).contains(layers)) {
            refuse!("{layers} layers are out of range; use 1 to {}", limits::GIVEN_LAYERS);
        }
        self.angles.check()
    }
}

impl CircuitOptions {
    pub fn check_for(&self, format: Format) -> Result<()> {
        match (self.layers, self.angles.gammas.len()) {
            (Some(2..), 0) if format == Format::Qasm => {
                refuse!(
                    InvalidOption,
                    "OpenQASM 2 has no inputs; give the angles of each layer, or use the format qasm3"
                )
            }
            (Some(layers), given @ 1..) if layers != given => {
                refuse!(InvalidOption, "layers is {layers}, but the angles are for {given}; leave layers out")
            }
            _ => self.check(),
        }
    }

    /// γ and β of each layer.
    fn angles(&self, format: Format) -> Vec<[Angle; 2]> {
        if format == Format::Qasm || !self.angles.gammas.is_empty() {
            return self.angles.layers().into_iter().map(|layer| layer.map(Angle::Given)).collect();
        }
        // Qiskit binds a list to the inputs in the order of their names, so all numbers have the same length.
        let layers = self.layers.unwrap_or(1);
        let digits = layers.to_string().len();
        let inputs = |layer| ["gamma", "beta"].map(|name| Angle::Input(format!("{name}_{layer:0digits$}")));
        (1..=layers).map(inputs).collect()
    }
}

enum Angle {
    Given(f64),
    Input(String),
}

impl Angle {
    fn times(&self, factor: f64) -> String {
        match self {
            Self::Given(angle) => real(factor * angle),
            Self::Input(name) => format!("{}*{name}", real(factor)),
        }
    }
}

pub fn qasm(terms: &Hamiltonian, format: Format, options: &CircuitOptions, monitor: Monitor) -> Result<Vec<Part>> {
    options.check_for(format)?;
    let network = ParityNetwork::new(&terms.terms, options.topology, monitor)?;
    let (n, angles, is_second) = (terms.metadata.qubits, options.angles(format), format == Format::Qasm);
    let on_all = |gate: &str| -> String { (0..n).map(|wire| format!("{gate} q[{wire}];\n")).collect() };
    let CircuitSize { cnots, depth } = network.size(monitor)?;
    let mut header = vec![
        if is_second {
            "OPENQASM 2.0;\ninclude \"qelib1.inc\";\n"
        } else {
            "OPENQASM 3.0;\ninclude \"stdgates.inc\";\n"
        }
        .into(),
        comments::preamble(terms, "//"),
        comments::qubit_names(terms, "//"),
        format!("// Each layer has {cnots} CNOTs, at a two-qubit depth of {depth}.\n"),
    ];
    if options.topology == Topology::Line {
        let qubits: Vec<String> = network.qubits_after(0).iter().map(usize::to_string).collect();
        header.push(format!(
            "// Gates join neighbours on a line, whose wires start as the qubits {}.\n",
            qubits.join(" ")
        ));
    }
    header.push("// c[k] is variable k.\n".into());
    header.extend(angles.iter().flatten().filter_map(|angle| match angle {
        Angle::Input(name) => Some(format!("input float[64] {name};\n")),
        Angle::Given(_) => None,
    }));
    header.push(if is_second {
        format!("qreg q[{n}];\ncreg c[{n}];\n")
    } else {
        format!("qubit[{n}] q;\nbit[{n}] c;\n")
    });
    let (mut parts, last_qubits) =
        (vec![Part::Text(header.concat() + &on_all("h"))], network.qubits_after(angles.len()));
    for (layer, [gamma, beta]) in angles.into_iter().enumerate() {
        let values = match [&gamma, &beta] {
            [Angle::Given(gamma), Angle::Given(beta)] => format!(": gamma = {}, beta = {}", real(*gamma), real(*beta)),
            _ => String::new(),
        };
        parts.push(Part::Text(format!("// Layer {}{values}\n", layer + 1)));
        parts.push(phases(network.layer(layer), gamma, terms));
        parts.push(Part::Text(on_all(&format!("rx({})", beta.times(2.0)))));
    }
    let measure = |wire: &str, bit: &str| match is_second {
        true => format!("measure q{wire} -> c{bit};\n"),
        false => format!("c{bit} = measure q{wire};\n"),
    };
    parts.push(Part::Text(match last_qubits.is_sorted() {
        true => measure("", ""),
        false => {
            (0..).zip(last_qubits).map(|(wire, qubit)| measure(&format!("[{wire}]"), &format!("[{qubit}]"))).collect()
        }
    }));
    Ok(parts)
}

fn phases(mut layer: Layer, gamma: Angle, terms: &Hamiltonian) -> Part {
    let (labels, scale) = (Labels::new(terms.metadata.qubits, |wire| format!("q[{wire}],")), terms.metadata.scale);
    Part::Gates(Box::new(move |out, written| {
        while out.len() < CHUNK_BYTES {
            let mut write = |gate| {
                match gate {
                    Gate::Cnot { control, target } => {
                        out.extend_from_slice(b"cx ");
                        labels.push(out, &[control as u16, target as u16], 1);
                    }
                    Gate::Rotation { wire, coefficient } => {
                        ["rz(", &gamma.times(2.0 * (coefficient / scale)), ") "]
                            .iter()
                            .for_each(|text| out.extend(text.bytes()));
                        labels.push(out, &[wire as u16], 1);
                        *written += 1;
                    }
                }
                out.extend_from_slice(b";\n");
            };
            if !layer.advance(&mut write) {
                return false;
            }
        }
        true
    }))
}

/// OpenQASM 2 wants a point in every real number.
fn real(value: f64) -> String {
    let text = exact(value);
    if text.contains('.') { text } else { text.replacen('e', ".0e", 1) }
}
