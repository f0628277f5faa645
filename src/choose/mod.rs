//! The automatic choice: the cheapest Hamiltonian whose ground states are all optima.
//!
//! It goes through p, penalties and shifts on fixed ladders. The states met so far judge every candidate; only the most
//! promising is searched, and what that search finds judges the others in turn.

mod chosen;
mod form;
mod pool;
pub mod rival;
mod strengths;
#[cfg(test)]
mod tests;
mod wish;

pub use chosen::{Chosen, Finding};
pub use pool::Known;
pub use wish::{AutoOr, MoqaParameters, Prepare, Wish};

use crate::base::{Monitor, Result, error};
use crate::expand::{self, Method, Plan, SumOfPowers, counts};
use crate::formulate::shift::ShiftRule;
use crate::problem::Problem;
use crate::search::{Budget, Measure};
use form::{Form, Outlook};
use pool::Pool;

/// Past this, doubles have long lost the ground state.
const HIGHEST_P: u32 = 40;
/// From here on a chosen shift leaves the odd p out: they need a larger shift than the next even one, and save little.
const LAST_ODD_P: u32 = 7;
/// Rounding is far below this share of the highest energy, so a wider gap needs no expansion to be trusted.
const PLAINLY_WIDE: f64 = 1e-10;
/// Below this share, no expansion could hold the gap.
const PLAINLY_LOST: f64 = 1e-22;
/// How many of one cost are shown to be right before the widest of them is taken.
const COMPARED: usize = 3;
/// How many are searched for the best ground state, where none is right.
const FALLBACKS: usize = 6;
/// How many expansions may turn out to lose their gap before the higher p are given up.
const MOST_LOST: usize = 3;

/// What limits an expansion.
#[derive(Clone, Copy)]
pub struct Room {
    pub method: Method,
    pub max_terms: u64,
}

pub fn choose(
    problem: &Problem,
    wish: Wish,
    room: Room,
    known: Known,
    budget: &Budget,
    monitor: Monitor,
) -> Result<Chosen> {
    let mut pool = Pool::new(problem, known, budget, monitor);
    let ladders = strengths::ladders(problem, wish, &mut pool)?;
    let mut search = Search { wish, room, pool, ladders, wrong: Vec::new(), lost: 0 };
    let levels = search.levels()?;
    if search.pool.best.is_none() {
        let finding = if search.pool.is_exact { Finding::Infeasible } else { Finding::NoFeasibleStateFound };
        return Ok(search.chosen(search.candidates(levels[0])?[0], finding));
    }
    for level in levels {
        if search.lost >= MOST_LOST || search.pool.is_weary() {
            break;
        }
        if let Some(right) = search.widest_right(level)? {
            let finding = if right.is_proven { Finding::Right } else { Finding::SeemsRight };
            return Ok(search.chosen(right, finding));
        }
    }
    search.best_wrong()
}

/// The Hamiltonians of one cost.
#[derive(Clone, Copy)]
struct Level {
    ladder: usize,
    p: u32,
}

#[derive(Clone, Copy)]
struct Candidate {
    level: Level,
    form: usize,
    shift: f64,
    is_searched: bool,
    is_proven: bool,
}

struct Search<'a> {
    wish: Wish,
    room: Room,
    pool: Pool<'a>,
    ladders: Vec<Vec<Form>>,
    /// Those of the levels passed, cheapest first.
    wrong: Vec<Candidate>,
    lost: usize,
}

impl Search<'_> {
    /// Cheapest first: by the qubits of a term, then by the terms.
    fn levels(&self) -> Result<Vec<Level>> {
        let suits_shift =
            |p: u32| self.wish.shift.given().map_or(p <= LAST_ODD_P || p.is_multiple_of(2), |rule| rule.at(p) == rule);
        let all = (1..=HIGHEST_P).filter(|&p| suits_shift(p));
        let powers: Vec<u32> = self.wish.p.given().map_or_else(|| all.collect(), |p| vec![p]);
        let (mut levels, mut error) = (Vec::new(), None);
        for (ladder, forms) in self.ladders.iter().enumerate() {
            let objectives = &forms[0].objectives;
            for &p in &powers {
                let (plan, terms) = (
                    Plan::new(objectives, p, self.room.method, self.room.max_terms),
                    counts::most_terms(objectives, p),
                );
                // A sparse expansion can pass the limit although its plan does not.
                if plan.is_err() || (p > powers[0] && terms > self.room.max_terms as f64) {
                    error = error.or(plan.err());
                    break;
                }
                levels.push((counts::heaviest(objectives, p), terms, Level { ladder, p }));
            }
        }
        levels.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.p.cmp(&b.2.p)));
        match error.filter(|_| levels.is_empty()) {
            Some(error) => Err(error),
            None => Ok(levels.into_iter().map(|(_, _, level)| level).collect()),
        }
    }

    fn form(&self, candidate: Candidate) -> &Form {
        &self.ladders[candidate.level.ladder][candidate.form]
    }

    fn powers(&self, candidate: Candidate) -> SumOfPowers<'_> {
        let Candidate { level, shift, .. } = candidate;
        let non_negative =
            !matches!(self.wish.shift, AutoOr::Given(ShiftRule::Number(_))) && level.p % 2 == 1 && level.p > 1;
        SumOfPowers { objectives: &self.form(candidate).objectives, shift, non_negative, p: level.p }
    }

    fn outlook(&self, candidate: Candidate) -> Outlook {
        self.form(candidate).outlook(candidate.shift, candidate.level.p, &self.pool)
    }

    fn follow_pool(&mut self) {
        self.ladders.iter_mut().flatten().for_each(|form| form.follow(&self.pool));
    }

    fn candidates(&self, level: Level) -> Result<Vec<Candidate>> {
        let mut candidates = Vec::new();
        for (index, form) in self.ladders[level.ladder].iter().enumerate() {
            let shifts = match self.wish.shift {
                AutoOr::Given(rule) => vec![form.shift(rule.at(level.p))?],
                AutoOr::Auto => form.ladder(level.p, &self.pool)?,
            };
            let candidate = |shift| Candidate { level, form: index, shift, is_searched: false, is_proven: false };
            candidates.extend(shifts.into_iter().map(candidate));
        }
        Ok(candidates)
    }

    /// Brings a candidate's lowest states into the pool. The exact search is spared where `is_refuted` already holds.
    fn examine(&mut self, mut candidate: Candidate, is_refuted: impl Fn(Outlook) -> bool) -> Candidate {
        let SumOfPowers { shift, p, non_negative, .. } = self.powers(candidate);
        let (root, Level { ladder, .. }) = (Measure::Root { shift, p, non_negative }, candidate.level);
        self.pool.probe(&self.ladders[ladder][candidate.form].objectives, root);
        self.follow_pool();
        if !is_refuted(self.outlook(candidate)) {
            candidate.is_proven = self.pool.prove(&self.ladders[ladder][candidate.form].objectives, root);
            self.follow_pool();
        }
        Candidate { is_searched: true, ..candidate }
    }

    /// The right candidate whose gap is widest beside the spread of its energies.
    fn widest_right(&mut self, level: Level) -> Result<Option<Candidate>> {
        self.follow_pool();
        let mut open = self.candidates(level)?;
        open.retain(|&candidate| self.powers(candidate).peak().is_some());
        self.wrong.extend(&open);
        loop {
            let compared = if self.pool.has_leisure() { COMPARED } else { 1 };
            let mut widths = Vec::new();
            open.retain(|&candidate| {
                let (outlook, form) = (self.outlook(candidate), self.form(candidate));
                let is_open =
                    outlook.gap > 0.0 && (self.ladders[level.ladder].len() == 1 || form.lifts_all(&self.pool));
                widths.extend(is_open.then(|| outlook.gap / outlook.spread.max(f64::MIN_POSITIVE)));
                is_open
            });
            let has_enough = self.pool.is_weary() || open.iter().filter(|open| open.is_searched).count() >= compared;
            let eligible = (0..open.len()).filter(|&k| open[k].is_searched || !has_enough);
            // Of equals the first, which has the weakest penalty.
            let Some(widest) = eligible.reduce(|a, b| if widths[b] > widths[a] * (1.0 + 1e-9) { b } else { a }) else {
                return Ok(None);
            };
            if open[widest].is_searched {
                let holds = self.holds_gap(open[widest], self.outlook(open[widest]).gap);
                self.lost += usize::from(!holds);
                return Ok(holds.then_some(open[widest]));
            }
            open[widest] = self.examine(open[widest], |outlook| outlook.gap <= 0.0);
        }
    }

    /// Whether the terms in doubles keep a gap.
    fn holds_gap(&self, candidate: Candidate, gap: f64) -> bool {
        let powers = self.powers(candidate);
        let rounding = || {
            let plan = Plan::new(powers.objectives, powers.p, self.room.method, self.room.max_terms)?;
            expand::expand(powers, &plan, Monitor::NONE).map(|expansion| expansion.rounding_bound)
        };
        powers.peak().is_some_and(|peak| {
            gap > PLAINLY_WIDE * peak || (gap > PLAINLY_LOST * peak && rounding().is_ok_and(|bound| 2.0 * bound < gap))
        })
    }

    /// The cheapest of those whose ground state has the best value.
    fn best_wrong(mut self) -> Result<Chosen> {
        let Some(&first) = self.wrong.first() else {
            return Err(error!(
                "the coefficients would leave the range of a double; use a lower p, or rescale the weights"
            ));
        };
        // The order of the lowest states means nothing once rounding can swap them.
        let merit = |search: &Self, candidate: Candidate| {
            let (outlook, peak) = (search.outlook(candidate), search.powers(candidate).peak()?);
            (outlook.gap == 0.0 || outlook.gap < -PLAINLY_WIDE * peak).then_some(outlook.rival?.value)
        };
        let mut best = first;
        for round in 0..=FALLBACKS {
            let eligible = (0..self.wrong.len()).filter(|&k| round < FALLBACKS || self.wrong[k].is_searched);
            let merits = eligible.filter_map(|k| Some((merit(&self, self.wrong[k])?, k)));
            let Some((_, k)) = merits.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            best = self.wrong[k];
            if best.is_searched {
                break;
            }
            self.wrong[k] = self.examine(best, |_| false);
        }
        Ok(self.chosen(best, Finding::NoneIsRight))
    }

    fn chosen(&self, candidate: Candidate, finding: Finding) -> Chosen {
        let (form, p) = (self.form(candidate), candidate.level.p);
        let shift = self.wish.shift.given().unwrap_or(ShiftRule::Number(candidate.shift));
        Chosen {
            wish: self.wish,
            parameters: MoqaParameters { p, shift, preparation: form.preparation },
            finding,
            locality: counts::heaviest(&form.objectives, p),
            changes: form.changes,
        }
    }
}
