//! A problem that has been read, and the commands on it.

use super::Flags;
use super::terms::Terms;
use super::thread::interruptibly;
use crate::api::given::{Both, ComparisonOptions, Given, ScoreOptions};
use crate::base::{Result, limits};
use crate::formats::import::{self, Input, Reading, Report};
use crate::formats::{json, results, samples};
use crate::problem::{Bits, qubit_names};
use crate::state::State;
use crate::{Algorithm, SamplerOptions, api};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use std::path::PathBuf;

/// A file's content, or its path.
#[derive(FromPyObject)]
enum File {
    Content(PyBackedBytes),
    Path(PathBuf),
}

impl File {
    fn input(self, limit: import::SizeLimit) -> Result<Input> {
        match self {
            Self::Content(bytes) => Input::of_stream(String::new(), &bytes[..], bytes.len() as u64, limit),
            Self::Path(path) => Input::of_file(&path, limit),
        }
    }
}

#[pyclass(frozen, module = "moqa._engine")]
pub struct Problem {
    problem: api::Problem,
    #[pyo3(get)]
    summary: String,
    #[pyo3(get)]
    notes: Vec<String>,
}

#[pymethods]
impl Problem {
    #[new]
    fn read(py: Python, files: Vec<File>, flags: Flags) -> PyResult<Self> {
        let reading = Given(flags).configure(Reading::default())?;
        interruptibly(py, move |_| {
            let (inputs, mut report) =
                (files.into_iter().map(|file| file.input(limits::file_bytes)), Report::default());
            let problem = api::Problem::from_stated(import::read(inputs, &reading, &mut report)?);
            Ok(Self { problem, summary: report.summary, notes: report.notes })
        })
    }

    fn to_json(&self, py: Python) -> String {
        py.detach(|| self.problem.to_json())
    }

    /// Those of the variables or vertices, and those of their qubits.
    fn names(&self) -> (Vec<String>, Vec<String>) {
        let codes = self.problem.stated().encoding();
        (codes.iter().map(|code| code.name.clone()).collect(), qubit_names(&codes))
    }

    fn values(&self, bits: Vec<bool>) -> String {
        json::line(&results::Values(self.problem.stated().values(&Bits(bits))))
    }

    fn link(&self, py: Python) -> PyResult<String> {
        Ok(py.detach(|| State::of_problem(self.problem.stated()))?.to_link())
    }

    fn expand(&self, py: Python, flags: Flags) -> PyResult<Terms> {
        let (problem, given) = (self.problem.clone(), Given(flags));
        let options = given.configure(given.defaults())?;
        interruptibly(py, move |observer| {
            Ok(Terms { hamiltonian: api::expand(&problem, &options, observer)?, options })
        })
    }

    fn solve(&self, py: Python, flags: Flags) -> PyResult<String> {
        let (problem, given) = (self.problem.clone(), Given(flags));
        let options = given.configure(given.defaults())?;
        interruptibly(py, move |observer| Ok(api::solve(&problem, &options, observer)?.to_json()))
    }

    fn simulate(&self, py: Python, flags: Flags) -> PyResult<String> {
        let (problem, given) = (self.problem.clone(), Given(flags));
        let Both(options, algorithm) = given.configure(Both(given.defaults(), Algorithm::default()))?;
        interruptibly(py, move |observer| Ok(api::simulate(&problem, &options, &algorithm, observer)?.to_json()))
    }

    fn sample(&self, py: Python, flags: Flags) -> PyResult<String> {
        let (problem, given) = (self.problem.clone(), Given(flags));
        let Both(options, sampler) = given.configure(Both(given.defaults(), SamplerOptions::default()))?;
        interruptibly(py, move |observer| {
            Ok(json::line(&results::sampling(&api::sample(&problem, &options, sampler, observer)?)))
        })
    }

    fn score(&self, py: Python, file: File, flags: Flags) -> PyResult<String> {
        let problem = self.problem.clone();
        let ScoreOptions { options, bit_order } = Given(flags).configure(ScoreOptions::default())?;
        interruptibly(py, move |observer| {
            let samples = samples::read(&file.input(samples::SIZE_LIMIT)?, problem.stated(), bit_order)?;
            Ok(api::score(&problem, &samples, &options, observer)?.to_json())
        })
    }

    fn compare(&self, py: Python, flags: Flags) -> PyResult<String> {
        let (problem, given) = (self.problem.clone(), Given(flags).configure(ComparisonOptions::default())?);
        interruptibly(py, move |observer| {
            Ok(api::compare(&problem, &given.options, given.algorithm(), observer)?.to_json())
        })
    }
}
