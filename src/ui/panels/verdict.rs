//! The verdict in plain words, and the shifts side by side.

use crate::base::options::Text;
use crate::base::text::{grouped, rounded};
use crate::browser::Lane;
use crate::figures::verdict::{headline, outlook, sentence};
use crate::job::solve::{CompareShifts, ShiftNeeds};
use crate::problem::shift::ShiftRule;
use crate::search::penalty::Origin;
use crate::ui::app::app;
use crate::ui::query::Query;
use crate::ui::scene::scene;
use crate::ui::widgets::{Look, block, following, heading, live, note, styled_button, table, table_row, texts};
use leptos::prelude::*;

pub type Needs = Query<Vec<ShiftNeeds>>;

/// Does not depend on p, so the slider never waits for it.
pub fn shift_needs() -> Needs {
    let (app, scene) = (app(), scene());
    Query::with_manner(Lane::Background, move || {
        let state = app.state.read();
        let number = if let ShiftRule::Number(value) = state.terms.shift { Some(value) } else { None };
        Some((CompareShifts(state.source(), number), scene.checking_manner()?))
    })
}

pub fn warnings(list: impl Fn() -> Vec<String> + Send + Sync + 'static) -> AnyView {
    let list = Memo::new(move |_| list());
    following(move || {
        list.get()
            .iter()
            .map(|warning| block("warning", vec![sentence(warning).into_any()]))
            .collect::<Vec<_>>()
            .into_any()
    })
}

pub fn view(needs: Needs) -> AnyView {
    let (app, scene) = (app(), scene());
    let first = move || Some(headline(&*scene.solution.get()?, &*scene.description.get()?));
    let second = move || {
        let (needs, rule) = (needs.fresh(), app.state.read().terms.shift);
        Some(outlook(
            &*scene.solution.get()?,
            needs.as_ref().and_then(|needs| needs.iter().find(|entry| entry.rule == rule)),
        ))
    };
    let penalty = move || {
        let penalty = scene.solution.get()?.penalty.filter(|penalty| penalty.origin != Origin::Given)?;
        Some(format!("The penalty γ = {} was chosen: {}.", rounded(penalty.value, 4), penalty.origin.reason()))
    };
    let agrees =
        move || scene.solution.get().is_some_and(|solution| solution.agrees && solution.moqa.violated.is_empty());
    view! {
        <div class="verdict" class:agrees=agrees class:stale=move || scene.solution.work.is_stale()>
            <p role="status">
                <strong>{live(move || first().unwrap_or_else(|| "Searching…".into()))}</strong>
                " "
                {live(move || second().unwrap_or_default())}
            </p>
            {note(move || penalty().unwrap_or_default())}
            {warnings(move || scene.solution.get().map(|solution| solution.warnings.clone()).unwrap_or_default())}
            {scene.solution.work.status("Searching for the minima")}
        </div>
    }
    .into_any()
}

pub fn shifts(needs: Needs) -> AnyView {
    let app = app();
    let noise = move || needs.get().map_or(0.0, |all| 1e-12 * all[0].value.abs());
    let row = move |entry: &ShiftNeeds| {
        let rule = entry.rule;
        let look = move || Look {
            text: rule.write(),
            is_pressed: Some(app.state.read().terms.shift == rule),
            ..Look::default()
        };
        let known = |p: Option<u64>| p.map_or("unknown".into(), |p| format!("p = {}", grouped(p as f64))).into_any();
        let choose = styled_button(look, move || app.choose("shift", &rule.write(), false));
        table_row(vec![
            choose,
            rounded(if entry.value.abs() < noise() { 0.0 } else { entry.value }, 4).into_any(),
            known(entry.agree_from.map(u64::from)),
            known(entry.p_guaranteed),
        ])
    };
    let rows = following(move || needs.get().map(|needs| needs.iter().map(row).collect::<Vec<_>>()).into_any());
    let about = "The shift c lifts every objective to zero or more. The smaller it is, the lower the p that is enough. \
        Spectral is the paper’s; tight is a sharper bound that also needs no search; exact searches all states.";
    let headings = texts(&["Shift", "Value c", "Minima agree from", "Guaranteed from"]);
    let content = block("beside", vec![table("Shifts", headings, rows), block("note", vec![about.into_any()])]);
    block("card", vec![heading("Shifts"), content, needs.work.status("Comparing the shifts")])
}
