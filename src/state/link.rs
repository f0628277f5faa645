//! The fragment: `name=value` pairs, joined by `&`.

use super::lesson::Step;
use super::{Control, Cut, Panel, State};
use moqa_engine::base::options::{Configurable, Text};
use moqa_engine::base::text::shortened;
use moqa_engine::base::{Error, Named, Result, refuse};
use moqa_engine::pictures::Order;
use moqa_engine::problem::Problem;
use moqa_engine::{FormulationKind, Options, Provenance};
use moqa_formats::packed::Packed;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b',').remove(b':');
/// A link that names no problem opens on one where MOQA is wrong at p = 2 and right from p = 6.
const OPENING_SEED: u32 = 254;
const MOST_PARAMETERS: usize = 100;

type Pair = (String, String);

/// The notice for a parameter that could not be used.
pub fn passed_over(name: &str, error: &Error) -> String {
    format!("the link’s parameter “{}” was passed over, and its default holds: {}", shortened(name, 40), error.reason())
}

/// Whatever a stored link spells in another way than the options do.
fn migrated(name: String, value: String) -> Pair {
    // Links have a bare 1 for the switch, and 1.0 for the strength.
    let value = if name == "prepare" && value == "1" { true.write() } else { value };
    (name, value)
}

impl State {
    /// Reads a link, and returns a notice for each parameter that had to be passed over.
    pub fn from_link(fragment: &str) -> (Self, Vec<String>) {
        let decoded = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
        let parts = fragment.trim_start_matches('#').split('&').filter(|part| !part.is_empty());
        let parts = parts.map(|part| part.split_once('=').unwrap_or((part, "")));
        let pairs: Vec<Pair> =
            parts.map(|(name, value)| migrated(decoded(name), decoded(value))).take(MOST_PARAMETERS).collect();
        let given = |name: &str| pairs.iter().rfind(|pair| pair.0 == name).map(|pair| pair.1.as_str());

        let mut base = Self::default();
        if pairs.is_empty() {
            base.order = Order::Lowest;
        }
        if !["kind", "n", "seed"].into_iter().any(|name| given(name).is_some()) {
            base.generator.seed = OPENING_SEED;
        }
        // A step brings its own problem, unless the link names one.
        let is_embedded = given("embed").is_some_and(|panels| panels.split(',').any(|panel| panel.trim() == "lesson"));
        let step = given("step").and_then(|step| Step::from_name(step).ok()).unwrap_or(base.step);
        if (is_embedded || given("view") == Some("learn"))
            && !["kind", "example", "problem"].into_iter().any(|name| given(name).is_some())
        {
            base = State { view: base.view, ..step.state() };
        }
        if given("p") == Some("auto") {
            base.options = base.options.automatic();
        }
        if given("blind").is_some_and(|text| bool::read(text) == Ok(true)) {
            base.options = Options::beside(given);
        }
        if given("bits").is_some() {
            base.cut = Cut::Mine;
        }
        let (mut state, notices) =
            base.with(&pairs).map_or_else(|_| base.with_what_fits(&pairs), |state| (state, Vec::new()));
        // The landscape is MOQA's alone.
        let kind = state.options.kind().or(state.embed.contains(&Panel::Landscape).then_some(FormulationKind::FIRST));
        kind.into_iter().for_each(|kind| state.set_formulation(kind));
        (state, notices)
    }

    /// Opens a problem with the automatic choice.
    pub fn of_problem(problem: &Problem) -> Result<Self> {
        let state = Self { problem: Some(Packed::new(problem)?), options: Options::default(), ..Self::default() };
        if !state.fits_a_link() {
            refuse!(
                LimitExceeded,
                "the problem is too large for a link; save its problem file, and open that on the page"
            );
        }
        Ok(state)
    }

    /// The state with the numbers that some options came to.
    #[must_use]
    pub fn with_hamiltonian(self, options: &Options, built: &Provenance) -> Self {
        let mut state = Self { options: options.clone(), ..self };
        state.settle(built.parameters, built.tuned);
        state
    }

    fn with(&self, pairs: &[Pair]) -> Result<Self> {
        let mut state = self.clone();
        pairs.iter().try_for_each(|(name, value)| state.set(name, value))?;
        state.check().map(|()| state)
    }

    fn with_what_fits(mut self, pairs: &[Pair]) -> (Self, Vec<String>) {
        let (angles, others): (Vec<Pair>, Vec<Pair>) =
            pairs.iter().cloned().partition(|pair| pair.0 == "gammas" || pair.0 == "betas");
        let mut waiting: Vec<&[Pair]> = others.chunks(1).chain([angles.as_slice()]).collect();
        let mut notices = Vec::new();
        // A value may fit only once a later one is there, so each gets a second try.
        for _ in 0..2 {
            notices.clear();
            waiting.retain(|group| match self.with(group) {
                Ok(state) => {
                    self = state;
                    false
                }
                Err(error) => {
                    notices.extend(group.first().map(|(name, _)| passed_over(name, &error)));
                    true
                }
            });
        }
        (self, notices)
    }

    /// Spells out what affects a result on screen, and leaves out other defaults.
    pub fn to_link(&self) -> String {
        let panels = self.panels();
        let shows = |wanted: &[Panel]| wanted.iter().any(|panel| panels.contains(panel));
        let is_spelled_out = |name: &str| match name {
            "view" => self.embed.is_empty(),
            "step" | "kind" | "n" | "seed" => true,
            "objectives" | "constraints" | "density" if shows(&[Panel::Compare]) => true,
            "p" | "shift" | "prepare" if self.options.is_blind => true,
            "p" | "shift" if !Control::P.applies(self) => false,
            "stiffness" => self.options.has_stiffness(),
            "objectives" | "constraints" | "density" | "p" | "shift" => {
                self.shows(Panel::is_of_problem) || (name == "shift" && self.options.p.given().is_none())
            }
            "prepare" => self.options.p.given().is_none(),
            "threshold" => shows(&[Panel::Terms, Panel::Flow, Panel::Quantum, Panel::Samples]),
            "normalize" | "method" => shows(&[Panel::Terms]),
            "cost-objectives" | "cost-p" => shows(&[Panel::Runtime]),
            "qaoa" => shows(&[Panel::Flow, Panel::Quantum]),
            "cut" => self.bits.is_some(),
            _ => name.starts_with("study-") && shows(&[Panel::Study, Panel::Gap]),
        };
        let spelled = Self {
            algorithm: if is_spelled_out("qaoa") { self.algorithm() } else { self.algorithm.clone() },
            ..self.clone()
        };
        let defaults = [Self::default(), if self.is_in_lesson() { self.step.state() } else { Self::default() }]
            .map(|state| state.texts());
        let differs = |index: usize, value: &String| defaults.iter().any(|default| default[index].1 != *value);
        let parameters = spelled.texts().into_iter().enumerate();
        let kept = parameters.filter(|(index, (name, value))| {
            self.reads(name) && (differs(*index, value) || (is_spelled_out(name) && !value.is_empty()))
        });
        kept.map(|(_, (name, value))| format!("{name}={}", utf8_percent_encode(&value, ESCAPED)))
            .collect::<Vec<_>>()
            .join("&")
    }
}
