//! Where a problem comes from.

use moqa_engine::Deriving;
use moqa_engine::base::{Monitor, Named, Result};
use moqa_engine::problem::generate::Generator;
use moqa_engine::problem::{Kind, Problem};
use moqa_formats::packed::Packed;
use moqa_formats::problem_file;
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Example {
    Vans,
    ThreeVans,
    Triangle,
    Backpacks,
    Knapsack,
    Scenarios,
    Machines,
    Heirs,
    Projects,
    BlankGraph,
    BlankModel,
    BlankObjectives,
}

impl Named for Example {
    const WHAT: &str = "example";
}

impl Example {
    fn file(self) -> &'static str {
        match self {
            Self::Vans => include_str!("../../www/examples/vans.json"),
            Self::ThreeVans => include_str!("../../www/examples/three-vans.json"),
            Self::Triangle => include_str!("../../www/examples/triangle.json"),
            Self::Backpacks => include_str!("../../www/examples/backpacks.json"),
            Self::Knapsack => include_str!("../../www/examples/knapsack.json"),
            Self::Scenarios => include_str!("../../www/examples/scenarios.json"),
            Self::Machines => include_str!("../../www/examples/machines.json"),
            Self::Heirs => include_str!("../../www/examples/heirs.json"),
            Self::Projects => include_str!("../../www/examples/projects.json"),
            Self::BlankGraph => include_str!("../../www/examples/blank-graph.json"),
            Self::BlankModel => include_str!("../../www/examples/blank-model.json"),
            Self::BlankObjectives => include_str!("../../www/examples/blank-objectives.json"),
        }
    }
}

/// What a link says beside a stored problem, in place of that problem's own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Overrides {
    pub penalty: Option<f64>,
    pub parts: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Source {
    Generated(Generator),
    Example(Example, Overrides),
    Packed(Packed, Overrides),
    /// Another source's problem under weights, or its core, or both.
    Derived(Box<Source>, Deriving),
}

impl Source {
    /// The source of the problem as it is stated, without any weights or core.
    pub fn stated(&self) -> &Self {
        if let Self::Derived(stated, _) = self { stated } else { self }
    }

    pub fn deriving(&self) -> Option<&Deriving> {
        if let Self::Derived(_, deriving) = self { Some(deriving) } else { None }
    }

    /// Whether the two have the same states, and differ in no more than the penalty and the weights.
    pub fn is_same_problem(&self, other: &Self) -> bool {
        let [core, other_core] =
            [self, other].map(|source| source.deriving().filter(|deriving| deriving.qubits.is_some()));
        core == other_core
            && match (self.stated(), other.stated()) {
                (Self::Generated(first), Self::Generated(other)) => {
                    Generator { penalty: other.penalty, ..*first } == *other
                }
                (Self::Example(first, a), Self::Example(other, b)) => first == other && a.parts == b.parts,
                (Self::Packed(first, a), Self::Packed(other, b)) => first == other && a.parts == b.parts,
                _ => false,
            }
    }

    /// The one that overrides the problem's own.
    pub fn penalty(&self) -> Option<f64> {
        match self {
            Self::Generated(generator) => generator.penalty,
            Self::Derived(stated, _) => stated.penalty(),
            Self::Example(_, overrides) | Self::Packed(_, overrides) => overrides.penalty,
        }
    }

    pub fn problem(&self) -> Result<Problem> {
        let (mut problem, overrides) = match self {
            Self::Generated(generator) => return generator.generate(),
            Self::Derived(stated, deriving) => return deriving.apply(stated.problem()?, Monitor::NONE),
            Self::Example(example, overrides) => (problem_file::read(example.file())?, overrides),
            Self::Packed(packed, overrides) => (packed.unpack()?, overrides),
        };
        match (problem.kind(), overrides.penalty, overrides.parts) {
            (Kind::Constrained, Some(penalty), _) => problem.set_penalty(penalty)?,
            (Kind::Partition, _, Some(count)) if count != problem.objective_count() => {
                problem.set_parts(count)?;
                // An example's title says how many parts it has.
                problem.name.take_if(|_| matches!(self, Self::Example(..)));
            }
            _ => {}
        }
        Ok(problem)
    }
}
