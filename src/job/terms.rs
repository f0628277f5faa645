//! A term list: its summary, its rows, its verdict and its files.

use super::{Host, Job, Request, Session};
use crate::base::options::Configurable;
use crate::base::{ErrorKind, Monitor, Result};
use crate::circuit::{CircuitSize, ParityNetwork, Topology};
use crate::engine::{BestKnown, Construction, Hamiltonian, Metadata, Warning};
use crate::formats::export::{CircuitOptions, Export, Format};
use crate::problem::Bits;
use crate::verify::Verdict;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::rc::Rc;

/// The chart of magnitudes has this many bins for each power of ten below the largest term.
pub const BINS_PER_DECADE: usize = 4;
pub const DECADES: usize = 8;
const PREVIEW_BYTES: usize = 6000;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Expand(pub Request);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TermSummary {
    pub of: Request,
    /// Unchecked.
    pub metadata: Metadata,
    /// Of the objectives, and at least 2.
    pub degree: usize,
    /// The terms kept, from the identity up.
    pub by_weight: Vec<usize>,
    /// All terms besides the identity, from the largest down; the last bin takes all smaller ones.
    pub by_size: Vec<usize>,
    pub seconds: f64,
}

impl Job for Expand {
    const NAME: &'static str = "expand";
    type Reply = TermSummary;

    fn run(&self, session: &Session, host: Host) -> Result<TermSummary> {
        let list = session.list(&self.0, host)?;
        let (whole, seconds) = &*session.whole_list(&self.0, host)?;
        let largest = whole.terms.largest();
        let edges: Vec<f64> = (1..DECADES * BINS_PER_DECADE)
            .map(|k| largest * libm::exp10(-(k as f64) / BINS_PER_DECADE as f64))
            .collect();
        let mut by_size = vec![0; edges.len() + 1];
        for coefficient in whole.terms.by_weight().skip(1).flatten() {
            by_size[edges.partition_point(|&edge| edge > coefficient.abs())] += 1;
        }
        let mut by_weight: Vec<usize> = list.terms.by_weight().map(<[f64]>::len).collect();
        by_weight[0] -= list.skipped();
        Ok(TermSummary {
            of: self.0.clone(),
            metadata: list.metadata.clone(),
            degree: session.instance(&self.0.source)?.problem.degree(),
            by_weight,
            by_size,
            seconds: *seconds,
        })
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ListTerms {
    pub of: Request,
    pub by_size: bool,
    pub reversed: bool,
    pub range: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TermRow {
    pub row: usize,
    pub qubits: Vec<u16>,
    pub coefficient: f64,
}

impl Job for ListTerms {
    const NAME: &'static str = "rows";
    type Reply = Vec<TermRow>;

    fn run(&self, session: &Session, host: Host) -> Result<Self::Reply> {
        let list = session.list(&self.of, host)?;
        let sorted = || {
            let sizes: Vec<f64> = list.terms.by_weight().flatten().skip(list.skipped()).map(|c| c.abs()).collect();
            let mut positions: Vec<u32> = (0..sizes.len() as u32).collect();
            positions.sort_unstable_by(|&a, &b| sizes[b as usize].total_cmp(&sizes[a as usize]).then(a.cmp(&b)));
            Ok(Rc::new(positions))
        };
        let order = self.by_size.then(|| session.by_size.get(&self.of, sorted)).transpose()?;
        let row = |row: usize| {
            let place = if self.reversed { list.metadata.count - 1 - row } else { row };
            let (qubits, coefficient) = list.term(order.as_ref().map_or(place, |order| order[place] as usize))?;
            Some(TermRow { row, qubits, coefficient })
        };
        Ok((self.range.start..self.range.end.min(list.metadata.count)).filter_map(row).collect())
    }
}

/// The verdict on the terms that a request stands for, as far as its budget reaches.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Check(pub Request);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Checked {
    /// Without its incumbent.
    pub of: Request,
    pub construction: Construction,
    pub verdict: Verdict,
    pub best: Option<BestKnown>,
    pub warnings: Vec<Warning>,
    /// `None` where the terms are past a limit.
    pub metadata: Option<Metadata>,
}

impl Checked {
    /// The lowest state that is known under these terms.
    pub fn ground_state(&self) -> Option<Bits> {
        let counterexample = self.verdict.counterexample().map(|state| &state.bits);
        counterexample.or(self.best.as_ref().map(|best| &best.bits)).cloned()
    }
}

impl Job for Check {
    const NAME: &'static str = "check";
    type Reply = Checked;

    fn run(&self, session: &Session, host: Host) -> Result<Checked> {
        let (request, of) = (&self.0, self.0.clone().with_incumbent(None));
        let selection = session.selection(request, host.monitor.between(0.0, 0.1))?;
        let construction = selection.construction.clone();
        match checked(
            request,
            request.options.seconds(),
            session,
            Host { monitor: host.monitor.between(0.1, 1.0), ..host },
        ) {
            Ok(Hamiltonian { metadata, .. }) => {
                let Metadata { verdict, best, warnings, .. } = metadata.clone();
                Ok(Checked { of, construction, verdict, best, warnings, metadata: Some(metadata) })
            }
            Err(error) if error.kind() == ErrorKind::LimitExceeded => {
                let instance = session.instance(&request.source)?;
                let (verdict, best) = instance.check_unexpanded(&selection, &request.options, host.monitor)?;
                Ok(Checked { of, construction, verdict, best, warnings: selection.warnings.clone(), metadata: None })
            }
            Err(error) => Err(error),
        }
    }
}

/// The check may take `seconds`.
fn checked(request: &Request, seconds: f64, session: &Session, host: Host) -> Result<Hamiltonian> {
    let list = Hamiltonian::clone(&*session.list(request, Host { monitor: host.monitor.between(0.0, 0.3), ..host })?);
    let (selection, options) = (session.selection(request, Monitor::NONE)?, request.options.clone().budget(seconds));
    session.instance(&request.source)?.check(list, &selection, &options, host.monitor.between(0.3, 1.0))
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct TermFile {
    /// As [`Check`] gave it, which spares the file a check of its own.
    pub metadata: Option<Metadata>,
    pub of: Request,
    pub format: Format,
    pub circuit: CircuitOptions,
}

impl TermFile {
    fn list(&self, seconds: f64, session: &Session, host: Host) -> Result<Hamiltonian> {
        self.circuit.check()?;
        let Some(metadata) = self.metadata.clone() else { return checked(&self.of, seconds, session, host.silent()) };
        Ok(Hamiltonian { metadata, ..Hamiltonian::clone(&*session.list(&self.of, host.silent())?) })
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct MeasureCircuit(pub Request, pub Topology);

impl Job for MeasureCircuit {
    const NAME: &'static str = "measure circuit";
    type Reply = CircuitSize;

    fn run(&self, session: &Session, host: Host) -> Result<CircuitSize> {
        ParityNetwork::new(&session.list(&self.0, host)?.terms, self.1, host.monitor)?.size(host.monitor)
    }
}

/// The start of the file, with an ellipsis if there is more.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Preview(pub TermFile);

impl Job for Preview {
    const NAME: &'static str = "preview";
    type Reply = String;

    fn run(&self, session: &Session, host: Host) -> Result<String> {
        let export = Export::new(self.0.list(0.0, session, host)?, self.0.format, &self.0.circuit, host.monitor)?;
        let (start, is_whole) = export.start(PREVIEW_BYTES);
        Ok(if is_whole { start } else { start + "…" })
    }
}

/// Sends the file in chunks, and replies with a name for it.
#[derive(Serialize, Deserialize)]
pub struct Download(pub TermFile);

impl Job for Download {
    const NAME: &'static str = "download";
    type Reply = String;

    fn run(&self, session: &Session, host: Host) -> Result<String> {
        let list = self.0.list(self.0.of.options.seconds(), session, host)?;
        let name = self.0.format.file_name(&list.metadata);
        let (mut export, mut chunk) = (Export::new(list, self.0.format, &self.0.circuit, host.monitor)?, Vec::new());
        while export.fill(&mut chunk) {
            (host.chunk)(&chunk);
            host.monitor.report(export.share_done());
        }
        Ok(name)
    }
}
