//! The state that all components share, and the ways to change it.

use crate::browser;
use crate::browser::workers::{Failure, Lane};
use crate::browser::{boot, canvas, frame, history, workers};
use crate::figures::draw::{Figure, Palette};

use crate::job::{Change, Changed, Request};
use crate::state::{Answers, Choice, Edits, Entry, Gesture, History, LONGEST_PROBLEM, State, View, passed_over};
use leptos::prelude::*;
use moqa_engine::base::text::{grouped, sentence};
use moqa_engine::base::{Error, ErrorKind, Named};
use moqa_engine::problem::edit::Edit;
use moqa_engine::{MoqaParameters, ParameterSet, Parameters};
use std::mem::discriminant;
use std::sync::Arc;
use std::time::Duration;

/// A slider that has not moved for this long is at rest.
const REST: Duration = Duration::from_millis(80);
/// Enough for the pictures to be drawn first.
const FRAME: Duration = Duration::from_millis(16);

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

#[derive(Clone)]
pub enum Dialog {
    Figure(Arc<Figure>),
    /// For copying by hand, where the browser may refuse a download, a new window or the clipboard.
    Text {
        title: String,
        text: String,
    },
    TooLong,
    Embed,
    Paste,
}

#[derive(Clone, Copy)]
pub struct App {
    pub state: Memo<State>,
    /// Of the Hamiltonian on screen, with all its numbers. While another is chosen for the same problem it stays, and for a new problem there is none.
    pub request: Memo<Option<Request>>,
    pub history: RwSignal<History>,
    pub edits: RwSignal<Edits>,
    /// Counts the problems that were on screen. An edit leaves it the same problem.
    pub problem_number: RwSignal<u32>,
    /// Counts the times that a search has beaten the best state known.
    pub improvements: RwSignal<u32>,
    pub is_editing: RwSignal<bool>,
    pub notices: RwSignal<Vec<Notice>>,
    pub dialog: RwSignal<Option<Dialog>>,
    pub palette: Signal<Palette>,
    pub is_in_view: Signal<bool>,
    /// Until then no canvas is drawn, which spares its memory.
    pub was_shown: Signal<bool>,
    /// How many results on screen are still to come.
    pending: RwSignal<u32>,
    /// When a slider last moved, in milliseconds.
    slid_at: StoredValue<f64>,
}

pub fn use_app() -> App {
    expect_context()
}

/// A callback whose action waits until something is ready.
pub fn when_ready(is_ready: impl Fn() -> bool + 'static, action: impl Fn() + 'static) -> Callback<()> {
    let is_wanted = RwSignal::new(false);
    Effect::new(move || {
        if is_wanted.get() && is_ready() {
            is_wanted.set(false);
            untrack(&action);
        }
    });
    Callback::new(move |()| is_wanted.set(true))
}

impl App {
    pub fn provide() -> Self {
        let (link, position) = history::read_link();
        let (opened, notices) = History::opening(&link, position.unwrap_or(0));
        let history = RwSignal::new(opened);
        let state = Memo::new(move |_| history.read().present().clone());
        let theme = Memo::new(move |_| state.read().theme.name());
        let request = Memo::new(move |before: Option<&Option<Request>>| {
            let Request { source, options } = state.read().request();
            let shown = before.and_then(Option::as_ref).filter(|shown| shown.source == source);
            let numbers = if options.parameters().is_some() { &options } else { &shown?.options };
            let (formulation, parameters, tuned) = (numbers.formulation, numbers.parameters()?, numbers.tuned);
            let mut options = options.with_parameters(parameters, tuned);
            options.formulation = formulation;
            Some(Request { source, options })
        });
        let is_in_view = frame::use_is_in_view();
        let app = Self {
            state,
            request,
            history,
            edits: RwSignal::default(),
            problem_number: RwSignal::new(0),
            improvements: RwSignal::new(0),
            is_editing: RwSignal::new(false),
            notices: RwSignal::default(),
            dialog: RwSignal::default(),
            palette: canvas::use_palette(theme.into()),
            is_in_view,
            was_shown: frame::use_was_shown(is_in_view),
            pending: RwSignal::new(0),
            slid_at: StoredValue::new(f64::NEG_INFINITY),
        };
        app.arrive(&notices);
        let unlinked = app.select(|state| state.problem.clone().filter(|_| !state.fits_a_link()));
        Effect::new(move || boot::keep_problem(unlinked.read().as_ref().map(|packed| &*packed.0)));
        history::on_link_change(move || {
            let (link, position) = history::read_link();
            let notices = app.replacing(|history| history.follow(&link, position));
            app.arrive(&notices);
        });
        provide_context(app);
        app
    }

    /// One part of the state, which wakes its readers only when it changes.
    pub fn select<T: PartialEq + Send + Sync + 'static>(self, part: fn(&State) -> T) -> Memo<T> {
        Memo::new(move |_| part(&self.state.read()))
    }

    fn arrive(self, notices: &[String]) {
        self.notices.set(notices.iter().map(|notice| Notice { text: sentence(notice), is_error: true }).collect());
        let state = self.state.get_untracked();
        if state.answers != Answers::default() {
            self.write_link(Entry::Same);
        } else if state.embed.is_empty() {
            history::mark_entry(self.history.read_untracked().position());
        }
        self.begin_waiting();
        self.end_waiting();
    }

    /// One step of the history. Says whether the choice was taken.
    pub fn choose(self, choice: Choice) -> bool {
        self.take(choice, None)
    }

    /// Part of a gesture, such as the drag of a slider.
    pub fn slide(self, choice: Choice) {
        // During a quick drag, the terms' table and charts would take the frames that the pictures need.
        let since = browser::milliseconds() - self.slid_at.get_value();
        self.slid_at.set_value(browser::milliseconds());
        Lane::Terms.pause(if since < REST.as_millis() as f64 { REST } else { FRAME });
        let gesture = discriminant(&choice);
        self.take(choice, Some(gesture));
    }

    fn take(self, choice: Choice, gesture: Option<Gesture>) -> bool {
        let next = self.state.read_untracked().choosing(choice);
        self.edits.write_untracked().note_a_later_step();
        next.map(|next| self.step(|history| history.enter(next, gesture, browser::milliseconds())))
            .inspect_err(|error| self.warn(&error.to_string()))
            .is_ok()
    }

    pub fn go(self, next: State) {
        self.step(|history| history.enter(next, None, browser::milliseconds()));
    }

    /// Puts numbers in place of what was left to choose. The notices of the link that asked for them stay.
    pub fn settle(self, parameters: Parameters, tuned: ParameterSet) {
        self.history.write().settle(parameters, tuned);
        self.write_link(Entry::Same);
        history::flush();
    }

    pub fn answer(self, name: &str, typed: &str) {
        self.history.write().answer(name, typed);
        self.write_link(Entry::Same);
    }

    /// MOQA's numbers on screen.
    pub fn parameters(self) -> Option<MoqaParameters> {
        self.request.read().as_ref()?.options.parameters()
    }

    pub fn p(self) -> Option<u32> {
        self.parameters().map(|parameters| parameters.p)
    }

    /// Text that was just refused goes first, and alone.
    pub fn undo(self) {
        let (has_steps, has_forgotten) =
            self.history.with_untracked(|history| (history.can_undo(), history.has_forgotten_a_step()));
        match () {
            () if self.edits.write().undo(has_steps) => {}
            () if has_forgotten => history::go_back(),
            () => self.step(History::undo),
        }
    }

    pub fn redo(self) {
        self.step(History::redo);
    }

    /// While something is held, its changes are one step however long it pauses.
    pub fn hold(self, is_holding: bool) {
        self.history.write_untracked().hold(is_holding);
    }

    fn step(self, change: impl FnOnce(&mut History) -> Option<Entry>) {
        let fitted = self.state.read_untracked().fits_a_link();
        let entry = self.replacing(change);
        self.publish(entry, fitted);
    }

    /// Changes the history by anything but an edit, so the problem may now be another.
    fn replacing<T>(self, change: impl FnOnce(&mut History) -> T) -> T {
        let before = self.state.read_untracked().source();
        let outcome = change(&mut self.history.write());
        let after = self.state.read_untracked().source();
        if !after.is_same_problem(&before) {
            self.edits.write().change_problem(&before, &after);
            *self.problem_number.write() += 1;
        }
        outcome
    }

    fn publish(self, entry: Option<Entry>, fitted_a_link: bool) {
        let (Some(entry), state) = (entry, self.state.get_untracked()) else { return };
        self.notices.update(|notices| notices.retain(|notice| !notice.is_error));
        self.write_link(entry);
        if fitted_a_link && !state.fits_a_link() {
            let most = grouped(LONGEST_PROBLEM as f64);
            self.inform(&format!("This problem is too long for a link ({most} characters), so a reload would lose it. Download problem keeps it."));
        }
    }

    /// An embed shares its host's history, so it leaves that alone.
    fn write_link(self, entry: Entry) {
        if self.state.read_untracked().embed.is_empty() {
            self.history.with_untracked(|history| history::write_link(history.link(), entry, history.position()));
        }
    }

    /// Only a worker can tell that a link's problem is damaged, or that it has no such core or weights. Those go first.
    pub fn drop_problem(self, error: &Error) {
        let is_derived = self.state.read_untracked().deriving.is_wanted();
        self.replacing(History::drop_problem);
        if is_derived {
            self.write_link(Entry::Same);
            self.warn(&format!("the problem is shown as it is stated: {}", error.reason()));
        } else {
            self.warn(&passed_over("problem", error));
        }
    }

    /// Whether a click on the graph draws. The editor is open only in Explore.
    pub fn is_drawing(self) -> bool {
        self.is_editing.get() && self.state.with(|state| state.embed.is_empty() && state.view == View::Explore)
    }

    /// A press on a button also commits the field that it leaves, so what takes the problem away has to wait for that.
    pub fn after_edits(self, action: impl Fn() + 'static) -> Callback<()> {
        when_ready(move || self.edits.read().next().is_none(), action)
    }

    pub fn edit(self, edit: Edit) {
        if self.edits.write().push(edit) {
            self.apply_next_edit();
        }
    }

    fn apply_next_edit(self) {
        let Some(edit) = self.edits.read_untracked().next().cloned() else { return };
        let (state, number) = (self.state.get_untracked(), self.problem_number.get_untracked());
        self.begin_waiting();
        workers::ask(
            Lane::Problem,
            &Change { source: state.stated_source(), edit: edit.clone(), bits: state.bits },
            move |reply| {
                // An undo, or another problem, has emptied the line.
                if self.problem_number.get_untracked() == number && self.edits.read_untracked().next() == Some(&edit) {
                    self.finish_edit(&edit, reply);
                    self.apply_next_edit();
                }
                self.end_waiting();
            },
        );
    }

    fn finish_edit(self, edit: &Edit, reply: Result<Changed, Failure>) {
        let before = self.state.get_untracked();
        let choice = reply.map(Choice::Edited);
        let gesture = choice.as_ref().ok().filter(|_| matches!(edit, Edit::Move(..))).map(discriminant);
        match choice.and_then(|choice| Ok(before.choosing(choice)?)) {
            Ok(next) => {
                self.edits.write().accept(&before.source());
                let entry = self.history.write().enter(next, gesture, browser::milliseconds());
                self.publish(entry, before.fits_a_link());
            }
            Err(failure) => {
                let unplaced = self.edits.write().refuse(Error::new(ErrorKind::InvalidInput, failure.to_string()));
                unplaced.into_iter().for_each(|error| self.warn(error.reason()));
            }
        }
    }

    pub fn warn(self, message: &str) {
        self.notify(Notice { text: sentence(message), is_error: true });
    }

    /// Goes by itself, once there was time to read it.
    pub fn inform(self, text: &str) {
        let notice = Notice { text: text.into(), is_error: false };
        self.notify(notice.clone());
        set_timeout(move || self.dismiss(&notice), Duration::from_millis(2000 + 80 * text.len() as u64));
    }

    fn notify(self, notice: Notice) {
        self.dismiss(&notice);
        self.notices.write().push(notice);
    }

    pub fn dismiss(self, notice: &Notice) {
        self.notices.write().retain(|other| other != notice);
    }

    pub fn is_waiting(self) -> bool {
        self.pending.get() > 0
    }

    pub fn begin_waiting(self) {
        *self.pending.write() += 1;
    }

    /// Takes a moment, so that the work which a result sets off is counted first.
    pub fn end_waiting(self) {
        set_timeout(move || *self.pending.write() -= 1, Duration::ZERO);
    }
}
