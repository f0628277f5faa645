//! Calibrates the blind Hamiltonian with short seeded anneals, where too few of its samples are feasible.

use super::calibration::{Calibration, GOAL, Observation};
use super::lagrangian::AugmentedLagrangian;
use crate::base::Monitor;
use crate::base::math::sort_by_value;
use crate::search::Sampler;

/// The blind Hamiltonian stays if this many of so many reads are feasible.
const ENOUGH: [usize; 2] = [6, 48];
/// The sweeps of a round's reads. A quick anneal may stop at a feasible state although the ground state is not.
const ROUND: [usize; 8] = [100, 200, 100, 800, 100, 200, 100, 800];
/// Numbers count only once fresh, slow reads have reached the goal too.
const CONFIRMATION: [usize; 16] = [800; 16];
/// A confirmation is worth its cost for numbers that are at most this share of the best so far.
const SMALLER: f64 = 0.97;
/// Where calibration misses its goal, so many more reads look for any feasible sample of the blind Hamiltonian.
const LAST_CHANCE: usize = 128;
const MOST_ROUNDS: u32 = 150;
/// Anneals are shortened until so many rounds fit the budget, but to no less than this share.
const FEWEST_ROUNDS: f64 = 40.0;
const SHORTEST: f64 = 0.1;
/// The last temperature as a share of the first. A descent follows.
const COOLING: f64 = 0.003;
/// Setting up a sampler takes about as long as so many sweeps, and judging a read as so many.
const SETUP_SWEEPS: f64 = 100.0;
const JUDGING_SWEEPS: f64 = 10.0;

#[derive(Clone, Default)]
pub struct Outcome {
    /// `None` where the blind Hamiltonian stays.
    pub calibration: Option<Calibration>,
    /// Where no read at all was feasible: the rows that break, the most often first.
    pub broken: Vec<usize>,
}

struct Annealer<'a> {
    lagrangian: &'a AugmentedLagrangian,
    sampler: Sampler,
    /// The share of its sweeps that each read gets.
    length: f64,
}

impl<'a> Annealer<'a> {
    fn new(
        lagrangian: &'a AugmentedLagrangian,
        calibration: &Calibration,
        stiffness: f64,
        seed: u32,
        seconds: f64,
        monitor: Monitor,
    ) -> Self {
        let mut sampler =
            Sampler::new(&lagrangian.unexpanded(&calibration.numbers(lagrangian, stiffness), stiffness), seed);
        sampler.limit_cooling(COOLING);
        monitor.spend_seconds(SETUP_SWEEPS * sampler.sweep_seconds);
        let round_seconds = ROUND.iter().sum::<usize>() as f64 * sampler.sweep_seconds;
        Self { lagrangian, sampler, length: (seconds / FEWEST_ROUNDS / round_seconds).clamp(SHORTEST, 1.0) }
    }

    fn observe(&mut self, reads: &[usize], monitor: Monitor) -> Observation {
        let read = |&sweeps: &usize| {
            let last = self.sampler.read((self.length * sweeps as f64) as usize, monitor);
            monitor.spend_seconds(JUDGING_SWEEPS * self.sampler.sweep_seconds);
            (self.sampler.descend_from(&last), 1.0 / reads.len() as f64)
        };
        Observation::of(self.lagrangian, reads.iter().map(read))
    }

    /// Stops once `wanted` of the reads were feasible, or the budget is spent.
    fn count_feasible(&mut self, reads: usize, wanted: usize, monitor: Monitor) -> usize {
        let sweeps = ROUND.iter().cycle().take(reads).take_while(|_| !monitor.must_stop());
        sweeps.filter(|&&sweeps| self.observe(&[sweeps], monitor).feasible_share > 0.0).take(wanted).count()
    }
}

/// `monitor` has a budget of `seconds`.
pub fn calibrate(lagrangian: &AugmentedLagrangian, stiffness: f64, seconds: f64, monitor: Monitor) -> Outcome {
    let mut calibration = Calibration::none(lagrangian);
    let mut blind = Annealer::new(lagrangian, &calibration, stiffness, 0, seconds, monitor);
    let feasible_when_blind = blind.count_feasible(ENOUGH[1], ENOUGH[0], monitor);
    if feasible_when_blind == ENOUGH[0] || monitor.must_stop() {
        return Outcome::default();
    }
    let (mut confirmed, mut nearest, mut recent_share) =
        (None::<Calibration>, None::<(f64, Calibration, Observation)>, 0.0);
    let mut has_any_feasible = false;
    for round in (1..=MOST_ROUNDS).take_while(|_| !monitor.up_to(0.85).must_stop()) {
        let mut annealer = Annealer::new(lagrangian, &calibration, stiffness, round, seconds, monitor);
        let seen = annealer.observe(&ROUND, monitor);
        let is_smaller =
            confirmed.as_ref().is_none_or(|best| calibration.size(lagrangian) < SMALLER * best.size(lagrangian));
        if seen.feasible_share >= GOAL && is_smaller && annealer.observe(&CONFIRMATION, monitor).feasible_share >= GOAL
        {
            confirmed = Some(calibration.clone());
        }
        (recent_share, has_any_feasible) =
            (0.6 * recent_share + 0.4 * seen.feasible_share, has_any_feasible || seen.feasible_share > 0.0);
        // A feasible read outweighs several broken constraints.
        let distance = seen.rows.iter().map(|row| row.broken).sum::<f64>() - 10.0 * recent_share;
        let before = nearest.as_ref().is_none_or(|nearest| distance < nearest.0).then(|| calibration.clone());
        calibration.step(lagrangian, stiffness, &seen);
        nearest = before.map(|before| (distance, before, seen)).or(nearest);
    }
    match (confirmed, nearest) {
        (Some(confirmed), _) => Outcome { calibration: Some(confirmed), broken: Vec::new() },
        // Stiffer numbers that miss the goal would only give worse values.
        (None, Some((_, nearest, seen)))
            if feasible_when_blind == 0 && blind.count_feasible(LAST_CHANCE, 1, monitor) == 0 =>
        {
            let mut broken: Vec<usize> =
                (0..seen.rows.len()).filter(|&row| !has_any_feasible && seen.rows[row].broken > 0.0).collect();
            sort_by_value(&mut broken, |&row| -seen.rows[row].broken);
            Outcome { calibration: Some(nearest), broken }
        }
        _ => Outcome::default(),
    }
}
