//! The options of a call from JavaScript or Python. They go the way of flags and link parameters, and so share their
//! checks and messages.

use crate::base::Result;
use crate::base::options::{Configurable, Fields};
use crate::problem::BitOrder;
use crate::simulate::Algorithm;
use crate::tune::Options;

/// Each option's flag, and its value as text.
pub struct Given(pub Vec<(String, String)>);

impl Given {
    pub fn value(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|option| option.0 == name).map(|(_, value)| value.as_str())
    }

    /// The defaults that go with them.
    pub fn defaults(&self) -> Options {
        Options::beside(|name| self.value(name))
    }

    pub fn configure<T: Configurable>(&self, mut options: T) -> Result<T> {
        self.0.iter().try_for_each(|(name, value)| options.set(name, value))?;
        options.check()?;
        Ok(options)
    }
}

/// Two sets of options that share one object.
pub struct Both<A, B>(pub A, pub B);

impl<A: Configurable, B: Configurable> Configurable for Both<A, B> {
    fn fields(&mut self) -> Fields<'_> {
        self.0.fields().into_iter().chain(self.1.fields()).collect()
    }

    fn check(&self) -> Result<()> {
        self.0.check().and(self.1.check())
    }
}

/// Only the named ones of some options. The engine checks them.
pub struct Only<T>(pub T, pub &'static [&'static str]);

impl<T: Configurable> Configurable for Only<T> {
    fn fields(&mut self) -> Fields<'_> {
        self.0.fields().into_iter().filter(|(name, _)| self.1.contains(name)).collect()
    }

    fn check(&self) -> Result<()> {
        Ok(())
    }
}

#[derive(Default)]
pub struct ComparisonOptions {
    pub options: Options,
    algorithm: Algorithm,
}

impl ComparisonOptions {
    pub fn algorithm(&self) -> Option<&Algorithm> {
        Some(&self.algorithm).filter(|&algorithm| *algorithm != Algorithm::default())
    }
}

impl Configurable for ComparisonOptions {
    fn fields(&mut self) -> Fields<'_> {
        let all = self.options.fields().into_iter().chain(self.algorithm.fields());
        all.filter(|(name, _)| ["budget", "blind", "stiffness", "qaoa", "anneal"].contains(name)).collect()
    }

    fn check(&self) -> Result<()> {
        Ok(())
    }
}

#[derive(Default)]
pub struct ScoreOptions {
    pub options: Options,
    pub bit_order: Option<BitOrder>,
}

impl Configurable for ScoreOptions {
    fn fields(&mut self) -> Fields<'_> {
        let mut fields: Fields = self.options.fields().into_iter().filter(|(name, _)| *name == "budget").collect();
        fields.push(("bit-order", &mut self.bit_order));
        fields
    }

    fn check(&self) -> Result<()> {
        Ok(())
    }
}
