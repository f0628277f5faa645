//! How good a state is, in the problem's own numbers. This decides wherever a faster search may have rounded.

use super::{Bits, Body, Constraint, Model, Problem, Score, WHOLE};
use crate::base::math::ROUNDOFF;

impl Problem {
    /// The largest objective, as it is minimised.
    pub fn worst(&self, bits: &Bits) -> Score {
        let lowest = Score { value: f64::NEG_INFINITY, allowance: 0.0 };
        match &self.body {
            Body::Partition(graph) => graph.loads(bits).into_iter().fold(lowest, Score::larger),
            Body::Model(model) => {
                let each = model.objectives.iter().map(|f| Score::of(f.terms_at(model.domain, bits)));
                each.map(|score| score.times(model.sense.sign())).fold(lowest, Score::larger)
            }
        }
    }

    /// What the problem asks to minimise. A state that breaks a constraint has none.
    pub fn score(&self, bits: &Bits) -> Option<Score> {
        let is_broken = |model: &Model| model.constraints().iter().any(|c| c.is_broken(model.domain, bits));
        (!self.model().is_some_and(is_broken)).then(|| self.worst(bits))
    }

    /// `h_max`. `penalty` is that of the constraints that have none of their own.
    pub fn penalised(&self, bits: &Bits, penalty: f64) -> Score {
        let lifts = self.model().into_iter().flat_map(|model| model.excesses(bits));
        let lift = lifts.map(|(constraint, excess)| excess.times(constraint.penalty.unwrap_or(penalty)));
        let worst = self.worst(bits);
        lift.reduce(Score::larger).map_or(worst, |lift| worst.plus(lift))
    }

    pub fn violated(&self, bits: &Bits) -> Vec<usize> {
        self.model().map(|model| model.violated(bits)).unwrap_or_default()
    }

    /// The variables that a state's score may depend on, some of them more than once.
    pub fn used_variables(&self) -> Box<dyn Iterator<Item = usize> + '_> {
        match &self.body {
            Body::Partition(graph) => {
                let weighted = (0..graph.vertices.len()).filter(|&k| graph.vertices[k].weight != 0.0);
                let (ends, qubits) = (graph.edges.iter().flat_map(|edge| [edge.low, edge.high]), graph.parts.qubits());
                Box::new(weighted.chain(ends.map(usize::from)).flat_map(move |k| k * qubits..(k + 1) * qubits))
            }
            Body::Model(model) => Box::new(
                model.functions().flat_map(|function| function.products()).flat_map(|term| term.factors.each()),
            ),
        }
    }

    /// About the least by which two values of `h_max` differ.
    pub fn finest_step(&self, penalty: f64) -> f64 {
        let Body::Model(model) = &self.body else { return finest_step(self.objective_weights()) };
        let rows = model.constraints().iter().map(|c| c.penalty.unwrap_or(penalty) * c.finest_step());
        rows.fold(finest_step(self.objective_weights()), f64::min)
    }

    /// Whether every objective has a whole value at every state.
    pub fn has_whole_values(&self) -> bool {
        self.objective_weights().all(|weight| weight.fract() == 0.0)
    }

    fn objective_weights(&self) -> Box<dyn Iterator<Item = f64> + '_> {
        match &self.body {
            Body::Partition(graph) => {
                Box::new(graph.vertices.iter().map(|v| v.weight).chain(graph.edges.iter().map(|edge| edge.weight)))
            }
            Body::Model(model) => Box::new(model.objectives.iter().flat_map(|f| f.weights().chain([f.constant]))),
        }
    }
}

impl Constraint {
    /// How far rounding may have moved the bound, if it or the constant is past the whole numbers that a double holds.
    pub fn bound_rounding(&self) -> f64 {
        let huge = [self.bound, self.function.constant].into_iter().map(f64::abs).filter(|&size| size > WHOLE);
        ROUNDOFF * huge.sum::<f64>()
    }

    pub fn finest_step(&self) -> f64 {
        finest_step(self.function.weights())
    }
}

/// Whole numbers may differ by 1 however large they are.
fn finest_step(weights: impl Iterator<Item = f64>) -> f64 {
    let step = |weight: f64| if weight.fract() == 0.0 { 1.0 } else { weight.abs() };
    weights.filter(|&weight| weight != 0.0).map(step).fold(f64::INFINITY, f64::min)
}
