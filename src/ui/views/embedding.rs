//! The Embed dialog: panels, controls and theme, a live preview, and the snippet.

use crate::base::Named;
use crate::base::options::{Options, Text};
use crate::browser;
use crate::link::snippets::{Host, snippet};
use crate::link::{Panel, State, Theme, View};
use crate::ui::app::app;
use crate::ui::widgets::dialog::copyable;
use crate::ui::widgets::{block, captioned, checkbox, label_of, names, note, select, transfer, when};
use leptos::prelude::*;

const PANELS: [(Panel, &str); 8] = [
    (Panel::Graph, "Graph"),
    (Panel::Landscape, "Landscape"),
    (Panel::Terms, "Terms"),
    (Panel::Runtime, "Cost (Figure 3)"),
    (Panel::Bound, "Sandwich (Figure 2)"),
    (Panel::Study, "Study"),
    (Panel::Gap, "Gap ratio (Figure 6)"),
    (Panel::Quantum, "Quantum"),
];

const OF_PROBLEM: &[Panel] = &[Panel::Graph, Panel::Landscape, Panel::Terms, Panel::Quantum];

/// The controls on offer, each with the panels that it affects.
const OFFERED: [(&[&str], &[Panel]); 3] = [
    (&["p", "seed", "n", "kind", "shift", "objectives", "constraints", "penalty", "density"], OF_PROBLEM),
    (&["cost-p", "cost-objectives"], &[Panel::Runtime]),
    (&["study", "study-n", "study-samples", "study-compare", "study-as-published"], &[Panel::Study, Panel::Gap]),
];

pub fn form() -> AnyView {
    let state = app().state.get_untracked();
    let (embed, first) = match state.view {
        View::Explore => (vec![Panel::Graph, Panel::Landscape], "p"),
        View::Cost => (vec![Panel::Runtime], "cost-p"),
        View::Studies => (state.panels()[..1].to_vec(), "study-samples"),
        View::Quantum | View::Learn => (state.panels(), "p"),
    };
    let choice =
        RwSignal::new(State { view: View::Explore, embed, controls: vec![first.into()], theme: Theme::Light, ..state });
    let is_offered = move |name: &str| {
        let choice = choice.read();
        let affects = |(names, panels): &(&[&str], &[Panel])| {
            names.contains(&name) && panels.iter().any(|panel| choice.embed.contains(panel))
        };
        OFFERED.iter().any(affects) && (name == "kind" || choice.reads(name))
    };
    let address = Memo::new(move |_| {
        let controls = choice.read().controls.iter().filter(|name| is_offered(name)).cloned().collect();
        transfer::address_of(&State { controls, ..choice.get() })
    });
    let panel_box = move |(panel, label): (Panel, &'static str)| {
        let toggle = move |on: bool| {
            let mut choice = choice.write();
            let kept: Vec<Panel> = PANELS
                .iter()
                .map(|entry| entry.0)
                .filter(|other| if *other == panel { on } else { choice.embed.contains(other) })
                .collect();
            // Without any panel the link would open the full page.
            if !kept.is_empty() {
                choice.embed = kept;
            }
        };
        checkbox(label, move || choice.read().embed.contains(&panel), toggle)
    };
    let control_box = move |&name: &&'static str| {
        let toggle = move |on: bool| {
            let controls = &mut choice.write().controls;
            controls.retain(|other| other != name);
            controls.extend(on.then(|| name.into()));
        };
        when(
            move || is_offered(name),
            move || checkbox(label_of(name), move || choice.read().controls.iter().any(|other| other == name), toggle),
        )
    };
    let (host, height, frame) =
        (RwSignal::new(Host::Html), RwSignal::new(560.0), NodeRef::<leptos::html::Iframe>::new());
    Effect::new(move |_: Option<Option<browser::Watch>>| {
        Some(browser::show_preview(&*frame.get()?, &address.get(), move |found| _ = height.try_set(found)))
    });
    let theme = select(
        "Theme of the embed".into(),
        names::<Theme>(),
        move || choice.read().theme.write(),
        move |name| drop(choice.write().set("theme", &name)),
    );
    let hosts = select(
        "Snippet for".into(),
        names::<Host>(),
        move || host.get().write(),
        move |name| host.set(Host::from_name(&name).unwrap_or(Host::Html)),
    );
    let is_local =
        ["file:", "http://localhost", "http://127."].iter().any(|start| browser::page_address().starts_with(start));
    let advice = if is_local {
        "This copy runs on your own computer. Publish the site first, so that students can reach the address."
    } else {
        "On a phone the panels stack, so one panel to a frame reads best there."
    };
    view! {
        <fieldset><legend>"Panels"</legend>{block("row", PANELS.map(panel_box).into())}</fieldset>
        <fieldset>
            <legend>"Students may change"</legend>
            {block("row", OFFERED.iter().flat_map(|entry| entry.0).map(control_box).collect())}
        </fieldset>
        {block("row", vec![captioned("Theme", theme), captioned("Snippet for", hosts), note(move || advice.into())])}
        {copyable("Snippet", move || snippet(host.get(), &address.get(), height.get() as u32))}
        <iframe node_ref=frame title="Preview of the embed" style:height=move || format!("{}px", height.get())></iframe>
    }
    .into_any()
}
