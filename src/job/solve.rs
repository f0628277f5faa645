//! The optimum beside the ground state, and the comparison of the formulations.

use super::{Host, Job, Request, Session};
use crate::base::Result;
use crate::engine::{Comparison, Solution};
use crate::simulate::Algorithm;
use serde::{Deserialize, Serialize};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Solve(pub Request);

impl Job for Solve {
    const NAME: &'static str = "solve";
    type Reply = Solution;

    fn run(&self, session: &Session, host: Host) -> Result<Solution> {
        let (selection, minima) = session.minima(self.0.of_the_plane(), host.monitor)?;
        Ok(session.instance(&self.0.source)?.solution(&selection, &minima))
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Compare(pub Request, pub Option<Algorithm>);

impl Job for Compare {
    const NAME: &'static str = "compare";
    type Reply = Comparison;

    fn run(&self, session: &Session, host: Host) -> Result<Comparison> {
        session.instance(&self.0.source)?.compare(&self.0.options, self.1.as_ref(), host.monitor)
    }
}
