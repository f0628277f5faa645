//! The controls of the Hamiltonian: p, which can play, the stiffness and the shift.

use super::bound::{BoundSlider, commit_callback};
use super::inputs::{Captioned, Icon, IconButton, Select, TextField};
use super::slider::{Slider, Track};

use crate::state::{Choice, Control, DEFAULT_P, LAST_SLIDER_P, State};
use crate::ui::app::use_app;
use leptos::prelude::*;
use moqa_engine::ShiftRule;
use moqa_engine::base::options::Text;
use std::time::Duration;

const BEAT: Duration = Duration::from_millis(450);

#[component]
pub fn PowerSlider() -> impl IntoView {
    let app = use_app();
    let p = Memo::new(move |_| app.p().unwrap_or(DEFAULT_P));
    // The p that playing has reached; none when it does not play.
    let played = RwSignal::new(None::<u32>);
    let play = move |next: u32| {
        played.set(Some(next).filter(|&next| next < LAST_SLIDER_P));
        app.slide(Choice::P(next));
    };
    let beat = move || match played.get_untracked() {
        Some(reached) if reached != p.get_untracked() => played.set(None),
        Some(reached) if !untrack(|| app.is_waiting()) => play(reached + 1),
        _ => {}
    };
    let is_playing = Memo::new(move |_| played.read().is_some());
    Effect::new(move || {
        if let Some(Ok(interval)) = is_playing.get().then(|| set_interval_with_handle(beat, BEAT)) {
            on_cleanup(move || {
                interval.clear();
                app.hold(false);
            });
        }
    });
    let toggle = move || {
        if is_playing.get_untracked() {
            return played.set(None);
        }
        app.hold(true);
        play(if p.get_untracked() < LAST_SLIDER_P { p.get_untracked() + 1 } else { 1 });
    };
    view! {
        <div class="power">
            <Slider
                label=Control::P.label()
                track=Track::whole(1.0, LAST_SLIDER_P.into())
                value=Signal::derive(move || Some(f64::from(p.get())))
                on_slide=move |p: f64| app.slide(Choice::P(p as u32))
                on_commit=commit_callback(app, Control::P.label(), Choice::P)
            />
            <IconButton
                icon=Signal::derive(move || if is_playing.get() { Icon::Pause } else { Icon::Play })
                label=Signal::derive(move || {
                    if is_playing.get() { "Pause" } else { "Play: raise p step by step" }.to_owned()
                })
                on_press=toggle
            />
        </div>
    }
}

#[component]
pub fn StiffnessSlider() -> impl IntoView {
    let (label, track) = (Control::Stiffness.label(), Track::Log { from: -2.0, to: 2.0, starts_at_zero: false });
    view! { <BoundSlider label track value=|state| Some(state.options.stiffness) choice=Choice::Stiffness /> }
}

#[component]
pub fn ShiftMenu(value: fn(&State) -> ShiftRule, choice: fn(&State, ShiftRule) -> Choice) -> impl IntoView {
    const A_NUMBER: ShiftRule = ShiftRule::Number(0.0);
    let (app, label) = (use_app(), Control::Shift.label());
    let rule = app.select(value);
    let is_number = move || matches!(rule.get(), ShiftRule::Number(_));
    let choice = move |rule: ShiftRule| choice(&app.state.read_untracked(), rule);
    let named = ShiftRule::NAMED.map(|rule| (rule, rule.write()));
    let options: Vec<_> = named.into_iter().chain([(A_NUMBER, "a number".into())]).collect();
    view! {
        <Captioned caption=label>
            <Select
                label
                options
                value=Signal::derive(move || if is_number() { A_NUMBER } else { rule.get() })
                on_change=move |rule| _ = app.choose(choice(rule))
            />
            <Show when=is_number>
                <TextField
                    label=format!("{label}, typed")
                    class="number"
                    value=Signal::derive(move || rule.get().write())
                    on_commit=commit_callback(app, label, choice)
                />
            </Show>
        </Captioned>
    }
}
