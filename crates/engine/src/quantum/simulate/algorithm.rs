//! What is run on the simulator, and what comes out.

use super::{Angles, Simulator, StateVector, anneal, optimise};
use crate::base::options::{Configurable, Fields, option};
use crate::base::{Monitor, Result, refuse};
use serde::{Deserialize, Serialize};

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
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub success: f64,
    pub expectation: f64,
    /// The success of guessing at random.
    pub baseline: f64,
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
}

impl Configurable for Algorithm {
    fn fields(&mut self) -> Fields<'_> {
        let mut fields = vec![
            option("qaoa", &mut self.qaoa, "LAYERS", "Optimise the angles of up to 10 layers of QAOA"),
            option("anneal", &mut self.anneal, "TIME", "Anneal for this time"),
        ];
        fields.extend(self.angles.fields());
        fields
    }

    fn check(&self) -> Result<()> {
        self.angles.check()?;
        match (self.qaoa, self.angles.gammas.is_empty(), self.anneal) {
            (Some(layers), true, None) => optimise::check_layers(layers),
            (None, false, None) => Ok(()),
            (None, true, Some(time)) => anneal::check_time(time),
            _ => refuse!(InvalidOption, "give exactly one of qaoa, gammas with betas, and anneal"),
        }
    }
}

impl Simulator {
    pub fn run(&self, algorithm: &Algorithm, monitor: Monitor) -> Result<(Outcome, StateVector)> {
        algorithm.check()?;
        let depths = algorithm.qaoa.map(|layers| optimise::optimise(self, layers, monitor)).unwrap_or_default();
        let by_depth = depths.iter().map(|layers| self.success(&self.qaoa(layers, monitor.silent()))).collect();
        let angles = depths.last().map_or_else(|| algorithm.angles.clone(), |layers| Angles::of_layers(layers));
        let state = match algorithm.anneal {
            Some(time) => self.anneal(time, monitor)?,
            None => self.qaoa(&angles.layers(), if depths.is_empty() { monitor } else { monitor.silent() }),
        };
        monitor.check_cancelled()?;
        let (success, expectation) = (self.success(&state), self.expectation(&state));
        Ok((
            Outcome { success, expectation, baseline: self.baseline(), angles, time: algorithm.anneal, by_depth },
            state,
        ))
    }
}
