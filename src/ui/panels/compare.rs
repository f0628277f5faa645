//! MOQA beside the usual formulations, on the problem in hand.

use crate::base::Named;
use crate::browser::workers::Lane;
use crate::figures::words::sentence;
use crate::job::Example;
use crate::job::compare::{Compare, Comparison, ComparisonRow, Metrics, Trial};
use crate::state::{Choice, Control, Panel, Start, State, View};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Parameters, StateLink, Status, Table};
use crate::ui::work::{Priority, Query, use_scene};
use leptos::prelude::*;

/// Up to here a comparison takes only a moment.
const PROMPT_QUBITS: usize = 12;

#[component]
pub fn ComparePanel() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let wanted = app.select(|state| Compare(state.source(), Trial(state.run.clone())));
    let comparison: Query<Comparison> = Query::with_priority(Lane::Background, move || {
        Some((
            wanted.get(),
            if scene.variables.get()? <= PROMPT_QUBITS { Priority::Normal } else { Priority::Background },
        ))
    });
    let is_full_page = app.state.read_untracked().offers_the_choice();
    let rows = move || {
        let found = comparison.get()?;
        let most = found.rows.iter().filter_map(|row| row.metrics.as_ref()?.chance).fold(f64::MIN_POSITIVE, f64::max);
        let line = |row: &ComparisonRow| view! { <Line row=row.clone() most is_recommended={found.recommended == Some(row.contender)} /> };
        Some(found.rows.iter().map(line).collect_view())
    };
    let has_no_rival =
        move || comparison.get().is_some_and(|found| found.rows[2..].iter().all(|row| row.metrics.is_none()));
    let headings: Vec<String> = ["Formulation"].into_iter().chain(Metrics::HEADINGS).map(String::from).collect();
    view! {
        <Card
            panel=Panel::Compare
            title="Does MOQA beat the usual formulations here?"
            lead="Slacks turn an inequality into an equality, on extra qubits. Unbalanced penalties need none, but promise nothing."
        >
            {is_full_page
                .then(|| {
                    view! {
                        <div class="row">
                            <Parameters controls=[Control::Kind, Control::N, Control::Seed] />
                            <Show when=has_no_rival>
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
            <div class="comparison" class:stale=move || comparison.work.is_running()>
                <Table label="Formulations" headings>
                    {rows}
                </Table>
                <p class="note">
                    "Locality is the most qubits in one term, and the gates are those on two qubits. "
                    {move || comparison.get().and_then(|found| found.caption())}
                </p>
                <p class="recommendation" role="status">
                    {move || comparison.get().map(|found| found.recommendation.clone())}
                </p>
            </div>
            <Status work=comparison.work label="Tuning and simulating" />
        </Card>
    }
}

/// `most` is the highest chance of any row.
#[component]
fn Line(row: ComparisonRow, most: f64, is_recommended: bool) -> impl IntoView {
    let (app, kind, title) = (use_app(), row.contender.kind(), row.title());
    let parameters = row.metrics.as_ref().and_then(|metrics| metrics.parameters);
    let explored = move |state: &State| {
        let mut next = State { view: View::Explore, ..state.clone() };
        (next.terms.formulation, next.wish) = (kind, parameters.map_or(next.wish, Into::into));
        next
    };
    let is_linked = row.metrics.is_some() && app.state.read_untracked().offers_the_choice();
    let name = match is_linked {
        true => view! { <StateLink text=title to=Signal::derive(move || app.state.with(explored)) /> }.into_any(),
        false => title.into_any(),
    };
    let note = row.note.as_deref().map(sentence);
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
            Metrics::HEADINGS.into_iter().zip(metrics.cells()).map(cell).collect_view().into_any()
        }
        None => view! { <td class="why" colspan="6">{note.clone()}</td> }.into_any(),
    };
    let remark = note.filter(|_| row.metrics.is_some()).map(|note| view! { <small>{note}</small> });
    view! {
        <tr data-formulation=row.contender.name() class:recommended=is_recommended>
            <th scope="row">{name} {remark}</th>
            {cells}
        </tr>
    }
}
