//! What a worker remembers between requests: the last of each thing that is costly to make.

use super::dots::Dot;
use super::expansion::Expanded;
use super::formulation::Formulation;
use super::hamiltonian::{Hamiltonian, TermOptions};
use super::recent::Recent;
use super::{Effort, Host, Instance, Source};
use crate::base::Result;
use crate::formats::export::TermList;
use crate::formulate::prepare::Preparation;
use crate::simulate::Simulator;
use std::rc::Rc;

type Memo<K, V> = Recent<K, Rc<V>, 1>;

#[derive(Default)]
pub struct Session {
    instance: Memo<Source, Instance>,
    /// With the seconds that it took.
    whole_list: Memo<Hamiltonian, (Expanded, f64)>,
    list: Memo<Hamiltonian, TermList>,
    /// The positions of a list's terms, largest first.
    pub(super) by_size: Memo<Hamiltonian, Vec<u32>>,
    system: Memo<Hamiltonian, Simulator>,
    /// The low states as dots in the plane, which no p changes.
    pub(super) cloud: Memo<(Source, Option<Preparation>), Vec<Dot>>,
}

impl Session {
    pub(super) fn instance(&self, source: &Source) -> Result<Rc<Instance>> {
        self.instance.get(source, || Ok(Rc::new(Instance::new(source.problem()?))))
    }

    pub(super) fn formulation(&self, source: &Source, preparation: Option<Preparation>) -> Result<Rc<Formulation>> {
        self.instance(source)?.formulation(preparation)
    }

    /// Before any threshold or normalising, so that those sliders cost no expansion.
    pub(super) fn whole_list(&self, wanted: &Hamiltonian, host: Host) -> Result<Rc<(Expanded, f64)>> {
        let whole = Hamiltonian {
            options: TermOptions { threshold: 0.0, normalize: false, ..wanted.options },
            ..wanted.clone()
        };
        self.whole_list.get(&whole, || {
            let (instance, start) = (self.instance(&whole.source)?, (host.clock)());
            let expanded = instance.expand_whole(whole.parameters.into(), &whole.options, host.monitor)?;
            Ok(Rc::new((expanded, (host.clock)() - start)))
        })
    }

    pub(super) fn list(&self, wanted: &Hamiltonian, host: Host) -> Result<Rc<TermList>> {
        self.list.get(wanted, || {
            let mut list = wanted.options.finish(self.whole_list(wanted, host)?.0.list.clone());
            let instance = self.instance(&wanted.source)?;
            instance.check_optimum(&mut list, wanted.parameters.into(), Effort::Least, host.silent().monitor)?;
            Ok(Rc::new(list))
        })
    }

    pub(super) fn system(&self, wanted: &Hamiltonian, host: Host) -> Result<Rc<Simulator>> {
        self.system.get(wanted, || {
            let instance = self.instance(&wanted.source)?;
            Simulator::check(instance.problem.variables())?;
            instance.system(&self.list(wanted, host.silent())?.terms, wanted.parameters).map(Rc::new)
        })
    }
}
