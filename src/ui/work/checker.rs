//! The one verdict: that on the very terms which would be downloaded or simulated.

use super::incumbent::Incumbent;
use super::query::{Priority, Query, Work};
use crate::browser::workers::Lane;
use crate::job::terms::{Check, Checked};
use crate::state::{Panel, State};
use crate::ui::app::App;
use leptos::prelude::*;
use moqa_engine::{Parameters, Solution};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Checker {
    /// It stays while the next one for the same problem is on its way.
    pub checked: Memo<Option<Arc<Checked>>>,
    /// Whether that is of other terms than those on show.
    pub is_stale: Memo<bool>,
    pub work: Work,
}

impl Checker {
    /// `priority` is that of the searches, whose worker and whose findings the check shares.
    pub fn new(
        app: App,
        solution: Query<Solution>,
        incumbent: Incumbent,
        priority: impl Fn() -> Priority + Send + Sync + 'static,
    ) -> Self {
        let is_wanted = app.select(|state| state.shows_verdict() || state.shows(|panel| panel == Panel::Terms));
        let is_linked = app.select(|state: &State| state.shows(Panel::is_linked));
        let query = Query::with_priority(Lane::Search, move || {
            let (request, priority) = (app.request.get().filter(|_| is_wanted.get())?, priority());
            if priority == Priority::Brief || !is_linked.get() {
                incumbent.improved.track();
                return Some((Check(request.with_incumbent(incumbent.bits())), priority));
            }
            // A long check goes last, so that it holds up no picture.
            let solution = solution.fresh().filter(|solution| match solution.provenance.parameters {
                Parameters { stiffness: Some(stiffness), .. } => {
                    request.options.has_stiffness() && stiffness == request.options.stiffness
                }
                Parameters { powers, .. } => powers == request.options.parameters(),
            })?;
            Some((Check(request.with_incumbent(solution.best.as_ref().map(|best| best.bits.clone()))), priority))
        });
        incumbent.follow(move || query.get()?.best.clone());
        let checked = Memo::new(move |before: Option<&Option<Arc<Checked>>>| {
            let has_failed = query.work.failure.read().is_some() || solution.work.failure.read().is_some();
            let is_of_this_problem = |checked: &Arc<Checked>| checked.of.source == app.state.read().source();
            let kept = before.cloned().flatten().filter(|checked| {
                is_of_this_problem(checked) || (solution.work.is_running() && solution.get().is_some())
            });
            query.get().or(kept).filter(|_| !has_failed)
        });
        let is_stale =
            Memo::new(move |_| query.fresh().is_none_or(|checked| Some(&checked.of) != app.request.read().as_ref()));
        Self { checked, is_stale, work: query.work }
    }

    /// The verdict, unless another is awaited.
    pub fn fresh(self) -> Option<Arc<Checked>> {
        self.checked.get().filter(|_| !self.is_stale.get())
    }
}
