//! Progress and cancelling, as a caller has them.

use moqa_engine::base::{Monitor, Result};
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

/// Hears of a call's progress, and can cancel it from another thread. The default only cancels.
///
/// ```
/// use moqa::{ErrorKind, Observer, Options, Problem};
///
/// let problem = Problem::parse("a,b,2\nb,c,5")?;
/// let observer = Observer::new(|share| eprintln!("{:.0}%", 100.0 * share));
/// observer.cancel();
/// let error = moqa::expand(&problem, &Options::default(), &observer).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Cancelled);
/// # Ok::<(), moqa::Error>(())
/// ```
#[derive(Default)]
pub struct Observer {
    on_progress: Option<Box<dyn Fn(f64) + Send + Sync>>,
    is_cancelled: AtomicBool,
}

impl Observer {
    /// `on_progress` gets an estimate of the finished share, from 0 to 1.
    pub fn new(on_progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { on_progress: Some(Box::new(on_progress)), ..Self::default() }
    }

    /// Ends the calls that this observes, and any later ones, with an error of the kind `Cancelled`.
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    pub(crate) fn watch<T>(&self, work: impl FnOnce(Monitor) -> Result<T>) -> Result<T> {
        let on_progress = |share| self.on_progress.iter().for_each(|on_progress| on_progress(share));
        let monitor = Monitor::new(&on_progress).cancelled_by(&self.is_cancelled);
        monitor.check_cancelled()?;
        let result = work(monitor);
        monitor.check_cancelled().and(result)
    }
}

impl fmt::Debug for Observer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Observer").field("is_cancelled", &self.is_cancelled).finish_non_exhaustive()
    }
}
