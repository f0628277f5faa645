//! What each command does.

use crate::flags::Flags;
use crate::streams::{self, Bar, Output, tell};
use crate::{Stop, report, study};
use moqa::base::text::typed;
use moqa::base::{Named, Refusal};
use moqa::formats::export::{Export, Format};
use moqa::formats::import::{self, Reading, Report};
use moqa::formats::{json, problem_file};
use moqa::job::Instance;
use moqa::job::TermOptions;
use moqa::job::quantum::Run;
use moqa::problem::Problem;
use moqa::problem::generate::{Family, Recipe};
use moqa::search::penalty::Origin;
use moqa::simulate::Angles;
use std::rc::Rc;

pub fn run(command: &str, flags: &Flags) -> Result<(), Stop> {
    let mut output = Output::open(flags.output())?;
    let text = match command {
        "generate" => problem_file::write(&flags.options(Recipe::new(Family::Partition, 1))?.generate()?),
        "convert" => problem_file::write(&problem(flags)?),
        "solve" => solve(flags)?,
        "study" => study::run(flags)?,
        "simulate" => simulate(flags)?,
        _ => return expand(flags, &mut output).and_then(|()| output.finish()),
    };
    output.write(text.as_bytes())?;
    output.finish()
}

fn problem(flags: &Flags) -> Result<Problem, Stop> {
    let reading = flags.options(Reading::default())?;
    let mut report = Report::default();
    let problem = import::read(flags.files().map(|path| streams::read(path)), &reading, &mut report)?;
    if report.format != Some(import::Format::Problem) || flags.files().len() > 1 {
        tell("read", &report.summary);
    }
    report.notes.iter().for_each(|note| tell("note", note));
    for other in report.alternatives {
        tell("note", format!("--from {} reads it another way ({})", other.name(), other.title()));
    }
    Ok(problem)
}

fn tell_warnings(instance: &Instance, warnings: &[String]) {
    if let Some(penalty) = instance.penalty().filter(|penalty| penalty.origin != Origin::Given) {
        tell("note", format!("the penalty is {}, {}", typed(penalty.value), penalty.origin.reason()));
    }
    warnings.iter().for_each(|warning| tell("warning", warning));
}

fn expand(flags: &Flags, output: &mut Output) -> Result<(), Stop> {
    let format = flags.value("format")?.unwrap_or(Format::Json);
    let (options, angles) = (flags.options(TermOptions::default())?, flags.options(Angles::default())?);
    if format != Format::Qasm && angles != Angles::default() {
        return Err(Stop::WrongCall(Refusal::new("--gammas and --betas are for a circuit; add --format qasm".into())));
    }
    let instance = Instance::new(problem(flags)?);
    let list = Bar::during("expanding", |progress| instance.expand(&options, progress))?;
    tell_warnings(&instance, &list.header.warnings);
    if format.holds_terms_only() {
        let scaling = options.normalize.then(|| list.header.scaling());
        scaling.into_iter().chain(list.header.thresholding()).for_each(|note| tell("note", note));
    }
    let (mut export, mut chunk, bar) = (Export::new(Rc::new(list), format, &angles), Vec::new(), Bar::new("writing"));
    while export.fill(&mut chunk) {
        output.write(&chunk)?;
        if flags.output().is_some() {
            bar.show(export.share_done());
        }
    }
    Ok(())
}

fn solve(flags: &Flags) -> Result<String, Stop> {
    let options = flags.options(TermOptions::default())?;
    let instance = Instance::new(problem(flags)?);
    let solution = Bar::during("searching", |progress| instance.solve(options.shift, options.p, progress))?;
    tell_warnings(&instance, &solution.warnings);
    Ok(if flags.value("json")? == Some(true) {
        json::line(&solution.public()) + "\n"
    } else {
        report::solution(&solution, &instance.problem)
    })
}

fn simulate(flags: &Flags) -> Result<String, Stop> {
    let (options, run) = (flags.options(TermOptions::default())?, flags.options(Run::default())?);
    let instance = Instance::new(problem(flags)?);
    let (outcome, warnings) = Bar::during("simulating", |progress| instance.simulate(&options, &run, progress))?;
    tell_warnings(&instance, &warnings);
    Ok(if flags.value("json")? == Some(true) {
        json::line(&outcome.public(&warnings)) + "\n"
    } else {
        report::outcome(&outcome)
    })
}
