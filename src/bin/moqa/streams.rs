//! Files in, and progress and remarks on standard error.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use moqa::{Error, Observer};
use moqa_formats::import::{Input, SizeLimit};
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

pub fn tell(kind: &str, message: impl Display) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "moqa: {kind}: {message}");
}

pub fn read(path: &Path, limit: SizeLimit) -> Result<Input, Error> {
    if path.as_os_str() == "-" {
        Input::of_stream("standard input".into(), io::stdin(), 0, limit)
    } else {
        Input::of_file(path, limit)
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

    pub fn during<T>(label: &'static str, work: impl FnOnce(&Observer) -> T) -> T {
        let bar = Self::new(label);
        work(&Observer::new(move |share| bar.show(share)))
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
