//! QAOA and annealing on a problem's Hamiltonian.

use super::{Answered, Host, Job, Memory, Request, Settings, WithSettings};
use moqa_engine::base::{Monitor, Result, limits};
use moqa_engine::pictures::Flow;
use moqa_engine::{
    Algorithm, AngleMap, AutoOr, Gate, OneLayer, Outcome, ParityNetwork, Schedule, ShiftRule, Simulator, Spectrum,
    Start, Topology,
};
use moqa_formats::export::CircuitOptions;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// A larger circuit could not be read.
const DRAWN_QUBITS: usize = 8;
const DRAWN_TERMS: usize = 40;
/// The figures of every p run from 1 to this.
pub const COMPARED_POWERS: u32 = 8;

fn simulator(request: &Request, start: Start, memory: &Memory, host: Host) -> Result<Rc<Simulator>> {
    memory.session(&request.source)?.simulator(&request.of_the_terms().options, start, host.monitor.silent())
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Simulate(pub Request, pub Algorithm);

pub type Measurements = Answered<WithSettings<Flow>>;

impl Job for Simulate {
    const NAME: &'static str = "simulate";
    type Reply = Measurements;

    fn run(&self, memory: &Memory, host: Host) -> Result<Measurements> {
        let of = self.0.of_the_terms();
        let flow = memory.session(&of.source)?.flow(&of.options, &self.1, host.monitor)?;
        Ok(Answered { of: self.0.clone(), reply: memory.settings(&of)?.with_algorithm(&self.1).of(flow) })
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct MapAngles(pub Request, pub Start);

impl Job for MapAngles {
    const NAME: &'static str = "map angles";
    type Reply = WithSettings<AngleMap>;

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply> {
        let (of, silent) = (self.0.of_the_terms(), host.monitor.silent());
        let list = memory.session(&of.source)?.terms(&of.options, silent)?;
        let map = match list.metadata.qubits {
            ..=14 => simulator(&of, self.1, memory, host)?.angle_map(40, 32, host.monitor),
            15..=limits::SIMULATED_VARIABLES => simulator(&of, self.1, memory, host)?.angle_map(20, 16, host.monitor),
            _ => OneLayer::of(&list.cost(self.1, silent)?).map(40, 32, host.monitor),
        };
        Ok(memory.settings(&of)?.with("start", &self.1).of(map))
    }
}

/// The numbers of the circuit that is downloaded.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ChooseAngles(pub Request, pub CircuitOptions);

impl Job for ChooseAngles {
    const NAME: &'static str = "choose angles";
    type Reply = Schedule;

    fn run(&self, memory: &Memory, host: Host) -> Result<Schedule> {
        let list = memory.session(&self.0.source)?.terms(&self.0.of_the_terms().options, host.monitor.silent())?;
        self.1.schedule(&list, host.monitor)
    }
}

/// The gates of the first cost layer, if they are few enough to be drawn.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ListGates(pub Request, pub Topology);

impl Job for ListGates {
    const NAME: &'static str = "list gates";
    type Reply = Option<WithSettings<(usize, Vec<Gate>)>>;

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply> {
        let of = self.0.of_the_terms();
        let list = memory.session(&of.source)?.terms(&of.options, host.monitor)?;
        if list.metadata.qubits > DRAWN_QUBITS || list.metadata.count > DRAWN_TERMS {
            return Ok(None);
        }
        let (mut layer, mut gates) = (ParityNetwork::new(&list.terms, self.1, host.monitor)?.layer(0), Vec::new());
        while layer.advance(&mut |gate| gates.push(gate)) {}
        Ok(Some(memory.settings(&of)?.with("connections", &self.1).of((list.metadata.qubits, gates))))
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct FindLevels(pub Request, pub Start);

impl Job for FindLevels {
    const NAME: &'static str = "find levels";
    type Reply = WithSettings<Spectrum>;

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply> {
        let spectrum = simulator(&self.0, self.1, memory, host)?.spectrum(host.monitor)?;
        Ok(memory.settings(&self.0.of_the_terms())?.with("start", &self.1).of(spectrum))
    }
}

/// The success at annealing times that halve from the given one down.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SweepTimes(pub Request, pub f64, pub Start);

impl Job for SweepTimes {
    const NAME: &'static str = "sweep times";
    type Reply = WithSettings<Vec<[f64; 2]>>;

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply> {
        let simulator = simulator(&self.0, self.2, memory, host)?;
        let point = |share: f64| {
            let state = simulator.anneal(share * self.1, None, host.monitor.between(1.0 - share, 1.0 - share / 2.0))?;
            Ok([share * self.1, simulator.success(&state)])
        };
        let points = (0..10).map(|halvings| point(0.5_f64.powi(halvings))).collect::<Result<_>>()?;
        Ok(memory.settings(&self.0.of_the_terms())?.with("start", &self.2).of(points))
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
    /// The CNOTs in one layer of the exported circuit.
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
            let (simulator, list) = (
                session.simulator(&options, Start::Plus, Monitor::NONE)?,
                session.terms(&options, Monitor::NONE)?.normalized(),
            );
            let Outcome { success, baseline, .. } = simulator.run(&self.1, None, host.monitor.step(index, count))?.0;
            let (gap, cnots) = (simulator.ground_space().1, list.two_qubit_gates(host.monitor)?);
            Ok(PowerResult { shift, p, success, baseline, gap, terms: list.metadata.count, cnots })
        };
        let settings =
            Settings::of_problem(&session.stated, &self.0.source).with("threshold", &self.0.options.threshold);
        Ok(settings.with_algorithm(&self.1).of(cases.enumerate().map(result).collect::<Result<_>>()?))
    }
}
