//! What the user states: graphs, variables, polynomials and constraints; and generators of them.

mod bits;
mod derivation;
pub mod edit;
mod encoding;
pub mod formula;
mod function;
pub mod generate;
mod graph;
pub mod layout;
mod model;
mod parts;
mod product;
pub mod random;
mod range;
mod restriction;
mod sample_set;
#[cfg(any(test, feature = "samples"))]
pub mod samples;
mod score;
mod scorer;
#[cfg(test)]
mod tests;
mod value;

pub use bits::Bits;
pub use derivation::{Core, Derivation, TradeOff};
pub use encoding::{VariableEncoding, qubit_names};
pub use function::{Domain, Function, Pair};
pub use graph::{Graph, Vertex, distance, drawn_number};
pub use model::{Candidate, Constraint, Derived, Model, Relation, Scaling, Sense};
pub use parts::PartCount;
pub use product::{Factors, Product};
pub use range::Range;
pub use sample_set::{BitOrder, Convention, Samples, SamplesBuilder};
pub use score::{Score, TIE, WHOLE};
pub use scorer::Scorer;

use crate::base::{Named, Result, limits, refuse};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

const QUBITS_REMARK: &str = ", and a whole number counts once for each of its bits";

/// A problem as its author states it. Only one that is [in bits](Self::in_bits) has values at a state.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub name: Option<String>,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq)]
#[allow(clippy::large_enum_variant, reason = "a problem has one body, so a box would save nothing")]
pub enum Body {
    Partition(Graph),
    Model(Model),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Kind {
    Partition,
    MinMax,
    Constrained,
}

impl Named for Kind {
    const WHAT: &str = "kind of problem";
}

impl Problem {
    pub fn kind(&self) -> Kind {
        match &self.body {
            Body::Partition(_) => Kind::Partition,
            Body::Model(model) if model.constraints.is_some() => Kind::Constrained,
            Body::Model(_) => Kind::MinMax,
        }
    }

    /// The number of variables. A partition has one for each qubit.
    pub fn variables(&self) -> usize {
        match &self.body {
            Body::Partition(graph) => graph.vertices.len() * graph.parts.qubits(),
            Body::Model(model) => model.variables,
        }
    }

    /// More than its variables, if some of those are whole numbers.
    pub fn qubits(&self) -> usize {
        self.model().map_or(self.variables(), Model::qubits)
    }

    /// M, the number of objectives that MOQA sees.
    pub fn objective_count(&self) -> usize {
        let inequalities: usize = self.constraints().iter().map(|c| c.relation.excess_signs().len()).sum();
        match &self.body {
            Body::Partition(graph) => graph.parts.count(),
            Body::Model(model) => model.objectives.len().saturating_mul(1 + inequalities),
        }
    }

    /// The most variables in one term of a function, and at least 2.
    pub fn degree(&self) -> usize {
        match &self.body {
            Body::Partition(graph) => graph.parts.qubits() * if graph.edges.is_empty() { 1 } else { 2 },
            Body::Model(model) => {
                let products = model.functions().flat_map(|function| &function.higher);
                products.map(|product| product.factors.reduced(model.domain).len()).max().unwrap_or(0)
            }
        }
        .max(2)
    }

    /// The parts, if this is a partition into more than two.
    pub fn many_parts(&self) -> Option<PartCount> {
        let Body::Partition(graph) = &self.body else { return None };
        graph.parts.are_many().then_some(graph.parts)
    }

    pub fn set_parts(&mut self, count: usize) -> Result<()> {
        let Body::Partition(graph) = &mut self.body else {
            refuse!("only a graph or a list of numbers is split into parts; leave out \"parts\"")
        };
        graph.parts = PartCount::new(count)?;
        self.check_limits()
    }

    pub fn model(&self) -> Option<&Model> {
        match &self.body {
            Body::Partition(_) => None,
            Body::Model(model) => Some(model),
        }
    }

    pub fn sense(&self) -> Sense {
        self.model().map_or(Sense::Min, |model| model.sense)
    }

    pub fn derivation(&self) -> Derivation {
        self.model().map(|model| model.derivation.clone()).unwrap_or_default()
    }

    pub fn core(&self) -> Option<Core> {
        self.model()?.derivation.core
    }

    pub fn constraints(&self) -> &[Constraint] {
        self.model().map_or(&[], Model::constraints)
    }

    /// The user's names for the variables, where there are any.
    pub fn names(&self) -> Option<Vec<String>> {
        match &self.body {
            Body::Partition(graph) => graph.labels(),
            Body::Model(model) => model.names.clone(),
        }
    }

    pub fn maximize(&mut self) -> Result<()> {
        match &mut self.body {
            Body::Partition(_) => refuse!("a partition always minimises its heavier side; leave out \"maximize\""),
            Body::Model(model) => model.set_sense(Sense::Max),
        }
        Ok(())
    }

    /// Whether the user gave a penalty for any constraint.
    pub fn has_a_penalty(&self) -> bool {
        let shared = self.model().and_then(|model| model.penalty);
        self.constraints().iter().any(|constraint| constraint.penalty.or(shared).is_some())
    }

    pub fn set_penalty(&mut self, penalty: f64) -> Result<()> {
        match &mut self.body {
            Body::Model(model) if model.shares_a_penalty() => model.penalty = Some(limits::check_penalty(penalty)?),
            Body::Model(model) if model.constraints.is_some() => {
                refuse!("every constraint has a penalty of its own, so the common one has no effect")
            }
            _ => refuse!("this problem has no constraints, so the penalty has no effect"),
        }
        Ok(())
    }

    pub fn check_limits(&self) -> Result<()> {
        // Sums, distances and doubled entries can exceed the limit that was checked on each number as it was read.
        let model = match &self.body {
            Body::Partition(graph) => {
                Graph::check_size(graph.vertices.len(), graph.edges.len(), graph.parts)?;
                return graph.edges.iter().try_for_each(|edge| limits::check_number(edge.weight).map(drop));
            }
            Body::Model(model) => model,
        };
        limits::check_variables(model.variables)?;
        let candidates = || model.derived.iter().flat_map(Derived::candidates);
        let derived =
            model.derived.iter().map(|derived| &derived.function).chain(candidates().map(|one| &one.function));
        let numbers =
            model.functions().chain(derived).flat_map(|function| function.weights().chain([function.constant]));
        numbers
            .chain(model.constraints().iter().map(|c| c.bound))
            .chain(model.derived.iter().map(|derived| derived.worst))
            .chain(candidates().flat_map(|candidate| candidate.derived.iter().copied()))
            .try_for_each(|number| limits::check_number(number).map(drop))?;
        for (&m, scaling) in &model.scalings {
            let size = scaling.weight * (model.objectives[m].size() + scaling.target.abs());
            limits::check_number(size).map_err(|error| error.at("an objective times its weight"))?;
        }
        limits::check_variables(model.qubits()).map_err(|error| error.adding(QUBITS_REMARK))?;
        limits::check_objectives(model.objectives.len(), model.qubits())?;
        limits::check_constraints(model.constraints().len())?;
        limits::check_products(model.products_in_spins().iter().sum())?;
        limits::check_coefficients(model.sizes_in_bits()?.iter().sum::<f64>() as u64)
    }
}

impl From<Graph> for Problem {
    fn from(graph: Graph) -> Self {
        Self { name: None, body: Body::Partition(graph) }
    }
}

impl From<Model> for Problem {
    fn from(model: Model) -> Self {
        Self { name: None, body: Body::Model(model) }
    }
}
