//! The engine of `moqa`. A [`Session`] is the one way from a problem to its Hamiltonians and all that is known of them.
//! Only the package `moqa` has a stable interface; this one may change in any release.

// From the bottom up: each module imports only earlier ones.

pub mod base;

pub mod problem;

mod ising;

mod constraints;

mod relaxation;

mod expand;

mod search;

mod fixing;

mod trade_off;

mod verify;

mod quantum;

mod formulations;

pub mod study;

mod session;

pub mod pictures;

pub mod report;

pub use constraints::RowChanges;
pub use expand::counts::{paper_bound, terms_up_to};
pub use expand::{Method, Terms};
pub use formulations::moqa::{
    MoqaParameters, Penalty, PenaltyOrigin, Preparation, ShiftRule, ShiftThresholds, guaranteed_p, needs_non_negative,
};
pub use formulations::{AutoOr, FormulationKind, Options, ParameterSet, Parameters, Prepare, Provenance, Warning};
pub use quantum::angles::{AngleMap, Angles, Cost, OneLayer, Schedule, Start};
pub use quantum::circuit::{CircuitSize, Gate, Layer, ParityNetwork, Topology};
pub use quantum::simulate::levels::Spectrum;
pub use quantum::simulate::{Algorithm, Outcome, Simulator};
pub use session::{
    Advice, BestSample, Checked, Comparison, ComparisonRow, Contender, Deriving, Front, FrontPoint, Guessing,
    Hamiltonian, Metadata, Point, SampleScore, SamplerOptions, Sampling, Session, Simulation, Solution, Summary,
};
pub use verify::{BestKnown, Counterexample, RoundingRisk, Unproven, Verdict};
