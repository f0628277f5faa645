//! The extension behind the Python package in `python/moqa`. Options arrive as text, and results leave as JSON.

mod file;
mod keywords;
mod plot;
mod problem;
mod terms;
mod thread;

use crate::answer::Answer;
use crate::call::Flags;
use moqa_engine::base::options::Configurable;
use moqa_engine::base::{Error as EngineError, ErrorKind, FrontEnd};
use moqa_engine::problem::Problem;
use moqa_formats::import::Reading;
use moqa_formats::json;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use thread::interruptibly;

pyo3::create_exception!(moqa, Error, PyValueError, "Bad input. The message names the place, the value and the remedy.");
pyo3::create_exception!(moqa, LimitError, Error, "A request past a limit on size, time or the range of a double.");

/// Each option's flag, and its value as text.
type Texts = Vec<(String, String)>;

/// A result's keys as JSON; and if it has a table, that as text and as JSON.
type Reply = (String, Option<(String, String)>);

fn reply(answer: &Answer, problem: &Problem) -> Reply {
    (
        json::line(&answer.keys(FrontEnd::Python)),
        answer.table(problem).map(|table| (table.to_string(), json::line(&table))),
    )
}

fn raised(error: EngineError) -> PyErr {
    let message = error.message(FrontEnd::Python);
    if error.kind() == ErrorKind::LimitExceeded { LimitError::new_err(message) } else { Error::new_err(message) }
}

/// The problem's file, and the warnings.
#[pyfunction]
fn generate(py: Python, flags: Texts) -> PyResult<(String, Vec<String>)> {
    let problem = interruptibly(py, move |_| crate::Problem::generate(&Flags(flags).pairs()))?;
    Ok((problem.to_json(), problem.notes().to_vec()))
}

/// The table as JSON, the warnings, and the figure as SVG.
#[pyfunction]
fn study(py: Python, flags: Texts) -> PyResult<(String, Vec<String>, String)> {
    interruptibly(py, move |observer| {
        let table = crate::study(&Flags(flags).pairs(), observer)?;
        Ok((table.to_json(), table.warnings().to_vec(), plot::of_study(&table)?))
    })
}

#[pymodule(name = "_engine")]
fn engine(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module
        .add("READING_FLAGS", Reading::default().fields().into_iter().map(|option| option.name).collect::<Vec<_>>())?;
    module.add("NO_WEIGHTS", moqa_formats::import::NO_WEIGHTS)?;
    module.add("Error", module.py().get_type::<Error>())?;
    module.add("LimitError", module.py().get_type::<LimitError>())?;
    module.add_class::<problem::Problem>()?;
    module.add_class::<terms::Terms>()?;
    module.add_function(wrap_pyfunction!(generate, module)?)?;
    module.add_function(wrap_pyfunction!(keywords::keywords, module)?)?;
    module.add_function(wrap_pyfunction!(thread::show_progress_by, module)?)?;
    module.add_function(wrap_pyfunction!(study, module)?)
}
