//! MOQA Hamiltonians. The layers below are listed from the bottom up; each imports only earlier ones.
//!
//! The product is the `moqa` command, the page and `moqa.js`. The Rust items that are public serve
//! those binaries alone and may change in any release.

mod base;

mod problem;

mod expand;

mod search;
