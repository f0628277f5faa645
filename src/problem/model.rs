//! Objectives and constraints over named or numbered variables.

use super::{Bits, Domain, Function, Range, Score, TIE};
use crate::base::Named;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use strum::{IntoStaticStr, VariantArray};

/// Polynomials of named or numbered variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub domain: Domain,
    pub variables: usize,
    /// One distinct name for each variable, where the user gave any.
    pub names: Option<Vec<String>>,
    /// The range of each variable that is a whole number, not a single bit.
    pub integers: BTreeMap<usize, Range>,
    pub derived: Vec<Derived>,
    pub sense: Sense,
    pub objectives: Vec<Function>,
    /// By index, for the objectives that have a name.
    pub objective_names: BTreeMap<usize, String>,
    /// An empty list is kept only beside a single objective.
    pub constraints: Option<Vec<Constraint>>,
    /// The penalty of the constraints that have none of their own.
    pub penalty: Option<f64>,
}

/// A variable that needs no qubit: it is `function + worst × the worst objective`.
#[derive(Clone, Debug, PartialEq)]
pub struct Derived {
    pub name: String,
    pub function: Function,
    pub worst: f64,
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

impl Model {
    pub fn minmax(domain: Domain, variables: usize, objectives: Vec<Function>) -> Self {
        Self {
            domain,
            variables,
            names: None,
            integers: BTreeMap::new(),
            derived: Vec::new(),
            sense: Sense::Min,
            objectives,
            objective_names: BTreeMap::new(),
            constraints: None,
            penalty: None,
        }
    }

    pub fn range(&self, variable: usize) -> Range {
        self.integers.get(&variable).copied().unwrap_or(Range::BIT)
    }

    pub fn set_range(&mut self, variable: usize, range: Range) {
        if range == Range::BIT {
            self.integers.remove(&variable)
        } else {
            self.integers.insert(variable, range)
        };
    }

    /// Several objectives with no constraint are a plain `minmax`.
    pub fn drop_empty_constraints(&mut self) {
        if self.objectives.len() > 1 && self.constraints().is_empty() {
            (self.constraints, self.penalty) = (None, None);
        }
    }

    pub fn objective_name(&self, index: usize) -> String {
        self.objective_names.get(&index).cloned().unwrap_or_else(|| format!("objective {index}"))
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

    /// Unlike [`Self::functions`], this includes those of the derived variables.
    pub fn functions_mut(&mut self) -> impl Iterator<Item = &mut Function> {
        let constraints = self.constraints.iter_mut().flatten().map(|constraint| &mut constraint.function);
        self.objectives
            .iter_mut()
            .chain(constraints)
            .chain(self.derived.iter_mut().map(|derived| &mut derived.function))
    }

    /// The names of the variables, numbered where the user gave none.
    pub fn display_names(&self) -> Vec<String> {
        let letter = if self.domain == Domain::Spin { 's' } else { 'x' };
        self.names.clone().unwrap_or_else(|| (0..self.variables).map(|k| format!("{letter}{k}")).collect())
    }
}

impl Constraint {
    pub fn display_name(&self, index: usize) -> String {
        self.name.clone().unwrap_or_else(|| format!("constraint {index}"))
    }

    /// The feasibility tolerance, which covers the rounding of a search that adds up all of the constraint's numbers.
    pub fn allowance(&self) -> f64 {
        let allowance = TIE * (self.function.size() + self.bound.abs());
        if self.is_whole() && self.bound_rounding() == 0.0 { allowance.min(0.5) } else { allowance }
    }

    pub fn is_whole(&self) -> bool {
        self.function.is_whole() && (self.function.constant - self.bound).fract() == 0.0
    }

    /// The violation at a state, or `None` if the constraint holds.
    pub fn excess(&self, domain: Domain, bits: &Bits) -> Option<Score> {
        let surplus = Score::of(self.function.terms_at(domain, bits).chain([-self.bound]));
        self.relation.excess_signs().iter().map(|&sign| surplus.times(sign)).find(|excess| excess.is_positive())
    }

    pub fn is_broken(&self, domain: Domain, bits: &Bits) -> bool {
        self.excess(domain, bits).is_some()
    }
}
