//! A problem's Hamiltonian: selected, expanded, and then checked.

use super::{Hamiltonian, Metadata, Session};
use crate::base::options::Configurable;
use crate::base::{ErrorKind, Monitor, Result};
use crate::formulations::{Options, Provenance, Selection, Warning};
use crate::problem::Bits;
use crate::verify::{BestKnown, RoundingRisk, Searched, StatePool, StateValues, TermCheck, Unproven, Verdict};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The verdict on what some options stand for, whether or not the terms can be written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Checked {
    pub provenance: Provenance,
    pub verdict: Verdict,
    pub best: Option<BestKnown>,
    pub warnings: Vec<Warning>,
    /// `None` where the terms are past a limit.
    pub metadata: Option<Metadata>,
}

impl Checked {
    /// The lowest state that is known under these terms.
    pub fn ground_state(&self) -> Option<Bits> {
        let counterexample = self.verdict.counterexample().map(|state| &state.bits);
        counterexample.or(self.best.as_ref().map(|best| &best.bits)).cloned()
    }
}

impl Session {
    /// The terms with their verdict.
    pub fn expand(&self, options: &Options, monitor: Monitor) -> Result<Hamiltonian> {
        self.expand_within(options, options.budget, monitor)
    }

    /// The check has a `budget` of its own, in place of that of the options.
    pub fn expand_within(&self, options: &Options, budget: Option<f64>, monitor: Monitor) -> Result<Hamiltonian> {
        let (list, selection) =
            (self.terms(options, monitor.between(0.0, 0.8))?, self.selection(options, monitor.silent())?);
        self.checked(list, &selection, &Options { budget, ..options.clone() }, monitor.between(0.8, 1.0))
    }

    /// The terms, unchecked.
    pub fn terms(&self, options: &Options, monitor: Monitor) -> Result<Hamiltonian> {
        options.check().map_err(|error| error.of_kind(ErrorKind::InvalidOption))?;
        let (whole, selected) = (options.unfinished(), if options.needs_tuning() { 0.8 } else { 0.1 });
        let expand = || {
            options.kind().map_or(Ok(()), |kind| kind.formulation().check_size(&self.solver, options))?;
            let selection = self.selection(options, monitor.between(0.0, selected))?;
            self.expand_whole(&selection, options, monitor.between(selected, 1.0))
        };
        let Options { threshold, normalize, .. } = *options;
        let finish = || Ok(self.whole_terms.get(&whole, expand)?.finished(threshold, normalize));
        self.terms.get(&Options { threshold, normalize, ..whole.clone() }, finish)
    }

    /// Always searches. Where the terms are past a limit, the verdict is on the sum that they stand for, and never right.
    pub fn check(&self, options: &Options, monitor: Monitor) -> Result<Checked> {
        let (selection, seconds) = (self.selection(options, monitor.between(0.0, 0.1))?, options.seconds());
        let (provenance, monitor) = (selection.provenance.clone(), monitor.between(0.1, 1.0));
        match self.expand_within(options, Some(seconds), monitor) {
            Ok(Hamiltonian { metadata, .. }) => {
                let Metadata { verdict, best, warnings, .. } = metadata.clone();
                Ok(Checked { provenance, verdict, best, warnings, metadata: Some(metadata) })
            }
            Err(error) if error.kind() == ErrorKind::LimitExceeded => {
                let (pool, searched) =
                    monitor.with_budget(seconds, |monitor| self.search(&selection, options, seconds, monitor)).0?;
                let verdict = match pool.verdict(
                    &*selection.unexpanded.energy(&StateValues::default()),
                    &searched,
                    Monitor::NONE,
                ) {
                    Verdict::Right => Verdict::Unproven(Unproven::NoTerms),
                    verdict => verdict,
                };
                Ok(Checked {
                    provenance,
                    verdict,
                    best: BestKnown::of(&pool.reference),
                    warnings: selection.warnings.clone(),
                    metadata: None,
                })
            }
            Err(error) => Err(error),
        }
    }

    /// All terms, before any threshold or normalising, and unchecked.
    pub(crate) fn expand_whole(
        &self,
        selection: &Selection,
        options: &Options,
        monitor: Monitor,
    ) -> Result<Hamiltonian> {
        let (expansion, extra_names) =
            (selection.unexpanded.expand(options, monitor)?, selection.unexpanded.extra_qubits());
        let (mut warnings, wanted, used) = (selection.warnings.clone(), options.method, expansion.method);
        if wanted.needs_quadratics() && used != wanted {
            warnings.push(Warning::MethodNeedsQuadratics { wanted, used, degree: expansion.degree });
        }
        let metadata = Metadata {
            name: self.problem.name.clone(),
            encoding: (self.stated.is_encoded() || !extra_names.is_empty()).then(|| self.stated.encoding()),
            variables: self.problem.qubit_names().map(|names| [names, extra_names].concat()),
            qubits: expansion.terms.qubits(),
            provenance: selection.provenance.clone(),
            method: expansion.method,
            count: expansion.terms.count(),
            locality: expansion.terms.locality(),
            scale: 1.0,
            offset: 0.0,
            dropped: 0,
            dropped_bound: 0.0,
            rounding_bound: expansion.rounding_bound,
            rounding: RoundingRisk::Unchecked,
            verdict: Verdict::Unproven(Unproven::NotChecked),
            is_lost_in_the_terms: false,
            best: None,
            warnings,
        };
        Ok(Hamiltonian {
            stored_header: None,
            metadata,
            terms: Arc::new(expansion.terms),
            stated: self.stated.clone(),
            multipliers: selection.unexpanded.multipliers().into(),
        })
    }

    /// Settles the verdict and the risk from rounding, as far as the budget reaches.
    pub(crate) fn checked(
        &self,
        mut list: Hamiltonian,
        selection: &Selection,
        options: &Options,
        monitor: Monitor,
    ) -> Result<Hamiltonian> {
        let (solver, is_tuned) = (&self.solver, selection.tuning.is_some());
        let seconds =
            if solver.is_always_checked() { f64::INFINITY } else { options.seconds() - selection.seconds_spent };
        let is_wanted = is_tuned
            || solver.is_always_checked()
            || selection.is_infeasible
            || options
                .budget
                .map_or(!solver.is_past_exact_search() || selection.powers().is_none(), |seconds| seconds > 0.0);
        let (checked, _) = monitor.with_budget(seconds.max(0.0), |monitor| {
            if is_wanted {
                self.check_terms(&mut list, selection, options, monitor)?;
            }
            let bound = list.metadata.rounding_bound;
            if let Some((risk, warning)) =
                selection.powers().and_then(|powers| powers.rounding_risk(bound, is_tuned, solver, options, monitor))
            {
                list.metadata.rounding = risk;
                list.metadata.warnings.extend(warning);
            }
            monitor.check_cancelled()
        });
        checked.map(|()| list)
    }

    fn check_terms(
        &self,
        list: &mut Hamiltonian,
        selection: &Selection,
        options: &Options,
        monitor: Monitor,
    ) -> Result<()> {
        let (mut pool, searched) = self.known_states(selection, options, options.seconds(), monitor)?;
        let (metadata, values, powers) = (&mut list.metadata, StateValues::default(), selection.powers());
        let energy = selection.unexpanded.energy(&values);
        let check = TermCheck {
            terms: &list.terms,
            energy: &*energy,
            error: metadata.rounding_bound + metadata.dropped_bound,
            is_thresholded: metadata.dropped > 0,
            merges_values: powers.is_some_and(|powers| powers.form.objectives.loses_an_objective(powers.shift.value)),
        };
        metadata.verdict = check.verdict(&mut pool, &searched, monitor)?;
        metadata.best = BestKnown::of(&pool.reference);
        if let Some(state) = metadata.verdict.counterexample() {
            metadata.warnings.extend(powers.and_then(|powers| powers.weak_penalty(&state.bits, &pool)));
            let is_unrefuted = |pool: &StatePool| pool.reference.is_proven() && pool.gap(&*energy, monitor).gap > 0.0;
            metadata.is_lost_in_the_terms =
                is_unrefuted(&pool) && pool.search_exactly(&*energy, 0.0, monitor).is_ok() && is_unrefuted(&pool);
        }
        // An exact search has found both ends of the gap.
        let has_wide_gap = |pool: &StatePool| pool.gap(&*energy, monitor).gap.abs() > 2.0 * metadata.rounding_bound;
        let is_exact =
            matches!(searched, Searched::Exactly(_)) || (metadata.verdict == Verdict::Right && metadata.dropped == 0);
        if powers.is_none() && is_exact && has_wide_gap(&pool) {
            metadata.rounding = RoundingRisk::Safe;
        }
        Ok(())
    }
}
