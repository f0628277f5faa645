//! The QAOA circuit of a normalised term list, in OpenQASM 2 or 3.

use super::{Format, Labels, Part, comments};
use crate::json;
use moqa_engine::base::options::{Configurable, Fields, option};
use moqa_engine::base::text::{counted, exact};
use moqa_engine::base::{Monitor, Result, limits, refuse};
use moqa_engine::{Angles, CircuitSize, Gate, Hamiltonian, Layer, ParityNetwork, Schedule, Start, Topology};
use serde::{Deserialize, Serialize};

const CHUNK_BYTES: usize = 1 << 18;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CircuitOptions {
    pub angles: Angles,
    /// The number of layers of a circuit whose angles are not given.
    pub layers: Option<usize>,
    pub start: Option<Start>,
    pub topology: Topology,
}

impl Configurable for CircuitOptions {
    fn fields(&mut self) -> Fields<'_> {
        let own: Fields = vec![
            option("layers", &mut self.layers, "N", "The layers of a circuit whose angles are not given [default: 1]"),
            option(
                "start",
                &mut self.start,
                "WHICH",
                "Warm leans each qubit toward the continuous relaxation [default: warm where the angles are chosen, and otherwise plus]",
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
            (Some(layers), 0) if format == Format::Qasm && layers > limits::OPTIMISED_LAYERS => {
                refuse!(
                    InvalidOption,
                    "angles are chosen for up to {} layers, not {layers}; give the angles of each layer, or use the format qasm3",
                    limits::OPTIMISED_LAYERS
                )
            }
            (Some(layers), given @ 1..) if layers != given => {
                refuse!(InvalidOption, "layers is {layers}, but the angles are for {given}; leave layers out")
            }
            _ => self.check(),
        }
    }

    /// The start of a circuit whose angles are chosen for it, or else are the user's to give or to bind.
    pub fn start(&self, chooses_angles: bool) -> Start {
        self.start.unwrap_or(if chooses_angles && self.angles.gammas.is_empty() { Start::Warm } else { Start::Plus })
    }

    /// The numbers of the circuit in OpenQASM 2, with its mean energy.
    pub fn schedule(&self, list: &Hamiltonian, monitor: Monitor) -> Result<Schedule> {
        self.check_for(Format::Qasm)?;
        let (cost, monitor) = (list.cost(self.start(true), monitor.between(0.0, 0.1))?, monitor.between(0.1, 1.0));
        match &self.angles.layers()[..] {
            [] => cost.optimised(self.layers.unwrap_or(1), monitor),
            given => cost.given(given, monitor),
        }
    }

    /// γ and β of each layer, each qubit's chance of a 1 at the start, and what the header says of both.
    fn numbers(
        &self,
        list: &Hamiltonian,
        format: Format,
        monitor: Monitor,
    ) -> Result<(Vec<[Angle; 2]>, Vec<f64>, String)> {
        if format == Format::Qasm && self.angles.gammas.is_empty() {
            let schedule = self.schedule(list, monitor)?;
            let angles =
                schedule.gammas.iter().zip(&schedule.betas).map(|(&gamma, &beta)| [gamma, beta].map(Angle::Given));
            return Ok((angles.collect(), schedule.start.clone(), prediction(&schedule)));
        }
        let start = list.cost(self.start(false), monitor)?.start();
        if !self.angles.gammas.is_empty() {
            return Ok((
                self.angles.layers().into_iter().map(|layer| layer.map(Angle::Given)).collect(),
                start,
                String::new(),
            ));
        }
        // Qiskit binds a list to the inputs in the order of their names, so all numbers have the same length.
        let layers = self.layers.unwrap_or(1);
        let digits = layers.to_string().len();
        let inputs = |layer| ["gamma", "beta"].map(|name| Angle::Input(format!("{name}_{layer:0digits$}")));
        Ok(((1..=layers).map(inputs).collect(), start, String::new()))
    }
}

fn prediction(Schedule { gammas, betas, expectation, start_expectation, .. }: &Schedule) -> String {
    let (layers, alone) = (counted(gammas.len(), "layer", "layers"), exact(*start_expectation));
    let energy = match expectation {
        Some(energy) => {
            format!("They minimise the mean of the sum of terms, which is {} after {layers}", exact(*energy))
        }
        None => format!(
            "They are an estimate, since the mean of the sum of terms after {layers} cannot be computed at this size"
        ),
    };
    format!(
        "// Angles: gammas = {}, betas = {}.\n// {energy}.\n// For the start alone that mean is {alone}.\n",
        json::line(gammas),
        json::line(betas)
    )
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
    let (n, is_second) = (terms.metadata.qubits, format == Format::Qasm);
    let (angles, start, prediction) = options.numbers(terms, format, monitor)?;
    let is_warm = options.start(is_second) == Start::Warm;
    // `gates` gets the angle of the y rotation that prepares the qubit which is on a wire after so many layers.
    let on_all = |layers: usize, gates: &dyn Fn(f64) -> Vec<String>| -> String {
        let on_wire = |(wire, qubit): (usize, usize)| {
            let gates = gates(2.0 * libm::asin(start[qubit].sqrt()));
            gates.into_iter().map(move |gate| format!("{gate} q[{wire}];\n"))
        };
        network.qubits_after(layers).into_iter().enumerate().flat_map(on_wire).collect()
    };
    let tilt = |angle: f64| format!("ry({})", real(angle));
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
    header.extend(is_warm.then(|| {
        format!("// Warm start from the continuous relaxation. Each qubit's chance of a 1: {}.\n", json::line(&start))
    }));
    header.push(prediction);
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
    let prepared = on_all(0, &|angle| vec![if is_warm { tilt(angle) } else { "h".into() }]);
    let (mut parts, last_qubits) = (vec![Part::Text(header.concat() + &prepared)], network.qubits_after(angles.len()));
    for (layer, [gamma, beta]) in angles.into_iter().enumerate() {
        let values = match [&gamma, &beta] {
            [Angle::Given(gamma), Angle::Given(beta)] => format!(": gamma = {}, beta = {}", real(*gamma), real(*beta)),
            _ => String::new(),
        };
        parts.push(Part::Text(format!("// Layer {}{values}\n", layer + 1)));
        parts.push(phases(network.layer(layer), gamma, terms));
        let mixer = |angle: f64| match is_warm {
            true => vec![tilt(-angle), format!("rz({})", beta.times(2.0)), tilt(angle)],
            false => vec![format!("rx({})", beta.times(2.0))],
        };
        parts.push(Part::Text(on_all(layer + 1, &mixer)));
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
