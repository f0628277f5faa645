//! Where the result goes. A file is opened before the work, and appears only once it is whole.

use crate::Stop;
use moqa::{Error, ErrorKind};
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

pub enum Output {
    Stream(Box<dyn Write>, String),
    /// A file with no name, so that the system removes it however the process ends; and the name that it is to have.
    Unnamed(File, PathBuf),
}

impl Output {
    pub fn open(path: Option<&PathBuf>) -> Result<Self, Stop> {
        let Some(given) = path else { return Ok(Self::Stream(Box::new(io::stdout()), "standard output".into())) };
        let failed = |error| failure(given.display(), &error);
        // A device or a pipe cannot be replaced.
        if fs::metadata(given).is_ok_and(|existing| !existing.is_file()) {
            let stream = File::options().write(true).open(given).map_err(failed)?;
            return Ok(Self::Stream(Box::new(stream), given.display().to_string()));
        }
        // A link is followed.
        let path = fs::canonicalize(given).unwrap_or_else(|_| given.clone());
        Ok(Self::Unnamed(tempfile::tempfile_in(folder_of(&path)).map_err(failed)?, path))
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        match self {
            Self::Stream(stream, name) => stream.write_all(bytes).map_err(|error| failure(name, &error)),
            Self::Unnamed(file, path) => file.write_all(bytes).map_err(|error| failure(path.display(), &error)),
        }
    }

    pub fn finish(self) -> Result<(), Stop> {
        match self {
            Self::Stream(mut stream, name) => stream.flush().map_err(|error| failure(name, &error)),
            Self::Unnamed(file, path) => put_in_place(file, &path).map_err(|error| failure(path.display(), &error)),
        }
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Only a rename replaces a file at once, so the new one first gets a hidden name.
fn put_in_place(mut file: File, path: &Path) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    let (builder, folder) = (builder.prefix(".moqa-"), folder_of(path));
    let hidden = match builder.make_in(folder, |hidden| link(&file, hidden)) {
        Ok(linked) => linked.into_temp_path(),
        Err(_) => {
            let mut copy: NamedTempFile = builder.make_in(folder, |hidden| File::create_new(hidden))?;
            file.rewind()?;
            io::copy(&mut file, copy.as_file_mut())?;
            copy.into_temp_path()
        }
    };
    if let Ok(existing) = fs::metadata(path) {
        fs::set_permissions(&hidden, existing.permissions())?;
    }
    hidden.persist(path).map_err(|failure| failure.error)
}

/// Gives an unnamed file a name without copying it.
#[cfg(target_os = "linux")]
fn link(file: &File, path: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    use std::os::fd::AsRawFd;
    Ok(linkat(CWD, format!("/proc/self/fd/{}", file.as_raw_fd()), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

fn failure(name: impl Display, error: &io::Error) -> Stop {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Stop::ClosedPipe,
        kind => {
            let reason = format!("{name}: cannot be written ({kind}); check the folder and the free space");
            Stop::Refused(Error::new(ErrorKind::Io, reason))
        }
    }
}
