//! A snapshot of each figure: its words, and its slide as plotters' SVG backend draws it.

use super::cost::{CostParameters, UserProblem};
use super::draw::{Figure, Palette, Style};
use super::graph::{BestLoad, CutGraph};
use super::quantum::PowerMetric;
use super::standalone::text_width;
use super::*;
use crate::job::describe::{Describe, InspectState};
use crate::job::pictures::{DrawFront, DrawLandscape, DrawPlane, SampleOthers, SampleShown};
use crate::job::quantum::{ComparePowers, FindLevels, ListGates, MapAngles, Simulate, SweepTimes};
use crate::job::terms::Expand;
use crate::job::timing::{TimedMethod, TimedRun, Timing};
use crate::job::{PublishedPoints, RunStudyBatch, answer};
use crate::state::State;
use moqa_engine::Start;
use moqa_engine::base::options::Text;
use moqa_engine::pictures::LandscapeView;
use moqa_engine::problem::Bits;
use moqa_engine::study::{Study, Tally};

fn state(link: &str) -> State {
    let (state, notices) = State::from_link(link);
    assert_eq!(notices, [""; 0]);
    state
}

/// Each is an SVG file that a browser shows. Dashes are left out, since each is an element of its own.
fn check(name: &str, figure: &Figure) {
    assert!(
        !figure.description.is_empty() && !figure.data.rows.is_empty(),
        "{name} lacks its description or its table"
    );
    let mut figure = figure.clone();
    if let draw::Picture::Chart(chart) = &mut figure.picture {
        chart.series.iter_mut().for_each(|series| series.pen.dash = draw::Dash::Solid);
    }
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_binary_snapshot!(format!("{name}.svg").as_str(), standalone::svg(&figure).unwrap().into_bytes());
    });
}

#[test]
fn problems() {
    let (source, bits) = (state("example=vans").source(), Bits::read("00001111").unwrap());
    let (problem, cut) = (answer(&Describe(source.clone())), answer(&InspectState(source, bits, None)));
    let graph = CutGraph {
        graph: problem.graph.as_ref().unwrap(),
        names: &problem.names,
        cut: &cut,
        best: Some(BestLoad { load: 56.0, is_proven: true }),
        text_width,
    };
    check("graph", &graph.whole());
    let (pixels, size) = (&graph.graph.positions, Figure::ROOM_FOR_NETWORK);
    assert_eq!(
        graph.network(pixels, 9.0, Some(8), size),
        graph.network(pixels, 9.0, None, size),
        "a vertex that is gone has no focus"
    );
    for (name, link, bits) in
        [("constraints", "kind=constrained&n=5&constraints=4", "10110"), ("objectives", "example=scenarios", "110100")]
    {
        let source = state(link).source();
        let (problem, shown) =
            (answer(&Describe(source.clone())), answer(&InspectState(source, Bits::read(bits).unwrap(), None)));
        check(name, &model::figure(&problem.model.unwrap(), &shown));
    }
}

#[test]
fn broken_constraints_come_first() {
    let source = state("kind=constrained&n=8&constraints=39").source();
    let (problem, shown) = (answer(&Describe(source.clone())), answer(&InspectState(source, Bits::default(), None)));
    let draw::Picture::Gauges(gauges) = model::figure(&problem.model.unwrap(), &shown).picture else { unreachable!() };
    let broken = shown.constraints.iter().filter(|usage| usage.is_broken).count();
    let is_red: Vec<bool> = gauges.rows[1..].iter().map(|row| row.ink == draw::Ink::Red).collect();
    assert!(broken > 0 && broken < 39);
    assert_eq!(is_red, (0..39).map(|row| row < broken).collect::<Vec<_>>());
}

#[test]
fn planes() {
    for (name, link) in
        [("plane", ""), ("plane_of_a_constraint", "example=knapsack&p=6"), ("plane_of_three", "example=scenarios")]
    {
        let state = state(link);
        check(name, &plane::figure(&answer(&DrawPlane::of(state.request()))));
    }
}

#[test]
fn trade_offs() {
    let found = answer(&DrawFront { source: state("example=projects").source(), is_blind: false });
    let pick = trade_off::Pick { weights: vec![0.4, 0.6], axes: [0, 1], p: Some(2), ground_state: None };
    check("trade_off", &trade_off::figure(&found, &pick, &[vec![110_000.0, 0.16]]).unwrap());
}

fn survey(link: &str) -> Figure {
    let State { all_p, order, zoom, .. } = state(link);
    let survey = DrawLandscape(state(link).request(), LandscapeView { all_powers: all_p, order, window: zoom });
    landscape::figure(&answer(&survey), None)
}

#[test]
fn landscapes() {
    check("landscape", &survey(""));
    check("landscape_by_index", &survey("example=knapsack"));
    check("landscape_of_six_powers", &survey("kind=random&n=4&objectives=3&all-p"));
}

#[test]
fn a_large_landscape_is_not_two_flat_lines() {
    let figure = survey("kind=partition&n=200");
    let chart = figure.chart().unwrap();
    let spans = chart.series.iter().filter(|series| series.shape == draw::Shape::Line).map(|series| {
        let heights: Vec<f64> = series.points.iter().map(|&[_, y]| y).collect();
        moqa_engine::base::math::largest(&heights) - moqa_engine::base::math::smallest(&heights)
    });
    let [low, high] = chart.y.range;
    assert!(spans.fold(0.0, f64::max) > 0.4 * (high - low));
}

#[test]
fn term_lists() {
    let summary = answer(&Expand(state("threshold=0.05").request()));
    check("terms_by_weight", &terms::by_weight(&summary));
    check("terms_by_size", &terms::by_size(&summary));
}

#[test]
fn the_weights_reach_the_heaviest_term_of_any_degree() {
    let summary = answer(&Expand(state("example=three-vans").request()));
    assert!(summary.by_weight[8] > 0);
    assert_eq!(terms::by_weight(&summary).chart().unwrap().x.range, [-0.6, 8.6]);
}

#[test]
fn costs() {
    check(
        "cost",
        &CostParameters { objectives: 10, p: 4 }.figure(Some(UserProblem {
            name: "your problem",
            n: 8,
            degree: 2,
            costs: CostParameters { objectives: 2, p: 2 },
        })),
    );
    check("sandwich", &cost::sandwich_bound());
    let lap = |method, n: usize, seconds| {
        (TimedRun { method, n, objectives: 2, p: 2 }, Timing { seconds, terms: Some(n * n) })
    };
    let laps = [
        lap(TimedMethod::BruteForce, 4, 1e-4),
        lap(TimedMethod::BruteForce, 16, 0.6),
        lap(TimedMethod::Ours, 4, 2e-5),
        lap(TimedMethod::Ours, 40, 1e-2),
    ];
    check("race_times", &cost::race_times(&laps));
    check("race_terms", &cost::race_terms(&laps));
}

#[test]
fn studies() {
    let run = |study: &Study| {
        let mut tallies = vec![Tally::default(); study.sizes().len()];
        study.batches().for_each(|(size, batch)| tallies[size].add(&answer(&RunStudyBatch(study.clone(), batch))));
        study::figure(study, &tallies, &answer(&PublishedPoints), study::Measures::All)
    };
    check("study", &run(&state("study=constrained_k1_g10&study-n=4,8&study-samples=60&study-p-max=8").studies()[0]));
    check("study_by_gap", &run(&state("study=gap&study-n=6&study-samples=100").gap_studies()[0]));
}

#[test]
fn simulations() {
    let (of, angles) = (state("n=4&seed=2").request(), state("gammas=0.3&betas=-0.3").algorithm());
    let simulation = answer(&Simulate(of.clone(), state("qaoa=2").algorithm()));
    check("flow", &flow::figure(&simulation, Some(1.0)));
    let (qubits, gates) = answer(&ListGates(of.clone(), moqa_engine::Topology::All)).unwrap().result;
    check("circuit", &circuit::figure(qubits, &gates, Start::Warm));
    check("depths", &quantum::by_depth(&simulation.outcome));
    check("levels", &quantum::levels(&answer(&FindLevels(of.clone(), Start::Plus))));
    check("annealing", &quantum::over_time(&answer(&SweepTimes(of.clone(), 16.0, Start::Plus)), &simulation.outcome));
    let mut map = answer(&MapAngles(of.clone(), Start::Plus)).result;
    [map.success, map.expectation] =
        [&map.success, &map.expectation].map(|cells| cells.iter().copied().step_by(20).collect());
    map.columns = 2;
    check("angle_map", &quantum::angle_map(&map, Some([0.3, -0.3])));
    let results = answer(&ComparePowers(of, angles));
    for (name, metric) in
        [("success_by_p", PowerMetric::Success), ("gap_by_p", PowerMetric::Gap), ("gates_by_p", PowerMetric::Gates)]
    {
        check(name, &quantum::by_power(&results, metric));
    }
}

#[test]
fn strips_of_samples() {
    let state = state("kind=constrained&n=36&blind=1&reads=30&sweeps=40");
    let request = state.request();
    let (shown, others) =
        (answer(&SampleShown(request.clone(), state.sampler)), answer(&SampleOthers(request, state.sampler)));
    check("samples", &samples::figure(&shown, &samples::arranged(&shown, &others, None)));
}

#[test]
fn a_saved_figure_names_its_problem_and_its_parameters() {
    let request = state("kind=constrained&n=5&seed=3&p=4&shift=-2.5&threshold=0.1&penalty=7").request();
    let settings = answer(&Expand(request)).settings;
    assert_eq!(
        settings.caption().join(", "),
        "constrained, n = 5, M = 2, seed = 3, penalty = 7, p = 4, shift = -2.5, threshold = 0.1"
    );
    assert_eq!(settings.file_stem("Energy landscape"), "moqa_energy_landscape_n5_m2_seed3_p4");
    let table = moqa_formats::sheet::Sheet::new(&["p"], vec![vec![1.0.into()]]);
    assert_eq!(
        settings.added_to(table).csv(),
        "p,problem,n,M,seed,penalty,shift,threshold\n1,constrained,5,2,3,7,-2.5,0.1\n"
    );
    let chosen = answer(&DrawPlane::of(state("example=knapsack&p=4").request())).settings.caption();
    assert!(chosen.contains(&"penalty = 3".into()) && chosen.contains(&"used the answer = yes".into()));
}

#[test]
fn the_flow_keeps_all_chance_and_its_optima_have_the_success() {
    for link in ["example=knapsack", "example=knapsack&formulation=slack", "n=9&anneal=3", "example=scenarios&qaoa=2"] {
        let flow = answer(&Simulate(state(link).request(), state(link).algorithm()));
        for moment in &flow.moments {
            let total = |is_counted: fn(bool) -> bool| -> f64 {
                let counted = flow.dots.iter().zip(&moment.chances).filter(|(dot, _)| is_counted(dot.is_optimal));
                counted.map(|(_, &chance)| f64::from(chance)).sum()
            };
            assert!(
                (total(|_| true) - 1.0).abs() < 1e-6 && (total(|is_optimal| is_optimal) - moment.success).abs() < 1e-6
            );
        }
        assert_eq!(flow.moments[0].success, flow.outcome.warm_start.unwrap_or(flow.moments[0].success));
        assert!((flow::moment(&flow, None).success - flow.outcome.success).abs() < 1e-4, "{link}");
    }
}

#[test]
fn on_a_phone_the_labels_of_figure_3_are_nearest_to_their_own_curves() {
    let (figure, size) =
        (CostParameters { objectives: 10, p: 4 }.figure(None), draw::Size { width: 340.0, height: 215.0 });
    let (mut svg, palette) = (String::new(), &Palette::read(|_| "000000".into()));
    let backend = plotters::prelude::SVGBackend::with_string(&mut svg, (340, 215));
    figure.draw(backend, size, Style { palette, scale: 1.0, text_width }).unwrap();
    let (projection, curves) = (figure.projection(size, text_width).unwrap(), &figure.chart().unwrap().series[..3]);
    for own in curves {
        let (_, tag) = svg.split_once(&format!(">\n{}\n</text>", own.name)).unwrap().0.rsplit_once("<text").unwrap();
        let place = [1, 3].map(|quoted| tag.split('"').nth(quoted).unwrap().parse::<f64>().unwrap());
        let away = |curve: &draw::Series| {
            curve
                .points
                .iter()
                .map(|&[x, y]| moqa_engine::problem::distance(projection.pixel([x, y.log10()]), place))
                .fold(f64::INFINITY, f64::min)
        };
        assert!(curves.iter().all(|other| away(other) >= away(own)), "{} at {place:?}", own.name);
    }
}
