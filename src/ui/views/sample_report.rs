//! Says how a file of counts was read, or why it was not.

use crate::state::Choice;
use crate::ui::controls::{BoundSelect, Icon, IconButton, Status, Warnings};
use crate::ui::work::sample_file::use_sample_file;
use leptos::prelude::*;
use moqa_engine::base::math::sort_by_value;
use moqa_engine::base::text::{counted, few, sentence, shortened};
use moqa_engine::pictures::ScoredFile;
use moqa_engine::problem::BitOrder;
use moqa_engine::report;

#[component]
pub fn SampleFileReport() -> impl IntoView {
    let file = use_sample_file();
    let headline = move || {
        let (scored, input) = (file.scored.get()?, file.input.get()?);
        let score = &scored.score;
        let mut broken: Vec<_> = score.violations.iter().filter(|(_, share)| *share > 0.0).collect();
        sort_by_value(&mut broken, |(_, share)| -share);
        let each = broken
            .iter()
            .map(|(name, share)| format!("“{}” ({})", shortened(name, 30), report::samples::share(*share)));
        let broken = (!broken.is_empty()).then(|| format!("They break {}.", few(each)));
        let notes = report::samples::notes(score).into_iter().map(|note| sentence(&note));
        let (name, shots) = (shortened(&input.name, 80), counted(score.shots as usize, "shot", "shots"));
        let first = format!("Scored {name}: {shots}, {}.", report::samples::bit_order(score.bit_order));
        Some((first, broken.into_iter().chain(notes).collect::<Vec<_>>().join(" ")))
    };
    let warnings = Memo::new(move |_| {
        let warnings =
            |scored: &ScoredFile| report::samples::warnings(&scored.score, |_| "change where qubit 0 stands".into());
        file.scored.get().map(|scored| warnings(&scored)).unwrap_or_default()
    });
    let has_order = Memo::new(move |_| file.scored.get().is_some_and(|scored| scored.score.bit_order.is_some()));
    let orders = || {
        vec![
            (None, "as usual for this file".into()),
            (Some(BitOrder::First), "first".into()),
            (Some(BitOrder::Last), "last".into()),
        ]
    };
    view! {
        <Show when=move || file.is_open()>
            <div class="card report" class:failed=move || file.scored.work.failure.read().is_some()>
                <div class="card-head">
                    <p role="status">
                        <strong>{move || headline().map_or_else(|| "These are samples, so your problem stays as it is.".into(), |(first, _)| first)}</strong>
                        " "
                        {move || headline().map(|(_, rest)| rest)}
                    </p>
                    <IconButton icon=Icon::Close label="Remove these samples" on_press=move || file.input.set(None) />
                </div>
                <Warnings list=warnings />
                <Status work=file.scored.work label="Scoring" />
                <Show when=move || has_order.get()>
                    <div class="row">
                        <BoundSelect label="Qubit 0 stands" options=orders() value=|state| state.bit_order choice=|_, order| Choice::BitOrder(order) />
                    </div>
                </Show>
            </div>
        </Show>
    }
}
