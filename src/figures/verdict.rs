//! A solution in plain words.

use crate::base::limits;
use crate::base::text::{grouped, listed, percent, rounded, shortened};
use crate::job::describe::Description;
use crate::job::solve::{ShiftNeeds, Solution};
use crate::problem::Kind;

/// How MOQA's answer compares at this p.
pub fn headline(solution: &Solution, problem: &Description) -> String {
    let (p, ours, best) = (solution.p, solution.moqa.value, solution.optimum.value);
    let (answer, worse) = if problem.kind == Kind::Partition { ("cut", "heavier") } else { ("answer", "worse") };
    let constraints = problem.model.iter().flat_map(|model| &model.constraints).enumerate();
    let mut broken: Vec<String> = constraints
        .filter(|(k, _)| solution.moqa.violated.contains(k))
        .map(|(_, c)| format!("“{}”", shortened(&c.name, 30)))
        .collect();
    if broken.len() > 5 {
        let more = broken.split_off(4).len();
        broken.push(format!("{more} more"));
    }
    let found = if solution.exact { "" } else { " found" };
    let digits = (4..15)
        .find(|&digits| rounded(ours, digits) != rounded(best, digits))
        .filter(|_| !solution.agrees)
        .unwrap_or(4);
    let values = format!("{} against {}", rounded(ours, digits), rounded(best, digits));
    let comparison = match (solution.agrees, broken.is_empty()) {
        (_, false) => format!("breaks {}", listed(&broken, "and")),
        (true, true) if problem.kind == Kind::Partition => {
            format!("is the best{found}: its heavier side weighs {}", rounded(best, 4))
        }
        (true, true) => format!("is the best{found}, with the value {}", rounded(best, 4)),
        (false, true) if best > 0.0 && ours > 0.0 => {
            format!("is {} {worse} than the best{found} ({values})", percent((ours - best).abs() / best))
        }
        (false, true) => format!("is {worse} than the best{found} ({values})"),
    };
    let start = if solution.feasible == Some(false) { "This problem has no feasible point. " } else { "" };
    format!("{start}At p = {p} MOQA’s {answer} {comparison}.")
}

/// What a higher p would bring. `needs` is that of the solution's shift, once it is known.
pub fn outlook(solution: &Solution, needs: Option<&ShiftNeeds>) -> String {
    if !solution.exact {
        return format!(
            "Past {} variables both come from a tabu search, so neither is proven.",
            limits::EXACT_VARIABLES
        );
    }
    let tie =
        if solution.agrees && solution.all_agree == Some(false) { "A worse state ties with it, though. " } else { "" };
    let Some(guaranteed) = solution.p_guaranteed.map(|p| grouped(p as f64)) else {
        return format!("{tie}With this shift no p is guaranteed.");
    };
    match needs.map(|needs| needs.agree_from) {
        Some(Some(from)) => format!("{tie}The minima agree from p = {from}; guaranteed from {guaranteed}."),
        Some(None) => format!(
            "{tie}The minima still differ at p = {}; they are guaranteed to agree from {guaranteed}.",
            grouped(limits::P.into())
        ),
        None => format!("{tie}The minima are guaranteed to agree from p = {guaranteed}."),
    }
}

/// A refusal or a warning, which is written to follow a colon, as a sentence.
pub fn sentence(message: &str) -> String {
    let starts_with_word = message
        .split(' ')
        .next()
        .is_some_and(|word| word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_lowercase()));
    let mut characters = message.chars();
    let first = characters.next().map(|first| if starts_with_word { first.to_ascii_uppercase() } else { first });
    first.into_iter().chain(characters).chain(['.']).collect()
}
