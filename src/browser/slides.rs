//! A figure as an SVG or a PNG file, in the light palette.

use super::canvas::{backend, light_palette, new_canvas, text_width};
use crate::figures::draw::{Figure, SLIDE_SCALE, Slide, Style};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use js_sys::{Promise, Uint8Array};
use leptos::prelude::{document, window};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, Response};

/// The links in `index.html` that name the typeface's files.
const FONTS: [&str; 2] = ["latin-font", "greek-font"];

async fn font_face(id: &str) -> Option<String> {
    let link = document().get_element_by_id(id)?;
    let response: Response =
        JsFuture::from(window().fetch_with_str(&link.get_attribute("href")?)).await.ok()?.unchecked_into();
    let bytes = JsFuture::from(response.ok().then(|| response.array_buffer())?.ok()?).await.ok()?;
    let (data, range) = (STANDARD.encode(Uint8Array::new(&bytes).to_vec()), link.get_attribute("data-range")?);
    Some(format!(
        "@font-face{{font-family:Inter;font-weight:400 700;unicode-range:{range};src:url(data:font/woff2;base64,{data})}}"
    ))
}

pub async fn svg(figure: &Figure) -> Option<String> {
    let mut fonts = String::new();
    for id in FONTS {
        fonts += &font_face(id).await?;
    }
    Slide { figure, style: Style { palette: &light_palette(), scale: SLIDE_SCALE, text_width } }.svg(&fonts).ok()
}

pub async fn png(figure: &Figure) -> Option<Blob> {
    let (canvas, palette) = (new_canvas()?, light_palette());
    let slide = Slide { figure, style: Style { palette: &palette, scale: SLIDE_SCALE, text_width } };
    slide.draw(backend(&canvas, slide.size(), SLIDE_SCALE)?).ok()?;
    let encoded = Promise::new(&mut |resolve, reject| {
        drop(canvas.to_blob(&resolve).or_else(|thrown| reject.call1(&JsValue::NULL, &thrown).map(drop)))
    });
    JsFuture::from(encoded).await.ok()?.dyn_into().ok()
}
