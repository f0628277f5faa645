//! Any problem as MOQA sees it: minimise the largest of M polynomials of spins.

use super::loads::side_a;
use super::{Ising, MultiwayPartition};
use crate::ising::Builder;
use crate::problem::{Bits, Body, Constraint, Domain, Function, Model, Problem, TIE};

#[derive(Clone, Debug)]
pub struct Objectives {
    /// There is at least one objective, and all are over the same variables.
    all: Vec<Ising>,
    /// Where flipping every spin only permutes the objectives: one of each mirror pair and how
    /// many objectives it stands for (1 if it is its own image).
    mirror_classes: Option<Vec<(usize, f64)>>,
    /// A lower bound on every objective that the problem's structure gives for free.
    known_lower_bound: f64,
    /// Whether each is a distance from its ideal value, which needs no shift.
    pub are_distances: bool,
    size: f64,
    loads: Option<MultiwayPartition>,
}

impl Objectives {
    pub fn new(all: Vec<Ising>) -> Self {
        let size = all.iter().map(Ising::size).sum();
        Self {
            mirror_classes: mirror_classes(&all),
            known_lower_bound: f64::NEG_INFINITY,
            are_distances: false,
            size,
            all,
            loads: None,
        }
    }

    /// `penalty` is that of the constraints that have none of their own.
    pub fn of(problem: &Problem, penalty: f64) -> Self {
        match &problem.body {
            Body::Partition(graph) if graph.parts.are_many() => {
                let (loads, count) = (MultiwayPartition::of(graph), graph.parts.count());
                // Flipping every qubit turns part j into part K − 1 − j.
                let mut all: Vec<Ising> = (0..count.div_ceil(2)).map(|part| loads.load(part)).collect();
                all.extend(all[..count / 2].iter().rev().map(Ising::mirror).collect::<Vec<_>>());
                Self { known_lower_bound: graph.lowest_load(), loads: Some(loads), ..Self::new(all) }
            }
            Body::Partition(graph) => {
                let side_a = side_a(graph);
                let side_b = side_a.mirror();
                Self { known_lower_bound: graph.lowest_load(), ..Self::new(vec![side_a, side_b]) }
            }
            Body::Model(model) => Self::of_model(model, penalty),
        }
    }

    fn of_model(model: &Model, penalty: f64) -> Self {
        let mut all = Self::in_spins(model);
        for (constraint, sign) in model.inequalities() {
            let factor = sign * constraint.penalty.unwrap_or(penalty);
            all.extend(
                model
                    .objectives
                    .iter()
                    .map(|objective| with_excess(minimised(objective, model), constraint, model.domain, factor)),
            );
        }
        let objectives = Self { are_distances: model.has_only_distances(), ..Self::new(all) };
        // Spins spread a long product of bits over many terms, whose sizes add up to far more than it can take away.
        if objectives.is_quadratic() {
            objectives
        } else {
            Self { known_lower_bound: lowest(model, penalty), ..objectives }
        }
    }

    /// A model's objectives without its constraints, as they are minimised.
    pub fn in_spins(model: &Model) -> Vec<Ising> {
        model.objectives.iter().map(|objective| minimised(objective, model).finish()).collect()
    }

    /// The problem's own objectives, without its constraints.
    pub fn unpenalised(problem: &Problem) -> Self {
        problem.model().map_or_else(|| Self::of(problem, 0.0), |model| Self::new(Self::in_spins(model)))
    }

    /// For each inequality, the amount by which a state breaks it, and its constraint.
    pub fn excesses(model: &Model) -> Vec<(Ising, &Constraint)> {
        let excess = |c, sign| with_excess(Ising::builder(model.variables), c, model.domain, sign);
        model.inequalities().map(|(c, sign)| (excess(c, sign), c)).collect()
    }

    pub fn all(&self) -> &[Ising] {
        &self.all
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn variables(&self) -> usize {
        self.all[0].variables()
    }

    pub fn degree(&self) -> usize {
        self.all.iter().map(Ising::degree).max().unwrap_or(0)
    }

    pub fn is_quadratic(&self) -> bool {
        self.all.iter().all(|h| h.higher.is_empty())
    }

    /// The loads, if the problem is a partition into more than two parts.
    pub fn loads(&self) -> Option<&MultiwayPartition> {
        self.loads.as_ref()
    }

    /// Functions whose lowest values are those of the objectives.
    pub fn bounding(&self) -> Vec<&Ising> {
        self.loads().map_or_else(|| self.distinct().into_iter().map(|(h, _)| h).collect(), |loads| vec![&loads.side])
    }

    /// Whether the paper's shift is defined.
    pub fn has_a_spectrum(&self) -> bool {
        self.loads.is_some() || self.are_distances || self.is_quadratic()
    }

    pub fn mean(&self) -> Ising {
        Ising::weighted_sum(self.all.iter().map(|h| (h, 1.0 / self.count() as f64)))
    }

    /// Of the states that tie by symmetry, the one with the lowest index stands for all.
    pub fn canonical(&self, bits: &Bits) -> Bits {
        self.loads().map_or_else(|| bits.canonical(self.is_mirrored()), |loads| loads.parts.canonical(bits))
    }

    /// A period b such that, for each r, flipping all qubits k with `k mod b = r` only permutes the objectives. Each term
    /// of the Hamiltonian then has an even number of those qubits. It is 0 without such a symmetry.
    pub fn flip_period(&self) -> usize {
        let parts = self.loads().map(|loads| loads.parts).filter(|parts| parts.count().is_power_of_two());
        parts.map_or(self.is_mirrored().into(), |parts| parts.qubits())
    }

    /// Gives the objectives that are [`distinct`](Self::distinct) under all those flips.
    pub fn distinct_under_flips(&self) -> Vec<(&Ising, f64)> {
        if self.flip_period() > 1 { vec![(&self.all[0], self.count() as f64)] } else { self.distinct() }
    }

    /// Every state ties with its mirror image, and the Hamiltonian has only terms of even weight.
    pub fn is_mirrored(&self) -> bool {
        self.mirror_classes.is_some()
    }

    /// Whether there are two quadratics, each the other with all spins flipped, as in a partition.
    pub fn is_one_mirror_pair(&self) -> bool {
        self.count() == 2
            && self.is_quadratic()
            && self.mirror_classes.as_ref().is_some_and(|classes| classes.len() == 1)
    }

    /// The objectives up to the mirror symmetry, each with the number that it stands for.
    pub fn distinct(&self) -> Vec<(&Ising, f64)> {
        match &self.mirror_classes {
            Some(classes) => classes.iter().map(|&(index, copies)| (&self.all[index], copies)).collect(),
            None => self.all.iter().map(|objective| (objective, 1.0)).collect(),
        }
    }

    pub fn known_lower_bound(&self) -> f64 {
        self.known_lower_bound
    }

    /// Values of an objective or of their maximum tie when they are at most this far apart.
    pub fn tolerance(&self) -> f64 {
        TIE * self.size
    }

    /// The tolerance for p-th roots, where a huge shift adds rounding of its own.
    pub fn root_tolerance(&self, shift: f64) -> f64 {
        self.tolerance() + 4.0 * f64::EPSILON * shift.abs() * self.count() as f64
    }

    /// Whether values that are `step` apart come close to tying, so that the problem's own numbers have to decide.
    pub fn is_coarse(&self, step: f64) -> bool {
        step < 1e4 * self.tolerance()
    }

    /// Whether one objective, or the shift, is so large that all values of another come close to tying.
    pub fn loses_an_objective(&self, shift: f64) -> bool {
        self.all.iter().map(Ising::l1_norm).any(|l1_norm| l1_norm > 0.0 && l1_norm < 1e4 * self.root_tolerance(shift))
    }

    /// The coefficients of all objectives together.
    pub fn coefficients(&self) -> usize {
        self.all.iter().map(|h| h.variables() + h.couplings.len() + h.higher.len()).sum()
    }

    pub fn values(&self, bits: &Bits) -> Vec<f64> {
        self.all.iter().map(|objective| objective.value(bits)).collect()
    }
}

/// A lower bound on all objectives, with each term of the model at its own extreme.
fn lowest(model: &Model, penalty: f64) -> f64 {
    let least = |function: &Function, sign: f64, bound: f64| {
        let [low, high] = function.range(model.domain).map(|end| sign * (end - bound));
        low.min(high)
    };
    let objectives = model.objectives.iter().map(|objective| least(objective, model.sense.sign(), 0.0));
    let penalties =
        model.inequalities().map(|(c, sign)| least(&c.function, sign * c.penalty.unwrap_or(penalty), c.bound));
    objectives.fold(f64::INFINITY, f64::min) + penalties.fold(0.0, f64::min)
}

fn minimised(objective: &Function, model: &Model) -> Builder {
    let mut builder = Ising::builder(model.variables);
    builder.function(objective, model.domain, model.sense.sign());
    builder
}

fn with_excess(mut builder: Builder, constraint: &Constraint, domain: Domain, factor: f64) -> Ising {
    builder.function(&constraint.function, domain, factor);
    builder.constant(-factor * constraint.bound);
    builder.finish()
}

fn mirror_classes(all: &[Ising]) -> Option<Vec<(usize, f64)>> {
    let mut taken = vec![false; all.len()];
    let mut classes = Vec::new();
    for (index, objective) in all.iter().enumerate() {
        if taken[index] {
            continue;
        }
        let image = (index + 1..all.len()).find(|&other| !taken[other] && objective.is_mirror_of(&all[other]));
        match image {
            Some(other) => taken[other] = true,
            None if objective.is_mirror_of(objective) => {}
            None => return None,
        }
        classes.push((index, if image.is_some() { 2.0 } else { 1.0 }));
    }
    Some(classes)
}
