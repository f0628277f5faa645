//! What the user states: graphs, variables, quadratic functions and constraints; and generators of them.

pub mod edit;
pub mod formula;
mod function;
pub mod generate;
mod graph;
pub mod layout;
pub mod random;
#[cfg(test)]
pub mod samples;
mod score;
#[cfg(test)]
mod tests;
mod value;

pub use function::{Domain, Function, Pair};
pub use graph::{Graph, Vertex, distance};
pub use score::{Score, TIE, WHOLE};

use crate::base::options::Text;
use crate::base::{Named, Result, limits, refuse};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

/// A problem as its author states it.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub name: Option<String>,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    Partition(Graph),
    Model(Model),
}

/// Quadratic functions of named or numbered variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub domain: Domain,
    pub variables: usize,
    /// One distinct name for each variable, where the user gave any.
    pub names: Option<Vec<String>>,
    pub sense: Sense,
    /// Exactly one in a constrained problem.
    pub objectives: Vec<Function>,
    /// `None` in a `minmax` problem.
    pub constraints: Option<Vec<Constraint>>,
    /// Of the constraints that have none of their own.
    pub penalty: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    pub name: Option<String>,
    pub function: Function,
    pub relation: Relation,
    pub bound: f64,
    pub penalty: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Sense {
    Min,
    Max,
}

impl Named for Sense {
    const WHAT: &str = "sense";
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
pub enum Relation {
    #[strum(serialize = ">=")]
    AtLeast,
    #[strum(serialize = "<=")]
    AtMost,
    #[strum(serialize = "=")]
    Equal,
}

impl Named for Relation {
    const WHAT: &str = "relation";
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

impl Sense {
    pub fn verb(self) -> &'static str {
        if self == Self::Min { "minimise" } else { "maximise" }
    }

    /// The factor between the user's values and the minimised ones.
    pub fn sign(self) -> f64 {
        if self == Self::Min { 1.0 } else { -1.0 }
    }
}

impl Relation {
    /// The same comparison with its sides swapped.
    #[must_use]
    pub fn reversed(self) -> Self {
        match self {
            Self::AtLeast => Self::AtMost,
            Self::AtMost => Self::AtLeast,
            Self::Equal => Self::Equal,
        }
    }

    /// The signs `σ` for which `σ · (function − bound)` must not be positive.
    pub fn excess_signs(self) -> &'static [f64] {
        match self {
            Self::AtLeast => &[-1.0],
            Self::AtMost => &[1.0],
            Self::Equal => &[-1.0, 1.0],
        }
    }
}

/// An assignment of all variables; `true` is bit 1, spin −1 and side B.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bits(pub Vec<bool>);

impl Bits {
    pub fn from_index(index: u32, variables: usize) -> Self {
        Self((0..variables).map(|k| k < 32 && index >> k & 1 == 1).collect())
    }

    /// `Σ b_k 2^k`, where that fits.
    pub fn index(&self) -> Option<u32> {
        (self.0.len() <= 32).then(|| self.0.iter().rev().fold(0, |index, &bit| index << 1 | u32::from(bit)))
    }

    #[must_use]
    pub fn flipped(&self) -> Self {
        Self(self.0.iter().map(|bit| !bit).collect())
    }

    #[must_use]
    pub fn with_flip(&self, variable: usize) -> Self {
        let mut bits = self.clone();
        bits.0[variable] ^= true;
        bits
    }

    /// Of two mirror images that tie, the one with the lower index stands for both.
    #[must_use]
    pub fn canonical(&self, is_mirrored: bool) -> Self {
        if is_mirrored && self.0.last() == Some(&true) { self.flipped() } else { self.clone() }
    }

    pub fn spin(&self, variable: usize) -> f64 {
        if self.0[variable] { -1.0 } else { 1.0 }
    }
}

impl Text for Bits {
    fn write(&self) -> String {
        self.to_string()
    }

    fn read(text: &str) -> Result<Self> {
        if text.is_empty() || !text.bytes().all(|byte| matches!(byte, b'0' | b'1')) {
            refuse!("{} is not a bit string; use only 0 and 1, variable 0 first", crate::base::text::quoted(text));
        }
        Ok(Self(text.bytes().map(|byte| byte == b'1').collect()))
    }
}

impl std::fmt::Display for Bits {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.iter().try_for_each(|&bit| f.write_str(if bit { "1" } else { "0" }))
    }
}

impl Problem {
    pub fn kind(&self) -> Kind {
        match &self.body {
            Body::Partition(_) => Kind::Partition,
            Body::Model(model) if model.constraints.is_some() => Kind::Constrained,
            Body::Model(_) => Kind::MinMax,
        }
    }

    pub fn variables(&self) -> usize {
        match &self.body {
            Body::Partition(graph) => graph.vertices.len(),
            Body::Model(model) => model.variables,
        }
    }

    /// M, the number of objectives that MOQA sees.
    pub fn objective_count(&self) -> usize {
        let inequalities: usize = self.constraints().iter().map(|c| c.relation.excess_signs().len()).sum();
        self.model().map_or(2, |model| model.objectives.len() + inequalities)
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
            Body::Model(model) => model.sense = Sense::Max,
        }
        Ok(())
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
        limits::check_variables(self.variables())?;
        // Sums, distances and doubled entries can pass the limit that each number read was held to.
        let model = match &self.body {
            Body::Partition(graph) => {
                return graph.edges.iter().try_for_each(|edge| limits::check_number(edge.weight).map(drop));
            }
            Body::Model(model) => model,
        };
        let numbers = model.functions().flat_map(|function| function.weights().chain([function.constant]));
        numbers
            .chain(model.constraints().iter().map(|c| c.bound))
            .try_for_each(|number| limits::check_number(number).map(drop))?;
        let own: u64 = model.objectives.iter().map(Function::coefficients).sum();
        // Each inequality becomes an objective that holds the real objective's coefficients too.
        let sides = |constraint: &Constraint| constraint.relation.excess_signs().len();
        let added: u64 = model.constraints().iter().map(|c| sides(c) as u64 * (own + c.function.coefficients())).sum();
        limits::check_objectives(self.objective_count())?;
        limits::check_coefficients(own + added)
    }
}

impl Model {
    pub fn minmax(domain: Domain, variables: usize, objectives: Vec<Function>) -> Self {
        Self { domain, variables, names: None, sense: Sense::Min, objectives, constraints: None, penalty: None }
    }

    pub fn constraints(&self) -> &[Constraint] {
        self.constraints.as_deref().unwrap_or_default()
    }

    /// The indices of the constraints that a state breaks.
    pub fn violated(&self, bits: &Bits) -> Vec<usize> {
        (0..self.constraints().len()).filter(|&k| self.constraints()[k].is_broken(self.domain, bits)).collect()
    }

    /// The constraints that a state breaks, and by how much.
    pub fn excesses<'a>(&'a self, bits: &'a Bits) -> impl Iterator<Item = (&'a Constraint, Score)> {
        self.constraints().iter().filter_map(|constraint| Some((constraint, constraint.excess(self.domain, bits)?)))
    }

    /// Whether the model's one penalty is used, as it is unless every constraint has its own.
    pub fn shares_a_penalty(&self) -> bool {
        self.constraints.as_ref().is_some_and(|all| all.is_empty() || all.iter().any(|c| c.penalty.is_none()))
    }

    /// The objectives, then the left sides of the constraints.
    pub fn functions(&self) -> impl Iterator<Item = &Function> {
        self.objectives.iter().chain(self.constraints().iter().map(|constraint| &constraint.function))
    }

    pub fn functions_mut(&mut self) -> impl Iterator<Item = &mut Function> {
        let constraints = self.constraints.iter_mut().flatten().map(|constraint| &mut constraint.function);
        self.objectives.iter_mut().chain(constraints)
    }

    /// The names of the variables, numbered where the user gave none.
    pub fn display_names(&self) -> Vec<String> {
        let letter = if self.domain == Domain::Spin { 's' } else { 'x' };
        self.names.clone().unwrap_or_else(|| (0..self.variables).map(|k| format!("{letter}{k}")).collect())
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

impl Constraint {
    pub fn display_name(&self, index: usize) -> String {
        self.name.clone().unwrap_or_else(|| format!("constraint {index}"))
    }

    /// By how much a search that adds up all of the constraint's numbers may miss it, and still count it as met.
    pub fn allowance(&self) -> f64 {
        let allowance = TIE * (self.function.size() + self.bound.abs());
        if self.is_whole() { allowance.min(0.5) } else { allowance }
    }

    pub fn is_whole(&self) -> bool {
        self.function.is_whole() && (self.function.constant - self.bound).fract() == 0.0
    }

    /// By how much a state breaks it.
    pub fn excess(&self, domain: Domain, bits: &Bits) -> Option<Score> {
        let surplus = Score::of(self.function.terms_at(domain, bits).chain([-self.bound]));
        self.relation.excess_signs().iter().map(|&sign| surplus.times(sign)).find(|excess| excess.is_positive())
    }

    pub fn is_broken(&self, domain: Domain, bits: &Bits) -> bool {
        self.excess(domain, bits).is_some()
    }
}
