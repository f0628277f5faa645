//! The edits that wait for the engine, and the typed text that it refused.

use crate::base::Error;
use crate::problem::edit::{Cell, Edit};
use std::collections::VecDeque;

/// Edits are applied one at a time, so that each applies to the result of the one before.
#[derive(Default)]
pub struct Edits {
    waiting: VecDeque<Edit>,
    refused: Vec<Refused>,
    ends_in_refusal: bool,
}

/// Typed text that the engine refused. It stays in its cell, marked as not in use, until it is corrected, undone,
/// or made valid by another edit.
#[derive(Clone, Debug, PartialEq)]
pub struct Refused {
    pub cell: Cell,
    pub text: String,
    pub error: Error,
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

    pub fn accept(&mut self) {
        self.ends_in_refusal = false;
        match self.waiting.pop_front() {
            Some(Edit::Type(cell, _)) => {
                self.refused.retain(|refused| refused.cell != cell);
                if matches!(cell, Cell::Name(_)) {
                    self.retry_formulas();
                }
            }
            Some(Edit::AddVariable | Edit::AddVariableFor(_)) => self.retry_formulas(),
            // The rows below move up, so refused text would end up in the wrong cell.
            Some(Edit::RemoveVariable(_) | Edit::RemoveObjective(_) | Edit::RemoveConstraint(_)) => {
                self.refused.clear()
            }
            Some(Edit::RemoveEdge(..) | Edit::ToggleEdge(..)) => {
                self.refused.retain(|refused| !matches!(refused.cell, Cell::EdgeWeight(..)))
            }
            _ => {}
        }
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
        self.ends_in_refusal = self.refused(cell).is_none_or(|earlier| earlier.text != text);
        self.refused.retain(|refused| refused.cell != cell);
        self.refused.push(Refused { cell, text, error });
        None
    }

    pub fn refused(&self, cell: Cell) -> Option<&Refused> {
        self.refused.iter().find(|refused| refused.cell == cell)
    }

    /// Whether the last thing that the user did was to type text that was refused.
    pub fn ends_in_refusal(&self) -> bool {
        self.ends_in_refusal
    }

    pub fn has_refused(&self) -> bool {
        !self.refused.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::{Example, Source};
    use crate::problem::{Problem, formula};

    fn apply_until_idle(edits: &mut Edits, problem: &mut Problem, edit: Edit) {
        edits.push(edit);
        while let Some(outcome) = edits.next().map(|edit| edit.apply(problem)) {
            match outcome {
                Ok(changed) => {
                    *problem = changed;
                    edits.accept();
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
        assert!(edits.ends_in_refusal());
        apply_until_idle(&mut edits, &mut problem, Edit::AddVariable);
        assert!(!edits.ends_in_refusal());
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
    fn a_drag_keeps_its_first_and_its_last_place() {
        let mut edits = Edits::default();
        let started = [1.0, 2.0, 3.0].map(|x| edits.push(Edit::Move(0, [x, 0.0])));
        assert_eq!(started, [true, false, false]);
        assert_eq!(edits.waiting, [Edit::Move(0, [1.0, 0.0]), Edit::Move(0, [3.0, 0.0])]);
    }
}
