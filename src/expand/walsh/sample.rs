//! Which states are enough to tell all terms apart, and where each term lies in their transform.

use crate::base::Result;
use crate::expand::ranking::Ranking;
use crate::expand::{Terms, counts};
use crate::formulate::Objectives;
use crate::formulate::table::{BLOCK_BITS, BLOCK_LENGTH};

#[derive(Clone, Copy)]
pub struct Sample {
    variables: usize,
    pub heaviest: usize,
    even_only: bool,
    /// The last spin is held up. Under the mirror symmetry the other states repeat these, and a term of
    /// even weight is known by its other qubits.
    held: bool,
    /// The last spin that is not held is the product of those before it. A term then shares its place
    /// with its complement, which is too heavy to occur.
    tied: bool,
}

impl Sample {
    pub fn of_all_states(objectives: &Objectives, p: u32) -> Self {
        let (variables, heaviest) = (objectives.variables(), counts::heaviest(objectives, p));
        Self { variables, heaviest, even_only: objectives.is_mirrored(), held: false, tied: false }
    }

    pub fn smallest(objectives: &Objectives, p: u32) -> Self {
        let whole = Self::of_all_states(objectives, p);
        let halved = Self { held: whole.even_only && whole.variables > BLOCK_BITS, ..whole };
        Self { tied: objectives.is_quadratic() && halved.bits() > BLOCK_BITS.max(2 * whole.heaviest), ..halved }
    }

    pub fn tied_variable(self) -> Option<usize> {
        self.tied.then(|| self.bits())
    }

    /// The number of spins that take both values.
    pub fn bits(self) -> usize {
        self.variables - usize::from(self.held) - usize::from(self.tied)
    }
}

/// Picks the terms that can occur out of a sample's transform, whose blocks may come in any order.
pub struct Gathering {
    sample: Sample,
    ranking: Ranking,
    /// The places of a block, by their number of set bits.
    places: Vec<Vec<u16>>,
    arrays: Vec<Vec<f64>>,
}

impl Gathering {
    pub fn new(sample: Sample) -> Result<Self> {
        let (n, length) = (sample.variables, BLOCK_LENGTH.min(1 << sample.bits()));
        let ranking = Ranking::new(n, sample.heaviest);
        let mut places = vec![Vec::new(); length.ilog2() as usize + 1];
        (0..length as u16).for_each(|place| places[place.count_ones() as usize].push(place));
        Ok(Self { arrays: ranking.zeroed(n, sample.heaviest, sample.even_only)?, sample, ranking, places })
    }

    /// Takes the blocks that lie `stride` apart from `start` on.
    pub fn take(&mut self, spectrum: &[f64], start: usize, stride: usize) {
        let blocks = spectrum.as_chunks().0;
        (start..spectrum.len()).step_by(stride).for_each(|start| self.take_block(&blocks[start / BLOCK_LENGTH], start));
    }

    #[inline(never)]
    fn take_block(&mut self, block: &[f64; BLOCK_LENGTH], start: usize) {
        let Sample { variables, held, tied, .. } = self.sample;
        for complement in [0, (2 << self.sample.bits()) - 1].into_iter().take(1 + usize::from(tied)) {
            for last in [0, 1 << (variables - 1)].into_iter().take(1 + usize::from(held)) {
                let high = (start ^ complement) & !(block.len() - 1) | last;
                let lightest = high.count_ones() as usize;
                let by_weight = self.arrays.iter_mut().skip(lightest).zip(&self.places).enumerate();
                for (low_weight, (array, places)) in by_weight.filter(|(_, (array, _))| !array.is_empty()) {
                    let segment = &mut array[self.ranking.first_with(high, low_weight)..][..places.len()];
                    pick(segment, places, |place| block[(usize::from(place) ^ complement) % block.len()]);
                }
            }
        }
    }

    pub fn finish(self) -> Terms {
        Terms::dense(self.sample.variables, self.arrays)
    }
}

#[inline(always)]
fn pick(segment: &mut [f64], places: &[u16], value: impl Fn(u16) -> f64) {
    let ((groups, rest), (place_groups, last_places)) = (segment.as_chunks_mut::<4>(), places.as_chunks::<4>());
    groups.iter_mut().zip(place_groups).for_each(|(group, places)| *group = places.map(&value));
    rest.iter_mut().zip(last_places).for_each(|(slot, &place)| *slot = value(place));
}
