//! From options to a formulation with all its numbers, tuned where any was left open.

use super::construction::moqa_warnings;
use super::{BestKnown, Construction, Instance, Warning};
use crate::base::options::Configurable;
use crate::base::{ErrorKind, Monitor, Named, Result, error};
use crate::construct::{MinMaxForm, PenaltyOrigin, QuboForm};
use crate::expand::Plan;
use crate::formulate::baseline::LinearModel;
use crate::formulate::shift::{ProvenPowers, Shift, ShiftRule};
use crate::formulate::{FormulationKind, MoqaParameters, Objectives, SumOfPowers};
use crate::problem::Bits;
use crate::tune::{self, Options, ParameterSet, Prepare, Termination, Tuning};
use crate::verify::{Energy, MinMaxEnergy, QuboEnergy, Searched, StatePool, StateValues, Verdict};
use std::rc::Rc;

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
}

impl Selection {
    pub fn powers(&self) -> SumOfPowers<'_> {
        let objectives = match &self.form {
            Form::MinMax(form) => &form.objectives,
            Form::Qubo { qubo, .. } => qubo,
        };
        SumOfPowers::new(objectives, &self.shift, self.construction.formulation.p())
    }

    pub(super) fn energy<'a>(&'a self, values: &'a StateValues) -> Box<dyn Energy + 'a> {
        match &self.form {
            Form::MinMax(_) => Box::new(MinMaxEnergy::powers(self.powers(), values)),
            Form::Qubo { form, .. } => {
                Box::new(QuboEnergy { form, penalties: form.penalties(self.construction.formulation), values })
            }
        }
    }

    pub(super) fn minmax(&self) -> Option<&MinMaxForm> {
        if let Form::MinMax(form) = &self.form { Some(form) } else { None }
    }

    /// Refuses a baseline.
    pub fn moqa(&self) -> Result<(MoqaParameters, &MinMaxForm)> {
        let moqa = self.construction.formulation.moqa().zip(self.minmax());
        moqa.ok_or_else(|| error!(InvalidOption, "solve is for MOQA alone; give the formulation to expand or simulate"))
    }

    /// What tuning has found out about the sum of powers, before any rounding.
    pub fn finding(&self) -> Option<(Verdict, Option<BestKnown>)> {
        let (pool, searched) = self.tuning.as_ref()?;
        let verdict = pool.verdict(&*self.energy(&StateValues::default()), searched, Monitor::NONE);
        Some((verdict, BestKnown::of(&pool.reference)))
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
        let selection = match (options.formulation, options.parameters()) {
            (FormulationKind::Moqa, Some(parameters)) => {
                let form = self.form(parameters.preparation, monitor.between(0.0, 0.5))?;
                of_moqa(parameters, options.tuned, form, monitor.between(0.5, 1.0))
            }
            (FormulationKind::Moqa, None) => self.choose_moqa(options, monitor),
            (kind, _) => self
                .choose_baseline(kind, options, monitor)
                .map_err(|error| error.at(format_args!("the formulation {} does not apply", kind.name()))),
        };
        monitor.check_cancelled().and(selection)
    }

    /// Refuses an expansion that is too large before a penalty or a shift is worked out for it.
    pub fn check_size(&self, options: &Options) -> Result<()> {
        options.check().map_err(|error| error.of_kind(ErrorKind::InvalidOption))?;
        let Some(parameters) = options.parameters().filter(|_| !options.needs_tuning()) else { return Ok(()) };
        let prepared = self.prepared(parameters.preparation)?.problem;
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
        let form = Box::new(QuboForm::new(&self.problem, kind)?);
        let (tuned, seconds_spent) = monitor.with_budget(options.seconds(), |monitor| {
            let mut pool = self.tuning_pool(Some(&form.model), options, monitor)?;
            tune::baseline::tune(&form, kind, &mut pool, monitor.up_to(TUNING_SHARE)).map(|found| (found, pool))
        });
        let ((Tuning { chosen: formulation, searched, .. }, is_tuned), pool) = tuned?;
        let penalties = form.penalties(formulation);
        let (qubo, size) = form.model.qubo(&penalties)?;
        let construction = Construction {
            formulation,
            tuned: ParameterSet { penalties: is_tuned, ..ParameterSet::NONE },
            shift: 0.0,
            shift_rule: ShiftRule::Number(0.0),
            changes: form.model.changes,
            penalty: None,
            penalties: Some(penalties.iter().map(|penalty| penalty.weight).collect()),
            most_terms: (1 + qubo.term_count()) as f64,
            most_locality: qubo.degree(),
        };
        Ok(Selection {
            construction,
            warnings: Vec::new(),
            form: Form::Qubo { form, qubo: Box::new(Objectives::new(vec![qubo])), size },
            shift: Shift::new(0.0, ProvenPowers::NoP),
            tuning: Some((pool, searched)),
            seconds_spent,
        })
    }
}

fn of_moqa(
    parameters: MoqaParameters,
    tuned: ParameterSet,
    form: Rc<MinMaxForm>,
    monitor: Monitor,
) -> Result<Selection> {
    let shift = form.shift(parameters.shift, parameters.p, monitor)?;
    Ok(Selection {
        construction: Construction::of_moqa(parameters, tuned, &form, &shift),
        warnings: moqa_warnings(parameters, &form, &shift),
        form: Form::MinMax(form),
        shift,
        tuning: None,
        seconds_spent: 0.0,
    })
}
