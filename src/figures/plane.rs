//! The plane: the red level set of the maximum through the optimum, and that of the Hamiltonian through its minimum.

use super::draw::{Axis, Chart, Figure, Ink, Marker, Point, Series, Shape, Ticks};
use super::words::Nouns;
use moqa_engine::base::math::{largest, p_norm};
use moqa_engine::base::text::{counted, rounded};
use moqa_engine::pictures::{Axes, DENSITY_CELLS, Dot, Plane};
use moqa_engine::problem::{Kind, Relation, Sense};
use moqa_formats::sheet::{Cell, Sheet};
use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};

const RAYS: u32 = 360;
const SHADES: u32 = 5;

/// The axes are not known until the dots are.
pub fn title(kind: Kind, axes: Option<Axes>) -> &'static str {
    match (kind, axes) {
        (Kind::Partition, Some(Axes::WorstAndRest)) => "Every cut, by its heaviest load",
        (Kind::Partition, Some(Axes::Energy)) => "Every cut, by its heaviest load and its energy",
        (_, Some(Axes::Energy)) => "Every state, by objective and energy",
        (Kind::Partition, _) => "Every cut, by its two loads",
        (_, None) => "Every state",
        (_, Some(Axes::TwoObjectives)) => "Every state, by its two objectives",
        (_, Some(Axes::Slack { .. })) => "Every state, by objective and slack",
        (_, Some(Axes::WorstAndRest)) => "Every state, by its worst objective",
        (_, Some(Axes::Single)) => "Every state, by its objective",
    }
}

/// The one line under the title.
pub fn lead(axes: Option<Axes>, has_stiffness: bool, offers_p: bool) -> &'static str {
    match axes {
        Some(Axes::Energy) => "A sampler finds the low dots. The best state is on the red line.",
        Some(Axes::Single) if has_stiffness => "With one objective and no constraint, there is nothing to anchor.",
        _ if has_stiffness => "A parabola fits the corner too. A stiffer one is narrower.",
        Some(Axes::WorstAndRest) if !offers_p => "MOQA is right when its answer is on the red line.",
        None | Some(Axes::TwoObjectives | Axes::Slack { .. }) if !offers_p => {
            "MOQA is right when the curve and the corner touch one dot."
        }
        None | Some(Axes::TwoObjectives | Axes::Slack { .. }) => {
            "Raise p, and the blue curve bends into the red corner."
        }
        Some(Axes::WorstAndRest) => "Raise p, and MOQA’s answer moves to the red line.",
        Some(Axes::Single) => "With one objective, MOQA has nothing to approximate.",
    }
}

pub fn figure(plane: &Plane) -> Figure {
    let nouns = Nouns::of(plane.kind);
    let places = |dots: &[Dot]| dots.iter().map(|dot| dot.at).collect::<Vec<_>>();
    let those =
        |is_infeasible: bool| plane.dots.iter().filter(move |dot| dot.is_infeasible == is_infeasible).map(|dot| dot.at);
    let radius = if plane.dots.len() > 150 { 2.0 } else { 2.6 };
    let mut series = infeasible_side(plane);
    series.extend(density(plane));
    series.extend(if plane.parameters.powers.is_some() { ball(plane) } else { parabola(plane) });
    series.push(Series::line(Ink::Red, corner(plane)));
    series.push(Series::dots(Ink::Dot, Marker::Circle, radius, those(false)));
    let broken = Series::dots(Ink::Dot.wide(1.0), Marker::Cross, radius, those(true));
    series.push(if matches!(plane.axes, Axes::WorstAndRest | Axes::Energy) {
        broken.labelled("× infeasible", 0.5)
    } else {
        broken
    });
    series.extend(measured(&plane.measured));
    // Where the two meet, the diamond shows around the dot.
    let do_meet = plane.best.iter().any(|best| best.bits == plane.moqa[0].bits);
    series.push(
        Series::dots(ink(plane), Marker::Diamond, if do_meet { 7.5 } else { 5.0 }, places(&plane.moqa))
            .labelled(ground_state(plane), 0.0),
    );
    series
        .push(Series::dots(Ink::Red, Marker::Circle, 4.5, places(&plane.best)).labelled(nouns.best(plane.exact), 0.0));
    let (across, up) = axis_names(plane);
    let ticks = if plane.axes == Axes::Single { Ticks::Whole } else { Ticks::Plain };
    let which = match (plane.is_complete, plane.exact) {
        (true, _) => String::new(),
        (false, true) => format!("; the lowest {} only", nouns.states),
        (false, false) => format!("; {} that annealing found", nouns.states),
    };
    let chart = Chart {
        x: Axis::new(across, plane.x, Ticks::Plain),
        y: Axis::new(&format!("{up}{which}"), plane.y, ticks),
        series,
    };
    Figure { data: data(plane), ..Figure::of_chart(title(plane.kind, Some(plane.axes)), description(plane), chart) }
}

/// The user's samples. As among the grey states, a cross breaks a constraint.
fn measured(dots: &[Dot]) -> impl Iterator<Item = Series> {
    let kinds = [(false, Marker::Circle, "your samples"), (true, Marker::Cross, "your infeasible samples")];
    kinds.into_iter().filter_map(|(is_infeasible, marker, name)| {
        let places = dots.iter().filter(|dot| dot.is_infeasible == is_infeasible).map(|dot| dot.at);
        Some(Series::dots(Ink::Pink, marker, 2.8, places).in_legend(name)).filter(|series| !series.points.is_empty())
    })
}

fn ink(plane: &Plane) -> Ink {
    if plane.parameters.powers.is_some() { Ink::Blue } else { Ink::Teal }
}

fn ground_state(plane: &Plane) -> &'static str {
    if plane.parameters.powers.is_some() { Nouns::of(plane.kind).moqa } else { "ground state" }
}

/// "p = 2", or "stiffness 1".
fn setting(plane: &Plane) -> String {
    match plane.parameters.stiffness {
        Some(stiffness) => format!("stiffness {}", rounded(stiffness, 3)),
        None => format!("p = {}", plane.parameters.p()),
    }
}

fn axis_names(plane: &Plane) -> (&str, &str) {
    match plane.axes {
        Axes::Energy => {
            let up = if plane.parameters.p() > 1 { "Root of the energy" } else { "Energy" };
            (if plane.kind == Kind::Partition { "Heaviest load" } else { "Objective" }, up)
        }
        Axes::WorstAndRest if plane.kind == Kind::Partition => ("Heaviest load", "Mean of the other loads"),
        _ if plane.kind == Kind::Partition => ("Load A", "Load B"),
        Axes::Single => ("Objective", "Bits that are 1"),
        Axes::TwoObjectives => (&plane.names[0], &plane.names[1]),
        Axes::Slack { relation: Relation::Equal, .. } => ("Objective", "Distance from the equality"),
        Axes::Slack { .. } => ("Objective", "Slack of the constraint"),
        Axes::WorstAndRest if plane.kind == Kind::Constrained => {
            ("Objective, with its penalty", "Mean of the other objectives")
        }
        Axes::WorstAndRest => ("Worst objective", "Mean of the others"),
    }
}

fn infeasible_side(plane: &Plane) -> Vec<Series> {
    let ([left, right], [bottom, _]) = (plane.x, plane.y);
    match plane.axes {
        Axes::Slack { relation: Relation::Equal, .. } => {
            vec![Series::line(Ink::Dot.wide(1.0), [[left, 0.0], [right, 0.0]]).labelled("feasible on this line", 0.8)]
        }
        Axes::Slack { .. } => vec![
            Series::band(Ink::Dot.faint(0.16), &[(left, [bottom, 0.0]), (right, [bottom, 0.0])]),
            Series::line(Ink::Dot.faint(0.0), [[left, bottom], [right, bottom]])
                .labelled("infeasible", if plane.sense == Sense::Min { 0.9 } else { 0.1 }),
        ],
        _ => Vec::new(),
    }
}

fn density(plane: &Plane) -> Vec<Series> {
    let [width, height] = [plane.x, plane.y].map(|[low, high]| (high - low) / DENSITY_CELLS as f64);
    let most = f64::from(plane.density.iter().copied().max().unwrap_or(0));
    let shade_of = |count: u32| (f64::from(SHADES) * (f64::from(count) / most).sqrt()).ceil() as u32;
    let centre = |cell: usize| {
        [
            plane.x[0] + width * ((cell % DENSITY_CELLS) as f64 + 0.5),
            plane.y[0] + height * ((cell / DENSITY_CELLS) as f64 + 0.5),
        ]
    };
    let cells = |shade: u32| {
        let centres = (0..plane.density.len()).filter(|&cell| shade_of(plane.density[cell]) == shade).map(centre);
        Series::new(Shape::Cells { width, height }, Ink::Dot.faint(0.1 * f64::from(shade)), centres)
    };
    (1..=SHADES).filter(|_| most > 0.0).map(cells).collect()
}

/// The level set of `h_max` through the optimum.
fn corner(plane: &Plane) -> Vec<Point> {
    let (sign, at @ [x, _]) = (plane.sense.sign(), plane.best[0].at);
    let best = plane.axes.objectives(plane.sense, at).map_or(x, |values| sign * largest(&values));
    let (apex, first, second) = match plane.axes {
        Axes::TwoObjectives => ([best, best], [-sign, 0.0], [0.0, -sign]),
        // Only MOQA has a penalty that slants the edge.
        Axes::Slack { .. } if plane.parameters.powers.is_none() => ([best, 0.0], [-sign, 0.0], [0.0, 1.0]),
        Axes::Slack { relation: Relation::Equal, penalty } => {
            ([best, 0.0], [-sign * penalty, -1.0], [-sign * penalty, 1.0])
        }
        Axes::Slack { penalty, .. } => ([best, 0.0], [-sign * penalty, -1.0], [0.0, 1.0]),
        Axes::Single | Axes::WorstAndRest | Axes::Energy => (at, [0.0, -1.0], [0.0, 1.0]),
    };
    let l1_norm: f64 =
        [plane.x, plane.y].iter().zip(apex).flat_map(|(range, from)| range.map(|end| (end - from).abs())).sum();
    let far = |[across, up]: Point| [apex[0] + l1_norm * across, apex[1] + l1_norm * up];
    vec![far(first), apex, far(second)]
}

/// The level set of `h_(p)` through MOQA's minimum, and what it encloses. It is a ball of the p-norm around the
/// point where every shifted objective is zero, so each ray from there meets it once.
fn ball(plane: &Plane) -> Vec<Series> {
    let Some(level) = norm(plane, plane.moqa[0].at, plane.shift).filter(|_| plane.axes != Axes::Single) else {
        return Vec::new();
    };
    let origin = -plane.sense.sign() * plane.shift;
    let centre = [origin, if plane.axes == Axes::TwoObjectives { origin } else { 0.0 }];
    // Rays are spread evenly as the frame shows them, and only over the frame.
    let [width, height] = [plane.x, plane.y].map(|[low, high]| high - low);
    let corners =
        plane.x.into_iter().flat_map(|x| plane.y.map(|y| [(x - centre[0]) / width, (y - centre[1]) / height]));
    let corners: Vec<Point> = corners.collect();
    let beyond = 2.0 * largest(&corners.iter().map(|&[x, y]| libm::hypot(x, y)).collect::<Vec<_>>());
    let is_inside = (plane.x[0]..=plane.x[1]).contains(&centre[0]) && (plane.y[0]..=plane.y[1]).contains(&centre[1]);
    let [first, last] = if is_inside { [0.0, TAU] } else { angles_of(&corners) };
    let meeting = |ray: u32| {
        let (sin, cos) = libm::sincos(first + (last - first) * f64::from(ray) / f64::from(RAYS));
        let l1_norm =
            norm(plane, [width * cos, height * sin], 0.0).map(|rate| level / rate).filter(|&l1_norm| l1_norm >= 0.0);
        let l1_norm = l1_norm.unwrap_or(beyond).min(beyond);
        [centre[0] + l1_norm * width * cos, centre[1] + l1_norm * height * sin]
    };
    let curve: Vec<Point> = (0..=RAYS).map(meeting).collect();
    let inside = curve.iter().copied().chain([centre]).filter(|_| level > 0.0);
    vec![
        Series::new(Shape::Area, Ink::Blue.faint(0.09), inside),
        Series::line(Ink::Blue.wide(2.0), curve).labelled(&setting(plane), 0.92),
    ]
}

/// The level set of the anchored formulation through its ground state, and what it encloses.
fn parabola(plane: &Plane) -> Vec<Series> {
    let (through, sign) = (plane.moqa[0].at, plane.sense.sign());
    let Some((parabola, start)) = plane.parabola.zip(plane.axes.squared(through)) else { return Vec::new() };
    let corners = plane.x.into_iter().flat_map(|x| plane.y.map(|y| plane.axes.squared([x, y]).unwrap_or(y)));
    let [mut low, mut high] = corners.fold([start; 2], |[low, high], z| [low.min(z), high.max(z)]);
    // A stiff one leaves the frame early, and its points are spent on what is left.
    if parabola.curvature > 0.0 {
        let vertex = -parabola.slope / (2.0 * parabola.curvature);
        let reach = libm::hypot(start - vertex, ((plane.x[1] - plane.x[0]) / parabola.curvature).sqrt());
        [low, high] = [low.max(vertex - reach), high.min(vertex + reach)];
    }
    let point = |x: f64, z: f64| [x, if plane.axes == Axes::TwoObjectives { x + z } else { z }];
    let on_curve = |step: u32| {
        let z = low + (high - low) * f64::from(step) / f64::from(RAYS);
        point(through[0] + sign * (parabola.at(start) - parabola.at(z)), z)
    };
    let curve: Vec<Point> = (0..=RAYS).map(on_curve).collect();
    let far = curve.iter().map(|point| point[0]).chain(plane.x).map(|x| sign * x).fold(f64::INFINITY, f64::min);
    let inside = curve.iter().copied().chain([high, low].map(|z| point(sign * far, z)));
    vec![
        Series::new(Shape::Area, Ink::Teal.faint(0.09), inside),
        Series::line(Ink::Teal.wide(2.0), curve).labelled(&setting(plane), 0.8),
    ]
}

fn norm(plane: &Plane, point: Point, shift: f64) -> Option<f64> {
    plane.axes.objectives(plane.sense, point).map(|values| p_norm(&values, shift, plane.parameters.p()))
}

/// The narrowest fan from the origin that holds points which all lie to one side of it.
fn angles_of(points: &[Point]) -> [f64; 2] {
    let angles = points.iter().map(|&[x, y]| libm::atan2(y, x));
    let first = angles.clone().next().unwrap_or(0.0);
    let turns = angles.map(|angle| first + (angle - first + PI).rem_euclid(TAU) - PI);
    turns.fold([first; 2], |[low, high], angle| [low.min(angle), high.max(angle)])
}

fn description(plane: &Plane) -> String {
    let ((across, up), nouns) = (axis_names(plane), Nouns::of(plane.kind));
    let place = |dots: &[Dot]| dots[0].at.map(|value| rounded(value, 4)).join(" and ");
    format!(
        "{} as dots: {across} across, {up} up. The {} is at {}. At {}, {} is at {}.",
        counted(plane.dots.len(), nouns.state, nouns.states),
        nouns.best(plane.exact),
        place(&plane.best),
        setting(plane),
        ground_state(plane),
        place(&plane.moqa)
    )
}

fn data(plane: &Plane) -> Sheet {
    let ((across, up), has_constraints) = (axis_names(plane), plane.kind == Kind::Constrained);
    let is_among = |dots: &[Dot], dot: &Dot| dots.iter().any(|other| other.bits == dot.bits);
    let row = |dot: &Dot| {
        let role = match (is_among(&plane.best, dot), is_among(&plane.moqa, dot)) {
            (true, true) => "both",
            (true, false) => "the problem",
            (false, true) if plane.parameters.powers.is_some() => "MOQA",
            (false, true) => "the Hamiltonian",
            (false, false) => "",
        };
        let mut cells = vec![Cell::Text(dot.bits.to_string()), dot.at[0].into(), dot.at[1].into(), role.into()];
        cells.extend(has_constraints.then(|| if dot.is_infeasible { "no" } else { "yes" }.into()));
        cells
    };
    let mut seen = BTreeSet::new();
    let dots = plane
        .best
        .iter()
        .chain(&plane.moqa)
        .chain(&plane.dots)
        .chain(&plane.measured)
        .filter(|dot| seen.insert(&dot.bits.0));
    let mut headings = vec!["bits", across, up, "optimum of"];
    headings.extend(has_constraints.then_some("feasible"));
    Sheet::new(&headings, dots.map(row).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::pictures::DrawPlane;
    use crate::job::{Request, Source, answer};
    use moqa_engine::problem::samples::{problems, seeded};
    use moqa_engine::{MoqaParameters, Options, ShiftRule};
    use moqa_formats::packed::Packed;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn no_dot_lies_inside_the_parabola(problem in problems(2..=7), stiffness in 0.05..20.0) {
            let options = Options::default().blind(true).stiffness(stiffness);
            let plane = answer(&DrawPlane::of(Request { source: Source::Packed(Packed::new(&problem)?, Default::default()), options }));
            let is_dense_graph = plane.kind == Kind::Partition && plane.axes == Axes::TwoObjectives && problem.variables() > 4;
            prop_assume!(plane.parabola.is_some() || is_dense_graph && !problem.has_whole_values());
            let level = |at: Point| plane.sense.sign() * at[0] + plane.parabola.unwrap().at(plane.axes.squared(at).unwrap());
            let lowest = level(plane.moqa[0].at);
            let tolerance = 1e-6 * plane.dots.iter().map(|dot| 1.0 + level(dot.at).abs()).fold(0.0, f64::max);
            prop_assert!(plane.dots.iter().all(|dot| level(dot.at) >= lowest - tolerance));
            prop_assert!(parabola(&plane)[1].points.iter().all(|&point| (level(point) - lowest).abs() <= tolerance));
        }

        #[test]
        fn both_curves_are_level_sets_and_a_state_has_one_row(problem in problems(2..=7), p in 1..=12_u32, rule in 0..3_usize) {
            let (shift, is_shifted) = ([ShiftRule::Tight, ShiftRule::Centred, ShiftRule::Number(0.0)][rule], rule < 2);
            let plane = answer(&DrawPlane::of(Request::new(Source::Packed(Packed::new(&problem)?, Default::default()), MoqaParameters { shift, ..MoqaParameters::plain(p) })));
            let states: BTreeSet<_> = plane.dots.iter().chain(&plane.best).chain(&plane.moqa).map(|dot| dot.bits.to_string()).collect();
            prop_assert_eq!(data(&plane).rows.len(), states.len());
            let Some(best) = plane.axes.objectives(plane.sense, plane.best[0].at) else { return Ok(()) };
            let is_close = |a: f64, b: f64| (a - b).abs() <= 1e-6 * (1.0 + b.abs());
            for point in corner(&plane) {
                prop_assert!(is_close(largest(&plane.axes.objectives(plane.sense, point).unwrap()), largest(&best)));
            }
            let level = norm(&plane, plane.moqa[0].at, plane.shift).unwrap();
            let curve = ball(&plane).pop().map(|series| series.points).unwrap_or_default();
            let in_frame = |&[x, y]: &Point| (plane.x[0]..plane.x[1]).contains(&x) && (plane.y[0]..plane.y[1]).contains(&y);
            let shown: Vec<Point> = curve.into_iter().filter(in_frame).collect();
            prop_assert!(!shown.is_empty() || !is_shifted || plane.axes == Axes::Single);
            prop_assert!(shown.iter().all(|&point| is_close(norm(&plane, point, plane.shift).unwrap(), level)));
        }
    }
}
