//! What a result was computed with. The worker says so in its reply, so a saved figure cannot get the caption of another.

use super::Source;
use moqa_engine::base::Named;
use moqa_engine::base::options::Text;
use moqa_engine::base::text::{shortened, significant, typed};
use moqa_engine::problem::{Derivation, Problem};
use moqa_engine::{Algorithm, Provenance};
use moqa_formats::sheet::{Cell, Sheet};
use serde::{Deserialize, Serialize};
use std::ops::Deref;

/// These settings tell two downloads apart in their names.
const IN_FILE_NAMES: [&str; 7] = ["n", "M", "p", "stiffness", "layers", "T", "seed"];

/// Names and values.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings(Vec<(String, String)>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WithSettings<T> {
    pub settings: Settings,
    pub result: T,
}

impl<T> Deref for WithSettings<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.result
    }
}

impl Settings {
    /// An empty value is left out.
    #[must_use]
    pub fn with(mut self, name: &str, value: &impl Text) -> Self {
        self.0.extend(Some((name.into(), value.write())).filter(|(_, value)| !value.is_empty()));
        self
    }

    pub fn of_problem(problem: &Problem, source: &Source) -> Self {
        let (name, seed, density) = match source.stated() {
            Source::Generated(generator) => {
                (generator.kind.name().into(), Some(generator.seed), Some(generator.density))
            }
            _ => (problem.name.as_deref().map_or(problem.kind().name().into(), |name| shortened(name, 60)), None, None),
        };
        let settings = Self::default()
            .with("problem", &name)
            .with("n", &problem.encoding().len())
            .with("M", &problem.objective_count());
        let Derivation { core, trade_off } = problem.derivation();
        settings
            .with("seed", &seed)
            .with("density", &density.filter(|&share| share != 1.0))
            .with("weights", &trade_off.map(|trade_off| trade_off.weights).unwrap_or_default())
            .with("core of qubits", &core.map(|core| core.whole_qubits))
    }

    #[must_use]
    pub fn with_hamiltonian(self, built: &Provenance, threshold: f64) -> Self {
        let settings = self.with("penalty", &built.penalty.map(|penalty| significant(penalty.value, 6)));
        match built.parameters.powers {
            Some(moqa) => settings.with("p", &moqa.p).with("shift", &moqa.shift).with("preparation", &moqa.preparation),
            None => settings.with("formulation", &built.parameters.kind).with("stiffness", &built.parameters.stiffness),
        }
        .with("threshold", &Some(threshold).filter(|&share| share > 0.0))
        .with("used the answer", &built.used_answer().then(|| "yes".to_owned()))
    }

    pub fn of<T>(self, result: T) -> WithSettings<T> {
        WithSettings { settings: self, result }
    }

    #[must_use]
    pub fn with_algorithm(self, algorithm: &Algorithm) -> Self {
        let settings =
            self.with("start", &algorithm.start).with("layers", &algorithm.qaoa).with("T", &algorithm.anneal);
        settings.with("gammas", &algorithm.angles.gammas).with("betas", &algorithm.angles.betas)
    }

    pub fn caption(&self) -> Vec<String> {
        let entry = |(name, value): &(String, String)| match name.as_str() {
            "problem" => value.clone(),
            _ => format!("{name} = {}", shortened(value, 60)),
        };
        self.0.iter().map(entry).collect()
    }

    /// A name for a figure's file, of letters, digits and underscores.
    pub fn file_stem(&self, title: &str) -> String {
        let numbers = self.0.iter().filter(|(name, _)| IN_FILE_NAMES.contains(&name.as_str()));
        let text = numbers
            .fold(format!("moqa {title}"), |text, (name, value)| format!("{text} {name}{value}"))
            .to_ascii_lowercase();
        text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_")
    }

    /// Adds a column for each setting that the table lacks.
    pub fn added_to(&self, mut table: Sheet) -> Sheet {
        for (name, value) in &self.0 {
            if !table.header.contains(name) {
                // A string of bits such as 0011 only looks like a number.
                let number = value.parse().ok().filter(|&number| typed(number) == *value);
                let cell = number.map_or_else(|| Cell::Text(value.clone()), Cell::Number);
                table.header.push(name.clone());
                table.rows.iter_mut().for_each(|row| row.push(cell.clone()));
            }
        }
        table
    }
}
