//! Where a problem comes from, and the jobs that make a new one.

use super::{Host, Job, Session};
use crate::base::{Named, Refusal, Result};
use crate::formats::export::file_stem;
use crate::formats::import::{self, Input, Reading, Report};
use crate::formats::packed::Packed;
use crate::formats::problem_file;
use crate::problem::edit::{Cell, Edit};
use crate::problem::generate::Recipe;
use crate::problem::{Kind, Problem, Sense};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Example {
    Vans,
    Triangle,
    Backpacks,
    Knapsack,
    Scenarios,
    BlankGraph,
    BlankModel,
    BlankObjectives,
}

impl Named for Example {
    const WHAT: &str = "example";
}

impl Example {
    fn file(self) -> &'static str {
        match self {
            Self::Vans => include_str!("../../www/examples/vans.json"),
            Self::Triangle => include_str!("../../www/examples/triangle.json"),
            Self::Backpacks => include_str!("../../www/examples/backpacks.json"),
            Self::Knapsack => include_str!("../../www/examples/knapsack.json"),
            Self::Scenarios => include_str!("../../www/examples/scenarios.json"),
            Self::BlankGraph => include_str!("../../www/examples/blank-graph.json"),
            Self::BlankModel => include_str!("../../www/examples/blank-model.json"),
            Self::BlankObjectives => include_str!("../../www/examples/blank-objectives.json"),
        }
    }
}

/// A penalty beside a stored problem replaces that problem's own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Source {
    Generated(Recipe),
    Example(Example, Option<f64>),
    Packed(Packed, Option<f64>),
}

impl Source {
    /// Whether the two differ in no more than the penalty.
    pub fn is_same_problem(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Generated(own), Self::Generated(other)) => Recipe { penalty: other.penalty, ..*own } == *other,
            (Self::Example(own, _), Self::Example(other, _)) => own == other,
            (Self::Packed(own, _), Self::Packed(other, _)) => own == other,
            _ => false,
        }
    }

    pub fn problem(&self) -> Result<Problem> {
        let (mut problem, penalty) = match self {
            Self::Generated(recipe) => return recipe.generate(),
            Self::Example(example, penalty) => (problem_file::read(example.file())?, penalty),
            Self::Packed(packed, penalty) => (packed.unpack()?, penalty),
        };
        if let (Some(penalty), Kind::Constrained) = (penalty, problem.kind()) {
            problem.set_penalty(*penalty)?;
        }
        Ok(problem)
    }
}

#[derive(Serialize, Deserialize)]
pub struct Change(pub Source, pub Edit);

impl Job for Change {
    const NAME: &'static str = "change";
    type Reply = Packed;

    fn run(&self, session: &Session, _: Host) -> Result<Packed> {
        let Self(source, edit) = self;
        let mut problem = edit.apply(&session.instance(source)?.problem)?;
        // An example's title speaks of the example, which this no longer is.
        if matches!(source, Source::Example(..)) && !matches!(edit, Edit::Type(Cell::Title, _)) {
            problem.name = None;
        }
        Packed::new(&problem)
    }
}

/// Sends the problem file as a chunk, and replies with a name for it.
#[derive(Serialize, Deserialize)]
pub struct Save(pub Source);

impl Job for Save {
    const NAME: &'static str = "save";
    type Reply = String;

    fn run(&self, session: &Session, host: Host) -> Result<String> {
        let problem = &session.instance(&self.0)?.problem;
        (host.chunk)(problem_file::write(problem).as_bytes());
        Ok(format!("{}_problem.json", file_stem(problem.name.as_deref(), problem.variables())))
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Open {
    pub files: Vec<Input>,
    pub reading: Reading,
}

/// A failed reading has a report too, so that the user can choose another.
#[derive(Clone, Serialize, Deserialize)]
pub struct Opened {
    pub report: Report,
    pub problem: std::result::Result<Packed, Refusal>,
    /// For a problem that has one to choose.
    pub sense: Option<Sense>,
}

impl Job for Open {
    const NAME: &'static str = "open";
    type Reply = Opened;

    fn run(&self, _: &Session, _: Host) -> Result<Opened> {
        let mut report = Report::default();
        let problem = import::read(self.files.iter().cloned().map(Ok), &self.reading, &mut report);
        let sense = problem.as_ref().ok().and_then(Problem::model).map(|model| model.sense);
        Ok(Opened { report, problem: problem.and_then(|problem| Packed::new(&problem)), sense })
    }
}
