//! What a caller may read of each result.

use crate::base::Monitor;
use crate::engine::{Comparison, Hamiltonian, SampleScore, Simulation, Solution};
use crate::formats::export::{CircuitOptions, Export, Format};
use crate::formats::{json, results, samples};
use crate::formulate::FormulationKind;
use crate::problem::Samples;
use crate::verify::Verdict;
use crate::words::{self, comparison, verdict};
use std::io::{self, Write};

/// So many terms are unpacked at a time.
const BATCH: usize = 1024;

impl Hamiltonian {
    /// The problem's qubits come first, and then any that the formulation adds.
    pub fn qubits(&self) -> usize {
        self.metadata.qubits
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        self.metadata.count
    }

    /// The qubits and the coefficient of each term, those with fewer qubits first.
    pub fn terms(&self) -> impl Iterator<Item = (Vec<usize>, f64)> {
        (0..self.term_count()).step_by(BATCH).flat_map(|start| {
            let mut batch = Vec::new();
            self.visit(start..self.term_count().min(start + BATCH), |qubits, coefficient| {
                batch.push((qubits.iter().map(|&qubit| qubit.into()).collect(), coefficient));
            });
            batch
        })
    }

    /// What the terms are to be multiplied by: 1, unless they are normalised.
    pub fn scale(&self) -> f64 {
        self.metadata.scale
    }

    /// What is then to be added: 0, unless they are normalised.
    pub fn offset(&self) -> f64 {
        self.metadata.offset
    }

    /// Which formulation it is.
    pub fn formulation(&self) -> FormulationKind {
        self.metadata.construction.formulation.kind()
    }

    /// The power; 1 for a formulation other than MOQA.
    pub fn p(&self) -> u32 {
        self.metadata.construction.formulation.p()
    }

    /// What was added to each objective.
    pub fn shift(&self) -> f64 {
        self.metadata.construction.shift
    }

    /// On these very terms, after any threshold and with their rounding.
    pub fn verdict(&self) -> &Verdict {
        &self.metadata.verdict
    }

    /// Whether a search over the states supplied or selected any of its numbers. Checking it does not count.
    pub fn used_answer(&self) -> bool {
        self.metadata.construction.used_answer()
    }

    /// For people to read; their words may change.
    pub fn warnings(&self) -> Vec<String> {
        verdict::warnings(&self.metadata, true)
    }

    /// Writes the file that `moqa expand --format` does, a piece at a time.
    pub fn write(&self, format: Format, mut writer: impl Write) -> io::Result<()> {
        let export = Export::new(self.clone(), format, &CircuitOptions::default(), Monitor::NONE);
        let (mut export, mut chunk) = (export.map_err(io::Error::other)?, Vec::new());
        while export.fill(&mut chunk) {
            writer.write_all(&chunk)?;
        }
        Ok(())
    }
}

impl Solution {
    /// Whether a search over the states supplied or selected any number of the sum of powers.
    pub fn used_answer(&self) -> bool {
        self.construction.used_answer()
    }

    /// For people to read; their words may change.
    pub fn warnings(&self) -> Vec<String> {
        verdict::solution_warnings(self)
    }

    /// All of it, as `moqa solve --json` prints it.
    pub fn to_json(&self) -> String {
        json::line(&results::solution(self))
    }
}

impl Simulation {
    /// The chance of measuring an optimum of the problem.
    pub fn success_probability(&self) -> f64 {
        self.outcome.success
    }

    /// On the Hamiltonian that was simulated.
    pub fn verdict(&self) -> &Verdict {
        &self.metadata.verdict
    }

    /// Whether a search over the states supplied or selected any number of that Hamiltonian.
    pub fn used_answer(&self) -> bool {
        self.metadata.construction.used_answer()
    }

    /// All of it, as `moqa simulate --json` prints it.
    pub fn to_json(&self) -> String {
        json::line(&results::simulation(self))
    }
}

impl Comparison {
    /// One sentence on which formulation to use, and why.
    pub fn recommendation(&self) -> String {
        comparison::recommendation(self)
    }

    /// All of it, as `moqa compare --json` prints it.
    pub fn to_json(&self) -> String {
        json::line(&results::comparison(self))
    }
}

impl Samples {
    /// The columns `bits,count` with qubit 0 first, as `moqa sample` prints them.
    pub fn to_csv(&self) -> String {
        samples::csv(self)
    }
}

impl SampleScore {
    /// For people to read; their words may change.
    pub fn warnings(&self) -> Vec<String> {
        words::samples::warnings(self, words::samples::by_option)
    }

    /// All of it, as `moqa score --json` prints it.
    pub fn to_json(&self) -> String {
        json::line(&results::score(self))
    }
}
