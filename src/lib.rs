//! MOQA Hamiltonians. The product is the `moqa` command, the page and `moqa.js`.
//!
//! This crate has no stable Rust API: its modules are public only for those binaries, and may
//! change in any release. They are listed from the bottom up, and each imports only earlier ones.

#[doc(hidden)]
pub mod base;

#[doc(hidden)]
pub mod problem;

#[doc(hidden)]
pub mod formulate;

#[doc(hidden)]
pub mod expand;

#[doc(hidden)]
pub mod search;

#[doc(hidden)]
pub mod choose;

#[doc(hidden)]
pub mod study;

#[doc(hidden)]
pub mod simulate;

#[doc(hidden)]
pub mod formats;

#[doc(hidden)]
pub mod job;

#[cfg(any(feature = "engine", feature = "app"))]
#[doc(hidden)]
pub mod worker;

#[cfg(any(test, feature = "app"))]
#[doc(hidden)]
pub mod figures;

#[cfg(any(test, fuzzing, feature = "app"))]
#[doc(hidden)]
pub mod state;

#[cfg(feature = "app")]
mod browser;

#[cfg(feature = "app")]
#[doc(hidden)]
pub mod ui;
