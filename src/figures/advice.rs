//! The answer to "which p?", in plain words.

use crate::base::limits;
use crate::base::text::{counted, grouped, percent, rounded};
use crate::choose::{Chosen, Finding, MoqaParameters};
use crate::job::advice::{Count, Evaluation, ShiftThresholds};
use crate::job::quantum::Algorithm;
use crate::job::solve::Solution;

/// A chance has to be this many times another to be worth a remark.
const CLEARLY_MORE: f64 = 1.2;

fn unproven() -> String {
    format!("Past {} variables both come from a tabu search, so neither is proven.", limits::EXACT_VARIABLES)
}

fn tie(solution: &Solution) -> &'static str {
    if solution.agrees && solution.all_agree == Some(false) { "A worse state ties with it, though. " } else { "" }
}

/// What the automatic choice has to say to the setting on screen.
pub fn recommendation(solution: &Solution, shown: MoqaParameters, chosen: Option<Chosen>) -> String {
    let p = chosen.map_or(0, |chosen| chosen.parameters.p);
    let has_penalties = chosen.is_some_and(|chosen| chosen.changes.weighted + chosen.changes.squared > 0);
    let means = if has_penalties { "another shift and other penalties" } else { "another shift" };
    let advice = match chosen.map(|chosen| (chosen.finding, chosen.parameters == shown)) {
        _ if solution.feasible == Some(false) => return "No p can mend that.".into(),
        Some((Finding::NoneIsRight | Finding::NoFeasibleStateFound, _)) => {
            "No right Hamiltonian was found within the limits.".into()
        }
        Some((_, true)) => "This is the cheapest right Hamiltonian that was found.".into(),
        Some(_) if !solution.is_right() => format!("The cheapest right Hamiltonian has p = {p}, with {means}."),
        Some(_) if p < shown.p => format!("With {means}, p = {p} is enough."),
        _ => String::new(),
    };
    let caveat = if solution.exact { String::new() } else { unproven() };
    format!("{}{advice} {caveat}", tie(solution)).trim().into()
}

/// What a higher p would bring, for a reader who has only that to choose. `needs` is that of the solution's shift.
pub fn outlook(solution: &Solution, needs: Option<&ShiftThresholds>) -> String {
    if !solution.exact {
        return unproven();
    }
    if !solution.optimum.violated.is_empty() {
        return "No p can mend that.".into();
    }
    let tie = tie(solution);
    let Some(guaranteed) = solution.p_guaranteed.map(|p| grouped(p as f64)) else {
        return format!("{tie}With this shift no p is guaranteed.");
    };
    let even = if needs.is_some_and(|needs| needs.is_for_even_p) { "At even p it" } else { "It" };
    match needs.map(|needs| needs.agree_from) {
        Some(Some(from)) => format!("{tie}{even} is right from p = {from}, and guaranteed from p = {guaranteed}."),
        Some(None) => format!(
            "{tie}It is still wrong at p = {}, and guaranteed from p = {guaranteed}.",
            grouped(limits::P.into())
        ),
        None => format!("{tie}It is guaranteed to be right from p = {guaranteed}."),
    }
}

pub fn terms(evaluation: Evaluation) -> String {
    match evaluation.terms {
        Count::Exactly(_) if evaluation.matches_optimum == Some(false) => "lost to rounding".into(),
        Count::Exactly(count) => grouped(count as f64),
        Count::AtMost(count) => format!("up to {}", grouped(count)),
        Count::Refused => "past the limits".into(),
    }
}

/// What the chances are of, and where a right Hamiltonian is the harder one to solve. The first of `right` is the
/// recommended one, and `usual` is what a link opens on.
pub fn chances(right: &[Evaluation], usual: Evaluation, run: &Algorithm) -> Option<String> {
    let [usual_chance, guessing] = usual.chances?;
    let solver = match run.anneal {
        Some(time) => format!("annealing for T = {}", rounded(time, 3)),
        None => format!("QAOA with {}", counted(run.qaoa?, "layer", "layers")),
    };
    let start = format!("The chance is that {solver} measures an optimum; guessing gives {}.", percent(guessing));
    let harder =
        right.first().and_then(|first| first.chances).filter(|[chance, _]| usual_chance > CLEARLY_MORE * chance);
    let remark = harder.map(|[chance, _]| {
        let though = if usual.matches_optimum == Some(false) { "has the wrong ground state, yet it " } else { "" };
        format!(
            " The first right Hamiltonian here is the harder one to solve: the spectral shift at p = {} {though}gives {}, against {}.",
            usual.parameters.p,
            percent(usual_chance),
            percent(chance)
        )
    });
    Some(start + &remark.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_right_hamiltonian_that_is_harder_to_solve_is_called_so() {
        let evaluation = |is_right, chance| Evaluation {
            parameters: MoqaParameters::plain(2),
            terms: Count::Exactly(9),
            matches_optimum: Some(is_right),
            chances: Some([chance, 0.01]),
        };
        let run = Algorithm { anneal: Some(30.0), ..Algorithm::default() };
        let words = |chance| chances(&[evaluation(true, chance)], evaluation(false, 0.35), &run).unwrap();
        assert!(words(0.04).ends_with("has the wrong ground state, yet it gives 35%, against 4%."));
        assert_eq!(words(0.4), "The chance is that annealing for T = 30 measures an optimum; guessing gives 1%.");
    }
}
