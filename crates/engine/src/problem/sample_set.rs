//! States that a sampler or a device has returned, packed so that millions fit.

use super::Bits;
use crate::base::text::grouped;
use crate::base::{Named, Result, limits, refuse};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

/// Where qubit 0 stands in a bit string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum BitOrder {
    /// Qubit 0 stands first, as in this crate, PennyLane and Cirq.
    First,
    /// Qubit 0 stands last, as in Qiskit.
    Last,
}

impl Named for BitOrder {
    const WHAT: &str = "bit order";
}

impl BitOrder {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::First => "qubit 0 first, as PennyLane and Cirq have it",
            Self::Last => "qubit 0 last, as Qiskit has it",
        }
    }

    #[must_use]
    pub(crate) fn reversed(self) -> Self {
        if self == Self::First { Self::Last } else { Self::First }
    }
}

/// What the source of some bit strings says about their order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Convention {
    Known(BitOrder),
    /// Most sources of this kind have that order, but not all.
    Usual(BitOrder),
    Unknown,
}

impl Convention {
    /// The order in which to read the strings first.
    pub fn order(self) -> BitOrder {
        if let Self::Known(order) | Self::Usual(order) = self { order } else { BitOrder::First }
    }
}

/// Distinct states of some qubits, each with how often it was measured.
#[derive(Clone, Debug, PartialEq)]
pub struct Samples {
    qubits: usize,
    /// The states one after the other, with qubit k in bit `k % 64` of word `k / 64`.
    words: Vec<u64>,
    counts: Vec<u32>,
    shots: u64,
    /// How they were read; `None` where each qubit had a label, or there was no file.
    pub(crate) order: Option<BitOrder>,
    are_probabilities: bool,
}

impl Samples {
    /// The problem's qubits come first, and then any slacks.
    pub fn qubits(&self) -> usize {
        self.qubits
    }

    /// The sum of the counts.
    pub fn shots(&self) -> u64 {
        self.shots
    }

    /// Whether the file gave probabilities. The counts are then in proportion to those, and say nothing of the shots.
    pub fn are_probabilities(&self) -> bool {
        self.are_probabilities
    }

    /// Each state with its count.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Bits, u32)> {
        (0..self.counts.len()).map(|row| self.get(row))
    }

    /// The columns `bits,count` with qubit 0 first, as `moqa sample` prints them.
    pub fn to_csv(&self) -> String {
        self.iter().fold("bits,count\n".into(), |text, (bits, count)| text + &format!("{bits},{count}\n"))
    }

    pub(crate) fn counts(&self) -> &[u32] {
        &self.counts
    }

    pub(crate) fn get(&self, row: usize) -> (Bits, u32) {
        let words = self.row(row);
        (Bits((0..self.qubits).map(|k| words[k / 64] >> (k % 64) & 1 == 1).collect()), self.counts[row])
    }

    fn row(&self, row: usize) -> &[u64] {
        let length = self.qubits.div_ceil(64);
        &self.words[row * length..][..length]
    }

    /// For states of the same length, of which there is at least one.
    #[doc(hidden)]
    pub fn of(states: impl IntoIterator<Item = Bits>) -> Result<Self> {
        let mut builder = SamplesBuilder::default();
        states.into_iter().try_for_each(|bits| builder.push(&bits.0, 1))?;
        builder.finish(None, false)
    }
}

/// The first state sets the number of qubits.
#[derive(Default)]
pub struct SamplesBuilder(Option<Samples>);

impl SamplesBuilder {
    pub fn push(&mut self, bits: &[bool], count: u32) -> Result<()> {
        let empty = || Samples {
            qubits: bits.len(),
            words: Vec::new(),
            counts: Vec::new(),
            shots: 0,
            order: None,
            are_probabilities: false,
        };
        let samples = self.0.get_or_insert_with(empty);
        if bits.len() != samples.qubits {
            refuse!(
                "this state has {} bits, and the first has {}; give all the same length, with their leading zeros",
                grouped(bits.len() as f64),
                grouped(samples.qubits as f64)
            );
        }
        samples.shots += u64::from(count);
        limits::check_shots(samples.shots as f64)?;
        if count > 0 {
            limits::check_listed_states(samples.counts.len() + 1, bits.len())?;
            let word = |chunk: &[bool]| chunk.iter().rev().fold(0, |word, &bit| word << 1 | u64::from(bit));
            samples.words.extend(bits.chunks(64).map(word));
            samples.counts.push(count);
        }
        Ok(())
    }

    /// Adds up the counts of equal states.
    pub fn finish(self, order: Option<BitOrder>, are_probabilities: bool) -> Result<Samples> {
        let Some(listed) = self.0.filter(|samples| samples.shots > 0) else {
            refuse!("there are no samples; give at least one bit string with a count above 0")
        };
        let mut rows: Vec<u32> = (0..listed.counts.len() as u32).collect();
        rows.sort_unstable_by_key(|&row| listed.row(row as usize));
        let (mut words, mut counts) = (Vec::new(), Vec::new());
        for same in rows.chunk_by(|&a, &b| listed.row(a as usize) == listed.row(b as usize)) {
            words.extend_from_slice(listed.row(same[0] as usize));
            counts.push(same.iter().map(|&row| listed.counts[row as usize]).sum());
        }
        Ok(Samples { words, counts, order, are_probabilities, ..listed })
    }
}
