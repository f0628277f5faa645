//! The lesson's scatter plots: each state is a dot, and a level set of the objective picks one of them.

use crate::figures::draw::{Axis, Chart, Dash, Figure, Ink, Marker, Point, Series, Shape, Ticks};
use moqa_engine::base::math::{largest, p_norm, signed_power, signed_root};
use moqa_engine::base::text::{counted, grouped, rounded};
use moqa_engine::paper_bound;
use std::f64::consts::TAU;

/// The axis range of the example with two vans.
const LOAD_RANGE: [f64; 2] = [0.0, 120.0];
/// Far outside every frame.
const FAR: f64 = 1000.0;
/// The number of qubits that is marked on the curve of terms.
pub const MARKED_QUBITS: usize = 40;

fn number(value: f64) -> String {
    rounded(value, 3)
}

/// The dots that tie for the lowest measure.
fn lowest(dots: &[Point], measure: impl Fn(Point) -> f64) -> Vec<Point> {
    let least = dots.iter().map(|&dot| measure(dot)).fold(f64::INFINITY, f64::min);
    dots.iter().copied().filter(|&dot| measure(dot) <= least + 1e-9).collect()
}

/// The level set max(x, y) = `at`.
fn corner(at: f64) -> [Point; 3] {
    [[-FAR, at], [at, at], [at, -FAR]]
}

/// The points whose p-norm around `(centre, centre)` is `radius`.
fn ball(centre: f64, radius: f64, p: u32) -> impl Iterator<Item = Point> {
    (0..=360).map(move |step| {
        let (sin, cos) = libm::sincos(TAU * f64::from(step) / 360.0);
        [cos, sin].map(|part| centre + radius * part / p_norm(&[cos.abs(), sin.abs()], 0.0, p))
    })
}

fn grey_dots(dots: impl IntoIterator<Item = Point>) -> Series {
    Series::dots(Ink::Dot, Marker::Circle, 2.4, dots).named("states")
}

fn lowest_maximum(dots: &[Point]) -> f64 {
    largest(&lowest(dots, |dot| largest(&dot))[0])
}

fn best_cut(dots: &[Point]) -> Series {
    Series::dots(Ink::Red, Marker::Circle, 4.0, lowest(dots, |dot| largest(&dot))).labelled("best cut", 0.0)
}

fn loads_figure(title: &str, description: String, range: [f64; 2], series: Vec<Series>) -> Figure {
    let [x, y] = ["Load of van A", "Load of van B"].map(|name| Axis::new(name, range, Ticks::Plain));
    Figure::of_chart(title, description, Chart { x, y, series })
}

pub fn deadline(dots: &[Point], level: f64) -> Figure {
    let (inside, outside): (Vec<Point>, Vec<Point>) = dots.iter().partition(|dot| largest(*dot) <= level);
    let description = format!("The deadline {} leaves {} inside.", number(level), counted(inside.len(), "cut", "cuts"));
    let series = vec![
        Series::new(Shape::Area, Ink::Red.faint(0.08), corner(level).into_iter().chain([[-FAR, -FAR]])),
        Series::line(Ink::Red.wide(2.0), corner(level)).labelled("deadline", 0.0),
        grey_dots(outside),
        Series::dots(Ink::Red, Marker::Circle, 3.4, inside),
    ];
    loads_figure("A maximum is a corner", description, LOAD_RANGE, series)
}

pub fn total(dots: &[Point], level: f64) -> Figure {
    let (under, over): (Vec<Point>, Vec<Point>) = dots.iter().partition(|[a, b]| a + b <= level);
    let description =
        format!("The total {} leaves {} under the line.", number(level), counted(under.len(), "cut", "cuts"));
    let series = vec![
        Series::new(Shape::Area, Ink::Blue.faint(0.08), [[0.0, level], [level, 0.0], [0.0, 0.0]]),
        Series::line(Ink::Blue.wide(2.0), [[0.0, level], [level, 0.0]]).labelled("total", 0.85),
        grey_dots(over),
        Series::dots(Ink::Blue, Marker::Diamond, 3.2, under),
        best_cut(dots),
    ];
    loads_figure("A sum is a straight line", description, LOAD_RANGE, series)
}

/// The dots that MOQA picks: those of lowest p-norm.
pub fn answers(dots: &[Point], p: u32, shift: f64) -> Vec<Point> {
    lowest(dots, |dot| p_norm(&dot, shift, p))
}

/// The worst of the dots that are picked, and a sentence on it.
fn judged(subject: &str, picked: &[Point], best: f64) -> (Point, String) {
    let worst = picked.iter().copied().max_by(|a, b| largest(a).total_cmp(&largest(b))).unwrap_or_default();
    let verdict = if largest(&worst) > best { "not the best cut" } else { "the best cut" };
    (worst, format!("{subject} picks the loads {} and {}: {verdict}.", number(worst[0]), number(worst[1])))
}

/// The dots of lowest mean load plus `curvature` times the squared difference.
pub fn anchored_answers(dots: &[Point], curvature: f64) -> Vec<Point> {
    lowest(dots, |[a, b]| (a + b) / 2.0 + curvature * (a - b) * (a - b))
}

pub fn parabola(dots: &[Point], curvature: f64) -> Figure {
    let (picked, best) = (anchored_answers(dots, curvature), lowest_maximum(dots));
    let ([a, b], description) = judged("The parabola", &picked, best);
    let level = (a + b) / 2.0 + curvature * (a - b) * (a - b);
    let reach = (level / curvature).sqrt().min(2.0 * LOAD_RANGE[1]);
    let curve = (-100..=100).map(|step| reach * f64::from(step) / 100.0).map(|difference| {
        let mean = level - curvature * difference * difference;
        [mean + difference / 2.0, mean - difference / 2.0]
    });
    let series = vec![
        Series::line(Ink::Red.wide(1.5), corner(best)),
        Series::line(Ink::Teal.wide(2.0), curve),
        grey_dots(dots.iter().copied()),
        Series::dots(Ink::Teal, Marker::Diamond, 6.0, picked).labelled("its cut", 1.0),
        best_cut(dots),
    ];
    loads_figure("A parabola fits the corner too", description, LOAD_RANGE, series)
}

pub fn curve(dots: &[Point], p: u32, shift: f64, shows_centre: bool) -> Figure {
    let picked = answers(dots, p, shift);
    let best = lowest_maximum(dots);
    let (worst, description) = judged("MOQA", &picked, best);
    let mut series = vec![
        Series::line(Ink::Red.wide(1.5), corner(best)),
        Series::line(Ink::Blue.wide(2.0), level_set(worst, p, shift)),
        grey_dots(dots.iter().copied()),
        Series::dots(Ink::Blue, Marker::Diamond, 6.0, picked).labelled("MOQA’s cut", 1.0),
        best_cut(dots),
    ];
    series.extend(
        shows_centre
            .then(|| Series::dots(Ink::Blue.wide(2.0), Marker::Cross, 4.0, [[-shift; 2]]).labelled("centre", 0.0)),
    );
    let range = if shows_centre { [-25.0, LOAD_RANGE[1]] } else { LOAD_RANGE };
    loads_figure("Powers bend the line", description, range, series)
}

/// The curve on which (x + shift)^p + (y + shift)^p is constant. It is closed for even p, and unbounded for odd p.
fn level_set(through: Point, p: u32, shift: f64) -> Vec<Point> {
    let radius = p_norm(&through, shift, p);
    if p.is_multiple_of(2) {
        return ball(-shift, radius, p).collect();
    }
    let y_at = |x: f64| signed_root(signed_power(radius, p) - signed_power(x, p), p);
    let on_diagonal = radius * libm::pow(2.0, -1.0 / f64::from(p));
    let half: Vec<Point> =
        (0..=200).map(|step| on_diagonal - f64::from(step)).map(|x| [x - shift, y_at(x) - shift]).collect();
    half.iter().rev().copied().chain(half.iter().map(|&[x, y]| [y, x])).collect()
}

pub fn guarantee(dots: &[Point], p: u32) -> Figure {
    let best = lowest_maximum(dots);
    let second_best = dots.iter().map(|dot| largest(dot)).filter(|&value| value > best).fold(f64::INFINITY, f64::min);
    let worst_case_norm = p_norm(&[best; 2], 0.0, p);
    let verdict = if worst_case_norm < second_best {
        "inside the gap, so MOQA must be right"
    } else {
        "past the gap, so a worse cut could win"
    };
    let series = vec![
        Series::new(
            Shape::Area,
            Ink::Red.faint(0.12),
            corner(best).into_iter().chain(corner(second_best).into_iter().rev()),
        ),
        Series::line(Ink::Red.wide(2.0), corner(best)),
        Series::line(Ink::Red.wide(1.0).dashed(Dash::Dashed), corner(second_best)),
        Series::dots(Ink::Red.faint(0.0), Marker::Circle, 0.1, [[(best + second_best) / 2.0; 2]]).labelled("gap", 0.0),
        Series::line(Ink::Blue.wide(2.0), ball(0.0, worst_case_norm, p).take(91)).labelled("worst case", 0.1),
        Series::dots(Ink::Dot, Marker::Circle, 3.4, dots.iter().copied()),
        best_cut(dots),
    ];
    let description = format!("The curve reaches {}: {verdict}.", number(worst_case_norm));
    loads_figure("When it must be right", description, [0.0, 13.0], series)
}

/// The knapsack's constraint: the total weight is at most `weight`, or equals it if `is_exact`.
#[derive(Clone, Copy)]
pub struct KnapsackConstraint {
    pub weight: f64,
    pub is_exact: bool,
}

impl KnapsackConstraint {
    pub const LIFT: Self = Self { weight: 11.0, is_exact: false };
    pub const BALANCE: Self = Self { weight: 4.0, is_exact: true };

    fn violation(self, weight: f64) -> f64 {
        if self.is_exact { (weight - self.weight).abs() } else { (weight - self.weight).max(0.0) }
    }

    /// The dot `[weight, value]` that minimises penalty × violation − value. A tie goes to the largest violation.
    pub fn winner(self, dots: &[Point], penalty: f64) -> Point {
        let tied = lowest(dots, |[weight, value]| penalty * self.violation(weight) - value);
        lowest(&tied, |[weight, _]| -self.violation(weight))[0]
    }

    pub fn figure(self, dots: &[Point], penalty: f64) -> Figure {
        let [weight, value] = self.winner(dots, penalty);
        let (met, broken): (Vec<Point>, Vec<Point>) =
            dots.iter().partition(|[weight, _]| self.violation(*weight) == 0.0);
        let level =
            [0.0, self.weight, FAR].map(|at| [at, value + penalty * (self.violation(at) - self.violation(weight))]);
        let series = vec![
            Series::line(Ink::Text.wide(1.0).dashed(Dash::Dashed), [[self.weight, 0.0], [self.weight, 40.0]])
                .labelled("limit", 0.05),
            Series::line(Ink::Red.wide(2.0), level).labelled("as good as the winner", 0.0),
            Series::dots(Ink::Muted, Marker::Circle, 2.8, met).in_legend("allowed"),
            Series::dots(Ink::Dot.wide(1.0), Marker::Cross, 2.6, broken).in_legend("not allowed"),
            Series::dots(Ink::Red, Marker::Circle, 5.0, [[weight, value]]).labelled("winner", 0.0),
        ];
        let verdict = if self.violation(weight) > 0.0 { "not allowed" } else { "allowed" };
        let description = format!("The winner weighs {} and is worth {}: {verdict}.", number(weight), number(value));
        let (x, y) = (Axis::new("Weight", [0.0, 22.0], Ticks::Whole), Axis::new("Value", [0.0, 40.0], Ticks::Whole));
        Figure::of_chart("Packs by weight and value", description, Chart { x, y, series })
    }
}

pub fn growth(p: u32) -> Figure {
    let terms = |n: usize| paper_bound(n, p) + 1.0;
    let states = |n: usize| libm::exp2(n as f64);
    let curve = |count: &dyn Fn(usize) -> f64| (1..=60).map(|n| [n as f64, count(n)]).collect::<Vec<_>>();
    let series = vec![
        Series::line(Ink::Red.wide(2.0), curve(&states)).labelled("states", 0.85),
        Series::line(Ink::Blue.wide(2.0), curve(&terms)).labelled("terms", 0.9),
        Series::dots(Ink::Blue, Marker::Diamond, 5.0, [[MARKED_QUBITS as f64, terms(MARKED_QUBITS)]]),
    ];
    let (x, y) = (Axis::new("Qubits", [0.0, 60.0], Ticks::Whole), Axis::around("Count", [1.0, states(60)], Ticks::Log));
    let description = format!("At {MARKED_QUBITS} qubits there are up to {} terms.", grouped(terms(MARKED_QUBITS)));
    Figure::of_chart("Terms and states", description, Chart { x, y, series })
}
