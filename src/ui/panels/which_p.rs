//! The trade-off, once: for each shift, where it becomes right, what that costs, and a quantum solver's chance.

use super::consent::Consent;
use crate::base::limits;
use crate::base::text::{grouped, percent, rounded};
use crate::browser::workers::Lane;
use crate::engine::ShiftThresholds;
use crate::figures::advice::{chances, terms};
use crate::formulate::shift::ShiftRule;
use crate::formulate::{Formulation, MoqaParameters};
use crate::job::advice::{CountAndSimulate, Evaluation};
use crate::state::{Choice, Control, DEFAULT_P, State};
use crate::tune::ParameterSet;
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Status, Table, Toggle};
use crate::ui::work::{Query, use_scene};
use crate::verify::Verdict;
use leptos::prelude::*;

const HEADINGS: [&str; 6] = ["Shift", "Right at", "Terms", "Chance", "Guaranteed from", "Value c"];

/// What one row knows so far.
#[derive(Clone, Default, PartialEq)]
struct ShiftOffer {
    /// Where it is right.
    parameters: Option<MoqaParameters>,
    /// Stands in for that.
    remark: &'static str,
    guaranteed: Option<u64>,
    value: Option<f64>,
}

#[component]
pub fn WhichPCard(#[prop(optional)] children: Option<Children>) -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let (shifts, chooser) = (scene.shifts, scene.chooser);
    let offer = move |rule: Option<ShiftRule>| -> Option<ShiftOffer> {
        let Some(rule) = rule else {
            let advice = chooser.automatic()?;
            let is_right = advice.is_unrefuted() && advice.verdict == Verdict::Right;
            let remark = if advice.is_unrefuted() { "unproven" } else { "none found" };
            let (parameters, value) =
                (advice.parameters().filter(|_| is_right), advice.parameters().map(|_| advice.construction.shift));
            return Some(ShiftOffer { parameters, remark, guaranteed: None, value });
        };
        // Only numbers of the problem on screen are shown.
        let all = shifts.fresh()?;
        let &ShiftThresholds { value, agree_from, p_guaranteed, .. } = all.iter().find(|needs| needs.rule == rule)?;
        let preparation = scene.compared_preparation.get();
        Some(ShiftOffer {
            parameters: agree_from.map(|p| MoqaParameters { p, shift: rule, preparation }),
            remark: "none found",
            guaranteed: p_guaranteed,
            value: Some(if value.abs() < 1e-12 * all[0].value.abs() { 0.0 } else { value }),
        })
    };
    let has_automatic = app.select(State::offers_the_choice);
    let rules = Memo::new(move |_| {
        let named = ShiftRule::NAMED.into_iter().chain(scene.compared_number.get().map(ShiftRule::Number));
        has_automatic.get().then_some(None).into_iter().chain(named.map(Some)).collect::<Vec<_>>()
    });
    // Angles chosen by hand suit one Hamiltonian only.
    let algorithm = app.select(|state| {
        if state.algorithm.angles.gammas.is_empty() { state.algorithm() } else { State::default().algorithm() }
    });
    let source = app.select(State::source);
    let consent = Consent::new(Memo::new(move |_| (source.get(), algorithm.get())));
    let opening = MoqaParameters::plain(DEFAULT_P);
    let evaluations = Query::with_priority(Lane::Background, move || {
        shifts.fresh().filter(|_| !chooser.work.is_running())?;
        let hamiltonians =
            rules.get().into_iter().filter_map(|rule| offer(rule)?.parameters).chain([opening]).collect();
        let algorithm = consent.allowed.get().map(|(_, algorithm)| algorithm);
        Some((CountAndSimulate { source: source.get(), hamiltonians, algorithm }, scene.priority_of_checks()?))
    });
    let evaluation = move |parameters: MoqaParameters| {
        evaluations.fresh()?.iter().find(|found| found.parameters == parameters).copied()
    };
    let summary = move || {
        let right: Vec<Evaluation> =
            rules.get().into_iter().filter_map(|rule| evaluation(offer(rule)?.parameters?)).collect();
        chances(&right, evaluation(opening)?, &algorithm.get())
    };
    let row = move |rule: Option<ShiftRule>| {
        let offer = Memo::new(move |_| offer(rule));
        view! { <ShiftRow rule offer evaluation=Memo::new(move |_| evaluation(offer.get()?.parameters?)) /> }
    };
    let can_simulate = move || consent.is_needed.get() && scene.variables.get() <= Some(limits::SIMULATED_VARIABLES);
    view! {
        <Card
            title="Which p?"
            lead="A smaller shift is right at a lower p, with fewer terms. It can also leave a quantum solver less to go by."
            class:powers=true
        >
            <div class="beside">
                <Table label="Shifts" headings=HEADINGS.map(String::from)>
                    <For each=move || rules.get() key=|rule| format!("{rule:?}") children=row />
                </Table>
                <div class="remarks">
                    <p>{summary}</p>
                    <Show when=can_simulate>
                        <button type="button" on:click=move |_| consent.give.run(())>
                            "Simulate the chances"
                        </button>
                    </Show>
                    <p class="note">
                        "Spectral is the paper’s shift. Tight and centred are sharper bounds, the latter for even p. Exact searches all states."
                        {move || has_automatic.get().then_some(" Automatic also chooses the penalties, and looks at the answer.")}
                    </p>
                </div>
            </div>
            {children.map(|children| children())}
            <Show when=move || shifts.work.is_running() || shifts.work.failure.read().is_some()
                fallback=move || view! { <Status work=evaluations.work label="Counting and simulating" /> }>
                <Status work=shifts.work label="Comparing the shifts" />
            </Show>
        </Card>
    }
}

/// Without a rule it is the automatic choice.
#[component]
fn ShiftRow(
    rule: Option<ShiftRule>,
    offer: Memo<Option<ShiftOffer>>,
    evaluation: Memo<Option<Evaluation>>,
) -> impl IntoView {
    let app = use_app();
    let name = rule.map_or("automatic", |rule| if let ShiftRule::Number(_) = rule { "yours" } else { rule.name() });
    let parameters = move || offer.get()?.parameters;
    let is_in_use = move || {
        let shown = app.parameters().filter(|_| app.state.read().is_moqa());
        shown.is_some_and(|shown| rule.map_or_else(|| Some(shown) == parameters(), |rule| shown.shift == rule))
    };
    let take = move || {
        app.choose(match (rule, parameters()) {
            (None, _) => Choice::Automatic,
            (Some(_), Some(parameters)) => {
                Choice::Hamiltonian(Formulation::Moqa(parameters), ParameterSet { p: true, ..ParameterSet::NONE })
            }
            (Some(rule), None) => Choice::Shift(rule),
        });
    };
    let may_take = app.select(|state| state.offers(Control::P) && state.offers(Control::Shift));
    let cell = |text: Option<String>| text.unwrap_or_else(|| "–".into());
    let power = |p: u64| format!("p = {}", grouped(p as f64));
    let right_at =
        move || offer.get().map(|offer| offer.parameters.map_or(offer.remark.into(), |right| power(right.p.into())));
    view! {
        <tr>
            <td>
                <Show when=move || may_take.get() fallback=move || name>
                    <Toggle text=name pressed=Signal::derive(is_in_use) on_press=take />
                </Show>
            </td>
            <td>{move || cell(right_at())}</td>
            <td>{move || cell(evaluation.get().map(terms))}</td>
            <td>{move || cell(evaluation.get().and_then(|found| found.chances).map(|[chance, _]| percent(chance)))}</td>
            <td>{move || cell(offer.get().and_then(|offer| offer.guaranteed).map(power))}</td>
            <td>{move || cell(offer.get().and_then(|offer| offer.value).map(|value| rounded(value, 4)))}</td>
        </tr>
    }
}
