//! The choices that change one setting of the studies.

use crate::figures::study::title;
use crate::problem::generate::Recipe;
use crate::state::{Choice, State};
use crate::study::{Name, Study};
use strum::VariantArray;

pub fn with_study(state: &State, change: impl FnOnce(&mut Study)) -> Choice {
    let mut study = state.study.clone();
    change(&mut study);
    Choice::Study(study)
}

pub fn with_recipe(state: &State, change: impl FnOnce(&mut Recipe)) -> Choice {
    with_study(state, |study| change(&mut study.recipe))
}

/// An embed has room for only one study.
pub fn study_options(is_embed: bool) -> Vec<(Option<Name>, String)> {
    let entry =
        |&name: &Name| (Some(name), if name == Name::Custom { "Your own".into() } else { title(&Study::new(name)) });
    (!is_embed)
        .then(|| (None, "All of the paper’s".into()))
        .into_iter()
        .chain(Name::VARIANTS.iter().map(entry))
        .collect()
}
