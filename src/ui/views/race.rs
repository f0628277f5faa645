//! Brute force, the paper's Algorithm 1 and our expansion, timed in the reader's own browser.

use crate::base::Named;
use crate::browser::{self, Lane};
use crate::figures::cost::{race_table, race_terms, race_times};
use crate::job::race::{Lap, Runner, Timing};
use crate::ui::app::{App, app};
use crate::ui::query::may_pass;
use crate::ui::widgets::figure::figure;
use crate::ui::widgets::{Look, block, heading, note, styled_button, transfer};
use leptos::prelude::*;
use std::collections::VecDeque;
use std::time::Duration;

/// A method drops out once a run takes longer than this, and a run is ended at four times as much.
const BUDGET_SECONDS: f64 = 0.5;
const LAST_N: usize = 200;

#[derive(Clone, Copy)]
struct Race {
    app: App,
    results: RwSignal<Vec<(Lap, Timing)>>,
    waiting: StoredValue<VecDeque<Lap>>,
    running: RwSignal<Option<u32>>,
}

impl Race {
    /// One lap at a time, so that the runners do not slow each other.
    fn advance(self) {
        let Some(lap) = self.waiting.write_value().pop_front() else { return self.running.set(None) };
        // The first lap is trivial, and may wait for the engine's download.
        let is_first = self.results.read_untracked().is_empty();
        let job = browser::ask(Lane::Whole(1), &lap, move |timing| {
            match timing {
                Ok(timing) => self.record(lap, timing),
                Err(refusal) if is_first || may_pass(&refusal.0) => {
                    self.app.warn(&refusal.0);
                    self.waiting.write_value().clear();
                }
                // The runner has reached one of its limits.
                Err(_) => {}
            }
            self.advance();
        });
        self.running.set(Some(job));
        let give_up = move || {
            if self.running.try_get_untracked().flatten() == Some(job) {
                browser::cancel(job, false);
                self.advance();
            }
        };
        if !is_first {
            set_timeout(give_up, Duration::from_millis((4000.0 * BUDGET_SECONDS) as u64));
        }
    }

    fn record(self, lap: Lap, timing: Timing) {
        self.results.write().push((lap, timing));
        let next = Lap { n: lap.n + 2 * (1 + lap.n / 32), ..lap };
        self.waiting.write_value().extend((timing.seconds < BUDGET_SECONDS && next.n <= LAST_N).then_some(next));
    }

    fn stop(self) {
        if let Some(job) = self.running.try_update(Option::take).flatten() {
            browser::cancel(job, false);
        }
    }
}

pub fn view() -> AnyView {
    let app = app();
    let race =
        Race { app, results: RwSignal::default(), waiting: StoredValue::default(), running: RwSignal::new(None) };
    on_cleanup(move || race.stop());
    let toggle = move || {
        if race.running.get_untracked().is_some() {
            return race.stop();
        }
        let (objectives, p) = app.state.with_untracked(|state| (state.cost_objectives, state.cost_p));
        race.results.set(Vec::new());
        race.waiting.set_value(Runner::NAMES.iter().map(|&(_, runner)| Lap { runner, n: 2, objectives, p }).collect());
        race.advance();
    };
    let start = styled_button(
        move || if race.running.get().is_some() { "Stop the race" } else { "Start the race" }.into(),
        toggle,
    );
    let download = styled_button(
        move || Look { is_disabled: race.results.read().is_empty(), .."Download results".into() },
        move || transfer::save_text(app, "moqa_race.csv", &race_table(&race.results.read_untracked()).csv()),
    );
    let about = move || {
        let setting = race
            .results
            .read()
            .first()
            .map_or("the M and p above".into(), |(lap, _)| format!("M = {} and p = {}", lap.objectives, lap.p));
        format!(
            "Random dense objectives with {setting}. A method drops out once it needs {BUDGET_SECONDS} s, or passes a limit."
        )
    };
    let charts =
        [race_times, race_terms].map(|draw| figure("main", None, move |size| Some(draw(&race.results.read(), size))));
    let buttons = block("row", vec![block("primary", vec![start]), download, note(about)]);
    block("card", vec![heading("Cost by measurement"), buttons, block("halves", charts.into())])
}
