//! A problem that is not a graph: its variables, its functions at the shown state, and its couplings.

use crate::base::math::Magnitudes;
use crate::base::text::{rounded, shortened};
use crate::figures::heat;
use crate::job::describe::LISTED_FUNCTIONS;
use crate::problem::{Domain, Relation, Sense};
use crate::ui::app::app;
use crate::ui::scene::scene;
use crate::ui::widgets::figure::figure;
use crate::ui::widgets::{Look, block, following, repeated, styled_button, table, table_row, texts};
use leptos::prelude::*;

/// Past this many the buttons would bury the panel.
const SWITCHES: usize = 200;

pub fn view(cuts: AnyView) -> AnyView {
    let (app, scene) = (app(), scene());
    let switch = move |variable: usize| {
        let look = move || {
            let (problem, bit) = (scene.description.get()?, *scene.inspection.get()?.bits.0.get(variable)?);
            let values = if problem.model.as_ref()?.domain == Domain::Spin { ["+1", "−1"] } else { ["0", "1"] };
            let text = format!("{} = {}", shortened(problem.names.get(variable)?, 14), values[usize::from(bit)]);
            Some(Look { text, is_pressed: Some(bit), ..Look::default() })
        };
        styled_button(move || look().unwrap_or_else(|| "…".into()), move || scene.flip(app, variable))
    };
    let rows = move || {
        let (problem, shown) = (scene.description.get()?, scene.inspection.get()?);
        let model = problem.model.as_ref()?;
        let most = Magnitudes::of(&shown.values).most;
        let objective = |(index, &value): (usize, &f64)| {
            let is_worst = shown.values.len() > 1 && model.sense.sign() * value == shown.worst;
            let (name, remark) = match (shown.values.len(), model.sense) {
                (1, Sense::Min) => ("objective".into(), "to minimise"),
                (1, Sense::Max) => ("objective".into(), "to maximise"),
                _ => (format!("objective {index}"), if is_worst { "the worst" } else { "" }),
            };
            row(name, rounded(value, 4), (shown.values.len() > 1).then(|| value / most), remark, is_worst)
        };
        let constraints = model.constraints.iter().zip(&shown.constraints).map(|(constraint, &(value, is_broken))| {
            let relation = match constraint.relation {
                Relation::AtLeast => "≥",
                Relation::AtMost => "≤",
                Relation::Equal => "=",
            };
            let remark = format!(
                "{} {relation} {}",
                if is_broken { "✗ breaks" } else { "✓ meets" },
                rounded(constraint.bound, 4)
            );
            row(shortened(&constraint.name, 20), rounded(value, 4), None, &remark, is_broken)
        });
        let all = shown.values.iter().enumerate().map(objective).chain(constraints);
        Some(all.take(4 * LISTED_FUNCTIONS).collect::<Vec<_>>())
    };
    let couplings = move |size| {
        let problem = scene.description.get()?;
        Some(heat::couplings(&problem.model.as_ref()?.heat, &problem.names, &scene.lit.get(), size))
    };
    let switches = block("switches", vec![repeated(move || scene.variables().unwrap_or(0).min(SWITCHES), switch)]);
    let values = table(
        "Values at this state",
        texts(&["Function", "Value", "At this state"]),
        following(move || rows().into_any()),
    );
    block(
        "model",
        vec![switches, values, figure("heat", Some(scene.description.work), couplings), block("row", vec![cuts])],
    )
}

/// `share` is the length of a bar, from −1 to 1.
fn row(name: String, value: String, share: Option<f64>, remark: &str, stands_out: bool) -> AnyView {
    let bar = share.filter(|share| share.is_finite()).map(|share| {
        let [left, width] = [50.0 + 50.0 * share.min(0.0), 50.0 * share.abs()].map(|percent| format!("{percent:.0}%"));
        view! { <span class="bar"><span style:margin-left=left style:width=width></span></span> }
    });
    let remark = view! { <span class:alarm=stands_out>{bar} {remark.to_owned()}</span> };
    table_row(vec![name.into_any(), value.into_any(), remark.into_any()])
}
