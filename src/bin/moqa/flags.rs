//! The commands and their flags, which are made from the options' own declarations.

use crate::Stop;
use clap::{Arg, ArgAction, ArgMatches, value_parser};
use moqa::call::{Call, Command, FileOptions, Flags};
use moqa_engine::base::options::{Configurable, Declared};
use moqa_engine::base::{Error, ErrorKind, Named};
use moqa_engine::problem::generate::{Family, Generator};
use moqa_engine::study::{Study, StudyName};
use std::path::PathBuf;
use strum::VariantArray;

fn flag(Declared { name, field, help: (value, mut help) }: Declared, is_required: bool) -> Arg {
    let default = field.text();
    if !field.choices().is_empty() {
        help += &format!(" [one of: {}]", field.choices().join(", "));
    }
    if !(is_required || default.is_empty() || value.is_empty() || help.contains("[default")) {
        help += &format!(" [default: {default}]");
    }
    let flag = Arg::new(name).long(name).short((name == "p").then_some('p')).help(help).required(is_required);
    match (value, value.strip_prefix('=')) {
        ("", _) => flag.action(ArgAction::Set).num_args(0).default_missing_value("true"),
        (_, Some(value)) => flag.value_name(value).num_args(0..=1).require_equals(true).default_missing_value("true"),
        (_, None) => flag.value_name(value).allow_hyphen_values(true),
    }
}

fn flags(mut options: impl Configurable, required: &[&str]) -> Vec<Arg> {
    let each = options.fields().into_iter().map(|option| (required.contains(&option.name), option));
    each.map(|(is_required, option)| flag(option, is_required)).collect()
}

fn path(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).value_name(value).help(help).value_parser(value_parser!(PathBuf))
}

fn on_a_problem(command: Command) -> clap::Command {
    let files = "A problem, or - for standard input. Several QUBOs become the objectives of one problem";
    let samples = "Bit strings, our CSV, a JSON object of counts, or dimod's sample set; - is standard input";
    let json = Arg::new("json").long("json").help("Print JSON").action(ArgAction::SetTrue);
    let (about, own) = match command {
        Command::Expand => ("Print a problem's Hamiltonian as Pauli-Z terms", flags(FileOptions::default(), &[])),
        Command::Solve => ("Compare the true minimum with the Hamiltonian's ground state", vec![json]),
        Command::Convert => {
            ("Print the problem file that the input means, or with --prepare the one that is expanded", vec![])
        }
        Command::Simulate => ("Run QAOA or annealing on a problem's Hamiltonian", vec![json]),
        Command::Sample => {
            ("Sample a problem's Hamiltonian by classical simulated annealing, as CSV, and score the samples", vec![])
        }
        Command::Score => (
            "Score samples of any formulation in the problem's own terms, beside a proven bound",
            vec![json, path("samples-file", "SAMPLES", samples).required(true)],
        ),
        Command::Front => {
            ("List the Pareto front as CSV, with the weights and the p that reach each point", vec![json])
        }
        Command::Compare => ("Set the formulations side by side, each with two layers of QAOA", vec![json]),
    };
    let files = path("files", "FILE", files).required(true).num_args(1..);
    clap::Command::new(command.name()).about(about).arg(files).args(own).args(flags(Call::plain(command), &[]))
}

pub fn command() -> clap::Command {
    let generate = clap::Command::new("generate")
        .about("Print a seeded random problem")
        .args(flags(Generator::new(Family::Partition, 1), &["kind", "n"]));
    let study = clap::Command::new("study")
        .about("Print error curves over many random instances, as CSV")
        .args(flags(Study::new(StudyName::Custom), &["study"]))
        .mut_arg("study", |name| name.long(None).allow_hyphen_values(false))
        .arg(
            Arg::new("threads")
                .long("threads")
                .value_name("T")
                .help("The result does not depend on this [default: all cores]"),
        );
    let output = path("output", "FILE", "Write to this file, whole or not at all").long("output").short('o');
    let commands = [generate].into_iter().chain(Command::VARIANTS.iter().copied().map(on_a_problem)).chain([study]);
    clap::Command::new("moqa")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(commands.map(|command| command.arg(output.clone())))
}

pub struct Arguments<'a>(pub &'a ArgMatches);

impl Arguments<'_> {
    pub fn text(&self, name: &str) -> Option<&str> {
        self.0.try_get_one::<String>(name).ok().flatten().map(String::as_str)
    }

    /// The flags among `options` that were given.
    pub fn flags(&self, mut options: impl Configurable) -> Flags {
        let names = options.fields().into_iter().map(|option| option.name);
        Flags(names.filter_map(|name| Some((name.into(), self.text(name)?.into()))).collect())
    }

    pub fn is_json(&self) -> bool {
        matches!(self.0.try_get_one("json"), Ok(Some(true)))
    }

    pub fn files(&self) -> impl ExactSizeIterator<Item = &PathBuf> {
        self.0.get_many("files").unwrap_or_default()
    }

    pub fn samples(&self) -> Result<Option<&PathBuf>, Stop> {
        let (is_input, path) =
            (|path: &PathBuf| path.as_os_str() == "-", self.0.try_get_one("samples-file").ok().flatten());
        if path.is_some_and(is_input) && self.files().any(is_input) {
            let reason = "the problem and the samples cannot both be standard input; give one as a file";
            return Err(Stop::WrongCall(Error::new(ErrorKind::InvalidOption, reason.into())));
        }
        Ok(path)
    }

    pub fn output(&self) -> Option<&PathBuf> {
        self.0.get_one::<PathBuf>("output").filter(|path| path.as_os_str() != "-")
    }
}
