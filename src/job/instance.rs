//! A problem, with what has been worked out about it so far.

use super::hamiltonian::TermOptions;
use crate::base::math::largest;
use crate::base::options::Options;
use crate::base::text::rounded;
use crate::base::{Progress, Result, limits};
use crate::expand::{self, Method, Plan, Task};
use crate::formats::export::{Header, TermList};
use crate::formulate::Objectives;
use crate::formulate::shift::ShiftRule;
use crate::problem::{Bits, Problem};
use crate::search::Minima;
use crate::search::floor::Shift;
use crate::search::landscape::{Rank, lowest_states};
use crate::search::penalty::{Origin, Penalty};
use crate::search::trust::{GroundState, Trust};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// Enough for a landscape of six powers, under each shift.
const REMEMBERED: usize = 32;
const SHOWN_FLIPS: usize = 40;

pub struct Instance {
    pub problem: Problem,
    posed: OnceCell<(Objectives, Option<Penalty>)>,
    shifts: Recent<ShiftRule, Shift>,
    minima: Recent<(ShiftRule, u32), Rc<Minima>>,
    lowest: OnceCell<Vec<Bits>>,
}

/// A whole term list, and how it was made.
pub struct Expanded {
    pub list: TermList,
    pub method: Method,
}

struct Recent<K, V>(RefCell<Vec<(K, V)>>);

impl<K: PartialEq, V: Clone> Recent<K, V> {
    fn get(&self, key: K, make: impl FnOnce() -> Result<V>) -> Result<V> {
        if let Some(entry) = self.0.borrow().iter().find(|entry| entry.0 == key) {
            return Ok(entry.1.clone());
        }
        let value = make()?;
        let mut entries = self.0.borrow_mut();
        entries.truncate(REMEMBERED);
        entries.insert(0, (key, value.clone()));
        Ok(value)
    }
}

impl Instance {
    pub fn new(problem: Problem) -> Self {
        Self {
            problem,
            posed: OnceCell::new(),
            shifts: Recent(RefCell::default()),
            minima: Recent(RefCell::default()),
            lowest: OnceCell::new(),
        }
    }

    fn posed(&self, progress: Progress) -> &(Objectives, Option<Penalty>) {
        self.posed.get_or_init(|| {
            let constrained = self.problem.model().filter(|model| model.constraints.is_some());
            let penalty = constrained.map(|model| Penalty::of(model, progress));
            (Objectives::of(&self.problem, penalty.map_or(0.0, |penalty| penalty.value)), penalty)
        })
    }

    pub fn objectives(&self, progress: Progress) -> &Objectives {
        &self.posed(progress).0
    }

    pub fn penalty(&self) -> Option<Penalty> {
        self.posed(Progress::SILENT).1
    }

    pub fn shift(&self, rule: ShiftRule, progress: Progress) -> Result<Shift> {
        Shift::check(rule, self.problem.variables())?;
        self.shifts
            .get(rule, || Shift::resolve(self.objectives(progress.between(0.0, 0.5)), rule, progress.between(0.5, 1.0)))
    }

    pub fn minima(&self, rule: ShiftRule, p: u32, progress: Progress) -> Result<Rc<Minima>> {
        limits::check_p(p)?;
        self.minima.get((rule, p), || {
            let shift = self.shift(rule, progress.between(0.0, 0.1))?;
            Ok(Rc::new(Minima::find(self.objectives(progress), &shift, p, progress.between(0.1, 1.0))))
        })
    }

    /// The states of lowest `h_max` in rising order; past the exact search, the best that `minima` came upon.
    pub(super) fn lowest<'a>(&'a self, minima: &'a Minima, progress: Progress) -> &'a [Bits] {
        if !minima.exact {
            return &minima.found;
        }
        self.lowest.get_or_init(|| lowest_states(self.objectives(progress), Rank::ByLargest, progress))
    }

    /// Past the exact search: what it found, and flips of the two minima, lowest first. In a problem with many ties
    /// the best states alone all have the same values.
    pub(super) fn visited(&self, minima: &Minima) -> Vec<Bits> {
        let (objectives, n) = (self.objectives(Progress::SILENT), self.problem.variables());
        let flips = |centre: &Bits| -> Vec<Bits> {
            (0..n)
                .step_by(n.div_ceil(SHOWN_FLIPS))
                .map(|k| centre.with_flip(k).canonical(objectives.is_mirrored()))
                .collect()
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

    /// For each objective after the first, by how much it may exceed that before its constraint is broken.
    pub(super) fn allowances(&self) -> Vec<f64> {
        let penalty = self.penalty().map_or(0.0, |penalty| penalty.value);
        let constraints = self.problem.constraints().iter();
        constraints.flat_map(|c| c.relation.excess_signs().iter().map(move |_| penalty * c.allowance())).collect()
    }

    /// What holds for every result under this shift.
    pub fn warnings(&self, shift: &Shift) -> Vec<String> {
        let estimated = self.penalty().filter(|penalty| penalty.origin == Origin::Estimated { guaranteed: false });
        let penalty = estimated.map(|penalty| {
            format!("the penalty {} is an estimate that does not guarantee a feasible minimum; check the answer, or give a penalty", rounded(penalty.value, 4))
        });
        let objectives = self.objectives(Progress::SILENT);
        let blur = objectives.is_blurred(shift.value).then(|| {
            let (tolerance, remedy) = (rounded(objectives.root_tolerance(shift.value), 2), "make the largest bounds, weights, penalty or shift smaller");
            format!("some numbers are so much larger than others that values within {tolerance} count as equal, and the minima may be wrong; {remedy}")
        });
        shift.warning.clone().into_iter().chain(penalty).chain(blur).collect()
    }

    pub fn expand(&self, options: &TermOptions, progress: Progress) -> Result<TermList> {
        Ok(options.finish(self.expand_whole(options, progress)?.list))
    }

    pub fn expand_whole(&self, options: &TermOptions, progress: Progress) -> Result<Expanded> {
        let mut expanded = self.expand_unchecked(options, progress)?;
        if Trust::is_cheap(self.problem.variables(), options.p) {
            self.check_ground_state(&mut expanded.list.header, options, progress.between(1.0, 1.0))?;
        }
        Ok(expanded)
    }

    pub fn expand_unchecked(&self, options: &TermOptions, progress: Progress) -> Result<Expanded> {
        options.check()?;
        let (n, p) = (self.problem.variables(), options.p);
        let plan = |objectives: &Objectives| Plan::new(objectives, p, options.method, options.max_terms);
        if self.posed.get().is_none() && !self.problem.constraints().is_empty() && n <= limits::EXACT_VARIABLES {
            // Choosing a penalty may take a long search, and any unremarkable one gives the same count of terms.
            plan(&Objectives::of(&self.problem, 0.739))?;
        }
        let objectives = self.objectives(progress.between(0.0, 0.05));
        let plan = plan(objectives)?;
        let shift = self.shift(options.shift, progress.between(0.05, 0.1))?;
        let task = Task { objectives, shift: shift.value, non_negative: shift.is_sound(), p };
        let expansion = expand::expand(task, &plan, progress.between(0.1, 1.0))?;
        let header = Header {
            name: self.problem.name.clone(),
            variables: self.problem.names(),
            qubits: n,
            p,
            shift: shift.value,
            penalty: self.penalty().map(|penalty| penalty.value),
            scale: 1.0,
            offset: 0.0,
            dropped: 0,
            dropped_bound: 0.0,
            rounding_bound: expansion.rounding_bound,
            ground_state: GroundState::Unchecked,
            warnings: self.warnings(&shift),
        };
        Ok(Expanded { list: TermList::new(header, Rc::new(expansion.terms)), method: expansion.method })
    }

    /// Settles `ground_state` wherever the exact search reaches.
    pub fn check_ground_state(&self, header: &mut Header, options: &TermOptions, progress: Progress) -> Result<()> {
        let shift = self.shift(options.shift, Progress::SILENT)?;
        let Some(trust) = Trust::new(self.objectives(Progress::SILENT), &shift) else { return Ok(()) };
        let margin = trust.margin(header.p, progress.between(0.0, 0.5));
        if header.rounding_bound < margin {
            header.ground_state = GroundState::Safe;
            return Ok(());
        }
        let remedy = match trust.largest_safe_p(header.p, options.method, options.max_terms, progress.between(0.5, 1.0))
        {
            Some(p) => format!("p = {p} is the largest that is safe"),
            None => "no lower p is safe either, so use a smaller shift or penalty".into(),
        };
        let (p, bound, margin) = (header.p, rounded(header.rounding_bound, 2), rounded(margin, 2));
        header.ground_state = GroundState::AtRisk;
        header.warnings.push(format!(
            "at p = {p} doubles may not hold the ground state: rounding can move an energy by {bound}, and half the gap is {margin}; {remedy}"
        ));
        Ok(())
    }
}
