//! The MOQA Hamiltonians that are tried: each p with some preparations and shifts, the cheapest first.

use super::strengths::{self, PreparedForm};
use crate::base::text::significant;
use crate::base::{Monitor, Result};
use crate::expand::{self, Plan, counts};
use crate::formulations::moqa::shift::ShiftRule;
use crate::formulations::moqa::validity::centre;
use crate::formulations::moqa::{MinMaxForm, MoqaParameters, Termination, Tuning, needs_non_negative};
use crate::formulations::{AutoOr, Options};
use crate::ising::{ProvenPowers, Shift, SumOfPowers};
use crate::verify::tuner::Candidate;
use crate::verify::{Energy, MinMaxEnergy, StatePool, tuner};
use std::cell::Cell;
use std::rc::Rc;

/// Past this, doubles have long lost the ground state.
const HIGHEST_P: u32 = 40;
/// From here on a chosen shift leaves the odd p out: they need a larger shift than the next even one, and save little.
const LAST_ODD_P: u32 = 7;
/// The shifts between the lowest one and the spectral one, as shares of the way.
const SHIFT_SHARES: [f64; 8] = [0.0, 1.0 / 128.0, 1.0 / 64.0, 1.0 / 32.0, 1.0 / 16.0, 0.125, 0.25, 0.5];
/// Rounding is far below this share of the highest energy, so a wider gap needs no expansion to be trusted.
const SURELY_KEPT: f64 = 1e-10;
/// Below this share, no expansion could keep the gap.
const SURELY_LOST: f64 = 1e-22;

/// What it takes to write one term to a file.
const SECONDS_PER_TERM: f64 = 1.5e-7;

/// The chosen parameters come with their form, whose shifts are worked out.
pub fn tune(
    options: &Options,
    pool: &mut StatePool,
    monitor: Monitor,
) -> Result<Tuning<(MoqaParameters, Rc<MinMaxForm>)>> {
    let lists = strengths::forms(options.prepare, pool, monitor)?;
    let groups = groups(&lists, options)?;
    // A list that takes long to expand and to write would stall the call as a search would.
    let budget = options.seconds().max(1.0);
    let always_allowed = groups.iter().map(|group| group.seconds).fold(f64::INFINITY, f64::min).max(budget / 2.0);
    let has_skipped = Cell::new(false);
    let group = |index: usize, pool: &StatePool| {
        let Group { forms, p, seconds, .. } = groups[index];
        let is_costly = seconds > always_allowed;
        if is_costly && monitor.seconds_spent() + seconds > budget {
            has_skipped.set(true);
            return Ok(Vec::new());
        }
        candidates(forms, p, is_costly, options, pool, monitor)
    };
    let mut tuning = tuner::tune(groups.len(), &group, pool, monitor)?;
    if tuning.termination == Termination::AllRefuted && has_skipped.get() {
        tuning.termination = Termination::OutOfBudget;
    }
    Ok(tuning.map(|candidate| (candidate.parameters, candidate.form.form.clone())))
}

/// The candidates of one cost: forms with the same terms, at one p.
struct Group<'a> {
    forms: &'a [PreparedForm],
    p: u32,
    locality: usize,
    terms: f64,
    /// The estimated time to expand and to write one candidate.
    seconds: f64,
}

/// Each list of forms with each p, the cheapest first: by the qubits of a term, then by the terms.
fn groups<'a>(lists: &'a [Vec<PreparedForm>], options: &Options) -> Result<Vec<Group<'a>>> {
    let suits_shift = |&p: &u32| match options.shift {
        AutoOr::Given(rule) => rule.at(p) == rule,
        AutoOr::Auto => p <= LAST_ODD_P || p.is_multiple_of(2),
    };
    let powers: Vec<u32> = options.p.given().map_or_else(|| (1..=HIGHEST_P).filter(suits_shift).collect(), |p| vec![p]);
    let (mut groups, mut first_error) = (Vec::new(), None);
    for forms in lists {
        let objectives = &forms[0].form.objectives;
        for &p in &powers {
            let terms = counts::most_terms(objectives, p);
            // A sparse expansion can pass the limit although its plan does not.
            if p > powers[0] && terms > options.max_terms as f64 {
                break;
            }
            let seconds = match Plan::new(objectives, p, options.method, options.max_terms) {
                Ok(plan) => plan.seconds + SECONDS_PER_TERM * terms,
                Err(error) => {
                    first_error.get_or_insert(error);
                    break;
                }
            };
            groups.push(Group { forms, p, locality: counts::heaviest(objectives, p), terms, seconds });
        }
    }
    groups.sort_by(|a, b| a.locality.cmp(&b.locality).then(a.terms.total_cmp(&b.terms)).then(a.p.cmp(&b.p)));
    first_error.filter(|_| groups.is_empty()).map_or(Ok(groups), Err)
}

fn candidates<'a>(
    forms: &'a [PreparedForm],
    p: u32,
    is_costly: bool,
    options: &'a Options,
    pool: &StatePool,
    monitor: Monitor,
) -> Result<Vec<MoqaCandidate<'a>>> {
    let mut candidates = Vec::new();
    for form in forms {
        // Each form's shifts take bounds of their own.
        if monitor.must_stop() && !candidates.is_empty() {
            break;
        }
        let shifts = match options.shift {
            AutoOr::Given(rule @ ShiftRule::Number(value)) => vec![(rule, Shift::new(value, ProvenPowers::NoP))],
            AutoOr::Given(rule) => vec![(rule, form.form.shift(rule, p, monitor.silent())?)],
            AutoOr::Auto => {
                let validity = if needs_non_negative(p) { ProvenPowers::EveryP } else { ProvenPowers::EvenP };
                let values = valid_shifts(form, p, pool, monitor.silent())?;
                values.into_iter().map(|value| (ShiftRule::Number(value), Shift::new(value, validity))).collect()
            }
        };
        for (rule, shift) in shifts {
            let powers = SumOfPowers::new(&form.form.objectives, &shift, p);
            monitor.spend(2 * powers.objectives.coefficients());
            let Some(peak) = expand::peak(powers) else { continue };
            candidates.push(MoqaCandidate {
                parameters: MoqaParameters { p, shift: rule, preparation: form.preparation },
                powers,
                energy: MinMaxEnergy::powers(powers, &form.values),
                peak,
                form,
                is_only_form: forms.len() == 1,
                is_costly,
                options,
            });
        }
    }
    Ok(candidates)
}

/// Shifts under which Theorem 1 holds at p. It needs the centred shift's condition only at an optimum, so a proven
/// optimum allows lower ones.
fn valid_shifts(prepared: &PreparedForm, p: u32, pool: &StatePool, monitor: Monitor) -> Result<Vec<f64>> {
    let by_rule = |rule: ShiftRule| prepared.form.shift(rule, p, monitor).map(|shift| shift.value);
    let (tight, spectral) = (by_rule(ShiftRule::Tight)?, by_rule(ShiftRule::Spectral)?);
    let (mut shifts, mut lowest) = (vec![tight], tight);
    if p.is_multiple_of(2) {
        lowest = by_rule(ShiftRule::Centred)?;
        shifts.push(lowest);
        if pool.reference.is_proven() && prepared.has_exact_penalties(pool, monitor) {
            let values = prepared.values.at(&prepared.maximum(), &pool.states, monitor);
            let at_optima = values.iter().enumerate().filter(|(place, _)| pool.is_optimum(*place));
            lowest = at_optima.map(|(_, values)| -centre(values)).fold(lowest, f64::min);
        }
    }
    if p > 1 {
        shifts.extend(SHIFT_SHARES.iter().map(|share| lowest + share * (spectral - lowest)).chain([spectral]));
    }
    let mut shifts: Vec<f64> = shifts.into_iter().map(|shift| rounded_up(shift, 1e-4 * (spectral - lowest))).collect();
    shifts.sort_by(f64::total_cmp);
    shifts.dedup();
    Ok(shifts)
}

/// A short decimal that is at most `precision` above the value.
fn rounded_up(value: f64, precision: f64) -> f64 {
    let shorter = (1..17).flat_map(|digits| [significant(value, digits), significant(value + precision / 2.0, digits)]);
    [0.0].into_iter().chain(shorter).find(|short| (value..=value + precision).contains(short)).unwrap_or(value)
}

struct MoqaCandidate<'a> {
    parameters: MoqaParameters,
    powers: SumOfPowers<'a>,
    energy: MinMaxEnergy<'a>,
    /// A bound on its energies.
    peak: f64,
    form: &'a PreparedForm,
    /// No stronger penalties can replace those of this form.
    is_only_form: bool,
    is_costly: bool,
    options: &'a Options,
}

impl Candidate for MoqaCandidate<'_> {
    const COMPARED: usize = 3;

    fn energy(&self) -> &dyn Energy {
        &self.energy
    }

    fn is_admissible(&self, pool: &StatePool, monitor: Monitor) -> bool {
        self.is_only_form || self.form.has_exact_penalties(pool, monitor)
    }

    fn is_costly(&self) -> bool {
        self.is_costly
    }

    fn keeps_gap(&self, gap: f64, monitor: Monitor) -> bool {
        let rounding_bound = || {
            let plan =
                Plan::new(self.powers.objectives, self.powers.p, self.options.method, self.options.max_terms).ok()?;
            monitor.spend_seconds(plan.seconds);
            let expansion = (!monitor.must_stop()).then(|| expand::expand(self.powers, &plan, monitor.silent()));
            Some(expansion?.ok()?.rounding_bound)
        };
        let is_worth_expanding = !self.is_costly && gap > SURELY_LOST * self.peak;
        gap > self.resolution() || (is_worth_expanding && rounding_bound().is_some_and(|bound| 2.0 * bound < gap))
    }

    fn resolution(&self) -> f64 {
        SURELY_KEPT * self.peak
    }
}
