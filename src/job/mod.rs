//! The page's requests and their replies, each a few lines over the engine.
//!
//! A request says all that it needs, so any worker can answer it and a lost worker loses only a cache.

pub mod advice;
pub mod describe;
mod memory;
pub mod pictures;
mod problems;
pub mod quantum;
mod request;
mod settings;
pub mod solve;
mod source;
pub mod states;
pub mod terms;
#[cfg(test)]
mod tests;
pub mod timing;

pub use memory::Memory;
pub use problems::{Change, Changed, Open, Opened, Save};
pub use request::{Answered, Request};
pub use settings::{Settings, WithSettings};
pub use source::{Example, Overrides, Source};

use moqa_engine::base::{Error, Monitor, Result, error};
use moqa_engine::study::{Batch, Study, Tally};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// What a job needs from its surroundings.
#[derive(Clone, Copy)]
pub struct Host<'a> {
    pub monitor: Monitor<'a>,
    /// Takes the next stretch of a file.
    pub chunk: &'a dyn Fn(&[u8]),
    /// Seconds since some fixed moment.
    pub clock: &'a dyn Fn() -> f64,
}

pub trait Job: Serialize + DeserializeOwned {
    const NAME: &'static str;
    type Reply: Serialize + DeserializeOwned;

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply>;
}

pub fn encode<T: Serialize>(message: &T) -> Vec<u8> {
    postcard::to_allocvec(message).unwrap_or_default()
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    postcard::from_bytes(bytes).map_err(|_| misunderstanding())
}

fn misunderstanding() -> Error {
    error!("the page and its worker do not understand each other; reload the page")
}

/// Runs a job as a fresh worker would.
#[cfg(test)]
pub fn answer<J: Job>(job: &J) -> J::Reply {
    let host = Host { monitor: Monitor::NONE, chunk: &|_| {}, clock: &|| 0.0 };
    let call = Call { name: J::NAME, request: &encode(job), memory: &Memory::default(), host };
    decode(&call.answer(&[FIRST_PICTURE, OTHERS]).unwrap()).unwrap()
}

/// A request that arrived as bytes.
pub struct Call<'a> {
    pub name: &'a str,
    pub request: &'a [u8],
    pub memory: &'a Memory,
    pub host: Host<'a>,
}

impl Call<'_> {
    pub fn answer(&self, handlers: &[&[Handler]]) -> Result<Vec<u8>> {
        let handler = handlers.iter().copied().flatten().find(|handler| handler.name == self.name);
        (handler.ok_or_else(misunderstanding)?.answer)(self)
    }
}

/// Answers the calls of one job.
pub struct Handler {
    pub name: &'static str,
    answer: fn(&Call) -> Result<Vec<u8>>,
}

const fn handler<J: Job>() -> Handler {
    Handler { name: J::NAME, answer: |call| Ok(encode(&decode::<J>(call.request)?.run(call.memory, call.host)?)) }
}

/// What Explore and most of the lesson open with. The page's module links these, so each adds to the first download.
pub const FIRST_PICTURE: &[Handler] = &[
    handler::<describe::Describe>(),
    handler::<describe::InspectState>(),
    handler::<solve::Solve>(),
    handler::<pictures::DrawPlane>(),
    handler::<pictures::DrawLandscape>(),
    handler::<terms::Expand>(),
    handler::<terms::ListTerms>(),
    handler::<terms::Check>(),
    handler::<advice::ChooseParameters>(),
    handler::<advice::CompareShifts>(),
    handler::<states::ListStates>(),
];

/// The jobs that only the engine's module links.
pub const OTHERS: &[Handler] = &[
    handler::<Open>(),
    handler::<Change>(),
    handler::<Save>(),
    handler::<terms::Preview>(),
    handler::<terms::Download>(),
    handler::<terms::MeasureCircuit>(),
    handler::<advice::CountAndSimulate>(),
    handler::<solve::Compare>(),
    handler::<pictures::DrawFront>(),
    handler::<pictures::SampleShown>(),
    handler::<pictures::SampleOthers>(),
    handler::<pictures::ScoreFile>(),
    handler::<timing::TimedRun>(),
    handler::<RunStudyBatch>(),
    handler::<PublishedPoints>(),
    handler::<quantum::Simulate>(),
    handler::<quantum::MapAngles>(),
    handler::<quantum::ChooseAngles>(),
    handler::<quantum::ListGates>(),
    handler::<quantum::FindLevels>(),
    handler::<quantum::SweepTimes>(),
    handler::<quantum::ComparePowers>(),
];

/// One batch of a study.
#[derive(Serialize, Deserialize)]
pub struct RunStudyBatch(pub Study, pub Batch);

impl Job for RunStudyBatch {
    const NAME: &'static str = "sample";
    type Reply = Tally;

    fn run(&self, _: &Memory, _: Host) -> Result<Tally> {
        self.0.run(&self.1)
    }
}

/// The published points, as CSV.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct PublishedPoints;

impl Job for PublishedPoints {
    const NAME: &'static str = "overlay";
    type Reply = String;

    fn run(&self, _: &Memory, _: Host) -> Result<String> {
        Ok(include_str!("../../www/data/published.csv").into())
    }
}
