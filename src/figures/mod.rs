//! Results → plotters drawings, each with a description and the data behind it. No DOM.

pub mod advice;
pub mod circuit;
pub mod cost;
pub mod draw;
pub mod flow;
pub mod graph;
pub mod landscape;
pub mod lesson;
pub mod model;
pub mod plane;
pub mod problem;
pub mod quantum;
pub mod samples;
#[cfg(any(test, feature = "python"))]
pub mod standalone;
pub mod study;
pub mod terms;
#[cfg(test)]
mod tests;
pub mod trade_off;
pub mod verdict;
pub mod words;
