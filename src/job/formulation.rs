//! A problem's objectives under one preparation, with what has been worked out about them so far.

use super::recent::Recent;
use crate::base::math::largest;
use crate::base::text::rounded;
use crate::base::{Monitor, Result, limits};
use crate::formulate::Objectives;
use crate::formulate::shift::ShiftRule;
use crate::problem::{Bits, Problem};
use crate::search::landscape::{StateOrder, lowest_states};
use crate::search::penalty::{Penalty, PenaltyOrigin};
use crate::search::shift::Shift;
use crate::search::{BranchAndBound, LevelsVisitor, LowestLevels, Measure, Minima, Posed, Starts};
use std::cell::OnceCell;
use std::rc::Rc;

/// Enough for a landscape of six powers, under each shift.
const REMEMBERED: usize = 32;
const SHOWN_FLIPS: usize = 40;

pub struct Formulation {
    /// As it is prepared. Its feasible and its optimal states are those of the stated one.
    pub problem: Rc<Problem>,
    penalised: OnceCell<(Objectives, Option<Penalty>)>,
    shifts: Recent<ShiftRule, Shift, REMEMBERED>,
    minima: Recent<(ShiftRule, u32), Rc<Minima>, REMEMBERED>,
    levels: OnceCell<LowestLevels>,
    lowest: OnceCell<Vec<Bits>>,
    starts: Rc<Starts>,
}

impl Formulation {
    pub(super) fn new(problem: Rc<Problem>, starts: Rc<Starts>) -> Self {
        let (shifts, minima) = Default::default();
        Self {
            problem,
            penalised: OnceCell::new(),
            shifts,
            minima,
            levels: OnceCell::new(),
            lowest: OnceCell::new(),
            starts,
        }
    }

    fn penalised(&self, monitor: Monitor) -> &(Objectives, Option<Penalty>) {
        self.penalised.get_or_init(|| {
            let sharing = self.problem.model().filter(|model| model.shares_a_penalty());
            let penalty = sharing.map(|model| Penalty::of(model, monitor));
            (Objectives::of(&self.problem, penalty.map_or(0.0, |penalty| penalty.value)), penalty)
        })
    }

    /// Whether the objectives still wait for a penalty that may take a long search.
    pub(super) fn awaits_a_penalty(&self) -> bool {
        let is_chosen = self.problem.model().is_some_and(|model| model.shares_a_penalty() && model.penalty.is_none());
        is_chosen && self.penalised.get().is_none() && self.problem.variables() <= limits::EXACT_VARIABLES
    }

    pub fn objectives(&self, monitor: Monitor) -> &Objectives {
        &self.penalised(monitor).0
    }

    /// Of the constraints that have none of their own.
    pub fn penalty(&self) -> Option<Penalty> {
        self.penalised(Monitor::NONE).1
    }

    /// One for each constraint.
    pub(super) fn penalties(&self) -> impl Iterator<Item = f64> {
        let shared = self.penalty().map_or(0.0, |penalty| penalty.value);
        self.problem.constraints().iter().map(move |constraint| constraint.penalty.unwrap_or(shared))
    }

    /// The one that a rule gives at p.
    pub fn shift(&self, rule: ShiftRule, p: u32, monitor: Monitor) -> Result<Shift> {
        Shift::check(rule, self.problem.variables())?;
        let resolve =
            || Shift::resolve(self.objectives(monitor.between(0.0, 0.5)), rule.at(p), monitor.between(0.5, 1.0));
        self.shifts.get(&rule.at(p), resolve)
    }

    pub fn minima(&self, rule: ShiftRule, p: u32, monitor: Monitor) -> Result<Rc<Minima>> {
        limits::check_p(p)?;
        self.minima.get(&(rule, p), || {
            let shift = self.shift(rule, p, monitor.between(0.0, 0.1))?;
            Ok(Rc::new(self.minima_under(&shift, p, monitor.between(0.1, 1.0))))
        })
    }

    /// The lowest of `h_max`, which no p and no shift changes.
    fn levels(&self, monitor: Monitor) -> &LowestLevels {
        self.levels.get_or_init(|| {
            let objectives = self.objectives(monitor);
            let known = self
                .penalty()
                .zip(self.problem.model())
                .and_then(|(penalty, model)| penalty.lowest_levels(model, monitor));
            known.unwrap_or_else(|| {
                LevelsVisitor::find(&BranchAndBound::of(objectives), objectives, Measure::Largest, monitor)
            })
        })
    }

    pub(super) fn minima_under(&self, shift: &Shift, p: u32, monitor: Monitor) -> Minima {
        let (objectives, penalty) = (self.objectives(monitor), self.penalty().map_or(0.0, |penalty| penalty.value));
        let posed = Posed { problem: &self.problem, penalty, objectives };
        let find = |monitor: Monitor| match objectives.variables() {
            ..=limits::EXACT_VARIABLES => {
                Minima::beside(self.levels(monitor.between(0.0, 0.5)), objectives, shift, p, monitor.between(0.5, 1.0))
            }
            _ => Minima::best_found(
                objectives,
                shift,
                p,
                self.starts.states(monitor.between(0.0, 0.3)),
                monitor.between(0.3, 1.0),
            ),
        };
        if !posed.is_coarse() {
            return find(monitor);
        }
        let mut minima = find(monitor.between(0.0, 0.5));
        minima.sharpen(posed, shift, p, monitor.between(0.5, 1.0));
        minima
    }

    /// The states of lowest `h_max` in rising order; past the exact search, the best that `minima` came upon.
    pub(super) fn lowest<'a>(&'a self, minima: &'a Minima, monitor: Monitor) -> &'a [Bits] {
        if !minima.exact {
            return &minima.found;
        }
        self.lowest.get_or_init(|| lowest_states(self.objectives(monitor), StateOrder::ByLargest, monitor))
    }

    /// Past the exact search: what it found, and flips of the two minima, lowest first. In a problem with many ties
    /// the best states alone all have the same values.
    pub(super) fn visited(&self, minima: &Minima) -> Vec<Bits> {
        let (objectives, n) = (self.objectives(Monitor::NONE), self.problem.variables());
        let flips = |centre: &Bits| -> Vec<Bits> {
            (0..n).step_by(n.div_ceil(SHOWN_FLIPS)).map(|k| objectives.canonical(&centre.with_flip(k))).collect()
        };
        let mut states: Vec<(f64, Bits)> = Vec::new();
        for bits in minima.found.iter().cloned().chain(flips(&minima.optimum.1)).chain(flips(&minima.moqa.1)) {
            if states.iter().all(|(_, known)| *known != bits) {
                states.push((largest(&objectives.values(&bits)), bits));
            }
        }
        states.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        states.into_iter().map(|(_, bits)| bits).collect()
    }

    /// For each inequality, by how much it may lift an objective before it is broken.
    pub(super) fn allowances(&self) -> Vec<f64> {
        let constraints = self.problem.constraints().iter().zip(self.penalties());
        constraints
            .flat_map(|(c, penalty)| c.relation.excess_signs().iter().map(move |_| penalty * c.allowance()))
            .collect()
    }

    /// Whether MOQA's values tie where the problem's do not.
    pub(super) fn is_blurred(&self, shift: f64) -> bool {
        let objectives = self.objectives(Monitor::NONE);
        objectives.is_blurred(shift) || (objectives.root_tolerance(shift) >= 1.0 && self.problem.has_whole_values())
    }

    /// What holds for every result under this rule, at this p.
    pub fn warnings(&self, rule: ShiftRule, p: u32) -> Result<Vec<String>> {
        let shift = self.shift(rule, p, Monitor::NONE)?;
        let objectives = self.objectives(Monitor::NONE);
        let replaced = (rule.on(objectives, p) != rule).then(|| match rule {
            ShiftRule::Centred => format!("the centred shift is for even p, so p = {p} takes the shift tight"),
            _ => {
                format!("the spectral shift is for quadratics, so degree {} takes the shift tight", objectives.degree())
            }
        });
        let estimated =
            self.penalty().filter(|penalty| penalty.origin == PenaltyOrigin::Estimated { guaranteed: false });
        let penalty = estimated.map(|penalty| {
            format!("the penalty {} is an estimate that does not guarantee a feasible minimum; check the answer, or give a penalty", rounded(penalty.value, 4))
        });
        let blur = self.is_blurred(shift.value).then(|| {
            let tolerance = rounded(objectives.root_tolerance(shift.value), 2);
            let remedy = "prepare the model, or make the largest bounds, weights, penalty or shift smaller";
            format!("some numbers are so much larger than others that MOQA takes values within {tolerance} as equal, and its minimum may be wrong; {remedy}")
        });
        Ok(replaced.into_iter().chain(shift.warning(p)).chain(penalty).chain(blur).collect())
    }
}
