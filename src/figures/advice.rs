//! The answer to "which p?", in plain words.

use crate::base::text::{counted, grouped, percent, rounded};
use crate::job::advice::{Evaluation, TermCount};
use crate::simulate::Algorithm;

/// A chance has to be this many times another to be worth a remark.
const CLEARLY_MORE: f64 = 1.2;

pub fn terms(evaluation: Evaluation) -> String {
    match evaluation.terms {
        TermCount::Exactly(_) if evaluation.matches_optimum == Some(false) => "lost to rounding".into(),
        TermCount::Exactly(count) => grouped(count as f64),
        TermCount::AtMost(count) => format!("up to {}", grouped(count)),
        TermCount::Refused => "past the limits".into(),
    }
}

/// What the chances are of, and where a right Hamiltonian is the harder one to solve. The first of `right` is the
/// recommended one, and `opening` is what a link opens on.
pub fn chances(right: &[Evaluation], opening: Evaluation, algorithm: &Algorithm) -> Option<String> {
    let [opening_chance, guessing] = opening.chances?;
    let solver = match algorithm.anneal {
        Some(time) => format!("annealing for T = {}", rounded(time, 3)),
        None => format!("QAOA with {}", counted(algorithm.qaoa?, "layer", "layers")),
    };
    let start = format!("The chance is that {solver} measures an optimum; guessing gives {}.", percent(guessing));
    let harder =
        right.first().and_then(|first| first.chances).filter(|[chance, _]| opening_chance > CLEARLY_MORE * chance);
    let remark = harder.map(|[chance, _]| {
        let though = if opening.matches_optimum == Some(false) { "has the wrong ground state, yet it " } else { "" };
        format!(
            " The first right Hamiltonian here is the harder one to solve: the spectral shift at p = {} {though}gives {}, against {}.",
            opening.parameters.p,
            percent(opening_chance),
            percent(chance)
        )
    });
    Some(start + &remark.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formulate::MoqaParameters;

    #[test]
    fn a_right_hamiltonian_that_is_harder_to_solve_is_called_so() {
        let evaluation = |is_right, chance| Evaluation {
            parameters: MoqaParameters::plain(2),
            terms: TermCount::Exactly(9),
            matches_optimum: Some(is_right),
            chances: Some([chance, 0.01]),
        };
        let algorithm = Algorithm { anneal: Some(30.0), ..Algorithm::default() };
        let words = |chance| chances(&[evaluation(true, chance)], evaluation(false, 0.35), &algorithm).unwrap();
        assert!(words(0.04).ends_with("has the wrong ground state, yet it gives 35%, against 4%."));
        assert_eq!(words(0.4), "The chance is that annealing for T = 30 measures an optimum; guessing gives 1%.");
    }
}
