//! The present state, with the steps that can be undone. It decides what the link says, and when that is a new entry.

use super::choice::Choice;
use super::{State, View};
use crate::formats::packed::Packed;
use crate::formulate::Formulation;
use crate::tune::ParameterSet;
use std::mem::Discriminant;

/// Changes of one kind within this time are one step, as when a key repeats.
const GESTURE_MILLISECONDS: f64 = 700.0;
const UNDO_STEPS: usize = 200;
/// Stands in the link for a problem that is too long for it.
const HELD: &str = "&problem=held.";

/// The kind of choice that a drag, or a slider, makes again and again.
pub type Gesture = Discriminant<Choice>;

/// Of the browser's history.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Entry {
    New,
    Same,
}

pub struct History {
    present: State,
    undone: Vec<State>,
    redone: Vec<State>,
    /// With the time of its last change.
    gesture: Option<(Gesture, f64)>,
    /// While a pointer is down or the slider plays, a gesture may pause for any time.
    is_holding: bool,
    /// The problems that are too long for a link, so that Back still finds them.
    held: Vec<Packed>,
}

impl History {
    /// Also returns a notice for each part of the link that had to be passed over.
    pub fn opening(link: &str) -> (Self, Vec<String>) {
        let (present, notices) = read(link, &[]);
        (
            Self {
                present,
                undone: Vec::new(),
                redone: Vec::new(),
                gesture: None,
                is_holding: false,
                held: Vec::new(),
            },
            notices,
        )
    }

    pub fn present(&self) -> &State {
        &self.present
    }

    /// The reader went back or forward, or typed a link.
    pub fn follow(&mut self, link: &str) -> Vec<String> {
        let (state, notices) = read(link, &self.held);
        self.enter(state, None, 0.0);
        notices
    }

    /// `None` where nothing changes.
    pub fn enter(&mut self, next: State, gesture: Option<Gesture>, milliseconds: f64) -> Option<Entry> {
        if next == self.present {
            return None;
        }
        let goes_on = |(last, when): (Gesture, f64)| {
            Some(last) == gesture && (self.is_holding || milliseconds - when < GESTURE_MILLISECONDS)
        };
        let entry = if self.gesture.is_some_and(goes_on) { Entry::Same } else { Entry::New };
        self.gesture = gesture.map(|gesture| (gesture, milliseconds));
        if let Some(problem) =
            next.problem.as_ref().filter(|&problem| !next.fits_a_link() && !self.held.contains(problem))
        {
            self.held.push(problem.clone());
        }
        let before = std::mem::replace(&mut self.present, next);
        if is_navigation(&before, &self.present) {
            // What was tried in one step of the lesson stays there.
            [&mut self.undone, &mut self.redone]
                .into_iter()
                .for_each(|steps| steps.retain(|state| state.view != View::Learn));
        } else if entry == Entry::New {
            self.undone.drain(..self.undone.len().saturating_sub(UNDO_STEPS - 1));
            self.undone.push(before);
            self.redone.clear();
        }
        Some(entry)
    }

    /// Leaves out a problem that cannot be read, with no step to undo.
    pub fn drop_problem(&mut self) {
        self.present.problem = None;
    }

    /// Puts numbers in place of what was left to choose, within the same step.
    pub fn settle(&mut self, formulation: Formulation, tuned: ParameterSet) {
        self.present.settle(formulation, tuned);
        // A choice that was cancelled has changed nothing.
        self.undone.pop_if(|before| *before == self.present);
    }

    /// A hold starts a gesture of its own.
    pub fn hold(&mut self, is_holding: bool) {
        self.is_holding = is_holding;
        if is_holding {
            self.gesture = None;
        }
    }

    pub fn can_undo(&self) -> bool {
        self.can_return_to(self.undone.last())
    }

    pub fn can_redo(&self) -> bool {
        self.can_return_to(self.redone.last())
    }

    fn can_return_to(&self, state: Option<&State>) -> bool {
        state.is_some_and(|state| (state.view == View::Learn) == (self.present.view == View::Learn))
    }

    pub fn undo(&mut self) -> Option<Entry> {
        let earlier = self.can_undo().then(|| self.undone.pop())??;
        let left = self.return_to(earlier);
        self.redone.push(left);
        Some(Entry::New)
    }

    pub fn redo(&mut self) -> Option<Entry> {
        let later = self.can_redo().then(|| self.redone.pop())??;
        let left = self.return_to(later);
        self.undone.push(left);
        Some(Entry::New)
    }

    fn return_to(&mut self, state: State) -> State {
        let theme = self.present.theme;
        self.gesture = None;
        std::mem::replace(&mut self.present, State { theme, ..state })
    }

    pub fn link(&self) -> String {
        match self.held.iter().position(|problem| Some(problem) == self.present.problem.as_ref()) {
            Some(number) => format!("{}{HELD}{number}", State { problem: None, ..self.present.clone() }.to_link()),
            None => self.present.to_link(),
        }
    }
}

fn read(link: &str, held: &[Packed]) -> (State, Vec<String>) {
    let Some((link, number)) = link.split_once(HELD) else { return State::from_link(link) };
    let (state, mut notices) = State::from_link(link);
    let problem = number.parse().ok().and_then(|number: usize| held.get(number).cloned());
    if problem.is_none() {
        notices.push("this link’s problem was too long to travel in it; open its file instead".into());
    }
    (State { problem, ..state }, notices)
}

/// Looking elsewhere is nothing to undo.
fn is_navigation(before: &State, after: &State) -> bool {
    let crosses_lesson = [before.view, after.view].contains(&View::Learn);
    let changes_view = before.view != after.view && (crosses_lesson || before.source() == after.source());
    changes_view || before.step != after.step || before.theme != after.theme
}

#[cfg(test)]
mod tests {
    use super::super::LONGEST_PROBLEM;
    use super::*;
    use std::mem::discriminant;

    fn choose(history: &mut History, choice: Choice, milliseconds: f64) -> Option<Entry> {
        let gesture = Some(discriminant(&choice));
        history.enter(history.present().choosing(choice).unwrap(), gesture, milliseconds)
    }

    fn go(history: &mut History, view: View, outside_lesson: &State) {
        history.enter(history.present().going_to(view, outside_lesson), None, 0.0);
    }

    #[test]
    fn a_drag_is_one_step_however_long_it_pauses() {
        let (mut history, _) = History::opening("");
        history.hold(true);
        let entries =
            [(3, 0.0), (4, 100.0), (4, 200.0), (5, 9000.0)].map(|(p, when)| choose(&mut history, Choice::P(p), when));
        assert_eq!(entries, [Some(Entry::New), Some(Entry::Same), None, Some(Entry::Same)]);
        history.hold(false);
        assert_eq!(choose(&mut history, Choice::P(6), 20_000.0), Some(Entry::New));
        assert_eq!(choose(&mut history, Choice::Size(9), 20_001.0), Some(Entry::New));
        let undone: Vec<_> =
            std::iter::from_fn(|| history.undo().map(|_| history.present().options.p.given().unwrap())).collect();
        assert_eq!(undone, [6, 5, 2]);
    }

    #[test]
    fn a_new_step_ends_what_could_be_redone() {
        let (mut history, _) = History::opening("");
        choose(&mut history, Choice::P(3), 0.0);
        history.undo();
        assert!(history.redo().is_some() && history.link().contains("&p=3&"));
        history.undo();
        choose(&mut history, Choice::Size(9), 0.0);
        assert!(!history.can_redo());
    }

    #[test]
    fn other_views_and_the_lesson_leave_the_steps_as_they_were() {
        let (mut history, _) = History::opening("example=vans");
        choose(&mut history, Choice::P(7), 0.0);
        let outside = history.present().clone();
        go(&mut history, View::Cost, &outside);
        go(&mut history, View::Learn, &outside);
        assert!(!history.can_undo());
        choose(&mut history, Choice::P(9), 0.0);
        go(&mut history, View::Explore, &outside);
        assert_eq!(history.present(), &outside);
        history.undo();
        assert!(history.present().options.p.given() == Some(2) && !history.can_undo());
    }

    #[test]
    fn a_problem_too_long_for_a_link_is_found_again_by_back_but_not_after_a_reload() {
        let (mut history, _) = History::opening("");
        let long = Packed("1.".repeat(LONGEST_PROBLEM).into());
        choose(&mut history, Choice::Opened(long.clone()), 0.0);
        let link = history.link();
        assert!(link.len() < 300 && history.follow("n=4").is_empty() && history.follow(&link).is_empty());
        assert_eq!(history.present().problem, Some(long));
        assert!(History::opening(&link).1[0].contains("too long to travel"));
    }
}
