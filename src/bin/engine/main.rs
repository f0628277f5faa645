//! The engine as WebAssembly: one module for the page's workers and for `moqa.js`.

mod module;
mod options;
mod worker;

/// A panic becomes an `Error` with its message, and not a bare trap.
fn main() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}
