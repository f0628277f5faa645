//! What is run on the simulator, and what comes out.

use super::{Angles, Simulator, StateVector, anneal, optimise};
use crate::base::options::{Configurable, Fields};
use crate::base::{Monitor, Result, refuse};
use serde::{Deserialize, Serialize};

/// QAOA, with optimised or with given angles; or annealing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Algorithm {
    #[doc(hidden)]
    pub qaoa: Option<usize>,
    #[doc(hidden)]
    pub angles: Angles,
    #[doc(hidden)]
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

    pub(crate) fn run(&self, simulator: &Simulator, monitor: Monitor) -> Result<(Outcome, StateVector)> {
        self.check()?;
        let depths = self.qaoa.map(|layers| optimise::optimise(simulator, layers, monitor)).unwrap_or_default();
        let by_depth =
            depths.iter().map(|layers| simulator.success(&simulator.qaoa(layers, monitor.silent()))).collect();
        let angles = depths.last().map_or_else(|| self.angles.clone(), |layers| Angles::of_layers(layers));
        let state = match self.anneal {
            Some(time) => simulator.anneal(time, monitor)?,
            None => simulator.qaoa(&angles.layers(), if depths.is_empty() { monitor } else { monitor.silent() }),
        };
        monitor.check_cancelled()?;
        let (success, expectation) = (simulator.success(&state), simulator.expectation(&state));
        Ok((
            Outcome { success, expectation, baseline: simulator.baseline(), angles, time: self.anneal, by_depth },
            state,
        ))
    }
}

#[doc(hidden)]
impl Configurable for Algorithm {
    fn fields(&mut self) -> Fields<'_> {
        let mut fields: Fields = vec![("qaoa", &mut self.qaoa), ("anneal", &mut self.anneal)];
        fields.extend(self.angles.fields());
        fields
    }

    fn check(&self) -> Result<()> {
        self.angles.check()?;
        match (self.qaoa, self.angles.gammas.is_empty(), self.anneal) {
            (Some(layers), true, None) => optimise::check_layers(layers),
            (None, false, None) => Ok(()),
            (None, true, Some(time)) => anneal::check_time(time),
            _ => refuse!("give exactly one of qaoa, gammas with betas, and anneal"),
        }
    }
}
