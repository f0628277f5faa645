//! A result that follows its request. A newer request cancels the older, so a late reply never wins.

use super::app::{App, app};
use crate::base::Result;
use crate::browser::{self, Event, Lane, Request};
use crate::figures::verdict::sentence;
use crate::job::{Job, decode};
use leptos::prelude::*;
use std::sync::Arc;
use web_sys::Blob;

/// Takes a job's reply, and the file that it sent.
type Receiver = Box<dyn Fn(Vec<u8>, Option<Blob>) -> Result<()>>;
/// Keeps a reply, or forgets the last one.
type Store = Arc<dyn Fn(Option<&[u8]>) -> Result<()> + Send + Sync>;

#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    /// Ended as soon as it is not wanted.
    Urgent,
    /// Left to finish, because its worker holds something costly.
    Patient,
    /// A long check behind a page that is otherwise complete.
    Afterthought,
}

/// One job at a time, with its progress and its failure.
#[derive(Clone, Copy)]
pub struct Work {
    app: App,
    /// The share done, while a job runs.
    pub share: RwSignal<Option<f64>>,
    pub error: RwSignal<Option<String>>,
    running: StoredValue<Option<(u32, Manner)>>,
    attempts: RwSignal<u32>,
}

impl Work {
    pub fn new() -> Self {
        let work = Self {
            app: app(),
            share: RwSignal::new(None),
            error: RwSignal::new(None),
            running: StoredValue::new(None),
            attempts: RwSignal::new(0),
        };
        on_cleanup(move || work.stop(false));
        work
    }

    pub fn start(self, lane: Lane, request: &Request, manner: Manner, then: Receiver) {
        self.stop(false);
        let listener = move |event| match event {
            Event::Progress(share) => self.share.set(Some(share)),
            Event::Done(reply, file) => {
                self.stop(false);
                self.error.set(reply.and_then(|bytes| then(bytes, file)).err().map(|refusal| refusal.0));
            }
        };
        if manner != Manner::Afterthought {
            self.app.hold();
        }
        self.error.set(None);
        self.share.set(Some(0.0));
        self.running.set_value(Some((browser::submit(lane, request, Box::new(listener)), manner)));
    }

    fn stop(self, at_once: bool) {
        let Some((job, manner)) = self.running.try_update_value(Option::take).flatten() else { return };
        browser::cancel(job, manner == Manner::Patient && !at_once);
        self.share.try_set(None);
        if manner != Manner::Afterthought {
            self.app.release();
        }
    }

    fn follow(self, lane: Lane, request: Memo<Option<(Request, Manner)>>, store: Store) {
        Effect::new(move || {
            self.attempts.track();
            let store = store.clone();
            if let Some((request, manner)) = &*request.read() {
                return self.start(lane, request, *manner, Box::new(move |bytes, _| store(Some(&bytes))));
            }
            self.stop(false);
            self.error.set(store(None).err().map(|refusal| refusal.0));
        });
    }

    /// Whether what is on screen is older than what is asked for.
    pub fn is_stale(self) -> bool {
        self.share.read().is_some() || self.error.read().is_some()
    }

    /// The progress with its Cancel, which the style sheet holds back for 200 ms; or the failure.
    pub fn status(self, label: &'static str) -> AnyView {
        let is_running = Memo::new(move |_| self.share.read().is_some());
        let cancel = move |_| {
            self.stop(true);
            self.error.set(Some("this was cancelled".into()));
        };
        let progress = move || {
            view! {
                <div class="working">
                    <progress aria-label=label value=move || self.share.get()></progress>
                    <button on:click=cancel>"Cancel"</button>
                </div>
            }
        };
        let failure = move |error: String| {
            let retry = may_pass(&error)
                .then(|| view! { <button on:click=move |_| *self.attempts.write() += 1>"Try again"</button> });
            view! { <p class="warning" role="alert">{sentence(&error)} " " {retry}</p> }
        };
        view! {
            {move || is_running.get().then(progress)}
            {move || self.error.get().map(failure)}
        }
        .into_any()
    }
}

/// A cancel or a crash, as opposed to a refusal that would only come again.
pub fn may_pass(error: &str) -> bool {
    error.ends_with("cancelled") || error.ends_with("try again")
}

pub struct Query<T> {
    /// The last reply, which stays while a newer one is on its way.
    pub value: RwSignal<Option<Arc<T>>>,
    pub work: Work,
}

impl<T> Clone for Query<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Query<T> {}

impl<T: Send + Sync + serde::de::DeserializeOwned + 'static> Query<T> {
    pub fn new<J: Job<Reply = T>>(lane: Lane, job: impl Fn() -> Option<J> + Send + Sync + 'static) -> Self {
        Self::with_manner(lane, move || Some((job()?, Manner::Urgent)))
    }

    pub fn patient<J: Job<Reply = T>>(lane: Lane, job: impl Fn() -> Option<J> + Send + Sync + 'static) -> Self {
        Self::with_manner(lane, move || Some((job()?, Manner::Patient)))
    }

    pub fn with_manner<J: Job<Reply = T>>(
        lane: Lane,
        job: impl Fn() -> Option<(J, Manner)> + Send + Sync + 'static,
    ) -> Self {
        let (value, work) = (RwSignal::new(None), Work::new());
        let store =
            move |bytes: Option<&[u8]>| bytes.map(decode).transpose().map(|reply| value.set(reply.map(Arc::new)));
        work.follow(lane, Memo::new(move |_| job().map(|(job, manner)| (Request::new(&job), manner))), Arc::new(store));
        Self { value, work }
    }

    pub fn get(self) -> Option<Arc<T>> {
        self.value.get()
    }

    /// The reply, unless a newer one is awaited.
    pub fn fresh(self) -> Option<Arc<T>> {
        self.get().filter(|_| !self.work.is_stale())
    }
}
