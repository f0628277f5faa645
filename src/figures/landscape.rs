//! The paper's Figure 4: the objectives, their maximum and the p-th root, over the states.

use super::axis::{Axis, Ticks};
use super::chart::{Chart, Series, Shape, heights};
use super::svg::{Dash, Ink, Marker, Pen, rectangle};
use super::{Picture, Size};
use crate::base::text::{grouped, rounded};
use crate::formats::sheet::{Cell, Sheet};
use crate::job::landscape::Landscape;
use crate::search::landscape::{Column, Order};

pub fn centre(column: &Column) -> f64 {
    f64::from(column.first) + f64::from(column.states - 1) / 2.0
}

/// `chosen` is the position and the shifted `h_max` of the reader's own state.
pub fn draw(landscape: &Landscape, chosen: Option<[f64; 2]>, size: Size) -> Picture {
    let Landscape { columns, powers, window, .. } = landscape;
    let grouped_states = columns.first().is_some_and(|column| column.states > 1);
    let curve =
        |value: &dyn Fn(&Column) -> f64| -> Vec<[f64; 2]> { columns.iter().map(|c| [centre(c), value(c)]).collect() };
    let band = |range: &dyn Fn(&Column) -> [f64; 2]| -> Vec<[f64; 2]> {
        columns.iter().flat_map(|column| range(column).map(|value| [centre(column), value])).collect()
    };
    let thin = if columns.len() > 100 && landscape.order == Order::Index { 0.75 } else { 1.0 };
    let mut series = Vec::new();
    if let ([p], false) = (&powers[..], grouped_states && landscape.order == Order::Index) {
        let share = libm::pow(landscape.objectives as f64, -1.0 / f64::from(*p));
        let edges = band(&|column| [share * column.roots[0][0], column.roots[0][0]]);
        series.push(Series::new("sandwich", Shape::Band, Ink::Blue.faint(0.11), edges));
    } else if grouped_states {
        series.push(Series::new("range of h_{max}", Shape::Band, Ink::Red.faint(0.12), band(&|column| column.largest)));
    }
    for m in 0..columns.first().filter(|_| !grouped_states).map_or(0, |column| column.objectives.len()) {
        let pen = Pen { width: 1.2 * thin, ..Ink::Green.faint(0.75) };
        series.push(
            Series::line("objectives h_{m}", pen, Dash::Dotted, curve(&|column| column.objectives[m])).listed(m == 0),
        );
    }
    let shade = |index: usize| (index as f64 + 4.0) / (powers.len() as f64 + 3.0);
    for (index, p) in powers.iter().enumerate() {
        let name = if powers.len() == 1 { format!("h_{{({p})}}^{{1/{p}}}") } else { format!("p = {p}") };
        let pen = Pen { width: 1.5 * thin, ..Ink::Blue.faint(shade(index)) };
        series.push(Series::line(&name, pen, Dash::Dashed, curve(&|column| column.roots[index][0])));
    }
    series.push(Series::line("h_{max}", Ink::Red.wide(1.8 * thin), Dash::Solid, curve(&|column| column.largest[0])));
    let y = Axis::around(
        if grouped_states { "Shifted value, lowest in each group" } else { "Shifted value" },
        heights(&series),
        Ticks::Plain,
    );

    let dot =
        |minimum: Option<(u32, f64)>| minimum.map(|(position, value)| [position.into(), value]).into_iter().collect();
    series.push(Series::dots("best", Ink::Red, Marker::Circle, 5.5, dot(landscape.optimum)));
    for (index, &minimum) in landscape.minima.iter().enumerate() {
        series.push(
            Series::dots("MOQA", Ink::Blue.faint(shade(index)), Marker::Diamond, 4.6, dot(minimum))
                .listed(index + 1 == powers.len()),
        );
    }
    series.extend(chosen.map(|point| Series::dots("mine", Ink::Text, Marker::Ring, 6.0, vec![point])));
    if columns.iter().any(|column| column.infeasible > 0) {
        series.push(Series::new("infeasible", Shape::Band, Ink::Muted.faint(0.22), Vec::new()));
    }

    let label = match (landscape.order, landscape.exact) {
        (Order::Index, _) => "State index".into(),
        (Order::Sorted, true) => format!("Rank among the {} lowest states", grouped(landscape.total.into())),
        (Order::Sorted, false) => "Rank among the best states found".into(),
    };
    let x = Axis::new(&label, [f64::from(window[0]) - 0.5, f64::from(window[1]) - 0.5], Ticks::Whole);
    let chart = Chart { title: "Energy landscape".into(), description: description(landscape), x, y, series };
    let picture = chart.draw_over(size, |canvas, [x, y]| {
        // A group is shaded as far up as its states are infeasible.
        let strip = |column: &Column| {
            let [left, right] = [column.first, column.first + column.states].map(|edge| x.pixel(f64::from(edge) - 0.5));
            let share = f64::from(column.infeasible) / f64::from(column.states);
            rectangle([left, y.pixels[0] + share * (y.pixels[1] - y.pixels[0])], [right, y.pixels[0]])
        };
        canvas.fill(
            &columns.iter().filter(|column| column.infeasible > 0).map(strip).collect::<String>(),
            Ink::Muted.faint(0.14),
        );
    });
    Picture { data: data(landscape), ..picture }
}

fn description(landscape: &Landscape) -> String {
    let place = |minimum: Option<(u32, f64)>| {
        minimum.map_or("outside the states shown".into(), |(position, value)| {
            format!("{} at position {position}", rounded(value, 4))
        })
    };
    let roots = landscape
        .powers
        .iter()
        .zip(&landscape.minima)
        .map(|(p, &minimum)| format!(" At p = {p} the root's minimum is {}.", place(minimum)));
    let [first, end] = landscape.window;
    format!(
        "Positions {first} to {}. The minimum of h max is {}.{}",
        end - 1,
        place(landscape.optimum),
        roots.collect::<String>()
    )
}

fn data(landscape: &Landscape) -> Sheet {
    let mut sheet =
        Sheet::new(&["position", "states", "best bits", "infeasible", "lowest h_max", "highest h_max"], Vec::new());
    sheet.header.extend(landscape.powers.iter().map(|p| format!("lowest root at p = {p}")));
    sheet
        .header
        .extend((0..landscape.columns.first().map_or(0, |column| column.objectives.len())).map(|m| format!("h_{m}")));
    for column in &landscape.columns {
        let [first, states, infeasible] =
            [column.first, column.states, column.infeasible].map(|count| Cell::Number(count.into()));
        let values = column
            .largest
            .into_iter()
            .chain(column.roots.iter().map(|range| range[0]))
            .chain(column.objectives.iter().copied());
        sheet.rows.push(
            [first, states, Cell::Text(column.best.to_string()), infeasible]
                .into_iter()
                .chain(values.map(Cell::Number))
                .collect(),
        );
    }
    sheet
}
