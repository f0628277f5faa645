//! The page, as Leptos components. Its state is one struct in the link; all results come from workers.

mod app;
mod panels;
mod query;
mod sampler;
mod scene;
mod shell;
mod views;
mod widgets;

use crate::browser;

pub fn start() {
    std::panic::set_hook(Box::new(|panic| {
        browser::show_failure(&format!(
            "Something went wrong in the page ({panic}). The link still holds your problem."
        ));
    }));
    if let Some(placeholder) = leptos::prelude::document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(shell::Shell);
}
