//! Routes the target wire along a line of earlier wires. To add a wire is to XOR it into the target, and the target must add some.
//!
//! Position k is just before wire k. Passing a wire takes two CNOTs if that adds it, and three if not. Other wires take a detour.

use super::Gate;
use std::ops::Range;

/// The range of wires that covers all of `added`, whose entries descend.
fn span(added: &[Range<usize>]) -> Option<Range<usize>> {
    Some(added.last()?.start..added.first()?.end)
}

/// How many wires a detour reaches before the route, and after it.
fn detours(added: &[Range<usize>], low: usize, high: usize) -> [usize; 2] {
    span(added).map_or([0; 2], |span| [low.saturating_sub(span.start), span.end.saturating_sub(high)])
}

#[inline]
pub fn cnots(added: &[Range<usize>], [from, to]: [usize; 2]) -> usize {
    let (low, high) = (from.min(to), from.max(to));
    let all: usize = added.iter().map(Range::len).sum();
    let passed: usize = added.iter().map(|wires| wires.end.min(high).saturating_sub(wires.start.max(low))).sum();
    let passed_twice: usize = detours(added, low, high).iter().map(|wires| wires.saturating_sub(1)).sum();
    3 * (high - low) - passed + 4 * passed_twice + (all - passed)
}

/// The CNOTs and the end of the shorter route that stops just past the first or the last wire to add.
#[inline]
pub fn shortest(added: &[Range<usize>], from: usize) -> (usize, usize) {
    let Some(span) = span(added) else { return (0, from) };
    let ending = |to: usize| (cnots(added, [from, to]), to);
    if from >= span.end {
        ending(span.start)
    } else if from <= span.start {
        ending(span.end)
    } else {
        ending(span.start).min(ending(span.end))
    }
}

/// Emits the gates of the route between two positions. Position 0 is on `first_wire`.
pub fn emit_route(added: &[Range<usize>], [from, to]: [usize; 2], first_wire: usize, emit: &mut impl FnMut(Gate)) {
    let (low, high) = (from.min(to), from.max(to));
    let [before, after] = detours(added, low, high);
    let mut route = Route { added, first_wire, position: from, emit };
    let [first, last] = if from <= to { [(before, -1), (after, 1)] } else { [(after, 1), (before, -1)] };
    route.detour(first.0, first.1);
    for _ in low..high {
        route.pass(last.1, route.is_added(last.1));
    }
    route.detour(last.0, last.1);
}

struct Route<'a, E> {
    added: &'a [Range<usize>],
    first_wire: usize,
    position: usize,
    emit: &'a mut E,
}

impl<E: FnMut(Gate)> Route<'_, E> {
    /// Whether the neighbour in a direction is one to add.
    fn is_added(&self, direction: isize) -> bool {
        let neighbour = self.position - usize::from(direction < 0);
        self.added.iter().any(|wires| wires.contains(&neighbour))
    }

    /// The target's wire, and its neighbour's.
    fn wires(&self, direction: isize) -> (usize, usize) {
        let own = self.first_wire + self.position;
        (own, own.wrapping_add_signed(direction))
    }

    fn pass(&mut self, direction: isize, adds: bool) {
        let (own, other) = self.wires(direction);
        let swap = [(own, other), (other, own), (own, other)];
        swap[..3 - usize::from(adds)].iter().for_each(|&(control, target)| (self.emit)(Gate::Cnot { control, target }));
        self.position = self.position.wrapping_add_signed(direction);
    }

    /// A detour adds every wire on the way out, and on the way back removes those that are not wanted.
    fn detour(&mut self, wires: usize, direction: isize) {
        if wires > 0 {
            (1..wires).for_each(|_| self.pass(direction, true));
            let (target, control) = self.wires(direction);
            (self.emit)(Gate::Cnot { control, target });
            (1..wires).for_each(|_| self.pass(-direction, !self.is_added(-direction)));
        }
    }
}
