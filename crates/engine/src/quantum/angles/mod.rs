//! QAOA's angles at any size. They lower the mean energy, as an experiment would, so they never use the answer.

mod closed_form;
mod cost;
pub mod descent;
mod excerpt;
mod given;
mod light_cones;
mod one_layer;
#[cfg(test)]
mod tests;

pub use cost::Cost;
pub use given::{Angles, Start};
pub use one_layer::{AngleMap, OneLayer};

use crate::base::{Monitor, Result, limits};
use excerpt::Excerpt;
use serde::{Deserialize, Serialize};

/// All numbers of a QAOA circuit. Its energies are those of the normalised terms.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Schedule {
    /// The cost angle of each layer.
    pub gammas: Vec<f64>,
    /// The mixer angle of each layer.
    pub betas: Vec<f64>,
    /// For each qubit, its chance of a 1 at the start.
    pub start: Vec<f64>,
    /// The exact mean energy after the last layer. Where that cannot be computed, chosen angles are only an estimate.
    pub expectation: Option<f64>,
    /// The mean energy of the start alone, which is classical.
    pub start_expectation: f64,
}

impl Cost {
    fn is_simulated(&self) -> bool {
        self.means.len() <= limits::SIMULATED_VARIABLES
    }

    /// For one layer of a QUBO, the closed form is as exact as the simulator and far quicker.
    fn needs_the_simulator(&self, layers: usize) -> bool {
        self.is_simulated() && (layers > 1 || self.terms.locality() > 2)
    }

    pub fn optimised(&self, layers: usize, monitor: Monitor) -> Result<Schedule> {
        descent::check_layers(layers)?;
        if self.needs_the_simulator(layers) {
            let depths = descent::optimise(self, &self.register()?, layers, monitor);
            return self.given(&depths[layers - 1], monitor.silent());
        }
        let one_layer = OneLayer::of(self);
        let best = one_layer.optimum(monitor.between(0.0, 1.0 / layers as f64));
        let schedule = match layers {
            1 => self.schedule(&[best], one_layer.energy(best, monitor)),
            _ => self.schedule(
                &self.estimated(best, layers, excerpt::QUBITS, monitor.between(1.0 / layers as f64, 1.0)),
                None,
            ),
        };
        monitor.check_cancelled().map(|()| schedule)
    }

    /// The optimised layers of an excerpt with so many qubits. Their γ is scaled so that the excerpt's best single layer
    /// would have the γ of `best`, which is that of the whole.
    fn estimated(&self, best: [f64; 2], layers: usize, qubits: usize, monitor: Monitor) -> Vec<[f64; 2]> {
        let excerpt = Excerpt::of(self, qubits);
        let depths =
            descent::deepened(self, &excerpt.register, &OneLayer::of_an_excerpt(self, &excerpt), layers, monitor);
        let factor = best[0] / depths[0][0][0];
        depths[layers - 1].iter().map(|&[gamma, beta]| [gamma * factor, beta]).collect()
    }

    pub fn given(&self, layers: &[[f64; 2]], monitor: Monitor) -> Result<Schedule> {
        let expectation = match layers {
            _ if self.needs_the_simulator(layers.len()) => {
                let register = self.register()?;
                Some(register.expectation(&register.qaoa(layers, monitor)))
            }
            &[layer] => OneLayer::of(self).energy(layer, monitor),
            _ => None,
        };
        monitor.check_cancelled().map(|()| self.schedule(layers, expectation))
    }

    fn schedule(&self, layers: &[[f64; 2]], expectation: Option<f64>) -> Schedule {
        let Angles { gammas, betas } = Angles::of_layers(layers);
        Schedule { gammas, betas, start: self.start(), expectation, start_expectation: self.of_the_start() }
    }
}
