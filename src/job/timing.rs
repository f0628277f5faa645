//! One timed run of the race between brute force, the paper's Algorithm 1 and our expansion.

use super::{Host, Job, Memory};
use moqa_engine::base::{Monitor, Named, Result, limits, refuse};
use moqa_engine::problem::generate::{Family, Generator};
use moqa_engine::{Method, Options, Session};
use serde::{Deserialize, Serialize};
use std::hint::black_box;
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
pub enum TimedMethod {
    #[strum(serialize = "brute force")]
    BruteForce,
    #[strum(serialize = "Algorithm 1")]
    Algorithm1,
    #[strum(serialize = "this expansion")]
    Ours,
}

impl Named for TimedMethod {
    const WHAT: &str = "runner";
}

/// A browser's clock is coarse, so quick runs are repeated for at least this long.
const LEAST_SECONDS: f64 = 0.02;
const WARMED_VARIABLES: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TimedRun {
    pub method: TimedMethod,
    pub n: usize,
    pub objectives: usize,
    pub p: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    pub seconds: f64,
    pub terms: Option<usize>,
}

impl Job for TimedRun {
    const NAME: &'static str = "lap";
    type Reply = Timing;

    fn run(&self, _: &Memory, host: Host) -> Result<Timing> {
        let problem = Generator { objectives: self.objectives, ..Generator::new(Family::Random, self.n) }.generate()?;
        // A browser compiles each function when it is first called, which would swamp the smallest sizes.
        if self.n <= WARMED_VARIABLES {
            self.once(&Session::new(problem.clone()))?;
        }
        let start = (host.clock)();
        let mut runs = 0.0;
        loop {
            let terms = self.once(&Session::new(problem.clone()))?;
            runs += 1.0;
            let seconds = (host.clock)() - start;
            if seconds >= LEAST_SECONDS {
                return Ok(Timing { seconds: seconds / runs, terms });
            }
        }
    }
}

impl TimedRun {
    fn once(&self, session: &Session) -> Result<Option<usize>> {
        let method = match self.method {
            TimedMethod::Algorithm1 => Method::Algorithm1,
            TimedMethod::Ours => Method::Auto,
            TimedMethod::BruteForce if self.n > limits::EXACT_VARIABLES => {
                refuse!("brute force stops at {} variables", limits::EXACT_VARIABLES)
            }
            TimedMethod::BruteForce => {
                black_box(session.brute_force()?);
                return Ok(None);
            }
        };
        let mut options = Options::with_p(self.p);
        options.method = method;
        Ok(Some(session.terms(&options, Monitor::NONE)?.metadata.count))
    }
}
