//! The curves of the studies on screen, and the progress of their run.

use crate::base::text::{duration, grouped, percent};
use crate::browser::Lane;
use crate::figures::study::{draw, title};
use crate::figures::verdict::sentence;
use crate::job::Overlay;
use crate::link::Panel;
use crate::problem::generate::Family;
use crate::study::{Study, Tally};
use crate::ui::app::app;
use crate::ui::query::Query;
use crate::ui::sampler::{FIRST_LANE, Phase, Sampler};
use crate::ui::widgets::figure::figure;
use crate::ui::widgets::{Look, block, button, live, note, panel, repeated, styled_button, when};
use leptos::prelude::*;

pub fn view(which: Panel) -> AnyView {
    let (app, sampler) = (app(), expect_context::<Sampler>());
    let studies = Memo::new(move |_| {
        app.state.with(|state| if which == Panel::Gap { state.gap_studies() } else { state.studies() })
    });
    let overlay = Query::new(Lane::Whole(FIRST_LANE), move || app.state.read().study_overlay.then_some(Overlay));
    let card = move |index: usize| {
        let result = Memo::new(move |_| {
            let study = studies.read().get(index)?.clone();
            sampler.results.read().iter().find(|result| result.0 == study).cloned()
        });
        let chart = figure("main", None, move |size| {
            result
                .read()
                .as_ref()
                .map(|(study, tallies)| draw(study, tallies, &overlay.get().unwrap_or_default(), size))
        });
        let remark =
            note(move || result.read().as_ref().map(|(study, tallies)| remarks(study, tallies)).unwrap_or_default());
        let name = live(move || studies.read().get(index).map_or("Study".into(), title));
        block("card", vec![view! { <h2>{name}</h2> }.into_any(), chart, remark])
    };
    panel(
        which,
        if which == Panel::Gap { "Error by gap ratio" } else { "Studies" },
        vec![repeated(move || studies.read().len(), card)],
    )
}

fn remarks(study: &Study, tallies: &[Tally]) -> String {
    let mut text = format!("{} instances.", grouped(tallies.iter().map(|tally| f64::from(tally.samples)).sum()));
    let infeasible = study.sizes().into_iter().zip(tallies).filter(|size| size.1.infeasible > 0);
    let shares: Vec<String> = infeasible
        .map(|(n, tally)| format!("{} at n = {n}", percent(f64::from(tally.infeasible) / f64::from(tally.samples))))
        .collect();
    if !shares.is_empty() {
        text += &format!(" No feasible point: {}.", shares.join(", "));
    }
    text + match (study.recipe(1), study.as_published) {
        (recipe, false) if recipe.kind == Family::Partition => {
            " The published points come from instances built on the upper triangle of the distances, so they differ; “As published” follows them."
        }
        (recipe, true) if recipe.kind == Family::Partition => {
            " As published: only the upper triangle of the distances, a shift that leaves the couplings out, and absolute values. These are not the two sides’ loads."
        }
        (recipe, false) if study.has_constraints() && recipe.constraints > 1 => {
            " Here ν counts minima that break any constraint; the published ν counts those that break all."
        }
        (recipe, true) if study.has_constraints() && recipe.constraints > 1 => {
            " As published: ν counts only minima that break all constraints."
        }
        _ => "",
    }
}

pub fn progress() -> AnyView {
    let sampler = expect_context::<Sampler>();
    let phase = move || sampler.phase.get();
    let words = move || {
        let [done, spent, left] = sampler.progress.get();
        let count = |part: fn(&Tally) -> u32| {
            grouped(
                sampler.results.read().iter().flat_map(|result| &result.1).map(|tally| f64::from(part(tally))).sum(),
            )
        };
        match phase() {
            Phase::Running if left.is_finite() => {
                format!("{} done, about {} left.", percent(done), duration(left.ceil()))
            }
            Phase::Running => "Starting…".into(),
            Phase::Paused => format!("Paused at {}.", percent(done)),
            Phase::Cancelled => format!("Cancelled at {}.", percent(done)),
            Phase::Failed(cause) => sentence(&cause),
            Phase::Done => format!(
                "{} instances in {}; {} wrong above Theorem 1’s threshold.",
                count(|t| t.samples),
                duration(spent),
                count(|t| t.breaches)
            ),
        }
    };
    let toggle =
        move || if untrack(phase) == Phase::Paused { sampler.resume() } else { sampler.phase.set(Phase::Paused) };
    let under_way = move || {
        let bar = view! { <progress aria-label="Progress of the studies" value=move || sampler.progress.get()[0]></progress> };
        let pause =
            styled_button(move || Look::from(if phase() == Phase::Paused { "Resume" } else { "Pause" }), toggle);
        vec![bar.into_any(), pause, button("Cancel", move || sampler.end(Phase::Cancelled))].into_any()
    };
    let again = move || button("Start again", move || sampler.start(untrack(phase)));
    let children = vec![
        when(move || matches!(phase(), Phase::Running | Phase::Paused), under_way),
        when(move || matches!(phase(), Phase::Cancelled | Phase::Failed(_)), again),
        live(words),
    ];
    block("row run", children)
}
