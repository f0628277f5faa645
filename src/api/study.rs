//! A study, on one core.

use super::Observer;
use crate::call::Flags;
use moqa_engine::base::{Error, json};
use moqa_engine::study::{Study, Tally};
use moqa_formats::sheet::Sheet;
use moqa_formats::study_table;

/// Error curves over many random instances.
pub struct StudyTable {
    pub(crate) study: Study,
    pub(crate) tallies: Vec<Tally>,
    warnings: Vec<String>,
}

impl StudyTable {
    /// The table as CSV, as `moqa study` prints it.
    pub fn to_csv(&self) -> String {
        self.sheet().csv()
    }

    /// An object for each row.
    pub fn to_json(&self) -> String {
        json::line(&self.sheet())
    }

    /// Its warnings, which are for people to read. Their words may change.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn sheet(&self) -> Sheet {
        study_table::table(&self.study, &self.tallies)
    }
}

/// Runs `moqa study` on one core. The flag `study` is its name, as in `&[("study", "partition"), ("samples", "100")]`.
pub fn study(flags: &[(&str, &str)], observer: &Observer) -> Result<StudyTable, Error> {
    let (study, warnings) = Flags::from(flags).study()?;
    let (mut tallies, count) = (vec![Tally::default(); study.sizes().len()], study.batches().count());
    for (index, (size, batch)) in study.batches().enumerate() {
        tallies[size]
            .add(&observer.watch(|monitor| study.run(&batch).inspect(|_| monitor.step(index, count).report(1.0)))?);
    }
    Ok(StudyTable { study, tallies, warnings })
}
