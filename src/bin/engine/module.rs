//! The functions behind `moqa.js`. Problems travel as their files, and all else through `serde-wasm-bindgen`.

use crate::options::{configured, given};
use js_sys::Uint8Array;
use moqa::api::given::{Both, ComparisonOptions, Given, Only, ScoreOptions};
use moqa::base::options::Configurable;
use moqa::base::{Monitor, Named, limits};
use moqa::formats::export::{CircuitOptions, Export};
use moqa::formats::import::{self, Input, Reading, Report};
use moqa::formats::{problem_file, results};
use moqa::problem::generate::{Family, Generator};
use moqa::problem::{Body, Pair};
use moqa::study::{Study, StudyName};
use moqa::tune::Prepare;
use moqa::{Algorithm, Format, Hamiltonian, Observer, Problem, SamplerOptions};
use serde::Serialize;
use wasm_bindgen::prelude::*;

type Reply<T = JsValue> = Result<T, JsError>;

/// Plain objects and `null`, as `JSON.parse` would give them.
fn reply(value: &impl Serialize) -> Reply {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// The options of reading a problem are accepted beside `defaults`. `pairs` are those that `moqa.js` has checked and
/// taken out of the file.
fn opened<T: Configurable>(file: Vec<u8>, pairs: &[f64], defaults: T, given: &Given) -> Reply<(Problem, T)> {
    let reading = Reading { from: Some(import::Format::Problem), ..Reading::default() };
    let Both(options, reading) = given.configure(Both(defaults, reading))?;
    let input = Input { name: String::new(), bytes: file };
    let mut problem = import::read([Ok(input)].into_iter(), &reading, &mut Report::default())?;
    if let (Body::Model(model), false) = (&mut problem.body, pairs.is_empty()) {
        for of_objective in pairs.as_chunks::<4>().0.chunk_by(|a, b| a[0] == b[0]) {
            let objective = &mut model.objectives[of_objective[0][0] as usize];
            objective
                .pairs
                .extend(of_objective.iter().map(|&[_, i, j, weight]| Pair::new(i as usize, j as usize, weight)));
            Pair::merge(&mut objective.pairs);
        }
        problem.check_limits()?;
    }
    Ok((Problem::from_stated(problem), options))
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
    let given = given(options)?;
    let choosing = Only(given.defaults(), &["p", "shift", "prepare", "budget", "formulation", "blind", "stiffness"]);
    let Both(reading, Only(options, _)) = given.configure(Both(Reading::default(), choosing))?;
    let mut problem = Problem::from_stated(import::read(files.iter().map(input), &reading, &mut report)?);
    if given.value("prepare").is_some() && options.prepare != Prepare::Off {
        let options = options.for_conversion(|name| given.value(name));
        let (prepared, choice, warnings) = problem.prepared(&options, &Observer::default())?;
        report.notes.extend(choice.map(|choice| format!("chose {choice}")).into_iter().chain(warnings));
        problem = prepared;
    }
    reply(&Converted { file: problem.to_json(), summary: report.summary, notes: report.notes })
}

#[wasm_bindgen]
pub fn solve(problem: Vec<u8>, pairs: &[f64], options: JsValue) -> Reply {
    let given = given(options)?;
    let (problem, options) = opened(problem, pairs, given.defaults(), &given)?;
    reply(&results::solution(&moqa::solve(&problem, &options, &Observer::default())?))
}

#[wasm_bindgen]
pub fn compare(problem: Vec<u8>, pairs: &[f64], options: JsValue) -> Reply {
    let (problem, given) = opened(problem, pairs, ComparisonOptions::default(), &given(options)?)?;
    reply(&results::comparison(&moqa::compare(&problem, &given.options, given.algorithm(), &Observer::default())?))
}

#[wasm_bindgen]
pub fn simulate(problem: Vec<u8>, pairs: &[f64], options: JsValue) -> Reply {
    let given = given(options)?;
    let (problem, Both(options, algorithm)) =
        opened(problem, pairs, Both(given.defaults(), Algorithm::default()), &given)?;
    reply(&results::simulation(&moqa::simulate(&problem, &options, &algorithm, &Observer::default())?))
}

#[wasm_bindgen]
pub fn sample(problem: Vec<u8>, pairs: &[f64], options: JsValue) -> Reply {
    let given = given(options)?;
    let (problem, Both(options, sampler)) =
        opened(problem, pairs, Both(given.defaults(), SamplerOptions::default()), &given)?;
    reply(&results::sampling(&moqa::sample(&problem, &options, sampler, &Observer::default())?))
}

#[wasm_bindgen]
pub fn score(problem: Vec<u8>, pairs: &[f64], samples: &Uint8Array, options: JsValue) -> Reply {
    let (problem, ScoreOptions { options, bit_order }) =
        opened(problem, pairs, ScoreOptions::default(), &given(options)?)?;
    limits::check_file_size(samples.length().into(), limits::SAMPLE_FILE_BYTES)?;
    let samples = problem.parse_samples(samples.to_vec(), bit_order)?;
    reply(&results::score(&moqa::score(&problem, &samples, &options, &Observer::default())?))
}

#[wasm_bindgen]
pub fn study(options: JsValue) -> Reply {
    let study = configured(Study::new(StudyName::Custom), options, &["study"])?;
    reply(&moqa::api::study(&study, &Observer::default())?)
}

#[wasm_bindgen]
pub struct Terms(Hamiltonian);

#[wasm_bindgen]
pub fn expand(problem: Vec<u8>, pairs: &[f64], options: JsValue) -> Reply<Terms> {
    let given = given(options)?;
    let (problem, mut options) = opened(problem, pairs, given.defaults(), &given)?;
    // The call blocks its page, and a check can take a thousand times as long as the expansion.
    if !options.needs_tuning() {
        options.budget.get_or_insert(0.0);
    }
    Ok(Terms(moqa::expand(&problem, &options, &Observer::default())?))
}

#[wasm_bindgen]
impl Terms {
    pub fn header(&self) -> Reply {
        reply(&results::header(&self.0.metadata))
    }

    pub fn count(&self) -> usize {
        self.0.term_count()
    }

    pub fn method(&self) -> Reply {
        reply(&self.0.metadata.method.name())
    }

    pub fn term(&self, position: usize) -> Reply {
        reply(&self.0.term(position))
    }

    pub fn file(&self, format: &str, circuit: JsValue) -> Reply<File> {
        let circuit = configured(CircuitOptions::default(), circuit, &[])?;
        let export = Export::new(self.0.clone(), Format::from_name(format)?, &circuit, Monitor::NONE)?;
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
