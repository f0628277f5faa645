//! Users' files → problems. Every reading is reported, with whatever was assumed or left out.

mod adjlist;
mod attributed;
mod combine;
pub(super) mod decode;
mod detect;
mod dimacs;
mod dimod;
mod dot;
mod edges;
mod entries;
mod format;
mod gexf;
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
mod square;
mod summary;
mod table;
#[cfg(test)]
mod tests;
mod triplets;
mod tsplib;
mod unread;
mod xml;

pub use decode::SizeLimit;
pub use format::Format;

use super::problem_file;
use moqa_engine::base::options::{Configurable, Fields, option};
use moqa_engine::base::text::{listed, quoted, shortened};
use moqa_engine::base::{Error, Flag, Named, Result, error, limits, refuse};
use moqa_engine::problem::{Body, PartCount, Problem, Sense};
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

/// What the user says about how to read the files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub from: Option<Format>,
    pub maximize: bool,
    pub minimize: bool,
    pub penalty: Option<f64>,
    pub parts: Option<usize>,
    /// For each role of a table, a heading or a number from 1; empty for none.
    pub columns: Vec<String>,
    /// Which of a file's several problems, from 1.
    pub pick: Option<usize>,
    /// Whether the weights of a graph's edges in opposite directions add up.
    pub sum_arcs: bool,
}

impl Reading {
    fn sense(&self) -> Option<Sense> {
        self.minimize.then_some(Sense::Min).or(self.maximize.then_some(Sense::Max))
    }
}

impl Configurable for Reading {
    fn fields(&mut self) -> Fields<'_> {
        vec![
            option("from", &mut self.from, "FORMAT", "How to read the files [default: detected]"),
            option("maximize", &mut self.maximize, "", "Maximise the objective, or the smallest of several"),
            option("minimize", &mut self.minimize, "", "Minimise, although the file says otherwise"),
            option(
                "penalty",
                &mut self.penalty,
                "G",
                "The weight of broken constraints [default: the file's, or chosen]",
            ),
            option(
                "parts",
                &mut self.parts,
                "K",
                "Split a graph or numbers into 2 to 8 parts [default: the file's, or 2]",
            ),
            option(
                "columns",
                &mut self.columns,
                "A,B,...",
                "A table's columns, by heading or from 1: from,to,weight or x,y,weight,name",
            ),
            option("pick", &mut self.pick, "K", "Which of a file's several problems, from 1 [default: 1]"),
            option("sum-arcs", &mut self.sum_arcs, "", "Add up the weights of edges that run in opposite directions"),
        ]
    }

    fn check(&self) -> Result<()> {
        if self.maximize && self.minimize {
            refuse!(InvalidOption, "\"maximize\" and \"minimize\" contradict each other; give one");
        }
        self.parts.map(PartCount::new).transpose()?;
        self.penalty.map(limits::check_penalty).transpose().map(drop)
    }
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
    /// Where the user must choose, what each reading gives.
    pub previews: Vec<(Format, String)>,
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
struct Context<'a> {
    reading: &'a Reading,
    report: &'a mut Report,
}

impl Context<'_> {
    fn note(&mut self, note: impl Into<String>) {
        self.report.notes.push(note.into());
    }

    /// The index of the wanted problem among `count`.
    fn pick(&mut self, count: usize) -> Result<usize> {
        let picked = self.reading.pick.unwrap_or(1);
        (self.report.problems, self.report.picked) = (count, Some(picked));
        if !(1..=count).contains(&picked) {
            refuse!("there is no problem {picked}; the file holds {count}, so pick one from 1 to {count}");
        }
        if count > 1 {
            self.note(format!("this is problem {picked} of {count}; \"pick\" chooses another"));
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
    let mut problem = combined.finish()?;
    reading.parts.map(|count| problem.set_parts(count)).transpose()?;
    if let Some(Err(error)) = reading.penalty.map(|penalty| problem.set_penalty(penalty)) {
        report.notes.push(error.to_string());
    }
    let title = report.format.map_or("", Format::title);
    let files = if count > 1 { format!("{count} files, the last one a ") } else { String::new() };
    let mut clauses = vec![format!("{files}{title}, {}", summary::size_of(&problem))];
    clauses.append(&mut report.rewritten);
    clauses.extend(summary::encoded(&problem));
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
    let format = match context.reading.from {
        Some(format) => format,
        None => {
            let guess = if rows.is_some() { detect::guess_nested(text)? } else { detect::guess(text, &file.name)? };
            context.report.alternatives.clone_from(&guess.alternatives);
            guess.format.ok_or_else(|| ambiguity_error(text, context))?
        }
    };
    context.report.format = Some(format);
    let mut problem = format.parse(text, context).map_err(|error| match format {
        Format::Problem => error,
        _ if context.reading.from.is_some() => error,
        _ => error.adding(format_args!(" (read as {})", format.title())).suggesting(Flag::From),
    })?;
    note_numbers_in_comments(text, format, context);
    if context.reading.pick.is_some() && context.report.problems == 0 {
        context.pick(1)?;
    }
    if !context.reading.columns.is_empty() && context.report.roles.is_empty() {
        refuse!("this format has no columns to choose; leave out \"columns\"");
    }
    match &mut problem.body {
        Body::Model(model) if context.reading.minimize => model.sense = Sense::Min,
        _ if context.reading.maximize => problem.maximize()?,
        _ => {}
    }
    Ok(problem)
}

/// The error for a file that fits several formats, with a preview of each.
fn ambiguity_error(text: &str, context: &mut Context) -> Error {
    let preview = |format: Format| {
        let parsed = format.parse(text, &mut Context { reading: context.reading, report: &mut Report::default() });
        (format, parsed.map_or_else(|error| error.without_flags(), |problem| summary::preview(&problem)))
    };
    context.report.previews = context.report.alternatives.iter().copied().map(preview).collect();
    let choice =
        |(format, preview): &(Format, String)| format!("--from {} ({}: {preview})", format.name(), format.title());
    error!(
        "more than one reading fits; choose {}",
        listed(&context.report.previews.iter().map(choice).collect::<Vec<_>>(), "or")
    )
}

/// Some writers keep an offset or a scale in a comment, where no reader of the format looks.
fn note_numbers_in_comments(text: &str, format: Format, context: &mut Context) {
    let is_comment = |line: &str| match format {
        Format::Problem | Format::NodeLink | Format::Dimod => false,
        Format::Dimacs | Format::Qbsolv if line.starts_with(['c', 'C']) => true,
        Format::Opb if opb::scaling(line).is_some() => false,
        Format::Tsplib if line.starts_with("COMMENT") => true,
        _ => line.starts_with(['#', '%', '\\', '*', '/']) || line.starts_with("<!--"),
    };
    let has_amount = |line: &str| {
        let line = line.to_ascii_lowercase();
        let words = ["offset", "scale", "scaling", "constant", "factor", "multiply", "multiplied"];
        words.iter().any(|word| line.contains(word))
            && line.contains(|c: char| c.is_ascii_digit())
            && !(format == Format::Qs && line.contains("objectiveoffset"))
    };
    for line in lines::all(text).filter(|line| is_comment(line.text) && has_amount(line.text)).take(4) {
        context.note(format!(
            "line {} ({}) is a comment, so its number is not applied",
            line.number,
            quoted(line.text)
        ));
    }
}
