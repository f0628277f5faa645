//! A Hamiltonian: its terms, how it came about, and its verdict.

use crate::base::math::{Magnitudes, min_abs};
use crate::base::{Monitor, Result, limits};
use crate::expand::{Method, Terms};
use crate::formulations::{Multiplier, Provenance, Warning};
use crate::problem::{Domain, Function, Model, Problem, Product, VariableEncoding};
use crate::quantum::angles::{Cost, Start};
use crate::quantum::circuit::{ParityNetwork, Topology};
use crate::relaxation::warm_start;
use crate::verify::{BestKnown, RoundingRisk, Verdict};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::Arc;

/// Qiskit, PennyLane and OpenFermion drop a smaller coefficient.
const SMALLEST_KEPT: f64 = 1e-8;

/// A sum of Pauli-Z terms, with its verdict. Its energy is `scale × Σ terms + offset`, and bit 0 is spin +1.
#[derive(Clone, Debug)]
pub struct Hamiltonian {
    pub metadata: Metadata,
    /// The terms are not divided by the scale, so that normalising copies nothing.
    pub terms: Arc<Terms>,
    pub stated: Arc<Problem>,
    /// As many as the problem has constraints, so they stay out of the metadata.
    pub multipliers: Arc<[Multiplier]>,
    /// Of a list that was read from a file: its keys as they stood there, since the metadata holds only some of them.
    pub stored_header: Option<Arc<str>>,
}

/// All of a Hamiltonian but its terms. Both bounds are on any one energy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Metadata {
    pub name: Option<String>,
    /// A name for each qubit.
    pub variables: Option<Vec<String>>,
    /// Where the qubits are not simply the user's variables.
    pub encoding: Option<Vec<VariableEncoding>>,
    pub qubits: usize,
    pub provenance: Provenance,
    pub method: Method,
    /// The terms that are listed, and the most qubits in one.
    pub count: usize,
    pub locality: usize,
    pub scale: f64,
    pub offset: f64,
    pub dropped: usize,
    pub dropped_bound: f64,
    pub rounding_bound: f64,
    pub rounding: RoundingRisk,
    pub verdict: Verdict,
    /// Whether the sum that the terms stand for is proven right, and only rounding or the threshold makes them wrong.
    pub is_lost_in_the_terms: bool,
    /// What the verdict was measured against.
    pub best: Option<BestKnown>,
    pub warnings: Vec<Warning>,
}

impl Hamiltonian {
    /// Drops the small terms, and then normalises the list if that is wanted.
    #[must_use]
    pub fn finished(mut self, threshold: f64, normalize: bool) -> Self {
        if threshold > 0.0 {
            let removed = Arc::make_mut(&mut self.terms).apply_threshold(threshold);
            (self.metadata.dropped, self.metadata.dropped_bound) = (removed.count, removed.total);
            (self.metadata.count, self.metadata.locality) = (self.terms.count(), self.terms.locality());
        }
        let mut finished = if normalize { self.normalized() } else { self };
        finished.metadata.warnings.extend(finished.small_terms());
        finished
    }

    /// Moves the identity into the offset, and scales the largest coefficient to ±1.
    #[must_use]
    pub fn normalized(mut self) -> Self {
        let (largest, identity) = (self.terms.largest(), self.terms.identity());
        self.metadata.scale = if largest > 0.0 { largest } else { 1.0 };
        self.metadata.offset = identity.unwrap_or(0.0);
        self.metadata.count = self.terms.count() - usize::from(identity.is_some());
        self
    }

    /// 1 once the identity has moved into the offset, and otherwise 0.
    pub fn skipped(&self) -> usize {
        self.terms.count() - self.metadata.count
    }

    /// Calls `visit` with the qubits and the coefficient of each listed term in a range.
    #[inline]
    pub fn visit(&self, range: Range<usize>, mut visit: impl FnMut(&[u16], f64)) {
        let (skipped, scale) = (self.skipped(), self.metadata.scale);
        self.terms.visit(range.start + skipped..range.end + skipped, |qubits, value| visit(qubits, value / scale));
    }

    /// In one layer of its circuit, where any two qubits may share a gate.
    pub fn two_qubit_gates(&self, monitor: Monitor) -> Result<usize> {
        Ok(ParityNetwork::new(&self.terms, Topology::All, monitor)?.cnots as usize)
    }

    /// The normalised terms with a start. A warm one solves the problem's relaxation.
    pub fn cost(&self, start: Start, monitor: Monitor) -> Result<Cost> {
        let mut means = vec![0.0; self.metadata.qubits];
        if start == Start::Warm {
            let own = warm_start::of_problem(self.stated.in_bits().as_ref().unwrap_or(&self.stated), monitor);
            means[..own.len()].copy_from_slice(&own);
            if self.metadata.locality <= limits::DEGREE && self.metadata.count <= warm_start::FOLLOWED_TERMS {
                warm_start::follow_fields(&mut means, &Function::of(self.products()));
            }
        }
        monitor.check_cancelled().map(|()| Cost::new(self.terms.clone(), means))
    }

    pub fn term(&self, position: usize) -> Option<(Vec<u16>, f64)> {
        let (mut found, end) = (None, self.metadata.count.min(position + 1));
        self.visit(position..end, |qubits, value| found = Some((qubits.to_vec(), value)));
        found
    }

    /// For terms that are no longer than a product may be.
    pub(super) fn products(&self) -> Vec<Product> {
        let mut terms = Vec::with_capacity(self.metadata.count);
        self.visit(0..self.metadata.count, |qubits, weight| {
            terms.push(Product::new(qubits.iter().map(|&k| k.into()), weight))
        });
        terms
    }

    /// The problem whose one objective is these terms.
    pub fn as_problem(&self) -> Result<Problem> {
        let Metadata { name, variables, qubits, locality, .. } = &self.metadata;
        limits::check_degree(*locality).map_err(|error| error.adding("; expand gives these terms all the same"))?;
        let model = Model::minmax(Domain::Spin, *qubits, vec![Function::default().plus(self.products())]);
        Ok(Problem { name: name.clone(), ..Model { names: variables.clone(), ..model }.into() })
    }

    /// A warning if the terms that some libraries drop add up to more than noise.
    fn small_terms(&self) -> Option<Warning> {
        let (cutoff, blocks) = (SMALLEST_KEPT * self.metadata.scale, || self.terms.by_weight().skip(1));
        let is_normalized = self.metadata.scale != 1.0;
        // What is small beside a term of 1 is no more than they would drop of a normalised list.
        if !is_normalized && blocks().any(|block| Magnitudes::of(&block[..block.len().min(256)]).most >= 1.0) {
            return None;
        }
        let small = blocks().filter(|block| min_abs(block) < cutoff).flatten().filter(|c| c.abs() < cutoff);
        let (count, total) = small.fold((0, 0.0), |(count, total), c| (count + 1, total + c.abs()));
        let largest = self.terms.largest();
        let matters = total > 10.0 * SMALLEST_KEPT * largest && (is_normalized || largest < 1.0);
        matters.then_some(Warning::SmallTerms { count, largest: largest / self.metadata.scale, is_normalized })
    }
}
