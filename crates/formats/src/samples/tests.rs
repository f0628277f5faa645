use super::*;
use crate::import;
use crate::import::{Reading, Report};
use moqa_engine::problem::Bits;
use moqa_engine::problem::samples::seeded;
use proptest::prelude::*;

/// Four qubits: a, b, and the two of `n`.
fn problem() -> Session {
    let text =
        "Minimize\n a + b + n\nSubject To\n a + b + n >= 2\nBounds\n 1 <= n <= 4\nBinaries\n a b\nGenerals\n n\nEnd";
    Session::new(
        import::read(
            [Ok(Input { name: String::new(), bytes: text.into() })].into_iter(),
            &Reading::default(),
            &mut Report::default(),
        )
        .unwrap(),
    )
}

fn read_text(text: &str, order: Option<BitOrder>) -> Result<String> {
    Ok(Samples::to_csv(&read_bytes(text.as_bytes(), &problem(), SampleReading { bit_order: order, register: None })?)
        .replace("bits,count\n", "")
        .replace('\n', " "))
}

fn sample_set(labels: &str, kind: &str, is_packed: bool, rows: &str) -> String {
    format!(
        r#"{{"type": "SampleSet", "sample_data": {{"data": {rows}}}, "sample_packed": {is_packed}, "variable_type": "{kind}",
        "vectors": {{"num_occurrences": {{"data": [2, 1]}}}}, "variable_labels": {labels}}}"#
    )
}

fn spellings() -> Vec<String> {
    let plain = [
        "bits,count\n1000,2\n0110,1\n",
        "\u{feff}\"Bits\";\"Count\"\r\n=\"1000\";2.0\r\n'0110;1\r\n1111;0\r\n;\r\n",
        "# shots\n0x1\n0x6\n\n0x1",
        "Measurement outcome,Frequency\n0001,2\n0110,1",
        "b,n,a,num_occurrences\n0,1,1,2\n1,2,0,1",
        ",count,bits,energy\n0,2,1000,-1.5\n1,1,0110,\n",
        "1 0 0 0\n0 1 1 0\n1.0e+00 0 0 0\n",
        r#"{"0001": 2, "0110": 1}"#,
        r#"{"00 01": 1, "01 10": 1, "0001": 1, "1111": 0}"#,
        r#"{"0x1": 2, "0x6": 1}"#,
        r#"{"(1, 0, 0, 0)": 2, "(0, 1, 1, 0)": 1}"#,
        "[[1, 0, 0, 0], [0, 1, 1, 0], [1, 0, 0, 0]]",
        r#"[{"bits": "1000", "count": 2}, {"bits": "0110"}]"#,
    ];
    let labelled = [
        sample_set("[3, 2, 1, 0]", "SPIN", true, "[[8], [6]]"),
        sample_set(r#"["n.1", "n.0", "b", "a"]"#, "SPIN", false, "[[-1, -1, -1, 1], [-1, 1, 1, -1]]"),
        sample_set(r#"["n", "a", "b"]"#, "INTEGER", false, "[[1, 1, 0], [2.0, 0, 1]]"),
    ];
    plain.into_iter().map(String::from).chain(labelled).collect()
}

#[test]
fn every_spelling_gives_the_same_samples_and_is_told_from_a_problem() {
    for text in spellings() {
        assert_eq!(read_text(&text, None).as_deref(), Ok("1000,2 0110,1 "), "{text}");
        assert!(are_samples(text.as_bytes(), 4), "{text}");
    }
    for text in ["# shots\n1000\n0110\n\n1000", "1000 2\n0110\t1", r#"["1000", "0110", "1000"]"#] {
        assert_eq!(read_text(text, Some(BitOrder::First)).as_deref(), Ok("1000,2 0110,1 "), "{text}");
        assert!(are_samples(text.as_bytes(), 4) && read_text(text, None).is_err(), "{text}");
    }
    assert_eq!(read_text("1000", Some(BitOrder::Last)), read_text(r#"{"0001": 1}"#, Some(BitOrder::First)));
    assert_eq!(read_text(r#"{"0x1": 1, "0x21": 1}"#, None).as_deref(), Ok("100000,1 100001,1 "));
}

#[test]
fn a_refusal_names_the_place_and_the_remedy() {
    let set = |labels, rows| sample_set(labels, "BINARY", false, rows);
    for (text, message) in [
        (" \n".into(), "the file is empty; give it"),
        ("{}".into(), "there are no samples; give"),
        ("bits,count\n".into(), "there are no samples; give"),
        ("1000\n011".into(), "line 2: \"011\" has 3 bits, and the problem has 4 qubits; measure every qubit"),
        ("1000\n\n10001".into(), "line 3: this state has 5 bits, and the first has 4; give all"),
        ("1000\n10x0".into(), "line 2: \"10x0\" has the character \"x\"; write"),
        ("1000,-3".into(), "line 1: the count \"-3\" is negative; give"),
        ("1000,1,2".into(), "line 1: \"1000,1,2\" has more than two columns; give"),
        ("bits,count\n1000,".into(), "line 2: \"\" is not a count; give"),
        ("bits,count\n1000,1,200".into(), "line 2: \"1000,1,200\" has more columns than the heading; remove"),
        ("1000;2.000".into(), "line 1: the count \"2.000\" may have a separator of thousands; write"),
        ("1000,nan".into(), "line 1: \"nan\" is not a count; give"),
        ("1000,1e9\n0100,1".into(), "line 2: there are more than 1,000,000,000 shots; "),
        ("{\"1000\": 1,\n\"0100\": 0.25}".into(), "the probabilities add up to 1.25; give"),
        (r#"{"12": 1}"#.into(), "do not say where qubit 0 stands"),
        (r#"{"0xg": 1}"#.into(), "\"0xg\" is not a hexadecimal number; write"),
        (r#"{"job": {"1000": 1}}"#.into(), "holds no samples that can be read; save the counts alone"),
        ("{'1000': 1}".into(), "line 1: key must be a string; save it again with json.dump"),
        ("[[1, -1, 1, 1]]".into(), "line 1, entry 1: \"-1\" is a spin, and libraries differ"),
        (format!("{{\"0x{}\": 1}}", "f".repeat(9000)), "a state has more than 32,768 bits; leave out"),
        (set(r#"["a", "b", "c"]"#, "[]"), "have \"a\", \"b\" and \"c\" and lack \"n.0\" and \"n.1\"; label them"),
        (set(r#"["a", "b", "n"]"#, "[[0, 0, 5]]"), "\"n\" has the value 5, which it cannot take; check"),
        (set("[0, 1, 2, 3]", "[[0, 0, 1]]"), "entry 1: this sample does not have the 4 values of its labels; save"),
        (set("[0, 1, 2, 3]", "[[0, 0, 1, 1]]"), "more than samples; save"),
    ] {
        let found = read_text(&text, None).unwrap_err().to_string();
        assert!(found.contains(message), "{found}");
    }
}

#[test]
fn problems_are_not_taken_for_samples_and_flawed_samples_are() {
    let examples =
        ["../../tests/inputs", "../../www/examples"].into_iter().flat_map(|folder| std::fs::read_dir(folder).unwrap());
    let files = examples.filter_map(|entry| std::fs::read(entry.unwrap().path()).ok());
    let texts = [
        "0 1\n1 0\n",
        "10\n11\n12\n7",
        "100000\n250000\n31",
        "000 001\n001 011\n",
        "0 1 1 0\n1 0 0 0\n1 0 0 1\n0 0 1 0\n",
        "101\n110\n",
    ];
    for bytes in files.chain(texts.map(Vec::from)) {
        assert!(!are_samples(&bytes, 4), "{}", String::from_utf8_lossy(&bytes));
    }
    for text in ["011\n101\n", "1010101\n1110001", "0110\n01x0\n", "0110,-2\n", r#"{"01x0": 3}"#, "bits,count\n"] {
        assert!(are_samples(text.as_bytes(), 4), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_damaged_file_is_read_or_refused(which in any::<prop::sample::Index>(), place in any::<prop::sample::Index>(), byte in any::<u8>()) {
        let mut bytes = which.get(&spellings()).clone().into_bytes();
        *place.get_mut(&mut bytes) = byte;
        are_samples(&bytes, 4);
        match read_bytes(&bytes, &problem(), SampleReading::default()) {
            Ok(samples) => prop_assert!(samples.shots() > 0 && samples.qubits() >= 4),
            Err(error) => prop_assert!(error.to_string().contains("; "), "{}", error),
        }
    }
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn our_csv_reads_back(states in (4..200_usize).prop_flat_map(|n| prop::collection::vec(prop::collection::vec(any::<bool>(), n), 1..20))) {
        let samples = Samples::of(states.iter().chain(&states).cloned().map(Bits))?;
        prop_assert!(read_bytes(Samples::to_csv(&samples).as_bytes(), &problem(), SampleReading::default())?.iter().eq(samples.iter()));
        prop_assert!(samples.shots() == 2 * states.len() as u64 && samples.iter().all(|(bits, _)| states.contains(&bits.0)));
    }
}

#[test]
fn numbers_are_names_where_the_variables_are_named_by_them() {
    let file = r#"{"kind": "minmax", "domain": "binary", "variables": ["2", "0", "1"], "objectives": [{}]}"#;
    let problem = Session::new(crate::problem_file::read(file).unwrap());
    for (labels, expected) in [(r#"["0", "1", "2"]"#, "010,3"), ("[0, 1, 2]", "010,3")] {
        let text = sample_set(labels, "BINARY", false, "[[1, 0, 0], [1, 0, 0]]");
        assert_eq!(
            Samples::to_csv(&read_bytes(text.as_bytes(), &problem, SampleReading::default()).unwrap()),
            format!("bits,count\n{expected}\n")
        );
    }
}
