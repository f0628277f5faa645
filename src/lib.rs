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
//! What this documentation shows keeps working in later releases. All that it hides is public only for the crate's own
//! binaries, and may change in any release.

#![deny(missing_docs)]

// From the bottom up: each module imports only earlier ones.

#[doc(hidden)]
pub mod base;

#[doc(hidden)]
pub mod problem;

#[doc(hidden)]
pub mod formulate;

#[doc(hidden)]
pub mod expand;

#[doc(hidden)]
pub mod circuit;

#[doc(hidden)]
pub mod search;

#[doc(hidden)]
pub mod construct;

#[doc(hidden)]
pub mod verify;

#[doc(hidden)]
pub mod tune;

#[doc(hidden)]
pub mod study;

#[doc(hidden)]
pub mod simulate;

#[doc(hidden)]
pub mod engine;

#[doc(hidden)]
pub mod words;

#[doc(hidden)]
pub mod formats;

#[doc(hidden)]
pub mod api;

#[doc(hidden)]
pub mod job;

#[cfg(any(feature = "engine", feature = "app"))]
#[doc(hidden)]
pub mod worker;

#[cfg(any(test, feature = "app"))]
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

#[doc(inline)]
pub use api::{Observer, Problem, compare, expand, sample, score, simulate, solve};
#[doc(inline)]
pub use {
    base::{Error, ErrorKind},
    engine::{BestSample, Comparison, Hamiltonian, Point, SampleScore, SamplerOptions, Sampling, Simulation, Solution},
    formats::export::Format,
    formulate::{FormulationKind, shift::ShiftRule},
    problem::{BitOrder, Bits, Samples},
    simulate::Algorithm,
    tune::Options,
    verify::{Counterexample, Unproven, Verdict},
};
