//! The state that all components share, and the ways to change it.

use super::widgets::dialog::Dialog;
use crate::base::text::grouped;
use crate::browser::{self, Lane};
use crate::figures::verdict::sentence;
use crate::formats::packed::Packed;
use crate::job::Change;
use crate::link::{LONGEST_PROBLEM, State};
use crate::problem::edit::Edit;
use leptos::prelude::*;
use std::collections::VecDeque;
use std::time::Duration;

/// Changes by one control within this time are one step of the history.
const GESTURE_MILLISECONDS: f64 = 700.0;
const UNDO_STEPS: usize = 200;
/// Stands in the link for a problem that is too long for it.
const HELD: &str = "&problem=held.";

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

#[derive(Clone, Copy)]
pub struct App {
    pub state: RwSignal<State>,
    /// The state as text, which is how controls read it.
    pub parameters: Memo<Vec<(&'static str, String)>>,
    pub notices: RwSignal<Vec<Notice>>,
    pub dialog: RwSignal<Option<Dialog>>,
    /// How many results on screen are still to come.
    pub busy: RwSignal<u32>,
    /// The states before the edits that can be undone, and after those that can be redone.
    pub edited: RwSignal<[Vec<State>; 2]>,
    gesture: StoredValue<(&'static str, f64)>,
    edits: StoredValue<VecDeque<Edit>>,
    /// The problems that are too long for a link, so that Back still finds them.
    held: StoredValue<Vec<Packed>>,
}

pub fn app() -> App {
    expect_context()
}

impl App {
    pub fn provide() -> Self {
        let state = RwSignal::new(State::default());
        let app = Self {
            state,
            parameters: Memo::new(move |_| state.read().parameters()),
            notices: RwSignal::default(),
            dialog: RwSignal::default(),
            busy: RwSignal::new(0),
            edited: RwSignal::default(),
            gesture: StoredValue::new(("", 0.0)),
            edits: StoredValue::default(),
            held: StoredValue::default(),
        };
        app.follow_link();
        browser::watch_link(move || app.follow_link());
        provide_context(app);
        app
    }

    fn follow_link(self) {
        let link = browser::read_link();
        let (link, held) = link.split_once(HELD).map_or((link.as_str(), None), |(link, number)| (link, Some(number)));
        let (mut state, mut notices) = State::from_link(link);
        if let Some(number) = held {
            state.problem = number.parse().ok().and_then(|number: usize| self.held.read_value().get(number).cloned());
            notices.extend(
                state
                    .problem
                    .is_none()
                    .then(|| "this link’s problem was too long to travel in it; open its file instead".into()),
            );
        }
        self.notices.set(notices.iter().map(|notice| Notice { text: sentence(notice), is_error: true }).collect());
        self.gesture.set_value(("", 0.0));
        self.hold();
        self.state.set(state);
        self.release();
    }

    pub fn text(self, name: &str) -> String {
        self.parameters.read().iter().find(|entry| entry.0 == name).map(|entry| entry.1.clone()).unwrap_or_default()
    }

    /// One step of the history.
    pub fn change(self, change: impl FnOnce(&mut State)) {
        self.adjust("", change);
    }

    /// Part of a `gesture`, such as the drag of a slider.
    pub fn adjust(self, gesture: &'static str, change: impl FnOnce(&mut State)) {
        let mut state = self.state.get_untracked();
        change(&mut state);
        self.enter(gesture, state);
    }

    pub fn choose(self, name: &'static str, text: &str, is_gesture: bool) {
        let mut state = self.state.get_untracked();
        match state.choose(name, text) {
            Ok(()) => self.enter(if is_gesture { name } else { "" }, state),
            Err(refusal) => self.warn(&refusal.0),
        }
    }

    fn continues(self, gesture: &'static str) -> bool {
        let (last, when) = self.gesture.get_value();
        !gesture.is_empty() && gesture == last && browser::milliseconds() - when < GESTURE_MILLISECONDS
    }

    fn enter(self, gesture: &'static str, state: State) {
        if state == *self.state.read_untracked() {
            return;
        }
        // An embed shares its host's history, so it leaves that alone.
        if state.embed.is_empty() {
            browser::write_link(&self.link_of(&state), self.continues(gesture));
        }
        self.gesture.set_value((gesture, browser::milliseconds()));
        self.notices.update(|notices| notices.retain(|notice| !notice.is_error));
        self.state.set(state);
    }

    fn link_of(self, state: &State) -> String {
        let Some(packed) = state.problem.as_ref().filter(|_| !state.fits_a_link()) else { return state.to_link() };
        let mut held = self.held.write_value();
        if held.is_empty() {
            let most = grouped(LONGEST_PROBLEM as f64);
            self.inform(&format!("This problem is too long for a link ({most} characters), so a reload would lose it. Download problem keeps it."));
        }
        if held.last() != Some(packed) {
            held.push(packed.clone());
        }
        format!("{}{HELD}{}", State { problem: None, ..state.clone() }.to_link(), held.len() - 1)
    }

    /// Falls back to another state without a step in the history.
    pub fn recover(self, message: &str, change: impl FnOnce(&mut State)) {
        self.state.update(change);
        self.warn(message);
    }

    pub fn warn(self, message: &str) {
        self.notify(Notice { text: sentence(message), is_error: true });
    }

    pub fn inform(self, text: &str) {
        let notice = Notice { text: text.into(), is_error: false };
        self.notify(notice.clone());
        let reading_time = Duration::from_millis(2000 + 80 * text.len() as u64);
        set_timeout(move || self.notices.update(|notices| notices.retain(|other| *other != notice)), reading_time);
    }

    fn notify(self, notice: Notice) {
        self.notices.update(|notices| {
            notices.retain(|other| *other != notice);
            notices.push(notice);
        });
    }

    pub fn hold(self) {
        self.busy.update(|busy| *busy += 1);
    }

    /// Waits a moment, so that the work which a result sets off is counted first.
    pub fn release(self) {
        set_timeout(move || self.busy.update(|busy| *busy -= 1), Duration::ZERO);
    }

    /// Edits take turns, so that each applies to the result of the one before.
    pub fn edit(self, edit: Edit) {
        let mut edits = self.edits.write_value();
        let is_idle = edits.is_empty();
        if edits.len() > 1 && matches!((edits.back(), &edit), (Some(Edit::Move(a, _)), Edit::Move(b, _)) if a == b) {
            edits.pop_back();
        }
        edits.push_back(edit);
        drop(edits);
        if is_idle {
            self.apply_next_edit();
        }
    }

    fn apply_next_edit(self) {
        let Some(edit) = self.edits.read_value().front().cloned() else { return };
        let source = self.state.read_untracked().source();
        self.hold();
        browser::ask(Lane::Problem, &Change(source.clone(), edit.clone()), move |reply| {
            let before = self.state.get_untracked();
            let gesture = if matches!(edit, Edit::Move(..)) { "move" } else { "" };
            match reply {
                Ok(_) if before.source() != source => {}
                Ok(packed) => {
                    if !self.continues(gesture) {
                        self.remember(before);
                    }
                    self.adjust(gesture, |state| {
                        (state.problem, state.example) = (Some(packed), None);
                        if matches!(edit, Edit::AddVariable | Edit::RemoveVariable(_)) {
                            state.leave_state();
                        }
                    });
                }
                Err(refusal) => self.warn(&refusal.0),
            }
            self.edits.write_value().pop_front();
            self.apply_next_edit();
            self.release();
        });
    }

    fn remember(self, state: State) {
        let [undone, redone] = &mut *self.edited.write();
        undone.drain(..undone.len().saturating_sub(UNDO_STEPS));
        undone.push(state);
        redone.clear();
    }

    /// Stack 0 undoes an edit, and stack 1 redoes it.
    pub fn retrace(self, stack: usize) {
        let Some(other) = self.edited.write()[stack].pop() else { return };
        self.edited.write()[1 - stack].push(self.state.get_untracked());
        self.change(|state| {
            (state.recipe, state.example, state.problem) = (other.recipe, other.example, other.problem);
            state.leave_state();
        });
    }
}
