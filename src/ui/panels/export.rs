//! Previews, copies and downloads the term list.

use super::circuit::CircuitCost;
use crate::browser::workers::Lane;
use crate::figures::verdict::status;
use crate::job::Request;
use crate::job::terms::{Download, Preview};
use crate::state::{Control, State};
use crate::ui::app::use_app;
use crate::ui::controls::{Parameter, Status, Toggle};
use crate::ui::work::transfer::Delivery;
use crate::ui::work::{Priority, Query, Scene, Work, use_scene};
use leptos::prelude::*;
use moqa_engine::base::options::Text;
use moqa_engine::base::text::{counted, sentence};
use moqa_engine::{Angles, Start, Verdict};
use moqa_formats::export::Format;

#[component]
pub fn Export(children: Children) -> impl IntoView {
    let (app, scene @ Scene { summary, chooser, .. }, work) = (use_app(), use_scene(), Work::new());
    let file = move |of: Request| scene.term_file(of, app.state.read().format);
    let is_previewed = RwSignal::new(false);
    let preview = Query::with_priority(Lane::Terms, move || {
        Some((Preview(file(summary.get().filter(|_| is_previewed.get())?.of.clone())), Priority::Uninterrupted))
    });
    let is_blocked = move || summary.work.failure.read().is_some() || chooser.is_awaited.get();
    let delivering = |delivery| {
        app.after_edits(move || {
            if let Some(shown) = app.request.get() {
                app.fetch(work, Lane::Terms, &Download(file(shown)), delivery);
            }
        })
    };
    let (download, copy) = (delivering(Delivery::Download), delivering(Delivery::Clipboard));

    view! {
        <div class="row export">
            <Parameter control=Control::Format />
            <button type="button" class="primary" disabled=is_blocked on:click=move |_| download.run(())>
                "Download terms"
            </button>
            <button type="button" disabled=is_blocked on:click=move |_| copy.run(())>
                "Copy"
            </button>
            <Toggle text="Show the file" pressed=is_previewed on_press=move || *is_previewed.write() ^= true />
            <p class="note grow">{move || remark(&app.state.read())}</p>
            {children()}
        </div>
        <Show when=move || app.state.read().format.is_circuit()>
            <CircuitCost of=Signal::derive(move || Some(summary.get()?.of.clone())) />
        </Show>
        <Show when=move || !app.state.read().shows_verdict()>
            <VerdictLine />
        </Show>
        <Status work label="Writing the file" />
        <Show when=move || is_previewed.get()>
            <pre tabindex="0" role="group" aria-label="Preview">
                {move || preview.get().map(|text| text.to_string()).unwrap_or_default()}
            </pre>
        </Show>
    }
}

/// Where the terms stand without the verdict's card.
#[component]
fn VerdictLine() -> impl IntoView {
    let checker = use_scene().checker;
    let checked = move || checker.fresh().filter(|checked| checked.metadata.is_some());
    view! {
        <p class="truth" data-verdict=move || checked().map_or("open", |checked| status(&checked.verdict)) class:refuted=move || checked().is_some_and(|checked| matches!(checked.verdict, Verdict::Refuted(_)))>
            {move || checked().map(|checked| sentence(&checked.verdict.to_string()))}
        </p>
    }
}

fn remark(state: &State) -> String {
    let (format, circuit) = (state.format, state.circuit(state.format));
    let short = |angles: &[f64]| angles.iter().map(|angle| (angle * 1e3).round() / 1e3).collect::<Vec<_>>().write();
    let start = if circuit.start(format == Format::Qasm) == Start::Warm { " from a warm start" } else { "" };
    let (layers, Angles { gammas, betas }) = (counted(circuit.layers.unwrap_or(1), "layer", "layers"), &circuit.angles);
    match format {
        Format::Qiskit => "Bit strings here start with qubit 0; Qiskit prints it last.".into(),
        _ if format.is_circuit() && !gammas.is_empty() => {
            format!("QAOA{start} with γ = {} and β = {}.", short(gammas), short(betas))
        }
        Format::Qasm3 => format!("QAOA{start} with {layers}, whose angles are inputs."),
        Format::Qasm => format!("QAOA{start} with {layers}, whose angles are chosen for these terms."),
        _ if format.holds_terms_only() => {
            "This format holds the terms alone: note the scale, the offset and any warning.".into()
        }
        _ => "Qubits are in the order of the variables, and bit 0 is spin +1.".into(),
    }
}
