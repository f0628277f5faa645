//! What the linked panels share: the problem, its solution, its terms, one shown state and one hovered term.

use super::chooser::Chooser;
use super::query::{Priority, Query};
use crate::browser::workers::{Failure, Lane};
use crate::choose::MoqaParameters;
use crate::formulate::prepare::Preparation;
use crate::formulate::shift::ShiftRule;
use crate::job::advice::{CompareShifts, ShiftThresholds};
use crate::job::describe::{Describe, Description, Inspect, Inspection};
use crate::job::solve::{Solution, Solve};
use crate::job::terms::{Expand, Summary};
use crate::problem::{Bits, Kind, Parts};
use crate::state::{Choice, Cut, Panel, State};
use crate::ui::app::App;
use leptos::prelude::*;

/// Past this, a check in the background may take far longer than all else on the page.
const PROMPTLY_CHECKED: usize = 22;
/// Up to here the automatic choice takes only a moment.
const EAGERLY_CHOSEN: usize = 16;
const BRIEFLY_SEARCHED: usize = 14;

#[derive(Clone, Copy)]
pub struct Scene {
    app: App,
    pub description: Query<Description>,
    pub solution: Query<Solution>,
    /// Of the hovered state, or else the selected one.
    pub inspection: Query<Inspection>,
    /// Does not depend on p, so the slider never waits for it.
    pub shifts: Query<Vec<ShiftThresholds>>,
    /// Beside the automatic choice the shifts are compared on the problem as it is stated, and elsewhere as it is shown.
    pub compared_preparation: Memo<Option<Preparation>>,
    /// The reader's own shift.
    pub compared_number: Memo<Option<f64>>,
    pub chooser: Chooser,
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
        let needs_problem = app.select(|state| {
            state.shows(|panel| panel.is_of_problem() || matches!(panel, Panel::Compare | Panel::Runtime))
        });
        let (is_linked, has_terms) = (
            app.select(|state| state.shows(Panel::is_linked)),
            app.select(|state| state.shows(|panel| panel == Panel::Terms)),
        );
        let source = app.select(State::source);
        let linked = move || is_linked.get().then(|| source.get());
        let description = Query::new(Lane::Problem, move || needs_problem.get().then(|| Describe(source.get())));
        let variables = Memo::new(move |_| description.get().map(|problem| problem.qubits));
        let parameters = Memo::new(move |_| app.hamiltonian.read().as_ref().map(|shown| shown.parameters));
        let solution = Query::with_priority(Lane::Search, move || {
            Some((Solve(linked()?, parameters.get()?), priority_of_searches(description)))
        });
        let hovered = RwSignal::new(None);
        let inspection = Query::with_priority(Lane::Problem, move || {
            let selected = match app.state.read().cut {
                Cut::Mine => app.state.read().bits.clone(),
                Cut::Best => solution.get().map(|solution| solution.optimum.bits.clone()),
                Cut::Moqa => solution.get().map(|solution| solution.moqa.bits.clone()),
            };
            let preparation = parameters.get().and_then(|parameters| parameters.preparation);
            Some((
                Inspect(linked()?, hovered.get().or(selected).unwrap_or_default(), preparation),
                Priority::Uninterrupted,
            ))
        });
        let summary = Query::new(Lane::Terms, move || app.hamiltonian.get().filter(|_| has_terms.get()).map(Expand));
        let offers_the_choice = app.select(State::offers_the_choice);
        let compared_preparation =
            Memo::new(move |_| parameters.get()?.preparation.filter(|_| !offers_the_choice.get()));
        let compared_number = Memo::new(move |_| match parameters.get()? {
            MoqaParameters { shift: ShiftRule::Number(value), preparation, .. }
                if preparation == compared_preparation.get() =>
            {
                Some(value)
            }
            _ => None,
        });
        let compares = app.select(|state| state.shows(|panel| panel.is_linked() || panel == Panel::Quantum));
        let shifts = Query::with_priority(Lane::Background, move || {
            parameters.get().filter(|_| compares.get())?;
            let job = CompareShifts {
                source: source.get(),
                preparation: compared_preparation.get(),
                number: compared_number.get(),
            };
            Some((job, priority_of_checks(variables.get()?)))
        });
        // It waits for the first solution, so that its worker does not hold up the first picture.
        let is_small = move || description.fresh().is_some_and(|problem| problem.qubits <= EAGERLY_CHOSEN);
        let is_eager = Memo::new(move |_| offers_the_choice.get() && is_small() && solution.get().is_some());
        let chooser = Chooser::new(app, is_eager.into());
        Effect::new(move || {
            if let (Some(Failure::Refused(error)), Some(_)) =
                (description.work.failure.get(), app.state.get_untracked().problem)
            {
                app.drop_problem(&error);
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
            compared_preparation,
            compared_number,
            chooser,
            summary,
            kind,
            variables,
            hovered,
            lit,
        });
    }

    pub fn priority_of_searches(self) -> Priority {
        priority_of_searches(self.description)
    }

    pub fn priority_of_checks(self) -> Option<Priority> {
        self.variables.get().map(priority_of_checks)
    }

    /// Changes the state on show, and makes that the reader's own.
    pub fn change(self, change: impl FnOnce(&mut Bits)) {
        let Some((shown, qubits)) = untrack(|| self.inspection.get().zip(self.variables.get())) else { return };
        let own = self.app.state.with_untracked(|state| state.bits.clone().filter(|_| state.cut == Cut::Mine));
        let mut bits = own.unwrap_or_else(|| shown.bits.clone());
        bits.0.resize(qubits, false);
        change(&mut bits);
        self.app.choose(Choice::Bits(bits));
    }

    pub fn parts(self) -> Parts {
        self.description.get().and_then(|problem| Some(problem.graph.as_ref()?.parts)).unwrap_or_default()
    }

    pub fn flip(self, qubit: usize) {
        self.change(|bits| bits.0.get_mut(qubit).into_iter().for_each(|bit| *bit ^= true));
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

/// It is read as a job is asked for. A description that arrives later must not start that job again.
fn priority_of_searches(description: Query<Description>) -> Priority {
    let is_small = untrack(|| description.fresh())
        .is_some_and(|problem| problem.qubits <= BRIEFLY_SEARCHED && problem.objectives <= 16);
    if is_small { Priority::Brief } else { Priority::Normal }
}
