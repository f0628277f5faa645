//! Visits the states that a goal cannot rule out, fixing one variable at a time from the top.

mod parts;
mod polynomial;
mod quadratic;

use crate::base::Monitor;
use crate::base::math::largest;
use crate::formulate::{Ising, Objectives};

/// The depth at which progress is reported.
const REPORTED_BITS: usize = 8;

/// Lower bounds that hold on every state of a branch.
#[derive(Clone, Copy)]
pub struct LowerBounds<'a> {
    pub each: &'a [f64],
    /// Usually far above the mean of `each`, because the functions are low in different places.
    pub mean: f64,
    /// The lowest index in the branch.
    pub first: u32,
}

impl LowerBounds<'_> {
    /// The lower branch goes first, so that the goal soon has a good state to compare with.
    #[inline]
    fn priority(self) -> f64 {
        self.mean + largest(self.each)
    }
}

pub trait Visitor {
    /// Whether the branch may hold a state that matters.
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool;
    /// Gets every state that is in no refused branch, and must pass over those that do not matter.
    fn visit(&mut self, values: &[f64], mean: f64, index: u32);
}

pub struct BranchAndBound(Kind);

enum Kind {
    Quadratic(quadratic::BranchAndBound),
    Polynomial(polynomial::BranchAndBound),
    Parts(Box<parts::BranchAndBound>),
}

impl BranchAndBound {
    /// Leaves out states that repeat one of lower index by symmetry.
    pub fn of(objectives: &Objectives) -> Self {
        match objectives.loads() {
            Some(loads) => Self(Kind::Parts(Box::new(parts::BranchAndBound::new(loads)))),
            None => Self::pinning(objectives.all(), repeating(objectives)),
        }
    }

    /// The same states, with the mean as the only function.
    pub fn of_the_mean(objectives: &Objectives) -> Self {
        Self::pinning(&[objectives.mean()], repeating(objectives))
    }

    pub fn over(functions: &[Ising]) -> Self {
        Self::pinning(functions, unused(functions))
    }

    pub fn over_all_states(functions: &[Ising]) -> Self {
        Self::pinning(functions, 0)
    }

    /// The `pinned` variables stay at bit 0, because their other bit only repeats values.
    fn pinning(functions: &[Ising], pinned: u32) -> Self {
        Self(match functions.iter().all(|h| h.higher.is_empty()) {
            true => Kind::Quadratic(quadratic::BranchAndBound::new(functions, pinned)),
            false => Kind::Polynomial(polynomial::BranchAndBound::new(functions, pinned)),
        })
    }

    pub fn run(&self, visitor: &mut impl Visitor, monitor: Monitor) {
        match &self.0 {
            Kind::Quadratic(search) => search.run(visitor, monitor),
            Kind::Polynomial(search) => search.run(visitor, monitor),
            Kind::Parts(search) => search.run(visitor, monitor),
        }
    }
}

fn repeating(objectives: &Objectives) -> u32 {
    unused(objectives.all()) | u32::from(objectives.is_mirrored()) << (objectives.variables() - 1)
}

fn unused(functions: &[Ising]) -> u32 {
    let used = |h: &Ising| {
        let fields = h.linear.iter().enumerate().filter(|(_, weight)| **weight != 0.0).map(|(k, _)| 1 << k);
        let couplings = h.couplings.iter().map(|pair| 1 << pair.low | 1 << pair.high);
        let higher = h.higher.iter().flat_map(|product| product.factors.each()).map(|k| 1 << k);
        fields.chain(couplings).chain(higher).fold(0_u32, |used, bits| used | bits)
    };
    !functions.iter().map(used).fold(0, |used, bits| used | bits)
}
