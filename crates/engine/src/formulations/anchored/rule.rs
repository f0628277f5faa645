//! The rule that takes the multipliers, weights and targets from the continuous relaxation.
//!
//! The constants were fitted on the families that `benches/textbook.py` lists as tuned, and the last four on
//! `tests/inputs/tight`.

use super::lagrangian::{AugmentedLagrangian, Balance, Numbers, PenalisedRow};
use crate::base::math::robust_mean;
use crate::ising::squares::{fitting, may_fit};
use crate::problem::{Domain, Function};
use crate::relaxation::{Relaxation, Row};
use std::rc::Rc;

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

/// An equality of unit coefficients also costs this share of what the objective's products add to a flip, since those make
/// some ways to break it far cheaper than its multiplier expects.
const PRODUCTS: f64 = 0.5;
/// Where a variable is in more tight rows of fractions than this, their margins grow with the logarithm of that number.
const CROWDED: f64 = 6.0;
/// A cover whose variables all have a relaxed spin this far on the wrong side aims at so many of their standard deviations.
const FAINT: f64 = 0.25;
const COVER_MARGIN: f64 = 0.8;

/// `stand_ins` has linear slacks for the objectives, where there are any.
pub fn numbers(relaxation: Rc<Relaxation>, stand_ins: impl FnOnce() -> Option<Vec<Function>>) -> AugmentedLagrangian {
    let (n, mut rule) = (relaxation.means.len(), Rule::new(&relaxation));
    let (terms, slacks) = relaxation.objective_slacks();
    let (count, slacks) = (slacks.len(), may_fit(terms, n).then(|| slacks.collect::<Vec<_>>()));
    let all_fit = slacks.as_ref().is_some_and(|slacks| !fitting(slacks.iter(), n).contains(&false));
    let stand_ins = if all_fit { None } else { stand_ins() };
    let (is_linearised, slacks) = (stand_ins.is_some(), stand_ins.or(slacks));
    let mut left_out = if slacks.is_none() { count } else { 0 };
    let (mut balances, mut constraints) = (rule.balances(slacks.unwrap_or_default()), rule.constraints());

    let fit = |is_wanted: fn(&Numbers) -> bool| {
        let of_rows =
            constraints.iter().filter(|row| is_wanted(&row.numbers)).map(|row| &relaxation.rows[row.index].slack);
        fitting(balances.iter().map(|balance| &balance.slack).chain(of_rows), n)
    };
    // A row that has no square may get one later only if there is room for all.
    let (has_room, mut fits) = (!fit(|_| true).contains(&false), fit(|numbers| numbers.weight > 0.0).into_iter());
    left_out += fits.clone().filter(|fits| !fits).count();
    balances.retain(|_| fits.next() == Some(true));
    for row in &mut constraints {
        row.fits = if row.numbers.weight > 0.0 { fits.next() == Some(true) } else { has_room };
        if !row.fits {
            row.numbers = Numbers { multiplier: relaxation.prices[row.index], ..Numbers::default() };
        }
    }
    AugmentedLagrangian { relaxation: relaxation.clone(), balances, is_linearised, constraints, left_out }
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
    /// By how much the objective's products change each flip, between the relaxed point and its nearest state.
    interactions: Vec<f64>,
    /// How many tight rows of fractions each variable is in.
    crowds: Vec<f64>,
    /// A factor that is at least 1, and larger for a smaller problem.
    smallness: f64,
    /// The mean variance of the relaxed spins. Where most are settled, a few fractions are easily rounded.
    freedom: f64,
}

/// A slack as the relaxed point sees it.
struct Profile {
    /// Each variable, with the size of its flip and its weight in a mean over them.
    entries: Vec<Entry>,
    /// The typical coefficient.
    unit: f64,
    /// The square of the step over that: 1 where every coefficient is one step, and 0 for fractions.
    coarseness: f64,
    /// The slack at the relaxed point, which is at least 0.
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
    fn new(relaxation: &'a Relaxation) -> Self {
        let lagrangian = relaxation.lagrangian(|row| !row.allows_two_sums());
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
        let (objective, mut interactions) = (relaxation.mean_objective(), vec![0.0; n]);
        objective.differentiate(means, |k, _, slope| interactions[k] += 2.0 * slope);
        objective.differentiate(&means.iter().map(|mean| mean.signum()).collect::<Vec<_>>(), |k, _, slope| {
            interactions[k] -= 2.0 * slope
        });
        Self {
            relaxation,
            costs,
            reduced_costs,
            scale,
            curvatures: vec![0.0; n],
            interactions,
            crowds: vec![0.0; n],
            smallness,
            freedom: means.iter().map(|mean| 1.0 - mean * mean).sum::<f64>() / n as f64,
        }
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
    fn balances(&mut self, slacks: Vec<Function>) -> Vec<Balance> {
        let is_partition = self.relaxation.is_symmetric;
        let profiled = slacks.into_iter().enumerate().filter_map(|(objective, slack)| {
            let profile = Profile::of(&slack, false, &self.relaxation.means)?;
            Some((
                if is_partition { Profile { slack: 0.0, nearness: 1.0, ..profile } } else { profile },
                (objective, slack),
            ))
        });
        let near: Vec<_> = profiled.filter(|(profile, _)| profile.nearness > 0.0).collect();
        let count: f64 = near.iter().map(|(profile, _)| profile.nearness).sum();
        let common = OBJECTIVE * self.scale * libm::pow(self.smallness, 1.5) * libm::pow(2.0 / count.max(2.0), SHARED);
        let mean_unit = near.iter().map(|(profile, _)| profile.unit).sum::<f64>() / near.len() as f64;
        let square = |(profile, (objective, slack)): (Profile, (usize, Function))| {
            let (cost, unit) = (common * profile.nearness, if is_partition { mean_unit } else { profile.unit });
            self.add_curvature(&profile, cost);
            Balance {
                objective,
                slack,
                numbers: Numbers { weight: cost / (unit * unit), target: profile.slack, ..Numbers::default() },
            }
        };
        near.into_iter().map(square).collect()
    }

    fn constraints(&mut self) -> Vec<PenalisedRow> {
        let Relaxation { rows, prices, means, .. } = self.relaxation;
        let (mut profiled, mut tight_rows) = (Vec::new(), 0.0);
        for (index, row) in rows.iter().enumerate() {
            let Some(profile) = Profile::of(&row.slack, row.is_whole, means) else { continue };
            let cost = self.scale_of(&profile)
                * match row {
                    _ if row.is_equality || row.allows_two_sums() => EQUALITY,
                    _ => {
                        let tightness = profile.nearness * (1.0 - profile.coarseness);
                        tight_rows += tightness;
                        profile.entries.iter().for_each(|entry| self.crowds[entry.variable] += tightness);
                        INEQUALITY * libm::pow(self.smallness, 1.0 - profile.coarseness) * profile.nearness
                    }
                };
            self.add_curvature(&profile, cost);
            profiled.push((index, profile, cost));
        }
        let widening = libm::pow(f64::max(tight_rows, 1.0), ROWS_ON_MARGIN) / self.smallness.sqrt();
        let penalised = |(index, profile, cost): (usize, Profile, f64)| {
            let numbers = self.row_numbers(&rows[index], prices[index], &profile, cost, widening);
            PenalisedRow {
                index,
                numbers,
                unit: profile.unit,
                scale: self.scale_of(&profile),
                coarseness: profile.coarseness,
                fits: true,
            }
        };
        profiled.into_iter().map(penalised).collect()
    }

    fn row_numbers(&self, row: &Row, multiplier: f64, profile: &Profile, cost: f64, widening: f64) -> Numbers {
        let Profile { ref entries, unit, coarseness, .. } = *profile;
        let curvature: f64 = entries.iter().map(|entry| entry.importance * self.curvatures[entry.variable]).sum();
        let against = CURVATURE * coarseness * curvature;
        let mean = |values: &[f64]| {
            entries.iter().map(|entry| values[entry.variable].abs()).sum::<f64>() / entries.len() as f64
        };
        if row.allows_two_sums() {
            // The square stands in for the multiplier.
            let broken = (TIMES_PRICE * multiplier).max(TIMES_GAIN * self.second_gain(profile)) + cost + against;
            return Numbers { multiplier: 0.0, weight: broken / 2.0, target: 0.5, offset: 0.25 };
        }
        if row.is_equality {
            let weight = (cost + against) / (unit * unit) + PRODUCTS * coarseness * mean(&self.interactions);
            return Numbers { multiplier, weight, ..Numbers::default() };
        }
        let cost = cost + against * profile.nearness;
        let margin =
            MARGIN * unit * libm::pow(widening, 1.0 - coarseness) / (1.0 + PRICE_ON_MARGIN * multiplier * unit / cost);
        let crowded = unit * (1.0 - coarseness) * libm::log(mean(&self.crowds).max(CROWDED) / CROWDED);
        let margin = margin.max(crowded).max(self.cover_margin(row, profile)).min(row.most_slack / 2.0);
        Numbers { multiplier, weight: cost / (unit * unit), target: profile.slack.max(margin), offset: 0.0 }
    }

    /// Any one variable meets a cover. Where the relaxed point does so by small fractions alone, whole bits need far more.
    fn cover_margin(&self, row: &Row, profile: &Profile) -> f64 {
        let means = &self.relaxation.means;
        let is_cover = row.is_whole && row.slack.range(Domain::Spin)[0] == -1.0;
        let is_faint = profile.entries.iter().all(|entry| means[entry.variable] * entry.slope.signum() < -FAINT);
        let variance =
            |entry: &Entry| entry.size * entry.size / 4.0 * (1.0 - means[entry.variable] * means[entry.variable]);
        if is_cover && is_faint {
            self.freedom * COVER_MARGIN * profile.coarseness * profile.entries.iter().map(variance).sum::<f64>().sqrt()
        } else {
            0.0
        }
    }

    /// It takes two variables to break such a row, and undoing the less rewarding one mends it.
    fn second_gain(&self, profile: &Profile) -> f64 {
        let gains = profile.entries.iter().map(|entry| self.costs[entry.variable] * entry.slope.signum());
        gains.fold([0.0_f64; 2], |[first, second], gain| [first.max(gain), second.max(first.min(gain))])[1]
    }
}
