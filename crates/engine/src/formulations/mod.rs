//! The ways to write a problem as one Hamiltonian. Each has a folder, and [`FormulationKind`] is their one list.

mod anchored;
mod choice;
mod formulation;
mod instance;
mod linear;
pub mod moqa;
mod option_values;
mod options;
mod provenance;
mod selection;
mod slack;
mod solver;
mod unbalanced;
mod warning;

pub use anchored::Calibration;
pub use formulation::{Formulation, Unexpanded, Words};
pub use instance::Instance;
pub use option_values::{AutoOr, ParameterSet, Prepare};
pub use options::Options;
pub use provenance::{Multiplier, Number, Parameters, Provenance, SlackForm};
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
    // A penalty that the problem has asks for the formulation that reads it, as the option does.
    let asked = options.kind().or(solver.instance.problem.has_a_penalty().then_some(FormulationKind::FIRST));
    let selection = match asked {
        None => choice::choose(solver, options, monitor),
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
    selection.provenance.derivation = problem.derivation();
    selection
        .warnings
        .extend(solver.always_worst(monitor.silent())?.map(|objective| Warning::AlwaysWorst { objective }));
    let penalty = problem.has_a_penalty().then_some("penalty");
    let unused = options.given().into_iter().chain(penalty).filter(|option| kind.ignores(option));
    selection
        .warnings
        .extend(unused.map(|option| Warning::unused(option, format_args!("the formulation {}", kind.name()))));
    Ok(selection)
}
