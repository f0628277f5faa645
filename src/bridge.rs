//! The engine's side of a worker: a job arrives as bytes, and its reply leaves as bytes.

use crate::base::Progress;
use crate::job::{Call, Host, Session};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// The worker script's end of the line.
    pub type Port;

    #[wasm_bindgen(method)]
    fn progress(port: &Port, share: f64);
    #[wasm_bindgen(method)]
    fn chunk(port: &Port, bytes: &[u8]);
    #[wasm_bindgen(method)]
    fn seconds(port: &Port) -> f64;
}

/// A panic becomes an `Error` with its message, and not a bare trap.
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}

/// A refusal is thrown as a string, which tells it from a crash.
#[wasm_bindgen]
pub fn answer(name: &str, request: &[u8], port: &Port) -> Result<Vec<u8>, String> {
    thread_local! {
        static SESSION: Session = Session::default();
    }
    let (progress, chunk, clock) = (|share| port.progress(share), |bytes: &[u8]| port.chunk(bytes), || port.seconds());
    let host = Host { progress: Progress::new(&progress), chunk: &chunk, clock: &clock };
    SESSION.with(|session| Call { name, request, session, host }.answer()).map_err(|refusal| refusal.0)
}
