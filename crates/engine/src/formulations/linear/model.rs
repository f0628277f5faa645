//! One objective, plus a squared penalty for each linear constraint.

use super::{Ising, UnexpandedSum};
use crate::base::math::dot;
use crate::base::text::{quoted, shortened};
use crate::base::{Result, limits, refuse};
use crate::constraints::{BoundedSum, PreparedRows, RowChanges};
use crate::formulations::linear::{Epigraph, RowPenalty};
use crate::ising::squares::add_square;
use crate::ising::{Builder, Objectives};
use crate::problem::{
    Body, Constraint, Domain, Function, Graph, Model, Problem, Product, Range, Relation, Sense, VariableEncoding,
};

/// One objective and linear rows. Its variables are the problem's qubits, and then those of T; slacks come after them.
pub struct LinearModel {
    /// The objective, with the sign in which it is minimised.
    pub objective: Ising,
    pub rows: Vec<LinearRow>,
    pub epigraph: Option<Epigraph>,
    pub changes: RowChanges,
}

pub struct LinearRow {
    pub name: String,
    /// A function of spins.
    pub sum: Function,
    /// The lowest and the highest sum that meet it.
    pub range: [f64; 2],
    /// Whether some state has a sum below that range, and whether some has one above it.
    pub binds: [bool; 2],
    pub is_whole: bool,
    pub size: f64,
    /// The length of the vector of its changes by one flip.
    pub norm: f64,
}

impl LinearRow {
    pub fn typical_weight(&self) -> f64 {
        self.norm / (self.sum.term_count().max(1) as f64).sqrt()
    }

    pub fn allows_two_sums(&self) -> bool {
        self.is_whole && self.range[1] - self.range[0] == 1.0
    }

    pub fn middle(&self) -> f64 {
        (self.range[0] + self.range[1]) / 2.0
    }
}

/// The length of the vector of changes by one flip, each of which is twice a weight; 1 for a constant.
fn flip_norm(weights: impl Iterator<Item = f64>) -> f64 {
    let weights: Vec<f64> = weights.collect();
    Some(2.0 * dot(&weights, &weights).sqrt()).filter(|&norm| norm > 0.0).unwrap_or(1.0)
}

impl LinearModel {
    /// `problem` is in bits. The rows are prepared as MOQA's are. An error says why the formulation does not apply.
    pub fn new(problem: &Problem, has_slacks: bool) -> Result<Self> {
        let mut model = match &problem.body {
            Body::Model(model) => Model { penalty: None, names: None, derived: Vec::new(), ..model.clone() },
            Body::Partition(graph) => two_sums(graph)?,
        };
        for (index, constraint) in model.constraints.iter_mut().flatten().enumerate() {
            (constraint.name, constraint.penalty) = (Some(constraint.display_name(index)), None);
            let (row, name) = (BoundedSum::of(constraint, model.domain), quoted(&constraint.display_name(index)));
            if row.can_be_broken() && !row.is_linear() {
                refuse!(NotApplicable, "{name} is not linear, so its square would not be quadratic");
            }
            if row.can_be_broken() && !row.is_whole() && has_slacks {
                refuse!(
                    NotApplicable,
                    "{name} has fractions, which no whole slack can make up; multiply it to whole numbers"
                );
            }
        }
        let variable = (model.objectives.len() > 1).then(|| add_epigraph_variable(&mut model)).transpose()?;
        let epigraph = variable.map(|variable| Epigraph { variable, must_be_met: has_slacks });
        let (domain, mut objective) = (model.domain, Ising::builder(model.variables));
        objective.function(&model.objectives[0], domain, model.sense.sign());
        let problem = model.into();
        let prepared = PreparedRows::new(&problem, false);
        let (changes, prepared) = (prepared.changes, prepared.at(1.0)?);
        let linear = |sides: &[Constraint]| {
            let rows = sides.iter().map(|side| BoundedSum::of(side, domain));
            let row = rows.reduce(|a, b| a.within(&b))?;
            let (range, sum) = (row.feasible_range(), row.function(domain).in_spins(domain));
            let binds = [range[0] > sum.constant - sum.l1_norm(), range[1] < sum.constant + sum.l1_norm()];
            let is_whole = row.is_whole() && range.iter().all(|end| end.fract() == 0.0);
            Some(LinearRow {
                name: sides[0].display_name(0),
                size: sum.size(),
                norm: flip_norm(sum.weights()),
                sum,
                range,
                binds,
                is_whole,
            })
        };
        let rows = prepared.constraints().chunk_by(|a, b| a.function == b.function).filter_map(linear).collect();
        Ok(Self { objective: objective.finish(), rows, epigraph, changes })
    }

    pub fn objective_norm(&self) -> f64 {
        flip_norm(self.objective.weights())
    }

    /// The names of the qubits after the user's.
    pub fn extra_names(&self, penalties: &[RowPenalty]) -> Vec<String> {
        let epigraph_variable =
            self.epigraph.iter().map(|Epigraph { variable, .. }| (variable.name.clone(), variable.qubits.len()));
        let slack = |(row, penalty): (&LinearRow, &RowPenalty)| {
            (format!("slack of {}", shortened(&row.name, 40)), penalty.slack().qubits())
        };
        let all = epigraph_variable.chain(self.rows.iter().zip(penalties).map(slack));
        all.flat_map(|(name, qubits)| (0..qubits).map(move |bit| format!("{name}.{bit}"))).collect()
    }

    pub fn qubits(&self, penalties: &[RowPenalty]) -> usize {
        self.objective.variables() + penalties.iter().map(|penalty| penalty.slack().qubits()).sum::<usize>()
    }

    /// The objective with the slacks last, and for each row a weight and the linear function that it squares.
    fn squares(&self, penalties: &[RowPenalty]) -> (Builder, Vec<(f64, Function)>) {
        let (mut base, mut next) = (Ising::builder(self.qubits(penalties)), self.objective.variables());
        base.function(&self.objective.function(), Domain::Spin, 1.0);
        let square = |(row, penalty): (&LinearRow, &RowPenalty)| {
            let slacks =
                penalty.slack().weights().zip(next..).map(|(weight, qubit)| Product::new([qubit], weight as f64 / 2.0));
            next += penalty.slack().qubits();
            let constant = row.sum.constant - (penalty.free_range[0] + penalty.free_range[1]) / 2.0;
            // Around the middle, `(sum − low)·(sum − high) / 2` is half the square less an eighth.
            let (weight, less) =
                if penalty.is_product() { (penalty.weight / 2.0, penalty.weight / 8.0) } else { (penalty.weight, 0.0) };
            base.constant(-less);
            (weight, Function { constant, ..row.sum.clone() }.plus(slacks))
        };
        let squares = self.rows.iter().zip(penalties).map(square).collect();
        (base, squares)
    }

    fn size(&self, squares: &[(f64, Function)]) -> f64 {
        self.objective.size() + squares.iter().map(|(weight, sum)| weight * sum.size() * sum.size()).sum::<f64>()
    }

    /// The whole Hamiltonian, with the slacks last; and the sum of the sizes of its summands, which bounds its rounding.
    pub fn qubo(&self, penalties: &[RowPenalty]) -> Result<(Ising, f64)> {
        limits::check_variables(self.qubits(penalties)).map_err(|error| error.adding(", and the slacks count too"))?;
        let (mut qubo, squares) = self.squares(penalties);
        limits::check_coefficients(squares.iter().map(|(_, sum)| (sum.term_count() as u64).pow(2) / 2).sum())?;
        squares.iter().for_each(|(weight, sum)| add_square(&mut qubo, *weight, sum));
        Ok((qubo.finish(), self.size(&squares)))
    }

    /// The same function, once [`qubo`](Self::qubo) has found it within the limits.
    pub fn unexpanded(&self, penalties: &[RowPenalty]) -> UnexpandedSum {
        let (base, squares) = self.squares(penalties);
        let functions = squares.iter().map(|(weight, sum)| sum.affine(0.0, weight.sqrt())).collect();
        UnexpandedSum { base: base.finish(), functions, p: 2, size: self.size(&squares) }
    }
}

fn two_sums(graph: &Graph) -> Result<Model> {
    if !graph.edges.is_empty() || graph.parts.are_many() {
        refuse!(NotApplicable, "the loads are not linear, so their squares would not be quadratic");
    }
    let weights: Vec<f64> = graph.vertices.iter().map(|vertex| vertex.weight).collect();
    let side_a = Function::new(weights.iter().sum(), weights.iter().map(|weight| -weight).collect(), Vec::new());
    let mut model = Model::minmax(Domain::Binary, weights.len(), vec![side_a, Function::new(0.0, weights, Vec::new())]);
    model.objective_names.extend([(0, "load A".into()), (1, "load B".into())]);
    Ok(model)
}

/// Turns several objectives into "minimise T, with each at most T".
fn add_epigraph_variable(model: &mut Model) -> Result<VariableEncoding> {
    let (n, domain, objectives) = (model.variables, model.domain, Objectives::in_spins(model));
    for (m, h) in objectives.iter().enumerate() {
        let name = quoted(&model.objective_name(m));
        if h.degree() > 1 {
            refuse!(NotApplicable, "{name} is not linear, so its square would not be quadratic");
        }
        if h.weights().map(|weight| 2.0 * weight).chain([h.constant - h.l1_norm()]).any(|step| step.fract() != 0.0) {
            refuse!(
                NotApplicable,
                "{name} has fractions, which no whole T can equal; multiply the objectives to whole numbers"
            );
        }
    }
    let mean = Ising::weighted_sum(objectives.iter().map(|h| (h, 1.0 / objectives.len() as f64)));
    let lowest = objectives
        .iter()
        .map(|h| h.constant - h.l1_norm())
        .fold((mean.constant - mean.l1_norm() - 1e-9 * mean.size()).ceil(), f64::max);
    let range = Range::new(lowest, objectives.iter().map(|h| h.constant + h.l1_norm()).fold(lowest, f64::max))?;
    let epigraph_variable = VariableEncoding {
        name: "T".into(),
        qubits: (n..n + range.qubits()).collect(),
        weights: range.weights().collect(),
        offset: range.min,
    };
    model.variables += range.qubits();
    let bits = epigraph_variable
        .qubits
        .iter()
        .zip(&epigraph_variable.weights)
        .map(|(&qubit, &weight)| Product::new([qubit], weight as f64));
    let mut value = Function { constant: lowest, ..Function::default() };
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
    Ok(epigraph_variable)
}
