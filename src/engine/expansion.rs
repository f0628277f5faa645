//! A problem's Hamiltonian: selected, expanded, and then checked.

use super::selection::Form;
use super::{BestKnown, Hamiltonian, Instance, Metadata, Selection, Warning};
use crate::base::math::ROUNDOFF;
use crate::base::{Monitor, Result};
use crate::expand::{self, Plan, walsh};
use crate::tune::Options;
use crate::verify::{
    RoundingCheck, RoundingRisk, Searched, StatePool, StateValues, TABULATED_VARIABLES, TermCheck, Unproven, Verdict,
};
use std::sync::Arc;

impl Instance {
    pub fn expand(&self, options: &Options, monitor: Monitor) -> Result<Hamiltonian> {
        let [selected, expanded] = if options.needs_tuning() { [0.7, 0.9] } else { [0.1, 0.9] };
        self.check_size(options)?;
        let selection = self.select(options, monitor.between(0.0, selected))?;
        let whole = self.expand_whole(&selection, options, monitor.between(selected, expanded))?;
        self.check(
            whole.finished(options.threshold, options.normalize),
            &selection,
            options,
            monitor.between(expanded, 1.0),
        )
    }

    /// All terms, before any threshold or normalising, and unchecked.
    pub fn expand_whole(&self, selection: &Selection, options: &Options, monitor: Monitor) -> Result<Hamiltonian> {
        let powers = selection.powers();
        let plan = Plan::new(powers.objectives, powers.p, options.method, options.max_terms)?;
        let expansion = match &selection.form {
            Form::Anchored(form) if let Some(nonlinear) = &form.nonlinear => {
                let rest = expand::expand(powers, &plan, monitor.between(0.0, 0.1))?;
                expand::with_squares(rest, nonlinear, options.max_terms, monitor.between(0.1, 1.0))?
            }
            _ => expand::expand(powers, &plan, monitor)?,
        };
        let mut warnings = selection.warnings.clone();
        if options.method.needs_quadratics() && plan.method != options.method {
            let degree = powers.objectives.degree();
            warnings.push(Warning::MethodNeedsQuadratics { wanted: options.method, used: plan.method, degree });
        }
        let (extra_names, input_rounding) = match &selection.form {
            Form::MinMax(_) => (Vec::new(), 0.0),
            Form::Qubo { form, size, .. } => {
                (form.model.extra_names(&form.penalties(selection.construction.formulation)), 8.0 * ROUNDOFF * size)
            }
            Form::Anchored(form) => (Vec::new(), (32 + form.sum.functions.len()) as f64 * ROUNDOFF * form.sum.size),
        };
        let metadata = Metadata {
            name: self.problem.name.clone(),
            encoding: (self.stated.is_encoded() || !extra_names.is_empty()).then(|| self.stated.encoding()),
            variables: self.problem.qubit_names().map(|names| [names, extra_names].concat()),
            qubits: powers.objectives.variables(),
            construction: selection.construction.clone(),
            method: expansion.method,
            count: expansion.terms.count(),
            locality: expansion.terms.locality(),
            scale: 1.0,
            offset: 0.0,
            dropped: 0,
            dropped_bound: 0.0,
            rounding_bound: expansion.rounding_bound + input_rounding,
            rounding: RoundingRisk::Unchecked,
            verdict: Verdict::Unproven(Unproven::NotChecked),
            best: None,
            warnings,
        };
        Ok(Hamiltonian { metadata, terms: Arc::new(expansion.terms), stated: self.stated.clone() })
    }

    /// Settles the verdict and the risk from rounding, as far as the budget reaches.
    pub fn check(
        &self,
        mut list: Hamiltonian,
        selection: &Selection,
        options: &Options,
        monitor: Monitor,
    ) -> Result<Hamiltonian> {
        let seconds =
            if self.is_always_checked() { f64::INFINITY } else { options.seconds() - selection.seconds_spent };
        let is_wanted = selection.tuning.is_some()
            || self.is_always_checked()
            || selection.is_infeasible
            || options
                .budget
                .map_or(!self.is_past_exact_search() || selection.minmax().is_none(), |seconds| seconds > 0.0);
        let (checked, _) = monitor.with_budget(seconds.max(0.0), |monitor| {
            if is_wanted {
                self.check_terms(&mut list, selection, options, monitor)?;
            }
            self.check_rounding(&mut list.metadata, selection, options, monitor);
            monitor.check_cancelled()
        });
        checked.map(|()| list)
    }

    /// The verdict on a sum of powers whose terms cannot be written. It is never right.
    pub fn check_unexpanded(
        &self,
        selection: &Selection,
        options: &Options,
        monitor: Monitor,
    ) -> Result<(Verdict, Option<BestKnown>)> {
        let (found, _) = monitor
            .with_budget(options.seconds(), |monitor| self.search(selection, options, options.seconds(), monitor));
        let (pool, searched) = found?;
        let verdict = match pool.verdict(&*selection.energy(&StateValues::default()), &searched, Monitor::NONE) {
            Verdict::Right => Verdict::Unproven(Unproven::NoTerms),
            verdict => verdict,
        };
        Ok((verdict, BestKnown::of(&pool.reference)))
    }

    fn check_terms(
        &self,
        list: &mut Hamiltonian,
        selection: &Selection,
        options: &Options,
        monitor: Monitor,
    ) -> Result<()> {
        let (mut pool, searched) = self.known_states(selection, options, options.seconds(), monitor)?;
        let (metadata, values) = (&mut list.metadata, StateValues::default());
        let energy = selection.energy(&values);
        let check = TermCheck {
            terms: &list.terms,
            energy: &*energy,
            error: metadata.rounding_bound + metadata.dropped_bound,
            is_thresholded: metadata.dropped > 0,
            merges_values: selection
                .minmax()
                .is_some_and(|form| form.objectives.loses_an_objective(selection.shift.value)),
        };
        metadata.verdict = check.verdict(&mut pool, &searched, monitor)?;
        metadata.best = BestKnown::of(&pool.reference);
        let weak = metadata.verdict.counterexample().and_then(|state| selection.weak_penalty(&state.bits, &pool));
        metadata.warnings.extend(weak);
        // An exact search has found both ends of the gap.
        let has_wide_gap = |pool: &StatePool| pool.gap(&*energy, monitor).gap.abs() > 2.0 * metadata.rounding_bound;
        let is_exact =
            matches!(searched, Searched::Exactly(_)) || (metadata.verdict == Verdict::Right && metadata.dropped == 0);
        if selection.minmax().is_none() && is_exact && has_wide_gap(&pool) {
            metadata.rounding = RoundingRisk::Safe;
        }
        Ok(())
    }

    fn check_rounding(&self, metadata: &mut Metadata, selection: &Selection, options: &Options, monitor: Monitor) {
        let Some(form) = selection.minmax().filter(|_| !self.is_past_exact_search()) else { return };
        let (n, p, is_tuned) =
            (self.problem.variables(), metadata.construction.formulation.p(), selection.tuning.is_some());
        // At a high p the search costs little beside the expansion itself.
        let is_cheap = self.is_always_checked() || (n <= walsh::MAX_BITS + 1 && p > 6);
        if !(is_cheap || (is_tuned && n <= TABULATED_VARIABLES) || options.budget.is_some_and(|seconds| seconds > 0.0))
        {
            return;
        }
        let monitor = if is_cheap && !is_tuned { monitor.unlimited() } else { monitor };
        let (check, merges_values) =
            (RoundingCheck::new(&form.objectives, selection.shift), form.merges_values(selection.shift.value));
        let Ok(margin) = (if merges_values { Ok(0.0) } else { check.margin(p, monitor.between(0.0, 0.5)) }) else {
            return;
        };
        let bound = metadata.rounding_bound;
        metadata.rounding = if bound < margin { RoundingRisk::Safe } else { RoundingRisk::AtRisk };
        if metadata.rounding == RoundingRisk::AtRisk {
            let safe_p = || check.largest_safe_p(p, options.method, options.max_terms, monitor.between(0.5, 1.0));
            metadata.warnings.push(Warning::Rounding {
                p,
                bound,
                margin,
                safe_p: (!merges_values).then(safe_p).flatten(),
            });
        }
    }
}
