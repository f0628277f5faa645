//! The lesson's steps. Each file in `www/lesson` starts with a comment that holds its figure's link, and
//! has another where the figure goes.

use super::questions::{Question, between};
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
    Safe,
    Gap,
    Agreement,
    Power,
    Spins,
    Terms,
    Gates,
    Constraints,
    Equality,
    Cost,
    Quantum,
    Slow,
    Layers,
    Slack,
    Unbalanced,
    Alternatives,
    Anchored,
    TradeOff,
    Recap,
    Exercises,
    Answers,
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
            Self::Safe => include_str!("../../www/lesson/safe.html"),
            Self::Gap => include_str!("../../www/lesson/gap.html"),
            Self::Agreement => include_str!("../../www/lesson/agreement.html"),
            Self::Power => include_str!("../../www/lesson/power.html"),
            Self::Spins => include_str!("../../www/lesson/spins.html"),
            Self::Terms => include_str!("../../www/lesson/terms.html"),
            Self::Gates => include_str!("../../www/lesson/gates.html"),
            Self::Constraints => include_str!("../../www/lesson/constraints.html"),
            Self::Equality => include_str!("../../www/lesson/equality.html"),
            Self::Cost => include_str!("../../www/lesson/cost.html"),
            Self::Quantum => include_str!("../../www/lesson/quantum.html"),
            Self::Slow => include_str!("../../www/lesson/slow.html"),
            Self::Layers => include_str!("../../www/lesson/layers.html"),
            Self::Slack => include_str!("../../www/lesson/slack.html"),
            Self::Unbalanced => include_str!("../../www/lesson/unbalanced.html"),
            Self::Alternatives => include_str!("../../www/lesson/alternatives.html"),
            Self::Anchored => include_str!("../../www/lesson/anchored.html"),
            Self::TradeOff => include_str!("../../www/lesson/tradeoff.html"),
            Self::Recap => include_str!("../../www/lesson/recap.html"),
            Self::Exercises => include_str!("../../www/lesson/exercises.html"),
            Self::Answers => include_str!("../../www/lesson/answers.html"),
        }
    }

    pub fn link(self) -> &'static str {
        between(self.file(), "<!-- ", " -->")
    }

    pub fn title(self) -> &'static str {
        between(self.file(), "<h1>", "</h1>")
    }

    /// The text before the figure, and that after it.
    pub fn html(self) -> [&'static str; 2] {
        self.file().split_once("<!-- figure -->").map_or([self.file(), ""], Into::into)
    }

    pub fn questions(self) -> Vec<Question> {
        Question::all_in(self.file())
    }

    pub fn has_graph(self) -> bool {
        matches!(self, Self::Split | Self::Gap | Self::Spins | Self::Terms | Self::Exercises)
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

    /// The full page on the step that lists the reader's answers.
    pub fn answer_sheet(&self) -> Self {
        Self { answers: self.answers.clone(), ..Step::Answers.state() }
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
