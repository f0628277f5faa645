//! Branches over functions of any degree. Fixing a spin adds each term that holds it to the same term without it, and
//! what is left is at least its constant less the sizes of its other coefficients.

use super::{LowerBounds, REPORTED_BITS, Visitor};
use crate::base::Monitor;
use crate::ising::Ising;

/// A node is a zero, and then the coefficients of each function and of their mean, each by rising mask.
pub struct PolynomialTree {
    pinned: u32,
    start: Vec<f64>,
    /// At `top`: how the children arise when that variable is fixed.
    steps: Vec<Branching>,
}

#[derive(Default)]
struct Branching {
    /// For each coefficient of a child, the places in its parent of the term without the variable and with it.
    sources: Vec<[u32; 2]>,
    /// Where each function ends among them.
    ends: Vec<usize>,
}

impl PolynomialTree {
    pub fn new(functions: &[Ising], pinned: u32) -> Self {
        let mean = Ising::weighted_sum(functions.iter().map(|h| (h, 1.0 / functions.len() as f64)));
        let (mut start, mut patterns) = (vec![0.0], Vec::<Vec<u32>>::new());
        for h in functions.iter().chain([&mean]) {
            let terms = h.terms().map(|term| (term.factors.each().map(|k| 1 << k).sum(), term.weight));
            let mut terms: Vec<(u32, f64)> = terms.chain([(0, h.constant)]).collect();
            terms.sort_by_key(|term| term.0);
            start.extend(terms.iter().map(|term| term.1));
            patterns.push(terms.iter().map(|term| term.0).collect());
        }
        let mut steps: Vec<Branching> =
            (0..mean.variables()).rev().map(|top| Branching::fixing(top, &mut patterns)).collect();
        steps.reverse();
        Self { pinned, start, steps }
    }

    pub fn run(&self, visitor: &mut dyn Visitor, monitor: Monitor) {
        let scratch = self.steps.iter().map(|step| 2 * (1 + step.sources.len() + step.ends.len())).sum();
        self.branch(self.steps.len() - 1, 0, &self.start, &mut vec![0.0; scratch], visitor, monitor);
    }

    fn branch(
        &self,
        top: usize,
        index: u32,
        node: &[f64],
        scratch: &mut [f64],
        visitor: &mut dyn Visitor,
        monitor: Monitor,
    ) {
        let step = &self.steps[top];
        let (children, scratch) = scratch.split_at_mut(2 * (1 + step.sources.len()));
        let (bounds, scratch) = scratch.split_at_mut(2 * step.ends.len());
        let ((up, down), (up_bounds, down_bounds)) =
            (children.split_at_mut(1 + step.sources.len()), bounds.split_at_mut(step.ends.len()));
        for ((up, down), sources) in up[1..].iter_mut().zip(&mut down[1..]).zip(&step.sources) {
            let [without, with] = sources.map(|place| node[place as usize]);
            (*up, *down) = (without + with, without - with);
        }
        let mut sides = [
            (step.lower_bounds(up, up_bounds, index), &*up),
            (step.lower_bounds(down, down_bounds, index | 1 << top), &*down),
        ];
        let count = if self.pinned >> top & 1 == 1 { 1 } else { 2 };
        if top > 0 && count == 2 && sides[1].0.priority() < sides[0].0.priority() {
            sides.swap(0, 1);
        }
        for (side, &(lower_bounds, child)) in sides[..count].iter().enumerate() {
            if top == 0 {
                visitor.visit(lower_bounds.each, lower_bounds.mean, lower_bounds.first);
            } else if visitor.explores(lower_bounds) {
                self.branch(top - 1, lower_bounds.first, child, scratch, visitor, monitor.step(side, count));
            }
        }
        if top > REPORTED_BITS && self.steps.len() - top <= REPORTED_BITS {
            monitor.report(1.0);
        }
    }
}

impl Branching {
    /// Turns each function's masks into those of its children.
    fn fixing(top: usize, patterns: &mut [Vec<u32>]) -> Self {
        let (mut step, mut first) = (Self::default(), 1);
        for masks in patterns {
            let mut rests: Vec<u32> = masks.iter().map(|mask| mask & !(1 << top)).collect();
            rests.sort();
            rests.dedup();
            let place = |mask: u32| masks.binary_search(&mask).map_or(0, |place| (first + place) as u32);
            step.sources.extend(rests.iter().map(|&rest| [place(rest), place(rest | 1 << top)]));
            step.ends.push(step.sources.len());
            first += masks.len();
            *masks = rests;
        }
        step
    }

    fn lower_bounds<'a>(&self, child: &[f64], bounds: &'a mut [f64], first: u32) -> LowerBounds<'a> {
        let mut start = 0;
        for (bound, &end) in bounds.iter_mut().zip(&self.ends) {
            *bound =
                child[start + 2..=end].iter().fold(child[start + 1], |lower_bound, weight| lower_bound - weight.abs());
            start = end;
        }
        let (each, mean) = bounds.split_at(bounds.len() - 1);
        LowerBounds { each, mean: mean[0], first }
    }
}
