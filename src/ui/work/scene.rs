//! What the linked panels share: the problem, its solution, its terms, one shown state and one hovered term.

use super::annealed::Annealed;
use super::checker::Checker;
use super::chooser::Chooser;
use super::incumbent::Incumbent;
use super::query::{Priority, Query};
use crate::browser::workers::{Failure, Lane};
use crate::figures::verdict::is_thresholded;
use crate::job::Request;
use crate::job::advice::CompareShifts;
use crate::job::describe::{Describe, Description, InspectState, Inspection};
use crate::job::solve::Solve;
use crate::job::terms::{Expand, TermFile, TermSummary};
use crate::state::{Choice, Control, Cut, LAST_SLIDER_P, Panel, State};
use crate::ui::app::App;
use leptos::prelude::*;
use moqa_engine::base::limits;
use moqa_engine::base::math::sort_by_value;
use moqa_engine::problem::{Bits, Kind, PartCount};
use moqa_engine::{
    FormulationKind, MoqaParameters, ParameterSet, Parameters, Preparation, ShiftRule, ShiftThresholds, Solution,
    Unproven, Verdict,
};
use moqa_formats::export::Format;
use std::sync::Arc;

/// Past this, a check in the background may take far longer than all else on the page.
const PROMPTLY_CHECKED: usize = 22;
/// Past the exact search the heuristics take over, which are quick up to here.
const PROMPTLY_SAMPLED: usize = 64;
/// Up to here the automatic choice takes only a moment.
const EAGERLY_CHOSEN: usize = 16;
const BRIEFLY_SEARCHED: usize = 14;
const FEW_OBJECTIVES: usize = 16;

#[derive(Clone, Copy)]
pub struct Scene {
    app: App,
    pub description: Query<Description>,
    pub incumbent: Incumbent,
    /// Of MOQA's sum of powers, which the landscape is about.
    pub sum: Memo<Option<Request>>,
    /// What the solution and the plane are about.
    pub drawn: Memo<Option<Request>>,
    pub solution: Query<Solution>,
    pub checker: Checker,
    /// The values at the hovered state, or else at the selected one.
    pub inspection: Query<Inspection>,
    /// For a reader who is offered only p. It does not depend on p, so the slider never waits for it.
    pub shifts: Query<Vec<ShiftThresholds>>,
    /// Where the automatic choice is on offer, shifts are compared on the problem as it is stated, and elsewhere as it is shown.
    pub compared_preparation: Memo<Option<Preparation>>,
    pub chooser: Chooser,
    pub summary: Query<TermSummary>,
    pub kind: Memo<Option<Kind>>,
    pub variables: Memo<Option<usize>>,
    pub annealed: Annealed,
    /// The best state in the reader's file of samples.
    pub sampled: RwSignal<Option<Bits>>,
    pub hovered: RwSignal<Option<Bits>>,
    /// The variables of the hovered term.
    pub highlighted: RwSignal<Vec<u16>>,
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
        let (parameters, incumbent) = (Memo::new(move |_| app.parameters()), Incumbent::new(source, app.improvements));
        let [sum, drawn] = [Request::of_the_sum, Request::of_the_plane].map(|part| {
            let bare = Memo::new(move |_| app.request.read().as_ref().map(part));
            Memo::new(move |_| {
                incumbent.improved.track();
                Some(bare.get()?.with_incumbent(incumbent.bits()))
            })
        });
        let solution = Query::with_priority(Lane::Search, move || {
            Some((Solve(drawn.get().filter(|_| is_linked.get())?), priority_of_searches(description)))
        });
        incumbent.follow(move || solution.get()?.best.clone());
        let checker = Checker::new(app, solution, incumbent, move || priority_of_searches(description));
        let (hovered, sampled) = (RwSignal::new(None), RwSignal::new(None));
        let inspection = Query::with_priority(Lane::Problem, move || {
            let selected = match app.state.read().cut {
                Cut::Mine => app.state.read().bits.clone(),
                Cut::Best => solution.get().map(|solution| solution.optimum.bits.clone()),
                Cut::Sample if sampled.read().is_some() => sampled.get(),
                _ if app.state.with(|state| !state.has_powers() && !state.options.has_stiffness()) => {
                    checker.checked.get().and_then(|checked| checked.ground_state())
                }
                // Of several ground states, the one on show is the one that the verdict speaks of.
                _ => solution.get().map(|solution| {
                    let verdict =
                        checker.fresh().map_or_else(|| solution.verdict.clone(), |checked| checked.verdict.clone());
                    verdict.counterexample().map_or(&solution.moqa.bits, |state| &state.bits).clone()
                }),
            };
            let preparation = parameters.get().and_then(|parameters| parameters.preparation);
            Some((
                InspectState(linked()?, hovered.get().or(selected).unwrap_or_default(), preparation),
                Priority::Uninterrupted,
            ))
        });
        let summary = Query::new(Lane::Terms, move || app.request.get().filter(|_| has_terms.get()).map(Expand));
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
        let compares = app.select(|state| state.shows(Panel::is_linked) && !state.offers_the_choice());
        let shifts = Query::with_priority(Lane::Background, move || {
            parameters.get().filter(|_| compares.get() && variables.get() <= Some(limits::EXACT_VARIABLES))?;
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
        let chooser = Chooser::new(app, incumbent, is_eager.into());
        Effect::new(move || {
            if let Some(Failure::Refused(error)) = description.work.failure.get()
                && app.state.with_untracked(|state| state.problem.is_some() || state.deriving.is_wanted())
            {
                app.drop_problem(&error);
            }
        });
        let kind = Memo::new(move |_| description.get().map(|problem| problem.kind));
        let highlighted = RwSignal::default();
        provide_context(Self {
            app,
            description,
            incumbent,
            sum,
            drawn,
            solution,
            checker,
            inspection,
            shifts,
            compared_preparation,
            chooser,
            summary,
            kind,
            variables,
            annealed: Annealed::new(app),
            sampled,
            hovered,
            highlighted,
        });
    }

    /// What "Make it right" does, if there is anything to mend. That is the automatic choice, which past the exact search
    /// is the anchored formulation. Where an author offers less,
    /// it is the first p from which MOQA is right, and another shift only if this one has no such p.
    pub fn remedy(self) -> Option<Choice> {
        let (checked, state) = (self.checker.checked.get()?, self.app.state.read());
        let has_no_terms = checked.metadata.is_none() && checked.verdict != Verdict::Infeasible;
        let needs_other_terms = has_no_terms || checked.verdict == Verdict::Unproven(Unproven::Precision);
        if !state.shows_verdict() || !(checked.verdict.counterexample().is_some() || needs_other_terms) {
            return None;
        }
        let shown = checked.provenance.parameters.powers;
        let is_new = |parameters: MoqaParameters| Some(parameters) != shown || is_thresholded(&checked);
        if state.offers_the_choice() {
            if self.is_past_exact_search() {
                // Calibration is a search, which a reader who has ticked "Without the answer" does not want.
                let anchored = match state.options.is_blind {
                    true => Choice::Formulation(FormulationKind::BLIND),
                    false => Choice::Hamiltonian(Parameters::BLIND, ParameterSet { rows: true, ..ParameterSet::NONE }),
                };
                return (!state.options.has_stiffness()).then_some(anchored);
            }
            let advice = self.chooser.automatic();
            return advice
                .is_none_or(|advice| advice.choice.is_unrefuted && advice.parameters().is_some_and(is_new))
                .then_some(Choice::Automatic);
        }
        let (all, shown) = (self.shifts.fresh()?, shown?);
        let offered = all.iter().filter(|found| found.rule == shown.shift || state.offers(Control::Shift));
        let (shift, p) = offered
            .filter_map(|found| Some((found.rule, found.agree_from?)))
            .min_by_key(|&(rule, p)| (rule != shown.shift, p))?;
        let (parameters, tuned) = (MoqaParameters { p, shift, ..shown }, checked.provenance.tuned);
        let may_change = state.offers(Control::P) && (!is_thresholded(&checked) || state.offers(Control::Threshold));
        let tuned = ParameterSet { p: true, shift: tuned.shift || shift != shown.shift, ..tuned };
        (may_change && is_new(parameters)).then_some(Choice::Hamiltonian(parameters.into(), tuned))
    }

    /// The text of the button for that. Past the exact search nothing is known to be right.
    pub fn remedy_name(self) -> &'static str {
        if self.is_past_exact_search() { "Use the anchored formulation" } else { "Make it right" }
    }

    /// With any qubits that the formulation adds. `None` until the problem is known.
    pub fn fits_the_simulator(self) -> Option<bool> {
        let of_the_terms = self.checker.checked.get().and_then(|checked| Some(checked.metadata.as_ref()?.qubits));
        Some(self.variables.get()?.max(of_the_terms.unwrap_or(0)) <= limits::SIMULATED_VARIABLES)
    }

    /// The same file in every view. It has the verdict on show, where that is about these terms.
    pub fn term_file(self, of: Request, format: Format) -> TermFile {
        let metadata =
            self.checker.fresh().filter(|checked| checked.of == of).and_then(|checked| checked.metadata.clone());
        TermFile {
            metadata,
            of: of.with_incumbent(self.incumbent.bits()),
            format,
            circuit: self.app.state.read().circuit(format),
        }
    }

    pub fn is_past_exact_search(self) -> bool {
        self.variables.get() > Some(limits::EXACT_VARIABLES)
    }

    /// The requests at each position of p's slider, the nearest first. None where that would keep a worker busy for long.
    pub fn along_the_slider(self) -> Vec<Request> {
        let is_small = |problem: Arc<Description>| {
            let is_heuristic = (limits::EXACT_VARIABLES + 1..=PROMPTLY_SAMPLED).contains(&problem.qubits);
            (problem.qubits <= PROMPTLY_CHECKED || is_heuristic) && problem.objectives <= FEW_OBJECTIVES
        };
        let state = self.app.state.read();
        let has_slider = state.has_powers() && state.offers(Control::P);
        let Some(shown) = self.app.p().filter(|_| has_slider && self.description.fresh().is_some_and(is_small)) else {
            return Vec::new();
        };
        let mut powers: Vec<u32> = (1..=LAST_SLIDER_P).collect();
        sort_by_value(&mut powers, |p| p.abs_diff(shown).into());
        let request =
            |p| Some(state.choosing(Choice::P(p)).ok()?.request().of_the_sum().with_incumbent(self.incumbent.bits()));
        powers.into_iter().filter_map(request).collect()
    }

    pub fn priority_of_searches(self) -> Priority {
        priority_of_searches(self.description)
    }

    /// Changes the state on show, and makes that the reader's own.
    pub fn change(self, change: impl FnOnce(&mut Bits)) {
        let Some((shown, qubits)) = untrack(|| self.inspection.get().zip(self.variables.get())) else { return };
        let readers = self.app.state.with_untracked(|state| state.bits.clone().filter(|_| state.cut == Cut::Mine));
        let mut bits = readers.unwrap_or_else(|| shown.bits.clone());
        bits.0.resize(qubits, false);
        change(&mut bits);
        self.app.choose(Choice::Bits(bits));
    }

    pub fn parts(self) -> PartCount {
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
        .is_some_and(|problem| problem.qubits <= BRIEFLY_SEARCHED && problem.objectives <= FEW_OBJECTIVES);
    if is_small { Priority::Brief } else { Priority::Normal }
}
