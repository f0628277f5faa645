//! The circuit: its drawing where it is small, its angles, and its download.

use crate::browser::workers::Lane;
use crate::figures::circuit;
use crate::job::quantum::ListGates;
use crate::job::terms::Download;
use crate::state::{Choice, State};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Chart, Plot, Status};
use crate::ui::panels::circuit::CircuitCost;
use crate::ui::work::transfer::Delivery;
use crate::ui::work::{Query, Work, use_scene};
use leptos::prelude::*;
use moqa_engine::Angles;
use moqa_engine::base::text::rounded;
use moqa_formats::export::Format;

/// The angles of the circuit, and the mean energies that are known.
#[derive(Clone)]
pub struct Numbers {
    pub angles: Angles,
    pub energy: Option<f64>,
    pub start_alone: Option<f64>,
}

impl Numbers {
    fn words(&self, is_by_hand: bool) -> String {
        let list =
            |angles: &[f64]| angles.iter().take(10).map(|&angle| rounded(angle, 3)).collect::<Vec<_>>().join(", ");
        let whose = match (is_by_hand, self.energy) {
            (true, _) => "Your",
            (_, Some(_)) => "Optimised",
            (_, None) => "Estimated",
        };
        let energy = self.energy.map(|energy| format!(" The mean energy is {}.", rounded(energy, 4)));
        let start =
            self.start_alone.map(|energy| format!(" The start alone has the mean energy {}.", rounded(energy, 4)));
        let [energy, start] = [energy, start].map(Option::unwrap_or_default);
        format!("{whose} angles: γ = {}; β = {}.{energy}{start}", list(&self.angles.gammas), list(&self.angles.betas))
    }
}

#[component]
pub fn CircuitCard(numbers: Signal<Option<Numbers>>, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    let (app, scene, work) = (use_app(), use_scene(), Work::new());
    let (start, is_by_hand) = (app.select(State::qubit_start), app.select(|state| state.algorithm.is_single_run()));
    let gates = Query::new(Lane::Terms, move || Some(ListGates(app.request.get()?, app.state.read().topology)));
    let plot = Plot::new(move || {
        let found = Option::clone(&*gates.get()?)?;
        Some(circuit::figure(found.0, &found.1, start.get()).under(&found.settings.clone().with("start", &start.get())))
    });
    let is_drawn = move || plot.figure.read().is_some();
    let download = move |_| {
        let file = app.request.get().map(|shown| Download(scene.term_file(shown, Format::Qasm)));
        file.iter().for_each(|file| app.fetch(work, Lane::Terms, file, Delivery::Download));
    };
    let lead = move || numbers.get().map(|numbers| numbers.words(is_by_hand.get())).unwrap_or_default();
    view! {
        <Card title="The circuit" lead=Signal::derive(lead) figure=plot.figure class:circuit-card=true>
            <div class="wires" tabindex="0" role="group" aria-label="One layer" hidden=move || !is_drawn()>
                <Chart plot />
            </div>
            <p class="note">{move || plot.figure.read().as_ref().map(|figure| figure.description.clone())}</p>
            {children.map(|children| children())}
            <div class="row card-foot">
                <button type="button" disabled=move || numbers.read().is_none() on:click=download>
                    "Download circuit"
                </button>
                <Show when=move || is_by_hand.get()>
                    <button type="button" on:click=move |_| _ = app.choose(Choice::Layers(1))>
                        "Optimise the angles"
                    </button>
                </Show>
                <CircuitCost of=app.request.into() />
            </div>
            <Status work label="Writing the circuit" />
        </Card>
    }
}
