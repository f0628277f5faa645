//! The ways in which a file can be read, each with what it gives.

use leptos::prelude::*;
use moqa_engine::base::Alternative;
use moqa_engine::base::text::sentence;

#[component]
pub fn Alternatives(list: Vec<Alternative>, #[prop(into)] on_choose: Callback<Alternative>) -> impl IntoView {
    let offer = |alternative: Alternative| {
        let (title, preview) = (format!("Read as {}", alternative.title), Some(sentence(&alternative.preview)));
        let preview = preview.filter(|_| !alternative.preview.is_empty());
        view! {
            <div class="offer" class:previewed=preview.is_some()>
                <button type="button" on:click=move |_| on_choose.run(alternative.clone())>
                    {title}
                </button>
                {preview.clone().map(|preview| view! { <p>{preview}</p> })}
            </div>
        }
    };
    list.into_iter().map(offer).collect_view()
}
