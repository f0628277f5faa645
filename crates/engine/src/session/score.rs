//! Samples in the problem's own terms: how many are feasible, the best one, and how far that can be from the optimum.

use super::control::{Guessing, Summary, ranks_higher};
use super::tally::{Level, Tally};
use super::{Fit, Session};
use crate::base::options::Configurable;
use crate::base::text::{counted, grouped};
use crate::base::{ErrorKind, Monitor, Result, refuse};
use crate::formulations::{FormulationKind, Options, Warning};
use crate::problem::{BitOrder, Bits, Core, Samples, Score, Scorer, Sense};
use serde::{Deserialize, Serialize};
use strum::VariantArray;

/// So many states are unpacked at a time.
const BATCH: usize = 256;

/// How good some samples are. All values are in the problem's own units and sense, with no shift and no penalty.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SampleScore {
    /// The number of samples; 0 where the file gave probabilities.
    pub shots: u64,
    /// The share of them that meets all constraints.
    pub feasible_share: f64,
    /// `None` if none is feasible.
    pub best: Option<BestSample>,
    /// The mean value of the feasible ones.
    pub mean: Option<f64>,
    /// After each is moved towards feasibility by the cheapest flips.
    pub repaired: Summary,
    /// What uniform shots give.
    pub guessing: Guessing,
    /// Whether the samples as they are rank above those shots by more than chance could explain.
    pub beats_guessing: bool,
    /// For each constraint, its name and the share of the samples that break it.
    pub violations: Vec<(String, f64)>,
    /// Proven: no feasible state is better. `None` if the problem is proven infeasible.
    pub bound: Option<f64>,
    /// Where an exact search has found it. For a core it is the core's own.
    pub optimum: Option<f64>,
    /// The share of the samples that are optima, where that is known.
    pub optimum_share: Option<f64>,
    /// Where qubit 0 was taken to be; `None` where the samples had labels.
    pub bit_order: Option<BitOrder>,
    #[doc(hidden)]
    pub sense: Sense,
    #[doc(hidden)]
    pub core: Option<Core>,
    /// The qubits past the problem's own, and whether one of our formulations has just so many.
    #[doc(hidden)]
    pub slacks: Option<(usize, bool)>,
    /// In the order that was taken and in the other, if that fits far better.
    #[doc(hidden)]
    pub better_reversed: Option<[Fit; 2]>,
    #[doc(hidden)]
    pub unused: Vec<Warning>,
}

/// The best feasible sample.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BestSample {
    /// The state, with a bit for each of the problem's qubits.
    pub bits: Bits,
    /// Its objective.
    pub value: f64,
    /// Each objective's own value, or each part's load.
    pub objectives: Vec<f64>,
    /// The variables by name.
    pub values: Vec<(String, f64)>,
    /// How often it was measured; 0 where the file gave probabilities.
    pub count: u64,
}

impl SampleScore {
    /// The most by which the best sample can miss the optimum, as a share of that. It is exact where the optimum is known,
    /// and there is none where the optimum could be 0.
    pub fn gap(&self) -> Option<f64> {
        let (limit, is_optimum) = self.limit()?;
        relative_gap(self.best.as_ref()?.value, limit, is_optimum)
    }

    /// The whole problem's optimum or else its bound, and whether it is the optimum.
    #[doc(hidden)]
    pub fn limit(&self) -> Option<(f64, bool)> {
        let optimum = self.optimum.filter(|_| self.core.is_none());
        Some((optimum.or(self.bound)?, optimum.is_some()))
    }
}

/// `limit` is the optimum, or a bound on it. The share is largest if the optimum is that bound.
pub fn relative_gap(value: f64, limit: f64, is_optimum: bool) -> Option<f64> {
    let is_apart_from_zero = limit != 0.0 && (is_optimum || value * limit > 0.0);
    if value == limit { Some(0.0) } else { is_apart_from_zero.then(|| ((value - limit) / limit).abs()) }
}

impl Session {
    /// Of the options, only the budget is read: it limits the exact search for the optimum.
    pub fn score(&self, samples: &Samples, options: &Options, monitor: Monitor) -> Result<SampleScore> {
        options.check().map_err(|error| error.of_kind(ErrorKind::InvalidOption))?;
        let (slacks, sense) = (self.slacks(samples)?, self.problem.sense());
        let optimum = self.proven_optimum(options, monitor.between(0.0, 0.1))?;
        let bound = self.solver.instance.bound(monitor.between(0.1, 0.2))?;
        let (tally, guesses) =
            (self.tally(samples, optimum, monitor.between(0.2, 0.6))?, self.guesses_beside(samples)?);
        let guessed = self.tally(&guesses, optimum, monitor.between(0.6, 0.8))?;
        let [repaired, repaired_guesses] =
            self.repaired([(samples, &tally), (&guesses, &guessed)], monitor.between(0.8, 1.0))?;
        let optimum_share = optimum.map(|_| guessed.optimal as f64 / guessed.shots as f64);
        let (share, in_own_sense) =
            (|count: u64| count as f64 / samples.shots() as f64, |value: f64| sense.sign() * value + 0.0);
        let in_shots = |count: u64| if samples.are_probabilities() { 0 } else { count };
        let names = self.problem.constraints().iter().enumerate().map(|(index, row)| row.display_name(index));
        Ok(SampleScore {
            shots: in_shots(samples.shots()),
            feasible_share: share(tally.feasible),
            mean: self.summary(&tally).mean,
            repaired,
            guessing: Guessing { raw: self.summary(&guessed), optimum_share, repaired: repaired_guesses },
            beats_guessing: !samples.are_probabilities() && ranks_higher(&tally, &guessed),
            best: tally.best.map(|(score, bits, count)| BestSample {
                value: in_own_sense(score.value),
                objectives: self.stated.objective_values(&bits),
                values: self.stated.values(&bits),
                bits,
                count: in_shots(count),
            }),
            violations: names.zip(tally.broken.into_iter().map(share)).collect(),
            bound: bound.map(in_own_sense),
            optimum: optimum.map(|optimum| in_own_sense(optimum.value)),
            optimum_share: optimum.map(|_| share(tally.optimal)),
            bit_order: samples.order,
            better_reversed: if samples.order.is_some() { self.better_reversed(samples)? } else { None },
            sense,
            core: self.problem.core(),
            slacks,
            unused: Vec::new(),
        })
    }

    pub(crate) fn proven_optimum(&self, options: &Options, monitor: Monitor) -> Result<Option<Score>> {
        if self.solver.is_past_exact_search() {
            return Ok(None);
        }
        let reference = self.solver.reference(options.seconds(), monitor)?;
        Ok(reference.score().filter(|_| reference.is_proven()))
    }

    /// Qubits past the problem's own are left out. Of equally good states, the best is the most frequent.
    pub(crate) fn tally(&self, samples: &Samples, optimum: Option<Score>, monitor: Monitor) -> Result<Tally> {
        let (scorer, n) = (Scorer::new(&self.problem), self.problem.variables());
        let mut tally =
            Tally { shots: samples.shots(), broken: vec![0; self.problem.constraints().len()], ..Tally::default() };
        let rows = samples.iter().len();
        for first in (0..rows).step_by(BATCH) {
            monitor.step(first, rows).report(0.0);
            monitor.check_cancelled()?;
            let (mut states, counts): (Vec<Bits>, Vec<u32>) =
                (first..rows.min(first + BATCH)).map(|row| samples.get(row)).unzip();
            states.iter_mut().for_each(|bits| bits.0.truncate(n));
            let mut broken = vec![0; states.len()];
            let scores = scorer.scores(&states, |state, index| {
                tally.broken[index] += u64::from(counts[state]);
                broken[state] += 1;
            });
            let levels = broken
                .into_iter()
                .zip(&scores)
                .map(|(broken, score)| Level(broken, score.map_or(0.0, |score| score.value + 0.0)));
            tally.levels.extend(levels.zip(counts.iter().copied()));
            for ((score, bits), count) in scores.into_iter().zip(states).zip(counts.into_iter().map(u64::from)) {
                let Some(score) = score else { continue };
                tally.feasible += count;
                tally.total += count as f64 * score.value;
                tally.optimal += if optimum.is_some_and(|optimum| !optimum.beats(score)) { count } else { 0 };
                if tally
                    .best
                    .as_ref()
                    .is_none_or(|(best, _, times)| score.beats(*best) || (!best.beats(score) && count > *times))
                {
                    tally.best = Some((score, bits, count));
                }
            }
        }
        if let (Some((_, best, count)), true) = (&mut tally.best, samples.qubits() > n) {
            *count = samples.iter().filter(|(bits, _)| bits.0[..n] == best.0).map(|(_, count)| u64::from(count)).sum();
        }
        Ok(tally)
    }

    /// Refuses samples that cannot be of this problem.
    pub(super) fn slacks(&self, samples: &Samples) -> Result<Option<(usize, bool)>> {
        let (n, width) = (self.problem.variables(), samples.qubits());
        if width == n {
            return Ok(None);
        }
        let widths: Vec<usize> =
            FormulationKind::VARIANTS.iter().filter_map(|kind| kind.formulation().qubits(&self.problem)).collect();
        let may_have_slacks = !self.problem.constraints().is_empty() || widths.iter().any(|&qubits| qubits > n);
        if width < n || !may_have_slacks {
            let remedy = if width < n {
                "measure every qubit, and keep leading zeros"
            } else {
                "no formulation of it has more, so check that they are of this problem"
            };
            refuse!(
                "the samples have {}, and the problem has {}; {remedy}",
                counted(width, "bit", "bits"),
                grouped(n as f64) + " qubits"
            );
        }

        Ok(Some((width - n, widths.contains(&width))))
    }
}
