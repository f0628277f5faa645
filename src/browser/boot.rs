//! Bindings to `www/js/boot.js`, which does what must work before the WebAssembly has loaded, or after it has failed.

use js_sys::Promise;
use leptos::prelude::document;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::Worker;

#[wasm_bindgen(js_namespace = moqaBoot)]
extern "C" {
    /// A worker that has been handed the engine, or the page's own module while there is none.
    #[wasm_bindgen(js_name = startWorker, catch)]
    pub fn start_worker() -> Result<Worker, JsValue>;

    #[wasm_bindgen(js_name = loadEngine)]
    fn promise_engine() -> Promise;

    /// Hands over a packed problem that is too long for the link, so that it can be saved after any failure.
    #[wasm_bindgen(js_name = keepProblem)]
    pub fn keep_problem(packed: Option<&str>);

    /// Puts a message above the page, with a way to reload it.
    #[wasm_bindgen(js_name = showFailure)]
    pub fn show_failure(message: &str);
}

/// After a failure the next call tries the download again.
pub async fn load_engine() -> Result<(), JsValue> {
    JsFuture::from(promise_engine()).await.map(drop)
}

pub fn is_offline_copy() -> bool {
    document().document_element().is_some_and(|root| root.has_attribute("data-offline"))
}
