//! The lesson's charts of the vans: each cut is a dot, and a level set of the objective picks one of them.

use crate::figures::draw::{Axis, Chart, Dash, Figure, Ink, Marker, Point, Series, Shape, Ticks};
use crate::job::Settings;
use moqa_engine::base::math::{largest, p_norm, signed_power, signed_root};
use moqa_engine::base::text::{counted, grouped, rounded};
use moqa_engine::{guaranteed_p, paper_bound};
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
pub(super) fn lowest(dots: &[Point], measure: impl Fn(Point) -> f64) -> Vec<Point> {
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

fn of_the_vans() -> Settings {
    Settings::default().with("problem", &"Two vans".to_owned())
}

fn loads_figure(settings: Settings, description: String, range: [f64; 2], series: Vec<Series>) -> Figure {
    let [x, y] = ["Load of van A", "Load of van B"].map(|name| Axis::new(name, range, Ticks::Plain));
    Figure::of_chart("", description, Chart { x, y, series }).under(&settings)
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
    loads_figure(of_the_vans().with("deadline", &level), description, LOAD_RANGE, series)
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
    loads_figure(of_the_vans().with("total", &level), description, LOAD_RANGE, series)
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

/// `unit` is the curvature at stiffness 1.
pub fn parabola(dots: &[Point], stiffness: f64, unit: f64) -> Figure {
    let curvature = stiffness * unit;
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
    loads_figure(of_the_vans().with("stiffness", &stiffness), description, LOAD_RANGE, series)
}

/// The frame has room for the centre under any shift up to `most_shift`. Without one, the centre is not drawn.
pub fn curve(dots: &[Point], p: u32, shift: f64, most_shift: Option<f64>) -> Figure {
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
        most_shift
            .map(|_| Series::dots(Ink::Blue.wide(2.0), Marker::Cross, 4.0, [[-shift; 2]]).labelled("centre", 0.0)),
    );
    let range = most_shift.map_or(LOAD_RANGE, |most| [-most - 5.0, LOAD_RANGE[1]]);
    loads_figure(of_the_vans().with("p", &p).with("shift", &shift), description, range, series)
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
    loads_figure(
        Settings::default().with("problem", &"Three stops".to_owned()).with("p", &p),
        description,
        [0.0, 13.0],
        series,
    )
}

/// The power that Theorem 1 asks of two objectives with a gap of 1.
pub fn needed_power(best: f64) -> Figure {
    let needed = |best: f64| [best, guaranteed_p(2, Some(1.0 / best)) as f64];
    let series = vec![
        Series::line(Ink::Blue.wide(2.0), (1..=100).map(|best| needed(best.into()))).named("power"),
        Series::dots(Ink::Blue, Marker::Diamond, 5.0, [needed(best)]),
    ];
    let x = Axis::new("Best value v", [0.0, 100.0], Ticks::Whole);
    let y = Axis::new("Power that is certain to be right", [0.0, 80.0], Ticks::Whole);
    let description =
        format!("With the best value {}, MOQA must be right from p = {}.", number(best), number(needed(best)[1]));
    let settings = Settings::default().with("objectives", &2_u32).with("gap", &1_u32).with("best value", &best);
    Figure::of_chart("", description, Chart { x, y, series }).under(&settings)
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
    Figure::of_chart("", description, Chart { x, y, series }).under(&Settings::default().with("p", &p))
}
