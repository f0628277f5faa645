//! Which states are enough to tell all terms apart, and where each term lies in their transform.

use crate::base::Result;
use crate::expand::ranking::SubsetRanking;
use crate::expand::{Terms, counts};
use crate::ising::Objectives;
use crate::ising::table::{BLOCK_BITS, BLOCK_LENGTH};

#[derive(Clone, Copy)]
pub struct StateSubset {
    variables: usize,
    pub heaviest: usize,
    even_only: bool,
    /// The last spin is fixed at +1. Under the mirror symmetry the other states repeat these, and a term of
    /// even weight is determined by its other qubits.
    last_fixed: bool,
    /// The last spin that is not fixed is the product of those before it. A term then shares its index in the
    /// transform with its complement, which has too many qubits to occur.
    tied: bool,
}

impl StateSubset {
    pub fn of_all_states(objectives: &Objectives, p: u32) -> Self {
        let (variables, heaviest) = (objectives.variables(), counts::heaviest(objectives, p));
        Self { variables, heaviest, even_only: objectives.is_mirrored(), last_fixed: false, tied: false }
    }

    pub fn smallest(objectives: &Objectives, p: u32) -> Self {
        let whole = Self::of_all_states(objectives, p);
        let halved = Self { last_fixed: whole.even_only && whole.variables > BLOCK_BITS, ..whole };
        Self { tied: objectives.is_quadratic() && halved.bits() > BLOCK_BITS.max(2 * whole.heaviest), ..halved }
    }

    pub fn tied_variable(self) -> Option<usize> {
        self.tied.then(|| self.bits())
    }

    /// The number of spins that take both values.
    pub fn bits(self) -> usize {
        self.variables - usize::from(self.last_fixed) - usize::from(self.tied)
    }
}

/// Picks the terms that can occur out of a sample's transform, whose blocks may come in any order.
pub struct TermCollector {
    subset: StateSubset,
    ranking: SubsetRanking,
    /// The offsets within a block, grouped by their number of set bits.
    offsets: Vec<Vec<u16>>,
    /// The coefficients of each weight, indexed by rank.
    arrays: Vec<Vec<f64>>,
}

impl TermCollector {
    pub fn new(subset: StateSubset) -> Result<Self> {
        let (n, length) = (subset.variables, BLOCK_LENGTH.min(1 << subset.bits()));
        let ranking = SubsetRanking::new(n, subset.heaviest);
        let mut offsets = vec![Vec::new(); length.ilog2() as usize + 1];
        (0..length as u16).for_each(|offset| offsets[offset.count_ones() as usize].push(offset));
        Ok(Self { arrays: ranking.zeroed(n, subset.heaviest, subset.even_only)?, subset, ranking, offsets })
    }

    /// Takes the blocks that lie `stride` apart from `start` on.
    pub fn take(&mut self, spectrum: &[f64], start: usize, stride: usize) {
        let blocks = spectrum.as_chunks().0;
        (start..spectrum.len()).step_by(stride).for_each(|start| self.take_block(&blocks[start / BLOCK_LENGTH], start));
    }

    #[inline(never)]
    fn take_block(&mut self, block: &[f64; BLOCK_LENGTH], start: usize) {
        let StateSubset { variables, last_fixed, tied, .. } = self.subset;
        for complement in [0, (2 << self.subset.bits()) - 1].into_iter().take(1 + usize::from(tied)) {
            for last in [0, 1 << (variables - 1)].into_iter().take(1 + usize::from(last_fixed)) {
                let high = (start ^ complement) & !(block.len() - 1) | last;
                let lightest = high.count_ones() as usize;
                let by_weight = self.arrays.iter_mut().skip(lightest).zip(&self.offsets).enumerate();
                for (low_weight, (array, offsets)) in by_weight.filter(|(_, (array, _))| !array.is_empty()) {
                    let segment = &mut array[self.ranking.first_with(high, low_weight)..][..offsets.len()];
                    gather(segment, offsets, |offset| block[(usize::from(offset) ^ complement) % block.len()]);
                }
            }
        }
    }

    pub fn finish(self) -> Terms {
        Terms::dense(self.subset.variables, self.arrays)
    }
}

#[inline(always)]
fn gather(segment: &mut [f64], offsets: &[u16], value: impl Fn(u16) -> f64) {
    let ((groups, rest), (offset_groups, last_offsets)) = (segment.as_chunks_mut::<4>(), offsets.as_chunks::<4>());
    groups.iter_mut().zip(offset_groups).for_each(|(group, offsets)| *group = offsets.map(&value));
    rest.iter_mut().zip(last_offsets).for_each(|(slot, &offset)| *slot = value(offset));
}
