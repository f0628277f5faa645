//! A term list with all that a reader must know about it.

use super::Format;
use crate::base::Named;
use crate::base::math::{Magnitudes, least_size};
use crate::base::text::{counted, exact, one_line, quoted, rounded};
use crate::expand::Terms;
use crate::formats::json;
use crate::formulate::baseline::FormulationKind;
use crate::problem::{Problem, VariableEncoding};
use crate::search::trust::GroundState;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::rc::Rc;

/// Qiskit, PennyLane and OpenFermion drop a smaller coefficient.
const SMALLEST_KEPT: f64 = 1e-8;

/// `H_(p) = scale × Σ terms + offset`. Both bounds are on any one energy of `H_(p)`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Header {
    pub name: Option<String>,
    /// One for each qubit.
    pub variables: Option<Vec<String>>,
    /// Where the qubits are not simply the user's variables.
    pub encoding: Option<Vec<VariableEncoding>>,
    pub qubits: usize,
    pub formulation: FormulationKind,
    pub p: u32,
    pub shift: f64,
    pub shift_rule: String,
    pub prepared: bool,
    /// What the automatic choice took, and why.
    pub choice: Option<String>,
    /// Of the constraints that have none of their own.
    pub penalty: Option<f64>,
    /// Of each constraint that is expanded, where any has its own.
    pub penalties: Option<Vec<f64>>,
    pub scale: f64,
    pub offset: f64,
    pub dropped: usize,
    pub dropped_bound: f64,
    pub rounding_bound: f64,
    pub ground_state: GroundState,
    /// Whether every ground state of the listed terms is an optimum of the stated problem, where that is proven.
    pub matches_optimum: Option<bool>,
    /// The warning where one is not.
    pub mismatch: Option<String>,
    /// The warning for the libraries that drop small terms.
    pub small_terms: Option<String>,
    pub warnings: Vec<String>,
}

#[derive(Clone)]
pub struct TermList {
    pub header: Header,
    /// Not yet divided by the scale, so that normalising copies nothing.
    pub terms: Rc<Terms>,
    pub(super) stated: Rc<Problem>,
    /// 1 once the identity has moved into the offset.
    skipped: usize,
}

impl TermList {
    pub fn new(header: Header, terms: Rc<Terms>, stated: Rc<Problem>) -> Self {
        Self { header, terms, stated, skipped: 0 }
    }

    /// No identity, and a largest coefficient of ±1.
    #[must_use]
    pub fn normalized(&self) -> Self {
        let (largest, identity) = (self.terms.largest(), self.terms.identity());
        let (scale, offset) = (if largest > 0.0 { largest } else { 1.0 }, identity.unwrap_or(0.0));
        let header = Header { scale, offset, ..self.header.clone() };
        Self {
            header,
            terms: self.terms.clone(),
            stated: self.stated.clone(),
            skipped: usize::from(identity.is_some()),
        }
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

    /// A warning if the terms that some libraries drop add up to more than noise.
    pub fn small_terms(&self) -> Option<String> {
        let (floor, blocks) = (SMALLEST_KEPT * self.header.scale, || self.terms.by_weight().skip(1));
        let is_normalized = self.header.scale != 1.0;
        // What is small beside a term of 1 is no more than they would drop of a normalised list.
        if !is_normalized && blocks().any(|block| Magnitudes::of(&block[..block.len().min(256)]).most >= 1.0) {
            return None;
        }
        let small = blocks().filter(|block| least_size(block) < floor).flatten().filter(|c| c.abs() < floor);
        let (count, total) = small.fold((0, 0.0), |(count, total), c| (count + 1, total + c.abs()));
        let largest = self.terms.largest();
        (total > 10.0 * SMALLEST_KEPT * largest && (is_normalized || largest < 1.0)).then(|| {
            let remedy = if is_normalized { "multiply all terms by a large factor first" } else { "use --normalize" };
            let (small, all) = (counted(count, "term is", "terms are"), rounded(largest / self.header.scale, 2));
            format!(
                "{small} below 1e-8 (the largest is {all}), and Qiskit, PennyLane and OpenFermion drop those; {remedy}"
            )
        })
    }

    /// The header in words. No user's text is in the first two lines, where Python looks for an encoding.
    pub(super) fn comment(&self, marker: &str) -> String {
        let header = &self.header;
        let size =
            format!("{} on {}", counted(self.count(), "term", "terms"), counted(header.qubits, "qubit", "qubits"));
        let penalty = header.penalty.map(|penalty| format!(", penalty = {}", exact(penalty))).unwrap_or_default();
        let mut lines = vec![
            match header.formulation {
                FormulationKind::Moqa => {
                    format!("MOQA Hamiltonian: {size}, p = {}, shift = {}{penalty}.", header.p, exact(header.shift))
                }
                usual => format!("{}: {size}. Those of the problem come first.", usual.title()),
            },
            header.scaling() + ".",
            match header.encoding {
                Some(_) => "Bit 0 is spin +1, and bit 1 is spin -1.".into(),
                None => "Qubit k is variable k. Bit 0 is spin +1 (side A), and bit 1 is spin -1 (side B).".into(),
            },
            format!("matches_optimum: {}. {}", json::line(&header.matches_optimum), header.verdict()),
            format!("Rounding moves no energy by more than {}.", exact(header.rounding_bound)),
        ];
        let penalties = header.penalties.as_ref().filter(|all| all.len() <= 16);
        lines.extend(penalties.map(|all| format!("The penalties of its constraints: {}.", json::line(all))));
        lines.extend(header.choice.iter().map(|choice| format!("Chosen: {choice}.")));
        lines.extend(header.name.iter().map(|name| format!("Problem: {}", quoted(name))));
        lines.extend(header.thresholding().map(|note| note + "."));
        lines.extend(header.all_warnings(Format::Qiskit).iter().map(|warning| format!("Warning: {warning}.")));
        lines.iter().map(|line| format!("{marker} {}\n", one_line(line))).collect()
    }

    pub(super) fn names_comment(&self, marker: &str) -> String {
        let names = self.header.variables.iter().flatten().enumerate();
        let names = names.map(|(qubit, name)| format!("{marker} Qubit {qubit}: \"{}\"\n", one_line(name)));
        let integers = self.header.encoding.iter().flatten().filter(|code| !code.is_switch()).map(|code| {
            let parts =
                code.qubits.iter().zip(&code.weights).map(|(qubit, weight)| format!(" + {weight} * bit {qubit}"));
            format!("{marker} \"{}\" = {}{}\n", one_line(&code.name), code.offset, parts.collect::<String>())
        });
        names.chain(integers).collect()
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
    #[serde(skip_serializing_if = "Option::is_none")]
    encoding: Option<&'a [VariableEncoding]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    formulation: Option<&'a str>,
    p: u32,
    shift: f64,
    shift_rule: &'a str,
    prepared: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    choice: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    penalty: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    penalties: Option<&'a [f64]>,
    matches_optimum: Option<bool>,
    scale: f64,
    offset: f64,
    dropped: usize,
    dropped_bound: f64,
    rounding_bound: Option<f64>,
    ground_state: &'a str,
    warnings: Vec<String>,
}

impl Header {
    /// Of a whole list at p = 1 with no shift, about which nothing is known yet.
    pub fn new(problem: &Problem, formulation: FormulationKind, rounding_bound: f64) -> Self {
        Self {
            name: problem.name.clone(),
            variables: problem.qubit_names(),
            encoding: None,
            qubits: problem.variables(),
            formulation,
            p: 1,
            shift: 0.0,
            shift_rule: "number".into(),
            prepared: false,
            choice: None,
            penalty: None,
            penalties: None,
            scale: 1.0,
            offset: 0.0,
            dropped: 0,
            dropped_bound: 0.0,
            rounding_bound,
            ground_state: GroundState::Unchecked,
            matches_optimum: None,
            mismatch: None,
            small_terms: None,
            warnings: Vec::new(),
        }
    }

    pub fn public(&self) -> impl Serialize {
        HeaderKeys {
            format: "moqa-terms",
            version: 1,
            name: self.name.as_deref(),
            qubits: self.qubits,
            variables: self.variables.as_deref(),
            encoding: self.encoding.as_deref(),
            formulation: (self.formulation != FormulationKind::Moqa).then(|| self.formulation.name()),
            p: self.p,
            shift: self.shift + 0.0,
            shift_rule: &self.shift_rule,
            prepared: self.prepared,
            choice: self.choice.as_deref(),
            penalty: self.penalty,
            penalties: self.penalties.as_deref(),
            matches_optimum: self.matches_optimum,
            scale: self.scale,
            offset: self.offset + 0.0,
            dropped: self.dropped,
            dropped_bound: self.dropped_bound + 0.0,
            rounding_bound: json::number(self.rounding_bound),
            ground_state: self.ground_state.name(),
            warnings: self.all_warnings(Format::Json),
        }
    }

    pub fn all_warnings(&self, format: Format) -> Vec<String> {
        let small_terms = self.small_terms.iter().filter(|_| format.may_lose_small_terms());
        self.mismatch.iter().chain(small_terms).chain(&self.warnings).cloned().collect()
    }

    /// What `matches_optimum` means.
    pub fn verdict(&self) -> &'static str {
        match self.matches_optimum {
            Some(true) => "Every ground state of these terms is an optimum of the problem.",
            Some(false) => "Not every ground state of these terms is an optimum of the problem.",
            None => "It is not proven that the ground state of these terms is an optimum of the problem.",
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
