//! What the linked panels share: the problem, its solution, its terms, one shown state and one hovered term.

use super::query::{Priority, Query};
use crate::browser::workers::{Failure, Lane};
use crate::formulate::shift::ShiftRule;
use crate::job::describe::{Describe, Description, Inspect, Inspection};
use crate::job::solve::{CompareShifts, ShiftNeeds, Solution, Solve};
use crate::job::terms::{Expand, Summary};
use crate::problem::{Bits, Kind};
use crate::state::{Choice, Cut, Panel, State};
use crate::ui::app::App;
use leptos::prelude::*;

/// Past this, a check in the background may take far longer than all else on the page.
const PROMPTLY_CHECKED: usize = 22;

#[derive(Clone, Copy)]
pub struct Scene {
    app: App,
    pub description: Query<Description>,
    pub solution: Query<Solution>,
    /// Of the hovered state, or else the selected one.
    pub inspection: Query<Inspection>,
    /// Does not depend on p, so the slider never waits for it.
    pub shifts: Query<Vec<ShiftNeeds>>,
    pub summary: Query<Summary>,
    pub kind: Memo<Option<Kind>>,
    pub variables: Memo<Option<usize>>,
    pub hovered: RwSignal<Option<Bits>>,
    /// The variables of the hovered term.
    pub lit: RwSignal<Vec<u16>>,
}

pub fn use_scene() -> Scene {
    expect_context()
}

impl Scene {
    pub fn provide(app: App) {
        let needs_problem = app.select(|state| state.shows(|panel| panel.is_of_problem() || panel == Panel::Runtime));
        let (is_linked, has_terms) = (
            app.select(|state| state.shows(Panel::is_linked)),
            app.select(|state| state.shows(|panel| panel == Panel::Terms)),
        );
        let source = app.select(State::source);
        let linked = move || is_linked.get().then(|| source.get());
        let description = Query::new(Lane::Problem, move || needs_problem.get().then(|| Describe(source.get())));
        let variables = Memo::new(move |_| description.get().map(|problem| problem.names.len()));
        let solution = Query::new(Lane::Search, move || {
            let terms = app.state.read().terms;
            Some(Solve { source: linked()?, shift: terms.shift, p: terms.p })
        });
        let hovered = RwSignal::new(None);
        let inspection = Query::with_priority(Lane::Problem, move || {
            let selected = match app.state.read().cut {
                Cut::Mine => app.state.read().bits.clone(),
                Cut::Best => solution.get().map(|solution| solution.optimum.bits.clone()),
                Cut::Moqa => solution.get().map(|solution| solution.moqa.bits.clone()),
            };
            Some((Inspect(linked()?, hovered.get().or(selected).unwrap_or_default()), Priority::Uninterrupted))
        });
        let summary = Query::new(Lane::Terms, move || has_terms.get().then(|| Expand(app.state.read().hamiltonian())));
        let shifts = Query::with_priority(Lane::Background, move || {
            let number = if let ShiftRule::Number(value) = app.state.read().terms.shift { Some(value) } else { None };
            Some((CompareShifts(linked()?, number), priority_of_checks(variables.get()?)))
        });
        Effect::new(move || {
            if let (Some(Failure::Refused(refusal)), Some(_)) =
                (description.work.failure.get(), app.state.get_untracked().problem)
            {
                app.drop_problem(&refusal);
            }
        });
        let kind = Memo::new(move |_| description.get().map(|problem| problem.kind));
        let lit = RwSignal::default();
        provide_context(Self {
            app,
            description,
            solution,
            inspection,
            shifts,
            summary,
            kind,
            variables,
            hovered,
            lit,
        });
    }

    pub fn priority_of_checks(self) -> Option<Priority> {
        self.variables.get().map(priority_of_checks)
    }

    /// Flips one variable of the state on show, and makes that the reader's own.
    pub fn flip(self, variable: usize) {
        let Some(shown) = untrack(|| self.inspection.get()) else { return };
        let own = self.app.state.with_untracked(|state| state.bits.clone().filter(|_| state.cut == Cut::Mine));
        let mut bits = own.unwrap_or_else(|| shown.bits.clone());
        bits.0.resize(shown.bits.0.len().max(variable + 1), false);
        bits.0[variable] ^= true;
        self.app.choose(Choice::Bits(bits));
    }

    /// Shows the state that a panel points at, for as long as it does.
    pub fn follow(self, pointed: Memo<Option<Bits>>) {
        Effect::new(move |was_pointing: Option<bool>| {
            let bits = pointed.get();
            let is_pointing = bits.is_some();
            if is_pointing || was_pointing == Some(true) {
                self.hovered.set(bits);
            }
            is_pointing
        });
        on_cleanup(move || self.hovered.set(None));
    }
}

fn priority_of_checks(variables: usize) -> Priority {
    if variables <= PROMPTLY_CHECKED { Priority::Normal } else { Priority::Background }
}
