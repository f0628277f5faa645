//! A term list: its summary, its rows, its verdict and its files.

use super::{Answered, Host, Job, Memory, Request, Settings};
use moqa_engine::base::options::Configurable;
use moqa_engine::base::{Monitor, Result};
use moqa_engine::{CircuitSize, Hamiltonian, Metadata, ParityNetwork, Topology};
use moqa_formats::export::{CircuitOptions, Export, Format};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::rc::Rc;

/// The chart of magnitudes has this many bins for each power of ten below the largest term.
pub const BINS_PER_DECADE: usize = 4;
pub const DECADES: usize = 8;
const PREVIEW_BYTES: usize = 6000;

/// The terms on show, unchecked.
fn terms(request: &Request, memory: &Memory, monitor: Monitor) -> Result<Hamiltonian> {
    memory.session(&request.source)?.terms(&request.of_the_terms().options, monitor)
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Expand(pub Request);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TermSummary {
    pub of: Request,
    /// Unchecked.
    pub metadata: Metadata,
    /// The degree of the objectives, which counts as at least 2.
    pub degree: usize,
    /// The terms kept, from the identity up.
    pub by_weight: Vec<usize>,
    /// All terms besides the identity, from the largest down; the last bin takes all smaller ones.
    pub by_size: Vec<usize>,
    pub seconds: f64,
    pub settings: Settings,
}

impl Job for Expand {
    const NAME: &'static str = "expand";
    type Reply = TermSummary;

    fn run(&self, memory: &Memory, host: Host) -> Result<TermSummary> {
        let (start, mut unfinished) = ((host.clock)(), self.0.clone());
        unfinished.options = self.0.options.unfinished();
        let list = terms(&self.0, memory, host.monitor)?;
        let seconds = memory.seconds.get(&unfinished, || Ok((host.clock)() - start))?;
        let whole = terms(&unfinished, memory, host.monitor)?;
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
            degree: memory.session(&self.0.source)?.problem.degree(),
            by_weight,
            by_size,
            seconds,
            settings: memory.settings(&self.0.of_the_terms())?,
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

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply> {
        let list = terms(&self.of, memory, host.monitor)?;
        let sorted = || {
            let sizes: Vec<f64> = list.terms.by_weight().flatten().skip(list.skipped()).map(|c| c.abs()).collect();
            let mut positions: Vec<u32> = (0..sizes.len() as u32).collect();
            positions.sort_unstable_by(|&a, &b| sizes[b as usize].total_cmp(&sizes[a as usize]).then(a.cmp(&b)));
            Ok(Rc::new(positions))
        };
        let order = self.by_size.then(|| memory.by_size.get(&self.of, sorted)).transpose()?;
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

/// The reply of a check. The request in it has no incumbent.
pub type Checked = Answered<moqa_engine::Checked>;

impl Job for Check {
    const NAME: &'static str = "check";
    type Reply = Checked;

    fn run(&self, memory: &Memory, host: Host) -> Result<Checked> {
        let reply = memory.session(&self.0.source)?.check(&self.0.of_the_terms().options, host.monitor)?;
        Ok(Answered { of: self.0.clone().with_incumbent(None), reply })
    }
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
    fn list(&self, seconds: f64, memory: &Memory, host: Host) -> Result<Hamiltonian> {
        self.circuit.check()?;
        let (Request { source, options }, monitor) = (self.of.of_the_terms(), host.monitor.silent());
        match self.metadata.clone() {
            Some(metadata) => Ok(Hamiltonian { metadata, ..terms(&self.of, memory, monitor)? }),
            None => memory.session(&source)?.expand_within(&options, Some(seconds), monitor),
        }
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct MeasureCircuit(pub Request, pub Topology);

impl Job for MeasureCircuit {
    const NAME: &'static str = "measure circuit";
    type Reply = CircuitSize;

    fn run(&self, memory: &Memory, host: Host) -> Result<CircuitSize> {
        ParityNetwork::new(&terms(&self.0, memory, host.monitor)?.terms, self.1, host.monitor)?.size(host.monitor)
    }
}

/// The start of the file, with an ellipsis if there is more.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Preview(pub TermFile);

impl Job for Preview {
    const NAME: &'static str = "preview";
    type Reply = String;

    fn run(&self, memory: &Memory, host: Host) -> Result<String> {
        let export = Export::new(self.0.list(0.0, memory, host)?, self.0.format, &self.0.circuit, host.monitor)?;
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

    fn run(&self, memory: &Memory, host: Host) -> Result<String> {
        let list = self.0.list(self.0.of.options.seconds(), memory, host)?;
        let name = self.0.format.file_name(&list.metadata);
        let (mut export, mut chunk) = (Export::new(list, self.0.format, &self.0.circuit, host.monitor)?, Vec::new());
        while export.fill(&mut chunk) {
            (host.chunk)(&chunk);
            host.monitor.report(export.share_done());
        }
        Ok(name)
    }
}
