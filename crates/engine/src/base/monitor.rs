//! One value for the progress, the budget and the cancelling of a computation.
//!
//! A budget counts steps, not time, so that a result is the same on every machine.

use super::{Error, ErrorKind, Result};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

/// A step is about as much work as bounding one function in one node of a branch and bound.
const STEPS_PER_SECOND: f64 = 2e8;

#[derive(Clone, Copy)]
pub struct Monitor<'a> {
    on_progress: &'a dyn Fn(f64),
    /// The part of the whole progress, from 0 to 1, that this computation covers.
    start: f64,
    width: f64,
    cancelled: Option<&'a AtomicBool>,
    /// The steps taken so far; `None` where nobody counts them.
    spent: Option<&'a Cell<f64>>,
    limit: f64,
}

impl<'a> Monitor<'a> {
    /// Reports nothing, has no budget, and cannot be cancelled.
    pub const NONE: Monitor<'static> = Monitor::new(&|_| {});

    pub const fn new(on_progress: &'a dyn Fn(f64)) -> Self {
        Self { on_progress, start: 0.0, width: 1.0, cancelled: None, spent: None, limit: f64::INFINITY }
    }

    pub fn cancelled_by(self, flag: &'a AtomicBool) -> Self {
        Self { cancelled: Some(flag), ..self }
    }

    /// `share` of this computation is done.
    pub fn report(self, share: f64) {
        (self.on_progress)(self.start + self.width * share);
    }

    /// A monitor for the part of this computation that lies between two shares.
    pub fn between(self, from: f64, to: f64) -> Self {
        Self { start: self.start + self.width * from, width: self.width * (to - from), ..self }
    }

    /// The monitor for one of `count` equal parts of the work.
    pub fn step(self, index: usize, count: usize) -> Self {
        self.between(index as f64 / count as f64, (index + 1) as f64 / count as f64)
    }

    /// A monitor with the same budget and cancelling, which reports no progress.
    pub fn silent(self) -> Self {
        Self { on_progress: &|_| {}, ..self }
    }

    /// Runs `work` on a budget of its own, whatever is left of this one, and returns the seconds that it spent.
    /// Under a finite budget, progress is the share that is spent.
    pub fn with_budget<T>(self, seconds: f64, work: impl FnOnce(Monitor) -> T) -> (T, f64) {
        let (spent, limit) = (Cell::new(0.0), seconds * STEPS_PER_SECOND);
        let on_progress =
            |share| self.report(if limit.is_finite() { f64::min(spent.get() / limit, 1.0) } else { share });
        let result =
            work(Monitor { cancelled: self.cancelled, spent: Some(&spent), limit, ..Monitor::new(&on_progress) });
        (result, spent.get() / STEPS_PER_SECOND)
    }

    /// Stops once this share of the budget is spent, which keeps the rest for what follows.
    pub fn up_to(self, share: f64) -> Self {
        Self { limit: share * self.limit, ..self }
    }

    /// For work that has to finish. Its steps still count.
    pub fn unlimited(self) -> Self {
        Self { limit: f64::INFINITY, ..self }
    }

    pub fn is_limited(self) -> bool {
        self.limit.is_finite()
    }

    pub fn spend(self, steps: usize) {
        self.spend_seconds(steps as f64 / STEPS_PER_SECOND);
    }

    pub fn spend_seconds(self, seconds: f64) {
        self.spent.iter().for_each(|spent| spent.set(spent.get() + (seconds * STEPS_PER_SECOND).round()));
    }

    pub fn seconds_spent(self) -> f64 {
        self.spent.map_or(0.0, Cell::get) / STEPS_PER_SECOND
    }

    /// Whether the budget is spent, or the computation cancelled.
    pub fn must_stop(self) -> bool {
        self.spent.is_some_and(|spent| spent.get() > self.limit) || self.is_cancelled()
    }

    pub fn is_cancelled(self) -> bool {
        self.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// A cancelled loop just ends early, so its result must pass this before anyone trusts it.
    pub fn check_cancelled(self) -> Result<()> {
        if self.is_cancelled() { Err(Error::new(ErrorKind::Cancelled, "this was cancelled".into())) } else { Ok(()) }
    }
}
