//! A term list by weight, and by magnitude.

use super::draw::{Axis, Chart, Dash, Figure, Ink, Marker, Point, Series, Shape, Ticks, heights};
use crate::job::terms::{BINS_PER_DECADE, TermSummary};
use moqa_engine::base::math::binomial;
use moqa_engine::base::text::{counted, grouped};

/// Starts below 1, so that a count of one still has a bar.
fn counts(series: &[Series]) -> Axis {
    let axis = Axis::around("Terms", heights(series), Ticks::Log);
    Axis { range: [0.5, axis.range[1]], ..axis }
}

pub fn by_weight(summary: &TermSummary) -> Figure {
    let n = summary.metadata.qubits;
    let heaviest =
        n.min(summary.degree * summary.metadata.provenance.parameters.p() as usize).max(summary.metadata.locality);
    let kept = summary.by_weight.iter().enumerate().map(|(k, &count)| [k as f64, count as f64]);
    let possible = (0..=heaviest).map(|k| [k as f64, binomial(n, k)]);
    let series = vec![
        Series::new(Shape::Bars(0.62), Ink::Blue.faint(0.85), kept).in_legend("this list"),
        Series::dots(Ink::Text.wide(1.0), Marker::Ring, 3.0, possible).in_legend("the most possible"),
    ];
    let filled = summary.by_weight.iter().enumerate().filter(|&(_, &count)| count > 0);
    let each: Vec<String> = filled.map(|(k, &count)| format!("{} on {k}", grouped(count as f64))).collect();
    let x = Axis::new("Qubits in a term", [-0.6, heaviest as f64 + 0.6], Ticks::Whole);
    let description = format!("Terms by their number of qubits: {}.", each.join(", "));
    Figure::of_chart("Terms by weight", description, Chart { x, y: counts(&series), series }).under(&summary.settings)
}

pub fn by_size(summary: &TermSummary) -> Figure {
    let (threshold, width) = (summary.of.options.threshold, 1.0 / BINS_PER_DECADE as f64);
    let bins = summary.by_size.iter().enumerate().filter(|&(_, &count)| count > 0);
    let bins = bins.map(|(bin, &count)| [libm::exp10(-(bin as f64 + 0.5) * width), count as f64]);
    let (kept, dropped): (Vec<Point>, Vec<Point>) = bins.partition(|&[size, _]| size >= threshold);
    let least = kept.iter().chain(&dropped).map(|&[size, _]| size).fold(0.01, f64::min);
    let mut series = vec![
        Series::new(Shape::Bars(0.85 * width), Ink::Blue.faint(0.85), kept).in_legend("kept"),
        Series::new(Shape::Bars(0.85 * width), Ink::Dot.faint(0.5), dropped).in_legend("dropped"),
    ];
    let y = counts(&series);
    series.push(
        Series::line(Ink::Red.wide(1.5).dashed(Dash::Dashed), y.range.map(|end| [threshold, end]))
            .labelled("threshold", 0.95),
    );
    let description = format!(
        "Terms by their size next to the largest. The threshold keeps {} and drops {}.",
        counted(summary.metadata.count, "term", "terms"),
        grouped(summary.metadata.dropped as f64)
    );
    let x = Axis::around("Size, as a share of the largest", [least, 1.0], Ticks::Log);
    Figure::of_chart("Terms by magnitude", description, Chart { x, y, series }).under(&summary.settings)
}
