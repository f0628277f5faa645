//! The lesson's steps. Each file in `www/lesson` starts with a comment that holds its figure's link, and
//! has another where the figure goes.

use super::{Panel, State, View};
use moqa_engine::base::Named;
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Step {
    Split,
    Maximum,
    Sum,
    Norms,
    Shift,
    Agreement,
    Terms,
    Constraints,
    Equality,
    Cost,
    Quantum,
    Alternatives,
    Anchored,
    Recap,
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
            Self::Sum => include_str!("../../www/lesson/sum.html"),
            Self::Norms => include_str!("../../www/lesson/norms.html"),
            Self::Shift => include_str!("../../www/lesson/shift.html"),
            Self::Agreement => include_str!("../../www/lesson/agreement.html"),
            Self::Terms => include_str!("../../www/lesson/terms.html"),
            Self::Constraints => include_str!("../../www/lesson/constraints.html"),
            Self::Equality => include_str!("../../www/lesson/equality.html"),
            Self::Cost => include_str!("../../www/lesson/cost.html"),
            Self::Quantum => include_str!("../../www/lesson/quantum.html"),
            Self::Alternatives => include_str!("../../www/lesson/alternatives.html"),
            Self::Anchored => include_str!("../../www/lesson/anchored.html"),
            Self::Recap => include_str!("../../www/lesson/recap.html"),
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

    /// The text before the figure, and that after it.
    pub fn html(self) -> [&'static str; 2] {
        self.file().split_once("<!-- figure -->").map_or([self.file(), ""], Into::into)
    }

    pub fn has_graph(self) -> bool {
        matches!(self, Self::Split | Self::Terms | Self::Exercises)
    }

    /// The page as it opens on this step.
    pub fn state(self) -> State {
        State { view: View::Learn, step: self, ..State::from_link(self.link()).0 }
    }
}

impl State {
    pub fn is_in_lesson(&self) -> bool {
        if self.embed.is_empty() { self.view == View::Learn } else { self.embed.contains(&Panel::Lesson) }
    }

    /// Whether the link names a problem that the step's figure cannot show. That gets panels of its own.
    pub fn has_another_problem(&self) -> bool {
        let shows_any = self.step.has_graph() || self.step == Step::Alternatives;
        self.is_in_lesson() && !shows_any && !self.source().is_same_problem(&self.step.state().source())
    }

    /// The panels whose results a step needs.
    pub(super) fn panels_in_step(&self) -> &'static [Panel] {
        match () {
            () if self.has_another_problem() => &[Panel::Graph, Panel::Landscape],
            () if self.is_in_lesson() && self.step.has_graph() => &[Panel::Graph],
            () => &[],
        }
    }
}
