//! Leads one wire, the target, through the parity of each term of its group. Wires are numbered by their places here.

use super::groups::Group;
use super::{Gate, line};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scheme {
    /// Each earlier wire holds its qubit, so a step costs one CNOT for each qubit that comes or goes.
    Qubits,
    /// Each earlier wire holds the parity of its qubit and the one before. One CNOT then exchanges a qubit for its
    /// neighbour, which is the usual step in a dense list.
    Differences,
    /// The wires hold differences, and the target travels along a line and back to its place.
    LineReturning,
    /// The wires hold differences, and the target leaves the line at its far end, so a layer reverses the line.
    LineReversing,
}

impl Scheme {
    /// The CNOTs that leave each wire with the parity of two neighbouring qubits.
    pub fn fixed_cnots(self, qubits: usize) -> u64 {
        if self == Self::Qubits { 0 } else { qubits as u64 - 1 }
    }

    fn is_line(self) -> bool {
        matches!(self, Self::LineReturning | Self::LineReversing)
    }
}

pub struct Walk {
    scheme: Scheme,
    place: usize,
    /// On a line, the wire of the first earlier qubit, or of the target where it is before them all.
    first_wire: usize,
    /// On a line, how many of the earlier wires are before the target.
    position: usize,
    /// The earlier qubits in the target's parity, descending.
    parity: Vec<u16>,
    /// The earlier wires that the step under consideration must XOR into the target, descending.
    added: Vec<Range<usize>>,
}

impl Walk {
    pub fn new(group: &Group, scheme: Scheme) -> Self {
        let place = group.place;
        let first_wire = if scheme == Scheme::LineReversing { group.qubits - 1 - place } else { 0 };
        let parity = Vec::from_iter((scheme != Scheme::Qubits).then_some(place as u16 - 1));
        Self { scheme, place, first_wire, position: place, parity, added: Vec::new() }
    }

    #[inline]
    fn find_added(&mut self, next: &[u16]) {
        self.added.clear();
        let (mut old, mut new, mut open_end) = (&self.parity[..], next, None);
        while let Some(&qubit) = old.first().max(new.first()) {
            let [in_old, in_new] = [old, new].map(|qubits| qubits.first() == Some(&qubit));
            (old, new) = (&old[usize::from(in_old)..], &new[usize::from(in_new)..]);
            let end = usize::from(qubit) + 1;
            if in_old == in_new {
                continue;
            } else if self.scheme == Scheme::Qubits {
                self.added.push(end - 1..end);
            } else if let Some(later) = open_end.take() {
                self.added.push(end..later);
            } else {
                open_end = Some(end);
            }
        }
        // The first wire holds its qubit alone.
        self.added.extend(open_end.map(|end| 0..end));
    }

    /// The CNOTs of the step to a parity, and the position after it.
    #[inline]
    fn plan(&mut self, next: &[u16]) -> (usize, usize) {
        self.find_added(next);
        match self.scheme.is_line() {
            true => line::shortest(&self.added, self.position),
            false => (self.added.iter().map(Range::len).sum(), self.place),
        }
    }

    #[inline]
    pub fn cnots_to(&mut self, next: &[u16]) -> usize {
        self.plan(next).0
    }

    /// Takes the step to a parity without emitting gates, and returns its number of CNOTs.
    #[inline]
    pub fn step(&mut self, next: &[u16]) -> usize {
        let cnots;
        (cnots, self.position) = self.plan(next);
        next.clone_into(&mut self.parity);
        cnots
    }

    /// Emits the gates of the step to a parity, and returns the wire that then holds it.
    pub fn emit_step(&mut self, next: &[u16], emit: &mut impl FnMut(Gate)) -> usize {
        let from = self.position;
        self.step(next);
        if self.scheme.is_line() {
            line::emit_route(&self.added, [from, self.position], self.first_wire, emit);
        } else {
            let controls = self.added.iter().flat_map(|wires| wires.clone().rev());
            controls.for_each(|control| emit(Gate::Cnot { control, target: self.place }));
        }
        self.first_wire + self.position
    }

    /// The parity and the position in which a target on a line waits for the end of the layer.
    fn destination(&self) -> Option<(Vec<u16>, usize)> {
        match self.scheme {
            Scheme::Qubits | Scheme::Differences => None,
            Scheme::LineReturning => Some((vec![self.place as u16 - 1], self.place)),
            Scheme::LineReversing => Some((Vec::new(), 0)),
        }
    }

    /// The CNOTs after which the target holds its own qubit again.
    pub fn cnots_to_end(&mut self) -> usize {
        let Some((parity, position)) = self.destination() else { return self.parity.len() };
        self.find_added(&parity);
        line::cnots(&self.added, [self.position, position]) + parity.len()
    }

    /// Ends the walk, and returns the qubits that must be taken out of the target once their own wires are restored.
    pub fn emit_end(&mut self, emit: &mut impl FnMut(Gate)) -> Vec<u16> {
        let Some((parity, position)) = self.destination() else { return self.parity.clone() };
        self.find_added(&parity);
        line::emit_route(&self.added, [self.position, position], self.first_wire, emit);
        parity
    }
}
