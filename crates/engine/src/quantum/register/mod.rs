//! A state vector, and the step that QAOA and annealing are both made of.
//!
//! Each qubit starts with some mean spin `cos θ`, and the mixer turns it about that same direction,
//! `B = Σ (sin θ·X + cos θ·Z)`. In the equal superposition every mean is 0, and `B = ΣX`.

mod kernels;

use crate::base::Monitor;
use kernels::{Amplitude, Rotations, SpinSum};

#[derive(Clone)]
pub struct StateVector {
    amplitudes: Vec<Amplitude>,
    /// For each qubit, half the angle of a turn about Z that the last mixer has left for the next step to make.
    owed: Vec<f64>,
}

impl StateVector {
    pub fn probabilities(&self) -> impl ExactSizeIterator<Item = f64> {
        self.amplitudes.iter().map(|&amplitude| (amplitude * amplitude).reduce_add())
    }
}

/// `exp(−iβ·B)` for one qubit: a turn about Z, a turn about X, and the same turn about Z again. Each slope is by β.
#[derive(Clone, Copy)]
struct Turn {
    cos_and_sin: [f64; 2],
    slope: f64,
    half_z: f64,
    half_z_slope: f64,
}

impl Turn {
    fn new(mean: f64, beta: f64) -> Self {
        let ((sin, cos), across) = (libm::sincos(beta), (1.0 - mean * mean).sqrt());
        let length = libm::hypot(cos, sin * mean).copysign(cos);
        Self {
            cos_and_sin: [length, sin * across],
            slope: cos * across / length,
            half_z: libm::atan(sin * mean / cos) / 2.0,
            half_z_slope: mean / (2.0 * length * length),
        }
    }
}

/// Some qubits with their start, and the energy of each of their states.
#[derive(Clone)]
pub struct Register {
    pub energies: Vec<f64>,
    /// The mean spin of each qubit at the start.
    pub means: Vec<f64>,
}

impl Register {
    pub fn is_warm(&self) -> bool {
        self.means.iter().any(|&mean| mean != 0.0)
    }

    pub fn start(&self) -> StateVector {
        let mut amplitudes = Vec::with_capacity(self.energies.len());
        amplitudes.push(Amplitude::from_array([1.0, 0.0]));
        for mean in &self.means {
            let [zero, one] = [1.0 + mean, 1.0 - mean].map(|twice| (twice / 2.0).sqrt());
            for index in 0..amplitudes.len() {
                let [real, imaginary] = amplitudes[index].to_array();
                amplitudes.push(Amplitude::from_array([-imaginary, real]) * one);
                amplitudes[index] *= Amplitude::splat(zero);
            }
        }
        StateVector { amplitudes, owed: vec![0.0; self.means.len()] }
    }

    fn turns(&self, beta: f64) -> Vec<Turn> {
        self.means.iter().map(|&mean| Turn::new(mean, beta)).collect()
    }

    /// `exp(−iγ·H_C)`, and then `exp(−iβ·B)`.
    pub fn step(&self, state: &mut StateVector, [gamma, beta]: [f64; 2]) {
        let turns = self.turns(beta);
        let rotations = Rotations::new(turns.iter().map(|turn| turn.cos_and_sin));
        let owed = std::mem::replace(&mut state.owed, turns.iter().map(|turn| turn.half_z).collect());
        let offsets: Vec<f64> = owed.iter().zip(&state.owed).map(|(before, now)| before + now).collect();
        kernels::turn_phases(&mut state.amplitudes, &self.energies, gamma, &SpinSum::new(&offsets), rotations.scale);
        rotations.apply(&mut state.amplitudes);
    }

    pub fn qaoa(&self, layers: &[[f64; 2]], monitor: Monitor) -> StateVector {
        let mut state = self.start();
        for (index, &layer) in layers.iter().enumerate().take_while(|_| !monitor.is_cancelled()) {
            monitor.step(index, layers.len()).report(0.0);
            self.step(&mut state, layer);
        }
        state
    }

    pub fn expectation(&self, state: &StateVector) -> f64 {
        state.probabilities().zip(self.energies.iter()).map(|(chance, energy)| chance * energy).sum()
    }

    /// The expectation and its exact gradient, by running `H_C·ψ` backward beside the states that the circuit went through.
    /// `states` is only room for those, which a caller keeps so that it is not allocated again.
    pub fn gradient(&self, layers: &[[f64; 2]], states: &mut Vec<StateVector>) -> (f64, Vec<[f64; 2]>) {
        if states.len() < layers.len() + 2 {
            *states = vec![self.start(); layers.len() + 2];
        }
        for (index, &layer) in layers.iter().enumerate() {
            let (before, after) = states.split_at_mut(index + 1);
            after[0].amplitudes.copy_from_slice(&before[index].amplitudes);
            after[0].owed.clone_from(&before[index].owed);
            self.step(&mut after[0], layer);
        }
        let (states, spare) = states.split_at_mut(layers.len() + 1);
        let (adjoint, last) = (&mut spare[0].amplitudes, &states[layers.len()]);
        let weighted = last.amplitudes.iter().zip(self.energies.iter()).map(|(&amplitude, &energy)| amplitude * energy);
        adjoint.iter_mut().zip(weighted).for_each(|(entry, weighted)| *entry = weighted);

        // A layer's turn about Z is made twice: with its own phases, and with those of the next layer.
        let turns: Vec<Vec<Turn>> = layers.iter().map(|&[_, beta]| self.turns(beta)).collect();
        let each = |layer: Option<usize>, part: fn(&Turn) -> f64| -> Vec<f64> {
            layer.map_or_else(|| vec![0.0; self.means.len()], |layer| turns[layer].iter().map(part).collect())
        };
        let mut gradient = vec![[0.0; 2]; layers.len()];
        for (layer, &[gamma, _]) in layers.iter().enumerate().rev() {
            let both = [Some(layer), layer.checked_sub(1)];
            let flips =
                kernels::flip_overlap(adjoint, &states[layer + 1].amplitudes, &each(Some(layer), |turn| turn.slope));
            let back = Rotations::new(turns[layer].iter().map(|turn| [turn.cos_and_sin[0], -turn.cos_and_sin[1]]));
            back.apply(adjoint);
            let [own, earlier] = both.map(|layer| each(layer, |turn| turn.half_z));
            let offsets: Vec<f64> = own.iter().zip(earlier).map(|(own, earlier)| -own - earlier).collect();
            kernels::turn_phases(adjoint, &self.energies, -gamma, &SpinSum::new(&offsets), back.scale);
            let [own, earlier] = both.map(|layer| SpinSum::new(&each(layer, |turn| turn.half_z_slope)));
            let [cost, own, earlier] =
                kernels::diagonal_overlaps(adjoint, &states[layer].amplitudes, &self.energies, [&own, &earlier]);
            gradient[layer] = [2.0 * cost, gradient[layer][1] + 2.0 * (flips + own)];
            gradient[layer.saturating_sub(1)][1] += 2.0 * earlier;
        }
        (self.expectation(last), gradient)
    }
}
