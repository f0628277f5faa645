//! The weights and the lowest p at which a point of the front has the lowest sum of powers.
//!
//! With `u = weight^p` the sum is linear in the points' p-th powers. So a point can be reached just if its powers are a
//! vertex of their convex hull, and the weights that give it the largest lead are the solution of a matrix game.

use crate::base::limits::FRONT_P;
use crate::base::math::{add_scaled, dot, largest, power};
use crate::base::text::significant;

/// Added to a point's distances before they serve as units, since one may be 0.
const FLOOR: f64 = 0.02;
/// A larger lead in one objective counts only as this much, which keeps the game's numbers moderate.
const LARGEST_LEAD: f64 = 1e6;
const MOST_PIVOTS: usize = 200;
/// Weights get the fewest of these digits that still pick their point.
const DIGITS: [usize; 4] = [2, 4, 7, 15];

pub struct Reach {
    /// For each point, each objective's distance from its ideal value.
    distances: Vec<Vec<f64>>,
    /// For each p from 1, and each objective: the power of every point's distance.
    powers: Vec<Vec<Vec<f64>>>,
    /// For each objective, the sizes of its terms together. Their rounding can hide a lead.
    sizes: Vec<f64>,
}

impl Reach {
    pub fn new(distances: Vec<Vec<f64>>, sizes: Vec<f64>) -> Self {
        let powers = |p| (0..sizes.len()).map(|m| distances.iter().map(|point| power(point[m], p)).collect()).collect();
        Self { powers: (1..=FRONT_P).map(powers).collect(), distances, sizes }
    }

    /// The weights at which a point alone has the lowest maximum.
    pub fn chebyshev_weights(&self, point: usize) -> Vec<f64> {
        // Where its distance is 0, any other point's must weigh more than all of its own.
        let next = |m: usize| {
            self.distances.iter().map(|other| other[m]).filter(|&distance| distance > 1e-9).fold(1.0, f64::min)
        };
        let exact: Vec<f64> =
            self.distances[point].iter().enumerate().map(|(m, distance)| 1.0 / distance.max(next(m) / 2.0)).collect();
        let picks = |weights: &Vec<f64>| {
            let maxima = self
                .distances
                .iter()
                .map(|other| largest(&other.iter().zip(weights).map(|(a, b)| a * b).collect::<Vec<_>>()));
            lead(&maxima.collect::<Vec<_>>(), point) > 1e-9
        };
        roundings(&exact).find(picks).unwrap_or(exact)
    }

    /// There is none if that p is past the limit, or so high that the terms could not hold the point's lead in doubles.
    pub fn lowest_p(&self, point: usize) -> Option<(u32, Vec<f64>)> {
        // A point that one p reaches, every higher one does too.
        let p = 1 + Vec::from_iter(1..=FRONT_P).partition_point(|&p| self.best_weights(point, p).is_none()) as u32;
        let picks = |weights: &Vec<f64>| {
            let factors: Vec<f64> = weights.iter().map(|&weight| power(weight, p)).collect();
            let mut sums = vec![0.0; self.distances.len()];
            factors
                .iter()
                .zip(&self.powers[p as usize - 1])
                .for_each(|(&factor, powers)| add_scaled(&mut sums, factor, powers));
            let sizes: Vec<f64> = self.sizes.iter().map(|&size| power(size, p)).collect();
            lead(&sums, point) > 64.0 * f64::from(p) * f64::EPSILON * dot(&factors, &sizes) + 1e-9 * sums[point]
        };
        Some((p, roundings(&(p <= FRONT_P).then(|| self.best_weights(point, p))??).find(picks)?))
    }

    fn best_weights(&self, point: usize, p: u32) -> Option<Vec<f64>> {
        let units: Vec<f64> = self.distances[point].iter().map(|distance| power(distance.abs() + FLOOR, p)).collect();
        let leads = self.powers[p as usize - 1].iter().zip(&units).map(|(powers, unit)| {
            let mut leads: Vec<f64> =
                powers.iter().map(|other| ((other - powers[point]) / unit).min(LARGEST_LEAD)).collect();
            leads[point] = 1.0;
            leads
        });
        let (shares, lead) = solve_game(leads.collect());
        // A weight of 0 would let a dominated state tie. No lead is below −1, so this much of equal shares keeps half of it.
        let mixed = lead / (2.0 + 2.0 * lead);
        let weight = |(share, unit): (&f64, &f64)| {
            libm::pow(((1.0 - mixed) * share + mixed / units.len() as f64) / unit, 1.0 / f64::from(p))
        };
        (lead > 1e-9).then(|| shares.iter().zip(&units).map(weight).collect())
    }
}

/// How far one value is below all others.
fn lead(values: &[f64], own: usize) -> f64 {
    values
        .iter()
        .enumerate()
        .filter(|&(other, _)| other != own)
        .map(|(_, value)| value - values[own])
        .fold(f64::INFINITY, f64::min)
}

/// The weights, scaled to add up to 1, and rounded to more and more digits.
fn roundings(weights: &[f64]) -> impl Iterator<Item = Vec<f64>> + use<> {
    let (total, weights): (f64, _) = (weights.iter().sum(), weights.to_vec());
    DIGITS.into_iter().map(move |digits| weights.iter().map(|weight| significant(weight / total, digits)).collect())
}

/// The mixture of the rows whose lowest entry is highest, and that entry, by the simplex method. No entry is below −1.
fn solve_game(mut rows: Vec<Vec<f64>>) -> (Vec<f64>, f64) {
    const LIFT: f64 = 2.0;
    let (count, columns) = (rows.len(), rows[0].len());
    for (index, row) in rows.iter_mut().enumerate() {
        row.iter_mut().for_each(|entry| *entry += LIFT);
        row.extend((0..count).map(|slack| f64::from(slack == index)).chain([1.0]));
    }
    let (mut costs, last) = ([vec![-1.0; columns], vec![0.0; count + 1]].concat(), columns + count);
    for _ in 0..MOST_PIVOTS {
        let entering = (1..last).fold(0, |best, column| if costs[column] < costs[best] { column } else { best });
        let ratio = |row: usize| rows[row][last] / rows[row][entering];
        let leaving =
            (0..count).filter(|&row| rows[row][entering] > 1e-11).min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)));
        let Some(leaving) = leaving.filter(|_| costs[entering] < -1e-12) else { break };
        let mut pivot = std::mem::take(&mut rows[leaving]);
        let scale = 1.0 / pivot[entering];
        pivot.iter_mut().for_each(|entry| *entry *= scale);
        for row in rows.iter_mut().filter(|row| !row.is_empty()).chain([&mut costs]) {
            let factor = -row[entering];
            add_scaled(row, factor, &pivot);
        }
        rows[leaving] = pivot;
    }
    (costs[columns..last].iter().map(|price| price.max(0.0) / costs[last]).collect(), 1.0 / costs[last] - LIFT)
}
