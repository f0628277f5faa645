//! One control for each link parameter, so that a view or an embed needs only their names.

use super::{Shared, block, captioned, checkbox, field, following, names, options, select, sign_button, when};
use crate::base::Named;
use crate::base::options::{Options, Text};
use crate::base::text::typed;
use crate::expand::Method;
use crate::figures::study::title;
use crate::job::Example;
use crate::link::State;
use crate::problem::generate::{Family, Recipe};
use crate::search::landscape::Order;
use crate::study::{Name, Study};
use crate::ui::app::{App, app};
use crate::ui::scene::scene;
use leptos::prelude::*;

enum Kind {
    /// The ends of the slider, and its step. Any other value can be typed.
    Slider(f64, f64, f64),
    /// The ends as powers of ten.
    LogSlider(f64, f64),
    Select(&'static [(&'static str, &'static str)]),
    Typed(&'static str),
    Toggle,
    Own(fn(App, &'static str, &'static str) -> AnyView),
}

const FAMILIES: &[(&str, &str)] = &[
    ("partition", "Graph partition"),
    ("numbers", "Number partition"),
    ("random", "Random objectives"),
    ("constrained", "Random constraints"),
];

const EXAMPLES: &[(&str, &str)] = &[
    ("vans", "Example: two delivery vans"),
    ("backpacks", "Example: two backpacks"),
    ("knapsack", "Example: a knapsack"),
    ("scenarios", "Example: the worst harvest"),
    ("triangle", "Example: three vertices"),
    ("figure-4", "Example: Figure 4’s setting"),
];

const FORMATS: &[(&str, &str)] = &[
    ("qiskit", "Qiskit"),
    ("json", "JSON"),
    ("csv", "CSV"),
    ("pennylane", "PennyLane"),
    ("cirq", "Cirq"),
    ("dimod", "dimod (Ocean)"),
    ("openfermion", "OpenFermion"),
    ("qasm", "OpenQASM circuit"),
    ("latex", "LaTeX"),
];

const CONTROLS: &[(&str, &str, Kind)] = &[
    ("kind", "Problem", Kind::Own(problem_menu)),
    ("n", "Size n", Kind::Slider(2.0, 24.0, 1.0)),
    ("seed", "Seed", Kind::Own(seed)),
    ("objectives", "Objectives M", Kind::Slider(1.0, 16.0, 1.0)),
    ("constraints", "Constraints", Kind::Slider(0.0, 8.0, 1.0)),
    ("penalty", "Penalty γ", Kind::LogSlider(-1.0, 3.0)),
    ("density", "Density", Kind::Slider(0.0, 1.0, 0.01)),
    ("p", "Approximation level p", Kind::Slider(1.0, 20.0, 1.0)),
    ("shift", "Shift c", Kind::Own(shift)),
    ("threshold", "Threshold", Kind::LogSlider(-5.0, 0.0)),
    ("normalize", "Normalise", Kind::Toggle),
    ("method", "Method", Kind::Own(|app, name, label| menu(app, name, label, names::<Method>()))),
    ("format", "Format", Kind::Select(FORMATS)),
    ("order", "Order", Kind::Select(&[("index", "by index"), ("sorted", "by value")])),
    ("all-p", "p = 1 to 6", Kind::Toggle),
    ("theme", "Theme", Kind::Select(&[("auto", "System"), ("light", "Light"), ("dark", "Dark")])),
    ("cost-objectives", "Objectives M", Kind::Slider(1.0, 100.0, 1.0)),
    ("cost-p", "Approximation level p", Kind::Slider(1.0, 12.0, 1.0)),
    ("qaoa", "Layers to optimise", Kind::Slider(1.0, 10.0, 1.0)),
    ("anneal", "Annealing time T", Kind::LogSlider(-0.5, 2.5)),
    ("gammas", "Cost angles γ", Kind::Typed("list")),
    ("betas", "Mixer angles β", Kind::Typed("list")),
    ("study", "Study", Kind::Own(study_menu)),
    ("study-n", "Sizes n", Kind::Typed("list")),
    ("study-samples", "Samples", Kind::Typed("number")),
    ("study-p-min", "Lowest p", Kind::Typed("short")),
    ("study-p-max", "Highest p", Kind::Typed("short")),
    ("study-shift", "Shift c", Kind::Own(shift)),
    ("study-as-published", "As published", Kind::Toggle),
    ("study-kind", "Kind", Kind::Select(FAMILIES)),
    ("study-seed", "Seed", Kind::Own(seed)),
    ("study-objectives", "Objectives M", Kind::Typed("short")),
    ("study-constraints", "Constraints", Kind::Typed("short")),
    ("study-penalty", "Penalty γ", Kind::Typed("short")),
    ("study-density", "Density", Kind::Typed("short")),
    ("study-compare", "Compare spectral and tight", Kind::Toggle),
    ("study-overlay", "Show the published points", Kind::Toggle),
];

pub fn label_of(name: &str) -> &'static str {
    CONTROLS.iter().find(|entry| entry.0 == name).map_or("", |entry| entry.1)
}

pub fn controls(names: &[&str]) -> Vec<AnyView> {
    names.iter().map(|name| control(name)).collect()
}

/// Shown only while its parameter has an effect.
pub fn control(name: &str) -> AnyView {
    let Some(&(name, label, ref kind)) = CONTROLS.iter().find(|entry| entry.0 == name) else { return ().into_any() };
    let (app, scene) = (app(), scene());
    let applies = move || match name {
        "kind" => true,
        "penalty" => scene.description.get().is_some_and(|problem| problem.kind == crate::problem::Kind::Constrained),
        _ => app.state.read().reads(name),
    };
    // An empty parameter shows the value that stands in for it.
    let value = move || match (name, app.text(name)) {
        ("penalty", text) if text.is_empty() => {
            scene.solution.get().and_then(|s| s.penalty).map(|p| short(p.value, 3)).unwrap_or_default()
        }
        ("study-p-max", _) => app.state.read().studies()[0].last_p().write(),
        ("qaoa", _) => app.state.read().run().qaoa.write(),
        (_, text) => text,
    };
    let typed_in = move |class| field(label.into(), class, value, move |text| app.choose(name, text.trim(), false));
    when(applies, move || match *kind {
        Kind::Slider(from, to, step) => slider(app, name, label, [from, to, step], false, value),
        Kind::LogSlider(from, to) => slider(app, name, label, [from, to, 0.05], true, value),
        Kind::Select(pairs) => menu(app, name, label, options(pairs)),
        Kind::Typed(class) => captioned(label, typed_in(class)),
        Kind::Toggle => checkbox(label, move || value() == "true", move |on| app.choose(name, &on.write(), false)),
        Kind::Own(view) => view(app, name, label),
    })
}

/// A number to so many digits, in a form that can be typed back.
pub fn short(value: f64, digits: usize) -> String {
    typed(format!("{value:.*e}", digits - 1).parse().unwrap_or(value))
}

fn slider(
    app: App,
    name: &'static str,
    label: &'static str,
    [from, to, step]: [f64; 3],
    log: bool,
    value: impl Fn() -> String + Copy + Shared,
) -> AnyView {
    let position =
        move || value().parse().map_or(from, |value: f64| if log { libm::log10(value).max(from) } else { value });
    let slide = move |event| {
        let position: f64 = event_target_value(&event).parse().unwrap_or(from);
        let text = match log {
            true if name == "threshold" && position == from => "0".into(),
            true => short(libm::exp10(position), 2),
            false => typed(position),
        };
        app.choose(name, &text, true);
    };
    let class = if log { "number" } else { "short" };
    let range = view! {
        <input type="range" aria-label=label aria-valuetext=value min=from max=to step=step prop:value=position on:input=slide />
        {field(format!("{label}, typed"), class, value, move |text| app.choose(name, text.trim(), false))}
    };
    captioned(label, range.into_any())
}

fn menu(app: App, name: &'static str, label: &'static str, options: Vec<(String, String)>) -> AnyView {
    captioned(
        label,
        select(label.into(), options, move || app.text(name), move |value| app.choose(name, &value, false)),
    )
}

fn seed(app: App, name: &'static str, label: &'static str) -> AnyView {
    let next = move || {
        app.choose(name, &untrack(|| app.text(name)).parse::<u32>().unwrap_or(0).wrapping_add(1).write(), false)
    };
    let typed_in = field(label.into(), "short", move || app.text(name), move |text| app.choose(name, &text, false));
    captioned(label, vec![typed_in, sign_button("↻", "Next random instance".into(), next)].into_any())
}

fn shift(app: App, name: &'static str, label: &'static str) -> AnyView {
    let is_number = move || app.text(name).parse::<f64>().is_ok();
    let rules = options(&[("spectral", "spectral"), ("tight", "tight"), ("exact", "exact"), ("0", "a number")]);
    let chosen = move || if is_number() { "0".into() } else { app.text(name) };
    let choose = move |text: String| app.choose(name, &text, false);
    let number = when(is_number, move || field(format!("{label}, typed"), "number", move || app.text(name), choose));
    captioned(label, vec![select(label.into(), rules, chosen, choose), number].into_any())
}

fn study_menu(app: App, name: &'static str, label: &'static str) -> AnyView {
    let entry = |&(value, study): &(&str, Name)| {
        (value.into(), if study == Name::Custom { "Your own".into() } else { title(&Study::new(study)) })
    };
    let all = app.state.read_untracked().embed.is_empty().then(|| (String::new(), "All of the paper’s".into()));
    menu(app, name, label, all.into_iter().chain(Name::NAMES.iter().map(entry)).collect())
}

fn problem_menu(app: App, name: &'static str, label: &'static str) -> AnyView {
    let is_own = Memo::new(move |_| app.state.read().problem.is_some());
    let chosen = move || match (is_own.get(), app.state.read().example) {
        (true, _) => "own".into(),
        (false, Some(example)) => example.write(),
        (false, None) => app.text(name),
    };
    let choose = move |value: String| match value.as_str() {
        "own" => {}
        "figure-4" => app.change(|state: &mut State| {
            state.leave_problem();
            state.recipe = Recipe { objectives: 4, seed: 5, ..Recipe::new(Family::Random, 6) };
            (state.all_p, state.order) = (true, Order::Index);
        }),
        _ => app.choose(if Example::from_name(&value).is_ok() { "example" } else { name }, &value, false),
    };
    let menu = following(move || {
        let own: &[_] = if is_own.get() { &[("own", "Your problem")] } else { &[] };
        select(label.into(), options(&[own, FAMILIES, EXAMPLES].concat()), chosen, choose)
    });
    block("control", vec![menu])
}
