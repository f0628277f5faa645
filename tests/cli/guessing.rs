//! Whether samples beat guessing.

use super::*;
use moqa_engine::problem::random::Random;

#[test]
fn uniform_noise_never_beats_guessing() {
    let mut random = Random::new(77, 0);
    for (file, qubits) in [("samples/pack.lp", 5), ("large/mkp60.lp", 60), ("tight/partition100.lp", 100)] {
        for shots in [1, 3, 10, 40, 200].repeat(8) {
            let mut state = |_| (0..qubits).map(|_| ['0', '1'][random.below(2)]).collect::<String>() + "\n";
            let noise: String = (0..shots).map(&mut state).collect();
            let score = json(&format!("score --json tests/inputs/{file} - --bit-order first"), &noise);
            assert_eq!((&score["beats_guessing"], &score["guessing"]["shots"]), (&false.into(), &shots.into()));
        }
    }
}

#[test]
fn annealed_samples_beat_guessing_and_both_get_the_same_repair() {
    let file = "tests/inputs/large/mkp60.lp";
    let score = json(&format!("score --json {file} -"), &text(&format!("sample {file}"), ""));
    let (repaired, guessed) = (&score["repaired"], &score["guessing"]["repaired"]);
    assert!(score["beats_guessing"] == true && number(&score["feasible_share"]) < 1.0);
    assert!(repaired["feasible_share"] == 1.0 && guessed["feasible_share"] == 1.0);
    assert!(repaired["shots"] == guessed["shots"] && number(&repaired["mean"]) > number(&guessed["mean"]));
}

#[test]
fn the_repair_takes_the_cheapest_flip_and_stops() {
    let model = "max\n 5 a + 3 b + 4 c + d\nst\n a + b + c <= 2\nbin\n a b c d\nend";
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, model).unwrap();
    let score = json(&format!("score --json {} -", file.path().display()), "bits,count\n1110,1\n");
    assert!(score["best"].is_null() && score["repaired"]["best"] == 9.0, "{score}");
}

#[test]
fn the_gap_of_a_maximum_is_a_share_of_its_bound() {
    let state = format!("bits,count\n1{},1\n", "0".repeat(59));
    let score = json("score --json tests/inputs/large/mkp60.lp -", &state);
    assert!((number(&score["gap"]) - (1.0 - number(&score["best"]["value"]) / number(&score["bound"]))).abs() < 1e-12);
}
