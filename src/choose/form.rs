//! One preparation of the problem, with the shifts to try on it.

use super::pool::{Pool, SAMPLES};
use crate::base::math::{largest, p_norm, signed_power};
use crate::base::text::significant;
use crate::base::{Monitor, Result};
use crate::formulate::Objectives;
use crate::formulate::prepare::{Preparation, RowChanges};
use crate::formulate::shift::{self, ShiftRule, needs_non_negative};
use crate::problem::{Problem, Score};
use crate::search::penalty::Penalty;
use crate::search::shift::{Shift, centre};
use std::cell::OnceCell;

/// The rungs between the lowest shift and the spectral one, as shares of the way.
const RUNGS: [f64; 8] = [0.0, 1.0 / 128.0, 1.0 / 64.0, 1.0 / 32.0, 1.0 / 16.0, 0.125, 0.25, 0.5];

pub struct Form {
    pub preparation: Option<Preparation>,
    pub changes: RowChanges,
    pub objectives: Objectives,
    /// The objectives at each state of the pool, one state after the other.
    values: Vec<f64>,
    spectral: OnceCell<f64>,
    tight: OnceCell<f64>,
    centred: OnceCell<f64>,
    exact: OnceCell<f64>,
}

/// How a Hamiltonian orders the states of the pool. Energies are those of `h_(p)`.
#[derive(Clone, Copy, Debug)]
pub struct Outlook {
    /// From the lowest optimum up to the lowest other state; negative if that is below it, and 0 at a tie.
    pub gap: f64,
    /// The standard deviation over random states.
    pub spread: f64,
    /// Of the lowest state that is no optimum.
    pub rival: Option<Score>,
}

impl Form {
    pub fn new(problem: &Problem, preparation: Option<Preparation>, changes: RowChanges) -> Self {
        let sharing = problem.model().filter(|model| model.shares_a_penalty());
        let penalty = sharing.map_or(0.0, |model| Penalty::of(model, Monitor::NONE).value);
        let [spectral, tight, centred, exact] = Default::default();
        let objectives = Objectives::of(problem, penalty);
        Self { preparation, changes, objectives, values: Vec::new(), spectral, tight, centred, exact }
    }

    /// Must be called after the pool has grown.
    pub fn follow(&mut self, pool: &Pool) {
        let new = &pool.states[self.values.len() / self.objectives.count()..];
        self.values.extend(new.iter().flat_map(|(bits, _)| self.objectives.values(bits)));
    }

    fn each_state(&self) -> impl Iterator<Item = &[f64]> {
        self.values.chunks(self.objectives.count())
    }

    pub fn shift(&self, rule: ShiftRule) -> Result<f64> {
        let (objectives, silent) = (&self.objectives, Monitor::NONE);
        Shift::check(rule, objectives.variables())?;
        let tight = || *self.tight.get_or_init(|| shift::tight(objectives, silent));
        Ok(match rule {
            ShiftRule::Spectral => *self.spectral.get_or_init(|| shift::spectral(objectives, silent)),
            ShiftRule::Tight => tight(),
            ShiftRule::Centred => *self.centred.get_or_init(|| shift::centred(objectives, tight(), silent)),
            ShiftRule::Exact => *self
                .exact
                .get_or_init(|| Shift::resolve(objectives, rule, silent).map_or(f64::NAN, |shift| shift.value)),
            ShiftRule::Number(value) => value,
        })
    }

    /// Shifts under which Theorem 1 holds at p. It needs the centred shift's condition only at an optimum, so a proven
    /// one lets the ladder start lower.
    pub fn ladder(&self, p: u32, pool: &Pool) -> Result<Vec<f64>> {
        let (tight, spectral) = (self.shift(ShiftRule::Tight)?, self.shift(ShiftRule::Spectral)?);
        let mut shifts = vec![tight];
        let mut lowest = tight;
        if p > 1 && !needs_non_negative(p) {
            let centred = self.shift(ShiftRule::Centred)?;
            let is_proven = pool.is_exact && self.lifts_all(pool);
            let optima =
                self.each_state().zip(&pool.states).filter(|(_, (_, score))| is_proven && pool.is_optimum(*score));
            lowest = optima.map(|(values, _)| -centre(values)).fold(centred, f64::min);
            shifts.push(centred);
        }
        if p > 1 {
            shifts.extend(RUNGS.iter().map(|share| lowest + share * (spectral - lowest)).chain([spectral]));
        }
        let mut shifts: Vec<f64> =
            shifts.into_iter().map(|shift| rounded_up(shift, 1e-4 * (spectral - lowest))).collect();
        shifts.sort_by(f64::total_cmp);
        shifts.dedup();
        Ok(shifts)
    }

    /// Whether the penalties keep every known state that is no optimum above the optimum.
    pub fn lifts_all(&self, pool: &Pool) -> bool {
        let Some(best) = pool.best else { return true };
        let mut infeasible = self.each_state().zip(&pool.states).filter(|(_, (_, score))| score.is_none());
        infeasible.all(|(values, _)| largest(values) > best.value + self.objectives.tolerance())
    }

    pub fn outlook(&self, shift: f64, p: u32, pool: &Pool) -> Outlook {
        let roots: Vec<f64> = self.each_state().map(|values| p_norm(values, shift, p)).collect();
        let (mut right, mut wrong, mut rival) = (f64::INFINITY, f64::INFINITY, None);
        for (&root, &(_, score)) in roots.iter().zip(&pool.states) {
            if pool.is_optimum(score) {
                right = right.min(root);
            } else if root < wrong {
                (wrong, rival) = (root, score);
            }
        }
        let energies: Vec<f64> = roots[..SAMPLES].iter().map(|&root| signed_power(root, p)).collect();
        let spread = spread(&energies);
        let is_tie = (wrong - right).abs() <= self.objectives.root_tolerance(shift);
        Outlook { gap: if is_tie { 0.0 } else { signed_power(wrong, p) - signed_power(right, p) }, spread, rival }
    }
}

/// The standard deviation, without overflow.
pub fn spread(energies: &[f64]) -> f64 {
    let mean = energies.iter().sum::<f64>() / energies.len() as f64;
    energies.iter().fold(0.0, |length, energy| libm::hypot(length, energy - mean)) / (energies.len() as f64).sqrt()
}

/// A short decimal that is at most `precision` above the value.
fn rounded_up(value: f64, precision: f64) -> f64 {
    let shorter = (1..17).flat_map(|digits| [significant(value, digits), significant(value + precision / 2.0, digits)]);
    [0.0].into_iter().chain(shorter).find(|short| (value..=value + precision).contains(short)).unwrap_or(value)
}
