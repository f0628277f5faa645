//! A problem as "minimise the largest of some objectives", which is what MOQA raises to a power.

use super::{Penalty, validity};
use crate::base::text::{counted, grouped};
use crate::base::{Cache, Monitor, Result, limits, refuse};
use crate::constraints::RowChanges;
use crate::formulations::Instance;
use crate::formulations::moqa::shift::{ShiftRule, tight};
use crate::formulations::moqa::{Preparation, PreparedRows};
use crate::ising::{Objectives, Shift};
use crate::problem::{Bits, Model, Problem, Score};
use crate::search::{BranchAndBound, ConstraintHandling, LevelsVisitor, LowestLevels, Measure, Optima, Stopped};
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

/// Enough for the named shifts, and for a drag over some numbers and back.
const KEPT_SHIFTS: usize = 32;

/// A problem in bits, with the same feasible and optimal states as the stated one.
#[derive(Clone)]
pub struct PreparedProblem {
    pub problem: Arc<Problem>,
    pub changes: RowChanges,
}

impl PreparedProblem {
    pub fn new(problem: &Arc<Problem>, preparation: Option<Preparation>) -> Result<Self> {
        match preparation.filter(|_| !problem.constraints().is_empty()) {
            Some(Preparation { strength, squares }) => Self::at(&PreparedRows::new(problem, squares), strength),
            None => Ok(Self { problem: problem.clone(), changes: RowChanges::default() }),
        }
    }

    pub fn at(rows: &PreparedRows, strength: f64) -> Result<Self> {
        Ok(Self { problem: Arc::new(rows.at(strength)?), changes: rows.changes })
    }
}

/// The objectives of a prepared problem, each constraint among them with its penalty.
pub struct MinMaxForm {
    pub problem: Arc<Problem>,
    pub changes: RowChanges,
    pub penalty: Option<Penalty>,
    pub objectives: Objectives,
    tight: OnceCell<f64>,
    shifts: Cache<ShiftRule, Shift, KEPT_SHIFTS>,
    /// The minimum of `h_max` and the gap above it, which depend on neither p nor the shift.
    lowest_maximum: OnceCell<(Bits, f64)>,
}

impl MinMaxForm {
    pub fn new(prepared: PreparedProblem, monitor: Monitor) -> Result<Self> {
        Self::with_penalty_budget(prepared, limits::BUDGET_SECONDS, monitor)
    }

    /// The search for a penalty may take `seconds`.
    pub fn with_penalty_budget(prepared: PreparedProblem, seconds: f64, monitor: Monitor) -> Result<Self> {
        Self::with_penalty(prepared, |model| Penalty::of(model, seconds, monitor), monitor)
    }

    /// A penalty that is open comes from bounds.
    pub fn blind(prepared: PreparedProblem, monitor: Monitor) -> Result<Self> {
        Self::with_penalty(prepared, Penalty::by_bounds, monitor)
    }

    fn with_penalty(
        PreparedProblem { problem, changes }: PreparedProblem,
        choose: impl Fn(&Model) -> Penalty,
        monitor: Monitor,
    ) -> Result<Self> {
        check_limits(&problem)?;
        let penalty = problem.model().filter(|model| model.shares_a_penalty()).map(choose);
        let objectives = Objectives::of(&problem, penalty.map_or(0.0, |penalty| penalty.value));
        monitor.spend(8 * objectives.coefficients());
        Ok(Self {
            problem,
            changes,
            penalty,
            objectives,
            tight: OnceCell::new(),
            shifts: Cache::default(),
            lowest_maximum: OnceCell::new(),
        })
    }

    /// The shift that a rule gives at p.
    pub fn shift(&self, rule: ShiftRule, p: u32, monitor: Monitor) -> Result<Shift> {
        let tight = || *self.tight.get_or_init(|| tight(&self.objectives, monitor));
        self.shifts.get(&rule.at(p), || validity::resolve(&self.objectives, rule.at(p), &tight, monitor))
    }

    /// `h_max` in the problem's own numbers.
    pub fn penalised(&self, bits: &Bits) -> Score {
        self.problem.penalised(bits, self.shared_penalty())
    }

    /// The first minimum of `h_max`, and the gap above it.
    pub fn lowest_maximum(&self, monitor: Monitor) -> std::result::Result<(Bits, f64), Stopped> {
        // Whether a search fits a budget must not depend on what is kept.
        match self.lowest_maximum.get().filter(|_| !monitor.is_limited()) {
            Some(known) => Ok(known.clone()),
            None => lowest_maximum(self, monitor).inspect(|found| _ = self.lowest_maximum.set(found.clone())),
        }
    }

    pub fn shared_penalty(&self) -> f64 {
        self.penalty.map_or(0.0, |penalty| penalty.value)
    }

    /// The penalty of each constraint.
    pub fn penalties(&self) -> impl Iterator<Item = f64> {
        self.problem.constraints().iter().map(|constraint| constraint.penalty.unwrap_or(self.shared_penalty()))
    }

    /// Whether the objectives are too coarse to order all states as the problem's own numbers do.
    pub fn is_coarse(&self) -> bool {
        self.objectives.is_coarse(self.problem.finest_step(self.shared_penalty()))
    }

    /// Whether values that differ in the problem tie once they are shifted.
    pub fn merges_values(&self, shift: f64) -> bool {
        self.objectives.loses_an_objective(shift)
            || (self.objectives.root_tolerance(shift) >= 1.0 && self.problem.has_whole_values())
    }
}

/// Refuses a problem whose objectives would be too many or too long, once each inequality is added to a copy of each.
pub fn check_limits(problem: &Problem) -> Result<()> {
    let Some(model) = problem.model() else { return Ok(()) };
    let remedy = "use the formulation anchored";
    if problem.objective_count() > limits::MOQA_OBJECTIVES {
        let constraints = counted(model.constraints().len(), "constraint", "constraints");
        let own = counted(model.objectives.len(), "objective", "objectives");
        let [count, most] = [problem.objective_count(), limits::MOQA_OBJECTIVES].map(|count| grouped(count as f64));
        refuse!(
            LimitExceeded,
            "{constraints} and {own} are too many for MOQA, which makes {count} objectives of them and takes at most {most}; {remedy}"
        );
    }
    limits::check_products(in_all_objectives(model, &model.products_in_spins()))
        .and(limits::check_coefficients(in_all_objectives(model, &model.sizes_in_bits()?) as u64))
        .map_err(|error| {
            error
                .at("with a copy of the objective for each inequality, as MOQA needs")
                .adding(format_args!(", or {remedy}"))
        })
}

/// The total size of the M objectives, given each function's. Each inequality is added to a copy of each objective.
fn in_all_objectives(model: &Model, sizes: &[f64]) -> f64 {
    let (objectives, rows) = sizes.split_at(model.objectives.len());
    let count = objectives.len() as f64;
    let objectives_size: f64 = objectives.iter().sum();
    let sides = model.constraints().iter().map(|constraint| constraint.relation.excess_signs().len() as f64);
    objectives_size + sides.zip(rows).map(|(sides, row)| sides * (objectives_size + count * row)).sum::<f64>()
}

#[derive(Default)]
struct Forms {
    prepared: Cache<Option<Preparation>, PreparedProblem, 2>,
    /// By their preparation, and whether they are blind.
    forms: Cache<(Option<Preparation>, bool), Rc<MinMaxForm>, 2>,
}

/// Without constraints there is nothing to prepare.
fn effective(instance: &Instance, preparation: Option<Preparation>) -> Option<Preparation> {
    preparation.filter(|_| !instance.problem.constraints().is_empty())
}

pub fn prepared(instance: &Instance, preparation: Option<Preparation>) -> Result<PreparedProblem> {
    instance
        .cache::<Forms>()
        .prepared
        .get(&effective(instance, preparation), || PreparedProblem::new(&instance.problem, preparation))
}

/// No budget pays for a form, since it may be at hand already.
pub fn form(instance: &Instance, preparation: Option<Preparation>, monitor: Monitor) -> Result<Rc<MinMaxForm>> {
    kept_form(instance, preparation, false, monitor)
}

/// The min-max form whose penalty comes from bounds, and not from a search.
pub fn blind_form(instance: &Instance, preparation: Option<Preparation>, monitor: Monitor) -> Result<Rc<MinMaxForm>> {
    kept_form(instance, preparation, true, monitor)
}

fn kept_form(
    instance: &Instance,
    preparation: Option<Preparation>,
    is_blind: bool,
    monitor: Monitor,
) -> Result<Rc<MinMaxForm>> {
    instance.cache::<Forms>().forms.get(&(effective(instance, preparation), is_blind), || {
        let (prepared, make) =
            (prepared(instance, preparation)?, if is_blind { MinMaxForm::blind } else { MinMaxForm::new });
        let (form, _) = monitor.with_budget(f64::INFINITY, |monitor| make(prepared, monitor));
        monitor.check_cancelled().and(form).map(Rc::new)
    })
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
