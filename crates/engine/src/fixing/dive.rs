//! Rounds the relaxation by diving: it fixes the surest bits, propagates, and solves the relaxation of what is left.

use crate::base::math::sort_by_value;
use crate::base::text::grouped;
use crate::base::{Monitor, Result, refuse};
use crate::problem::{Bits, Domain, Function, Model, Problem};
use crate::relaxation::Relaxation;
use crate::search::{Literal, Propagator, Repairer, feasible_states};

/// One round fixes this share of the free bits; or the smaller share, if it has to guess.
const SURE_SHARE: f64 = 0.2;
const GUESSED_SHARE: f64 = 0.04;
/// The relaxation says nothing of a spin whose mean is nearer to 0.
const UNDECIDED: f64 = 0.1;

pub struct Dive {
    /// A feasible state.
    pub point: Bits,
    /// All qubits, from the surest to the least sure.
    pub order: Vec<usize>,
    /// The mean spins of the whole problem's relaxation.
    pub means: Vec<f64>,
    /// The propagator of the problem's linear constraints.
    pub propagator: Propagator,
}

impl Dive {
    /// `problem` is in bits, and `model` is the same problem as a model.
    pub fn new(problem: &Problem, model: &Model, monitor: Monitor) -> Result<Self> {
        let (n, (root, pinned)) = (model.variables, Relaxation::for_its_point(problem, monitor.silent()));
        let mut propagator = Propagator::of_linear_rows(&root);
        propagator.reset();
        propagator.propagate();
        pinned.for_each(|variable| propagator.fix(Literal { variable, value: false }));
        let mut order: Vec<usize> = propagator.trail().iter().map(|literal| literal.variable).collect();
        while propagator.depth() < n {
            monitor.step(propagator.depth(), n).report(0.0);
            monitor.check_cancelled()?;
            let free: Vec<usize> = (0..n).filter(|&k| propagator.value(k).is_none()).collect();
            let value =
                |bit: bool| if model.domain == Domain::Spin { 1.0 - 2.0 * f64::from(bit) } else { f64::from(bit) };
            let rest = model.restricted(&(0..n).map(|k| propagator.value(k).map(value)).collect::<Vec<_>>());
            for Literal { variable, value } in surest(&Relaxation::for_its_point(&rest.into(), monitor.silent()).0) {
                if propagator.value(free[variable]).is_none() {
                    order.push(free[variable]);
                    fix_or_negate(&mut propagator, Literal { variable: free[variable], value });
                }
            }
        }
        order.extend(propagator.trail().iter().map(|literal| literal.variable));
        let (rounded, mut is_listed) = (propagator.bits(), vec![false; n]);
        order.retain(|&k| !std::mem::replace(&mut is_listed[k], true));
        let point = feasible_near(&rounded, model, monitor)?;
        order.sort_by_key(|&k| point.0[k] != rounded.0[k]);
        Ok(Self { point, order, means: root.means, propagator })
    }
}

/// The bits to fix in one round: those with the largest reduced costs. Where the relaxation is 1/2 everywhere, as in an
/// independent set, they are those that gain most for each constraint that they are in.
fn surest(relaxation: &Relaxation) -> Vec<Literal> {
    let (means, mut scores) = (&relaxation.means, relaxation.reduced_costs());
    let mut candidates: Vec<usize> = (0..means.len()).filter(|&k| means[k].abs() >= UNDECIDED).collect();
    let is_guess = candidates.is_empty();
    if is_guess {
        let mut rows = vec![1.0; means.len()];
        relaxation.rows.iter().flat_map(|row| row.slack.support()).for_each(|k| rows[usize::from(k)] += 1.0);
        scores.fill(0.0);
        relaxation.mean_objective().differentiate(means, |k, _, slope| scores[k] += slope / rows[k]);
        candidates.extend(0..means.len());
    }
    sort_by_value(&mut candidates, |&k| -scores[k].abs());
    candidates.truncate((means.len() as f64 * if is_guess { GUESSED_SHARE } else { SURE_SHARE }).ceil() as usize);
    let value = |k: usize| if is_guess { scores[k] > 0.0 } else { means[k] < 0.0 };
    candidates.into_iter().map(|variable| Literal { variable, value: value(variable) }).collect()
}

/// If both values break a constraint, the bit takes the wanted one, and the state is mended at the end.
fn fix_or_negate(propagator: &mut Propagator, wanted: Literal) {
    let depth = propagator.depth();
    for literal in [wanted, wanted.negated()] {
        propagator.fix(literal);
        if propagator.propagate() {
            return;
        }
        propagator.backtrack(depth);
    }
    propagator.fix(wanted);
}

/// The search that follows a failed repair is not told the objectives, so it cannot find the answer.
fn feasible_near(rounded: &Bits, model: &Model, monitor: Monitor) -> Result<Bits> {
    let mut point = rounded.clone();
    Repairer::new(model).repair(&mut point);
    if model.violated(&point).is_empty() {
        return Ok(point);
    }
    let constraints_only = Model { objectives: vec![Function::default()], ..model.clone() };
    let mut relaxation = Relaxation::solve(&constraints_only.clone().into(), monitor.silent());
    relaxation.means = (0..model.variables).map(|k| point.spin(k)).collect();
    let Some(found) = feasible_states(&constraints_only, &relaxation, monitor.silent()).pop() else {
        monitor.check_cancelled()?;
        refuse!(
            "no feasible state was found near the relaxation, so any smaller core may be infeasible; keep all {} qubits",
            grouped(model.variables as f64)
        )
    };
    Ok(found)
}
