//! Each step's figure, with its caption and its control.

use super::super::graph::GraphDrawing;
use super::super::problem::ProblemPanel;
use super::sheet::AnswerSheet;
use crate::browser::canvas::text_width;
use crate::browser::workers::Lane;
use crate::figures::draw::{Figure, Point};
use crate::figures::graph::CutGraph;
use crate::figures::lesson::bars::SHOWN_TERMS;
use crate::figures::lesson::packs::WeightRule;
use crate::figures::lesson::{bars, gates, planes};
use crate::job::advice::CountAndSimulate;
use crate::job::pictures::DrawPlane;
use crate::job::solve::Compare;
use crate::job::states::ListStates;
use crate::job::terms::ListTerms;
use crate::job::{Example, Request};
use crate::state::lesson::Step;
use crate::state::{Choice, Cut, DEFAULT_P, Start, State};
use crate::ui::app::use_app;
use crate::ui::controls::{BareCard, BoundSlider, Chart, FigureMenu, Plot, Status, StiffnessSlider, Toggle, Track};
use crate::ui::panels::flow::{Scrubber, at_the_moment, use_simulation};
use crate::ui::panels::trade_off::{WeightSlider, under_the_weights, use_front};
use crate::ui::work::{Query, Work, use_scene};
use leptos::prelude::*;
use moqa_engine::problem::{Bits, Kind};
use moqa_engine::{Algorithm, MoqaParameters, Options, ShiftRule};

const MOST_WIRES: usize = 5;
const BALLOON_ITEMS: usize = 6;

fn p(state: &State) -> u32 {
    state.options.p.given().unwrap_or(DEFAULT_P)
}

fn shift(state: &State) -> f64 {
    if let Some(ShiftRule::Number(value)) = state.options.shift.given() { value } else { 0.0 }
}

fn penalty(state: &State) -> f64 {
    state.generator.penalty.unwrap_or(0.5)
}

fn time(state: &State) -> f64 {
    state.algorithm.anneal.unwrap_or(1.0)
}

#[component]
pub fn StepFigure(step: Step) -> impl IntoView {
    let level = |label, from, to| {
        view! { <BoundSlider label track=Track::whole(from, to) value=|state| Some(state.level) choice=Choice::Level /> }
    };
    let power = |last| {
        view! { <BoundSlider label="Power p" track=Track::whole(1.0, last) value=|state| Some(p(state).into()) choice=Choice::P /> }
    };
    let shifting = |most| {
        let (track, choice) = (Track::whole(-60.0, most), |value| Choice::Shift(ShiftRule::Number(value)));
        view! { <BoundSlider label="Shift c" track value=|state| Some(shift(state)) choice /> }
    };
    let penalising = || {
        let track = Track::Linear { from: 0.1, to: 5.0, step: 0.1 };
        view! { <BoundSlider label="Penalty γ" track value=|state| Some(penalty(state)) choice=Choice::Penalty /> }
    };
    let (vans, knapsack) = (Example::Vans, Example::Knapsack);
    match step {
        Step::Split => (on_graph(false), best_button()).into_any(),
        Step::Maximum => {
            (of_dots(vans, |dots, state| planes::deadline(dots, state.level)), level("Deadline d", 50.0, 110.0))
                .into_any()
        }
        Step::Sum => {
            (of_dots(vans, |dots, state| planes::total(dots, state.level)), level("Total", 85.0, 150.0)).into_any()
        }
        Step::Norms => (of_dots(vans, |dots, state| planes::curve(dots, p(state), 0.0, None)), power(20.0)).into_any(),
        Step::Shift => {
            (of_dots(vans, |dots, state| planes::curve(dots, 2, shift(state), Some(20.0))), shifting(20.0)).into_any()
        }
        Step::Safe => {
            (of_dots(vans, |dots, state| planes::curve(dots, 2, shift(state), Some(90.0))), shifting(90.0)).into_any()
        }
        Step::Gap | Step::Spins | Step::Exercises => on_graph(false),
        Step::Power => {
            (of_state(|state| planes::needed_power(state.level.max(1.0))), level("Best value v", 1.0, 100.0)).into_any()
        }
        Step::Gates => (term_circuit(), level("Qubits in the term", 1.0, MOST_WIRES as f64)).into_any(),
        Step::Slack => (
            of_state(|state| bars::slack_qubits(BALLOON_ITEMS, state.level.clamp(0.0, 1e9))),
            level("Limit", 1.0, 20.0),
        )
            .into_any(),
        Step::Unbalanced => {
            (of_dots(knapsack, |dots, state| WeightRule::Unbalanced.figure(dots, penalty(state))), penalising())
                .into_any()
        }
        Step::Answers => AnswerSheet().into_any(),
        Step::Agreement => {
            (of_dots(Example::Triangle, |dots, state| planes::guarantee(dots, p(state))), power(8.0)).into_any()
        }
        Step::Terms => on_graph(true),
        Step::Constraints => {
            (of_dots(knapsack, |dots, state| WeightRule::AtMost.figure(dots, penalty(state))), penalising()).into_any()
        }
        Step::Equality => {
            (of_dots(knapsack, |dots, state| WeightRule::Exactly.figure(dots, penalty(state))), penalising()).into_any()
        }
        Step::Cost => growth(),
        Step::Quantum => (annealing(), time_slider()).into_any(),
        Step::Slow => (flowing(), time_slider()).into_any(),
        Step::Layers => flowing(),
        Step::Alternatives => alternatives(),
        Step::Anchored => parabola(),
        Step::TradeOff => (trading_off(), WeightSlider(), power(8.0)).into_any(),
        Step::Recap => (
            of_dots(vans, |dots, state| planes::curve(dots, p(state), shift(state), Some(20.0))),
            power(8.0),
            shifting(20.0),
        )
            .into_any(),
    }
}

fn titled(figure: impl Fn() -> Option<Figure>) -> impl Fn() -> Option<Figure> {
    let title = use_app().state.read_untracked().step.title();
    move || Some(Figure { title: title.into(), ..figure()? })
}

fn of_state(figure: fn(&State) -> Figure) -> AnyView {
    let state = use_app().state;
    captioned(move || Some(figure(&state.read())), None)
}

/// The circuit of one term, with a switch for the bit on each wire.
fn term_circuit() -> AnyView {
    fn bits(state: &State) -> Bits {
        let given = state.bits.iter().flat_map(|bits| bits.0.iter().copied());
        Bits(given.chain(std::iter::repeat(false)).take((state.level as usize).clamp(1, MOST_WIRES)).collect())
    }
    let (app, shown) = (use_app(), use_app().select(bits));
    let switch = move |wire: usize| {
        let pressed = Signal::derive(move || shown.read().0.get(wire) == Some(&true));
        let text = Signal::derive(move || format!("q{wire} = {}", u8::from(pressed.get())));
        view! { <Toggle text pressed on_press=move || _ = app.choose(Choice::Bits(shown.get_untracked().with_flip(wire))) /> }
    };
    view! {
        {of_state(|state| gates::of_a_term(&bits(state)))}
        <div class="switches">
            <For each=move || 0..shown.read().0.len() key=|&wire| wire children=switch />
        </div>
    }
    .into_any()
}

fn captioned(figure: impl Fn() -> Option<Figure> + Send + Sync + 'static, work: Option<Work>) -> AnyView {
    let plot = Plot::new(titled(figure));
    view! {
        <BareCard>
            <FigureMenu shown=plot.figure />
            <Chart plot />
            <p class="caption" role="status">
                {move || plot.figure.read().as_ref().map(|figure| figure.description.clone())}
            </p>
            {work.map(|work| view! { <Status work label="Computing the figure" /> })}
        </BareCard>
    }
    .into_any()
}

fn trading_off() -> AnyView {
    let front = use_front();
    captioned(under_the_weights(front), Some(front.work))
}

fn of_dots(example: Example, figure: fn(&[Point], &State) -> Figure) -> AnyView {
    let (app, dots) = (use_app(), Query::new(Lane::Terms, move || Some(ListStates(example))));
    captioned(move || Some(figure(&dots.get()?, &app.state.read())), Some(dots.work))
}

/// The graph above its loads, or above its terms. A link may bring a model in its place.
fn on_graph(shows_terms: bool) -> AnyView {
    let (app, scene) = (use_app(), use_scene());
    let terms = Query::new(Lane::Terms, move || {
        Some(ListTerms {
            of: app.request.get().filter(|_| shows_terms)?,
            by_size: false,
            reversed: false,
            range: 0..SHOWN_TERMS + 1,
        })
    });
    let drawn = move |draw: fn(&CutGraph) -> Figure| {
        let (problem, cut) = (scene.description.get()?, scene.inspection.get()?);
        Some(
            draw(&CutGraph {
                graph: problem.graph.as_ref()?,
                names: &problem.names,
                cut: &cut,
                best: None,
                text_width,
            })
            .under(&problem.settings_at(&cut)),
        )
    };
    let below = move || match shows_terms {
        true => captioned(
            move || {
                let shown = scene.inspection.get()?;
                Some(
                    bars::terms(&terms.get()?, &shown)
                        .under(&scene.description.get()?.settings_at(&shown).with("p", &app.p())),
                )
            },
            Some(terms.work),
        ),
        false => {
            let plot = Plot::new(titled(move || drawn(|graph| graph.loads())));
            view! {
                <BareCard>
                    <FigureMenu shown=plot.figure whole=Signal::derive(titled(move || drawn(|graph| graph.whole()))) />
                    <Chart plot />
                </BareCard>
            }
            .into_any()
        }
    };
    view! {
        <Show when=move || scene.kind.get().is_none_or(|kind| kind == Kind::Partition) fallback=ProblemPanel>
            <div class="problem-body">
                <GraphDrawing />
                {below()}
            </div>
            <p class="note">"The number inside a stop is its name. The other numbers are minutes."</p>
        </Show>
    }
    .into_any()
}

fn best_button() -> impl IntoView {
    let app = use_app();
    view! {
        <button type="button" on:click=move |_| _ = app.choose(Choice::Cut(Cut::Best))>
            "Show the best cut"
        </button>
    }
}

fn growth() -> AnyView {
    let power = use_app().select(|state| state.cost_p);
    view! {
        {captioned(move || Some(planes::growth(power.get())), None)}
        <BoundSlider label="Power p" track=Track::whole(1.0, 8.0) value=|state| Some(state.cost_p.into()) choice=Choice::CostP />
    }
    .into_any()
}

fn annealing() -> AnyView {
    let time_wanted = use_app().select(time);
    let evaluations = Query::new(Lane::Simulation, move || {
        let hamiltonians =
            [2, 3].map(|p| MoqaParameters { shift: ShiftRule::Number(0.0), ..MoqaParameters::plain(p) }).into();
        let algorithm = Some(Algorithm::anneal(time_wanted.get()));
        Some(CountAndSimulate { source: Step::Quantum.state().source(), hamiltonians, algorithm })
    });
    captioned(
        move || evaluations.get().and_then(|found| Some(bars::chances(&found)?.under(&found.settings))),
        Some(evaluations.work),
    )
}

fn time_slider() -> impl IntoView {
    let track = Track::Log { from: 0.0, to: 2.5, starts_at_zero: false };
    view! { <BoundSlider label="Time T" track value=|state| Some(time(state)) choice=Choice::AnnealingTime /> }
}

fn flowing() -> AnyView {
    let simulation = use_simulation();
    (captioned(at_the_moment(simulation), Some(simulation.work)), view! { <Scrubber simulation /> }).into_any()
}

/// The engine gives the curvature at stiffness 1, so the slider needs no worker.
fn parabola() -> AnyView {
    let stiffness = use_app().select(|state| state.options.stiffness);
    let dots = Query::new(Lane::Terms, || Some(ListStates(Example::Vans)));
    let plane = Query::new(Lane::Search, || {
        Some(DrawPlane::of(Request {
            source: Step::Anchored.state().source(),
            options: Options::default().blind(true),
        }))
    });
    let figure = move || Some(planes::parabola(&dots.get()?, stiffness.get(), plane.get()?.parabola?.curvature));
    (captioned(figure, Some(plane.work)), StiffnessSlider()).into_any()
}

fn alternatives() -> AnyView {
    let app = use_app();
    let source = app.select(State::source);
    let comparison = Query::new(Lane::Simulation, move || {
        Some(Compare(Request { source: source.get(), options: Options::default() }, None))
    });
    let button = move |(text, example): (&'static str, Example)| {
        let pressed = Signal::derive(move || app.state.read().start() == Start::Example(example));
        view! { <Toggle text pressed on_press=move || _ = app.choose(Choice::Start(Start::Example(example))) /> }
    };
    let problems = [("Vans", Example::Vans), ("Balloon", Example::Knapsack), ("Backpacks", Example::Backpacks)];
    view! {
        {captioned(move || comparison.get().map(|found| bars::formulations(&found).under(&found.settings)), Some(comparison.work))}
        <div class="segments" role="group" aria-label="Problem">
            {problems.map(button)}
        </div>
    }
    .into_any()
}
