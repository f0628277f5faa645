//! What each command prints.

use crate::flags::Arguments;
use crate::output::Output;
use crate::streams::{Bar, tell};
use crate::{Stop, streams, study};
use moqa::answer::{Answer, answer};
use moqa::call::{Call, Command, FileOptions};
use moqa::table;
use moqa_engine::base::text::typed;
use moqa_engine::base::{FrontEnd, Monitor, Named, json, limits};
use moqa_engine::problem::Problem;
use moqa_engine::problem::generate::{Family, Generator};
use moqa_engine::report::{derivation, provenance, samples, verdict};
use moqa_engine::{FormulationKind, Hamiltonian, Metadata, Options, PenaltyOrigin, Provenance, Unproven, Verdict};
use moqa_formats::export::comments;
use moqa_formats::import;
use moqa_formats::import::{Reading, Report};
use moqa_formats::sheet::Sheet;
use std::sync::Arc;

pub fn run(name: &str, arguments: &Arguments) -> Result<(), Stop> {
    let mut output = Output::open(arguments.output())?;
    match name {
        "generate" => {
            let flags = arguments.flags(Generator::new(Family::Partition, 1));
            let problem = moqa::Problem::generate(&flags.pairs()).map_err(Stop::of_flags)?;
            problem.notes().iter().for_each(|warning| tell("warning", warning));
            output.write(problem.to_json().as_bytes())?;
        }
        "study" => output.write(study::run(arguments)?.as_bytes())?,
        _ => on_a_problem(Command::from_name(name)?, arguments, &mut output)?,
    }
    output.finish()
}

fn on_a_problem(command: Command, arguments: &Arguments, output: &mut Output) -> Result<(), Stop> {
    let call = Call::new(command, &arguments.flags(Call::plain(command))).map_err(Stop::of_flags)?;
    let file = match command {
        Command::Expand => {
            arguments.flags(FileOptions::default()).configure(FileOptions::default()).map_err(Stop::of_flags)?
        }
        _ => FileOptions::default(),
    };
    let (path, options) = (arguments.samples()?, &call.options);
    let problem = read(arguments, &call.reading)?;
    let shots = path.map(|path| streams::read(path, moqa_formats::samples::SIZE_LIMIT)).transpose()?;
    let answer = Bar::during(command.name(), |observer| answer(&call, problem.clone(), shots, observer))?;
    let text = match &answer {
        Answer::Hamiltonian(list) => return write_terms(list, options, &file, output, arguments.output().is_some()),
        Answer::Problem(problem) => {
            for note in problem.notes() {
                note.strip_prefix("chose ").map_or_else(|| tell("warning", note), |choice| tell("chose", choice));
            }
            problem.to_json()
        }
        Answer::Solution(solution) => {
            let choice = provenance::unexpanded_choice(&solution.provenance, &solution.verdict);
            tell_result(options, choice, &solution.provenance, &solution.verdict, &solution.warnings());
            table::solution(solution, &problem).to_string()
        }
        Answer::Simulation(simulation) => {
            tell_terms(options, &simulation.metadata, false);
            table::simulation(simulation).to_string()
        }
        Answer::Sampling(sampling) => {
            sampling.warnings.iter().for_each(|warning| tell("warning", warning));
            tell_fallback(options, &sampling.provenance);
            provenance::sampled_choice(&sampling.provenance).iter().for_each(|choice| tell("chose", choice));
            tell("sampled", samples::sampler(call.sampler));
            samples::notes(&sampling.score).iter().for_each(|note| tell("note", note));
            table::score(&sampling.score, false).to_string().lines().for_each(|line| tell("score", line));
            sampling.samples.to_csv()
        }
        Answer::Score(score) => {
            if arguments.is_json() {
                tell("note", format!("the bit order is {}", samples::bit_order(score.bit_order)));
            }
            samples::notes(score).iter().for_each(|note| tell("note", note));
            score.warnings().iter().for_each(|warning| tell("warning", warning));
            table::score(score, true).to_string()
        }
        Answer::Front(front) => {
            front.warnings().iter().for_each(|warning| tell("warning", warning));
            if !front.exact {
                tell(
                    "note",
                    "a seeded search found these points, so some may be missing or beaten; --budget 30 searches longer",
                );
            }
            Sheet::of_front(front).csv()
        }
        Answer::Comparison(comparison) => table::comparison(comparison).to_string(),
    };
    output.write(if arguments.is_json() { json::line(&answer.keys(FrontEnd::Command)) + "\n" } else { text }.as_bytes())
}

fn read(arguments: &Arguments, reading: &Reading) -> Result<Arc<Problem>, Stop> {
    let mut report = Report::default();
    let problem =
        import::read(arguments.files().map(|path| streams::read(path, limits::file_bytes)), reading, &mut report)?;
    if report.format != Some(import::Format::Problem) || arguments.files().len() > 1 {
        tell("read", &report.summary);
    }
    report.notes.iter().for_each(|note| tell("note", note));
    derivation::notes(&problem.derivation()).iter().for_each(|note| tell("note", note));
    for other in report.alternatives {
        tell("note", format!("--from {} reads it another way ({})", other.name(), other.title()));
    }
    Ok(Arc::new(problem))
}

/// Says why the formulation is not MOQA, if that was left open.
fn tell_fallback(options: &Options, built: &Provenance) {
    if options.kind().is_none() && built.parameters.kind != FormulationKind::FIRST {
        let kind = if built.is_blind { "blind" } else { "calibrated" };
        let reason = format!("no MOQA Hamiltonian could be proven right within the limits, so this one is {kind}");
        tell("note", format!("{reason}; --formulation moqa gives MOQA all the same"));
    }
}

fn tell_result(options: &Options, choice: Option<String>, built: &Provenance, verdict: &Verdict, warnings: &[String]) {
    warnings.iter().for_each(|warning| tell("warning", warning));
    tell_fallback(options, built);
    choice.iter().for_each(|choice| tell("chose", choice));
    if let Some(penalty) = built.penalty.filter(|penalty| penalty.origin != PenaltyOrigin::Given) {
        tell(
            "note",
            format!("the penalty is {}, {}", typed(penalty.value), provenance::penalty_origin(penalty.origin)),
        );
    }
    match verdict {
        Verdict::Unproven(Unproven::NoFeasibleState) => {}
        Verdict::Unproven(Unproven::OutOfBudget) => tell("note", format!("{verdict}; --budget 30 allows 30 seconds")),
        Verdict::Unproven(Unproven::NotChecked) => tell("note", format!("{verdict}, such as --budget 3")),
        Verdict::Unproven(_) => tell("note", verdict),
        _ => {}
    }
}

fn tell_terms(options: &Options, metadata: &Metadata, with_small_terms: bool) {
    tell_result(
        options,
        provenance::choice(metadata),
        &metadata.provenance,
        &metadata.verdict,
        &verdict::warnings(metadata, with_small_terms),
    );
}

fn write_terms(
    list: &Hamiltonian,
    options: &Options,
    file: &FileOptions,
    output: &mut Output,
    shows_progress: bool,
) -> Result<(), Stop> {
    let (metadata, built) = (&list.metadata, &list.metadata.provenance);
    tell_terms(options, metadata, file.format.may_lose_small_terms());
    if file.format.holds_terms_only() {
        let scaling = options.normalize.then(|| comments::scaling(metadata));
        let used_answer = built.used_answer().then(|| format!("used_answer: {}", provenance::use_of_the_answer(built)));
        [scaling, comments::thresholding(metadata), used_answer].iter().flatten().for_each(|note| tell("note", note));
    }
    let (mut export, mut chunk, bar) = (file.export(list, Monitor::NONE)?, Vec::new(), Bar::new("writing"));
    while export.fill(&mut chunk) {
        output.write(&chunk)?;
        if shows_progress {
            bar.show(export.share_done());
        }
    }
    Ok(())
}
