//! Any problem as MOQA sees it: minimise the largest of M quadratic functions of spins.

use super::Quadratic;
use super::quadratic::Builder;
use crate::problem::{Bits, Body, Constraint, Domain, Function, Graph, Model, Problem, TIE};

#[derive(Clone, Debug)]
pub struct Objectives {
    /// At least one, all over the same variables.
    all: Vec<Quadratic>,
    /// Where flipping every spin only permutes the objectives: one of each mirror pair and how
    /// many objectives it stands for (1 if it is its own image).
    mirror_classes: Option<Vec<(usize, f64)>>,
    /// A lower bound on every objective that the problem's structure gives for free.
    known_floor: f64,
    size: f64,
}

impl Objectives {
    pub fn new(all: Vec<Quadratic>) -> Self {
        let size = all.iter().map(Quadratic::size).sum();
        Self { mirror_classes: mirror_classes(&all), known_floor: f64::NEG_INFINITY, size, all }
    }

    /// `penalty` is that of the constraints that have none of their own.
    pub fn of(problem: &Problem, penalty: f64) -> Self {
        match &problem.body {
            Body::Partition(graph) => {
                let side_a = side_a(graph);
                let side_b = side_a.mirror();
                Self { known_floor: graph.lowest_load(), ..Self::new(vec![side_a, side_b]) }
            }
            Body::Model(model) => Self::of_model(model, penalty),
        }
    }

    fn of_model(model: &Model, penalty: f64) -> Self {
        let mut all = Self::own(model);
        for constraint in model.constraints() {
            let penalty = constraint.penalty.unwrap_or(penalty);
            for sign in constraint.relation.excess_signs() {
                let lifted =
                    |objective| with_excess(minimised(objective, model), constraint, model.domain, sign * penalty);
                all.extend(model.objectives.iter().map(lifted));
            }
        }
        Self::new(all)
    }

    /// A model's own objectives, as they are minimised.
    pub fn own(model: &Model) -> Vec<Quadratic> {
        model.objectives.iter().map(|objective| minimised(objective, model).finish()).collect()
    }

    /// The problem's own objectives, without its constraints.
    pub fn unpenalised(problem: &Problem) -> Self {
        problem.model().map_or_else(|| Self::of(problem, 0.0), |model| Self::new(Self::own(model)))
    }

    /// For each inequality, the amount by which a state breaks it, and its constraint.
    pub fn excesses(model: &Model) -> Vec<(Quadratic, &Constraint)> {
        let excess = |c, sign| with_excess(Quadratic::builder(model.variables), c, model.domain, sign);
        let sides =
            model.constraints().iter().flat_map(|c| c.relation.excess_signs().iter().map(move |&sign| (c, sign)));
        sides.map(|(c, sign)| (excess(c, sign), c)).collect()
    }

    pub fn all(&self) -> &[Quadratic] {
        &self.all
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn variables(&self) -> usize {
        self.all[0].variables()
    }

    /// Every state ties with its mirror image, and the Hamiltonian has only terms of even weight.
    pub fn is_mirrored(&self) -> bool {
        self.mirror_classes.is_some()
    }

    /// As in a partition: two objectives, each the other with all spins flipped.
    pub fn is_one_mirror_pair(&self) -> bool {
        self.count() == 2 && self.mirror_classes.as_ref().is_some_and(|classes| classes.len() == 1)
    }

    /// The objectives up to the mirror symmetry, each with the number that it stands for.
    pub fn distinct(&self) -> Vec<(&Quadratic, f64)> {
        match &self.mirror_classes {
            Some(classes) => classes.iter().map(|&(index, copies)| (&self.all[index], copies)).collect(),
            None => self.all.iter().map(|objective| (objective, 1.0)).collect(),
        }
    }

    pub fn known_floor(&self) -> f64 {
        self.known_floor
    }

    /// Values of an objective or of their maximum tie when they are at most this far apart.
    pub fn tolerance(&self) -> f64 {
        TIE * self.size
    }

    /// The same for p-th roots, where a huge shift adds rounding of its own.
    pub fn root_tolerance(&self, shift: f64) -> f64 {
        self.tolerance() + 4.0 * f64::EPSILON * shift.abs() * self.count() as f64
    }

    /// Whether values that are `step` apart come close to tying, so that the problem's own numbers have to decide.
    pub fn is_coarse(&self, step: f64) -> bool {
        step < 1e4 * self.tolerance()
    }

    /// Whether one objective, or the shift, is so large that all values of another come close to tying.
    pub fn is_blurred(&self, shift: f64) -> bool {
        self.all.iter().map(Quadratic::reach).any(|reach| reach > 0.0 && reach < 1e4 * self.root_tolerance(shift))
    }

    /// The coefficients of all objectives together.
    pub fn coefficients(&self) -> usize {
        self.all.iter().map(|h| h.variables() + h.couplings.len()).sum()
    }

    pub fn values(&self, bits: &Bits) -> Vec<f64> {
        self.all.iter().map(|objective| objective.value(bits)).collect()
    }
}

/// Side A's load in spins. Side B's is its mirror image.
fn side_a(graph: &Graph) -> Quadratic {
    let mut load = Quadratic::builder(graph.vertices.len());
    for (i, vertex) in graph.vertices.iter().enumerate() {
        load.constant(vertex.weight / 2.0);
        load.linear(i, vertex.weight / 2.0);
    }
    for edge in &graph.edges {
        load.indicator_product(*edge, edge.end_count(), 1.0);
    }
    load.finish()
}

fn minimised(objective: &Function, model: &Model) -> Builder {
    let mut builder = Quadratic::builder(model.variables);
    builder.function(objective, model.domain, model.sense.sign());
    builder
}

fn with_excess(mut builder: Builder, constraint: &Constraint, domain: Domain, factor: f64) -> Quadratic {
    builder.function(&constraint.function, domain, factor);
    builder.constant(-factor * constraint.bound);
    builder.finish()
}

fn mirror_classes(all: &[Quadratic]) -> Option<Vec<(usize, f64)>> {
    let mut taken = vec![false; all.len()];
    let mut classes = Vec::new();
    for (index, objective) in all.iter().enumerate() {
        if taken[index] {
            continue;
        }
        let image = (index + 1..all.len()).find(|&other| !taken[other] && objective.is_mirror_of(&all[other]));
        match image {
            Some(other) => taken[other] = true,
            None if objective.fields() == 0 => {}
            None => return None,
        }
        classes.push((index, if image.is_some() { 2.0 } else { 1.0 }));
    }
    Some(classes)
}
