//! The energies of a stretch of states, with the minima among them.

use super::columns::{Order, StateBucket, StateBuckets};
use super::shown;
use crate::base::{Monitor, Result, refuse};
use crate::formulations::Options;
use crate::formulations::moqa::{MinMaxForm, MoqaParameters, Powers};
use crate::ising::Objectives;
use crate::problem::{Bits, Kind, Sense};
use crate::search::{BranchAndBound, LevelsVisitor, Measure};
use crate::session::Session;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// Figure 4 shows p = 1 to this.
pub const FIGURE_POWERS: u32 = 6;
const MOST_COLUMNS: u32 = 256;
const LOWEST_STATES: usize = 40;

/// Which curves and states a landscape shows.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct LandscapeView {
    pub all_powers: bool,
    pub order: Order,
    /// The positions to show, where not all.
    pub window: Option<Range<u32>>,
}

/// All values are as they are minimised, and have the shift added.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Landscape {
    /// Not by index, whatever was asked, where there are too many states to draw.
    pub order: Order,
    /// Whether the states are proven to be the lowest.
    pub exact: bool,
    pub kind: Kind,
    pub sense: Sense,
    pub variables: usize,
    pub objectives: usize,
    pub shift: f64,
    /// The number of positions that there are.
    pub total: u32,
    /// Positions from here on hold minima of MOQA that rank further down.
    pub ranked: u32,
    pub window: Range<u32>,
    pub columns: Vec<StateBucket>,
    pub optimum: Option<Mark>,
    pub roots: Vec<RootCurve>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    pub position: u32,
    pub value: f64,
}

/// The curve of one power.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct RootCurve {
    pub p: u32,
    pub minimum: Option<Mark>,
}

impl Session {
    pub fn landscape(&self, options: &Options, view: &LandscapeView, monitor: Monitor) -> Result<Landscape> {
        let (selection, found) = self.minima(options, monitor.between(0.0, 0.3))?;
        let Some(&Powers { parameters: MoqaParameters { p: shown_p, preparation, .. }, ref form, shift, .. }) =
            selection.powers()
        else {
            refuse!(InvalidOption, "this needs MOQA’s sum of powers; choose that formulation")
        };
        let (objectives, monitor) = (&form.objectives, monitor.between(0.3, 1.0));
        let (n, key) = (objectives.variables(), (preparation, form.shared_penalty()));
        let powers: Vec<u32> = if view.all_powers { (1..=FIGURE_POWERS).collect() } else { vec![shown_p] };
        // All curves share one shift, also at a p where its rule would take another.
        let root = |p: u32, bits: &Bits| Measure::root(&shift, p).of(&objectives.values(bits));
        let minimum = |&p: &u32| match (p == shown_p, found.is_exact) {
            (true, _) => Ok(found.of_powers.clone()),
            (false, true) => shown::Kept::of(self).ground_states.get(&(key, shift.value, p), || {
                Ok(ground_state(objectives, Measure::root(&shift, p), monitor.silent()))
            }),
            (false, false) => {
                let roots = found.pool.found().iter().map(|bits| (root(p, bits), bits));
                Ok(roots.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(&found.of_powers, |(_, bits)| bits).clone())
            }
        };
        let minima: Vec<Bits> = powers.iter().map(minimum).collect::<Result<_>>()?;

        let order = view.order.for_size(n, view.window.is_some());
        let lowest = || shown::lowest(self, &key, form, &found, monitor);
        let mut states = match order {
            Order::Index => None,
            Order::Sorted => Some(lowest()?.to_vec()),
            Order::Lowest if found.is_exact => Some(best_few(objectives, &found.of_maximum, &lowest()?)),
            Order::Lowest => Some(best_few(
                objectives,
                &found.of_maximum,
                &distinct(objectives, shown::visited(form, &found), &minima),
            )),
        };
        let count = |states: &Option<Vec<Bits>>| states.as_ref().map_or_else(|| 1 << n, |states| states.len() as u32);
        let ranked = count(&states);
        for bits in minima.iter().rev().filter(|_| order == Order::Lowest) {
            states.iter_mut().filter(|states| !states.contains(bits)).for_each(|states| states.push(bits.clone()));
        }
        let total = count(&states);
        let window = view.window.as_ref().map(|window| window.start..window.end.min(total));
        let window = window.filter(|window| !window.is_empty()).unwrap_or(0..total);
        let allowances = allowances(form);
        let columns = StateBuckets::new(&shift, &powers, &allowances, window.clone(), MOST_COLUMNS);
        let columns = match &states {
            Some(states) => columns.of_states(objectives, states),
            None => columns.by_index(objectives, monitor),
        };

        let mark = |bits: &Bits, value: f64| {
            let position = match &states {
                Some(states) => states.iter().position(|state| state == bits)? as u32,
                None => bits.index()?,
            };
            Some(Mark { position, value })
        };
        Ok(Landscape {
            order,
            exact: found.is_exact,
            kind: form.problem.kind(),
            sense: form.problem.sense(),
            variables: n,
            objectives: objectives.count(),
            shift: shift.value,
            total,
            ranked,
            window,
            columns,
            optimum: mark(&found.of_maximum, form.penalised(&found.of_maximum).value + shift.value),
            roots: powers
                .iter()
                .zip(&minima)
                .map(|(&p, bits)| RootCurve { p, minimum: mark(bits, root(p, bits)) })
                .collect(),
        })
    }
}

fn ground_state(objectives: &Objectives, measure: Measure, monitor: Monitor) -> Bits {
    let mut visitor = LevelsVisitor::new(objectives, measure).lowest_only();
    BranchAndBound::of(objectives).complete(&mut visitor, monitor);
    Bits::from_index(visitor.levels.index(), objectives.variables())
}

/// For each inequality, by how much it may lift an objective before it is broken.
fn allowances(form: &MinMaxForm) -> Vec<f64> {
    let constraints = form.problem.constraints().iter().zip(form.penalties());
    constraints
        .flat_map(|(c, penalty)| c.relation.excess_signs().iter().map(move |_| penalty * c.allowance()))
        .collect()
}

/// The optimum comes first, even among many ties. Of states that tie by symmetry there is only one.
fn best_few(objectives: &Objectives, optimum: &Bits, lowest: &[Bits]) -> Vec<Bits> {
    let others = lowest.iter().filter(|&bits| bits != optimum && *bits == objectives.canonical(bits));
    std::iter::once(optimum).chain(others).take(LOWEST_STATES).cloned().collect()
}

/// One state for each set of values, since a search may find ties by the dozen. Those `marked` always stay.
fn distinct(objectives: &Objectives, mut states: Vec<Bits>, marked: &[Bits]) -> Vec<Bits> {
    let mut seen: Vec<Vec<f64>> = Vec::new();
    states.retain(|bits| {
        let mut values = objectives.values(bits);
        values.sort_by(f64::total_cmp);
        let is_new = !seen.contains(&values);
        seen.push(values);
        is_new || marked.contains(bits)
    });
    states
}
