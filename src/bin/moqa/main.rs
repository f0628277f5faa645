//! The `moqa` command.

mod commands;
mod flags;
mod report;
mod streams;
mod study;

use moqa::base::Refusal;
use std::process::ExitCode;

/// Why a command ended early.
enum Stop {
    Refused(Refusal),
    WrongCall(Refusal),
    /// The reader of the output has seen enough.
    ClosedPipe,
}

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

fn main() -> ExitCode {
    let matches = flags::command().get_matches();
    let Some((name, arguments)) = matches.subcommand() else { return ExitCode::from(2) };
    let (refusal, status) = match commands::run(name, &flags::Flags(arguments)) {
        Ok(()) | Err(Stop::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Stop::Refused(refusal)) => (refusal, 1),
        Err(Stop::WrongCall(refusal)) => (refusal, 2),
    };
    streams::tell("error", refusal);
    ExitCode::from(status)
}
