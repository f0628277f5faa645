//! From options to a formulation with all its numbers, tuned where any was left open.

use super::construction::moqa_warnings;
use super::{BestKnown, Construction, Instance, Warning};
use crate::base::options::Configurable;
use crate::base::{ErrorKind, Monitor, Named, Result, error};
use crate::construct::{AnchoredForm, MinMaxForm, PenaltyOrigin, QuboForm};
use crate::expand::Plan;
use crate::formulate::baseline::LinearModel;
use crate::formulate::shift::{ProvenPowers, Shift};
use crate::formulate::{Formulation, FormulationKind, MoqaParameters, Objectives, SumOfPowers};
use crate::problem::{Bits, Problem};
use crate::tune::{self, Options, ParameterSet, Prepare, Termination, Tuning};
use crate::verify::{
    AnchoredEnergy, Energy, MinMaxEnergy, QuboEnergy, Reference, Searched, StatePool, StateValues, Verdict,
};
use std::rc::Rc;
use std::sync::Arc;

/// The share of the budget that tuning may take. The rest is for the check.
const TUNING_SHARE: f64 = 0.85;

/// A Hamiltonian that is ready to be expanded or searched.
pub struct Selection {
    pub construction: Construction,
    pub warnings: Vec<Warning>,
    pub(super) form: Form,
    pub shift: Shift,
    /// The states that tuning has met, and how it searched the formulation that it took.
    pub(super) tuning: Option<(StatePool, Searched)>,
    /// Of the budget.
    pub(super) seconds_spent: f64,
    /// Whether its relaxation has proven that no state is feasible.
    pub(super) is_infeasible: bool,
}

/// What the sum of powers is made from.
pub(super) enum Form {
    MinMax(Rc<MinMaxForm>),
    /// The QUBO is the one objective, and `size` is the sum of the sizes of all that was added up for it.
    Qubo {
        form: Box<QuboForm>,
        qubo: Box<Objectives>,
        size: f64,
    },
    Anchored(Box<AnchoredForm>),
}

impl Selection {
    /// With no shift, and not tuned.
    pub(super) fn new(construction: Construction, form: Form) -> Self {
        let shift = Shift::new(0.0, ProvenPowers::NoP);
        Self { construction, warnings: Vec::new(), form, shift, tuning: None, seconds_spent: 0.0, is_infeasible: false }
    }

    /// Of the anchored formulation, this lacks the squares of functions that are not linear.
    pub(super) fn powers(&self) -> SumOfPowers<'_> {
        let objectives = match &self.form {
            Form::MinMax(form) => &form.objectives,
            Form::Qubo { qubo, .. } => qubo,
            Form::Anchored(form) => &form.objective,
        };
        SumOfPowers::new(objectives, &self.shift, self.construction.formulation.p())
    }

    pub(super) fn energy<'a>(&'a self, values: &'a StateValues) -> Box<dyn Energy + 'a> {
        match &self.form {
            Form::MinMax(_) => Box::new(MinMaxEnergy::powers(self.powers(), values)),
            Form::Qubo { form, .. } => {
                Box::new(QuboEnergy { form, penalties: form.penalties(self.construction.formulation), values })
            }
            Form::Anchored(form) => Box::new(AnchoredEnergy::new(form, values)),
        }
    }

    /// A pool whose states have the variables that its energy reads.
    pub(super) fn pool(&self, problem: &Arc<Problem>, reference: Reference) -> StatePool {
        match &self.form {
            Form::Qubo { form, .. } => StatePool::for_tuning(problem.clone(), Some(&form.model), reference),
            _ => StatePool::new(problem.clone(), reference),
        }
    }

    pub(super) fn minmax(&self) -> Option<&MinMaxForm> {
        if let Form::MinMax(form) = &self.form { Some(form) } else { None }
    }

    /// Refuses another formulation.
    pub fn moqa(&self) -> Result<(MoqaParameters, &MinMaxForm)> {
        let moqa = self.construction.formulation.moqa().zip(self.minmax());
        moqa.ok_or_else(|| error!(InvalidOption, "this needs MOQA’s sum of powers; choose that formulation"))
    }

    /// What orders the states as their energy does: that itself, or for MOQA its p-th root. The state has all qubits that
    /// are no slacks.
    pub fn level_at(&self, bits: &Bits) -> f64 {
        let values = StateValues::default();
        let energy = self.energy(&values);
        energy.level(&energy.values(bits))
    }

    /// What tuning has found out about the sum of powers, before any rounding.
    pub fn finding(&self) -> Option<(Verdict, Option<BestKnown>)> {
        let (pool, searched) = self.tuning.as_ref()?;
        let verdict = pool.verdict(&*self.energy(&StateValues::default()), searched, Monitor::NONE);
        Some((verdict, BestKnown::of(&pool.reference)))
    }

    /// Whether tuning has shown that it is right, or that nothing can be.
    fn is_proven(&self) -> bool {
        let has_failed = self.warnings.iter().any(|warning| matches!(warning, Warning::ChoiceFailed { .. }));
        !has_failed
            && self.finding().is_some_and(|(verdict, _)| matches!(verdict, Verdict::Right | Verdict::Infeasible))
    }

    /// A warning if an infeasible state is as low in `h_max` as the best feasible one, under penalties that were not tuned.
    pub(super) fn weak_penalty(&self, bits: &Bits, pool: &StatePool) -> Option<Warning> {
        let form = self.minmax()?;
        let is_as_low = !pool.reference.score()?.beats(form.penalised(bits));
        let is_tuned = self.construction.tuned.prepare && form.changes.weighted + form.changes.squared > 0;
        let penalty = form.penalty.filter(|_| self.construction.penalties.is_none()).map(|penalty| penalty.value);
        (is_as_low && !is_tuned && pool.problem.score(bits).is_none()).then_some(Warning::WeakPenalty { penalty })
    }
}

impl Instance {
    pub fn select(&self, options: &Options, monitor: Monitor) -> Result<Selection> {
        options.check().map_err(|error| error.of_kind(ErrorKind::InvalidOption))?;
        let selection = match (options.kind(), options.parameters()) {
            (None, _) => self.choose(options, monitor),
            (Some(FormulationKind::Anchored), _) => self.select_anchored(options.stiffness, monitor),
            (Some(FormulationKind::Moqa), _) if options.is_blind => self.select_blind_moqa(options, monitor),
            (Some(FormulationKind::Moqa), Some(parameters)) => {
                let form = self.form(parameters.preparation, monitor.between(0.0, 0.5))?;
                of_moqa(parameters, options.tuned, form, monitor.between(0.5, 1.0))
            }
            (Some(FormulationKind::Moqa), None) => self.choose_moqa(options, monitor),
            (Some(kind), _) => match options.is_blind {
                true => self.select_blind_baseline(kind, monitor),
                false => self.choose_baseline(kind, options, monitor),
            }
            .map_err(|error| error.at(format_args!("the formulation {} does not apply", kind.name()))),
        };
        monitor.check_cancelled().and(selection)
    }

    /// Refuses an expansion that is too large before a penalty or a shift is worked out for it.
    pub fn check_size(&self, options: &Options) -> Result<()> {
        options.check().map_err(|error| error.of_kind(ErrorKind::InvalidOption))?;
        let Some(parameters) = options.parameters().filter(|_| !options.needs_tuning() && !options.is_blind) else {
            return Ok(());
        };
        let prepared = self.prepared(parameters.preparation)?.problem;
        crate::construct::check_limits(&prepared)?;
        let needs_search = prepared.model().is_some_and(|model| model.shares_a_penalty() && model.penalty.is_none());
        let plan =
            |objectives: &Objectives| Plan::new(objectives, parameters.p, options.method, options.max_terms).map(drop);
        match needs_search && !self.is_past_exact_search() {
            // Any unremarkable penalty gives the same count of terms.
            true => plan(&Objectives::of(&prepared, 0.739)),
            false => plan(&self.form(parameters.preparation, Monitor::NONE)?.objectives),
        }
    }

    /// The states that a budget of `seconds` finds before any formulation is searched.
    pub(super) fn pool(&self, seconds: f64, monitor: Monitor) -> Result<StatePool> {
        Ok(StatePool::new(self.problem.clone(), self.reference(seconds, monitor)?))
    }

    fn tuning_pool(&self, baseline: Option<&LinearModel>, options: &Options, monitor: Monitor) -> Result<StatePool> {
        let mut pool =
            StatePool::for_tuning(self.problem.clone(), baseline, self.reference(options.seconds(), monitor)?);
        self.add_incumbent(&mut pool, options);
        Ok(pool)
    }

    pub(super) fn add_incumbent(&self, pool: &mut StatePool, options: &Options) {
        let fitting = options.incumbent.iter().filter(|bits| bits.0.len() == self.problem.variables());
        fitting.for_each(|bits| pool.add_problem_state(bits));
    }

    /// MOQA where the exact search shows its choice to be right, or the problem to be infeasible. Elsewhere that choice
    /// would be large and a guess, so the anchored formulation is taken.
    fn choose(&self, options: &Options, monitor: Monitor) -> Result<Selection> {
        if self.is_past_exact_search() {
            return self.select_anchored(options.stiffness, monitor);
        }
        let (reference, _) =
            monitor.between(0.0, 0.3).with_budget(f64::INFINITY, |monitor| self.reference(options.seconds(), monitor));
        let mut seconds_spent = 0.0;
        if reference?.is_proven() {
            match self.choose_moqa(options, monitor.between(0.3, 0.95)) {
                Ok(selection) if selection.is_proven() => return Ok(selection),
                Ok(selection) => seconds_spent = selection.seconds_spent,
                Err(error) if error.kind() == ErrorKind::LimitExceeded => {}
                Err(error) => return Err(error),
            }
        }
        Ok(Selection { seconds_spent, ..self.select_anchored(options.stiffness, monitor.between(0.95, 1.0))? })
    }

    fn choose_moqa(&self, options: &Options, monitor: Monitor) -> Result<Selection> {
        let (tuned, seconds_spent) = monitor.between(0.0, 0.95).with_budget(options.seconds(), |monitor| {
            let mut pool = self.tuning_pool(None, options, monitor)?;
            tune::moqa::tune(options, &mut pool, monitor.up_to(TUNING_SHARE)).map(|found| (found, pool))
        });
        let (Tuning { chosen: (parameters, form), searched, termination }, pool) = tuned?;
        let mut selection = of_moqa(parameters, options.open().union(options.tuned), form, monitor.between(0.95, 1.0))?;
        if matches!(termination, Termination::AllRefuted | Termination::OutOfBudget) {
            let is_given = selection.construction.penalty.is_some_and(|penalty| penalty.origin == PenaltyOrigin::Given);
            selection.warnings.push(Warning::ChoiceFailed {
                open: options.open(),
                has_given_penalty: is_given
                    || matches!(options.prepare, Prepare::Given(_))
                    || self.problem.constraints().iter().any(|constraint| constraint.penalty.is_some()),
                is_out_of_budget: termination == Termination::OutOfBudget,
            });
        }
        Ok(Selection { tuning: Some((pool, searched)), seconds_spent, ..selection })
    }

    fn choose_baseline(&self, kind: FormulationKind, options: &Options, monitor: Monitor) -> Result<Selection> {
        let form = QuboForm::new(&self.problem, kind)?;
        let (tuned, seconds_spent) = monitor.with_budget(options.seconds(), |monitor| {
            let mut pool = self.tuning_pool(Some(&form.model), options, monitor)?;
            tune::baseline::tune(&form, kind, &mut pool, monitor.up_to(TUNING_SHARE)).map(|found| (found, pool))
        });
        let ((Tuning { chosen: formulation, searched, .. }, is_tuned), pool) = tuned?;
        Ok(Selection { tuning: Some((pool, searched)), seconds_spent, ..of_baseline(formulation, is_tuned, form)? })
    }
}

pub(super) fn of_baseline(formulation: Formulation, is_tuned: bool, form: QuboForm) -> Result<Selection> {
    let penalties = form.penalties(formulation);
    let (qubo, size) = form.model.qubo(&penalties)?;
    let construction = Construction {
        tuned: ParameterSet { penalties: is_tuned, ..ParameterSet::NONE },
        penalties: Some(penalties.iter().map(|penalty| penalty.weight).collect()),
        ..Construction::of_one_objective(formulation, &qubo, form.model.changes)
    };
    let (form, qubo) = (Box::new(form), Box::new(Objectives::new(vec![qubo])));
    Ok(Selection::new(construction, Form::Qubo { form, qubo, size }))
}

pub(super) fn of_moqa(
    parameters: MoqaParameters,
    tuned: ParameterSet,
    form: Rc<MinMaxForm>,
    monitor: Monitor,
) -> Result<Selection> {
    let shift = form.shift(parameters.shift, parameters.p, monitor)?;
    let (construction, warnings) =
        (Construction::of_moqa(parameters, tuned, &form, &shift), moqa_warnings(parameters, &form, &shift));
    Ok(Selection { warnings, shift, ..Selection::new(construction, Form::MinMax(form)) })
}
