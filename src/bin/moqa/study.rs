//! A study on all cores.

use crate::Stop;
use crate::flags::Arguments;
use crate::streams::{Bar, tell};
use moqa::{Error, ErrorKind};
use moqa_engine::base::options::Text;
use moqa_engine::study::{Batch, Study, StudyName, Tally};
use moqa_formats::study_table;
use rayon::iter::{ParallelBridge, ParallelIterator};
use std::sync::Mutex;

const MOST_THREADS: usize = 1024;

pub fn run(arguments: &Arguments) -> Result<String, Stop> {
    let (study, warnings) = arguments.flags(Study::new(StudyName::Custom)).study().map_err(Stop::of_flags)?;
    warnings.iter().for_each(|warning| tell("warning", warning));
    if study.is_of_even_p() {
        tell("note", "the centred shift is for even p, so the odd p from 3 take the shift tight");
    }
    let threads =
        arguments.text("threads").map(usize::read).transpose().map_err(|error| Stop::WrongCall(error.at("threads")))?;
    if let Some(threads) = threads.filter(|threads| !(1..=MOST_THREADS).contains(threads)) {
        return Err(Error::new(
            ErrorKind::InvalidOption,
            format!("{threads} threads are out of range; use 1 to {MOST_THREADS}"),
        )
        .into());
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build();
    let pool = pool.map_err(|error| {
        Error::new(ErrorKind::LimitExceeded, format!("the threads cannot start ({error}); use fewer"))
    })?;
    let (tallies, bar) = (Mutex::new(vec![Tally::default(); study.sizes().len()]), Bar::new("sampling"));
    let count = |(size, batch): (usize, Batch)| {
        let tally = study.run(&batch)?;
        let mut tallies = tallies.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        tallies[size].add(&tally);
        bar.show(study.work(&tallies) / study.total_work());
        Ok::<_, Error>(())
    };
    pool.install(|| study.batches().par_bridge().try_for_each(count))?;
    Ok(study_table::table(&study, &tallies.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner())).csv())
}
