//! A state as a dot in a plane of two of its values.

use crate::base::math::largest;
use crate::formulations::moqa::MinMaxForm;
use crate::problem::{Bits, Problem, Relation, Score, Scorer, Sense};
use serde::{Deserialize, Serialize};

/// What a dot's two coordinates are. Objectives are in the user's own sign.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Axes {
    /// The only objective, and the number of bits that are 1.
    Single,
    TwoObjectives,
    /// The objective, and by how much the one constraint is met.
    Slack {
        relation: Relation,
        penalty: f64,
    },
    /// The worst objective, and the mean of the others.
    WorstAndRest,
    /// The worst objective, and the energy; for MOQA, its p-th root.
    Energy,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dot {
    pub bits: Bits,
    pub at: [f64; 2],
    pub is_infeasible: bool,
}

impl Axes {
    pub(super) fn of(form: &MinMaxForm) -> Self {
        let problem = &form.problem;
        match (problem.constraints(), form.penalties().next(), problem.objective_count()) {
            ([only], Some(penalty), _) if problem.model().is_some_and(|model| model.objectives.len() == 1) => {
                Self::Slack { relation: only.relation, penalty }
            }
            (_, _, 1) => Self::Single,
            (_, _, 2) => Self::TwoObjectives,
            _ => Self::WorstAndRest,
        }
    }

    /// The objectives, as they are minimised, at any point of the plane; none where a point does not settle them.
    pub fn objectives(self, sense: Sense, [x, y]: [f64; 2]) -> Option<Vec<f64>> {
        let first = sense.sign() * x;
        match self {
            Self::Single => Some(vec![first]),
            Self::TwoObjectives => Some(vec![first, sense.sign() * y]),
            Self::Slack { relation: Relation::Equal, penalty } => {
                Some(vec![first, first - penalty * y, first + penalty * y])
            }
            Self::Slack { penalty, .. } => Some(vec![first, first - penalty * y]),
            Self::WorstAndRest | Self::Energy => None,
        }
    }

    /// The one coordinate that an anchored formulation squares, where the plane has it.
    pub fn squared(self, [x, y]: [f64; 2]) -> Option<f64> {
        match self {
            Self::TwoObjectives => Some(y - x),
            Self::Slack { .. } => Some(y),
            _ => None,
        }
    }

    /// Only the axes `Energy` do without a form.
    pub(super) fn dots(
        self,
        problem: &Problem,
        form: Option<&MinMaxForm>,
        energy: &dyn Fn(&Bits) -> f64,
        states: Vec<Bits>,
    ) -> Vec<Dot> {
        let (sign, scores) = (problem.sense().sign(), Scorer::new(problem).scores(&states, |_, _| {}));
        let dot = |(bits, score): (Bits, Option<Score>)| {
            let values =
                form.filter(|_| self != Self::Energy).map(|form| form.objectives.values(&bits)).unwrap_or_default();
            let at = match self {
                Self::Energy => [sign * problem.worst(&bits).value, energy(&bits)],
                Self::Single => [sign * values[0], bits.0.iter().filter(|&&bit| bit).count() as f64],
                Self::TwoObjectives => [sign * values[0], sign * values[1]],
                Self::Slack { penalty, .. } => [sign * values[0], (values[0] - values[1]) / penalty],
                Self::WorstAndRest => {
                    let rest = values.iter().sum::<f64>() - largest(&values);
                    [sign * largest(&values), sign * rest / (values.len() - 1) as f64]
                }
            };
            Dot { at, is_infeasible: score.is_none(), bits }
        };
        states.into_iter().zip(scores).map(dot).collect()
    }
}
