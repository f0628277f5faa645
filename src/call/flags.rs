//! Options as text.

use moqa_engine::base::options::{Configurable, Text};
use moqa_engine::base::{Result, refuse};
use moqa_engine::problem::generate::{Family, Generator};
use moqa_engine::study::{Study, StudyName};
use moqa_engine::{Deriving, Warning};
use moqa_formats::import::Reading;

/// Each option's name, and its value as text.
#[derive(Clone, Default)]
pub struct Flags(pub Vec<(String, String)>);

impl From<&[(&str, &str)]> for Flags {
    fn from(flags: &[(&str, &str)]) -> Self {
        Self(flags.iter().map(|&(name, value)| (name.into(), value.into())).collect())
    }
}

impl Flags {
    pub fn value(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|option| option.0 == name).map(|(_, value)| value.as_str())
    }

    pub fn pairs(&self) -> Vec<(&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect()
    }

    /// Sets each of them, and refuses one that is not among the `options`.
    pub fn configure<T: Configurable>(&self, mut options: T) -> Result<T> {
        self.0.iter().try_for_each(|(name, value)| options.set(name, value))?;
        if self.value("gammas").is_some() != self.value("betas").is_some() {
            refuse!(InvalidOption, "gammas and betas go together; give one of each for every layer");
        }
        options.check()?;
        Ok(options)
    }

    /// The options of reading, and `blind`, which says where the scales of weights come from.
    pub fn reading(&self) -> Result<Reading> {
        let is_blind = self.value("blind").map_or(Ok(false), bool::read)?;
        if is_blind && self.value("weights").is_none() {
            refuse!(InvalidOption, "blind has no effect on reading without weights; give it to the call that expands");
        }
        let others = Self(self.0.iter().filter(|(name, _)| name != "blind").cloned().collect());
        others.configure(Reading { deriving: Deriving { is_blind, ..Deriving::default() }, ..Reading::default() })
    }

    /// With a warning for each flag that has no effect.
    pub fn generator(&self) -> Result<(Generator, Vec<String>)> {
        self.with_warnings(Generator::new(Family::Partition, 8), &["kind", "n"], "this kind of problem")
    }

    /// With a warning for each flag that has no effect.
    pub fn study(&self) -> Result<(Study, Vec<String>)> {
        self.with_warnings(Study::new(StudyName::Custom), &["study"], "this study")
    }

    fn with_warnings<T: Configurable>(&self, options: T, required: &[&str], subject: &str) -> Result<(T, Vec<String>)> {
        if let Some(missing) = required.iter().find(|name| self.value(name).is_none()) {
            refuse!(InvalidOption, "the option {missing} is missing; give it a value");
        }
        let options = self.configure(options)?;
        let unused = self.0.iter().filter(|(name, _)| !options.reads(name));
        let warnings = unused.map(|(name, _)| Warning::unused(name, subject).to_string()).collect();
        Ok((options, warnings))
    }
}
