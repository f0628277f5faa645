//! Samples as strips of dots: of each formulation, of two plain ways to guess, and of the user's file.

use crate::base::math::sort_by_value;
use crate::base::{Error, ErrorKind, Monitor, Result};
use crate::formulations::{Options, Parameters, Provenance};
use crate::ising::UnexpandedSum;
use crate::problem::{Bits, Samples, Scorer, Sense};
use crate::session::{SampleScore, SamplerOptions, Session, anneal};
use crate::verify::BestKnown;
use serde::{Deserialize, Serialize};

/// A strip draws at most so many of its shots, evenly spread, and its best.
const DRAWN_SHOTS: u64 = 200;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Strip {
    pub origin: StripOrigin,
    pub qubits: usize,
    pub shots: u64,
    pub feasible_share: f64,
    /// The feasible ones, the best first. Values are in the problem's own sense.
    pub dots: Vec<(f64, Bits)>,
    /// What sampling would have taken, if that was over the budget.
    pub skipped_seconds: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum StripOrigin {
    Annealed { parameters: Parameters, used_answer: bool, is_calibrated: bool },
    RoundedRelaxation,
    Guessing,
    File(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShownSamples {
    pub strips: Vec<Strip>,
    pub sampler: SamplerOptions,
    pub sense: Sense,
    pub has_constraints: bool,
    /// The bound on the optimum, in the problem's own sense.
    pub bound: Option<f64>,
    pub optimum: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ScoredFile {
    pub strip: Strip,
    /// The strip of as many random shots as the file has.
    pub guessing: Strip,
    pub score: SampleScore,
    /// The states that are drawn, the infeasible ones too.
    pub states: Vec<Bits>,
    /// The objectives of the samples that no other sample beats, where a model has several.
    pub front: Vec<Vec<f64>>,
}

impl Strip {
    /// The strip's best state, which may become the page's incumbent.
    pub fn best(&self, sense: Sense) -> Option<BestKnown> {
        self.dots.first().map(|(value, bits)| BestKnown {
            bits: bits.clone(),
            value: sense.sign() * value,
            is_proven: false,
        })
    }

    fn of(origin: StripOrigin, samples: &Samples, session: &Session, monitor: Monitor) -> Result<Self> {
        let tally = session.tally(samples, None, monitor)?;
        let feasible_share = tally.feasible as f64 / samples.shots() as f64;
        Ok(Self::with_best(origin, samples, tally.best.map(|(_, bits, _)| bits), feasible_share, session))
    }

    fn with_best(
        origin: StripOrigin,
        samples: &Samples,
        best: Option<Bits>,
        feasible_share: f64,
        session: &Session,
    ) -> Self {
        let (scorer, sign) = (Scorer::new(&session.problem), session.problem.sense().sign());
        let mut states = drawn(samples, session.problem.variables());
        let best = best.filter(|best| !states.contains(best));
        states.extend(best);
        let mut dots: Vec<(f64, Bits)> = scorer
            .scores(&states, |_, _| {})
            .into_iter()
            .zip(states)
            .filter_map(|(score, bits)| Some((score?.value, bits)))
            .collect();
        sort_by_value(&mut dots, |dot| dot.0);
        let dots = dots.into_iter().map(|(value, bits)| (sign * value + 0.0, bits)).collect();
        Self {
            origin,
            qubits: samples.qubits(),
            shots: if samples.are_probabilities() { 0 } else { samples.shots() },
            feasible_share,
            dots,
            skipped_seconds: None,
        }
    }

    /// Sweeps that the user has given are run, whatever the budget is.
    fn annealed(
        (provenance, sum): (&Provenance, &UnexpandedSum),
        (asked, options): (SamplerOptions, &Options),
        session: &Session,
        monitor: Monitor,
    ) -> Result<Self> {
        let origin = StripOrigin::Annealed {
            parameters: provenance.parameters,
            used_answer: provenance.used_answer(),
            is_calibrated: provenance.tuned.rows,
        };
        let sampler = session.affordable(asked, monitor.silent())?;
        if asked.sweeps.is_none() && !sampler.fits(sum, options) {
            let (qubits, skipped_seconds) = (sum.base.variables(), Some(sampler.seconds(sum)));
            return Ok(Self { origin, qubits, shots: 0, feasible_share: 0.0, dots: Vec::new(), skipped_seconds });
        }
        Self::of(origin, &anneal(sum, sampler, monitor)?, session, monitor.silent())
    }
}

/// Evenly spread over the shots, on the problem's own qubits.
fn drawn(samples: &Samples, qubits: usize) -> Vec<Bits> {
    let (stride, mut passed, mut states) = (samples.shots().div_ceil(DRAWN_SHOTS), 0, Vec::new());
    for (mut bits, count) in samples.iter() {
        let before = passed;
        passed += u64::from(count);
        bits.0.truncate(qubits);
        states.extend(std::iter::repeat_n(bits, (passed / stride - before / stride) as usize));
    }
    states
}

impl Session {
    /// The Hamiltonian of these options, beside two ways to guess.
    pub fn strips(&self, options: &Options, asked: SamplerOptions, monitor: Monitor) -> Result<ShownSamples> {
        let (selection, sum) =
            (self.selection(options, monitor.between(0.0, 0.2))?, self.sum(options, monitor.silent())?);
        let mut strips =
            vec![Strip::annealed((&selection.provenance, &sum), (asked, options), self, monitor.between(0.2, 0.8))?];
        let (rounded, guesses) = (self.rounded_relaxation(asked, monitor.silent())?, self.guesses(asked.reads)?);
        // A partition's relaxation prefers no side, so rounding it is guessing.
        if self.solver.instance.relaxation(monitor.silent())?.means.iter().any(|&mean| mean != 0.0) {
            strips.push(Strip::of(StripOrigin::RoundedRelaxation, &rounded, self, monitor.silent())?);
        }
        strips.push(Strip::of(StripOrigin::Guessing, &guesses, self, monitor.silent())?);
        let sense = self.problem.sense();
        let in_own_sense = |value: f64| sense.sign() * value + 0.0;
        // The samples of a core are measured against the whole problem.
        let optimum =
            self.proven_optimum(options, monitor.between(0.8, 0.9))?.filter(|_| self.problem.core().is_none());
        Ok(ShownSamples {
            strips,
            sampler: self.affordable(asked, monitor.silent())?,
            sense,
            has_constraints: !self.problem.constraints().is_empty(),
            bound: self.solver.instance.bound(monitor.between(0.9, 1.0))?.map(in_own_sense),
            optimum: optimum.map(|score| in_own_sense(score.value)),
        })
    }

    /// Each formulation that applies, as the comparison has it.
    pub fn other_strips(&self, options: &Options, asked: SamplerOptions, monitor: Monitor) -> Result<Vec<Strip>> {
        let selections = self.select_each(options, |row| !row.is_paper, monitor.between(0.0, 0.3))?;
        let count = selections.len();
        let strips = selections.into_iter().enumerate().map(|(index, selected)| {
            let ((selection, options), monitor) = (selected?, monitor.between(0.3, 1.0).step(index, count));
            Strip::annealed((&selection.provenance, &selection.unexpanded.sum()?), (asked, &options), self, monitor)
        });
        let is_left_out = |error: &Error| matches!(error.kind(), ErrorKind::NotApplicable | ErrorKind::LimitExceeded);
        strips.filter(|strip| !strip.as_ref().is_err_and(is_left_out)).collect()
    }

    /// The user's samples, from the file of this name.
    pub fn scored_strip(&self, name: &str, samples: &Samples, monitor: Monitor) -> Result<ScoredFile> {
        let score = self.score(samples, &Options::default(), monitor).map_err(|error| error.at(name))?;
        let best = score.best.as_ref().map(|best| best.bits.clone());
        let mut states = drawn(samples, self.problem.variables());
        states.dedup();
        states.extend(best.clone());
        let strip = Strip::with_best(StripOrigin::File(name.into()), samples, best, score.feasible_share, self);
        let guessing = Strip::of(StripOrigin::Guessing, &self.guesses_beside(samples)?, self, monitor.silent())?;
        Ok(ScoredFile {
            front: self.front_of(samples.iter().map(|(bits, _)| bits)).unwrap_or_default(),
            strip,
            guessing,
            score,
            states,
        })
    }
}
