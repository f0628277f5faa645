//! The lowest states of `h_max` and of a sum of powers.

use super::{Instance, Selection};
use crate::base::{Monitor, Result, error};
use crate::construct::MinMaxForm;
use crate::formulate::MoqaParameters;
use crate::formulate::prepare::Preparation;
use crate::problem::Bits;
use crate::search::{BranchAndBound, ConstraintHandling, LevelsVisitor, LowestLevels, Measure, Optima, Stopped};
use crate::tune::Options;
use crate::verify::{MinMaxEnergy, Reference, SearchEffort, Searched, StatePool, StateValues, Verdict};

/// The share of the budget that the exact search for the ground state may take.
const EXACT_SHARE: f64 = 0.8;

pub struct Minima {
    /// Whether the optimum and both minima are proven.
    pub is_exact: bool,
    /// The minimum of `h_max`. It breaks a constraint if a penalty is too weak. Beside another formulation than MOQA it
    /// is the best state known.
    pub of_maximum: Bits,
    pub of_powers: Bits,
    /// From the lowest `h_max` to the next, where an exact search has found them. It is infinite on a flat landscape.
    pub gap: Option<f64>,
    /// On the sum of powers, before any rounding.
    pub verdict: Verdict,
    pub pool: StatePool,
}

impl Instance {
    /// With all numbers given, the search is exact wherever the size allows, unless the options have a budget.
    pub fn minima(&self, selection: &Selection, options: &Options, monitor: Monitor) -> Result<Minima> {
        let is_given = selection.tuning.is_none() && selection.minmax().is_some();
        let has_budget = !self.is_always_checked() && (!is_given || options.budget.is_some());
        let seconds = if has_budget { options.seconds() } else { f64::INFINITY };
        let (minima, _) = monitor.with_budget((seconds - selection.seconds_spent).max(0.0), |monitor| {
            let (pool, searched) = self.search(selection, options, seconds, monitor.between(0.0, 0.7))?;
            let values = StateValues::default();
            let energy = selection.energy(&values);
            let lowest =
                |levels: Vec<f64>| (0..levels.len()).min_by(|&a, &b| levels[a].total_cmp(&levels[b])).unwrap_or(0);
            let of_powers = pool.problem_state(match &searched {
                Searched::Exactly(ground) => ground,
                _ => &pool.states[lowest(pool.levels(&*energy, monitor))],
            });
            let is_exact = pool.reference.is_proven() && matches!(searched, Searched::Exactly(_));
            let (of_maximum, gap) = match selection.minmax() {
                Some(form) => {
                    let (preparation, monitor) =
                        (selection.construction.formulation.preparation(), monitor.between(0.7, 1.0));
                    match is_exact.then(|| self.lowest_maximum(form, preparation, monitor)) {
                        Some(Ok((bits, gap))) => (bits, Some(gap)),
                        _ => {
                            let values = pool.states.iter().map(|bits| form.penalised(bits).value).collect();
                            (pool.states[lowest(values)].clone(), None)
                        }
                    }
                }
                None => (pool.reference.state().unwrap_or(&of_powers).clone(), None),
            };
            let verdict = pool.verdict(&*energy, &searched, monitor);
            Ok(Minima { is_exact, of_maximum, of_powers, gap, verdict, pool })
        });
        monitor.check_cancelled().and(minima)
    }

    /// What is known before the selection itself is searched exactly: what tuning has met; or the reference that `seconds`
    /// find, and past the exact search what the heuristics do.
    pub(super) fn known_states(
        &self,
        selection: &Selection,
        options: &Options,
        seconds: f64,
        monitor: Monitor,
    ) -> Result<(StatePool, Searched)> {
        let (mut pool, searched) = match (&selection.tuning, selection.construction.formulation.moqa()) {
            (Some(tuning), _) => tuning.clone(),
            _ if selection.is_infeasible => (selection.pool(&self.problem, Reference::INFEASIBLE), Searched::No),
            (None, Some(parameters)) if self.is_past_exact_search() => {
                (self.searched_pool(selection, parameters, monitor)?, Searched::Heuristically)
            }
            (None, _) => {
                (selection.pool(&self.problem, self.reference(seconds, monitor.between(0.0, 0.4))?), Searched::No)
            }
        };
        self.add_incumbent(&mut pool, options);
        Ok((pool, searched))
    }

    /// Searches the selection, unless tuning has: exactly if the size and the budget allow.
    pub(super) fn search(
        &self,
        selection: &Selection,
        options: &Options,
        seconds: f64,
        monitor: Monitor,
    ) -> Result<(StatePool, Searched)> {
        let (mut pool, searched) = self.known_states(selection, options, seconds, monitor)?;
        if matches!(searched, Searched::Exactly(_)) {
            return Ok((pool, searched));
        }
        let values = StateValues::default();
        let energy = selection.energy(&values);
        if let Ok(ground) = pool.search_exactly(&*energy, 0.0, monitor.between(0.4, 1.0).up_to(EXACT_SHARE)) {
            return Ok((pool, Searched::Exactly(ground)));
        }
        if searched == Searched::No {
            pool.search_heuristically(&*energy, SearchEffort::Full, monitor.unlimited())?;
        }
        Ok((pool, Searched::Heuristically))
    }

    /// Past the exact search: what tabu searches of `h_max` and of the sum of powers find. Their work is fixed, so no
    /// budget pays for it.
    fn searched_pool(&self, selection: &Selection, parameters: MoqaParameters, monitor: Monitor) -> Result<StatePool> {
        let search = |monitor: Monitor| {
            let (mut pool, values) = (self.pool(f64::INFINITY, monitor.between(0.0, 0.3))?, StateValues::default());
            // Without constraints, the reference has searched `h_max` already.
            if !self.problem.constraints().is_empty() {
                let maximum = MinMaxEnergy::maximum(selection.powers().objectives, &values);
                pool.search_heuristically(&maximum, SearchEffort::KeepAll, monitor.between(0.3, 0.5))?;
            }
            pool.search_heuristically(&*selection.energy(&values), SearchEffort::KeepAll, monitor.between(0.5, 1.0))?;
            monitor.check_cancelled().map(|()| pool)
        };
        self.searched_pools.get(&parameters, || monitor.with_budget(f64::INFINITY, search).0)
    }

    /// The first minimum of `h_max`, and the gap above it.
    pub(super) fn lowest_maximum(
        &self,
        form: &MinMaxForm,
        preparation: Option<Preparation>,
        monitor: Monitor,
    ) -> std::result::Result<(Bits, f64), Stopped> {
        // Whether a search fits a budget must not depend on what is kept.
        if monitor.is_limited() {
            return lowest_maximum(form, monitor);
        }
        let search = || lowest_maximum(form, monitor).map_err(|_| error!(Cancelled, "this was cancelled"));
        self.lowest_maxima
            .get(&(self.effective(preparation), form.shared_penalty()), search)
            .map_err(|_| Stopped::OutOfBudget)
    }
}

fn lowest_maximum(form: &MinMaxForm, monitor: Monitor) -> std::result::Result<(Bits, f64), Stopped> {
    let objectives = &form.objectives;
    if form.is_coarse() {
        let Optima { best, mut states, next } =
            Optima::find(&form.problem, ConstraintHandling::Penalised(form.shared_penalty()), monitor)?;
        return Ok((
            states.swap_remove(0),
            next.zip(best).map_or(f64::INFINITY, |(next, best)| next.value - best.value),
        ));
    }
    let of_feasible =
        form.penalty.zip(form.problem.model()).and_then(|(penalty, model)| penalty.lowest_levels(model, monitor));
    let levels: LowestLevels = of_feasible.unwrap_or_else(|| {
        LevelsVisitor::new(objectives, Measure::Largest).run(&BranchAndBound::of(objectives), monitor)
    })?;
    Ok((Bits::from_index(levels.index(), objectives.variables()), levels.next - levels.lowest))
}
