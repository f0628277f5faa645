//! Every number in the lesson's text, in its order, against the engine.

use super::packs::WeightRule;
use super::planes::{MARKED_QUBITS, anchored_answers, answers};
use crate::job::pictures::{DrawFront, DrawPlane};
use crate::job::quantum::Simulate;
use crate::job::solve::{Compare, Solve};
use crate::job::states::ListStates;
use crate::job::terms::{Expand, ListTerms};
use crate::job::{Example, Request, Source, answer};
use crate::state::State;
use crate::state::lesson::Step;
use moqa_engine::base::Monitor;
use moqa_engine::base::math::largest;
use moqa_engine::problem::{Bits, Body, Constraint, Model, Problem, Range, Relation};
use moqa_engine::{Algorithm, MoqaParameters, Options, ShiftRule, Solution, Verdict, guaranteed_p, paper_bound};
use strum::VariantArray;

/// Each with the unit of its last digit. Indices, exponents and citations state no facts.
fn numbers(step: Step) -> Vec<(f64, f64)> {
    let (html, mut text) = (step.html().concat(), String::new());
    for (tag, after) in html.split('<').filter_map(|piece| piece.split_once('>')) {
        text.extend(
            tag.split_once("data-answer=\"")
                .and_then(|(_, rest)| rest.split_once('"'))
                .map(|(of_triangle, _)| format!(" {of_triangle} ")),
        );
        if !tag.contains("script") && tag != "cite" {
            text += &after.replace("Theorem 1", "");
        }
        text.push(' ');
    }
    let words =
        text.split(|c: char| !c.is_ascii_digit() && !",.".contains(c)).map(|word| word.trim_matches([',', '.']));
    let number = |word: &str| {
        let decimals = word.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        Some((word.replace(',', "").parse().ok()?, 0.1_f64.powi(decimals as i32)))
    };
    words.filter_map(number).collect()
}

fn source(example: Example) -> Source {
    Source::Example(example, Default::default())
}

fn parameters(p: u32, shift: f64) -> MoqaParameters {
    MoqaParameters { shift: ShiftRule::Number(shift), ..MoqaParameters::plain(p) }
}

fn solved(example: Example, parameters: MoqaParameters) -> Solution {
    answer(&Solve(Request::new(source(example), parameters)))
}

fn hamiltonian(example: Example, p: u32) -> Request {
    Request::new(source(example), parameters(p, 0.0))
}

fn anchored(stiffness: f64) -> Request {
    Request { source: source(Example::Vans), options: Options::default().blind(true).stiffness(stiffness) }
}

/// The heavier first.
fn loads(example: Example, bits: &Bits) -> [f64; 2] {
    let [a, b] = answer(&ListStates(example))[bits.index().unwrap() as usize];
    [a.max(b), a.min(b)]
}

fn balloon(relation: Relation, bound: f64, penalty: f64) -> Solution {
    let mut model = source(Example::Knapsack).problem().unwrap().model().unwrap().clone();
    model.constraints.iter_mut().flatten().for_each(|row| (row.relation, row.bound) = (relation, bound));
    let problem: Problem = Model { penalty: Some(penalty), ..model }.into();
    moqa_engine::Session::new(problem).solve(&Options::with_p(2), Monitor::NONE).unwrap()
}

fn terms_of_dense(n: usize, p: u32) -> f64 {
    answer(&Expand(State::from_link(&format!("kind=random&n={n}&p={p}")).0.request())).metadata.count as f64
}

/// Without their signs. A literal is part of a formula, or a setting that the others are computed at.
fn facts(step: Step) -> Vec<f64> {
    use Example::{Knapsack, Triangle, Vans};
    let vans = solved(Vans, parameters(1, 0.0));
    let ([best, other], [heavy, light]) = (loads(Vans, &vans.optimum.bits), loads(Vans, &vans.moqa.bits));
    let first_right =
        (1..).find(|&p| solved(Vans, parameters(p, 0.0)).verdict == Verdict::Right).map(f64::from).unwrap();
    let knapsack: Problem = source(Knapsack).problem().unwrap();
    let (lift, packs) = (knapsack.constraints()[0].bound, answer(&ListStates(Knapsack)));
    let items = knapsack.constraints()[0]
        .function
        .weights()
        .zip(knapsack.model().unwrap().objectives[0].weights())
        .flat_map(<[f64; 2]>::from)
        .collect::<Vec<_>>();
    let pack = |solution: Solution| packs[solution.optimum.bits.index().unwrap() as usize];
    let triangle = solved(Triangle, parameters(2, 0.0));
    let [top, rest] = loads(Triangle, &triangle.optimum.bits);
    let gap = triangle.gap_ratio.unwrap() * top;
    let terms = answer(&ListTerms { of: hamiltonian(Triangle, 2), by_size: false, reversed: false, range: 0..9 });
    let energy = |bits: &Bits| -> f64 {
        terms
            .iter()
            .map(|term| term.qubits.iter().fold(term.coefficient, |value, &k| value * bits.spin(k.into())))
            .sum()
    };
    match step {
        Step::Split => {
            assert!(best < 60.0 && vans.optimum.bits.0.iter().filter(|&&bit| bit).count() == 3);
            vec![2.0, answer(&ListStates(Vans)).len() as f64, 60.0, best, other]
        }
        Step::Maximum => {
            assert_eq!(answer(&ListStates(Vans)).iter().filter(|dot| largest(*dot) <= best).count(), 2);
            vec![best, 3.0, 5.0]
        }
        Step::Sum => vec![heavy, light, heavy + light, best + other, heavy - best],
        Step::Norms => vec![9.0, 5.0, (10.0 / (1.0 + (5.0_f64 / 9.0).powi(4))).floor() * 10.0, first_right],
        Step::Shift => {
            let is_right = |lowered: u32| solved(Vans, parameters(2, -f64::from(lowered))).verdict == Verdict::Right;
            assert!(!is_right(60));
            vec![2.0, (0..).find(|&lowered| is_right(lowered)).unwrap().into()]
        }
        Step::Safe => {
            let shifts = [ShiftRule::Spectral, ShiftRule::Tight, ShiftRule::Centred];
            let [spectral, tight, centred] =
                shifts.map(|shift| solved(Vans, MoqaParameters { shift, ..MoqaParameters::plain(2) }).provenance.shift);
            vec![tight, tight, spectral, spectral, heavy + light, -centred]
        }
        Step::Gap => {
            assert!(["010", "101"].contains(&triangle.optimum.bits.to_string().as_str()));
            vec![top, loads(Triangle, &Bits(vec![false, false, true]))[0]]
        }
        Step::Agreement => {
            let (next, p) = (top + gap, triangle.p_guaranteed.unwrap() as f64);
            vec![top, next, p, top, next, top, top, next, 2.0 * top.powf(p), next.powf(p)]
        }
        Step::Power => {
            assert!(answer(&ListStates(Vans)).iter().any(|dot| largest(dot) == 60.0));
            vec![1.0, 60.0, 1.0, 60.0, guaranteed_p(2, Some(1.0 / 60.0)) as f64, first_right]
        }
        Step::Spins => {
            let loads = answer(&ListStates(Triangle));
            let load = |qubits: &[usize]| {
                let signed = |index: u32| {
                    qubits.iter().fold(loads[index as usize][0], |load, &k| load * Bits::from_index(index, 3).spin(k))
                };
                (0..8).map(signed).sum::<f64>() / 8.0
            };
            assert_eq!([[0, 1], [1, 2], [0, 2]].map(|pair| load(&pair)), [1.0, 1.0, 0.0]);
            let on_van_a = |stops: &[usize]| loads[stops.iter().fold(7, |index, k| index ^ (1 << k))][0];
            let stops = [0, 1, 2].map(|k| on_van_a(&[k]));
            let roads = [0, 1].map(|k| on_van_a(&[k, k + 1]) - stops[k] - stops[k + 1]);
            let definitions = [0.0, 1.0, 0.0, 1.0, 1.0, 1.0, 0.0, 1.0, 1.0, 1.0, 1.0, 2.0];
            [&definitions[..], &stops, &roads, &[load(&[])], &[0, 1, 2].map(|k| load(&[k]))].concat()
        }
        Step::Terms => {
            let coefficients: Vec<f64> = terms.iter().map(|term| term.coefficient).collect();
            [&[2.0; 3][..], &coefficients, &[energy(&triangle.moqa.bits), top, rest]].concat()
        }
        Step::Gates => {
            assert!(super::gates::of_a_term(&Bits(vec![false; 4])).description.ends_with("6 CNOTs."));
            vec![0.0, 1.0, 1.0, 1.0, 1.0, 1.0]
        }
        Step::Constraints => {
            let solution = |penalty| balloon(Relation::AtMost, lift, penalty);
            let [_, best] = pack(solution(2.01));
            let value =
                packs.iter().filter(|[weight, _]| *weight == lift + 1.0).map(|[_, value]| *value).fold(0.0, f64::max);
            assert_eq!([1.99, 2.01].map(|penalty| solution(penalty).penalised_minimum.is_none()), [false, true]);
            assert_eq!(lift, WeightRule::AtMost.limit());
            [&[lift], &items[..], &[lift, value - best, best, value]].concat()
        }
        Step::Equality => {
            let exact = WeightRule::Exactly.limit();
            let [[_, best], [weight, value]] =
                [Relation::Equal, Relation::AtMost].map(|relation| pack(balloon(relation, exact, 5.0)));
            [&[exact], &items[..], &[exact, exact, weight, value, best]].concat()
        }
        Step::Cost => {
            let [two, three] = [2, 3].map(|p| terms_of_dense(MARKED_QUBITS, p));
            assert_eq!(three, paper_bound(MARKED_QUBITS, 3) + 1.0);
            vec![2.0, 2.0, MARKED_QUBITS as f64, 2.0, two, three, three / two]
        }
        Step::Quantum => {
            let anneal = |p, time| answer(&Simulate(hamiltonian(Vans, p), Algorithm::anneal(time))).outcome.clone();
            assert!(anneal(2, 10.0).success > anneal(3, 10.0).success);
            let (wrong, right) = (anneal(2, 320.0), anneal(3, 320.0));
            let [of_wrong, guessing, of_right] =
                [wrong.success, wrong.baseline, right.success].map(|chance| 100.0 * chance);
            vec![0.0, 1.0, 0.0, 1.0, 2.0, 320.0, of_wrong, guessing, first_right, of_right]
        }
        Step::Slow | Step::Layers => {
            let flow = answer(&Simulate(step.state().request(), step.state().algorithm()));
            let successes: Vec<f64> = flow.moments.iter().map(|moment| moment.success).collect();
            let (start, end) = (successes[0], flow.outcome.success);
            match step {
                Step::Slow => {
                    // The best cut gains late, but not only at the very end.
                    let [halfway, late] = [5, 9].map(|tenths| successes[tenths * successes.len() / 10]);
                    assert!(start < halfway && halfway < end / 2.0 && end / 2.0 < late && end > 0.6, "{successes:?}");
                }
                _ => assert!((successes[1] - start).abs() < 1e-12 && end > 2.0 * start),
            }
            Vec::new()
        }
        Step::Slack => {
            let comparison = answer(&Compare(Request { source: source(Knapsack), options: Options::default() }, None));
            let qubits = comparison.rows[2].metrics.as_ref().unwrap().metadata.qubits as f64;
            vec![lift, lift, qubits, lift, Range::new(0.0, lift).unwrap().qubits() as f64]
        }
        Step::Unbalanced => {
            let [soft, right, stiff] = [0.2, 1.0, 5.0].map(|penalty| WeightRule::Unbalanced.winner(&packs, penalty));
            assert!(soft[0] > lift && right == pack(balloon(Relation::AtMost, lift, 5.0)));
            vec![lift - 1.0, stiff[1], right[1]]
        }
        Step::Alternatives => {
            let backpacks = Request { source: source(Example::Backpacks), options: Options::default() };
            let qubits = |row: usize| {
                answer(&Compare(backpacks.clone(), None)).rows[row].metrics.as_ref().unwrap().metadata.qubits
            };
            assert!(qubits(1) == 7 && qubits(2) > 7 && qubits(3) > 7);
            Vec::new()
        }
        Step::Anchored => {
            let [right, balanced] = [1.0, 100.0].map(|stiffness| answer(&Solve(anchored(stiffness))));
            assert!(right.verdict == Verdict::Right && !answer(&Solve(Step::Anchored.state().request())).agrees);
            let [qubo, power] =
                [anchored(1.0), hamiltonian(Vans, first_right as u32)].map(|of| answer(&Expand(of)).metadata);
            assert_eq!(qubo.locality, 2);
            vec![2.0, 1.0, right.moqa.value, 100.0, balanced.moqa.value, qubo.count as f64, power.count as f64]
        }
        Step::TradeOff => {
            let points = answer(&DrawFront { source: source(Example::Projects), is_blind: false }).front.points.clone();
            let reached =
                |p: u32| points.iter().filter(|point| point.p.is_some_and(|lowest| lowest <= p)).count() as f64;
            assert_eq!(reached(8), points.len() as f64);
            vec![points.len() as f64, 1.0, reached(1), 2.0, reached(2), 8.0]
        }
        Step::Recap | Step::Answers => Vec::new(),
        Step::Exercises => {
            let bits = Bits(vec![false, false, true]);
            let mut mixed = knapsack.clone();
            let Body::Model(Model { constraints: Some(rows), .. }) = &mut mixed.body else { unreachable!() };
            *rows = [Relation::AtMost, Relation::AtLeast, Relation::Equal]
                .map(|relation| Constraint { relation, ..rows[0].clone() })
                .into();
            let theorem = guaranteed_p(2, Some((5.0 - 4.0) / 4.0)) as f64;
            vec![
                loads(Triangle, &bits)[0],
                energy(&bits),
                2.0,
                theorem,
                4.0,
                5.0,
                terms_of_dense(10, 1),
                10.0,
                1.0,
                mixed.objective_count() as f64,
                2.0 * (5.0 - 1.0),
                5.0,
            ]
        }
    }
}

#[test]
fn every_number_in_the_text_is_the_engines() {
    for &step in Step::VARIANTS {
        let (written, facts) = (numbers(step), facts(step));
        let agree = written.iter().zip(&facts).all(|((written, unit), fact)| (written - fact).abs() < unit / 2.0);
        assert!(agree && written.len() == facts.len(), "{step:?}: {written:?} against {facts:?}");
    }
}

#[test]
fn the_figures_pick_what_the_engine_does() {
    let (cuts, packs) = (answer(&ListStates(Example::Vans)), answer(&ListStates(Example::Knapsack)));
    for (p, shift) in (1..=6).flat_map(|p| [-60.0, -30.0, 0.0, 20.0].map(|shift| (p, shift))) {
        let index = solved(Example::Vans, parameters(p, shift)).moqa.bits.index().unwrap();
        assert!(answers(&cuts, p, shift).contains(&cuts[index as usize]), "p = {p}, shift {shift}");
    }
    let curvature = answer(&DrawPlane::of(anchored(1.0))).parabola.unwrap().curvature;
    for stiffness in [0.01, 0.07, 1.0, 7.0, 100.0] {
        let index = answer(&Solve(anchored(stiffness))).moqa.bits.index().unwrap();
        assert!(
            anchored_answers(&cuts, stiffness * curvature).contains(&cuts[index as usize]),
            "stiffness {stiffness}"
        );
    }
    for (limit, relation) in [(WeightRule::AtMost, Relation::AtMost), (WeightRule::Exactly, Relation::Equal)] {
        for penalty in [0.53, 1.57, 1.93, 2.23, 2.61] {
            let solution = balloon(relation, limit.limit(), penalty);
            let index = solution.penalised_minimum.unwrap_or(solution.optimum).bits.index().unwrap();
            assert_eq!(limit.winner(&packs, penalty), packs[index as usize]);
        }
    }
}

#[test]
fn no_word_comes_before_its_meaning() {
    // A title or a link may name what its step goes on to define.
    let text: String =
        Step::VARIANTS.iter().flat_map(|step| step.html()).map(|html| html.split("</h1>").last().unwrap()).collect();
    let first = |words: &str| text.find(words).unwrap_or(usize::MAX);
    for word in ["safe", "gates", "polynomial", "QUBO", "spin", "Hamiltonian", "formulation", "sample", "parity"] {
        assert_eq!(first(&format!("<dfn>{word}")) + "<dfn>".len(), first(word), "{word}");
    }
    assert!(first("a paper by") < first("he paper"));
    let comparison = answer(&Compare(Request { source: source(Example::Knapsack), options: Options::default() }, None));
    assert_eq!(
        super::bars::formulations(&comparison).description,
        "MOQA saves 4 qubits on slacks, and so do unbalanced penalties."
    );
}
