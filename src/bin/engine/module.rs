//! The functions behind `moqa.js`. Problems travel as their files, and all else through `serde-wasm-bindgen`.

use crate::options::flags;
use js_sys::Uint8Array;
use moqa::Observer;
use moqa::answer::{Answer, answer};
use moqa::call::{Call, Command, FileOptions};
use moqa_engine::Hamiltonian;
use moqa_engine::base::{FrontEnd, Monitor, Named, limits};
use moqa_engine::problem::{Body, Pair};
use moqa_engine::report::keys;
use moqa_formats::export::Export;
use moqa_formats::import::{Input, Report, SizeLimit};
use moqa_formats::{import, samples};
use serde::Serialize;
use wasm_bindgen::prelude::*;

type Reply<T = JsValue> = Result<T, Thrown>;

/// A JavaScript error whose message spells the options as JavaScript does.
pub struct Thrown(JsValue);

impl From<moqa::Error> for Thrown {
    fn from(error: moqa::Error) -> Self {
        Self(JsError::new(&error.message(FrontEnd::JavaScript)).into())
    }
}

impl From<serde_wasm_bindgen::Error> for Thrown {
    fn from(error: serde_wasm_bindgen::Error) -> Self {
        Self(error.into())
    }
}

impl From<Thrown> for JsValue {
    fn from(thrown: Thrown) -> Self {
        thrown.0
    }
}

/// Plain objects and `null`, as `JSON.parse` would give them.
fn reply(value: &impl Serialize) -> Reply {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// Copies a file into the engine's memory, unless it is too large.
fn input(file: &Uint8Array, name: &str, limit: SizeLimit) -> Result<Input, moqa::Error> {
    limits::check_file_size(file.length().into(), limit(&file.subarray(0, 64).to_vec()))?;
    Ok(Input { name: name.into(), bytes: file.to_vec() })
}

/// The problem's file, and the warnings.
#[wasm_bindgen]
pub fn generate(options: JsValue) -> Reply {
    reply(&Answer::Problem(moqa::Problem::generate(&flags(options)?.pairs())?).keys(FrontEnd::JavaScript))
}

/// The table as JSON, and the warnings.
#[wasm_bindgen]
pub fn study(options: JsValue) -> Reply {
    let table = moqa::study(&flags(options)?.pairs(), &Observer::default())?;
    reply(&(table.to_json(), table.warnings()))
}

/// The summary and the notes of reading; and the problem's file with the notes of preparing it.
#[wasm_bindgen]
pub fn convert(files: Vec<Uint8Array>, name: &str, options: JsValue) -> Reply {
    let (call, mut report) = (Call::new(Command::Convert, &flags(options)?)?, Report::default());
    let problem =
        import::read(files.iter().map(|file| input(file, name, limits::file_bytes)), &call.reading, &mut report)?;
    reply(&(
        report.summary,
        report.notes,
        answer(&call, problem.into(), None, &Observer::default())?.keys(FrontEnd::JavaScript),
    ))
}

/// `pairs` are those that `moqa.js` has checked and taken out of the file.
fn answered(command: Command, file: Vec<u8>, pairs: &[f64], options: JsValue, samples: Option<Input>) -> Reply<Answer> {
    let mut call = Call::new(command, &flags(options)?)?;
    call.reading.from.get_or_insert(import::Format::Problem);
    let input = Input { name: String::new(), bytes: file };
    // Weights and a core need the whole problem, so they wait for its pairs.
    let deriving = std::mem::take(&mut call.reading.deriving);
    let mut problem = import::read([Ok(input)].into_iter(), &call.reading, &mut Report::default())?;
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
    Ok(answer(&call, deriving.apply(problem, Monitor::NONE)?.into(), samples, &Observer::default())?)
}

#[wasm_bindgen]
pub fn run(command: &str, problem: Vec<u8>, pairs: &[f64], options: JsValue, shots: Option<Uint8Array>) -> Reply {
    let shots = shots.map(|file| input(&file, "", samples::SIZE_LIMIT)).transpose()?;
    reply(&answered(Command::from_name(command)?, problem, pairs, options, shots)?.keys(FrontEnd::JavaScript))
}

#[wasm_bindgen]
pub struct Terms(Hamiltonian);

#[wasm_bindgen]
pub fn expand(problem: Vec<u8>, pairs: &[f64], options: JsValue) -> Reply<Terms> {
    let Answer::Hamiltonian(list) = answered(Command::Expand, problem, pairs, options, None)? else {
        unreachable!("expand gives terms")
    };
    Ok(Terms(list))
}

#[wasm_bindgen]
impl Terms {
    pub fn header(&self) -> Reply {
        reply(&keys::header(&self.0))
    }

    pub fn count(&self) -> usize {
        self.0.metadata.count
    }

    pub fn method(&self) -> Reply {
        reply(&self.0.metadata.method.name())
    }

    pub fn term(&self, position: usize) -> Reply {
        reply(&self.0.term(position))
    }

    pub fn angles(&self, options: JsValue) -> Reply {
        reply(&moqa::call::schedule(&self.0, &flags(options)?, Monitor::NONE)?)
    }

    pub fn file(&self, options: JsValue) -> Reply<File> {
        Ok(File {
            export: flags(options)?.configure(FileOptions::default())?.export(&self.0, Monitor::NONE)?,
            chunk: Vec::new(),
        })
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
