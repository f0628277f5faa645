//! The usual formulations, to compare MOQA with: one objective, plus a squared penalty for each linear row.

use super::Ising;
use super::ising::Builder;
use super::prepare::Prepared;
use super::row::BoundedSum;
use crate::base::text::{quoted, shortened};
use crate::base::{Named, Result, limits, refuse};
use crate::problem::{
    Bits, Body, Constraint, Domain, Function, Graph, Model, Problem, Product, Range, Relation, Sense, VariableEncoding,
};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum FormulationKind {
    Moqa,
    Slack,
    Unbalanced,
}

impl Named for FormulationKind {
    const WHAT: &str = "formulation";
}

impl FormulationKind {
    pub fn title(self) -> &'static str {
        match self {
            Self::Moqa => "MOQA",
            Self::Slack => "Slack QUBO",
            Self::Unbalanced => "Unbalanced penalisation",
        }
    }
}

/// A problem over its core: the user's qubits, and then those of T if it has several objectives.
pub struct LinearModel {
    /// As it is minimised.
    pub objective: Ising,
    pub rows: Vec<LinearRow>,
    /// At least every objective.
    pub top: Option<VariableEncoding>,
}

pub struct LinearRow {
    pub name: String,
    pub sum: Ising,
    /// The lowest and the highest sum that meet it.
    pub range: [f64; 2],
    /// Whether a state can pass each of those.
    pub binds: [bool; 2],
    pub is_whole: bool,
}

/// What a row costs: nothing while its sum is in a range, and a square beyond.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RowPenalty {
    pub weight: f64,
    pub floor: [f64; 2],
}

impl RowPenalty {
    /// Two neighbouring sums have a product form, which needs no slack.
    fn is_product(self) -> bool {
        self.floor[1] - self.floor[0] == 1.0
    }

    pub fn slack(self) -> Range {
        Range { min: 0, max: if self.is_product() { 0 } else { (self.floor[1] - self.floor[0]) as i64 } }
    }

    /// The least for any sum from `low` to `high`, with the slack at its best.
    #[inline]
    pub fn cost(self, low: f64, high: f64) -> f64 {
        let distance = (self.floor[0] - high).max(low - self.floor[1]).max(0.0);
        self.weight * distance * if self.is_product() { (distance + 1.0) / 2.0 } else { distance }
    }

    /// With the slack at a `share` of its range.
    pub fn cost_with_slack(self, sum: f64, share: f64) -> f64 {
        let middle = self.floor[0] + share * self.slack().max as f64;
        if self.is_product() { self } else { Self { floor: [middle; 2], ..self } }.cost(sum, sum)
    }
}

impl LinearModel {
    /// `problem` is in bits. The rows are prepared as MOQA's are. A refusal says why the scheme does not apply.
    pub fn new(problem: &Problem, kind: FormulationKind) -> Result<Self> {
        let mut model = match &problem.body {
            Body::Model(model) => Model { penalty: None, names: None, derived: Vec::new(), ..model.clone() },
            Body::Partition(graph) => two_sums(graph)?,
        };
        for (index, constraint) in model.constraints.iter_mut().flatten().enumerate() {
            (constraint.name, constraint.penalty) = (Some(constraint.display_name(index)), None);
            let (row, name) = (BoundedSum::of(constraint, model.domain), quoted(&constraint.display_name(index)));
            if row.can_be_broken() && !row.is_linear() {
                refuse!("{name} is not linear, so its square would not be quadratic");
            }
            if row.can_be_broken() && !row.is_whole() && kind == FormulationKind::Slack {
                refuse!("{name} has fractions, which no whole slack can make up; multiply it to whole numbers");
            }
        }
        let top = (model.objectives.len() > 1).then(|| add_top(&mut model)).transpose()?;
        let (n, domain, mut objective) = (model.variables, model.domain, Ising::builder(model.variables));
        objective.function(&model.objectives[0], domain, model.sense.sign());
        let prepared = Prepared::new(&model.into(), false).at(1.0)?;
        let linear = |sides: &[Constraint]| {
            let rows = sides.iter().map(|side| BoundedSum::of(side, domain));
            let row = rows.reduce(|a, b| a.within(&b))?;
            let (range, mut sum) = (row.feasible_range(), Ising::builder(n));
            sum.function(&row.function(domain, n), domain, 1.0);
            let sum = sum.finish();
            let binds = [range[0] > sum.constant - sum.l1_norm(), range[1] < sum.constant + sum.l1_norm()];
            let is_whole = row.is_whole() && range.iter().all(|end| end.fract() == 0.0);
            Some(LinearRow { name: sides[0].display_name(0), sum, range, binds, is_whole })
        };
        let rows = prepared.constraints().chunk_by(|a, b| a.function == b.function).filter_map(linear).collect();
        Ok(Self { objective: objective.finish(), rows, top })
    }

    /// A state of the user's qubits, with T at the largest objective.
    pub fn core(&self, problem: &Problem, bits: &Bits) -> Bits {
        let mut core = bits.clone();
        core.0.resize(self.objective.variables(), false);
        self.top.iter().for_each(|top| top.write(problem.worst(bits).value as i64, &mut core));
        core
    }

    /// The names of the qubits after the user's.
    pub fn extra_names(&self, wells: &[RowPenalty]) -> Vec<String> {
        let top = self.top.iter().map(|top| (top.name.clone(), top.qubits.len()));
        let slack = |(row, well): (&LinearRow, &RowPenalty)| {
            (format!("slack of {}", shortened(&row.name, 40)), well.slack().qubits())
        };
        let all = top.chain(self.rows.iter().zip(wells).map(slack));
        all.flat_map(|(name, qubits)| (0..qubits).map(move |bit| format!("{name}.{bit}"))).collect()
    }

    /// The whole Hamiltonian, with the slacks after the core; and the size of all that was added up for it.
    pub fn qubo(&self, wells: &[RowPenalty]) -> Result<(Ising, f64)> {
        let mut next = self.objective.variables();
        let qubits = next + wells.iter().map(|well| well.slack().qubits()).sum::<usize>();
        limits::check_variables(qubits).map_err(|error| error.adding(", and the slacks count too"))?;
        let lengths = self.rows.iter().zip(wells).map(|(row, well)| (row.sum.fields() + well.slack().qubits()) as u64);
        limits::check_coefficients(lengths.map(|length| length * length / 2).sum())?;
        let (mut qubo, mut size) = (Ising::builder(qubits), self.objective.size());
        qubo.constant(self.objective.constant);
        self.objective.terms().for_each(|term| qubo.term(term));
        for (row, well) in self.rows.iter().zip(wells) {
            let mut fields: Vec<Product> = row.sum.terms().collect();
            fields.extend(
                well.slack().weights().zip(next..).map(|(weight, qubit)| Product::new([qubit], weight as f64 / 2.0)),
            );
            next += well.slack().qubits();
            let constant = row.sum.constant - (well.floor[0] + well.floor[1]) / 2.0;
            // Around the middle, `(sum − low)·(sum − high) / 2` is half the square less an eighth.
            let (weight, less) =
                if well.is_product() { (well.weight / 2.0, well.weight / 8.0) } else { (well.weight, 0.0) };
            add_square(&mut qubo, weight, constant, &fields);
            qubo.constant(-less);
            size += weight * (constant.abs() + fields.iter().map(|field| field.weight.abs()).sum::<f64>()).powi(2);
        }
        Ok((qubo.finish(), size))
    }
}

fn add_square(qubo: &mut Builder, weight: f64, constant: f64, fields: &[Product]) {
    qubo.constant(weight * constant * constant);
    for (place, field) in fields.iter().enumerate() {
        qubo.constant(weight * field.weight * field.weight);
        qubo.term(field.times(2.0 * weight * constant));
        fields[..place].iter().for_each(|&other| qubo.term(field.with(other).times(2.0 * weight)));
    }
}

fn two_sums(graph: &Graph) -> Result<Model> {
    if !graph.edges.is_empty() || graph.parts.are_many() {
        refuse!("the loads are not linear, so their squares would not be quadratic");
    }
    let weights: Vec<f64> = graph.vertices.iter().map(|vertex| vertex.weight).collect();
    let side_a = Function::new(weights.iter().sum(), weights.iter().map(|weight| -weight).collect(), Vec::new());
    let mut model = Model::minmax(Domain::Binary, weights.len(), vec![side_a, Function::new(0.0, weights, Vec::new())]);
    model.objective_names.extend([(0, "load A".into()), (1, "load B".into())]);
    Ok(model)
}

/// Turns several objectives into "minimise T, with each at most T".
fn add_top(model: &mut Model) -> Result<VariableEncoding> {
    let (n, domain, own) = (model.variables, model.domain, super::Objectives::own(model));
    for (m, h) in own.iter().enumerate() {
        let name = quoted(&model.objective_name(m));
        if h.degree() > 1 {
            refuse!("{name} is not linear, so its square would not be quadratic");
        }
        if h.weights().map(|weight| 2.0 * weight).chain([h.constant - h.l1_norm()]).any(|step| step.fract() != 0.0) {
            refuse!("{name} has fractions, which no whole T can equal; multiply the objectives to whole numbers");
        }
    }
    let mean = Ising::mixture(own.iter().map(|h| (h, 1.0 / own.len() as f64)));
    let floor = own
        .iter()
        .map(|h| h.constant - h.l1_norm())
        .fold((mean.constant - mean.l1_norm() - 1e-9 * mean.size()).ceil(), f64::max);
    let range = Range::new(floor, own.iter().map(|h| h.constant + h.l1_norm()).fold(floor, f64::max))?;
    let top = VariableEncoding {
        name: "T".into(),
        qubits: (n..n + range.qubits()).collect(),
        weights: range.weights().collect(),
        offset: range.min,
    };
    model.variables += range.qubits();
    model.functions_mut().for_each(|function| function.linear.resize(n + range.qubits(), 0.0));
    let bits = top.qubits.iter().zip(&top.weights).map(|(&qubit, &weight)| Product::new([qubit], weight as f64));
    let mut value = Function { constant: floor, ..Function::zero(model.variables) };
    value = if domain == Domain::Spin {
        value.plus(bits.flat_map(|bit| bit.in_spins(Domain::Binary)))
    } else {
        value.plus(bits)
    };
    for (m, objective) in std::mem::take(&mut model.objectives).into_iter().enumerate() {
        let terms = objective.products().chain([Product::new([], objective.constant)]);
        let function = value.clone().plus(terms.map(|term| term.times(-model.sense.sign())));
        let row = Constraint {
            name: Some(model.objective_name(m)),
            function,
            relation: Relation::AtLeast,
            bound: 0.0,
            penalty: None,
        };
        model.constraints.get_or_insert_default().push(row);
    }
    (model.objectives, model.sense) = (vec![value], Sense::Min);
    Ok(top)
}
