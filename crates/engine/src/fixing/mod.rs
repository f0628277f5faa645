//! A problem's core (Balas and Zemel, 1980): the variables that the relaxation leaves most in doubt, with all others fixed.
//!
//! The relaxation is rounded to a feasible state. That state's values are then fixed, the surest first, until few enough
//! qubits are left. So a core always holds a feasible state, and no search for the optimum has a say in it.

mod dive;
#[cfg(test)]
mod tests;

use crate::base::text::counted;
use crate::base::{Monitor, Result, refuse};
use crate::constraints::BoundedSum;
use crate::problem::{Body, Core, Model, Problem, Range, VariableEncoding};
use crate::relaxation::{Relaxation, lower_bound};
use crate::search::Literal;
use dive::Dive;
use std::collections::BTreeSet;

/// The whole problem has more than `qubits` qubits.
pub fn core(whole: &Problem, qubits: usize, monitor: Monitor) -> Result<Problem> {
    let in_bits = whole.in_bits().unwrap_or_else(|| whole.clone());
    let Some(bound) =
        lower_bound::of_optimum(&in_bits, &Relaxation::solve(&in_bits, monitor.silent()), monitor.silent())
    else {
        refuse!("not even the continuous relaxation meets all constraints, so no core is feasible; relax a constraint")
    };
    let model = match &whole.body {
        Body::Partition(graph) => graph.as_model(&whole.encoding()),
        Body::Model(model) => model.clone(),
    };
    let mut dive = Dive::new(&in_bits, in_bits.model().unwrap_or(&model), monitor)?;
    let codes = Problem::from(model.clone()).encoding();
    let widths = qubits_left(&mut dive, &codes, qubits)?;

    let mut core = narrowed(model, &codes, &widths, &dive);
    if whole.many_parts().is_some() {
        // Each vertex is derived from its bits, so the fixed bits need not be listed too.
        core.derived.truncate(whole.encoding().len());
    }
    drop_constraints_that_hold(&mut core);
    core.derivation
        .core
        .get_or_insert(Core { whole_qubits: whole.qubits(), whole_bound: whole.sense().sign() * bound + 0.0 });
    Ok(Problem { name: whole.name.clone(), body: Body::Model(core) })
}

/// For each variable, the qubits that it keeps. A whole number gives up one qubit at a time.
fn qubits_left(dive: &mut Dive, codes: &[VariableEncoding], most: usize) -> Result<Vec<usize>> {
    let mut widths: Vec<usize> = codes.iter().map(|code| code.qubits.len()).collect();
    let owners: Vec<usize> = widths.iter().enumerate().flat_map(|(variable, &width)| vec![variable; width]).collect();
    let (mut left, Dive { order, point, propagator, .. }) = (owners.len(), dive);
    propagator.reset();
    propagator.propagate();
    // Fixing one variable may force many. The first pass leaves such a step out where it would waste qubits.
    for fewest in [most, 1] {
        for &qubit in order.iter() {
            let (variable, depth) = (owners[qubit], propagator.depth());
            if left <= most || widths[variable] == 0 {
                continue;
            }
            if widths[variable] > 1 {
                (widths[variable], left) = (widths[variable] - 1, left - 1);
                continue;
            }
            for &k in &codes[variable].qubits {
                if propagator.value(k).is_none() {
                    propagator.fix(Literal { variable: k, value: point.0[k] });
                }
            }
            propagator.propagate();
            let is_fixed = |other: &usize| codes[*other].qubits.iter().all(|&k| propagator.value(k).is_some());
            let forced = propagator.trail()[depth..].iter().map(|literal| owners[literal.variable]);
            let fixed: BTreeSet<usize> = forced.chain([variable]).filter(is_fixed).collect();
            let freed: usize = fixed.iter().map(|&other| widths[other]).sum();
            if left - freed < fewest {
                propagator.backtrack(depth);
            } else {
                left -= freed;
                fixed.into_iter().for_each(|other| widths[other] = 0);
            }
        }
    }
    if left > most {
        refuse!(
            "in a core of {} the constraints leave nothing to choose; keep at least {left}",
            counted(most, "qubit", "qubits")
        );
    }
    Ok(widths)
}

/// A whole number keeps the values around its rounded one, with one more on the side of its relaxed one.
fn narrowed(mut model: Model, codes: &[VariableEncoding], widths: &[usize], dive: &Dive) -> Model {
    for (variable, (code, &width)) in codes.iter().zip(widths).enumerate() {
        if (1..code.qubits.len()).contains(&width) {
            let (value, count) = (code.value(&dive.point), 1 << width);
            let shares =
                code.qubits.iter().zip(&code.weights).map(|(&k, &weight)| weight as f64 * (1.0 - dive.means[k]) / 2.0);
            let leans_up = code.offset as f64 + shares.sum::<f64>() > value as f64;
            let min = (value - count / 2 + i64::from(leans_up)).clamp(code.offset, code.last() + 1 - count);
            model.set_range(variable, Range { min, max: min + count - 1 });
        }
    }
    let value = |(code, &width): (&VariableEncoding, &usize)| (width == 0).then(|| code.value(&dive.point) as f64);
    model.restricted(&codes.iter().zip(widths).map(value).collect::<Vec<_>>())
}

/// Each would cost MOQA an objective.
fn drop_constraints_that_hold(core: &mut Model) {
    let stated = Problem::from(core.clone());
    let in_bits = stated.in_bits().unwrap_or(stated);
    let mut can_be_broken = in_bits.constraints().iter().map(|row| BoundedSum::of(row, core.domain).can_be_broken());
    core.constraints.iter_mut().for_each(|all| all.retain(|_| can_be_broken.next() == Some(true)));
    core.drop_empty_constraints();
}
