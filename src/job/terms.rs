//! A term list: its summary, its rows, its files, and the checks that run afterwards.

use super::{Effort, Hamiltonian, Host, Job, Session};
use crate::base::options::Configurable;
use crate::base::{Monitor, Result, limits};
use crate::expand::Method;
use crate::formats::export::{Export, Format, Header, TermList};
use crate::formulate::baseline::FormulationKind;
use crate::search::trust::{GroundState, TABULATED_VARIABLES, Trust};
use crate::simulate::Angles;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::rc::Rc;

/// The chart of magnitudes has this many bins for each power of ten below the largest term.
pub const BINS_PER_DECADE: usize = 4;
pub const DECADES: usize = 8;
const PREVIEW_BYTES: usize = 6000;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Expand(pub Hamiltonian);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub of: Hamiltonian,
    pub header: Header,
    pub count: usize,
    /// Of the objectives, and at least 2.
    pub degree: usize,
    /// The terms kept, from the identity up.
    pub by_weight: Vec<usize>,
    /// All terms besides the identity, from the largest down; the last bin takes all smaller ones.
    pub by_size: Vec<usize>,
    pub method: Method,
    pub seconds: f64,
}

impl Job for Expand {
    const NAME: &'static str = "expand";
    type Reply = Summary;

    fn run(&self, session: &Session, host: Host) -> Result<Summary> {
        let list = session.list(&self.0, host)?;
        let (whole, seconds) = &*session.whole_list(&self.0, host)?;
        let largest = whole.list.terms.largest();
        let edges: Vec<f64> = (1..DECADES * BINS_PER_DECADE)
            .map(|k| largest * libm::exp10(-(k as f64) / BINS_PER_DECADE as f64))
            .collect();
        let mut by_size = vec![0; edges.len() + 1];
        for coefficient in whole.list.terms.by_weight().skip(1).flatten() {
            by_size[edges.partition_point(|&edge| edge > coefficient.abs())] += 1;
        }
        let mut by_weight: Vec<usize> = list.terms.by_weight().map(<[f64]>::len).collect();
        by_weight[0] -= list.terms.count() - list.count();
        let (of, header) = (self.0.clone(), list.header.clone());
        Ok(Summary {
            of,
            header,
            count: list.count(),
            degree: session.instance(&self.0.source)?.problem.degree(),
            by_weight,
            by_size,
            method: whole.method,
            seconds: *seconds,
        })
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Rows {
    pub of: Hamiltonian,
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

impl Job for Rows {
    const NAME: &'static str = "rows";
    type Reply = Vec<TermRow>;

    fn run(&self, session: &Session, host: Host) -> Result<Self::Reply> {
        let list = session.list(&self.of, host)?;
        let sorted = || {
            let sizes: Vec<f64> =
                list.terms.by_weight().flatten().skip(list.terms.count() - list.count()).map(|c| c.abs()).collect();
            let mut positions: Vec<u32> = (0..sizes.len() as u32).collect();
            positions.sort_unstable_by(|&a, &b| sizes[b as usize].total_cmp(&sizes[a as usize]).then(a.cmp(&b)));
            Ok(Rc::new(positions))
        };
        let order = self.by_size.then(|| session.by_size.get(&self.of, sorted)).transpose()?;
        let row = |row: usize| {
            let place = if self.reversed { list.count() - 1 - row } else { row };
            let (qubits, coefficient) = list.term(order.as_ref().map_or(place, |order| order[place] as usize))?;
            Some(TermRow { row, qubits, coefficient })
        };
        Ok((self.range.start..self.range.end.min(list.count())).filter_map(row).collect())
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct File {
    /// As [`Check`] left it, which may know more than the expansion did.
    pub header: Option<Header>,
    pub of: Hamiltonian,
    pub format: Format,
    pub angles: Angles,
}

impl File {
    fn export(&self, session: &Session, effort: Effort, host: Host) -> Result<Export> {
        self.angles.check()?;
        let mut list = TermList::clone(&*session.list(&self.of, host.silent())?);
        match &self.header {
            Some(header) => list.header = header.clone(),
            None if list.header.matches_optimum.is_some() => {}
            None => session.instance(&self.of.source)?.check_optimum(
                &mut list,
                self.of.parameters.into(),
                effort,
                Monitor::NONE,
            )?,
        }
        Ok(Export::new(list, self.format, &self.angles))
    }
}

/// The start of the file, with an ellipsis if there is more.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Preview(pub File);

impl Job for Preview {
    const NAME: &'static str = "preview";
    type Reply = String;

    fn run(&self, session: &Session, host: Host) -> Result<String> {
        let (start, is_whole) = self.0.export(session, Effort::Least, host)?.start(PREVIEW_BYTES);
        Ok(if is_whole { start } else { start + "…" })
    }
}

/// Sends the file in chunks, and replies with a name for it.
#[derive(Serialize, Deserialize)]
pub struct Download(pub File);

impl Job for Download {
    const NAME: &'static str = "download";
    type Reply = String;

    fn run(&self, session: &Session, host: Host) -> Result<String> {
        let (mut export, mut chunk) = (self.0.export(session, Effort::Second, host)?, Vec::new());
        while export.fill(&mut chunk) {
            (host.chunk)(&chunk);
            host.monitor.report(export.share_done());
        }
        Ok(self.0.format.file_name(&session.list(&self.0.of, host)?.header))
    }
}

/// Searches what an expansion left open.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Check(pub Hamiltonian, pub Header);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Checked {
    pub of: Hamiltonian,
    pub header: Header,
    /// Whether the minimum survives the threshold, where terms were dropped and that can be searched.
    pub keeps_minimum: Option<bool>,
}

impl Job for Check {
    const NAME: &'static str = "check";
    type Reply = Checked;

    fn run(&self, session: &Session, host: Host) -> Result<Checked> {
        let (Hamiltonian { source, parameters, options }, mut header) = (&self.0, self.1.clone());
        let (instance, p) = (session.instance(source)?, parameters.p);
        if header.qubits > limits::EXACT_VARIABLES || options.formulation != FormulationKind::Moqa {
            return Ok(Checked { of: self.0.clone(), header, keeps_minimum: None });
        }
        if header.ground_state == GroundState::Unchecked {
            instance.check_rounding(&mut header, *parameters, options, host.monitor.between(0.0, 0.4))?;
        }
        let mut list = TermList::clone(&*session.list(&self.0, host.silent())?);
        list.header = header;
        if list.header.matches_optimum.is_none() {
            instance.check_optimum(&mut list, (*parameters).into(), Effort::Patient, host.monitor.between(0.4, 0.8))?;
        }
        let (formulation, monitor) = (instance.formulation(parameters.preparation)?, host.monitor.between(0.8, 1.0));
        let (shift, header) = (formulation.shift(parameters.shift, p, Monitor::NONE)?, list.header);
        let keeps_minimum = match Trust::new(formulation.objectives(monitor), &shift).filter(|_| header.dropped > 0) {
            Some(trust) if header.qubits <= TABULATED_VARIABLES => {
                Some(trust.keeps_minimum(&list.terms, p, monitor)?)
            }
            Some(trust) => (header.dropped_bound + header.rounding_bound < trust.margin(p, monitor)).then_some(true),
            None => None,
        };
        Ok(Checked { of: self.0.clone(), header, keeps_minimum })
    }
}
