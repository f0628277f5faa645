//! QAOA and annealing on a problem's Hamiltonian.

use super::{Host, Job, Memory, Request, Settings, WithSettings};
use moqa_engine::base::{Monitor, Result};
use moqa_engine::problem::Bits;
use moqa_engine::problem::random::Random;
use moqa_engine::{Algorithm, AngleMap, AutoOr, Outcome, ShiftRule, Simulator, Spectrum};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

const OUTCOME_BINS: usize = 64;
const SHOTS: usize = 512;
/// The figures of every p run from 1 to this.
pub const COMPARED_POWERS: u32 = 8;

fn simulator(request: &Request, memory: &Memory, host: Host) -> Result<Rc<Simulator>> {
    memory.session(&request.source)?.simulator(&request.of_the_terms().options, host.monitor.silent())
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Simulate(pub Request, pub Algorithm);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measurements {
    pub of: Request,
    pub outcome: Outcome,
    /// Equal groups of states, from the best to the worst.
    pub bins: Vec<Bin>,
    pub states_per_bin: usize,
    /// Seeded measurements.
    pub shots: Vec<Shot>,
    pub settings: Settings,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bin {
    /// Of measuring one of its states.
    pub chance: f64,
    /// Their mean objective, with any penalty, in the problem's own sense.
    pub value: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shot {
    pub bits: Bits,
    pub is_optimal: bool,
}

impl Job for Simulate {
    const NAME: &'static str = "simulate";
    type Reply = Measurements;

    fn run(&self, memory: &Memory, host: Host) -> Result<Measurements> {
        let simulator = simulator(&self.0, memory, host)?;
        let (outcome, state) = simulator.run(&self.1, host.monitor)?;
        let (chances, order) = (simulator.distribution(&state), simulator.by_value());
        let sign = memory.session(&self.0.source)?.problem.sense().sign();
        let states_per_bin = (order.len() / OUTCOME_BINS).max(1);
        let sum = |states: &[u32], values: &[f64]| states.iter().map(|&index| values[index as usize]).sum::<f64>();
        let bins = order.chunks(states_per_bin).map(|states| Bin {
            chance: sum(states, &chances),
            value: sign * sum(states, &simulator.values) / states.len() as f64,
        });
        let cumulative: Vec<f64> =
            chances.iter().scan(0.0, |total, chance| Some(*total + chance).inspect(|sum| *total = *sum)).collect();
        let mut random = Random::new(0, 0);
        let shot = |_| {
            let drawn = random.uniform();
            let index = cumulative.partition_point(|&total| total <= drawn).min(cumulative.len() - 1);
            Shot { bits: Bits::from_index(index as u32, simulator.qubits), is_optimal: simulator.is_optimal(index) }
        };
        Ok(Measurements {
            of: self.0.clone(),
            outcome,
            bins: bins.collect(),
            states_per_bin,
            shots: (0..SHOTS).map(shot).collect(),
            settings: memory.settings(&self.0.of_the_terms())?.with_algorithm(&self.1),
        })
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct MapAngles(pub Request);

impl Job for MapAngles {
    const NAME: &'static str = "map angles";
    type Reply = WithSettings<AngleMap>;

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply> {
        let simulator = simulator(&self.0, memory, host)?;
        let rows = if simulator.qubits <= 14 { 32 } else { 16 };
        Ok(memory.settings(&self.0.of_the_terms())?.of(simulator.angle_map(rows * 5 / 4, rows, host.monitor)))
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct FindLevels(pub Request);

impl Job for FindLevels {
    const NAME: &'static str = "find levels";
    type Reply = WithSettings<Spectrum>;

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply> {
        let spectrum = simulator(&self.0, memory, host)?.spectrum(host.monitor)?;
        Ok(memory.settings(&self.0.of_the_terms())?.of(spectrum))
    }
}

/// The success at annealing times that halve from the given one down.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SweepTimes(pub Request, pub f64);

impl Job for SweepTimes {
    const NAME: &'static str = "sweep times";
    type Reply = WithSettings<Vec<[f64; 2]>>;

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply> {
        let simulator = simulator(&self.0, memory, host)?;
        let point = |share: f64| {
            let state = simulator.anneal(share * self.1, host.monitor.between(1.0 - share, 1.0 - share / 2.0))?;
            Ok([share * self.1, simulator.success(&state)])
        };
        let points = (0..10).map(|halvings| point(0.5_f64.powi(halvings))).collect::<Result<_>>()?;
        Ok(memory.settings(&self.0.of_the_terms())?.of(points))
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ComparePowers(pub Request, pub Algorithm);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PowerResult {
    pub shift: ShiftRule,
    pub p: u32,
    pub success: f64,
    pub baseline: f64,
    /// Between the two lowest distinct energies of `H_C`.
    pub gap: Option<f64>,
    pub terms: usize,
    /// In one layer of the exported circuit.
    pub cnots: usize,
}

impl Job for ComparePowers {
    const NAME: &'static str = "compare powers";
    type Reply = WithSettings<Vec<PowerResult>>;

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply> {
        let session = memory.session(&self.0.source)?;
        let cases = [ShiftRule::Spectral, ShiftRule::Tight, ShiftRule::Centred]
            .into_iter()
            .flat_map(|shift| (1..=COMPARED_POWERS).map(move |p| (shift, p)))
            .filter(|&(shift, p)| shift != ShiftRule::Centred || p % 2 == 0);
        let count = cases.clone().count();
        let result = |(index, (shift, p))| {
            let mut options = self.0.of_the_terms().options.shift(shift);
            options.p = AutoOr::Given(p);
            let (simulator, list) =
                (session.simulator(&options, Monitor::NONE)?, session.terms(&options, Monitor::NONE)?.normalized());
            let Outcome { success, baseline, .. } = simulator.run(&self.1, host.monitor.step(index, count))?.0;
            let (gap, cnots) = (simulator.ground_space().1, list.two_qubit_gates(host.monitor)?);
            Ok(PowerResult { shift, p, success, baseline, gap, terms: list.metadata.count, cnots })
        };
        let settings =
            Settings::of_problem(&session.stated, &self.0.source).with("threshold", &self.0.options.threshold);
        Ok(settings.with_algorithm(&self.1).of(cases.enumerate().map(result).collect::<Result<_>>()?))
    }
}
