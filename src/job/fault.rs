//! What is wrong with a ground state, in words.

use crate::base::text::{few, quoted, rounded};
use crate::problem::{Bits, Problem, Score};

pub fn fault(problem: &Problem, bits: &Bits, best: Score, is_tie: bool) -> String {
    let broken = problem.violated(bits);
    let name = |&k: &usize| quoted(&problem.constraints()[k].display_name(k));
    let [own, best] = [problem.worst(bits), best].map(|score| problem.sense().sign() * score.value);
    let digits = (4..17).find(|&digits| rounded(own, digits) != rounded(best, digits)).unwrap_or(4);
    let flaw = match broken.is_empty() {
        true => format!("has the value {}, where the optimum is {}", rounded(own, digits), rounded(best, digits)),
        false => format!("breaks {}", few(broken.iter().map(name))),
    };
    match is_tie {
        true => format!("the optimum ties for the ground state of these terms with a state that {flaw}"),
        false => format!("the ground state of these terms is not an optimum: it {flaw}"),
    }
}
