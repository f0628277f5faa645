//! The jobs that open, change and save a problem.

use super::{Host, Job, Memory, Source};
use moqa_engine::base::{Error, Result};
use moqa_engine::problem::edit::{Edit, Scope};
use moqa_engine::problem::{Bits, Problem, Sense};
use moqa_formats::export::file_stem;
use moqa_formats::import::{self, Input, Reading, Report};
use moqa_formats::packed::Packed;
use moqa_formats::problem_file;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Change {
    pub source: Source,
    pub edit: Edit,
    /// The reader's own state.
    pub bits: Option<Bits>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Changed {
    pub problem: Packed,
    pub scope: Scope,
    /// After a change of ranges: the reader's values, or the nearest that are left, on the new qubits.
    pub bits: Option<Bits>,
}

impl Job for Change {
    const NAME: &'static str = "change";
    type Reply = Changed;

    fn run(&self, memory: &Memory, _: Host) -> Result<Changed> {
        let (Self { source, edit, bits }, before) = (self, &memory.session(&self.source)?.stated);
        let (mut problem, scope) = (edit.apply(before)?, edit.scope(before));
        // An example's title speaks of the example, which this no longer is.
        if matches!(source, Source::Example(..)) && scope != Scope::Labels {
            problem.name = None;
        }
        let bits = bits.as_ref().filter(|_| scope == Scope::Ranges).map(|bits| {
            let mut moved = Bits(vec![false; problem.qubits()]);
            for (old, new) in before.encoding().iter().zip(problem.encoding()) {
                new.write(old.value(bits).clamp(new.offset, new.last()), &mut moved);
            }
            moved
        });
        Ok(Changed { problem: Packed::new(&problem)?, scope, bits })
    }
}

/// Sends the problem file as a chunk, and replies with a name for it.
#[derive(Serialize, Deserialize)]
pub struct Save(pub Source);

impl Job for Save {
    const NAME: &'static str = "save";
    type Reply = String;

    fn run(&self, memory: &Memory, host: Host) -> Result<String> {
        let problem = &memory.session(&self.0)?.stated;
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
    pub problem: std::result::Result<Packed, Error>,
    /// The sense of a model, which the reader may change. A graph has none.
    pub sense: Option<Sense>,
}

impl Job for Open {
    const NAME: &'static str = "open";
    type Reply = Opened;

    fn run(&self, _: &Memory, _: Host) -> Result<Opened> {
        let mut report = Report::default();
        let problem = import::read(self.files.iter().cloned().map(Ok), &self.reading, &mut report);
        let sense = problem.as_ref().ok().and_then(Problem::model).map(|model| model.sense);
        Ok(Opened { report, problem: problem.and_then(|problem| Packed::new(&problem)), sense })
    }
}
