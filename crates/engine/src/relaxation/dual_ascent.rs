//! Minimises the largest objective less the temperature times the entropy of the spins, subject to the rows.
//!
//! The entropy makes the point unique, and puts the multipliers in the middle of their optimal set. Each spin's log-odds
//! are then its reduced cost over the temperature, so a Newton step on one multiplier at a time solves a linear model.
//! Other models are linearised again and again, with damped steps, and give a local solution.

use super::rows::Row;
use crate::base::Monitor;
use crate::base::math::{largest, robust_mean};
use crate::problem::Function;
use crate::problem::random::Random;
use serde::{Deserialize, Serialize};

/// Each stage halves the temperature, until it is `last` times the typical reduced cost. Where those vanish, it stops at
/// `coldest` times the typical flip.
#[derive(Clone, Copy)]
pub struct Cooling {
    /// The width of the range from which each spin's first log-odds are drawn. The centre itself is a saddle point of
    /// every symmetric problem.
    spread: f64,
    /// The first temperature, over the typical flip.
    first: f64,
    last: f64,
    coldest: f64,
    stages: usize,
}

impl Cooling {
    /// Warm enough that the multipliers allow for the states near the optimum.
    pub const FOR_PENALTIES: Self = Self { spread: 0.8, first: 1.0, last: 0.1, coldest: 1e-3, stages: 12 };
    pub const FOR_A_BOUND: Self = Self { last: 0.003, coldest: 1e-5, stages: 18, ..Self::FOR_PENALTIES };
    /// Starts cold at a random corner, and so falls into a local minimum near it.
    pub const QUENCH: Self = Self { spread: 20.0, first: 0.01, ..Self::FOR_PENALTIES };
}

/// Coefficients read in all stages together.
const WORK: usize = 90_000_000;
const MOST_SWEEPS: usize = 3000;
/// For a model that is not linear: the linearisations in one stage, and the sweeps after each.
const MOST_LINEARISATIONS: usize = 200;
const SWEEPS_PER_LINEARISATION: usize = 3;
/// The largest miss of a row, over its largest coefficient, that ends a stage; and that still counts as converged.
const TOLERANCE: f64 = 1e-5;
const ACCEPTED: f64 = 0.02;
/// The most that one step may move any spin's log-odds.
const LONGEST_STEP: f64 = 1.5;
/// A multiplier times its row's largest coefficient may reach this many times the typical flip.
const HIGHEST_PRICE: f64 = 1e6;
const SWEEPS_PER_CERTIFICATE: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum RelaxationStatus {
    Converged,
    /// Its work ran out while a row was still broken, so the multipliers are rough.
    NotConverged,
    /// Proven: not even a fractional point meets all constraints.
    Infeasible,
}

pub struct DualSolution {
    pub means: Vec<f64>,
    pub prices: Vec<f64>,
    pub shares: Vec<f64>,
    pub scale: f64,
    pub status: RelaxationStatus,
}

/// `constant + Σ slope·mean`, which touches a function at the last point of linearisation.
struct Tangent<'a> {
    function: &'a Function,
    is_linear: bool,
    constant: f64,
    variables: Vec<u16>,
    slopes: Vec<f64>,
    /// The most that one flip can change the function.
    largest_flip: f64,
    /// For each variable, a bound on how fast its slope changes.
    curvatures: Vec<f64>,
}

impl<'a> Tangent<'a> {
    /// `scratch` has a zero for each variable, and is left so.
    fn new(function: &'a Function, means: &[f64], scratch: &mut [f64]) -> Self {
        let variables = function.support();
        let mut sums = |of_length: fn(f64) -> f64| -> Vec<f64> {
            for term in function.products() {
                term.factors
                    .each()
                    .for_each(|k| scratch[k] += term.weight.abs() * of_length(term.factors.len() as f64));
            }
            variables.iter().map(|&k| std::mem::take(&mut scratch[usize::from(k)])).collect()
        };
        let (largest_flip, curvatures) = (largest(&sums(|_| 2.0)).max(0.0), sums(|length| length - 1.0));
        let (is_linear, slopes) = (function.degree() <= 1, Vec::new());
        let mut tangent = Self { function, is_linear, constant: 0.0, variables, slopes, largest_flip, curvatures };
        tangent.move_to(means, scratch);
        tangent
    }

    fn move_to(&mut self, means: &[f64], scratch: &mut [f64]) {
        self.function.differentiate(means, |k, _, slope| scratch[k] += slope);
        self.slopes = self.variables.iter().map(|&k| std::mem::take(&mut scratch[usize::from(k)])).collect();
        self.constant = match self.is_linear {
            true => self.function.constant,
            false => self.function.mean(means) - self.entries().map(|(k, slope)| slope * means[k]).sum::<f64>(),
        };
    }

    #[inline]
    fn entries(&self) -> impl Iterator<Item = (usize, f64)> {
        self.variables.iter().map(|&k| usize::from(k)).zip(self.slopes.iter().copied())
    }

    /// Its mean and its variance.
    fn moments(&self, means: &[f64]) -> (f64, f64) {
        self.entries().fold((self.constant, 0.0), |(mean, variance), (k, slope)| {
            (mean + slope * means[k], variance + slope * slope * (1.0 - means[k] * means[k]))
        })
    }
}

struct Spins {
    log_odds: Vec<f64>,
    means: Vec<f64>,
}

impl Spins {
    #[inline]
    fn set(&mut self, k: usize, log_odds: f64) {
        self.log_odds[k] = log_odds;
        self.means[k] = 1.0 - 2.0 / (1.0 + libm::exp(log_odds.clamp(-40.0, 40.0)));
    }

    /// Takes `factor · tangent` off the function that is minimised, in units of the temperature.
    fn tilt(&mut self, tangent: &Tangent, factor: f64) {
        if factor != 0.0 {
            tangent.entries().for_each(|(k, slope)| self.set(k, self.log_odds[k] + 2.0 * slope * factor));
        }
    }
}

pub struct DualAscent<'a> {
    objective: Tangent<'a>,
    /// The largest of these is added to the objective. There may be none.
    differences: Vec<Tangent<'a>>,
    shares: Vec<f64>,
    /// The estimate of that largest one.
    level: f64,
    rows: &'a [Row],
    slacks: Vec<Tangent<'a>>,
    prices: Vec<f64>,
    spins: Spins,
    /// The typical change of an objective by one flip at the centre, which is the unit of temperature.
    typical_flip: f64,
    cooling: Cooling,
    sweeps: usize,
    /// The multipliers as they were at the last look for a proof of infeasibility.
    earlier_prices: Vec<f64>,
}

impl<'a> DualAscent<'a> {
    pub fn new(
        objective: &'a Function,
        differences: &'a [Function],
        rows: &'a [Row],
        variables: usize,
        typical_flip: f64,
        cooling: Cooling,
        seed: u32,
    ) -> Self {
        let (mut spins, mut random) =
            (Spins { log_odds: vec![0.0; variables], means: vec![0.0; variables] }, Random::new(seed, 0));
        (0..variables).for_each(|k| spins.set(k, cooling.spread * (random.uniform() - 0.5)));
        let mut scratch = vec![0.0; variables];
        let mut tangent = |function| Tangent::new(function, &spins.means, &mut scratch);
        Self {
            objective: tangent(objective),
            differences: differences.iter().map(&mut tangent).collect(),
            shares: vec![1.0 / differences.len() as f64; differences.len()],
            level: differences.iter().map(|h| h.mean(&spins.means)).fold(0.0, f64::max),
            slacks: rows.iter().map(|row| tangent(&row.slack)).collect(),
            prices: vec![0.0; rows.len()],
            earlier_prices: vec![0.0; rows.len()],
            sweeps: 0,
            rows,
            spins,
            typical_flip,
            cooling,
        }
    }

    pub fn run(mut self, monitor: Monitor) -> DualSolution {
        let cooling = self.cooling;
        let (mut temperature, mut work_left) = (cooling.first * self.typical_flip, WORK);
        let mut status = RelaxationStatus::NotConverged;
        for stage in 0..cooling.stages {
            // Most runs end halfway, so an early stage may take more than an equal part.
            let (work, monitor) = (work_left / (cooling.stages - stage).min(5), monitor.step(stage, cooling.stages));
            let spent;
            (status, spent) = self.solve_at(temperature, work, monitor);
            work_left = work_left.saturating_sub(spent);
            let reduced_cost = robust_mean(self.reduced_costs().into_iter().map(f64::abs).collect());
            let last = (cooling.last * reduced_cost).max(cooling.coldest * self.typical_flip);
            if temperature <= 1.02 * last || status == RelaxationStatus::Infeasible || monitor.is_cancelled() {
                break;
            }
            temperature = last.max(temperature / 2.0);
        }
        let scale = temperature / cooling.last;
        DualSolution { means: self.spins.means, prices: self.prices, shares: self.shares, scale, status }
    }

    /// The summands of the Lagrangian.
    fn weighted(&self) -> impl Iterator<Item = (&Tangent<'a>, f64)> {
        let objectives = self.differences.iter().zip(self.shares.iter().copied()).chain([(&self.objective, 1.0)]);
        objectives.chain(self.slacks.iter().zip(self.prices.iter().map(|price| -price)))
    }

    /// What the Lagrangian gains as each spin goes from −1 to +1.
    fn reduced_costs(&self) -> Vec<f64> {
        let mut costs = vec![0.0; self.spins.means.len()];
        for (tangent, weight) in self.weighted() {
            tangent.entries().for_each(|(k, slope)| costs[k] += 2.0 * weight * slope);
        }
        costs
    }

    /// Returns the work that it took, too.
    fn solve_at(&mut self, temperature: f64, work: usize, monitor: Monitor) -> (RelaxationStatus, usize) {
        let nonlinear = self.weighted().filter(|(tangent, _)| !tangent.is_linear);
        let linearising: usize =
            nonlinear.flat_map(|(tangent, _)| tangent.function.products()).map(|term| term.factors.len()).sum();
        let sweeping: usize = self.differences.iter().chain(&self.slacks).map(|tangent| 2 + tangent.slopes.len()).sum();
        let sweeps = if linearising == 0 { SWEEPS_PER_CERTIFICATE } else { SWEEPS_PER_LINEARISATION };
        let most = if linearising == 0 { MOST_SWEEPS / sweeps } else { MOST_LINEARISATIONS };
        let (mut spent, mut miss) = (0, f64::INFINITY);
        for _ in 0..most {
            monitor.report(spent as f64 / work.max(1) as f64);
            let damped = temperature + self.linearise(temperature);
            spent += linearising / 2 + self.spins.means.len();
            for _ in 0..sweeps {
                miss = self.sweep_shares(damped).max(self.sweep_prices(damped));
                (spent, self.sweeps) = (spent + sweeping, self.sweeps + 1);
                if miss < TOLERANCE || spent > work {
                    break;
                }
            }
            if miss >= TOLERANCE && self.has_proof_of_infeasibility() {
                return (RelaxationStatus::Infeasible, spent);
            }
            if (miss < TOLERANCE && linearising == 0) || spent > work || monitor.is_cancelled() {
                break;
            }
        }
        (if miss < ACCEPTED { RelaxationStatus::Converged } else { RelaxationStatus::NotConverged }, spent)
    }

    /// Takes one step of mirror descent on the Lagrangian, and returns its damping. A linear model has none.
    fn linearise(&mut self, temperature: f64) -> f64 {
        let mut scratch = vec![0.0; self.spins.means.len()];
        let tangents = self.differences.iter_mut().chain(&mut self.slacks).chain([&mut self.objective]);
        tangents
            .filter(|tangent| !tangent.is_linear)
            .for_each(|tangent| tangent.move_to(&self.spins.means, &mut scratch));
        for (tangent, weight) in self.weighted().filter(|(tangent, _)| !tangent.is_linear) {
            let curvatures = tangent.variables.iter().zip(&tangent.curvatures);
            curvatures.for_each(|(&k, curvature)| scratch[usize::from(k)] += weight.abs() * curvature);
        }
        let damping = largest(&scratch) / 2.0;
        for (k, cost) in self.reduced_costs().into_iter().enumerate() {
            self.spins.set(k, (damping * self.spins.log_odds[k] - cost) / (temperature + damping));
        }
        damping
    }

    /// Returns the largest miss of a row.
    fn sweep_prices(&mut self, temperature: f64) -> f64 {
        let mut miss = 0.0_f64;
        for ((row, tangent), price) in self.rows.iter().zip(&self.slacks).zip(&mut self.prices) {
            let (slack, variance) = tangent.moments(&self.spins.means);
            if !row.is_equality && slack >= 0.0 && *price == 0.0 {
                continue;
            }
            let unit = if tangent.largest_flip > 0.0 { tangent.largest_flip } else { 1.0 };
            miss = miss.max(slack.abs() / unit);
            let highest = HIGHEST_PRICE * self.typical_flip / unit;
            let lowest = if row.is_equality { -highest } else { 0.0 };
            let next = (*price + temperature * newton_step(slack, variance, unit)).clamp(lowest, highest);
            self.spins.tilt(tangent, (next - std::mem::replace(price, next)) / temperature);
        }
        miss
    }

    /// Each difference is at most `level`, which moves by a proximal step until the shares sum to 1. Returns the largest miss.
    fn sweep_shares(&mut self, temperature: f64) -> f64 {
        if self.differences.is_empty() {
            return 0.0;
        }
        let flips = self.differences.iter().map(|tangent| tangent.largest_flip);
        let unit = flips.fold(1e-3 * self.typical_flip, f64::max);
        let longest = self.differences.iter().map(|tangent| tangent.slopes.len()).max().unwrap_or(0);
        let mobility = unit * unit * (1.0 + longest as f64 / 100.0) / 8.0;
        let (mut excess, mut miss) = (self.shares.iter().sum::<f64>() - 1.0, 0.0_f64);
        for (tangent, share) in self.differences.iter().zip(&mut self.shares) {
            let (value, variance) = tangent.moments(&self.spins.means);
            let slack = self.level + excess * mobility / temperature - value;
            if slack < 0.0 || *share > 0.0 {
                miss = miss.max(slack.abs() / unit);
                let change = (temperature * newton_step(slack, variance + mobility, unit)).max(-*share);
                (*share, excess) = (*share + change, excess + change);
                self.spins.tilt(tangent, -change / temperature);
            }
        }
        self.level += excess * mobility / temperature;
        miss.max(excess.abs())
    }

    /// The prices of an infeasible model run off along a direction that proves it, by Farkas's lemma.
    fn has_proof_of_infeasibility(&mut self) -> bool {
        if self.sweeps < SWEEPS_PER_CERTIFICATE {
            return false;
        }
        let direction = self.prices.iter().zip(&self.earlier_prices).map(|(now, before)| now - before);
        let is_proven = is_certificate(self.rows, direction) || is_certificate(self.rows, self.prices.iter().copied());
        (self.sweeps, self.earlier_prices) = (0, self.prices.clone());
        is_proven
    }
}

/// The change of a multiplier, over the temperature, that brings a slack to 0.
fn newton_step(slack: f64, variance: f64, unit: f64) -> f64 {
    (-slack / (variance + 1e-9 * unit * unit)).clamp(-LONGEST_STEP / unit, LONGEST_STEP / unit)
}

/// Whether this sum of the slacks is negative at every state, although no feasible state could make it so.
fn is_certificate(rows: &[Row], weights: impl Iterator<Item = f64>) -> bool {
    let allowed = |(row, weight): (&Row, f64)| if row.is_equality { weight } else { weight.max(0.0) };
    let weights: Vec<f64> = rows.iter().zip(weights).map(allowed).collect();
    let weighted = || rows.iter().zip(weights.iter().copied());
    let sum = Function::weighted_sum(weighted().map(|(row, weight)| (&row.slack, weight)));
    let doubt: f64 = weighted().map(|(row, weight)| weight.abs() * (row.allowance + 1e-9 * row.slack.size())).sum();
    sum.constant + sum.l1_norm() < -doubt
}
