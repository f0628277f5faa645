//! The page's requests and their replies, each a few lines over the engine.
//!
//! A request says all that it needs, so any worker can answer it and a lost worker loses only a cache.

pub mod advice;
pub mod columns;
pub mod describe;
mod dots;
pub mod landscape;
pub mod plane;
mod problems;
pub mod quantum;
mod request;
pub mod samples;
mod session;
mod shown;
pub mod solve;
mod source;
pub mod states;
pub mod terms;
#[cfg(test)]
mod tests;
pub mod timing;

pub use dots::{Axes, Dot};
pub use problems::{Change, Changed, Open, Opened, Save};
pub use request::Request;
pub use session::Session;
pub use source::{Example, Overrides, Source};

use crate::base::{Error, Monitor, Result, error};
use crate::study::{Batch, Study, Tally};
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

impl Host<'_> {
    fn silent(self) -> Self {
        Self { monitor: self.monitor.silent(), ..self }
    }
}

pub trait Job: Serialize + DeserializeOwned {
    const NAME: &'static str;
    type Reply: Serialize + DeserializeOwned;

    fn run(&self, session: &Session, host: Host) -> Result<Self::Reply>;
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
    let call = Call { name: J::NAME, request: &encode(job), session: &Session::default(), host };
    decode(&call.answer().unwrap()).unwrap()
}

/// A request that arrived as bytes.
pub struct Call<'a> {
    pub name: &'a str,
    pub request: &'a [u8],
    pub session: &'a Session,
    pub host: Host<'a>,
}

impl Call<'_> {
    fn as_job<J: Job>(&self) -> Option<Result<Vec<u8>>> {
        (self.name == J::NAME).then(|| Ok(encode(&decode::<J>(self.request)?.run(self.session, self.host)?)))
    }

    pub fn answer(&self) -> Result<Vec<u8>> {
        self.as_job::<describe::Describe>()
            .or_else(|| self.as_job::<describe::InspectState>())
            .or_else(|| self.as_job::<Change>())
            .or_else(|| self.as_job::<Save>())
            .or_else(|| self.as_job::<solve::Solve>())
            .or_else(|| self.as_job::<advice::ChooseParameters>())
            .or_else(|| self.as_job::<advice::CompareShifts>())
            .or_else(|| self.as_job::<advice::CountAndSimulate>())
            .or_else(|| self.as_job::<solve::Compare>())
            .or_else(|| self.as_job::<landscape::DrawLandscape>())
            .or_else(|| self.as_job::<terms::Expand>())
            .or_else(|| self.as_job::<terms::ListTerms>())
            .or_else(|| self.as_job::<terms::Preview>())
            .or_else(|| self.as_job::<terms::Download>())
            .or_else(|| self.as_job::<terms::Check>())
            .or_else(|| self.as_job::<plane::DrawPlane>())
            .or_else(|| self.as_job::<states::ListStates>())
            .or_else(|| self.as_job::<samples::SampleShown>())
            .or_else(|| self.as_job::<samples::SampleOthers>())
            .or_else(|| self.as_job::<samples::ScoreFile>())
            .or_else(|| self.as_job::<Open>())
            .or_else(|| self.as_job::<timing::TimedRun>())
            .or_else(|| self.as_job::<RunStudyBatch>())
            .or_else(|| self.as_job::<PublishedPoints>())
            .or_else(|| self.as_job::<quantum::Simulate>())
            .or_else(|| self.as_job::<quantum::MapAngles>())
            .or_else(|| self.as_job::<quantum::FindLevels>())
            .or_else(|| self.as_job::<quantum::SweepTimes>())
            .or_else(|| self.as_job::<quantum::ComparePowers>())
            .unwrap_or_else(|| Err(misunderstanding()))
    }
}

/// One batch of a study.
#[derive(Serialize, Deserialize)]
pub struct RunStudyBatch(pub Study, pub Batch);

impl Job for RunStudyBatch {
    const NAME: &'static str = "sample";
    type Reply = Tally;

    fn run(&self, _: &Session, _: Host) -> Result<Tally> {
        self.0.run(&self.1)
    }
}

/// The published points, as CSV.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct PublishedPoints;

impl Job for PublishedPoints {
    const NAME: &'static str = "overlay";
    type Reply = String;

    fn run(&self, _: &Session, _: Host) -> Result<String> {
        Ok(include_str!("../../www/data/published.csv").into())
    }
}
