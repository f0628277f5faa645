//! The browser's unreliable parts, each behind one small adapter in `js/`.

use crate::base::{Refusal, Result};
use crate::formats::import::Input;
use crate::job::{Job, decode, encode};
use js_sys::{Array, Function, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, Element};

#[wasm_bindgen(raw_module = "moqa:browser")]
extern "C" {
    #[wasm_bindgen(js_name = submit)]
    fn submit_bytes(lane: &str, needs_whole_engine: bool, name: &str, request: &[u8], listener: JsValue) -> u32;
    /// With `may_finish` the worker keeps running, and so keeps its cache.
    pub fn cancel(job: u32, may_finish: bool);
    pub fn cores() -> usize;

    #[wasm_bindgen(js_name = readLink)]
    pub fn read_link() -> String;
    #[wasm_bindgen(js_name = writeLink)]
    pub fn write_link(fragment: &str, replaces: bool);
    #[wasm_bindgen(js_name = watchLink)]
    fn js_watch_link(listener: JsValue);
    #[wasm_bindgen(js_name = pageAddress)]
    pub fn page_address() -> String;

    #[wasm_bindgen(js_name = isSandboxed)]
    pub fn is_sandboxed() -> bool;
    #[wasm_bindgen(js_name = textFile)]
    pub fn text_file(text: &str) -> Blob;
    pub fn save(name: &str, file: &Blob);
    #[wasm_bindgen(js_name = readText)]
    fn js_read_text(file: &Blob, then: JsValue);
    #[wasm_bindgen(js_name = copy)]
    fn js_copy(text: &str, then: JsValue);
    #[wasm_bindgen(js_name = rasterise)]
    fn js_rasterise(svg: &str, then: JsValue);
    #[wasm_bindgen(js_name = watchFiles)]
    fn js_watch_files(most_bytes: usize, listener: JsValue);

    #[wasm_bindgen(js_name = watchSize)]
    fn js_watch_size(element: &Element, listener: JsValue) -> Function;
    #[wasm_bindgen(js_name = reportHeight)]
    pub fn report_height(height: f64);
    #[wasm_bindgen(js_name = showPreview)]
    fn js_show_preview(frame: &Element, address: &str, listener: JsValue) -> Function;
    #[wasm_bindgen(js_name = isOfflineCopy)]
    pub fn is_offline_copy() -> bool;
    #[wasm_bindgen(js_name = showFailure)]
    pub fn show_failure(message: &str);
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    pub fn milliseconds() -> f64;
}

/// One shape for every callback keeps the glue small.
fn callback(listener: impl Fn(JsValue, JsValue, JsValue) + 'static) -> JsValue {
    Closure::<dyn Fn(JsValue, JsValue, JsValue)>::wrap(Box::new(listener)).into_js_value()
}

/// Jobs in one lane share a worker and its cache, and wait for each other.
#[derive(Clone, Copy, PartialEq)]
pub enum Lane {
    Problem,
    Search,
    Terms,
    Background,
    /// Workers with the whole engine, which the first view never loads.
    Whole(usize),
}

/// A job as it travels.
#[derive(Clone, PartialEq)]
pub struct Request(&'static str, Vec<u8>);

impl Request {
    pub fn new<J: Job>(job: &J) -> Self {
        Self(J::NAME, encode(job))
    }
}

pub enum Event {
    Progress(f64),
    /// The reply, and the file that the job sent, if any.
    Done(Result<Vec<u8>>, Option<Blob>),
}

/// Returns the job's id.
pub fn submit(lane: Lane, request: &Request, listener: Box<dyn Fn(Event)>) -> u32 {
    let name = match lane {
        Lane::Problem => "problem".into(),
        Lane::Search => "search".into(),
        Lane::Terms => "terms".into(),
        Lane::Background => "background".into(),
        Lane::Whole(index) => format!("whole {index}"),
    };
    let listener = callback(move |event, payload, file| {
        listener(match event.as_string().as_deref() {
            Some("progress") => Event::Progress(payload.as_f64().unwrap_or(0.0)),
            Some("reply") => Event::Done(Ok(payload.unchecked_into::<Uint8Array>().to_vec()), file.dyn_into().ok()),
            _ => Event::Done(Err(Refusal(payload.as_string().unwrap_or_default())), None),
        });
    });
    submit_bytes(&name, matches!(lane, Lane::Whole(_)), request.0, &request.1, listener)
}

/// For a job whose progress nobody shows.
pub fn ask<J: Job>(lane: Lane, job: &J, then: impl Fn(Result<J::Reply>) + 'static) -> u32 {
    let listener = move |event| {
        if let Event::Done(reply, _) = event {
            then(reply.and_then(|bytes| decode(&bytes)));
        }
    };
    submit(lane, &Request::new(job), Box::new(listener))
}

pub fn watch_link(listener: impl Fn() + 'static) {
    js_watch_link(callback(move |_, _, _| listener()));
}

pub fn read_text(file: &Blob, then: impl Fn(String) + 'static) {
    js_read_text(file, callback(move |text, _, _| then(text.as_string().unwrap_or_default())));
}

pub fn copy(text: &str, then: impl Fn(bool) + 'static) {
    js_copy(text, callback(move |copied, _, _| then(copied.is_truthy())));
}

pub fn rasterise(svg: &str, then: impl Fn(Option<Blob>) + 'static) {
    js_rasterise(svg, callback(move |png, _, _| then(png.dyn_into().ok())));
}

pub fn watch_files(listener: impl Fn(Result<Vec<Input>>) + 'static) {
    let read = move |names: JsValue, contents: JsValue, failure: JsValue| {
        let names: Vec<String> = names.unchecked_into::<Array>().iter().filter_map(|name| name.as_string()).collect();
        let contents = contents.unchecked_into::<Array>();
        let outcome = match failure.as_string().unwrap_or_default().as_str() {
            "" => Ok(()),
            "size" => crate::base::limits::check_file_size(u64::MAX),
            cause => Err(Refusal(format!("it cannot be read ({cause}); choose a file, not a folder"))),
        };
        let input = |(name, bytes): (&String, JsValue)| Input {
            name: name.clone(),
            bytes: bytes.unchecked_into::<Uint8Array>().to_vec(),
        };
        listener(
            outcome
                .map(|()| names.iter().zip(contents.iter()).map(input).collect())
                .map_err(|refusal| refusal.at(names.join(", "))),
        );
    };
    js_watch_files(crate::base::limits::FILE_BYTES, callback(read));
}

/// Ends when it is dropped.
pub struct Watch(Function);

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.0.call0(&JsValue::NULL);
    }
}

pub fn watch_size(element: &Element, listener: impl Fn(f64, f64) + 'static) -> Watch {
    Watch(js_watch_size(
        element,
        callback(move |width, height, _| listener(width.as_f64().unwrap_or(0.0), height.as_f64().unwrap_or(0.0))),
    ))
}

/// Loads an embed into a frame, and listens for its height.
pub fn show_preview(frame: &Element, address: &str, listener: impl Fn(f64) + 'static) -> Watch {
    Watch(js_show_preview(frame, address, callback(move |height, _, _| listener(height.as_f64().unwrap_or(0.0)))))
}
