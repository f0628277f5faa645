//! Files that could be taken for another problem.

use super::*;
use flate2::Compression;
use flate2::write::GzEncoder;
use std::io::Write;

fn detected(text: impl Into<Vec<u8>>) -> (Result<Problem>, Report) {
    read_as(text, &Reading::default())
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn two_plausible_readings_are_both_previewed() {
    use Format::*;
    for (text, readings) in [
        ("i,j,value\n0,0,-1\n1,1,2\n0,1,4\n1,2,1", [Coo, Edges]),
        ("a a -1\nb b 2\na b 4\nb c 1", [Coo, Edges]),
        ("-1 2\n3 -4\n0 5\n2 2", [Points, Edges]),
        ("2 2\n1 1 -1\n1 2 3", [Qs, Rudy]),
    ] {
        let (problem, report) = detected(text);
        assert_eq!((report.format, &report.alternatives[..]), (None, &readings[..]), "{text}");
        let error = problem.unwrap_err();
        for (index, format) in readings.into_iter().enumerate() {
            let preview = &error.alternatives()[index].preview;
            assert_eq!(*preview, summary::preview(&read_as(text, &from(format)).0.unwrap()));
            assert!(error.to_string().contains(preview));
        }
    }
    for text in ["source,target,weight\n0,0,1\n1,1,2\n0,1,4\n1,2,1", "0 0 1\n0 1 2\n1 2 4\n2 3 1", "a -1 2\nb a 1"] {
        assert_eq!(detected(text).1.format, Some(Edges), "{text}");
    }
}

#[test]
fn graphs_in_other_clothes_are_the_same_graph() {
    for text in [
        "/* a\n map */ digraph \"my roads\" { rankdir=LR; edge [weight=3]; a -> b [weight=\"1\"] // near\n subgraph s { b:n -> \"c\" } }",
        "graph { a; b; c; {a c} -- b; c -- b -- {c} [color=<<b>red</b>>] }",
        "*Network roads\n*Vertices 3\n*Arcslist\n1 2\n*Arcs\n2 1\n2 3 3 c Blue",
        "*vertices 3\n1 \"St. Ives\" 0.1 0.2 box\n*matrix\n0 1 0\n1 0 3\n0 3 0",
        "graph [ multigraph 1 node [id 0] node [id 1] node [id 2] edge [source 0 target 1] edge [source 1 target 2] edge [source 2 target 1 weight 2] ]",
        r#"{"nodes": [{"key": "a"}, {"key": "b"}, {"key": "c"}], "edges": [{"source": "a", "target": "b"}, {"source": "b", "target": "c", "attributes": {"weight": 3}}]}"#,
        "('a', 0),('b', 1),1\n('b', 1),('c', (2, 3)),3",
        "from,to,cost\n,,[km]\na,b,1\nb,c,3\nTotal,,4",
        "name,place,cost\na,b,1\nb,c,3",
    ] {
        assert_eq!(graph(detected(text).0).edges, path(), "{text}");
    }
}

#[test]
fn thousands_are_read_where_only_one_reading_exists() {
    for (column, numbers) in [
        (["1,200", "2.5", "3"], [1200.0, 2.5, 3.0]),
        (["1.200", "2,5", "3"], [1200.0, 2.5, 3.0]),
        (["1.200", "1.000.000", "3"], [1200.0, 1e6, 3.0]),
        (["1 200,5", "-1\u{a0}000", "3"], [1200.5, -1000.0, 3.0]),
        (["1'200.5", "0.125", "3"], [1200.5, 0.125, 3.0]),
        (["1,200", "2,375", "3,000"], [1.2, 2.375, 3.0]),
    ] {
        let text = format!("item;weight\na;{}\nb;{}\nc;{}", column[0], column[1], column[2]);
        let weights: Vec<f64> = graph(detected(text).0).vertices.iter().map(|vertex| vertex.weight).collect();
        assert_eq!(weights, numbers);
    }
}

#[test]
fn what_is_not_used_is_noted() {
    for (text, note) in [
        ("item,weight\n,kg\na,1\nb,2", "line 2 (\",kg\") is read as a row of units"),
        ("\\ Objective scale: 100\nmin\n x\nbin\n x\nend", "line 1 (\"\\ Objective scale: 100\") is a comment"),
        (
            "graph [ scale 2 node [id 0] node [id 1] edge [source 0 target 1 data [weight 3]] ]",
            "\"scale\" and \"data.weight\"",
        ),
        (r#"{"graph": {"offset": 3}, "nodes": [{"id": 0, "size": 2}], "links": []}"#, "\"size\" and \"offset\""),
        ("graph { a -- b [label=road] }", "not used: \"label\""),
        ("*Vertices 2\n*Edges\n1 2\n*Vector load\n*Vertices 2\n4\n5", "\"*Vector load\""),
        ("a a\na b\nb c", "1 edge joins a vertex to itself"),
    ] {
        let (problem, report) = detected(text);
        assert!(problem.is_ok() && report.notes.iter().any(|found| found.contains(note)), "{problem:?} {report:?}");
    }
    assert!(detected("a b\nb c").1.summary.ends_with("unit weights on the edges, and vertices weigh 0"));
}

#[test]
fn gzip_changes_nothing_and_cannot_unpack_past_the_limit() {
    for (format, text) in examples() {
        assert_eq!(read_as(gzipped(text.as_bytes()), &from(format)), read_as(text, &from(format)));
    }
    let bomb = gzipped(&vec![b' '; 1 << 20]).repeat(10_000);
    assert!(
        detected(bomb)
            .0
            .unwrap_err()
            .to_string()
            .contains("once unpacked: the input is larger than the limit of 64 MB")
    );
    assert!(detected(&gzipped(b"a b\nb c")[..20]).0.unwrap_err().to_string().contains("cut short"));
}

#[test]
fn formats_that_are_not_read_are_named() {
    let tar = [&[b'a'][..], &[0; 256], b"ustar"].concat();
    for (bytes, name) in [
        (&b"PK\x03\x04 xl/workbook.xml"[..], "a workbook"),
        (&gzipped(&tar), "a tar archive"),
        (&gzipped(&gzipped(b"a b")), "gzip inside an archive"),
        (b"\x93NUMPY\x01\0", "a NumPy array"),
        (b"QPLIB_0018\nQBN\nminimize\n50", "a QPLIB model"),
        (b"c clauses\np cnf 2 1\n1 -2 0", "a CNF formula"),
        (b"<!DOCTYPE html>\n<html>", "a web page"),
        (br#"{"nodes": [], "adjacency": []}"#, "NetworkX's adjacency data"),
    ] {
        let message = detected(bytes).0.unwrap_err().to_string();
        assert!(message.starts_with(&format!("this is {name}")), "{message}");
    }
}
