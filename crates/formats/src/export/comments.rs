//! What a reader must know about a term list, as the comments of its file.

use crate::json;
use moqa_engine::base::text::{counted, exact, one_line, quoted, sentence};
use moqa_engine::report::{derivation, provenance, verdict};
use moqa_engine::{Hamiltonian, Metadata, Parameters, Verdict};

/// No user's text is in the first two lines, where Python looks for an encoding.
pub(super) fn preamble(Hamiltonian { metadata, .. }: &Hamiltonian, marker: &str) -> String {
    let built = &metadata.provenance;
    let size =
        format!("{} on {}", counted(metadata.count, "term", "terms"), counted(metadata.qubits, "qubit", "qubits"));
    let penalty = built.penalty.map(|penalty| format!(", penalty = {}", exact(penalty.value))).unwrap_or_default();
    let mut lines = vec![
        match built.parameters {
            Parameters { powers: Some(powers), .. } => {
                format!("MOQA Hamiltonian: {size}, p = {}, shift = {}{penalty}.", powers.p, exact(built.shift))
            }
            Parameters { kind, stiffness: Some(stiffness), .. } => {
                format!("{} formulation: {size}, stiffness = {}.", kind.words().label, exact(stiffness))
            }
            Parameters { kind, .. } => format!("{}: {size}. Those of the problem come first.", kind.words().title),
        },
        scaling(metadata) + ".",
        match metadata.encoding {
            Some(_) => "Bit 0 is spin +1, and bit 1 is spin -1.".into(),
            None => "Qubit k is variable k. Bit 0 is spin +1 (side A), and bit 1 is spin -1 (side B).".into(),
        },
        format!("matches_optimum: {}. {}", json::line(&metadata.verdict.matches_optimum()), summary(&metadata.verdict)),
        format!("used_answer: {}. {}", built.used_answer(), sentence(provenance::use_of_the_answer(built))),
        format!("Rounding moves no energy by more than {}.", exact(metadata.rounding_bound)),
    ];
    let penalties = built.penalties.as_ref().filter(|all| all.len() <= 16);
    lines.extend(penalties.map(|all| format!("The penalties of its constraints: {}.", json::line(all))));
    lines.extend(provenance::choice(metadata).map(|choice| format!("Chosen: {choice}.")));
    lines.extend(metadata.name.iter().map(|name| format!("Problem: {}", quoted(name))));
    lines.extend(derivation::notes(&built.derivation).iter().map(|note| sentence(note)));
    lines.extend(thresholding(metadata).map(|note| note + "."));
    lines.extend(verdict::warnings(metadata, true).iter().map(|warning| format!("Warning: {warning}.")));
    lines.iter().map(|line| format!("{marker} {}\n", one_line(line))).collect()
}

/// The details of a wrong list follow as a warning.
fn summary(verdict: &Verdict) -> String {
    match verdict {
        Verdict::Wrong(_) | Verdict::Infeasible => {
            "Not every ground state of these terms is an optimum of the problem.".into()
        }
        Verdict::Refuted(_) => {
            "A search found a state of lower or equal energy that is worse than the best one known.".into()
        }
        _ => sentence(&verdict.to_string()),
    }
}

pub(super) fn qubit_names(Hamiltonian { metadata, .. }: &Hamiltonian, marker: &str) -> String {
    let names = metadata.variables.iter().flatten().enumerate();
    let names = names.map(|(qubit, name)| format!("{marker} Qubit {qubit}: \"{}\"\n", one_line(name)));
    let integers = metadata.encoding.iter().flatten().filter(|code| !code.is_single_qubit()).map(|code| {
        let parts = code.qubits.iter().zip(&code.weights).map(|(qubit, weight)| format!(" + {weight} * bit {qubit}"));
        format!("{marker} \"{}\" = {}{}\n", one_line(&code.name), code.offset, parts.collect::<String>())
    });
    names.chain(integers).collect()
}

pub fn scaling(metadata: &Metadata) -> String {
    let (scale, offset) = (exact(metadata.scale), exact(metadata.offset));
    let name = if metadata.provenance.parameters.powers.is_some() { "H_(p)" } else { "H" };
    format!("{name} = scale * (sum of terms) + offset, with scale = {scale} and offset = {offset}")
}

pub fn thresholding(metadata: &Metadata) -> Option<String> {
    let (dropped, bound) = (counted(metadata.dropped, "term", "terms"), exact(metadata.dropped_bound));
    (metadata.dropped > 0)
        .then(|| format!("The threshold dropped {dropped}, which moves no energy by more than {bound}"))
}
