//! The anchored formulation: an augmented Lagrangian on the problem's own qubits.

mod energy;
mod rule;

pub use rule::AugmentedLagrangian;

use super::{
    Formulation, FormulationKind, Instance, Number, Options, Parameters, Provenance, Selection, Unexpanded, Warning,
    Words,
};
use crate::base::math::ROUNDOFF;
use crate::base::text::{counted, typed};
use crate::base::{Cache, Monitor, Result, limits};
use crate::constraints::RowChanges;
use crate::expand::{self, Expansion};
use crate::ising::squares::{add_square, most_terms, multiplied_out};
use crate::ising::{Ising, Objectives, UnexpandedSum};
use crate::verify::{Energy, StateValues};
use energy::AnchoredEnergy;
use std::rc::Rc;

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
        &["stiffness"]
    }

    fn blind(&self, instance: &Instance, options: &Options, monitor: Monitor) -> Result<Selection> {
        let (relaxation, stiffness) = (instance.relaxation(monitor)?, options.stiffness);
        let cache = instance.cache::<Cache<(), Rc<AugmentedLagrangian>, 1>>();
        let lagrangian = cache.get(&(), || Ok(Rc::new(AugmentedLagrangian::new(&relaxation))))?;
        let (sum, squared) = (SumOfSquares(lagrangian.unexpanded(stiffness)), lagrangian.squares.len());
        let squares = match squared {
            0 => "no square".into(),
            _ => format!("{} of stiffness {}", counted(squared, "square", "squares"), typed(stiffness)),
        };
        let provenance = Provenance::new(
            Parameters { stiffness: Some(stiffness), ..Parameters::of(FormulationKind::Anchored) },
            format!("the anchored formulation, with {squares}"),
            &[("stiffness", Number::Real(stiffness))],
            RowChanges { squared, ..relaxation.changes },
            sum.size(),
        );
        let mut selection = Selection::new(provenance, sum);
        if lagrangian.left_out > 0 {
            selection.warnings.push(Warning::SquaresLeftOut { count: lagrangian.left_out, kept: squared });
        }
        Ok(selection.after(&relaxation))
    }
}

/// A base, and the squares of some functions.
struct SumOfSquares(UnexpandedSum);

impl SumOfSquares {
    /// The most terms that it can have, and the most qubits in one.
    fn size(&self) -> (f64, usize) {
        let UnexpandedSum { base, functions, .. } = &self.0;
        let each = functions.iter().map(|one| most_terms(one.term_count(), base.variables(), one.degree()));
        let degrees = functions.iter().map(|one| one.term_count().min(2) * one.degree());
        let locality = degrees.fold(base.degree(), usize::max).min(base.variables());
        let all = 1.0 + expand::counts::terms_up_to(base.variables(), locality);
        (all.min((1 + base.term_count()) as f64 + each.sum::<f64>()), locality)
    }
}

impl Unexpanded for SumOfSquares {
    fn sum(&self) -> Result<UnexpandedSum> {
        Ok(self.0.clone())
    }

    fn expand(&self, options: &Options, monitor: Monitor) -> Result<Expansion> {
        let (sum, n) = (&self.0, self.0.base.variables());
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

    fn energy<'a>(&'a self, values: &'a StateValues) -> Box<dyn Energy + 'a> {
        Box::new(AnchoredEnergy { sum: &self.0, values })
    }
}
