//! What a worker remembers between requests: the last of each thing that is costly to make.

use super::dots::Dot;
use super::hamiltonian::{Hamiltonian, TermOptions};
use super::instance::Expanded;
use super::{Host, Instance, Source};
use crate::base::{Progress, Result};
use crate::formats::export::TermList;
use crate::simulate::System;
use std::cell::RefCell;
use std::rc::Rc;

pub(super) struct Memo<K, V>(RefCell<Option<(K, Rc<V>)>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(RefCell::new(None))
    }
}

impl<K: PartialEq + Clone, V> Memo<K, V> {
    /// The old value is freed before the new one is made.
    pub fn get(&self, key: &K, make: impl FnOnce() -> Result<V>) -> Result<Rc<V>> {
        let kept = self.0.take().filter(|entry| entry.0 == *key);
        let entry = kept.map_or_else(|| Ok((key.clone(), Rc::new(make()?))), Ok)?;
        let value = entry.1.clone();
        self.0.replace(Some(entry));
        Ok(value)
    }
}

#[derive(Default)]
pub struct Session {
    instance: Memo<Source, Instance>,
    /// With the seconds that it took.
    whole_list: Memo<Hamiltonian, (Expanded, f64)>,
    list: Memo<Hamiltonian, TermList>,
    /// The positions of a list's terms, largest first.
    pub(super) by_size: Memo<Hamiltonian, Vec<u32>>,
    system: Memo<Hamiltonian, System>,
    /// The low states as dots in the plane, which no p changes.
    pub(super) cloud: Memo<Source, Vec<Dot>>,
}

impl Session {
    pub(super) fn instance(&self, source: &Source) -> Result<Rc<Instance>> {
        self.instance.get(source, || source.problem().map(Instance::new))
    }

    /// Before any threshold or normalising, so that those sliders cost no expansion.
    pub(super) fn whole_list(&self, wanted: &Hamiltonian, host: Host) -> Result<Rc<(Expanded, f64)>> {
        let whole = Hamiltonian {
            options: TermOptions { threshold: 0.0, normalize: false, ..wanted.options },
            source: wanted.source.clone(),
        };
        self.whole_list.get(&whole, || {
            let (instance, start) = (self.instance(&whole.source)?, (host.clock)());
            Ok((instance.expand_whole(&whole.options, host.progress)?, (host.clock)() - start))
        })
    }

    pub(super) fn list(&self, wanted: &Hamiltonian, host: Host) -> Result<Rc<TermList>> {
        self.list.get(wanted, || Ok(wanted.options.finish(self.whole_list(wanted, host)?.0.list.clone())))
    }

    pub(super) fn system(&self, wanted: &Hamiltonian, host: Host) -> Result<Rc<System>> {
        self.system.get(wanted, || {
            let instance = self.instance(&wanted.source)?;
            System::check(instance.problem.variables())?;
            System::new(&self.list(wanted, host.silent())?.terms, instance.objectives(Progress::SILENT))
        })
    }
}
