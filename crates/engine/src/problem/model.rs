//! Objectives and constraints over named or numbered variables.

use super::{Bits, Derivation, Domain, Function, Range, Score, TIE};
use crate::base::Named;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use strum::{IntoStaticStr, VariantArray};

/// The tolerance of CPLEX, Gurobi and SCIP.
pub(super) const FEASIBILITY_TOLERANCE: f64 = 1e-6;

/// Polynomials of named or numbered variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub domain: Domain,
    /// Whether bit 1 is spin +1, as in dimod. The engine's bit 1 is −1, so [`super::Problem::in_bits`] negates such spins.
    pub is_dimod_spin: bool,
    pub variables: usize,
    /// One distinct name for each variable, where the user gave any.
    pub names: Option<Vec<String>>,
    /// The range of each variable that is a whole number, not a single bit.
    pub integers: BTreeMap<usize, Range>,
    pub derived: Vec<Derived>,
    pub sense: Sense,
    pub objectives: Vec<Function>,
    /// The names of the objectives that have one, by their index.
    pub objective_names: BTreeMap<usize, String>,
    /// By index, for the objectives that do not count as they are.
    pub scalings: BTreeMap<usize, Scaling>,
    /// An empty list is kept only beside a single objective.
    pub constraints: Option<Vec<Constraint>>,
    /// The penalty of the constraints that have none of their own.
    pub penalty: Option<f64>,
    pub derivation: Derivation,
}

/// An objective counts as `weight · (h − target)`, negated if its own sense is not the model's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scaling {
    pub sense: Sense,
    pub weight: f64,
    pub target: f64,
}

/// A variable that needs no qubit: it is `function + worst × the worst objective`, plus its extreme.
#[derive(Clone, Debug, PartialEq)]
pub struct Derived {
    pub name: String,
    pub function: Function,
    pub worst: f64,
    /// The largest or the smallest of some candidates, of which there is at least one.
    pub extreme: Option<(Sense, Vec<Candidate>)>,
}

/// A function of the variables, plus a weighted sum of derived ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    pub function: Function,
    /// The weights of the first derived variables, which all come before its own.
    pub derived: Vec<f64>,
}

impl Derived {
    pub fn candidates(&self) -> &[Candidate] {
        self.extreme.as_ref().map_or(&[], |(_, candidates)| candidates)
    }

    fn functions_mut(&mut self) -> impl Iterator<Item = &mut Function> {
        let candidates = self.extreme.iter_mut().flat_map(|(_, candidates)| candidates);
        candidates.map(|candidate| &mut candidate.function).chain([&mut self.function])
    }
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

    #[must_use]
    pub fn reversed(self) -> Self {
        if self == Self::Min { Self::Max } else { Self::Min }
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
            is_dimod_spin: false,
            variables,
            names: None,
            integers: BTreeMap::new(),
            derived: Vec::new(),
            sense: Sense::Min,
            objectives,
            objective_names: BTreeMap::new(),
            scalings: BTreeMap::new(),
            constraints: None,
            penalty: None,
            derivation: Derivation::default(),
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

    pub fn scaling(&self, objective: usize) -> Scaling {
        self.scalings.get(&objective).copied().unwrap_or(Scaling { sense: self.sense, weight: 1.0, target: 0.0 })
    }

    pub fn set_scaling(&mut self, objective: usize, scaling: Scaling) {
        self.scalings.remove(&objective);
        if scaling != self.scaling(objective) {
            self.scalings.insert(objective, scaling);
        }
    }

    /// Reverses every objective, if the sense is a new one.
    pub fn set_sense(&mut self, sense: Sense) {
        if std::mem::replace(&mut self.sense, sense) != sense {
            self.scalings.values_mut().for_each(|scaling| scaling.sense = scaling.sense.reversed());
            self.derivation = Derivation::default();
        }
    }

    /// Whether all that MOQA sees are weighted distances from ideal values, which need no shift.
    pub fn has_only_distances(&self) -> bool {
        self.derivation.trade_off.is_some() && self.constraints().is_empty()
    }

    /// Multiplies each scaling into its objective.
    #[must_use]
    pub fn scaled(mut self) -> Self {
        for (m, Scaling { sense, weight, target }) in std::mem::take(&mut self.scalings) {
            let factor = sense.sign() * self.sense.sign() * weight;
            self.objectives[m] =
                if factor == 0.0 { Function::default() } else { self.objectives[m].affine(-target, factor) };
        }
        self
    }

    pub fn objective_name(&self, index: usize) -> String {
        self.objective_names.get(&index).cloned().unwrap_or_else(|| format!("objective {index}"))
    }

    pub fn constraints(&self) -> &[Constraint] {
        self.constraints.as_deref().unwrap_or_default()
    }

    /// Each constraint with each of its [signs](Relation::excess_signs): an equality is two inequalities.
    pub fn inequalities(&self) -> impl Iterator<Item = (&Constraint, f64)> {
        self.constraints().iter().flat_map(|c| c.relation.excess_signs().iter().map(move |&sign| (c, sign)))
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
        self.objectives.iter_mut().chain(constraints).chain(self.derived.iter_mut().flat_map(Derived::functions_mut))
    }

    /// The same functions of the bits, over spins that have dimod's sign or ours.
    #[must_use]
    pub fn with_dimod_spin(mut self, is_dimod_spin: bool) -> Self {
        if std::mem::replace(&mut self.is_dimod_spin, is_dimod_spin) != is_dimod_spin {
            for function in self.functions_mut() {
                let odd = function.higher.iter_mut().filter(|product| product.factors.len() % 2 == 1);
                let weights =
                    odd.map(|product| &mut product.weight).chain(function.linear.iter_mut().map(|(_, weight)| weight));
                weights.for_each(|weight| *weight = 0.0 - *weight);
            }
        }
        self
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

    /// By how much a state may miss a row with fractions and still meet it, since files hold only some of their digits.
    /// A row of small numbers gets less than a solver's tolerance, so that each of its terms still counts.
    pub fn tolerance(&self) -> f64 {
        let numbers = self.function.weights().chain([self.function.constant, self.bound]);
        let fractions: f64 = numbers.filter(|number| number.fract() != 0.0).map(f64::abs).sum();
        (FEASIBILITY_TOLERANCE * fractions.min(1.0)).min(self.finest_step() / 100.0)
    }

    /// The tolerance and the rounding together.
    pub fn allowance(&self) -> f64 {
        self.rounding().max(self.tolerance())
    }

    /// Covers the rounding of a search that adds up all of the constraint's numbers.
    pub fn rounding(&self) -> f64 {
        let allowance = TIE * (self.function.size() + self.bound.abs());
        if self.is_whole() && self.bound_rounding() == 0.0 { allowance.min(0.5) } else { allowance }
    }

    pub fn is_whole(&self) -> bool {
        self.function.is_whole() && (self.function.constant - self.bound).fract() == 0.0
    }

    /// The violation at a state, or `None` if the constraint holds.
    pub fn excess(&self, domain: Domain, bits: &Bits) -> Option<Score> {
        let surplus = Score::of(self.function.terms_at(domain, bits).chain([-self.bound]));
        self.relation.excess_signs().iter().map(|&sign| surplus.times(sign)).find(|&excess| self.is_too_much(excess))
    }

    /// Whether an excess breaks the constraint. The tolerance reads the whole row, so it comes last.
    pub fn is_too_much(&self, excess: Score) -> bool {
        excess.is_positive() && (excess.value > FEASIBILITY_TOLERANCE || excess.value > self.tolerance())
    }

    pub fn is_broken(&self, domain: Domain, bits: &Bits) -> bool {
        self.excess(domain, bits).is_some()
    }
}
