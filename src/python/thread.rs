//! Long work beside the interpreter, which keeps running and hears Ctrl-C.

use crate::Observer;
use moqa_engine::base::Result;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// The worker gets as much stack as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// A shorter call shows no progress.
const QUIET: Duration = Duration::from_secs(1);

static PROGRESS: OnceLock<Py<PyAny>> = OnceLock::new();

/// The function gets the finished share of a long call, and `None` at its end.
#[pyfunction]
pub fn show_progress_by(function: Py<PyAny>) {
    _ = PROGRESS.set(function);
}

/// Only the calling thread can run Python's signal handlers, so the work gets another. After a signal it is cancelled,
/// and not waited for.
pub fn interruptibly<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(&Observer) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let (share, (sender, receiver), start) = (Arc::new(AtomicU64::new(0)), channel(), Instant::now());
    let reported = share.clone();
    let observer =
        Arc::new(Observer::new(move |share| _ = reported.fetch_max(share.max(0.0).to_bits(), Ordering::Relaxed)));
    let observed = observer.clone();
    let show = move |py: Python, share: Option<f64>| match PROGRESS.get().filter(|_| start.elapsed() > QUIET) {
        Some(function) => function.call1(py, (share,)).map(drop),
        None => Ok(()),
    };
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || sender.send(work(&observed)).ok())?;
    let result = py.detach(move || {
        loop {
            match receiver.recv_timeout(SIGNAL_INTERVAL) {
                Ok(result) => return result.map_err(super::raised),
                Err(RecvTimeoutError::Timeout) => {
                    let share = f64::from_bits(share.load(Ordering::Relaxed));
                    Python::attach(|py| py.check_signals().and_then(|()| show(py, Some(share))))
                        .inspect_err(|_| observer.cancel())?;
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("moqa's engine stopped; please report this with the problem"));
                }
            }
        }
    });
    show(py, None).and(result)
}
