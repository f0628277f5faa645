//! The `moqa` command.

mod commands;
mod flags;
mod output;
mod streams;
mod study;

use moqa::{Error, ErrorKind};
use std::process::ExitCode;

/// Why a command ended early.
enum Stop {
    Refused(Error),
    WrongCall(Error),
    /// The reader of the output has seen enough.
    ClosedPipe,
}

impl Stop {
    /// For an error in the flags: one that is out of range is well formed, and is refused as bad input is.
    fn of_flags(error: Error) -> Self {
        if error.kind() == ErrorKind::InvalidOption { Self::WrongCall(error) } else { Self::Refused(error) }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

fn main() -> ExitCode {
    let matches = flags::command().get_matches();
    let Some((name, arguments)) = matches.subcommand() else { return ExitCode::from(2) };
    let (error, status) = match commands::run(name, &flags::Arguments(arguments)) {
        Ok(()) | Err(Stop::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Stop::Refused(error)) => (error, 1),
        Err(Stop::WrongCall(error)) => (error, 2),
    };
    streams::tell("error", error);
    ExitCode::from(status)
}
