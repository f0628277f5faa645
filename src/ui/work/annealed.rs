//! Classical samples of the Hamiltonian on show. They are drawn once, however many cards speak of them.

use super::Query;
use crate::browser::workers::Lane;
use crate::job::pictures::SampleShown;
use crate::job::{Answered, WithSettings};
use crate::ui::app::App;
use leptos::prelude::*;
use moqa_engine::pictures::ShownSamples;

pub type AnnealedSamples = Answered<WithSettings<ShownSamples>>;

#[derive(Clone, Copy)]
pub struct Annealed {
    query: Query<AnnealedSamples>,
    /// How many cards want them now.
    readers: RwSignal<usize>,
}

impl Annealed {
    pub fn new(app: App) -> Self {
        let (readers, sampler) = (RwSignal::new(0), app.select(|state| state.sampler));
        let job = move || Some(SampleShown(app.request.get().filter(|_| readers.get() > 0)?, sampler.get()));
        Self { query: Query::new(Lane::Simulation, job), readers }
    }

    /// The query runs while `is_wanted` holds for any component that is on the page.
    pub fn wanted_while(self, is_wanted: Signal<bool>) -> Query<AnnealedSamples> {
        Effect::new(move || {
            if is_wanted.get() {
                *self.readers.write() += 1;
                on_cleanup(move || *self.readers.write() -= 1);
            }
        });
        self.query
    }
}
