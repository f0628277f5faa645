//! A Hamiltonian's numbers, and where they came from.

use crate::base::text::{counted, grouped};
use crate::formulations::moqa::PenaltyOrigin;
use crate::formulations::{ParameterSet, Provenance};
use crate::session::Metadata;
use crate::verify::Verdict;

/// One line on what was chosen for a list, if anything was.
pub fn choice(metadata: &Metadata) -> Option<String> {
    line(&metadata.provenance, counted(metadata.count, "term", "terms"), metadata.locality, &metadata.verdict)
}

/// The same for a sum of powers that was not expanded.
pub fn unexpanded_choice(provenance: &Provenance, verdict: &Verdict) -> Option<String> {
    line(provenance, format!("up to {} terms", grouped(provenance.most_terms)), provenance.most_locality, verdict)
}

/// Where the chosen numbers came from, if any were chosen.
pub fn origin(provenance: &Provenance) -> Option<&'static str> {
    match (provenance.tuned, provenance.parameters.powers) {
        _ if provenance.is_blind => Some("without the answer"),
        (ParameterSet { rows: true, .. }, _) if provenance.parameters.stiffness.is_some() => {
            Some("calibrated on which constraints classical samples broke")
        }
        (ParameterSet { rows: true, .. }, _) => {
            Some("taken since its classical samples were feasible, where no others were")
        }
        (ParameterSet::NONE, Some(_)) => None,
        (ParameterSet::NONE, _) => Some("not tuned"),
        _ => Some("tuned on the answer"),
    }
}

/// The same for one that was neither expanded nor checked.
pub fn sampled_choice(provenance: &Provenance) -> Option<String> {
    Some(format!("{}; {}", provenance.description, origin(provenance)?))
}

fn line(provenance: &Provenance, terms: String, locality: usize, verdict: &Verdict) -> Option<String> {
    let origin = origin(provenance)?;
    let result = match verdict {
        Verdict::Right => "proven right",
        Verdict::Wrong(_) | Verdict::Refuted(_) | Verdict::Infeasible => "not right",
        Verdict::Unproven(_) => "unproven",
    };
    let size = counted(locality, "qubit", "qubits");
    Some(format!("{}: {terms} on at most {size} each; {origin}, and {result}", provenance.description))
}

/// What `used_answer` means.
pub fn use_of_the_answer(provenance: &Provenance) -> &'static str {
    match provenance.used_answer() {
        true if provenance.tuned.rows => {
            "a search supplied or selected some of these numbers, by which constraints its samples broke"
        }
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
