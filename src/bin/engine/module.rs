//! The functions behind `moqa.js`. Problems travel as their files, and all else through `serde-wasm-bindgen`.

use crate::options::{Both, Given, configured};
use js_sys::Uint8Array;
use moqa::base::options::Configurable;
use moqa::base::{Monitor, Named, limits};
use moqa::choose::{AutoOr, Wish};
use moqa::expand::Method;
use moqa::formats::export::{Export, Format, TermList};
use moqa::formats::import::{self, Input, Reading, Report};
use moqa::formats::{problem_file, study_table};
use moqa::formulate::baseline::FormulationKind;
use moqa::job::compare::Trial;
use moqa::job::quantum::Algorithm;
use moqa::job::{Decision, Effort, Instance, TermOptions};
use moqa::problem::generate::{Family, Generator};
use moqa::problem::{Body, Pair};
use moqa::simulate::{Angles, Simulator};
use moqa::study::{Study, StudyName, Tally};
use serde::Serialize;
use wasm_bindgen::prelude::*;

type Reply<T = JsValue> = Result<T, JsError>;

/// Plain objects and `null`, as `JSON.parse` would give them.
fn reply(value: &impl Serialize) -> Reply {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// `own` are the job's own options; those of reading a problem are accepted beside them. `pairs` are those that
/// `moqa.js` has checked and taken out of the file.
fn opened<T: Configurable>(file: Vec<u8>, pairs: &[f64], own: T, given: &Given) -> Reply<(Instance, T)> {
    let reading = Reading { from: Some(import::Format::Problem), ..Reading::default() };
    let Both(own, reading) = given.configure(Both(own, reading))?;
    let input = Input { name: String::new(), bytes: file };
    let mut problem = import::read([Ok(input)].into_iter(), &reading, &mut Report::default())?;
    if let (Body::Model(model), false) = (&mut problem.body, pairs.is_empty()) {
        for own in pairs.as_chunks::<4>().0.chunk_by(|a, b| a[0] == b[0]) {
            let objective = &mut model.objectives[own[0][0] as usize];
            objective.pairs.extend(own.iter().map(|&[_, i, j, weight]| Pair::new(i as usize, j as usize, weight)));
            Pair::merge(&mut objective.pairs);
        }
        problem.check_limits()?;
    }
    Ok((Instance::new(problem), own))
}

/// A problem, and what is wanted of it.
struct Call<T> {
    instance: Instance,
    wish: Wish,
    options: TermOptions,
    own: T,
}

impl<T: Configurable> Call<T> {
    fn new(file: Vec<u8>, pairs: &[f64], own: T, given: JsValue) -> Reply<Self> {
        let given = Given::read(given)?;
        let (instance, Both(Both(wish, options), own)) =
            opened(file, pairs, Both(Both(given.wish(), TermOptions::default()), own), &given)?;
        Ok(Self { instance, wish, options, own })
    }

    fn decide(&self) -> Reply<Decision> {
        Ok(self.instance.decide(self.wish, &self.options, Monitor::NONE)?)
    }
}

#[wasm_bindgen]
pub fn generate(options: JsValue) -> Reply<String> {
    Ok(problem_file::write(&configured(Generator::new(Family::Partition, 8), options, &["kind", "n"])?.generate()?))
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
        limits::check_file_size(file.length().into(), limits::file_bytes(&file.subarray(0, 64).to_vec()))?;
        Ok(Input { name: name.into(), bytes: file.to_vec() })
    };
    let mut report = Report::default();
    let given = Given::read(options)?;
    let Both(reading, wish) = given.configure(Both(Reading::default(), given.wish()))?;
    let instance = Instance::new(import::read(files.iter().map(input), &reading, &mut report)?);
    let mut problem = instance.stated.clone();
    if given.value("prepare").is_some() && wish.prepare.0 != AutoOr::Given(None) {
        let decision = instance.decide(wish, &TermOptions::default(), Monitor::NONE)?;
        report.notes.extend(decision.chosen.map(|chosen| format!("chose {}", chosen.explanation())));
        problem = instance.formulation(decision.parameters.preparation)?.problem.clone();
    }
    reply(&Converted { file: problem_file::write(&problem), summary: report.summary, notes: report.notes })
}

#[wasm_bindgen]
pub fn solve(problem: Vec<u8>, pairs: &[f64], options: JsValue) -> Reply {
    let call = Call::new(problem, pairs, (), options)?;
    if call.options.formulation != FormulationKind::Moqa {
        return Err(JsError::new("solve is for MOQA alone; give the formulation to expand or simulate"));
    }
    reply(&call.instance.solve(call.decide()?, Monitor::NONE)?.public())
}

#[wasm_bindgen]
pub fn compare(problem: Vec<u8>, pairs: &[f64], options: JsValue) -> Reply {
    let (instance, trial) = opened(problem, pairs, Trial::default(), &Given::read(options)?)?;
    reply(&instance.compare(&trial, Monitor::NONE)?.public())
}

#[wasm_bindgen]
pub fn simulate(problem: Vec<u8>, pairs: &[f64], options: JsValue) -> Reply {
    let call = Call::new(problem, pairs, Algorithm::default(), options)?;
    Simulator::check(call.instance.problem.variables())?;
    let decision = call.decide()?;
    let (outcome, warnings) = call.instance.simulate(decision, &call.options, &call.own, Monitor::NONE)?;
    reply(&outcome.public(decision, &warnings))
}

#[wasm_bindgen]
pub fn study(options: JsValue) -> Reply {
    let study = configured(Study::new(StudyName::Custom), options, &["study"])?;
    let mut tallies = vec![Tally::default(); study.sizes().len()];
    for (size, batch) in study.batches() {
        tallies[size].add(&study.run(&batch)?);
    }
    reply(&study_table::table(&study, &tallies))
}

#[wasm_bindgen]
pub struct Terms {
    list: TermList,
    method: Method,
}

#[wasm_bindgen]
pub fn expand(problem: Vec<u8>, pairs: &[f64], options: JsValue) -> Reply<Terms> {
    let call = Call::new(problem, pairs, (), options)?;
    let expanded = call.instance.expand(call.decide()?, &call.options, Effort::Least, Monitor::NONE)?;
    Ok(Terms { list: expanded.list, method: expanded.method })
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
