//! The cost layer of QAOA as a parity network: CNOTs bring each term's parity onto a wire, where a rotation turns it.
//!
//! A dense list shares its CNOTs. Each qubit has a place in some order, and a term belongs to the group of its last qubit. That
//! qubit's wire, the target, goes from one term's parity to the next by XORing in earlier wires, with no undoing in between.
//!
//! A sparse list has little to share, so each of its terms gets CNOTs of its own, and the terms run side by side.

mod colouring;
mod groups;
mod layout;
mod line;
#[cfg(test)]
mod tests;
mod tour;
mod walk;

use crate::base::{Monitor, Named, Result, limits};
use crate::expand::Terms;
use colouring::Rounds;
use groups::{Group, Groups};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use strum::{IntoStaticStr, VariantArray};
use walk::{Scheme, Walk};

/// A shallower network may have this many times the CNOTs.
const ABOUT_THE_SAME: f64 = 1.25;

/// Which pairs of wires may share a gate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Topology {
    #[default]
    All,
    Line,
}

impl Named for Topology {
    const WHAT: &str = "topology";
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Gate {
    Cnot {
        control: usize,
        target: usize,
    },
    /// The wire holds the parity of a term with this coefficient.
    Rotation {
        wire: usize,
        coefficient: f64,
    },
}

/// The size of one layer. The depth counts only CNOTs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct CircuitSize {
    pub cnots: u64,
    pub depth: u64,
}

#[derive(Clone)]
pub struct ParityNetwork {
    groups: Arc<Groups>,
    scheme: Scheme,
    /// If there are rounds, they replace the walks of the scheme.
    rounds: Option<Arc<Rounds>>,
    /// The number of CNOTs in one layer.
    pub cnots: u64,
}

impl ParityNetwork {
    /// The network with the fewest CNOTs, unless one with about as many is shallower.
    pub fn new(terms: &Arc<Terms>, topology: Topology, monitor: Monitor) -> Result<Self> {
        let shortest = Self::shortest(terms, topology, monitor)?;
        let is_about_as_short = |rounds: &Rounds| rounds.cnots() as f64 <= ABOUT_THE_SAME * shortest.cnots as f64;
        let are_neighbours =
            |rounds: &Rounds| topology == Topology::All || rounds.joins_neighbours(&shortest.groups.places);
        let Some(rounds) = Rounds::new(terms).filter(|rounds| is_about_as_short(rounds) && are_neighbours(rounds))
        else {
            return Ok(shortest);
        };
        let scheme = if topology == Topology::All { Scheme::Qubits } else { Scheme::LineReturning };
        let side_by_side =
            Self { groups: shortest.groups.clone(), scheme, cnots: rounds.cnots(), rounds: Some(Arc::new(rounds)) };
        Ok(if side_by_side.size(monitor)?.depth < shortest.size(monitor)?.depth { side_by_side } else { shortest })
    }

    /// Counts the gates of each scheme in each order of the qubits.
    fn shortest(terms: &Arc<Terms>, topology: Topology, monitor: Monitor) -> Result<Self> {
        let (schemes, most) = match topology {
            Topology::All => ([Scheme::Qubits, Scheme::Differences], u64::MAX),
            Topology::Line => {
                limits::check_line_terms(terms.count())?;
                ([Scheme::LineReturning, Scheme::LineReversing], limits::LINE_CNOTS)
            }
        };
        let mut shortest: Option<Self> = None;
        for order in layout::orders(terms) {
            let groups = Arc::new(Groups::new(terms.clone(), order));
            let most = shortest.as_ref().map_or(most, |network| network.cnots.saturating_sub(1));
            let mut counts = schemes.map(|scheme| (scheme.fixed_cnots(terms.qubits()), scheme));
            for place in (1..terms.qubits()).rev() {
                monitor.check_cancelled()?;
                if counts.iter().all(|(cnots, _)| *cnots > most) {
                    break;
                }
                let group = groups.at(place);
                counts.iter_mut().for_each(|(cnots, scheme)| *cnots += tour::shortest(&group, *scheme).cnots);
            }
            let allowed = counts.into_iter().filter(|(cnots, _)| *cnots <= most).min_by_key(|(cnots, _)| *cnots);
            shortest = allowed.map(|(cnots, scheme)| Self { groups, scheme, rounds: None, cnots }).or(shortest);
        }
        shortest.ok_or_else(limits::too_many_line_cnots)
    }

    /// The qubit on each wire after some layers.
    pub fn qubits_after(&self, layers: usize) -> Vec<usize> {
        let mut qubits = vec![0; self.groups.order.len()];
        self.wires(layers).into_iter().zip(&self.groups.order).for_each(|(wire, &qubit)| qubits[wire] = qubit);
        qubits
    }

    /// The wire of each place in the order. A layer that reverses the line is followed by its mirror image.
    fn wires(&self, layer: usize) -> Vec<usize> {
        let places = 0..self.groups.order.len();
        match self.scheme {
            Scheme::Qubits | Scheme::Differences => self.groups.order.clone(),
            Scheme::LineReversing if layer % 2 == 1 => places.rev().collect(),
            Scheme::LineReversing | Scheme::LineReturning => places.collect(),
        }
    }

    /// The gates of one layer, where layers count from 0.
    pub fn layer(&self, layer: usize) -> Layer {
        Layer { network: self.clone(), wires: self.wires(layer), stage: Stage::Start, parities: Vec::new() }
    }

    pub fn size(&self, monitor: Monitor) -> Result<CircuitSize> {
        let (mut layer, mut depths) = (self.layer(0), vec![0; self.groups.order.len()]);
        let mut stack = |gate| {
            if let Gate::Cnot { control, target } = gate {
                let depth = 1 + u64::max(depths[control], depths[target]);
                (depths[control], depths[target]) = (depth, depth);
            }
        };
        while layer.advance(&mut stack) {
            monitor.check_cancelled()?;
        }
        Ok(CircuitSize { cnots: self.cnots, depth: depths.into_iter().max().unwrap_or(0) })
    }
}

/// The gates of one layer, a few at a time.
pub struct Layer {
    network: ParityNetwork,
    wires: Vec<usize>,
    stage: Stage,
    /// Each finished target, from the last place down, lists the earlier qubits that its wire still holds beside its own.
    parities: Vec<Vec<u16>>,
}

enum Stage {
    Start,
    Round(usize),
    Walking(Group, std::vec::IntoIter<u32>, Walk),
    End,
    Done,
}

impl Layer {
    /// Gives the next gates, and says whether there were any left to give.
    pub fn advance(&mut self, emit: &mut impl FnMut(Gate)) -> bool {
        let (n, ParityNetwork { groups, scheme, rounds, .. }, wires) = (self.wires.len(), &self.network, &self.wires);
        let mut emit = |gate| match gate {
            Gate::Cnot { control, target } => emit(Gate::Cnot { control: wires[control], target: wires[target] }),
            Gate::Rotation { wire, coefficient } => emit(Gate::Rotation { wire: wires[wire], coefficient }),
        };
        match &mut self.stage {
            Stage::Start => {
                groups.fields(|wire, coefficient| emit(Gate::Rotation { wire, coefficient }));
                if rounds.is_some() {
                    self.stage = Stage::Round(0);
                    return true;
                }
                for target in (1..n).rev().filter(|_| *scheme != Scheme::Qubits) {
                    emit(Gate::Cnot { control: target - 1, target });
                }
            }
            Stage::Round(round) => {
                *round += 1;
                return rounds.as_ref().is_some_and(|rounds| rounds.emit(*round - 1, &groups.places, &mut emit));
            }
            Stage::Walking(group, tour, walk) => {
                if let Some(term) = tour.next() {
                    let wire = walk.emit_step(group.earlier(term), &mut emit);
                    emit(Gate::Rotation { wire, coefficient: group.coefficient(term) });
                    return true;
                }
                self.parities.push(walk.emit_end(&mut emit));
            }
            Stage::End => {
                for (target, parity) in (1..).zip(self.parities.iter().rev()) {
                    parity.iter().for_each(|&control| emit(Gate::Cnot { control: control.into(), target }));
                }
                self.stage = Stage::Done;
                return true;
            }
            Stage::Done => return false,
        }
        self.stage = match n - 1 - self.parities.len() {
            0 => Stage::End,
            place => {
                let group = groups.at(place);
                let (tour, walk) = (tour::shortest(&group, *scheme).terms.into_iter(), Walk::new(&group, *scheme));
                Stage::Walking(group, tour, walk)
            }
        };
        true
    }
}
