//! A sum of powers with all its numbers.

use super::{MinMaxForm, MoqaParameters, PenaltyOrigin, ShiftRule};
use crate::base::options::Text;
use crate::base::text::{counted, listed};
use crate::base::{Cache, Monitor, Result};
use crate::constraints::RowChanges;
use crate::expand;
use crate::expand::{Expansion, Plan, counts};
use crate::formulations::{Number, Options, ParameterSet, Provenance, Selection, Solver, Unexpanded, Warning};
use crate::ising::{ProvenPowers, Shift, SumOfPowers, UnexpandedSum};
use crate::problem::Bits;
use crate::verify::{Energy, MinMaxEnergy, SearchEffort, StatePool, StateValues};
use std::rc::Rc;

pub struct Powers {
    pub parameters: MoqaParameters,
    pub form: Rc<MinMaxForm>,
    pub shift: Shift,
    has_tuned_penalties: bool,
}

pub fn select(
    parameters: MoqaParameters,
    tuned: ParameterSet,
    form: Rc<MinMaxForm>,
    monitor: Monitor,
) -> Result<Selection> {
    let (MoqaParameters { p, shift: rule, preparation }, objectives) = (parameters, &form.objectives);
    let shift = form.shift(rule, p, monitor)?;
    let mut parts = vec![format!("p = {p}"), format!("shift {}", rule.write())];
    parts.extend(
        preparation.zip(changes(form.changes)).map(|(how, changes)| format!("preparation {} ({changes})", how.write())),
    );
    let numbers =
        preparation.map(|how| vec![("strength", Number::Real(how.strength)), ("squared", Number::Switch(how.squares))]);
    let size = (counts::most_terms(objectives, p), counts::heaviest(objectives, p));
    let has_own_penalties = form.problem.constraints().iter().any(|constraint| constraint.penalty.is_some());
    let provenance = Provenance {
        tuned,
        shift: shift.value,
        shift_rule: rule.on(objectives, p),
        penalty: form.penalty.filter(|_| !form.problem.constraints().is_empty()),
        penalties: has_own_penalties.then(|| form.penalties().collect()),
        ..Provenance::new(parameters.into(), listed(&parts, "and"), &numbers.unwrap_or_default(), form.changes, size)
    };
    let (warnings, has_tuned_penalties) =
        (warnings(parameters, &form, &shift), tuned.prepare && form.changes.weighted + form.changes.squared > 0);
    Ok(Selection { warnings, ..Selection::new(provenance, Powers { parameters, form, shift, has_tuned_penalties }) })
}

impl Powers {
    fn sum_of_powers(&self) -> SumOfPowers<'_> {
        SumOfPowers::new(&self.form.objectives, &self.shift, self.parameters.p)
    }

    /// A warning if an infeasible state is as low in `h_max` as the best feasible one, under penalties that were not tuned.
    pub fn weak_penalty(&self, bits: &Bits, pool: &StatePool) -> Option<Warning> {
        let is_as_low = !pool.reference.score()?.beats(self.form.penalised(bits));
        let is_shared = self.form.problem.constraints().iter().all(|constraint| constraint.penalty.is_none());
        let penalty = self.form.penalty.filter(|_| is_shared).map(|penalty| penalty.value);
        (is_as_low && !self.has_tuned_penalties && pool.problem.score(bits).is_none())
            .then_some(Warning::WeakPenalty { penalty })
    }

    /// Past the exact search: what tabu searches of `h_max` and of the sum of powers find. Their work is fixed, so no
    /// budget pays for it.
    pub fn searched_pool(&self, solver: &Solver, monitor: Monitor) -> Result<StatePool> {
        let search = |monitor: Monitor| {
            let (mut pool, values) =
                (solver.pool(None, f64::INFINITY, monitor.between(0.0, 0.3))?, StateValues::default());
            // Without constraints, the reference has searched `h_max` already.
            if !pool.problem.constraints().is_empty() {
                let maximum = MinMaxEnergy::maximum(&self.form.objectives, &values);
                pool.search_heuristically(&maximum, SearchEffort::KeepAll, monitor.between(0.3, 0.5))?;
            }
            pool.search_heuristically(&*self.energy(&values), SearchEffort::KeepAll, monitor.between(0.5, 1.0))?;
            monitor.check_cancelled().map(|()| pool)
        };
        let pools = solver.instance.cache::<Cache<(MoqaParameters, f64), StatePool, 2>>();
        pools.get(&(self.parameters, self.form.shared_penalty()), || monitor.with_budget(f64::INFINITY, search).0)
    }
}

impl Unexpanded for Powers {
    fn sum(&self) -> Result<UnexpandedSum> {
        expand::check_range(self.sum_of_powers()).map(|()| self.sum_of_powers().unexpanded())
    }

    fn expand(&self, options: &Options, monitor: Monitor) -> Result<Expansion> {
        let plan = Plan::new(&self.form.objectives, self.parameters.p, options.method, options.max_terms)?;
        expand::expand(self.sum_of_powers(), &plan, monitor)
    }

    fn energy<'a>(&'a self, values: &'a StateValues) -> Box<dyn Energy + 'a> {
        Box::new(MinMaxEnergy::powers(self.sum_of_powers(), values))
    }

    fn powers(&self) -> Option<&Powers> {
        Some(self)
    }
}

fn changes(RowChanges { dropped, tightened, squared, weighted }: RowChanges) -> Option<String> {
    let all = [(dropped, "dropped"), (tightened, "tightened"), (squared, "squared"), (weighted, "weighted")];
    let done = all.into_iter().filter(|(count, _)| *count > 0);
    let done: Vec<String> = done.map(|(count, verb)| format!("{} {verb}", counted(count, "row", "rows"))).collect();
    (!done.is_empty()).then(|| listed(&done, "and"))
}

/// What holds for every result under these parameters.
fn warnings(parameters: MoqaParameters, form: &MinMaxForm, shift: &Shift) -> Vec<Warning> {
    let MoqaParameters { p, shift: rule, .. } = parameters;
    let replaced = (rule.on(&form.objectives, p) != rule).then(|| match rule {
        ShiftRule::Centred => Warning::CentredShiftAtOddP { p },
        _ => Warning::SpectralShiftAtHigherDegree { degree: form.objectives.degree() },
    });
    let too_small = shift.shortfall.filter(|_| !shift.is_valid_at(p)).map(|shortfall| Warning::ShiftTooSmall {
        shift: shift.value,
        shortfall,
        suits_even_p: shift.validity == ProvenPowers::EvenP,
    });
    let estimated = form.penalty.filter(|penalty| penalty.origin == PenaltyOrigin::Estimated { guaranteed: false });
    let estimated = estimated.map(|penalty| Warning::EstimatedPenalty { penalty: penalty.value });
    let tolerance = form.objectives.root_tolerance(shift.value);
    let merged = form.merges_values(shift.value).then_some(Warning::MergedValues { tolerance });
    [replaced, too_small, estimated, merged].into_iter().flatten().collect()
}
