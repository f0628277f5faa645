//! One layer's mean energy over both angles, and its lowest point.
//!
//! At a fixed γ that energy is a trigonometric polynomial in 2β, whose degree is the length of the longest term. So a few
//! values give it at every β, and only γ has to be searched.

use super::super::register::Register;
use super::closed_form::Qubo;
use super::excerpt::Excerpt;
use super::light_cones::LightCones;
use super::{Cost, excerpt};
use crate::base::Monitor;
use serde::{Deserialize, Serialize};
use std::f64::consts::{FRAC_PI_2, PI};

/// The factors that the closed form may multiply: for each γ of a search, and once for the energy that is reported.
const SEARCHING_WORK: usize = 2_000_000;
const REPORTING_WORK: usize = 1_000_000_000;
/// The search first tries so many values of γ, each this factor below the one before.
const GRID_POINTS: usize = 20;
const GRID_RATIO: f64 = 1.3;
const BETA_POINTS: usize = 64;
const GOLDEN_STEPS: usize = 22;

pub struct OneLayer {
    method: Method,
    /// Whether the method gives the energy of the very terms.
    is_exact: bool,
    degree: usize,
    pub gamma_range: f64,
}

enum Method {
    ClosedForm(Qubo),
    LightCones(LightCones),
    /// The excerpt has this `share` of the qubits, and is taken to gain that share of the energy.
    Excerpt {
        register: Register,
        share: f64,
        offset: f64,
    },
}

/// One layer's results over a grid: γ from 0 to `gamma_range` along a row, and β from −π/2 to π/2.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AngleMap {
    pub gamma_range: f64,
    pub columns: usize,
    /// Empty past the simulator.
    pub success: Vec<f64>,
    pub expectation: Vec<f64>,
    pub is_estimate: bool,
}

impl AngleMap {
    pub fn blank(gamma_range: f64, columns: usize, rows: usize) -> Self {
        Self { gamma_range, columns, success: Vec::new(), expectation: vec![0.0; columns * rows], is_estimate: false }
    }

    /// The angles at the centre of a cell.
    pub fn angles(&self, cell: usize) -> [f64; 2] {
        let (column, row, rows) = (cell % self.columns, cell / self.columns, self.expectation.len() / self.columns);
        [
            self.gamma_range * (column as f64 + 0.5) / self.columns as f64,
            PI * (row as f64 + 0.5) / rows as f64 - FRAC_PI_2,
        ]
    }
}

impl OneLayer {
    pub fn of(cost: &Cost) -> Self {
        let (degree, gamma_range) = (cost.terms.locality(), cost.gamma_range());
        let method = match (degree > 2).then(|| LightCones::of(cost)) {
            None => Method::ClosedForm(Qubo::of(cost)),
            Some(Some(cones)) if cost.means.len() > excerpt::QUBITS => Method::LightCones(cones),
            Some(_) => return Self::of_an_excerpt(cost, &Excerpt::of(cost, excerpt::QUBITS)),
        };
        Self { method, is_exact: true, degree, gamma_range }
    }

    pub fn of_an_excerpt(cost: &Cost, Excerpt { register, locality, .. }: &Excerpt) -> Self {
        let (own_start, share) =
            (register.expectation(&register.start()), register.means.len() as f64 / cost.means.len() as f64);
        let method =
            Method::Excerpt { register: register.clone(), share, offset: cost.of_the_start() - own_start / share };
        Self { method, is_exact: share == 1.0, degree: *locality, gamma_range: cost.gamma_range() }
    }

    fn energies(&self, gamma: f64, betas: &[f64], work: usize, monitor: Monitor) -> Vec<f64> {
        match &self.method {
            Method::ClosedForm(qubo) => qubo.energies(gamma, betas, 1 + qubo.work() / work, monitor),
            Method::LightCones(cones) => betas.iter().map(|&beta| cones.energy([gamma, beta])).collect(),
            Method::Excerpt { register, share, offset } => betas
                .iter()
                .map(|&beta| offset + register.expectation(&register.qaoa(&[[gamma, beta]], Monitor::NONE)) / share)
                .collect(),
        }
    }

    fn is_exact_within(&self, work: usize) -> bool {
        self.is_exact && !matches!(&self.method, Method::ClosedForm(qubo) if qubo.work() >= work)
    }

    /// `None` where it could only be estimated.
    pub fn energy(&self, [gamma, beta]: [f64; 2], monitor: Monitor) -> Option<f64> {
        self.is_exact_within(REPORTING_WORK).then(|| self.energies(gamma, &[beta], REPORTING_WORK, monitor)[0])
    }

    /// The energy at one γ, as a function of β.
    fn curve(&self, gamma: f64, monitor: Monitor) -> impl Fn(f64) -> f64 + use<> {
        let count = 2 * self.degree + 1;
        let betas: Vec<f64> = (0..count).map(|k| PI * k as f64 / count as f64).collect();
        let (values, degree) = (self.energies(gamma, &betas, SEARCHING_WORK, monitor), self.degree as u32);
        move |beta| {
            let dirichlet = |from: f64| {
                1.0 + 2.0 * (1..=degree).map(|k| libm::cos(2.0 * f64::from(k) * (beta - from))).sum::<f64>()
            };
            betas.iter().zip(&values).map(|(&from, value)| value * dirichlet(from)).sum::<f64>() / count as f64
        }
    }

    pub fn optimum(&self, monitor: Monitor) -> [f64; 2] {
        let best_beta = |gamma: f64| {
            let (curve, step) = (self.curve(gamma, monitor), PI / BETA_POINTS as f64);
            // Of angles that symmetry makes equal, only the small ones lead on to more layers.
            let grid = (0..BETA_POINTS).map(|k| step * k as f64 - FRAC_PI_2);
            let near = lowest(grid, |beta| curve(beta) + 1e-9 * beta.abs());
            let beta = golden_section([near - step, near + step], &curve);
            (beta, curve(beta))
        };
        let grid = (0..GRID_POINTS).map(|k| {
            monitor.step(k, GRID_POINTS + GOLDEN_STEPS).report(0.0);
            self.gamma_range / GRID_RATIO.powi(k as i32)
        });
        let near = lowest(grid, |gamma| best_beta(gamma).1);
        let gamma = golden_section([near / GRID_RATIO, near * GRID_RATIO], |gamma| best_beta(gamma).1);
        [gamma, best_beta(gamma).0]
    }

    pub fn map(&self, columns: usize, rows: usize, monitor: Monitor) -> AngleMap {
        let mut map = AngleMap {
            is_estimate: !self.is_exact_within(SEARCHING_WORK),
            ..AngleMap::blank(self.gamma_range, columns, rows)
        };
        for column in 0..columns {
            monitor.step(column, columns).report(0.0);
            let curve = self.curve(map.angles(column)[0], monitor);
            (0..rows)
                .map(|row| row * columns + column)
                .for_each(|cell| map.expectation[cell] = curve(map.angles(cell)[1]));
        }
        map
    }
}

fn lowest(points: impl Iterator<Item = f64>, value: impl Fn(f64) -> f64) -> f64 {
    points.map(|point| (value(point), point)).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, point)| point)
}

fn golden_section([mut outer, mut far]: [f64; 2], value: impl Fn(f64) -> f64) -> f64 {
    let toward = |from: f64, to: f64| from + (to - from) * (3.0 - 5.0_f64.sqrt()) / 2.0;
    let mut best = toward(outer, far);
    let mut least = value(best);
    for _ in 0..GOLDEN_STEPS {
        let next = toward(best, far);
        match value(next) {
            lower if lower < least => (outer, best, least) = (best, next, lower),
            _ => (outer, far) = (next, outer),
        }
    }
    best
}
