//! A job on its way to a worker, and what comes back.

use crate::job::{FIRST_PICTURE, Job, decode, encode};
use moqa_engine::base::Error;
use serde::de::DeserializeOwned;
use std::sync::Arc;
use web_sys::Blob;

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum Failure {
    #[error("{}", .0.without_flags())]
    Refused(#[from] Error),
    #[error("the computation stopped unexpectedly ({0}); your problem is still here, so try again")]
    Crashed(String),
    /// The engine could not be fetched.
    #[error("{0}")]
    Unavailable(String),
    #[error("this was cancelled")]
    Cancelled,
}

/// A job, serialised for a worker.
#[derive(Clone, PartialEq)]
pub struct Request {
    pub(super) name: &'static str,
    pub(super) bytes: Arc<[u8]>,
    /// A brief job is sent without waiting for other brief jobs, so that its worker does not idle while the page
    /// draws their replies.
    pub(super) is_brief: bool,
}

impl Request {
    pub fn new<J: Job>(job: &J) -> Self {
        Self { name: J::NAME, bytes: encode(job).into(), is_brief: false }
    }

    #[must_use]
    pub fn brief_if(self, is_brief: bool) -> Self {
        Self { is_brief, ..self }
    }

    pub(super) fn needs_engine(&self) -> bool {
        FIRST_PICTURE.iter().all(|handler| handler.name != self.name)
    }
}

#[derive(Clone)]
pub struct Reply {
    pub(super) bytes: Vec<u8>,
    /// What the job sent in chunks.
    pub file: Blob,
}

impl Reply {
    pub fn value<T: DeserializeOwned>(&self) -> Result<T, Failure> {
        Ok(decode(&self.bytes)?)
    }
}

pub enum Event {
    /// A worker has taken the job.
    Started,
    Progress(f64),
    Done(Result<Reply, Failure>),
}
