//! QAOA and annealing on a problem's Hamiltonian.

use super::hamiltonian::{Hamiltonian, TermOptions};
use super::{Decision, Effort, Host, Instance, Job, Session};
use crate::base::options::{Configurable, Fields};
use crate::base::{Monitor, Result, refuse};
use crate::choose::MoqaParameters;
use crate::expand::Terms;
use crate::formats::export::Format;
use crate::formulate::baseline::FormulationKind;
use crate::formulate::shift::ShiftRule;
use crate::problem::Bits;
use crate::problem::random::Random;
use crate::search::{Budget, Judge};
use crate::simulate::levels::Spectrum;
use crate::simulate::qaoa::AngleMap;
use crate::simulate::{Angles, Simulator, StateVector, anneal, optimise};
use serde::{Deserialize, Serialize};

const OUTCOME_BINS: usize = 64;
const SHOTS: usize = 512;
/// The figures of every p run from 1 to this.
pub const COMPARED_POWERS: u32 = 8;

/// One of: layers to optimise, angles to use, a time to anneal for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Algorithm {
    pub qaoa: Option<usize>,
    pub angles: Angles,
    pub anneal: Option<f64>,
}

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
    pub(super) fn on(&self, system: &Simulator, monitor: Monitor) -> Result<(Outcome, StateVector)> {
        self.check()?;
        let depths = self.qaoa.map(|layers| optimise::optimise(system, layers, monitor)).unwrap_or_default();
        let by_depth = depths.iter().map(|layers| system.success(&system.qaoa(layers, Monitor::NONE))).collect();
        let angles = depths.last().map_or_else(|| self.angles.clone(), |layers| Angles::of_layers(layers));
        let state = match self.anneal {
            Some(time) => system.anneal(time, monitor)?,
            None => system.qaoa(&angles.layers(), if depths.is_empty() { monitor } else { Monitor::NONE }),
        };
        let (success, expectation, baseline) = (system.success(&state), system.expectation(&state), system.baseline());
        Ok((Outcome { success, expectation, baseline, angles, time: self.anneal, by_depth }, state))
    }
}

impl Instance {
    /// Returns the outcome, and the warnings of the problem and its term list.
    pub fn simulate(
        &self,
        decision: Decision,
        options: &TermOptions,
        run: &Algorithm,
        monitor: Monitor,
    ) -> Result<(Outcome, Vec<String>)> {
        run.check()?;
        Simulator::check(self.problem.variables())?;
        let list = self.expand(decision, options, Effort::Patient, Monitor::NONE)?.list;
        let of_list = list.header.all_warnings(Format::Qasm);
        let mut warnings = match options.formulation {
            FormulationKind::Moqa => self.solve(decision, Monitor::NONE)?.warnings,
            FormulationKind::Slack | FormulationKind::Unbalanced => Vec::new(),
        };
        warnings.retain(|warning| !of_list.contains(warning));
        warnings.extend(of_list);
        Ok((run.on(&self.system(&list.terms, decision.parameters)?, monitor)?.0, warnings))
    }

    pub(super) fn system(&self, terms: &Terms, parameters: MoqaParameters) -> Result<Simulator> {
        Simulator::check(self.problem.variables())?;
        let formulation = self.formulation(parameters.preparation)?;
        let objectives = formulation.objectives(Monitor::NONE);
        let best = self.optimum(&Budget::endless(), Monitor::NONE).and_then(|optimum| optimum.best);
        let judge = Judge::new(&self.problem, best, objectives);
        Simulator::new(terms, objectives, |top, index| judge.is_optimum_at(top, index))
    }
}

/// An outcome as `simulate --json` and JavaScript have it.
#[derive(Serialize)]
struct OutcomeKeys<'a> {
    success_probability: f64,
    expectation: f64,
    random_guess: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gammas: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    betas: Option<&'a [f64]>,
    /// What the automatic choice took, and why.
    #[serde(skip_serializing_if = "Option::is_none")]
    choice: Option<String>,
    p: u32,
    warnings: &'a [String],
}

impl Outcome {
    pub fn public<'a>(&'a self, decision: Decision, warnings: &'a [String]) -> impl Serialize {
        let angles = self.time.is_none().then_some(&self.angles);
        OutcomeKeys {
            success_probability: self.success,
            expectation: self.expectation + 0.0,
            random_guess: self.baseline,
            time: self.time,
            gammas: angles.map(|angles| angles.gammas.as_slice()),
            betas: angles.map(|angles| angles.betas.as_slice()),
            choice: decision.chosen.map(|chosen| chosen.explanation()),
            p: decision.parameters.p,
            warnings,
        }
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Simulate(pub Hamiltonian, pub Algorithm);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Simulation {
    pub of: Hamiltonian,
    pub outcome: Outcome,
    /// Equal groups of states, from the best to the worst.
    pub bins: Vec<Bin>,
    pub states_per_bin: usize,
    /// Seeded measurements.
    pub shots: Vec<Shot>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bin {
    /// Of measuring one of its states.
    pub chance: f64,
    /// Their mean `h_max`.
    pub value: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shot {
    pub bits: Bits,
    pub is_optimal: bool,
}

impl Job for Simulate {
    const NAME: &'static str = "simulate";
    type Reply = Simulation;

    fn run(&self, session: &Session, host: Host) -> Result<Simulation> {
        let system = session.system(&self.0, host)?;
        let (outcome, state) = self.1.on(&system, host.monitor)?;
        let (chances, order) = (system.distribution(&state), system.by_value());
        let states_per_bin = (order.len() / OUTCOME_BINS).max(1);
        let sum = |states: &[u32], values: &[f64]| states.iter().map(|&index| values[index as usize]).sum::<f64>();
        let bins = order.chunks(states_per_bin).map(|states| Bin {
            chance: sum(states, &chances),
            value: sum(states, &system.values) / states.len() as f64,
        });
        let reached: Vec<f64> =
            chances.iter().scan(0.0, |total, chance| Some(*total + chance).inspect(|sum| *total = *sum)).collect();
        let mut random = Random::new(0, 0);
        let shot = |_| {
            let drawn = random.uniform();
            let index = reached.partition_point(|&total| total <= drawn).min(reached.len() - 1);
            Shot { bits: Bits::from_index(index as u32, system.qubits), is_optimal: system.is_optimal(index) }
        };
        Ok(Simulation {
            of: self.0.clone(),
            outcome,
            bins: bins.collect(),
            states_per_bin,
            shots: (0..SHOTS).map(shot).collect(),
        })
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct MapAngles(pub Hamiltonian);

impl Job for MapAngles {
    const NAME: &'static str = "map angles";
    type Reply = AngleMap;

    fn run(&self, session: &Session, host: Host) -> Result<AngleMap> {
        let system = session.system(&self.0, host)?;
        let rows = if system.qubits <= 14 { 32 } else { 16 };
        Ok(system.angle_map(rows * 5 / 4, rows, host.monitor))
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct FindLevels(pub Hamiltonian);

impl Job for FindLevels {
    const NAME: &'static str = "find levels";
    type Reply = Spectrum;

    fn run(&self, session: &Session, host: Host) -> Result<Spectrum> {
        session.system(&self.0, host)?.spectrum(host.monitor)
    }
}

/// The success at annealing times that halve from the given one down.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SweepTimes(pub Hamiltonian, pub f64);

impl Job for SweepTimes {
    const NAME: &'static str = "sweep times";
    type Reply = Vec<[f64; 2]>;

    fn run(&self, session: &Session, host: Host) -> Result<Self::Reply> {
        let system = session.system(&self.0, host)?;
        let point = |share: f64| {
            let state = system.anneal(share * self.1, host.monitor.between(1.0 - share, 1.0 - share / 2.0))?;
            Ok([share * self.1, system.success(&state)])
        };
        (0..10).map(|halvings| point(0.5_f64.powi(halvings))).collect()
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ComparePowers(pub Hamiltonian, pub Algorithm);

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
    type Reply = Vec<PowerResult>;

    fn run(&self, session: &Session, host: Host) -> Result<Vec<PowerResult>> {
        let instance = session.instance(&self.0.source)?;
        Simulator::check(instance.problem.variables())?;
        let cases = [ShiftRule::Spectral, ShiftRule::Tight, ShiftRule::Centred]
            .into_iter()
            .flat_map(|shift| (1..=COMPARED_POWERS).map(move |p| (shift, p)))
            .filter(|&(shift, p)| shift != ShiftRule::Centred || p % 2 == 0);
        let count = cases.clone().count();
        let result = |(index, (shift, p))| {
            let (parameters, options) = (
                MoqaParameters { p, shift, ..self.0.parameters },
                TermOptions { formulation: FormulationKind::Moqa, normalize: true, ..self.0.options },
            );
            let list = options.finish(instance.expand_unchecked(parameters.into(), &options, Monitor::NONE)?.list);
            let system = instance.system(&list.terms, parameters)?;
            let Outcome { success, baseline, .. } = self.1.on(&system, host.monitor.step(index, count))?.0;
            let cnots = list.terms.two_qubit_gates();
            Ok(PowerResult { shift, p, success, baseline, gap: system.ground_space().1, terms: list.count(), cnots })
        };
        cases.enumerate().map(result).collect()
    }
}
