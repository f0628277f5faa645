//! Says how a file of counts was read, or why it was not.

use super::alternatives::Alternatives;
use crate::browser::workers::Failure;
use crate::ui::controls::{Captioned, Icon, IconButton, Select, Status, Warnings};
use crate::ui::work::sample_file::use_sample_file;
use leptos::prelude::*;
use moqa_engine::base::Alternative;
use moqa_engine::base::math::sort_by_value;
use moqa_engine::base::options::Configurable;
use moqa_engine::base::text::{few, sentence, shortened};
use moqa_engine::pictures::ScoredFile;
use moqa_engine::problem::BitOrder;
use moqa_engine::report;
use moqa_formats::samples::SampleReading;

const ORDER: &str = "Qubit 0 stands";

#[component]
pub fn SampleFileReport() -> impl IntoView {
    let file = use_sample_file();
    let question = Memo::new(move |_| match file.scored.work.failure.get()? {
        Failure::Refused(error) if !error.alternatives().is_empty() => Some(error),
        _ => None,
    });
    let on_choose = move |Alternative { option, value, .. }: Alternative| {
        let mut reading = untrack(|| file.reading());
        _ = reading.set(&option, &value).map(|()| file.read_as(reading));
    };
    let headline = move || {
        let (scored, (input, _)) = (file.scored.get()?, file.input.get()?);
        let score = &scored.score;
        let mut broken: Vec<_> = score.violations.iter().filter(|(_, share)| *share > 0.0).collect();
        sort_by_value(&mut broken, |(_, share)| -share);
        let each = broken
            .iter()
            .map(|(name, share)| format!("“{}” ({})", shortened(name, 30), report::samples::share(*share)));
        let broken = (!broken.is_empty()).then(|| format!("They break {}.", few(each)));
        let notes = report::samples::notes(score).into_iter().map(|note| sentence(&note));
        let (name, shots) = (shortened(&input.name, 80), report::samples::shots(score.shots));
        let first = format!("Scored {name}: {shots}, {}.", report::samples::bit_order(score.bit_order));
        let test = format!("They {}.", report::samples::against_guessing(score));
        let best = score.best.as_ref().map_or("None of them is feasible.".into(), |best| {
            format!("The best has the value {}.", report::samples::value(best.value))
        });
        Some((first, [best, test].into_iter().chain(broken).chain(notes).collect::<Vec<_>>().join(" ")))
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
                <Show when=move || question.read().is_some() fallback=move || view! { <Status work=file.scored.work label="Scoring" /> }>
                    <p role="alert">{move || question.get().map(|error| sentence(error.reason()))} " Choose one:"</p>
                    <div class="row">
                        {move || question.get().map(|error| view! { <Alternatives list=error.alternatives().to_vec() on_choose /> })}
                    </div>
                </Show>
                <Show when=move || has_order.get()>
                    <div class="row">
                        <Captioned caption=ORDER>
                            <Select
                                label=ORDER
                                options=orders()
                                value=Signal::derive(move || file.reading().bit_order)
                                on_change=move |bit_order| file.read_as(SampleReading { bit_order, ..file.reading() })
                            />
                        </Captioned>
                    </div>
                </Show>
            </div>
        </Show>
    }
}
