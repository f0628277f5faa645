//! The page's state, its edits, its undo and its link. Plain Rust, with no browser.

mod answers;
mod choice;
mod control;
mod edits;
mod embed;
mod history;
pub mod lesson;
mod link;
mod parameters;
pub mod pointer;
pub mod questions;
pub mod snippets;
pub mod swipe;
#[cfg(test)]
mod tests;
pub mod zoom;

pub use answers::Answers;
pub use choice::{Choice, Start, equal_weights};
pub use control::Control;
pub use edits::{Edits, Refused};
pub use embed::Turn;
pub use history::{Entry, Gesture, History};
pub use link::passed_over;

use crate::job::{Example, Overrides, Request, Source};
use lesson::Step;
use moqa_engine::base::Named;
use moqa_engine::pictures::Order;
use moqa_engine::problem::Bits;
use moqa_engine::problem::generate::{Family, Generator};
use moqa_engine::study::{Study, StudyName};
use moqa_engine::{Algorithm, Deriving, Options, SamplerOptions, ShiftRule, Topology};
use moqa_formats::export::{CircuitOptions, Format};
use moqa_formats::packed::Packed;
use moqa_formats::samples::SampleReading;
use std::ops::Range;
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum View {
    Explore,
    Cost,
    Studies,
    Quantum,
    Learn,
}

impl Named for View {
    const WHAT: &str = "view";
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Panel {
    Graph,
    Plane,
    Landscape,
    Terms,
    Samples,
    Compare,
    Runtime,
    Bound,
    Study,
    Gap,
    /// The first card of `Quantum`, alone.
    Flow,
    Quantum,
    /// One step, with its text.
    Lesson,
}

impl Named for Panel {
    const WHAT: &str = "panel";
}

impl Panel {
    pub fn label(self) -> &'static str {
        match self {
            Self::Graph => "Graph",
            Self::Plane => "Plane",
            Self::Landscape => "Landscape",
            Self::Terms => "Terms",
            Self::Samples => "Samples",
            Self::Compare => "Comparison",
            Self::Runtime => "Cost (Figure 3)",
            Self::Bound => "Sandwich (Figure 2)",
            Self::Study => "Study",
            Self::Gap => "Gap ratio (Figure 6)",
            Self::Flow => "Where the chance goes",
            Self::Quantum => "Quantum",
            Self::Lesson => "This step of the lesson",
        }
    }

    /// Whether this panel is one of those that share a state of the problem, and stand side by side.
    pub fn is_linked(self) -> bool {
        matches!(self, Self::Graph | Self::Plane | Self::Landscape)
    }

    /// Whether the panel shows the problem or its Hamiltonian.
    pub fn is_of_problem(self) -> bool {
        self.is_linked() || matches!(self, Self::Terms | Self::Samples | Self::Flow | Self::Quantum)
    }

    pub fn is_study(self) -> bool {
        matches!(self, Self::Study | Self::Gap)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Theme {
    Auto,
    Light,
    Dark,
}

impl Named for Theme {
    const WHAT: &str = "theme";
}

impl Theme {
    pub fn label(self) -> &'static str {
        match self {
            Self::Auto => "System",
            Self::Light => "Light",
            Self::Dark => "Dark",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Cut {
    Moqa,
    Best,
    Mine,
    /// The best one in the reader's file of samples. Without such a file it means the same as `Moqa`.
    Sample,
}

impl Named for Cut {
    const WHAT: &str = "cut";
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Sort {
    Weight,
    #[strum(serialize = "-weight")]
    WeightDown,
    Size,
    #[strum(serialize = "-size")]
    SizeDown,
}

impl Named for Sort {
    const WHAT: &str = "sort";
}

/// The most characters of a problem in a link that the page writes: every browser takes this many.
pub const LONGEST_PROBLEM: usize = 60_000;
pub const DEFAULT_P: u32 = 2;
pub const LAST_SLIDER_P: u32 = 20;
pub const MOST_COST_POWER: u32 = 50;

/// All that the page shows. It maps to and from the link's fragment.
#[derive(Clone, Debug, PartialEq)]
pub struct State {
    pub view: View,
    pub step: Step,
    /// The deadline, the total or the number of qubits that a step draws.
    pub level: f64,
    pub answers: Answers,
    pub embed: Vec<Panel>,
    pub controls: Vec<Control>,
    pub theme: Theme,
    /// Read where there is no example and no problem. Its penalty and its parts count for those too.
    pub generator: Generator,
    pub example: Option<Example>,
    pub problem: Option<Packed>,
    pub deriving: Deriving,
    /// The two objectives that the trade-off is drawn over.
    pub axes: Vec<usize>,
    /// The page replaces what is left to choose by the chosen numbers.
    pub options: Options,
    pub format: Format,
    pub topology: Topology,
    pub sort: Sort,
    pub cut: Cut,
    pub bits: Option<Bits>,
    pub order: Order,
    pub all_p: bool,
    pub zoom: Option<Range<u32>>,
    pub cost_objectives: usize,
    pub cost_p: u32,
    /// `None` shows all of the paper's.
    pub study_name: Option<StudyName>,
    pub study: Study,
    pub study_compare: bool,
    pub study_overlay: bool,
    pub algorithm: Algorithm,
    /// How far into the run the chance is shown, in layers or in time. `None` is its end.
    pub moment: Option<f64>,
    pub sampler: SamplerOptions,
    /// How a link wants files of counts to be read. What the reader chooses for one file stays with that file.
    pub sample_reading: SampleReading,
}

impl Default for State {
    fn default() -> Self {
        Self {
            view: View::Explore,
            step: Step::Split,
            level: 90.0,
            answers: Answers::default(),
            embed: Vec::new(),
            controls: Vec::new(),
            theme: Theme::Auto,
            generator: Generator::new(Family::Partition, 8),
            example: None,
            problem: None,
            deriving: Deriving::default(),
            axes: vec![0, 1],
            options: Options::with_p(DEFAULT_P),
            format: Format::Qiskit,
            topology: Topology::All,
            sort: Sort::Weight,
            cut: Cut::Moqa,
            bits: None,
            order: Order::Index,
            all_p: false,
            zoom: None,
            cost_objectives: 10,
            cost_p: 4,
            study_name: None,
            study: Study { sizes: vec![4, 8, 12], samples: 300, ..Study::new(StudyName::Custom) },
            study_compare: false,
            study_overlay: true,
            algorithm: Algorithm::default(),
            moment: None,
            sampler: SamplerOptions::default(),
            sample_reading: SampleReading::default(),
        }
    }
}

impl State {
    pub fn source(&self) -> Source {
        if !self.deriving.is_wanted() {
            return self.stated_source();
        }
        let is_blind = self.options.is_blind && !self.deriving.weights.is_empty();
        Source::Derived(self.stated_source().into(), Deriving { is_blind, ..self.deriving.clone() })
    }

    /// Whether the plane shows the front. That of a whole problem would not hold the states of its core.
    pub fn shows_trade_off(&self) -> bool {
        !self.deriving.weights.is_empty() && self.deriving.qubits.is_none()
    }

    pub fn stated_source(&self) -> Source {
        let overrides = Overrides { penalty: self.generator.penalty, parts: self.generator.parts };
        match (&self.problem, self.example) {
            (Some(packed), _) => Source::Packed(packed.clone(), overrides),
            (None, Some(example)) => Source::Example(example, overrides),
            (None, None) => Source::Generated(self.generator),
        }
    }

    pub fn request(&self) -> Request {
        Request { source: self.source(), options: self.options.clone() }
    }

    pub fn has_powers(&self) -> bool {
        self.options.has_powers()
    }

    /// The verdict stands under the linked panels. A step of the lesson has its own figure in their place.
    pub fn shows_verdict(&self) -> bool {
        match self.embed.is_empty() {
            _ if self.has_another_problem() => true,
            true => matches!(self.view, View::Explore | View::Quantum),
            false => self.embed.iter().copied().any(Panel::is_linked),
        }
    }

    /// An embed and the lesson have only the controls that their author gave them.
    pub fn offers_the_choice(&self) -> bool {
        self.embed.is_empty() && self.view != View::Learn
    }

    /// One optimised layer from a warm start, which is the circuit that is exported, unless the link says otherwise.
    pub fn algorithm(&self) -> Algorithm {
        let start = self.algorithm.start.unwrap_or(moqa_engine::Start::Warm);
        if self.cold_algorithm() == Algorithm::default() {
            Algorithm::qaoa(1).start(start)
        } else {
            self.algorithm.clone()
        }
    }

    /// What the link asks for, without its start. Formulations and powers are compared from the equal superposition.
    pub fn cold_algorithm(&self) -> Algorithm {
        let mut algorithm = self.algorithm.clone();
        algorithm.start = None;
        algorithm
    }

    pub fn qubit_start(&self) -> moqa_engine::Start {
        self.algorithm().start.unwrap_or_default()
    }

    /// Of the circuit that any view downloads. The angles of OpenQASM 3 are inputs, so it has no default start.
    pub fn circuit(&self, format: Format) -> CircuitOptions {
        let start = if format == Format::Qasm { Some(self.qubit_start()) } else { self.algorithm.start };
        CircuitOptions {
            angles: self.algorithm.angles.clone(),
            layers: self.algorithm.qaoa,
            start,
            topology: self.topology,
        }
    }

    pub fn panels(&self) -> Vec<Panel> {
        let of_view = match self.view {
            _ if !self.embed.is_empty() => self.embed.clone(),
            // The landscape draws a sum of powers, and the plane that or a parabola.
            View::Explore if self.options.has_stiffness() => vec![Panel::Graph, Panel::Plane, Panel::Terms],
            View::Explore if !self.has_powers() => vec![Panel::Graph, Panel::Terms],
            View::Explore => vec![Panel::Graph, Panel::Plane, Panel::Landscape, Panel::Terms],
            View::Cost => vec![Panel::Compare, Panel::Runtime, Panel::Bound],
            View::Studies => match self.study_name {
                None => vec![Panel::Study, Panel::Gap],
                Some(StudyName::Gap) => vec![Panel::Gap],
                Some(_) => vec![Panel::Study],
            },
            View::Quantum => vec![Panel::Graph, Panel::Quantum],
            View::Learn => vec![Panel::Lesson],
        };
        [&of_view, self.panels_in_step()].concat()
    }

    /// The studies of the panel `study`. An embed has room for one.
    pub fn studies(&self) -> Vec<Study> {
        let of_the_paper =
            StudyName::VARIANTS.iter().copied().filter(|name| !matches!(name, StudyName::Gap | StudyName::Custom));
        let of_the_paper = of_the_paper.take(if self.embed.is_empty() { usize::MAX } else { 1 });
        self.variants(self.study_name.map_or_else(|| of_the_paper.collect(), |name| vec![name]), &self.study)
    }

    /// The studies of the panel `gap`: Figure 6's own setting, unless it is the study in hand.
    pub fn gap_studies(&self) -> Vec<Study> {
        let Study { samples, shift, generator, .. } = self.study;
        let generator = Generator { seed: generator.seed, ..Generator::new(Family::Random, 1) };
        let figure = Study { samples, shift, generator, ..Study::new(StudyName::Gap) };
        self.variants(vec![StudyName::Gap], if self.study_name == Some(StudyName::Gap) { &self.study } else { &figure })
    }

    fn variants(&self, names: Vec<StudyName>, base: &Study) -> Vec<Study> {
        let shifts = if self.study_compare { vec![ShiftRule::Spectral, ShiftRule::Tight] } else { vec![base.shift] };
        names
            .into_iter()
            .flat_map(|name| shifts.iter().map(move |&shift| Study { name, shift, ..base.clone() }))
            .collect()
    }

    pub fn shows(&self, wanted: impl Fn(Panel) -> bool) -> bool {
        self.panels().into_iter().any(wanted)
    }

    /// Takes over what belongs to the reader and not to the work: the theme and the answers.
    #[must_use]
    pub fn for_reader_of(self, other: &Self) -> Self {
        Self { theme: other.theme, answers: other.answers.clone(), ..self }
    }

    /// Whether the two differ at most in what the reader looks at, so that they need the same computations.
    pub fn computes_the_same(&self, other: &Self) -> bool {
        Self { bits: other.bits.clone(), cut: other.cut, moment: other.moment, ..self.clone() }.for_reader_of(other)
            == *other
    }

    pub fn fits_a_link(&self) -> bool {
        self.problem.as_ref().is_none_or(|packed| packed.0.len() <= LONGEST_PROBLEM)
    }
}
