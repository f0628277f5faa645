//! What a caller may read of a simulation and of a comparison.

use moqa_engine::base::json;
use moqa_engine::report::{comparison, keys, verdict};
use moqa_engine::{Verdict, Warning};

/// The outcome of QAOA or annealing.
#[derive(Clone, Debug)]
pub struct Simulation(pub(crate) moqa_engine::Simulation);

/// MOQA beside the other formulations.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub(crate) table: moqa_engine::Comparison,
    pub(crate) unused: Vec<Warning>,
}

impl Simulation {
    /// The chance of measuring an optimum of the problem.
    pub fn success_probability(&self) -> f64 {
        self.0.outcome.success
    }

    /// For a warm start: the same chance before any layer, which is classical rounding.
    pub fn start_probability(&self) -> Option<f64> {
        self.0.outcome.warm_start
    }

    /// The verdict on the Hamiltonian that was simulated.
    pub fn verdict(&self) -> &Verdict {
        &self.0.metadata.verdict
    }

    /// Whether a search over the states supplied or selected any number of that Hamiltonian.
    pub fn used_answer(&self) -> bool {
        self.0.metadata.provenance.used_answer()
    }

    /// Its warnings, which are for people to read. Their words may change.
    pub fn warnings(&self) -> Vec<String> {
        verdict::warnings(&self.0.metadata, false)
    }

    /// All of it, as `moqa simulate --json` prints it.
    pub fn to_json(&self) -> String {
        json::line(&keys::simulation(&self.0))
    }
}

impl Comparison {
    /// One sentence on which formulation to use, and why.
    pub fn recommendation(&self) -> String {
        comparison::recommendation(&self.table)
    }

    /// Its warnings, which are for people to read. Their words may change.
    pub fn warnings(&self) -> Vec<String> {
        self.unused.iter().map(Warning::to_string).collect()
    }

    /// All of it, as `moqa compare --json` prints it.
    pub fn to_json(&self) -> String {
        json::line(&keys::comparison(&self.table))
    }
}
