//! The present state, with the steps that can be undone. It decides what the link says, and when that is a new entry.

use super::choice::Choice;
use super::lesson::Step;
use super::{Answers, State, View};
use moqa_engine::{ParameterSet, Parameters};
use moqa_formats::packed::Packed;
use std::collections::BTreeMap;
use std::mem::Discriminant;

/// Changes of one kind within this time are one step, as when a key repeats.
const GESTURE_MILLISECONDS: f64 = 700.0;
const UNDO_STEPS: usize = 200;
/// Stands in the link for a problem that is too long for it.
const HELD: &str = "&problem=held.";

/// The kind of choice that a drag, or a slider, makes again and again.
pub type Gesture = Discriminant<Choice>;

/// The entry of the browser's history that a link is written to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Entry {
    New,
    Same,
    /// One that is there already, so many steps forward or back.
    Existing(i32),
}

/// An entry of the browser's history.
struct Visited {
    state: State,
    visit: u32,
}

pub struct History {
    present: State,
    undone: Vec<State>,
    redone: Vec<State>,
    /// The gesture that is under way, with the time of its last change.
    gesture: Option<(Gesture, f64)>,
    /// While a pointer is down or the slider plays, a gesture may pause for any time.
    is_holding: bool,
    /// The problems that are too long for a link, so that Back still finds them.
    held: Vec<Packed>,
    /// The states of the browser's entries by their positions, so that Undo and Back can take the same way.
    entries: BTreeMap<i32, Visited>,
    position: i32,
    /// Numbers the links that were opened. The entries that follow from one link share its answers, and no others do.
    visit: u32,
    visits: u32,
    /// How each view and each step of the lesson was left, the latest last.
    left: Vec<State>,
}

impl History {
    /// Opens a link, and returns a notice for each part of it that had to be passed over.
    pub fn opening(link: &str, position: i32) -> (Self, Vec<String>) {
        let (present, notices) = read(link, &[]);
        let (undone, redone, held, left, entries) = Default::default();
        (
            Self {
                present,
                undone,
                redone,
                gesture: None,
                is_holding: false,
                held,
                entries,
                position,
                visit: 0,
                visits: 0,
                left,
            },
            notices,
        )
    }

    pub fn present(&self) -> &State {
        &self.present
    }

    /// The position of the present entry in the browser's history.
    pub fn position(&self) -> i32 {
        self.position
    }

    /// The reader went back or forward to a position, or typed a link. Going back to a step undoes those after it.
    pub fn follow(&mut self, link: &str, position: Option<i32>) -> Vec<String> {
        let (linked, notices) = read(link, &self.held);
        self.gesture = None;
        let Some(position) = position else {
            if self.enter(linked, None, 0.0).is_none() {
                self.add_entry(self.present.clone());
            }
            self.begin_visit();
            return notices;
        };
        let (is_back, from) = (position < self.position, self.position);
        let state = self.entries.get(&position).map_or(linked, |known| known.state.clone());
        self.remember(from, self.present.clone());
        let steps = if is_back { &self.undone } else { &self.redone };
        match steps.iter().rev().position(|step| is_same_work(step, &state)) {
            _ if is_navigation(&self.present, &state) => self.replace(state.clone(), Entry::New),
            Some(skipped) => (0..=skipped).for_each(|_| self.retrace(is_back)),
            // The page has been reloaded since it made this entry.
            None if is_back => self.redone.push(std::mem::replace(&mut self.present, state.clone())),
            None => self.replace(state.clone(), Entry::New),
        }
        self.arrive_at(position, state.answers);
        notices
    }

    fn begin_visit(&mut self) {
        self.visits += 1;
        self.visit = self.visits;
    }

    fn arrive_at(&mut self, position: i32, answers: Answers) {
        (self.position, self.present.answers) = (position, answers);
        match self.entries.get(&position) {
            Some(known) => self.visit = known.visit,
            None => self.begin_visit(),
        }
    }

    /// The page on another view. The lesson brings its own problems, and Cost its own effort.
    pub fn going_to(&self, view: View) -> State {
        let now = &self.present;
        let latest = |is_wanted: fn(View) -> bool| self.left.iter().chain([now]).rfind(|state| is_wanted(state.view));
        let next = match view {
            View::Learn => self.at_step(now.step),
            _ => latest(|view| view != View::Learn).cloned().unwrap_or_else(|| State::from_link("").0),
        };
        let algorithm = match view {
            View::Learn => next.algorithm.clone(),
            View::Cost => latest(|view| view == View::Cost).map(|cost| cost.algorithm.clone()).unwrap_or_default(),
            _ => latest(|view| !matches!(view, View::Cost | View::Learn)).unwrap_or(&next).algorithm.clone(),
        };
        let next = State { view, step: now.step, algorithm, ..next }.for_reader_of(now);
        if view == View::Quantum { State { algorithm: next.algorithm(), ..next } } else { next }
    }

    /// A step of the lesson as it was left.
    pub fn at_step(&self, step: Step) -> State {
        let left =
            self.left.iter().chain([&self.present]).rfind(|state| state.view == View::Learn && state.step == step);
        left.cloned().unwrap_or_else(|| step.state()).for_reader_of(&self.present)
    }

    /// An answer is no step to undo.
    pub fn answer(&mut self, name: &str, typed: &str) {
        self.present.answers.set(name, typed);
        let own = self.entries.values_mut().filter(|entry| entry.visit == self.visit);
        own.for_each(|entry| entry.state.answers.set(name, typed));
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
        if entry == Entry::New {
            self.add_entry(self.present.clone());
        }
        self.replace(next, entry);
        Some(entry)
    }

    /// `before` stays in the entry that is left.
    fn add_entry(&mut self, before: State) {
        self.remember(self.position, before);
        self.position += 1;
        let kept = self.position - UNDO_STEPS as i32..self.position;
        self.entries.retain(|position, _| kept.contains(position));
    }

    fn remember(&mut self, position: i32, state: State) {
        self.entries.insert(position, Visited { state, visit: self.visit });
    }

    fn replace(&mut self, next: State, entry: Entry) {
        let before = std::mem::replace(&mut self.present, next);
        self.left.retain(|other| other.view != before.view || (other.view == View::Learn && other.step != before.step));
        self.left.push(before.clone());
        if is_navigation(&before, &self.present) {
            // What was tried in one step of the lesson stays there.
            [&mut self.undone, &mut self.redone]
                .into_iter()
                .for_each(|steps| steps.retain(|state| state.view != View::Learn));
        } else if entry == Entry::New && before != self.present {
            self.undone.drain(..self.undone.len().saturating_sub(UNDO_STEPS - 1));
            self.undone.push(before);
            self.redone.clear();
        }
    }

    /// Leaves out a problem that cannot be read, with no step to undo.
    pub fn drop_problem(&mut self) {
        if !std::mem::take(&mut self.present.deriving).is_wanted() {
            self.present.problem = None;
        }
    }

    /// Puts numbers in place of what was left to choose, within the same step.
    pub fn settle(&mut self, parameters: Parameters, tuned: ParameterSet) {
        self.present.settle(parameters, tuned);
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

    /// Whether the step before this one was made before a reload, so that only the browser's history still has it.
    pub fn has_forgotten_a_step(&self) -> bool {
        self.undone.is_empty() && self.position > 0 && !self.entries.contains_key(&(self.position - 1))
    }

    pub fn can_redo(&self) -> bool {
        self.can_return_to(self.redone.last())
    }

    fn can_return_to(&self, state: Option<&State>) -> bool {
        state.is_some_and(|state| (state.view == View::Learn) == (self.present.view == View::Learn))
    }

    pub fn undo(&mut self) -> Option<Entry> {
        self.can_undo().then(|| self.retrace_with_entry(true))
    }

    pub fn redo(&mut self) -> Option<Entry> {
        self.can_redo().then(|| self.retrace_with_entry(false))
    }

    /// Goes to the entry that has the state, if the browser still has one.
    fn retrace_with_entry(&mut self, is_back: bool) -> Entry {
        let (before, from) = (self.present.clone(), self.position);
        self.retrace(is_back);
        let same = self
            .entries
            .iter()
            .filter(|(_, entry)| is_same_work(&entry.state, &self.present))
            .map(|(&position, _)| position);
        let Some(position) = same
            .filter(|&position| position != from && (position < from) == is_back)
            .min_by_key(|position| (position - from).abs())
        else {
            self.add_entry(before);
            return Entry::New;
        };
        self.remember(from, before);
        self.arrive_at(position, self.entries[&position].state.answers.clone());
        Entry::Existing(position - from)
    }

    fn retrace(&mut self, is_back: bool) {
        let (from, to) =
            if is_back { (&mut self.undone, &mut self.redone) } else { (&mut self.redone, &mut self.undone) };
        if let Some(state) = from.pop().map(|state| state.for_reader_of(&self.present)) {
            to.push(std::mem::replace(&mut self.present, state));
        }
        self.gesture = None;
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

fn is_same_work(a: &State, b: &State) -> bool {
    a.clone().for_reader_of(b) == *b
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

    fn go(history: &mut History, view: View) {
        history.enter(history.going_to(view), None, 0.0);
    }

    #[test]
    fn a_drag_is_one_step_however_long_it_pauses() {
        let (mut history, _) = History::opening("", 0);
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
        let (mut history, _) = History::opening("", 0);
        choose(&mut history, Choice::P(3), 0.0);
        history.undo();
        assert!(history.redo().is_some() && history.link().contains("&p=3&"));
        history.undo();
        choose(&mut history, Choice::Size(9), 0.0);
        assert!(!history.can_redo());
    }

    #[test]
    fn other_views_and_the_lesson_leave_the_steps_as_they_were() {
        let (mut history, _) = History::opening("example=vans", 0);
        choose(&mut history, Choice::P(7), 0.0);
        let outside = history.present().clone();
        go(&mut history, View::Cost);
        go(&mut history, View::Learn);
        assert!(!history.can_undo());
        choose(&mut history, Choice::P(9), 0.0);
        go(&mut history, View::Explore);
        assert_eq!(history.present(), &outside);
        history.undo();
        assert!(history.present().options.p.given() == Some(2) && !history.can_undo());
    }

    #[test]
    fn undo_and_back_take_the_same_way() {
        let (mut history, _) = History::opening("p=1", 0);
        (2..=5).for_each(|p| _ = choose(&mut history, Choice::P(p), 1000.0 * f64::from(p)));
        let p = |history: &History| history.present().options.p.given().unwrap();
        assert_eq!((history.undo(), p(&history)), (Some(Entry::Existing(-1)), 4));
        history.follow("p=2", Some(1));
        assert_eq!((history.undo(), p(&history), history.can_undo()), (Some(Entry::Existing(-1)), 1, false));
        history.follow("p=2", Some(1));
        assert_eq!((history.redo(), p(&history)), (Some(Entry::Existing(1)), 3));
    }

    #[test]
    fn each_link_keeps_its_own_answers() {
        let (mut history, _) = History::opening("view=learn", 0);
        choose(&mut history, Choice::Level(70.0), 0.0);
        history.answer("split", "a");
        let answer = |history: &History| history.present().answers.get("split").map(String::from);
        history.follow("view=learn&answers=split:b", None);
        assert_eq!(answer(&history).unwrap(), "b");
        history.follow("view=learn&level=60", None);
        assert_eq!(answer(&history), None);
        history.undo();
        assert_eq!(answer(&history).unwrap(), "b");
        history.follow("view=learn", Some(0));
        assert_eq!(answer(&history).unwrap(), "a");
    }

    #[test]
    fn after_a_reload_back_is_no_step_to_undo() {
        let (mut history, _) = History::opening("p=5", 2);
        history.follow("p=4", Some(1));
        assert!(!history.can_undo() && history.has_forgotten_a_step());
        assert_eq!((history.redo(), history.present().options.p.given()), (Some(Entry::Existing(1)), Some(5)));
    }

    #[test]
    fn cost_and_quantum_keep_their_own_efforts_and_a_step_its_slider() {
        let (mut history, _) = History::opening("view=quantum&anneal=4", 0);
        go(&mut history, View::Cost);
        assert_eq!(history.present().algorithm, State::default().algorithm);
        assert_eq!(history.going_to(View::Quantum).algorithm.anneal, Some(4.0));
        history.enter(history.at_step(Step::Norms), None, 0.0);
        choose(&mut history, Choice::P(7), 0.0);
        history.enter(history.at_step(Step::Shift), None, 0.0);
        assert_eq!(history.at_step(Step::Norms).options.p.given(), Some(7));
    }

    #[test]
    fn a_problem_too_long_for_a_link_is_found_again_by_back_but_not_after_a_reload() {
        let (mut history, _) = History::opening("", 0);
        let long = Packed("1.".repeat(LONGEST_PROBLEM).into());
        choose(&mut history, Choice::Opened(long.clone()), 0.0);
        let link = history.link();
        assert!(link.len() < 300 && history.follow("n=4", None).is_empty() && history.follow(&link, None).is_empty());
        assert_eq!(history.present().problem, Some(long));
        assert!(History::opening(&link, 0).1[0].contains("too long to travel"));
    }
}
