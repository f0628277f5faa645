//! Fetches and compiles the engine once, and starts workers on it.

use crate::browser::Assets;
use js_sys::{Array, Promise, WebAssembly};
use leptos::prelude::window;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, future_to_promise};
use web_sys::{Blob, BlobPropertyBag, Response, Url, Worker};

#[derive(Clone)]
struct Loading {
    /// Keeping the module also keeps its optimised code for the next worker.
    module: Promise,
    script: Promise,
}

thread_local! {
    static LOADING: RefCell<Option<Loading>> = const { RefCell::new(None) };
}

fn loading() -> Loading {
    let start = || Loading { module: future_to_promise(compile()), script: future_to_promise(script_address()) };
    LOADING.with_borrow_mut(|loading| loading.get_or_insert_with(start).clone())
}

/// After a failure the next call tries the download again.
pub async fn start_worker() -> Result<Worker, JsValue> {
    let Loading { module, script } = loading();
    let (module, script) = (JsFuture::from(module), JsFuture::from(script));
    let started = async {
        let module = module.await?;
        let worker = Worker::new(&script.await?.as_string().unwrap_or_default())?;
        worker.post_message(&module).map(|()| worker)
    };
    started.await.inspect_err(|_| LOADING.set(None))
}

async fn fetch(address: &str) -> Result<Response, JsValue> {
    let response: Response = JsFuture::from(window().fetch_with_str(address)).await?.unchecked_into();
    if response.ok() {
        return Ok(response);
    }
    Err(format!("{address} is missing; the site may have been updated, so reload the page").into())
}

async fn compile() -> Result<JsValue, JsValue> {
    let response = fetch(&Assets::get().engine).await?;
    // Not every host names the type that streaming compilation insists on.
    if response.headers().get("content-type")?.as_deref() == Some("application/wasm") {
        return JsFuture::from(WebAssembly::compile_streaming(&Promise::resolve(&JsValue::from(response)))).await;
    }
    JsFuture::from(WebAssembly::compile(&JsFuture::from(response.array_buffer()?).await?)).await
}

/// Only from a blob can a worker start everywhere: on a host, in a sandboxed frame, and from disk.
async fn script_address() -> Result<JsValue, JsValue> {
    let source = JsFuture::from(fetch(&Assets::get().worker).await?.text()?).await?;
    let options = BlobPropertyBag::new();
    options.set_type("text/javascript");
    Ok(Url::create_object_url_with_blob(&Blob::new_with_str_sequence_and_options(&Array::of1(&source), &options)?)?
        .into())
}
