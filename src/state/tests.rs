use super::snippets::{Host, snippet};
use super::*;
use moqa_engine::base::limits;
use moqa_engine::base::options::{Configurable, Text};
use moqa_engine::problem::samples::{self, seeded};
use proptest::prelude::*;

fn read(link: &str) -> State {
    let (state, notices) = State::from_link(link);
    assert_eq!(notices, [""; 0], "{link}");
    state
}

#[test]
fn the_manual_lists_every_parameter_with_its_default() {
    let manual = std::fs::read_to_string("docs/links.md").unwrap();
    for (name, default) in State::default().texts() {
        let row = manual
            .lines()
            .find(|line| line.starts_with(&format!("| `{name}` |")))
            .unwrap_or_else(|| panic!("{name} is missing"));
        let shown = if default.is_empty() { "none".into() } else { format!("`{default}`") };
        assert!(row.ends_with(&format!("| {shown} |")), "{name} is {shown}");
    }
}

#[test]
fn a_written_link_spells_out_what_affects_the_result() {
    let opening = "view=explore&kind=partition&n=8&seed=254&density=1&p=2&shift=spectral&threshold=0&normalize=false&method=auto&order=lowest";
    assert_eq!(read("").to_link(), opening);
    assert_eq!(read("#kind=random&n=6").generator.seed, 1);
    assert_eq!(read("p=2").order, Order::Index);
}

#[test]
fn links_come_back_as_they_were_written() {
    for link in [
        "view=explore&kind=partition&n=8&seed=1&p=3&shift=tight",
        "embed=graph,landscape&controls=p,seed&kind=random&objectives=4&n=6&theme=light",
        "kind=constrained&penalty=1e%2B20&shift=-2.5&bits=0101&cut=best&zoom=3,9&sort=-size&all-p",
        "view=studies&seed=2&study=custom&study-kind=constrained&study-n=4,6&study-p-min=30&study-p-max=40&study-compare",
        "view=quantum&seed=2&gammas=0.1,0.2&betas=-0.3,0.4",
        "view=learn&step=shift&shift=spectral&answers=split:b,exercise-1:0.5:%26",
    ] {
        assert_eq!(read(&read(link).to_link()), read(link), "{link}");
    }
}

#[test]
fn a_bad_parameter_is_named_and_the_rest_hold() {
    for (bad, cause) in [
        ("p=0", "out of range"),
        ("n=99999", "too many"),
        ("seed=-1", "not a count"),
        ("shfit=tight", "the nearest is \"shift\""),
        ("embed=graph,map", "not a known panel"),
        ("controls=q", "not a known control"),
        ("gammas=1", "1 gammas and 0 betas"),
        ("study-samples=1e99", "not a count"),
        ("problem=2.abc", "newer release"),
    ] {
        let (state, notices) = State::from_link(&format!("kind=random&{bad}&threshold=0.5"));
        assert_eq!(state, read("kind=random&threshold=0.5"));
        let name = bad.split('=').next().unwrap();
        assert!(
            matches!(&notices[..], [notice] if notice.contains(&format!("“{name}”")) && notice.contains(cause)),
            "{notices:?}"
        );
    }
}

#[test]
fn every_step_has_a_title_a_figure_and_a_link_that_restores_it() {
    for &step in Step::VARIANTS {
        let name = step.name();
        assert!(!step.title().is_empty() && step.html().iter().all(|part| !part.is_empty()));
        let task = match step {
            Step::Exercises => "data-answer",
            Step::Answers => "that this link holds",
            _ => "Try it",
        };
        assert!(step.html().concat().contains(task));
        let embedded = read(&format!("embed=lesson&step={name}"));
        assert_eq!((embedded.full_page(), read(&embedded.to_link()).full_page()), (step.state(), step.state()));
        assert_eq!(read(&format!("view=learn&step={name}")), step.state());
        assert_eq!(read(&step.state().to_link()).request(), step.state().request());
    }
}

#[test]
fn a_packed_problem_cannot_unpack_past_the_limit() {
    use base64::Engine;
    let zeros = miniz_oxide::deflate::compress_to_vec(&vec![b' '; limits::PACKED_FILE_BYTES + 1], 1);
    let packed =
        Packed::read(&format!("1.{}", base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(zeros))).unwrap();
    assert!(packed.unpack().unwrap_err().to_string().contains("limit of 128 MB"));
    assert!(Packed::read("1.AAAA").unwrap().unpack().unwrap_err().to_string().contains("damaged"));
}

#[test]
fn every_control_is_a_parameter_and_beside_the_cost_alone_p_is_its_own() {
    let parameters = State::default().texts();
    assert!(Control::VARIANTS.iter().all(|control| parameters.iter().any(|(name, _)| *name == control.name())));
    assert_eq!(read("embed=runtime&controls=p,cost-p,n").offered_controls(), [Control::CostP, Control::N]);
    assert_eq!(read("embed=runtime,graph&controls=p,cost-p").offered_controls(), [Control::P, Control::CostP]);
}

#[test]
fn an_embed_offers_only_its_controls_however_they_are_spaced() {
    let embed = read("embed=graph&controls=p,%20seed");
    assert!(embed.offers(Control::Seed) && !embed.offers(Control::Shift) && read("").offers(Control::Shift));
}

#[test]
fn snippets_keep_an_address_inside_its_quotes() {
    for &host in Host::VARIANTS {
        let text = snippet(host, "https://example.org/\"<x/#a=1&b=2", 400);
        assert!(text.contains("/%22%3Cx/#a=1&") && text.contains("allow-downloads allow-popups"));
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_problem_travels_in_a_link(problem in samples::problems(1..=8)) {
        let link = State { problem: Some(Packed::new(&problem)?), ..State::default() }.to_link();
        prop_assert_eq!(read(&link).source().problem()?, problem);
    }

    #[test]
    fn any_link_gives_a_state_that_passes_its_checks(pairs in prop::collection::vec((0..60_usize, "[0-9,.e%-]{0,5}"), 0..8)) {
        let names = State::default().texts();
        let link: String = pairs.iter().map(|(index, value)| format!("{}={value}&", names[index % names.len()].0)).collect();
        prop_assert_eq!(State::from_link(&link).0.check(), Ok(()));
    }
}

#[test]
fn a_stored_link_means_the_switch_by_a_bare_1() {
    let prepare = |value: &str| State::from_link(&format!("example=knapsack&p=2&prepare={value}")).0.options.prepare;
    assert_eq!(prepare("1"), prepare("true"));
    assert_eq!(prepare("1.0").given().flatten().map(|preparation| preparation.strength), Some(1.0));
}
