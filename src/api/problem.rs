//! A problem, as a caller has it.

use super::Observer;
use crate::base::{Error, Result, limits};
use crate::engine::{Instance, Warning};
use crate::formats::import::{self, Input, Reading, Report};
use crate::formats::{problem_file, samples};
use crate::problem::{self, BitOrder, Samples};
use crate::tune::Options;
use crate::verify::{Unproven, Verdict};
use crate::words::construction::unexpanded_choice;
use std::path::Path;
use std::sync::Arc;

/// A graph to split, several objectives, or a model with constraints. A clone shares its data.
#[derive(Clone, Debug)]
pub struct Problem {
    stated: Arc<problem::Problem>,
    notes: Vec<String>,
}

impl Problem {
    /// Reads a file in any format that the `moqa` command detects: its own JSON, LP, MPS, graphs and tables.
    pub fn read(path: impl AsRef<Path>) -> std::result::Result<Self, Error> {
        Self::of(Input::of_file(path.as_ref(), limits::file_bytes))
    }

    /// Reads the content of such a file.
    pub fn parse(content: impl AsRef<[u8]>) -> std::result::Result<Self, Error> {
        Self::of(Ok(Input { name: String::new(), bytes: content.as_ref().to_vec() }))
    }

    fn of(input: Result<Input>) -> Result<Self> {
        let mut report = Report::default();
        let stated = import::read([input].into_iter(), &Reading::default(), &mut report)?;
        Ok(Self { stated: Arc::new(stated), notes: report.notes })
    }

    /// Reads samples of this problem as `moqa score` does: our CSV, bit strings, a JSON object of counts, or dimod's sample
    /// set. Without an `order`, qubit 0 is last in an object of counts, and first elsewhere.
    pub fn parse_samples(
        &self,
        content: impl Into<Vec<u8>>,
        order: Option<BitOrder>,
    ) -> std::result::Result<Samples, Error> {
        samples::read(&Input { name: String::new(), bytes: content.into() }, &self.stated, order)
    }

    /// What was assumed or left out when it was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The problem file that it means.
    pub fn to_json(&self) -> String {
        problem_file::write(&self.stated)
    }

    #[doc(hidden)]
    pub fn from_stated(stated: problem::Problem) -> Self {
        Self { stated: Arc::new(stated), notes: Vec::new() }
    }

    #[doc(hidden)]
    pub fn stated(&self) -> &problem::Problem {
        &self.stated
    }

    pub(super) fn instance(&self) -> Instance {
        Instance::new(self.stated.clone())
    }

    /// The problem that the options expand; with a line on the choice if there was one, and its warnings.
    #[doc(hidden)]
    pub fn prepared(&self, options: &Options, observer: &Observer) -> Result<(Self, Option<String>, Vec<String>)> {
        let instance = self.instance();
        let selection = observer.watch(|monitor| instance.select(options, monitor))?;
        let stated = match selection.construction.formulation.moqa() {
            Some(parameters) => instance.prepared(parameters.preparation)?.problem,
            None => {
                Arc::new(observer.watch(|monitor| instance.expand_whole(&selection, options, monitor))?.as_problem()?)
            }
        };
        let verdict = selection.finding().map_or(Verdict::Unproven(Unproven::NotChecked), |(verdict, _)| verdict);
        let choice = unexpanded_choice(&selection.construction, &verdict);
        let failures = selection.warnings.iter().filter(|warning| !warning.is_about_a_power());
        Ok((Self { stated, notes: Vec::new() }, choice, failures.map(Warning::to_string).collect()))
    }
}
