//! A verdict, what it rests on, and what to do about it.

use crate::base::text::{few, quoted, rounded};
use crate::formulations::{ParameterSet, Warning};
use crate::session::{Metadata, Solution};
use crate::verify::{Counterexample, Unproven, Verdict};
use std::fmt;
use std::fmt::Display;

impl Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Right => write!(out, "every ground state of these terms is an optimum of the problem"),
            Self::Wrong(state) if state.is_tie => {
                let best = if state.is_best_proven { "optimum" } else { "best state found" };
                write!(out, "the {best} ties for the ground state of these terms with a state that {}", flaw(state))
            }
            Self::Wrong(state) => write!(out, "the ground state of these terms is not an optimum: it {}", flaw(state)),
            Self::Refuted(state) if state.is_tie => {
                write!(
                    out,
                    "the best state found has the same energy under these terms as a state that {}",
                    flaw(state)
                )
            }
            Self::Refuted(state) => {
                write!(
                    out,
                    "the lowest state that a search found under these terms is not an optimum: it {}",
                    flaw(state)
                )
            }
            Self::Infeasible => {
                write!(
                    out,
                    "no state meets all constraints, so the problem has no feasible point and no Hamiltonian is right"
                )
            }
            Self::Unproven(reason) => {
                write!(
                    out,
                    "it is not proven that the ground state of these terms is an optimum: {}",
                    why_unproven(*reason)
                )
            }
        }
    }
}

pub fn why_unproven(reason: Unproven) -> &'static str {
    match reason {
        Unproven::NotChecked => "at this size it is checked only if a budget is given",
        Unproven::TooLarge => {
            "the problem is too large for the exact search, and a heuristic search found no counterexample"
        }
        Unproven::OutOfBudget => "the exact search ran out of budget, and a heuristic search found no counterexample",
        Unproven::NoFeasibleState => "a tabu search found no feasible state, which does not prove that there is none",
        Unproven::Precision => "rounding or the threshold may have moved it",
        Unproven::NoTerms => "the terms cannot be written",
    }
}

/// Two values with as many digits as it takes to tell them apart, and at least `least_digits`.
pub fn distinguished(values: [f64; 2], least_digits: usize) -> [String; 2] {
    let differ = |&digits: &usize| rounded(values[0], digits) != rounded(values[1], digits);
    values.map(|value| rounded(value, (least_digits..17).find(differ).unwrap_or(least_digits)))
}

fn flaw(state: &Counterexample) -> String {
    let Some(best) = state.best_value.filter(|_| state.violated.is_empty()) else {
        return format!("breaks {}", few(state.violated.iter().map(|name| quoted(name))));
    };
    let [value, best] = distinguished([state.value, best], 4);
    let best_is = if state.is_best_proven { "the optimum is" } else { "the best found is" };
    format!("has the value {value}, where {best_is} {best}")
}

/// What a verdict means for any result, whatever its terms are.
fn about_the_problem(verdict: &Verdict) -> Option<String> {
    match verdict {
        Verdict::Infeasible => Some(format!("{verdict}; relax a constraint")),
        Verdict::Unproven(reason @ Unproven::NoFeasibleState) => {
            Some(format!("{}; check the constraints", why_unproven(*reason)))
        }
        _ => None,
    }
}

/// For a list that is wrong: how, and the remedy. Files store it, so it names an option as every front end does.
fn about_the_terms(metadata: &Metadata) -> Option<String> {
    let verdict = &metadata.verdict;
    verdict.counterexample()?;
    let has_powers = metadata.provenance.parameters.powers.is_some();
    let is_chosen = metadata.provenance.tuned == ParameterSet::ALL;
    let has_failed = metadata.warnings.iter().any(|warning| matches!(warning, Warning::ChoiceFailed { .. }));
    let is_blind = metadata.provenance.is_blind || metadata.provenance.tuned.rows;
    let remedy = match metadata.dropped > 0 {
        true if is_chosen || is_blind || !has_powers => "; lower the threshold",
        true => "; lower the threshold, or set p to auto",
        false if metadata.warnings.first().is_some_and(leads) => "",
        false if is_blind => "; take many samples, and keep the best feasible one",
        // That warning has the remedy.
        false if has_failed => "",
        false if !has_powers => "; use another formulation",
        false if is_chosen => "; raise the budget, or take the ground state as an approximation",
        false => "; set p to auto",
    };
    Some(format!("{verdict}{remedy}"))
}

/// The verdict comes first, if it is a warning. Small terms matter only to some libraries.
pub fn warnings(metadata: &Metadata, with_small_terms: bool) -> Vec<String> {
    let others =
        metadata.warnings.iter().filter(|warning| with_small_terms || !matches!(warning, Warning::SmallTerms { .. }));
    let first = about_the_problem(&metadata.verdict).or_else(|| about_the_terms(metadata));
    let (leading, others): (Vec<&Warning>, Vec<_>) = others.partition(|warning| leads(warning));
    leading.into_iter().map(Warning::to_string).chain(first).chain(others.into_iter().map(Warning::to_string)).collect()
}

/// Whether it comes even before the verdict.
fn leads(warning: &Warning) -> bool {
    matches!(warning, Warning::NothingFeasible { .. })
}

/// A solution shows its two minima, so a wrong one needs no warning.
pub fn solution_warnings(solution: &Solution) -> Vec<String> {
    solution.warnings.iter().map(Warning::to_string).chain(about_the_problem(&solution.verdict)).collect()
}
