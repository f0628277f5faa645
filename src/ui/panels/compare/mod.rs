//! The one table of the ways to write the problem in hand.

mod line;
mod shifts;

use crate::browser::workers::Lane;
use crate::job::solve::Compare;
use crate::job::{Example, Request, WithSettings};
use crate::state::{Choice, Control, Panel, Start};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Parameter, Status, Table, Toggle};
use crate::ui::work::{Priority, Query, use_scene};
use leptos::prelude::*;
use line::{Line, TableLine};
use moqa_engine::base::text::sentence;
use moqa_engine::report::comparison;
use moqa_engine::{Algorithm, Comparison, ComparisonRow, FormulationKind, Options};
use shifts::Shifts;

/// Up to here a comparison takes only a moment.
const PROMPT_QUBITS: usize = 12;

#[component]
pub fn ComparePanel() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let wanted = app.select(|state| {
        let Options { is_blind, stiffness, .. } = state.options;
        let request =
            Request { source: state.source(), options: state.options.plain().blind(is_blind).stiffness(stiffness) };
        // Angles that were set by hand suit one Hamiltonian only.
        (request, Some(state.cold_algorithm()).filter(|run| *run != Algorithm::default() && !run.is_single_run()))
    });
    let query: Query<WithSettings<Comparison>> = Query::with_priority(Lane::Background, move || {
        let (request, algorithm) = wanted.get();
        Some((
            Compare(request.with_incumbent(scene.incumbent.bits()), algorithm),
            if scene.variables.get()? <= PROMPT_QUBITS { Priority::Normal } else { Priority::Background },
        ))
    });
    scene.incumbent.follow(move || query.get()?.best.clone());
    let is_full_page = app.state.read_untracked().offers_the_choice();
    let (shows_shifts, has_shifts) = (RwSignal::new(false), move || !scene.is_past_exact_search());
    let shifts = Shifts::new(query, Signal::derive(move || shows_shifts.get() && has_shifts()));
    let table = move || {
        let found = query.get()?;
        let (mut lines, headings): (Vec<Line>, _) =
            (found.rows.iter().map(|row| line(&found, row)).collect(), comparison::headings(&found));
        lines.extend(shifts.lines());
        let most = lines.iter().filter_map(|line| line.chance).fold(f64::MIN_POSITIVE, f64::max);
        let titles: Vec<String> = ["Formulation"].iter().chain(&headings).map(|&title| title.into()).collect();
        Some(view! {
            <Table label="Formulations" headings=titles>
                {lines.into_iter().map(|line| view! { <TableLine line headings=headings.clone() most /> }).collect_view()}
            </Table>
        })
    };
    let has_no_baseline =
        move || query.get().is_some_and(|found| found.rows[2..4].iter().all(|row| row.metrics.is_none()));
    view! {
        <Card
            panel=Panel::Compare
            title="Ways to write this problem"
            lead="Slacks take extra qubits. Unbalanced and anchored penalties need none, but promise nothing."
        >
            <div class="row">
                <Show when=move || is_full_page>
                    <Parameter control=Control::Kind />
                    <Show when=has_no_baseline>
                        <button type="button" on:click=move |_| _ = app.choose(Choice::Start(Start::Example(Example::Knapsack)))>
                            "Try a knapsack"
                        </button>
                    </Show>
                </Show>
                <Show when=has_shifts>
                    <Toggle text="Every shift" pressed=shows_shifts on_press=move || *shows_shifts.write() ^= true />
                </Show>
            </div>
            <div class="comparison">
                {table}
                <p class="note">
                    "Locality is the most qubits in a term; gates are on two qubits. "
                    {move || query.get().map(|found| comparison::caption(&found))} " " {move || shifts.remark()}
                </p>
                <p class="recommendation" role="status">
                    {move || query.get().map(|found| comparison::recommendation(&found))}
                </p>
            </div>
            <Status work=query.work label="Comparing the formulations" />
            <Show when=move || !query.work.is_running()>
                <Status work=shifts.thresholds.work label="Comparing the shifts" />
                <Status work=shifts.evaluations.work label="Counting and simulating" />
            </Show>
        </Card>
    }
}

fn line(found: &Comparison, row: &ComparisonRow) -> Line {
    let provenance = row.metrics.as_ref().map(|metrics| &metrics.metadata.provenance);
    Line {
        name: row.formulation.name(),
        title: comparison::title(row),
        note: comparison::table_note(found, row).as_deref().map(sentence),
        cells: row.metrics.as_ref().map(|metrics| comparison::cells(found, metrics)).unwrap_or_default(),
        chance: row.metrics.as_ref().and_then(|metrics| metrics.chance),
        choice: provenance.map(|built| Choice::Hamiltonian(built.parameters, built.tuned)),
        is_blind: row.formulation.kind != FormulationKind::BLIND && provenance.is_some_and(|built| built.is_blind),
        is_recommended: found.recommended() == Some(row.formulation),
    }
}
