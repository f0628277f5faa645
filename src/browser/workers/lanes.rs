//! Job queues, called lanes. Each lane is one web worker, started when first needed, that runs its jobs in order.
//!
//! Workers run the page's own module, which knows few jobs and is built for size, until the engine replaces it.

use super::job::{Event, Failure, Reply, Request};
use crate::browser::{boot, message_of};
use crate::job::Job;
use crate::worker::{FromWorker, ToWorker};
use leptos::prelude::{set_timeout, window};
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;
use std::time::Duration;
use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, MessageEvent, Worker};

/// A cancelled job may run this long before its worker is terminated, and its cache lost.
const CANCEL_GRACE: Duration = Duration::from_millis(120);
/// The most brief jobs that a worker is sent at once: enough for one change of the page.
const MOST_SENT: usize = 3;
/// An idle worker that is not to be kept waits this long, since one reply often leads to the next job.
const IDLE_GRACE: Duration = Duration::from_millis(300);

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
    /// No job is sent while any pause lasts.
    pauses: u32,
}

impl Queue {
    fn is_idle(&self) -> bool {
        self.sent.is_empty() && self.waiting.is_empty()
    }

    fn has_room(&self) -> bool {
        let are_brief = self.sent.iter().chain(self.waiting.front()).all(|task| task.request.is_brief);
        self.sent.is_empty() || (are_brief && self.sent.len() < MOST_SENT)
    }
}

#[derive(Default)]
enum WorkerStatus {
    #[default]
    Stopped,
    /// The worker exists, but has not yet reported that it is ready.
    Loading(Worker),
    Ready(Worker),
}

#[derive(Clone, Copy, PartialEq)]
enum EngineStatus {
    Absent,
    Fetching,
    Loaded,
}

thread_local! {
    static ENGINE: Cell<EngineStatus> = const { Cell::new(EngineStatus::Absent) };
    static KEEPS_IDLE_WORKERS: Cell<bool> = const { Cell::new(true) };
    static QUEUES: RefCell<BTreeMap<Lane, Queue>> = RefCell::default();
    static NEXT_JOB_NUMBER: Cell<u32> = const { Cell::new(0) };
}

pub fn cores() -> usize {
    (window().navigator().hardware_concurrency() as usize).max(1)
}

fn lanes() -> Vec<Lane> {
    QUEUES.with_borrow(|queues| queues.keys().copied().collect())
}

/// Fetches the engine, unless that has begun. A failure is reported only to the jobs that need it.
pub fn load_engine() {
    if ENGINE.get() != EngineStatus::Absent {
        return;
    }
    ENGINE.set(EngineStatus::Fetching);
    wasm_bindgen_futures::spawn_local(async {
        match boot::load_engine().await {
            Ok(()) => {
                ENGINE.set(EngineStatus::Loaded);
                lanes().into_iter().for_each(Lane::restart);
            }
            Err(thrown) => {
                ENGINE.set(EngineStatus::Absent);
                let needs_engine = |task: &Task| task.request.needs_engine();
                let take = |queue: &mut Queue| {
                    let failed: VecDeque<Task>;
                    (failed, queue.waiting) = queue.waiting.drain(..).partition(needs_engine);
                    failed
                };
                let failed: Vec<Task> = lanes().into_iter().flat_map(|lane| lane.with_queue(take)).collect();
                lanes().into_iter().for_each(Lane::advance);
                fail(failed, &Failure::Unavailable(message_of(&thrown)));
            }
        }
    });
}

/// An idle worker is worth its memory only while the reader may ask for more.
pub fn keep_idle_workers(keeps: bool) {
    KEEPS_IDLE_WORKERS.set(keeps);
    lanes().into_iter().for_each(Lane::advance);
}

fn fail(tasks: Vec<Task>, failure: &Failure) {
    for listener in tasks.into_iter().filter_map(|task| task.listener) {
        listener(Event::Done(Err(failure.clone())));
    }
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

    /// Holds back the jobs that are not yet sent.
    pub fn pause(self, duration: Duration) {
        self.with_queue(|queue| queue.pauses += 1);
        let resume = move || {
            self.with_queue(|queue| queue.pauses -= 1);
            self.advance();
        };
        set_timeout(resume, duration);
    }

    /// Does what the next job waits for: fetches the engine, starts the worker, or sends it.
    fn advance(self) {
        let next = self.with_queue(|queue| Some(queue.waiting.front()?.request.needs_engine()));
        match next {
            None => self.release_later(),
            Some(true) if ENGINE.get() != EngineStatus::Loaded => load_engine(),
            Some(_) if self.with_queue(|queue| matches!(queue.status, WorkerStatus::Stopped)) => self.start(),
            Some(_) => self.send(),
        }
    }

    fn release_later(self) {
        let is_needless = move || !KEEPS_IDLE_WORKERS.get() && self.with_queue(|queue| queue.is_idle());
        if is_needless() {
            let stop_if_needless = move || {
                if is_needless() {
                    self.stop();
                }
            };
            set_timeout(stop_if_needless, IDLE_GRACE);
        }
    }

    fn send(self) {
        let started = self.with_queue(|queue| match &queue.status {
            WorkerStatus::Ready(worker) if queue.has_room() && queue.pauses == 0 => {
                queue.sent.push_back(queue.waiting.pop_front()?);
                let task = queue.sent.back()?;
                let message = ToWorker { job: task.request.name.into(), request: (*task.request.bytes).into() };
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

    fn start(self) {
        let worker = match boot::start_worker() {
            Ok(worker) => worker,
            // A listener hears nothing while its job is still being submitted.
            Err(thrown) => return set_timeout(move || self.crash(message_of(&thrown)), Duration::ZERO),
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
        fail(failed, &Failure::Crashed(cause));
    }

    /// Terminates the worker. The jobs that it was sent wait again.
    fn stop(self) {
        self.with_queue(|queue| {
            if let WorkerStatus::Loading(worker) | WorkerStatus::Ready(worker) = std::mem::take(&mut queue.status) {
                worker.set_onmessage(None);
                worker.set_onerror(None);
                worker.terminate();
            }
            let not_cancelled = queue.sent.drain(..).filter(|task| task.listener.is_some());
            queue.waiting = not_cancelled.chain(queue.waiting.drain(..)).collect();
        });
    }

    fn restart(self) {
        self.stop();
        self.advance();
    }
}
