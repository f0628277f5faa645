//! Job queues, called lanes. Each lane is one web worker, started when first needed, that runs its jobs in order.

use super::{boot, message_of};
use crate::base::Error;
use crate::job::{Job, decode, encode};
use crate::worker::{FromWorker, ToWorker};
use leptos::prelude::{set_timeout, window};
use serde::de::DeserializeOwned;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;
use std::time::Duration;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, ErrorEvent, MessageEvent, Worker};

/// A cancelled job may run this long before its worker is terminated, and its cache lost.
const CANCEL_GRACE: Duration = Duration::from_millis(120);
/// The most brief jobs that a worker is sent at once: enough for one change of the page.
const MOST_SENT: usize = 3;

/// Jobs in one lane share a worker and its cache, and wait for each other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lane {
    Problem,
    Search,
    Terms,
    Background,
    Choice,
    Files,
    Race,
    Simulation,
    Scan,
    Powers,
    Study(usize),
}

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum Failure {
    #[error(transparent)]
    Refused(#[from] Error),
    #[error("the computation stopped unexpectedly ({0}); your problem is still here, so try again")]
    Crashed(String),
    #[error("this was cancelled")]
    Cancelled,
}

/// A job, serialised for a worker.
#[derive(Clone, PartialEq)]
pub struct Request {
    name: &'static str,
    bytes: Vec<u8>,
    /// A brief job is sent without waiting for other brief jobs, so that its worker does not idle while the page
    /// draws their replies.
    is_brief: bool,
}

impl Request {
    pub fn new<J: Job>(job: &J) -> Self {
        Self { name: J::NAME, bytes: encode(job), is_brief: false }
    }

    #[must_use]
    pub fn brief_if(self, is_brief: bool) -> Self {
        Self { is_brief, ..self }
    }
}

pub struct Reply {
    bytes: Vec<u8>,
    /// What the job sent in chunks.
    pub file: Blob,
}

impl Reply {
    pub fn value<T: DeserializeOwned>(&self) -> Result<T, Failure> {
        Ok(decode(&self.bytes)?)
    }
}

pub enum Event {
    /// A worker has taken the job.
    Started,
    Progress(f64),
    Done(Result<Reply, Failure>),
}

/// A submitted job, by which it can be cancelled.
#[derive(Clone, Copy, PartialEq)]
pub struct JobHandle {
    lane: Lane,
    number: u32,
}

type Listener = Rc<dyn Fn(Event)>;

struct Task {
    handle: JobHandle,
    request: Request,
    /// None once the job is cancelled.
    listener: Option<Listener>,
}

#[derive(Default)]
struct Queue {
    waiting: VecDeque<Task>,
    /// The tasks that were posted to the worker. It is running the first.
    sent: VecDeque<Task>,
    status: WorkerStatus,
}

impl Queue {
    fn has_room(&self) -> bool {
        let are_brief = self.sent.iter().chain(self.waiting.front()).all(|task| task.request.is_brief);
        self.sent.is_empty() || (are_brief && self.sent.len() < MOST_SENT)
    }
}

#[derive(Default)]
enum WorkerStatus {
    #[default]
    Stopped,
    /// The engine is being downloaded.
    Fetching,
    /// The worker exists, but has not yet reported that it is ready.
    Loading(Worker),
    Ready(Worker),
}

thread_local! {
    static QUEUES: RefCell<BTreeMap<Lane, Queue>> = RefCell::default();
    static NEXT_JOB_NUMBER: Cell<u32> = const { Cell::new(0) };
}

pub fn cores() -> usize {
    (window().navigator().hardware_concurrency() as usize).max(1)
}

pub fn submit(lane: Lane, request: Request, listener: impl Fn(Event) + 'static) -> JobHandle {
    let handle = JobHandle { lane, number: NEXT_JOB_NUMBER.replace(NEXT_JOB_NUMBER.get() + 1) };
    lane.with_queue(|queue| queue.waiting.push_back(Task { handle, request, listener: Some(Rc::new(listener)) }));
    lane.advance();
    handle
}

/// Submits a job, and reports only its decoded reply, without progress.
pub fn ask<J: Job>(lane: Lane, job: &J, on_reply: impl Fn(Result<J::Reply, Failure>) + 'static) -> JobHandle {
    submit(lane, Request::new(job), move |event| {
        if let Event::Done(reply) = event {
            on_reply(reply.and_then(|reply| reply.value()));
        }
    })
}

impl JobHandle {
    /// Drops the job's listener. A job that is running finishes, so its worker keeps its cache.
    pub fn abandon(self) {
        self.lane.with_queue(|queue| {
            queue.waiting.retain(|task| task.handle != self);
            queue.sent.iter_mut().filter(|task| task.handle == self).for_each(|task| task.listener = None);
        });
    }

    /// Abandons the job, and terminates its worker if the job is still running after `CANCEL_GRACE`.
    pub fn cancel(self) {
        self.abandon();
        let is_running = move || self.lane.with_queue(|queue| queue.sent.iter().any(|task| task.handle == self));
        if is_running() {
            let terminate_if_running = move || {
                if is_running() {
                    self.lane.restart();
                }
            };
            set_timeout(terminate_if_running, CANCEL_GRACE);
        }
    }
}

impl Lane {
    /// `action` must not call a listener, which may submit or cancel and so borrow the queues again.
    fn with_queue<T>(self, action: impl FnOnce(&mut Queue) -> T) -> T {
        QUEUES.with_borrow_mut(|queues| action(queues.entry(self).or_default()))
    }

    /// Starts the worker if there is none, or else sends it the next job if it has room.
    fn advance(self) {
        let started = self.with_queue(|queue| match &queue.status {
            WorkerStatus::Stopped if !queue.waiting.is_empty() => {
                queue.status = WorkerStatus::Fetching;
                wasm_bindgen_futures::spawn_local(self.start());
                None
            }
            WorkerStatus::Ready(worker) if queue.has_room() => {
                queue.sent.push_back(queue.waiting.pop_front()?);
                let task = queue.sent.back()?;
                let message = ToWorker { job: task.request.name.into(), request: task.request.bytes.as_slice().into() };
                let sent = serde_wasm_bindgen::to_value(&message)
                    .map_err(JsValue::from)
                    .and_then(|message| worker.post_message(&message));
                Some(sent.map(|()| task.listener.clone()))
            }
            _ => None,
        });
        match started {
            Some(Ok(Some(listener))) => listener(Event::Started),
            Some(Err(thrown)) => self.crash(message_of(&thrown)),
            Some(Ok(None)) | None => {}
        }
    }

    async fn start(self) {
        let worker = match boot::start_worker().await {
            Ok(worker) => worker,
            Err(thrown) => return self.crash(message_of(&thrown)),
        };
        let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| self.receive(event.data()));
        let on_error = Closure::<dyn Fn(web_sys::Event)>::new(move |event: web_sys::Event| {
            event.prevent_default();
            self.crash(event.dyn_ref().map_or_else(|| "its script did not load".into(), ErrorEvent::message));
        });
        worker.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
        worker.set_onerror(Some(on_error.into_js_value().unchecked_ref()));
        self.with_queue(|queue| queue.status = WorkerStatus::Loading(worker));
    }

    fn receive(self, message: JsValue) {
        let outcome = match serde_wasm_bindgen::from_value(message) {
            Ok(FromWorker::Ready) => {
                self.with_queue(|queue| {
                    if let WorkerStatus::Loading(worker) = &queue.status {
                        queue.status = WorkerStatus::Ready(worker.clone());
                    }
                });
                return self.advance();
            }
            Ok(FromWorker::Progress(share)) => {
                let listener = self.with_queue(|queue| queue.sent.front()?.listener.clone());
                return listener.into_iter().for_each(|listener| listener(Event::Progress(share)));
            }
            Ok(FromWorker::Reply { reply, file }) => Ok(Reply { bytes: reply.to_vec(), file }),
            Ok(FromWorker::Refused(error)) => Err(error.into()),
            Err(error) => return self.crash(error.to_string()),
        };
        let listener = self.with_queue(|queue| queue.sent.pop_front()?.listener);
        self.advance();
        if let Some(listener) = listener {
            listener(Event::Done(outcome));
        }
    }

    /// Fails the job that was running. If the worker never started, fails all waiting jobs.
    fn crash(self, cause: String) {
        let failed: Vec<Task> = self.with_queue(|queue| {
            queue.sent.pop_front().map_or_else(|| queue.waiting.drain(..).collect(), |task| vec![task])
        });
        self.restart();
        for listener in failed.into_iter().filter_map(|task| task.listener) {
            listener(Event::Done(Err(Failure::Crashed(cause.clone()))));
        }
    }

    fn restart(self) {
        self.with_queue(|queue| {
            if let WorkerStatus::Loading(worker) | WorkerStatus::Ready(worker) = std::mem::take(&mut queue.status) {
                worker.set_onmessage(None);
                worker.set_onerror(None);
                worker.terminate();
            }
            let not_cancelled = queue.sent.drain(..).filter(|task| task.listener.is_some());
            queue.waiting = not_cancelled.chain(queue.waiting.drain(..)).collect();
        });
        self.advance();
    }
}
