//! A web worker, which runs either the page's own module or the engine.

mod answer;
mod messages;

pub use answer::{answer, throw_panics};
pub use messages::{FromWorker, ToWorker};
