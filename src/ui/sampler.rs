//! Runs studies on a pool of workers. It belongs to the page, so a run goes on behind other views.

use super::app::App;
use crate::base::Result;
use crate::browser::{self, Lane};
use crate::job::Sample;
use crate::link::Panel;
use crate::study::{Batch, Study, Tally};
use leptos::prelude::*;
use std::time::Duration;

pub const FIRST_LANE: usize = 10;
const MOST_WORKERS: usize = 32;
const EMBED_WORKERS: usize = 2;
/// A worker has its next batch at hand, so it never waits for the page.
const BATCHES_EACH: usize = 3;

#[derive(Clone, PartialEq)]
pub enum Phase {
    Running,
    Paused,
    Cancelled,
    Failed(String),
    Done,
}

struct Run {
    study: Study,
    /// One for each size.
    tallies: Vec<Tally>,
    waiting: std::iter::Peekable<Box<dyn Iterator<Item = (usize, Batch)>>>,
    handed_out: f64,
}

#[derive(Default)]
struct Pool {
    runs: Vec<Run>,
    /// Each batch under way: its job, its worker, its study and which batch it is.
    flights: Vec<(u32, usize, Study, Batch)>,
    /// The time spent running, and the share that was done before it.
    milliseconds: f64,
    head_start: f64,
    last_tick: f64,
    is_redraw_due: bool,
}

#[derive(Clone, Copy)]
pub struct Sampler {
    app: App,
    pool: StoredValue<Pool, LocalStorage>,
    pub phase: RwSignal<Phase>,
    pub results: RwSignal<Vec<(Study, Vec<Tally>)>>,
    /// The share done, and the seconds spent and left.
    pub progress: RwSignal<[f64; 3]>,
    /// The studies on screen.
    pub wanted: Memo<Vec<Study>>,
}

impl Sampler {
    pub fn provide(app: App) -> Self {
        let wanted = Memo::new(move |_| {
            let state = app.state.read();
            let of = |panel: Panel| match panel {
                Panel::Study => state.studies(),
                Panel::Gap => state.gap_studies(),
                _ => Vec::new(),
            };
            state.panels().into_iter().flat_map(of).collect::<Vec<_>>()
        });
        let (phase, results, progress) = (RwSignal::new(Phase::Done), RwSignal::default(), RwSignal::default());
        let sampler = Self { app, pool: StoredValue::new_local(Pool::default()), phase, results, progress, wanted };
        Effect::new(move || {
            let is_known = |study: &Study| sampler.pool.read_value().runs.iter().any(|run| run.study == *study);
            if !wanted.read().iter().all(is_known) {
                sampler.start(phase.get_untracked());
            }
        });
        provide_context(sampler);
        sampler
    }

    /// Keeps what is known about the studies on screen, unless batches of it were lost.
    pub fn start(self, before: Phase) {
        let wanted = self.wanted.get_untracked();
        let is_whole = !matches!(before, Phase::Cancelled | Phase::Failed(_));
        self.ground(|study| is_whole && wanted.contains(study));
        self.pool.update_value(|pool| {
            pool.runs.retain(|run| is_whole && wanted.contains(&run.study));
            for study in wanted {
                if pool.runs.iter().all(|run| run.study != study) {
                    let waiting = (Box::new(study.batches()) as Box<dyn Iterator<Item = _>>).peekable();
                    pool.runs.push(Run {
                        tallies: vec![Tally::default(); study.sizes().len()],
                        study,
                        waiting,
                        handed_out: 0.0,
                    });
                }
            }
            (pool.milliseconds, pool.head_start) = (0.0, pool.share_done());
        });
        self.resume();
    }

    pub fn resume(self) {
        self.pool.write_value().last_tick = browser::milliseconds();
        self.phase.set(Phase::Running);
        self.publish();
        self.advance();
    }

    pub fn end(self, phase: Phase) {
        self.ground(|_| false);
        self.phase.set(phase);
        self.publish();
    }

    /// Cancels the batches of all studies but those to keep.
    fn ground(self, keep: impl Fn(&Study) -> bool) {
        let mut pool = self.pool.write_value();
        pool.flights.extract_if(.., |flight| !keep(&flight.2)).for_each(|flight| browser::cancel(flight.0, false));
    }

    fn advance(self) {
        let most = if self.app.state.read_untracked().embed.is_empty() { MOST_WORKERS } else { EMBED_WORKERS };
        let (workers, mut pool) = (browser::cores().clamp(1, most), self.pool.write_value());
        while pool.flights.len() < workers * BATCHES_EACH {
            let load = |worker: &usize| pool.flights.iter().filter(|flight| flight.1 == *worker).count();
            let worker = (0..workers).min_by_key(load).unwrap_or(0);
            let open = pool.runs.iter_mut().filter_map(|run| run.waiting.peek().is_some().then_some(run));
            let Some(run) = open.min_by(|a, b| a.handed_out.total_cmp(&b.handed_out)) else { break };
            let Some((size, batch)) = run.waiting.next() else { break };
            run.handed_out = f64::from(batch.instances.start);
            let (study, sample) = (run.study.clone(), Sample(run.study.clone(), batch.clone()));
            let landed = (study.clone(), batch.clone());
            let job = browser::ask(Lane::Whole(FIRST_LANE + worker), &sample, move |tally| {
                self.land(&landed.0, size, &landed.1, tally)
            });
            pool.flights.push((job, worker, study, batch));
        }
        let is_done = pool.flights.is_empty();
        drop(pool);
        if is_done {
            self.end(Phase::Done);
        }
    }

    fn land(self, study: &Study, size: usize, batch: &Batch, tally: Result<Tally>) {
        let tally = match tally {
            Ok(tally) => tally,
            Err(refusal) => return self.end(Phase::Failed(refusal.0)),
        };
        let (mut pool, now) = (self.pool.write_value(), browser::milliseconds());
        pool.flights.retain(|flight| (&flight.2, &flight.3) != (study, batch));
        pool.runs.iter_mut().filter(|run| run.study == *study).for_each(|run| run.tallies[size].add(&tally));
        pool.milliseconds += now - std::mem::replace(&mut pool.last_tick, now);
        if !std::mem::replace(&mut pool.is_redraw_due, true) {
            // The curves change less and less, and drawing them takes a core from the workers.
            set_timeout(
                move || self.publish(),
                Duration::from_millis((pool.milliseconds / 5.0).clamp(250.0, 1500.0) as u64),
            );
        }
        drop(pool);
        if self.phase.get_untracked() == Phase::Running {
            self.advance();
        }
    }

    fn publish(self) {
        let mut pool = self.pool.write_value();
        pool.is_redraw_due = false;
        let (done, spent) = (pool.share_done(), pool.milliseconds / 1000.0);
        self.progress.set([done, spent, spent * (1.0 - done) / (done - pool.head_start)]);
        self.results.set(pool.runs.iter().map(|run| (run.study.clone(), run.tallies.clone())).collect());
    }
}

impl Pool {
    fn share_done(&self) -> f64 {
        let total: f64 = self.runs.iter().map(|run| run.study.total_work()).sum();
        self.runs.iter().map(|run| run.study.work(&run.tallies)).sum::<f64>() / total.max(1.0)
    }
}
