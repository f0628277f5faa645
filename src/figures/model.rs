//! A model at one state: its objectives, and each constraint's value against its bound.

use super::draw::{Figure, Gauge, Gauges, Ink, Limit, Marker, Picture};
use crate::job::describe::{ConstraintValue, ConstraintView, Inspection, ModelView};
use moqa_engine::base::math::{largest, smallest, sort_by_value};
use moqa_engine::base::text::{counted, listed, rounded, shortened};
use moqa_engine::problem::{Relation, Sense, VariableEncoding};
use moqa_formats::sheet::{Cell, Sheet};

/// Browsers limit a canvas's height. The data table still has every row.
const MOST_ROWS: usize = 120;
const MOST_VARIABLES: usize = 100;

pub fn figure(model: &ModelView, state: &Inspection) -> Figure {
    let mut objectives = objective_gauges(model, state);
    if objectives.len() > MOST_ROWS {
        sort_by_value(&mut objectives, |gauge| (gauge.ink != Ink::Red).into());
    }
    let mut constraints: Vec<(&ConstraintView, &ConstraintValue)> =
        model.constraints.iter().zip(&state.constraints).collect();
    sort_by_value(&mut constraints, |(_, usage)| (!usage.is_broken).into());
    let objective_row =
        |gauge: &Gauge| vec![Cell::Text(gauge.name.clone()), gauge.value.into(), "".into(), "".into(), "".into()];
    let constraint_row = |(constraint, usage): &(&ConstraintView, &ConstraintValue)| {
        let sign = sign(constraint.relation, false);
        let status = if usage.is_broken { "broken" } else { "met" };
        vec![
            Cell::Text(constraint.name.clone()),
            usage.value.into(),
            sign.into(),
            constraint.bound.into(),
            status.into(),
        ]
    };
    let rows = objectives.iter().map(objective_row).chain(constraints.iter().map(constraint_row));
    let data = Sheet::new(&["function", "value", "must be", "limit", "status"], rows.collect());
    let description = description(&objectives, &constraints);
    let rows = objectives.into_iter().chain(constraints.into_iter().map(constraint_gauge)).take(MOST_ROWS).collect();
    Figure::new("The model at one state", description, data, Picture::Gauges(Gauges { rows, caption: None }))
}

/// With a bar for each variable too, where the page has its switches.
pub fn whole(model: &ModelView, encoding: &[VariableEncoding], state: &Inspection) -> Figure {
    let mut figure = figure(model, state);
    let Picture::Gauges(gauges) = &mut figure.picture else { return figure };
    for (name, value) in &state.derived {
        let row =
            vec![Cell::Text(name.clone()), (*value).into(), "".into(), "".into(), "follows from the others".into()];
        figure.data.rows.push(row);
    }
    for (index, code) in encoding.iter().enumerate() {
        let (value, ends) = (code.value(&state.bits) as f64, [code.offset, code.last()].map(|end| end as f64));
        figure.data.rows.push(vec![
            Cell::Text(code.name.clone()),
            value.into(),
            "".into(),
            "".into(),
            "variable".into(),
        ]);
        let (name, reading, range) = (shortened(&code.name, 14), rounded(value, 16), [smallest(&ends), largest(&ends)]);
        gauges.rows.extend((index < MOST_VARIABLES).then_some(Gauge {
            name,
            reading,
            value,
            range,
            ink: Ink::Blue,
            marker: None,
            limit: None,
        }));
    }
    figure
}

fn objective_gauges(model: &ModelView, state: &Inspection) -> Vec<Gauge> {
    let widened = |[low, high]: [f64; 2], [from, to]: [f64; 2]| [low.min(from), high.max(to)];
    let range =
        model.objectives.iter().map(|objective| objective.range).fold([f64::INFINITY, f64::NEG_INFINITY], widened);
    let gauge = |(index, &value): (usize, &f64)| {
        let is_worst = state.values.len() > 1 && model.sense.sign() * value == state.worst;
        let name = match (state.values.len(), model.sense) {
            (1, Sense::Min) => "to minimise".into(),
            (1, Sense::Max) => "to maximise".into(),
            _ => model.objective_names.get(index).map(|name| shortened(name, 14)).unwrap_or_default(),
        };
        let reading = format!("{}{}", if is_worst { "worst: " } else { "" }, rounded(value, 4));
        let (ink, marker) = if is_worst { (Ink::Red, Marker::Triangle) } else { (Ink::Green, Marker::Square) };
        Gauge { name, reading, value, range, ink, marker: Some(marker), limit: None }
    };
    state.values.iter().enumerate().map(gauge).collect()
}

fn sign(relation: Relation, is_broken: bool) -> &'static str {
    match (relation, is_broken) {
        (Relation::AtLeast, false) => "≥",
        (Relation::AtLeast, true) => "<",
        (Relation::AtMost, false) => "≤",
        (Relation::AtMost, true) => ">",
        (Relation::Equal, false) => "=",
        (Relation::Equal, true) => "≠",
    }
}

fn reading(constraint: &ConstraintView, usage: &ConstraintValue) -> String {
    format!(
        "{} {} {}",
        rounded(usage.value, 4),
        sign(constraint.relation, usage.is_broken),
        rounded(constraint.bound, 4)
    )
}

fn constraint_gauge((constraint, usage): (&ConstraintView, &ConstraintValue)) -> Gauge {
    let (ink, marker) = if usage.is_broken { (Ink::Red, Marker::Cross) } else { (Ink::Dot, Marker::Circle) };
    let forbids_less = constraint.relation != Relation::AtMost;
    let forbids_more = constraint.relation != Relation::AtLeast;
    Gauge {
        name: shortened(&constraint.name, 14),
        reading: reading(constraint, usage),
        value: usage.value,
        range: constraint.function.range,
        ink,
        marker: Some(marker),
        limit: Some(Limit { value: constraint.bound, ink: Ink::Text, forbids_less, forbids_more }),
    }
}

fn description(objectives: &[Gauge], constraints: &[(&ConstraintView, &ConstraintValue)]) -> String {
    let values: Vec<String> =
        objectives.iter().take(16).map(|gauge| format!("{}, {}", gauge.name, gauge.reading)).collect();
    let values = format!("At this state: {}.", values.join("; "));
    if constraints.is_empty() {
        return values;
    }
    let describe = |(constraint, usage): &(&ConstraintView, &ConstraintValue)| {
        format!(
            "{} is {} ({})",
            shortened(&constraint.name, 30),
            if usage.is_broken { "broken" } else { "met" },
            reading(constraint, usage)
        )
    };
    let broken = constraints.iter().filter(|(_, usage)| usage.is_broken).count();
    let described: Vec<String> = constraints.iter().take(8).map(describe).collect();
    format!(
        "{values} It breaks {broken} of {}: {}.",
        counted(constraints.len(), "constraint", "constraints"),
        listed(&described, "and")
    )
}
