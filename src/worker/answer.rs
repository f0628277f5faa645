//! A worker's end of a job.

use super::messages::{FromWorker, ToWorker};
use crate::job::{Call, Handler, Host, Memory};
use js_sys::{Array, Uint8Array};
use moqa_engine::base::Monitor;
use std::cell::{Cell, RefCell};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, DedicatedWorkerGlobalScope};

const PROGRESS_SECONDS: f64 = 0.05;
/// Chunks are gathered into blobs of this size, which the browser may keep on disk.
const BLOB_BYTES: usize = 8 << 20;

thread_local! {
    static MEMORY: Memory = Memory::default();
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(message: &FromWorker) -> Result<(), JsValue> {
    scope().post_message(&serde_wasm_bindgen::to_value(message)?)
}

/// A panic becomes an `Error` with its message, and not a bare trap.
pub fn throw_panics() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}

#[wasm_bindgen(js_name = reportReady)]
pub fn report_ready() -> Result<(), JsValue> {
    post(&FromWorker::Ready)
}

/// Runs the job in a message, and posts its progress and its reply.
pub fn answer(message: JsValue, handlers: &[&[Handler]]) -> Result<(), JsValue> {
    let ToWorker { job, request } = serde_wasm_bindgen::from_value(message)?;
    let performance = scope().performance().ok_or("this worker has no clock")?;
    let clock = || performance.now() / 1000.0;
    let reported = Cell::new(clock());
    let monitor = |share| {
        if clock() - reported.get() >= PROGRESS_SECONDS {
            reported.set(clock());
            post(&FromWorker::Progress(share)).unwrap_throw();
        }
    };
    let file = RefCell::new(File::default());
    let chunk = |bytes: &[u8]| file.borrow_mut().append(bytes).unwrap_throw();
    let host = Host { monitor: Monitor::new(&monitor), chunk: &chunk, clock: &clock };
    post(&match MEMORY.with(|memory| Call { name: &job, request: &request.to_vec(), memory, host }.answer(handlers)) {
        Ok(reply) => FromWorker::Reply { reply: reply.as_slice().into(), file: file.take().finish()? },
        Err(error) => FromWorker::Refused(error),
    })
}

#[derive(Default)]
struct File {
    blobs: Array,
    chunks: Array,
    bytes_in_chunks: usize,
}

impl File {
    fn append(&mut self, bytes: &[u8]) -> Result<(), JsValue> {
        self.chunks.push(&Uint8Array::from(bytes));
        self.bytes_in_chunks += bytes.len();
        if self.bytes_in_chunks >= BLOB_BYTES {
            self.blobs.push(&Blob::new_with_u8_array_sequence(&self.chunks)?.into());
            self.chunks.set_length(0);
            self.bytes_in_chunks = 0;
        }
        Ok(())
    }

    fn finish(self) -> Result<Blob, JsValue> {
        Blob::new_with_blob_sequence(&self.blobs.concat(&self.chunks))
    }
}
