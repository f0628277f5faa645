//! What samples say, and how they were read.

use crate::base::text::{counted, grouped, percent, rounded};
use crate::base::{FrontEnd, Named};
use crate::formulations::Warning;
use crate::problem::{BitOrder, Sense};
use crate::session::{SampleScore, SamplerOptions, Summary, relative_gap};

/// Says what the stand-in for a device is.
pub fn sampler(options: SamplerOptions) -> String {
    let (reads, sweeps) = (counted(options.reads, "read", "reads"), counted(options.sweep_count(), "sweep", "sweeps"));
    format!("{reads} of {sweeps} by simulated annealing, which is classical")
}

/// A value in full where it is whole, and otherwise to six digits.
pub fn value(value: f64) -> String {
    if value.fract() == 0.0 && value.abs() < 1e15 { grouped(value) } else { rounded(value, 6) }
}

/// A share that is neither 0 nor 1 is never rounded to either.
pub fn share(share: f64) -> String {
    if share > 0.994 && share < 1.0 { "over 99%".into() } else { percent(share) }
}

/// What can be said of a value: "is at most 1.9% above the optimum". `limit` is the optimum, or a bound on it.
pub fn distance(best: f64, limit: f64, is_optimum: bool, sense: Sense) -> String {
    let side = if sense == Sense::Min { "above" } else { "below" };
    match (relative_gap(best, limit, is_optimum), is_optimum) {
        (Some(gap), _) if gap < 1e-9 => "is an optimum".into(),
        (Some(gap), true) => format!("is {} {side} the optimum", percent(gap)),
        (Some(gap), false) => format!("is at most {} {side} the optimum", percent(rounded_up(gap))),
        (None, true) => format!("is {} {side} the optimum", rounded((best - limit).abs(), 4)),
        (None, false) => format!("is at most {} {side} the optimum", rounded(rounded_up((best - limit).abs()), 2)),
    }
}

/// To two digits, so that a promise still holds.
fn rounded_up(size: f64) -> f64 {
    let unit = libm::exp10(libm::log10(size).floor() - 1.0);
    (size / unit - 1e-9).ceil() * unit
}

pub fn bit_order(order: Option<BitOrder>) -> &'static str {
    order.map_or("by name", BitOrder::title)
}

/// "100 shots".
pub fn shots(count: u64) -> String {
    if count == 0 { "probabilities".into() } else { counted(count as usize, "shot", "shots") }
}

/// "12% feasible, mean 8.4, best 14".
pub fn summary(summary: Summary, has_constraints: bool) -> String {
    let values =
        summary.mean.zip(summary.best).map(|(mean, best)| format!("mean {}, best {}", rounded(mean, 4), value(best)));
    match values {
        Some(values) if has_constraints => format!("{} feasible, {values}", share(summary.feasible_share)),
        values => values.unwrap_or_else(|| "none feasible".into()),
    }
}

/// The rest of a sentence that starts with "The samples".
pub fn against_guessing(score: &SampleScore) -> String {
    let guesses = counted(score.guessing.raw.shots as usize, "random guess", "random guesses");
    match (score.beats_guessing, score.shots) {
        (true, _) => format!("beat {guesses}"),
        (false, 0) => "cannot be tested against guessing, since the number of shots is not known".into(),
        (false, _) => format!("are not significantly better than {guesses}"),
    }
}

pub fn notes(score: &SampleScore) -> Vec<String> {
    let slacks = score.slacks.filter(|&(_, is_known)| is_known);
    slacks.iter().map(|&(count, _)| format!("{}, and left out", as_slacks(count))).collect()
}

fn as_slacks(count: usize) -> String {
    let verb = if count == 1 { "is" } else { "are" };
    format!("{} past the problem’s own {verb} taken for a formulation’s slacks", counted(count, "qubit", "qubits"))
}

pub fn by_option(order: BitOrder, reader: FrontEnd) -> String {
    format!("if qubit 0 stands {}, use {}", order.name(), reader.setting("bit-order", order.name()))
}

/// `remedy` says how to ask for a bit order.
pub fn warnings(score: &SampleScore, remedy: impl Fn(BitOrder) -> String) -> Vec<String> {
    let reversed = score.better_reversed.zip(score.bit_order).map(|([taken, other], order)| {
        format!("the other bit order fits far better: {other}, against {taken}; {}", remedy(order.reversed()))
    });
    let unknown = score.slacks.filter(|&(_, is_known)| !is_known).map(|(count, _)| {
        format!("{}, but none of ours has just so many; check that the samples are of this problem", as_slacks(count))
    });
    reversed.into_iter().chain(unknown).chain(score.unused.iter().map(Warning::to_string)).collect()
}
