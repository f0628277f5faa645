//! What the linked panels share: the problem, its solution, one shown state and one hovered term.

use super::app::App;
use super::query::{Manner, Query};
use crate::browser::Lane;
use crate::job::describe::{Describe, Description, Inspect, Inspection};
use crate::job::solve::{Solution, Solve};
use crate::link::{Cut, Panel};
use crate::problem::Bits;
use leptos::prelude::*;

/// Past this, a check in the background may take far longer than all else on the page.
const PROMPTLY_CHECKED: usize = 22;

#[derive(Clone, Copy)]
pub struct Scene {
    pub description: Query<Description>,
    pub solution: Query<Solution>,
    /// Of the hovered state, or else the selected one.
    pub inspection: Query<Inspection>,
    pub hovered: RwSignal<Option<Bits>>,
    pub lit: RwSignal<Vec<u16>>,
}

pub fn scene() -> Scene {
    expect_context()
}

impl Scene {
    pub fn provide(app: App) {
        let source = move |panels: &[Panel]| {
            let state = app.state.read();
            state.panels().iter().any(|panel| panels.contains(panel)).then(|| state.source())
        };
        let all = [Panel::Graph, Panel::Landscape, Panel::Terms, Panel::Runtime, Panel::Quantum];
        let description = Query::new(Lane::Problem, move || source(&all).map(Describe));
        let solution = Query::new(Lane::Search, move || {
            let terms = app.state.read().terms;
            Some(Solve { source: source(&[Panel::Graph, Panel::Landscape])?, shift: terms.shift, p: terms.p })
        });
        let hovered = RwSignal::new(None);
        let inspection = Query::patient(Lane::Problem, move || {
            let state = app.state.read();
            let selected = match state.cut {
                Cut::Mine => state.bits.clone(),
                Cut::Best => solution.get().map(|solution| solution.optimum.bits.clone()),
                Cut::Moqa => solution.get().map(|solution| solution.moqa.bits.clone()),
            };
            Some(Inspect(source(&[Panel::Graph, Panel::Landscape])?, hovered.get().or(selected).unwrap_or_default()))
        });
        Effect::new(move || {
            // Only a worker can tell that a link's problem is damaged.
            let Some(error) = description.work.error.get().filter(|error| error.starts_with("problem: ")) else {
                return;
            };
            app.recover(&format!("the link’s parameter “problem” was passed over: {}", &error[9..]), |state| {
                state.problem = None
            });
        });
        provide_context(Self { description, solution, inspection, hovered, lit: RwSignal::default() });
    }

    pub fn variables(self) -> Option<usize> {
        self.description.get().map(|description| description.names.len())
    }

    pub fn checking_manner(self) -> Option<Manner> {
        Some(if self.variables()? <= PROMPTLY_CHECKED { Manner::Urgent } else { Manner::Afterthought })
    }

    /// Flips one variable of the state on show, and makes that the reader's own.
    pub fn flip(self, app: App, variable: usize) {
        let Some(shown) = self.inspection.value.get_untracked() else { return };
        app.change(|state| {
            let mut bits = state.bits.clone().filter(|_| state.cut == Cut::Mine).unwrap_or_else(|| shown.bits.clone());
            bits.0.resize(shown.bits.0.len().max(variable + 1), false);
            bits.0[variable] ^= true;
            state.select(bits);
        });
    }
}
