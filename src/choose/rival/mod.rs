//! Tunes a usual formulation as the automatic choice tunes MOQA: the states met so far judge a ladder of penalties, the
//! most promising is searched, and of the right ones that with the widest gap beside its spread is taken.

mod ladders;

use super::Known;
use super::pool::SAMPLES;
use crate::base::math::ROUNDOFF;
use crate::base::{Monitor, Result, limits};
use crate::formulate::baseline::{FormulationKind, LinearModel, RowPenalty};
use crate::formulate::{Ising, Objectives};
use crate::problem::random::Random;
use crate::problem::{Bits, Problem, Score, TIE};
use crate::search::wells::CoreWalk;
use crate::search::{Budget, Measure, tabu};
use ladders::Rung;

const SEARCHES: usize = 40;
/// Of the states that are known beforehand, or that one tabu search returns.
const KEPT: usize = 8;

pub struct Rival {
    pub qubo: Ising,
    /// No energy is further than this from that of the formula.
    pub rounding: f64,
    /// The weight of each row's square.
    pub penalties: Vec<f64>,
    pub extra_names: Vec<String>,
    /// One line on what was chosen and why.
    pub choice: String,
    /// Whether no state that was met is as low as the best one known.
    pub seems_right: bool,
    /// Where an exact search has shown it.
    pub lead: Option<Lead>,
}

/// By how much the lowest optimum is below every other state: 0 at a tie, and negative if it is above one.
#[derive(Clone, Debug)]
pub struct Lead {
    pub gap: f64,
    /// The lowest of those others, on the user's qubits.
    pub wrong: Option<Bits>,
}

/// A state of the core.
struct State {
    bits: Bits,
    score: Option<Score>,
    objective: f64,
    sums: Vec<f64>,
}

/// The better compare higher: a right one by the width of its gap, and a wrong one by the value of its ground state.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Merit {
    Infeasible,
    Wrong(f64),
    Right(f64),
}

struct Tuner<'a> {
    problem: &'a Problem,
    kind: FormulationKind,
    model: LinearModel,
    best: Option<Score>,
    states: Vec<State>,
    /// For each of the first, random states: where in its range each slack is.
    slacks: Vec<Vec<f64>>,
}

pub fn tune(
    problem: &Problem,
    model: LinearModel,
    kind: FormulationKind,
    known: Known,
    budget: &Budget,
    monitor: Monitor,
) -> Result<Rival> {
    let mut tuner = Tuner::new(problem, kind, model, known);
    let (norms, best) = (ladders::norms(&tuner.model), tuner.optimum());
    let rungs = if kind == FormulationKind::Slack {
        ladders::slack(&tuner.model)
    } else {
        ladders::unbalanced(&tuner.model, best.as_ref())
    };
    let wells: Vec<Vec<RowPenalty>> = rungs.iter().map(|rung| rung.wells(&tuner.model, &norms)).collect();
    // A limit is met here, before any search.
    tuner.model.qubo(&wells[0])?;
    let is_exact = matches!(known, Known::Proven(_)) && tuner.model.objective.variables() <= limits::EXACT_VARIABLES;
    let walk = is_exact.then(|| CoreWalk::new(&tuner.model));
    let (mut searched, mut chosen) = (Vec::<(usize, bool)>::new(), 0);
    for round in 0..=SEARCHES {
        let eligible = (0..rungs.len()).filter(|k| round < SEARCHES || searched.iter().any(|(own, _)| own == k));
        let merits = eligible.map(|k| (tuner.merit(&wells[k]), k));
        chosen = merits.reduce(|a, b| if b.0 > a.0 { b } else { a }).map_or(0, |(_, k)| k);
        if searched.iter().any(|&(k, _)| k == chosen) {
            break;
        }
        let monitor = monitor.between(round as f64 / (round + 4) as f64, (round + 1) as f64 / (round + 5) as f64);
        let is_proven = walk.as_ref().is_some_and(|walk| tuner.prove(walk, &wells[chosen], budget, monitor));
        match (is_proven, kind) {
            (true, _) => {}
            // Without a proof, the penalty that is always enough.
            (false, FormulationKind::Slack) => {
                chosen = 0;
                break;
            }
            (false, _) => tuner.probe(&wells[chosen], monitor)?,
        }
        searched.push((chosen, is_proven));
    }
    tuner.finish(rungs[chosen], &wells[chosen], searched.contains(&(chosen, true)))
}

impl<'a> Tuner<'a> {
    fn new(problem: &'a Problem, kind: FormulationKind, model: LinearModel, known: Known) -> Self {
        let (mut random, n) = (Random::new(0, 0), model.objective.variables());
        let slacks = (0..SAMPLES).map(|_| model.rows.iter().map(|_| random.uniform()).collect()).collect();
        let (best, given) = match known {
            Known::Proven(optimum) => (optimum.best, &optimum.states[..]),
            Known::Found(states) => (None, states),
        };
        let given: Vec<Bits> = given.iter().take(KEPT).map(|bits| model.core(problem, bits)).collect();
        let mut tuner = Self { problem, kind, model, best, states: Vec::new(), slacks };
        (0..SAMPLES).for_each(|_| tuner.add(Bits((0..n).map(|_| random.below(2) == 1).collect())));
        given.into_iter().for_each(|bits| tuner.add(bits));
        tuner
    }

    fn users(&self, core: &Bits) -> Bits {
        Bits(core.0[..self.problem.variables()].to_vec())
    }

    /// Slacks promise every optimum, and a T that is too low would favour some of them.
    fn score(&self, core: &Bits) -> Option<Score> {
        let top = self.model.top.as_ref().filter(|_| self.kind == FormulationKind::Slack);
        self.problem
            .score(&self.users(core))
            .filter(|score| top.is_none_or(|top| top.value(core) as f64 >= score.value))
    }

    fn add(&mut self, bits: Bits) {
        let score = self.score(&bits);
        if score.is_some_and(|score| self.best.is_none_or(|best| score.beats(best))) {
            self.best = score;
        }
        let sums = self.model.rows.iter().map(|row| row.sum.value(&bits)).collect();
        self.states.push(State { objective: self.model.objective.value(&bits), sums, score, bits });
    }

    fn is_optimum(&self, score: Option<Score>) -> bool {
        self.best.zip(score).is_some_and(|(best, score)| !best.beats(score))
    }

    fn optimum(&self) -> Option<Bits> {
        self.states
            .iter()
            .rev()
            .find(|state| self.is_optimum(state.score))
            .map(|state| self.model.core(self.problem, &self.users(&state.bits)))
    }

    fn tolerance(&self, wells: &[RowPenalty]) -> f64 {
        TIE * (self.model.objective.size()
            + self.model.rows.iter().zip(wells).map(|(row, well)| well.weight * row.sum.size()).sum::<f64>())
    }

    /// The gap among the states met, and the lowest that is no optimum.
    fn outlook(&self, wells: &[RowPenalty]) -> (f64, Option<&State>) {
        let (mut right, mut wrong, mut lowest) = (f64::INFINITY, f64::INFINITY, None);
        for state in &self.states {
            let energy =
                state.objective + state.sums.iter().zip(wells).map(|(&sum, well)| well.cost(sum, sum)).sum::<f64>();
            if self.is_optimum(state.score) {
                right = right.min(energy);
            } else if energy < wrong {
                (wrong, lowest) = (energy, Some(state));
            }
        }
        (if (wrong - right).abs() <= self.tolerance(wells) { 0.0 } else { wrong - right }, lowest)
    }

    fn merit(&self, wells: &[RowPenalty]) -> Merit {
        let (gap, lowest) = self.outlook(wells);
        if gap <= 0.0 {
            return lowest.and_then(|state| state.score).map_or(Merit::Infeasible, |score| Merit::Wrong(-score.value));
        }
        let energy = |(state, shares): (&State, &Vec<f64>)| {
            let costs =
                state.sums.iter().zip(shares).zip(wells).map(|((&sum, &share), well)| well.cost_with_slack(sum, share));
            state.objective + costs.sum::<f64>()
        };
        Merit::Right(
            gap / super::form::spread(&self.states.iter().zip(&self.slacks).map(energy).collect::<Vec<_>>())
                .max(f64::MIN_POSITIVE),
        )
    }

    /// Adds the lowest wrong state of all, and the lowest optimum if that is below it. Says whether it could.
    fn prove(&mut self, walk: &CoreWalk, wells: &[RowPenalty], budget: &Budget, monitor: Monitor) -> bool {
        let n = self.model.objective.variables();
        let is_right = |index| self.is_optimum(self.score(&Bits::from_index(index, n)));
        let Some(standing) = walk.standing(wells, &is_right, self.tolerance(wells), budget, monitor) else {
            return false;
        };
        standing.right.into_iter().chain(standing.wrong).for_each(|(_, index)| self.add(Bits::from_index(index, n)));
        true
    }

    /// Adds the low states that a tabu search finds.
    fn probe(&mut self, wells: &[RowPenalty], monitor: Monitor) -> Result<()> {
        let objectives = Objectives::new(vec![self.model.qubo(wells)?.0]);
        let found = tabu::search(&objectives, Measure::Largest, self.optimum().as_ref(), monitor);
        found.into_iter().take(KEPT).for_each(|(_, bits)| self.add(bits));
        Ok(())
    }

    fn finish(&self, rung: Rung, wells: &[RowPenalty], is_proven: bool) -> Result<Rival> {
        let ((qubo, size), (gap, lowest)) = (self.model.qubo(wells)?, self.outlook(wells));
        let why = match (rung, is_proven, gap > 0.0) {
            (Rung::Slack { .. }, false, _) => "enough to outweigh the whole range of the objective",
            (_, true, true) => {
                "of those tried whose ground states are all optima, the one with the widest gap; an exact search judged that"
            }
            (_, false, true) => "a tabu search finds nothing below its best answer; that is no proof",
            (_, _, false) => "none that was tried is right, and this one has the best ground state",
        };
        Ok(Rival {
            qubo,
            rounding: 8.0 * ROUNDOFF * size,
            penalties: wells.iter().map(|well| well.weight).collect(),
            extra_names: self.model.extra_names(wells),
            choice: if wells.is_empty() {
                "the objective alone: no row needs a penalty".into()
            } else {
                format!("{}: {why}", rung.in_words())
            },
            seems_right: gap > 0.0 && self.best.is_some(),
            lead: is_proven.then(|| Lead { gap, wrong: lowest.map(|state| self.users(&state.bits)) }),
        })
    }
}
