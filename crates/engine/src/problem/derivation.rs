//! What a problem remembers of the one that it was made from. An edit makes it forget.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Derivation {
    pub core: Option<Core>,
    pub trade_off: Option<TradeOff>,
}

/// The whole problem of which this one is a core: what is left when most variables are fixed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Core {
    pub whole_qubits: usize,
    /// No feasible state of the whole problem is better. It is in the problem's own sense.
    pub whole_bound: f64,
}

/// The numbers from which each objective's scaling was made: `weight · (h − ideal) / range`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TradeOff {
    pub weights: Vec<f64>,
    pub ideal: Vec<f64>,
    pub ranges: Vec<f64>,
    /// Whether a search found the ideal values and the ranges. Otherwise they come from relaxations.
    pub used_answer: bool,
}
