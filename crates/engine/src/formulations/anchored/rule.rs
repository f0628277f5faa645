//! The rule that takes the multipliers, weights and targets from the continuous relaxation.
//!
//! `H = mean objective − Σ price·slack + stiffness · Σ weight·(slack − target)²`. The constants were fitted on the
//! families that `benches/textbook.py` lists as tuned.

use super::{Ising, UnexpandedSum};
use crate::base::math::robust_mean;
use crate::formulations::anchored::add_square;
use crate::ising::squares::{fitting, may_fit};
use crate::problem::{Domain, Function};
use crate::relaxation::{Relaxation, Row};

/// Weights, as the cost of a typical flip at the target over the typical reduced cost.
const OBJECTIVE: f64 = 0.2;
const INEQUALITY: f64 = 0.9;
const EQUALITY: f64 = 0.45;
/// Breaking a row that allows two sums costs at least this many times its price, and its second-largest gain.
const TIMES_PRICE: f64 = 2.0;
const TIMES_GAIN: f64 = 1.05;
/// A row of unit coefficients gets this share of what finer squares charge its variables, so that it holds against them.
const CURVATURE: f64 = 0.17;
/// The target's distance from the bound, in typical coefficients. A high price shortens it, and many rows widen it.
const MARGIN: f64 = 0.25;
const PRICE_ON_MARGIN: f64 = 0.17;
const ROWS_ON_MARGIN: f64 = 0.12;
/// A square fades out where the relaxed slack is more than about this many typical coefficients.
const REACH: f64 = 0.3;
/// How much a variable counts towards a row's typical coefficient when the relaxation has settled it; a free one has 1 more.
const SETTLED: f64 = 0.2;
/// The exponent of a row's own reduced costs in its scale, and of the number of objectives in their weight.
const LOCAL: f64 = 0.3;
const SHARED: f64 = 0.4;
/// The share of the prices of rows with two sums that counts as a free variable's reduced cost.
const UNPRICED: f64 = 0.15;
/// Fewer variables get stiffer squares: a sampler crosses their barriers anyway, and the ground state is right more often.
const FITTED_VARIABLES: f64 = 100.0;

pub struct AugmentedLagrangian {
    /// The mean objective, less each price that applies times its slack.
    pub lagrangian: Function,
    pub squares: Vec<Square>,
    /// How many more there would be, but for the limit on their terms.
    pub left_out: usize,
    variables: usize,
}

/// `weight · ((slack − target)² − offset)`.
pub struct Square {
    pub slack: Function,
    pub weight: f64,
    pub target: f64,
    /// With the target 1/2, an offset of 1/4 makes it 0 at both sums that a row allows.
    pub offset: f64,
}

impl AugmentedLagrangian {
    pub fn new(relaxation: &Relaxation) -> Self {
        let lagrangian = relaxation.lagrangian(|row| !row.allows_two_sums());
        let mut rule = Rule::new(relaxation, &lagrangian);
        let (terms, slacks) = relaxation.objective_slacks();
        let is_too_long = !may_fit(terms, relaxation.means.len());
        let mut left_out = if is_too_long { slacks.len() } else { 0 };
        let of_objectives = rule.objective_squares(slacks.take_while(|_| !is_too_long));
        let of_rows = rule.row_squares();
        let all = of_objectives.into_iter().map(|square| (square, 0.0)).chain(of_rows);
        let all: Vec<(Square, f64)> = all.filter(|(square, _)| square.weight > 0.0).collect();
        let fits = fitting(all.iter().map(|(square, _)| &square.slack), relaxation.means.len());
        let (kept, dropped): (Vec<_>, Vec<_>) = all.into_iter().zip(fits).partition(|&(_, fits)| fits);
        left_out += dropped.len();
        // A square that stood in for a price hands it back.
        let prices = dropped.iter().map(|((square, price), _)| (&square.slack, -price));
        Self {
            lagrangian: Function::weighted_sum(prices.chain([(&lagrangian, 1.0)])),
            squares: kept.into_iter().map(|((square, _), _)| square).collect(),
            left_out,
            variables: relaxation.means.len(),
        }
    }

    /// Squares of two variables are multiplied out, since there may be many.
    pub fn unexpanded(&self, stiffness: f64) -> UnexpandedSum {
        let (mut base, mut functions) = (Ising::builder(self.variables), Vec::new());
        base.function(&self.lagrangian, Domain::Spin, 1.0);
        let mut size = self.lagrangian.size();
        for Square { slack, weight, target, offset } in &self.squares {
            let root = slack.affine(-target, (stiffness * weight).sqrt());
            base.constant(-stiffness * weight * offset);
            size += root.size() * root.size();
            if root.term_count() <= 2 && root.degree() <= 1 {
                add_square(&mut base, 1.0, &root);
            } else {
                functions.push(root);
            }
        }
        UnexpandedSum { base: base.finish(), functions, p: 2, size }
    }
}

/// What the weights and targets are made from.
struct Rule<'a> {
    relaxation: &'a Relaxation,
    /// The change of the Lagrangian, without the prices of rows with two sums, as each spin goes up.
    costs: Vec<f64>,
    /// The size of each spin's reduced cost, and the typical one.
    reduced_costs: Vec<f64>,
    scale: f64,
    /// What the squares so far charge for each flip at their targets.
    curvatures: Vec<f64>,
    /// At least 1, and larger for a smaller problem.
    smallness: f64,
}

/// A slack as the relaxed point sees it.
struct Profile {
    /// Each variable, with the size of its flip and its weight in a mean over them.
    entries: Vec<Entry>,
    /// The typical coefficient.
    unit: f64,
    /// The square of the step over that: 1 where every coefficient is one step, and 0 for fractions.
    coarseness: f64,
    /// At the relaxed point, and at least 0.
    slack: f64,
    /// From 1 where that is 0, down to 0 where the bound is out of reach.
    nearness: f64,
}

struct Entry {
    variable: usize,
    slope: f64,
    size: f64,
    importance: f64,
}

impl Profile {
    /// `None` for a constant.
    fn of(slack: &Function, is_whole: bool, means: &[f64]) -> Option<Self> {
        let flips = slack.flips(means);
        let importance = |k: usize| SETTLED + 1.0 - means[k] * means[k];
        let total: f64 = flips.iter().map(|flip| importance(flip.variable)).sum();
        let entries = flips.iter().map(|flip| Entry {
            variable: flip.variable,
            slope: flip.mean,
            size: flip.size,
            importance: importance(flip.variable) / total,
        });
        let entries: Vec<Entry> = entries.collect();
        let unit = entries.iter().map(|entry| entry.importance * entry.size * entry.size).sum::<f64>().sqrt();
        // A product of settled bits may seem flat here, but one step still breaks its row.
        let unit = if is_whole { unit.max(1.0) } else { unit.max(slack.weights().map(f64::abs).reduce(f64::min)?) };
        let slack = slack.mean(means).max(0.0);
        let nearness = (libm::exp(-(slack / unit / REACH) * (slack / unit / REACH)) - 0.02).max(0.0) / 0.98;
        let coarseness = if is_whole { 1.0 / (unit * unit) } else { 0.0 };
        (!entries.is_empty()).then_some(Self { entries, unit, coarseness, slack, nearness })
    }
}

impl<'a> Rule<'a> {
    fn new(relaxation: &'a Relaxation, lagrangian: &Function) -> Self {
        let (means, n) = (&relaxation.means, relaxation.means.len());
        let (mut costs, mut reduced_costs, mut priced) = (vec![0.0; n], vec![0.0; n], vec![0.0; n]);
        let two_sums = relaxation.rows.iter().zip(&relaxation.prices).filter(|(row, _)| row.allows_two_sums());
        two_sums
            .for_each(|(row, price)| row.slack.differentiate(means, |k, _, slope| priced[k] += 2.0 * price * slope));
        for flip in lagrangian.flips(means) {
            costs[flip.variable] = flip.mean;
            reduced_costs[flip.variable] = flip.size * flip.size - flip.mean * flip.mean;
        }
        for (k, reduced) in reduced_costs.iter_mut().enumerate() {
            let free = UNPRICED * (1.0 - means[k] * means[k]) * priced[k].abs();
            *reduced = libm::hypot(costs[k] - priced[k], reduced.max(0.0).sqrt()) + free;
        }
        let scale = robust_mean(reduced_costs.clone()).max(relaxation.scale);
        let smallness = (FITTED_VARIABLES / n as f64).max(1.0);
        Self { relaxation, costs, reduced_costs, scale, curvatures: vec![0.0; n], smallness }
    }

    /// Between the typical reduced cost of all variables and that of the row's own.
    fn scale_of(&self, profile: &Profile) -> f64 {
        let sum: f64 = profile.entries.iter().map(|entry| self.reduced_costs[entry.variable]).sum();
        self.scale * libm::pow(sum / profile.entries.len() as f64 / self.scale + 0.1, LOCAL)
    }

    /// `cost` is that of a typical flip.
    fn add_curvature(&mut self, profile: &Profile, cost: f64) {
        let weight = cost * (1.0 - profile.coarseness) / (profile.unit * profile.unit);
        profile.entries.iter().for_each(|entry| self.curvatures[entry.variable] += weight * entry.size * entry.size);
    }

    /// Each objective that is largest at the relaxed point, or nearly so, is held to the mean.
    fn objective_squares(&mut self, slacks: impl Iterator<Item = Function>) -> Vec<Square> {
        let is_partition = self.relaxation.is_symmetric;
        let profiled = slacks.filter_map(|slack| {
            let profile = Profile::of(&slack, false, &self.relaxation.means)?;
            Some((if is_partition { Profile { slack: 0.0, nearness: 1.0, ..profile } } else { profile }, slack))
        });
        let near: Vec<(Profile, Function)> = profiled.filter(|(profile, _)| profile.nearness > 0.0).collect();
        let count: f64 = near.iter().map(|(profile, _)| profile.nearness).sum();
        let common = OBJECTIVE * self.scale * libm::pow(self.smallness, 1.5) * libm::pow(2.0 / count.max(2.0), SHARED);
        let mean_unit = near.iter().map(|(profile, _)| profile.unit).sum::<f64>() / near.len() as f64;
        let square = |(profile, slack): (Profile, Function)| {
            let (cost, unit) = (common * profile.nearness, if is_partition { mean_unit } else { profile.unit });
            self.add_curvature(&profile, cost);
            Square { slack, weight: cost / (unit * unit), target: profile.slack, offset: 0.0 }
        };
        near.into_iter().map(square).collect()
    }

    /// Each comes with the price that it stands in for.
    fn row_squares(&mut self) -> Vec<(Square, f64)> {
        let Relaxation { rows, prices, means, .. } = self.relaxation;
        let (mut profiled, mut tight_rows) = (Vec::new(), 0.0);
        for (row, &price) in rows.iter().zip(prices) {
            let Some(profile) = Profile::of(&row.slack, row.is_whole, means) else { continue };
            let cost = self.scale_of(&profile)
                * match row {
                    _ if row.is_equality || row.allows_two_sums() => EQUALITY,
                    _ => {
                        tight_rows += profile.nearness * (1.0 - profile.coarseness);
                        INEQUALITY * libm::pow(self.smallness, 1.0 - profile.coarseness) * profile.nearness
                    }
                };
            self.add_curvature(&profile, cost);
            profiled.push((row, price, profile, cost));
        }
        let widening = libm::pow(f64::max(tight_rows, 1.0), ROWS_ON_MARGIN) / self.smallness.sqrt();
        profiled
            .into_iter()
            .map(|(row, price, profile, cost)| self.row_square(row, price, &profile, cost, widening))
            .collect()
    }

    fn row_square(&self, row: &Row, price: f64, profile: &Profile, cost: f64, widening: f64) -> (Square, f64) {
        let curvature: f64 =
            profile.entries.iter().map(|entry| entry.importance * self.curvatures[entry.variable]).sum();
        let (against, unit, slack) = (CURVATURE * profile.coarseness * curvature, profile.unit, row.slack.clone());
        if row.allows_two_sums() {
            let broken = (TIMES_PRICE * price).max(TIMES_GAIN * self.second_gain(profile)) + cost + against;
            return (Square { slack, weight: broken / 2.0, target: 0.5, offset: 0.25 }, price);
        }
        if row.is_equality {
            return (Square { slack, weight: (cost + against) / (unit * unit), target: 0.0, offset: 0.0 }, 0.0);
        }
        let cost = cost + against * profile.nearness;
        let margin = MARGIN * unit * libm::pow(widening, 1.0 - profile.coarseness);
        let margin = (margin / (1.0 + PRICE_ON_MARGIN * price * unit / cost)).min(row.most_slack / 2.0);
        (Square { slack, weight: cost / (unit * unit), target: profile.slack.max(margin), offset: 0.0 }, 0.0)
    }

    /// It takes two variables to break such a row, and undoing the less rewarding one mends it.
    fn second_gain(&self, profile: &Profile) -> f64 {
        let gains = profile.entries.iter().map(|entry| self.costs[entry.variable] * entry.slope.signum());
        gains.fold([0.0_f64; 2], |[first, second], gain| [first.max(gain), second.max(first.min(gain))])[1]
    }
}
