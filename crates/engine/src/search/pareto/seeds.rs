//! Good states of weighted sums of the objectives. They lie on the front's convex hull, and the local search fills the dents.

use super::Archive;
use crate::base::Monitor;
use crate::ising::{Objectives, UnexpandedSum};
use crate::problem::random::Random;
use crate::problem::{Bits, Function, Model};
use crate::relaxation::Relaxation;
use crate::search::{Repairer, Sampler, feasible_states, low_states};

/// At an end of the front the other objectives only break ties.
const TIE_BREAKER: f64 = 1e-4;
const SWEEPS: usize = 200;
/// What a relaxation costs for each term, at the least.
const STEPS_PER_TERM: usize = 400;

/// The best that a thorough search finds for one objective.
pub fn at_an_end(archive: &mut Archive, objective: usize, monitor: Monitor) {
    let model = weighted_sum(archive.model, |m| if m == objective { 1.0 } else { TIE_BREAKER });
    let states = match model.constraints().is_empty() {
        true => low_states(&model.into(), monitor),
        false => feasible_states(&model, &Relaxation::solve(&model.clone().into(), monitor), monitor),
    };
    states.into_iter().for_each(|bits| archive.offer(bits));
}

/// One short anneal, or with constraints the rounded relaxation. The weights are uniform on the simplex.
pub fn at_random(archive: &mut Archive, random: &mut Random, monitor: Monitor) {
    let model = weighted_sum(archive.model, |_| -libm::log(1.0 - random.uniform()));
    archive.work += STEPS_PER_TERM * model.functions().map(|function| 1 + function.term_count()).sum::<usize>();
    if model.constraints().is_empty() {
        let sum = UnexpandedSum::of(Objectives::in_spins(&model).remove(0));
        let mut sampler = Sampler::new(&sum, random.below(1 << 30) as u32);
        let last = sampler.read(SWEEPS, monitor);
        return archive.offer(sampler.descend_from(&last));
    }
    let relaxation = Relaxation::solve(&model.clone().into(), monitor);
    let mut rounded = Bits(relaxation.means.iter().map(|&mean| mean < 0.0).collect());
    Repairer::new(&model).repair(&mut rounded);
    let states =
        if model.violated(&rounded).is_empty() { vec![rounded] } else { feasible_states(&model, &relaxation, monitor) };
    states.into_iter().for_each(|bits| archive.offer(bits));
}

fn weighted_sum(model: &Model, weight: impl FnMut(usize) -> f64) -> Model {
    let sum = Function::weighted_sum(model.objectives.iter().zip((0..).map(weight)));
    Model { objectives: vec![sum], ..model.clone() }
}
