//! Sets of qubits as small keys, whose order among sets of one weight is the mask order.

use std::hash::{Hash, Hasher};

pub trait Mask: Copy + Ord + Hash + Default {
    /// Adds the qubit, or removes it if it is there.
    fn toggled(self, qubit: u16) -> Self;
    fn contains(self, qubit: u16) -> bool;
    /// One more than the highest qubit.
    fn end(self) -> u16;
    fn rising(self) -> impl Iterator<Item = u16>;
}

/// Any set of the first 128 qubits. Two words, because a `u128` would pad each entry of a list.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bitset {
    high: u64,
    low: u64,
}

impl Bitset {
    pub const QUBITS: usize = 128;
}

impl Mask for Bitset {
    #[inline]
    fn toggled(self, qubit: u16) -> Self {
        let bit = 1 << (qubit % 64);
        if qubit < 64 { Self { low: self.low ^ bit, ..self } } else { Self { high: self.high ^ bit, ..self } }
    }

    #[inline]
    fn contains(self, qubit: u16) -> bool {
        (if qubit < 64 { self.low } else { self.high }) >> (qubit % 64) & 1 == 1
    }

    fn end(self) -> u16 {
        (if self.high == 0 { 64 - self.low.leading_zeros() } else { 128 - self.high.leading_zeros() }) as u16
    }

    #[inline]
    fn rising(self) -> impl Iterator<Item = u16> {
        let bits = |mut word: u64, offset: u16| {
            std::iter::from_fn(move || {
                let lowest = (word != 0).then(|| offset + word.trailing_zeros() as u16);
                word &= word.wrapping_sub(1);
                lowest
            })
        };
        bits(self.low, 0).chain(bits(self.high, 64))
    }
}

/// At most `WEIGHT` of any qubits: each plus one, in falling order, padded with zeros.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Few<const WEIGHT: usize>([u16; WEIGHT]);

impl<const WEIGHT: usize> Default for Few<WEIGHT> {
    fn default() -> Self {
        Self([0; WEIGHT])
    }
}

impl<const WEIGHT: usize> Hash for Few<WEIGHT> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        for four in self.0.chunks(4) {
            state.write_u64(four.iter().fold(0, |word, &entry| word << 16 | u64::from(entry)));
        }
    }
}

impl<const WEIGHT: usize> Mask for Few<WEIGHT> {
    #[inline]
    fn toggled(self, qubit: u16) -> Self {
        let (entry, old) = (qubit + 1, self.0);
        Self(if self.contains(qubit) {
            std::array::from_fn(|k| if old[k] > entry { old[k] } else { old.get(k + 1).copied().unwrap_or(0) })
        } else {
            std::array::from_fn(|k| old[k].max(if k == 0 { entry } else { entry.min(old[k - 1]) }))
        })
    }

    #[inline]
    fn contains(self, qubit: u16) -> bool {
        self.0.iter().any(|&entry| entry == qubit + 1)
    }

    fn end(self) -> u16 {
        self.0[0]
    }

    #[inline]
    fn rising(self) -> impl Iterator<Item = u16> {
        self.0.into_iter().rev().filter_map(|entry| entry.checked_sub(1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_mask_holds_the_same_sets() {
        let mut draws = crate::problem::random::Draws::new(1, 0);
        let (mut wide, mut few, mut plain) =
            (Bitset::default(), Few::<8>::default(), std::collections::BTreeSet::new());
        for _ in 0..2000 {
            let qubit =
                if plain.len() == 8 { *plain.iter().nth(draws.below(8)).unwrap() } else { draws.below(128) as u16 };
            (wide, few) = (wide.toggled(qubit), few.toggled(qubit));
            if !plain.remove(&qubit) {
                plain.insert(qubit);
            }
            assert!(wide.rising().eq(plain.iter().copied()) && few.rising().eq(plain.iter().copied()));
            assert_eq!([wide.end(), few.end()], [plain.last().map_or(0, |top| top + 1); 2]);
        }
    }
}
