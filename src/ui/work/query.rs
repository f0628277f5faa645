//! A worker's reply that is recomputed whenever its request changes. A newer request cancels the older, so a late
//! reply never wins.

use super::Staleness;
use super::lookahead::Lookahead;
use crate::browser::workers::{Event, Failure, JobHandle, Lane, Reply, Request};
use crate::browser::{milliseconds, workers};
use crate::job::Job;
use crate::state::State;
use crate::ui::app::{App, use_app};
use leptos::prelude::*;
use serde::de::DeserializeOwned;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

/// The previous problem's result may stay this long, so that a quick change does not flicker.
const STALE_RESULT_DELAY: Duration = Duration::from_millis(400);

#[derive(Clone, Copy, PartialEq)]
pub enum Priority {
    Normal,
    /// The normal priority, for a job that takes only a moment.
    Brief,
    /// Left to finish when it is no longer wanted, because its worker holds something costly.
    Uninterrupted,
    /// A long check, during which the page does not count as busy.
    Background,
}

/// One job at a time, with its progress and its failure.
#[derive(Clone, Copy)]
pub struct Work {
    app: App,
    /// The share done, while a job runs.
    pub share: RwSignal<Option<f64>>,
    pub failure: RwSignal<Option<Failure>>,
    running: StoredValue<Option<(JobHandle, Priority)>>,
    /// The last job, until it has succeeded.
    unfinished: StoredValue<Option<Task>, LocalStorage>,
    started_at: StoredValue<f64>,
    /// The page's state when the reader cancelled, and how often the incumbent had improved by then.
    cancelled_at: StoredValue<Option<(State, u32)>>,
}

#[derive(Clone)]
struct Task {
    lane: Lane,
    request: Request,
    priority: Priority,
    then: Rc<dyn Fn(Reply) -> Result<(), Failure>>,
}

/// Stores a reply, or clears the stored one when given `None`.
type StoreReply = Rc<dyn Fn(Option<&Reply>) -> Result<(), Failure>>;

impl Work {
    pub fn new() -> Self {
        let work = Self {
            app: use_app(),
            share: RwSignal::new(None),
            failure: RwSignal::new(None),
            running: StoredValue::new(None),
            unfinished: StoredValue::new_local(None),
            started_at: StoredValue::new(0.0),
            cancelled_at: StoredValue::new(None),
        };
        on_cleanup(move || work.stop());
        work
    }

    pub fn start(
        self,
        lane: Lane,
        request: Request,
        priority: Priority,
        then: impl Fn(Reply) -> Result<(), Failure> + 'static,
    ) {
        self.run(Task { lane, request, priority, then: Rc::new(then) });
    }

    fn run(self, task: Task) {
        self.stop();
        self.unfinished.set_value(Some(task.clone()));
        let Task { lane, request, priority, then } = task;
        if priority != Priority::Background {
            self.app.begin_waiting();
        }
        self.failure.set(None);
        self.cancelled_at.set_value(None);
        self.started_at.set_value(milliseconds());
        self.share.set(Some(0.0));
        let handle = workers::submit(lane, request.brief_if(priority == Priority::Brief), move |event| match event {
            Event::Started => _ = self.started_at.try_set_value(milliseconds()),
            Event::Progress(share) => self.share.set(Some(share)),
            Event::Done(reply) => {
                self.stop();
                if reply.is_ok() {
                    self.unfinished.try_set_value(None);
                }
                self.failure.try_set(reply.and_then(&*then).err());
            }
        });
        self.running.set_value(Some((handle, priority)));
    }

    fn stop(self) {
        let Some((handle, priority)) = self.running.try_update_value(Option::take).flatten() else { return };
        if priority == Priority::Uninterrupted {
            handle.abandon()
        } else {
            handle.cancel()
        }
        self.share.try_set(None);
        if priority != Priority::Background {
            self.app.end_waiting();
        }
    }

    pub fn cancel(self) {
        self.running.get_value().into_iter().for_each(|(handle, _)| handle.cancel());
        self.stop();
        self.failure.set(Some(Failure::Cancelled));
        self.cancelled_at.set_value(Some((self.app.state.get_untracked(), self.app.improvements.get_untracked())));
    }

    /// Whether the request has changed only because another search has found a better state. That is no reason to
    /// start again what the reader has cancelled.
    fn stays_cancelled(self) -> bool {
        self.cancelled_at.read_value().as_ref().is_some_and(|(state, improvements)| {
            self.app.improvements.get_untracked() > *improvements
                && self.app.state.read_untracked().computes_the_same(state)
        })
    }

    /// Estimated from the progress so far, once that has gone on for long enough to tell.
    pub fn seconds_left(self) -> Option<f64> {
        let (share, seconds) = (self.share.get()?, (milliseconds() - self.started_at.get_value()) / 1000.0);
        (share > 0.0 && seconds > 2.0).then(|| seconds * (1.0 - share) / share)
    }

    /// A refused job would only be refused again.
    pub fn can_restart(self) -> bool {
        self.failure.read().as_ref().is_some_and(|failure| !matches!(failure, Failure::Refused(_)))
    }

    pub fn restart(self) {
        self.failure.set(None);
        self.unfinished.get_value().into_iter().for_each(|task| self.run(task));
    }

    pub fn is_running(self) -> bool {
        self.share.read().is_some()
    }

    /// What stands in for a result that is not there: `running`, unless the work has failed or was cancelled.
    pub fn placeholder(self, running: &str) -> String {
        if self.failure.read().is_some() { "No result." } else { running }.into()
    }

    /// Starts a job whenever `request` changes, and passes its reply to `store`.
    fn for_requests(
        lane: Lane,
        request: Memo<Option<(Request, Priority)>>,
        lookahead: Lookahead,
        store: StoreReply,
    ) -> Self {
        let work = Self::new();
        let problem_number = work.app.problem_number;
        // The number of the problem that the stored reply is about.
        let answered_problem = StoredValue::new(0);
        let shared_store = StoredValue::new_local(store.clone());
        let clear_reply = move || drop(shared_store.try_with_value(|store| store(None)));
        Effect::new(move || {
            let request = request.get();
            if work.stays_cancelled() {
                return;
            }
            work.cancelled_at.set_value(None);
            let Some((request, priority)) = request else {
                work.stop();
                work.unfinished.set_value(None);
                work.failure.set(None);
                return clear_reply();
            };
            let store = store.clone();
            let asked_problem = problem_number.get_untracked();
            let accept = move |reply: Reply| store(Some(&reply)).map(|()| answered_problem.set_value(asked_problem));
            if let Some(reply) = lookahead.reply(&request) {
                work.stop();
                return work.failure.set(accept(reply).err());
            }
            work.start(lane, request, priority, accept);
            if answered_problem.get_value() != asked_problem {
                let clear_if_stale = move || {
                    if answered_problem.try_get_value().is_some_and(|answered| answered < asked_problem) {
                        clear_reply();
                    }
                };
                set_timeout(clear_if_stale, STALE_RESULT_DELAY);
            }
        });
        Effect::new(move |_| work.failure.read().is_some().then(clear_reply));
        work
    }
}

pub struct Query<T> {
    value: RwSignal<Option<Arc<T>>>,
    pub work: Work,
    lane: Lane,
    lookahead: Lookahead,
}

impl<T> Clone for Query<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Query<T> {}

impl<T: Send + Sync + DeserializeOwned + 'static> Query<T> {
    /// `job` returns `None` while no result is needed.
    pub fn new<J: Job<Reply = T>>(lane: Lane, job: impl Fn() -> Option<J> + Send + Sync + 'static) -> Self {
        Self::with_priority(lane, move || Some((job()?, Priority::Normal)))
    }

    pub fn with_priority<J: Job<Reply = T>>(
        lane: Lane,
        job: impl Fn() -> Option<(J, Priority)> + Send + Sync + 'static,
    ) -> Self {
        let value = RwSignal::new(None);
        let store = move |reply: Option<&Reply>| {
            reply.map(Reply::value).transpose().map(|reply| value.set(reply.map(Arc::new)))
        };
        let request = Memo::new(move |_| job().map(|(job, priority)| (Request::new(&job), priority)));
        let lookahead = Lookahead::new();
        Self { value, work: Work::for_requests(lane, request, lookahead, Rc::new(store)), lane, lookahead }
    }

    /// Has the replies to `likely` ready, so that each shows in the frame in which it is asked for.
    pub fn look_ahead<J: Job<Reply = T>>(self, likely: impl Fn() -> Vec<J> + 'static) {
        self.lookahead.follow(self.lane, move || likely().iter().map(Request::new).collect());
    }

    /// The last reply, which stays while a newer one is on its way. A failure leaves none. The card that reads it is dimmed
    /// for that time.
    pub fn get(self) -> Option<Arc<T>> {
        Staleness::note_a_read(self.work.share);
        self.value.get()
    }

    /// The reply, unless a newer one is awaited.
    pub fn fresh(self) -> Option<Arc<T>> {
        self.value.get().filter(|_| !self.work.is_running())
    }
}
