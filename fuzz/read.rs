//! Every target reads the format that it is named after; `detect` lets the content decide.
#![no_main]

use moqa::state::State;
use moqa_engine::base::Named;
use moqa_engine::problem::formula;
use moqa_engine::problem::generate::{Family, Generator};
use moqa_formats::import::{Format, Input, Reading, Report};
use moqa_formats::packed::Packed;
use moqa_formats::{import, problem_file, samples};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if env!("CARGO_BIN_NAME") == "formula" {
        let names = ["x", "y", "a b"].map(String::from);
        if let Ok(function) = formula::parse(&String::from_utf8_lossy(bytes), &names) {
            let again = formula::parse(&formula::write(&function, &names), &names);
            assert_eq!(again, Ok(function));
        }
        return;
    }
    if env!("CARGO_BIN_NAME") == "link" {
        let (state, _) = State::from_link(&String::from_utf8_lossy(bytes));
        drop(state.problem.as_ref().map(Packed::unpack));
        assert_eq!(State::from_link(&state.to_link()).0.to_link(), state.to_link());
        return;
    }
    if env!("CARGO_BIN_NAME") == "samples" {
        let session = moqa_engine::Session::new(Generator::new(Family::Constrained, 4).instance(0));
        let read = |bytes: &[u8]| {
            samples::read(&Input { name: String::new(), bytes: bytes.into() }, &session, Default::default())
        };
        samples::are_samples(bytes, 4);
        if let Ok(found) = read(bytes) {
            assert!(read(found.to_csv().as_bytes()).is_ok_and(|again| again.iter().eq(found.iter())));
        }
        return;
    }
    let reading = Reading { from: Format::from_name(env!("CARGO_BIN_NAME")).ok(), ..Reading::default() };
    let input = Input { name: String::new(), bytes: bytes.into() };
    if let Ok(problem) = import::read([Ok(input)].into_iter(), &reading, &mut Report::default()) {
        assert_eq!(problem_file::read(&problem_file::write(&problem)), Ok(problem));
    }
});
