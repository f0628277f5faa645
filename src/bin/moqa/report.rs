//! Results in words, for a person at a terminal.

use moqa::base::options::Text;
use moqa::base::text::{grouped, one_line, percent, rounded, typed_to};
use moqa::job::compare::{Comparison, Metrics};
use moqa::job::quantum::Outcome;
use moqa::job::solve::{Point, Solution};
use moqa::problem::{Problem, qubit_names};

fn table(rows: impl IntoIterator<Item = (&'static str, Option<String>)>) -> String {
    rows.into_iter().filter_map(|(label, value)| Some(format!("{label:<15}{}\n", value?))).collect()
}

pub fn solution(solution: &Solution, problem: &Problem) -> String {
    let point = |point: &Point| {
        let broken: Vec<String> =
            point.violated.iter().map(|&k| one_line(&problem.constraints()[k].display_name(k))).collect();
        let [objective, value] = [point.objective, point.value].map(|value| rounded(value, 10).replace('−', "-"));
        Some(match broken.is_empty() {
            true => format!("{}  value {objective}", point.bits),
            false => {
                format!("{}  breaks {}; objective {objective}, penalised value {value}", point.bits, broken.join(", "))
            }
        })
    };
    let is_feasible = |point: &Point| point.violated.is_empty();
    let agreement = match (solution.agrees, solution.all_agree) {
        _ if solution.feasible == Some(false) => "no: no state is feasible",
        (true, _) if !is_feasible(&solution.moqa) => "only on a state that is not feasible",
        (true, Some(false)) => "yes, but a state that is not optimal ties with MOQA's",
        (true, _) => "yes",
        (false, _) => "no",
    };
    let best = match (is_feasible(&solution.optimum), solution.exact) {
        (false, _) => "Lowest h_max",
        (true, true) => "Optimum",
        (true, false) => "Best found",
    };
    let are_feasible = is_feasible(&solution.optimum) && is_feasible(&solution.moqa);
    let names = problem.names().map(|_| one_line(&qubit_names(&problem.encoding()).join(", ")));
    let values = |point: &Point| {
        let each = point.values.iter().map(|(name, value)| format!("{} = {}", one_line(name), typed_to(*value, 15)));
        problem.is_encoded().then(|| each.collect::<Vec<_>>().join(", "))
    };
    table([
        (best, point(&solution.optimum)),
        ("", values(&solution.optimum)),
        ("MOQA", point(&solution.moqa)),
        ("", values(&solution.moqa)),
        ("Agree", Some(format!("{agreement} (p = {}, shift {})", solution.p, rounded(solution.shift, 6)))),
        ("Relative error", solution.relative_error.filter(|_| !solution.agrees && are_feasible).map(percent)),
        ("Gap ratio", solution.gap_ratio.map(|ratio| rounded(ratio, 4))),
        (
            "Guaranteed",
            solution
                .p_guaranteed
                .filter(|_| is_feasible(&solution.optimum))
                .map(|p| format!("from p = {}", grouped(p as f64))),
        ),
        ("Penalty", solution.penalty.map(|penalty| rounded(penalty.value, 6))),
        ("Search", (!solution.exact).then(|| "tabu search: these states are not proven to be the best".into())),
        ("Bit order", Some(names.unwrap_or_else(|| "variable 0 first (Qiskit prints it last)".into()))),
    ])
}

pub fn outcome(outcome: &Outcome) -> String {
    let angles = |angles: &Vec<f64>| Some(angles.write()).filter(|text| !text.is_empty());
    table([
        ("Success", Some(format!("{} (guessing at random: {})", percent(outcome.success), percent(outcome.baseline)))),
        ("Expectation", Some(rounded(outcome.expectation, 8).replace('−', "-"))),
        ("Gammas", angles(&outcome.angles.gammas)),
        ("Betas", angles(&outcome.angles.betas)),
    ])
}

pub fn comparison(comparison: &Comparison) -> String {
    let line = |title: &str, cells: [String; 6]| {
        let widths = [6, 12, 10, 15, 11, 9];
        format!(
            "{title:<32}{}\n",
            cells.iter().zip(widths).map(|(cell, width)| format!("{cell:>width$}")).collect::<String>()
        )
    };
    let mut text = line("", Metrics::HEADINGS.map(String::from));
    for row in &comparison.rows {
        text += &line(
            &row.title(),
            row.metrics.as_ref().map_or_else(|| std::array::from_fn(|_| "–".into()), Metrics::cells),
        );
    }
    let notes = comparison
        .rows
        .iter()
        .filter_map(|row| Some(format!("{}: {}.", row.contender.title(), one_line(row.note.as_ref()?))));
    let remarks: String = notes.chain(comparison.caption()).map(|remark| remark + "\n").collect();
    format!("{text}\n{remarks}\n{}\n", comparison.recommendation)
}
