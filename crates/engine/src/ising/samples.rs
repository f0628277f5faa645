//! Objectives of every kind, for the property tests.

use super::Objectives;
use crate::problem::samples::problems;
use proptest::prelude::*;
use std::ops::RangeInclusive;

pub fn objectives(sizes: RangeInclusive<usize>) -> impl Strategy<Value = Objectives> {
    let penalties = prop::sample::select(vec![0.5, 4.0, 40.0, 1e4]);
    (problems(sizes), penalties).prop_map(|(problem, penalty)| Objectives::of(&problem, penalty))
}
