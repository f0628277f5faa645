//! Opens files, and keeps them so that they can be read again in another way.

use super::query::{Priority, Work};
use super::sample_file::{SampleFile, use_sample_file};
use super::scene::use_scene;
use crate::browser::files;
use crate::browser::workers::{Lane, Request};
use crate::job::{Open, Opened, Source};
use crate::state::{Choice, Cut, State, View};
use crate::ui::app::{App, Dialog};
use leptos::prelude::*;
use leptos::task::spawn_local;
use moqa_formats::import::{Format, Input, Reading};
use moqa_formats::samples::are_samples;
use std::sync::Arc;
use web_sys::File;

/// More would be slow in a text box, and is no slip.
const CONFIRMED_BYTES: usize = 200_000;

/// How the last files were read. It is dropped once another problem is on screen.
#[derive(Clone)]
pub struct Report {
    /// The files' names, joined by commas.
    pub names: String,
    pub reading: Reading,
    pub opened: Opened,
    /// The formats that detection found, which stay on offer after one is chosen.
    pub detected_formats: Vec<Format>,
}

#[derive(Clone, Copy)]
pub struct FileOpener {
    app: App,
    pub work: Work,
    pub report: RwSignal<Option<Report>>,
    /// The text of the dialog for pasting, which outlasts it.
    pub pasted: RwSignal<String>,
    files: StoredValue<Vec<Input>>,
    samples: SampleFile,
    /// The qubits of the problem on show, by which we tell its samples from another problem.
    qubits: Memo<Option<usize>>,
    /// Counts what was opened, so that a slow read cannot replace a later one.
    generation: StoredValue<u32>,
}

pub fn use_file_opener() -> FileOpener {
    expect_context()
}

impl FileOpener {
    pub fn provide(app: App) {
        let opener = Self {
            app,
            work: Work::new(),
            report: RwSignal::new(None),
            pasted: RwSignal::default(),
            files: StoredValue::default(),
            samples: use_sample_file(),
            qubits: use_scene().variables,
            generation: StoredValue::new(0),
        };
        files::on_files(move |files| {
            if app.state.read_untracked().embed.is_empty() {
                opener.open_files(files);
            }
        });
        let source = app.select(State::source);
        Effect::new(move || {
            let source = source.get();
            let is_on_screen = |report: &Report| matches!((&report.opened.problem, source.stated()), (Ok(read), Source::Packed(shown, _)) if read == shown);
            if opener.report.read_untracked().as_ref().is_some_and(|report| !is_on_screen(report)) {
                opener.report.set(None);
            }
            opener.work.failure.set(None);
        });
        provide_context(opener);
    }

    pub fn open_files(self, chosen: Vec<File>) {
        if chosen.is_empty() {
            return;
        }
        self.app.begin_waiting();
        *self.generation.write_value() += 1;
        let generation = self.generation.get_value();
        spawn_local(async move {
            match files::read(chosen).await {
                _ if self.generation.get_value() != generation => {}
                Ok(inputs) => self.open_or_ask(inputs),
                Err(error) => self.app.warn(&error.to_string()),
            }
            self.app.end_waiting();
        });
    }

    /// Nearly any short text reads as some problem, so a stray paste has to be confirmed.
    fn open_or_ask(self, inputs: Vec<Input>) {
        let qubits = self.qubits.get_untracked().unwrap_or(0);
        match &inputs[..] {
            [Input { name, bytes }]
                if name == files::PASTED && bytes.len() <= CONFIRMED_BYTES && !are_samples(bytes, qubits) =>
            {
                self.pasted.set(String::from_utf8_lossy(bytes).into_owned());
                self.app.dialog.set(Some(Dialog::Paste));
            }
            _ => self.open(inputs),
        }
    }

    /// Samples never replace the problem.
    pub fn open(self, mut inputs: Vec<Input>) {
        *self.generation.write_value() += 1;
        let qubits = self.qubits.get_untracked().unwrap_or(0);
        if let Some(place) = inputs.iter().position(|input| are_samples(&input.bytes, qubits)) {
            if inputs.len() > 1 {
                return self.app.warn("samples were opened together with other files; open the problem first, and then one file of counts");
            }
            let state = self.app.state.get_untracked();
            let view = if state.view == View::Quantum { View::Quantum } else { View::Explore };
            self.app.go(State { view, cut: Cut::Sample, ..state });
            self.report.set(None);
            return self.samples.input.set(Some((Arc::new(inputs.swap_remove(place)), state.sample_reading)));
        }
        self.files.set_value(inputs);
        self.read(Reading::default());
    }

    pub fn read(self, reading: Reading) {
        let request = Open { files: self.files.get_value(), reading: reading.clone() };
        let names = request.files.iter().map(|file| file.name.as_str()).collect::<Vec<_>>().join(", ");
        self.work.start(Lane::Files, Request::new(&request), Priority::Normal, move |reply| {
            let opened: Opened = reply.value()?;
            let detected_formats = match (reading.from, self.report.get_untracked()) {
                (Some(_), Some(earlier)) => earlier.detected_formats,
                _ => opened.report.format.iter().chain(&opened.report.alternatives).copied().collect(),
            };
            let state = self.app.state.get_untracked();
            match &opened.problem {
                Ok(problem) => drop(self.app.choose(Choice::Opened(problem.clone()))),
                Err(_) if state.view == View::Quantum => {}
                Err(_) => self.app.go(State { view: View::Explore, ..state }),
            }
            self.report.set(Some(Report { names: names.clone(), reading: reading.clone(), opened, detected_formats }));
            Ok(())
        });
    }
}
