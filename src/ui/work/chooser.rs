//! The automatic choice on the page. It settles whatever the state leaves open, and for a small problem it is ready
//! before anyone asks.

use super::query::{Query, Work};
use crate::browser::workers::{Failure, Lane};
use crate::choose::{Chosen, MoqaParameters, Wish};
use crate::job::advice::Choose;
use crate::state::{DEFAULT_P, State};
use crate::ui::app::App;
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Chooser {
    /// For the problem on screen.
    pub chosen: Memo<Option<Chosen>>,
    /// Whether the state waits for it.
    pub is_awaited: Memo<bool>,
    pub work: Work,
}

impl Chooser {
    pub fn new(app: App, is_eager: Signal<bool>) -> Self {
        let source = app.select(State::source);
        let open = app.select(|state| Some(state.wish).filter(|wish| wish.parameters().is_none()));
        let asked = Memo::new(move |before: Option<&Option<Choose>>| {
            let kept = before.cloned().flatten().filter(|Choose(own, _)| *own == *source.read());
            match open.get().or(is_eager.get().then_some(Wish::AUTO)) {
                Some(wish) => Some(Choose(source.get(), wish)),
                None => kept,
            }
        });
        let query = Query::new(Lane::Choice, move || asked.get());
        let chosen =
            Memo::new(move |_| query.get().filter(|advice| advice.of == *source.read()).map(|advice| advice.chosen));
        let work = query.work;
        Effect::new(move |was_open: Option<bool>| {
            let Some(wish) = open.get() else { return false };
            match (chosen.get().filter(|chosen| chosen.wish == wish), work.failure.get()) {
                (Some(chosen), _) => app.settle(chosen.parameters),
                (None, Some(_)) if was_open != Some(true) => work.restart(),
                (None, Some(failure)) => {
                    app.settle(
                        app.hamiltonian
                            .get_untracked()
                            .map_or(MoqaParameters::plain(DEFAULT_P), |shown| shown.parameters),
                    );
                    if failure != Failure::Cancelled {
                        app.warn(&failure.to_string());
                    }
                }
                (None, None) => {}
            }
            true
        });
        Self { chosen, is_awaited: Memo::new(move |_| open.read().is_some()), work }
    }

    /// The choice with nothing given.
    pub fn best(self) -> Option<Chosen> {
        self.chosen.get().filter(|chosen| chosen.wish == Wish::AUTO)
    }
}
