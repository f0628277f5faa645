//! A command with its options as text, as the command line, JavaScript and Python all give it. Which options a command
//! takes, and which go together, is settled here for all of them.

mod file;
mod flags;

pub use file::{FileOptions, schedule};
pub use flags::Flags;

use moqa_engine::base::options::{Configurable, Fields};
use moqa_engine::base::{Named, Result, refuse};
use moqa_engine::{Algorithm, Options, Prepare, SamplerOptions, Warning};
use moqa_formats::import::Reading;
use moqa_formats::samples::SampleReading;
use strum::{IntoStaticStr, VariantArray};

/// The commands on a problem that has been read.
#[derive(Clone, Copy, Debug, PartialEq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Command {
    Expand,
    Solve,
    Convert,
    Simulate,
    Sample,
    Score,
    Compare,
    Front,
}

impl Named for Command {
    const WHAT: &str = "command";
}

impl Command {
    /// Whether it reads one of the [`Options`].
    fn takes(self, option: &str) -> bool {
        match self {
            Self::Expand | Self::Simulate | Self::Sample => true,
            Self::Solve | Self::Convert => !matches!(option, "threshold" | "normalize" | "method" | "max-terms"),
            Self::Score => matches!(option, "budget" | "blind"),
            Self::Front => matches!(option, "budget" | "blind"),
            Self::Compare => matches!(option, "budget" | "blind" | "stiffness"),
        }
    }

    /// Rust's calls all take the same type of options, so they name those that a flag would refuse.
    pub fn unused(self, options: &Options) -> Vec<Warning> {
        let unused = options.given().into_iter().filter(|option| !self.takes(option));
        unused.map(|option| Warning::unused(option, format_args!("the command {}", self.name()))).collect()
    }
}

#[derive(Clone)]
pub struct Call {
    pub command: Command,
    pub reading: Reading,
    pub options: Options,
    pub algorithm: Algorithm,
    pub sampler: SamplerOptions,
    pub sample_reading: SampleReading,
    flags: Flags,
}

impl Call {
    /// The call with no option given. It has not been checked.
    pub fn plain(command: Command) -> Self {
        let (reading, options, algorithm, sampler, sample_reading, flags) = Default::default();
        Self { command, reading, options, algorithm, sampler, sample_reading, flags }
    }

    pub fn new(command: Command, flags: &Flags) -> Result<Self> {
        // For `convert`, `prepare` asks for the choice, and not for MOQA.
        let options =
            Options::beside(|name| flags.value(name).filter(|_| command != Command::Convert || name != "prepare"));
        let mut call = flags.configure(Self { options, flags: flags.clone(), ..Self::plain(command) })?;
        call.reading.deriving.is_blind = call.options.is_blind;
        Ok(call)
    }

    /// Whether `convert` is to give the problem that is expanded, and not the one that was read.
    pub fn prepares(&self) -> bool {
        self.flags.value("prepare").is_some() && self.options.prepare != Prepare::Off
    }

    /// The flags that say what to simulate.
    pub fn runs(&self) -> Vec<&'static str> {
        ["qaoa", "gammas", "anneal"].into_iter().filter(|name| self.flags.value(name).is_some()).collect()
    }
}

impl Configurable for Call {
    fn fields(&mut self) -> Fields<'_> {
        let command = self.command;
        let mut fields: Fields =
            self.options.fields().into_iter().filter(|option| command.takes(option.name)).collect();
        match command {
            Command::Simulate => fields.extend(self.algorithm.fields()),
            Command::Compare => fields
                .extend(self.algorithm.fields().into_iter().filter(|option| matches!(option.name, "qaoa" | "anneal"))),
            Command::Sample => fields.extend(self.sampler.fields()),
            Command::Score => fields.extend(self.sample_reading.fields()),
            Command::Expand | Command::Solve | Command::Convert | Command::Front => {}
        }
        // A front is the same under any weights.
        fields.extend(
            self.reading.fields().into_iter().filter(|option| command != Command::Front || option.name != "weights"),
        );
        fields
    }

    fn check(&self) -> Result<()> {
        let is_given = |name: &str| self.flags.value(name).is_some();
        match self.runs()[..] {
            [] if self.command == Command::Simulate => {
                refuse!(InvalidOption, "there is nothing to simulate; give qaoa, gammas with betas, or anneal")
            }
            [first, second, ..] => refuse!(InvalidOption, "{first} and {second} contradict each other; give one"),
            [] => {}
            [_] => self.algorithm.check()?,
        }
        if self.command == Command::Convert
            && !is_given("prepare")
            && let Some((name, _)) = self
                .options
                .texts()
                .into_iter()
                .find(|option| is_given(option.0) && !(option.0 == "blind" && is_given("weights")))
        {
            refuse!(
                InvalidOption,
                "{name} has no effect on a conversion without prepare; add prepare, or leave {name} out"
            );
        }
        if self.command == Command::Score && is_given("blind") && !is_given("weights") {
            refuse!(InvalidOption, "blind has no effect on a score without weights; leave it out");
        }
        if let Some(kind) = self
            .options
            .kind()
            .filter(|kind| is_given("penalty") && kind.ignores("penalty") && self.command != Command::Compare)
        {
            refuse!(
                InvalidOption,
                "the formulation {} chooses its own weights, and cannot use a penalty; leave that out, or use the formulation moqa",
                kind.name()
            );
        }
        self.options.check()?;
        self.sampler.check()?;
        self.reading.check()
    }
}
