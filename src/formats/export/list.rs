//! A term list with all that a reader must know about it.

use crate::base::Named;
use crate::base::text::{counted, exact, one_line, quoted};
use crate::expand::Terms;
use crate::formats::json;
use crate::search::trust::GroundState;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::rc::Rc;

/// `H_(p) = scale × Σ terms + offset`. Both bounds are on any one energy of `H_(p)`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Header {
    pub name: Option<String>,
    pub variables: Option<Vec<String>>,
    pub qubits: usize,
    pub p: u32,
    pub shift: f64,
    pub penalty: Option<f64>,
    pub scale: f64,
    pub offset: f64,
    pub dropped: usize,
    pub dropped_bound: f64,
    pub rounding_bound: f64,
    pub ground_state: GroundState,
    pub warnings: Vec<String>,
}

#[derive(Clone)]
pub struct TermList {
    pub header: Header,
    /// Not yet divided by the scale, so that normalising copies nothing.
    pub terms: Rc<Terms>,
    /// 1 once the identity has moved into the offset.
    skipped: usize,
}

impl TermList {
    pub fn new(header: Header, terms: Rc<Terms>) -> Self {
        Self { header, terms, skipped: 0 }
    }

    /// No identity, and a largest coefficient of ±1.
    #[must_use]
    pub fn normalized(&self) -> Self {
        let (largest, identity) = (self.terms.largest(), self.terms.identity());
        let (scale, offset) = (if largest > 0.0 { largest } else { 1.0 }, identity.unwrap_or(0.0));
        let header = Header { scale, offset, ..self.header.clone() };
        Self { header, terms: self.terms.clone(), skipped: usize::from(identity.is_some()) }
    }

    pub fn count(&self) -> usize {
        self.terms.count() - self.skipped
    }

    #[inline]
    pub fn visit(&self, range: Range<usize>, mut visit: impl FnMut(&[u16], f64)) {
        let (range, scale) = (range.start + self.skipped..range.end + self.skipped, self.header.scale);
        self.terms.visit(range, |qubits, coefficient| visit(qubits, coefficient / scale));
    }

    pub fn term(&self, position: usize) -> Option<(Vec<u16>, f64)> {
        let mut found = None;
        self.visit(position..self.count().min(position + 1), |qubits, value| found = Some((qubits.to_vec(), value)));
        found
    }

    /// The header in words. No user's text is in the first two lines, where Python looks for an encoding.
    pub(super) fn comment(&self, marker: &str) -> String {
        let header = &self.header;
        let size =
            format!("{} on {}", counted(self.count(), "term", "terms"), counted(header.qubits, "qubit", "qubits"));
        let penalty = header.penalty.map(|penalty| format!(", penalty = {}", exact(penalty))).unwrap_or_default();
        let mut lines = vec![
            format!("MOQA Hamiltonian: {size}, p = {}, shift = {}{penalty}.", header.p, exact(header.shift)),
            header.scaling() + ".",
            "Qubit k is variable k. Bit 0 is spin +1 (side A), and bit 1 is spin -1 (side B).".into(),
            format!("Rounding moves no energy by more than {}.", exact(header.rounding_bound)),
            format!("Ground state under rounding: {}.", header.ground_state.name()),
        ];
        lines.extend(header.name.iter().map(|name| format!("Problem: {}", quoted(name))));
        lines.extend(header.thresholding().map(|note| note + "."));
        lines.extend(header.warnings.iter().map(|warning| format!("Warning: {warning}.")));
        lines.iter().map(|line| format!("{marker} {}\n", one_line(line))).collect()
    }

    pub(super) fn names_comment(&self, marker: &str) -> String {
        let names = self.header.variables.iter().flatten().enumerate();
        names.map(|(qubit, name)| format!("{marker} Qubit {qubit}: \"{}\"\n", one_line(name))).collect()
    }
}

/// A header as a term list and JavaScript have it.
#[derive(Serialize)]
struct HeaderKeys<'a> {
    format: &'a str,
    version: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    qubits: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    variables: Option<&'a [String]>,
    p: u32,
    shift: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    penalty: Option<f64>,
    scale: f64,
    offset: f64,
    dropped: usize,
    dropped_bound: f64,
    rounding_bound: Option<f64>,
    ground_state: &'a str,
    warnings: &'a [String],
}

impl Header {
    pub fn public(&self) -> impl Serialize {
        HeaderKeys {
            format: "moqa-terms",
            version: 1,
            name: self.name.as_deref(),
            qubits: self.qubits,
            variables: self.variables.as_deref(),
            p: self.p,
            shift: self.shift + 0.0,
            penalty: self.penalty,
            scale: self.scale,
            offset: self.offset + 0.0,
            dropped: self.dropped,
            dropped_bound: self.dropped_bound + 0.0,
            rounding_bound: json::number(self.rounding_bound),
            ground_state: self.ground_state.name(),
            warnings: &self.warnings,
        }
    }

    pub fn scaling(&self) -> String {
        format!(
            "H_(p) = scale * (sum of terms) + offset, with scale = {} and offset = {}",
            exact(self.scale),
            exact(self.offset)
        )
    }

    pub fn thresholding(&self) -> Option<String> {
        let (dropped, bound) = (counted(self.dropped, "term", "terms"), exact(self.dropped_bound));
        (self.dropped > 0)
            .then(|| format!("The threshold dropped {dropped}, which moves no energy by more than {bound}"))
    }
}
