//! Runs studies on a pool of workers. It belongs to the page, so a run goes on behind other views.

use crate::browser::workers::{Failure, JobHandle, Lane};
use crate::browser::{milliseconds, workers};
use crate::job::RunStudyBatch;
use crate::state::Panel;
use crate::ui::app::App;
use leptos::prelude::*;
use moqa_engine::study::{Batch, Study, Tally};
use std::iter::Peekable;
use std::time::Duration;

const MOST_WORKERS: usize = 32;
const EMBED_WORKERS: usize = 2;
/// Each worker's lane has this many batches queued, so it never waits for the page.
const BATCHES_PER_WORKER: usize = 3;

#[derive(Clone, PartialEq)]
pub enum Phase {
    Running,
    Paused,
    /// Batches were lost, so the tallies cannot be continued.
    Aborted(Failure),
    Done,
}

#[derive(Clone, PartialEq)]
pub struct StudyResults {
    pub study: Study,
    /// A tally for each problem size n.
    pub tallies: Vec<Tally>,
}

#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub share_done: f64,
    pub seconds_spent: f64,
    pub seconds_left: f64,
}

struct Run {
    results: StudyResults,
    waiting: Peekable<Box<dyn Iterator<Item = (usize, Batch)>>>,
    instances_dispatched: u32,
}

/// A batch that was submitted to a worker, and has no reply yet.
struct Assignment {
    handle: JobHandle,
    worker: usize,
    study: Study,
    batch: Batch,
}

#[derive(Default)]
struct Pool {
    runs: Vec<Run>,
    assignments: Vec<Assignment>,
    milliseconds_spent: f64,
    /// The share that was already done when `milliseconds_spent` was last reset.
    share_at_start: f64,
    last_tick: f64,
    is_redraw_due: bool,
}

#[derive(Clone, Copy)]
pub struct Sampler {
    app: App,
    pool: StoredValue<Pool, LocalStorage>,
    pub phase: RwSignal<Phase>,
    pub results: RwSignal<Vec<StudyResults>>,
    pub progress: RwSignal<Progress>,
    pub shown_studies: Memo<Vec<Study>>,
}

pub fn use_sampler() -> Sampler {
    expect_context()
}

impl Sampler {
    pub fn provide(app: App) -> Self {
        let shown_studies = app.select(|state| {
            let studies_of = |panel: Panel| match panel {
                Panel::Study => state.studies(),
                Panel::Gap => state.gap_studies(),
                _ => Vec::new(),
            };
            state.panels().into_iter().flat_map(studies_of).collect::<Vec<_>>()
        });
        let sampler = Self {
            app,
            phase: RwSignal::new(Phase::Done),
            results: RwSignal::default(),
            progress: RwSignal::default(),
            pool: StoredValue::new_local(Pool::default()),
            shown_studies,
        };
        Effect::new(move || {
            let (shown, pool) = (shown_studies.get(), sampler.pool.read_value());
            let is_running = pool.runs.len() == shown.len() && shown.iter().all(|study| pool.has(study));
            drop(pool);
            // Behind another view the run goes on, but behind another study it ends.
            if !shown.is_empty() && !is_running {
                sampler.start();
            }
        });
        provide_context(sampler);
        sampler
    }

    /// Keeps what is known about the studies on screen, unless batches of it were lost.
    pub fn start(self) {
        let shown_studies = self.shown_studies.get_untracked();
        let can_continue = !matches!(self.phase.get_untracked(), Phase::Aborted(_));
        self.pool.update_value(|pool| {
            pool.cancel_all_but(|study| can_continue && shown_studies.contains(study));
            pool.runs.retain(|run| can_continue && shown_studies.contains(&run.results.study));
            for study in shown_studies {
                if !pool.has(&study) {
                    pool.runs.push(Run::new(study));
                }
            }
            pool.milliseconds_spent = 0.0;
            pool.share_at_start = pool.share_done();
        });
        self.resume();
    }

    pub fn resume(self) {
        self.pool.write_value().last_tick = milliseconds();
        self.phase.set(Phase::Running);
        self.publish();
        self.dispatch_batches();
    }

    pub fn end(self, phase: Phase) {
        self.pool.write_value().cancel_all_but(|_| false);
        self.phase.set(phase);
        self.publish();
    }

    fn dispatch_batches(self) {
        let most_workers = if self.app.state.read_untracked().embed.is_empty() { MOST_WORKERS } else { EMBED_WORKERS };
        let worker_count = workers::cores().min(most_workers);
        let mut pool = self.pool.write_value();
        while pool.assignments.len() < worker_count * BATCHES_PER_WORKER {
            let load =
                |&worker: &usize| pool.assignments.iter().filter(|assignment| assignment.worker == worker).count();
            let worker = (0..worker_count).min_by_key(load).unwrap_or(0);
            let Some((study, size_index, batch)) = pool.next_batch() else { break };
            let sample = RunStudyBatch(study.clone(), batch.clone());
            let asked = (study.clone(), batch.clone());
            let handle = workers::ask(Lane::Study(worker), &sample, move |tally| match (tally, &asked) {
                (Ok(tally), (study, batch)) => self.receive(study, size_index, batch, &tally),
                (Err(failure), _) => self.end(Phase::Aborted(failure)),
            });
            pool.assignments.push(Assignment { handle, worker, study, batch });
        }
        let is_done = pool.assignments.is_empty();
        drop(pool);
        if is_done {
            self.end(Phase::Done);
        }
    }

    fn receive(self, study: &Study, size_index: usize, batch: &Batch, tally: &Tally) {
        self.pool.update_value(|pool| {
            pool.assignments.retain(|assignment| (&assignment.study, &assignment.batch) != (study, batch));
            pool.runs
                .iter_mut()
                .filter(|run| run.results.study == *study)
                .for_each(|run| run.results.tallies[size_index].add(tally));
            let now = milliseconds();
            pool.milliseconds_spent += now - std::mem::replace(&mut pool.last_tick, now);
            if !std::mem::replace(&mut pool.is_redraw_due, true) {
                // The curves change less and less, and drawing them takes a core from the workers.
                let delay = (pool.milliseconds_spent / 5.0).clamp(400.0, 3000.0);
                set_timeout(move || self.publish(), Duration::from_millis(delay as u64));
            }
        });
        if self.phase.get_untracked() == Phase::Running {
            self.dispatch_batches();
        }
    }

    /// Copies the pool's tallies and progress into the signals that the page draws.
    pub fn publish(self) {
        let mut pool = self.pool.write_value();
        pool.is_redraw_due = false;
        let (share_done, seconds_spent) = (pool.share_done(), pool.milliseconds_spent / 1000.0);
        let seconds_left = seconds_spent * (1.0 - share_done) / (share_done - pool.share_at_start);
        self.progress.set(Progress { share_done, seconds_spent, seconds_left });
        self.results.set(pool.runs.iter().map(|run| run.results.clone()).collect());
    }
}

impl Run {
    fn new(study: Study) -> Self {
        let waiting: Box<dyn Iterator<Item = _>> = Box::new(study.batches());
        let tallies = vec![Tally::default(); study.sizes().len()];
        Self { results: StudyResults { study, tallies }, waiting: waiting.peekable(), instances_dispatched: 0 }
    }
}

impl Pool {
    fn has(&self, study: &Study) -> bool {
        self.runs.iter().any(|run| run.results.study == *study)
    }

    /// The next batch of the study that is furthest behind, with the index of its problem size.
    fn next_batch(&mut self) -> Option<(Study, usize, Batch)> {
        let unfinished = self.runs.iter_mut().filter_map(|run| run.waiting.peek().is_some().then_some(run));
        let run = unfinished.min_by_key(|run| run.instances_dispatched)?;
        let (size_index, batch) = run.waiting.next()?;
        run.instances_dispatched = batch.instances.start;
        Some((run.results.study.clone(), size_index, batch))
    }

    fn cancel_all_but(&mut self, keep: impl Fn(&Study) -> bool) {
        self.assignments
            .extract_if(.., |assignment| !keep(&assignment.study))
            .for_each(|assignment| assignment.handle.cancel());
    }

    fn share_done(&self) -> f64 {
        let results = || self.runs.iter().map(|run| &run.results);
        let total: f64 = results().map(|results| results.study.total_work()).sum();
        results().map(|results| results.study.work(&results.tallies)).sum::<f64>() / total.max(1.0)
    }
}
