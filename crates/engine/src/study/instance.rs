//! One instance of a study: the true minimum, and MOQA's at every p.

use super::{Study, StudyName};
use crate::base::math::{dot, largest};
use crate::base::{Monitor, Result};
use crate::formulations::moqa::shift::{ShiftRule, guaranteed_p, tight};
use crate::formulations::moqa::validity::resolve;
use crate::formulations::moqa::{MinMaxForm, Penalty, PreparedProblem, needs_non_negative};
use crate::ising::{Ising, Objectives, Shift};
use crate::problem::{Bits, Body, Graph, Model, Pair, Problem};
use crate::search::{BranchAndBound, LevelsVisitor, LowerBounds, MeanFilter, Measure, PowerSweep, Visitor};
use std::cell::LazyCell;
use std::sync::Arc;

/// From this many variables on, a [`MeanFilter`] pays for its tables.
const FILTERED_VARIABLES: usize = 14;

#[derive(Debug, PartialEq)]
pub struct InstanceResult {
    /// The gap ratio is costly, so only the study of the gap computes it.
    pub gap_ratio: Option<f64>,
    pub breaches: bool,
    pub infeasible: bool,
    /// The outcome at each p of the study.
    pub answers: Vec<PowerOutcome>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PowerOutcome {
    pub wrong: bool,
    pub relative_error: f64,
    pub violates: bool,
}

/// The objectives of an instance as the study sees them.
pub struct StudyInstance {
    pub objectives: Objectives,
    pub shift: Shift,
    /// For the odd p, where the shift is the centred one.
    odd_shift: Option<Shift>,
    /// Each shifted objective counts by its absolute value.
    folded: bool,
}

impl StudyInstance {
    pub fn new(study: &Study, problem: &Arc<Problem>) -> Result<Self> {
        if let (Body::Partition(graph), true) = (&problem.body, study.is_folded()) {
            return Self::published_partition(graph, study.shift);
        }
        let form = MinMaxForm::with_penalty_budget(PreparedProblem::new(problem, None)?, f64::INFINITY, Monitor::NONE)?;
        let odd_p = study.powers().find(|&p| study.shift.at(p) != study.shift);
        let odd_shift = odd_p.map(|p| form.shift(study.shift, p, Monitor::NONE)).transpose()?;
        Ok(Self {
            shift: form.shift(study.shift, 1, Monitor::NONE)?,
            objectives: form.objectives,
            odd_shift,
            folded: false,
        })
    }

    pub fn shift_at(&self, p: u32) -> &Shift {
        self.odd_shift.as_ref().filter(|_| needs_non_negative(p)).unwrap_or(&self.shift)
    }

    /// Figure 7's instances: from the upper triangle of W, with a shift that leaves the couplings out.
    fn published_partition(graph: &Graph, rule: ShiftRule) -> Result<Self> {
        let n = graph.vertices.len();
        let mut linear: Vec<f64> = graph.vertices.iter().map(|vertex| vertex.weight / 2.0).collect();
        let constant = linear.iter().sum::<f64>() + graph.edges.iter().map(|edge| edge.weight / 4.0).sum::<f64>();
        graph.edges.iter().for_each(|edge| linear[edge.ends().0] += edge.weight / 2.0);
        let spectral = (n + 1) as f64 * dot(&linear, &linear).sqrt() / 2.0 - constant;
        let couplings = graph.edges.iter().map(|&edge| Pair { weight: edge.weight / 4.0, ..edge }).collect();
        let side = Ising { constant, linear, couplings, diagonal: vec![0.0; n], higher: Vec::new() };
        let objectives = Objectives::new(vec![side.mirror(), side]);
        let value = match rule {
            ShiftRule::Spectral => spectral,
            _ => resolve(&objectives, rule, &|| tight(&objectives, Monitor::NONE), Monitor::NONE)?.value,
        };
        // Absolute values suit every p.
        Ok(Self { objectives, shift: Shift::non_negative(value), odd_shift: None, folded: true })
    }

    pub fn values(&self, index: u32) -> Vec<f64> {
        let mut values = self.objectives.values(&Bits::from_index(index, self.objectives.variables()));
        if self.folded {
            fold(&mut values, self.shift.value);
        }
        values
    }

    /// Whether the mean of the objectives rules out most states, and there are enough of them to pay for its tables.
    fn suits_a_mean_filter(&self, problem: &Problem) -> bool {
        let objectives = &self.objectives;
        !self.folded
            && problem.constraints().is_empty()
            && objectives.degree() == 2
            && objectives.loads().is_none()
            && objectives.variables() >= FILTERED_VARIABLES
    }

    fn search<G: Visitor>(&self, search: &BranchAndBound, mut visitor: G) -> G {
        if self.folded {
            search.traverse(
                &mut Folded { visitor: &mut visitor, shift: self.shift.value, values: Vec::new() },
                Monitor::NONE,
            );
        } else {
            search.traverse(&mut visitor, Monitor::NONE);
        }
        visitor
    }
}

fn fold(values: &mut [f64], shift: f64) {
    values.iter_mut().filter(|value| **value < -shift).for_each(|value| *value = -*value - 2.0 * shift);
}

/// Folding only raises values, so every lower bound of a branch still holds.
struct Folded<'a, G> {
    visitor: &'a mut G,
    shift: f64,
    values: Vec<f64>,
}

impl<G: Visitor> Visitor for Folded<'_, G> {
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        self.visitor.explores(lower_bounds)
    }

    fn visit(&mut self, values: &[f64], _mean: f64, index: u32) {
        values.clone_into(&mut self.values);
        fold(&mut self.values, self.shift);
        self.visitor.visit(&self.values, self.values.iter().sum::<f64>() / values.len() as f64, index);
    }
}

pub fn judge(study: &Study, problem: &Arc<Problem>) -> Result<InstanceResult> {
    let instance = StudyInstance::new(study, problem)?;
    let objectives = &instance.objectives;
    let (search, needs_gap) = (LazyCell::new(|| BranchAndBound::of(objectives)), study.name == StudyName::Gap);
    let levels = || {
        let levels = LevelsVisitor::new(objectives, Measure::Largest);
        if needs_gap { levels } else { levels.lowest_only() }
    };
    let margin = 2.0 * objectives.root_tolerance(instance.shift.value.abs().max(instance.shift_at(3).value.abs()));
    let mut mean_filter = instance.suits_a_mean_filter(problem).then(|| MeanFilter::find(objectives, levels(), margin));
    let lowest = mean_filter
        .as_ref()
        .map_or_else(|| instance.search(&search, levels()).levels, |filter| filter.levels.levels.clone());
    let best = instance.values(lowest.index());
    let mut sweep = |shift: &Shift| -> Vec<u32> {
        if shift.valid_step().is_none() {
            return Vec::new();
        }
        let mut sweep = PowerSweep::new(objectives, shift.value, study.last_p(), &best, lowest.index());
        match &mut mean_filter {
            Some(filter) => filter.offer_to(&mut sweep),
            None => sweep = instance.search(&search, sweep),
        }
        sweep.minimisers().collect()
    };
    let (swept, odd_swept) = (sweep(&instance.shift), instance.odd_shift.as_ref().map(sweep));
    let is_valid = |p: u32| instance.shift_at(p).valid_step().is_some_and(|step| p.is_multiple_of(step));
    let minimiser = |p: u32| match odd_swept.as_ref().filter(|_| needs_non_negative(p)).unwrap_or(&swept) {
        minimisers if is_valid(p) => minimisers[p as usize - 1],
        _ => instance
            .search(&search, LevelsVisitor::new(objectives, Measure::root(instance.shift_at(p), p)).lowest_only())
            .levels
            .index(),
    };
    let minimisers: Vec<(u32, f64)> = study.powers().map(|p| (minimiser(p), instance.shift_at(p).value)).collect();
    let tolerance = objectives.tolerance();
    let model = problem.model().filter(|model| !model.constraints().is_empty());
    let answer = |(index, shift): (u32, f64)| {
        let (excess, ground) = (largest(&instance.values(index)) - largest(&best), largest(&best) + shift);
        let (wrong, broken) = (excess > tolerance, model.map_or(0, |model| broken_count(model, index)));
        let needed = model.filter(|_| study.as_published).map_or(1, |model| model.constraints().len());
        PowerOutcome {
            wrong,
            relative_error: if wrong && ground > tolerance { excess / ground } else { 0.0 },
            violates: broken >= needed,
        }
    };
    let answers: Vec<PowerOutcome> =
        minimisers.chunk_by(|a, b| a == b).flat_map(|run| std::iter::repeat_n(answer(run[0]), run.len())).collect();
    // A wrong answer's relative error is at least the gap ratio, so Theorem 1 holds unless that passes the threshold.
    let is_breach = |(p, answer): (u32, &PowerOutcome)| {
        answer.wrong && is_valid(p) && u64::from(p) >= guaranteed_p(objectives.count(), Some(answer.relative_error))
    };
    Ok(InstanceResult {
        gap_ratio: lowest.gap_ratio(instance.shift_at(study.last_p()).value).filter(|_| needs_gap),
        breaches: study.powers().zip(&answers).any(is_breach),
        infeasible: model.is_some_and(|model| broken_count(model, lowest.index()) > 0 && !Penalty::is_feasible(model)),
        answers,
    })
}

fn broken_count(model: &Model, index: u32) -> usize {
    model.violated(&Bits::from_index(index, model.variables)).len()
}
