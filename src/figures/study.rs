//! The paper's Figures 5 to 8.

use super::axis::{Axis, Ticks};
use super::chart::{Chart, Series, Shape, heights};
use super::svg::{Dash, Ink, Marker, Pen};
use super::{Picture, Size};
use crate::base::Named;
use crate::base::options::Text;
use crate::base::text::{grouped, percent, rounded};
use crate::formats::study_table;
use crate::problem::shift::ShiftRule;
use crate::study::{GAP_BINS, Name, Point, Study, Tally};

const MARKERS: [Marker; 5] = [Marker::Circle, Marker::Square, Marker::Triangle, Marker::Diamond, Marker::Wedge];
const MEASURES: [(&str, Ink, Dash); 3] = [
    ("ε wrong", Ink::Blue, Dash::Solid),
    ("δ relative error", Ink::Orange, Dash::Dashed),
    ("ν violating", Ink::Green, Dash::Dotted),
];
/// Of a 95% interval.
const Z: f64 = 1.96;

pub fn title(study: &Study) -> String {
    let recipe = study.recipe(1);
    let what = match study.name {
        Name::RandomM2 | Name::RandomM8 => format!("Figure 5: {} random objectives", recipe.objectives),
        Name::Gap => "Figure 6: error by gap ratio".into(),
        Name::Partition => "Figure 7: graph partition".into(),
        Name::Custom => format!("Your study: {}, M = {}", recipe.kind.name(), recipe.objective_count()),
        _ => format!(
            "Figure 8: {} constraint{}, γ = {}",
            recipe.constraints,
            if recipe.constraints == 1 { "" } else { "s" },
            recipe.penalty.write()
        ),
    };
    if study.shift == ShiftRule::Spectral { what } else { format!("{what}; shift {}", study.shift.write()) }
}

/// The published ε, δ and ν at each p, for one size.
fn published(csv: &str, name: Name, n: usize) -> impl Iterator<Item = [f64; 4]> {
    let start = format!("{},{n},", name.name());
    csv.lines().filter_map(move |line| {
        let mut numbers = line.strip_prefix(&start)?.split(',').map(|cell| cell.parse().unwrap_or(f64::NAN));
        Some([(); 4].map(|()| numbers.next().unwrap_or(f64::NAN)))
    })
}

/// Wilson's interval, which stays honest at a count of zero.
fn share_interval(share: f64, samples: f64) -> [f64; 2] {
    let pull = Z * Z / samples;
    let half = (pull * share * (1.0 - share) + pull * pull / 4.0).sqrt();
    [-half, half].map(|side| ((share + pull / 2.0 + side) / (1.0 + pull)).max(0.0))
}

fn value_and_interval(point: &Point, measure: usize, samples: f64) -> (f64, [f64; 2]) {
    match measure {
        0 => (point.epsilon, share_interval(point.epsilon, samples)),
        1 => (point.delta, [-Z, Z].map(|side| (point.delta + side * point.delta_sd / samples.sqrt()).max(0.0))),
        _ => (point.nu, share_interval(point.nu, samples)),
    }
}

/// `overlay` holds the published points to draw, as CSV.
pub fn draw(study: &Study, tallies: &[Tally], overlay: &str, size: Size) -> Picture {
    let chart = if study.name == Name::Gap { by_gap(study, tallies) } else { by_p(study, tallies, overlay) };
    Picture { data: study_table::table(study, tallies), ..chart.draw(size) }
}

fn by_p(study: &Study, tallies: &[Tally], overlay: &str) -> Chart {
    let (sizes, measures) = (study.sizes(), &MEASURES[..if study.has_constraints() { 3 } else { 2 }]);
    let mut series: Vec<Series> =
        measures.iter().map(|&(name, ink, dash)| Series::line(name, ink, dash, Vec::new())).collect();
    let (mut bands, mut crosses, mut description) = (Vec::new(), Vec::new(), String::new());
    for (index, (&n, tally)) in sizes.iter().zip(tallies).enumerate() {
        let (shade, marker) = (0.45 + 0.55 * (index + 1) as f64 / sizes.len() as f64, MARKERS[index % MARKERS.len()]);
        let (points, samples) = (tally.points(study), f64::from(tally.samples));
        series.push(Series::dots(&format!("n = {n}"), Ink::Text.faint(shade), marker, 3.0, Vec::new()));
        for (measure, &(_, ink, dash)) in measures.iter().enumerate() {
            let values = points.iter().map(|point| (f64::from(point.p), value_and_interval(point, measure, samples)));
            // A zero has no place on the axis, so its interval would only be a block down to the edge.
            let edges = values
                .clone()
                .filter(|(_, (value, _))| *value > 0.0)
                .flat_map(|(p, (_, interval))| interval.map(|edge| [p, edge]));
            bands.push(Series::new("", Shape::Band, ink.faint(0.09), edges.collect()));
            let curve = Series::line(
                "",
                Pen { width: 1.2, ..ink.faint(shade) },
                dash,
                values.map(|(p, (value, _))| [p, value]).collect(),
            );
            series.push(if points.len() <= 60 { curve.marked(marker, 2.4) } else { curve });
            let theirs = published(overlay, study.name, n).map(|row| [row[0], row[1 + measure]]);
            crosses.push(Series::dots(
                "",
                Pen { width: 1.0, ..ink.faint(shade) },
                Marker::Cross,
                2.6,
                theirs.collect(),
            ));
        }
        if let (Some(first), Some(last)) = (points.first(), points.last()) {
            let (from, to) = (percent(first.epsilon), percent(last.epsilon));
            description += &format!(
                "At n = {n}, of {} instances {from} are wrong at p = {} and {to} at p = {}. ",
                grouped(samples),
                first.p,
                last.p
            );
        }
    }
    if crosses.iter().any(|series| !series.points.is_empty()) {
        series.push(Series::dots("published", Ink::Text.wide(1.0), Marker::Cross, 2.6, Vec::new()));
        series.append(&mut crosses);
    }
    let y = Axis::around("Share or mean, with 95% intervals", heights(&series).chain([0.01, 1.0]), Ticks::LogAndZero);
    let x = Axis::new(
        "Approximation level p",
        [f64::from(study.p_min) - 0.5, f64::from(study.last_p()) + 0.5],
        Ticks::Whole,
    );
    Chart {
        title: title(study),
        description: format!("{}. {description}", title(study)),
        x,
        y,
        series: [bands, series].concat(),
    }
}

fn by_gap(study: &Study, tallies: &[Tally]) -> Chart {
    let mut all = Tally::default();
    tallies.iter().for_each(|tally| all.add(tally));
    let (threshold, p) = (study.threshold(), study.last_p());
    let width = if threshold > 0.0 { threshold } else { 1.0 } / (GAP_BINS / 2) as f64;
    let filled = all.bins.iter().enumerate().filter(|bin| bin.1[0] > 0);
    let shares: Vec<[f64; 2]> = filled
        .map(|(bin, &[count, wrong])| [(bin as f64 + 0.5) * width, f64::from(wrong) / f64::from(count)])
        .collect();
    let above: u32 = all.bins.iter().skip(GAP_BINS / 2).map(|bin| bin[1]).sum();
    let series = vec![
        Series::new("", Shape::Bars(0.6 * width), Ink::Blue.faint(0.3), shares.clone()),
        Series::dots("ε in each bin", Ink::Blue, Marker::Circle, 2.0, shares),
        Series::line(
            "Theorem 1: M^{1/p} − 1",
            Ink::Red.wide(2.0),
            Dash::Solid,
            vec![[threshold, 0.0], [threshold, 1.0]],
        ),
    ];
    let (samples, line) = (grouped(all.samples.into()), rounded(threshold, 3));
    Chart {
        title: title(study),
        description: format!(
            "The share of wrong minima by gap ratio. Of {samples} instances, {above} above Theorem 1's line at {line} are wrong."
        ),
        x: Axis::new("Gap ratio r (the last bin takes all above)", [0.0, width * GAP_BINS as f64], Ticks::Plain),
        y: Axis::new(
            &format!("Share wrong ε at p = {p}, n = {}", study.sizes().write().replace(',', ", ")),
            [0.0, 1.0],
            Ticks::Percent,
        ),
        series,
    }
}
