//! The documented Rust API, as another crate has it.

use moqa::{
    Algorithm, Bits, Comparison, Counterexample, Error, ErrorKind, Format, FormulationKind, Hamiltonian, Observer,
    Options, Point, Problem, ShiftRule, Simulation, Solution, Unproven, Verdict,
};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

const KNAPSACK: &str = "www/examples/knapsack.json";

fn command(arguments: &str) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_moqa")).args(arguments.split(' ')).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn results_are_those_of_the_command_also_on_another_thread() {
    fn shared<T: Send + Sync + 'static>() {}
    shared::<(
        Algorithm,
        Bits,
        Comparison,
        Counterexample,
        Error,
        Hamiltonian,
        Observer,
        Options,
        Point,
        Problem,
        Simulation,
        Solution,
    )>();

    let (problem, observer) = (Problem::read(KNAPSACK).unwrap(), Observer::default());
    let options = Options::with_p(3).shift(ShiftRule::Tight).threshold(0.01).normalize(true);
    let expand = || moqa::expand(&problem, &options, &observer).unwrap();
    let (hamiltonian, mut file) = (std::thread::scope(|scope| scope.spawn(expand).join().unwrap()), Vec::new());
    hamiltonian.write(Format::Json, &mut file).unwrap();
    let flags = format!("{KNAPSACK} -p 3 --shift tight --threshold 0.01");
    assert_eq!(String::from_utf8(file).unwrap(), command(&format!("expand {flags} --normalize")));

    let simulation = moqa::simulate(&problem, &options.normalize(false), &Algorithm::anneal(2.0), &observer).unwrap();
    assert_eq!(simulation.to_json() + "\n", command(&format!("simulate {flags} --anneal 2 --json")));
    let solution = moqa::solve(&problem, &Options::default(), &observer).unwrap();
    assert_eq!(solution.to_json() + "\n", command(&format!("solve {KNAPSACK} --json")));
    let comparison = moqa::compare(&problem, &Options::default(), None, &observer).unwrap();
    assert_eq!(comparison.to_json() + "\n", command(&format!("compare {KNAPSACK} --json")));
}

#[test]
fn the_terms_add_up_to_the_sum_of_powers() {
    let problem = Problem::parse(command("generate --kind numbers --n 14")).unwrap();
    let hamiltonian = moqa::expand(&problem, &Options::with_p(4).normalize(true), &Observer::default()).unwrap();
    let file: serde_json::Value = serde_json::from_str(&problem.to_json()).unwrap();
    let total: f64 = file["vertices"].as_array().unwrap().iter().map(|vertex| vertex["weight"].as_f64().unwrap()).sum();
    let at_zero = hamiltonian.scale() * hamiltonian.terms().map(|(_, coefficient)| coefficient).sum::<f64>()
        + hamiltonian.offset();
    let expected = (total + hamiltonian.shift()).powi(4) + hamiltonian.shift().powi(4);
    assert!((at_zero / expected - 1.0).abs() < 1e-12);
    assert_eq!((hamiltonian.terms().count(), hamiltonian.term_count(), hamiltonian.used_answer()), (1092, 1092, false));
}

#[test]
fn errors_have_kinds() {
    let (vans, observer) = (Problem::read("www/examples/vans.json").unwrap(), Observer::default());
    let kind = |options: Options| moqa::expand(&vans, &options, &observer).unwrap_err().kind();
    assert_eq!(Problem::read("missing.lp").unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(Problem::parse("{\"kind\": 3}").unwrap_err().kind(), ErrorKind::InvalidInput);
    for options in
        [Options::with_p(0), Options::with_p(2).shift(ShiftRule::Number(f64::NAN)), Options::default().budget(f64::NAN)]
    {
        assert_eq!(kind(options), ErrorKind::InvalidOption);
    }
    assert_eq!(kind(Options::with_p(2).max_terms(3)), ErrorKind::LimitExceeded);
    assert_eq!(kind(Options::default().formulation(FormulationKind::Slack)), ErrorKind::NotApplicable);
    let simulated = moqa::simulate(&vans, &Options::default(), &Algorithm::qaoa(0), &observer);
    assert_eq!(simulated.unwrap_err().kind(), ErrorKind::InvalidOption);
}

#[test]
fn a_large_problem_with_given_numbers_is_not_checked() {
    let problem = Problem::parse(command("generate --kind partition --n 40")).unwrap();
    let hamiltonian = moqa::expand(&problem, &Options::with_p(1), &Observer::default()).unwrap();
    assert_eq!(hamiltonian.verdict(), &Verdict::Unproven(Unproven::NotChecked));
}

/// Cancels at the `at`-th report of progress. Returns the kind of error, and how many reports there were.
fn cancelled(at: usize, call: &dyn Fn(&Observer) -> Option<Error>) -> (Option<ErrorKind>, usize) {
    let (slot, reports) = (Arc::new(OnceLock::<Observer>::new()), Arc::new(AtomicUsize::new(0)));
    let (weak, counter) = (Arc::downgrade(&slot), reports.clone());
    let observer = slot.get_or_init(|| {
        Observer::new(move |share| {
            assert!((0.0..=1.0 + 1e-9).contains(&share));
            if counter.fetch_add(1, Ordering::Relaxed) + 1 == at {
                weak.upgrade().unwrap().get().unwrap().cancel();
            }
        })
    });
    (call(observer).map(|error| error.kind()), reports.load(Ordering::Relaxed))
}

#[test]
fn a_call_that_is_cancelled_at_any_point_ends_early_with_that_error() {
    let generated = |flags: &str| Problem::parse(command(&format!("generate {flags}"))).unwrap();
    let (small, exact, large) = (
        generated("--kind constrained --n 9"),
        generated("--kind constrained --n 19"),
        generated("--kind constrained --n 33"),
    );
    let (automatic, given) = (Options::default().budget(0.1), Options::with_p(2).shift(ShiftRule::Exact));
    type Call<'a> = &'a dyn Fn(&Observer) -> Option<Error>;
    let calls: [Call; 6] = [
        &|observer| moqa::expand(&exact, &automatic, observer).err(),
        &|observer| moqa::expand(&exact, &given, observer).err(),
        &|observer| moqa::solve(&exact, &given, observer).err(),
        &|observer| moqa::solve(&large, &Options::with_p(2), observer).err(),
        &|observer| moqa::simulate(&small, &given, &Algorithm::anneal(20.0), observer).err(),
        &|observer| moqa::compare(&small, &automatic, None, observer).err(),
    ];
    for (index, call) in calls.into_iter().enumerate() {
        let (error, all) = cancelled(0, call);
        assert!(error.is_none() && all > 20, "call {index}: {all} reports");
        for at in (0..8).map(|eighth| 1 + eighth * all / 8) {
            let (error, reports) = cancelled(at, call);
            assert_eq!(error, Some(ErrorKind::Cancelled), "call {index} at {at}");
            assert!(at > 1 || reports < all / 2, "call {index}: {reports} of {all} reports");
        }
    }
}

#[test]
fn flags_mean_what_they_do_for_the_command() {
    let observer = Observer::default();
    let generated = Problem::generate(&[("kind", "numbers"), ("n", "6"), ("objectives", "3")]).unwrap();
    assert_eq!(generated.to_json(), command("generate --kind numbers --n 6"));
    assert!(generated.notes()[0].starts_with("objectives has no effect"));
    let table = moqa::study(&[("study", "partition"), ("n", "4"), ("samples", "20")], &observer).unwrap();
    assert_eq!(table.to_csv(), command("study partition --n 4 --samples 20"));

    let problem = Problem::open(&["tests/inputs/path.txt.xz"], &[("from", "edges"), ("parts", "3")]).unwrap();
    let (hamiltonian, mut file) = (moqa::expand(&problem, &Options::with_p(1), &observer).unwrap(), Vec::new());
    hamiltonian.export(&[("format", "qasm3"), ("topology", "line")], &mut file).unwrap();
    let flags = "--from edges --parts 3 -p 1 --format qasm3 --topology line";
    assert_eq!(String::from_utf8(file).unwrap(), command(&format!("expand tests/inputs/path.txt.xz {flags}")));
    assert!(hamiltonian.export(&[("topology", "line")], Vec::new()).unwrap_err().to_string().contains("for a circuit"));
}

#[test]
fn an_option_that_a_call_has_no_use_for_is_named() {
    let (problem, observer) = (Problem::read(KNAPSACK).unwrap(), Observer::default());
    let options = Options::with_p(2).threshold(0.5);
    let samples = problem.parse_samples("bits,count\n000000,1", None).unwrap();
    for warnings in [
        moqa::solve(&problem, &options, &observer).unwrap().warnings(),
        moqa::score(&problem, &samples, &options, &observer).unwrap().warnings(),
        moqa::compare(&problem, &options, None, &observer).unwrap().warnings(),
    ] {
        assert!(warnings.iter().any(|warning| warning.starts_with("threshold has no effect")), "{warnings:?}");
    }
}
