//! From the page to an embed of it, and back.

use super::control::Control;
use super::{Answers, Panel, State, Theme, View};
use moqa_engine::base::Named;
use strum::VariantArray;

const OF_PROBLEM: [Control; 11] = [
    Control::P,
    Control::Stiffness,
    Control::Seed,
    Control::N,
    Control::Kind,
    Control::Shift,
    Control::Objectives,
    Control::Constraints,
    Control::Penalty,
    Control::Density,
    Control::Parts,
];
const OF_COST: [Control; 2] = [Control::CostP, Control::CostObjectives];
const OF_STUDY: [Control; 5] =
    [Control::Study, Control::StudyN, Control::StudySamples, Control::StudyCompare, Control::StudyAsPublished];

/// The least width of a linked panel, with its gap.
const PANEL_PIXELS: f64 = 298.0;
const STEP_PARTS: [(&str, &str); 3] = [("before", "Read"), ("figure", "Try it"), ("after", "Check")];

#[derive(Clone, Debug, PartialEq)]
pub struct Turn {
    /// The names of what the turn shows, for the style sheet.
    pub names: String,
    pub label: String,
}

impl State {
    /// The controls of an embed. Beside the cost figure alone, p and M can only mean that figure's own.
    /// The stiffness takes the place of a p that has no effect.
    pub fn offered_controls(&self) -> Vec<Control> {
        let is_of_cost = self.embed.contains(&Panel::Runtime) && !self.shows(Panel::is_of_problem);
        let mut offered = Vec::new();
        for &control in &self.controls {
            let control = match control {
                Control::P if is_of_cost => Control::CostP,
                Control::Objectives if is_of_cost => Control::CostObjectives,
                Control::P if self.options.has_stiffness() && !Control::P.applies(self) => Control::Stiffness,
                control => control,
            };
            if !offered.contains(&control) {
                offered.push(control);
            }
        }
        offered
    }

    /// An embed's reader, or a lesson's, may change only what its author offers.
    pub fn offers(&self, control: Control) -> bool {
        match self.view {
            _ if !self.embed.is_empty() => self.controls.contains(&control),
            View::Learn => matches!(control, Control::P | Control::Shift),
            _ => true,
        }
    }

    /// What the Embed dialog starts from.
    #[must_use]
    pub fn as_embed(self) -> Self {
        let leading = if self.options.has_stiffness() { Control::Stiffness } else { Control::P };
        let (embed, control) = match self.view {
            View::Explore if self.options.has_stiffness() => (vec![Panel::Graph, Panel::Plane], leading),
            View::Explore => (vec![Panel::Graph, Panel::Landscape], leading),
            View::Cost => (vec![Panel::Runtime], Control::CostP),
            View::Studies => (self.panels().into_iter().take(1).collect(), Control::StudySamples),
            View::Quantum => (vec![Panel::Flow], leading),
            View::Learn => (vec![Panel::Lesson], leading),
        };
        Self {
            view: View::Explore,
            embed,
            controls: vec![control],
            theme: Theme::Light,
            answers: Answers::default(),
            ..self
        }
    }

    /// The last panel stays, since without any the link would open the full page.
    pub fn set_embedded(&mut self, panel: Panel, is_shown: bool) {
        let is_kept = |other: &Panel| if *other == panel { is_shown } else { self.embed.contains(other) };
        let kept: Vec<Panel> = Panel::VARIANTS.iter().copied().filter(is_kept).collect();
        if !kept.is_empty() {
            self.embed = kept;
        }
    }

    /// Those that would change one of the embed's panels.
    pub fn useful_controls(&self) -> Vec<Control> {
        let of = |controls: &'static [Control], is_affected: fn(Panel) -> bool| {
            if self.embed.iter().copied().any(is_affected) { controls } else { &[] }
        };
        let is_of_the_hamiltonian =
            |control: &Control| matches!(control, Control::P | Control::Stiffness | Control::Shift | Control::Penalty);
        let all = [
            of(&OF_PROBLEM, |panel| panel.is_of_problem() || panel == Panel::Compare),
            of(&[Control::Threshold], |panel| matches!(panel, Panel::Terms | Panel::Flow | Panel::Quantum)),
            of(&OF_COST, |panel| panel == Panel::Runtime),
            of(&OF_STUDY, Panel::is_study),
        ];
        all.concat()
            .into_iter()
            .filter(|control| {
                control.applies(self) && (self.shows(Panel::is_of_problem) || !is_of_the_hamiltonian(control))
            })
            .collect()
    }

    #[must_use]
    pub fn with_useful_controls(mut self) -> Self {
        let useful = self.useful_controls();
        self.controls.retain(|control| useful.contains(control));
        self
    }

    /// What takes turns in a frame that is too low for all: the linked panels in groups that fit side by side, and each other one alone.
    pub fn turns(&self, width: f64) -> Vec<Turn> {
        let (linked, others): (Vec<Panel>, Vec<Panel>) = self.embed.iter().partition(|panel| panel.is_linked());
        let groups = linked.chunks(((width / PANEL_PIXELS) as usize).max(1)).chain(others.chunks(1));
        let turns_of = |panels: &[Panel]| match panels {
            [Panel::Lesson] => {
                STEP_PARTS.map(|(name, label)| Turn { names: format!("lesson {name}"), label: label.into() }).into()
            }
            _ => vec![Turn {
                names: panels.iter().map(|panel| panel.name()).collect::<Vec<_>>().join(" "),
                label: panels
                    .iter()
                    .map(|&panel| if panel == Panel::Graph { "Problem" } else { panel.label() })
                    .collect::<Vec<_>>()
                    .join(" and "),
            }],
        };
        groups.flat_map(turns_of).collect()
    }

    /// The full page on what an embed shows.
    pub fn full_page(&self) -> Self {
        let view = match self.panels().last() {
            _ if self.embed.is_empty() => self.view,
            _ if self.is_in_lesson() => View::Learn,
            _ if self.embed.iter().any(|panel| matches!(panel, Panel::Flow | Panel::Quantum)) => View::Quantum,
            Some(Panel::Compare | Panel::Runtime | Panel::Bound) => View::Cost,
            Some(Panel::Study | Panel::Gap) => View::Studies,
            _ => View::Explore,
        };
        Self { view, embed: Vec::new(), controls: Vec::new(), theme: Theme::Auto, ..self.clone() }
    }
}
