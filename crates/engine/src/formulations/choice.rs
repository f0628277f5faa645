//! The formulation of a call that names none.

use super::{FormulationKind, Options, Selection, Solver, Warning};
use crate::base::{ErrorKind, Monitor, Result};
use crate::problem::Scorer;
use crate::search::Sampler;
use strum::VariantArray;

/// Where calibration fails, each other formulation gets so many reads of so many sweeps, if they take at most this share
/// of the budget.
const TRIAL_READS: usize = 32;
const TRIAL_SWEEPS: usize = 300;
const TRIAL_SHARE: f64 = 0.1;

/// The first formulation where the exact search shows it to be right, or the problem to be infeasible. Elsewhere its
/// numbers would be large and a guess, so the choice falls on one whose samples are feasible.
pub fn choose(solver: &Solver, options: &Options, monitor: Monitor) -> Result<Selection> {
    if solver.is_past_exact_search() {
        return by_samples(solver, options, monitor);
    }
    let (reference, _) =
        monitor.between(0.0, 0.2).with_budget(f64::INFINITY, |monitor| solver.reference(options.seconds(), monitor));
    let mut seconds_spent = 0.0;
    if reference?.is_proven() {
        match FormulationKind::FIRST.formulation().tuned(solver, options, monitor.between(0.2, 0.8)) {
            Ok(selection) if selection.is_proven() => return Ok(selection),
            Ok(selection) => seconds_spent = selection.seconds_spent,
            Err(error) if error.kind() == ErrorKind::LimitExceeded => {}
            Err(error) => return Err(error),
        }
    }
    let selection = by_samples(solver, options, monitor.between(0.8, 1.0))?;
    Ok(Selection { seconds_spent: seconds_spent + selection.seconds_spent, ..selection })
}

/// The blind formulation, calibrated if need be; and where that gives nothing feasible, any other that does.
fn by_samples(solver: &Solver, options: &Options, monitor: Monitor) -> Result<Selection> {
    let calibrate = options.calibrate.or(Some(options.stiffness == Options::default().stiffness));
    let selection =
        FormulationKind::BLIND.formulation().tuned(solver, &Options { calibrate, ..options.clone() }, monitor)?;
    if !selection.warnings.iter().any(|warning| matches!(warning, Warning::NothingFeasible { .. })) {
        return Ok(selection);
    }
    let tried = |kind: &FormulationKind| {
        let other = kind.formulation().blind(&solver.instance, options, monitor.silent()).ok()?;
        let feasible = feasible_reads(&other, solver, options, monitor.silent());
        (feasible > 0).then_some((feasible, other))
    };
    let best = FormulationKind::VARIANTS
        .iter()
        .filter(|&&kind| kind != FormulationKind::BLIND)
        .filter_map(tried)
        .max_by_key(|tried| tried.0);
    let seconds_spent = selection.seconds_spent;
    Ok(best.map_or(selection, |(_, other)| Selection { seconds_spent, ..other.calibrated() }))
}

/// None, for one that is too large to try or to expand.
fn feasible_reads(selection: &Selection, solver: &Solver, options: &Options, monitor: Monitor) -> usize {
    let sum = (selection.provenance.most_terms <= options.max_terms as f64)
        .then(|| selection.unexpanded.sum().ok())
        .flatten();
    let is_quick =
        |sum: &_| (TRIAL_READS * TRIAL_SWEEPS) as f64 * Sampler::sweep_seconds(sum) <= TRIAL_SHARE * options.seconds();
    let Some(mut sampler) = sum.filter(is_quick).map(|sum| Sampler::new(&sum, 0)) else { return 0 };
    let (problem, mut states) =
        (&solver.instance.problem, Vec::from_iter((0..TRIAL_READS).map(|_| sampler.read(TRIAL_SWEEPS, monitor))));
    states.iter_mut().for_each(|bits| bits.0.truncate(problem.variables()));
    Scorer::new(problem).scores(&states, |_, _| {}).into_iter().flatten().count()
}
