//! What MOQA costs: the paper's Figures 2 and 3, and the timings measured in the browser.

use super::draw::{Axis, Chart, Dash, Figure, Ink, Marker, Point, Series, Ticks, heights};
use crate::job::Settings;
use crate::job::timing::{TimedMethod, TimedRun, Timing};
use moqa_engine::base::Named;
use moqa_engine::base::math::power;
use moqa_engine::base::text::{duration, grouped, rounded};
use moqa_engine::{paper_bound, terms_up_to};
use moqa_formats::sheet::{Cell, Sheet};

const LAST_N: usize = 200;
/// Figure 2 marks where the lower bound reaches this share of the upper.
const GOOD_SHARE: f64 = 0.95;

/// The M and p for which costs are computed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CostParameters {
    pub objectives: usize,
    pub p: u32,
}

/// The user's problem, at its own M and p.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UserProblem {
    pub name: &'static str,
    pub n: usize,
    pub degree: usize,
    pub costs: CostParameters,
}

impl CostParameters {
    /// M · n^degree · 2^n operations. The paper has this formula and the next for degree 2.
    fn brute_force(self, n: usize, degree: usize) -> f64 {
        self.objectives as f64 * power(n as f64, degree as u32) * libm::exp2(n as f64)
    }

    /// (M + 3) · n^degree · C(T + p, p) operations, with T = `terms_up_to(n, degree)`.
    fn algorithm_1(self, n: usize, degree: usize) -> f64 {
        let allocations =
            (1..=self.p).map(f64::from).fold(1.0, |count, k| (count * (terms_up_to(n, degree) + k) / k).round());
        (self.objectives + 3) as f64 * power(n as f64, degree as u32) * allocations
    }

    fn settings(self) -> Settings {
        Settings::default().with("M", &self.objectives).with("p", &self.p)
    }

    /// The n from which Algorithm 1 stays cheaper than brute force, within the figure.
    pub fn crossover(self) -> Option<usize> {
        self.crossover_at(2)
    }

    fn crossover_at(self, degree: usize) -> Option<usize> {
        (1..=LAST_N).rev().take_while(|&n| self.algorithm_1(n, degree) < self.brute_force(n, degree)).last()
    }

    pub fn summary(self) -> String {
        let Self { objectives, p } = self;
        match self.crossover() {
            Some(n) => {
                format!(
                    "With M = {objectives} and p = {p}, writing the Hamiltonian of quadratics overtakes brute force at n = {n}."
                )
            }
            None => format!("With M = {objectives} and p = {p}, brute force stays cheaper up to n = {LAST_N}."),
        }
    }

    pub fn figure(self, problem: Option<UserProblem>) -> Figure {
        let last = problem.map_or(LAST_N, |problem| LAST_N.max(problem.n + problem.n / 10));
        let curve = |cost: &dyn Fn(usize) -> f64| -> Vec<Point> {
            (1..=last).step_by(last.div_ceil(LAST_N)).map(|n| [n as f64, cost(n)]).collect()
        };
        let mut series = vec![
            Series::line(Ink::Red.wide(2.0), curve(&|n| self.brute_force(n, 2))).labelled("trying every state", 0.7),
            Series::line(Ink::Blue.wide(2.0), curve(&|n| self.algorithm_1(n, 2))).labelled("Algorithm 1", 0.6),
            Series::line(Ink::Green.wide(2.0).dashed(Dash::Dotted), curve(&|n| paper_bound(n, self.p)))
                .labelled("gates", 0.9),
        ];
        let y = Axis::around(
            "Operations",
            heights(&series).chain(problem.map(|problem| problem.costs.algorithm_1(problem.n, problem.degree))),
            Ticks::Log,
        );
        if let Some(n) = self.crossover() {
            let point = [[n as f64, self.brute_force(n, 2)]];
            series.push(Series::dots(Ink::Text, Marker::Circle, 4.0, point).labelled(&format!("n = {n}"), 0.0));
        }
        if let Some(UserProblem { name, n, degree, costs }) = problem {
            let name = format!("{name}: n = {}, M = {}, p = {}", grouped(n as f64), costs.objectives, costs.p);
            series.push(
                Series::line(Ink::Purple.wide(1.5).dashed(Dash::Dashed), curve(&|n| costs.algorithm_1(n, degree)))
                    .in_legend(&format!("Algorithm 1 at M = {}, p = {}", costs.objectives, costs.p)),
            );
            series.push(
                Series::dots(Ink::Purple, Marker::Diamond, 5.0, [[n as f64, costs.algorithm_1(n, degree)]])
                    .in_legend(&name),
            );
        }
        let x = Axis::new("Number of variables n", [0.0, last as f64], Ticks::Whole);
        let description =
            [self.summary()].into_iter().chain(problem.map(UserProblem::summary)).collect::<Vec<_>>().join(" ");
        Figure::of_chart("Cost by formula", description, Chart { x, y, series }).under(&self.settings())
    }
}

impl UserProblem {
    pub fn summary(self) -> String {
        let Self { name, n, degree, costs } = self;
        let count = |count: f64| if count.is_finite() { rounded(count, 2) } else { grouped(count) };
        let remark = match costs.crossover_at(degree) {
            _ if degree <= 2 => String::new(),
            Some(from) => format!(" At its degree, {degree}, writing wins only from n = {from}."),
            None => format!(" At its degree, {degree}, writing loses up to n = {LAST_N}."),
        };
        format!(
            "For {name}, Algorithm 1 takes {} operations and trying every state {}.{remark}",
            count(costs.algorithm_1(n, degree)),
            count(costs.brute_force(n, degree))
        )
    }
}

pub fn sandwich_bound() -> Figure {
    const OBJECTIVE_COUNTS: [f64; 7] = [2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 105.0];
    let curve = |(index, &count): (usize, &f64)| {
        let points = (1..=100).map(f64::from).map(|p| [p, libm::pow(count, -1.0 / p)]);
        Series::line(Ink::Blue.faint(0.34 + 0.11 * index as f64), points).in_legend(&format!("M = {count}"))
    };
    let mut series: Vec<Series> = OBJECTIVE_COUNTS.iter().enumerate().map(curve).collect();
    series.push(
        Series::line(Ink::Text.wide(1.0).dashed(Dash::Dashed), [[0.0, GOOD_SHARE], [100.0, GOOD_SHARE]])
            .labelled("95%", 0.0),
    );
    let needed_p =
        OBJECTIVE_COUNTS.map(|count| format!("{} for M = {count}", (libm::log(count) / -libm::log(GOOD_SHARE)).ceil()));
    let x = Axis::new("Approximation level p", [0.0, 100.0], Ticks::Whole);
    let y = Axis::new("Lower bound as a share of the upper", [0.0, 1.0], Ticks::Percent);
    let description = format!("The lower bound reaches 95% of the upper one at p = {}.", needed_p.join(", "));
    Figure::of_chart("Tightness of the sandwich", description, Chart { x, y, series })
}

pub type Results = [(TimedRun, Timing)];

pub fn race_table(results: &Results) -> Sheet {
    let row = |(run, timing): &(TimedRun, Timing)| {
        let terms = timing.terms.map_or(f64::NAN, |terms| terms as f64);
        let numbers =
            [run.n as f64, run.objectives as f64, run.p.into(), timing.seconds, terms, paper_bound(run.n, run.p) + 1.0];
        std::iter::once(run.method.name().into()).chain(numbers.map(Cell::Number)).collect()
    };
    Sheet::new(
        &["method", "n", "objectives", "p", "seconds", "terms", "bound_with_identity"],
        results.iter().map(row).collect(),
    )
}

fn race_figure(title: &str, description: String, y: Axis, series: Vec<Series>, results: &Results) -> Figure {
    let last = results.iter().map(|(run, _)| run.n).fold(24, usize::max);
    let x = Axis::new("Number of variables n", [0.0, last as f64 + 1.0], Ticks::Whole);
    let costs = results.first().map(|(run, _)| CostParameters { objectives: run.objectives, p: run.p });
    let settings = costs.map(CostParameters::settings).unwrap_or_default();
    Figure { data: race_table(results), settings, ..Figure::of_chart(title, description, Chart { x, y, series }) }
}

pub fn race_times(results: &Results) -> Figure {
    let (mut series, mut reached) = (Vec::new(), String::new());
    for (method, ink, marker) in [
        (TimedMethod::BruteForce, Ink::Red, Marker::Circle),
        (TimedMethod::Algorithm1, Ink::Blue, Marker::Square),
        (TimedMethod::Ours, Ink::Purple, Marker::Diamond),
    ] {
        let runs = results.iter().filter(|(run, _)| run.method == method);
        let points: Vec<Point> = runs.map(|(run, timing)| [run.n as f64, timing.seconds]).collect();
        reached.extend(
            points.last().map(|[n, seconds]| format!(" {}: n = {n} in {}.", method.name(), duration(*seconds))),
        );
        series.push(Series::line(ink.wide(2.0), points).marked(marker, 3.0).labelled(method.name(), 1.0));
    }
    let y = Axis::around("Seconds in this browser", heights(&series).chain([1e-5, 1.0]), Ticks::Log);
    race_figure("Measured time", format!("The largest size that each method reached.{reached}"), y, series, results)
}

pub fn race_terms(results: &Results) -> Figure {
    let ours = results.iter().filter(|(run, _)| run.method == TimedMethod::Ours);
    let found: Vec<Point> =
        ours.clone().filter_map(|(run, timing)| Some([run.n as f64, timing.terms? as f64])).collect();
    let description = found
        .last()
        .map_or("No run yet.".into(), |[n, terms]| format!("At n = {n} the expansion has {} terms.", grouped(*terms)));
    let bound = ours.map(|(run, _)| [run.n as f64, paper_bound(run.n, run.p) + 1.0]);
    let series = vec![
        Series::line(Ink::Green.wide(2.0).dashed(Dash::Dotted), bound).labelled("the paper’s bound", 0.4),
        Series::dots(Ink::Purple, Marker::Diamond, 3.0, found).labelled("terms found", 0.9),
    ];
    let y = Axis::around("Terms, with the identity", heights(&series).chain([1.0, 1e4]), Ticks::Log);
    race_figure("Measured terms", description, y, series, results)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_crossover_is_where_the_formulas_meet() {
        // 13·C(4 + n(n+1)/2, 4) against 10·2^n: 3.34e10 > 2.15e10 at n = 31, and 4.290e10 < 4.295e10 at n = 32.
        assert_eq!(CostParameters { objectives: 10, p: 4 }.crossover(), Some(32));
        assert_eq!(CostParameters { objectives: 10, p: 40 }.crossover(), None);
        let vans = UserProblem { name: "it", n: 18, degree: 4, costs: CostParameters { objectives: 3, p: 2 } };
        assert!(
            vans.costs.crossover() < Some(18) && vans.summary().ends_with("writing wins only from n = 30."),
            "{}",
            vans.summary()
        );
    }
}
