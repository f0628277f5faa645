//! The penalties that are tried on a usual formulation.

use crate::base::math::dot;
use crate::base::text::{significant, typed};
use crate::formulate::Ising;
use crate::formulate::baseline::{LinearModel, LinearRow, RowPenalty};
use crate::problem::Bits;

/// How far inside its bound a row is cheapest, in typical weights of that row.
const MARGINS: [f64; 12] = [0.0, 0.03, 0.06, 0.125, 0.19, 0.25, 0.375, 0.5, 0.75, 1.0, 1.5, 2.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rung {
    /// `λ·(g − s)²`. If it is scaled, a row with smaller weights than the largest has a larger λ.
    Slack { lambda: f64, is_scaled: bool },
    /// `−λ₁·g + λ₂·g²`, as a square around `g = λ₁ / 2λ₂`, each in the row's own unit.
    Unbalanced { strength: f64, margin: f64 },
}

/// Flipping a spin moves a term by twice its weight.
fn norm(h: &Ising) -> f64 {
    let weights: Vec<f64> = h.weights().collect();
    Some(2.0 * dot(&weights, &weights).sqrt()).filter(|&norm| norm > 0.0).unwrap_or(1.0)
}

/// The norm of each row, and then that of the objective.
pub fn norms(model: &LinearModel) -> Vec<f64> {
    model.rows.iter().map(|row| &row.sum).chain([&model.objective]).map(norm).collect()
}

fn typical_weight(row: &LinearRow, norm: f64) -> f64 {
    norm / (row.sum.fields().max(1) as f64).sqrt()
}

/// The first is right whatever the problem: it costs more to miss a row by 1 than the objective can gain.
pub fn slack(model: &LinearModel) -> Vec<Rung> {
    let enough = Some(2.25 * model.objective.l1_norm()).filter(|&lambda| lambda > 0.0).unwrap_or(1.0);
    let lambdas = (0..64).map(|k| significant(enough * libm::exp2(-f64::from(k) / 4.0), 3));
    lambdas.flat_map(|lambda| [false, true].map(|is_scaled| Rung::Slack { lambda, is_scaled })).collect()
}

/// As MOQA's shifts do, the margins also start from the one that a best state has.
pub fn unbalanced(model: &LinearModel, best: Option<&Bits>) -> Vec<Rung> {
    let margin_at = |bits: &Bits| {
        let open = model.rows.iter().filter(|row| row.binds[0] != row.binds[1] && !has_two_sums(row));
        let margin = |row: &LinearRow| {
            (row.sum.value(bits) - row.range[usize::from(row.binds[1])]).abs() / typical_weight(row, norm(&row.sum))
        };
        Some(open.clone().map(margin).sum::<f64>() / open.count().max(1) as f64).filter(|&margin| margin > 0.0)
    };
    let margins =
        [0.0].into_iter().chain(best.and_then(margin_at)).flat_map(|start| MARGINS.map(|margin| start + margin));
    let strengths = (-8..32).map(|k| significant(libm::exp2(f64::from(k) / 2.0), 2));
    margins.flat_map(|margin| strengths.clone().map(move |strength| Rung::Unbalanced { strength, margin })).collect()
}

fn has_two_sums(row: &LinearRow) -> bool {
    row.is_whole && row.range[1] - row.range[0] == 1.0
}

impl Rung {
    pub fn wells(self, model: &LinearModel, norms: &[f64]) -> Vec<RowPenalty> {
        let (rows, objective) = norms.split_at(model.rows.len());
        let largest = rows.iter().copied().fold(0.0, f64::max);
        let well = |(row, &norm): (&LinearRow, &f64)| {
            let [low, high] = row.range;
            let middle = [(low + high) / 2.0; 2];
            match self {
                Self::Slack { lambda, is_scaled } => RowPenalty {
                    weight: if is_scaled { lambda * largest / norm } else { lambda },
                    floor: if row.is_whole && low <= high { row.range } else { middle },
                },
                Self::Unbalanced { strength, margin } => RowPenalty {
                    weight: strength * objective[0] / (norm * norm),
                    floor: match row.binds {
                        _ if has_two_sums(row) => row.range,
                        _ if low >= high => middle,
                        [true, false] => [low + margin * typical_weight(row, norm); 2],
                        [false, true] => [high - margin * typical_weight(row, norm); 2],
                        _ => middle,
                    },
                },
            }
        };
        model.rows.iter().zip(rows).map(well).collect()
    }

    pub fn in_words(self) -> String {
        match self {
            Self::Slack { lambda, is_scaled: false } => format!("slacks with λ = {}", typed(lambda)),
            Self::Slack { lambda, is_scaled: true } => format!("slacks with λ = {} on the largest row", typed(lambda)),
            Self::Unbalanced { strength, margin } => {
                format!(
                    "unbalanced penalties of strength {} and margin {}",
                    typed(strength),
                    typed(significant(margin, 3))
                )
            }
        }
    }
}
