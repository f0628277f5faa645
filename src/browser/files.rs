//! Files in and out, and the clipboard.

use super::message_of;
use js_sys::{Array, Uint8Array};
use leptos::ev;
use leptos::prelude::{document, set_timeout, window};
use leptos_use_event_listener::use_event_listener;
use moqa_engine::base::{Result, error, limits};
use moqa_formats::import::Input;
use std::time::Duration;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, Element, File, FileList, HtmlAnchorElement, Url};

/// The file name that pasted text is given.
pub const PASTED: &str = "pasted text";

pub fn text_file(text: &str) -> std::result::Result<Blob, JsValue> {
    Blob::new_with_str_sequence(&Array::of1(&text.into()))
}

pub fn save(name: &str, file: &Blob) -> std::result::Result<(), JsValue> {
    // With any other type, a browser may append its own file extension.
    let options = BlobPropertyBag::new();
    options.set_type("application/octet-stream");
    let blob = Blob::new_with_blob_sequence_and_options(&Array::of1(file), &options)?;
    let url = Url::create_object_url_with_blob(&blob)?;
    let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    link.set_href(&url);
    link.set_download(name);
    link.click();
    set_timeout(move || drop(Url::revoke_object_url(&url)), Duration::from_secs(60));
    Ok(())
}

pub async fn text_of(file: &Blob) -> Option<String> {
    JsFuture::from(file.text()).await.ok()?.as_string()
}

/// Returns whether the text was copied. A page without HTTPS has no clipboard, and an iframe may be denied it.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

pub fn to_vec(files: Option<FileList>) -> Vec<File> {
    files.iter().flat_map(|files| (0..files.length()).filter_map(|index| files.get(index))).collect()
}

/// Files that are too large together are not read at all.
pub async fn read(files: Vec<File>) -> Result<Vec<Input>> {
    let names = files.iter().map(File::name).collect::<Vec<_>>().join(", ");
    let limit = if names.ends_with(".json") { limits::PACKED_FILE_BYTES } else { limits::FILE_BYTES };
    let size = files.iter().map(|file| file.size() as u64).sum();
    limits::check_file_size(size, limit).map_err(|error| error.at(names))?;
    let mut inputs = Vec::new();
    for file in files {
        let unreadable =
            |thrown| error!("it cannot be read ({}); choose a file, not a folder", message_of(&thrown)).at(file.name());
        let bytes = JsFuture::from(file.array_buffer()).await.map_err(unreadable)?;
        inputs.push(Input { name: file.name(), bytes: Uint8Array::new(&bytes).to_vec() });
    }
    Ok(inputs)
}

/// Calls `listener` with the files that are dropped anywhere, or pasted outside a field.
pub fn on_files(listener: impl Fn(Vec<File>) + Copy + 'static) {
    let _ = use_event_listener(window(), ev::dragover, |event| {
        if event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0)) {
            event.prevent_default();
        }
    });
    let _ = use_event_listener(window(), ev::drop, move |event| {
        let files = to_vec(event.data_transfer().and_then(|data| data.files()));
        if !files.is_empty() {
            event.prevent_default();
            listener(files);
        }
    });
    let _ = use_event_listener(window(), ev::paste, move |event| {
        let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
        let field = target.and_then(|target| target.closest("input:not([type]), textarea, dialog").ok()?);
        let Some(data) = event.clipboard_data().filter(|_| field.is_none()) else { return };
        // A spreadsheet offers a picture of the cells beside their text.
        let text = data.get_data("text/plain").ok().filter(|text| !text.trim().is_empty());
        let pasted = text.and_then(|text| File::new_with_str_sequence(&Array::of1(&text.into()), PASTED).ok());
        listener(pasted.map_or_else(|| to_vec(data.files()), |file| vec![file]));
    });
}
