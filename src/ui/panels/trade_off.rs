//! The plane with its Pareto front: slide the weight, or click a point to get the weights and the p that reach it.

use crate::browser::workers::Lane;
use crate::figures::draw::Figure;
use crate::figures::trade_off;
use crate::figures::trade_off::Pick;
use crate::job::WithSettings;
use crate::job::pictures::DrawFront;
use crate::state::{Choice, Panel, State, equal_weights};
use crate::ui::app::use_app;
use crate::ui::controls::{BoundSelect, Card, PickingChart, Plot, Slider, Status, Toggle, Track, commit_callback};
use crate::ui::work::sample_file::use_sample_file;
use crate::ui::work::{Query, use_scene};
use leptos::prelude::*;
use moqa_engine::base::text::{rounded, shortened, significant};
use moqa_engine::pictures::FrontPicture;

const KEYS: &str =
    "Pareto front. Arrow keys walk through its points, and Enter sets the weights and the p that reach one.";

type FrontQuery = Query<WithSettings<FrontPicture>>;

pub fn use_front() -> FrontQuery {
    let job = use_app().select(|state| DrawFront { source: state.stated_source(), is_blind: state.options.is_blind });
    Query::new(Lane::Scan, move || Some(job.get()))
}

/// The corner and the curve are worked out here, so the sliders need no worker.
pub fn under_the_weights(front: FrontQuery) -> impl Fn() -> Option<Figure> + Send + Sync {
    let (app, scene, file) = (use_app(), use_scene(), use_sample_file());
    let wanted = app.select(|state| {
        (state.deriving.weights.clone(), axes(state), state.options.p.given().filter(|_| state.has_powers()))
    });
    let solved = Memo::new(move |_| {
        scene.solution.get().map(|solution| (solution.provenance.shift, solution.moqa.objectives.clone()))
    });
    move || {
        let (found, (weights, axes, p)) = (front.get()?, wanted.get());
        // Without constraints and without a shift, the ground state of a sum of powers is on the front.
        let ground_state = solved.get().filter(|(shift, _)| found.has_constraints || p.is_none() || *shift != 0.0);
        let settings = found.settings.clone().with("weights", &weights).with("p", &p);
        let samples = file.scored.get().map(|scored| scored.front.clone()).unwrap_or_default();
        Some(trade_off::figure(&found, &Pick { weights, axes, p, ground_state }, &samples)?.under(&settings))
    }
}

/// Those of the link, if the weights have such objectives.
fn axes(state: &State) -> [usize; 2] {
    state.axes[..]
        .try_into()
        .ok()
        .filter(|axes: &[usize; 2]| axes.iter().all(|&m| m < state.deriving.weights.len()))
        .unwrap_or([0, 1])
}

#[component]
pub fn TradeOffPanel() -> impl IntoView {
    let (app, scene, front) = (use_app(), use_scene(), use_front());
    let (plot, cursor) = (Plot::new(under_the_weights(front)), RwSignal::new(None::<usize>));
    let pointed = Memo::new(move |_| front.get()?.front.points.get(cursor.get()?).cloned());
    scene.follow(Memo::new(move |_| pointed.get().map(|point| point.bits)));
    let shown_axes = app.select(axes);
    let count = move || front.get().map_or(0, |found| found.front.points.len());
    let pixel = move |index: usize| {
        let found = front.get()?;
        let objectives = &found.front.points.get(index)?.objectives;
        Some(plot.projection.get()?.pixel(shown_axes.get().map(|m| objectives[m])))
    };
    let step = move |from: Option<usize>, [across, down]: [f64; 2]| {
        let last = count().checked_sub(1)?;
        Some(from.map_or(0, |index| index.saturating_add_signed((across + down) as isize).min(last)))
    };
    let pick = move || {
        let point = pointed.get_untracked()?;
        cursor.set(None);
        Some(app.choose(Choice::Point(point.weights?, point.p)))
    };
    let readout = move || {
        let point = pointed.get()?;
        let values: Vec<String> = point.objectives.iter().map(|&value| rounded(value, 4)).collect();
        Some(values.join(", ") + &point.p.map(|p| format!(": from p = {p}")).unwrap_or_default())
    };
    view! {
        <Card
            panel=Panel::Plane
            title=trade_off::TITLE
            lead="Click a point of the front, or slide the weight of the objective along the bottom."
            tools=TradeOffSwitch
            figure=plot.figure
            class:trade-off=true
        >
            <PickingChart plot keys=KEYS cursor dots=move || (0..count()).collect() pixel step readout pick />
            <WeightSlider />
            <AxisChoice front />
            <Status work=front.work label="Finding the front" />
        </Card>
    }
}

/// It shares out what the two objectives on the axes weigh together.
#[component]
pub fn WeightSlider() -> impl IntoView {
    const LABEL: &str = "Weight";
    let app = use_app();
    fn pair(state: &State) -> [f64; 2] {
        axes(state).map(|m| state.deriving.weights.get(m).copied().unwrap_or(0.0))
    }
    let value =
        app.select(|state| Some(pair(state)).filter(|[a, b]| a + b > 0.0).map(|[a, b]| significant(a / (a + b), 2)));
    let choice = move |share: f64| {
        let state = app.state.read_untracked();
        let (mut weights, total) =
            (state.deriving.weights.clone(), Some(pair(&state).iter().sum::<f64>()).filter(|&total| total > 0.0));
        for (m, share) in axes(&state).into_iter().zip([share, 1.0 - share]) {
            weights.get_mut(m).into_iter().for_each(|weight| *weight = significant(share * total.unwrap_or(1.0), 6));
        }
        Choice::Weights(weights)
    };
    let track = Track::Linear { from: 0.01, to: 0.99, step: 0.01 };
    view! { <Slider label=LABEL track value on_slide=move |share| app.slide(choice(share)) on_commit=commit_callback(app, LABEL, choice) /> }
}

/// Picks two of three or more objectives. Choosing the other axis's objective exchanges the two.
#[component]
fn AxisChoice(front: FrontQuery) -> impl IntoView {
    fn choice<const AXIS: usize>(state: &State, objective: usize) -> Choice {
        let mut axes = axes(state);
        if axes[1 - AXIS] == objective {
            axes[1 - AXIS] = axes[AXIS];
        }
        axes[AXIS] = objective;
        Choice::Axes(axes)
    }
    let names = Memo::new(move |_| {
        let names: Vec<(usize, String)> =
            front.get()?.front.objectives.iter().map(|(name, _)| shortened(name, 20)).enumerate().collect();
        (names.len() > 2).then_some(names)
    });
    move || {
        names.get().map(|options| {
            view! {
                <div class="row card-foot">
                    <BoundSelect label="Across" options=options.clone() value=|state| axes(state)[0] choice={choice::<0>} />
                    <BoundSelect label="Up" options value=|state| axes(state)[1] choice={choice::<1>} />
                </div>
            }
        })
    }
}

#[component]
pub fn TradeOffSwitch() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let pressed = app.select(State::shows_trade_off);
    let weights = Memo::new(move |_| {
        let problem =
            scene.description.get().filter(|problem| problem.core.is_none() && app.state.read().offers_the_choice())?;
        Some(equal_weights(problem.model.as_ref()?.objectives.len())).filter(|weights| !weights.is_empty())
    });
    let press = move || _ = app.choose(Choice::Weights(weights.get().filter(|_| !pressed.get()).unwrap_or_default()));
    view! {
        <Show when=move || weights.read().is_some()>
            <div class="segments">
                <Toggle text="Trade-off" pressed on_press=press />
            </div>
        </Show>
    }
}
