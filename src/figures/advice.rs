//! MOQA under each shift, in the words of the comparison.

use crate::job::advice::{Evaluation, TermCount};
use moqa_engine::base::text::{grouped, percent};

/// A chance has to be this many times another to be worth a remark.
const CLEARLY_MORE: f64 = 1.2;

/// One for each heading of the comparison that an evaluation can fill.
pub fn cells(evaluation: Evaluation, qubits: usize) -> Vec<String> {
    let terms = match evaluation.terms {
        TermCount::Exactly(count) => grouped(count as f64),
        TermCount::AtMost(count) => format!("up to {}", grouped(count)),
        TermCount::Refused => "past the limits".into(),
    };
    let circuit = evaluation.circuit.map(|counts| counts.map(|count| grouped(count as f64))).unwrap_or_default();
    let right = if evaluation.matches_optimum == Some(false) { "lost to rounding" } else { "yes" };
    let chance = evaluation.chances.map(|[chance, _]| percent(chance)).unwrap_or_default();
    [vec![grouped(qubits as f64), terms], circuit.into(), vec![right.into(), chance]].concat()
}

/// Where a right Hamiltonian with this chance is harder to solve than `opening`, the one that a link opens on.
pub fn harder_though_right(chance: f64, opening: Evaluation) -> Option<String> {
    let [opening_chance, _] = opening.chances.filter(|[opening_chance, _]| *opening_chance > CLEARLY_MORE * chance)?;
    let though = if opening.matches_optimum == Some(false) { "has the wrong ground state, yet it " } else { "" };
    Some(format!(
        "The automatic MOQA is the harder one to solve: the spectral shift at p = {} {though}gives {}, against {}.",
        opening.parameters.p,
        percent(opening_chance),
        percent(chance)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use moqa_engine::MoqaParameters;

    #[test]
    fn a_right_hamiltonian_that_is_harder_to_solve_is_called_so() {
        let (parameters, terms) = (MoqaParameters::plain(2), TermCount::Exactly(9));
        let opening =
            Evaluation { parameters, terms, matches_optimum: Some(false), chances: Some([0.35, 0.01]), circuit: None };
        assert!(
            harder_though_right(0.04, opening)
                .unwrap()
                .ends_with("has the wrong ground state, yet it gives 35%, against 4%.")
        );
        assert_eq!(harder_though_right(0.4, opening), None);
    }
}
