//! Files in, results out, and progress and remarks on standard error.

use crate::Stop;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use moqa::base::{Error, Monitor};
use moqa::formats::import::{self, Input};
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

pub fn tell(kind: &str, message: impl Display) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "moqa: {kind}: {message}");
}

pub fn read(path: &Path) -> Result<Input, Error> {
    let is_piped = path.as_os_str() == "-";
    let name = if is_piped { "standard input".into() } else { path.display().to_string() };
    let failed = |error: io::Error| Error::new(format!("{name}: cannot be read ({error}); check the path"));
    let (source, size): (Box<dyn Read>, u64) = match is_piped {
        true => (Box::new(io::stdin()), 0),
        false => (Box::new(File::open(path).map_err(failed)?), fs::metadata(path).map_err(failed)?.len()),
    };
    let bytes = import::within_limit(source, size).map_err(failed)?.map_err(|error| error.at(&name))?;
    Ok(Input { name, bytes })
}

/// Where the result goes. A file is opened before the work, and appears only once it is whole.
pub enum Output {
    Stream(Box<dyn Write>, String),
    Pending(tempfile::NamedTempFile, PathBuf),
}

impl Output {
    pub fn open(path: Option<&PathBuf>) -> Result<Self, Stop> {
        let Some(given) = path else { return Ok(Self::Stream(Box::new(io::stdout()), "standard output".into())) };
        let failed = |error| failure(given.display(), &error);
        // A link is followed, and a device or a pipe cannot be replaced.
        let (path, existing) = (fs::canonicalize(given).unwrap_or_else(|_| given.clone()), fs::metadata(given).ok());
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(Self::Stream(
                Box::new(File::options().write(true).open(given).map_err(failed)?),
                given.display().to_string(),
            ));
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let file =
            tempfile::Builder::new().prefix(".moqa-").make_in(folder, |path| File::create_new(path)).map_err(failed)?;
        existing.map(|existing| file.as_file().set_permissions(existing.permissions())).transpose().map_err(failed)?;
        Ok(Self::Pending(file, path))
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        match self {
            Self::Stream(stream, name) => stream.write_all(bytes).map_err(|error| failure(name, &error)),
            Self::Pending(file, path) => {
                file.as_file().write_all(bytes).map_err(|error| failure(path.display(), &error))
            }
        }
    }

    pub fn finish(self) -> Result<(), Stop> {
        match self {
            Self::Stream(mut stream, name) => stream.flush().map_err(|error| failure(name, &error)),
            Self::Pending(file, path) => {
                file.persist(&path).map(drop).map_err(|error| failure(path.display(), &error.error))
            }
        }
    }
}

fn failure(name: impl Display, error: &io::Error) -> Stop {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Stop::ClosedPipe,
        kind => Stop::Refused(Error::new(format!(
            "{name}: cannot be written ({kind}); check the folder and the free space"
        ))),
    }
}

/// A bar that shows on a terminal once the work has taken a moment.
pub struct Bar(ProgressBar);

impl Bar {
    const STEPS: f64 = 1000.0;

    pub fn new(label: &'static str) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% {eta} left")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(Some(Self::STEPS as u64), ProgressDrawTarget::stderr());
        Self(bar.with_style(style).with_message(label))
    }

    pub fn show(&self, share: f64) {
        if self.0.elapsed() > Duration::from_millis(200) {
            self.0.set_position((share * Self::STEPS) as u64);
        }
    }

    pub fn during<T>(label: &'static str, work: impl FnOnce(Monitor) -> T) -> T {
        let bar = Self::new(label);
        work(Monitor::new(&|share| bar.show(share)))
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
