//! Which end of a bit string is qubit 0: the source decides, and where it does not, the user is asked.

use super::Session;
use super::statistics::{Fit, Statistics};
use crate::base::{Alternative, Named, Result, error};
use crate::problem::{BitOrder, Bits, Convention, Samples, Scorer};

/// So many states are scored in both bit orders.
const COMPARED_STATES: usize = 2000;

impl Session {
    /// Gives back samples that were read in the order of their `convention`, unless the other order is as plausible and
    /// would give another score.
    pub fn in_order(&self, samples: Samples, convention: Convention) -> Result<Samples> {
        let reason = match convention {
            Convention::Usual(_) if self.better_reversed(&samples)?.is_some() => {
                "these samples fit the problem far better in another bit order than such a file usually has"
            }
            Convention::Unknown if !self.score_alike_when_reversed(&samples) => {
                "these samples do not say where qubit 0 stands, and that changes their score"
            }
            _ => return Ok(samples),
        };
        let alternative = |order: BitOrder| Alternative {
            preview: self.statistics(&samples, order != convention.order()).fit(&self.problem).to_string(),
            ..Alternative::new("bit-order", order.name(), order.title())
        };
        Err(error!("{reason}").offering([BitOrder::First, BitOrder::Last].map(alternative)))
    }

    /// In the order that was taken and in the other, if that fits far better. It must beat guessing too, since a circuit
    /// with poor angles does worse than that, and then any shuffling of its bits is an improvement.
    pub(super) fn better_reversed(&self, samples: &Samples) -> Result<Option<[Fit; 2]>> {
        let [taken, other] = [false, true].map(|is_reversed| self.statistics(samples, is_reversed));
        let is_better = other.is_far_better_than(&taken)
            && other.is_far_better_than(&self.statistics(&self.guesses(COMPARED_STATES)?, false));
        Ok(is_better.then(|| [taken, other].map(|statistics| statistics.fit(&self.problem))))
    }

    fn statistics(&self, samples: &Samples, is_reversed: bool) -> Statistics {
        let rows = samples.iter().len();
        let spread = (0..rows).step_by(rows.div_ceil(COMPARED_STATES)).map(|row| samples.get(row));
        Statistics::of(
            &self.problem,
            spread.map(|(bits, count)| (if is_reversed { reversed(bits) } else { bits }, count)),
        )
    }

    fn score_alike_when_reversed(&self, samples: &Samples) -> bool {
        let scorer = Scorer::new(&self.problem);
        samples.iter().all(|(bits, _)| {
            let (mut both, mut broken) = ([bits.clone(), reversed(bits)], [Vec::new(), Vec::new()]);
            both.iter_mut().for_each(|bits| bits.0.truncate(self.problem.variables()));
            let scores = scorer.scores(&both, |state, index| broken[state].push(index));
            broken[0] == broken[1] && scores[0].zip(scores[1]).is_none_or(|(a, b)| !a.beats(b) && !b.beats(a))
        })
    }
}

fn reversed(mut bits: Bits) -> Bits {
    bits.0.reverse();
    bits
}
