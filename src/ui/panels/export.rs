//! Previews, copies and downloads the term list.

use crate::base::options::Text;
use crate::browser::{Lane, Request};
use crate::formats::export::Format;
use crate::job::quantum::Simulate;
use crate::job::terms::{Checked, Download, File, Hamiltonian, Preview, Summary};
use crate::simulate::Angles;
use crate::ui::app::app;
use crate::ui::query::{Query, Work};
use crate::ui::widgets::transfer::{copy_file, fetch, save};
use crate::ui::widgets::{Look, block, control, live, note, styled_button};
use leptos::prelude::*;
use std::sync::Arc;

pub fn view(summary: Query<Summary>, checked: Memo<Option<Arc<Checked>>>) -> AnyView {
    let (app, work) = (app(), Work::new());
    // A circuit gets the angles that the Quantum view finds for the same link.
    let optimised = Query::new(Lane::Whole(1), move || {
        let state = app.state.read();
        (state.format == Format::Qasm && state.run.qaoa.is_some())
            .then(|| Simulate(state.hamiltonian(), state.run.clone()))
    });
    let angles = move || {
        optimised.fresh().map_or_else(|| app.state.read().run.angles.clone(), |found| found.outcome.angles.clone())
    };
    let file = move |of: Hamiltonian| {
        let header = checked.get().filter(|checked| checked.of == of).map(|checked| checked.header.clone());
        File { header, of, format: app.state.read().format, angles: angles() }
    };
    let preview = Query::patient(Lane::Terms, move || Some(Preview(file(summary.get()?.of.clone()))));
    let action = move |text: &'static str, deliver| {
        let is_refused = move || summary.work.error.read().is_some() || optimised.work.share.read().is_some();
        let start = move || {
            fetch(
                work,
                app,
                Lane::Terms,
                &Request::new(&Download(untrack(|| file(app.state.read().hamiltonian())))),
                deliver,
            )
        };
        styled_button(move || Look { is_disabled: is_refused(), ..text.into() }, start)
    };
    let remark = move || match app.state.read().format {
        Format::Qiskit => {
            "Qubit k is variable k. Bit strings here start with variable 0; Qiskit prints it last.".into()
        }
        Format::Qasm => {
            let Angles { gammas, betas } = Angles::of_layers(&angles().layers());
            let short =
                |angles: Vec<f64>| angles.iter().map(|angle| (angle * 1e3).round() / 1e3).collect::<Vec<_>>().write();
            format!("QAOA with γ = {} and β = {}. The Quantum view sets the angles.", short(gammas), short(betas))
        }
        format if format.holds_terms_only() => {
            "This format holds the terms alone: note the scale, the offset and any warning above.".into()
        }
        _ => "Qubit k is variable k, and bit 0 is spin +1.".into(),
    };
    let text = move || {
        preview.get().map(|preview| format!("{}{}", preview.0, if preview.1 { "" } else { "…" })).unwrap_or_default()
    };
    let buttons = vec![
        control("format"),
        action("Copy", copy_file),
        block("primary", vec![action("Download terms", save)]),
        note(remark),
    ];
    view! {
        <div class="export" class:stale=move || summary.work.is_stale()>
            {block("row", buttons)}
            {work.status("Writing the file")}
            {optimised.work.status("Optimising the angles")}
            <pre tabindex="0" role="group" aria-label="Preview" hidden=move || summary.work.error.read().is_some()>{live(text)}</pre>
        </div>
    }
    .into_any()
}
