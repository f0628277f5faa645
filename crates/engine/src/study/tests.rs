use super::instance::{StudyInstance, judge};
use super::*;
use crate::base::math::{largest, p_norm, smallest};
use crate::problem::Bits;
use crate::problem::samples::{self, seeded};
use proptest::prelude::*;
use strum::VariantArray;

/// For each p: whether the minimum of `h_(p)` is wrong, and its relative error.
fn plain_answers(study: &Study, instance: &StudyInstance) -> Vec<(u32, bool, f64)> {
    let objectives = &instance.objectives;
    let states: Vec<Vec<f64>> = (0..1 << objectives.variables()).map(|index| instance.values(index)).collect();
    let best = smallest(&states.iter().map(|values| largest(values)).collect::<Vec<_>>());
    let answer = |p| {
        let shift = instance.shift_at(p).value;
        let roots: Vec<f64> = states.iter().map(|values| p_norm(values, shift, p)).collect();
        let limit = smallest(&roots) + objectives.root_tolerance(shift);
        let minimiser = roots.iter().position(|&root| root <= limit).unwrap();
        let excess = largest(&states[minimiser]) - best;
        let wrong = excess > objectives.tolerance();
        (
            minimiser as u32,
            wrong,
            if wrong && best + shift > objectives.tolerance() { excess / (best + shift) } else { 0.0 },
        )
    };
    study.powers().map(answer).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn pruning_never_changes_an_answer(
        mut problem in samples::problems(1..=9),
        penalty in prop::sample::select(vec![10.0, 40.0, 1e6]),
        shift in prop::sample::select(vec![ShiftRule::Spectral, ShiftRule::Tight, ShiftRule::Centred, ShiftRule::Exact, ShiftRule::Number(1.0)]),
        p_min in prop_oneof![Just(1), 1..=980_u32],
        as_published in any::<bool>(),
    ) {
        let _ = problem.set_penalty(penalty);
        let problem = std::sync::Arc::new(problem);
        let study = Study { shift, as_published, p_min, p_max: Some(p_min + 19), ..Study::new(StudyName::Partition) };
        let result = judge(&study, &problem)?;
        prop_assert!(!result.breaches);
        for (answer, (minimiser, wrong, error)) in result.answers.iter().zip(plain_answers(&study, &StudyInstance::new(&study, &problem)?)) {
            prop_assert!(answer.wrong == wrong && (answer.relative_error - error).abs() <= 1e-9 * (1.0 + error));
            let bits = Bits::from_index(minimiser, problem.variables());
            let broken = problem.model().map_or(0, |model| model.violated(&bits).len());
            prop_assert_eq!(answer.violates, broken > 0 && (!as_published || broken == problem.constraints().len()));
        }
    }
}

#[test]
fn batches_add_up_to_the_same_bits_in_any_order() {
    for &name in StudyName::VARIANTS {
        let study = Study::new(name);
        let run = |instances| study.run(&Batch { n: 7, instances }).unwrap();
        let mut pieces = run(90..200);
        pieces.add(&run(0..1));
        pieces.add(&run(1..90));
        assert_eq!(pieces, run(0..200));
        assert_eq!((pieces.samples, pieces.breaches), (200, 0));
    }
}

#[test]
fn no_bin_above_the_threshold_holds_a_wrong_instance() {
    let bins = Study::new(StudyName::Gap).run(&Batch { n: 8, instances: 0..3000 }).unwrap().bins;
    let wrong = |bins: &[[u32; 2]]| bins.iter().map(|bin| bin[1]).sum::<u32>();
    assert!(wrong(&bins[..GAP_BINS / 2]) > 100 && wrong(&bins[GAP_BINS / 2..]) == 0);
    assert_eq!(bins.iter().map(|bin| bin[0]).sum::<u32>(), 3000);
}

#[test]
fn the_mean_filter_changes_no_answer() {
    let shifts = [ShiftRule::Spectral, ShiftRule::Centred, ShiftRule::Exact];
    for (number, name) in
        (0..18).zip([StudyName::RandomM8, StudyName::RandomM2, StudyName::Partition].into_iter().cycle())
    {
        let study = Study { p_max: Some(6), shift: shifts[number as usize / 6], ..Study::new(name) };
        let problem = study.generator(14 + number as usize % 2 * 2).instance(number).into();
        let plain = plain_answers(&study, &StudyInstance::new(&study, &problem).unwrap());
        let answers = judge(&study, &problem).unwrap().answers;
        assert!(
            answers
                .iter()
                .zip(plain)
                .all(|(answer, plain)| answer.wrong == plain.1 && (answer.relative_error - plain.2).abs() < 1e-12)
        );
    }
}
