//! What a worker remembers between requests: the last of each thing that is costly to make.

use super::dots::Dot;
use super::{Host, Request, Source};
use crate::base::{Cache, Monitor, Result};
use crate::engine::{Hamiltonian, Instance, Minima, Selection};
use crate::formulate::prepare::Preparation;
use crate::problem::Bits;
use crate::simulate::Simulator;
use std::rc::Rc;

type Last<K, V> = Cache<K, Rc<V>, 1>;

/// What fixes the objectives of a problem: its preparation, and the penalty that its constraints share.
pub(super) type FormKey = (Source, Option<Preparation>, f64);

/// Enough for a drag of the slider and back.
const KEPT_MINIMA: usize = 24;

#[derive(Default)]
pub struct Session {
    instance: Last<Source, Instance>,
    /// One for MOQA's sum of powers, and one for the terms on show.
    selections: Cache<Request, Rc<Selection>, 2>,
    minima: Cache<Request, Rc<Minima>, KEPT_MINIMA>,
    /// The ground state of the sum of powers at a shift and a p.
    pub(super) ground_states: Cache<(FormKey, f64, u32), Bits, KEPT_MINIMA>,
    /// The states of lowest `h_max`, and the low states as dots in the plane. No p changes them.
    pub(super) lowest: Last<FormKey, Vec<Bits>>,
    pub(super) dots: Last<FormKey, Vec<Dot>>,
    /// With the seconds that it took.
    whole_list: Last<Request, (Hamiltonian, f64)>,
    list: Last<Request, Hamiltonian>,
    /// The positions of a list's terms, largest first.
    pub(super) by_size: Last<Request, Vec<u32>>,
    simulator: Last<Request, Simulator>,
}

impl Session {
    pub(super) fn instance(&self, source: &Source) -> Result<Rc<Instance>> {
        self.instance.get(source, || Ok(Rc::new(Instance::new(source.problem()?))))
    }

    pub(super) fn selection(&self, request: &Request, monitor: Monitor) -> Result<Rc<Selection>> {
        let whole = request.whole();
        self.selections.get(&whole, || self.instance(&whole.source)?.select(&whole.options, monitor).map(Rc::new))
    }

    pub(super) fn minima(&self, request: Request, monitor: Monitor) -> Result<(Rc<Selection>, Rc<Minima>)> {
        let selection = self.selection(&request, monitor.between(0.0, 0.1))?;
        let find = || self.instance(&request.source)?.minima(&selection, &request.options, monitor.between(0.1, 1.0));
        let minima = self.minima.get(&request, || find().map(Rc::new))?;
        Ok((selection, minima))
    }

    /// Before any threshold or normalising, so that those controls cost no expansion.
    pub(super) fn whole_list(&self, request: &Request, host: Host) -> Result<Rc<(Hamiltonian, f64)>> {
        let whole = request.whole();
        self.whole_list.get(&whole, || {
            let (instance, start) = (self.instance(&whole.source)?, (host.clock)());
            instance.check_size(&whole.options)?;
            let selection = self.selection(&whole, host.monitor.between(0.0, 0.1))?;
            let list = instance.expand_whole(&selection, &whole.options, host.monitor.between(0.1, 1.0))?;
            Ok(Rc::new((list, (host.clock)() - start)))
        })
    }

    /// The terms on show, unchecked.
    pub(super) fn list(&self, request: &Request, host: Host) -> Result<Rc<Hamiltonian>> {
        self.list.get(&request.clone().with_incumbent(None), || {
            let whole = self.whole_list(request, host)?.0.clone();
            Ok(Rc::new(whole.finished(request.options.threshold, request.options.normalize)))
        })
    }

    pub(super) fn simulator(&self, request: &Request, host: Host) -> Result<Rc<Simulator>> {
        self.simulator.get(request, || {
            let instance = self.instance(&request.source)?;
            Simulator::check(instance.problem.variables())?;
            instance.simulator(&*self.list(request, host.silent())?, Monitor::NONE).map(Rc::new)
        })
    }
}
