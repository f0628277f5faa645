//! A state vector, and the two kinds of step that QAOA and annealing are made of.

use super::Simulator;
use crate::base::math::add_scaled;
use wide::f64x2;

#[derive(Clone)]
pub struct StateVector {
    pub(super) real: Vec<f64>,
    pub(super) imaginary: Vec<f64>,
}

impl StateVector {
    pub fn probabilities(&self) -> Vec<f64> {
        self.real.iter().zip(&self.imaginary).map(|(re, im)| re * re + im * im).collect()
    }
}

impl Simulator {
    /// `|+…+⟩`.
    pub fn start(&self) -> StateVector {
        let size = self.energies.len();
        StateVector { real: vec![1.0 / (size as f64).sqrt(); size], imaginary: vec![0.0; size] }
    }

    /// `exp(−iγ·H_C)`.
    pub fn phase(&self, state: &mut StateVector, gamma: f64) {
        // A single entry could only gain a global phase.
        let pairs = state.real.as_chunks_mut::<2>().0.iter_mut().zip(state.imaginary.as_chunks_mut::<2>().0);
        for ((real, imaginary), &energies) in pairs.zip(self.energies.as_chunks::<2>().0) {
            let (sin, cos) = (f64x2::from_array(energies) * gamma).sin_cos();
            let (re, im) = (f64x2::from_array(*real), f64x2::from_array(*imaginary));
            (*real, *imaginary) = ((cos * re + sin * im).to_array(), (cos * im - sin * re).to_array());
        }
    }

    /// `exp(−iβ·ΣX)`.
    pub fn mix(&self, state: &mut StateVector, beta: f64) {
        let (sin, cos) = libm::sincos(beta);
        let turn = |re: &mut f64, im: &mut f64| (*re, *im) = (cos * *re + sin * *im, cos * *im - sin * *re);
        // X couples each real part only to the imaginary part of the flipped state.
        for stride in (0..self.energies.len().ilog2()).map(|qubit| 1 << qubit) {
            for (real, imaginary) in
                state.real.chunks_exact_mut(2 * stride).zip(state.imaginary.chunks_exact_mut(2 * stride))
            {
                let ((re_up, re_down), (im_up, im_down)) = (real.split_at_mut(stride), imaginary.split_at_mut(stride));
                re_up.iter_mut().zip(im_down).for_each(|(re, im)| turn(re, im));
                re_down.iter_mut().zip(im_up).for_each(|(re, im)| turn(re, im));
            }
        }
        if self.mirrored {
            // Flipping the last qubit leads to the mirror image of the state with all others flipped.
            state.real.iter_mut().zip(state.imaginary.iter_mut().rev()).for_each(|(re, im)| turn(re, im));
        }
    }

    /// `y += factor · ΣX · x`.
    pub(super) fn add_flips(&self, y: &mut [f64], factor: f64, x: &[f64]) {
        for stride in (0..x.len().ilog2()).map(|qubit| 1 << qubit) {
            for (y, x) in y.chunks_exact_mut(2 * stride).zip(x.chunks_exact(2 * stride)) {
                let (up, down) = y.split_at_mut(stride);
                add_scaled(up, factor, &x[stride..]);
                add_scaled(down, factor, x);
            }
        }
        if self.mirrored {
            y.iter_mut().zip(x.iter().rev()).for_each(|(y, x)| *y += factor * x);
        }
    }

    pub(super) fn times_cost(&self, x: &[f64]) -> Vec<f64> {
        x.iter().zip(&self.energies).map(|(x, energy)| x * energy).collect()
    }

    pub(super) fn times_flips(&self, x: &[f64]) -> Vec<f64> {
        let mut y = vec![0.0; x.len()];
        self.add_flips(&mut y, 1.0, x);
        y
    }
}
