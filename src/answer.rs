//! Answers a [`Call`] through the documented API, for the command line, JavaScript and Python alike.

use crate::call::{Call, Command};
use crate::table::Table;
use crate::{Observer, Problem, api, table};
use moqa_engine::base::{FrontEnd, Result, refuse};
use moqa_engine::report::keys;
use moqa_engine::{Comparison, Front, Hamiltonian, SampleScore, Sampling, Simulation, Solution, problem};
use moqa_formats::import::Input;
use moqa_formats::samples;
use serde::{Serialize, Serializer};
use std::sync::Arc;

pub enum Answer {
    Problem(Problem),
    Hamiltonian(Hamiltonian),
    Solution(Solution),
    Simulation(Simulation),
    Sampling(Sampling),
    Score(SampleScore),
    Comparison(Comparison),
    Front(Front),
}

/// Runs a call on a problem. Only the command `score` has a file of `samples`.
pub fn answer(
    call: &Call,
    stated: Arc<problem::Problem>,
    samples: Option<Input>,
    observer: &Observer,
) -> Result<Answer> {
    let (problem, options) = (Problem::new(stated, Vec::new()), &call.options);
    Ok(match call.command {
        Command::Convert if call.prepares() => Answer::Problem(problem.prepared(options, observer)?),
        Command::Convert => Answer::Problem(problem),
        Command::Expand => Answer::Hamiltonian(api::expand(&problem, options, observer)?.0),
        Command::Solve => Answer::Solution(api::solve(&problem, options, observer)?),
        Command::Simulate => Answer::Simulation(api::simulate(&problem, options, &call.algorithm, observer)?.0),
        Command::Sample => Answer::Sampling(api::sample(&problem, options, call.sampler, observer)?),
        Command::Score => {
            let Some(file) = samples else { refuse!(InvalidOption, "there is nothing to score; give samples") };
            let samples = samples::read(&file, &problem.session(), call.sample_reading)?;
            let mut score = api::score(&problem, &samples, options, observer)?;
            if call.sample_reading.bit_order.is_some() && score.bit_order.is_none() {
                score.unused.push(moqa_engine::Warning::unused("bit-order", "samples with labels"));
            }
            Answer::Score(score)
        }
        Command::Front => Answer::Front(api::front(&problem, options, observer)?),
        Command::Compare => {
            let algorithm = Some(&call.algorithm).filter(|_| !call.runs().is_empty());
            Answer::Comparison(api::compare(&problem, options, algorithm, observer)?.table)
        }
    })
}

impl Answer {
    /// The answer as a table for a person to read, if it has one.
    pub fn table(&self, problem: &problem::Problem) -> Option<Table> {
        Some(match self {
            Self::Solution(solution) => table::solution(solution, problem),
            Self::Simulation(simulation) => table::simulation(simulation),
            Self::Sampling(sampling) => table::score(&sampling.score, false),
            Self::Score(score) => table::score(score, true),
            Self::Comparison(comparison) => table::comparison(comparison),
            Self::Problem(_) | Self::Hamiltonian(_) | Self::Front(_) => return None,
        })
    }

    /// The keys that `--json` prints. Those of a Hamiltonian come without its terms.
    pub fn keys(&self, reader: FrontEnd) -> impl Serialize {
        Keys(self, reader)
    }
}

struct Keys<'a>(&'a Answer, FrontEnd);

impl Serialize for Keys<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        match self.0 {
            Answer::Problem(problem) => (problem.to_json(), problem.notes()).serialize(out),
            Answer::Hamiltonian(list) => keys::header(list).serialize(out),
            Answer::Solution(solution) => keys::solution(solution).serialize(out),
            Answer::Simulation(simulation) => keys::simulation(simulation).serialize(out),
            Answer::Sampling(sampling) => keys::sampling(sampling).serialize(out),
            Answer::Front(front) => keys::front(front).serialize(out),
            Answer::Score(score) => keys::score(score, self.1).serialize(out),
            Answer::Comparison(comparison) => keys::comparison(comparison).serialize(out),
        }
    }
}
