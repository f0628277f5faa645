//! What each p gives a quantum solver, and what it costs.

use super::consent::{Consent, OnRequest};
use crate::browser::workers::Lane;
use crate::figures::quantum::{Trade, best_bargain, by_power};
use crate::job::quantum::{ComparePowers, Run};
use crate::job::{Hamiltonian, TermOptions};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Chart, FigureMenu, Plot, Status};
use crate::ui::work::Query;
use leptos::prelude::*;

#[component]
pub fn PowersCard() -> impl IntoView {
    // Angles chosen by hand suit one Hamiltonian only, so each p gets its own.
    let Consent { allowed, is_needed, give } = Consent::new(use_app().select(|state| {
        let run =
            if state.run.angles.gammas.is_empty() { state.run() } else { Run { qaoa: Some(1), ..Run::default() } };
        let options = TermOptions { threshold: state.terms.threshold, ..TermOptions::default() };
        ComparePowers(Hamiltonian { source: state.source(), options }, run)
    }));
    let bargains = Query::new(Lane::Powers, move || allowed.get());
    let chart = move |trade: Trade, title: &'static str| {
        let plot = Plot::new(move || Some(by_power(&bargains.get()?, trade)));
        view! {
            <div>
                <div class="card-head">
                    <h3>{title}</h3>
                    <FigureMenu shown=plot.figure />
                </div>
                <Chart plot work=bargains.work />
            </div>
        }
    };
    view! {
        <Card
            title="Which p pays?"
            lead="A higher p moves the minimum to the right place, but costs gates and may squeeze the gap."
            class:powers=true
        >
            <OnRequest is_needed give>
                <div class="thirds">
                    {chart(Trade::Success, "Success")} {chart(Trade::Gap, "Gap")} {chart(Trade::Gates, "Gates")}
                </div>
                <p class="note">{move || bargains.get().map(|bargains| best_bargain(&bargains)).unwrap_or_default()}</p>
            </OnRequest>
            <Status work=bargains.work label="Comparing the powers" />
        </Card>
    }
}
