//! The commands and their flags. Values stay text here, and are read by the engine's own options.

use crate::{Stop, streams};
use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Command, value_parser};
use moqa::base::Named;
use moqa::base::options::{Configurable, Text};
use moqa::expand::Method;
use moqa::formats::{export, import};
use moqa::problem::generate::Family;
use moqa::study::StudyName;
use moqa::{Error, ErrorKind, FormulationKind};
use std::path::PathBuf;

fn flag(name: &'static str, value: &'static str, help: impl Into<String>) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help.into()).allow_hyphen_values(true)
}

fn switch(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::Set).num_args(0).default_missing_value("true")
}

fn names<T: Named>() -> String {
    T::names().join(", ")
}

fn reading() -> [Arg; 9] {
    [
        Arg::new("files")
            .value_name("FILE")
            .required(true)
            .num_args(1..)
            .value_parser(value_parser!(PathBuf))
            .help("A problem, or - for standard input. Several QUBOs become the objectives of one problem"),
        flag("from", "FORMAT", format!("How to read the files [default: detected]: {}", names::<import::Format>())),
        switch("maximize", "Maximise the objective, or the smallest of several"),
        switch("minimize", "Minimise, although the file says otherwise").conflicts_with("maximize"),
        flag("penalty", "G", "The weight of broken constraints [default: the file's, or chosen]"),
        flag("parts", "K", "Split a graph or numbers into 2 to 8 parts [default: the file's, or 2]"),
        flag(
            "columns",
            "A,B,...",
            "A table's columns, by heading or from 1: from,to,weight or x,y,weight,name or number,name",
        ),
        flag("pick", "K", "Which of a file's several problems, from 1 [default: 1]"),
        switch("sum-arcs", "Add up the weights of a graph's edges that run in opposite directions"),
    ]
}

fn budget() -> Arg {
    flag("budget", "SECONDS", "About how long to choose and to check. Past it the result is unproven [default: 3]")
}

fn blind() -> Arg {
    switch("blind", "Never use the answer. Alone it gives the anchored formulation")
}

fn stiffness() -> Arg {
    flag("stiffness", "K", "Scales the squares of the anchored formulation [default: 1]")
}

fn parameters() -> [Arg; 8] {
    let formulation = "[default: auto, which is moqa where an exact search proves that right, and elsewhere anchored]";
    let prepare = "Drop redundant rows, cut big Ms down, and give each row its own penalty. \
        A value is false, or one that the automatic choice reported [default: on, but off beside a given p]";
    [
        flag("formulation", "NAME", format!("{} {formulation}", names::<FormulationKind>())),
        blind(),
        stiffness(),
        flag(
            "p",
            "P",
            "The approximation level, from 1 to 1000, or auto for the cheapest that is right [default: auto]",
        )
        .short('p'),
        flag(
            "shift",
            "SHIFT",
            "spectral, tight, centred, exact, auto or a number [default: auto, but spectral beside a given p]",
        ),
        switch("prepare", prepare).value_name("HOW").num_args(0..=1).require_equals(true),
        flag(
            "used-answer",
            "WHICH",
            "Marks given numbers as those of an earlier choice: true, or some of p,shift,prepare",
        ),
        budget(),
    ]
}

fn expansion() -> [Arg; 3] {
    [
        flag("threshold", "T", "Drop terms below this share of the largest [default: 0]"),
        flag("method", "METHOD", format!("How to expand [default: auto]: {}", names::<Method>())),
        flag("max-terms", "COUNT", "The most terms to allow [default: 20000000]"),
    ]
}

fn angles() -> [Arg; 2] {
    [
        flag("gammas", "G,...", "QAOA's cost angles, one for each layer").requires("betas"),
        flag("betas", "B,...", "QAOA's mixer angles, one for each layer").requires("gammas"),
    ]
}

fn generator() -> [Arg; 7] {
    [
        flag("kind", "KIND", names::<Family>()),
        flag("seed", "S", "A seed gives the same instances in every release [default: 1]"),
        flag("objectives", "M", "For the kind random [default: 2]"),
        flag("constraints", "K", "For the kind constrained [default: 1]"),
        flag("penalty", "G", "For the kind constrained [default: chosen]"),
        flag("density", "D", "The share of the pairs that are coupled [default: 1]"),
        flag("parts", "K", "For the kinds partition and numbers: 2 to 8 [default: 2]"),
    ]
}

pub fn command() -> Command {
    let json = || switch("json", "Print JSON");
    let output = flag("output", "FILE", "Write to this file, whole or not at all")
        .short('o')
        .value_parser(value_parser!(PathBuf));
    let generate = Command::new("generate")
        .about("Print a seeded random problem")
        .arg(flag("n", "N", "The number of variables or vertices").required(true))
        .args(generator())
        .mut_arg("kind", |kind| kind.required(true));
    let expand = Command::new("expand")
        .about("Print a problem's Hamiltonian as Pauli-Z terms")
        .args(parameters())
        .arg(flag("format", "FORMAT", format!("What to write [default: json]: {}", names::<export::Format>())))
        .arg(switch("normalize", "Move the identity into the offset, and scale the largest term to 1"))
        .args(expansion())
        .args(angles())
        .arg(flag("layers", "N", "The layers of a qasm3 circuit whose angles are inputs [default: 1]"))
        .arg(flag(
            "topology",
            "WHICH",
            "Which qubits of a circuit may share a gate: all, or neighbours on a line [default: all]",
        ))
        .args(reading());
    let solve = Command::new("solve")
        .about("Compare the true minimum with the Hamiltonian's ground state")
        .args(parameters())
        .arg(json())
        .args(reading());
    let convert = Command::new("convert")
        .about("Print the problem file that the input means")
        .args(parameters())
        .mut_arg("prepare", |prepare| {
            prepare.help("Print the problem that the automatic choice expands, with its penalties")
        })
        .mut_arg("p", |p| p.requires("prepare"))
        .mut_arg("shift", |shift| shift.requires("prepare"))
        .args(reading());
    let study = Command::new("study")
        .about("Print error curves over many random instances, as CSV")
        .arg(Arg::new("study").value_name("NAME").required(true).help(names::<StudyName>()))
        .arg(flag("n", "N,...", "The sizes [default: 4,8,12,16,20; for gap 12]"))
        .arg(flag("samples", "N", "The instances of each size [default: 10000]"))
        .arg(flag("p-min", "P", "The lowest p [default: 1]"))
        .arg(flag("p-max", "P", "The highest p [default: 20; for gap 10]"))
        .arg(flag("shift", "SHIFT", "spectral, tight, centred, exact or a number [default: spectral]"))
        .arg(switch("as-published", "Follow the paper's figures where they depart from its text"))
        .arg(flag("threads", "T", "The result does not depend on this [default: all cores]"))
        .args(generator());
    let simulate = Command::new("simulate")
        .about("Run QAOA or annealing on a problem's Hamiltonian")
        .args(parameters())
        .arg(flag("qaoa", "LAYERS", "Optimise the angles of up to 10 layers"))
        .args(angles())
        .arg(flag("anneal", "TIME", "Anneal for this time"))
        .group(ArgGroup::new("run").args(["qaoa", "gammas", "anneal"]).required(true))
        .arg(json())
        .args(expansion())
        .args(reading());
    let sample = Command::new("sample")
        .about("Sample a problem's Hamiltonian by classical simulated annealing, as CSV, and score the samples")
        .args(parameters())
        .arg(flag("reads", "N", "The number of samples [default: 100]"))
        .arg(flag("sweeps", "N", "How often each read tries to flip each qubit [default: 1000]"))
        .arg(flag("seed", "S", "The same seed gives the same samples [default: 1]"))
        .arg(switch("normalize", "As for expand; it changes no sample"))
        .args(expansion())
        .args(reading());
    let samples = "Bit strings, our CSV, a JSON object of counts, or dimod's sample set; - is standard input";
    let score = Command::new("score")
        .about("Score samples of any formulation in the problem's own terms, beside a proven bound")
        .arg(flag(
            "bit-order",
            "ORDER",
            "Where qubit 0 stands: first or last [default: last in a JSON object, else first]",
        ))
        .arg(budget().help("About how long to search for the optimum [default: 3]"))
        .arg(json())
        .args(reading())
        .arg(
            Arg::new("samples").value_name("SAMPLES").required(true).value_parser(value_parser!(PathBuf)).help(samples),
        );
    let compare = Command::new("compare")
        .about("Set MOQA beside the slack QUBO, unbalanced penalisation and the anchored formulation")
        .arg(flag("qaoa", "LAYERS", "Give each this many layers [default: 2]"))
        .arg(flag("anneal", "TIME", "Anneal each for this time instead").conflicts_with("qaoa"))
        .args([blind(), stiffness(), budget()])
        .arg(json())
        .args(reading());
    Command::new("moqa")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(
            [generate, expand, solve, convert, study, simulate, sample, score, compare]
                .map(|command| command.arg(output.clone())),
        )
}

pub struct Flags<'a>(pub &'a ArgMatches);

impl Flags<'_> {
    pub fn text(&self, name: &str) -> Option<&str> {
        self.0.try_get_one::<String>(name).ok().flatten().map(String::as_str)
    }

    pub fn value<T: Text>(&self, name: &str) -> Result<Option<T>, Stop> {
        self.text(name).map(T::read).transpose().map_err(|error| Stop::WrongCall(error.at(name)))
    }

    /// Fills in each of the options that has a flag.
    pub fn configure<T: Configurable>(&self, mut options: T) -> Result<T, Stop> {
        let given: Vec<_> =
            options.fields().into_iter().filter_map(|(name, _)| Some((name, self.text(name)?))).collect();
        for (name, text) in &given {
            options.set(name, text).map_err(Stop::WrongCall)?;
        }
        options.check()?;
        for (name, _) in given.iter().filter(|flag| !options.reads(flag.0)) {
            streams::tell("warning", format!("--{name} has no effect on this kind of problem or study"));
        }
        Ok(options)
    }

    pub fn is_json(&self) -> bool {
        self.text("json").is_some()
    }

    pub fn files(&self) -> impl ExactSizeIterator<Item = &PathBuf> {
        self.0.get_many("files").unwrap_or_default()
    }

    pub fn samples(&self) -> Result<&PathBuf, Stop> {
        let is_input = |path: &PathBuf| path.as_os_str() == "-";
        let path = self.0.get_one::<PathBuf>("samples").filter(|path| !(is_input(path) && self.files().any(is_input)));
        let reason = "the problem and the samples cannot both be standard input; give one as a file";
        path.ok_or_else(|| Stop::WrongCall(Error::new(ErrorKind::InvalidOption, reason.into())))
    }

    pub fn output(&self) -> Option<&PathBuf> {
        self.0.get_one::<PathBuf>("output").filter(|path| path.as_os_str() != "-")
    }
}
