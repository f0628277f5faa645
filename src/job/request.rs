//! Which Hamiltonian is wanted of which problem.

use super::source::Source;
use crate::formulate::{FormulationKind, MoqaParameters};
use crate::problem::Bits;
use crate::tune::{Options, ParameterSet};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Request {
    pub source: Source,
    pub options: Options,
}

impl Request {
    pub fn new(source: Source, parameters: MoqaParameters) -> Self {
        Self { source, options: Options::default().with_parameters(parameters, ParameterSet::NONE) }
    }

    /// MOQA's sum of powers under the same numbers, whatever the formulation and the threshold are.
    #[must_use]
    pub fn of_the_sum(&self) -> Self {
        let Options { p, shift, prepare, tuned, budget, .. } = self.options;
        let incumbent = self.options.incumbent.clone();
        let mut options = Options { p, shift, prepare, tuned, budget, incumbent, ..Options::default() };
        if self.options.is_moqa() {
            (options.formulation, options.is_blind) = (self.options.formulation, self.options.is_blind);
        }
        Self { source: self.source.clone(), options }
    }

    /// What the plane draws and the solution is about: the anchored formulation itself, and otherwise the sum of powers.
    #[must_use]
    pub fn of_the_plane(&self) -> Self {
        if !self.options.is_anchored() {
            return self.of_the_sum();
        }
        let Options { stiffness, budget, .. } = self.options;
        let options = Options { stiffness, budget, incumbent: self.options.incumbent.clone(), ..Options::default() };
        Self { source: self.source.clone(), options: options.formulation(FormulationKind::Anchored) }
    }

    #[must_use]
    pub fn with_incumbent(mut self, incumbent: Option<Bits>) -> Self {
        self.options.incumbent = incumbent;
        self
    }

    /// The same terms before any threshold or normalising. No incumbent has a say in them, so every worker gets the same.
    pub(super) fn whole(&self) -> Self {
        let options = Options { threshold: 0.0, normalize: false, incumbent: None, ..self.options.clone() };
        Self { source: self.source.clone(), options }
    }
}
