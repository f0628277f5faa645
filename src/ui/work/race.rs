//! Brute force, the paper's Algorithm 1 and our expansion, timed in the reader's own browser.

use crate::browser::workers::{self, Event, Failure, Lane, Request, Ticket};
use crate::figures::cost::Costs;
use crate::job::race::{TimedMethod, TimedRun, Timing};
use leptos::prelude::*;
use std::collections::VecDeque;
use std::time::Duration;
use strum::VariantArray;

/// A method drops out once a run takes longer than this, and a run is ended at four times as much.
pub const BUDGET: Duration = Duration::from_millis(500);
const LAST_N: usize = 200;

#[derive(Clone, Copy)]
pub struct Race {
    pub results: RwSignal<Vec<(TimedRun, Timing)>>,
    pub failure: RwSignal<Option<Failure>>,
    waiting: StoredValue<VecDeque<TimedRun>>,
    running: RwSignal<Option<(Ticket, TimedRun)>>,
}

impl Race {
    /// It ends with the component that makes it.
    pub fn new() -> Self {
        let race = Self {
            results: RwSignal::default(),
            failure: RwSignal::new(None),
            waiting: StoredValue::default(),
            running: RwSignal::new(None),
        };
        on_cleanup(move || race.stop());
        race
    }

    pub fn is_running(self) -> bool {
        self.running.read().is_some()
    }

    pub fn start(self, Costs { objectives, p }: Costs) {
        self.stop();
        self.results.set(Vec::new());
        self.failure.set(None);
        self.waiting
            .set_value(TimedMethod::VARIANTS.iter().map(|&method| TimedRun { method, n: 2, objectives, p }).collect());
        self.advance();
    }

    pub fn stop(self) {
        if let Some((ticket, _)) = self.running.try_update(Option::take).flatten() {
            ticket.cancel();
        }
    }

    /// One lap at a time, so that the runners do not slow each other.
    fn advance(self) {
        let Some(lap) = self.waiting.write_value().pop_front() else { return self.running.set(None) };
        let ticket = workers::submit(Lane::Race, Request::new(&lap), move |event| match event {
            // Only from here, so that a slow download of the engine costs no runner its place.
            Event::Started => set_timeout(move || self.give_up(lap), 4 * BUDGET),
            Event::Progress(_) => {}
            Event::Done(reply) => self.record(lap, reply.and_then(|reply| reply.value())),
        });
        self.running.set(Some((ticket, lap)));
    }

    fn give_up(self, lap: TimedRun) {
        if self.running.try_get_untracked().flatten().is_some_and(|(_, running)| running == lap) {
            self.stop();
            self.advance();
        }
    }

    fn record(self, lap: TimedRun, timing: Result<Timing, Failure>) {
        match timing {
            Ok(timing) => {
                self.results.write().push((lap, timing));
                let next = TimedRun { n: lap.n + 2 * (1 + lap.n / 32), ..lap };
                self.waiting
                    .write_value()
                    .extend((timing.seconds < BUDGET.as_secs_f64() && next.n <= LAST_N).then_some(next));
            }
            // The runner has reached one of its limits.
            Err(Failure::Refused(_)) => {}
            Err(failure) => {
                self.failure.set(Some(failure));
                self.waiting.write_value().clear();
            }
        }
        self.advance();
    }
}
