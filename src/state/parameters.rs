//! The state's fields by the names that they have in a link, and their checks.

use super::{MOST_COST_POWER, State};
use moqa_engine::base::options::{Configurable, Declared, Field, Fields, option};
use moqa_engine::base::{Result, limits, refuse};
use moqa_engine::study::Study;

const STUDY_PARAMETERS: [&str; 13] = [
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
    "study-parts",
];

impl Configurable for State {
    fn fields(&mut self) -> Fields<'_> {
        let first: [(_, &mut dyn Field); _] = [
            ("view", &mut self.view),
            ("step", &mut self.step),
            ("level", &mut self.level),
            ("embed", &mut self.embed),
            ("controls", &mut self.controls),
            ("theme", &mut self.theme),
            ("example", &mut self.example),
        ];
        let mut fields: Fields = first.map(Declared::from).into();
        fields.extend(self.generator.fields());
        fields.extend(self.deriving.fields());
        fields.extend(self.options.fields().into_iter().filter(|field| field.name != "max-terms"));
        fields.extend(self.algorithm.fields());
        fields.push(option("study", &mut self.study_name, "", ""));
        for Declared { name, field, .. } in self.study.fields() {
            fields.extend(
                STUDY_PARAMETERS
                    .into_iter()
                    .find(|long| long.strip_prefix("study-") == Some(name))
                    .map(|long| Declared::from((long, field))),
            );
        }
        let rest: [(_, &mut dyn Field); _] = [
            ("study-compare", &mut self.study_compare),
            ("study-overlay", &mut self.study_overlay),
            ("cost-objectives", &mut self.cost_objectives),
            ("cost-p", &mut self.cost_p),
            ("moment", &mut self.moment),
            ("axes", &mut self.axes),
            ("reads", &mut self.sampler.reads),
            ("sweeps", &mut self.sampler.sweeps),
            ("sample-seed", &mut self.sampler.seed),
            ("bit-order", &mut self.sample_reading.bit_order),
            ("register", &mut self.sample_reading.register),
            ("format", &mut self.format),
            ("topology", &mut self.topology),
            ("sort", &mut self.sort),
            ("order", &mut self.order),
            ("all-p", &mut self.all_p),
            ("zoom", &mut self.zoom),
            ("cut", &mut self.cut),
            ("bits", &mut self.bits),
            ("answers", &mut self.answers),
            ("problem", &mut self.problem),
        ];
        fields.extend(rest.map(Declared::from));
        fields
    }

    fn reads(&self, option: &str) -> bool {
        let is_generated = self.example.is_none() && self.problem.is_none();
        match option {
            "step" | "level" => self.is_in_lesson(),
            "example" => self.problem.is_none(),
            "kind" | "n" | "seed" | "objectives" | "constraints" | "density" => {
                is_generated && self.generator.reads(option)
            }
            "penalty" | "parts" => !is_generated || self.generator.reads(option),
            _ => option.strip_prefix("study-").is_none_or(|option| self.studies()[0].reads(option)),
        }
    }

    fn check(&self) -> Result<()> {
        self.generator.check()?;
        self.deriving.check()?;
        if !matches!(self.axes[..], [across, up] if across != up) {
            refuse!("the axes are two different objectives, counted from 0; use such as 0,2");
        }
        self.options.check()?;
        self.algorithm().check()?;
        self.sampler.check()?;
        self.studies().iter().try_for_each(Study::check)?;
        limits::check_objectives(self.cost_objectives, 1)?;
        limits::check_count(self.cost_objectives, limits::MOQA_OBJECTIVES, "objectives")?;
        if !(1..=MOST_COST_POWER).contains(&self.cost_p) {
            refuse!("p = {} is out of range for the cost figure; use 1 to {MOST_COST_POWER}", self.cost_p);
        }
        Ok(())
    }
}
