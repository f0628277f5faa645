//! Where the chance goes: the states in the plane, with their chance at moments along a run.
//!
//! States that lie close together share a dot, so that a picture of a million states is drawn as quickly as one of a few.

use super::Axes;
use crate::base::math::{largest, smallest};
use crate::base::{ErrorKind, Monitor, Result};
use crate::formulations::{Options, moqa};
use crate::ising::table::largest_values;
use crate::ising::{Ising, Objectives};
use crate::problem::random::Random;
use crate::problem::{Bits, Kind, Relation, Sense};
use crate::quantum::simulate::{Algorithm, Frame, Outcome, Simulator};
use crate::session::Session;
use serde::{Deserialize, Serialize};

/// Along each side of the grid whose cells become dots.
const CELLS: usize = 40;
/// The frame reaches so many standard deviations from the mean state, and further where an optimum lies there.
const DEVIATIONS: f64 = 2.5;
const SHOTS: usize = 512;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flow {
    pub outcome: Outcome,
    pub axes: Axes,
    pub kind: Kind,
    pub sense: Sense,
    /// The ranges across and up. A state beyond them stands on the edge.
    pub frame: [[f64; 2]; 2],
    pub dots: Vec<FlowDot>,
    pub moments: Vec<Moment>,
    /// Seeded measurements at the end of the run, each with whether it is an optimum.
    pub shots: Vec<(Bits, bool)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct FlowDot {
    /// The mean place of its states.
    pub at: [f64; 2],
    pub states: u32,
    pub is_optimal: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Moment {
    /// How far the run has come, as in a [`Frame`].
    pub progress: f64,
    pub success: f64,
    /// The chance of each dot.
    pub chances: Vec<f32>,
}

impl Session {
    pub fn flow(&self, options: &Options, algorithm: &Algorithm, monitor: Monitor) -> Result<Flow> {
        Simulator::check(self.problem.variables(), false)?;
        let simulator = self.simulator(options, algorithm.start.unwrap_or_default(), monitor.silent())?;
        let (axes, coordinates) = self.coordinates(monitor.silent())?;
        let frame = coordinates.each_ref().map(|values| range(values, &simulator));
        let (dots, dot_of) = gathered(&coordinates, frame, matches!(axes, Axes::Slack { .. }), &simulator);
        let mut moments = Vec::new();
        let mut watch = |Frame { progress, state }: Frame| {
            let mut chances = vec![0.0; dots.len()];
            state
                .probabilities()
                .zip(dot_of.iter().cycle())
                .for_each(|(chance, &dot)| chances[usize::from(dot)] += chance);
            let chances = chances.into_iter().map(|chance| chance as f32).collect();
            moments.push(Moment { progress, success: simulator.success(state), chances });
        };
        let (outcome, state) = simulator.run(algorithm, Some(&mut watch), monitor)?;
        let shots = measured(state.probabilities(), &simulator);
        Ok(Flow { outcome, axes, kind: self.problem.kind(), sense: self.problem.sense(), frame, dots, moments, shots })
    }

    /// Of every state of the problem. With several constraints, the slack is that of the one which is nearest to breaking.
    fn coordinates(&self, monitor: Monitor) -> Result<(Axes, [Vec<f64>; 2])> {
        let (n, sign, own) =
            (self.problem.variables(), self.problem.sense().sign(), Objectives::unpenalised(&self.problem));
        let values = |functions: &[Ising]| largest_values(functions, n);
        let signed = |values: Vec<f64>| values.into_iter().map(|value| sign * value).collect();
        let form = match moqa::form(&self.solver.instance, None, monitor) {
            Err(error) if error.kind() == ErrorKind::LimitExceeded => None,
            form => Some(form?).filter(|_| !self.problem.constraints().is_empty()),
        };
        let worst = values(own.all());
        let (axes, up): (Axes, Vec<f64>) = match (form, own.count()) {
            (Some(form), 1) if form.objectives.count() > 1 => {
                let penalty = form.penalties().next().unwrap_or(1.0);
                let slacks = worst
                    .iter()
                    .zip(values(&form.objectives.all()[1..]))
                    .map(|(plain, penalised)| (plain - penalised) / penalty);
                (Axes::Slack { relation: Relation::AtMost, penalty }, slacks.collect())
            }
            (_, 1) => (Axes::Single, (0..1_u32 << n).map(|state| state.count_ones().into()).collect()),
            (_, 2) => return Ok((Axes::TwoObjectives, [0, 1].map(|m| signed(values(&own.all()[m..=m]))))),
            (_, count) => {
                let others = |(mean, worst): (f64, &f64)| sign * (mean * count as f64 - worst) / (count - 1) as f64;
                (Axes::WorstAndRest, values(&[own.mean()]).into_iter().zip(&worst).map(others).collect())
            }
        };
        Ok((axes, [signed(worst), up]))
    }
}

fn range(values: &[f64], simulator: &Simulator) -> [f64; 2] {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    let deviation = (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64).sqrt();
    let optima = (0..values.len()).filter(|&state| simulator.is_optimal(state)).map(|state| values[state]);
    let around = optima.flat_map(|value| [value - deviation, value + deviation]);
    let wanted: Vec<f64> = around.chain([-DEVIATIONS, DEVIATIONS].map(|side| mean + side * deviation)).collect();
    let [low, high] = [smallest(&wanted).max(smallest(values)), largest(&wanted).min(largest(values))];
    if high > low { [low, high] } else { [low - 1.0, high + 1.0] }
}

/// The dots, and the dot of each state. No dot mixes optima with other states, or states on both sides of a constraint.
fn gathered(
    coordinates: &[Vec<f64>; 2],
    frame: [[f64; 2]; 2],
    has_slack: bool,
    simulator: &Simulator,
) -> (Vec<FlowDot>, Vec<u16>) {
    let (mut dots, mut of_cell) = (Vec::<FlowDot>::new(), vec![None; 3 * CELLS * CELLS]);
    let dot_of = |state: usize| {
        let at = [0, 1].map(|axis| coordinates[axis][state].clamp(frame[axis][0], frame[axis][1]));
        let share = |axis: usize| (at[axis] - frame[axis][0]) / (frame[axis][1] - frame[axis][0]);
        let [column, row] = [0, 1].map(|axis| ((share(axis) * CELLS as f64) as usize).min(CELLS - 1));
        let is_optimal = simulator.is_optimal(state);
        let class = if is_optimal { 2 } else { usize::from(has_slack && at[1] < 0.0) };
        let index = *of_cell[(class * CELLS + row) * CELLS + column].get_or_insert_with(|| {
            dots.push(FlowDot { at, states: 0, is_optimal });
            dots.len() - 1
        });
        let dot = &mut dots[index];
        dot.states += 1;
        dot.at = [0, 1].map(|axis| dot.at[axis] + (at[axis] - dot.at[axis]) / f64::from(dot.states));
        index as u16
    };
    let dot_of = (0..coordinates[0].len()).map(dot_of).collect();
    (dots, dot_of)
}

fn measured(chances: impl Iterator<Item = f64>, simulator: &Simulator) -> Vec<(Bits, bool)> {
    let cumulative: Vec<f64> =
        chances.scan(0.0, |total, chance| Some(*total + chance).inspect(|sum| *total = *sum)).collect();
    let mut random = Random::new(0, 0);
    let shot = |_| {
        let drawn = random.uniform();
        let state = cumulative.partition_point(|&total| total <= drawn).min(cumulative.len() - 1);
        (Bits::from_index(state as u32, simulator.qubits), simulator.is_optimal(state))
    };
    (0..SHOTS).map(shot).collect()
}
