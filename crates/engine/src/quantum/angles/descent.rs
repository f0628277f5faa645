//! Lowers the expectation on the simulator by its gradient, one depth after another.

use super::super::register::{Register, StateVector};
use super::{Cost, OneLayer};
use crate::base::{Monitor, Result, limits, refuse};
use argmin::core::{CostFunction, Error, Executor, Gradient};
use argmin::solver::linesearch::MoreThuenteLineSearch;
use argmin::solver::quasinewton::LBFGS;
use std::cell::{Cell, RefCell};

/// The most evaluations of the energy for one number of layers.
const MOST_EVALUATIONS: usize = 200;

pub fn check_layers(layers: usize) -> Result<()> {
    if !(1..=limits::OPTIMISED_LAYERS).contains(&layers) {
        refuse!("{layers} layers are out of range; the optimiser takes 1 to {}", limits::OPTIMISED_LAYERS);
    }
    Ok(())
}

/// The best angles found at each depth up to `depth`. No depth is worse than the one before.
pub fn optimise(cost: &Cost, register: &Register, depth: usize, monitor: Monitor) -> Vec<Vec<[f64; 2]>> {
    deepened(cost, register, &OneLayer::of(cost), depth, monitor)
}

/// The register may be that of an excerpt of the cost. `one_layer` is where the first layer's search begins.
pub fn deepened(
    cost: &Cost,
    register: &Register,
    one_layer: &OneLayer,
    depth: usize,
    monitor: Monitor,
) -> Vec<Vec<[f64; 2]>> {
    let (first, mut found) = (one_layer.optimum(monitor.between(0.0, 0.1)), Vec::<(f64, Vec<[f64; 2]>)>::new());
    let simulated = Simulated { register, field: cost.field, states: RefCell::default() };
    for layers in 1..=depth {
        let share = |layers: usize| 0.1 + 0.9 * (layers as f64 / depth as f64).powi(2);
        let monitor = monitor.between(share(layers - 1), share(layers));
        let mut best = match found.last() {
            // The closed form has found a QUBO's first layer exactly.
            None if cost.terms.locality() <= 2 => {
                (register.expectation(&register.qaoa(&[first], monitor)), vec![first])
            }
            None => minimise(&simulated, &[first], monitor),
            Some(before) => minimise(&simulated, &interpolated(&before.1), monitor),
        };
        if let Some(before) = found.last().filter(|before| before.0 < best.0) {
            best = minimise(&simulated, &[before.1.as_slice(), &[[0.0; 2]]].concat(), monitor.silent());
        }
        found.push(best);
    }
    found.into_iter().map(|best| best.1).collect()
}

struct Simulated<'a> {
    register: &'a Register,
    field: f64,
    /// Room for the gradient's state vectors.
    states: RefCell<Vec<StateVector>>,
}

/// Stretches a schedule over one layer more, since good angles change smoothly from layer to layer.
fn interpolated(layers: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let count = layers.len();
    let between = |k: usize, which: usize| {
        let share = k as f64 / count as f64;
        share * layers[k.saturating_sub(1)][which] + (1.0 - share) * layers[k.min(count - 1)][which]
    };
    (0..=count).map(|k| [between(k, 0), between(k, 1)]).collect()
}

fn minimise(simulator: &Simulated, start: &[[f64; 2]], monitor: Monitor) -> (f64, Vec<[f64; 2]>) {
    let best = RefCell::new((f64::INFINITY, start.to_vec()));
    let point: Vec<f64> = start.iter().flat_map(|&[gamma, beta]| [gamma * simulator.field, beta]).collect();
    let expectation =
        Expectation { simulator, monitor, evaluations: Cell::new(0), last: RefCell::default(), best: &best };
    let solver = LBFGS::new(MoreThuenteLineSearch::new(), 10)
        .with_tolerance_grad(1e-7)
        .and_then(|solver| solver.with_tolerance_cost(1e-12));
    // However the search ends, at its budget or on a flat landscape, the best point seen stands.
    let _ = solver.and_then(|solver| Executor::new(expectation, solver).configure(|state| state.param(point)).run());
    best.into_inner()
}

/// The expectation in units that make its curvature about 1 in both kinds of angle.
struct Expectation<'a> {
    simulator: &'a Simulated<'a>,
    monitor: Monitor<'a>,
    evaluations: Cell<usize>,
    /// The point last asked for, its cost and its gradient: the solver wants them one at a time.
    last: RefCell<(Vec<f64>, f64, Vec<f64>)>,
    best: &'a RefCell<(f64, Vec<[f64; 2]>)>,
}

impl Expectation<'_> {
    fn evaluate(&self, point: &[f64]) -> std::result::Result<(f64, Vec<f64>), Error> {
        let mut last = self.last.borrow_mut();
        if last.0 != point {
            let (field, done) = (self.simulator.field, self.evaluations.replace(self.evaluations.get() + 1));
            let has_diverged = point.iter().any(|angle| angle.is_nan() || angle.abs() > limits::ANGLE / 2.0);
            if done == MOST_EVALUATIONS || has_diverged || self.monitor.is_cancelled() {
                return Err(Error::msg("the search is over"));
            }
            self.monitor.report(1.0 - 20.0 / (20.0 + done as f64));
            let layers: Vec<[f64; 2]> =
                point.as_chunks::<2>().0.iter().map(|&[gamma, beta]| [gamma / field, beta]).collect();
            let (expectation, gradient) =
                self.simulator.register.gradient(&layers, &mut self.simulator.states.borrow_mut());
            let unit = 4.0 * field * self.simulator.register.means.len() as f64;
            *last = (
                point.to_vec(),
                expectation / unit,
                gradient.iter().flat_map(|slopes| [slopes[0] / field / unit, slopes[1] / unit]).collect(),
            );
            if expectation < self.best.borrow().0 {
                self.best.replace((expectation, layers));
            }
        }
        Ok((last.1, last.2.clone()))
    }
}

impl CostFunction for Expectation<'_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, point: &Vec<f64>) -> std::result::Result<f64, Error> {
        Ok(self.evaluate(point)?.0)
    }
}

impl Gradient for Expectation<'_> {
    type Param = Vec<f64>;
    type Gradient = Vec<f64>;

    fn gradient(&self, point: &Vec<f64>) -> std::result::Result<Vec<f64>, Error> {
        Ok(self.evaluate(point)?.1)
    }
}
