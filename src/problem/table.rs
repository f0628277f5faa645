//! An objective's value at every state, a block of consecutive states at a time.

use super::Quadratic;

/// Few enough low bits for a block of several objectives to stay in the first-level cache.
const BLOCK_BITS: usize = 10;

pub struct Table<'a> {
    objective: &'a Quadratic,
    low_bits: usize,
    /// The couplings among the low variables, at each of their states.
    low_part: Vec<f64>,
    matrix: Vec<f64>,
}

impl<'a> Table<'a> {
    /// The length of the blocks that tile the first `2^bits` states.
    pub fn block_length(bits: usize) -> usize {
        1 << bits.min(BLOCK_BITS)
    }

    pub fn new(objective: &'a Quadratic, block_length: usize) -> Self {
        let low_bits = block_length.ilog2() as usize;
        let matrix = objective.coupling_matrix();
        Self { objective, low_bits, low_part: coupling_energies(&matrix, objective.variables(), low_bits), matrix }
    }

    /// Writes `h + shift` for the states of block number `block`.
    pub fn fill(&self, block: usize, shift: f64, values: &mut [f64]) {
        let (n, low) = (self.objective.variables(), self.low_bits);
        let spin = |k: usize| if block >> (k - low) & 1 == 1 { -1.0 } else { 1.0 };
        let mut fields = [0.0; 32];
        fields[..n].copy_from_slice(&self.objective.linear);
        let mut base = self.objective.constant + shift;
        for k in (low..n).rev() {
            base += spin(k) * fields[k];
            crate::base::math::add_scaled(&mut fields[..k], spin(k), &self.matrix[k * n..]);
        }
        field_energies(base, &fields[..low], values);
        for (value, part) in values.iter_mut().zip(&self.low_part) {
            *value += part;
        }
    }
}

/// `base + Σ field_k·s_k` at every state of the fields' variables.
#[inline]
fn field_energies(base: f64, fields: &[f64], values: &mut [f64]) {
    values[0] = base;
    for (k, field) in fields.iter().enumerate() {
        let (up, down) = values[..2 << k].split_at_mut(1 << k);
        for (up, down) in up.iter_mut().zip(down) {
            (*up, *down) = (*up + field, *up - field);
        }
    }
}

/// The energy of the couplings among the first `bits` of `n` variables, at each of their states.
fn coupling_energies(matrix: &[f64], n: usize, bits: usize) -> Vec<f64> {
    let mut energies = vec![0.0; 1 << bits];
    (1..bits).for_each(|top| add_variable(&mut energies, &matrix[top * n..][..top]));
    energies
}

/// Doubles a table of coupling energies by one more variable, given its couplings to the others.
pub fn add_variable(energies: &mut [f64], couplings: &[f64]) {
    let (up, down) = energies[..2 << couplings.len()].split_at_mut(1 << couplings.len());
    field_energies(0.0, couplings, down);
    for (up, down) in up.iter_mut().zip(down) {
        (*up, *down) = (*up + *down, *up - *down);
    }
}
