//! Our studies against the published points, and against an independent brute-force run.

use super::*;
use std::collections::{BTreeSet, HashMap};

const Z_LIMIT: f64 = 4.5;

type Row = HashMap<String, String>;

fn rows(csv: &str) -> Vec<Row> {
    let header = csv.lines().next().unwrap().split(',').map(String::from);
    csv.lines().skip(1).map(|line| header.clone().zip(line.split(',').map(String::from)).collect()).collect()
}

fn value(row: &Row, key: &str) -> Option<f64> {
    row.get(key)?.parse().ok()
}

/// The two-sample z of one measure. Shares get two counts of grace.
fn z_score(key: &str, ours: &Row, theirs: &Row, [our_count, their_count]: [f64; 2]) -> Option<f64> {
    let (a, b) = (value(ours, key)?, value(theirs, key)?);
    let pooled = |a: f64, b: f64| (a * our_count + b * their_count) / (our_count + their_count);
    let (grace, variance) = if key == "delta" {
        let ours = value(ours, "delta_sd")?;
        (0.0, pooled(ours.powi(2), value(theirs, "delta_sd").unwrap_or(ours).powi(2)))
    } else {
        (2.0 / our_count.min(their_count), pooled(a, b) * (1.0 - pooled(a, b)))
    };
    let excess = (a - b).abs() - grace;
    Some(if excess <= 0.0 { 0.0 } else { excess / (variance * (1.0 / our_count + 1.0 / their_count)).sqrt() })
}

/// Returns the points that do not match.
fn compare(path: &str, their_samples: f64, flags: &str, samples: u32, largest_n: f64) -> Vec<String> {
    let mut reference = rows(&std::fs::read_to_string(path).unwrap());
    reference.retain(|row| value(row, "n").unwrap() <= largest_n);
    let distinct = |key: &str| reference.iter().map(|row| row[key].as_str()).collect::<BTreeSet<_>>();
    let sizes = Vec::from_iter(distinct("n")).join(",");
    let ours: Vec<Row> = distinct("study")
        .iter()
        .flat_map(|name| rows(&text(&format!("study {name} --n {sizes} --samples {samples} {flags}"), "")))
        .collect();
    assert!(ours.len() == reference.len() && ours.iter().all(|row| row["breaches"] == "0"));
    let mut scores = Vec::new();
    for theirs in &reference {
        let ours = ours.iter().find(|row| ["study", "n", "p"].iter().all(|&key| row[key] == theirs[key])).unwrap();
        for key in ["epsilon", "delta", "nu", "infeasible"].into_iter().filter(|key| value(theirs, key).is_some()) {
            let place = format!(
                "{} n = {} p = {} {key}: {} against {}",
                ours["study"], ours["n"], ours["p"], ours[key], theirs[key]
            );
            scores.push((z_score(key, ours, theirs, [samples.into(), their_samples]).unwrap(), place));
        }
    }
    scores.sort_by(|a, b| b.0.total_cmp(&a.0));
    println!(
        "{path}: {} values at {} points; the largest |z| is {:.2}, at {}",
        scores.len(),
        reference.len(),
        scores[0].0,
        scores[0].1
    );
    scores.into_iter().filter(|score| score.0 > Z_LIMIT).map(|(z, place)| format!("{place} (z = {z:.2})")).collect()
}

fn mismatches(samples: u32, largest_n: f64) -> Vec<String> {
    let expected = compare("tests/data/expected.csv", 40_000.0, "", samples, largest_n);
    [expected, compare("www/data/published.csv", 10_000.0, "--as-published", samples, largest_n)].concat()
}

#[test]
fn small_sizes_match_both_references() {
    assert_eq!(mismatches(4000, 8.0), [""; 0]);
}

#[test]
#[ignore = "takes minutes; scripts/compare-studies runs it"]
fn every_point_matches_both_references() {
    assert_eq!(mismatches(10_000, 20.0), [""; 0]);
}

#[test]
fn the_comparison_tells_the_published_instances_from_the_real_ones() {
    let wrong = compare("www/data/published.csv", 10_000.0, "", 1000, 4.0);
    assert!(
        wrong.iter().any(|place| place.starts_with("partition"))
            && wrong.iter().any(|place| place.contains("k4") && place.contains("nu"))
    );
}

#[test]
fn threads_do_not_change_a_digit() {
    let study = |threads: u32| {
        text(&format!("study custom --kind constrained --constraints 2 --n 5,13 --samples 900 --threads {threads}"), "")
    };
    assert!(study(1).starts_with("study,n,p,epsilon,delta,nu,"));
    assert_eq!(study(1), study(5));
}
