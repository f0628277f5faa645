//! Where a problem comes from.

use crate::base::{Named, Result};
use crate::formats::packed::Packed;
use crate::formats::problem_file;
use crate::problem::generate::Recipe;
use crate::problem::{Kind, Problem};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Example {
    Vans,
    Triangle,
    Backpacks,
    Knapsack,
    Scenarios,
    Machines,
    Heirs,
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
            Self::Triangle => include_str!("../../www/examples/triangle.json"),
            Self::Backpacks => include_str!("../../www/examples/backpacks.json"),
            Self::Knapsack => include_str!("../../www/examples/knapsack.json"),
            Self::Scenarios => include_str!("../../www/examples/scenarios.json"),
            Self::Machines => include_str!("../../www/examples/machines.json"),
            Self::Heirs => include_str!("../../www/examples/heirs.json"),
            Self::BlankGraph => include_str!("../../www/examples/blank-graph.json"),
            Self::BlankModel => include_str!("../../www/examples/blank-model.json"),
            Self::BlankObjectives => include_str!("../../www/examples/blank-objectives.json"),
        }
    }
}

/// A penalty beside a stored problem replaces that problem's own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Source {
    Generated(Recipe),
    Example(Example, Option<f64>),
    Packed(Packed, Option<f64>),
}

impl Source {
    /// Whether the two differ in no more than the penalty.
    pub fn is_same_problem(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Generated(own), Self::Generated(other)) => Recipe { penalty: other.penalty, ..*own } == *other,
            (Self::Example(own, _), Self::Example(other, _)) => own == other,
            (Self::Packed(own, _), Self::Packed(other, _)) => own == other,
            _ => false,
        }
    }

    pub fn problem(&self) -> Result<Problem> {
        let (mut problem, penalty) = match self {
            Self::Generated(recipe) => return recipe.generate(),
            Self::Example(example, penalty) => (problem_file::read(example.file())?, penalty),
            Self::Packed(packed, penalty) => (packed.unpack()?, penalty),
        };
        if let (Some(penalty), Kind::Constrained) = (penalty, problem.kind()) {
            problem.set_penalty(*penalty)?;
        }
        Ok(problem)
    }
}
