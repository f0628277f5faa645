//! Quadratics at any one state, from a small table for each two stretches of its bits.

use super::Ising;
use crate::base::math::add_scaled;

const BITS: usize = 4;
const PATTERNS: usize = 1 << BITS;

pub struct Lookup {
    count: usize,
    stretches: usize,
    /// At `[two stretches][the pattern of the higher][that of the lower][function]`.
    tables: Vec<f64>,
}

impl Lookup {
    pub fn new(functions: &[Ising]) -> Self {
        let (count, stretches) = (functions.len(), functions[0].variables().div_ceil(BITS).max(2));
        let size = PATTERNS * PATTERNS * count;
        let mut tables = vec![0.0; stretches * (stretches - 1) / 2 * size];
        // Each term goes to its mask in a table that has both its ends, and the constant to that of none.
        for (m, h) in functions.iter().enumerate() {
            tables[m] = h.constant;
            for term in h.terms() {
                let [low, high] =
                    [term.factors[0], term.factors[term.factors.len() - 1]].map(|k| usize::from(k) / BITS);
                let (low, high) = if low < high { (low, high) } else { (0, high.max(1)) };
                let mask: usize =
                    term.factors.each().map(|k| 1 << (k % BITS + if k / BITS == high { BITS } else { 0 })).sum();
                tables[(high * (high - 1) / 2 + low) * size + mask * count + m] = term.weight;
            }
        }
        for stride in (0..2 * BITS).map(|bit| count << bit) {
            for group in tables.chunks_exact_mut(2 * stride) {
                let (up, down) = group.split_at_mut(stride);
                up.iter_mut().zip(down).for_each(|(up, down)| (*up, *down) = (*up + *down, *up - *down));
            }
        }
        Self { count, stretches, tables }
    }

    #[inline]
    pub fn values(&self, index: u32, values: &mut [f64]) {
        let (pattern, mut table) = (|stretch: usize| (index as usize >> (stretch * BITS)) % PATTERNS, 0);
        values.fill(0.0);
        for high in 1..self.stretches {
            for low in 0..high {
                add_scaled(
                    values,
                    1.0,
                    &self.tables[((table * PATTERNS + pattern(high)) * PATTERNS + pattern(low)) * self.count..],
                );
                table += 1;
            }
        }
    }
}
