//! A problem that has been read, and the commands on it.

use super::file::File;
use super::terms::Terms;
use super::thread::interruptibly;
use super::{Reply, Texts, plot, raised, reply};
use crate::answer::{Answer, answer};
use crate::call::{Call, Command, Flags};
use crate::state::State;
use moqa_engine::base::{Named, limits};
use moqa_engine::problem::{Bits, qubit_names};
use moqa_engine::report::keys;
use moqa_engine::{Session, problem};
use moqa_formats::import::Report;
use moqa_formats::samples::SampleReading;
use moqa_formats::{import, json, problem_file, samples};
use pyo3::prelude::*;
use std::sync::Arc;

#[pyclass(frozen, module = "moqa._engine")]
pub struct Problem {
    stated: Arc<problem::Problem>,
    #[pyo3(get)]
    summary: String,
    #[pyo3(get)]
    notes: Vec<String>,
}

#[pymethods]
impl Problem {
    #[new]
    fn read(py: Python, files: Vec<File>, flags: Texts) -> PyResult<Self> {
        let reading = Flags(flags).reading().map_err(raised)?;
        interruptibly(py, move |_| {
            let (inputs, mut report) =
                (files.into_iter().map(|file| file.input(limits::file_bytes)), Report::default());
            let stated = Arc::new(import::read(inputs, &reading, &mut report)?);
            Ok(Self { stated, summary: report.summary, notes: report.notes })
        })
    }

    /// A model or a graph as its numbers, in the shape of `Given`.
    #[staticmethod]
    fn of_numbers(py: Python, numbers: &Bound<PyAny>, title: String, flags: Texts) -> PyResult<Self> {
        let (given, reading) = (pythonize::depythonize(numbers)?, Flags(flags).reading().map_err(raised)?);
        interruptibly(py, move |_| {
            let mut report = Report::default();
            let stated = Arc::new(import::of_numbers(given, &title, &reading, &mut report)?);
            Ok(Self { stated, summary: report.summary, notes: report.notes })
        })
    }

    fn has_own_spins(&self) -> bool {
        self.stated.has_own_spins()
    }

    /// The problem's qubits in the one sample of a file.
    fn state(&self, file: File) -> PyResult<Vec<bool>> {
        let read = |file| samples::read(&file, &Session::new(self.stated.clone()), SampleReading::default());
        let samples = file.input(samples::SIZE_LIMIT).and_then(read).map_err(raised)?;
        Ok(samples.iter().next().map(|(bits, _)| bits.0).unwrap_or_default())
    }

    fn to_json(&self, py: Python) -> String {
        py.detach(|| problem_file::write(&self.stated))
    }

    /// The names of the variables or vertices, and the names of their qubits.
    fn names(&self) -> (Vec<String>, Vec<String>) {
        let codes = self.stated.encoding();
        (codes.iter().map(|code| code.name.clone()).collect(), qubit_names(&codes))
    }

    /// The names of all variables, including those that have no qubit.
    fn all_names(&self) -> Vec<String> {
        self.stated.values(&Bits::default()).into_iter().map(|(name, _)| name).collect()
    }

    fn values(&self, bits: Vec<bool>) -> String {
        json::line(&keys::Values(self.stated.values(&Bits(bits))))
    }

    fn link(&self, py: Python) -> PyResult<String> {
        Ok(py.detach(|| State::of_problem(&self.stated)).map_err(raised)?.to_link())
    }

    /// Terms that were read back, as those of this problem.
    fn adopt(&self, terms: &Terms, source: Option<(Texts, String)>) -> PyResult<Terms> {
        terms.of_problem(self.stated.clone(), source)
    }

    fn expand(&self, py: Python, flags: Texts) -> PyResult<Terms> {
        let problem = self.stated.clone();
        interruptibly(py, move |observer| {
            let call = Call::new(Command::Expand, &Flags(flags))?;
            let Answer::Hamiltonian(hamiltonian) = answer(&call, problem, None, observer)? else {
                unreachable!("expand gives terms")
            };
            Ok(Terms { hamiltonian, options: Some(call.options) })
        })
    }

    /// Any other command.
    #[pyo3(signature = (command, flags, shots=None))]
    fn run(&self, py: Python, command: String, flags: Texts, shots: Option<File>) -> PyResult<Reply> {
        let problem = self.stated.clone();
        interruptibly(py, move |observer| {
            let call = Call::new(Command::from_name(&command)?, &Flags(flags))?;
            let shots = shots.map(|file| file.input(samples::SIZE_LIMIT)).transpose()?;
            Ok(reply(&answer(&call, problem.clone(), shots, observer)?, &problem))
        })
    }

    /// The one figure that needs no Hamiltonian.
    fn plot_front(&self, py: Python, shots: Option<(File, Texts)>) -> PyResult<String> {
        let problem = self.stated.clone();
        interruptibly(py, move |observer| {
            observer.watch(|monitor| {
                plot::draw(plot::Name::Front, &problem, None, shots.map(File::samples).transpose()?, monitor)
            })
        })
    }
}
