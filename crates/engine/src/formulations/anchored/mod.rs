//! The anchored formulation: an augmented Lagrangian on the problem's own qubits.

mod calibration;
mod energy;
mod lagrangian;
mod rounds;
mod rule;

pub use calibration::Calibration;

use super::{
    Formulation, FormulationKind, Instance, Multiplier, Number, Options, Parameters, Provenance, Selection, Solver,
    Unexpanded, Warning, Words,
};
use crate::base::math::ROUNDOFF;
use crate::base::text::{counted, typed};
use crate::base::{Cache, Monitor, Result, limits};
use crate::constraints::RowChanges;
use crate::expand;
use crate::expand::Expansion;
use crate::ising::squares::{add_square, most_terms, multiplied_out};
use crate::ising::{Ising, MultiwayPartition, Objectives, UnexpandedSum};
use crate::problem::{Body, Function, Problem, Samples};
use crate::relaxation::RelaxationStatus;
use crate::verify::{Energy, StateValues};
use calibration::Observation;
use energy::AnchoredEnergy;
use lagrangian::AugmentedLagrangian;
use rounds::Outcome;
use std::rc::Rc;
use std::sync::Arc;

/// The share of the budget that calibration may take. The rest is for the check.
const BUDGET_SHARE: f64 = 0.8;
const NAMED_CONSTRAINTS: usize = 5;

pub struct Anchored;

impl Formulation for Anchored {
    fn words(&self) -> Words {
        let title = "Anchored formulation";
        Words {
            label: "Anchored",
            title,
            contender: [title, "the anchored formulation"],
            ground_state: "The ground state",
        }
    }

    fn options(&self) -> &'static [&'static str] {
        &["stiffness", "calibrate"]
    }

    fn blind(&self, instance: &Instance, options: &Options, monitor: Monitor) -> Result<Selection> {
        Ok(select(instance, lagrangian(instance, monitor)?, options.calibration.clone(), options.stiffness))
    }

    fn tuned(&self, Solver { instance, .. }: &Solver, options: &Options, monitor: Monitor) -> Result<Selection> {
        let (lagrangian, stiffness, seconds) =
            (lagrangian(instance, monitor.between(0.0, 0.1))?, options.stiffness, BUDGET_SHARE * options.seconds());
        let may_help =
            !lagrangian.constraints.is_empty() && lagrangian.relaxation.status != RelaxationStatus::Infeasible;
        if options.calibrate != Some(true) || options.calibration.is_some() || !may_help || seconds == 0.0 {
            return self.blind(instance, options, monitor);
        }
        let (outcome, seconds_spent) =
            instance.cache::<Cache<[f64; 2], (Outcome, f64), 1>>().get(&[stiffness, seconds], || {
                let found = monitor
                    .between(0.1, 1.0)
                    .with_budget(seconds, |monitor| rounds::calibrate(&lagrangian, stiffness, seconds, monitor));
                monitor.check_cancelled().map(|()| found)
            })?;
        let mut constraints: Vec<String> = Vec::new();
        for origin in outcome.broken.iter().map(|&row| lagrangian.row(&lagrangian.constraints[row]).origin) {
            let name = instance.problem.constraints()[origin].display_name(origin);
            constraints.extend((constraints.len() < NAMED_CONSTRAINTS && !constraints.contains(&name)).then_some(name));
        }
        let mut selection = Selection { seconds_spent, ..select(instance, lagrangian, outcome.calibration, stiffness) };
        selection.warnings.splice(..0, (!constraints.is_empty()).then_some(Warning::NothingFeasible { constraints }));
        Ok(selection)
    }
}

fn lagrangian(instance: &Instance, monitor: Monitor) -> Result<Rc<AugmentedLagrangian>> {
    let stand_ins = || {
        let Body::Partition(graph) = &instance.problem.body else { return None };
        let (partition, count) = (MultiwayPartition::of(graph).linearised(), graph.parts.count());
        let loads: Vec<Function> = (0..count).map(|part| partition.load(part).function()).collect();
        let below_the_mean =
            |load| Function::weighted_sum(loads.iter().map(|each| (each, 1.0 / count as f64)).chain([(load, -1.0)]));
        graph.parts.are_many().then(|| loads.iter().map(below_the_mean).collect())
    };
    let relaxation = instance.relaxation(monitor)?;
    instance
        .cache::<Cache<(), Rc<AugmentedLagrangian>, 1>>()
        .get(&(), || Ok(Rc::new(rule::numbers(relaxation, stand_ins))))
}

fn select(
    instance: &Instance,
    lagrangian: Rc<AugmentedLagrangian>,
    calibration: Option<Calibration>,
    stiffness: f64,
) -> Selection {
    let (is_calibrated, calibration) =
        (calibration.is_some(), calibration.unwrap_or_else(|| Calibration::none(&lagrangian)));
    let numbers = calibration.numbers(&lagrangian, stiffness);
    let (sum, squared) = (lagrangian.unexpanded(&numbers, stiffness), lagrangian.squares(&numbers));
    let squares = match squared {
        0 => "no square".into(),
        _ => format!("{} of stiffness {}", counted(squared, "square", "squares"), typed(stiffness)),
    };
    let sum =
        SumOfSquares { sum, lagrangian: lagrangian.clone(), calibration, stiffness, problem: instance.problem.clone() };
    let provenance = Provenance::new(
        Parameters { stiffness: Some(stiffness), ..Parameters::of(FormulationKind::Anchored) },
        format!("the anchored formulation, with {squares}"),
        &[("stiffness", Number::Real(stiffness))],
        RowChanges { squared, ..lagrangian.relaxation.changes },
        sum.size(),
    );
    let mut selection = Selection::new(provenance, sum);
    if lagrangian.left_out > 0 {
        selection.warnings.push(Warning::SquaresLeftOut { count: lagrangian.left_out, kept: squared });
    }
    let selection = selection.after(&lagrangian.relaxation);
    if is_calibrated { selection.calibrated() } else { selection }
}

/// A base and the squares of some functions, with what they were made from.
struct SumOfSquares {
    sum: UnexpandedSum,
    lagrangian: Rc<AugmentedLagrangian>,
    calibration: Calibration,
    stiffness: f64,
    problem: Arc<Problem>,
}

impl SumOfSquares {
    /// The most terms that it can have, and the most qubits in one.
    fn size(&self) -> (f64, usize) {
        let UnexpandedSum { base, functions, .. } = &self.sum;
        let each = functions.iter().map(|one| most_terms(one.term_count(), base.variables(), one.degree()));
        let degrees = functions.iter().map(|one| one.term_count().min(2) * one.degree());
        let locality = degrees.fold(base.degree(), usize::max).min(base.variables());
        let all = 1.0 + expand::counts::terms_up_to(base.variables(), locality);
        (all.min((1 + base.term_count()) as f64 + each.sum::<f64>()), locality)
    }
}

impl Unexpanded for SumOfSquares {
    fn sum(&self) -> Result<UnexpandedSum> {
        Ok(self.sum.clone())
    }

    fn expand(&self, options: &Options, monitor: Monitor) -> Result<Expansion> {
        let (sum, n) = (&self.sum, self.sum.base.variables());
        let (mut base, mut linear, mut nonlinear) = (Ising::builder(n), Vec::new(), Vec::new());
        base.ising(&sum.base, 1.0);
        for function in &sum.functions {
            match function.degree() {
                ..=1 => linear.push(function),
                // The square of a short function takes less room than a number for each qubit would.
                degree if 2 * degree <= limits::DEGREE && function.term_count() <= n.isqrt() => {
                    add_square(&mut base, 1.0, function)
                }
                // Its square may have more factors than a function can hold, so it is expanded apart.
                _ => nonlinear.push(Ising::of(function, n)),
            }
        }
        let (rest, rounding) =
            (multiplied_out(&base.finish(), &linear, monitor), (32 + sum.functions.len()) as f64 * ROUNDOFF * sum.size);
        let expansion = expand::of_one(rest, rounding, options.method, options.max_terms, monitor.between(0.0, 0.1))?;
        if nonlinear.is_empty() {
            return Ok(expansion);
        }
        expand::with_squares(expansion, &Objectives::new(nonlinear), options.max_terms, monitor.between(0.1, 1.0))
    }

    fn multipliers(&self) -> Vec<Multiplier> {
        self.lagrangian.listed(&self.calibration.numbers(&self.lagrangian, self.stiffness), &self.problem)
    }

    fn recalibrated(&self, samples: &Samples) -> Option<Calibration> {
        let shares = samples.iter().map(|(bits, count)| (bits, f64::from(count) / samples.shots() as f64));
        let mut calibration = self.calibration.clone();
        calibration.step(&self.lagrangian, self.stiffness, &Observation::of(&self.lagrangian, shares));
        Some(calibration)
    }

    fn energy<'a>(&'a self, values: &'a StateValues) -> Box<dyn Energy + 'a> {
        Box::new(AnchoredEnergy { sum: &self.sum, values })
    }
}
