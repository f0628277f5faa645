//! What samples are measured against: as many uniform guesses, and both after the same repair.

use super::Session;
use super::tally::{Level, Tally};
use crate::base::{Monitor, Result, limits};
use crate::problem::random::Random;
use crate::problem::{Bits, Samples};
use crate::search::Repairer;
use serde::{Deserialize, Serialize};

/// Samples beat guessing from this many standard errors, which uniform shots reach in fewer than one of 30,000 files.
const STANDARD_ERRORS: f64 = 4.0;
/// Repairing goes on while it has read fewer terms than this, and for at least so many shots.
const REPAIR_WORK: usize = 50_000_000;
const FEWEST_REPAIRS: usize = 8;

/// Some shots in three numbers. Values are in the problem's own units and sense.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Summary {
    /// How many it rests on.
    pub shots: u64,
    /// The share that meets all constraints.
    pub feasible_share: f64,
    /// The mean value of the feasible shots.
    pub mean: Option<f64>,
    /// The best value of the feasible shots.
    pub best: Option<f64>,
}

/// Seeded uniform shots, as many as there are samples, up to 10,000.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Guessing {
    /// The guesses as they were drawn.
    pub raw: Summary,
    /// The share of the guesses that are optima, where the optimum is known.
    pub optimum_share: Option<f64>,
    /// The guesses after the same repair as the samples get.
    pub repaired: Summary,
}

impl Session {
    /// As many as the samples, or the usual number where those are probabilities.
    pub(crate) fn guesses_beside(&self, samples: &Samples) -> Result<Samples> {
        let most = limits::GUESSES.min(limits::GUESSED_BITS / self.problem.variables() as u64);
        self.guesses(if samples.are_probabilities() { most } else { samples.shots().min(most) } as usize)
    }

    pub(super) fn summary(&self, tally: &Tally) -> Summary {
        let in_own_sense = |value: f64| self.problem.sense().sign() * value + 0.0;
        Summary {
            shots: tally.shots,
            feasible_share: tally.feasible as f64 / tally.shots as f64,
            mean: (tally.feasible > 0).then(|| in_own_sense(tally.total / tally.feasible as f64)),
            best: tally.best.as_ref().map(|best| in_own_sense(best.0.value)),
        }
    }

    /// The samples and the guesses, each with its tally. Where repairing all would take too long, both have the same number
    /// of shots repaired, which are drawn at random.
    pub(super) fn repaired(&self, both: [(&Samples, &Tally); 2], monitor: Monitor) -> Result<[Summary; 2]> {
        let Some(model) = self.problem.model().filter(|model| !model.constraints().is_empty()) else {
            return Ok(both.map(|(_, tally)| self.summary(tally)));
        };
        let (mut repairer, mut repaired) = (Repairer::new(model), [Vec::new(), Vec::new()]);
        let count = both[1].0.shots() as usize;
        let rows = both.map(|(samples, _)| shuffled_rows(samples, count));
        for (shot, pair) in rows[0].iter().zip(&rows[1]).enumerate() {
            if shot >= FEWEST_REPAIRS && repairer.work > REPAIR_WORK {
                break;
            }
            monitor.check_cancelled()?;
            for (((samples, _), &row), repaired) in both.iter().zip(<[_; 2]>::from(pair)).zip(&mut repaired) {
                let mut bits = Bits(samples.get(row).0.0[..model.variables].to_vec());
                repairer.repair(&mut bits);
                repaired.push(bits);
            }
        }
        let summary = |states: Vec<Bits>, raw: &Tally| {
            let mut tally = self.tally(&Samples::of(states)?, None, monitor.silent())?;
            // A feasible shot needs no repair, so the best one counts although it was not drawn.
            tally.best =
                [tally.best, raw.best.clone()].into_iter().flatten().reduce(|a, b| if b.0.beats(a.0) { b } else { a });
            Ok(self.summary(&tally))
        };
        let [of_samples, of_guesses] = repaired;
        Ok([summary(of_samples, both[0].1)?, summary(of_guesses, both[1].1)?])
    }
}

/// The rows of `count` shots that are evenly spread over all, in a seeded order.
fn shuffled_rows(samples: &Samples, count: usize) -> Vec<usize> {
    let (mut rows, mut passed, mut random) = (Vec::new(), 0, Random::new(1, 2));
    for (row, shots) in samples.counts().iter().enumerate() {
        passed += u64::from(*shots);
        rows.resize((passed * count as u64 / samples.shots()) as usize, row);
    }
    (1..rows.len()).for_each(|place| rows.swap(place, random.below(place + 1)));
    rows
}

/// The one-sided test of Mann and Whitney. Ties would lower its variance, so leaving them out of that is cautious.
pub(super) fn ranks_higher(samples: &Tally, guesses: &Tally) -> bool {
    let mut rivals = guesses.levels.clone();
    rivals.sort_by(|a, b| a.0.order(b.0));
    let mut at_or_past = vec![0; rivals.len() + 1];
    (0..rivals.len()).rev().for_each(|place| at_or_past[place] = at_or_past[place + 1] + u64::from(rivals[place].1));
    let wins = |&(level, count): &(Level, u32)| {
        let [tied, worse] = [
            rivals.partition_point(|rival| rival.0.order(level).is_lt()),
            rivals.partition_point(|rival| rival.0.order(level).is_le()),
        ];
        f64::from(count) * (at_or_past[tied] + at_or_past[worse]) as f64 / 2.0
    };
    let (ours, theirs) = (samples.shots as f64, guesses.shots as f64);
    let share = samples.levels.iter().map(wins).sum::<f64>() / (ours * theirs);
    share - 0.5 > STANDARD_ERRORS * ((ours + theirs + 1.0) / (12.0 * ours * theirs)).sqrt()
}
