//! Which Hamiltonian is wanted of which problem.

use super::source::Source;
use moqa_engine::problem::Bits;
use moqa_engine::{AutoOr, MoqaParameters, Options, ParameterSet};
use serde::{Deserialize, Serialize};
use std::ops::Deref;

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
        let mut request = self.without_term_options();
        if !self.options.has_powers() {
            (request.options.formulation, request.options.is_blind) = (AutoOr::Auto, false);
        }
        (request.options.stiffness, request.options.calibrate) = (Options::default().stiffness, None);
        request
    }

    /// What the plane draws and the solution is about: a formulation with a stiffness itself, and otherwise the sum of powers.
    #[must_use]
    pub fn of_the_plane(&self) -> Self {
        if self.options.has_stiffness() { self.without_term_options().of_the_terms() } else { self.of_the_sum() }
    }

    /// The page keeps the numbers of every formulation, and asks with those of the one on show.
    #[must_use]
    pub fn of_the_terms(&self) -> Self {
        Self { source: self.source.clone(), options: self.options.clone().without_unused() }
    }

    fn without_term_options(&self) -> Self {
        let mut request = self.clone();
        let (options, plain) = (&mut request.options, Options::default());
        (options.threshold, options.normalize, options.method) = (plain.threshold, plain.normalize, plain.method);
        request
    }

    #[must_use]
    pub fn with_incumbent(mut self, incumbent: Option<Bits>) -> Self {
        self.options.incumbent = incumbent;
        self
    }
}

/// A reply with the request that it answers, so that the page can tell a stale one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answered<T> {
    pub of: Request,
    pub reply: T,
}

impl<T> Deref for Answered<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.reply
    }
}
