//! The controls that choose a problem, and its download.

use super::bound::{BoundField, BoundSlider, commit_callback};
use super::inputs::{Captioned, Select};
use super::slider::{Slider, Track};

use super::status::Status;
use crate::browser::workers::Lane;
use crate::job::{Example, Save};
use crate::state::{Choice, Control, Start, State};
use crate::ui::app::use_app;
use crate::ui::work::transfer::Delivery;
use crate::ui::work::{Work, use_scene};
use leptos::prelude::*;
use moqa_engine::base::limits;
use moqa_engine::base::options::Text;
use moqa_engine::base::text::significant;
use moqa_engine::problem::edit::Edit;
use moqa_engine::problem::generate::Family;
use strum::VariantArray;
use web_sys::HtmlSelectElement;

const EXAMPLES: [Start; 10] = [
    Start::Example(Example::Vans),
    Start::Example(Example::ThreeVans),
    Start::Example(Example::Backpacks),
    Start::Example(Example::Knapsack),
    Start::Example(Example::Machines),
    Start::Example(Example::Heirs),
    Start::Example(Example::Scenarios),
    Start::Example(Example::Projects),
    Start::Example(Example::Triangle),
    Start::Figure4,
];
const BLANKS: [Start; 3] = [
    Start::Example(Example::BlankGraph),
    Start::Example(Example::BlankModel),
    Start::Example(Example::BlankObjectives),
];

pub fn family_name(family: Family) -> &'static str {
    match family {
        Family::Partition => "Graph partition",
        Family::Numbers => "Number partition",
        Family::Random => "Random objectives",
        Family::Constrained => "Random constraints",
    }
}

fn name(start: Start) -> &'static str {
    match start {
        Start::Own => "Your problem",
        Start::Generated(family) => family_name(family),
        Start::Example(Example::Vans) => "Two delivery vans",
        Start::Example(Example::ThreeVans) => "Three delivery vans",
        Start::Example(Example::Backpacks) => "Two backpacks",
        Start::Example(Example::Knapsack) => "A knapsack",
        Start::Example(Example::Scenarios) => "The worst harvest",
        Start::Example(Example::Machines) => "Jobs on two machines",
        Start::Example(Example::Heirs) => "A fair division",
        Start::Example(Example::Projects) => "Profit against risk",
        Start::Example(Example::Triangle) => "Three vertices",
        Start::Figure4 => "The paper’s Figure 4",
        Start::Example(Example::BlankGraph) => "Blank graph",
        Start::Example(Example::BlankModel) => "Blank model",
        Start::Example(Example::BlankObjectives) => "Blank objectives",
    }
}

#[component]
pub fn ProblemMenu() -> impl IntoView {
    let app = use_app();
    let chosen = app.select(State::start);
    let option = move |start: Start| {
        view! {
            <option value=start.write() prop:selected=move || chosen.get() == start>
                {name(start)}
            </option>
        }
    };
    let change = move |event| {
        if let Ok(start) = Start::read(&event_target_value(&event)) {
            app.choose(Choice::Start(start));
            app.is_editing.update(|is_editing| *is_editing |= BLANKS.contains(&start));
        }
        event_target::<HtmlSelectElement>(&event).set_value(&chosen.get_untracked().write());
    };
    let can_edit = app.state.read_untracked().embed.is_empty();
    view! {
        <select class="problem" aria-label=Control::Kind.label() on:change=change>
            <Show when=move || chosen.get() == Start::Own>{option(Start::Own)}</Show>
            <optgroup label="Random">
                {Family::VARIANTS.iter().map(|&family| option(Start::Generated(family))).collect_view()}
            </optgroup>
            <optgroup label="Examples">{EXAMPLES.into_iter().map(option).collect_view()}</optgroup>
            {can_edit
                .then(|| {
                    view! { <optgroup label="Make your own">{BLANKS.into_iter().map(option).collect_view()}</optgroup> }
                })}
        </select>
    }
}

#[component]
pub fn SizeSlider() -> impl IntoView {
    let label = use_app().select(|state| match state.generator.kind {
        Family::Partition => "Vertices",
        Family::Numbers => "Numbers",
        Family::Random | Family::Constrained => "Variables",
    });
    move || {
        view! {
            <BoundSlider
                label=label.get()
                track=Track::whole(2.0, 24.0)
                value=|state| Some(state.generator.n as f64)
                choice=Choice::Size
            />
        }
    }
}

#[component]
pub fn NextInstance() -> impl IntoView {
    let app = use_app();
    let text = app.select(|state| match state.generator.kind {
        Family::Partition => "New graph",
        Family::Numbers => "New numbers",
        Family::Random | Family::Constrained => "New model",
    });
    let next = move |_| _ = app.choose(Choice::Seed(app.state.get_untracked().generator.seed.wrapping_add(1)));
    // The full page has the seed among its options.
    let is_embed = !app.state.read_untracked().embed.is_empty();
    view! {
        {is_embed.then(SeedField)}
        <button type="button" on:click=next>
            {text}
        </button>
    }
}

#[component]
pub fn SeedField() -> impl IntoView {
    view! { <BoundField label=Control::Seed.label() value=|state| state.generator.seed choice=|_, seed| Choice::Seed(seed) /> }
}

pub fn part_counts() -> Vec<(usize, String)> {
    (2..=limits::PARTS).map(|count| (count, count.to_string())).collect()
}

/// A stored problem takes it as an edit, which leaves the problem as it is if that is refused.
#[component]
pub fn PartsMenu() -> impl IntoView {
    let (app, scene, label) = (use_app(), use_scene(), Control::Parts.label());
    let value = Signal::derive(move || scene.description.get().map_or(2, |problem| problem.objectives));
    let change = move |count: usize| match app.state.with_untracked(State::start) {
        Start::Generated(_) => _ = app.choose(Choice::Parts(count)),
        _ => app.edit(Edit::PartCount(count)),
    };
    view! {
        <Captioned caption=label>
            <Select label options=part_counts() value on_change=change />
        </Captioned>
    }
}

/// Without a penalty in the link, it shows the one in use.
#[component]
pub fn PenaltySlider() -> impl IntoView {
    let (app, scene, label) = (use_app(), use_scene(), Control::Penalty.label());
    let in_use = move || Some(significant(scene.solution.get()?.provenance.penalty?.value, 3));
    view! {
        <Slider
            label
            track=Track::Log {
                from: -1.0,
                to: 3.0,
                starts_at_zero: false,
            }
            value=Signal::derive(move || app.state.read().generator.penalty.or_else(in_use))
            on_slide=move |penalty| app.slide(Choice::Penalty(Some(penalty)))
            on_commit=commit_callback(app, label, Choice::Penalty)
        />
    }
}

#[component]
pub fn DownloadProblem() -> impl IntoView {
    let (app, work) = (use_app(), Work::new());
    let download = app.after_edits(move || {
        app.fetch(work, Lane::Problem, &Save(app.state.get_untracked().source()), Delivery::Download)
    });
    view! {
        <button type="button" on:click=move |_| download.run(())>
            "Download problem"
        </button>
        <Status work label="Writing the problem" />
    }
}
