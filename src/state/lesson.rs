//! The lesson's steps. Each file in `www/lesson` starts with a comment that holds its figure's link.

use super::{State, View};
use crate::base::Named;
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Step {
    Split,
    Maximum,
    Shift,
    Norms,
    Agreement,
    Terms,
    Cost,
    Constraints,
    Quantum,
    Exercises,
}

impl Named for Step {
    const WHAT: &str = "step";
}

impl Step {
    fn file(self) -> &'static str {
        match self {
            Self::Split => include_str!("../../www/lesson/split.html"),
            Self::Maximum => include_str!("../../www/lesson/maximum.html"),
            Self::Shift => include_str!("../../www/lesson/shift.html"),
            Self::Norms => include_str!("../../www/lesson/norms.html"),
            Self::Agreement => include_str!("../../www/lesson/agreement.html"),
            Self::Terms => include_str!("../../www/lesson/terms.html"),
            Self::Cost => include_str!("../../www/lesson/cost.html"),
            Self::Constraints => include_str!("../../www/lesson/constraints.html"),
            Self::Quantum => include_str!("../../www/lesson/quantum.html"),
            Self::Exercises => include_str!("../../www/lesson/exercises.html"),
        }
    }

    fn between(self, start: &str, end: &str) -> &'static str {
        self.file().split_once(start).and_then(|split| split.1.split_once(end)).map_or("", |split| split.0)
    }

    pub fn link(self) -> &'static str {
        self.between("<!-- ", " -->")
    }

    pub fn title(self) -> &'static str {
        self.between("<h1>", "</h1>")
    }

    pub fn html(self) -> &'static str {
        self.file()
    }

    /// The step's figure as an embed: its panels, its controls and its problem.
    pub fn setting(self) -> State {
        State::from_link(self.link()).0
    }

    /// The page as it opens on this step.
    pub fn state(self) -> State {
        State { view: View::Learn, step: self, embed: Vec::new(), controls: Vec::new(), ..self.setting() }
    }
}
