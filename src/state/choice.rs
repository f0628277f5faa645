//! Everything that a reader can choose, and what else changes with it.

use super::{Cut, DEFAULT_P, Sort, State, Theme, View};
use crate::job::{Changed, Example};
use moqa_engine::base::options::{Configurable, Text};
use moqa_engine::base::text::significant;
use moqa_engine::base::{Named, Result, limits};
use moqa_engine::pictures::Order;
use moqa_engine::problem::Bits;
use moqa_engine::problem::edit::Scope;
use moqa_engine::problem::generate::{Family, Generator};
use moqa_engine::study::{PAPER_SAMPLES, PAPER_SIZES, Study, StudyName};
use moqa_engine::{
    Algorithm, Angles, AutoOr, Deriving, FormulationKind, Method, MoqaParameters, ParameterSet, Parameters, Prepare,
    ShiftRule, Topology,
};
use moqa_formats::export::Format;
use moqa_formats::packed::Packed;
use std::ops::Range;

/// An entry of the menu of problems.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Start {
    /// What was opened or edited.
    Own,
    Generated(Family),
    Example(Example),
    Figure4,
}

impl Text for Start {
    fn read(text: &str) -> Result<Self> {
        match text {
            "own" => Ok(Self::Own),
            "figure-4" => Ok(Self::Figure4),
            _ => Example::from_name(text).map(Self::Example).or_else(|_| Family::from_name(text).map(Self::Generated)),
        }
    }

    fn write(&self) -> String {
        match self {
            Self::Own => "own".into(),
            Self::Generated(family) => family.write(),
            Self::Example(example) => example.write(),
            Self::Figure4 => "figure-4".into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Choice {
    Theme(Theme),
    Level(f64),
    Start(Start),
    Opened(Packed),
    Edited(Changed),
    Size(usize),
    Seed(u32),
    Objectives(usize),
    Constraints(usize),
    Density(f64),
    Parts(usize),
    Penalty(Option<f64>),
    /// A weight for each objective, or none at all for the problem as it is stated.
    Weights(Vec<f64>),
    /// A point of the front, by its weights and the p that reaches it.
    Point(Vec<f64>, Option<u32>),
    Axes([usize; 2]),
    /// The qubits of a core, or `None` for the whole problem.
    Core(Option<usize>),
    P(u32),
    Shift(ShiftRule),
    /// What a call with no flags gives, with all its terms.
    Automatic,
    /// All terms of a Hamiltonian that a table or a search offers. A baseline tunes its penalties again.
    Hamiltonian(Parameters, ParameterSet),
    Budget(f64),
    Formulation(FormulationKind),
    Stiffness(f64),
    Blind(bool),

    Threshold(f64),
    Normalize(bool),
    Method(Method),
    Format(Format),
    Topology(Topology),
    Sort(Sort),
    Cut(Cut),
    Bits(Bits),
    Order(Order),
    AllPowers(bool),
    /// The positions are those of this order, which may stand in for the one that was asked for.
    Zoom(Order, Range<u32>),
    WholeLandscape,
    CostObjectives(usize),
    CostP(u32),
    CostOf {
        objectives: usize,
        p: u32,
    },
    Layers(usize),
    WarmStart(bool),
    Moment(f64),
    AnnealingTime(f64),
    Angles(Angles),
    Gammas(Vec<f64>),
    Betas(Vec<f64>),
    StudyName(Option<StudyName>),
    Study(Study),
    CompareShifts(bool),
    Overlay(bool),
    WholePaper,
}

/// A single objective has none, and neither have more than a front may.
pub fn equal_weights(objectives: usize) -> Vec<f64> {
    let count = if (2..=limits::FRONT_OBJECTIVES).contains(&objectives) { objectives } else { 0 };
    vec![significant(1.0 / objectives as f64, 2); count]
}

impl State {
    pub fn start(&self) -> Start {
        match (&self.problem, self.example) {
            (Some(_), _) => Start::Own,
            (None, Some(example)) => Start::Example(example),
            (None, None) => Start::Generated(self.generator.kind),
        }
    }

    /// Drops whatever no longer fits the choice, and refuses one that is out of range.
    pub fn choosing(&self, choice: Choice) -> Result<Self> {
        let mut next = self.clone();
        let is_edit = matches!(choice, Choice::Edited(_) | Choice::Penalty(_));
        let keeps_numbers = match choice {
            Choice::Edited(Changed { scope: Scope::Labels, .. }) => true,
            // A nudge changes little, and the verdict shows whether they still hold.
            Choice::Edited(Changed { scope: Scope::Lengths, .. }) => !self.options.is_blind,
            _ => false,
        };
        next.take(choice);
        if keeps_numbers {
            return Ok(next);
        }
        if next.source() != self.source() {
            next.leave_chosen_numbers(is_edit);
        }
        if (Generator { penalty: self.generator.penalty, ..next.generator }) != self.generator {
            next.leave_state();
        }
        next.check().map(|()| next)
    }

    fn take(&mut self, choice: Choice) {
        match choice {
            Choice::Theme(theme) => self.theme = theme,
            Choice::Level(level) => self.level = level,
            Choice::Start(start) => self.start_from(start),
            Choice::Opened(problem) => {
                self.leave_problem();
                self.problem = Some(problem);
                self.choose_afresh();
                self.view = if self.view == View::Quantum { View::Quantum } else { View::Explore };
            }
            Choice::Edited(Changed { problem, scope, bits }) => {
                (self.problem, self.example, self.generator.parts) = (Some(problem), None, None);
                match (scope, bits) {
                    (Scope::Labels | Scope::Lengths | Scope::Coefficients, _) => {}
                    (_, Some(bits)) => (self.bits, self.zoom) = (Some(bits), None),
                    (Scope::Ranges | Scope::Variables, None) => self.leave_state(),
                }
            }
            Choice::Size(n) => self.generator.n = n,
            Choice::Seed(seed) => self.generator.seed = seed,
            Choice::Objectives(count) => {
                (self.generator.objectives, self.axes) = (count, Self::default().axes);
                if !self.deriving.weights.is_empty() {
                    self.deriving.weights = equal_weights(count);
                }
            }
            Choice::Constraints(count) => self.generator.constraints = count,
            Choice::Density(share) => self.generator.density = share,
            Choice::Parts(count) => self.generator.parts = Some(count).filter(|&count| count != 2),
            Choice::Penalty(penalty) => self.generator.penalty = penalty,
            Choice::Weights(weights) => {
                if self.deriving.weights.is_empty() != weights.is_empty() {
                    self.take(Choice::Shift(ShiftRule::Spectral));
                }
                self.deriving.weights = weights;
            }
            Choice::Point(weights, p) => {
                self.deriving.weights = weights;
                p.into_iter().for_each(|p| self.settle(MoqaParameters::plain(p).into(), ParameterSet::NONE));
                self.leave_state();
            }
            Choice::Axes(axes) => self.axes = axes.into(),
            Choice::Core(qubits) => {
                self.deriving.qubits = qubits;
                self.leave_state();
                self.choose_afresh();
                match qubits {
                    Some(_) if self.options.is_blind => {
                        self.settle(MoqaParameters::plain(DEFAULT_P).into(), ParameterSet::NONE)
                    }
                    Some(_) => self.set_formulation(FormulationKind::FIRST),
                    None => {}
                }
            }
            Choice::P(p) => (self.options.p, self.options.tuned.p) = (AutoOr::Given(p), false),
            Choice::Shift(shift) => (self.options.shift, self.options.tuned.shift) = (AutoOr::Given(shift), false),
            Choice::Automatic => {
                self.options = self.options.clone().automatic().blind(false).stiffness(1.0).threshold(0.0)
            }
            Choice::Hamiltonian(formulation, tuned) => {
                self.options = self.options.clone().blind(false).threshold(0.0);
                self.settle(formulation, tuned);
            }
            Choice::Budget(seconds) => self.options.budget = Some(seconds),
            Choice::Formulation(kind) => self.set_formulation(kind),
            Choice::Stiffness(stiffness) => (self.options.stiffness, self.options.calibrate) = (stiffness, None),
            Choice::Blind(is_blind) => {
                (self.options.is_blind, self.options.calibrate) = (is_blind, None);
                if is_blind {
                    self.reopen_numbers();
                }
            }

            Choice::Threshold(share) => self.options.threshold = share,
            Choice::Normalize(on) => self.options.normalize = on,
            Choice::Method(method) => self.options.method = method,
            Choice::Format(format) => self.format = format,
            Choice::Topology(topology) => self.topology = topology,
            Choice::Sort(sort) => self.sort = sort,
            Choice::Cut(cut) => self.cut = cut,
            Choice::Bits(bits) => (self.cut, self.bits) = (Cut::Mine, Some(bits)),
            Choice::Order(order) => (self.order, self.zoom) = (order, None),
            Choice::AllPowers(on) => self.all_p = on,
            Choice::Zoom(order, window) => (self.order, self.zoom) = (order, Some(window)),
            Choice::WholeLandscape => self.zoom = None,
            Choice::CostObjectives(count) => self.cost_objectives = count,
            Choice::CostP(p) => self.cost_p = p,
            Choice::CostOf { objectives, p } => (self.cost_objectives, self.cost_p) = (objectives, p),
            Choice::Layers(layers) => self.run(Algorithm::qaoa(layers)),
            Choice::WarmStart(is_warm) => {
                self.algorithm = self.algorithm();
                self.algorithm.start = is_warm.then_some(moqa_engine::Start::Warm);
            }
            Choice::Moment(moment) => self.moment = Some(moment),
            Choice::AnnealingTime(time) => self.run(Algorithm::anneal(time)),
            Choice::Angles(angles) => self.run(Algorithm::qaoa_with_angles(&angles.layers())),
            Choice::Gammas(gammas) => {
                let betas = resized(&self.algorithm.angles.betas, gammas.len());
                self.take(Choice::Angles(Angles { gammas, betas }));
            }
            Choice::Betas(betas) => {
                let gammas = resized(&self.algorithm.angles.gammas, betas.len());
                self.take(Choice::Angles(Angles { gammas, betas }));
            }
            Choice::StudyName(name) => self.choose_study(name),
            Choice::Study(study) => self.study = study,
            Choice::CompareShifts(on) => self.study_compare = on,
            Choice::Overlay(on) => self.study_overlay = on,
            Choice::WholePaper => {
                let (sizes, as_published) = (PAPER_SIZES.to_vec(), self.study.as_published);
                self.study = Study { sizes, samples: PAPER_SAMPLES, as_published, ..Self::default().study };
                (self.study_name, self.study_compare) = (None, false);
            }
        }
    }

    /// The automatic choice, or the blind one for a reader who has ruled the answer out.
    fn choose_afresh(&mut self) {
        let is_blind = self.options.is_blind;
        self.take(Choice::Automatic);
        if is_blind {
            self.options.is_blind = true;
            self.set_formulation(FormulationKind::BLIND);
        }
    }

    /// Another run keeps the start, and is shown at its end.
    fn run(&mut self, mut algorithm: Algorithm) {
        algorithm.start = self.algorithm().start;
        (self.algorithm, self.moment) = (algorithm, None);
    }

    /// Puts a formulation and its numbers in place of what was left to choose.
    pub(super) fn settle(&mut self, parameters: Parameters, tuned: ParameterSet) {
        if let Some(powers) = parameters.powers {
            self.options = self.options.clone().with_parameters(powers, tuned);
        }
        self.options.stiffness = parameters.stiffness.unwrap_or(self.options.stiffness);
        self.set_formulation(parameters.kind);
        // Calibration is repeated from its seeds, and so is a blind formulation that was taken in its place.
        let calibrates = parameters.kind.takes("calibrate");
        self.options.calibrate = (tuned.rows && calibrates && !self.options.is_blind).then_some(true);
        self.options.is_blind |= tuned.rows && !calibrates && parameters.powers.is_none();
    }

    /// Beside its numbers MOQA goes without saying. Another formulation keeps some for the way back.
    pub(super) fn set_formulation(&mut self, kind: FormulationKind) {
        if !kind.takes("p") && self.options.parameters().is_none() {
            self.options = self.options.clone().with_parameters(MoqaParameters::plain(DEFAULT_P), ParameterSet::NONE);
        }
        let is_implied = kind == FormulationKind::FIRST && self.options.open() != ParameterSet::ALL;
        self.options.formulation = if is_implied { AutoOr::Auto } else { AutoOr::Given(kind) };
    }

    /// A blind MOQA takes its shift and its penalties from the problem in hand.
    fn reopen_numbers(&mut self) {
        self.options.tuned = ParameterSet::NONE;
        (self.options.shift, self.options.prepare) = if self.has_powers() {
            (AutoOr::Auto, Prepare::Auto)
        } else {
            (AutoOr::Given(ShiftRule::Spectral), Prepare::Off)
        };
    }

    /// Figure 6 has a size and a family of its own.
    fn choose_study(&mut self, name: Option<StudyName>) {
        let (figure, opening) = (Study::new(StudyName::Gap), Self::default().study);
        if name == Some(StudyName::Gap) {
            self.study.sizes = figure.sizes();
            self.study.generator = Generator { seed: self.study.generator.seed, ..figure.generator };
        } else if self.study_name == Some(StudyName::Gap) && self.study.sizes == figure.sizes() {
            self.study.sizes = opening.sizes;
        }
        self.study_name = name;
    }

    fn start_from(&mut self, start: Start) {
        if start != Start::Own {
            self.leave_problem();
        }
        match start {
            Start::Own => {}
            Start::Generated(family) => self.generator.kind = family,
            Start::Example(example) => {
                self.example = Some(example);
                if example == Example::Projects {
                    self.take(Choice::Weights(vec![0.5, 0.5]));
                }
            }
            Start::Figure4 => {
                self.generator = Generator { objectives: 4, seed: 5, ..Generator::new(Family::Random, 6) };
                (self.all_p, self.order) = (true, Order::Index);
            }
        }
    }

    fn leave_problem(&mut self) {
        (self.example, self.problem, self.generator.penalty, self.generator.parts) = (None, None, None, None);
        (self.deriving, self.axes) = (Deriving::default(), Self::default().axes);
        // In an embed the threshold is its author's, and so is a formulation that suits every problem.
        if self.embed.is_empty() {
            self.options.threshold = 0.0;
        }
        if !self.has_powers() && (self.embed.is_empty() || !self.options.has_stiffness()) {
            self.set_formulation(FormulationKind::FIRST);
        }
        self.leave_state();
    }

    /// Chosen numbers suit only the problem that they were chosen for. In older links a preparation marks them.
    fn leave_chosen_numbers(&mut self, is_edit: bool) {
        let Some(parameters) = self.options.parameters() else { return };
        if self.options.is_blind {
            return self.reopen_numbers();
        }
        let is_chosen = parameters.preparation.is_some() || self.options.tuned.shift;
        if is_chosen && matches!(parameters.shift, ShiftRule::Number(_)) {
            self.take(Choice::Shift(if is_edit { ShiftRule::Centred.at(parameters.p) } else { ShiftRule::Spectral }));
        }
        if !is_edit {
            (self.options.prepare, self.options.tuned) = (Prepare::Off, ParameterSet::NONE);
        }
    }

    /// Forgets the reader's own state and zoom, which meant something in another problem.
    fn leave_state(&mut self) {
        (self.bits, self.zoom) = (None, None);
        if matches!(self.cut, Cut::Mine | Cut::Sample) {
            self.cut = Cut::Moqa;
        }
    }
}

fn resized(angles: &[f64], layers: usize) -> Vec<f64> {
    angles.iter().copied().chain(std::iter::repeat(0.0)).take(layers).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(link: &str, choice: Choice) -> State {
        State::from_link(link).0.choosing(choice).unwrap()
    }

    #[test]
    fn a_choice_drops_what_no_longer_fits() {
        let link = "kind=constrained&n=6&penalty=2&bits=0101&zoom=3,9";
        for (choice, expected) in [
            (Choice::Size(7), "kind=constrained&n=7&penalty=2"),
            (Choice::Penalty(Some(5.0)), "kind=constrained&n=6&penalty=5&bits=0101&zoom=3,9"),
            (Choice::Order(Order::Lowest), "kind=constrained&n=6&penalty=2&bits=0101&order=lowest"),
            (Choice::Start(Start::Example(Example::Vans)), "kind=constrained&n=6&example=vans"),
        ] {
            assert_eq!(after(link, choice), State::from_link(expected).0);
        }
        assert_eq!(after("anneal=4", Choice::Gammas(vec![0.1, 0.2])), State::from_link("gammas=0.1,0.2&betas=0,0").0);
    }

    #[test]
    fn chosen_numbers_do_not_outlive_their_problem() {
        let chosen = "kind=constrained&p=4&shift=-3.5&prepare=1.7";
        for (link, choice, expected) in [
            (chosen, Choice::Seed(2), "kind=constrained&seed=2&p=4"),
            (chosen, Choice::Penalty(Some(2.0)), "kind=constrained&penalty=2&p=4&shift=centred&prepare=1.7"),
            (chosen, Choice::P(6), "kind=constrained&p=6&shift=-3.5&prepare=1.7"),
            ("n=5&shift=7", Choice::Seed(2), "n=5&seed=2&shift=7"),
        ] {
            assert_eq!(after(link, choice), State::from_link(expected).0);
        }
    }

    #[test]
    fn figure_6_from_the_menu_has_its_own_size_and_family() {
        let state = after("view=studies&study=custom&study-kind=constrained", Choice::StudyName(Some(StudyName::Gap)));
        assert_eq!(
            state.gap_studies(),
            State::from_link("view=studies")
                .0
                .gap_studies()
                .into_iter()
                .map(|study| Study { sizes: vec![12], ..study })
                .collect::<Vec<_>>()
        );
        assert_eq!(state.choosing(Choice::StudyName(None)).unwrap().study.sizes, [4, 8, 12]);
    }

    #[test]
    fn a_file_that_is_opened_without_the_answer_stays_so() {
        let problem = Packed::new(&State::default().source().problem().unwrap()).unwrap();
        let options = after("blind=1&p=3", Choice::Opened(problem)).options;
        assert!(options.is_blind && options.kind() == Some(FormulationKind::BLIND));
    }

    #[test]
    fn a_choice_past_a_limit_is_refused() {
        for choice in [Choice::P(0), Choice::Size(5000), Choice::Density(2.0), Choice::CostP(51), Choice::Layers(11)] {
            assert!(State::default().choosing(choice).is_err());
        }
    }
}
