//! MOQA beside the usual formulations, on the problem in hand.

use crate::base::Named;
use crate::base::text::sentence;
use crate::browser::workers::Lane;
use crate::engine::{ComparedFormulation, Comparison, ComparisonRow};
use crate::job::solve::Compare;
use crate::job::{Example, Request};
use crate::simulate::Algorithm;
use crate::state::{Choice, Control, Panel, Start, State, View};
use crate::tune::Options;
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Parameters, StateLink, Status, Table};
use crate::ui::work::{Priority, Query, use_scene};
use crate::words::comparison;
use leptos::prelude::*;
use std::sync::Arc;

/// Up to here a comparison takes only a moment.
const PROMPT_QUBITS: usize = 12;

#[component]
pub fn ComparePanel() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let wanted = app.select(|state| {
        let Options { budget, is_blind, stiffness, .. } = state.options;
        let request =
            Request { source: state.source(), options: Options { budget, is_blind, stiffness, ..Options::default() } };
        // Angles that were set by hand suit one Hamiltonian only.
        let is_general = state.algorithm != Algorithm::default() && state.algorithm.angles.gammas.is_empty();
        (request, is_general.then(|| state.algorithm.clone()))
    });
    let query: Query<Comparison> = Query::with_priority(Lane::Background, move || {
        let (request, algorithm) = wanted.get();
        Some((
            Compare(request.with_incumbent(scene.incumbent.bits()), algorithm),
            if scene.variables.get()? <= PROMPT_QUBITS { Priority::Normal } else { Priority::Background },
        ))
    });
    scene.incumbent.follow(move || query.get()?.best.clone());
    let is_full_page = app.state.read_untracked().offers_the_choice();
    let rows = move || {
        let found = query.get()?;
        let most = found.rows.iter().filter_map(|row| row.metrics.as_ref()?.chance).fold(f64::MIN_POSITIVE, f64::max);
        let line = |row: &ComparisonRow| view! { <Line found=found.clone() row=row.clone() most /> };
        Some(found.rows.iter().map(line).collect_view())
    };
    let has_no_baseline =
        move || query.get().is_some_and(|found| found.rows[2..4].iter().all(|row| row.metrics.is_none()));
    let headings = Memo::new(move |_| {
        let measures = query.get().map(|found| comparison::headings(&found)).unwrap_or_default();
        ["Formulation"].into_iter().chain(measures).map(String::from).collect::<Vec<_>>()
    });
    view! {
        <Card
            panel=Panel::Compare
            title="Does MOQA beat the other formulations here?"
            lead="Slacks turn an inequality into an equality, on extra qubits. Unbalanced penalties and the anchored formulation need none, but promise nothing."
        >
            {is_full_page
                .then(|| {
                    view! {
                        <div class="row">
                            <Parameters controls=[Control::Kind, Control::N, Control::Seed] />
                            <Show when=has_no_baseline>
                                <button
                                    type="button"
                                    on:click=move |_| _ = app.choose(Choice::Start(Start::Example(Example::Knapsack)))
                                >
                                    "Try a knapsack"
                                </button>
                            </Show>
                        </div>
                    }
                })}
            <div class="comparison" class:stale=move || query.work.is_running()>
                {move || view! { <Table label="Formulations" headings=headings.get()>{rows}</Table> }}
                <p class="note">
                    "Locality is the most qubits in one term, and the gates are those on two qubits. "
                    {move || query.get().map(|found| comparison::caption(&found))}
                </p>
                <p class="recommendation" role="status">
                    {move || query.get().map(|found| comparison::recommendation(&found))}
                </p>
            </div>
            <Status work=query.work label="Comparing the formulations" />
        </Card>
    }
}

/// `most` is the highest chance of any row.
#[component]
fn Line(found: Arc<Comparison>, row: ComparisonRow, most: f64) -> impl IntoView {
    let (headings, is_recommended) = (comparison::headings(&found), found.recommended() == Some(row.formulation));
    let (app, title) = (use_app(), comparison::title(&row));
    let construction = row.metrics.as_ref().map(|metrics| &metrics.metadata.construction);
    let choice = construction.map(|construction| Choice::Hamiltonian(construction.formulation, construction.tuned));
    let is_blind = row.formulation != ComparedFormulation::Anchored && construction.is_some_and(|built| built.is_blind);
    let explored = move |state: &State| {
        let chosen = choice.clone().and_then(|choice| state.choosing(choice).ok());
        let chosen = chosen.unwrap_or_else(|| state.clone());
        State { view: View::Explore, options: chosen.options.clone().blind(is_blind), ..chosen }
    };
    let is_linked = row.metrics.is_some() && app.state.read_untracked().offers_the_choice();
    let name = match is_linked {
        true => view! { <StateLink text=title to=Signal::derive(move || app.state.with(&explored)) /> }.into_any(),
        false => title.into_any(),
    };
    let note = comparison::table_note(&found, &row).as_deref().map(sentence);
    let cells = match &row.metrics {
        Some(metrics) => {
            let share = format!("{:.0}%", 100.0 * metrics.chance.unwrap_or(0.0) / most);
            let cell = |(heading, text): (&'static str, String)| {
                let bar = (heading == "Chance").then(|| view! { <span class="bar" style:width=share.clone()></span> });
                view! {
                    <td data-label=heading>
                        {text}
                        {bar}
                    </td>
                }
            };
            headings.into_iter().zip(comparison::cells(&found, metrics)).map(cell).collect_view().into_any()
        }
        None => view! { <td class="why" colspan=headings.len()>{note.clone()}</td> }.into_any(),
    };
    let remark = note.filter(|_| row.metrics.is_some()).map(|note| view! { <small>{note}</small> });
    view! {
        <tr data-formulation=row.formulation.name() class:recommended=is_recommended>
            <th scope="row">{name} {remark}</th>
            {cells}
        </tr>
    }
}
