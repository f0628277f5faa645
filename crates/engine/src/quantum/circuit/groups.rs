//! Groups the terms by the last of their qubits in some order. Only one group at a time is unpacked.

use crate::expand::Terms;
use std::ops::Range;
use std::sync::Arc;

pub struct Groups {
    terms: Arc<Terms>,
    /// The qubit at each place, and the place of each qubit.
    pub order: Vec<usize>,
    pub places: Vec<u16>,
    /// Each place lists where its terms on two or more qubits stand in the whole list.
    positions: Vec<Vec<Range<usize>>>,
}

/// The terms whose last qubit is at one place.
pub struct Group {
    pub place: usize,
    /// The number of qubits of the whole list, and then its number of terms.
    pub qubits: usize,
    pub all_terms: usize,
    places: Vec<u16>,
    /// Each term has a range of the group's places, and its coefficient. The terms are in lexicographic order.
    terms: Vec<(Range<u32>, f64)>,
}

impl Groups {
    pub fn new(terms: Arc<Terms>, order: Vec<usize>) -> Self {
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&qubit, place)| places[qubit] = place);
        let (mut positions, mut position) = (vec![Vec::<Range<usize>>::new(); order.len()], short_terms(&terms));
        terms.visit(position..terms.count(), |qubits, _| {
            let last = qubits.iter().map(|&qubit| places[usize::from(qubit)]).max().unwrap_or(0);
            let ranges = &mut positions[usize::from(last)];
            match ranges.last_mut().filter(|range| range.end == position) {
                Some(range) => range.end += 1,
                None => ranges.push(position..position + 1),
            }
            position += 1;
        });
        Self { terms, order, places, positions }
    }

    /// Calls `visit` with the place and the coefficient of each term on one qubit.
    pub fn fields(&self, mut visit: impl FnMut(usize, f64)) {
        self.terms.visit(0..short_terms(&self.terms), |qubits, coefficient| {
            qubits.iter().for_each(|&qubit| visit(self.places[usize::from(qubit)].into(), coefficient));
        });
    }

    pub fn at(&self, place: usize) -> Group {
        let (mut places, mut terms) = (Vec::new(), Vec::new());
        for range in &self.positions[place] {
            self.terms.visit(range.clone(), |qubits, coefficient| {
                let start = places.len();
                let all = qubits.iter().rev().map(|&qubit| self.places[usize::from(qubit)]);
                places.extend(all.filter(|&other| usize::from(other) != place));
                places[start..].sort_unstable_by(|a, b| b.cmp(a));
                terms.push((start as u32..places.len() as u32, coefficient));
            });
        }
        let of = |range: &Range<u32>| &places[range.start as usize..range.end as usize];
        // A stable sort merges the runs that the list has already.
        terms.sort_by(|a, b| of(&a.0).cmp(of(&b.0)));
        Group { place, qubits: self.order.len(), all_terms: self.terms.count(), places, terms }
    }
}

/// Counts the terms on fewer than two qubits, which come first in the list.
fn short_terms(terms: &Terms) -> usize {
    terms.by_weight().take(2).map(<[f64]>::len).sum()
}

impl Group {
    pub fn count(&self) -> u32 {
        self.terms.len() as u32
    }

    /// The places of a term's other qubits, descending.
    #[inline]
    pub fn earlier(&self, term: u32) -> &[u16] {
        let range = &self.terms[term as usize].0;
        &self.places[range.start as usize..range.end as usize]
    }

    pub fn coefficient(&self, term: u32) -> f64 {
        self.terms[term as usize].1
    }
}
