//! Where the chance goes: the plane, with each dot's area its chance at one moment of a run.

use super::draw::{Axis, Chart, Figure, Ink, Marker, Series, Ticks};
use super::words::Nouns;
use moqa_engine::Outcome;
use moqa_engine::base::text::{counted, percent, rounded};
use moqa_engine::pictures::{Axes, Flow, Moment};
use moqa_engine::problem::Kind;
use moqa_formats::sheet::{Cell, Sheet};

pub const TITLE: &str = "Where the chance goes";
/// A dot with less chance than this is too small to have an area, and is grey.
const LEAST_CHANCE: f64 = 4e-4;

/// The moment nearest to `progress`, or else the last.
pub fn moment(flow: &Flow, progress: Option<f64>) -> &Moment {
    let away = |moment: &&Moment| progress.map_or(0.0, |progress| (moment.progress - progress).abs());
    flow.moments.iter().rev().min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(&flow.moments[0])
}

fn when(outcome: &Outcome, progress: f64) -> String {
    let (layer, part) = (progress.ceil(), progress.fract());
    match outcome.time {
        _ if progress == 0.0 => "At the start".into(),
        Some(time) if progress == time => format!("With T = {}", rounded(time, 3)),
        Some(time) => format!("At the time {} of {}", rounded(progress, 3), rounded(time, 3)),
        None if part == 0.0 => format!("With {}", counted(layer as usize, "layer", "layers")),
        None if part < 0.3 => format!("After the phases of layer {layer}"),
        None => format!("During the mixer of layer {layer}"),
    }
}

/// The chance of an optimum, beside what no quantum computer is needed for.
pub fn finding(outcome: &Outcome, moment: &Moment) -> String {
    let start = outcome.warm_start.map(|chance| format!("the warm start alone gives {}, and ", percent(chance)));
    format!(
        "{}, a true optimum is measured {} of the time; {}guessing gives {}.",
        when(outcome, moment.progress),
        percent(moment.success),
        start.unwrap_or_default(),
        percent(outcome.baseline)
    )
}

fn axis_names(flow: &Flow) -> [&'static str; 2] {
    match (flow.axes, flow.kind) {
        (Axes::TwoObjectives, Kind::Partition) => ["Load A", "Load B"],
        (_, Kind::Partition) => ["Heaviest load", "Mean of the other loads"],
        (Axes::TwoObjectives, _) => ["First objective", "Second objective"],
        (Axes::Slack { .. }, _) => ["Objective", "Slack of the tightest constraint"],
        (Axes::Single, _) => ["Objective", "Bits that are 1"],
        _ => ["Worst objective", "Mean of the others"],
    }
}

pub fn figure(flow: &Flow, progress: Option<f64>) -> Figure {
    let (moment, names) = (moment(flow, progress), axis_names(flow));
    let [x, y] = [0, 1].map(|axis| Axis::around(names[axis], flow.frame[axis], Ticks::Plain));
    let dots = || flow.dots.iter().zip(moment.chances.iter().map(|&chance| f64::from(chance)));
    let those = |is_likely: bool| {
        dots().filter(move |(_, chance)| (*chance >= LEAST_CHANCE) == is_likely).map(|(dot, chance)| (dot.at, chance))
    };
    let mut series = Vec::new();
    if matches!(flow.axes, Axes::Slack { .. }) {
        series.push(
            Series::band(Ink::Red.faint(0.08), &x.range.map(|end| (end, [y.range[0], 0.0]))).in_legend("infeasible"),
        );
    }
    let optima = flow.dots.iter().filter(|dot| dot.is_optimal).map(|dot| dot.at);
    let best = format!("{}: {}", Nouns::of(flow.kind).best(true), percent(moment.success));
    series.extend([
        Series::bubbles(Ink::Dot.faint(0.5), those(false)),
        Series::bubbles(Ink::Blue.faint(0.55), those(true)),
        Series::dots(Ink::Red.wide(2.0), Marker::Ring, 6.0, optima).labelled(&best, 0.0),
    ]);
    let rows = dots().map(|(dot, chance)| {
        [dot.at[0], dot.at[1], dot.states.into(), u8::from(dot.is_optimal).into(), chance].map(Cell::Number).to_vec()
    });
    let data = Sheet::new(&[names[0], names[1], "states", "optimum", "chance"], rows.collect());
    Figure { data, ..Figure::of_chart(TITLE, finding(&flow.outcome, moment), Chart { x, y, series }) }
}
