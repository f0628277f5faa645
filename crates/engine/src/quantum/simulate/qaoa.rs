//! QAOA: each layer is `exp(−iγ·H_C)`, then `exp(−iβ·ΣX)`.

use super::{Simulator, StateVector};
use crate::base::math::dot;
use crate::base::options::{Configurable, Fields, option};
use crate::base::text::typed;
use crate::base::{Monitor, Result, limits, refuse};
use serde::{Deserialize, Serialize};
use std::f64::consts::{FRAC_PI_2, PI};

/// One γ and one β for each layer, or none at all.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Angles {
    pub gammas: Vec<f64>,
    pub betas: Vec<f64>,
}

impl Angles {
    pub fn of_layers(layers: &[[f64; 2]]) -> Self {
        Self {
            gammas: layers.iter().map(|layer| layer[0]).collect(),
            betas: layers.iter().map(|layer| layer[1]).collect(),
        }
    }

    /// Without angles: one layer, with the opposite signs that lower the energy.
    pub fn layers(&self) -> Vec<[f64; 2]> {
        let given: Vec<[f64; 2]> = self.gammas.iter().zip(&self.betas).map(|(&gamma, &beta)| [gamma, beta]).collect();
        if given.is_empty() { vec![[0.4, -0.4]] } else { given }
    }
}

impl Configurable for Angles {
    fn fields(&mut self) -> Fields<'_> {
        vec![
            option("gammas", &mut self.gammas, "G,...", "QAOA's cost angles, one for each layer"),
            option("betas", &mut self.betas, "B,...", "QAOA's mixer angles, one for each layer"),
        ]
    }

    fn check(&self) -> Result<()> {
        let (gammas, betas) = (self.gammas.len(), self.betas.len());
        if gammas != betas {
            refuse!(InvalidOption, "there are {gammas} gammas and {betas} betas; give one of each for every layer");
        }
        if gammas > limits::GIVEN_LAYERS {
            refuse!("{gammas} layers are too many; give at most {}", limits::GIVEN_LAYERS);
        }
        if let Some(angle) =
            self.gammas.iter().chain(&self.betas).find(|angle| angle.is_nan() || angle.abs() > limits::ANGLE)
        {
            refuse!(
                "the angle {} is too large to keep its precision; use one between -{1} and {1}",
                typed(*angle),
                limits::ANGLE
            );
        }
        Ok(())
    }
}

/// One layer's results over a grid: γ from 0 to `gamma_range` along a row, and β from −π/2 to π/2.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AngleMap {
    pub gamma_range: f64,
    pub columns: usize,
    pub success: Vec<f64>,
    pub expectation: Vec<f64>,
}

impl AngleMap {
    /// The angles at the centre of a cell.
    pub fn angles(&self, cell: usize) -> [f64; 2] {
        let (column, row, rows) = (cell % self.columns, cell / self.columns, self.success.len() / self.columns);
        [
            self.gamma_range * (column as f64 + 0.5) / self.columns as f64,
            PI * (row as f64 + 0.5) / rows as f64 - FRAC_PI_2,
        ]
    }
}

impl Simulator {
    pub fn qaoa(&self, layers: &[[f64; 2]], monitor: Monitor) -> StateVector {
        let mut state = self.start();
        for (index, &[gamma, beta]) in layers.iter().enumerate().take_while(|_| !monitor.is_cancelled()) {
            monitor.step(index, layers.len()).report(0.0);
            self.phase(&mut state, gamma);
            self.mix(&mut state, beta);
        }
        state
    }

    /// The expectation and its exact gradient, by running the circuit backward beside `H_C·ψ`.
    pub fn gradient(&self, layers: &[[f64; 2]]) -> (f64, Vec<[f64; 2]>) {
        let mut state = self.qaoa(layers, Monitor::NONE);
        let expectation = self.expectation(&state);
        let mut adjoint =
            StateVector { real: self.times_cost(&state.real), imaginary: self.times_cost(&state.imaginary) };
        let slope = |adjoint: &StateVector, state: &StateVector, generator: fn(&Self, &[f64]) -> Vec<f64>| {
            2.0 * (dot(&adjoint.real, &generator(self, &state.imaginary))
                - dot(&adjoint.imaginary, &generator(self, &state.real)))
        };
        let mut gradient = vec![[0.0; 2]; layers.len()];
        for (slopes, &[gamma, beta]) in gradient.iter_mut().zip(layers).rev() {
            slopes[1] = slope(&adjoint, &state, Self::times_flips);
            [&mut state, &mut adjoint].into_iter().for_each(|vector| self.mix(vector, -beta));
            slopes[0] = slope(&adjoint, &state, Self::times_cost);
            [&mut state, &mut adjoint].into_iter().for_each(|vector| self.phase(vector, -gamma));
        }
        (expectation, gradient)
    }

    pub fn angle_map(&self, columns: usize, rows: usize, monitor: Monitor) -> AngleMap {
        let blank = vec![0.0; columns * rows];
        let mut map =
            AngleMap { gamma_range: (2.0 / self.field).min(PI), columns, success: blank.clone(), expectation: blank };
        for column in (0..columns).take_while(|_| !monitor.is_cancelled()) {
            monitor.step(column, columns).report(0.0);
            let mut state = self.qaoa(&[map.angles(column)], Monitor::NONE);
            for cell in (0..rows).map(|row| row * columns + column) {
                (map.success[cell], map.expectation[cell]) = (self.success(&state), self.expectation(&state));
                self.mix(&mut state, PI / rows as f64);
            }
        }
        map
    }
}
