//! The chance at each moment of a simulation, with the slider that moves through them.

use crate::browser::workers::Lane;
use crate::figures::draw::Figure;
use crate::figures::flow;
use crate::job::quantum::{Measurements, Simulate};
use crate::state::Choice;
use crate::ui::app::use_app;
use crate::ui::controls::{Slider, Track, commit_callback};
use crate::ui::work::Query;
use leptos::prelude::*;
use moqa_engine::base::text::significant;

/// The run that the state asks for.
pub fn use_simulation() -> Query<Measurements> {
    let app = use_app();
    let algorithm = app.select(|state| state.algorithm());
    Query::new(Lane::Simulation, move || Some(Simulate(app.request.get()?, algorithm.get())))
}

/// All moments have come with the reply, so the slider needs no worker.
pub fn at_the_moment(simulation: Query<Measurements>) -> impl Fn() -> Option<Figure> + Send + Sync {
    let wanted = use_app().select(|state| state.moment);
    move || {
        let found = simulation.get()?;
        let name = if found.outcome.time.is_some() { "time so far" } else { "layers so far" };
        let settings = found.settings.clone().with(name, &significant(flow::moment(&found, wanted.get()).progress, 4));
        Some(flow::figure(&found, wanted.get()).under(&settings))
    }
}

#[component]
pub fn Scrubber(simulation: Query<Measurements>) -> impl IntoView {
    let app = use_app();
    let range = Memo::new(move |_| {
        let found = simulation.get()?;
        Some((found.outcome.time.is_some(), found.moments.last()?.progress, found.moments.len()))
    });
    let value =
        Memo::new(move |_| Some(significant(flow::moment(&*simulation.get()?, app.state.read().moment).progress, 3)));
    move || {
        range.get().map(|(anneals, end, moments)| {
            let label = if anneals { "Time so far" } else { "Layers so far" };
            let track = Track::Linear { from: 0.0, to: end, step: end / (moments - 1) as f64 };
            view! {
                <Slider
                    label
                    track
                    value
                    on_slide=move |moment| app.slide(Choice::Moment(moment))
                    on_commit=commit_callback(app, label, Choice::Moment)
                    class:scrubber=true
                />
            }
        })
    }
}
