//! MOQA Hamiltonians: min-max and constrained problems over bits, as sums of Pauli-Z terms.
//!
//! ```
//! use moqa::{Format, Observer, Options, Problem, Verdict};
//!
//! let problem = Problem::parse(
//!     "Maximize\n 3 a + 4 b + 5 c\nSubject To\n 2 a + 3 b + 4 c <= 6\nBinaries\n a b c\nEnd",
//! )?;
//! let observer = Observer::default();
//!
//! // The default options choose the cheapest Hamiltonian that is right, and use the answer to do so.
//! let hamiltonian = moqa::expand(&problem, &Options::default(), &observer)?;
//! assert_eq!(hamiltonian.verdict(), &Verdict::Right);
//! assert!(hamiltonian.used_answer());
//! for (qubits, coefficient) in hamiltonian.terms() {
//!     println!("{coefficient} Z{qubits:?}");
//! }
//! let mut python = Vec::new();
//! hamiltonian.write(Format::Qiskit, &mut python)?;
//!
//! // The paper's Hamiltonian at p = 2 has a ground state that breaks the constraint.
//! let solution = moqa::solve(&problem, &Options::with_p(2), &observer)?;
//! assert_eq!(solution.optimum.objective, 8.0);
//! assert!(matches!(solution.verdict, Verdict::Wrong(_)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`expand()`], [`solve()`], [`simulate()`], [`sample()`], [`score()`] and [`compare()`] are the `moqa` commands of those
//! names. A result depends only on the problem and the options. All types here are `Send` and `Sync`, and
//! an [`Observer`] cancels a call from another thread.
//!
//! What this documentation shows keeps working in later releases. The modules that it hides are public only for the
//! package's own binaries. They may change in any release, and so may the crates `moqa-engine` and `moqa-formats`.

#![deny(missing_docs)]

// From the bottom up: each module imports only earlier ones.

#[doc(hidden)]
pub mod call;

mod api;

#[doc(hidden)]
pub mod table;

#[doc(hidden)]
pub mod answer;

#[cfg(any(test, fuzzing, feature = "app", feature = "engine", feature = "python"))]
#[doc(hidden)]
pub mod job;

#[cfg(any(feature = "engine", feature = "app"))]
#[doc(hidden)]
pub mod worker;

#[cfg(any(test, feature = "app", feature = "python"))]
#[doc(hidden)]
pub mod figures;

#[cfg(any(test, fuzzing, feature = "app", feature = "python"))]
#[doc(hidden)]
pub mod state;

#[cfg(feature = "python")]
mod python;

#[cfg(feature = "app")]
mod browser;

#[cfg(feature = "app")]
#[doc(hidden)]
pub mod ui;

pub use api::{
    Comparison, Hamiltonian, Observer, Problem, Simulation, StudyTable, compare, expand, front, sample, score,
    simulate, solve, study,
};
#[doc(inline)]
pub use moqa_engine::Algorithm;
#[doc(inline)]
pub use moqa_engine::Angles;
#[doc(inline)]
pub use moqa_engine::AutoOr;
#[doc(inline)]
pub use moqa_engine::BestSample;
#[doc(inline)]
pub use moqa_engine::Counterexample;
#[doc(inline)]
pub use moqa_engine::FormulationKind;
#[doc(inline)]
pub use moqa_engine::Front;
#[doc(inline)]
pub use moqa_engine::FrontPoint;
#[doc(inline)]
pub use moqa_engine::Guessing;
#[doc(inline)]
pub use moqa_engine::Method;
#[doc(inline)]
pub use moqa_engine::Options;
#[doc(inline)]
pub use moqa_engine::ParameterSet;
#[doc(inline)]
pub use moqa_engine::Point;
#[doc(inline)]
pub use moqa_engine::Preparation;
#[doc(inline)]
pub use moqa_engine::Prepare;
#[doc(inline)]
pub use moqa_engine::SampleScore;
#[doc(inline)]
pub use moqa_engine::SamplerOptions;
#[doc(inline)]
pub use moqa_engine::Sampling;
#[doc(inline)]
pub use moqa_engine::Schedule;
#[doc(inline)]
pub use moqa_engine::ShiftRule;
#[doc(inline)]
pub use moqa_engine::Solution;
#[doc(inline)]
pub use moqa_engine::Start;
#[doc(inline)]
pub use moqa_engine::Summary;
#[doc(inline)]
pub use moqa_engine::Unproven;
#[doc(inline)]
pub use moqa_engine::Verdict;
#[doc(inline)]
pub use moqa_engine::base::Error;
#[doc(inline)]
pub use moqa_engine::base::ErrorKind;
#[doc(inline)]
pub use moqa_engine::problem::BitOrder;
#[doc(inline)]
pub use moqa_engine::problem::Bits;
#[doc(inline)]
pub use moqa_engine::problem::Samples;
#[doc(inline)]
pub use moqa_engine::problem::Sense;
#[doc(inline)]
pub use moqa_formats::export::Format;
