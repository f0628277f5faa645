//! What each command does.

use crate::flags::Flags;
use crate::streams::{self, Bar, Output, tell};
use crate::{Stop, report, study};
use moqa::base::text::typed;
use moqa::base::{Error, Named};
use moqa::choose::{AutoOr, Prepare, Wish};
use moqa::formats::export::{Export, Format};
use moqa::formats::import::{self, Reading, Report};
use moqa::formats::{json, problem_file};
use moqa::formulate::baseline::FormulationKind;
use moqa::job::compare::Trial;
use moqa::job::quantum::Algorithm;
use moqa::job::{Decision, Effort, Instance, TermOptions};
use moqa::problem::Problem;
use moqa::problem::generate::{Family, Generator};
use moqa::search::penalty::PenaltyOrigin;
use moqa::simulate::{Angles, Simulator};

pub fn run(command: &str, flags: &Flags) -> Result<(), Stop> {
    let mut output = Output::open(flags.output())?;
    let text = match command {
        "generate" => problem_file::write(&flags.options(Generator::new(Family::Partition, 1))?.generate()?),
        "convert" => convert(flags)?,
        "solve" => solve(flags)?,
        "study" => study::run(flags)?,
        "simulate" => simulate(flags)?,
        "compare" => compare(flags)?,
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

fn decide(instance: &Instance, wish: Wish, options: &TermOptions) -> Result<Decision, Stop> {
    if options.formulation != FormulationKind::Moqa && wish != Wish::AUTO {
        tell(
            "warning",
            format!(
                "p, the shift and the preparation have no effect on the formulation {}",
                options.formulation.name()
            ),
        );
    }
    let decision = Bar::during("choosing", |monitor| instance.decide(wish, options, monitor))?;
    decision.chosen.iter().for_each(|chosen| tell("chose", chosen.explanation()));
    Ok(decision)
}

fn tell_warnings(
    instance: &Instance,
    decision: Decision,
    kind: FormulationKind,
    warnings: &[String],
) -> Result<(), Stop> {
    let penalty = if kind == FormulationKind::Moqa {
        instance.formulation(decision.parameters.preparation)?.penalty()
    } else {
        None
    };
    if let Some(penalty) = penalty.filter(|penalty| penalty.origin != PenaltyOrigin::Given) {
        tell("note", format!("the penalty is {}, {}", typed(penalty.value), penalty.origin.reason()));
    }
    warnings.iter().for_each(|warning| tell("warning", warning));
    Ok(())
}

fn convert(flags: &Flags) -> Result<String, Stop> {
    let (wish, is_plain) =
        (flags.wish()?, flags.value("prepare")?.is_none_or(|Prepare(how)| how == AutoOr::Given(None)));
    let instance = Instance::new(problem(flags)?);
    if is_plain {
        return Ok(problem_file::write(&instance.stated));
    }
    let decision = decide(&instance, wish, &TermOptions::default())?;
    decision.chosen.and_then(|chosen| chosen.warning()).iter().for_each(|warning| tell("warning", warning));
    Ok(problem_file::write(&instance.formulation(decision.parameters.preparation)?.problem))
}

fn expand(flags: &Flags, output: &mut Output) -> Result<(), Stop> {
    let format = flags.value("format")?.unwrap_or(Format::Json);
    let (options, angles) = (flags.options(TermOptions::default())?, flags.options(Angles::default())?);
    if format != Format::Qasm && angles != Angles::default() {
        return Err(Stop::WrongCall(Error::new("--gammas and --betas are for a circuit; add --format qasm".into())));
    }
    let (wish, instance) = (flags.wish()?, Instance::new(problem(flags)?));
    let decision = decide(&instance, wish, &options)?;
    let list = Bar::during("expanding", |monitor| instance.expand(decision, &options, Effort::Second, monitor))?.list;
    list.header.choice.iter().filter(|_| decision.chosen.is_none()).for_each(|choice| tell("chose", choice));
    tell_warnings(&instance, decision, options.formulation, &list.header.all_warnings(format))?;
    if list.header.matches_optimum.is_none() && list.header.choice.is_none() {
        tell(
            "note",
            "at this size it is not checked whether the ground state is an optimum; -p auto looks for terms where it is",
        );
    }
    if format.holds_terms_only() {
        let scaling = options.normalize.then(|| list.header.scaling());
        scaling.into_iter().chain(list.header.thresholding()).for_each(|note| tell("note", note));
    }
    let (mut export, mut chunk, bar) = (Export::new(list, format, &angles), Vec::new(), Bar::new("writing"));
    while export.fill(&mut chunk) {
        output.write(&chunk)?;
        if flags.output().is_some() {
            bar.show(export.share_done());
        }
    }
    Ok(())
}

fn solve(flags: &Flags) -> Result<String, Stop> {
    let (wish, instance) = (flags.wish()?, Instance::new(problem(flags)?));
    let decision = decide(&instance, wish, &TermOptions::default())?;
    let solution = Bar::during("searching", |monitor| instance.solve(decision, monitor))?;
    tell_warnings(&instance, decision, FormulationKind::Moqa, &solution.warnings)?;
    Ok(if flags.value("json")? == Some(true) {
        json::line(&solution.public()) + "\n"
    } else {
        report::solution(&solution, &instance.stated)
    })
}

fn simulate(flags: &Flags) -> Result<String, Stop> {
    let (options, run) = (flags.options(TermOptions::default())?, flags.options(Algorithm::default())?);
    let (wish, instance) = (flags.wish()?, Instance::new(problem(flags)?));
    Simulator::check(instance.problem.variables())?;
    let decision = decide(&instance, wish, &options)?;
    let (outcome, warnings) =
        Bar::during("simulating", |monitor| instance.simulate(decision, &options, &run, monitor))?;
    tell_warnings(&instance, decision, options.formulation, &warnings)?;
    Ok(if flags.value("json")? == Some(true) {
        json::line(&outcome.public(decision, &warnings)) + "\n"
    } else {
        report::outcome(&outcome)
    })
}

fn compare(flags: &Flags) -> Result<String, Stop> {
    let (trial, instance) = (flags.options(Trial::default())?, Instance::new(problem(flags)?));
    let comparison = Bar::during("comparing", |monitor| instance.compare(&trial, monitor))?;
    Ok(if flags.value("json")? == Some(true) {
        json::line(&comparison.public()) + "\n"
    } else {
        report::comparison(&comparison)
    })
}
