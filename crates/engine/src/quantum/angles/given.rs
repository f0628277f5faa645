//! What a user may say about a QAOA circuit: its angles, and its start.

use crate::base::options::{Configurable, Fields, option};
use crate::base::text::typed;
use crate::base::{Named, Result, limits, refuse};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

/// One γ and one β for each layer, or none at all.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Angles {
    pub gammas: Vec<f64>,
    pub betas: Vec<f64>,
}

impl Angles {
    pub fn of_layers(layers: &[[f64; 2]]) -> Self {
        Self {
            gammas: layers.iter().map(|layer| layer[0]).collect(),
            betas: layers.iter().map(|layer| layer[1]).collect(),
        }
    }

    /// The `[γ, β]` of each layer.
    pub fn layers(&self) -> Vec<[f64; 2]> {
        self.gammas.iter().zip(&self.betas).map(|(&gamma, &beta)| [gamma, beta]).collect()
    }
}

impl Configurable for Angles {
    fn fields(&mut self) -> Fields<'_> {
        vec![
            option("gammas", &mut self.gammas, "G,...", "QAOA's cost angles, one for each layer"),
            option("betas", &mut self.betas, "B,...", "QAOA's mixer angles, one for each layer"),
        ]
    }

    fn check(&self) -> Result<()> {
        let (gammas, betas) = (self.gammas.len(), self.betas.len());
        if gammas != betas {
            refuse!(InvalidOption, "there are {gammas} gammas and {betas} betas; give one of each for every layer");
        }
        if gammas > limits::GIVEN_LAYERS {
            refuse!("{gammas} layers are too many; give at most {}", limits::GIVEN_LAYERS);
        }
        if let Some(angle) =
            self.gammas.iter().chain(&self.betas).find(|angle| angle.is_nan() || angle.abs() > limits::ANGLE)
        {
            refuse!(
                "the angle {} is too large to keep its precision; use one between -{1} and {1}",
                typed(*angle),
                limits::ANGLE
            );
        }
        Ok(())
    }
}

/// The state in which the qubits start. The mixer of each layer turns them about that same state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Start {
    /// The equal superposition, in which every state is as likely as any other.
    #[default]
    Plus,
    /// Each qubit leans toward its value in the continuous relaxation. That uses no search, and never the answer.
    Warm,
}

impl Named for Start {
    const WHAT: &str = "start";
}
