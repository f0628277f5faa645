//! Random graphs and QUBOs, written plainly in each format and read back.

use super::*;
use moqa_engine::problem::samples::seeded;
use proptest::prelude::*;

/// Sorted pairs off the diagonal. A path runs through all vertices, so that each is named somewhere.
fn pairs(n: usize, seed: u32) -> Vec<Pair> {
    let mut random = Random::new(seed, 0);
    let all = (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j)));
    all.map(|(i, j)| Pair::new(i, j, random.normal()))
        .filter(|pair| pair.weight.abs() > 0.7 || pair.high == pair.low + 1)
        .collect()
}

fn lines(pairs: &[Pair], base: u16, line: impl Fn(u16, u16, f64) -> String) -> String {
    pairs.iter().map(|pair| line(pair.low + base, pair.high + base, pair.weight) + "\n").collect()
}

fn square(n: usize, entry: impl Fn(usize, usize) -> f64) -> String {
    (0..n).map(|i| (0..n).map(|j| entry(i, j).to_string()).collect::<Vec<_>>().join(" ") + "\n").collect()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn graphs_read_back(n in 2..12_usize, seed: u32) {
        let (edges, m) = (pairs(n, seed), pairs(n, seed).len());
        let weight = |i: usize, j: usize| edges.iter().find(|edge| edge.ends() == (i.min(j), i.max(j))).map_or(0.0, |edge| edge.weight);
        let nodes = |node: fn(usize) -> String| (0..n).map(node).collect::<String>();
        let triplets = lines(&edges, 1, |i, j, w| format!("{j} {i} {w}"));
        let neighbours = |i| (0..n).filter(|&j| weight(i, j) != 0.0).map(|j| format!("{} {} ", j + 1, weight(i, j))).collect::<String>() + "\n";
        let links = lines(&edges, 0, |i, j, w| format!(r#",{{"source": {i}, "target": {j}, "weight": {w}}}"#));
        let elements = lines(&edges, 0, |i, j, w| format!(r#"<edge source="{i}" target="{j}"><data key="weight">{w}</data></edge>"#));
        for (format, text) in [
            (Format::Edges, triplets.clone()),
            (Format::Edges, lines(&edges, 0, |i, j, w| format!("{i};{j};{w}")).replace('.', ",")),
            (Format::Adjacency, square(n, weight)),
            (Format::Rudy, format!("{n} {m}\n{triplets}")),
            (Format::Dimacs, format!("p col {n} {m}\n{}", lines(&edges, 1, |i, j, w| format!("e {i} {j} {w}\ne {j} {i} {w}")))),
            (Format::Metis, format!("{n} {m} 1\n{}", (0..n).map(neighbours).collect::<String>())),
            (Format::Mtx, format!("%%MatrixMarket matrix array real general\n{n} {n}\n{}", square(n, weight).replace(' ', "\n"))),
            (Format::Gml, format!("graph [{}{}]", lines(&edges, 0, |i, j, w| format!("edge [source {i} target {j} value {w}]")), nodes(|k| format!("node [id {k}]")))),
            (Format::GraphMl, format!(r#"<graphml><key id="weight"/><graph>{}{elements}</graph></graphml>"#, nodes(|k| format!(r#"<node id="{k}"/>"#)))),
            (Format::NodeLink, format!(r#"{{"nodes": [{}], "links": [{}]}}"#, &nodes(|k| format!(r#",{{"id": {k}}}"#))[1..], &links[1..])),
        ] {
            prop_assert_eq!(&graph(read_as(text, &from(format)).0).edges, &edges, "{:?}", format);
        }
        let matrix = format!("DIMENSION: {n}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n{}", square(n, weight));
        let mut distances = graph(read_as(matrix, &from(Format::Tsplib)).0).edges;
        distances.retain(|edge| edge.weight != 0.0);
        prop_assert_eq!(distances, edges);
    }

    #[test]
    fn qubos_read_back(n in 2..12_usize, seed: u32) {
        let (couplers, linear) = (pairs(n, seed), Random::new(seed, 1).normals(n));
        let all = [linear.iter().enumerate().map(|(k, &weight)| Pair::new(k, k, weight)).collect(), couplers.clone()].concat();
        let plain = lines(&all, 0, |i, j, w| format!("{i} {j} {w}"));
        let halved = format!("{n} {}\n{}", all.len(), lines(&all, 1, |i, j, w| format!("{i} {j} {}", if i == j { w } else { w / 2.0 })));
        let sum = lines(&all, 0, |i, j, w| if i == j { format!(" {w:+} x[{i}]") } else { format!(" - [ {:+} x[{i}]*x[{j}] ]/2", -2.0 * w) });
        let entry = |i, j| all.iter().find(|pair| pair.ends() == (i, j)).map_or(0.0, |pair| pair.weight);
        for (format, text) in [
            (Format::Matrix, square(n, entry)),
            (Format::Qbsolv, format!("p qubo 0 {n} {n} {}\n{plain}", couplers.len())),
            (Format::Coo, format!("# vartype=BINARY\n{plain}")),
            (Format::MtxQubo, format!("%%MatrixMarket matrix coordinate real symmetric\n{n} {halved}")),
            (Format::Qs, halved.clone()),
            (Format::OrLib, format!("1\n{halved}")),
            (Format::Lp, format!("min\n{sum}bin\n{}end", (0..n).map(|k| format!(" x[{k}]\n")).collect::<String>())),
        ] {
            let problem = read_as(text, &from(format)).0?;
            prop_assert_eq!(&problem.model().unwrap().objectives[0], &Function::new(0.0, linear.clone(), couplers.clone()), "{:?}", format);
        }
    }
}
