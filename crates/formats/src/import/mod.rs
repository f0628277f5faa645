//! Users' files → problems. Every reading is reported, with whatever was assumed or left out.

mod adjlist;
mod attributed;
mod attributes;
mod combine;
mod comments;
pub(super) mod decode;
mod detect;
mod dimacs;
mod dimod;
mod dot;
mod edges;
mod entries;
mod format;
mod gexf;
mod given;
mod gml;
mod graphml;
mod lines;
mod lp;
mod metis;
mod mps;
mod mtx;
mod names;
mod nested;
mod node_link;
mod opb;
mod pajek;
mod points;
mod program;
mod qubo;
mod reading;
mod square;
mod summary;
pub(super) mod table;
#[cfg(test)]
mod tests;
mod triplets;
mod tsplib;
mod unread;
mod xml;

pub use attributes::NO_WEIGHTS;
pub use decode::SizeLimit;
pub use format::Format;
pub use given::Given;
pub use reading::Reading;

use super::problem_file;
use moqa_engine::base::options::Configurable;
use moqa_engine::base::text::{counted, shortened};
use moqa_engine::base::{Alternative, Error, Flag, Monitor, Named, Result, error, limits, refuse};
use moqa_engine::problem::{Body, Derivation, Problem, Sense};
use reading::ANSWERS;
use serde::{Deserialize, Serialize};
use std::fmt::Display;
use std::fs::File;
use std::io;
use std::path::Path;

impl Format {
    fn parse(self, text: &str, context: &mut Context) -> Result<Problem> {
        let problem = match self {
            Self::Problem => problem_file::read(text),
            Self::Edges => edges::read(text, context),
            Self::Adjacency => square::graph(text, context),
            Self::Matrix => square::qubo(text, context),
            Self::Points => points::read(text, context),
            Self::Numbers => points::numbers(text, context),
            Self::Rudy => triplets::rudy(text, context),
            Self::Dimacs => dimacs::read(text, context),
            Self::Metis => metis::read(text, context),
            Self::Mtx => mtx::graph(text, context),
            Self::MtxQubo => mtx::qubo(text, context),
            Self::GraphMl => graphml::read(text, context),
            Self::Gml => gml::read(text, context),
            Self::NodeLink => node_link::read(text, context),
            Self::Gexf => gexf::read(text, context),
            Self::Dot => dot::read(text, context),
            Self::Pajek => pajek::read(text, context),
            Self::AdjList => adjlist::read(text, context),
            Self::Dimod => dimod::read(text, context),
            Self::Tsplib => tsplib::read(text, context),
            Self::Qbsolv => qubo::qbsolv(text, context),
            Self::Coo => qubo::coo(text, context),
            Self::Qs => triplets::qs(text, context),
            Self::OrLib => triplets::orlib(text, context),
            Self::Lp => lp::read(text, context),
            Self::Mps => mps::read(text, context),
            Self::Opb => opb::read(text, context),
        }?;
        problem.check_limits()?;
        Ok(problem)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Input {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Input {
    pub fn of_file(path: &Path, limit: SizeLimit) -> Result<Self> {
        let opened = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
        let (size, file) = opened.map_err(|error| unreadable(path.display(), &error))?;
        Self::of_stream(path.display().to_string(), file, size, limit)
    }

    /// `size` is 0 where it is not known.
    pub fn of_stream(name: String, stream: impl io::Read, size: u64, limit: SizeLimit) -> Result<Self> {
        let bytes = decode::within_limit(stream, size, limit).map_err(|error| unreadable(&name, &error))?;
        Ok(Self { bytes: bytes.map_err(|error| error.at(&name))?, name })
    }
}

fn unreadable(name: impl Display, cause: &io::Error) -> Error {
    error!(Io, "{name}: cannot be read ({cause}); check the path")
}

/// How a file was read, and what else could be chosen. It is filled in as far as the reading got.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub format: Option<Format>,
    pub summary: String,
    pub notes: Vec<String>,
    /// How presolve rewrote an LP or MPS model. The summary ends with it.
    rewritten: Vec<String>,
    /// The other readings that fit. Without a `format`, the user must choose among them.
    pub alternatives: Vec<Format>,

    pub headings: Vec<String>,
    /// Each role in a table, with its column.
    pub roles: Vec<(String, Option<usize>)>,
    /// How many problems the file holds, where that is more than one.
    pub problems: usize,
    /// Which of them was read, from 1; none where they were merged.
    pub picked: Option<usize>,
    /// Whether some edge of a graph is listed in both directions.
    pub has_opposite_arcs: bool,
}

/// A parser's options, and the report that it fills in.
pub(crate) struct Context<'a> {
    reading: &'a Reading,
    report: &'a mut Report,
}

impl Context<'_> {
    fn note(&mut self, note: impl Into<String>) {
        self.report.notes.push(note.into());
    }

    /// The index of the wanted problem among `count`.
    fn pick(&mut self, count: usize) -> Result<usize> {
        (self.report.problems, self.report.picked) = (count, self.reading.pick);
        let Some(picked) = self.reading.pick.or((count < 2).then_some(1)) else {
            let each =
                (1..=count.min(3)).map(|number| Alternative::new("pick", number, format_args!("problem {number}")));
            return Err(error!("the file holds {count} problems").offering(each));
        };
        if !(1..=count).contains(&picked) {
            refuse!("there is no problem {picked}; the file holds {count}, so pick one from 1 to {count}");
        }

        Ok(picked - 1)
    }
}

/// Several QUBO files become the objectives of one problem. Only one file is held at a time.
pub fn read(
    files: impl ExactSizeIterator<Item = Result<Input>>,
    reading: &Reading,
    report: &mut Report,
) -> Result<Problem> {
    reading.check()?;
    let count = files.len();
    let mut combined = combine::Combined::default();
    for file in files {
        let file = &file?;
        let name = shortened(&file.name, 200);
        let earlier_notes = report.notes.len();
        let context = &mut Context { reading, report };
        let added = read_one(file, context).and_then(|problem| combined.add(problem, context));
        added.map_err(|error| if name.is_empty() { error } else { error.at(&name) })?;
        if count > 1 {
            report.notes[earlier_notes..].iter_mut().for_each(|note| *note = format!("{name}: {note}"));
        }
    }
    let title = report.format.map_or("", Format::title);
    let title = if count > 1 { format!("{count} files, the last one a {title}") } else { title.into() };
    finished(combined.finish()?, &title, reading, report)
}

/// A model or a graph that another library holds. `title` says which.
pub fn of_numbers(given: Given, title: &str, reading: &Reading, report: &mut Report) -> Result<Problem> {
    reading.check()?;
    let for_files = |(name, text): &(&str, String)| {
        (ANSWERS.contains(name) || ["columns", "pick"].contains(name))
            && !["weight", "offset"].contains(name)
            && !text.is_empty()
    };
    report.notes.extend(
        reading
            .texts()
            .iter()
            .filter(|option| for_files(option))
            .map(|(name, _)| format!("{name} has no effect on a {title}")),
    );
    let problem = given.problem(&mut Context { reading, report })?;
    finished(adjusted(problem, reading)?, title, reading, report)
}

fn finished(mut problem: Problem, title: &str, reading: &Reading, report: &mut Report) -> Result<Problem> {
    reading.parts.map(|count| problem.set_parts(count)).transpose()?;
    if let Some(Err(error)) = reading.penalty.map(|penalty| problem.set_penalty(penalty)) {
        report.notes.push(error.to_string());
    }
    let mut clauses = vec![format!("{title}, {}", summary::size_of(&problem))];
    clauses.append(&mut report.rewritten);
    clauses.extend(summary::encoded(&problem));
    let whole_qubits = problem.qubits();
    let problem = reading.deriving.apply(problem, Monitor::NONE)?;
    clauses.extend(
        (problem.qubits() < whole_qubits)
            .then(|| format!("its core keeps {}", counted(problem.qubits(), "qubit", "qubits"))),
    );
    report.summary = clauses.join("; ");
    Ok(problem)
}

fn read_one(file: &Input, context: &mut Context) -> Result<Problem> {
    let bytes = decode::unpacked(&file.bytes, limits::file_bytes)?;
    let text = decode::text(&bytes, &mut |note| context.note(note))?;
    if text.trim().is_empty() {
        refuse!("the file is empty; choose one that holds a problem");
    }
    let rows = nested::rows(&text).filter(|_| context.reading.from != Some(Format::Problem));
    let text = rows.as_deref().unwrap_or(&text);
    let read_with = |option: &str, value: &str| {
        let mut reading = context.reading.clone();
        reading.set(option, value)?;
        read_text(text, &file.name, rows.is_some(), &mut Context { reading: &reading, report: &mut Report::default() })
    };
    let problem =
        read_text(text, &file.name, rows.is_some(), &mut Context { reading: context.reading, report: context.report });
    let problem = problem.map_err(|error| {
        let previewed = |one: &Alternative| {
            let preview = read_with(&one.option, &one.value)
                .map_or_else(|error| error.without_flags(), |problem| summary::preview(&problem));
            Alternative { preview, ..one.clone() }
        };
        let alternatives: Vec<Alternative> = error.alternatives().iter().map(previewed).collect();
        error.offering(alternatives)
    })?;
    let answers = context.reading.texts().into_iter().filter(|(name, text)| ANSWERS.contains(name) && !text.is_empty());
    let idle: Vec<_> =
        answers.filter(|(name, _)| read_with(name, "").is_ok_and(|without| without == problem)).collect();
    context
        .report
        .notes
        .extend(idle.iter().map(|(name, _)| format!("this file is read the same without the option {name}")));
    Ok(problem)
}

fn read_text(text: &str, name: &str, is_nested: bool, context: &mut Context) -> Result<Problem> {
    let format = match context.reading.from {
        Some(format) => format,
        None => {
            let guess = if is_nested { detect::guess_nested(text)? } else { detect::guess(text, name)? };
            context.report.alternatives.clone_from(&guess.alternatives);
            let each = guess.alternatives.iter().map(|format| Alternative::new("from", format.name(), format.title()));
            guess.format.ok_or_else(|| error!("more than one reading fits").offering(each))?
        }
    };
    context.report.format = Some(format);
    let problem = format.parse(text, context).map_err(|error| match format {
        Format::Problem => error,
        _ if context.reading.from.is_some() || !error.alternatives().is_empty() => error,
        _ => error.adding(format_args!(" (read as {})", format.title())).suggesting(Flag::From),
    })?;
    comments::check(text, format, problem.model().is_some(), context)?;
    if context.reading.pick.is_some() && context.report.problems == 0 {
        context.pick(1)?;
    }
    if !context.reading.columns.is_empty() && context.report.roles.is_empty() {
        refuse!("this format has no columns to choose; leave out \"columns\"");
    }
    adjusted(problem, context.reading)
}

/// With the sense and the offset that the user gives.
fn adjusted(mut problem: Problem, reading: &Reading) -> Result<Problem> {
    match (&mut problem.body, reading.offset) {
        (Body::Model(model), Some(offset)) if model.derived.is_empty() => {
            model.objectives.iter_mut().for_each(|objective| objective.constant += offset);
            model.derivation = Derivation::default();
        }
        (_, Some(offset)) if offset != 0.0 => refuse!(
            "an offset is for a model whose variables all have qubits; leave it out, or write it into the objective"
        ),
        _ => {}
    }
    match &mut problem.body {
        Body::Model(model) if reading.minimize => model.set_sense(Sense::Min),
        _ if reading.maximize => problem.maximize()?,
        _ => {}
    }
    Ok(problem)
}
