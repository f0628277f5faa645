//! Problems of many variables and constraints, of which each constraint names a few.

use super::*;

/// The largest independent set of a ring has half of its vertices.
fn ring(n: usize) -> String {
    let names: Vec<String> = (0..n).map(|k| format!("x{k}")).collect();
    let rows: String = (0..n).map(|k| format!(" x{k} + x{} <= 1\n", (k + 1) % n)).collect();
    format!("Maximize\n {}\nSubject To\n{rows}Binaries\n {}\nEnd", names.join(" + "), names.join(" "))
}

#[test]
fn only_moqa_is_limited_by_its_objectives() {
    let solution = json("solve tests/inputs/conflicts46.lp --json", "");
    assert!(solution["optimum"]["value"] == 1.0 && solution["agrees"] == true);
    let said = failure("expand tests/inputs/conflicts46.lp -p 2", "", 1);
    assert!(said.contains("1,035 constraints") && said.contains("use the formulation anchored"), "{said}");
}

#[test]
fn the_files_and_the_terms_of_a_ring_grow_with_its_edges() {
    let problem = text("convert -", &ring(20_000));
    assert!(problem.len() < 200 * 20_000);
    assert_eq!(text("convert -", &problem), problem);
    let list = json("expand - --blind --budget 0", &problem);
    assert!(list["qubits"] == 20_000 && list["terms"].as_array().unwrap().len() <= 40_001);
    assert!(text("expand - --blind --budget 0 --format qasm", &problem).lines().count() < 10 * 20_000);
}

#[test]
fn xz_changes_nothing_and_a_cut_file_is_refused() {
    assert_eq!(text("convert tests/inputs/path.txt.xz", ""), text("convert -", "a b 2\nb c 3\n"));
    let cut = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&cut, &std::fs::read("tests/inputs/path.txt.xz").unwrap()[..40]).unwrap();
    assert!(failure(&format!("convert {}", cut.path().display()), "", 1).contains("xz file is damaged or cut short"));
}
