//! A file as Python hands it over.

use super::Texts;
use crate::call::Flags;
use moqa_engine::base::Result;
use moqa_formats::import::{Input, SizeLimit};
use moqa_formats::samples::{SIZE_LIMIT, SampleReading};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use std::path::PathBuf;

/// A file's content, or its path.
#[derive(FromPyObject)]
pub enum File {
    Content(PyBackedBytes),
    Path(PathBuf),
}

impl File {
    /// A file of samples, with the flags that say how to read it.
    pub fn samples((file, flags): (Self, Texts)) -> Result<(Input, SampleReading)> {
        Ok((file.input(SIZE_LIMIT)?, Flags(flags).configure(SampleReading::default())?))
    }

    pub fn input(self, limit: SizeLimit) -> Result<Input> {
        match self {
            Self::Content(bytes) => Input::of_stream(String::new(), &bytes[..], bytes.len() as u64, limit),
            Self::Path(path) => Input::of_file(&path, limit),
        }
    }
}
