//! The choices that change one setting of the studies.

use crate::figures::study::title;
use crate::state::{Choice, State};
use moqa_engine::problem::generate::Generator;
use moqa_engine::study::{Study, StudyName};
use strum::VariantArray;

pub fn with_study(state: &State, change: impl FnOnce(&mut Study)) -> Choice {
    let mut study = state.study.clone();
    change(&mut study);
    Choice::Study(study)
}

pub fn with_generator(state: &State, change: impl FnOnce(&mut Generator)) -> Choice {
    with_study(state, |study| change(&mut study.generator))
}

/// `None` stands for all of the paper's studies. An embed lacks that option, as it has room for only one.
pub fn study_options(is_embed: bool) -> Vec<(Option<StudyName>, String)> {
    let entry = |&name: &StudyName| {
        (Some(name), if name == StudyName::Custom { "Your own".into() } else { title(&Study::new(name)) })
    };
    let all_studies = (!is_embed).then(|| (None, "All of the paper’s".into()));
    all_studies.into_iter().chain(StudyName::VARIANTS.iter().map(entry)).collect()
}
