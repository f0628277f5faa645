//! The best state that any search on the page has found for the problem on show. It travels with each request, so every
//! verdict is measured against it and no worker has to remember it.

use crate::job::Source;
use leptos::prelude::*;
use moqa_engine::BestKnown;
use moqa_engine::problem::Bits;

#[derive(Clone, Copy)]
pub struct Incumbent {
    source: Memo<Source>,
    best: StoredValue<Option<(Source, BestKnown)>>,
    /// Fires when the results on show were measured against a state that is now beaten.
    pub improved: RwSignal<u32>,
}

impl Incumbent {
    pub fn new(source: Memo<Source>, improved: RwSignal<u32>) -> Self {
        Self { source, best: StoredValue::new(None), improved }
    }

    fn known(self) -> Option<BestKnown> {
        let (source, best) = self.best.get_value()?;
        let shown = self.source.read_untracked();
        (source.is_same_problem(&shown) && source.deriving() == shown.deriving()).then_some(best)
    }

    /// Wakes nobody; track `improved` for that.
    pub fn bits(self) -> Option<Bits> {
        self.known().map(|best| best.bits)
    }

    /// Keeps what a reply has found, if it is better. A proven optimum is no news to any other search.
    pub fn follow(self, found: impl Fn() -> Option<BestKnown> + 'static) {
        Effect::new(move || {
            let (Some(found), known) = (found().filter(|found| !found.is_proven), self.known()) else { return };
            if known.as_ref().is_none_or(|known| found.value < known.value) {
                self.best.set_value(Some((self.source.get_untracked(), found)));
                known.iter().for_each(|_| *self.improved.write() += 1);
            }
        });
    }
}
