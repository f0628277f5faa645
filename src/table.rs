//! Results as tables for a person to read, at a terminal or in a notebook.

use moqa_engine::base::options::Text;
use moqa_engine::base::text::{grouped, one_line, percent, rounded, typed_to};
use moqa_engine::problem::{Problem, qubit_names};
use moqa_engine::report::{comparison, samples};
use moqa_engine::{Comparison, ComparisonRow, Point, SampleScore, Simulation, Solution};
use serde::Serialize;
use std::fmt;

/// The constraints that a score lists by name.
const LISTED_ROWS: usize = 8;

/// Without headings, each row has a label and a text.
#[derive(Default, Serialize)]
pub struct Table {
    headings: Vec<String>,
    rows: Vec<Vec<String>>,
    /// Paragraphs that follow it.
    remarks: Vec<String>,
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let line = |cells: &Vec<String>| match &self.headings[..] {
            [] => format!("{:<15}{}", cells[0], cells[1]),
            [_, headings @ ..] => {
                let aligned = cells[1..]
                    .iter()
                    .zip(headings)
                    .map(|(cell, heading)| format!("{cell:>0$}", heading.len().max(9) + 2));
                format!("{:<30}{}", cells[0], aligned.collect::<String>().trim_end())
            }
        };
        let headings = Some(&self.headings).filter(|headings| !headings.is_empty());
        headings.into_iter().chain(&self.rows).try_for_each(|cells| writeln!(out, "{}", line(cells)))?;
        self.remarks.iter().try_for_each(|remark| writeln!(out, "\n{remark}"))
    }
}

fn table(rows: impl IntoIterator<Item = (&'static str, Option<String>)>) -> Table {
    Table {
        rows: rows.into_iter().filter_map(|(label, value)| Some(vec![label.into(), value?])).collect(),
        ..Table::default()
    }
}

pub fn solution(solution: &Solution, problem: &Problem) -> Table {
    let has_powers = solution.provenance.parameters.powers.is_some();
    let point = |point: &Point| {
        let broken: Vec<String> =
            point.violated.iter().map(|&k| one_line(&problem.constraints()[k].display_name(k))).collect();
        let [objective, value] = [point.objective, point.value].map(|value| rounded(value, 10).replace('−', "-"));
        Some(match broken.is_empty() {
            true => format!("{}  value {objective}", point.bits),
            false if !has_powers => format!("{}  breaks {}; objective {objective}", point.bits, broken.join(", ")),
            false => {
                format!("{}  breaks {}; objective {objective}, penalised value {value}", point.bits, broken.join(", "))
            }
        })
    };
    let agreement = match (solution.agrees, solution.verdict.counterexample()) {
        _ if solution.feasible == Some(false) => "no: no state is feasible",
        (true, Some(_)) => "yes, but a state that is not optimal ties with it",
        (true, None) if solution.exact => "yes",
        (true, None) => "as far as was searched",
        (false, _) => "no",
    };
    let best = match (is_feasible(&solution.optimum), solution.best.as_ref().is_some_and(|best| best.is_proven)) {
        (false, _) if has_powers => "Lowest h_max",
        (false, _) => "Lowest found",
        (true, true) if problem.core().is_some() => "Core's optimum",
        (true, true) => "Optimum",
        (true, false) => "Best found",
    };
    let built = &solution.provenance;
    let parameters = match has_powers {
        true => format!("p = {}, shift {}", built.parameters.p(), rounded(built.shift, 6)),
        false => built.description.clone(),
    };
    let guaranteed =
        solution.p_guaranteed.filter(|_| is_feasible(&solution.optimum) && solution.penalised_minimum.is_none());
    let names = problem.names().map(|_| one_line(&qubit_names(&problem.encoding()).join(", ")));
    let values = |point: &Point| {
        let each = point.values.iter().map(|(name, value)| format!("{} = {}", one_line(name), typed_to(*value, 15)));
        problem.is_encoded().then(|| each.collect::<Vec<_>>().join(", "))
    };
    // A weighted value has no unit, so the objectives stand beside it.
    let objectives = |point: &Point| {
        let model = problem.model().filter(|model| !model.scalings.is_empty())?;
        let each = point
            .objectives
            .iter()
            .enumerate()
            .map(|(m, &value)| format!("{} = {}", one_line(&model.objective_name(m)), typed_to(value, 10)));
        Some(each.collect::<Vec<_>>().join(", "))
    };
    table([
        (best, point(&solution.optimum)),
        ("", values(&solution.optimum)),
        ("", objectives(&solution.optimum)),
        (if has_powers { "MOQA" } else { "Ground state" }, point(&solution.moqa)),
        ("", values(&solution.moqa)),
        ("", objectives(&solution.moqa)),
        ("Agree", Some(format!("{agreement} ({parameters})"))),
        ("Error", error(solution)),
        ("Gap ratio", solution.gap_ratio.map(|ratio| rounded(ratio, 4))),
        ("Guaranteed", guaranteed.map(|p| format!("from p = {}", grouped(p as f64)))),
        ("Penalty", built.penalty.map(|penalty| rounded(penalty.value, 6))),
        ("Used answer", Some(yes_or_no(solution.used_answer()))),
        ("Search", (!solution.exact).then(|| "heuristic: these states are not proven to be the best".into())),
        ("Bit order", Some(names.unwrap_or_else(|| "variable 0 first (Qiskit prints it last)".into()))),
    ])
}

fn is_feasible(point: &Point) -> bool {
    point.violated.is_empty()
}

fn yes_or_no(is_so: bool) -> String {
    if is_so { "yes" } else { "no" }.into()
}

/// How much worse the ground state's value is, in the user's own units and with no shift.
fn error(Solution { optimum, moqa, agrees, .. }: &Solution) -> Option<String> {
    let excess = (moqa.objective - optimum.objective).abs();
    let share = (optimum.objective != 0.0).then(|| format!(", or {}", percent(excess / optimum.objective.abs())));
    (!agrees && is_feasible(optimum) && is_feasible(moqa)).then(|| rounded(excess, 6) + &share.unwrap_or_default())
}

pub fn simulation(simulation: &Simulation) -> Table {
    let outcome = &simulation.outcome;
    let angles = |angles: &Vec<f64>| Some(angles.write()).filter(|text| !text.is_empty());
    table([
        ("Success", Some(format!("{} (guessing at random: {})", percent(outcome.success), percent(outcome.baseline)))),
        ("Start alone", outcome.warm_start.map(|chance| format!("{} (classical rounding)", percent(chance)))),
        ("Expectation", Some(rounded(outcome.expectation, 8).replace('−', "-"))),
        ("Gammas", angles(&outcome.angles.gammas)),
        ("Betas", angles(&outcome.angles.betas)),
        ("Used answer", Some(yes_or_no(simulation.metadata.provenance.used_answer()))),
    ])
}

pub fn score(score: &SampleScore, with_order: bool) -> Table {
    let (best, number) = (score.best.as_ref(), |value: f64| samples::value(value).replace('−', "-"));
    let values = best.map(|best| {
        let each = best.values.iter().map(|(name, value)| format!("{} = {}", one_line(name), typed_to(*value, 15)));
        each.collect::<Vec<_>>().join(", ")
    });
    let distance = best.zip(score.limit()).map(|(best, (limit, is_optimum))| {
        format!("the best sample {}", samples::distance(best.value, limit, is_optimum, score.sense))
    });
    let best = best.map(|best| {
        let times = (score.shots > 0).then(|| format!(", in {}", samples::shots(best.count)));
        format!("{}  value {}{}", best.bits, number(best.value), times.unwrap_or_default())
    });
    let mut broken: Vec<_> = score.violations.iter().filter(|(_, share)| *share > 0.0).collect();
    broken.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut listed: Vec<String> = broken
        .iter()
        .take(LISTED_ROWS)
        .map(|(name, share)| format!("{} {}", one_line(name), samples::share(*share)))
        .collect();
    listed.extend((broken.len() > LISTED_ROWS).then(|| format!("and {} more", broken.len() - LISTED_ROWS)));
    let (optimum, has_constraints) = (score.optimum.zip(score.optimum_share), !score.violations.is_empty());
    let summary = |summary| samples::summary(summary, has_constraints).replace('−', "-");
    table([
        (
            "Shots",
            Some(if score.shots > 0 {
                grouped(score.shots as f64)
            } else {
                "unknown: the file has probabilities".into()
            }),
        ),
        ("Feasible", Some(samples::share(score.feasible_share))),
        ("Broken", (!listed.is_empty()).then(|| listed.join(", "))),
        ("Best", Some(best.unwrap_or_else(|| "no sample is feasible".into()))),
        ("", values),
        (
            "Bound",
            Some(score.bound.map_or("none: the model is proven infeasible".into(), |bound| {
                format!("{}: no feasible state is better", number(bound))
            })),
        ),
        (
            if score.core.is_some() { "Core's optimum" } else { "Optimum" },
            optimum.map(|(value, share)| format!("{}, in {} of the shots", number(value), samples::share(share))),
        ),
        ("Gap", distance),
        ("Mean", score.mean.map(|mean| rounded(mean, 4).replace('−', "-"))),
        ("Guessing", Some(summary(score.guessing.raw))),
        (
            "Repaired",
            has_constraints
                .then(|| format!("{}, over {}", summary(score.repaired), samples::shots(score.repaired.shots))),
        ),
        ("", has_constraints.then(|| format!("guessing, repaired alike: {}", summary(score.guessing.repaired)))),
        ("Test", Some(format!("the samples {}", samples::against_guessing(score)))),
        ("Bit order", with_order.then(|| samples::bit_order(score.bit_order).into())),
    ])
}

pub fn comparison(compared: &Comparison) -> Table {
    let headings = comparison::headings(compared);
    let cells = |row: &ComparisonRow| {
        let cells = row
            .metrics
            .as_ref()
            .map_or_else(|| vec!["–".into(); headings.len()], |metrics| comparison::cells(compared, metrics));
        [vec![comparison::title(row)], cells].concat()
    };
    let note = |row: &ComparisonRow| {
        Some(format!("{}: {}.", row.formulation.words()[0], one_line(&comparison::table_note(compared, row)?)))
    };
    let notes: Vec<String> = compared.rows.iter().filter_map(note).chain([comparison::caption(compared)]).collect();
    Table {
        rows: compared.rows.iter().map(cells).collect(),
        headings: [""].iter().chain(&headings).map(|&heading| heading.into()).collect(),
        remarks: vec![notes.join("\n"), comparison::recommendation(compared)],
    }
}
