//! The lowest states of `h_max` and of a sum of powers.

use super::Selection;
use crate::base::{Monitor, Result};
use crate::formulations::Options;
use crate::formulations::moqa::Powers;
use crate::problem::Bits;
use crate::session::Session;
use crate::verify::{Reference, SearchEffort, Searched, StatePool, StateValues, Verdict};
use std::rc::Rc;

/// The share of the budget that the exact search for the ground state may take.
const EXACT_SHARE: f64 = 0.8;

pub struct Minima {
    /// Whether the optimum and both minima are proven.
    pub is_exact: bool,
    /// The minimum of `h_max`. It breaks a constraint if a penalty is too weak. Without a sum of powers it
    /// is the best state known.
    pub of_maximum: Bits,
    pub of_powers: Bits,
    /// From the lowest `h_max` to the next, where an exact search has found them. It is infinite on a flat landscape.
    pub gap: Option<f64>,
    /// The verdict on the sum of powers, before any rounding.
    pub verdict: Verdict,
    pub pool: StatePool,
}

impl Session {
    /// With all numbers given, the search is exact wherever the size allows, unless the options have a budget.
    pub(crate) fn minima(&self, options: &Options, monitor: Monitor) -> Result<(Rc<Selection>, Rc<Minima>)> {
        let selected = if options.needs_tuning() { 0.8 } else { 0.1 };
        let selection = self.selection(options, monitor.between(0.0, selected))?;
        let find = || self.find_minima(&selection, options, monitor.between(selected, 1.0)).map(Rc::new);
        self.minima.get(options, find).map(|minima| (selection, minima))
    }

    pub(super) fn find_minima(&self, selection: &Selection, options: &Options, monitor: Monitor) -> Result<Minima> {
        let is_given = selection.tuning.is_none() && selection.powers().is_some();
        let has_budget = !self.solver.is_always_checked() && (!is_given || options.budget.is_some());
        let seconds = if has_budget { options.seconds() } else { f64::INFINITY };
        let (minima, _) = monitor.with_budget((seconds - selection.seconds_spent).max(0.0), |monitor| {
            let (pool, searched) = self.search(selection, options, seconds, monitor.between(0.0, 0.7))?;
            let values = StateValues::default();
            let energy = selection.unexpanded.energy(&values);
            let lowest =
                |levels: Vec<f64>| (0..levels.len()).min_by(|&a, &b| levels[a].total_cmp(&levels[b])).unwrap_or(0);
            let of_powers = pool.problem_state(match &searched {
                Searched::Exactly(ground) => ground,
                _ => &pool.states[lowest(pool.levels(&*energy, monitor))],
            });
            let is_exact = pool.reference.is_proven() && matches!(searched, Searched::Exactly(_));
            let (of_maximum, gap) = match selection.powers() {
                Some(Powers { form, .. }) => match is_exact.then(|| form.lowest_maximum(monitor.between(0.7, 1.0))) {
                    Some(Ok((bits, gap))) => (bits, Some(gap)),
                    _ => {
                        let values = pool.states.iter().map(|bits| form.penalised(bits).value).collect();
                        (pool.states[lowest(values)].clone(), None)
                    }
                },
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
        let epigraph = selection.unexpanded.epigraph();
        let (mut pool, searched) = match (&selection.tuning, selection.powers()) {
            (Some(tuning), _) => tuning.clone(),
            _ if selection.is_infeasible => {
                (StatePool::new(self.problem.clone(), epigraph, Reference::INFEASIBLE), Searched::No)
            }
            (None, Some(powers)) if self.solver.is_past_exact_search() => {
                (powers.searched_pool(&self.solver, monitor)?, Searched::Heuristically)
            }
            (None, _) => (self.solver.pool(epigraph, seconds, monitor.between(0.0, 0.4))?, Searched::No),
        };
        let fitting = options.incumbent.iter().filter(|bits| bits.0.len() == self.problem.variables());
        fitting.for_each(|bits| pool.add_problem_state(bits));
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
        let energy = selection.unexpanded.energy(&values);
        if let Ok(ground) = pool.search_exactly(&*energy, 0.0, monitor.between(0.4, 1.0).up_to(EXACT_SHARE)) {
            return Ok((pool, Searched::Exactly(ground)));
        }
        if searched == Searched::No {
            pool.search_heuristically(&*energy, SearchEffort::Full, monitor.unlimited())?;
        }
        Ok((pool, Searched::Heuristically))
    }
}
