//! The maximum and what MOQA minimises, over the states. By index it is the paper's Figure 4.

use super::draw::{Axis, Chart, Dash, Figure, Ink, Marker, Point, Series, Shape, Ticks, heights};
use super::words::Nouns;
use moqa_engine::base::text::{grouped, rounded};
use moqa_engine::pictures::{Landscape, Order, RootCurve, StateBucket};
use moqa_engine::problem::{Kind, Sense};
use moqa_formats::sheet::{Cell, Sheet};

/// The share of the plot's height that the strip of infeasible states takes.
const STRIP_HEIGHT: f64 = 0.035;

/// `chosen` is the point of the state that the user has selected.
pub fn figure(landscape: &Landscape, chosen: Option<Point>) -> Figure {
    let nouns = Nouns::of(landscape.kind);
    let is_dense = landscape.columns.len() > 100 && landscape.order == Order::Index;
    let width = if is_dense { 1.0 } else { 2.0 };
    let mut series = if landscape.is_shifted() { band_and_objectives(landscape) } else { Vec::new() };
    let opacity = |index: usize| (index as f64 + 3.0) / (landscape.roots.len() as f64 + 2.0);
    let goal = if landscape.sense == Sense::Max && !landscape.is_shifted() {
        "what MOQA maximises"
    } else {
        "what MOQA minimises"
    };
    // Among hundreds of zigzags there is no room for a label.
    let with_name = |series: Series, name: &str, share: f64| {
        if landscape.is_shifted() { series.in_legend(name) } else { series.labelled(name, share) }
    };
    for (index, &RootCurve { p, .. }) in landscape.roots.iter().enumerate() {
        let curve = landscape.curve(|column| landscape.root_y(p, column.roots[index][0]));
        let line = Series::line(Ink::Blue.faint(opacity(index)).wide(width), curve);
        series.push(if landscape.roots.len() == 1 {
            with_name(line, goal, 0.7)
        } else {
            line.in_legend(&format!("p = {p}"))
        });
    }
    let maximum = Series::line(Ink::Red.wide(width), landscape.curve(|column| landscape.y(column.largest[0])));
    series.push(with_name(maximum, landscape.maximum_name(), 0.4));
    let marked = landscape.marks().filter(|&(position, _)| landscape.window.contains(&position));
    let mut y = Axis::around(&y_label(landscape), heights(&series).chain(marked.map(|(_, [_, y])| y)), Ticks::Plain);
    series.extend(infeasible_strip(landscape, &mut y));

    for (index, &root) in landscape.roots.iter().enumerate() {
        let marker = Series::dots(Ink::Blue.faint(opacity(index)), Marker::Diamond, 5.0, landscape.root_point(root));
        let ranks_further_down =
            landscape.roots.len() == 1 && root.minimum.is_some_and(|mark| mark.position >= landscape.ranked);
        series.push(if ranks_further_down {
            marker.labelled(&format!("{}, further down", nouns.moqa), 0.0)
        } else {
            marker
        });
    }
    series.push(Series::dots(
        Ink::Red,
        Marker::Circle,
        4.5,
        landscape.optimum.map(|mark| landscape.optimum_point(mark)),
    ));
    series.push(Series::dots(Ink::Text, Marker::Ring, 6.0, chosen).labelled("mine", 0.0));

    let label = match (landscape.order, landscape.exact) {
        (Order::Index, _) => "State index".into(),
        (Order::Lowest, true) => format!("The {} best {}, best first", landscape.ranked, nouns.states),
        (Order::Sorted, true) => format!("Rank among the {} lowest states", grouped(landscape.total.into())),
        (Order::Lowest, false) => format!("The best {} visited; ties stand once", nouns.states),
        (Order::Sorted, false) => format!("The best {} found, best first", nouns.states),
    };
    let x = Axis::new(
        &label,
        [landscape.window.start, landscape.window.end].map(|end| landscape.x(f64::from(end) - 0.5)),
        Ticks::Whole,
    );
    Figure {
        data: data(landscape),
        ..Figure::of_chart("Energy landscape", description(landscape), Chart { x, y, series })
    }
}

fn y_label(landscape: &Landscape) -> String {
    let lowest = if landscape.is_grouped() { ", lowest in each group" } else { "" };
    match landscape.kind {
        _ if landscape.is_shifted() => format!("Value plus the shift {}{lowest}", rounded(landscape.shift, 3)),
        Kind::Partition => format!("Load{lowest}"),
        Kind::MinMax | Kind::Constrained => format!("Value{lowest}"),
    }
}

/// What the paper's Figure 4 adds: the sandwich or the range of the maximum as a band, and each objective's curve.
fn band_and_objectives(landscape: &Landscape) -> Vec<Series> {
    let band = |edges: &dyn Fn(&StateBucket) -> [f64; 2]| -> Vec<_> {
        landscape.columns.iter().map(|column| (landscape.centre(column), edges(column))).collect()
    };
    let mut series = Vec::new();
    match landscape.roots[..] {
        [RootCurve { p, .. }] if !(landscape.is_grouped() && landscape.order == Order::Index) => {
            let edges = band(&|column| [landscape.lower_bound_factor(p), 1.0].map(|share| share * column.roots[0][0]));
            series.push(Series::band(Ink::Blue.faint(0.12), &edges).in_legend("sandwich"));
        }
        _ if landscape.is_grouped() => {
            series.push(
                Series::band(Ink::Red.faint(0.12), &band(&|column| column.largest)).in_legend("range in a group"),
            );
        }
        _ => {}
    }
    let objectives =
        landscape.columns.first().filter(|_| !landscape.is_grouped()).map_or(0, |column| column.objectives.len());
    for m in 0..objectives {
        let pen = Ink::Green.faint(if landscape.columns.len() > 100 { 0.4 } else { 0.8 }).wide(1.0);
        let pen = pen.dashed(if landscape.columns.len() > 100 { Dash::Solid } else { Dash::Dotted });
        let line = Series::line(pen, landscape.curve(|column| column.objectives[m]));
        series.push(if m == 0 { line.in_legend("each objective") } else { line });
    }
    series
}

/// Marks infeasible states along the bottom, where the marks hide no curve. Extends `y` to make room for them.
fn infeasible_strip(landscape: &Landscape, y: &mut Axis) -> Vec<Series> {
    let has_infeasible = landscape.columns.iter().any(|column| column.infeasible > 0);
    let Some(first) = landscape.columns.first().filter(|_| has_infeasible) else { return Vec::new() };
    let [low, high] = y.range;
    let height = STRIP_HEIGHT * (high - low);
    y.range = [low - height, high];
    let strip = |ink: Ink, opacity: f64, has_feasible: bool, name: &str| {
        let columns = landscape.columns.iter().filter(|column| (column.infeasible < column.states) == has_feasible);
        let cells = columns.map(|column| [landscape.centre(column), low - height / 2.0]);
        Series::new(Shape::Cells { width: first.states.into(), height }, ink.faint(opacity), cells).in_legend(name)
    };
    let feasible = if landscape.is_grouped() { "some feasible" } else { "feasible" };
    vec![strip(Ink::Dot, 0.35, false, "infeasible"), strip(Ink::Green, 1.0, true, feasible)]
}

fn description(landscape: &Landscape) -> String {
    let describe_point = |point: Option<Point>| {
        point
            .map_or("outside the states shown".into(), |[x, y]| format!("{} at position {}", rounded(y, 4), grouped(x)))
    };
    let root = |&root: &RootCurve| {
        format!(" At p = {}, MOQA’s curve is best with {}.", root.p, describe_point(landscape.root_point(root)))
    };
    let [first, end] = [landscape.window.start, landscape.window.end].map(|end| landscape.x(end.into()));
    let infeasible: u32 = landscape.columns.iter().map(|column| column.infeasible).sum();
    format!(
        "Positions {} to {}. The best value of {} is {}.{}{}",
        grouped(first),
        grouped(end - 1.0),
        landscape.maximum_name(),
        describe_point(landscape.optimum.map(|mark| landscape.optimum_point(mark))),
        landscape.roots.iter().map(root).collect::<String>(),
        if infeasible > 0 {
            format!(" {} of these states are infeasible.", grouped(infeasible.into()))
        } else {
            String::new()
        }
    )
}

fn data(landscape: &Landscape) -> Sheet {
    let mut sheet =
        Sheet::new(&["position", "states", "best bits", "infeasible", "lowest h_max", "highest h_max"], Vec::new());
    let root = if landscape.is_shifted() { "lowest root" } else { "MOQA’s mean" };
    sheet.header.extend(landscape.roots.iter().map(|RootCurve { p, .. }| format!("{root} at p = {p}")));
    let objective_count = landscape.columns.first().map_or(0, |column| column.objectives.len());
    sheet.header.extend((0..objective_count).map(|m| format!("h_{m}")));
    for column in &landscape.columns {
        let start = [
            landscape.x(column.first.into()).into(),
            f64::from(column.states).into(),
            Cell::Text(column.best.to_string()),
            f64::from(column.infeasible).into(),
        ];
        let roots =
            landscape.roots.iter().zip(&column.roots).map(|(root, &[lowest, _])| landscape.root_y(root.p, lowest));
        let objectives = column.objectives.iter().map(|&value| landscape.y(value));
        let values = column.largest.map(|value| landscape.y(value)).into_iter().chain(roots).chain(objectives);
        sheet.rows.push(start.into_iter().chain(values.map(Cell::Number)).collect());
    }
    sheet
}
