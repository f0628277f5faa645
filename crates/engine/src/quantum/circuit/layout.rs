//! Orders of the qubits in which those that share terms stand close: a heuristic for the minimum linear arrangement.

use crate::expand::Terms;
use std::collections::BTreeSet;
use std::ops::Range;

/// A list with more terms than this keeps its own order of qubits.
const MOST_TERMS: usize = 200_000;
/// The local search may read this many pairs of qubits.
const WORK: usize = 4_000_000;

/// The list's own order, and another if that looks better.
pub fn orders(terms: &Terms) -> Vec<Vec<usize>> {
    let n = terms.qubits();
    let mut orders = vec![Vec::from_iter(0..n)];
    if terms.count() <= MOST_TERMS {
        let graph = SharedTerms::new(terms);
        let mut order = graph.greedy_order();
        (0..WORK / (n * n)).find(|_| !graph.reinsert_each(&mut order));
        orders.extend((graph.length(&order) < graph.length(&orders[0])).then_some(order));
    }
    orders
}

/// The graph in which two qubits are neighbours if some terms have both.
struct SharedTerms {
    /// For each qubit, its neighbours and how many terms it shares with each.
    neighbours: Vec<Vec<(usize, i64)>>,
    degrees: Vec<i64>,
}

impl SharedTerms {
    fn new(terms: &Terms) -> Self {
        let (mut listed, mut places) = (Vec::new(), vec![Vec::new(); terms.qubits()]);
        terms.visit(0..terms.count(), |qubits, _| {
            qubits.iter().for_each(|&qubit| places[usize::from(qubit)].push(listed.len()..listed.len() + qubits.len()));
            listed.extend_from_slice(qubits);
        });
        let mut counts = vec![0; terms.qubits()];
        let neighbours_of = |(qubit, places): (usize, Vec<Range<usize>>)| {
            let mut others = Vec::new();
            for other in places.into_iter().flat_map(|place| &listed[place]).map(|&other| usize::from(other)) {
                others.extend((counts[other] == 0).then_some(other));
                counts[other] += 1;
            }
            let counted = others.into_iter().map(|other| (other, std::mem::take(&mut counts[other])));
            counted.filter(|&(other, _)| other != qubit).collect()
        };
        let neighbours: Vec<Vec<(usize, i64)>> = places.into_iter().enumerate().map(neighbours_of).collect();
        let degrees = neighbours.iter().map(|near| near.iter().map(|(_, count)| count).sum()).collect();
        Self { neighbours, degrees }
    }

    /// The distances of all pairs, each times its count. That is also the sum of the cuts between neighbouring places.
    fn length(&self, order: &[usize]) -> i64 {
        self.cut_changes(order).into_iter().zip((0..order.len() as i64).rev()).map(|(change, cuts)| change * cuts).sum()
    }

    /// What each qubit adds to the cut between those before it and those after.
    fn cut_changes(&self, order: &[usize]) -> Vec<i64> {
        let mut changes = self.degrees.clone();
        let place = |&qubit: &usize| {
            self.neighbours[qubit].iter().for_each(|&(other, count)| changes[other] -= 2 * count);
            changes[qubit]
        };
        order.iter().map(place).collect()
    }

    /// Builds an order by taking, of the qubits that share a term with those so far, the one that adds least to the cut.
    fn greedy_order(&self) -> Vec<usize> {
        let (mut changes, mut order) = (self.degrees.clone(), Vec::new());
        let key = |qubit: usize, changes: &[i64]| (changes[qubit] == self.degrees[qubit], changes[qubit], qubit);
        let mut left: BTreeSet<_> = (0..changes.len()).map(|qubit| key(qubit, &changes)).collect();
        while let Some((.., qubit)) = left.pop_first() {
            for &(other, count) in &self.neighbours[qubit] {
                if left.remove(&key(other, &changes)) {
                    changes[other] -= 2 * count;
                    left.insert(key(other, &changes));
                }
            }
            order.push(qubit);
        }
        order
    }

    /// Moves each qubit to its best place, and says whether any moved.
    fn reinsert_each(&self, order: &mut [usize]) -> bool {
        let (mut changes, mut has_moved) = (self.cut_changes(order), false);
        for qubit in 0..order.len() {
            let mut counts = vec![0; order.len()];
            self.neighbours[qubit].iter().for_each(|&(other, count)| counts[other] = count);
            let start = order.iter().position(|&other| other == qubit).unwrap_or(0);
            let (mut place, mut growth, mut best) = (start, 0, (0, start));
            let mut move_to = |end: usize, place: &mut usize| {
                while *place != end {
                    let k = if *place < end { *place } else { *place - 1 };
                    // Exchanging two neighbours changes only the cut between them.
                    let shared = 2 * (counts[order[k]] + counts[order[k + 1]]);
                    growth += changes[k + 1] + shared - changes[k];
                    (changes[k], changes[k + 1]) = (changes[k + 1] + shared, changes[k] - shared);
                    order.swap(k, k + 1);
                    *place = if *place < end { k + 1 } else { k };
                    best = if growth < best.0 { (growth, *place) } else { best };
                }
                best.1
            };
            move_to(0, &mut place);
            let end = move_to(self.degrees.len() - 1, &mut place);
            has_moved |= move_to(end, &mut place) != start;
        }
        has_moved
    }
}
