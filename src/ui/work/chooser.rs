//! The automatic choice on the page. It settles whatever the state leaves open, and for a small problem it is ready
//! before anyone asks.

use super::incumbent::Incumbent;
use super::query::{Query, Work};
use crate::browser::workers::{Failure, Lane};
use crate::job::Request;
use crate::job::advice::{Advice, ChooseParameters};
use crate::state::{DEFAULT_P, State};
use crate::ui::app::App;
use leptos::prelude::*;
use moqa_engine::{MoqaParameters, Options, Parameters};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Chooser {
    /// The advice for the problem on screen.
    pub advice: Memo<Option<Arc<Advice>>>,
    /// Whether the state waits for it.
    pub is_awaited: Memo<bool>,
    pub work: Work,
}

impl Chooser {
    pub fn new(app: App, incumbent: Incumbent, is_eager: Signal<bool>) -> Self {
        let source = app.select(State::source);
        let open =
            app.select(|state| Some(state.request().of_the_sum()).filter(|request| request.options.needs_tuning()));
        let automatic = app.select(|state| Request { source: state.source(), options: state.options.plain() });
        let asked = Memo::new(move |before: Option<&Option<Request>>| {
            let kept = before.cloned().flatten().filter(|request| request.source == *source.read());
            open.get().or(is_eager.get().then(|| automatic.get())).or(kept)
        });
        let query =
            Query::new(Lane::Choice, move || Some(ChooseParameters(asked.get()?.with_incumbent(incumbent.bits()))));
        incumbent.follow(move || query.get()?.choice.best.clone());
        let advice = Memo::new(move |_| query.get().filter(|advice| advice.of.source == *source.read()));
        let work = query.work;
        Effect::new(move |was_open: Option<bool>| {
            let Some(request) = open.get() else { return false };
            match (advice.get().filter(|advice| advice.of.clone().with_incumbent(None) == request), work.failure.get())
            {
                (Some(advice), _) => app.settle(advice.choice.provenance.parameters, advice.choice.provenance.tuned),
                (None, Some(_)) if was_open != Some(true) => work.restart(),
                (None, Some(failure)) => {
                    let shown =
                        app.request.get_untracked().map_or_else(|| Options::with_p(DEFAULT_P), |shown| shown.options);
                    let formulation = match shown.has_stiffness() {
                        true => Parameters { stiffness: Some(shown.stiffness), ..Parameters::BLIND },
                        false => shown.parameters().unwrap_or(MoqaParameters::plain(DEFAULT_P)).into(),
                    };
                    app.settle(formulation, shown.tuned);
                    if failure != Failure::Cancelled {
                        app.warn(&failure.to_string());
                    }
                }
                (None, None) => {}
            }
            true
        });
        Self { advice, is_awaited: Memo::new(move |_| open.read().is_some()), work }
    }

    /// The choice with nothing given.
    pub fn automatic(self) -> Option<Arc<Advice>> {
        self.advice.get().filter(|advice| advice.of.options.kind().is_none())
    }
}
