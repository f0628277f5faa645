//! The examples of the manual: as they stand, as people save them, and damaged.

mod generated;
mod messy;
mod mistaken;

use super::*;
use moqa_engine::problem::random::Random;
use moqa_engine::problem::{Function, Graph, Pair};
use strum::VariantArray;

fn examples() -> Vec<(Format, String)> {
    let manual =
        ["../../docs/formats.md", "../../docs/imports.md"].map(|page| std::fs::read_to_string(page).unwrap()).concat();
    let example = |block: &str| {
        let (name, text) = block.split_once('\n').unwrap();
        (Format::from_name(name).unwrap(), text.split("```").next().unwrap().to_owned())
    };
    manual.split(" format=").skip(1).map(example).collect()
}

fn read_as(bytes: impl Into<Vec<u8>>, reading: &Reading) -> (Result<Problem>, Report) {
    let mut report = Report::default();
    (read([Ok(Input { name: String::new(), bytes: bytes.into() })].into_iter(), reading, &mut report), report)
}

fn from(format: Format) -> Reading {
    Reading { from: Some(format), ..Reading::default() }
}

fn graph(problem: Result<Problem>) -> Graph {
    let Body::Partition(graph) = problem.unwrap().body else { panic!("not a graph") };
    graph
}

fn path() -> Vec<Pair> {
    vec![Pair::new(0, 1, 1.0), Pair::new(1, 2, 3.0)]
}

#[test]
fn every_format_has_an_example_that_means_what_the_manual_says() {
    assert!(Format::VARIANTS.iter().all(|&format| examples().iter().any(|example| example.0 == format)));
    let qubo = Function::new(0.0, vec![-1.0, 2.0, 1.0], vec![Pair::new(0, 1, 4.0), Pair::new(1, 2, -6.0)]);
    for (format, text) in examples() {
        let problem = read_as(text, &from(format)).0.unwrap();
        match (format, problem.body) {
            (Format::Problem, Body::Model(model)) => assert!(model.objectives[0].term_count() >= 3),
            (Format::Numbers, Body::Partition(graph)) => assert_eq!(graph, Graph::of_numbers([8.0, 5.0, 4.0, 1.0])),
            (Format::Points | Format::Tsplib, Body::Partition(graph)) => {
                assert_eq!(graph.edges, [Pair::new(0, 1, 5.0)])
            }
            (Format::AdjList, Body::Partition(graph)) => {
                assert_eq!(graph.edges, [Pair::new(0, 1, 1.0), Pair::new(1, 2, 1.0)])
            }
            (_, Body::Partition(graph)) => assert_eq!(graph.edges, path(), "{format:?}"),
            (_, Body::Model(model)) => {
                assert_eq!(model.objectives, std::slice::from_ref(&qubo), "{format:?}");
                assert_eq!(model.sense == Sense::Max, format == Format::OrLib);
            }
        }
    }
}

#[test]
fn every_example_is_detected_or_offered() {
    for (format, text) in examples() {
        let report = read_as(text.clone(), &Reading::default()).1;
        if !matches!(format, Format::Problem | Format::NodeLink | Format::Dimod | Format::GraphMl | Format::Gexf) {
            assert_eq!(read_as(text.replace(' ', "\u{a0}"), &Reading::default()).1.format, report.format);
        }
        let is_open = matches!(format, Format::Adjacency | Format::Matrix | Format::MtxQubo);
        assert!(
            if is_open { report.alternatives.contains(&format) } else { report.format == Some(format) },
            "{format:?}: {report:?}"
        );
    }
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for (format, text) in examples() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let mut variants = vec![utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes)];
        variants.extend(
            [
                marked,
                text.replace('\n', "\r"),
                text.replace('\n', " \n"),
                format!("\n{text}\n\n"),
                text.trim_end().into(),
            ]
            .map(Vec::from),
        );
        if !matches!(format, Format::Problem | Format::Dimod | Format::Dot) {
            variants.push(text.replace('-', "−").into());
        }
        for bytes in variants {
            assert_eq!(read_as(bytes, &from(format)).0, read_as(text.clone(), &from(format)).0, "{format:?}");
        }
    }
}

#[test]
fn damaged_files_are_refused_or_give_a_problem_that_can_be_saved() {
    const PIECES: [&str; 25] = [
        "(",
        "*",
        "--",
        "}",
        "1,200",
        "",
        " ",
        "\n",
        ",",
        ";",
        "\"",
        "[",
        "]",
        "{",
        "<",
        ">",
        "-",
        "0",
        "é",
        "1e999",
        "99999999999999999999",
        "nan",
        "#",
        "\t",
        ":",
    ];
    let mut random = Random::new(1, 0);
    for (format, text) in examples() {
        for _ in 0..1500 {
            let mut bytes = text.clone().into_bytes();
            for _ in 0..=random.below(3) {
                let start = random.below(bytes.len());
                let end = bytes.len().min(start + [0, 1, 1, 3, 12, 999][random.below(6)]);
                bytes.splice(start..end, PIECES[random.below(PIECES.len())].bytes());
            }
            for reading in [from(format), Reading::default()] {
                match read_as(bytes.clone(), &reading).0 {
                    Ok(problem) => assert_eq!(problem_file::read(&problem_file::write(&problem)), Ok(problem)),
                    Err(error) => assert!(error.to_string().contains("; "), "no remedy in: {error}"),
                }
            }
        }
    }
}

#[test]
fn several_qubos_are_matched_by_name() {
    let lp = |objective: &str, names: &str| format!("Minimize\n {objective}\nBinary\n {names}\nEnd").into_bytes();
    let files = [lp("a + 2 b", "a b"), lp("3 c + 4 a", "a c")].map(|bytes| Ok(Input { name: "f".into(), bytes }));
    let problem = read(files.into_iter(), &Reading::default(), &mut Report::default()).unwrap();
    let linear: Vec<Vec<f64>> = problem
        .model()
        .unwrap()
        .objectives
        .iter()
        .map(|objective| objective.dense_linear(problem.variables()))
        .collect();
    assert_eq!(linear, [[1.0, 2.0, 0.0], [4.0, 0.0, 3.0]]);
    assert_eq!(problem.names().unwrap(), ["a", "b", "c"]);
    let files = ["0 2 5", "0 1 7"]
        .map(|entry| Ok(Input { name: "f".into(), bytes: format!("# vartype=BINARY\n{entry}").into() }));
    let numbered = read(files.into_iter(), &Reading::default(), &mut Report::default()).unwrap();
    let pairs: Vec<Pair> = numbered.model().unwrap().objectives.iter().map(|objective| objective.pairs[0]).collect();
    assert_eq!(pairs, [Pair::new(0, 2, 5.0), Pair::new(0, 1, 7.0)]);
}
