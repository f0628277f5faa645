//! Annealing under `H(s) = −(1 − s)·B + s·H_C`, where B is the mixer and `s = t/T`, by Suzuki's fourth-order splitting.

use super::super::register::StateVector;
use super::{Frame, Simulator};
use crate::base::math::{Magnitudes, dot};
use crate::base::text::{duration, rounded, typed};
use crate::base::{Monitor, Result, limits, refuse};

/// The steps are halved until that moves less than this much probability. What is then left of
/// the error is about a fifteenth of it.
const SETTLED: f64 = 1e-4;

/// A watched anneal is shown in so many equal parts.
const FRAMES: usize = 40;

pub fn check_time(time: f64) -> Result<()> {
    if time < 0.0 || time.is_nan() {
        refuse!("the annealing time {} is negative; use 0 or more", typed(time));
    }
    Ok(())
}

impl Simulator {
    pub fn anneal(&self, time: f64, watch: Option<&mut dyn FnMut(Frame)>, monitor: Monitor) -> Result<StateVector> {
        check_time(time)?;
        let typical =
            (dot(&self.register.energies, &self.register.energies) / self.register.energies.len() as f64).sqrt();
        // Longer steps could turn some phase by a whole circle, and agree with each other by accident.
        let rate = (1.0 + self.cost.field).max(typical / 2.0).max(Magnitudes::of(&self.register.energies).most / 8.0);
        let seconds_per_step =
            3e-9 * (1000.0 + self.register.energies.len() as f64 * (10.0 + 1.5 * self.qubits as f64));
        let mut steps = (time * rate).ceil() + 2.0;
        let (mut coarse, mut round) = (None::<Vec<f64>>, 0);
        loop {
            let seconds = steps * seconds_per_step * if round == 0 { 7.0 } else { 1.0 };
            if seconds > limits::WORK_SECONDS {
                let (needed, fits) = (duration(seconds), rounded(0.9 * time * limits::WORK_SECONDS / seconds, 1));
                refuse!(
                    LimitExceeded,
                    "annealing for {} would take about {needed}, over the limit of ten minutes; a time of {fits} would fit",
                    rounded(time, 3)
                );
            }
            let share = |round: i32| {
                if round <= 2 { 0.3 * (2.0_f64.powi(round) - 1.0) } else { 1.0 - 0.4 * 0.5_f64.powi(round) }
            };
            let state =
                self.evolve(time, steps as usize, &mut |_, _| {}, monitor.between(share(round), share(round + 1)));
            monitor.check_cancelled()?;
            let fine: Vec<f64> = state.probabilities().collect();
            if coarse
                .is_some_and(|coarse| coarse.iter().zip(&fine).map(|(a, b)| (a - b).abs()).sum::<f64>() / 2.0 < SETTLED)
            {
                watch.into_iter().for_each(|watch| self.replay(time, steps as usize / 2, watch, monitor.silent()));
                return Ok(state);
            }
            (coarse, steps, round) = (Some(fine), 2.0 * steps, round + 1);
        }
    }

    fn evolve(
        &self,
        time: f64,
        steps: usize,
        watch: &mut dyn FnMut(usize, &dyn Fn() -> StateVector),
        monitor: Monitor,
    ) -> StateVector {
        let outer = 1.0 / (4.0 - libm::cbrt(4.0));
        let mut state = self.register.start();
        // The half mixers of neighbouring stages are applied as one, so each stage's phases wait for the next stage.
        let (mut s, mut owed) = (0.0, [0.0; 2]);
        let settled = |mut state: StateVector, owed: [f64; 2]| {
            self.register.step(&mut state, owed);
            state
        };
        for step in (0..steps).take_while(|_| !monitor.is_cancelled()) {
            monitor.step(step, steps).report(0.0);
            watch(step, &|| settled(state.clone(), owed));
            for length in [outer, outer, 1.0 - 4.0 * outer, outer, outer].map(|share| share / steps as f64) {
                let middle = s + length / 2.0;
                let half = -(1.0 - middle) * length * time / 2.0;
                self.register.step(&mut state, [owed[0], owed[1] + half]);
                (s, owed) = (s + length, [middle * length * time, half]);
            }
        }
        settled(state, owed)
    }

    /// Runs it once more, in at least `steps` steps that end on each of the frames.
    fn replay(&self, time: f64, steps: usize, watch: &mut dyn FnMut(Frame), monitor: Monitor) {
        let stride = steps.div_ceil(FRAMES);
        let mut at_a_frame = |step: usize, state: &dyn Fn() -> StateVector| {
            if step.is_multiple_of(stride) {
                watch(Frame { progress: time * (step / stride) as f64 / FRAMES as f64, state: &state() });
            }
        };
        let last = self.evolve(time, stride * FRAMES, &mut at_a_frame, monitor);
        watch(Frame { progress: time, state: &last });
    }
}
