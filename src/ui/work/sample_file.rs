//! A file of counts that the user has brought back, scored on the problem in hand.

use super::query::Query;
use super::scene::use_scene;
use crate::browser::workers::Lane;
use crate::job::pictures::ScoreFile;
use crate::state::State;
use crate::ui::app::App;
use leptos::prelude::*;
use moqa_engine::pictures::ScoredFile;
use moqa_formats::import::Input;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct SampleFile {
    /// It goes with its problem.
    pub input: RwSignal<Option<Arc<Input>>>,
    pub scored: Query<ScoredFile>,
}

pub fn use_sample_file() -> SampleFile {
    expect_context()
}

impl SampleFile {
    pub fn provide(app: App) {
        let input = RwSignal::new(None::<Arc<Input>>);
        Effect::watch(move || app.problem_number.get(), move |_, _, _| input.set(None), false);
        let (source, reading) = (app.select(State::source), app.select(|state| state.sample_reading));
        let scored = Query::new(Lane::Files, move || {
            Some(ScoreFile { file: Input::clone(&*input.get()?), source: source.get(), reading: reading.get() })
        });
        use_scene().incumbent.follow(move || scored.fresh().and_then(|file| file.strip.best(file.score.sense)));
        provide_context(Self { input, scored });
    }

    pub fn is_open(self) -> bool {
        self.input.read().is_some()
    }
}
