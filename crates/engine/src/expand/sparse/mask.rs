//! Sets of qubits as small keys, whose order among sets of one weight is the mask order.

use crate::expand::terms::{Masks, unpacked};
use std::hash::{Hash, Hasher};

pub trait Mask: Copy + Ord + Hash + Default {
    /// Adds the qubit, or removes it if it is there.
    fn toggled(self, qubit: u16) -> Self;
    fn contains(self, qubit: u16) -> bool;
    /// One more than the highest qubit.
    fn end(self) -> u16;
    /// The qubits in ascending order.
    fn rising(self) -> impl Iterator<Item = u16>;

    /// Adds a qubit that is above all of its `weight` others.
    #[inline]
    fn with_highest(self, qubit: u16, _weight: usize) -> Self {
        self.toggled(qubit)
    }

    fn stored(keys: Vec<Self>, weight: usize) -> Masks {
        let mut qubits = Vec::with_capacity(keys.len() * weight);
        keys.into_iter().for_each(|key| qubits.extend(key.rising()));
        Masks::Listed(qubits)
    }
}

/// Each qubit plus one, in a field of `BITS` bits, with the lowest first. The top bit of a field stays free, so that one
/// subtraction compares them all. A term list keeps these words as they are.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PackedMask<const BITS: u32>(u64);

impl<const BITS: u32> PackedMask<BITS> {
    pub const QUBITS: usize = (1 << (BITS - 1)) - 1;
    pub const WEIGHT: usize = 64 / BITS as usize;
    const FIELD: u64 = (1 << BITS) - 1;
    const ONES: u64 = u64::MAX / Self::FIELD;
    const GUARDS: u64 = Self::ONES << (BITS - 1);

    /// The guard bits (top bits) of the fields that hold at least `entry`.
    #[inline]
    fn at_least(self, entry: u64) -> u64 {
        ((self.0 | Self::GUARDS) - entry * Self::ONES) & Self::GUARDS
    }

    /// The bit offset of the field that holds `entry`, or at which it would be inserted.
    #[inline]
    fn field_offset(self, entry: u64) -> u32 {
        (self.at_least(1) ^ self.at_least(entry)).count_ones() * BITS
    }
}

impl<const BITS: u32> Mask for PackedMask<BITS> {
    #[inline]
    fn toggled(self, qubit: u16) -> Self {
        let entry = u64::from(qubit) + 1;
        let offset = self.field_offset(entry);
        let (lower, upper) = (self.0 & ((1 << offset) - 1), self.0 >> offset);
        let upper = if upper & Self::FIELD == entry { upper >> BITS } else { upper << BITS | entry };
        Self(lower | upper << offset)
    }

    #[inline]
    fn contains(self, qubit: u16) -> bool {
        Self(self.0 ^ ((u64::from(qubit) + 1) * Self::ONES)).at_least(1) != Self::GUARDS
    }

    #[inline]
    fn end(self) -> u16 {
        (self.0 >> ((self.0 | 1).ilog2() / BITS * BITS)) as u16
    }

    #[inline]
    fn rising(self) -> impl Iterator<Item = u16> {
        unpacked(self.0, BITS)
    }

    #[inline]
    fn with_highest(self, qubit: u16, weight: usize) -> Self {
        Self(self.0 | (u64::from(qubit) + 1) << (weight as u32 * BITS))
    }

    fn stored(keys: Vec<Self>, _weight: usize) -> Masks {
        Masks::PackedMask(keys.into_iter().map(|key| key.0).collect(), BITS)
    }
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

/// A set of at most `WEIGHT` qubits of any index: each plus one, in descending order, padded with zeros.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SortedQubits<const WEIGHT: usize>([u16; WEIGHT]);

impl<const WEIGHT: usize> Default for SortedQubits<WEIGHT> {
    fn default() -> Self {
        Self([0; WEIGHT])
    }
}

impl<const WEIGHT: usize> Hash for SortedQubits<WEIGHT> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        for four in self.0.chunks(4) {
            state.write_u64(four.iter().fold(0, |word, &entry| word << 16 | u64::from(entry)));
        }
    }
}

impl<const WEIGHT: usize> Mask for SortedQubits<WEIGHT> {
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
    use crate::problem::random::Random;
    use std::collections::BTreeSet;

    fn assert_is_a_set<K: Mask>(qubits: usize, weight: usize) {
        let (mut random, mut mask, mut plain) = (Random::new(1, 0), K::default(), BTreeSet::new());
        for _ in 0..4000 {
            let is_removal = plain.len() == weight || (!plain.is_empty() && random.below(3) == 0);
            let qubit = if is_removal {
                *plain.iter().nth(random.below(plain.len())).unwrap()
            } else {
                random.below(qubits) as u16
            };
            assert_eq!(mask.contains(qubit), plain.contains(&qubit));
            assert!(qubit < mask.end() || mask.with_highest(qubit, plain.len()) == mask.toggled(qubit));
            mask = mask.toggled(qubit);
            if !plain.remove(&qubit) {
                plain.insert(qubit);
            }
            assert!(mask.rising().eq(plain.iter().copied()));
            assert_eq!(mask.end(), plain.last().map_or(0, |top| top + 1));
        }
    }

    #[test]
    fn every_kind_of_mask_holds_the_same_sets() {
        assert_is_a_set::<PackedMask<8>>(PackedMask::<8>::QUBITS, 8);
        assert_is_a_set::<PackedMask<16>>(2048, 4);
        assert_is_a_set::<Bitset>(Bitset::QUBITS, 40);
        assert_is_a_set::<SortedQubits<8>>(2048, 8);
    }
}
