//! The page, as Leptos components. Its state is in `state/`, and all results come from workers.

mod app;
mod controls;
mod dialogs;
mod panels;
mod shell;
mod views;
mod work;

use crate::browser::boot;
use leptos::prelude::document;

pub fn start() {
    std::panic::set_hook(Box::new(|panic| {
        boot::show_failure(&format!("Something went wrong in the page ({panic})."));
    }));
    if let Some(frame) = document().get_element_by_id("loading") {
        frame.remove();
    }
    leptos::mount::mount_to_body(shell::Shell);
}
