//! The options of each function, from their own declarations, for `help()`.

use super::raised;
use crate::call::{Call, Command, FileOptions};
use moqa_engine::base::Named;
use moqa_engine::base::options::{Configurable, Declared};
use moqa_engine::problem::generate::{Family, Generator};
use moqa_engine::study::{Study, StudyName};
use pyo3::prelude::*;

/// An option's flag, its help, the names of its values, and its default as text.
type Keyword = (&'static str, String, Vec<&'static str>, String);

/// `subject` is a command, or `file` for the options of an export.
#[pyfunction]
pub fn keywords(subject: &str) -> PyResult<Vec<Keyword>> {
    Ok(match subject {
        "generate" => declared(Generator::new(Family::Partition, 1)),
        "study" => declared(Study::new(StudyName::Custom)),
        "file" => declared(FileOptions::default()),
        _ => declared(Call::plain(Command::from_name(subject).map_err(raised)?)),
    })
}

fn declared(mut options: impl Configurable) -> Vec<Keyword> {
    options
        .fields()
        .into_iter()
        .map(|Declared { name, field, help }| (name, help.1, field.choices(), field.text()))
        .collect()
}
