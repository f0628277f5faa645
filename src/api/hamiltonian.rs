//! A Hamiltonian, as a caller has it.

use super::Observer;
use crate::call::{FileOptions, Flags, schedule};
use moqa_engine::base::{Error, Monitor, Named};
use moqa_engine::problem::Samples;
use moqa_engine::report::verdict;
use moqa_engine::{FormulationKind, Options, Schedule, Session, Verdict};
use moqa_formats::export::Format;
use std::io;
use std::io::Write;

/// So many terms are unpacked at a time.
const BATCH: usize = 1024;

/// A sum of Pauli-Z terms, with its verdict. Its energy is `scale × Σ terms + offset`, and bit 0 is spin +1.
#[derive(Clone, Debug)]
pub struct Hamiltonian(pub(crate) moqa_engine::Hamiltonian, pub(crate) Options);

impl Hamiltonian {
    /// The problem's qubits come first, and then any that the formulation adds.
    pub fn qubits(&self) -> usize {
        self.0.metadata.qubits
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        self.0.metadata.count
    }

    /// The qubits and the coefficient of each term, those with fewer qubits first.
    pub fn terms(&self) -> impl Iterator<Item = (Vec<usize>, f64)> {
        (0..self.term_count()).step_by(BATCH).flat_map(|start| {
            let mut batch = Vec::new();
            self.0.visit(start..self.term_count().min(start + BATCH), |qubits, coefficient| {
                batch.push((qubits.iter().map(|&qubit| qubit.into()).collect(), coefficient));
            });
            batch
        })
    }

    /// What the terms are to be multiplied by: 1, unless they are normalised.
    pub fn scale(&self) -> f64 {
        self.0.metadata.scale
    }

    /// What is then to be added: 0, unless they are normalised.
    pub fn offset(&self) -> f64 {
        self.0.metadata.offset
    }

    /// Which formulation it is.
    pub fn formulation(&self) -> FormulationKind {
        self.0.metadata.provenance.parameters.kind
    }

    /// The power; 1 for a formulation other than MOQA.
    pub fn p(&self) -> u32 {
        self.0.metadata.provenance.parameters.p()
    }

    /// What was added to each objective.
    pub fn shift(&self) -> f64 {
        self.0.metadata.provenance.shift
    }

    /// The verdict on these very terms, after any threshold and with their rounding.
    pub fn verdict(&self) -> &Verdict {
        &self.0.metadata.verdict
    }

    /// Whether a search over the states supplied or selected any of its numbers. Checking it does not count.
    pub fn used_answer(&self) -> bool {
        self.0.metadata.provenance.used_answer()
    }

    /// Its warnings, which are for people to read. Their words may change.
    pub fn warnings(&self) -> Vec<String> {
        verdict::warnings(&self.0.metadata, true)
    }

    /// Takes one step of calibration from samples of it, such as a device's: the constraints that they break get larger
    /// numbers, and the others smaller ones. Only the anchored formulation has such a rule.
    pub fn recalibrate(&self, samples: &Samples, observer: &Observer) -> Result<Self, Error> {
        let session = Session::new(self.0.stated.clone());
        observer.watch(|monitor| {
            let options = session.recalibrated(&self.1, samples, monitor.between(0.0, 0.5))?;
            Ok(Self(session.expand(&options, monitor.between(0.5, 1.0))?, options))
        })
    }

    /// The start, the angles and the mean energy of the circuit that `--format qasm` writes. The flags are `layers` and
    /// `start`. With `gammas` and `betas`, it gives the mean energy at those angles.
    pub fn angles(&self, flags: &[(&str, &str)], observer: &Observer) -> Result<Schedule, Error> {
        observer.watch(|monitor| schedule(&self.0, &flags.into(), monitor))
    }

    /// Writes the file that `moqa expand --format` does, a piece at a time.
    pub fn write(&self, format: Format, writer: impl Write) -> io::Result<()> {
        self.export(&[("format", format.name())], writer)
    }

    /// The same, with the flags of `moqa expand` that describe a file: `format`, `gammas`, `betas`, `layers`, `start` and `topology`.
    ///
    /// ```
    /// # let problem = moqa::Problem::parse("a,b,2\nb,c,5")?;
    /// let hamiltonian = moqa::expand(&problem, &moqa::Options::with_p(2), &Default::default())?;
    /// let mut circuit = Vec::new();
    /// hamiltonian.export(&[("format", "qasm3"), ("topology", "line")], &mut circuit)?;
    /// assert!(String::from_utf8(circuit)?.contains("OPENQASM 3"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn export(&self, flags: &[(&str, &str)], mut writer: impl Write) -> io::Result<()> {
        let export =
            Flags::from(flags).configure(FileOptions::default()).and_then(|file| file.export(&self.0, Monitor::NONE));
        let (mut export, mut chunk) = (export.map_err(io::Error::other)?, Vec::new());
        while export.fill(&mut chunk) {
            writer.write_all(&chunk)?;
        }
        Ok(())
    }
}
