//! Adds up products by mask, in one table for each top qubit: a single table would outgrow the cache.

use super::mask::Mask;
use hashbrown::HashMap;

pub struct Sums<K> {
    by_end: Vec<HashMap<K, f64>>,
    /// The masks seen so far.
    pub count: usize,
}

impl<K: Mask> Sums<K> {
    pub fn new(qubits: usize) -> Self {
        Self { by_end: vec![HashMap::new(); qubits + 1], count: 0 }
    }

    #[inline(always)]
    pub fn add(&mut self, mask: K, value: f64) {
        *self.by_end[usize::from(mask.end())].entry(mask).or_insert_with(|| {
            self.count += 1;
            0.0
        }) += value;
    }

    /// The sums that are not zero, in the order of their masks.
    pub fn into_runs(self) -> impl Iterator<Item = Vec<(K, f64)>> {
        self.by_end.into_iter().filter(|table| !table.is_empty()).map(|table| {
            let mut run = Vec::with_capacity(table.len());
            run.extend(table.into_iter().filter(|term| term.1 != 0.0));
            run.sort_unstable_by_key(|term| term.0);
            run
        })
    }
}
