//! The one sentence that a comparison ends with.

use super::rows::{ComparedFormulation, ComparisonRow, Metrics};
use crate::base::text::{counted, percent, rounded};
use crate::formulate::baseline::FormulationKind;

/// One cost has to be this many times another to be called higher.
const CLEARLY_MORE: f64 = 1.2;

impl Metrics {
    /// For each optimum that is measured. A layer without such gates still costs something.
    fn cost(&self, counts_gates: bool) -> Option<f64> {
        Some(if counts_gates { self.gates.max(1) as f64 } else { 1.0 } / self.chance?.max(f64::MIN_POSITIVE))
    }
}

/// Of the right ones, that which measures an optimum most cheaply. One that is too large to simulate ranks after those
/// that are not, and by its gates.
pub fn recommend(rows: &[ComparisonRow], counts_gates: bool) -> (Option<ComparedFormulation>, String) {
    let all = rows.iter().filter_map(|row| Some((row.contender, row.metrics.as_ref()?)));
    let mut right: Vec<(ComparedFormulation, &Metrics)> = all.filter(|(_, metrics)| metrics.seems_right).collect();
    let rank = |metrics: &Metrics| (metrics.cost(counts_gates).unwrap_or(f64::INFINITY), metrics.gates, metrics.qubits);
    // Of equals, the paper's is named last.
    right.sort_by_key(|(contender, _)| *contender == ComparedFormulation::Paper);
    right.sort_by(|a, b| rank(a.1).partial_cmp(&rank(b.1)).unwrap_or(std::cmp::Ordering::Equal));
    let Some(&(best, own)) = right.first() else {
        return (None, "Use none of these as it is: no ground state was found to be an optimum.".into());
    };
    let is_moqa = |contender: ComparedFormulation| contender.kind() == FormulationKind::Moqa;
    let other = right.iter().find(|(contender, _)| is_moqa(*contender) != is_moqa(best));
    let (name, is_right) =
        (best.in_a_sentence(), if own.matches_optimum.is_some() { "is right" } else { "seems right" });
    let verdict = if is_moqa(best) { format!("Use {name}") } else { format!("Use {name}, not MOQA") };
    let reason = match other {
        None if !is_moqa(best) => format!("it {is_right}, and no MOQA Hamiltonian that was tried is"),
        None if rows.iter().all(|row| is_moqa(row.contender) || row.metrics.is_none()) => {
            format!("it {is_right}, and neither usual formulation applies")
        }
        None => format!("it {is_right}, and no usual formulation that was tried is"),
        Some(&(rival, theirs)) => {
            let rival = rival.in_a_sentence();
            match own.cost(counts_gates).zip(theirs.cost(counts_gates)).map(|(own, theirs)| theirs / own) {
                Some(ratio) if ratio < CLEARLY_MORE => {
                    return (
                        Some(best),
                        format!(
                            "Use {name} or {rival}: both are right, and they measure an optimum at about the same cost."
                        ),
                    );
                }
                Some(ratio) if counts_gates => {
                    format!(
                        "it {is_right}, and {rival} spends {} times the two-qubit gates on each optimum that it measures",
                        rounded(ratio, 2)
                    )
                }
                Some(_) => {
                    let [own, theirs] = [own, theirs].map(|metrics| percent(metrics.chance.unwrap_or(0.0)));
                    format!("it {is_right}, and its chance is {own} against {theirs} for {rival}")
                }
                None => {
                    let size = |metrics: &Metrics| {
                        format!(
                            "{} and {}",
                            counted(metrics.qubits, "qubit", "qubits"),
                            counted(metrics.gates, "gate", "gates")
                        )
                    };
                    format!("it {is_right} with {} a layer, where {rival} takes {}", size(own), size(theirs))
                }
            }
        }
    };
    (Some(best), format!("{verdict}: {reason}."))
}
