//! A Hamiltonian's numbers, and where they came from.

use crate::base::options::Text;
use crate::base::text::{counted, grouped, listed, significant, typed};
use crate::construct::PenaltyOrigin;
use crate::engine::{Construction, Metadata};
use crate::formulate::Formulation;
use crate::formulate::prepare::RowChanges;
use crate::tune::ParameterSet;
use crate::verify::Verdict;

/// "p = 2, shift 415 and preparation 6.8 (1 row weighted)".
pub fn numbers(construction: &Construction) -> String {
    match construction.formulation {
        Formulation::Moqa(parameters) => {
            let mut parts = vec![format!("p = {}", parameters.p), format!("shift {}", parameters.shift.write())];
            let preparation = parameters.preparation.zip(changes(construction.changes));
            parts.extend(
                preparation.map(|(preparation, changes)| format!("preparation {} ({changes})", preparation.write())),
            );
            listed(&parts, "and")
        }
        Formulation::Anchored { stiffness } if construction.changes.squared > 0 => {
            let squares = counted(construction.changes.squared, "square", "squares");
            format!("the anchored formulation, with {squares} of stiffness {}", typed(stiffness))
        }
        Formulation::Anchored { .. } => "the anchored formulation, with no square".into(),
        _ if construction.penalties.as_ref().is_some_and(Vec::is_empty) => {
            "the objective alone, as no row needs a penalty".into()
        }
        Formulation::Slack { lambda, is_scaled } => {
            format!("slacks with λ = {}{}", typed(lambda), if is_scaled { " on the largest row" } else { "" })
        }
        Formulation::Unbalanced { strength, margin } => {
            format!("unbalanced penalties of strength {} and margin {}", typed(strength), typed(significant(margin, 3)))
        }
    }
}

fn changes(RowChanges { dropped, tightened, squared, weighted }: RowChanges) -> Option<String> {
    let all = [(dropped, "dropped"), (tightened, "tightened"), (squared, "squared"), (weighted, "weighted")];
    let done = all.into_iter().filter(|(count, _)| *count > 0);
    let done: Vec<String> = done.map(|(count, verb)| format!("{} {verb}", counted(count, "row", "rows"))).collect();
    (!done.is_empty()).then(|| listed(&done, "and"))
}

/// One line on what was chosen for a list, if anything was.
pub fn choice(metadata: &Metadata) -> Option<String> {
    line(&metadata.construction, counted(metadata.count, "term", "terms"), metadata.locality, &metadata.verdict)
}

/// The same for a sum of powers that was not expanded.
pub fn unexpanded_choice(construction: &Construction, verdict: &Verdict) -> Option<String> {
    line(construction, format!("up to {} terms", grouped(construction.most_terms)), construction.most_locality, verdict)
}

/// Where the chosen numbers came from, if any were chosen.
pub fn origin(construction: &Construction) -> Option<&'static str> {
    match (construction.tuned, construction.formulation) {
        _ if construction.is_blind => Some("without the answer"),
        (ParameterSet::NONE, Formulation::Moqa(_)) => None,
        (ParameterSet::NONE, _) => Some("not tuned"),
        _ => Some("tuned on the answer"),
    }
}

/// The same for one that was neither expanded nor checked.
pub fn sampled_choice(construction: &Construction) -> Option<String> {
    Some(format!("{}; {}", numbers(construction), origin(construction)?))
}

fn line(construction: &Construction, terms: String, locality: usize, verdict: &Verdict) -> Option<String> {
    let origin = origin(construction)?;
    let result = match verdict {
        Verdict::Right => "proven right",
        Verdict::Wrong(_) | Verdict::Refuted(_) | Verdict::Infeasible => "not right",
        Verdict::Unproven(_) => "unproven",
    };
    let size = counted(locality, "qubit", "qubits");
    Some(format!("{}: {terms} on at most {size} each; {origin}, and {result}", numbers(construction)))
}

/// What `used_answer` means.
pub fn use_of_the_answer(construction: &Construction) -> &'static str {
    match construction.used_answer() {
        true => "a search over the states supplied or selected some of these numbers",
        false => "all numbers were given, or come from bounds and the relaxation",
    }
}

pub fn penalty_origin(origin: PenaltyOrigin) -> &'static str {
    match origin {
        PenaltyOrigin::Given => "as given",
        PenaltyOrigin::Searched => "the smallest that lifts every infeasible state to the second-best feasible value",
        PenaltyOrigin::Estimated { guaranteed: true } => "an estimate that keeps the minimum feasible, if any state is",
        PenaltyOrigin::Estimated { guaranteed: false } => "an estimate that may leave the minimum infeasible",
    }
}
