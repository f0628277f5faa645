//! What MOQA costs: the paper's Figures 2 and 3, and the race that measures it.

use super::axis::{Axis, Ticks};
use super::chart::{Chart, Series, heights};
use super::svg::{Dash, Ink, Marker, Pen};
use super::{Picture, Size};
use crate::base::Named;
use crate::base::math::binomial;
use crate::base::text::{duration, grouped};
use crate::expand::plan::paper_bound;
use crate::formats::sheet::{Cell, Sheet};
use crate::job::race::{Lap, Runner, Timing};

const LAST_N: usize = 200;
const GOOD_SHARE: f64 = 0.95;

#[derive(Clone, Copy, PartialEq)]
pub struct Costs {
    pub objectives: usize,
    pub p: u32,
}

impl Costs {
    fn brute_force(self, n: usize) -> f64 {
        self.objectives as f64 * (n * n) as f64 * libm::exp2(n as f64)
    }

    fn algorithm_1(self, n: usize) -> f64 {
        (self.objectives + 3) as f64 * (n * n) as f64 * binomial(self.p as usize + n * (n + 1) / 2, self.p as usize)
    }

    /// The n from which Algorithm 1 stays cheaper than brute force, within the figure.
    pub fn crossover(self) -> Option<usize> {
        (1..=LAST_N).rev().take_while(|&n| self.algorithm_1(n) < self.brute_force(n)).last()
    }

    pub fn summary(self) -> String {
        let Self { objectives, p } = self;
        match self.crossover() {
            Some(n) => format!("With M = {objectives} and p = {p}, MOQA overtakes brute force at n = {n}."),
            None => format!("With M = {objectives} and p = {p}, brute force stays cheaper up to n = {LAST_N}."),
        }
    }

    /// `current` is the size of the reader's problem.
    pub fn draw(self, current: Option<usize>, size: Size) -> Picture {
        let curve = |cost: &dyn Fn(usize) -> f64| (1..=LAST_N).map(|n| [n as f64, cost(n)]).collect();
        let mut series = vec![
            Series::line("brute force", Ink::Red.wide(2.0), Dash::Solid, curve(&|n| self.brute_force(n))),
            Series::line("MOQA: Algorithm 1", Ink::Blue.wide(2.0), Dash::Dashed, curve(&|n| self.algorithm_1(n))),
            Series::line("MOQA: quantum gates", Ink::Green.wide(2.0), Dash::Dotted, curve(&|n| paper_bound(n, self.p))),
        ];
        let y = Axis::around("Operations", heights(&series), Ticks::Log);
        if let Some(n) = self.crossover() {
            series.push(Series::dots(
                &format!("overtakes at n = {n}"),
                Ink::Text,
                Marker::Circle,
                5.0,
                vec![[n as f64, self.brute_force(n)]],
            ));
        }
        if let Some(n) = current {
            let name =
                format!("your problem, n = {}{}", grouped(n as f64), if n > LAST_N { " (further right)" } else { "" });
            series.push(Series::line(
                &name,
                Ink::Muted.wide(1.2),
                Dash::Solid,
                y.range.map(|end| [n as f64, end]).to_vec(),
            ));
        }
        let x = Axis::new("Number of variables n", [0.0, LAST_N as f64], Ticks::Whole);
        Chart { title: "Cost by formula".into(), description: self.summary(), x, y, series }.draw(size)
    }
}

pub fn sandwich_bound(size: Size) -> Picture {
    const COUNTS: [f64; 7] = [2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 105.0];
    let curve = |(index, &count): (usize, &f64)| {
        let pen = Pen { width: 1.2 + 0.2 * index as f64, ..Ink::Blue.faint(0.52 + 0.08 * index as f64) };
        Series::line(
            &format!("M = {count}"),
            pen,
            Dash::Solid,
            (1..=100).map(f64::from).map(|p| [p, libm::pow(count, -1.0 / p)]).collect(),
        )
    };
    let mut series: Vec<Series> = COUNTS.iter().enumerate().map(curve).collect();
    series.push(Series::line("0.95", Ink::Text.wide(1.2), Dash::Dashed, vec![[0.0, GOOD_SHARE], [100.0, GOOD_SHARE]]));
    let reached = COUNTS.map(|count| format!("{} for M = {count}", (libm::log(count) / -libm::log(GOOD_SHARE)).ceil()));
    Chart {
        title: "Tightness of the sandwich".into(),
        description: format!("The lower bound reaches 95% of the upper one at p = {}.", reached.join(", ")),
        x: Axis::new("Approximation level p", [0.0, 100.0], Ticks::Whole),
        y: Axis::new("Lower bound over upper bound, M^{−1/p}", [0.0, 1.0], Ticks::Plain),
        series,
    }
    .draw(size)
}

pub type Results = [(Lap, Timing)];

pub fn race_table(results: &Results) -> Sheet {
    let row = |(lap, timing): &(Lap, Timing)| {
        let terms = timing.terms.map_or(f64::NAN, |terms| terms as f64);
        let numbers =
            [lap.n as f64, lap.objectives as f64, lap.p.into(), timing.seconds, terms, paper_bound(lap.n, lap.p) + 1.0];
        std::iter::once(lap.runner.name().into()).chain(numbers.map(Cell::Number)).collect()
    };
    Sheet::new(
        &["method", "n", "objectives", "p", "seconds", "terms", "bound_with_identity"],
        results.iter().map(row).collect(),
    )
}

fn race_chart(
    title: &str,
    description: String,
    y: Axis,
    series: Vec<Series>,
    results: &Results,
    size: Size,
) -> Picture {
    let last = results.iter().map(|result| result.0.n).fold(24, usize::max);
    let x = Axis::new("Number of variables n", [0.0, last as f64 + 1.0], Ticks::Whole);
    Picture { data: race_table(results), ..Chart { title: title.into(), description, x, y, series }.draw(size) }
}

pub fn race_times(results: &Results, size: Size) -> Picture {
    let styles = [(Ink::Red, Marker::Circle), (Ink::Blue, Marker::Square), (Ink::Purple, Marker::Diamond)];
    let (mut series, mut reached) = (Vec::new(), String::new());
    for (&(name, runner), (ink, marker)) in Runner::NAMES.iter().zip(styles) {
        let points: Vec<[f64; 2]> =
            results.iter().filter(|r| r.0.runner == runner).map(|r| [r.0.n as f64, r.1.seconds]).collect();
        reached.extend(points.last().map(|[n, seconds]| format!(" {name}: n = {n} in {}.", duration(*seconds))));
        series.push(Series::line(name, ink, Dash::Solid, points).marked(marker, 3.0));
    }
    let y = Axis::around("Seconds in this browser", heights(&series).chain([1e-5, 1.0]), Ticks::Log);
    race_chart(
        "Measured time",
        format!("The largest size that each method reached.{reached}"),
        y,
        series,
        results,
        size,
    )
}

pub fn race_terms(results: &Results, size: Size) -> Picture {
    let ours = results.iter().filter(|result| result.0.runner == Runner::Ours);
    let found: Vec<[f64; 2]> =
        ours.clone().filter_map(|(lap, timing)| Some([lap.n as f64, timing.terms? as f64])).collect();
    let description = found
        .last()
        .map_or("No run yet.".into(), |[n, terms]| format!("At n = {n} the expansion has {} terms.", grouped(*terms)));
    let bound = ours.map(|(lap, _)| [lap.n as f64, paper_bound(lap.n, lap.p) + 1.0]).collect();
    let series = vec![
        Series::line("the paper's bound", Ink::Green.wide(2.0), Dash::Dotted, bound),
        Series::dots("terms found", Ink::Purple, Marker::Diamond, 3.0, found),
    ];
    let y = Axis::around("Terms, with the identity", heights(&series).chain([1.0, 1e4]), Ticks::Log);
    race_chart("Measured terms", description, y, series, results, size)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_crossover_is_where_the_formulas_meet() {
        // 13·C(4 + n(n+1)/2, 4) against 10·2^n: 3.34e10 > 2.15e10 at n = 31, and 4.290e10 < 4.295e10 at n = 32.
        assert_eq!(Costs { objectives: 10, p: 4 }.crossover(), Some(32));
        assert_eq!(Costs { objectives: 10, p: 40 }.crossover(), None);
    }
}
