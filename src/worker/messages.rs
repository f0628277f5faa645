//! The messages between the page and a worker. Requests and replies are Rust at both ends, so they travel as bytes.

use js_sys::Uint8Array;
use moqa_engine::base::Error;
use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::preserve;
use web_sys::Blob;

#[derive(Serialize, Deserialize)]
pub struct ToWorker {
    pub job: String,
    #[serde(with = "preserve")]
    pub request: Uint8Array,
}

#[derive(Serialize, Deserialize)]
pub enum FromWorker {
    /// The module is loaded.
    Ready,
    Progress(f64),
    Reply {
        #[serde(with = "preserve")]
        reply: Uint8Array,
        /// What the job sent in chunks; empty for most.
        #[serde(with = "preserve")]
        file: Blob,
    },
    Refused(Error),
}
