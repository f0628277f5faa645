//! Adds one objective's terms to those of the objectives before it.

use super::mask::Mask;
use std::ops::Range;

/// So many terms are spelled out at a time, and stay in the cache until they are merged.
const BATCH: usize = 512;

/// The terms of one weight, in the problem's own numbering of the qubits.
#[derive(Clone, Default)]
pub struct Listed {
    pub qubits: Vec<u16>,
    pub coefficients: Vec<f64>,
}

impl Listed {
    fn append(&mut self, other: &Self, terms: Range<usize>, weight: usize) {
        self.qubits.extend_from_slice(&other.qubits[terms.start * weight..terms.end * weight]);
        self.coefficients.extend_from_slice(&other.coefficients[terms]);
    }
}

/// Merges rising terms into an existing list of the same weight.
pub struct Merger {
    old: Listed,
    taken: usize,
    new: Listed,
    merged: Listed,
    weight: usize,
}

impl Merger {
    pub fn new(old: Listed, weight: usize) -> Self {
        let merged = Listed {
            qubits: Vec::with_capacity(old.qubits.len()),
            coefficients: Vec::with_capacity(old.coefficients.len()),
        };
        Self { old, taken: 0, new: Listed::default(), merged, weight }
    }

    /// `own` gives the problem's number for each qubit of the masks.
    pub fn add<K: Mask>(&mut self, run: &[(K, f64)], own: &[u16]) {
        for batch in run.chunks(BATCH) {
            self.spell_out(batch, own);
            self.merge_new();
        }
    }

    #[inline(never)]
    fn spell_out<K: Mask>(&mut self, batch: &[(K, f64)], own: &[u16]) {
        self.new.coefficients.clear();
        self.new.coefficients.extend(batch.iter().map(|term| term.1));
        self.new.qubits.resize(batch.len() * self.weight, 0);
        for (slots, (mask, _)) in self.new.qubits.chunks_exact_mut(self.weight.max(1)).zip(batch) {
            mask.rising().enumerate().for_each(|(place, qubit)| slots[place] = own[usize::from(qubit)]);
        }
    }

    /// Copies whole stretches, because in WebAssembly a copy costs far more to start than to continue.
    #[inline(never)]
    fn merge_new(&mut self) {
        let Self { old, taken, new, merged, weight } = self;
        let (weight, mut copied) = (*weight, 0);
        for index in 0..new.coefficients.len() {
            let qubits = &new.qubits[index * weight..][..weight];
            let order = |at: usize| {
                let is_left = at < old.coefficients.len();
                is_left.then(|| old.qubits[at * weight..][..weight].iter().rev().cmp(qubits.iter().rev()))
            };
            let (first, mut next) = (*taken, order(*taken));
            while next.is_some_and(|order| order.is_lt()) {
                *taken += 1;
                next = order(*taken);
            }
            if *taken > first {
                merged.append(new, copied..index, weight);
                merged.append(old, first..*taken, weight);
                copied = index;
            }
            if next.is_some_and(|order| order.is_eq()) {
                new.coefficients[index] += old.coefficients[*taken];
                *taken += 1;
            }
        }
        merged.append(new, copied..new.coefficients.len(), weight);
    }

    pub fn finish(mut self) -> Listed {
        self.merged.append(&self.old, self.taken..self.old.coefficients.len(), self.weight);
        self.merged
    }
}
