//! The whole engine: for the workers that import, sample and simulate, and for `moqa.js`.
//! Options arrive as names and values in turn, problems as their files, and refusals leave as strings.

use js_sys::Uint8Array;
use moqa::base::options::{Fields, Options};
use moqa::base::{Named, Progress, Refusal};
use moqa::bridge;
use moqa::formats::export::{Export, Format, TermList};
use moqa::formats::import::{self, Input, Reading, Report};
use moqa::formats::{Object, problem_file, study_table};
use moqa::job::Instance;
use moqa::job::quantum::Run;
use moqa::job::terms::TermOptions;
use moqa::problem::generate::{Family, Recipe};
use moqa::simulate::Angles;
use moqa::study::{Name, Study, Tally};
use std::rc::Rc;
use wasm_bindgen::prelude::*;

pub struct Thrown(Refusal);

impl From<Refusal> for Thrown {
    fn from(refusal: Refusal) -> Self {
        Self(refusal)
    }
}

impl From<Thrown> for JsValue {
    fn from(thrown: Thrown) -> Self {
        thrown.0.0.into()
    }
}

type Reply<T> = Result<T, Thrown>;

fn main() {
    bridge::report_panics();
}

/// Two sets of options may share one list.
struct Both<A, B>(A, B);

impl<A: Options, B: Options> Options for Both<A, B> {
    fn fields(&mut self) -> Fields<'_> {
        self.0.fields().into_iter().chain(self.1.fields()).collect()
    }

    fn check(&self) -> moqa::base::Result<()> {
        self.0.check().and(self.1.check())
    }
}

fn configured<T: Options>(mut options: T, given: &[String]) -> Reply<T> {
    given.as_chunks().0.iter().try_for_each(|[name, text]| options.set(name, text))?;
    options.check()?;
    Ok(options)
}

/// `options` are the job's own; those of reading a problem are accepted beside them.
fn instance<T: Options>(file: Vec<u8>, options: T, given: &[String]) -> Reply<(Instance, T)> {
    let Both(options, reading) =
        configured(Both(options, Reading { from: Some(import::Format::Problem), ..Reading::default() }), given)?;
    let input = Input { name: String::new(), bytes: file };
    Ok((Instance::new(import::read([Ok(input)].into_iter(), &reading, &mut Report::default())?), options))
}

#[wasm_bindgen]
pub fn generate(options: Vec<String>) -> Reply<String> {
    Ok(problem_file::write(&configured(Recipe::new(Family::Partition, 8), &options)?.generate()?))
}

#[wasm_bindgen]
pub fn convert(files: Vec<Uint8Array>, name: &str, options: Vec<String>) -> Reply<String> {
    let input = |file: &Uint8Array| {
        moqa::base::limits::check_file_size(file.length().into())?;
        Ok(Input { name: name.into(), bytes: file.to_vec() })
    };
    let mut report = Report::default();
    let problem = import::read(files.iter().map(input), &configured(Reading::default(), &options)?, &mut report)?;
    let reply = Object::default().raw("problem", problem_file::write(&problem)).text("summary", &report.summary);
    Ok(reply.texts("notes", &report.notes).to_string())
}

#[wasm_bindgen]
pub fn solve(problem: Vec<u8>, options: Vec<String>) -> Reply<String> {
    let (instance, options) = instance(problem, TermOptions::default(), &options)?;
    Ok(instance.solve(options.shift, options.p, Progress::SILENT)?.json())
}

#[wasm_bindgen]
pub fn simulate(problem: Vec<u8>, options: Vec<String>) -> Reply<String> {
    let (instance, Both(options, run)) = instance(problem, Both(TermOptions::default(), Run::default()), &options)?;
    let (outcome, warnings) = instance.simulate(&options, &run, Progress::SILENT)?;
    Ok(outcome.json(&warnings))
}

#[wasm_bindgen]
pub fn study(options: Vec<String>) -> Reply<String> {
    let study = configured(Study::new(Name::Custom), &options)?;
    let mut tallies = vec![Tally::default(); study.sizes().len()];
    for (size, batch) in study.batches() {
        tallies[size].add(&study.run(&batch)?);
    }
    Ok(study_table::table(&study, &tallies).json())
}

#[wasm_bindgen]
pub struct Terms(Rc<TermList>, &'static str);

#[wasm_bindgen]
pub fn expand(problem: Vec<u8>, options: Vec<String>) -> Reply<Terms> {
    let (instance, options) = instance(problem, TermOptions::default(), &options)?;
    let expanded = instance.expand_whole(&options, Progress::SILENT)?;
    Ok(Terms(Rc::new(options.finish(expanded.list)), expanded.method.name()))
}

#[wasm_bindgen]
impl Terms {
    pub fn header(&self) -> String {
        self.0.header.json().raw("count", self.0.count()).text("method", self.1).to_string()
    }

    /// The qubits, then the coefficient.
    pub fn term(&self, position: usize) -> Vec<f64> {
        self.0
            .term(position)
            .into_iter()
            .flat_map(|(qubits, value)| qubits.into_iter().map(f64::from).chain([value]))
            .collect()
    }

    pub fn file(&self, format: &str, options: Vec<String>) -> Reply<File> {
        Ok(File(
            Export::new(self.0.clone(), Format::from_name(format)?, &configured(Angles::default(), &options)?),
            Vec::new(),
        ))
    }
}

#[wasm_bindgen]
pub struct File(Export, Vec<u8>);

#[wasm_bindgen]
impl File {
    pub fn chunk(&mut self) -> Option<Uint8Array> {
        self.0.fill(&mut self.1).then(|| Uint8Array::from(self.1.as_slice()))
    }
}
