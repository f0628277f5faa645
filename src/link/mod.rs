//! All that the page shows, as one struct that maps to and from the link's fragment.

mod encoding;
pub mod lesson;
pub mod snippets;
#[cfg(test)]
mod tests;

use crate::base::options::{Fields, Options, Text};
use crate::base::text::{nearest, quoted};
use crate::base::{Named, Result, limits, named_enum, refuse};
use crate::formats::export::Format;
use crate::formats::packed::Packed;
use crate::job::quantum::Run;
use crate::job::terms::{Hamiltonian, TermOptions};
use crate::job::{Example, Source};
use crate::problem::Bits;
use crate::problem::generate::{Family, Recipe};
use crate::problem::shift::ShiftRule;
use crate::search::landscape::Order;
use crate::study::{Name, Study};
use lesson::Step;

named_enum! {
    View, "view" { Explore = "explore", Cost = "cost", Studies = "studies", Quantum = "quantum", Learn = "learn", }
}

named_enum! {
    Panel, "panel" {
        Graph = "graph",
        Landscape = "landscape",
        Terms = "terms",
        Runtime = "runtime",
        Bound = "bound",
        Study = "study",
        Gap = "gap",
        Quantum = "quantum",
    }
}

named_enum! {
    Theme, "theme" { Auto = "auto", Light = "light", Dark = "dark", }
}

named_enum! {
    Cut, "cut" { Moqa = "moqa", Best = "best", Mine = "mine", }
}

named_enum! {
    Sort, "sort" { Weight = "weight", WeightDown = "-weight", Size = "size", SizeDown = "-size", }
}

/// The most characters of a problem in a link that the page writes: every browser takes this many.
pub const LONGEST_PROBLEM: usize = 60_000;
pub const MOST_COST_POWER: u32 = 50;

const STUDY_PARAMETERS: [&str; 12] = [
    "study-n",
    "study-samples",
    "study-p-min",
    "study-p-max",
    "study-shift",
    "study-as-published",
    "study-kind",
    "study-seed",
    "study-objectives",
    "study-constraints",
    "study-penalty",
    "study-density",
];

#[derive(Clone, Debug, PartialEq)]
pub struct State {
    pub view: View,
    pub step: Step,
    pub embed: Vec<Panel>,
    pub controls: Vec<String>,
    pub theme: Theme,
    /// Read where there is no example and no problem. Its penalty counts for those too.
    pub recipe: Recipe,
    pub example: Option<Example>,
    pub problem: Option<Packed>,
    pub terms: TermOptions,
    pub format: Format,
    pub sort: Sort,
    pub cut: Cut,
    pub bits: Option<Bits>,
    pub order: Order,
    pub all_p: bool,
    pub zoom: Vec<u32>,
    pub cost_objectives: usize,
    pub cost_p: u32,
    /// `None` shows all of the paper's.
    pub study_name: Option<Name>,
    pub study: Study,
    pub study_compare: bool,
    pub study_overlay: bool,
    pub run: Run,
}

impl Default for State {
    fn default() -> Self {
        Self {
            view: View::Explore,
            step: Step::Split,
            embed: Vec::new(),
            controls: Vec::new(),
            theme: Theme::Auto,
            recipe: Recipe::new(Family::Partition, 8),
            example: None,
            problem: None,
            terms: TermOptions::default(),
            format: Format::Qiskit,
            sort: Sort::Weight,
            cut: Cut::Moqa,
            bits: None,
            order: Order::Index,
            all_p: false,
            zoom: Vec::new(),
            cost_objectives: 10,
            cost_p: 4,
            study_name: None,
            study: Study { sizes: vec![4, 8, 12], samples: 300, ..Study::new(Name::Custom) },
            study_compare: false,
            study_overlay: true,
            run: Run::default(),
        }
    }
}

impl Options for State {
    fn fields(&mut self) -> Fields<'_> {
        let mut fields: Fields = vec![
            ("view", &mut self.view),
            ("step", &mut self.step),
            ("embed", &mut self.embed),
            ("controls", &mut self.controls),
            ("theme", &mut self.theme),
            ("example", &mut self.example),
        ];
        fields.extend(self.recipe.fields());
        fields.extend(self.terms.fields().into_iter().filter(|field| field.0 != "max-terms"));
        fields.extend(self.run.fields());
        fields.push(("study", &mut self.study_name));
        for (name, field) in self.study.fields() {
            fields.extend(STUDY_PARAMETERS.into_iter().find(|long| long[6..] == *name).map(|long| (long, field)));
        }
        let rest: Fields = vec![
            ("study-compare", &mut self.study_compare),
            ("study-overlay", &mut self.study_overlay),
            ("cost-objectives", &mut self.cost_objectives),
            ("cost-p", &mut self.cost_p),
            ("format", &mut self.format),
            ("sort", &mut self.sort),
            ("order", &mut self.order),
            ("all-p", &mut self.all_p),
            ("zoom", &mut self.zoom),
            ("cut", &mut self.cut),
            ("bits", &mut self.bits),
            ("problem", &mut self.problem),
        ];
        fields.extend(rest);
        fields
    }

    fn reads(&self, option: &str) -> bool {
        let is_generated = self.example.is_none() && self.problem.is_none();
        match option {
            "step" => self.view == View::Learn,
            "example" => self.problem.is_none(),
            "kind" | "n" | "seed" | "objectives" | "constraints" | "density" => {
                is_generated && self.recipe.reads(option)
            }
            "penalty" => !is_generated || self.recipe.reads(option),
            _ => option.strip_prefix("study-").is_none_or(|option| self.studies()[0].reads(option)),
        }
    }

    fn check(&self) -> Result<()> {
        self.recipe.check()?;
        self.terms.check()?;
        self.run().check()?;
        self.studies().iter().try_for_each(Study::check)?;
        limits::check_objectives(self.cost_objectives)?;
        if !(1..=MOST_COST_POWER).contains(&self.cost_p) {
            refuse!("p = {} is out of range for the cost figure; use 1 to {MOST_COST_POWER}", self.cost_p);
        }
        if !(self.zoom.is_empty() || matches!(self.zoom[..], [from, to] if from < to)) {
            refuse!(
                "{} is not a stretch of states; give the first and the one past the last, such as 0,32",
                quoted(&self.zoom.write())
            );
        }
        let known = controls();
        match self.controls.iter().find(|name| !known.contains(&name.as_str())) {
            Some(name) => {
                refuse!("{} is not a control; the nearest is {}", quoted(name), quoted(nearest(name, &known)))
            }
            None => Ok(()),
        }
    }
}

/// The parameters that an embed may hand to its reader.
fn controls() -> Vec<&'static str> {
    const BEFORE_STUDY: &[&str] = &[
        "kind",
        "n",
        "seed",
        "objectives",
        "constraints",
        "penalty",
        "density",
        "p",
        "shift",
        "threshold",
        "normalize",
        "method",
        "format",
        "order",
        "all-p",
        "cost-objectives",
        "cost-p",
        "qaoa",
        "anneal",
        "gammas",
        "betas",
        "study",
    ];
    [BEFORE_STUDY, &STUDY_PARAMETERS, &["study-compare"]].concat()
}

impl State {
    pub fn source(&self) -> Source {
        match (&self.problem, self.example) {
            (Some(packed), _) => Source::Packed(packed.clone(), self.recipe.penalty),
            (None, Some(example)) => Source::Example(example, self.recipe.penalty),
            (None, None) => Source::Generated(self.recipe),
        }
    }

    pub fn hamiltonian(&self) -> Hamiltonian {
        Hamiltonian { source: self.source(), options: self.terms }
    }

    /// Three optimised layers, unless the link says otherwise.
    pub fn run(&self) -> Run {
        if self.run == Run::default() { Run { qaoa: Some(3), ..Run::default() } } else { self.run.clone() }
    }

    pub fn panels(&self) -> Vec<Panel> {
        match self.view {
            _ if !self.embed.is_empty() => self.embed.clone(),
            View::Explore => vec![Panel::Graph, Panel::Landscape, Panel::Terms],
            View::Cost => vec![Panel::Runtime, Panel::Bound],
            View::Studies => match self.study_name {
                None => vec![Panel::Study, Panel::Gap],
                Some(Name::Gap) => vec![Panel::Gap],
                Some(_) => vec![Panel::Study],
            },
            View::Quantum => vec![Panel::Graph, Panel::Quantum],
            View::Learn => self.step.setting().embed,
        }
    }

    /// The studies of the panel `study`. An embed has room for one.
    pub fn studies(&self) -> Vec<Study> {
        let of_the_paper = Name::NAMES.iter().map(|entry| entry.1).take(if self.embed.is_empty() { 7 } else { 1 });
        self.variants(self.study_name.map_or_else(|| of_the_paper.collect(), |name| vec![name]), &self.study)
    }

    /// The studies of the panel `gap`: Figure 6's own setting, unless it is the study in hand.
    pub fn gap_studies(&self) -> Vec<Study> {
        let Study { samples, shift, recipe, .. } = self.study;
        let recipe = Recipe { seed: recipe.seed, ..Recipe::new(Family::Random, 1) };
        let figure = Study { samples, shift, recipe, ..Study::new(Name::Gap) };
        self.variants(vec![Name::Gap], if self.study_name == Some(Name::Gap) { &self.study } else { &figure })
    }

    fn variants(&self, names: Vec<Name>, base: &Study) -> Vec<Study> {
        let shifts = if self.study_compare { vec![ShiftRule::Spectral, ShiftRule::Tight] } else { vec![base.shift] };
        names
            .into_iter()
            .flat_map(|name| shifts.iter().map(move |&shift| Study { name, shift, ..base.clone() }))
            .collect()
    }

    /// Sets one parameter as a control does, dropping whatever no longer fits it.
    pub fn choose(&mut self, name: &str, text: &str) -> Result<()> {
        match name {
            "kind" | "example" => self.leave_problem(),
            "n" | "seed" | "objectives" | "constraints" | "density" => self.leave_state(),
            "order" => self.zoom.clear(),
            "qaoa" | "anneal" => self.run = Run::default(),
            _ => {}
        }
        self.set(name, text)?;
        if let "gammas" | "betas" = name {
            let layers = if name == "gammas" { self.run.angles.gammas.len() } else { self.run.angles.betas.len() };
            self.run = Run { angles: std::mem::take(&mut self.run.angles), ..Run::default() };
            self.run.angles.gammas.resize(layers, 0.0);
            self.run.angles.betas.resize(layers, 0.0);
        }
        self.check()
    }

    pub fn leave_problem(&mut self) {
        (self.example, self.problem, self.recipe.penalty) = (None, None, None);
        self.leave_state();
    }

    /// Forgets the reader's own state and zoom, which meant something in another problem.
    pub fn leave_state(&mut self) {
        (self.bits, self.zoom) = (None, Vec::new());
        if self.cut == Cut::Mine {
            self.cut = Cut::Moqa;
        }
    }

    pub fn select(&mut self, bits: Bits) {
        (self.cut, self.bits) = (Cut::Mine, Some(bits));
    }

    pub fn fits_a_link(&self) -> bool {
        self.problem.as_ref().is_none_or(|packed| packed.0.len() <= LONGEST_PROBLEM)
    }
}
