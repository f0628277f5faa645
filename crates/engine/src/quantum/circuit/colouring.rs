//! Rounds of terms that share no qubit, so that their gates run side by side. For a QUBO this colours the edges of its graph.

use super::Gate;
use crate::expand::Terms;
use std::collections::BTreeMap;

/// A list with more terms than this is too dense to gain by rounds. So is one that needs more rounds than a mask has bits.
const MOST_TERMS: usize = 200_000;
type Mask = u128;

/// Each term has its qubits and its coefficient.
pub struct Rounds(Vec<Vec<(Vec<u16>, f64)>>);

impl Rounds {
    /// Colours the terms on two or more qubits, or gives `None` if the list is too dense.
    pub fn new(terms: &Terms) -> Option<Self> {
        let mut listed = Vec::new();
        terms.visit(0..Some(terms.count()).filter(|&count| count <= MOST_TERMS)?, |qubits, coefficient| {
            listed.extend((qubits.len() > 1).then(|| (qubits.to_vec(), coefficient)));
        });
        let mut colouring =
            Colouring { terms: &listed, colours: Vec::new(), taken: vec![0; terms.qubits()], holders: BTreeMap::new() };
        (0..listed.len()).try_for_each(|term| colouring.add(term, terms.locality() == 2))?;
        let colours = colouring.colours;
        let mut rounds = vec![Vec::new(); colours.iter().max().map_or(0, |&last| last as usize + 1)];
        listed.into_iter().zip(colours).for_each(|(term, colour)| rounds[colour as usize].push(term));
        Some(Self(rounds))
    }

    /// Each term gathers its parity with one CNOT for each further qubit, and as many undo that.
    pub fn cnots(&self) -> u64 {
        self.0.iter().flatten().map(|(qubits, _)| 2 * (qubits.len() as u64 - 1)).sum()
    }

    /// Whether each term is on two qubits whose `places` are next to each other.
    pub fn joins_neighbours(&self, places: &[u16]) -> bool {
        let are_neighbours = |a: u16, b: u16| places[usize::from(a)].abs_diff(places[usize::from(b)]) == 1;
        self.0.iter().flatten().all(|(qubits, _)| matches!(qubits[..], [a, b] if are_neighbours(a, b)))
    }

    /// Emits one round's gates on the qubits' `places`, and says whether there is such a round.
    pub fn emit(&self, round: usize, places: &[u16], emit: &mut impl FnMut(Gate)) -> bool {
        let wire = |qubit: u16| usize::from(places[usize::from(qubit)]);
        for (qubits, coefficient) in self.0.get(round).into_iter().flatten() {
            let ladder = qubits
                .array_windows()
                .map(|&[control, target]| Gate::Cnot { control: wire(control), target: wire(target) });
            ladder.clone().for_each(&mut *emit);
            emit(Gate::Rotation { wire: wire(qubits[qubits.len() - 1]), coefficient: *coefficient });
            ladder.rev().for_each(&mut *emit);
        }
        round < self.0.len()
    }
}

struct Colouring<'a> {
    terms: &'a [(Vec<u16>, f64)],
    /// The colour of each term that has been added.
    colours: Vec<u32>,
    /// For each qubit, the colours of its terms.
    taken: Vec<Mask>,
    /// The term that has a colour at a qubit.
    holders: BTreeMap<(u16, u32), usize>,
}

impl Colouring<'_> {
    /// A term takes the first colour that all its qubits have free. Among edges, an exchange may first free a lower one.
    fn add(&mut self, term: usize, are_edges: bool) -> Option<()> {
        let first_free = |colouring: &Self| {
            colouring.terms[term]
                .0
                .iter()
                .fold(0, |mask, &qubit| mask | colouring.taken[usize::from(qubit)])
                .trailing_ones()
        };
        if let (&[first, second], true) = (&self.terms[term].0[..], are_edges) {
            let [a, b] = [first, second].map(|qubit| self.taken[usize::from(qubit)].trailing_ones());
            if a.max(b) < first_free(self) {
                self.exchange(second, [a, b], first);
            }
        }
        self.colours.push(Some(first_free(self)).filter(|&colour| colour < Mask::BITS)?);
        self.toggle(term);
        Some(())
    }

    /// Exchanges two colours along the path on which they alternate from `start` (a Kempe chain), unless that ends at
    /// `other`. It never does in a bipartite graph, which therefore gets as many colours as its largest degree.
    fn exchange(&mut self, start: u16, pair: [u32; 2], other: u16) {
        let (mut path, mut end) = (Vec::new(), start);
        while let Some(&edge) = self.holders.get(&(end, pair[path.len() % 2])) {
            end ^= self.terms[edge].0[0] ^ self.terms[edge].0[1];
            path.push(edge);
        }
        if end != other {
            path.iter().for_each(|&edge| self.toggle(edge));
            path.iter().for_each(|&edge| self.colours[edge] ^= pair[0] ^ pair[1]);
            path.iter().for_each(|&edge| self.toggle(edge));
        }
    }

    /// Enters a term's colour at its qubits, or takes it out again.
    fn toggle(&mut self, term: usize) {
        let colour = self.colours[term];
        for &qubit in &self.terms[term].0 {
            self.taken[usize::from(qubit)] ^= 1 << colour;
            if self.holders.remove(&(qubit, colour)).is_none() {
                self.holders.insert((qubit, colour), term);
            }
        }
    }
}
