//! The Pareto front among the states around it.

use crate::base::{Monitor, Result};
use crate::formulations::Options;
use crate::problem::Bits;
use crate::problem::random::Random;
use crate::session::{Front, Session};
use serde::{Deserialize, Serialize};

/// A problem with more states shows so many, drawn from those within a few flips of the front.
const CLOUD_QUBITS: usize = 10;
const MOST_FLIPS: usize = 8;
/// The terms that may be read for them.
const CLOUD_WORK: usize = 20_000_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FrontPicture {
    /// The points of this front do not list their variables.
    pub front: Front,
    /// The objectives of some feasible states.
    pub cloud: Vec<Vec<f64>>,
    pub has_constraints: bool,
}

impl Session {
    pub fn front_picture(&self, options: &Options, monitor: Monitor) -> Result<FrontPicture> {
        let (mut front, n, mut random) = (self.front(options, monitor)?, self.problem.variables(), Random::new(0, 0));
        front.points.iter_mut().for_each(|point| point.values = Vec::new());
        let state = |index: usize| {
            if n <= CLOUD_QUBITS {
                return Some(Bits::from_index(index as u32, n));
            }
            let mut bits = front.points.get(random.below(front.points.len().max(1)))?.bits.clone();
            (0..=random.below(MOST_FLIPS)).for_each(|_| bits.0[random.below(n)] ^= true);
            Some(bits)
        };
        let count = (1 << n.min(CLOUD_QUBITS)).min(CLOUD_WORK / (n + self.problem.used_variables().count()));
        let feasible = (0..count).filter_map(state).filter(|bits| self.problem.violated(bits).is_empty());
        let cloud = feasible.map(|bits| self.stated.objective_values(&bits)).collect();
        Ok(FrontPicture { front, cloud, has_constraints: !self.problem.constraints().is_empty() })
    }
}
