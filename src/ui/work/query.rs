//! A result that follows its request. A newer request cancels the older, so a late reply never wins.

use crate::browser::workers::{self, Event, Failure, Lane, Reply, Request, Ticket};
use crate::job::Job;
use crate::ui::app::{App, use_app};
use leptos::prelude::*;
use serde::de::DeserializeOwned;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

/// The last problem's result may stay this long, so that a quick change does not flicker.
const LINGERING: Duration = Duration::from_millis(400);

#[derive(Clone, Copy, PartialEq)]
pub enum Priority {
    Normal,
    /// As normal, for a job that takes only a moment.
    Brief,
    /// Left to finish when it is no longer wanted, because its worker holds something costly.
    Uninterrupted,
    /// A long check behind a page that is otherwise complete.
    Background,
}

/// One job at a time, with its progress and its failure.
#[derive(Clone, Copy)]
pub struct Work {
    app: App,
    /// The share done, while a job runs.
    pub share: RwSignal<Option<f64>>,
    pub failure: RwSignal<Option<Failure>>,
    running: StoredValue<Option<(Ticket, Priority)>>,
    /// None where nothing would start the job again.
    retry: Option<Trigger>,
}

/// Keeps a reply, or forgets the last one.
type Store = Rc<dyn Fn(Option<&Reply>) -> Result<(), Failure>>;

impl Work {
    pub fn new() -> Self {
        let (share, failure, running) = (RwSignal::new(None), RwSignal::new(None), StoredValue::new(None));
        let work = Self { app: use_app(), share, failure, running, retry: None };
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
        self.stop();
        if priority != Priority::Background {
            self.app.begin_waiting();
        }
        self.failure.set(None);
        self.share.set(Some(0.0));
        let ticket = workers::submit(lane, request.brief_if(priority == Priority::Brief), move |event| match event {
            Event::Started => {}
            Event::Progress(share) => self.share.set(Some(share)),
            Event::Done(reply) => {
                self.stop();
                self.failure.try_set(reply.and_then(&then).err());
            }
        });
        self.running.set_value(Some((ticket, priority)));
    }

    fn stop(self) {
        let Some((ticket, priority)) = self.running.try_update_value(Option::take).flatten() else { return };
        if priority == Priority::Uninterrupted {
            ticket.abandon()
        } else {
            ticket.cancel()
        }
        self.share.try_set(None);
        if priority != Priority::Background {
            self.app.end_waiting();
        }
    }

    pub fn cancel(self) {
        self.running.get_value().into_iter().for_each(|(ticket, _)| ticket.cancel());
        self.stop();
        self.failure.set(Some(Failure::Cancelled));
    }

    /// After a cancel or a crash. A refusal would only come again.
    pub fn retry(self) -> Option<Trigger> {
        self.retry.filter(|_| matches!(*self.failure.read(), Some(Failure::Cancelled | Failure::Crashed(_))))
    }

    pub fn restart(self) {
        self.failure.set(None);
        self.retry.iter().for_each(Trigger::notify);
    }

    pub fn is_running(self) -> bool {
        self.share.read().is_some()
    }

    fn following(lane: Lane, request: Memo<Option<(Request, Priority)>>, store: Store) -> Self {
        let retry = Trigger::new();
        let work = Self { retry: Some(retry), ..Self::new() };
        let (problem, answered) = (work.app.problem_number, StoredValue::new(0));
        let forget = StoredValue::new_local(store.clone());
        let forget = move || drop(forget.try_with_value(|store| store(None)));
        Effect::new(move || {
            retry.track();
            let Some((request, priority)) = request.get() else {
                work.stop();
                work.failure.set(None);
                return forget();
            };
            let (store, asked) = (store.clone(), problem.get_untracked());
            work.start(lane, request, priority, move |reply| store(Some(&reply)).map(|()| answered.set_value(asked)));
            if answered.get_value() != asked {
                let clear = move || {
                    if answered.try_get_value().is_some_and(|answered| answered < asked) {
                        forget();
                    }
                };
                set_timeout(clear, LINGERING);
            }
        });
        Effect::new(move |_| work.failure.read().is_some().then(forget));
        work
    }
}

pub struct Query<T> {
    value: RwSignal<Option<Arc<T>>>,
    pub work: Work,
}

impl<T> Clone for Query<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Query<T> {}

impl<T: Send + Sync + DeserializeOwned + 'static> Query<T> {
    /// `job` gives none while nothing is wanted.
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
        Self { value, work: Work::following(lane, request, Rc::new(store)) }
    }

    /// The last reply, which stays while a newer one is on its way. A failure leaves none.
    pub fn get(self) -> Option<Arc<T>> {
        self.value.get()
    }

    /// The reply, unless a newer one is awaited.
    pub fn fresh(self) -> Option<Arc<T>> {
        self.get().filter(|_| !self.work.is_running())
    }
}
