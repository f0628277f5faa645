//! The minima of `h_max` and `h_(p)`, and what the two say about each other.

use super::shift::Shift;
use super::{
    BranchAndBound, Budget, GroundGap, LevelsVisitor, LowestLevels, Measure, Optima, PowerSweep, Ranking, tabu,
};
use crate::base::math::largest;
use crate::base::{Monitor, limits};
use crate::formulate::Objectives;
use crate::formulate::prepare::without_big_m;
use crate::problem::{Bits, Problem};

/// A wrong state that ties at more powers in a row than this does so by rounding, and would go on.
const MOST_TIED_POWERS: usize = 4;

/// Values are those of `h_max` without the shift, as it is minimised.
#[derive(Clone, Debug)]
pub struct Minima {
    pub exact: bool,
    pub optimum: (f64, Bits),
    pub moqa: (f64, Bits),
    pub agrees: bool,
    pub all_agree: Option<bool>,
    pub relative_error: Option<f64>,
    pub gap_ratio: Option<f64>,
    pub p_guaranteed: Option<u64>,
    /// The best states that a local search found, lowest first. Empty after an exact search.
    pub found: Vec<Bits>,
}

/// A problem with the objectives that stand for it.
#[derive(Clone, Copy)]
pub struct Posed<'a> {
    pub problem: &'a Problem,
    /// Of the constraints that have none of their own.
    pub penalty: f64,
    pub objectives: &'a Objectives,
}

impl Posed<'_> {
    pub fn is_coarse(self) -> bool {
        self.objectives.is_coarse(self.problem.finest_step(self.penalty))
    }
}

impl Minima {
    #[cfg(test)]
    pub fn exact(objectives: &Objectives, shift: &Shift, p: u32, monitor: Monitor) -> Self {
        let lowest = LevelsVisitor::find(
            &BranchAndBound::of(objectives),
            objectives,
            Measure::Largest,
            monitor.between(0.0, 0.5),
        );
        Self::beside(&lowest, objectives, shift, p, monitor.between(0.5, 1.0))
    }

    /// The same, given the lowest levels of `h_max`.
    pub fn beside(lowest: &LowestLevels, objectives: &Objectives, shift: &Shift, p: u32, monitor: Monitor) -> Self {
        let roots = LevelsVisitor::find(&BranchAndBound::of(objectives), objectives, shift.root(p), monitor);
        let bits = |index| Bits::from_index(index, objectives.variables());
        let mut minima = Self::compare(objectives, shift, bits(lowest.index()), bits(roots.index()));
        minima.exact = true;
        minima.all_agree = Some(minima.agrees && roots.worst() <= lowest.lowest + objectives.tolerance());
        minima.gap_ratio = lowest.gap_ratio(shift.value);
        minima.p_guaranteed = guarantee(objectives, shift, minima.gap_ratio);
        minima
    }

    /// `known` are good states from another search.
    pub fn best_found(objectives: &Objectives, shift: &Shift, p: u32, known: &[Bits], monitor: Monitor) -> Self {
        let root = shift.root(p);
        let search = |measure: Measure, more: Option<&Bits>, monitor| {
            let starts = more.into_iter().chain(known).map(|bits| (measure.of(&objectives.values(bits)), bits));
            tabu::search(objectives, measure, starts.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, bits)| bits), monitor)
        };
        let by_largest = search(Measure::Largest, None, monitor.between(0.0, 0.4));
        let by_root = search(root, Some(&by_largest[0].1), monitor.between(0.4, 1.0));
        let moqa = by_root[0].1.clone();
        // The search on h_(p) may come upon a better h_max than the search that looked for one.
        let mut all = by_largest;
        for bits in by_root.into_iter().map(|(_, bits)| bits).chain(known.iter().cloned()) {
            if all.iter().all(|other| other.1 != bits) {
                all.push((largest(&objectives.values(&bits)), bits));
            }
        }
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut minima = Self::compare(objectives, shift, all[0].1.clone(), moqa);
        minima.p_guaranteed = guarantee(objectives, shift, None).filter(|_| objectives.count() == 1);
        minima.found = all.into_iter().map(|state| state.1).collect();
        minima
    }

    /// Judges again in the problem's own numbers, where those of the objectives are too coarse to tell states apart.
    pub fn sharpen(&mut self, posed: Posed, shift: &Shift, p: u32, monitor: Monitor) {
        let Posed { problem, penalty, objectives } = posed;
        let score = |bits: &Bits| problem.penalised(bits, penalty);
        let optima =
            self.exact.then(|| Optima::find(problem, Ranking::Penalised(penalty), &Budget::endless(), monitor));
        let optima = optima.flatten().unwrap_or_else(|| {
            self.search_without_big_m(posed, monitor);
            Optima { best: Some(score(&self.found[0])), states: vec![self.found[0].clone()], next: None }
        });
        let (best, ours) = (score(&optima.states[0]), score(&self.moqa.1));
        let ground = Some(best.value + shift.value).filter(|&ground| ground > best.allowance);
        (self.optimum, self.moqa.0, self.agrees) =
            ((best.value, optima.states[0].clone()), ours.value, !best.beats(ours));
        self.relative_error =
            if self.agrees { Some(0.0) } else { ground.map(|ground| (ours.value - best.value) / ground) };
        if self.exact {
            self.gap_ratio = optima.next.zip(ground).map(|(next, ground)| (next.value - best.value) / ground);
            self.p_guaranteed = guarantee(objectives, shift, self.gap_ratio);
            let is_right = |_, index| !best.beats(score(&Bits::from_index(index, problem.variables())));
            let root = shift.root(p);
            let stands_clear = || {
                let standing = GroundGap::find(objectives, root, &is_right, 0.0, &Budget::endless(), Monitor::NONE);
                standing.is_some_and(|standing| standing.lead() > root.tolerance(objectives))
            };
            self.all_agree = Some(self.agrees && stands_clear());
        }
    }

    fn search_without_big_m(&mut self, Posed { problem, penalty, .. }: Posed, monitor: Monitor) {
        if let Some(model) = problem.model().filter(|model| !model.constraints().is_empty()) {
            let sharp = Objectives::of(&without_big_m(model).into(), penalty);
            let more = tabu::search(&sharp, Measure::Largest, None, monitor).into_iter().map(|(_, bits)| bits);
            let new: Vec<Bits> = more.filter(|bits| !self.found.contains(bits)).collect();
            self.found.extend(new);
        }
        let mut scored: Vec<_> =
            self.found.drain(..).map(|bits| (problem.penalised(&bits, penalty).value, bits)).collect();
        scored.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.found = scored.into_iter().map(|(_, bits)| bits).collect();
    }

    fn compare(objectives: &Objectives, shift: &Shift, optimum: Bits, moqa: Bits) -> Self {
        let valued = |bits: Bits| (largest(&objectives.values(&bits)), bits);
        let (optimum, moqa) = (valued(optimum), valued(moqa));
        let (excess, ground) = (moqa.0 - optimum.0, optimum.0 + shift.value);
        let agrees = excess <= objectives.tolerance();
        let relative_error =
            if agrees { Some(0.0) } else { (ground > objectives.tolerance()).then(|| excess / ground) };
        let (all_agree, gap_ratio, p_guaranteed) = (None, None, None);
        Self {
            exact: false,
            optimum,
            moqa,
            agrees,
            all_agree,
            relative_error,
            gap_ratio,
            p_guaranteed,
            found: Vec::new(),
        }
    }

    /// The p from which the minima agree all the way up, if that is at most the limit on p. Under a shift that suits only
    /// even p, the odd ones do not count.
    pub fn agree_from(&self, objectives: &Objectives, shift: &Shift, monitor: Monitor) -> Option<u32> {
        let (last, step) = (self.p_guaranteed?.min(limits::P.into()) as u32, shift.valid_step()?);
        if !self.exact {
            return Some(step);
        }
        let mut sweep = PowerSweep::new(
            objectives,
            shift.value,
            last,
            &objectives.values(&self.optimum.1),
            self.optimum.1.index()?,
        );
        let search = BranchAndBound::of(objectives);
        search.run(&mut sweep, monitor);
        let limit = self.optimum.0 + objectives.tolerance();
        let value = |index| largest(&objectives.values(&Bits::from_index(index, objectives.variables())));
        let wrong = (1..).zip(sweep.winners()).filter(|&(p, index)| p % step == 0 && value(index) > limit);
        let first = wrong.last().map_or(step, |(p, _)| p + step);
        // The sweep sees only the first of tied states.
        let has_no_wrong_tie =
            |&p: &u32| LevelsVisitor::find(&search, objectives, shift.root(p), Monitor::NONE).worst() <= limit;
        (first..=last).step_by(step as usize).take(MOST_TIED_POWERS).find(has_no_wrong_tie)
    }
}

fn guarantee(objectives: &Objectives, shift: &Shift, gap_ratio: Option<f64>) -> Option<u64> {
    let first = guaranteed_p(objectives.count(), gap_ratio);
    shift.valid_step().map(|step| first.checked_next_multiple_of(step.into()).unwrap_or(first - 1))
}

/// Theorem 1: the smallest whole p above `log M / log(1 + r)`. Without a gap ratio the ground value
/// is zero or the landscape is flat, and every p will do.
pub fn guaranteed_p(objectives: usize, gap_ratio: Option<f64>) -> u64 {
    // The margin keeps a threshold that is a whole number from being rounded to just below it.
    let threshold = |ratio| libm::log(objectives as f64) / libm::log1p(ratio) * (1.0 + 1e-12);
    gap_ratio.map_or(1, |ratio| (threshold(ratio) as u64).saturating_add(1))
}
