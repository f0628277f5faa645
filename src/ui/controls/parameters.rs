//! The input for each parameter that a view, a lesson's step or an embed may offer.

use super::bound::{BoundCheckbox, BoundField, BoundSelect, BoundSlider};
use super::inputs::{Captioned, Select, named_options};
use super::power::{PowerSlider, ShiftMenu, StiffnessSlider};
use super::problem::{NextInstance, PartsMenu, PenaltySlider, ProblemMenu, SizeSlider, family_name, part_counts};
use super::slider::Track;
use super::study::{study_options, with_generator, with_study};
use crate::state::{Choice, Control};
use crate::ui::app::use_app;
use crate::ui::work::use_scene;
use leptos::prelude::*;
use moqa_engine::base::{Named, limits};
use moqa_engine::pictures::Order;
use moqa_engine::problem::Kind;
use moqa_engine::study::Study;
use moqa_engine::{FormulationKind, Method, Start, Topology};
use moqa_formats::export::Format;

#[component]
pub fn Parameters(#[prop(into)] controls: Vec<Control>) -> impl IntoView {
    controls.into_iter().map(|control| view! { <Parameter control /> }).collect_view()
}

/// Shown only while its parameter has an effect.
#[component]
pub fn Parameter(control: Control) -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let applies = move || match control {
        Control::Penalty => {
            scene.description.get().is_some_and(|problem| problem.has_constraints())
                && Control::P.applies(&app.state.read())
        }
        Control::Parts => scene.kind.get() == Some(Kind::Partition),
        _ => control.applies(&app.state.read()),
    };
    view! { <Show when=applies>{input(control)}</Show> }
}

fn input(control: Control) -> AnyView {
    let label = control.label();
    match control {
        Control::Kind => view! { <ProblemMenu /> }.into_any(),
        Control::N => view! { <SizeSlider /> }.into_any(),
        Control::Seed => view! { <NextInstance /> }.into_any(),
        Control::Objectives => view! {
            <BoundSlider
                label
                track=Track::whole(1.0, 16.0)
                value=|state| Some(state.generator.objectives as f64)
                choice=Choice::Objectives
            />
        }
        .into_any(),
        Control::Constraints => view! {
            <BoundSlider
                label
                track=Track::whole(0.0, 8.0)
                value=|state| Some(state.generator.constraints as f64)
                choice=Choice::Constraints
            />
        }
        .into_any(),
        Control::Penalty => view! { <PenaltySlider /> }.into_any(),
        Control::Density => view! {
            <BoundSlider
                label
                track=Track::Linear {
                    from: 0.0,
                    to: 1.0,
                    step: 0.01,
                }
                value=|state| Some(state.generator.density)
                choice=Choice::Density
            />
        }
        .into_any(),
        Control::Parts => view! { <PartsMenu /> }.into_any(),
        Control::P => view! { <PowerSlider /> }.into_any(),
        Control::Shift => {
            view! { <ShiftMenu value=|state| state.options.shift.given().unwrap_or_default() choice=|_, rule| Choice::Shift(rule) /> }.into_any()
        }
        Control::Formulation => view! {
            <BoundSelect
                label
                options=named_options(|kind: FormulationKind| kind.words().label)
                value=|state| state.options.kind().unwrap_or(FormulationKind::FIRST)
                choice=|_, kind| Choice::Formulation(kind)
            />
        }
        .into_any(),
        Control::Stiffness => view! { <div class="power stiffness"><StiffnessSlider /></div> }.into_any(),
        Control::Blind => {
            view! { <BoundCheckbox label value=|state| state.options.is_blind choice=|_, on| Choice::Blind(on) /> }.into_any()
        }
        Control::Threshold => view! {
            <BoundSlider
                label
                track=Track::Log {
                    from: -5.0,
                    to: 0.0,
                    starts_at_zero: true,
                }
                value=|state| Some(state.options.threshold)
                choice=Choice::Threshold
            />
        }
        .into_any(),
        Control::Normalize => {
            view! { <BoundCheckbox label value=|state| state.options.normalize choice=|_, on| Choice::Normalize(on) /> }
                .into_any()
        }
        Control::Method => view! {
            <BoundSelect
                label
                options=named_options(Method::name)
                value=|state| state.options.method
                choice=|_, method| Choice::Method(method)
            />
        }
        .into_any(),
        Control::Format => view! {
            <BoundSelect
                label
                options=named_options(format_name)
                value=|state| state.format
                choice=|_, format| Choice::Format(format)
            />
        }
        .into_any(),
        Control::Topology => view! {
            <BoundSelect
                label
                options=named_options(topology_name)
                value=|state| state.topology
                choice=|_, topology| Choice::Topology(topology)
            />
        }
        .into_any(),
        Control::Order => view! { <OrderMenu /> }.into_any(),
        Control::AllP => {
            view! { <BoundCheckbox label value=|state| state.all_p choice=|_, on| Choice::AllPowers(on) /> }.into_any()
        }
        Control::CostObjectives => view! {
            <BoundSlider
                label
                track=Track::whole(1.0, 100.0)
                value=|state| Some(state.cost_objectives as f64)
                choice=Choice::CostObjectives
            />
        }
        .into_any(),
        Control::CostP => view! {
            <BoundSlider
                label
                track=Track::whole(1.0, 12.0)
                value=|state| Some(state.cost_p.into())
                choice=Choice::CostP
            />
        }
        .into_any(),
        Control::Qaoa => view! {
            <BoundSlider
                label
                track=Track::whole(1.0, 10.0)
                value=|state| Some(state.algorithm().qaoa.unwrap_or(state.algorithm.angles.gammas.len().max(1)) as f64)
                choice=Choice::Layers
            />
        }
        .into_any(),
        Control::Anneal => view! {
            <BoundSlider
                label
                track=Track::Log {
                    from: -0.5,
                    to: 2.5,
                    starts_at_zero: false,
                }
                value=|state| state.algorithm.anneal
                choice=Choice::AnnealingTime
            />
        }
        .into_any(),
        Control::Start => view! {
            <BoundCheckbox label value=|state| state.qubit_start() == Start::Warm choice=|_, on| Choice::WarmStart(on) />
        }
        .into_any(),
        Control::Gammas => view! {
            <BoundField
                label
                class="list"
                value=|state| state.algorithm.angles.gammas.clone()
                choice=|_, gammas| Choice::Gammas(gammas)
            />
        }
        .into_any(),
        Control::Betas => view! {
            <BoundField
                label
                class="list"
                value=|state| state.algorithm.angles.betas.clone()
                choice=|_, betas| Choice::Betas(betas)
            />
        }
        .into_any(),
        Control::Study => {
            let options = study_options(!use_app().state.read_untracked().embed.is_empty());
            view! { <BoundSelect label options value=|state| state.study_name choice=|_, name| Choice::StudyName(name) /> }.into_any()
        }
        Control::StudyN => view! {
            <BoundField
                label
                class="list"
                value=|state| state.study.sizes.clone()
                choice=|state, sizes| with_study(state, |study| study.sizes = sizes)
            />
        }
        .into_any(),
        Control::StudySamples => view! {
            <BoundField
                label
                class="number"
                value=|state| state.study.samples
                choice=|state, count| with_study(state, |study| study.samples = count)
            />
        }
        .into_any(),
        Control::StudyPMin => view! {
            <BoundField
                label
                value=|state| state.study.p_min
                choice=|state, p| with_study(state, |study| study.p_min = p)
            />
        }
        .into_any(),
        Control::StudyPMax => view! {
            <BoundField
                label
                value=|state| state.studies().first().map(Study::last_p)
                choice=|state, p| with_study(state, |study| study.p_max = p)
            />
        }
        .into_any(),
        Control::StudyShift => view! {
            <ShiftMenu
                value=|state| state.study.shift
                choice=|state, rule| with_study(state, |study| study.shift = rule)
            />
        }
        .into_any(),
        Control::StudyAsPublished => view! {
            <BoundCheckbox
                label
                value=|state| state.study.as_published
                choice=|state, on| with_study(state, |study| study.as_published = on)
            />
        }
        .into_any(),
        Control::StudyKind => view! {
            <BoundSelect
                label
                options=named_options(family_name)
                value=|state| state.study.generator.kind
                choice=|state, kind| with_generator(state, |generator| generator.kind = kind)
            />
        }
        .into_any(),
        Control::StudySeed => view! {
            <BoundField
                label
                value=|state| state.study.generator.seed
                choice=|state, seed| with_generator(state, |generator| generator.seed = seed)
            />
        }
        .into_any(),
        Control::StudyObjectives => view! {
            <BoundField
                label
                value=|state| state.study.generator.objectives
                choice=|state, count| with_generator(state, |generator| generator.objectives = count)
            />
        }
        .into_any(),
        Control::StudyConstraints => view! {
            <BoundField
                label
                value=|state| state.study.generator.constraints
                choice=|state, count| with_generator(state, |generator| generator.constraints = count)
            />
        }
        .into_any(),
        Control::StudyPenalty => view! {
            <BoundField
                label
                value=|state| state.study.generator.penalty
                choice=|state, penalty| with_generator(state, |generator| generator.penalty = penalty)
            />
        }
        .into_any(),
        Control::StudyDensity => view! {
            <BoundField
                label
                value=|state| state.study.generator.density
                choice=|state, share| with_generator(state, |generator| generator.density = share)
            />
        }
        .into_any(),
        Control::StudyParts => view! {
            <BoundSelect
                label
                options=part_counts()
                value=|state| state.study.generator.parts().count()
                choice=|state, count| Choice::Study(state.study.clone().with_parts(count))
            />
        }
        .into_any(),
        Control::StudyCompare => {
            view! { <BoundCheckbox label value=|state| state.study_compare choice=|_, on| Choice::CompareShifts(on) /> }
                .into_any()
        }
    }
}

fn format_name(format: Format) -> &'static str {
    match format {
        Format::Json => "JSON",
        Format::Csv => "CSV",
        Format::Qiskit => "Qiskit",
        Format::PennyLane => "PennyLane",
        Format::OpenFermion => "OpenFermion",
        Format::Cirq => "Cirq",
        Format::Dimod => "dimod (Ocean)",
        Format::Qasm => "OpenQASM 2 circuit",
        Format::Qasm3 => "OpenQASM 3 circuit",
        Format::Latex => "LaTeX",
        _ => format.name(),
    }
}

fn topology_name(topology: Topology) -> &'static str {
    match topology {
        Topology::All => "All to all",
        Topology::Line => "A line",
    }
}

/// Where there are too many states to draw by index, it shows the order that stands in for that.
#[component]
fn OrderMenu() -> impl IntoView {
    let (app, scene, label) = (use_app(), use_scene(), Control::Order.label());
    let variables = move || scene.variables.get().unwrap_or(0);
    let has_index = Memo::new(move |_| variables() <= limits::LANDSCAPE_VARIABLES);
    let value = Signal::derive(move || app.state.with(|state| state.order.for_size(variables(), state.zoom.is_some())));
    move || {
        let mut options = named_options(order_name);
        options.retain(|&(order, _)| order != Order::Index || has_index.get());
        view! {
            <Captioned caption=label>
                <Select label options value on_change=move |order| _ = app.choose(Choice::Order(order)) />
            </Captioned>
        }
    }
}

fn order_name(order: Order) -> &'static str {
    match order {
        Order::Lowest => "Lowest states",
        Order::Index => "By index",
        Order::Sorted => "By value",
    }
}
