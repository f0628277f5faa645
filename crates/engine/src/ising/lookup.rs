//! Evaluates quadratics at a single state. Its bits are cut into nibbles, and each pair of nibbles has a small table.

use super::Ising;
use crate::base::math::hadamard;
use wide::bytemuck::cast_slice;
use wide::f64x4;

const BITS: usize = 4;
const PATTERNS: usize = 1 << BITS;
const LANES: usize = 4;

/// The values of four functions, at `[higher nibble × 16 + lower nibble]`.
type Table = [f64x4; PATTERNS * PATTERNS];

pub struct LookupTables {
    count: usize,
    /// Each group of four functions has a table for each pair of nibbles.
    tables: Vec<Vec<Table>>,
    sums: Vec<f64x4>,
}

impl LookupTables {
    pub fn new(functions: &[Ising]) -> Self {
        let nibbles = functions[0].variables().div_ceil(BITS).max(2);
        let tables: Vec<_> = functions.chunks(LANES).map(|batch| tabulate(batch, nibbles)).collect();
        Self { count: functions.len(), sums: vec![f64x4::ZERO; tables.len()], tables }
    }

    #[inline]
    pub fn values(&mut self, index: u32) -> &[f64] {
        let pattern = |nibble: usize| (index as usize >> (nibble * BITS)) % PATTERNS;
        for (result, tables) in self.sums.iter_mut().zip(&self.tables) {
            let (mut sum, mut high, mut low) = (f64x4::ZERO, 1, 0);
            for table in tables {
                sum += table[pattern(high) * PATTERNS + pattern(low)];
                (high, low) = if low + 1 < high { (high, low + 1) } else { (high + 1, 0) };
            }
            *result = sum;
        }
        &cast_slice(&self.sums)[..self.count]
    }
}

fn tabulate(functions: &[Ising], nibbles: usize) -> Vec<Table> {
    let mut tables = vec![[f64x4::ZERO; PATTERNS * PATTERNS]; nibbles * (nibbles - 1) / 2];
    // Each coefficient goes to its mask in a table that covers its variables. The transform turns them into values.
    for (lane, h) in functions.iter().enumerate() {
        tables[0][0].as_mut_array()[lane] = h.constant;
        for term in h.terms() {
            let [low, high] = [term.factors[0], term.factors[term.factors.len() - 1]].map(|k| usize::from(k) / BITS);
            let (low, high) = if low < high { (low, high) } else { (0, high.max(1)) };
            let mask: usize =
                term.factors.each().map(|k| 1 << (k % BITS + if k / BITS == high { BITS } else { 0 })).sum();
            tables[high * (high - 1) / 2 + low][mask].as_mut_array()[lane] = term.weight;
        }
    }
    tables.iter_mut().for_each(|table| hadamard(table));
    tables
}
