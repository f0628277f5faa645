//! The one rule for results that are out of date. The style sheet dims whatever has the class `stale`.

use super::query::Work;
use super::scene::use_scene;
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Staleness(Memo<bool>);

impl Staleness {
    /// A result is stale while its work runs, and while the Hamiltonian that it is about is still being chosen.
    pub fn of(shown: Vec<Work>) -> Self {
        let is_chosen = use_scene().chooser.is_awaited;
        Self(Memo::new(move |_| shown.iter().any(|work| work.is_running() || is_chosen.get())))
    }

    pub fn is_stale(self) -> bool {
        self.0.get()
    }
}
