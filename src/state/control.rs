//! The parameters that an embed may hand to its reader.

use super::{Panel, State};
use moqa_engine::base::Named;
use moqa_engine::base::options::Configurable;
use strum::{IntoStaticStr, VariantArray};

/// Each has the name of its link parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Control {
    Kind,
    N,
    Seed,
    Objectives,
    Constraints,
    Penalty,
    Density,
    Parts,
    P,
    Shift,
    Formulation,
    Stiffness,
    Blind,
    Threshold,
    Normalize,
    Method,
    Format,
    Topology,
    Order,
    AllP,
    CostObjectives,
    CostP,
    Qaoa,
    Anneal,
    Start,
    Gammas,
    Betas,
    Study,
    StudyN,
    StudySamples,
    StudyPMin,
    StudyPMax,
    StudyShift,
    StudyAsPublished,
    StudyKind,
    StudySeed,
    StudyObjectives,
    StudyConstraints,
    StudyPenalty,
    StudyDensity,
    StudyParts,
    StudyCompare,
}

impl Named for Control {
    const WHAT: &str = "control";
}

impl Control {
    pub fn label(self) -> &'static str {
        match self {
            Self::Kind => "Problem",
            Self::N => "Size n",
            Self::Seed | Self::StudySeed => "Seed",
            Self::Objectives | Self::CostObjectives | Self::StudyObjectives => "Objectives M",
            Self::Constraints | Self::StudyConstraints => "Constraints",
            Self::Penalty | Self::StudyPenalty => "Penalty γ",
            Self::Density | Self::StudyDensity => "Density",
            Self::Parts | Self::StudyParts => "Parts",
            Self::P | Self::CostP => "Approximation level p",
            Self::Shift | Self::StudyShift => "Shift c",
            Self::Formulation => "Formulation",
            Self::Stiffness => "Stiffness",
            Self::Blind => "Without the answer",
            Self::Threshold => "Threshold",
            Self::Normalize => "Normalise",
            Self::Method => "Method",
            Self::Format => "Format",
            Self::Topology => "Connections",
            Self::Order => "Order",
            Self::AllP => "p = 1 to 6",
            Self::Qaoa => "Layers to optimise",
            Self::Anneal => "Annealing time T",
            Self::Start => "Warm start",
            Self::Gammas => "Cost angles γ",
            Self::Betas => "Mixer angles β",
            Self::Study => "Study",
            Self::StudyN => "Sizes n",
            Self::StudySamples => "Samples",
            Self::StudyPMin => "Lowest p",
            Self::StudyPMax => "Highest p",
            Self::StudyAsPublished => "As published",
            Self::StudyKind => "Kind",
            Self::StudyCompare => "Compare spectral and tight",
        }
    }

    /// Whether its parameter has an effect, given the others.
    pub fn applies(self, state: &State) -> bool {
        let has_stiffness = state.options.has_stiffness();
        match self {
            Self::Kind | Self::Blind => true,
            Self::P | Self::Shift => {
                let draws_powers = |panel| panel == Panel::Landscape || (panel == Panel::Plane && !has_stiffness);
                state.has_powers() || state.shows(draws_powers)
            }
            Self::Stiffness => has_stiffness,

            Self::StudyShift => !state.study_compare,
            _ => state.reads(self.name()),
        }
    }
}
