//! What comes out of QAOA and annealing.

use super::draw::{Axis, Chart, Dash, Figure, Ink, Marker, Point, Series, Shape, Ticks, heights};
use crate::job::quantum::{COMPARED_POWERS, PowerResult};
use moqa_engine::base::math::largest;
use moqa_engine::base::options::Text;
use moqa_engine::base::text::{percent, rounded};
use moqa_engine::{AngleMap, Outcome, ShiftRule, Spectrum};
use moqa_formats::sheet::{Cell, Sheet};
use std::cmp::Ordering;
use std::f64::consts::{FRAC_PI_2, PI};

const SUCCESS: &str = "Chance of a true optimum";
const SHADES: u32 = 24;

fn guessing(x: &Axis, chance: f64) -> Series {
    Series::line(Ink::Muted.wide(1.0).dashed(Dash::Dashed), x.range.map(|end| [end, chance])).labelled("guessing", 0.9)
}

/// What is reached without a quantum computer.
fn classical(x: &Axis, outcome: &Outcome) -> impl Iterator<Item = Series> {
    let start = |chance| Series::line(Ink::Orange.wide(1.0).dashed(Dash::Dashed), x.range.map(|end| [end, chance]));
    outcome
        .warm_start
        .map(|chance| start(chance).labelled("warm start alone", 0.3))
        .into_iter()
        .chain([guessing(x, outcome.baseline)])
}

fn chances(label: &str, series: &[Series]) -> Axis {
    Axis::around(label, heights(series).chain([0.0]), Ticks::Percent)
}

/// `chosen` is the reader's γ and β.
pub fn angle_map(map: &AngleMap, chosen: Option<Point>) -> Figure {
    let (cells, is_simulated) = (0..map.expectation.len(), !map.success.is_empty());
    // Past the simulator the shade is how far the energy lies below its highest.
    let highest = largest(&map.expectation);
    let merits: Vec<f64> = if is_simulated {
        map.success.clone()
    } else {
        map.expectation.iter().map(|energy| highest - energy).collect()
    };
    let best = cells.clone().max_by(|&a, &b| merits[a].total_cmp(&merits[b])).unwrap_or(0);
    let (most, [gamma, beta]) = (merits[best], map.angles(best));
    let (quantity, peak) = match (is_simulated, map.is_estimate) {
        (true, _) => ("success", format!("up to {}", percent(most))),
        (_, is_estimate) => (
            if is_estimate { "estimated mean energy" } else { "mean energy" },
            format!("down to {}", rounded(map.expectation[best], 4)),
        ),
    };
    let shape = Shape::Cells {
        width: map.gamma_range / map.columns as f64,
        height: PI * map.columns as f64 / cells.len() as f64,
    };
    let shaded = |shade: u32| {
        let shaded = cells.clone().filter(|&cell| (merits[cell] / most * f64::from(SHADES)).round() as u32 == shade);
        let series = Series::new(
            shape,
            Ink::Blue.faint(f64::from(shade) / f64::from(SHADES)),
            shaded.map(|cell| map.angles(cell)),
        );
        if shade == SHADES { series.in_legend(&format!("{quantity}, {peak}")) } else { series }
    };
    let mut series: Vec<Series> = (1..=SHADES).map(shaded).collect();
    series.push(Series::dots(Ink::Red.wide(2.5), Marker::Ring, 6.0, chosen).in_legend("your angles"));
    let x = Axis::new("Cost angle γ", [0.0, map.gamma_range], Ticks::Plain);
    let y = Axis::new("Mixer angle β", [-FRAC_PI_2, FRAC_PI_2], Ticks::Plain);
    let (gamma, beta) = (rounded(gamma, 2), rounded(beta, 2));
    let description = format!("The {quantity} over both angles. It goes {peak}, near γ = {gamma}, β = {beta}.");
    let row = |cell: usize| {
        map.angles(cell)
            .into_iter()
            .chain([map.success.get(cell).copied().unwrap_or(f64::NAN), map.expectation[cell]])
            .map(Cell::Number)
            .collect()
    };
    let data = Sheet::new(&["gamma", "beta", "success", "expectation"], cells.map(row).collect());
    Figure { data, ..Figure::of_chart("One layer of QAOA", description, Chart { x, y, series }) }
}

pub fn by_depth(outcome: &Outcome) -> Figure {
    let x = Axis::new("Layers", [0.5, outcome.by_depth.len().max(2) as f64 + 0.5], Ticks::Whole);
    let points = (1..).zip(&outcome.by_depth).map(|(depth, &success)| [f64::from(depth), success]);
    let mut series =
        vec![Series::line(Ink::Blue.wide(2.0), points).marked(Marker::Circle, 4.0).labelled("optimised QAOA", 0.5)];
    series.extend(classical(&x, outcome));
    let each: Vec<String> = outcome.by_depth.iter().map(|&success| percent(success)).collect();
    let description = format!("Success at each depth: {}.", each.join(", "));
    Figure::of_chart("Success by depth", description, Chart { x, y: chances(SUCCESS, &series), series })
}

pub fn gap_summary(spectrum: &Spectrum) -> String {
    let (gap, at) = (rounded(spectrum.gap, 3), rounded(spectrum.gap_at, 2));
    let (element, time) = (rounded(spectrum.element, 3), rounded(spectrum.element / spectrum.gap.powi(2), 2));
    format!(
        "The smallest gap is Δ = {gap}, at s = {at}. With the matrix element ε = {element}, the time scale ε/Δ² is {time}."
    )
}

pub fn levels(spectrum: &Spectrum) -> Figure {
    let level = |index: usize| {
        let points = spectrum.levels.iter().map(|(s, levels)| [*s, levels[index] - levels[0]]);
        match index.cmp(&spectrum.ground_states) {
            Ordering::Less if index == 0 => {
                Series::line(Ink::Blue.wide(2.5), points).labelled("ends in the minimum", 0.15)
            }
            Ordering::Less => Series::line(Ink::Blue.wide(2.5), points).named(&format!("level {index}")),
            Ordering::Equal => {
                Series::line(Ink::Red.wide(2.0).dashed(Dash::Dashed), points).labelled("the first that does not", 0.4)
            }
            Ordering::Greater => Series::line(Ink::Dot.wide(1.0), points).named(&format!("level {index}")),
        }
    };
    let mut series: Vec<Series> =
        (0..spectrum.levels.first().map_or(0, |(_, levels)| levels.len())).map(level).collect();
    series.push(Series::dots(Ink::Text, Marker::Circle, 4.0, [[spectrum.gap_at, spectrum.gap]]).labelled("gap Δ", 0.0));
    let y = Axis::around("Energy above the lowest level", heights(&series), Ticks::Plain);
    let x = Axis::new("Progress of the anneal s = t/T", [0.0, 1.0], Ticks::Plain);
    Figure::of_chart("Lowest levels", gap_summary(spectrum), Chart { x, y, series })
}

/// Each point is a time and its success.
pub fn over_time(points: &[Point], outcome: &Outcome) -> Figure {
    let x = Axis::around("Annealing time T", points.iter().map(|&[time, _]| time), Ticks::Log);
    let mut series = vec![
        Series::line(Ink::Blue.wide(2.0), points.iter().copied())
            .marked(Marker::Circle, 3.0)
            .labelled("annealing", 0.7),
        Series::dots(Ink::Red.wide(2.0), Marker::Ring, 6.0, outcome.time.map(|time| [time, outcome.success]))
            .labelled("your T", 0.0),
    ];
    series.extend(classical(&x, outcome));
    let each = points
        .iter()
        .rev()
        .step_by(3)
        .map(|&[time, success]| format!("{} at T = {}", percent(success), rounded(time, 2)));
    let description = format!("Success over the annealing time: {}.", each.collect::<Vec<_>>().join(", "));
    Figure::of_chart("Success over time", description, Chart { x, y: chances(SUCCESS, &series), series })
}

/// One side of the trade between the powers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PowerMetric {
    Success,
    Gap,
    Gates,
}

pub fn by_power(results: &[PowerResult], metric: PowerMetric) -> Figure {
    let x = Axis::new("Approximation level p", [0.5, f64::from(COMPARED_POWERS) + 0.5], Ticks::Whole);
    let value = |result: &PowerResult| match metric {
        PowerMetric::Success => result.success,
        PowerMetric::Gap => result.gap.unwrap_or(f64::NAN),
        PowerMetric::Gates => result.cnots as f64,
    };
    let curve = |(shift, ink, marker, radius, share): (ShiftRule, Ink, Marker, f64, f64)| {
        let points =
            results.iter().filter(|result| result.shift == shift).map(|result| [result.p.into(), value(result)]);
        Series::line(ink, points).marked(marker, radius).labelled(&format!("{} shift", shift.write()), share)
    };
    let shifts = [
        (ShiftRule::Spectral, Ink::Blue, Marker::Circle, 3.9, 0.4),
        (ShiftRule::Tight, Ink::Orange, Marker::Square, 2.6, 0.8),
        (ShiftRule::Centred, Ink::Green, Marker::Diamond, 3.4, 0.1),
    ];
    let mut series = shifts.map(curve).to_vec();
    let (title, y) = match metric {
        PowerMetric::Success => {
            series.extend(results.first().map(|result| guessing(&x, result.baseline)));
            ("Success by p", chances(SUCCESS, &series))
        }
        PowerMetric::Gap => {
            ("Gap by p", Axis::around("Gap of the normalised Hamiltonian", heights(&series), Ticks::Log))
        }
        PowerMetric::Gates => ("Gates by p", Axis::around("CNOTs in one layer", heights(&series), Ticks::Log)),
    };
    let row = |b: &PowerResult| {
        let numbers = [b.p.into(), b.success, b.gap.unwrap_or(f64::NAN), b.terms as f64, b.cnots as f64];
        std::iter::once(Cell::Text(b.shift.write())).chain(numbers.map(Cell::Number)).collect()
    };
    let data = Sheet::new(&["shift", "p", "success", "gap", "terms", "cnots"], results.iter().map(row).collect());
    let description = format!("{} for each p and shift.", y.label);
    Figure { data, ..Figure::of_chart(title, description, Chart { x, y, series }) }
}
