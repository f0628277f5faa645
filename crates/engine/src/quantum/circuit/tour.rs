//! The order in which a target visits the terms of its group: a travelling salesman's path, in time linear in the terms.

use super::groups::Group;
use super::walk::{Scheme, Walk};
use std::collections::VecDeque;

/// The steps that the nearest-neighbour rule may compare, for all groups of a list together.
const COMPARED_STEPS: usize = 400_000;

pub struct Tour {
    pub terms: Vec<u32>,
    /// The tour's CNOTs, including those that restore the target at its end.
    pub cnots: u64,
}

pub fn shortest(group: &Group, scheme: Scheme) -> Tour {
    let mut reflected = Builder::new(group, scheme);
    reflected.reflect(&Vec::from_iter(0..group.count()), 0);
    let (reflected, candidates) = (reflected.finish(), COMPARED_STEPS / group.all_terms.max(1));
    if candidates < 2 {
        return reflected;
    }
    let mut nearest = Builder::new(group, scheme);
    nearest.follow_nearest(reflected.terms.iter().copied().collect(), candidates);
    let nearest = nearest.finish();
    if nearest.cnots < reflected.cnots { nearest } else { reflected }
}

struct Builder<'a> {
    group: &'a Group,
    walk: Walk,
    tour: Tour,
}

impl<'a> Builder<'a> {
    fn new(group: &'a Group, scheme: Scheme) -> Self {
        let tour = Tour { terms: Vec::with_capacity(group.count() as usize), cnots: 0 };
        Self { group, walk: Walk::new(group, scheme), tour }
    }

    fn cnots_to(&mut self, term: u32) -> usize {
        self.walk.cnots_to(self.group.earlier(term))
    }

    fn push(&mut self, term: u32) {
        self.tour.cnots += self.walk.step(self.group.earlier(term)) as u64;
        self.tour.terms.push(term);
    }

    /// Orders the terms like a reflected Gray code: those that share their last qubits stay together, entered at the nearer end.
    fn reflect(&mut self, terms: &[u32], shared: usize) {
        let &[first, .., last] = terms else { return terms.iter().for_each(|&term| self.push(term)) };
        let group = self.group;
        let parts = terms.chunk_by(|&a, &b| group.earlier(a).get(shared) == group.earlier(b).get(shared));
        match self.cnots_to(last) < self.cnots_to(first) {
            true => parts.rev().for_each(|part| self.reflect(part, shared + 1)),
            false => parts.for_each(|part| self.reflect(part, shared + 1)),
        }
    }

    /// Each step goes to the nearest of the first few terms that are left.
    fn follow_nearest(&mut self, mut left: VecDeque<u32>, candidates: usize) {
        while let Some(nearest) = (0..candidates.min(left.len())).min_by_key(|&k| self.cnots_to(left[k])) {
            left.remove(nearest).into_iter().for_each(|term| self.push(term));
        }
    }

    fn finish(mut self) -> Tour {
        self.tour.cnots += self.walk.cnots_to_end() as u64;
        self.tour
    }
}
