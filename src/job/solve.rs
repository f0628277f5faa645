//! The optimum beside the ground state, and the comparison of the formulations.

use super::{Host, Job, Memory, Request, Settings, WithSettings};
use moqa_engine::base::Result;
use moqa_engine::{Algorithm, Comparison, Solution};
use serde::{Deserialize, Serialize};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Solve(pub Request);

impl Job for Solve {
    const NAME: &'static str = "solve";
    type Reply = Solution;

    fn run(&self, memory: &Memory, host: Host) -> Result<Solution> {
        memory.session(&self.0.source)?.solve(&self.0.of_the_plane().options, host.monitor)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Compare(pub Request, pub Option<Algorithm>);

impl Job for Compare {
    const NAME: &'static str = "compare";
    type Reply = WithSettings<Comparison>;

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply> {
        let session = memory.session(&self.0.source)?;
        let comparison = session.compare(&self.0.options, self.1.as_ref(), host.monitor)?;
        Ok(Settings::of_problem(&session.stated, &self.0.source).of(comparison))
    }
}
