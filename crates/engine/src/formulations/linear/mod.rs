//! What the QUBOs share that square each linear constraint. They differ only in their [`Penalties`].

mod energy;
mod model;

pub use energy::PenalisedModel;
pub use model::{LinearModel, LinearRow};

use super::{FormulationKind, Number, Options, Parameters, Provenance, Selection, Unexpanded};
use crate::base::math::ROUNDOFF;
use crate::base::{Monitor, Result};
use crate::expand::{self, Expansion};
use crate::ising::{Ising, RowPenalty, UnexpandedSum};
use crate::verify::tuner::{self, Candidate, Tuning};
use crate::verify::{Energy, Epigraph, StatePool, StateValues};
use energy::QuboEnergy;

/// The penalties of all candidates together. A model with many constraints gets fewer candidates.
const TUNED_PENALTIES: usize = 1_000_000;

/// The few numbers that settle the penalty of every constraint.
pub trait Penalties: Copy {
    const KIND: FormulationKind;
    fn of_rows(self, model: &LinearModel) -> Vec<RowPenalty>;
    fn description(self) -> String;
    fn numbers(self) -> [(&'static str, Number); 2];
}

pub fn select<P: Penalties>(penalised: PenalisedModel, numbers: P, is_tuned: bool) -> Result<Selection> {
    let (model, penalties) = (&penalised.model, numbers.of_rows(&penalised.model));
    let (qubo, size) = model.qubo(&penalties)?;
    let description = if penalties.is_empty() {
        "the objective alone, as no row needs a penalty".into()
    } else {
        numbers.description()
    };
    let terms = ((1 + qubo.term_count()) as f64, qubo.degree());
    let mut provenance =
        Provenance::new(Parameters::of(P::KIND), description, &numbers.numbers(), model.changes, terms);
    provenance.tuned.penalties = is_tuned;
    provenance.penalties = Some(penalties.iter().map(|penalty| penalty.weight).collect());
    Ok(Selection::new(provenance, Qubo { penalised, penalties, qubo, size }))
}

/// Takes the candidate whose ground states are optima by the widest gap. The model has constraints.
pub fn tune<P: Penalties>(
    penalised: &PenalisedModel,
    candidates: &[P],
    pool: &mut StatePool,
    monitor: Monitor,
) -> Result<Tuning<P>> {
    let (model, values) = (&penalised.model, StateValues::default());
    // A limit is met here, before any search.
    model.qubo(&candidates[0].of_rows(model))?;
    let candidate = |&numbers: &P| {
        QuboCandidate(numbers, QuboEnergy { penalised, penalties: numbers.of_rows(model), values: &values })
    };
    let stride = (candidates.len() * model.rows.len()).div_ceil(TUNED_PENALTIES);
    let group = |_, _: &StatePool| Ok(candidates.iter().step_by(stride).map(candidate).collect());
    Ok(tuner::tune(1, &group, pool, monitor)?.map(|candidate| candidate.0))
}

struct QuboCandidate<'a, P>(P, QuboEnergy<'a>);

impl<P> Candidate for QuboCandidate<'_, P> {
    /// There are many, and the states met so far overrate most of their gaps.
    const COMPARED: usize = 40;

    fn energy(&self) -> &dyn Energy {
        &self.1
    }
}

struct Qubo {
    penalised: PenalisedModel,
    penalties: Vec<RowPenalty>,
    qubo: Ising,
    /// The sum of the sizes of all that was added up for it.
    size: f64,
}

impl Unexpanded for Qubo {
    fn sum(&self) -> Result<UnexpandedSum> {
        Ok(self.penalised.model.unexpanded(&self.penalties))
    }

    fn expand(&self, options: &Options, monitor: Monitor) -> Result<Expansion> {
        expand::of_one(self.qubo.clone(), 8.0 * ROUNDOFF * self.size, options.method, options.max_terms, monitor)
    }

    fn energy<'a>(&'a self, values: &'a StateValues) -> Box<dyn Energy + 'a> {
        Box::new(QuboEnergy { penalised: &self.penalised, penalties: self.penalties.clone(), values })
    }

    fn extra_qubits(&self) -> Vec<String> {
        self.penalised.model.extra_names(&self.penalties)
    }

    fn epigraph(&self) -> Option<Epigraph> {
        self.penalised.model.epigraph.clone()
    }
}
