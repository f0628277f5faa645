//! The edits that wait for the engine, and the typed text that it refused.

use crate::job::Source;
use moqa_engine::base::Error;
use moqa_engine::problem::edit::{Cell, Edit};
use std::collections::VecDeque;

/// Edits are applied one at a time, so that each applies to the result of the one before.
#[derive(Default)]
pub struct Edits {
    waiting: VecDeque<Edit>,
    refused: Vec<Refused>,
    /// What was refused in problems that are no longer on screen, for when they come back.
    left: Vec<(Source, Vec<Refused>)>,
}

/// Typed text that the engine refused. It stays in its cell, marked as not in use, until it is corrected, undone,
/// or made valid by another edit.
#[derive(Clone, Debug, PartialEq)]
pub struct Refused {
    pub cell: Cell,
    pub text: String,
    pub error: Error,
    /// Whether nothing was changed since it was typed, so that Undo takes it first.
    is_latest: bool,
}

impl Edits {
    pub fn next(&self) -> Option<&Edit> {
        self.waiting.front()
    }

    /// Returns whether the edit is the first in the queue, so that the caller has to start it.
    pub fn push(&mut self, edit: Edit) -> bool {
        let continues_drag =
            matches!((self.waiting.back(), &edit), (Some(Edit::Move(a, _)), Edit::Move(b, _)) if a == b);
        // Only the last position of a drag matters, but the first edit in the queue is already running.
        if self.waiting.len() > 1 && continues_drag {
            self.waiting.pop_back();
        }
        self.waiting.push_back(edit);
        self.waiting.len() == 1
    }

    /// The running edit has changed the problem `before`.
    pub fn accept(&mut self, before: &Source) {
        self.remember(before);
        self.note_a_later_step();
        match self.waiting.pop_front() {
            Some(Edit::Type(cell, _)) => {
                self.refused.retain(|refused| refused.cell != cell);
                if matches!(cell, Cell::Name(_)) {
                    self.retry_formulas();
                }
            }
            Some(Edit::AddVariable | Edit::AddVariableFor(_)) => self.retry_formulas(),
            Some(edit) => {
                self.refused.retain_mut(|refused| refused.cell.after(&edit).map(|cell| refused.cell = cell).is_some())
            }
            None => {}
        }
    }

    fn remember(&mut self, source: &Source) {
        self.left.retain(|(known, _)| !known.is_same_problem(source));
        self.left.extend((!self.refused.is_empty()).then(|| (source.clone(), self.refused.clone())));
    }

    /// Something other than an edit has put another problem on screen.
    pub fn change_problem(&mut self, from: &Source, to: &Source) {
        self.remember(from);
        self.waiting.clear();
        self.refused = self
            .left
            .iter()
            .find(|(known, _)| known.is_same_problem(to))
            .map(|left| left.1.clone())
            .unwrap_or_default();
    }

    pub fn note_a_later_step(&mut self) {
        self.refused.iter_mut().for_each(|refused| refused.is_latest = false);
    }

    /// Takes back the last refused text, if it is the last thing that was done or the only one left. Says whether it did.
    pub fn undo(&mut self, has_other_steps: bool) -> bool {
        let last = self.refused.iter().rposition(|refused| refused.is_latest || !has_other_steps);
        last.map(|place| self.refused.remove(place)).is_some()
    }

    fn refused_formulas(&self) -> impl Iterator<Item = &Refused> {
        self.refused.iter().filter(|refused| matches!(refused.cell, Cell::Objective(_) | Cell::ConstraintFormula(_)))
    }

    /// The edit that adds a variable: the one that the latest refused formula lacks, if there is such a formula.
    pub fn new_variable(&self) -> Edit {
        self.refused_formulas().last().map_or(Edit::AddVariable, |refused| Edit::AddVariableFor(refused.text.clone()))
    }

    /// A formula may have lacked only the variable that is now there.
    fn retry_formulas(&mut self) {
        let is_typed_again = |cell: Cell| {
            self.waiting.iter().any(|edit| matches!(edit, Edit::Type(typed_cell, _) if *typed_cell == cell))
        };
        let retries: Vec<Edit> = self
            .refused_formulas()
            .filter(|refused| !is_typed_again(refused.cell))
            .map(|refused| Edit::Type(refused.cell, refused.text.clone()))
            .collect();
        retries.into_iter().for_each(|edit| self.waiting.push_front(edit));
    }

    /// Drops the running edit. Returns the error if the edit has no cell to show it in.
    pub fn refuse(&mut self, error: Error) -> Option<Error> {
        let Some(Edit::Type(cell, text)) = self.waiting.pop_front() else { return Some(error) };
        // An automatic retry of the same text does not count as the user's action.
        let is_latest = self.refused(cell).is_none_or(|earlier| earlier.is_latest || earlier.text != text);
        self.refused.retain(|refused| refused.cell != cell);
        self.refused.push(Refused { cell, text, error, is_latest });
        None
    }

    pub fn refused(&self, cell: Cell) -> Option<&Refused> {
        self.refused.iter().find(|refused| refused.cell == cell)
    }

    pub fn has_refused(&self) -> bool {
        !self.refused.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::Example;
    use moqa_engine::problem::{Problem, formula};

    fn source(problem: &Problem) -> Source {
        Source::Packed(moqa_formats::packed::Packed::new(problem).unwrap(), Default::default())
    }

    fn apply_until_idle(edits: &mut Edits, problem: &mut Problem, edit: Edit) {
        edits.push(edit);
        while let Some(outcome) = edits.next().map(|edit| edit.apply(problem)) {
            match outcome {
                Ok(changed) => {
                    let before = source(&std::mem::replace(problem, changed));
                    edits.accept(&before);
                }
                Err(error) => drop(edits.refuse(error)),
            }
        }
    }

    #[test]
    fn a_refused_formula_takes_effect_once_its_variable_is_there() {
        let (mut edits, mut problem) =
            (Edits::default(), Source::Example(Example::BlankModel, Default::default()).problem().unwrap());
        apply_until_idle(&mut edits, &mut problem, Edit::Type(Cell::Objective(0), "a + 2 z".into()));
        apply_until_idle(&mut edits, &mut problem, Edit::AddVariable);
        assert!(!edits.undo(true));
        assert_eq!(edits.refused(Cell::Objective(0)).map(|refused| refused.text.as_str()), Some("a + 2 z"));
        apply_until_idle(&mut edits, &mut problem, Edit::Type(Cell::Name(2), "z".into()));
        let model = problem.model().unwrap();
        assert_eq!(formula::write(&model.objectives[0], &model.display_names()), "a + 2 z");
        assert!(!edits.has_refused());
    }

    #[test]
    fn a_new_variable_takes_the_name_that_a_formula_lacks() {
        let (mut edits, mut problem) =
            (Edits::default(), Source::Example(Example::BlankModel, Default::default()).problem().unwrap());
        apply_until_idle(&mut edits, &mut problem, Edit::Type(Cell::Objective(0), "a + 2 z - \"big tent\"".into()));
        for is_refused in [true, false, false] {
            let edit = edits.new_variable();
            apply_until_idle(&mut edits, &mut problem, edit);
            assert_eq!(edits.has_refused(), is_refused);
        }
        assert_eq!(problem.model().unwrap().display_names(), ["a", "b", "z", "big tent", "x4"]);
    }

    #[test]
    fn refused_text_moves_with_its_row_and_comes_back_with_its_problem() {
        let (mut edits, mut problem) =
            (Edits::default(), Source::Example(Example::Scenarios, Default::default()).problem().unwrap());
        let (before, rows) =
            (source(&problem), |edits: &Edits| [1, 2].map(|m| edits.refused(Cell::Objective(m)).is_some()));
        apply_until_idle(&mut edits, &mut problem, Edit::Type(Cell::Objective(2), "2 wheet".into()));
        apply_until_idle(&mut edits, &mut problem, Edit::RemoveObjective(0));
        assert!(rows(&edits) == [true, false] && !edits.undo(true));
        edits.change_problem(&source(&problem), &before);
        assert!(rows(&edits) == [false, true] && edits.undo(true) && !edits.has_refused());
    }

    #[test]
    fn a_drag_keeps_its_first_and_its_last_place() {
        let mut edits = Edits::default();
        let started = [1.0, 2.0, 3.0].map(|x| edits.push(Edit::Move(0, [x, 0.0])));
        assert_eq!(started, [true, false, false]);
        assert_eq!(edits.waiting, [Edit::Move(0, [1.0, 0.0]), Edit::Move(0, [3.0, 0.0])]);
    }
}
