//! One timed run of the race between brute force, the paper's Algorithm 1 and our expansion.

use super::terms::TermOptions;
use super::{Host, Instance, Job, Session};
use crate::base::math::largest;
use crate::base::{Progress, Result, limits, named_enum, refuse};
use crate::expand::Method;
use crate::problem::Bits;
use crate::problem::generate::{Family, Recipe};
use serde::{Deserialize, Serialize};
use std::hint::black_box;

named_enum! {
    Runner, "runner" { BruteForce = "brute force", Algorithm1 = "Algorithm 1", Ours = "this expansion", }
}

/// A browser's clock is coarse, so quick runs are repeated for at least this long.
const LEAST_SECONDS: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lap {
    pub runner: Runner,
    pub n: usize,
    pub objectives: usize,
    pub p: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    pub seconds: f64,
    pub terms: Option<usize>,
}

impl Job for Lap {
    const NAME: &'static str = "lap";
    type Reply = Timing;

    fn run(&self, _: &Session, host: Host) -> Result<Timing> {
        let problem = Recipe { objectives: self.objectives, ..Recipe::new(Family::Random, self.n) }.generate()?;
        let start = (host.clock)();
        let mut runs = 0.0;
        loop {
            let terms = self.once(&Instance::new(problem.clone()))?;
            runs += 1.0;
            let seconds = (host.clock)() - start;
            if seconds >= LEAST_SECONDS {
                return Ok(Timing { seconds: seconds / runs, terms });
            }
        }
    }
}

impl Lap {
    fn once(&self, instance: &Instance) -> Result<Option<usize>> {
        let method = match self.runner {
            Runner::Algorithm1 => Method::Algorithm1,
            Runner::Ours => Method::Auto,
            Runner::BruteForce if self.n > limits::EXACT_VARIABLES => {
                refuse!("brute force stops at {} variables", limits::EXACT_VARIABLES)
            }
            Runner::BruteForce => {
                // The paper's baseline: every objective from scratch at every state.
                let objectives = instance.objectives(Progress::SILENT);
                let tops = (0..1 << self.n).map(|index| largest(&objectives.values(&Bits::from_index(index, self.n))));
                black_box(tops.fold(f64::INFINITY, f64::min));
                return Ok(None);
            }
        };
        let options = TermOptions { p: self.p, method, ..TermOptions::default() };
        Ok(Some(instance.expand_unchecked(&options, Progress::SILENT)?.list.count()))
    }
}
