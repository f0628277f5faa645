//! The powers of N shifted objectives that have the same couplings. Whatever returns none has passed the limit on terms.

use super::list::List;
use super::mask::Mask;
use super::sums::{HashedSums, PairSums, Sums, Term, plus};
use crate::base::Monitor;
use crate::base::math::binomial;
use crate::expand::rounding::Rounding;
use crate::ising::{Ising, SumOfPowers};
use std::array::from_fn;

/// The terms of each weight, sorted by mask.
type Polynomial<K, const N: usize> = Vec<Vec<Term<K, N>>>;

pub struct ObjectiveBatch<'a, const N: usize> {
    /// Each with the number of objectives that it stands for.
    objectives: [(&'a Ising, f64); N],
    powers: SumOfPowers<'a>,
    constant: [f64; N],
    linear: Vec<[f64; N]>,
    /// The entries of `linear` that are not zero.
    fields: Vec<(u16, [f64; N])>,
    couplings: Vec<([u16; 2], [f64; N])>,
    /// Each qubit's neighbours with their couplings, in rising order.
    neighbours: Vec<Vec<(u16, [f64; N])>>,
    max_terms: u64,
}

#[inline(always)]
fn times<const N: usize>(a: [f64; N], b: [f64; N]) -> [f64; N] {
    from_fn(|lane| a[lane] * b[lane])
}

/// The terms that lie wholly below a qubit.
fn below<K: Mask, const N: usize>(terms: &[Term<K, N>], top: u16) -> &[Term<K, N>] {
    &terms[..terms.partition_point(|term| term.0.end() <= top)]
}

/// The terms of a power from two qubits lighter than `weight` to two qubits heavier.
fn sources<K, const N: usize>(power: &Polynomial<K, N>, weight: usize) -> [&[Term<K, N>]; 5] {
    [-2, -1, 0, 1, 2]
        .map(|step| weight.checked_add_signed(step).and_then(|k| power.get(k)).map_or(&[][..], Vec::as_slice))
}

impl<'a, const N: usize> ObjectiveBatch<'a, N> {
    pub fn new(objectives: [(&'a Ising, f64); N], powers: SumOfPowers<'a>, max_terms: u64) -> Self {
        let n = powers.objectives.variables();
        let linear: Vec<[f64; N]> = (0..n).map(|k| objectives.map(|(h, _)| h.linear[k])).collect();
        let (mut couplings, mut neighbours) = (Vec::new(), vec![Vec::new(); n]);
        for (place, pair) in objectives[0].0.couplings.iter().enumerate() {
            let weights = objectives.map(|(h, _)| h.couplings[place].weight);
            couplings.push(([pair.low, pair.high], weights));
            neighbours[usize::from(pair.low)].push((pair.high, weights));
            neighbours[usize::from(pair.high)].push((pair.low, weights));
        }
        let fields = (0..).zip(linear.iter().copied()).filter(|field| field.1 != [0.0; N]).collect();
        let constant = objectives.map(|(h, _)| h.constant + powers.shift);
        Self { objectives, powers, constant, linear, fields, couplings, neighbours, max_terms }
    }

    fn check(&self, terms: usize) -> Option<()> {
        (terms as u64 <= self.max_terms).then_some(())
    }

    fn lower_neighbours(&self, qubit: u16) -> &[(u16, [f64; N])] {
        let all = &self.neighbours[usize::from(qubit)];
        &all[..all.partition_point(|neighbour| neighbour.0 < qubit)]
    }

    /// Adds the p-th powers to `total`, and their noise to `rounding`.
    pub fn add_power<K: Mask>(&self, total: &mut [List<K>], rounding: &mut Rounding, monitor: Monitor) -> Option<()> {
        let (p, weights) = (self.powers.p as usize, total.len());
        let mut power: Polynomial<K, N> = vec![vec![(K::default(), self.objectives.map(|(_, copies)| copies))]];
        for exponent in 1..p {
            monitor.between(0.0, 0.3).step(exponent, p).report(0.0);
            monitor.check_cancelled().ok()?;
            let (mut next, mut count) = (vec![Vec::new(); weights.min(2 * exponent + 1)], 0);
            for (weight, terms) in next.iter_mut().enumerate() {
                self.product(&power, exponent, weight, count, &mut |run| terms.extend_from_slice(run))?;
                count += terms.len();
            }
            power = next;
        }
        let mut count = 0;
        for weight in (0..weights).filter(|weight| weight % 2 == 0 || !self.powers.objectives.is_mirrored()) {
            monitor.between(0.3, 1.0).step(weight, weights).report(0.0);
            monitor.check_cancelled().ok()?;
            let mut list = List::default();
            list.reserve(self.room(&power, weight).min(self.max_terms as usize));
            self.product(&power, p, weight, count, &mut |run| list.append(run))?;
            count += list.count();
            total[weight].add(list);
        }
        for (lane, &(objective, copies)) in self.objectives.iter().enumerate() {
            let largest =
                |terms: &Vec<Term<K, N>>| terms.iter().fold(0.0, |most, term| term.1[lane].abs().max(most)) / copies;
            rounding.add_noise(self.powers, objective, copies, &power.iter().map(largest).collect::<Vec<_>>());
        }
        Some(())
    }

    /// About as many terms as the p-th power has of a weight, where that is known.
    fn room<K: Mask>(&self, before: &Polynomial<K, N>, weight: usize) -> usize {
        let [two_less, one_less, ..] = sources(before, weight);
        if weight + 1 < 2 * self.powers.p as usize {
            return if weight == 2 && self.powers.p > 1 {
                self.fields.len() * self.fields.len().saturating_sub(1) / 2
            } else {
                0
            };
        }
        let by_fields = self.fields.iter().map(|&(top, _)| below(one_less, top).len());
        let by_couplings = self.couplings.iter().map(|&([_, top], _)| below(two_less, top).len());
        let products = by_fields.chain(by_couplings).fold(0, usize::saturating_add);
        products.min(binomial(self.linear.len(), weight) as usize)
    }

    /// Hands the terms of one weight of the power `exponent` to `emit`, in sorted runs. `others` counts those before.
    fn product<K: Mask>(
        &self,
        before: &Polynomial<K, N>,
        exponent: usize,
        weight: usize,
        mut others: usize,
        emit: &mut impl FnMut(&[Term<K, N>]),
    ) -> Option<()> {
        let (n, sources) = (self.linear.len(), sources(before, weight));
        if weight + 1 < 2 * exponent {
            return match weight == 2 && 4 * self.fields.len() >= n {
                true => self.summed(PairSums::new(n), sources, others, emit),
                false => self.summed(HashedSums::new(n), sources, others, emit),
            };
        }
        let mut run = Vec::new();
        for top in 0..n as u16 {
            self.heaviest_with_top(top, weight, sources, [exponent as f64; N], &mut run);
            others += run.len();
            self.check(others)?;
            emit(&run);
        }
        Some(())
    }

    /// In the two heaviest weights the top qubit came from exactly one of the equal factors, so the
    /// terms come out in order with no table at all.
    #[inline(never)]
    fn heaviest_with_top<K: Mask>(
        &self,
        top: u16,
        weight: usize,
        [two_less, one_less, ..]: [&[Term<K, N>]; 5],
        exponent: [f64; N],
        run: &mut Vec<Term<K, N>>,
    ) {
        run.clear();
        let field = times(exponent, self.linear[usize::from(top)]);
        if field != [0.0; N] {
            run.extend(
                below(one_less, top)
                    .iter()
                    .map(|&(mask, value)| (mask.with_highest(top, weight - 1), times(field, value))),
            );
        }
        let (mut combined, mut is_sorted) = (0, true);
        for &(other, coupling) in self.lower_neighbours(top) {
            let (coupling, (under, around)) =
                (times(exponent, coupling), below(two_less, top).split_at(below(two_less, other).len()));
            let with_top = |mask: K, value| (mask.with_highest(top, weight - 1), times(coupling, value));
            is_sorted &= run.is_empty();
            run.extend(under.iter().map(|&(mask, value)| with_top(mask.with_highest(other, weight - 2), value)));
            run.extend(
                around
                    .iter()
                    .filter(|term| !term.0.contains(other))
                    .map(|&(mask, value)| with_top(mask.toggled(other), value)),
            );
            // Combining now and then keeps the run within a small multiple of its final length.
            if !is_sorted && run.len() > 4 * combined + (1 << 20) {
                combined = combine(run);
            }
        }
        if !is_sorted {
            combine(run);
        }
    }

    fn summed<K: Mask>(
        &self,
        mut sums: impl Sums<K, N>,
        mut sources: [&[Term<K, N>]; 5],
        others: usize,
        emit: &mut impl FnMut(&[Term<K, N>]),
    ) -> Option<()> {
        // Most products keep their source's top qubit, so one table at a time is busy.
        for end in 0..=self.linear.len() as u16 {
            let ending = sources.each_mut().map(|rest| {
                let head;
                (head, *rest) = rest.split_at(below(rest, end).len());
                head
            });
            self.add_products(&mut sums, ending, others)?;
        }
        sums.finish(emit);
        Some(())
    }

    #[inline(never)]
    fn add_products<K: Mask>(
        &self,
        sums: &mut impl Sums<K, N>,
        sources: [&[Term<K, N>]; 5],
        others: usize,
    ) -> Option<()> {
        let [two_less, one_less, same, one_more, two_more] = sources;
        for &(mask, value) in same {
            sums.add(mask, times(self.constant, value));
            for inside in mask.rising() {
                let rest = mask.toggled(inside);
                for &(outside, coupling) in self.neighbours[usize::from(inside)].iter().filter(|n| !mask.contains(n.0))
                {
                    sums.add(rest.toggled(outside), times(coupling, value));
                }
            }
            self.check(others + sums.count())?;
        }
        for &(mask, value) in two_less {
            for &([low, high], coupling) in
                self.couplings.iter().filter(|(ends, _)| !mask.contains(ends[0]) && !mask.contains(ends[1]))
            {
                sums.add(mask.toggled(low).toggled(high), times(coupling, value));
            }
            self.check(others + sums.count())?;
        }
        for &(mask, value) in one_less {
            for &(qubit, field) in self.fields.iter().filter(|field| !mask.contains(field.0)) {
                sums.add(mask.toggled(qubit), times(field, value));
            }
            self.check(others + sums.count())?;
        }
        for &(mask, value) in one_more {
            for qubit in mask.rising().filter(|&qubit| self.linear[usize::from(qubit)] != [0.0; N]) {
                sums.add(mask.toggled(qubit), times(self.linear[usize::from(qubit)], value));
            }
        }
        for &(mask, value) in two_more {
            for high in mask.rising() {
                for &(low, coupling) in
                    self.lower_neighbours(high).iter().filter(|neighbour| mask.contains(neighbour.0))
                {
                    sums.add(mask.toggled(low).toggled(high), times(coupling, value));
                }
            }
        }
        Some(())
    }
}

/// Merges sorted stretches, adds up equal masks and returns how many are left.
fn combine<K: Mask, const N: usize>(terms: &mut Vec<Term<K, N>>) -> usize {
    terms.sort_by_key(|term| term.0);
    terms.dedup_by(|later, first| {
        let same = later.0 == first.0;
        if same {
            plus(&mut first.1, later.1);
        }
        same
    });
    terms.len()
}
