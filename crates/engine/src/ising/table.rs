//! An objective's value at every state, a block of consecutive states at a time. The first `BLOCK_BITS` variables are
//! "low", and vary within a block. The others are "high", and number the blocks.

use super::Ising;
use crate::base::math::hadamard;
use std::array::from_fn;
use wide::bytemuck::{cast, cast_slice_mut};
use wide::f64x2;

/// Few enough low bits for a block of several objectives to stay in the first-level cache.
pub const BLOCK_BITS: usize = 10;
/// With fewer variables than bits, the values of a block repeat.
pub const BLOCK_LENGTH: usize = 1 << BLOCK_BITS;
/// A block is a square with rows of this length.
const ROW: usize = 1 << (BLOCK_BITS / 2);

/// The values of sixteen consecutive states: half a row.
pub type SimdValues = [f64x2; ROW / 4];
pub const GROUPS: usize = 2 * ROW;

/// The linear coefficient of each low variable, and then one for the tied variable.
type Fields = [f64x2; BLOCK_BITS / 2 + 1];

pub struct Table<'a> {
    objective: &'a Ising,
    /// The variable whose spin is the product of those before it.
    tied: Option<usize>,
    /// The energy of the couplings among the low variables and the tied one, at each low state. With a tied
    /// variable there are two parts: for blocks of even parity, and of odd parity.
    low_parts: Vec<[SimdValues; GROUPS]>,
    matrix: Vec<f64>,
    fields: Fields,
    /// What each high variable adds to `fields` when its spin is up.
    high_couplings: Vec<Fields>,
    /// With terms of degree 3 or more, each block has its own low part. These are the masks and weights of its terms.
    low_terms: Vec<(usize, f64)>,
}

/// A state's value is a term for its row, one for its column, and the low part.
pub struct Block<'a> {
    by_row: [f64; ROW],
    /// The column's values for the rows of even parity, and for those of odd parity.
    by_column: [[SimdValues; 2]; 2],
    low_part: &'a [SimdValues; GROUPS],
}

impl Block<'_> {
    /// Gives a group's values a pair at a time, so that few are in registers at once.
    #[inline(always)]
    pub fn group(&self, index: usize) -> impl Fn(usize) -> f64x2 {
        self.group_with(index, self)
    }

    /// As [`Self::group`], with the low part of `twin`, whose couplings are equal. Two blocks then share one read.
    #[inline(always)]
    pub fn group_with(&self, index: usize, twin: &Self) -> impl Fn(usize) -> f64x2 {
        let (row, parts) = (index / 2, &twin.low_part[index]);
        let (row_term, by_column) = (self.by_row[row], &self.by_column[row.count_ones() as usize % 2][index % 2]);
        move |pair| by_column[pair] + row_term + parts[pair]
    }

    #[inline]
    pub fn value(&self, offset: usize) -> f64 {
        self.group(offset / (ROW / 2))(offset % (ROW / 2) / 2).as_array()[offset % 2]
    }
}

impl<'a> Table<'a> {
    pub fn new(objective: &'a Ising) -> Self {
        Self::with_tie(objective, None)
    }

    /// Holds only the states in which the spin of `tied`, a high variable, is the product of those before it. Only
    /// a quadratic objective can have such a variable.
    pub fn with_tie(objective: &'a Ising, tied: Option<usize>) -> Self {
        let (n, matrix) = (objective.variables(), objective.coupling_matrix());
        let pick = |row: &[f64]| -> Fields {
            let field = |k: usize| if k < BLOCK_BITS { row.get(k) } else { tied.map(|tied| &row[tied]) };
            from_fn(|pair| f64x2::from_array(from_fn(|lane| field(2 * pair + lane).map_or(0.0, |&field| field))))
        };
        let (fields, high_couplings) = (pick(&objective.linear), matrix.chunks(n).skip(BLOCK_BITS).map(pick).collect());
        let mut low_terms = Vec::new();
        if !objective.higher.is_empty() {
            let masks = objective.terms().map(|term| (term.factors.each().map(|k| 1 << k).sum::<usize>(), term.weight));
            low_terms.extend(
                masks.filter(|&(mask, _)| mask.count_ones() > 2 || (mask.count_ones() == 2 && mask < BLOCK_LENGTH)),
            );
        }
        Self { objective, tied, low_parts: low_parts(&matrix, n, tied), matrix, fields, high_couplings, low_terms }
    }

    #[inline(never)]
    fn tabulate_low_terms(&mut self, number: usize) {
        let values: &mut [f64] = cast_slice_mut(&mut self.low_parts[0]);
        values.fill(0.0);
        for &(mask, weight) in &self.low_terms {
            values[mask % BLOCK_LENGTH] += weight * parity(mask >> BLOCK_BITS & number);
        }
        hadamard(values);
    }

    /// `h + shift` on the states of block number `number`.
    #[inline(never)]
    pub fn block(&mut self, number: usize, shift: f64) -> Block<'_> {
        if !self.low_terms.is_empty() {
            self.tabulate_low_terms(number);
        }
        let n = self.objective.variables();
        let mut spins = [0.0; 32];
        let (mut base, mut fields) = (self.objective.constant + shift, self.fields);
        for (k, couplings) in (BLOCK_BITS..n).zip(&self.high_couplings).filter(|high| Some(high.0) != self.tied) {
            let spin = parity(number >> (k - BLOCK_BITS) & 1);
            let before = self.matrix[k * n..][BLOCK_BITS..k].iter().zip(&spins);
            base += spin * before.fold(self.objective.linear[k], |field, (coupling, spin)| field + coupling * spin);
            fields = from_fn(|pair| fields[pair] + couplings[pair] * spin);
            spins[k - BLOCK_BITS] = spin;
        }
        let [a, b, c, d, e, f, g, h, i, j, tied_field, _] = cast(fields);
        let (by_row, by_column) = (five_fields(base, [f, g, h, i, j]), five_fields(0.0, [a, b, c, d, e]));
        let tied_field = f64x2::from_array([tied_field, -tied_field]) * parity(number);
        let with_tie = |field: f64x2| -> [f64x2; ROW / 2] {
            from_fn(|pair| if parity(pair) > 0.0 { by_column[pair] + field } else { by_column[pair] - field })
        };
        Block {
            by_row: cast(by_row),
            by_column: cast([with_tie(tied_field), with_tie(-tied_field)]),
            low_part: &self.low_parts[number.count_ones() as usize & (self.low_parts.len() - 1)],
        }
    }
}

/// The product of the spins of a state.
#[inline(always)]
fn parity(state: usize) -> f64 {
    1.0 - f64::from(2 * (state.count_ones() % 2))
}

/// `base + Σ field_k·s_k` at every state of five variables.
#[inline(always)]
fn five_fields(base: f64, [first, others @ ..]: [f64; 5]) -> [f64x2; ROW / 2] {
    let mut pairs = [f64x2::from_array([base + first, base - first]); ROW / 2];
    for (k, field) in others.into_iter().enumerate() {
        for up in 0..1 << k {
            (pairs[up], pairs[up + (1 << k)]) = (pairs[up] + field, pairs[up] - field);
        }
    }
    pairs
}

fn low_parts(matrix: &[f64], n: usize, tied: Option<usize>) -> Vec<[SimdValues; GROUPS]> {
    let mut energies = vec![0.0; BLOCK_LENGTH << usize::from(tied.is_some())];
    for top in 1..BLOCK_BITS {
        add_variable(&mut energies, if top < n { &matrix[top * n..][..top] } else { &[0.0; BLOCK_BITS][..top] });
    }
    if let Some(tied) = tied {
        add_variable(&mut energies, &matrix[tied * n..][..BLOCK_BITS]);
        let (even, odd) = energies.split_at_mut(BLOCK_LENGTH);
        for (state, (up, down)) in even.iter_mut().zip(odd).enumerate() {
            (*up, *down) = if parity(state) > 0.0 { (*up, *down) } else { (*down, *up) };
        }
    }
    energies.as_chunks::<BLOCK_LENGTH>().0.iter().map(|&part| cast(part)).collect()
}

/// Doubles a table of coupling energies by one more variable, given its couplings to the others.
pub fn add_variable(energies: &mut [f64], couplings: &[f64]) {
    let (up, down) = energies[..2 << couplings.len()].split_at_mut(1 << couplings.len());
    down[0] = 0.0;
    for (k, coupling) in couplings.iter().enumerate() {
        let (aligned, opposed) = down[..2 << k].split_at_mut(1 << k);
        aligned.iter_mut().zip(opposed).for_each(|(a, b)| (*a, *b) = (*a + coupling, *a - coupling));
    }
    up.iter_mut().zip(down).for_each(|(up, down)| (*up, *down) = (*up + *down, *up - *down));
}
/// The largest of some functions at each of the states.
pub fn largest_values(functions: &[Ising], variables: usize) -> Vec<f64> {
    let mut values = vec![f64::NEG_INFINITY; 1 << variables];
    for mut table in functions.iter().map(Table::new) {
        for (number, tops) in values.chunks_mut(BLOCK_LENGTH).enumerate() {
            let block = table.block(number, 0.0);
            tops.iter_mut().enumerate().for_each(|(place, top)| *top = top.max(block.value(place)));
        }
    }
    values
}
