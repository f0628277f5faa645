//! The page's jobs, against plain enumeration.

use super::describe::{DRAWN_NEIGHBOURS, Describe};
use super::landscape::DrawLandscape;
use super::plane::DrawPlane;
use super::*;
use crate::base::math::{largest, p_norm};
use crate::choose::MoqaParameters;
use crate::formats::packed::Packed;
use crate::formulate::prepare::Preparation;
use crate::formulate::shift::ShiftRule;
use crate::problem::edit::{Cell, Edit};
use crate::problem::generate::{Family, Generator};
use crate::problem::samples::{awkward, models, optima, problems, seeded, states};
use crate::problem::{Bits, Score};
use crate::search::landscape::{Order, StateOrder, lowest_states};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn a_dot_settles_its_objectives_and_none_lies_inside_either_level_set(problem in problems(1..=8), p in 1..=6_u32) {
        let source = Source::Packed(Packed::new(&problem)?, Default::default());
        let (plane, instance) = (answer(&DrawPlane(source, MoqaParameters::plain(p))), Instance::new(problem).formulation(None)?);
        let objectives = instance.objectives(Monitor::NONE);
        let (best, moqa) = (objectives.values(&plane.best[0].bits), objectives.values(&plane.moqa[0].bits));
        let tolerance = 100.0 * objectives.root_tolerance(plane.shift);
        prop_assert!(!plane.dots.is_empty() && plane.is_complete);
        for dot in plane.dots.iter().chain(&plane.best).chain(&plane.moqa) {
            let values = objectives.values(&dot.bits);
            prop_assert!((plane.x[0]..plane.x[1]).contains(&dot.at[0]) && (plane.y[0]..plane.y[1]).contains(&dot.at[1]));
            prop_assert_eq!(dot.is_infeasible, instance.problem.model().is_some_and(|model| !model.violated(&dot.bits).is_empty()));
            prop_assert!(largest(&values) >= largest(&best) - tolerance);
            prop_assert!(p_norm(&values, plane.shift, p) >= p_norm(&moqa, plane.shift, p) - tolerance);
            if let Some(settled) = plane.axes.objectives(plane.sense, dot.at) {
                prop_assert_eq!(settled.len(), values.len());
                prop_assert!(settled.iter().zip(&values).all(|(a, b)| (a - b).abs() <= tolerance));
            }
        }
    }

    #[test]
    fn the_lowest_order_rises_from_the_optimum_and_always_holds_moqas_minimum(problem in problems(1..=9), p in 1..=4_u32) {
        let source = Source::Packed(Packed::new(&problem)?, Default::default());
        let landscape = answer(&DrawLandscape { source, parameters: MoqaParameters::plain(p), all_powers: false, order: Order::Lowest, window: None });
        let (n, instance) = (problem.variables(), Instance::new(problem).formulation(None)?);
        let objectives = instance.objectives(Monitor::NONE);
        let distinct = (0..1 << n).map(|index| Bits::from_index(index, n)).filter(|bits| objectives.canonical(bits) == *bits);
        let mut plain: Vec<f64> = distinct.map(|bits| largest(&objectives.values(&bits))).collect();
        plain.sort_by(f64::total_cmp);
        prop_assert_eq!(landscape.ranked as usize, plain.len().min(40));
        for (column, value) in landscape.columns.iter().zip(plain).take(landscape.ranked as usize) {
            prop_assert!((column.largest[0] - landscape.shift - value).abs() <= 10.0 * objectives.root_tolerance(landscape.shift));
        }
        prop_assert_eq!(landscape.optimum.map(|mark| mark.position), Some(0));
        prop_assert!(landscape.roots[0].minimum.is_some());
    }
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn matches_optimum_is_known_and_never_wrong(
        problem in prop_oneof![problems(1..=8), models(1..=8), awkward(problems(1..=6)), awkward(models(1..=6))],
        p in prop_oneof![4 => 1..=6_u32, 1 => 7..=40_u32],
        shift in prop::sample::select(vec![ShiftRule::Spectral, ShiftRule::Tight, ShiftRule::Centred, ShiftRule::Number(0.0)]),
        preparation in prop::option::of((0.2..20.0, any::<bool>()).prop_map(|(strength, squares)| Preparation { strength, squares })),
        threshold in prop::sample::select(vec![0.0, 0.0, 0.01, 0.3]),
    ) {
        let (optima, n) = (optima(&problem), problem.variables());
        let (parameters, options) = (MoqaParameters { p, shift, preparation }, TermOptions { threshold, ..TermOptions::default() });
        let Ok(expanded) = Instance::new(problem).expand(parameters.into(), &options, Effort::Least, Monitor::NONE) else { return Ok(()) };
        let terms: Vec<_> = (0..expanded.list.count()).filter_map(|k| expanded.list.term(k)).filter(|term| !term.0.is_empty()).collect();
        let energy = |bits: &Bits| Score::of(terms.iter().map(|(qubits, c)| qubits.iter().fold(*c, |c, &k| c * bits.spin(k.into())))).value;
        let lowest = |is_optimum| states(n).filter(|bits| optima.contains(bits) == is_optimum).map(|bits| energy(&bits)).fold(f64::INFINITY, f64::min);
        let (lead, noise) = (lowest(false) - lowest(true), 1e-14 * expanded.list.terms.by_weight().flatten().map(|c| c.abs()).sum::<f64>());
        let header = &expanded.list.header;
        // A lead that doubles cannot add up counts as a tie.
        prop_assert!(if header.matches_optimum.unwrap() { lead > 0.0 } else { lead <= noise }, "{:?} with a lead of {}", header, lead);
        prop_assert_eq!(header.mismatch.is_some(), header.matches_optimum == Some(false));
    }

    #[test]
    fn one_huge_number_never_makes_a_worse_state_the_optimum(problem in awkward(prop_oneof![problems(1..=7), models(1..=7)])) {
        let solution = Instance::new(problem.clone()).solve(MoqaParameters::plain(2).into(), Monitor::NONE)?;
        let score = |bits: &Bits| problem.penalised(bits, solution.penalty.map_or(0.0, |penalty| penalty.value));
        prop_assert!(states(problem.variables()).all(|bits| !score(&bits).beats(score(&solution.optimum.bits))));
        prop_assert_eq!(solution.feasible == Some(false), optima(&problem).is_empty());
        prop_assert!(!solution.is_right() || optima(&problem).contains(&solution.moqa.bits));
    }
}

#[test]
fn the_lowest_states_by_mean_are_those_of_a_full_sort() {
    let instance = Instance::new(Generator::new(Family::Random, 14).generate().unwrap()).formulation(None).unwrap();
    let objectives = instance.objectives(Monitor::NONE);
    let sum = |bits: &Bits| objectives.values(bits).iter().sum::<f64>();
    let mut all: Vec<Bits> = (0..1 << 14).map(|index| Bits::from_index(index, 14)).collect();
    all.sort_by(|a, b| sum(a).total_cmp(&sum(b)));
    assert_eq!(lowest_states(objectives, StateOrder::ByMean, Monitor::NONE), all[..4096]);
}

#[test]
fn a_large_geometric_graph_is_drawn_by_its_nearest_neighbours() {
    let graph = answer(&Describe(Source::Generated(Generator::new(Family::Partition, 200)))).graph.unwrap();
    let degree = |k: usize| graph.edges.iter().filter(|edge| edge.ends().0 == k || edge.ends().1 == k).count();
    assert!(graph.edge_count == 19_900 && graph.edges.len() <= 200 * DRAWN_NEIGHBOURS);
    assert!((0..200).all(|k| degree(k) >= DRAWN_NEIGHBOURS));
}

#[test]
fn an_edited_example_loses_its_title_and_ones_own_title_stays() {
    let changed = |source: Source, edit: Edit| Source::Packed(answer(&Change(source, edit)), Default::default());
    let example = Source::Example(Example::Triangle, Default::default());
    assert_eq!(changed(example.clone(), Edit::AddVariable).problem().unwrap().name, None);
    let titled = changed(example, Edit::Type(Cell::Title, "Mine".into()));
    assert_eq!(changed(titled, Edit::AddVariable).problem().unwrap().name.as_deref(), Some("Mine"));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_usual_formulation_is_judged_on_the_users_qubits_and_slacks_are_always_right(problem in models(1..=5), is_slack in any::<bool>()) {
        use crate::formulate::baseline::FormulationKind;
        let options = TermOptions { formulation: if is_slack { FormulationKind::Slack } else { FormulationKind::Unbalanced }, ..TermOptions::default() };
        let (best, instance) = (optima(&problem), Instance::new(problem.clone()));
        let Ok(expanded) = instance.expand(MoqaParameters::plain(1).into(), &options, Effort::Least, Monitor::NONE) else {
            prop_assert!(problem.constraints().iter().any(|row| !row.function.pairs.is_empty()));
            return Ok(());
        };
        let (header, terms) = (expanded.list.header, expanded.list.terms);
        if header.qubits <= 18 {
            let energies = crate::expand::walsh::energies(&terms)?;
            let limit = crate::base::math::smallest(&energies) + header.rounding_bound;
            let ground = (0..).zip(&energies).filter(|(_, energy)| **energy <= limit);
            let ground: Vec<Bits> = ground.map(|(index, _)| Bits::from_index(index, problem.variables())).collect();
            prop_assert_eq!(header.matches_optimum, Some(ground.iter().all(|bits| best.contains(bits))));
            prop_assert!(!is_slack || best.is_empty() || (header.matches_optimum == Some(true) && best.iter().all(|bits| ground.contains(bits))));
        }
    }
}
