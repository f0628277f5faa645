//! What a worker remembers between requests: the engine's session of the last problem, and two things of the page's own.

use super::{Request, Settings, Source};
use moqa_engine::Session;
use moqa_engine::base::{Cache, Monitor, Result};
use std::rc::Rc;

#[derive(Default)]
pub struct Memory {
    session: Cache<Source, Rc<Session>, 1>,
    /// How long a list took to expand, since the session gives it at once the second time.
    pub(super) seconds: Cache<Request, f64, 1>,
    /// The positions of a list's terms, largest first.
    pub(super) by_size: Cache<Request, Rc<Vec<u32>>, 1>,
}

impl Memory {
    pub(super) fn session(&self, source: &Source) -> Result<Rc<Session>> {
        self.session.get(source, || Ok(Rc::new(Session::new(source.problem()?))))
    }

    /// The settings of the Hamiltonian that a request stands for.
    pub(super) fn settings(&self, Request { source, options }: &Request) -> Result<Settings> {
        let session = self.session(source)?;
        let built = session.provenance(options, Monitor::NONE)?;
        Ok(Settings::of_problem(&session.stated, source).with_hamiltonian(&built, options.threshold))
    }
}
