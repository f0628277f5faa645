//! What comes out of QAOA and annealing.

use super::axis::{Axis, Ticks};
use super::chart::{Chart, Series, Shape, heights};
use super::svg::{Dash, Ink, Marker, rectangle};
use super::{Picture, Size};
use crate::base::math::largest;
use crate::base::options::Text;
use crate::base::text::{grouped, percent, rounded};
use crate::formats::sheet::{Cell, Sheet};
use crate::job::quantum::{Bargain, COMPARED_POWERS, Outcome, Simulation};
use crate::problem::shift::ShiftRule;
use crate::simulate::levels::Spectrum;
use crate::simulate::qaoa::AngleMap;
use std::f64::consts::{FRAC_PI_2, PI};

const SUCCESS: &str = "Chance of a true optimum";
const SHADES: usize = 16;

fn guessing(x: &Axis, chance: f64) -> Series {
    Series::line("guessing", Ink::Muted, Dash::Dashed, x.range.map(|end| [end, chance]).to_vec())
}

fn chances(label: &str, series: &[Series]) -> Axis {
    Axis::around(label, heights(series).chain([0.0]), Ticks::Percent)
}

pub fn angle_map(map: &AngleMap, chosen: Option<[f64; 2]>, size: Size) -> Picture {
    let best = (0..map.success.len()).max_by(|&a, &b| map.success[a].total_cmp(&map.success[b])).unwrap_or(0);
    let (most, [gamma, beta]) = (map.success[best], map.angles(best));
    let series = vec![
        Series::new(&format!("success up to {}", percent(most)), Shape::Band, Ink::Blue, Vec::new()),
        Series::dots("your angles", Ink::Red.wide(2.5), Marker::Ring, 6.0, chosen.into_iter().collect())
            .listed(chosen.is_some()),
    ];
    let chart = Chart {
        title: "One layer of QAOA".into(),
        description: format!(
            "Success over both angles. It peaks at {} near γ = {}, β = {}.",
            percent(most),
            rounded(gamma, 2),
            rounded(beta, 2)
        ),
        x: Axis::new("Cost angle γ", [0.0, map.gamma_range], Ticks::Plain),
        y: Axis::new("Mixer angle β", [-FRAC_PI_2, FRAC_PI_2], Ticks::Plain),
        series,
    };
    let picture = chart.draw_over(size, |canvas, [x, y]| {
        let half =
            [map.gamma_range / map.columns as f64 / 2.0, PI * map.columns as f64 / map.success.len() as f64 / 2.0];
        let mut paths = vec![String::new(); SHADES + 1];
        for (cell, success) in map.success.iter().enumerate() {
            let [gamma, beta] = map.angles(cell);
            let corner = |side: f64| [x.pixel(gamma + side * half[0]).round(), y.pixel(beta + side * half[1]).round()];
            paths[(success / most * SHADES as f64).round() as usize] += &rectangle(corner(-1.0), corner(1.0));
        }
        paths
            .iter()
            .enumerate()
            .for_each(|(shade, path)| canvas.fill(path, Ink::Blue.faint(shade as f64 / SHADES as f64)));
    });
    let row = |cell: usize| {
        map.angles(cell).into_iter().chain([map.success[cell], map.expectation[cell]]).map(Cell::Number).collect()
    };
    Picture {
        data: Sheet::new(&["gamma", "beta", "success", "expectation"], (0..map.success.len()).map(row).collect()),
        ..picture
    }
}

pub fn by_depth(outcome: &Outcome, size: Size) -> Picture {
    let x = Axis::new("Layers", [0.5, outcome.by_depth.len().max(2) as f64 + 0.5], Ticks::Whole);
    let points = (1..).zip(&outcome.by_depth).map(|(depth, &success)| [f64::from(depth), success]).collect();
    let series = vec![
        Series::line("optimised QAOA", Ink::Blue, Dash::Solid, points).marked(Marker::Circle, 3.5),
        guessing(&x, outcome.baseline),
    ];
    let description = format!(
        "Success at each depth: {}.",
        outcome.by_depth.iter().map(|&success| percent(success)).collect::<Vec<_>>().join(", ")
    );
    Chart { title: "Success by depth".into(), description, x, y: chances(SUCCESS, &series), series }.draw(size)
}

pub fn outcomes(simulation: &Simulation, size: Size) -> Picture {
    let (bins, width) = (&simulation.bins, simulation.states_per_bin as f64);
    let x = Axis::new("States, from the best to the worst", [0.0, width * bins.len() as f64], Ticks::Whole);
    let over_states = |value: &dyn Fn([f64; 2]) -> f64| {
        (0..).zip(bins).map(|(k, &bin)| [(f64::from(k) + 0.5) * width, value(bin)]).collect()
    };
    let most = largest(&bins.iter().map(|bin| bin[0]).collect::<Vec<_>>());
    let (lowest, highest) = (bins[0][1], bins[bins.len() - 1][1]);
    let landscape = format!("h_{{max}}, {} to {}", rounded(lowest, 3), rounded(highest, 3));
    let series = vec![
        Series::new("measured", Shape::Bars(0.85 * width), Ink::Blue.faint(0.85), over_states(&|bin| bin[0])),
        guessing(&x, 1.0 / bins.len() as f64),
        Series::line(
            &landscape,
            Ink::Red,
            Dash::Solid,
            over_states(&|bin| most * (bin[1] - lowest) / (highest - lowest)),
        ),
    ];
    let label = if width > 1.0 {
        format!("Chance, in groups of {} states", grouped(width))
    } else {
        "Chance of each state".into()
    };
    let quarter: f64 = bins[..bins.len().div_ceil(4)].iter().map(|bin| bin[0]).sum();
    let description =
        format!("The chance of each outcome. The best quarter of the states gets {} of it.", percent(quarter));
    let rows = (0..).zip(bins).map(|(k, bin)| [f64::from(k) * width, width, bin[0], bin[1]].map(Cell::Number).to_vec());
    let data = Sheet::new(&["first rank", "states", "chance", "mean h_max"], rows.collect());
    Picture {
        data,
        ..Chart { title: "Outcomes".into(), description, x, y: chances(&label, &series), series }.draw(size)
    }
}

pub fn gap_summary(spectrum: &Spectrum) -> String {
    let (gap, at) = (rounded(spectrum.gap, 3), rounded(spectrum.gap_at, 2));
    let (element, time) = (rounded(spectrum.element, 3), rounded(spectrum.element / spectrum.gap.powi(2), 2));
    format!(
        "The smallest gap is Δ = {gap}, at s = {at}. With the matrix element ε = {element}, the time scale ε/Δ² is {time}."
    )
}

pub fn levels(spectrum: &Spectrum, size: Size) -> Picture {
    let level = |index: usize| {
        let points = spectrum.levels.iter().map(|(s, levels)| [*s, levels[index] - levels[0]]).collect();
        match index.cmp(&spectrum.ground_states) {
            std::cmp::Ordering::Less => {
                Series::line("ends in the minimum", Ink::Blue.wide(2.5), Dash::Solid, points).listed(index == 0)
            }
            std::cmp::Ordering::Equal => Series::line("first that does not", Ink::Red.wide(2.0), Dash::Dashed, points),
            std::cmp::Ordering::Greater => {
                Series::line(&format!("level {index}"), Ink::Muted.wide(1.0), Dash::Solid, points).listed(false)
            }
        }
    };
    let mut series: Vec<Series> = (0..spectrum.levels[0].1.len()).map(level).collect();
    series.push(Series::dots("gap Δ", Ink::Text, Marker::Circle, 4.0, vec![[spectrum.gap_at, spectrum.gap]]));
    let y = Axis::around("Energy above the lowest level", heights(&series), Ticks::Plain);
    let x = Axis::new("Progress of the anneal s = t/T", [0.0, 1.0], Ticks::Plain);
    Chart { title: "Lowest levels".into(), description: gap_summary(spectrum), x, y, series }.draw(size)
}

pub fn over_time(points: &[[f64; 2]], outcome: &Outcome, size: Size) -> Picture {
    let x = Axis::around("Annealing time T", points.iter().map(|point| point[0]), Ticks::Log);
    let series = vec![
        Series::line("annealing", Ink::Blue, Dash::Solid, points.to_vec()).marked(Marker::Circle, 3.0),
        guessing(&x, outcome.baseline),
        Series::dots(
            "your T",
            Ink::Red.wide(2.0),
            Marker::Ring,
            6.0,
            outcome.time.map(|time| [time, outcome.success]).into_iter().collect(),
        ),
    ];
    let each = points
        .iter()
        .rev()
        .step_by(3)
        .map(|[time, success]| format!("{} at T = {}", percent(*success), rounded(*time, 2)));
    let description = format!("Success over the annealing time: {}.", each.collect::<Vec<_>>().join(", "));
    Chart { title: "Success over time".into(), description, x, y: chances(SUCCESS, &series), series }.draw(size)
}

pub fn best_bargain(bargains: &[Bargain]) -> String {
    let Some(best) = bargains.iter().rev().max_by(|a, b| a.success.total_cmp(&b.success)) else { return String::new() };
    let (p, shift, success, cnots) = (best.p, best.shift.write(), percent(best.success), grouped(best.cnots as f64));
    format!(
        "Here p = {p} with the {shift} shift does best: {success} success, against {} for guessing, at {cnots} CNOTs a layer.",
        percent(best.baseline)
    )
}

pub fn which_p(bargains: &[Bargain], size: Size) -> Picture {
    let x = Axis::new("Approximation level p", [0.5, f64::from(COMPARED_POWERS) + 0.5], Ticks::Whole);
    let both = |prefix: &str, dash: Dash, value: fn(&Bargain) -> f64| {
        [(ShiftRule::Spectral, Ink::Blue, Marker::Circle), (ShiftRule::Tight, Ink::Orange, Marker::Square)].map(
            |(shift, ink, marker)| {
                let points = bargains
                    .iter()
                    .filter(|bargain| bargain.shift == shift)
                    .map(|bargain| [bargain.p.into(), value(bargain)]);
                Series::line(&format!("{prefix}{}", shift.write()), ink, dash, points.collect())
                    .marked(marker, if marker == Marker::Circle { 4.5 } else { 2.8 })
            },
        )
    };
    let chart = |y: Axis, series: Vec<Series>, size| {
        Chart { title: String::new(), description: String::new(), x: x.clone(), y, series }.draw(size)
    };
    let success = |size| {
        let baseline = guessing(&x, bargains.first().map_or(0.0, |bargain| bargain.baseline));
        let series = [&both("", Dash::Solid, |bargain| bargain.success)[..], &[baseline]].concat();
        chart(chances(SUCCESS, &series), series, size)
    };
    let gap = |size| {
        let series = both("", Dash::Solid, |bargain| bargain.gap.unwrap_or(f64::NAN)).to_vec();
        chart(Axis::around("Normalised gap of H_{C}", heights(&series), Ticks::Log), series, size)
    };
    let gates = |size| {
        let curves = [
            both("", Dash::Solid, |bargain| bargain.cnots as f64),
            both("", Dash::Dotted, |bargain| bargain.terms as f64),
        ]
        .concat();
        let keys = [("CNOTs", Dash::Solid), ("terms", Dash::Dotted)]
            .map(|(name, dash)| Series::line(name, Ink::Text, dash, Vec::new()));
        let series: Vec<Series> = curves.into_iter().map(|curve| curve.listed(false)).chain(keys).collect();
        chart(Axis::around("Count in one layer", heights(&series), Ticks::Log), series, size)
    };
    let row = |b: &Bargain| {
        let numbers = [b.p.into(), b.success, b.gap.unwrap_or(f64::NAN), b.terms as f64, b.cnots as f64];
        std::iter::once(Cell::Text(b.shift.write())).chain(numbers.map(Cell::Number)).collect()
    };
    let data = Sheet::new(&["shift", "p", "success", "gap", "terms", "cnots"], bargains.iter().map(row).collect());
    Picture::joined("Which p", best_bargain(bargains), data, size, &[&success, &gap, &gates])
}
