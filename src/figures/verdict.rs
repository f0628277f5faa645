//! The verdict as the page words it.

use super::words::{Nouns, digits_of, has_many_parts, reading};
use crate::job::advice::Advice;
use crate::job::describe::Description;
use crate::job::terms::Checked;
use moqa_engine::base::limits;
use moqa_engine::base::options::Text;
use moqa_engine::base::text::{few, grouped, listed, percent, rounded, sentence, shortened};
use moqa_engine::problem::Kind;
use moqa_engine::report::provenance;
use moqa_engine::report::verdict::{distinguished, why_unproven};
use moqa_engine::{
    Counterexample, FormulationKind, ParameterSet, Parameters, PenaltyOrigin, Provenance, ShiftThresholds, Solution,
    Unproven, Verdict, Warning,
};

/// The value of the hook `data-verdict`.
pub fn status(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Right => "right",
        Verdict::Wrong(_) | Verdict::Refuted(_) | Verdict::Infeasible => "wrong",
        _ => "unproven",
    }
}

pub fn is_thresholded(checked: &Checked) -> bool {
    checked.metadata.as_ref().is_some_and(|metadata| metadata.dropped > 0)
}

/// Whether the sum is right, and only its terms are not.
fn is_lost_in_the_terms(checked: &Checked) -> bool {
    checked.metadata.as_ref().is_some_and(|metadata| metadata.is_lost_in_the_terms)
}

/// How the ground state of the terms compares with the best state.
pub fn headline(checked: &Checked, problem: &Description) -> String {
    let nouns = Nouns::of(problem.kind);
    let subject = match checked.provenance.parameters {
        _ if is_thresholded(checked) => "With this threshold the ground state".into(),
        Parameters { powers: Some(powers), .. } if is_lost_in_the_terms(checked) => {
            format!("At p = {} the rounded terms’ ground state", powers.p)
        }
        Parameters { powers: Some(powers), .. } => format!("At p = {} {}", powers.p, nouns.moqa),
        Parameters { stiffness: Some(stiffness), .. } => {
            format!("At stiffness {} the ground state", rounded(stiffness, 3))
        }
        Parameters { kind, .. } => kind.words().ground_state.into(),
    };
    let sign = problem.model.as_ref().map_or(1.0, |model| model.sense.sign());
    let value = checked.best.as_ref().map(|best| match problem.kind {
        Kind::Partition if has_many_parts(problem) => format!(": its heaviest part weighs {}", reading(best.value)),
        Kind::Partition => format!(": its heavier side weighs {}", reading(best.value)),
        Kind::MinMax | Kind::Constrained => format!(", with the value {}", rounded(sign * best.value, 4)),
    });
    let value = value.unwrap_or_default();
    match &checked.verdict {
        Verdict::Right if problem.core.is_some() => format!("{subject} is the best of this core{value}."),
        Verdict::Right => format!("{subject} is the best{value}."),
        Verdict::Wrong(state) | Verdict::Refuted(state) if state.is_tie => {
            format!("{subject} ties with a {} that {}.", nouns.state, flaw(state, problem))
        }
        Verdict::Wrong(state) | Verdict::Refuted(state) => format!("{subject} {}.", flaw(state, problem)),
        Verdict::Infeasible => "This problem has no feasible point.".into(),
        Verdict::Unproven(Unproven::TooLarge | Unproven::OutOfBudget) => {
            format!("Unproven. {subject} equals the best found{value}.")
        }
        Verdict::Unproven(Unproven::NoFeasibleState) => "Unproven. No feasible state was found.".into(),
        Verdict::Unproven(Unproven::NoTerms) => {
            format!("{subject} would be the best, but its terms cannot be written.")
        }
        _ => {
            format!("Unproven. {subject} may not be the best.")
        }
    }
}

fn flaw(state: &Counterexample, problem: &Description) -> String {
    let Some(best) = state.best_value.filter(|_| state.violated.is_empty()) else {
        return format!("breaks {}", few(state.violated.iter().map(|name| format!("“{}”", shortened(name, 30)))));
    };
    let worse = if problem.kind == Kind::Partition { "heavier" } else { "worse" };
    let share = (best > 0.0 && state.value > 0.0).then(|| percent((state.value - best).abs() / best) + " ");
    let (found, [value, best]) =
        (if state.is_best_proven { "" } else { " found" }, distinguished([state.value, best], digits_of(best)));
    format!("is {}{worse} than the best{found}: {value} against {best}", share.unwrap_or_default())
}

/// What the verdict rests on, where that is not an exact search of the sum of powers.
pub fn caveat(checked: &Checked, qubits: usize) -> Option<String> {
    let most = limits::EXACT_VARIABLES;
    Some(match checked.verdict {
        Verdict::Infeasible => "No Hamiltonian can mend that.".into(),
        Verdict::Unproven(reason @ (Unproven::Precision | Unproven::NoFeasibleState | Unproven::NotChecked)) => {
            sentence(why_unproven(reason))
        }
        Verdict::Unproven(Unproven::TooLarge) | Verdict::Refuted(_) if qubits > most => {
            format!("Past {most} variables both come from a heuristic search, so neither is proven.")
        }
        Verdict::Unproven(Unproven::TooLarge) => "With its extra qubits it is too large for the exact search.".into(),
        Verdict::Unproven(Unproven::OutOfBudget) | Verdict::Refuted(_) => "The exact search ran out of budget.".into(),
        _ if is_lost_in_the_terms(checked) => {
            let cause =
                if is_thresholded(checked) { "the threshold drops too much" } else { "doubles cannot hold its terms" };
            format!(
                "The sum{} is right, but {cause}.",
                if checked.provenance.parameters.powers.is_some() { " of powers" } else { "" }
            )
        }
        _ => return None,
    })
}

/// What the automatic choice has to say to the terms on show.
pub fn recommendation(checked: &Checked, advice: &Advice) -> Option<String> {
    let (shown, p) = (checked.provenance.parameters.powers?, advice.choice.provenance.parameters.p());
    let changes = advice.choice.provenance.changes;
    let means =
        if changes.weighted + changes.squared > 0 { "another shift and other penalties" } else { "another shift" };
    let is_wrong = checked.verdict.counterexample().is_some();
    Some(match checked.verdict {
        Verdict::Infeasible => return None,
        _ if !advice.choice.is_unrefuted => "No right Hamiltonian was found within the limits.".into(),
        Verdict::Right if advice.parameters() == Some(shown) => {
            "This is the cheapest right Hamiltonian that was found.".into()
        }
        _ if advice.parameters() == Some(shown) || !advice.choice.is_proven => return None,
        _ if is_wrong => format!("The cheapest right Hamiltonian has p = {p}, with {means}."),
        _ if p < shown.p => format!("With {means}, p = {p} is enough."),
        _ => return None,
    })
}

/// What to do with a blind Hamiltonian that is not known to be right.
pub fn sampling_advice(checked: &Checked) -> Option<String> {
    let is_open = !matches!(checked.verdict, Verdict::Right | Verdict::Infeasible);
    let gives_nothing = checked.warnings.iter().any(|warning| matches!(warning, Warning::NothingFeasible { .. }));
    ((checked.provenance.is_blind || checked.provenance.tuned.rows) && is_open && !gives_nothing)
        .then(|| "Take many samples, and keep the best feasible one.".into())
}

/// What another p would bring, for a reader who has only that to choose. `thresholds` are those of the solution's shift.
pub fn outlook(checked: &Checked, solution: &Solution, thresholds: Option<&ShiftThresholds>) -> Option<String> {
    let is_about_the_sum = checked.provenance.parameters.powers.is_some() && !is_thresholded(checked);
    if !is_about_the_sum || !solution.exact || solution.feasible == Some(false) || is_lost_in_the_terms(checked) {
        return None;
    }
    if solution.penalised_minimum.is_some() {
        return Some("No p can mend that.".into());
    }
    let Some(guaranteed) = solution.p_guaranteed.map(|p| grouped(p as f64)) else {
        return Some("With this shift no p is guaranteed.".into());
    };
    let subject = if thresholds.is_some_and(|found| found.is_for_even_p) { "At even p it" } else { "It" };
    Some(match thresholds.map(|found| found.agree_from) {
        Some(Some(from)) => format!("{subject} is right from p = {from}, and guaranteed from p = {guaranteed}."),
        Some(None) => {
            format!("It is still wrong at p = {}, and guaranteed from p = {guaranteed}.", grouped(limits::P.into()))
        }
        None => format!("It is guaranteed to be right from p = {guaranteed}."),
    })
}

/// Warnings on the size and the rounding of the terms stand beside the terms, and all others beside the verdict.
pub fn is_about_the_list(warning: &Warning) -> bool {
    matches!(warning, Warning::Rounding { .. } | Warning::SmallTerms { .. } | Warning::MethodNeedsQuadratics { .. })
}

/// Where the numbers of the Hamiltonian came from, unless the reader gave them all.
pub fn origin(built: &Provenance) -> Option<String> {
    if built.tuned.rows {
        return provenance::origin(built).map(|origin| format!("It was {origin}."));
    }
    if built.parameters.kind == FormulationKind::BLIND {
        return Some("Its numbers come from the continuous relaxation, not from the answer.".into());
    }
    if built.is_blind {
        return Some(format!("Without the answer: {}.", built.description));
    }
    if let Some(chosen) = chosen_numbers(built) {
        return Some(format!("Chosen: {chosen}, using the answer."));
    }
    let penalty = built.penalty.filter(|penalty| penalty.origin != PenaltyOrigin::Given)?;
    let reason = provenance::penalty_origin(penalty.origin);
    Some(format!("The penalty γ = {} was chosen: {reason}.", rounded(penalty.value, 4)))
}

/// A p that was chosen alone needs no remark, since the verdict names it.
fn chosen_numbers(Provenance { parameters, tuned, description, changes, .. }: &Provenance) -> Option<String> {
    let Some(powers) = parameters.powers else { return (*tuned != ParameterSet::NONE).then(|| description.clone()) };
    let mut chosen = Vec::from_iter(tuned.shift.then(|| format!("the shift {}", powers.shift.write())));
    chosen.extend((tuned.prepare && changes.weighted + changes.squared > 0).then(|| "the penalties".into()));
    chosen.splice(0..0, (tuned.p && !chosen.is_empty()).then(|| format!("p = {}", powers.p)));
    (!chosen.is_empty()).then(|| listed(&chosen, "and"))
}

/// Names a second ground state that differs from the one that the verdict speaks of.
pub fn tie(checked: &Checked, solution: &Solution) -> Option<String> {
    let Verdict::Wrong(state) = &checked.verdict else { return None };
    let other = &solution.moqa;
    let is_of_the_same_sum = solution.provenance == checked.provenance && solution.verdict == checked.verdict;
    let differs = other.objective != state.value || other.violated.is_empty() != state.violated.is_empty();
    (is_of_the_same_sum && differs && !state.is_tie && other.bits != state.bits).then(|| {
        let flaw = if other.violated.is_empty() { "meets all constraints" } else { "breaks a constraint" };
        let flaw = if solution.has_constraints { format!(" and {flaw}") } else { String::new() };
        format!("It ties with another ground state, which has the value {}{flaw}.", rounded(other.objective, 4))
    })
}

/// Whether no exact search can judge these terms, so that their samples say more than the verdict does.
pub fn is_judged_by_samples(checked: &Checked, problem: &Description) -> bool {
    let qubits = checked.metadata.as_ref().map_or(problem.qubits, |metadata| metadata.qubits);
    qubits > limits::EXACT_VARIABLES && checked.verdict != Verdict::Infeasible
}
