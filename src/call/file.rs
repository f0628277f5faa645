//! The options of a Hamiltonian's file.

use super::Flags;
use moqa_engine::base::options::{Configurable, Fields, option};
use moqa_engine::base::{Monitor, Result, refuse};
use moqa_engine::{Hamiltonian, Schedule};
use moqa_formats::export::{CircuitOptions, Export, Format};

pub struct FileOptions {
    pub format: Format,
    pub circuit: CircuitOptions,
}

impl Default for FileOptions {
    fn default() -> Self {
        Self { format: Format::Json, circuit: CircuitOptions::default() }
    }
}

/// The numbers of the circuit that `--format qasm` writes with these flags.
pub fn schedule(list: &Hamiltonian, flags: &Flags, monitor: Monitor) -> Result<Schedule> {
    flags.configure(CircuitOptions::default())?.schedule(list, monitor)
}

impl FileOptions {
    pub fn export(&self, list: &Hamiltonian, monitor: Monitor) -> Result<Export> {
        Export::new(list.clone(), self.format, &self.circuit, monitor)
    }
}

impl Configurable for FileOptions {
    fn fields(&mut self) -> Fields<'_> {
        let mut fields = vec![option("format", &mut self.format, "FORMAT", "What to write")];
        fields.extend(self.circuit.fields());
        fields
    }

    fn check(&self) -> Result<()> {
        if !self.format.is_circuit() && self.circuit != CircuitOptions::default() {
            refuse!(
                InvalidOption,
                "gammas, betas, layers, start and topology are for a circuit; use the format qasm or qasm3"
            );
        }
        self.circuit.check()?;
        self.circuit.check_for(self.format)
    }
}
