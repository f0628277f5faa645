//! Previews, copies and downloads the term list.

use crate::base::options::Text;
use crate::base::text::sentence;
use crate::browser::workers::Lane;
use crate::figures::verdict::{is_thresholded, status};
use crate::formats::export::Format;
use crate::job::Request;
use crate::job::quantum::Simulate;
use crate::job::terms::{Download, Preview, TermFile};
use crate::simulate::Angles;
use crate::state::Control;
use crate::ui::app::use_app;
use crate::ui::controls::{Parameter, Status, Toggle};
use crate::ui::work::transfer::Delivery;
use crate::ui::work::{Priority, Query, Scene, Work, use_scene};
use leptos::prelude::*;

#[component]
pub fn Export(children: Children) -> impl IntoView {
    let (app, Scene { summary, chooser, checker, incumbent, .. }, work) = (use_app(), use_scene(), Work::new());
    // A circuit gets the angles that the Quantum view finds for the same link.
    let optimised = Query::new(Lane::Simulation, move || {
        let state = app.state.read();
        let shown = app.request.get().filter(|_| state.format == Format::Qasm && state.algorithm.qaoa.is_some())?;
        Some(Simulate(shown, state.algorithm.clone()))
    });
    let angles = move || {
        optimised
            .fresh()
            .map_or_else(|| app.state.read().algorithm.angles.clone(), |found| found.outcome.angles.clone())
    };
    let file = move |of: Request| {
        let metadata = checker.fresh().filter(|checked| checked.of == of).and_then(|checked| checked.metadata.clone());
        TermFile {
            metadata,
            of: of.with_incumbent(incumbent.bits()),
            format: app.state.read().format,
            angles: angles(),
        }
    };
    let is_previewed = RwSignal::new(false);
    let preview = Query::with_priority(Lane::Terms, move || {
        Some((Preview(file(summary.get().filter(|_| is_previewed.get())?.of.clone())), Priority::Uninterrupted))
    });
    let is_blocked =
        move || summary.work.failure.read().is_some() || optimised.work.is_running() || chooser.is_awaited.get();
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
            <p class="note grow">{move || remark(app.state.read().format, &angles())}</p>
            {children()}
        </div>
        <VerdictLine />
        <Status work label="Writing the file" />
        <Status work=optimised.work label="Optimising the angles" />
        <Show when=move || is_previewed.get()>
            <pre tabindex="0" role="group" aria-label="Preview" class:stale=move || summary.work.is_running()>
                {move || preview.get().map(|text| text.to_string()).unwrap_or_default()}
            </pre>
        </Show>
    }
}

/// Whether the terms that the button gives solve the problem.
#[component]
fn VerdictLine() -> impl IntoView {
    let scene = use_scene();
    let checked = move || scene.checker.checked.get().filter(|checked| checked.metadata.is_some());
    let matches =
        move || Some(checked()?.verdict.matches_optimum().map_or("unknown".into(), |known| known.to_string()));
    let words = move || {
        let checked = checked()?;
        let lower =
            (checked.verdict.counterexample().is_some() && is_thresholded(&checked)).then_some("lower the threshold");
        let press = scene.remedy().map(|_| format!("press “{}”", scene.remedy_name()));
        let remedies: Vec<&str> = lower.into_iter().chain(press.as_deref()).collect();
        let separator = if remedies.is_empty() { "" } else { "; " };
        Some(sentence(&format!("{}{separator}{}", checked.verdict, remedies.join(", or "))))
    };
    view! {
        <p
            class="truth"
            data-matches-optimum=matches
            data-status=move || checked().map(|checked| status(&checked.verdict))
            class:stale=scene.checker.is_stale
        >
            {words}
        </p>
    }
}

fn remark(format: Format, angles: &Angles) -> String {
    match format {
        Format::Qiskit => "Bit strings here start with qubit 0; Qiskit prints it last.".into(),
        Format::Qasm => {
            let Angles { gammas, betas } = Angles::of_layers(&angles.layers());
            let short =
                |angles: Vec<f64>| angles.iter().map(|angle| (angle * 1e3).round() / 1e3).collect::<Vec<_>>().write();
            format!("QAOA with γ = {} and β = {}. The Quantum view sets the angles.", short(gammas), short(betas))
        }
        format if format.holds_terms_only() => {
            "This format holds the terms alone: note the scale, the offset and any warning.".into()
        }
        _ => "Qubits are in the order of the variables, and bit 0 is spin +1.".into(),
    }
}
