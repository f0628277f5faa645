//! What is run on the simulator, and what comes out.

use super::super::angles::{AngleMap, Angles, Start, descent};
use super::super::register::StateVector;
use super::{Simulator, anneal};
use crate::base::options::{Configurable, Fields, option};
use crate::base::{Monitor, Result, limits, refuse};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

/// QAOA, with optimised or with given angles; or annealing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Algorithm {
    /// The number of layers whose angles are optimised.
    pub qaoa: Option<usize>,
    /// Given angles, or none.
    pub angles: Angles,
    /// The time of an anneal.
    pub anneal: Option<f64>,
    /// Without a warm start, the qubits start in the equal superposition.
    pub start: Option<Start>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub success: f64,
    pub expectation: f64,
    /// The success of guessing at random.
    pub baseline: f64,
    /// The success of a warm start alone, which is classical rounding.
    pub warm_start: Option<f64>,
    pub angles: Angles,
    pub time: Option<f64>,
    /// The success at each depth that the optimiser went through.
    pub by_depth: Vec<f64>,
}

impl Algorithm {
    /// QAOA with this many layers, whose angles are optimised.
    pub fn qaoa(layers: usize) -> Self {
        Self { qaoa: Some(layers), ..Self::default() }
    }

    /// QAOA with a given `[γ, β]` for each layer.
    pub fn qaoa_with_angles(layers: &[[f64; 2]]) -> Self {
        Self { angles: Angles::of_layers(layers), ..Self::default() }
    }

    /// Annealing for this time, with the largest term scaled to 1.
    pub fn anneal(time: f64) -> Self {
        Self { anneal: Some(time), ..Self::default() }
    }

    /// Sets the state in which the qubits start.
    #[must_use]
    pub fn start(self, start: Start) -> Self {
        Self { start: Some(start), ..self }
    }

    #[doc(hidden)]
    pub fn is_single_run(&self) -> bool {
        !self.angles.gammas.is_empty()
    }
}

impl Configurable for Algorithm {
    fn fields(&mut self) -> Fields<'_> {
        let mut fields = vec![
            option("qaoa", &mut self.qaoa, "LAYERS", "Optimise the angles of up to 10 layers of QAOA"),
            option("anneal", &mut self.anneal, "TIME", "Anneal for this time"),
            option(
                "start",
                &mut self.start,
                "WHICH",
                "Warm leans each qubit toward the continuous relaxation [default: plus]",
            ),
        ];
        fields.extend(self.angles.fields());
        fields
    }

    fn check(&self) -> Result<()> {
        self.angles.check()?;
        match (self.qaoa, self.angles.gammas.is_empty(), self.anneal) {
            (Some(layers), true, None) => descent::check_layers(layers),
            (None, false, None) => Ok(()),
            (None, true, Some(time)) => anneal::check_time(time),
            _ => refuse!(InvalidOption, "give exactly one of qaoa, gammas with betas, and anneal"),
        }
    }
}

/// The state at one moment of a run.
pub struct Frame<'a> {
    /// In QAOA, the layers that are done; the phases of a layer count as its first fifth. In an anneal, the time so far.
    pub progress: f64,
    pub state: &'a StateVector,
}

/// A mixer is shown in so many parts.
const MIXER_FRAMES: u32 = 4;

impl Simulator {
    /// `watch` is shown the start, and then the state at moments along the run.
    pub fn run(
        &self,
        algorithm: &Algorithm,
        watch: Option<&mut dyn FnMut(Frame)>,
        monitor: Monitor,
    ) -> Result<(Outcome, StateVector)> {
        algorithm.check()?;
        Self::check(self.qubits, algorithm.is_single_run())?;
        let register = &self.register;
        let depths =
            algorithm.qaoa.map(|layers| descent::optimise(&self.cost, register, layers, monitor)).unwrap_or_default();
        let by_depth = depths.iter().map(|layers| self.success(&register.qaoa(layers, monitor.silent()))).collect();
        let angles = depths.last().map_or_else(|| algorithm.angles.clone(), |layers| Angles::of_layers(layers));
        let state = match (algorithm.anneal, watch) {
            (Some(time), watch) => self.anneal(time, watch, monitor)?,
            (None, Some(watch)) => self.watched_qaoa(&angles.layers(), watch),
            (None, None) => register.qaoa(&angles.layers(), if depths.is_empty() { monitor } else { monitor.silent() }),
        };
        monitor.check_cancelled()?;
        let outcome = Outcome {
            success: self.success(&state),
            expectation: register.expectation(&state),
            baseline: self.baseline(),
            warm_start: register.is_warm().then(|| self.success(&register.start())),
            angles,
            time: algorithm.anneal,
            by_depth,
        };
        Ok((outcome, state))
    }

    fn watched_qaoa(&self, layers: &[[f64; 2]], watch: &mut dyn FnMut(Frame)) -> StateVector {
        let mut state = self.register.start();
        watch(Frame { progress: 0.0, state: &state });
        // A long circuit is shown after each layer alone.
        let parts = if layers.len() <= limits::OPTIMISED_LAYERS { MIXER_FRAMES } else { 0 };
        for (&[gamma, beta], done) in layers.iter().zip(0_u32..) {
            for part in 0..=parts {
                let step = match part {
                    _ if parts == 0 => [gamma, beta],
                    0 => [gamma, 0.0],
                    _ => [0.0, beta / f64::from(parts)],
                };
                self.register.step(&mut state, step);
                watch(Frame { progress: f64::from(done) + f64::from(part + 1) / f64::from(parts + 1), state: &state });
            }
        }
        state
    }

    pub fn angle_map(&self, columns: usize, rows: usize, monitor: Monitor) -> AngleMap {
        let mut map =
            AngleMap { success: vec![0.0; columns * rows], ..AngleMap::blank(self.cost.gamma_range(), columns, rows) };
        for column in (0..columns).take_while(|_| !monitor.is_cancelled()) {
            monitor.step(column, columns).report(0.0);
            let mut state = self.register.qaoa(&[map.angles(column)], Monitor::NONE);
            for cell in (0..rows).map(|row| row * columns + column) {
                (map.success[cell], map.expectation[cell]) = (self.success(&state), self.register.expectation(&state));
                self.register.step(&mut state, [0.0, PI / rows as f64]);
            }
        }
        map
    }
}
