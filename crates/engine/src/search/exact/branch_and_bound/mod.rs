//! Visits the states that a visitor cannot rule out by their lower bounds, fixing one variable at a time from the last.

mod parts;
mod polynomial;
mod quadratic;

use crate::base::Monitor;
use crate::base::math::largest;
use crate::ising::{Ising, Objectives};
use crate::problem::Function;

/// The depth at which progress is reported.
const REPORTED_BITS: usize = 8;
/// What a node costs besides its functions.
const STEPS_PER_NODE: usize = 6;
/// The budget is looked at after this many steps.
const BATCH_STEPS: usize = 1 << 14;

/// Why an exact search gave no answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stopped {
    TooLarge,
    OutOfBudget,
}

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
    /// The lower branch goes first, so that a good incumbent is found early.
    #[inline]
    fn priority(self) -> f64 {
        self.mean + largest(self.each)
    }
}

pub trait Visitor {
    /// Whether the branch may hold a state that matters.
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool;
    /// Gets every state outside the pruned branches, also those that do not matter.
    fn visit(&mut self, values: &[f64], mean: f64, index: u32);
}

pub struct BranchAndBound {
    tree: Tree,
    /// The work of bounding all functions in one node.
    node_steps: usize,
}

enum Tree {
    Quadratic(quadratic::QuadraticTree),
    Polynomial(polynomial::PolynomialTree),
    PartCount(Box<parts::PartsTree>),
}

impl BranchAndBound {
    /// Leaves out states that repeat one of lower index by symmetry.
    pub fn of(objectives: &Objectives) -> Self {
        Self::of_keeping(objectives, 0)
    }

    /// As [`of`](Self::of), but both bits of each variable in the mask `kept` are tried even if no objective has it.
    pub fn of_keeping(objectives: &Objectives, kept: u32) -> Self {
        match objectives.loads() {
            Some(loads) => Self {
                tree: Tree::PartCount(Box::new(parts::PartsTree::new(loads))),
                node_steps: STEPS_PER_NODE + 8 * objectives.count(),
            },
            None => Self::pinning(objectives.all(), symmetric_variables(objectives, kept)),
        }
    }

    /// A search over the same states, with the objectives' mean as its only function.
    pub fn of_the_mean(objectives: &Objectives) -> Self {
        Self::pinning(&[objectives.mean()], symmetric_variables(objectives, 0))
    }

    pub fn over(functions: &[Ising]) -> Self {
        Self::over_keeping(functions, 0)
    }

    /// Both bits of each variable in the mask `kept` are tried even if no function has it.
    pub fn over_keeping(functions: &[Ising], kept: u32) -> Self {
        Self::pinning(functions, unused_variables(functions) & !kept)
    }

    /// Over `base`, and then each function of spins and its negative, which bounds that function from both sides.
    pub fn with_both_signs<'a>(base: &Ising, functions: impl Iterator<Item = &'a Function>, kept: u32) -> Self {
        let signed = functions
            .flat_map(|function| [1.0, -1.0].map(|sign| Ising::of(&function.affine(0.0, sign), base.variables())));
        Self::over_keeping(&[base.clone()].into_iter().chain(signed).collect::<Vec<_>>(), kept)
    }

    /// The `pinned` variables stay at bit 0, because their other bit only repeats values.
    fn pinning(functions: &[Ising], pinned: u32) -> Self {
        let longer_terms: usize = functions.iter().map(|h| h.higher.len()).sum();
        let tree = match longer_terms {
            0 => Tree::Quadratic(quadratic::QuadraticTree::new(functions, pinned)),
            _ => Tree::Polynomial(polynomial::PolynomialTree::new(functions, pinned)),
        };
        // Deep in the tree few terms of a polynomial are left, but each function costs more than a quadratic.
        Self { tree, node_steps: STEPS_PER_NODE + functions.len() * if longer_terms == 0 { 1 } else { 4 } }
    }

    pub fn run(&self, visitor: &mut impl Visitor, monitor: Monitor) -> Result<(), Stopped> {
        let mut metered =
            Metered { visitor, monitor, node_steps: self.node_steps, steps: 0, has_stopped: monitor.must_stop() };
        self.traverse(&mut metered, monitor);
        monitor.spend(metered.steps);
        if monitor.must_stop() { Err(Stopped::OutOfBudget) } else { Ok(()) }
    }

    /// Runs whatever the budget is. Only cancelling ends it early.
    pub fn complete(&self, visitor: &mut impl Visitor, monitor: Monitor) {
        _ = self.run(visitor, monitor.unlimited());
    }

    /// Neither counts its steps nor stops, which a study of many small instances would feel.
    pub fn traverse(&self, visitor: &mut impl Visitor, monitor: Monitor) {
        match &self.tree {
            Tree::Quadratic(tree) => tree.run(visitor, monitor),
            Tree::Polynomial(tree) => tree.run(visitor, monitor),
            Tree::PartCount(tree) => tree.run(visitor, monitor),
        }
    }
}

/// Prunes every branch once the budget is spent.
struct Metered<'a, V> {
    visitor: &'a mut V,
    monitor: Monitor<'a>,
    node_steps: usize,
    /// The steps of work that the monitor has not been told of yet.
    steps: usize,
    has_stopped: bool,
}

impl<V: Visitor> Visitor for Metered<'_, V> {
    #[inline]
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        self.steps += self.node_steps;
        if self.steps > BATCH_STEPS {
            self.monitor.spend(std::mem::take(&mut self.steps));
            self.has_stopped = self.monitor.must_stop();
        }
        !self.has_stopped && self.visitor.explores(lower_bounds)
    }

    #[inline]
    fn visit(&mut self, values: &[f64], mean: f64, index: u32) {
        self.steps += self.node_steps;
        self.visitor.visit(values, mean, index);
    }
}

fn symmetric_variables(objectives: &Objectives, kept: u32) -> u32 {
    unused_variables(objectives.all()) & !kept | u32::from(objectives.is_mirrored()) << (objectives.variables() - 1)
}

fn unused_variables(functions: &[Ising]) -> u32 {
    let used = |h: &Ising| {
        let fields = h.linear.iter().enumerate().filter(|(_, weight)| **weight != 0.0).map(|(k, _)| 1 << k);
        let couplings = h.couplings.iter().map(|pair| 1 << pair.low | 1 << pair.high);
        let higher = h.higher.iter().flat_map(|product| product.factors.each()).map(|k| 1 << k);
        fields.chain(couplings).chain(higher).fold(0_u32, |used, bits| used | bits)
    };
    !functions.iter().map(used).fold(0, |used, bits| used | bits)
}
