//! A term list by weight, and by magnitude.

use super::axis::{Axis, Ticks};
use super::chart::{Chart, Series, Shape, heights};
use super::svg::{Dash, Ink, Marker};
use super::{Picture, Size};
use crate::base::math::binomial;
use crate::base::text::{counted, grouped};
use crate::job::terms::{BINS_PER_DECADE, Summary};

/// Starts below 1, so that a count of one still has a bar.
fn counts(series: &[Series]) -> Axis {
    let axis = Axis::around("Terms", heights(series), Ticks::Log);
    Axis { range: [0.5, axis.range[1]], ..axis }
}

pub fn by_weight(summary: &Summary, size: Size) -> Picture {
    let (n, heaviest) = (summary.header.qubits, summary.header.qubits.min(2 * summary.header.p as usize));
    let kept = summary.by_weight.iter().enumerate().map(|(k, &count)| [k as f64, count as f64]).collect();
    let series = vec![
        Series::new("this list", Shape::Bars(0.7), Ink::Blue.faint(0.85), kept),
        Series::dots(
            "bound C(n, k)",
            Ink::Text.wide(1.2),
            Marker::Ring,
            3.0,
            (0..=heaviest).map(|k| [k as f64, binomial(n, k)]).collect(),
        ),
    ];
    let each = summary
        .by_weight
        .iter()
        .enumerate()
        .filter(|entry| *entry.1 > 0)
        .map(|(k, &count)| format!("{} on {k}", grouped(count as f64)));
    let description = format!("Terms by their number of qubits: {}.", each.collect::<Vec<_>>().join(", "));
    let x = Axis::new("Qubits in a term, k", [-0.6, heaviest as f64 + 0.6], Ticks::Whole);
    Chart { title: "Terms by weight".into(), description, x, y: counts(&series), series }.draw(size)
}

pub fn by_size(summary: &Summary, size: Size) -> Picture {
    let (threshold, width) = (summary.of.options.threshold, 1.0 / BINS_PER_DECADE as f64);
    let bins = summary
        .by_size
        .iter()
        .enumerate()
        .map(|(bin, &count)| [libm::exp10(-(bin as f64 + 0.5) * width), count as f64]);
    let (kept, dropped): (Vec<_>, Vec<_>) = bins.filter(|bin| bin[1] > 0.0).partition(|bin| bin[0] >= threshold);
    let least = kept.iter().chain(&dropped).map(|bin| bin[0]).fold(0.01, f64::min);
    let mut series = vec![
        Series::new("kept", Shape::Bars(0.85 * width), Ink::Blue.faint(0.85), kept),
        Series::new("dropped", Shape::Bars(0.85 * width), Ink::Muted.faint(0.4), dropped),
    ];
    let y = counts(&series);
    series.push(Series::line("threshold", Ink::Red, Dash::Dashed, y.range.map(|end| [threshold, end]).to_vec()));
    let description = format!(
        "Terms by their size next to the largest. The threshold keeps {} and drops {}.",
        counted(summary.count, "term", "terms"),
        grouped(summary.header.dropped as f64)
    );
    let x = Axis::around("Size, as a share of the largest", [least, 1.0].into_iter(), Ticks::Log);
    Chart { title: "Terms by magnitude".into(), description, x, y, series }.draw(size)
}
