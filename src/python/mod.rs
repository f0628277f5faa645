//! The extension behind the Python package in `python/moqa`. Options arrive as text, and results leave as JSON.

mod problem;
mod terms;
mod thread;

use crate::api::given::Given;
use crate::base::options::Configurable;
use crate::base::{Error as EngineError, ErrorKind};
use crate::formats::import::Reading;
use crate::formats::{json, problem_file};
use crate::problem::generate::{Family, Generator};
use crate::study::{Study, StudyName};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use thread::interruptibly;

pyo3::create_exception!(moqa, Error, PyValueError, "Bad input. The message names the place, the value and the remedy.");
pyo3::create_exception!(moqa, LimitError, Error, "A request past a limit on size, time or the range of a double.");

/// Each option's flag, and its value as text.
type Flags = Vec<(String, String)>;

impl From<EngineError> for PyErr {
    fn from(error: EngineError) -> Self {
        match error.kind() {
            ErrorKind::LimitExceeded => LimitError::new_err(error.without_flags()),
            _ => Error::new_err(error.without_flags()),
        }
    }
}

#[pyfunction]
fn generate(py: Python, flags: Flags) -> PyResult<String> {
    let generator = Given(flags).configure(Generator::new(Family::Partition, 8))?;
    interruptibly(py, move |_| Ok(problem_file::write(&generator.generate()?)))
}

#[pyfunction]
fn study(py: Python, flags: Flags) -> PyResult<String> {
    let study = Given(flags).configure(Study::new(StudyName::Custom))?;
    interruptibly(py, move |observer| Ok(json::line(&crate::api::study(&study, observer)?)))
}

#[pymodule(name = "_engine")]
fn engine(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("READING_FLAGS", Reading::default().fields().into_iter().map(|field| field.0).collect::<Vec<_>>())?;
    module.add("Error", module.py().get_type::<Error>())?;
    module.add("LimitError", module.py().get_type::<LimitError>())?;
    module.add_class::<problem::Problem>()?;
    module.add_class::<terms::Terms>()?;
    module.add_function(wrap_pyfunction!(generate, module)?)?;
    module.add_function(wrap_pyfunction!(study, module)?)
}
