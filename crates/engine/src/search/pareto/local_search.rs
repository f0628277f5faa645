//! Pareto local search (Paquete, Chiarandini and Stützle, 2004): each new point's neighbours are offered to the archive.
//!
//! When no point is left to explore, new ones come from weighted sums, and from recombining points that lie close together.

use super::archive::Values;
use super::{Archive, seeds};
use crate::base::Monitor;
use crate::base::math::sort_by_value;
use crate::ising::Objectives;
use crate::problem::Bits;
use crate::problem::random::Random;
use crate::search::heuristic::FlipDeltas;

/// The weighted sums that the search starts from, for each objective.
const FIRST_SEEDS: usize = 20;
/// A larger model, in functions times variables, gets weighted sums alone.
const MOST_ENTRIES: usize = 2_000_000;
/// A recombination tries every state of so many variables, drawn from the differences with so many of the nearest points.
const RECOMBINED: usize = 13;
const NEAREST: usize = 12;

pub fn run(archive: &mut Archive, monitor: Monitor) {
    let (model, mut random, quiet) = (archive.model, Random::new(0, 0), monitor.silent());
    (0..model.objectives.len()).for_each(|objective| seeds::at_an_end(archive, objective, quiet.unlimited()));
    let mut walker = (model.functions().count() * model.variables <= MOST_ENTRIES).then(|| Walker::new(archive));
    // Points wait for their single flips, and then for their pairs of flips, which most do not live to see.
    let (mut unpaired, mut seeds_left) = (Vec::new(), FIRST_SEEDS * model.objectives.len());
    // How much more work has gone into recombining than into weighted sums. They get equal shares.
    let mut lead = 0.0;
    while !monitor.must_stop() {
        let (before, mut side) = (monitor.seconds_spent(), 0.0);
        match walker.as_mut().filter(|_| seeds_left == 0 && !archive.points.is_empty()) {
            Some(walker) if let Some(point) = archive.entered.pop() => {
                walker.explore(&point, false, archive);
                unpaired.push(point);
            }
            Some(walker) if let Some(point) = unpaired.pop() => walker.explore(&point, true, archive),
            Some(walker) if lead <= 0.0 => {
                walker.recombine(archive, &mut random);
                side = 1.0;
            }
            _ => {
                seeds::at_random(archive, &mut random, quiet);
                (seeds_left, side) = (seeds_left.saturating_sub(1), -1.0);
            }
        }
        monitor.spend(16 + std::mem::take(&mut archive.work));
        lead += side * (monitor.seconds_spent() - before);
    }
}

/// One state, with the objectives and then the amount by which each inequality is broken.
struct Walker {
    bits: Bits,
    functions: Vec<FlipDeltas>,
    objectives: usize,
    allowances: Vec<f64>,
    /// The work of one flip.
    flip_steps: usize,
}

impl Walker {
    fn new(Archive { model, .. }: &Archive) -> Self {
        let (excesses, constraints): (Vec<_>, Vec<_>) = Objectives::excesses(model).into_iter().unzip();
        let (all, bits) = ([Objectives::in_spins(model), excesses].concat(), Bits(vec![false; model.variables]));
        let products: usize = all.iter().map(|h| h.couplings.len() + 4 * h.higher.len()).sum();
        Self {
            functions: all.iter().map(|function| FlipDeltas::new(function, &bits)).collect(),
            objectives: model.objectives.len(),
            allowances: constraints.iter().map(|constraint| constraint.allowance()).collect(),
            flip_steps: all.len() + products / model.variables,
            bits,
        }
    }

    fn flip(&mut self, variable: usize, archive: &mut Archive) {
        self.bits.0[variable] ^= true;
        self.functions.iter_mut().for_each(|function| function.flip(variable));
        archive.work += self.flip_steps;
    }

    fn move_to(&mut self, bits: &Bits, archive: &mut Archive) {
        differences(&self.bits, bits).into_iter().for_each(|variable| self.flip(variable, archive));
    }

    /// Offers the state that differs from this one in a variable.
    #[inline]
    fn try_flip(&self, variable: usize, archive: &mut Archive) {
        let after = |function: &FlipDeltas| function.value + function.changes[variable];
        let (objectives, excesses) = self.functions.split_at(self.objectives);
        let broken = excesses.iter().zip(&self.allowances).position(|(excess, &allowance)| after(excess) > allowance);
        archive.work += 1 + broken.unwrap_or(excesses.len()) / 2;
        let mut values = Values::default();
        objectives.iter().zip(&mut values).for_each(|(objective, value)| *value = after(objective));
        if broken.is_none() && !archive.covers(&values[..self.objectives]) {
            let mut bits = self.bits.clone();
            bits.0[variable] ^= true;
            archive.offer(bits);
        }
    }

    fn explore(&mut self, (values, bits): &(Values, Bits), in_pairs: bool, archive: &mut Archive) {
        if !archive.holds(values) {
            return;
        }
        self.move_to(bits, archive);
        for first in 0..bits.0.len() {
            if in_pairs {
                self.flip(first, archive);
                (0..first).for_each(|second| self.try_flip(second, archive));
                self.flip(first, archive);
            } else {
                self.try_flip(first, archive);
            }
        }
    }

    /// Goes through the states in a Gray code, so each costs one flip.
    fn recombine(&mut self, archive: &mut Archive, random: &mut Random) {
        let (centre, bits) = archive.points[random.below(archive.points.len())].clone();
        let distance = |point: &(Values, Bits)| point.0.iter().zip(centre).map(|(a, b)| (a - b).abs()).sum::<f64>();
        let mut nearest: Vec<(f64, &Bits)> = archive.points.iter().map(|point| (distance(point), &point.1)).collect();
        sort_by_value(&mut nearest, |(distance, _)| *distance);
        let mut variables = Vec::new();
        for _ in 0..NEAREST {
            let other = nearest[random.below(NEAREST.min(nearest.len()))].1;
            variables
                .extend(differences(&bits, other).into_iter().filter(|k| !variables.contains(k)).collect::<Vec<_>>());
        }
        variables.truncate(RECOMBINED);
        archive.work += 20 * archive.points.len() + NEAREST * bits.0.len();
        self.move_to(&bits, archive);
        for step in 1..1_usize << variables.len() {
            let variable = variables[step.trailing_zeros() as usize];
            self.try_flip(variable, archive);
            self.flip(variable, archive);
        }
    }
}

fn differences(first: &Bits, second: &Bits) -> Vec<usize> {
    (0..first.0.len()).filter(|&k| first.0[k] != second.0[k]).collect()
}
