//! A file of counts that the user has brought back, scored on the problem in hand.

use super::{Query, use_scene};
use crate::browser::workers::Lane;
use crate::job::pictures::ScoreFile;
use crate::state::State;
use crate::ui::app::App;
use leptos::prelude::*;
use moqa_engine::pictures::ScoredFile;
use moqa_formats::import::Input;
use moqa_formats::samples::SampleReading;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct SampleFile {
    /// It goes with its problem, and how it is read goes with it.
    pub input: RwSignal<Option<(Arc<Input>, SampleReading)>>,
    pub scored: Query<ScoredFile>,
}

pub fn use_sample_file() -> SampleFile {
    expect_context()
}

impl SampleFile {
    pub fn provide(app: App) {
        let (scene, input) = (use_scene(), RwSignal::new(None::<(Arc<Input>, SampleReading)>));
        Effect::watch(move || app.problem_number.get(), move |_, _, _| input.set(None), false);
        let source = app.select(State::source);
        let scored = Query::new(Lane::Files, move || {
            input.get().map(|(file, reading)| ScoreFile { file: Input::clone(&file), source: source.get(), reading })
        });
        scene.incumbent.follow(move || scored.fresh().and_then(|file| file.strip.best(file.score.sense)));
        // The states of a file end with its best one, if any is feasible.
        Effect::new(move || scene.sampled.set(scored.get().and_then(|file| file.states.last().cloned())));
        provide_context(Self { input, scored });
    }

    pub fn is_open(self) -> bool {
        self.input.read().is_some()
    }

    pub fn reading(self) -> SampleReading {
        self.input.read().as_ref().map(|(_, reading)| *reading).unwrap_or_default()
    }

    pub fn read_as(self, reading: SampleReading) {
        self.input.write().iter_mut().for_each(|input| input.1 = reading);
    }
}
