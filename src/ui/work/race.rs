//! Brute force, the paper's Algorithm 1 and our expansion, timed in the reader's own browser.

use crate::browser::workers::{self, Event, Failure, JobHandle, Lane, Request};
use crate::figures::cost::CostParameters;
use crate::job::timing::{TimedMethod, TimedRun, Timing};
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
    running: RwSignal<Option<(JobHandle, TimedRun)>>,
}

impl Race {
    /// The race stops when the component that made it is removed.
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

    pub fn start(self, CostParameters { objectives, p }: CostParameters) {
        self.stop();
        self.results.set(Vec::new());
        self.failure.set(None);
        self.waiting
            .set_value(TimedMethod::VARIANTS.iter().map(|&method| TimedRun { method, n: 2, objectives, p }).collect());
        self.advance();
    }

    pub fn stop(self) {
        if let Some((handle, _)) = self.running.try_update(Option::take).flatten() {
            handle.cancel();
        }
    }

    /// One run at a time, so that the methods do not slow each other.
    fn advance(self) {
        let Some(run) = self.waiting.write_value().pop_front() else { return self.running.set(None) };
        let handle = workers::submit(Lane::Race, Request::new(&run), move |event| match event {
            // The timeout starts only now, so that a slow download of the engine drops no method.
            Event::Started => set_timeout(move || self.time_out(run), 4 * BUDGET),
            Event::Progress(_) => {}
            Event::Done(reply) => self.record(run, reply.and_then(|reply| reply.value())),
        });
        self.running.set(Some((handle, run)));
    }

    fn time_out(self, run: TimedRun) {
        if self.running.try_get_untracked().flatten().is_some_and(|(_, running)| running == run) {
            self.stop();
            self.advance();
        }
    }

    fn record(self, run: TimedRun, timing: Result<Timing, Failure>) {
        match timing {
            Ok(timing) => {
                self.results.write().push((run, timing));
                let next = TimedRun { n: run.n + 2 * (1 + run.n / 32), ..run };
                let goes_on = timing.seconds < BUDGET.as_secs_f64() && next.n <= LAST_N;
                self.waiting.write_value().extend(goes_on.then_some(next));
            }
            // The method has reached one of its limits.
            Err(Failure::Refused(_)) => {}
            Err(failure) => {
                self.failure.set(Some(failure));
                self.waiting.write_value().clear();
            }
        }
        self.advance();
    }
}
