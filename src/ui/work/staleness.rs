//! The one rule for results that are out of date. The style sheet dims whatever has the class `stale`.
//!
//! A card does not list its queries. Each query reports itself when its reply is read inside the card, so none can be
//! left out.

use leptos::prelude::*;

/// Holds the share that a job has done, for as long as it runs.
type Progress = RwSignal<Option<f64>>;

#[derive(Clone, Copy)]
pub struct Staleness {
    read: RwSignal<Vec<Progress>>,
    is_stale: Memo<bool>,
}

impl Staleness {
    /// A result is stale while its query runs, and while the Hamiltonian that it is about is still being chosen.
    pub fn new(is_being_chosen: Memo<bool>) -> Self {
        let read = RwSignal::new(Vec::<Progress>::new());
        // A query goes when the part of the card that made it is folded away.
        let is_stale =
            move |job: &Progress| job.try_with(|share| share.is_some() || is_being_chosen.get()) == Some(true);
        Self { read, is_stale: Memo::new(move |_| read.read().iter().any(is_stale)) }
    }

    pub(super) fn note_a_read(job: Progress) {
        let is_new = |card: &Self| card.read.try_with_untracked(|read| !read.contains(&job)) == Some(true);
        use_context::<Self>().into_iter().filter(is_new).for_each(|card| card.read.write().push(job));
    }

    pub fn is_stale(self) -> bool {
        self.is_stale.get()
    }
}
