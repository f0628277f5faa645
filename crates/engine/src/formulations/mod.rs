//! The ways to write a problem as one Hamiltonian. Each has a folder, and [`FormulationKind`] is their one list.

mod anchored;
mod formulation;
mod instance;
mod linear;
pub mod moqa;
mod options;
mod provenance;
mod selection;
mod slack;
mod solver;
mod unbalanced;
mod warning;

#[cfg(test)]
pub use anchored::AugmentedLagrangian;
pub use formulation::{Formulation, Unexpanded, Words};
pub use instance::Instance;
pub use options::{AutoOr, Options, ParameterSet, Prepare};
pub use provenance::{Number, Parameters, Provenance};
pub use selection::Selection;
pub use solver::Solver;
pub use warning::Warning;

use crate::base::{ErrorKind, Monitor, Named, Result};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

/// A way to write a problem as one Hamiltonian.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum FormulationKind {
    /// The sum of the p-th powers of the objectives, on the problem's own qubits.
    Moqa,
    /// A QUBO that makes each inequality an equality, with a slack on extra qubits.
    Slack,
    /// A QUBO with a linear and a quadratic penalty for each inequality, and no slack.
    Unbalanced,
    /// An augmented Lagrangian on the problem's own qubits. Its numbers come from the continuous relaxation, never from
    /// the answer.
    Anchored,
}

impl Named for FormulationKind {
    const WHAT: &str = "formulation";
}

#[doc(hidden)]
impl FormulationKind {
    /// What the automatic choice tries first.
    pub const FIRST: Self = Self::Moqa;
    /// What it takes where no search can prove that one right, or where the answer is forbidden.
    pub const BLIND: Self = Self::Anchored;

    pub(crate) fn formulation(self) -> &'static dyn Formulation {
        match self {
            Self::Moqa => &moqa::Moqa,
            Self::Slack => &slack::Slack,
            Self::Unbalanced => &unbalanced::Unbalanced,
            Self::Anchored => &anchored::Anchored,
        }
    }

    pub fn words(self) -> Words {
        self.formulation().words()
    }

    /// Whether an option is one of this formulation's own.
    pub fn takes(self, option: &str) -> bool {
        self.formulation().options().contains(&option)
    }

    /// Whether an option belongs only to other formulations.
    pub fn ignores(self, option: &str) -> bool {
        !self.takes(option) && Self::VARIANTS.iter().any(|other| other.takes(option))
    }
}

/// From options to a formulation with all its numbers. The options that it has no use for are named in its warnings.
pub fn select(solver: &Solver, options: &Options, monitor: Monitor) -> Result<Selection> {
    let selection = match options.kind() {
        None => choose(solver, options, monitor),
        Some(kind) => match options.is_blind {
            true => kind.formulation().blind(&solver.instance, options, monitor),
            false => kind.formulation().tuned(solver, options, monitor),
        }
        .map_err(|error| match error.kind() {
            ErrorKind::NotApplicable => error.at(format_args!("the formulation {} does not apply", kind.name())),
            _ => error,
        }),
    };
    let mut selection = monitor.check_cancelled().and(selection)?;
    let (kind, problem) = (selection.provenance.parameters.kind, &solver.instance.problem);
    let penalty = problem.has_a_penalty().then_some("penalty");
    let unused = options.given().into_iter().chain(penalty).filter(|option| kind.ignores(option));
    selection
        .warnings
        .extend(unused.map(|option| Warning::unused(option, format_args!("the formulation {}", kind.name()))));
    Ok(selection)
}

/// The first formulation where the exact search shows it to be right, or the problem to be infeasible. Elsewhere its
/// numbers would be large and a guess, so the blind one is taken.
fn choose(solver: &Solver, options: &Options, monitor: Monitor) -> Result<Selection> {
    let blind = |monitor| FormulationKind::BLIND.formulation().blind(&solver.instance, options, monitor);
    if solver.is_past_exact_search() {
        return blind(monitor);
    }
    let (reference, _) =
        monitor.between(0.0, 0.3).with_budget(f64::INFINITY, |monitor| solver.reference(options.seconds(), monitor));
    let mut seconds_spent = 0.0;
    if reference?.is_proven() {
        match FormulationKind::FIRST.formulation().tuned(solver, options, monitor.between(0.3, 0.95)) {
            Ok(selection) if selection.is_proven() => return Ok(selection),
            Ok(selection) => seconds_spent = selection.seconds_spent,
            Err(error) if error.kind() == ErrorKind::LimitExceeded => {}
            Err(error) => return Err(error),
        }
    }
    Ok(Selection { seconds_spent, ..blind(monitor.between(0.95, 1.0))? })
}
