//! When the engine is fetched ahead of need, and when workers are let go.

use super::scene::use_scene;
use crate::browser::workers;
use crate::ui::app::App;
use leptos::prelude::*;
use std::time::Duration;

/// Past this the page's own module, which is built for size, is too slow to wait for.
const SMALL_VARIABLES: usize = 16;
/// A first picture that takes longer is no reason to hold back the download.
const PATIENCE: Duration = Duration::from_millis(1500);

/// The engine follows the first picture at once, so that the page goes on working without its network or its host.
pub fn manage_workers(app: App) {
    let variables = use_scene().variables;
    let is_overdue = RwSignal::new(false);
    set_timeout(move || is_overdue.set(true), PATIENCE);
    let is_wanted = Memo::new(move |was_wanted: Option<&bool>| {
        let is_large = || variables.get() > Some(SMALL_VARIABLES);
        was_wanted == Some(&true) || is_large() || (app.is_in_view.get() && (!app.is_waiting() || is_overdue.get()))
    });
    Effect::new(move |_| is_wanted.get().then(workers::load_engine));
    Effect::new(move || workers::keep_idle_workers(app.is_in_view.get()));
}
