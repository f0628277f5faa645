//! QAOA and annealing on the current Hamiltonian, and which p pays.

use crate::base::text::{counted, percent, rounded};
use crate::browser::{Lane, Request};
use crate::figures::quantum as figures;
use crate::figures::verdict::sentence;
use crate::formats::export::Format;
use crate::job::quantum::{ComparePowers, FindLevels, MapAngles, Run, Simulate, Simulation, SweepTimes};
use crate::job::terms::{Download, File, Hamiltonian, TermOptions};
use crate::link::{Panel, State};
use crate::simulate::{Angles, System};
use crate::ui::app::{App, app};
use crate::ui::query::{Query, Work};
use crate::ui::scene::scene;
use crate::ui::widgets::figure::{Gesture, Handler, arrow, figure, interactive};
use crate::ui::widgets::transfer::{fetch, save};
use crate::ui::widgets::{Look, block, button, control, controls, heading, live, note, panel, styled_button, when};
use leptos::prelude::*;
use std::sync::Arc;

const KEYS: &str = "Map of one layer’s angles. Left and right change γ; up and down change β.";
/// Up to this size the figures that take many runs start by themselves.
const EAGER_VARIABLES: usize = 10;

pub fn view() -> AnyView {
    let scene = scene();
    let refusal = move || System::check(scene.variables()?).err();
    let children = vec![
        when(
            move || refusal().is_some(),
            move || block("warning", vec![live(move || refusal().map(|r| sentence(&r.0)).unwrap_or_default())]),
        ),
        when(move || scene.variables().is_some() && refusal().is_none(), simulator),
    ];
    panel(Panel::Quantum, "Quantum simulation", children)
}

fn simulator() -> AnyView {
    let app = app();
    let simulation =
        Query::new(Lane::Whole(1), move || app.state.with(|state| Some(Simulate(state.hamiltonian(), state.run()))));
    let anneals = Memo::new(move |_| app.state.read().run.anneal.is_some());
    let algorithm = move |(text, parameter, start): (&'static str, &'static str, &'static str)| {
        let is_chosen = move || anneals.get() == (parameter == "anneal");
        styled_button(
            move || Look { is_pressed: Some(is_chosen()), ..text.into() },
            move || {
                if !untrack(is_chosen) {
                    app.choose(parameter, start, false)
                }
            },
        )
    };
    let settings = vec![
        block("segments", [("QAOA", "qaoa", "3"), ("Annealing", "anneal", "16")].map(algorithm).into()),
        when(move || anneals.get(), || control("anneal")),
        when(move || !anneals.get(), || control("qaoa")),
        control("threshold"),
    ];
    let result = move || {
        let outcome = simulation.get()?.outcome.clone();
        let how = outcome.time.map_or_else(
            || counted(outcome.angles.gammas.len(), "layer", "layers"),
            |time| format!("T = {}", rounded(time, 3)),
        );
        Some(format!(
            "With {how}, a true optimum is measured {} of the time; guessing gives {}.",
            percent(outcome.success),
            percent(outcome.baseline)
        ))
    };
    let outcomes = vec![
        block("row", settings),
        figure("medium", Some(simulation.work), move |size| Some(figures::outcomes(&*simulation.get()?, size))),
        view! { <p role="status"><strong>{live(move || result().unwrap_or_default())}</strong></p> }.into_any(),
        measurement(app, simulation),
        simulation.work.status("Simulating"),
    ];
    vec![
        block("card outcomes", outcomes),
        when(move || !anneals.get(), move || qaoa(app, simulation)),
        when(move || anneals.get(), move || annealing(app, simulation)),
        which_p(app),
    ]
    .into_any()
}

fn measurement(app: App, simulation: Query<Simulation>) -> AnyView {
    let (taken, last) = (StoredValue::new(0), RwSignal::new(String::new()));
    Effect::new(move || simulation.value.with(|_| last.set(String::new())));
    let measure = move || {
        let Some(simulation) = simulation.value.get_untracked() else { return };
        let (bits, is_optimal) = simulation.shots[taken.get_value() % simulation.shots.len()].clone();
        *taken.write_value() += 1;
        last.set(format!("Measured {bits}: {}.", if is_optimal { "an optimum" } else { "not an optimum" }));
        app.adjust("measure", |state| state.select(bits));
    };
    block("row", vec![button("Measure", measure), view! { <span role="status">{move || last.get()}</span> }.into_any()])
}

fn qaoa(app: App, simulation: Query<Simulation>) -> AnyView {
    let map = Query::new(Lane::Whole(2), move || Some(MapAngles(app.state.read().hamiltonian())));
    let chosen = move || {
        let given = app.state.read().run.angles.clone();
        let layers = if given.gammas.is_empty() { simulation.get()?.outcome.angles.layers() } else { given.layers() };
        (layers.len() == 1).then(|| layers[0])
    };
    let is_held = StoredValue::new(false);
    let on = move |gesture: Gesture, [x, y]: [crate::figures::Scale; 2]| {
        let place = match gesture {
            Gesture::Down(place) => Some(place),
            Gesture::Move(place) => is_held.get_value().then_some(place),
            Gesture::Up(_) | Gesture::Leave => None,
            Gesture::Key(key, _) => {
                let [gamma, beta] = chosen().unwrap_or_default();
                arrow(key).map(|[across, down]| [x.pixel(gamma) + 6.0 * across, y.pixel(beta) + 6.0 * down])
            }
        };
        is_held.set_value(place.is_some() && !matches!(gesture, Gesture::Key(..)));
        let layer =
            place.map(|[across, down]| [x.value(across), y.value(down)].map(|angle| (angle * 1e4).round() / 1e4));
        layer
            .map(|layer| {
                app.adjust("angles", |state| state.run = Run { angles: Angles::of_layers(&[layer]), ..Run::default() })
            })
            .is_some()
    };
    let handler = Handler { label: KEYS, on: Arc::new(on) };
    let heat = vec![
        heading("One layer: drag the angles"),
        interactive("medium", map.work, handler, move |size| Some(figures::angle_map(&*map.get()?, chosen(), size))),
        block("row", controls(&["gammas", "betas"])),
        map.work.status("Mapping the angles"),
    ];
    let work = Work::new();
    let download = move || {
        let Some(found) = simulation.value.get_untracked() else { return };
        let file =
            File { header: None, of: found.of.clone(), format: Format::Qasm, angles: found.outcome.angles.clone() };
        fetch(work, app, Lane::Whole(1), &Request::new(&Download(file)), save);
    };
    let angles = move || {
        let outcome = simulation.get()?.outcome.clone();
        let list =
            |angles: &[f64]| angles.iter().take(10).map(|&angle| rounded(angle, 3)).collect::<Vec<_>>().join(", ");
        Some(format!(
            "γ = {}; β = {}; mean energy {}.",
            list(&outcome.angles.gammas),
            list(&outcome.angles.betas),
            rounded(outcome.expectation, 4)
        ))
    };
    let optimise = when(
        move || app.state.read().run().qaoa.is_none(),
        move || button("Optimise the angles", move || app.choose("qaoa", "1", false)),
    );
    // While the reader sets the angles, the optimiser's curve stays for comparison.
    let is_by_hand = move || app.state.read().run().qaoa.is_none();
    let compared = Query::new(Lane::Whole(2), move || {
        is_by_hand().then(|| Simulate(app.state.read().hamiltonian(), State::default().run()))
    });
    let optimised = move || compared.get().or(simulation.get());
    let depths = vec![
        heading("More layers"),
        figure("medium", Some(simulation.work), move |size| Some(figures::by_depth(&optimised()?.outcome, size))),
        block(
            "row",
            vec![
                styled_button(
                    move || Look { is_disabled: simulation.fresh().is_none(), .."Download circuit".into() },
                    download,
                ),
                optimise,
            ],
        ),
        note(move || {
            format!(
                "{} {}",
                if is_by_hand() {
                    "Your angles:"
                } else {
                    "The optimiser lowers the mean energy, as an experiment would:"
                },
                angles().unwrap_or_default()
            )
        }),
        work.status("Writing the circuit"),
    ];
    block("halves", vec![block("card", heat), block("card", depths)])
}

/// Whether a slow figure may run: at a small size, or once its button is pressed for these settings.
fn gate<T: Clone + PartialEq + Send + Sync + 'static>(settings: Memo<T>) -> (Memo<Option<T>>, AnyView) {
    let (scene, allowed) = (scene(), RwSignal::new(None));
    let open = Memo::new(move |_| {
        let is_small = scene.description.fresh().is_some_and(|problem| problem.names.len() <= EAGER_VARIABLES);
        Some(settings.get()).filter(|settings| is_small || allowed.read().as_ref() == Some(settings))
    });
    let is_shut = move || open.read().is_none() && scene.variables().is_some_and(|n| n > EAGER_VARIABLES);
    (
        open,
        when(is_shut, move || {
            button("Compute (this takes many runs)", move || allowed.set(Some(settings.get_untracked())))
        }),
    )
}

fn annealing(app: App, simulation: Query<Simulation>) -> AnyView {
    let scene = scene();
    let spectrum = Query::new(Lane::Whole(2), move || Some(FindLevels(app.state.read().hamiltonian())));
    let (open, start) = gate(Memo::new(move |_| app.state.read().hamiltonian()));
    let times = Query::new(Lane::Whole(2), move || {
        Some(SweepTimes(open.get()?, if scene.variables()? <= 14 { 256.0 } else { 16.0 }))
    });
    let levels = vec![
        heading("The lowest levels"),
        figure("medium", Some(spectrum.work), move |size| Some(figures::levels(&*spectrum.get()?, size))),
        note(move || spectrum.fresh().map(|spectrum| figures::gap_summary(&spectrum)).unwrap_or_default()),
        spectrum.work.status("Finding the levels"),
    ];
    let over_time = vec![
        heading("Slower anneals"),
        start,
        figure("medium", Some(times.work), move |size| {
            Some(figures::over_time(&times.get()?, &simulation.get()?.outcome, size))
        }),
        note(|| {
            "A slow anneal ends in the Hamiltonian’s minimum. Where p is too low that is the wrong state, and success falls again.".into()
        }),
        times.work.status("Annealing for each time"),
    ];
    block("halves", vec![block("card", levels), block("card", over_time)])
}

fn which_p(app: App) -> AnyView {
    // Angles chosen by hand suit one Hamiltonian only, so each p gets its own.
    let (open, start) = gate(Memo::new(move |_| {
        let state = app.state.read();
        let run =
            if state.run.angles.gammas.is_empty() { state.run() } else { Run { qaoa: Some(1), ..Run::default() } };
        let options = TermOptions { threshold: state.terms.threshold, ..TermOptions::default() };
        ComparePowers(Hamiltonian { source: state.source(), options }, run)
    }));
    let bargains = Query::new(Lane::Whole(3), move || open.get());
    let remark = move || bargains.get().map(|bargains| figures::best_bargain(&bargains)).unwrap_or_default();
    let children = vec![
        heading("Which p?"),
        start,
        figure("triple", Some(bargains.work), move |size| Some(figures::which_p(&bargains.get()?, size))),
        note(move || {
            format!(
                "A higher p moves the minimum to the right place, but costs gates and may squeeze the gap. {}",
                remark()
            )
        }),
        bargains.work.status("Comparing the powers"),
    ];
    block("card", children)
}
