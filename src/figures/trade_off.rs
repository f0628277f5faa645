//! The Pareto front as a staircase, with the red corner and the blue curve that some weights press against it.

use super::draw::{Axis, Chart, Figure, Ink, Marker, Point, Series, Shape, Ticks};
use moqa_engine::base::math::{largest, p_norm, power, signed_root, smallest, sort_by_value};
use moqa_engine::base::text::{counted, rounded};
use moqa_engine::pictures::FrontPicture;
use moqa_engine::{Front, FrontPoint};
use moqa_formats::sheet::Sheet;

pub const TITLE: &str = "The trade-off";
const RAYS: u32 = 120;
/// The frame, in ranges from each objective's ideal value.
const FRAME: [f64; 2] = [-0.08, 1.12];
/// A line that has no end is drawn so many ranges long.
const FAR: f64 = 20.0;

/// What the reader has chosen.
pub struct Pick {
    pub weights: Vec<f64>,
    pub axes: [usize; 2],
    /// `None` for a formulation that is no sum of powers.
    pub p: Option<u32>,
    /// The shift, and the objectives of the ground state. Without them, that is the lowest point of the front at no shift.
    pub ground_state: Option<(f64, Vec<f64>)>,
}

/// Between the user's units and distances from the ideal point, in ranges.
struct Scales<'a>(&'a Front, [usize; 2]);

impl Scales<'_> {
    fn distance(&self, m: usize, value: f64) -> f64 {
        self.0.objectives[m].1.sign() * (value - self.0.scales.ideal[m]) / self.0.scales.ranges[m]
    }

    fn value(&self, m: usize, distance: f64) -> f64 {
        self.0.scales.ideal[m] + self.0.objectives[m].1.sign() * distance * self.0.scales.ranges[m]
    }

    fn weighted(&self, objectives: &[f64], weights: &[f64]) -> Vec<f64> {
        objectives
            .iter()
            .zip(weights)
            .enumerate()
            .map(|(m, (&value, weight))| weight * self.distance(m, value))
            .collect()
    }

    fn place(&self, objectives: &[f64]) -> Point {
        self.1.map(|m| objectives[m])
    }

    fn at(&self, distances: Point) -> Point {
        [0, 1].map(|axis| self.value(self.1[axis], distances[axis].clamp(-FAR, FAR)))
    }

    /// Through the points that no other beats in the two objectives on the axes.
    fn staircase<'a>(&self, points: impl Iterator<Item = &'a Vec<f64>>) -> Vec<Point> {
        let mut distances: Vec<Point> =
            points.map(|objectives| self.1.map(|m| self.distance(m, objectives[m]))).collect();
        sort_by_value(&mut distances, |[across, _]| *across);
        let (mut steps, mut height) = (Vec::new(), FAR);
        for [across, up] in distances {
            if up < height {
                steps.extend([[across, height], [across, up]]);
                height = up;
            }
        }
        steps.extend(steps.last().map(|_| [FAR, height]));
        steps.into_iter().map(|step| self.at(step)).collect()
    }

    fn axis(&self, m: usize) -> Axis {
        let distances: Vec<f64> = self.0.points.iter().map(|point| self.distance(m, point.objectives[m])).collect();
        let ends = [FRAME[0] + smallest(&distances).min(0.0), FRAME[1] * largest(&distances).max(1.0)]
            .map(|end| self.value(m, end));
        let (name, sense) = &self.0.objectives[m];
        let better = if sense.sign() > 0.0 { "lower" } else { "higher" };
        Axis::new(&format!("{name} ({better} is better)"), [smallest(&ends), largest(&ends)], Ticks::Plain)
    }
}

/// `samples` has the objectives of the best of the user's samples. There is no figure without a point, or without a
/// weight for each objective.
pub fn figure(picture: &FrontPicture, pick: &Pick, samples: &[Vec<f64>]) -> Option<Figure> {
    let (front, scales) = (&picture.front, Scales(&picture.front, pick.axes));
    let lowest = |measure: &dyn Fn(&[f64]) -> f64| {
        let each = front
            .points
            .iter()
            .map(|point| (measure(&scales.weighted(&point.objectives, &pick.weights)), &point.objectives));
        each.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| pick.weights.len() == front.objectives.len())
    };
    let (level, best) = lowest(&largest)?;
    let (shift, ground_state) = match (&pick.ground_state, pick.p) {
        (Some((shift, objectives)), _) => (*shift, Some(objectives).filter(|all| all.len() == best.len())),
        (None, Some(p)) if !picture.has_constraints => (0.0, Some(lowest(&|values| p_norm(values, 0.0, p))?.1)),
        (None, _) => (0.0, None),
    };
    let weights = pick.axes.map(|m| pick.weights[m].max(1e-9));
    let [right, top] = weights.map(|weight| level / weight);

    let mut series = vec![Series::dots(
        Ink::Dot.faint(0.6),
        Marker::Circle,
        1.8,
        picture.cloud.iter().map(|state| scales.place(state)),
    )];
    if let (Some(p), Some(through), false) = (pick.p, ground_state, picture.has_constraints) {
        let values = scales.weighted(through, &pick.weights);
        let curve =
            ball(pick.axes.map(|m| values[m]), shift, p).map(|[x, y]| scales.at([x / weights[0], y / weights[1]]));
        let (curve, centre): (Vec<Point>, _) = (curve.collect(), scales.at(weights.map(|weight| -shift / weight)));
        series.push(Series::new(Shape::Area, Ink::Blue.faint(0.09), curve.iter().copied().chain([centre])));
        series.push(Series::line(Ink::Blue.wide(2.0), curve));
    }
    series
        .push(Series::line(Ink::Muted.wide(1.0), scales.staircase(front.points.iter().map(|point| &point.objectives))));
    series.push(Series::line(Ink::Red, [[-FAR, top], [right, top], [right, -FAR]].map(|corner| scales.at(corner))));
    let is_reached = |point: &&FrontPoint| pick.p.is_none_or(|p| point.p.is_some_and(|lowest| lowest <= p));
    let (reached, others): (Vec<&FrontPoint>, Vec<_>) = front.points.iter().partition(is_reached);
    let radius = if front.points.len() > 80 { 2.0 } else { 3.6 };
    let reach = pick.p.map_or("the front".into(), |p| format!("p = {p} can reach"));
    let rest = if picture.has_constraints && reached.is_empty() { "the front" } else { "out of reach" };
    for (points, marker, name) in [(&reached, Marker::Circle, reach.as_str()), (&others, Marker::Ring, rest)] {
        let places = points.iter().map(|point| scales.place(&point.objectives));
        series.extend(
            (!points.is_empty()).then(|| Series::dots(Ink::Text.wide(1.2), marker, radius, places).in_legend(name)),
        );
    }
    if !samples.is_empty() {
        series.push(Series::line(Ink::Pink.wide(1.0), scales.staircase(samples.iter())));
        series.push(
            Series::dots(Ink::Pink, Marker::Circle, 2.8, samples.iter().map(|one| scales.place(one)))
                .in_legend("front of your samples"),
        );
    }
    let (ink, name) = if pick.p.is_some() { (Ink::Blue, "MOQA’s answer") } else { (Ink::Teal, "ground state") };
    let size = if ground_state == Some(best) { 7.5 } else { 5.0 };
    series.extend(
        ground_state.map(|state| Series::dots(ink, Marker::Diamond, size, [scales.place(state)]).labelled(name, 0.0)),
    );
    series.push(Series::dots(Ink::Red, Marker::Circle, 4.5, [scales.place(best)]).labelled("best state", 0.0));

    let chart = Chart { x: scales.axis(pick.axes[0]), y: scales.axis(pick.axes[1]), series };
    let reached = pick
        .p
        .filter(|_| !reached.is_empty())
        .map(|p| format!(", and some weights reach {} of them at p = {p}", reached.len()));
    let description = format!(
        "{} {}{}. These weights ask for the point at {}.",
        if front.exact { "The front has" } else { "A search has found" },
        counted(front.points.len(), "point", "points"),
        reached.unwrap_or_default(),
        scales.place(best).map(|value| rounded(value, 6)).join(" and ")
    );
    Some(Figure { data: Sheet::of_front(front), ..Figure::of_chart(TITLE, description, chart) })
}

/// The quarter of the level set of `(x + shift)^p + (y + shift)^p` that goes through a point.
fn ball(through: Point, shift: f64, p: u32) -> impl Iterator<Item = Point> {
    let radius = p_norm(&through, shift, p);
    (0..=RAYS).map(move |ray| {
        let share = f64::from(ray) / f64::from(RAYS);
        let length = signed_root(power(share, p) + power(1.0 - share, p), p);
        [share, 1.0 - share].map(|part| radius * part / length - shift)
    })
}
