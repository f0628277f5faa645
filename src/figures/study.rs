//! The paper's Figures 5 to 8.

use super::draw::{Axis, Chart, Dash, Figure, Ink, Marker, Point, Series, Shape, Ticks, heights};
use crate::job::Settings;
use moqa_engine::base::Named;
use moqa_engine::base::options::Text;
use moqa_engine::base::text::{counted, grouped, percent, rounded};
use moqa_engine::problem::generate::Family;
use moqa_engine::study::{GAP_BINS, Study, StudyName, Tally};
use moqa_engine::{ShiftRule, needs_non_negative, study};
use moqa_formats::study_table;

const MARKERS: [Marker; 5] = [Marker::Circle, Marker::Square, Marker::Triangle, Marker::Diamond, Marker::Wedge];
/// The z-score of a 95% confidence interval.
const Z: f64 = 1.96;

#[derive(Clone, Copy, PartialEq)]
enum StudyMetric {
    Wrong,
    Error,
    Violating,
}

/// The share of wrong answers alone is the one to read first.
#[derive(Clone, Copy, PartialEq)]
pub enum Measures {
    Wrong,
    All,
}

/// A point read off the paper's figures.
struct PublishedPoint {
    p: f64,
    epsilon: f64,
    delta: f64,
    nu: f64,
}

impl StudyMetric {
    fn of(study: &Study, measures: Measures) -> &'static [Self] {
        match measures {
            Measures::Wrong => &[Self::Wrong],
            Measures::All if study.has_constraints() => &[Self::Wrong, Self::Error, Self::Violating],
            Measures::All => &[Self::Wrong, Self::Error],
        }
    }

    fn name_and_style(self) -> (&'static str, Ink, Dash) {
        match self {
            Self::Wrong => ("wrong (ε)", Ink::Blue, Dash::Solid),
            Self::Error => ("relative error (δ)", Ink::Orange, Dash::Dashed),
            Self::Violating => ("infeasible (ν)", Ink::Green, Dash::Dotted),
        }
    }

    fn value(self, point: &study::ErrorsAtP) -> f64 {
        match self {
            Self::Wrong => point.epsilon,
            Self::Error => point.delta,
            Self::Violating => point.nu,
        }
    }

    fn published(self, point: &PublishedPoint) -> f64 {
        match self {
            Self::Wrong => point.epsilon,
            Self::Error => point.delta,
            Self::Violating => point.nu,
        }
    }

    /// The 95% confidence interval. For a share it is Wilson's, which keeps a width at a count of zero.
    fn interval(self, point: &study::ErrorsAtP, samples: f64) -> [f64; 2] {
        let value = self.value(point);
        let z_squared_over_n = Z * Z / samples;
        let (centre, half_width) = match self {
            Self::Error => (value, Z * point.delta_sd / samples.sqrt()),
            Self::Wrong | Self::Violating => (
                (value + z_squared_over_n / 2.0) / (1.0 + z_squared_over_n),
                (z_squared_over_n * value * (1.0 - value) + z_squared_over_n * z_squared_over_n / 4.0).sqrt()
                    / (1.0 + z_squared_over_n),
            ),
        };
        [(centre - half_width).max(0.0), centre + half_width]
    }
}

pub fn title(study: &Study) -> String {
    let generator = study.generator(1);
    let what = match study.name {
        StudyName::RandomM2 | StudyName::RandomM8 => format!("{} random objectives (Figure 5)", generator.objectives),
        StudyName::Gap => "Error by gap ratio (Figure 6)".into(),
        StudyName::Partition => "Graph partition (Figure 7)".into(),
        StudyName::Custom => format!("Your study: {}, M = {}", generator.kind.name(), generator.objective_count()),
        _ => format!(
            "{}, penalty {} (Figure 8)",
            counted(generator.constraints, "constraint", "constraints"),
            generator.penalty.write()
        ),
    };
    if study.shift == ShiftRule::Spectral { what } else { format!("{what}; shift {}", study.shift.write()) }
}

/// What the study shows, from the instances that it has so far.
pub fn finding(study: &Study, tallies: &[Tally]) -> Option<String> {
    if study.name == StudyName::Gap {
        let all = pooled(tallies);
        let (below, above) = all.bins.split_at_checked(GAP_BINS / 2)?;
        let sum = |bins: &[[u32; 2]]| bins.iter().fold((0, 0), |(all, bad), [count, wrong]| (all + count, bad + wrong));
        let (count_below, wrong_below) = sum(below);
        let (count_above, wrong_above) = sum(above);
        return Some(format!(
            "Above Theorem 1’s gap ratio, {wrong_above} of {} instances are wrong; below it, {} are.",
            grouped(count_above.into()),
            percent(f64::from(wrong_below) / f64::from(count_below.max(1)))
        ));
    }
    let (n, tally) =
        study.sizes().into_iter().zip(tallies).filter(|(_, tally)| tally.samples > 0).max_by_key(|&(n, _)| n)?;
    let points = tally.points(study);
    let (first, last) = (points.first()?, points.last()?);
    let start =
        if first.p < last.p { format!("{} at p = {} to ", percent(first.epsilon), first.p) } else { String::new() };
    let verb = if start.is_empty() {
        "is"
    } else if last.epsilon < first.epsilon {
        "falls from"
    } else {
        "goes from"
    };
    let infeasible_note = if study.has_constraints() {
        format!(" That is judged on the penalised objective: {} of the answers break a constraint.", percent(last.nu))
    } else {
        String::new()
    };
    Some(format!(
        "At n = {n}, the share of wrong answers {verb} {start}{} at p = {}.{infeasible_note}",
        percent(last.epsilon),
        last.p
    ))
}

/// How many instances there are, and where they depart from the published ones.
pub fn remarks(study: &Study, tallies: &[Tally]) -> String {
    let mut text = format!("{} instances.", grouped(tallies.iter().map(|tally| f64::from(tally.samples)).sum()));
    let infeasible = study.sizes().into_iter().zip(tallies).filter(|(_, tally)| tally.infeasible > 0);
    let share = |(n, tally): (usize, &Tally)| {
        format!("{} at n = {n}", percent(f64::from(tally.infeasible) / f64::from(tally.samples)))
    };
    let shares: Vec<String> = infeasible.map(share).collect();
    if !shares.is_empty() {
        text += &format!(" No feasible point: {}.", shares.join(", "));
    }
    if study.is_of_even_p() {
        text += " The centred shift is for even p; the table’s odd p take the tight one.";
    }
    if matches!(study.shift, ShiftRule::Number(_)) {
        text += " A shift so small that an objective is negative voids Theorem 1, and can be wrong at every p.";
    }
    let generator = study.generator(1);
    text + match (generator.kind, study.as_published) {
        (_, false) if !has_published_points(study) => "",
        (Family::Partition, false) => {
            " The published points come from instances built on the upper triangle of the distances, so they differ."
        }
        (Family::Partition, true) => {
            " As published: only the upper triangle of the distances, a shift that leaves the couplings out, and absolute values. These are not the two sides’ loads."
        }
        (Family::Constrained, false) if generator.constraints > 1 => {
            " Here ν counts minima that break any constraint; the published ν counts those that break all."
        }
        (Family::Constrained, true) if generator.constraints > 1 => {
            " As published: ν counts only minima that break all constraints."
        }
        _ => "",
    }
}

/// `overlay` holds the published points to draw, as CSV.
pub fn figure(study: &Study, tallies: &[Tally], overlay: &str, measures: Measures) -> Figure {
    let chart =
        if study.name == StudyName::Gap { by_gap(study, tallies) } else { by_p(study, tallies, overlay, measures) };
    let description = format!("{}. {}", title(study), finding(study, tallies).unwrap_or_default());
    Figure { data: study_table::table(study, tallies), ..Figure::of_chart(&title(study), description, chart) }
        .under(&settings(study, tallies))
}

/// The paper has only its own studies, under its own shift.
fn has_published_points(study: &Study) -> bool {
    study.name != StudyName::Custom && study.shift == ShiftRule::Spectral
}

fn settings(study: &Study, tallies: &[Tally]) -> Settings {
    // An unfinished study may have another number of instances at each size.
    let mut samples: Vec<usize> = tallies.iter().map(|tally| tally.samples as usize).collect();
    if samples.iter().all(|&count| count == samples[0]) {
        samples.truncate(1);
    }
    let generator = study.generator(1);
    let settings = Settings::default()
        .with("kind", &generator.kind)
        .with("n", &study.sizes())
        .with("M", &generator.objective_count());
    let settings = settings.with("penalty", &generator.penalty).with("samples", &samples).with("seed", &generator.seed);
    settings.with("shift", &study.shift).with("as published", &study.as_published.then_some(true))
}

fn published(csv: &str, name: StudyName, n: usize) -> Vec<PublishedPoint> {
    let start = format!("{},{n},", name.name());
    let point = |line: &str| {
        let mut numbers = line.strip_prefix(&start)?.split(',').map(|cell| cell.parse().unwrap_or(f64::NAN));
        Some(PublishedPoint {
            p: numbers.next()?,
            epsilon: numbers.next()?,
            delta: numbers.next()?,
            nu: numbers.next().unwrap_or(f64::NAN),
        })
    };
    csv.lines().filter_map(point).collect()
}

fn by_p(study: &Study, tallies: &[Tally], overlay: &str, measures: Measures) -> Chart {
    let sizes = study.sizes();
    let (mut bands, mut curves, mut crosses, mut legend_entries) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (index, (&n, tally)) in sizes.iter().zip(tallies).enumerate() {
        let opacity = 0.3 + 0.7 * (index + 1) as f64 / sizes.len() as f64;
        let marker = MARKERS[index % MARKERS.len()];
        let mut points = tally.points(study);
        let published_points = published(if has_published_points(study) { overlay } else { "" }, study.name, n);
        // Odd p use another shift than even p here, so a curve through both would zigzag.
        if study.is_of_even_p() && points.len() > 1 {
            points.retain(|point| !needs_non_negative(point.p));
        }
        legend_entries.push(
            Series::dots(if measures == Measures::All { Ink::Text } else { Ink::Blue }.faint(opacity), marker, 3.0, [])
                .in_legend(&format!("n = {n}")),
        );
        for &measure in StudyMetric::of(study, measures) {
            let (name, ink, dash) = measure.name_and_style();
            // A zero has no place on a log axis, so its interval would only be a block down to the edge.
            let positive = points.iter().filter(|point| measure.value(point) > 0.0);
            let edges: Vec<_> =
                positive.map(|point| (f64::from(point.p), measure.interval(point, tally.samples.into()))).collect();
            bands.push(Series::band(ink.faint(0.07), &edges));
            let curve = Series::line(
                ink.faint(opacity).dashed(dash),
                points.iter().map(|point| [point.p.into(), measure.value(point)]),
            );
            let curve = if points.len() <= 60 { curve.marked(marker, 2.2) } else { curve };
            curves.push(if index + 1 == sizes.len() && measures == Measures::All {
                curve.labelled(name, 0.6)
            } else {
                curve
            });
            let published_curve = published_points.iter().map(|point| [point.p, measure.published(point)]);
            crosses.push(Series::dots(ink.faint(0.7 * opacity).wide(1.0), Marker::Cross, 2.2, published_curve));
        }
    }
    if crosses.iter().any(|series| !series.points.is_empty()) {
        legend_entries.push(Series::dots(Ink::Text.wide(1.0), Marker::Cross, 2.6, []).in_legend("published"));
    }
    let y = match measures {
        Measures::Wrong => Axis::new("Share of wrong answers", [0.0, 1.0], Ticks::Percent),
        Measures::All => Axis::around(
            "Share or mean, with 95% intervals",
            heights(&curves).chain(heights(&crosses)).chain([0.01, 1.0]),
            Ticks::LogAndZero,
        ),
    };
    let x = Axis::new(
        "Approximation level p",
        [f64::from(study.p_min) - 0.5, f64::from(study.last_p()) + 0.5],
        Ticks::Whole,
    );
    Chart { x, y, series: [bands, crosses, curves, legend_entries].concat() }
}

fn pooled(tallies: &[Tally]) -> Tally {
    let mut all = Tally::default();
    tallies.iter().for_each(|tally| all.add(tally));
    all
}

fn by_gap(study: &Study, tallies: &[Tally]) -> Chart {
    let threshold = study.threshold();
    let all = pooled(tallies);
    let bin_width = if threshold > 0.0 { threshold } else { 1.0 } / (GAP_BINS / 2) as f64;
    let filled = all.bins.iter().enumerate().filter(|&(_, &[count, _])| count > 0);
    let shares: Vec<Point> = filled
        .map(|(bin, &[count, wrong])| [(bin as f64 + 0.5) * bin_width, f64::from(wrong) / f64::from(count)])
        .collect();
    let series = vec![
        Series::new(Shape::Bars(0.6 * bin_width), Ink::Blue.faint(0.3), shares.clone()),
        Series::dots(Ink::Blue, Marker::Circle, 2.0, shares).in_legend("wrong (ε) in each bin"),
        Series::line(Ink::Red.wide(2.0), [[threshold, 0.0], [threshold, 1.0]])
            .labelled(&format!("Theorem 1: {}", rounded(threshold, 2)), 0.85),
    ];
    let label = format!("Share wrong at p = {}, n = {}", study.last_p(), study.sizes().write().replace(',', ", "));
    let x = Axis::new("Gap ratio r; the last bin takes all above", [0.0, bin_width * GAP_BINS as f64], Ticks::Plain);
    Chart { x, y: Axis::new(&label, [0.0, 1.0], Ticks::Percent), series }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_papers_own_studies_under_its_shift_speak_of_published_points() {
        let paper = Study { sizes: vec![4], ..Study::new(StudyName::Partition) };
        let custom = Study { name: StudyName::Custom, generator: paper.generator(1), ..paper.clone() };
        let shifted = Study { shift: ShiftRule::Number(-9.0), ..paper.clone() };
        let published = [&paper, &custom, &shifted].map(|study| {
            let figure = figure(study, &[Tally::default()], "partition,4,1,0.5,0.1", Measures::All);
            (
                remarks(study, &[]).contains("published"),
                figure.chart().unwrap().legend().any(|series| series.name == "published"),
            )
        });
        assert_eq!(published, [(true, true), (false, false), (false, false)]);
        assert!(remarks(&shifted, &[]).contains("voids Theorem 1"));
    }
}
