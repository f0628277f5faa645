//! The page's end of its web workers.

mod job;
mod lanes;

pub use job::{Event, Failure, Reply, Request};
pub use lanes::{JobHandle, Lane, ask, cores, keep_idle_workers, load_engine, submit};
