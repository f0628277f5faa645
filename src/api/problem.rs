//! A problem, as a caller has it.

use super::Observer;
use crate::call::Flags;
use moqa_engine::base::options::Text;
use moqa_engine::base::{Error, limits};
use moqa_engine::problem::{BitOrder, Samples};
use moqa_engine::report::provenance::unexpanded_choice;
use moqa_engine::{Deriving, Options, Session, Warning, problem};
use moqa_formats::import::{Input, Reading, Report};
use moqa_formats::samples::SampleReading;
use moqa_formats::{import, problem_file, samples};
use std::path::Path;
use std::sync::Arc;

/// A graph to split, several objectives, or a model with constraints. A clone shares its data.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) stated: Arc<problem::Problem>,
    notes: Vec<String>,
}

impl Problem {
    /// Reads a file in any format that the `moqa` command detects: its own JSON, LP, MPS, graphs and tables.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open(&[path], &[])
    }

    /// Reads files with the command's flags of reading, such as `&[("from", "rudy"), ("parts", "3")]`. Several QUBOs
    /// become the objectives of one problem.
    pub fn open(paths: &[impl AsRef<Path>], flags: &[(&str, &str)]) -> Result<Self, Error> {
        let inputs = paths.iter().map(|path| Input::of_file(path.as_ref(), limits::file_bytes));
        Self::of(inputs, &Flags::from(flags).reading()?)
    }

    /// Reads the content of such a file.
    pub fn parse(content: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::of([Ok(Input { name: String::new(), bytes: content.as_ref().to_vec() })].into_iter(), &Reading::default())
    }

    fn of(inputs: impl ExactSizeIterator<Item = Result<Input, Error>>, reading: &Reading) -> Result<Self, Error> {
        let mut report = Report::default();
        Ok(Self::new(import::read(inputs, reading, &mut report)?, report.notes))
    }

    pub(crate) fn new(stated: impl Into<Arc<problem::Problem>>, notes: Vec<String>) -> Self {
        Self { stated: stated.into(), notes }
    }

    /// A seeded random problem, from the flags of `moqa generate`, such as `&[("kind", "partition"), ("n", "8")]`.
    pub fn generate(flags: &[(&str, &str)]) -> Result<Self, Error> {
        let (generator, warnings) = Flags::from(flags).generator()?;
        Ok(Self::new(generator.generate()?, warnings))
    }

    /// The problem that the options expand, as `moqa convert --prepare` prints it. Its notes say what was chosen.
    pub fn prepared(&self, options: &Options, observer: &Observer) -> Result<Self, Error> {
        let (stated, provenance, verdict, warnings) =
            observer.watch(|monitor| self.session().as_expanded(options, monitor))?;
        let choice = unexpanded_choice(&provenance, &verdict).map(|choice| format!("chose {choice}"));
        Ok(Self::new(stated, choice.into_iter().chain(warnings.iter().map(Warning::to_string)).collect()))
    }

    /// The problem of minimising the largest weighted distance of an objective from its ideal value, as `--weights` has
    /// it. If `is_blind`, the ideal values and the ranges come from relaxations, and not from a search.
    pub fn weighted(&self, weights: &[f64], is_blind: bool, observer: &Observer) -> Result<Self, Error> {
        self.derived(&Deriving { weights: weights.to_vec(), is_blind, qubits: None }, observer)
    }

    /// Fixes variables by the continuous relaxation until at most so many qubits are left, as `--qubits` does.
    pub fn core(&self, qubits: usize, observer: &Observer) -> Result<Self, Error> {
        self.derived(&Deriving { qubits: Some(qubits), ..Deriving::default() }, observer)
    }

    fn derived(&self, deriving: &Deriving, observer: &Observer) -> Result<Self, Error> {
        let derived = observer.watch(|monitor| deriving.apply((*self.stated).clone(), monitor))?;
        Ok(Self::new(derived, self.notes.clone()))
    }

    /// Reads samples of this problem as `moqa score` does. Without an `order`, their source decides where qubit 0 stands,
    /// and samples whose source does not say are refused.
    pub fn parse_samples(&self, content: impl Into<Vec<u8>>, order: Option<BitOrder>) -> Result<Samples, Error> {
        self.parse_samples_with(content, &[("bit-order", &order.write())])
    }

    /// The same, with the flags `bit-order` and `register`.
    pub fn parse_samples_with(&self, content: impl Into<Vec<u8>>, flags: &[(&str, &str)]) -> Result<Samples, Error> {
        let reading = Flags::from(flags).configure(SampleReading::default())?;
        samples::read(&Input { name: String::new(), bytes: content.into() }, &self.session(), reading)
    }

    /// What was assumed or left out when it was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The problem file that it means.
    pub fn to_json(&self) -> String {
        problem_file::write(&self.stated)
    }

    pub(crate) fn session(&self) -> Session {
        Session::new(self.stated.clone())
    }
}
