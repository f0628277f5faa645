//! Users' files → problems. Every reading is reported, with whatever was assumed or left out.

mod attributed;
mod combine;
mod decode;
mod detect;
mod dimacs;
mod edges;
mod entries;
mod gml;
mod graphml;
mod lines;
mod lp;
mod metis;
mod mps;
mod mtx;
mod node_link;
mod opb;
mod points;
mod program;
mod qubo;
mod square;
mod table;
#[cfg(test)]
mod tests;
mod triplets;
mod tsplib;

use super::problem_file;
use crate::base::options::{Fields, Options};
use crate::base::text::{counted, few, listed, shortened};
use crate::base::{Flag, Named, Result, limits, refusal, refuse};
use crate::problem::{Body, Problem, Range, Sense};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Format {
    #[strum(serialize = "json")]
    Problem,
    Edges,
    Adjacency,
    Matrix,
    Points,
    Numbers,
    Rudy,
    Dimacs,
    Metis,
    Mtx,
    #[strum(serialize = "mtx-qubo")]
    MtxQubo,
    GraphMl,
    Gml,
    #[strum(serialize = "node-link")]
    NodeLink,
    Tsplib,
    Qbsolv,
    Coo,
    Qs,
    OrLib,
    Lp,
    Mps,
    Opb,
}

impl Named for Format {
    const WHAT: &str = "input format";
}

impl Format {
    pub fn title(self) -> &'static str {
        match self {
            Self::Problem => "problem file",
            Self::Edges => "edge list",
            Self::Adjacency => "adjacency matrix of a graph",
            Self::Matrix => "QUBO matrix",
            Self::Points => "table of points",
            Self::Numbers => "list of numbers",
            Self::Rudy => "rudy graph",
            Self::Dimacs => "DIMACS graph",
            Self::Metis => "METIS graph",
            Self::Mtx => "Matrix Market graph",
            Self::MtxQubo => "Matrix Market QUBO",
            Self::GraphMl => "GraphML graph",
            Self::Gml => "GML graph",
            Self::NodeLink => "node-link graph",
            Self::Tsplib => "TSPLIB distances",
            Self::Qbsolv => "qbsolv QUBO",
            Self::Coo => "dimod COO model",
            Self::Qs => "QS QUBO",
            Self::OrLib => "OR-Library QUBO",
            Self::Lp => "LP model",
            Self::Mps => "MPS model",
            Self::Opb => "OPB model",
        }
    }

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

/// What the user says about how to read the files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub from: Option<Format>,
    pub maximize: bool,
    pub minimize: bool,
    pub penalty: Option<f64>,
    /// For each role of a table, a heading or a number from 1; empty for none.
    pub columns: Vec<String>,
    /// Which of a file's several problems, from 1.
    pub pick: Option<usize>,
}

impl Reading {
    fn sense(&self) -> Option<Sense> {
        self.minimize.then_some(Sense::Min).or(self.maximize.then_some(Sense::Max))
    }
}

impl Options for Reading {
    fn fields(&mut self) -> Fields<'_> {
        vec![
            ("from", &mut self.from),
            ("maximize", &mut self.maximize),
            ("minimize", &mut self.minimize),
            ("penalty", &mut self.penalty),
            ("columns", &mut self.columns),
            ("pick", &mut self.pick),
        ]
    }

    fn check(&self) -> Result<()> {
        if self.maximize && self.minimize {
            refuse!("\"maximize\" and \"minimize\" contradict each other; give one");
        }
        self.penalty.map(limits::check_penalty).transpose().map(drop)
    }
}

/// How a file was read, and what else could be chosen. It is filled in as far as the reading got.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub format: Option<Format>,
    pub summary: String,
    pub notes: Vec<String>,
    /// What was done to a solver's model. The summary ends with it.
    rewritten: Vec<String>,
    /// The other readings that fit. Without a `format`, the user must choose among them.
    pub alternatives: Vec<Format>,
    pub headings: Vec<String>,
    /// Each role in a table, with its column.
    pub roles: Vec<(String, Option<usize>)>,
    /// How many problems the file holds, where that is more than one.
    pub problems: usize,
}

/// What a parser is told, and where it says what it did.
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
        self.report.problems = count;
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
        let (name, earlier_notes) = (shortened(&file.name, 200), report.notes.len());
        let context = &mut Context { reading, report };
        let added = read_one(file, context).and_then(|problem| combined.add(problem, context));
        added.map_err(|refusal| if name.is_empty() { refusal } else { refusal.at(&name) })?;
        if count > 1 {
            report.notes[earlier_notes..].iter_mut().for_each(|note| *note = format!("{name}: {note}"));
        }
    }
    let mut problem = combined.finish()?;
    if let Some(Err(refusal)) = reading.penalty.map(|penalty| problem.set_penalty(penalty)) {
        report.notes.push(refusal.to_string());
    }
    let title = report.format.map_or("", Format::title);
    let files = if count > 1 { format!("{count} files, the last one a ") } else { String::new() };
    let done = std::mem::take(&mut report.rewritten).into_iter().chain(encoded(&problem));
    report.summary =
        [format!("{files}{title}, {}", size_of(&problem))].into_iter().chain(done).collect::<Vec<_>>().join("; ");
    Ok(problem)
}

fn read_one(file: &Input, context: &mut Context) -> Result<Problem> {
    let text = decode::text(&file.bytes, context)?;
    let format = match context.reading.from {
        Some(format) => format,
        None => {
            let guess = detect::guess(&text, &file.name);
            context.report.alternatives.clone_from(&guess.alternatives);
            guess.format.ok_or_else(|| {
                let choices: Vec<String> =
                    guess.alternatives.iter().map(|f| format!("--from {} ({})", f.name(), f.title())).collect();
                refusal!("more than one reading fits; choose {}", listed(&choices, "or"))
            })?
        }
    };
    context.report.format = Some(format);
    let mut problem = format.parse(&text, context).map_err(|refusal| match format {
        Format::Problem => refusal,
        _ if context.reading.from.is_some() => refusal,
        _ => refusal.adding(format_args!(" (read as {})", format.title())).suggesting(Flag::From),
    })?;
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

fn size_of(problem: &Problem) -> String {
    match &problem.body {
        Body::Partition(graph) if graph.edges.is_empty() => counted(graph.vertices.len(), "number", "numbers"),
        Body::Partition(graph) => {
            let unit = if graph.edges.iter().all(|edge| edge.weight == 1.0) { ", unit weights" } else { "" };
            let (vertices, edges) = (graph.vertices.len(), graph.edges.len());
            format!("{}, {}{unit}", counted(vertices, "vertex", "vertices"), counted(edges, "edge", "edges"))
        }
        Body::Model(model) => {
            let objectives = counted(model.objectives.len(), "objective", "objectives");
            let functions = match model.constraints.as_ref().map(|all| counted(all.len(), "constraint", "constraints"))
            {
                Some(constraints) if model.objectives.len() > 1 => format!("{objectives}, {constraints}"),
                constraints => constraints.unwrap_or(objectives),
            };
            let sense = if model.sense == Sense::Min { "minimised" } else { "maximised" };
            let kind = if model.wholes.is_empty() {
                model.domain.name().into()
            } else {
                counted(model.qubits(), "qubit", "qubits")
            };
            format!("{} ({kind}), {functions}, {sense}", counted(model.variables, "variable", "variables"))
        }
    }
}

fn encoded(problem: &Problem) -> Option<String> {
    let model = problem.model().filter(|model| !model.wholes.is_empty())?;
    let names = model.display_names();
    let takes = |(&k, range): (&usize, &Range)| {
        format!(
            "{} takes {} ({} to {})",
            shortened(&names[k], 24),
            counted(range.qubits(), "qubit", "qubits"),
            range.min,
            range.max
        )
    };
    Some(few(model.wholes.iter().map(takes)))
}
