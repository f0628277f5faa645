//! An objective's value at every state, a block of consecutive states at a time.

use super::Quadratic;

/// Few enough low bits for a block of several objectives to stay in the first-level cache.
const BLOCK_BITS: usize = 10;
/// A full block is a square with rows of this length.
const ROW: usize = 1 << (BLOCK_BITS / 2);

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
        self.combine(block, shift, values, |_, value| value);
    }

    /// Replaces each slot by `merge(slot, h + shift)`, so that the values need no pass of their own.
    #[inline(never)]
    pub fn combine(&self, block: usize, shift: f64, slots: &mut [f64], merge: impl Fn(f64, f64) -> f64) {
        let (mut by_row, mut by_column) = ([0.0; ROW], [0.0; ROW]);
        self.split_fields(block, shift, &mut by_row, &mut by_column);
        let ((rows, short), (parts, short_part)) = (slots.as_chunks_mut::<ROW>(), self.low_part.as_chunks::<ROW>());
        for ((row, parts), own) in rows.iter_mut().zip(parts).zip(by_row) {
            for column in 0..ROW {
                row[column] = merge(row[column], own + by_column[column] + parts[column]);
            }
        }
        for ((slot, part), across) in short.iter_mut().zip(short_part).zip(by_column) {
            *slot = merge(*slot, by_row[0] + across + part);
        }
    }

    /// Fills a full block with `merge` of the values of this objective and of its mirror image, whose
    /// couplings are the same.
    #[inline(never)]
    pub fn fill_with_image(
        &self,
        image: &Self,
        block: usize,
        shift: f64,
        slots: &mut [f64],
        merge: impl Fn(f64, f64) -> f64,
    ) {
        let [mut by_row, mut by_column, mut image_by_row, mut image_by_column] = [[0.0; ROW]; 4];
        self.split_fields(block, shift, &mut by_row, &mut by_column);
        image.split_fields(block, shift, &mut image_by_row, &mut image_by_column);
        let rows = slots.as_chunks_mut::<ROW>().0.iter_mut().zip(self.low_part.as_chunks::<ROW>().0);
        for (((row, parts), own), mirrored) in rows.zip(by_row).zip(image_by_row) {
            for column in 0..ROW {
                row[column] =
                    merge(own + by_column[column] + parts[column], mirrored + image_by_column[column] + parts[column]);
            }
        }
    }

    /// All but the couplings among the low variables is a term for a state's row plus one for its column.
    #[inline(never)]
    fn split_fields(&self, block: usize, shift: f64, by_row: &mut [f64], by_column: &mut [f64]) {
        let (n, low) = (self.objective.variables(), self.low_bits);
        let spin = |k: usize| if block >> (k - low) & 1 == 1 { -1.0 } else { 1.0 };
        let mut fields = [0.0; 32];
        fields[..n].copy_from_slice(&self.objective.linear);
        let mut base = self.objective.constant + shift;
        for k in (low..n).rev() {
            base += spin(k) * fields[k];
            crate::base::math::add_scaled(&mut fields[..k], spin(k), &self.matrix[k * n..]);
        }
        let (across, down) = fields[..low].split_at(low.min(BLOCK_BITS / 2));
        field_energies(0.0, across, by_column);
        field_energies(base, down, by_row);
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
