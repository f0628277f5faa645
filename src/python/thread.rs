//! Long work beside the interpreter, which keeps running and hears Ctrl-C.

use crate::Observer;
use moqa_engine::base::Result;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Only the calling thread can run Python's signal handlers, so the work gets another. After a signal it is cancelled,
/// and not waited for.
pub fn interruptibly<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(&Observer) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let (observer, (sender, receiver)) = (Arc::new(Observer::default()), channel());
    let observed = observer.clone();
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || sender.send(work(&observed)).ok())?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(SIGNAL_INTERVAL) {
                Ok(result) => return result.map_err(super::raised),
                Err(RecvTimeoutError::Timeout) => {
                    Python::attach(|py| py.check_signals()).inspect_err(|_| observer.cancel())?;
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("moqa's engine stopped; please report this with the problem"));
                }
            }
        }
    })
}
