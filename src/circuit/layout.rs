//! Orders of the qubits in which those that share terms stand close: a heuristic for the minimum linear arrangement.

use crate::expand::Terms;

/// A longer list keeps its own order.
const MOST_TERMS: usize = 200_000;
/// Pairs of qubits that the local search may read.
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

/// For each pair of qubits, how many terms have both.
struct SharedTerms {
    counts: Vec<Vec<u32>>,
    degrees: Vec<i64>,
}

impl SharedTerms {
    fn new(terms: &Terms) -> Self {
        let mut counts = vec![vec![0; terms.qubits()]; terms.qubits()];
        terms.visit(0..terms.count(), |qubits, _| {
            for &a in qubits {
                qubits.iter().for_each(|&b| counts[usize::from(a)][usize::from(b)] += u32::from(a != b));
            }
        });
        let degrees = counts.iter().map(|row| row.iter().map(|&count| i64::from(count)).sum()).collect();
        Self { counts, degrees }
    }

    fn count(&self, a: usize, b: usize) -> i64 {
        self.counts[a][b].into()
    }

    /// The distances of all pairs, each times its count.
    fn length(&self, order: &[usize]) -> i64 {
        let from =
            |k: usize| order[k..].iter().zip(0..).map(move |(&other, distance)| distance * self.count(order[k], other));
        (0..order.len()).flat_map(from).sum()
    }

    /// What each qubit adds to the cut between those before it and those after.
    fn cut_changes(&self, order: &[usize]) -> Vec<i64> {
        let before = |k: usize| order[..k].iter().map(|&other| self.count(order[k], other)).sum::<i64>();
        (0..order.len()).map(|k| self.degrees[order[k]] - 2 * before(k)).collect()
    }

    /// Each next qubit adds least to the cut, among those that share a term with the ones before.
    fn greedy_order(&self) -> Vec<usize> {
        let (mut left, mut order) = (Vec::from_iter(0..self.degrees.len()), Vec::new());
        let mut changes = self.degrees.clone();
        let key = |qubit: usize, changes: &[i64]| (changes[qubit] == self.degrees[qubit], changes[qubit]);
        while let Some(next) = (0..left.len()).min_by_key(|&k| key(left[k], &changes)) {
            let qubit = left.remove(next);
            left.iter().for_each(|&other| changes[other] -= 2 * self.count(qubit, other));
            order.push(qubit);
        }
        order
    }

    /// Moves each qubit to its best place, and says whether any moved.
    fn reinsert_each(&self, order: &mut [usize]) -> bool {
        let (mut changes, mut has_moved) = (self.cut_changes(order), false);
        for qubit in 0..order.len() {
            let start = order.iter().position(|&other| other == qubit).unwrap_or(0);
            let (mut place, mut growth, mut best) = (start, 0, (0, start));
            let mut move_to = |end: usize, place: &mut usize| {
                while *place != end {
                    let k = if *place < end { *place } else { *place - 1 };
                    // Exchanging two neighbours changes only the cut between them.
                    let shared = 2 * self.count(order[k], order[k + 1]);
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
