//! A term list as a file, written a chunk at a time so that no size needs one giant string.

mod circuit;
pub mod comments;
mod data;
mod decode;
mod latex;
mod python;

pub use circuit::CircuitOptions;

use moqa_engine::base::{Monitor, Named, Result};
use moqa_engine::{Hamiltonian, Metadata, Warning};
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;
use strum::{IntoStaticStr, VariantArray};

/// A file format for a Hamiltonian.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// The term list, with its verdict and all its numbers.
    Json,
    /// The terms alone.
    Csv,
    /// A Python file that defines a `SparsePauliOp`.
    Qiskit,
    /// A Python file that defines a PennyLane operator.
    PennyLane,
    /// The terms alone, as OpenFermion saves a `QubitOperator`.
    OpenFermion,
    /// A Python file that defines a `PauliSum`.
    Cirq,
    /// A Python file that defines a `BinaryPolynomial`.
    Dimod,
    /// A QAOA circuit in OpenQASM 2.
    Qasm,
    /// A QAOA circuit in OpenQASM 3, with its angles as inputs.
    Qasm3,
    /// An `align*` block.
    Latex,
}

impl Named for Format {
    const WHAT: &str = "format";
}

#[doc(hidden)]
impl Format {
    /// Whether the file has no room for the scale, the offset and the warnings.
    pub fn holds_terms_only(self) -> bool {
        matches!(self, Self::Csv | Self::OpenFermion)
    }

    /// Whether it is for a library that drops tiny coefficients, or may be passed on to one.
    pub fn may_lose_small_terms(self) -> bool {
        !(self.is_circuit() || matches!(self, Self::Cirq | Self::Dimod | Self::Latex))
    }

    pub fn is_circuit(self) -> bool {
        matches!(self, Self::Qasm | Self::Qasm3)
    }

    pub fn file_name(self, metadata: &Metadata) -> String {
        let ending = match self {
            Self::Json | Self::Csv | Self::Qasm => format!(".{}", self.name()),
            Self::Latex => ".tex".into(),
            Self::Qasm3 => "_openqasm3.qasm".into(),
            Self::OpenFermion => "_openfermion.data".into(),
            Self::Qiskit | Self::PennyLane | Self::Cirq | Self::Dimod => format!("_{}.py", self.name()),
        };
        let parameters = metadata.provenance.parameters;
        let how = parameters.powers.map_or_else(|| parameters.kind.name().into(), |powers| format!("p{}", powers.p));
        format!("{}_{how}{ending}", file_stem(metadata.name.as_deref(), metadata.qubits))
    }
}

/// Only letters, digits and underscores, so that Python can import a file by its name.
pub fn file_stem(name: Option<&str>, variables: usize) -> String {
    let words = name.unwrap_or_default().split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let slug: String = words.take(4).map(|word| format!("{word:.16}_").to_ascii_lowercase()).collect();
    format!("moqa_{slug}n{variables}")
}

/// Appends one term, given its number in the part, its qubits and its coefficient.
type Writer = Box<dyn FnMut(&mut Vec<u8>, usize, &[u16], f64)>;

/// Appends some gates, adds their terms to a count, and says whether more follow.
type GateWriter = Box<dyn FnMut(&mut Vec<u8>, &mut usize) -> bool>;

enum Part {
    Text(String),
    Terms(Writer),
    Gates(GateWriter),
}

pub struct Export {
    list: Hamiltonian,
    parts: VecDeque<Part>,
    /// The next term of the first part.
    position: usize,
    written: usize,
    total: usize,
}

impl Export {
    const CHUNK_TERMS: usize = 1 << 13;

    pub fn new(list: Hamiltonian, format: Format, circuit: &CircuitOptions, monitor: Monitor) -> Result<Self> {
        let mut list = if format.is_circuit() { list.normalized() } else { list };
        list.metadata
            .warnings
            .retain(|warning| format.may_lose_small_terms() || !matches!(warning, Warning::SmallTerms { .. }));
        let parts = match format {
            Format::Json => data::json(&list),
            Format::Csv => data::csv(&list),
            Format::OpenFermion => data::openfermion(&list),
            Format::Qiskit => python::file(&list, &python::QISKIT),
            Format::PennyLane => python::file(&list, &python::PENNYLANE),
            Format::Cirq => python::file(&list, &python::CIRQ),
            Format::Dimod => python::file(&list, &python::DIMOD),
            Format::Qasm | Format::Qasm3 => circuit::qasm(&list, format, circuit, monitor)?,
            Format::Latex => latex::align(&list),
        };
        let total = list.metadata.count * parts.iter().filter(|part| !matches!(part, Part::Text(_))).count();
        Ok(Self { list, parts: parts.into(), position: 0, written: 0, total })
    }

    pub fn share_done(&self) -> f64 {
        self.written as f64 / self.total.max(1) as f64
    }

    /// Replaces `chunk` by the next stretch of the file, and says whether there was one.
    pub fn fill(&mut self, chunk: &mut Vec<u8>) -> bool {
        chunk.clear();
        while chunk.is_empty() {
            match self.parts.front_mut() {
                None => return false,
                Some(Part::Text(text)) => chunk.extend_from_slice(text.as_bytes()),
                Some(Part::Gates(write)) => {
                    if write(chunk, &mut self.written) {
                        continue;
                    }
                }
                Some(Part::Terms(write)) => {
                    let range = self.position..self.list.metadata.count.min(self.position + Self::CHUNK_TERMS);
                    self.written += range.len();
                    self.list.visit(range, |qubits, coefficient| {
                        write(chunk, self.position, qubits, coefficient);
                        self.position += 1;
                    });
                    if self.position < self.list.metadata.count {
                        continue;
                    }
                }
            }
            self.parts.pop_front();
            self.position = 0;
        }
        true
    }

    /// The start of the file, and whether that is all of it.
    pub fn start(mut self, most_bytes: usize) -> (String, bool) {
        let (mut bytes, mut chunk) = (Vec::new(), Vec::new());
        while bytes.len() <= most_bytes && self.fill(&mut chunk) {
            bytes.extend_from_slice(&chunk);
        }
        let whole = bytes.len() <= most_bytes;
        let last_line = bytes.iter().take(most_bytes).rposition(|&byte| byte == b'\n');
        bytes.truncate(last_line.map_or(most_bytes, |end| end + 1));
        (String::from_utf8_lossy(&bytes).into_owned(), whole)
    }
}

#[inline]
fn push_number(out: &mut Vec<u8>, value: f64) {
    out.extend_from_slice(zmij::Buffer::new().format_finite(value).as_bytes());
}

/// Each qubit's text, in a fixed size: copying sixteen bytes is far quicker than copying "some".
struct Labels(Vec<([u8; 16], u8)>);

impl Labels {
    fn new(qubits: usize, label: impl Fn(usize) -> String) -> Self {
        let padded = |text: String| (std::array::from_fn(|k| *text.as_bytes().get(k).unwrap_or(&0)), text.len() as u8);
        Self((0..qubits).map(|qubit| padded(label(qubit))).collect())
    }

    /// Writes the labels of `qubits`, less the last `trimmed` bytes of the last one.
    #[inline]
    fn push(&self, out: &mut Vec<u8>, qubits: &[u16], trimmed: usize) {
        for &qubit in qubits {
            let (bytes, length) = &self.0[usize::from(qubit)];
            let end = out.len() + usize::from(*length);
            out.extend_from_slice(bytes);
            out.truncate(end);
        }
        out.truncate(out.len() - if qubits.is_empty() { 0 } else { trimmed });
    }
}
