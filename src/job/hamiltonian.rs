//! Which Hamiltonian is wanted of a problem.

use super::source::Source;
use crate::base::options::{Configurable, Fields};
use crate::base::text::typed;
use crate::base::{Result, limits, refuse};
use crate::choose::MoqaParameters;
use crate::expand::Method;
use crate::formats::export::TermList;
use crate::formulate::baseline::FormulationKind;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TermOptions {
    pub formulation: FormulationKind,
    pub threshold: f64,
    pub normalize: bool,
    pub method: Method,
    pub max_terms: u64,
}

impl Default for TermOptions {
    fn default() -> Self {
        Self {
            formulation: FormulationKind::Moqa,
            threshold: 0.0,
            normalize: false,
            method: Method::Auto,
            max_terms: limits::TERMS,
        }
    }
}

impl Configurable for TermOptions {
    fn fields(&mut self) -> Fields<'_> {
        vec![
            ("formulation", &mut self.formulation),
            ("threshold", &mut self.threshold),
            ("normalize", &mut self.normalize),
            ("method", &mut self.method),
            ("max-terms", &mut self.max_terms),
        ]
    }

    fn check(&self) -> Result<()> {
        if !(0.0..=1.0).contains(&self.threshold) {
            refuse!(
                "the threshold {} is out of range; use a share of the largest coefficient, from 0 to 1",
                typed(self.threshold)
            );
        }
        Ok(())
    }
}

impl TermOptions {
    /// Applies the threshold and the normalising to a whole list.
    pub fn finish(&self, mut list: TermList) -> TermList {
        if self.threshold > 0.0 {
            let removed = Rc::make_mut(&mut list.terms).apply_threshold(self.threshold);
            (list.header.dropped, list.header.dropped_bound) = (removed.count, removed.total);
        }
        let mut list = if self.normalize { list.normalized() } else { list };
        list.header.small_terms = list.small_terms();
        list
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hamiltonian {
    pub source: Source,
    pub parameters: MoqaParameters,
    pub options: TermOptions,
}
