//! Multiplies only the terms that exist, so the cost follows the couplings and not n.

mod mask;
mod merge;
mod sums;

use super::rounding::Rounding;
use super::terms::{Block, Masks};
use super::{Task, Terms, counts};
use crate::base::{Progress, Result};
use crate::formulate::Ising;
use mask::{Bitset, Few, Mask};
use merge::{Listed, Merger};
use sums::Sums;

/// Past 128 variables an objective has terms of more than this weight only by the billion.
pub const MAX_WEIGHT: usize = 16;

/// The terms of each weight, sorted by mask.
type Polynomial<K> = Vec<Vec<(K, f64)>>;

struct TooManyTerms;

pub fn expand(task: Task, max_terms: u64, progress: Progress) -> Result<(Terms, Rounding)> {
    let mut rounding = Rounding::of_repeated_products(task);
    let lists = sum_of_powers(task, max_terms, &mut rounding, progress);
    let lists = lists.map_err(|TooManyTerms| counts::too_many_terms(task.objectives, task.p, None, max_terms))?;
    let block = |list: Listed| Block { coefficients: list.coefficients, masks: Masks::Listed(list.qubits) };
    Ok((Terms::new(task.objectives.variables(), lists.into_iter().map(block).collect()), rounding))
}

fn sum_of_powers(task: Task, max_terms: u64, rounding: &mut Rounding, progress: Progress) -> Bounded<Vec<Listed>> {
    let mut total = vec![Listed::default(); counts::heaviest(task.objectives, task.p) + 1];
    let distinct = task.objectives.distinct();
    for (index, &(objective, copies)) in distinct.iter().enumerate() {
        let (own, restricted) = objective.on_own_variables();
        let heaviest = own.len().min(objective.degree() * task.p as usize);
        let factor = Factor::new(&restricted, task, heaviest, max_terms);
        let progress = progress.step(index, distinct.len());
        let add_power = match heaviest {
            0..=4 => Factor::add_power::<Few<4>>,
            _ if own.len() <= Bitset::QUBITS => Factor::add_power::<Bitset>,
            5..=8 => Factor::add_power::<Few<8>>,
            9..=MAX_WEIGHT => Factor::add_power::<Few<MAX_WEIGHT>>,
            _ => return Err(TooManyTerms),
        };
        let largest = add_power(&factor, &mut total, &own, copies, progress)?;
        rounding.add_noise(task, objective, copies, &largest);
        factor.check(total.iter().map(|list| list.coefficients.len()).sum())?;
    }
    Ok(total)
}

/// Stops as soon as the count of terms passes the limit.
type Bounded<T> = std::result::Result<T, TooManyTerms>;

/// One shifted objective on the variables that occur in it.
struct Factor<'a> {
    objective: &'a Ising,
    task: Task<'a>,
    neighbours: Vec<Vec<(u16, f64)>>,
    fields: Vec<(u16, f64)>,
    heaviest: usize,
    max_terms: u64,
}

impl<'a> Factor<'a> {
    fn new(objective: &'a Ising, task: Task<'a>, heaviest: usize, max_terms: u64) -> Self {
        let fields = (0..).zip(objective.linear.iter().copied()).filter(|field| field.1 != 0.0).collect();
        Self { objective, task, neighbours: objective.neighbours(), fields, heaviest, max_terms }
    }

    fn check(&self, terms: usize) -> Bounded<()> {
        if terms as u64 > self.max_terms { Err(TooManyTerms) } else { Ok(()) }
    }

    /// Adds `copies` of the p-th power to `total`. Returns the largest |coefficient| of each weight
    /// in the power before it.
    fn add_power<K: Mask>(
        &self,
        total: &mut [Listed],
        own: &[u16],
        copies: f64,
        progress: Progress,
    ) -> Bounded<Vec<f64>> {
        let p = self.task.p as usize;
        let mut power: Polynomial<K> = vec![vec![(K::default(), copies)]];
        for exponent in 1..p {
            progress.between(0.0, 0.3).step(exponent, p).report(0.0);
            let mut next = Vec::new();
            let mut count = 0;
            for weight in 0..=self.heaviest.min(2 * exponent) {
                let mut terms = Vec::new();
                self.product(&power, exponent, weight, &mut count, &mut |run| terms.extend_from_slice(run))?;
                next.push(terms);
            }
            power = next;
        }
        let mut count = 0;
        for weight in (0..=self.heaviest).filter(|weight| weight % 2 == 0 || !self.task.objectives.is_mirrored()) {
            progress.between(0.3, 1.0).step(weight, self.heaviest + 1).report(0.0);
            let mut merger = Merger::new(std::mem::take(&mut total[weight]), weight);
            self.product(&power, p, weight, &mut count, &mut |run| merger.add(run, own))?;
            total[weight] = merger.finish();
        }
        Ok(power.iter().map(|terms| terms.iter().fold(0.0, |most, term| term.1.abs().max(most)) / copies).collect())
    }

    /// Hands the terms of one weight of the power `exponent` to `emit`, in sorted runs.
    fn product<K: Mask>(
        &self,
        before: &Polynomial<K>,
        exponent: usize,
        weight: usize,
        count: &mut usize,
        emit: &mut impl FnMut(&[(K, f64)]),
    ) -> Bounded<()> {
        let source =
            |step: isize| weight.checked_add_signed(step).and_then(|k| before.get(k)).map_or(&[][..], Vec::as_slice);
        if weight + 1 < 2 * exponent {
            for run in self.hashed_product([-2, -1, 0, 1, 2].map(source), *count)?.into_runs() {
                *count += run.len();
                emit(&run);
            }
            return Ok(());
        }
        let mut run = Vec::new();
        for top in 0..self.neighbours.len() as u16 {
            self.heaviest_with_top(top, source(-1), source(-2), exponent as f64, &mut run);
            *count += run.len();
            self.check(*count)?;
            emit(&run);
        }
        Ok(())
    }

    /// In the two heaviest weights the top qubit came from exactly one of the equal factors, so the
    /// terms come out in order with no table at all.
    fn heaviest_with_top<K: Mask>(
        &self,
        top: u16,
        one_less: &[(K, f64)],
        two_less: &[(K, f64)],
        exponent: f64,
        run: &mut Vec<(K, f64)>,
    ) {
        let below = |terms: &[(K, f64)]| terms.partition_point(|term| term.0.end() <= top);
        run.clear();
        let field = self.objective.linear[usize::from(top)];
        if field != 0.0 {
            run.extend(
                one_less[..below(one_less)].iter().map(|&(mask, value)| (mask.toggled(top), exponent * field * value)),
            );
        }
        let mut combined = 0;
        for &(other, coupling) in self.neighbours[usize::from(top)].iter().take_while(|neighbour| neighbour.0 < top) {
            let free = two_less[..below(two_less)].iter().filter(|term| !term.0.contains(other));
            run.extend(free.map(|&(mask, value)| (mask.toggled(other).toggled(top), exponent * coupling * value)));
            // Combining now and then keeps the run within a small multiple of its final length.
            if run.len() > 4 * combined + (1 << 20) {
                combined = combine(run);
            }
        }
        combine(run);
    }

    /// `sources` are the terms from two qubits lighter to two qubits heavier than the result.
    fn hashed_product<K: Mask>(&self, mut sources: [&[(K, f64)]; 5], others: usize) -> Bounded<Sums<K>> {
        let mut sums = Sums::new(self.neighbours.len());
        // Most products keep their source's top qubit, so one table at a time is busy.
        for end in 0..=self.neighbours.len() as u16 {
            let ending = sources.each_mut().map(|rest| {
                let own;
                (own, *rest) = rest.split_at(rest.partition_point(|term| term.0.end() <= end));
                own
            });
            self.add_products(&mut sums, ending, others)?;
        }
        Ok(sums)
    }

    #[inline(never)]
    fn add_products<K: Mask>(&self, sums: &mut Sums<K>, sources: [&[(K, f64)]; 5], others: usize) -> Bounded<()> {
        let [two_less, one_less, same, one_more, two_more] = sources;
        let constant = self.objective.constant + self.task.shift;
        for &(mask, value) in same {
            sums.add(mask, constant * value);
            for inside in mask.rising() {
                let rest = mask.toggled(inside);
                for &(outside, coupling) in self.neighbours[usize::from(inside)].iter().filter(|n| !mask.contains(n.0))
                {
                    sums.add(rest.toggled(outside), coupling * value);
                }
            }
            self.check(others + sums.count)?;
        }
        for &(mask, value) in two_less {
            for pair in
                self.objective.couplings.iter().filter(|pair| !mask.contains(pair.low) && !mask.contains(pair.high))
            {
                sums.add(mask.toggled(pair.low).toggled(pair.high), pair.weight * value);
            }
            self.check(others + sums.count)?;
        }
        for &(mask, value) in one_less {
            for &(qubit, field) in self.fields.iter().filter(|field| !mask.contains(field.0)) {
                sums.add(mask.toggled(qubit), field * value);
            }
            self.check(others + sums.count)?;
        }
        for &(mask, value) in one_more {
            for qubit in mask.rising().filter(|&qubit| self.objective.linear[usize::from(qubit)] != 0.0) {
                sums.add(mask.toggled(qubit), self.objective.linear[usize::from(qubit)] * value);
            }
        }
        for &(mask, value) in two_more {
            for high in mask.rising() {
                let lower = self.neighbours[usize::from(high)].iter().take_while(|neighbour| neighbour.0 < high);
                for &(low, coupling) in lower.filter(|neighbour| mask.contains(neighbour.0)) {
                    sums.add(mask.toggled(low).toggled(high), coupling * value);
                }
            }
        }
        Ok(())
    }
}

/// Merges sorted stretches, adds up equal masks and returns how many are left.
fn combine<K: Mask>(terms: &mut Vec<(K, f64)>) -> usize {
    terms.sort_by_key(|term| term.0);
    terms.dedup_by(|later, first| {
        let same = later.0 == first.0;
        if same {
            first.1 += later.1;
        }
        same
    });
    terms.len()
}
