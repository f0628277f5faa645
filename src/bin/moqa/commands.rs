//! What each command does.

use crate::flags::Flags;
use crate::output::Output;
use crate::streams::{self, Bar, tell};
use crate::{Stop, report, study};
use moqa::base::text::typed;
use moqa::base::{Monitor, Named, limits};
use moqa::construct::PenaltyOrigin;
use moqa::engine::Construction;
use moqa::formats::export::{CircuitOptions, Export, comments};
use moqa::formats::import::{self, Reading, Report};
use moqa::formats::{problem_file, samples};
use moqa::problem::generate::{Family, Generator};
use moqa::tune::{AutoOr, Prepare};
use moqa::words::{self, construction, verdict};
use moqa::{Algorithm, Error, ErrorKind, Format, FormulationKind, Options, Problem, SamplerOptions, Unproven, Verdict};

pub fn run(command: &str, flags: &Flags) -> Result<(), Stop> {
    let mut output = Output::open(flags.output())?;
    let text = match command {
        "generate" => problem_file::write(&flags.configure(Generator::new(Family::Partition, 1))?.generate()?),
        "convert" => convert(flags)?,
        "solve" => solve(flags)?,
        "study" => study::run(flags)?,
        "simulate" => simulate(flags)?,
        "sample" => sample(flags)?,
        "score" => score(flags)?,
        "compare" => compare(flags)?,
        _ => return expand(flags, &mut output).and_then(|()| output.finish()),
    };
    output.write(text.as_bytes())?;
    output.finish()
}

fn problem(flags: &Flags) -> Result<Problem, Stop> {
    let reading = flags.configure(Reading::default())?;
    let mut report = Report::default();
    let problem =
        import::read(flags.files().map(|path| streams::read(path, limits::file_bytes)), &reading, &mut report)?;
    if report.format != Some(import::Format::Problem) || flags.files().len() > 1 {
        tell("read", &report.summary);
    }
    report.notes.iter().for_each(|note| tell("note", note));
    for other in report.alternatives {
        tell("note", format!("--from {} reads it another way ({})", other.name(), other.title()));
    }
    Ok(Problem::from_stated(problem))
}

fn options(flags: &Flags) -> Result<Options, Stop> {
    flags.value::<AutoOr<u32>>("p")?;
    let options = flags.configure(Options::beside(|name| flags.text(name)))?;
    if flags.text("prepare") == Some("1") && options.kind() == Some(FormulationKind::Moqa) {
        tell(
            "note",
            "--prepare=1 switches the preparation on, and its strength is chosen; strength one is --prepare=1.0",
        );
    }
    Ok(options)
}

/// Says why the formulation is not MOQA, if that was left open; and names the flags that it has no use for.
fn tell_formulation(flags: &Flags, options: &Options, built: &Construction) {
    let kind = built.formulation.kind();
    if options.kind().is_none() && kind != FormulationKind::Moqa {
        let reason = "no MOQA Hamiltonian could be proven right within the limits, so this one is blind";
        tell("note", format!("{reason}; --formulation moqa gives MOQA all the same"));
    }
    for name in Options::unused_by(kind).into_iter().filter(|name| flags.text(name).is_some()) {
        let dashes = if name.len() == 1 { "-" } else { "--" };
        tell("note", format!("{dashes}{name} has no effect on the formulation {}", kind.name()));
    }
}

fn tell_result(choice: Option<String>, built: &Construction, verdict: &Verdict, warnings: &[String]) {
    choice.iter().for_each(|choice| tell("chose", choice));
    if let Some(penalty) = built.penalty.filter(|penalty| penalty.origin != PenaltyOrigin::Given) {
        tell(
            "note",
            format!("the penalty is {}, {}", typed(penalty.value), construction::penalty_origin(penalty.origin)),
        );
    }
    warnings.iter().for_each(|warning| tell("warning", warning));
    match verdict {
        Verdict::Unproven(Unproven::NoFeasibleState) => {}
        Verdict::Unproven(Unproven::OutOfBudget) => tell("note", format!("{verdict}; --budget 30 allows 30 seconds")),
        Verdict::Unproven(Unproven::NotChecked) => tell("note", format!("{verdict}, such as --budget 3")),
        Verdict::Unproven(_) => tell("note", verdict),
        _ => {}
    }
}

fn convert(flags: &Flags) -> Result<String, Stop> {
    let (options, problem) = (options(flags)?.for_conversion(|name| flags.text(name)), problem(flags)?);
    if flags.value("prepare")?.is_none_or(|prepare: Prepare| prepare == Prepare::Off) {
        return Ok(problem.to_json());
    }
    let (prepared, choice, warnings) = Bar::during("choosing", |observer| problem.prepared(&options, observer))?;
    choice.iter().for_each(|choice| tell("chose", choice));
    warnings.iter().for_each(|warning| tell("warning", warning));
    Ok(prepared.to_json())
}

fn expand(flags: &Flags, output: &mut Output) -> Result<(), Stop> {
    let format = flags.value("format")?.unwrap_or(Format::Json);
    let (options, circuit) = (options(flags)?, flags.configure(CircuitOptions::default())?);
    circuit.check_for(format).map_err(Stop::WrongCall)?;
    if !format.is_circuit() && circuit != CircuitOptions::default() {
        let reason = "--gammas, --betas, --layers and --topology are for a circuit; add --format qasm or qasm3";
        return Err(Stop::WrongCall(Error::new(ErrorKind::InvalidOption, reason.into())));
    }
    let problem = problem(flags)?;
    let hamiltonian = Bar::during("expanding", |observer| moqa::expand(&problem, &options, observer))?;
    let metadata = &hamiltonian.metadata;
    let warnings = verdict::warnings(metadata, format.may_lose_small_terms());
    tell_formulation(flags, &options, &metadata.construction);
    tell_result(construction::choice(metadata), &metadata.construction, &metadata.verdict, &warnings);
    if format.holds_terms_only() {
        let scaling = options.normalize.then(|| comments::scaling(metadata));
        let used_answer = hamiltonian
            .used_answer()
            .then(|| format!("used_answer: {}", construction::use_of_the_answer(&metadata.construction)));
        [scaling, comments::thresholding(metadata), used_answer].iter().flatten().for_each(|note| tell("note", note));
    }
    let mut export = Export::new(hamiltonian, format, &circuit, Monitor::NONE)?;
    let (mut chunk, bar) = (Vec::new(), Bar::new("writing"));
    while export.fill(&mut chunk) {
        output.write(&chunk)?;
        if flags.output().is_some() {
            bar.show(export.share_done());
        }
    }
    Ok(())
}

fn solve(flags: &Flags) -> Result<String, Stop> {
    let (options, problem) = (options(flags)?, problem(flags)?);
    let solution = Bar::during("searching", |observer| moqa::solve(&problem, &options, observer))?;
    let choice = construction::unexpanded_choice(&solution.construction, &solution.verdict);
    tell_formulation(flags, &options, &solution.construction);
    tell_result(choice, &solution.construction, &solution.verdict, &solution.warnings());
    Ok(if flags.is_json() { solution.to_json() + "\n" } else { report::solution(&solution, problem.stated()) })
}

fn simulate(flags: &Flags) -> Result<String, Stop> {
    let (options, algorithm, problem) = (options(flags)?, flags.configure(Algorithm::default())?, problem(flags)?);
    let simulation = Bar::during("simulating", |observer| moqa::simulate(&problem, &options, &algorithm, observer))?;
    let metadata = &simulation.metadata;
    tell_formulation(flags, &options, &metadata.construction);
    tell_result(
        construction::choice(metadata),
        &metadata.construction,
        &metadata.verdict,
        &verdict::warnings(metadata, false),
    );
    Ok(if flags.is_json() { simulation.to_json() + "\n" } else { report::simulation(&simulation) })
}

fn sample(flags: &Flags) -> Result<String, Stop> {
    let (options, sampler, problem) = (options(flags)?, flags.configure(SamplerOptions::default())?, problem(flags)?);
    let sampling = Bar::during("sampling", |observer| moqa::sample(&problem, &options, sampler, observer))?;
    tell_formulation(flags, &options, &sampling.construction);
    construction::sampled_choice(&sampling.construction).iter().for_each(|choice| tell("chose", choice));
    sampling.warnings.iter().for_each(|warning| tell("warning", warning));
    tell("sampled", words::samples::sampler(sampler));
    words::samples::notes(&sampling.score).iter().for_each(|note| tell("note", note));
    report::score(&sampling.score, false).lines().for_each(|line| tell("score", line));
    Ok(sampling.samples.to_csv())
}

fn score(flags: &Flags) -> Result<String, Stop> {
    let (options, order, path) = (options(flags)?, flags.value("bit-order")?, flags.samples()?);
    let problem = problem(flags)?;
    let samples = samples::read(&streams::read(path, samples::SIZE_LIMIT)?, problem.stated(), order)?;
    let score = Bar::during("scoring", |observer| moqa::score(&problem, &samples, &options, observer))?;
    if order.is_some() && score.bit_order.is_none() {
        tell("note", "--bit-order has no effect on samples with labels");
    }
    if flags.is_json() {
        tell("note", format!("the bit order is {}", words::samples::bit_order(score.bit_order)));
    }
    words::samples::notes(&score).iter().for_each(|note| tell("note", note));
    score.warnings().iter().for_each(|warning| tell("warning", warning));
    Ok(if flags.is_json() { score.to_json() + "\n" } else { report::score(&score, true) })
}

fn compare(flags: &Flags) -> Result<String, Stop> {
    let has_algorithm = flags.text("qaoa").or(flags.text("anneal")).is_some();
    let algorithm = has_algorithm.then(|| flags.configure(Algorithm::default())).transpose()?;
    let (options, problem) = (options(flags)?, problem(flags)?);
    let comparison =
        Bar::during("comparing", |observer| moqa::compare(&problem, &options, algorithm.as_ref(), observer))?;
    Ok(if flags.is_json() { comparison.to_json() + "\n" } else { report::comparison(&comparison) })
}
