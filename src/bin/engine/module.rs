//! The functions behind `moqa.js`. Problems travel as their files, and all else through `serde-wasm-bindgen`.

use crate::options::{Both, configured};
use js_sys::Uint8Array;
use moqa::base::options::Options;
use moqa::base::{Named, Progress, limits};
use moqa::expand::Method;
use moqa::formats::export::{Export, Format, TermList};
use moqa::formats::import::{self, Input, Reading, Report};
use moqa::formats::{problem_file, study_table};
use moqa::job::Instance;
use moqa::job::TermOptions;
use moqa::job::quantum::Run;
use moqa::problem::generate::{Family, Recipe};
use moqa::simulate::Angles;
use moqa::study::{Name, Study, Tally};
use serde::Serialize;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

type Reply<T = JsValue> = Result<T, JsError>;

/// Plain objects and `null`, as `JSON.parse` would give them.
fn reply(value: &impl Serialize) -> Reply {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// `options` are the job's own; those of reading a problem are accepted beside them.
fn instance<T: Options>(file: Vec<u8>, options: T, given: JsValue) -> Reply<(Instance, T)> {
    let reading = Reading { from: Some(import::Format::Problem), ..Reading::default() };
    let Both(options, reading) = configured(Both(options, reading), given, &["p"])?;
    let input = Input { name: String::new(), bytes: file };
    Ok((Instance::new(import::read([Ok(input)].into_iter(), &reading, &mut Report::default())?), options))
}

#[wasm_bindgen]
pub fn generate(options: JsValue) -> Reply<String> {
    Ok(problem_file::write(&configured(Recipe::new(Family::Partition, 8), options, &["kind", "n"])?.generate()?))
}

#[derive(Serialize)]
struct Converted {
    file: String,
    summary: String,
    notes: Vec<String>,
}

#[wasm_bindgen]
pub fn convert(files: Vec<Uint8Array>, name: &str, options: JsValue) -> Reply {
    let input = |file: &Uint8Array| {
        limits::check_file_size(file.length().into())?;
        Ok(Input { name: name.into(), bytes: file.to_vec() })
    };
    let mut report = Report::default();
    let problem = import::read(files.iter().map(input), &configured(Reading::default(), options, &[])?, &mut report)?;
    reply(&Converted { file: problem_file::write(&problem), summary: report.summary, notes: report.notes })
}

#[wasm_bindgen]
pub fn solve(problem: Vec<u8>, options: JsValue) -> Reply {
    let (instance, options) = instance(problem, TermOptions::default(), options)?;
    reply(&instance.solve(options.shift, options.p, Progress::SILENT)?.public())
}

#[wasm_bindgen]
pub fn simulate(problem: Vec<u8>, options: JsValue) -> Reply {
    let (instance, Both(options, run)) = instance(problem, Both(TermOptions::default(), Run::default()), options)?;
    let (outcome, warnings) = instance.simulate(&options, &run, Progress::SILENT)?;
    reply(&outcome.public(&warnings))
}

#[wasm_bindgen]
pub fn study(options: JsValue) -> Reply {
    let study = configured(Study::new(Name::Custom), options, &["study"])?;
    let mut tallies = vec![Tally::default(); study.sizes().len()];
    for (size, batch) in study.batches() {
        tallies[size].add(&study.run(&batch)?);
    }
    reply(&study_table::table(&study, &tallies))
}

#[wasm_bindgen]
pub struct Terms {
    list: Rc<TermList>,
    method: Method,
}

#[wasm_bindgen]
pub fn expand(problem: Vec<u8>, options: JsValue) -> Reply<Terms> {
    let (instance, options) = instance(problem, TermOptions::default(), options)?;
    let expanded = instance.expand_whole(&options, Progress::SILENT)?;
    Ok(Terms { list: Rc::new(options.finish(expanded.list)), method: expanded.method })
}

#[wasm_bindgen]
impl Terms {
    pub fn header(&self) -> Reply {
        reply(&self.list.header.public())
    }

    pub fn count(&self) -> usize {
        self.list.count()
    }

    pub fn method(&self) -> Reply {
        reply(&self.method.name())
    }

    pub fn term(&self, position: usize) -> Reply {
        reply(&self.list.term(position))
    }

    pub fn file(&self, format: &str, angles: JsValue) -> Reply<File> {
        let export =
            Export::new(self.list.clone(), Format::from_name(format)?, &configured(Angles::default(), angles, &[])?);
        Ok(File { export, chunk: Vec::new() })
    }
}

#[wasm_bindgen]
pub struct File {
    export: Export,
    chunk: Vec<u8>,
}

#[wasm_bindgen]
impl File {
    pub fn chunk(&mut self) -> Option<Uint8Array> {
        self.export.fill(&mut self.chunk).then(|| Uint8Array::from(self.chunk.as_slice()))
    }
}
